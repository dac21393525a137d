import itertools

import numpy as np
import pytest

import preach_core as pc
from preach_core.index.query import rules
from preach_core.index.records import BACKWARD, FORWARD
from preach_core.inspection import inspect
from tests.graphs import all_pairs, random_graph, truth

H = pc.Heuristics


def test_the_vector_comparison_finds_exactly_the_rules_of_the_paper():
    for seed in range(0, 18, 3):
        graph = random_graph(seed)
        index, (sources, targets) = pc.build_index(graph), all_pairs(len(graph))
        found = index._runner.first_tests(sources, targets).reshape(len(graph), len(graph), 2)
        nodes = [index.node(v) for v in graph]
        for (s, source), (t, target) in itertools.permutations(enumerate(nodes), 2):
            for side, node, goal in (
                (FORWARD, source.forward, target.forward),
                (BACKWARD, target.backward, source.backward),
            ):
                holds = {
                    H.LEVEL: source.forward.level >= target.forward.level,
                    H.BACKWARD_LEVEL: source.backward.level <= target.backward.level,
                    H.OWN_RANGE: node.number <= goal.number <= node.phi_hat,
                    H.PTREE_RANGE: any(goal.number in numbers for numbers in node.full[1:]),
                    H.ABOVE: goal.number > node.phi_hat,
                    H.BELOW: goal.number < node.phi_min,
                    H.GAP: node.phi_gap < goal.number < node.number,
                }
                assert found[s, t, side] == sum(rule.value for rule in holds if holds[rule])


@pytest.mark.large
def test_hub_rules_look_at_every_word_of_the_masks():
    graph = random_graph(0, most=200)
    index, pairs = pc.build_index(graph, hubs=len(graph)), all_pairs(len(graph))
    assert index._tables.masks.shape[2] > 1
    between = index._runner.first_tests(*pairs)[:, FORWARD] & rules.HUB_BETWEEN != 0
    assert np.array_equal(between | (pairs[0] == pairs[1]), truth(graph).ravel())
    assert not inspect(index).survey(*inspect(index).nodes_of(*pairs), H.HUBS).expanded.any()

import itertools

import networkx as nx
import numpy as np
import pytest

import preach_core as pc
from preach_core.heuristics import SETTINGS
from preach_core.inspection import inspect
from tests.graphs import all_dags, all_pairs, is_path, random_graph, truth

H = pc.Heuristics


def wrong_settings(graph, index, settings):
    pairs, expected = all_pairs(len(graph)), truth(graph).ravel()
    return [h for h in settings if not np.array_equal(index.reachable_ids(*pairs, heuristics=h), expected)]


@pytest.mark.parametrize("n", [*range(5), pytest.param(5, marks=pytest.mark.large)])
def test_every_small_dag_is_answered_like_networkx(n, build):
    settings = [None, H.FILTERS, *SETTINGS.values(), *H.PREACH, *(rule | H.RCH for rule in H.PREACH)]
    for graph in all_dags(n):
        assert wrong_settings(graph, build(graph), settings) == [], graph.edges


@pytest.mark.large
@pytest.mark.parametrize("seed", range(12))
def test_every_combination_of_switches_is_exact_on_graphs_with_cycles(seed, build):
    graph = random_graph(seed)
    index = build(graph, hubs=3)
    assert wrong_settings(graph, index, map(H, range(1024 if inspect(index).options.tuned else 512))) == []


@pytest.mark.parametrize("priority", ["degree", "remaining", "random"])
@pytest.mark.parametrize("root_order", ["largest", "smallest", "input", "random"])
def test_other_orders_are_exact_too(priority, root_order, build):
    for seed in range(12):
        graph = random_graph(seed)
        index = build(graph, priority=priority, root_order=root_order, seed=seed)
        assert wrong_settings(graph, index, [None, *SETTINGS.values()]) == []


@pytest.mark.parametrize("seed", range(6))
def test_recorded_runs_agree_with_plain_ones_and_give_real_paths(seed, build):
    graph = random_graph(seed, most=22)
    index = build(graph, hubs=2)
    pairs = all_pairs(len(graph))
    for setting in [*SETTINGS.values(), H.PTREE_RANGE, H.HUBS]:
        plain = inspect(index).survey(*inspect(index).nodes_of(*pairs), setting)
        for number, (s, t) in enumerate(itertools.product(graph, graph)):
            trace = index.explain(s, t, heuristics=setting)
            assert trace.reachable == plain.reachable[number] == nx.has_path(graph, s, t)
            assert (trace.expanded, trace.scanned) == (plain.expanded[number], plain.scanned[number])
            assert trace.expanded == sum(step.kind == "expand" for step in trace.steps)
            assert is_path(graph, trace.path, s, t) if trace.reachable else trace.path is None


def test_paths_run_through_both_kinds_of_full_range_on_both_sides():
    endings = set()
    for seed in range(6):
        graph = random_graph(seed, most=60)
        index = pc.build_index(graph)
        for s, t in np.argwhere(truth(graph)).tolist():
            assert is_path(graph, index.path(s, t), s, t)
            last = index.explain(s, t).steps[-1]
            endings.add((last.rule, last.side))
    assert endings >= set(itertools.product([H.OWN_RANGE, H.PTREE_RANGE], ["forward", "backward"]))


def test_a_gap_that_a_child_voids_does_not_hide_a_reachable_node():
    graph = nx.DiGraph([(1, 2), (1, 3), (3, 4), (3, 5), (5, 4), (5, 2)])
    index = pc.build_index(graph)
    assert [index.node(v).forward.number for v in range(1, 6)] == [1, 2, 3, 4, 5]
    assert index.reachable(3, 2, heuristics=H.GAP)

import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import preach_core as pc
from tests.graphs import all_pairs, random_graph, truth

CHAIN = pc.Graph.from_edges([("a", "b"), ("b", "c")])


@pytest.mark.parametrize("seed", range(12))
def test_the_source_or_sink_of_lowest_given_priority_goes_first(seed):
    graph, rng = random_graph(seed), random.Random(seed)
    draw = [rng.random, lambda: rng.randrange(4), lambda: -rng.randrange(10**30), lambda: (rng.random(), "x")]
    given = {node: draw[seed % 4]() for node in graph}
    index = pc.build_index(graph, priority=given if seed % 2 else given.get)
    rest = nx.condensation(graph)
    members = dict(rest.nodes(data="members"))
    lowest = {part: min(map(given.get, members[part])) for part in rest}
    for part in sorted(rest, key=lambda part: index.node(min(members[part])).order):
        ready = [other for other in rest if not rest.in_degree(other) or not rest.out_degree(other)]
        assert part in ready
        assert lowest[part] == min(map(lowest.get, ready))
        rest.remove_node(part)
    assert np.array_equal(index.reachable_ids(*all_pairs(len(graph))), truth(graph).ravel())


def test_degrees_as_a_function_give_the_papers_build_step_by_step():
    graph = random_graph(3)
    given, paper = (pc.build_index(graph, priority=one, record=True) for one in (graph.degree, "degree"))
    assert given.build_trace.steps == paper.build_trace.steps


def test_a_pandas_column_is_a_mapping_and_an_empty_graph_needs_no_priorities():
    index = pc.build_index(CHAIN, priority=pd.Series({"a": 0.3, "b": 0.2, "c": 0.1}))
    assert list(index.to_frame().order) == [3, 2, 1]
    assert pc.build_index(pc.Graph.from_edges([]), priority={}).n_components == 0


@pytest.mark.parametrize(
    ("priority", "words"),
    [
        ({"a": 1, "c": 2}, "no entry for the node 'b'"),
        ({"a": 1, "c": 2}.get, "priority of 'b' is None"),
        ({"a": 1, "b": 2, "c": float("nan")}, "priority of 'c' is nan"),
        ({"a": 1, "b": "2", "c": 3}, "can be sorted"),
        (lambda label: [1], "hashable"),
        (np.arange(3), "a function or a mapping"),
    ],
)
def test_priorities_without_an_order_are_refused(priority, words):
    with pytest.raises(pc.PreachError, match=words):
        pc.build_index(CHAIN, priority=priority)

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import preach_core as pc
from preach_core.heuristics import SETTINGS
from preach_core.support.arrays import MAX_COUNT
from tests.graphs import all_pairs, count_pairs, random_graph, truth
from tests.shared import facts, shared_file

MILLION = 1_000_000


def test_the_empty_graph_has_an_empty_index():
    index = pc.build_index(pc.Graph.from_edges([]), record=True, hubs=4)
    assert (index.n_components, index.n_levels, index.nbytes, index.build_trace.steps) == (0, 0, 0, ())
    assert index.reachable_many([], []).tolist() == []


def test_a_lone_node_with_a_self_loop_reaches_itself():
    index = pc.build_index(pc.Graph.from_edges([("a", "a")]))
    assert (index.graph.n_edges, index.n_levels, index.path("a", "a")) == (0, 1, ["a"])


@pytest.mark.large
def test_one_big_cycle_is_one_node_with_paths_around_it(build):
    ids = np.arange(MILLION)
    index = build(pc.Graph.from_arrays(ids, np.roll(ids, -1), MILLION))
    assert index.n_components == 1
    assert index.path(MILLION - 2, 1) == [MILLION - 2, MILLION - 1, 0, 1]


@pytest.mark.large
def test_a_chain_of_a_million_nodes_needs_no_recursion(build):
    ids = np.arange(MILLION)
    index = build(pc.Graph.from_arrays(ids[:-1], ids[1:], MILLION))
    assert index.n_levels == MILLION
    assert index.path(0, MILLION - 1) == ids.tolist()
    for setting in SETTINGS.values():
        assert index.reachable_ids([0, MILLION - 1], [MILLION - 1, 0], heuristics=setting).tolist() == [
            True,
            False,
        ]


@pytest.mark.large
def test_a_star_of_a_million_nodes_is_answered_rightly_when_its_recording_is_cut(build):
    leaves = np.arange(1, MILLION)
    index = build(pc.Graph.from_arrays(np.zeros_like(leaves), leaves, MILLION))
    assert index.reachable_ids([0, 5, 5], [5, 0, 6]).tolist() == [True, False, False]
    trace = index.explain(0, MILLION - 1, heuristics=pc.Heuristics.NONE, max_steps=50)
    assert (trace.truncated, len(trace.steps), trace.path) == (True, 50, [0, MILLION - 1])
    assert trace.steps[-1].kind == "meet"
    assert "truncated" in str(trace)


def test_threads_that_share_an_index_get_right_answers():
    graph = random_graph(5, most=90)
    index, pairs, expected = pc.build_index(graph), all_pairs(len(graph)), truth(graph).ravel()
    with ThreadPoolExecutor(8) as pool:
        runs = pool.map(
            lambda setting: index.reachable_ids(*pairs, heuristics=setting), [*SETTINGS.values()] * 6
        )
    assert all(np.array_equal(answers, expected) for answers in runs)


def test_answers_survive_the_wrap_around_of_the_visit_stamp():
    graph = random_graph(3)
    index, pairs = pc.build_index(graph), all_pairs(len(graph))
    index.reachable_ids(*pairs, heuristics=pc.Heuristics.NONE)
    with index._runner.scratch() as scratch:
        scratch[2, -1] = MAX_COUNT - 10
    assert np.array_equal(index.reachable_ids(*pairs, heuristics=pc.Heuristics.NONE), truth(graph).ravel())


@pytest.mark.large
@pytest.mark.parametrize("fact", facts("graphs"))
@pytest.mark.slow
def test_the_papers_graphs_give_their_known_figures(fact, build):
    index = build(pc.read_graph(shared_file(f"graphs/{fact['file']}")))
    n = index.graph.n_nodes
    assert (n, index.graph.n_edges, index.n_levels) == tuple(
        int(fact[key]) for key in ("nodes", "edges", "levels")
    )
    assert count_pairs(index) == int(fact["reachable_pairs"])

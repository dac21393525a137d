import functools
import itertools
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest

import preach_core as pc
from preach_core.baselines import Bfl, Bfs, CompactRch, Grail, Ppl, RchLabels, Tf
from preach_core.baselines.base import counted_answers
from preach_core.baselines.budget import Budget
from preach_core.baselines.hop_labels import LANDMARKS
from preach_core.experiments import kronecker, random_dag, workload
from preach_core.inspection import SIDES, inspect
from tests.graphs import all_dags, all_pairs, count_pairs, random_graph, truth
from tests.shared import facts, shared_file

RIVALS = {"GRAIL": functools.partial(Grail, traversals=1), "GRAIL5": Grail, "PPL": Ppl, "TF": Tf}
RIVALS |= {"BFL": Bfl, "Compact RCH": CompactRch, "RCH labels": RchLabels}
each_rival = pytest.mark.parametrize("build", RIVALS.values(), ids=RIVALS)
each_baseline = pytest.mark.parametrize("build", [Bfs, *RIVALS.values()], ids=["BFS", *RIVALS])


def matrix(baseline):
    n = baseline.graph.n_nodes
    return baseline.reachable_ids(*all_pairs(n)).reshape(n, n)


@each_baseline
def test_all_pairs_equal_networkx_on_random_graphs_with_cycles(build):
    for seed in range(60):
        graph = random_graph(seed)
        assert np.array_equal(matrix(build(graph)), truth(graph)), seed


@each_baseline
def test_all_pairs_equal_networkx_on_every_tiny_dag(build):
    for n in range(5):
        for graph in all_dags(n):
            assert np.array_equal(matrix(build(graph)), truth(graph)), graph.edges


@pytest.mark.large
@each_rival
def test_all_pairs_equal_networkx_on_deep_graphs(build):
    """These have many long paths for PPL, and several folds with long edges for TF."""
    grid = nx.DiGraph(list(nx.grid_2d_graph(12, 15).edges))
    for graph in [grid, *(kronecker(8, seed=seed).to_networkx() for seed in range(3))]:
        assert np.array_equal(matrix(build(graph)), truth(graph))
    for seed, density in enumerate([2, 3, 5, 8, 20]):
        graph = random_dag(400, 400 * density, seed=seed).to_networkx()
        assert np.array_equal(matrix(build(graph)), truth(graph)), seed


@pytest.mark.slow
@each_rival
@pytest.mark.parametrize("row", facts("graphs"))
def test_pairs_of_the_papers_graphs(build, row):
    rival = build(pc.read_graph(shared_file(f"graphs/{row['file']}")))
    assert count_pairs(rival) == int(row["reachable_pairs"])


@pytest.mark.large
@pytest.mark.parametrize("name", [name for name in RIVALS if name != "RCH labels"])
def test_a_path_longer_than_ppl_can_number_is_answered(name):
    """The RCH labels of a path are quadratic in its length."""
    n = 70_000
    sources, targets = np.random.default_rng(0).integers(n, size=(2, 2000))
    rival = RIVALS[name](pc.Graph.from_arrays(np.arange(n - 1), np.arange(1, n), n))
    assert np.array_equal(rival.reachable_ids(sources, targets), sources <= targets)


@each_baseline
def test_labels_are_looked_up_and_bad_queries_refused(build):
    baseline = build(pc.Graph.from_edges([("a", "b"), ("b", "c")]))
    assert (baseline.reachable("a", "c"), baseline.reachable("c", "a")) == (True, False)
    with pytest.raises(pc.UnknownNodeError):
        baseline.reachable("a", "d")
    with pytest.raises(pc.UnknownNodeError, match="out of range"):
        baseline.reachable_ids([0], [3])


def test_grail5_stores_64_bytes_per_node_beside_the_edges():
    assert Grail(random_dag(100, 300)).nbytes == 64 * 100 + 4 * 101 + 4 * 300


def test_more_traversals_leave_less_to_search():
    graph = random_dag(150, 600)
    one, five = (counted_answers(Grail(graph, traversals=d), *all_pairs(60))[2].sum() for d in (1, 5))
    assert 0 < five < 0.7 * one


def test_ppl_covers_a_path_with_one_hop_per_label():
    assert Ppl(nx.path_graph(100, nx.DiGraph)).nbytes == 4 * (201 + 200 + 100)


@pytest.mark.parametrize(("n", "per_node"), [(256, 6), (257, 8)])
def test_the_compact_index_takes_one_byte_per_level_where_that_is_enough(n, per_node):
    compact = CompactRch(nx.path_graph(n, nx.DiGraph))
    assert compact.nbytes == per_node * n + 4 + 4 * (n - 1)
    assert compact.reachable_ids([0, n - 2, n - 1], [n - 1, n - 1, n - 2]).tolist() == [True, True, False]


@pytest.mark.large
def test_levels_too_high_for_two_bytes_rule_out_no_path():
    n = 140_000
    ends = np.array([0, 1, 65_534, 65_535, 65_536, 70_000, n - 65_537, n - 65_536, n - 65_535, n - 2, n - 1])
    sources, targets = (ends[places] for places in all_pairs(len(ends)))
    compact = CompactRch(pc.Graph.from_arrays(np.arange(n - 1), np.arange(1, n), n))
    assert np.array_equal(compact.reachable_ids(sources, targets), sources <= targets)


def test_the_compact_index_does_the_work_of_preach_without_its_ranges():
    graph, pairs = random_dag(60, 200), all_pairs(60)
    survey = inspect(pc.build_index(graph)).survey(*pairs, pc.Heuristics.RCH | pc.Heuristics.LEVELS)
    _, expanded, scanned = counted_answers(CompactRch(graph), *pairs)
    assert (expanded.tolist(), scanned.tolist()) == (survey.expanded.tolist(), survey.scanned.tolist())


def test_rch_labels_are_the_search_spaces_and_pruning_keeps_a_part_of_them():
    graph = random_dag(60, 200)
    inside = inspect(pc.build_index(graph))

    def labels(prune):
        first, hops, _ = RchLabels(graph, prune=prune)._arrays
        return [set(60 - (hops[start:end] - LANDMARKS)) for start, end in itertools.pairwise(first)]

    spaces = [
        set(inside.order[inside.search_space(node, side, on_rch=True)])
        for node in range(60)
        for side in SIDES
    ]
    assert labels(prune=False) == spaces != labels(prune=True)
    assert all(map(set.issubset, labels(prune=True), spaces))


@pytest.mark.large
def test_bfl_rules_out_nearly_all_negative_pairs_of_a_sparse_graph_without_a_search():
    graph = random_dag(2000, 4000)
    _, expanded, _ = counted_answers(Bfl(graph), *workload(pc.build_index(graph), "negative", 5000))
    assert np.count_nonzero(expanded) < 50


def test_bfl_enters_an_undecided_neighbour_at_once_as_its_authors_do():
    """Node 1 reaches node 2, which lies in the subtree of node 0, through the first of its many neighbours."""
    edges = [(0, 2), (1, 3), (3, 4), (4, 2), *((1, leaf) for leaf in range(5, 50))]
    graph = pc.Graph.from_arrays(*np.transpose(edges), 50)
    found, expanded, scanned = counted_answers(Bfl(graph), [1], [2])
    assert (found.tolist(), expanded.tolist(), scanned.tolist()) == ([True], [3], [3])


def test_work_counts_the_nodes_and_edges_of_a_search():
    found, expanded, scanned = counted_answers(Bfs(nx.path_graph(6, nx.DiGraph)), [0, 3], [4, 0])
    assert (found.tolist(), expanded.tolist(), scanned.tolist()) == ([True, False], [4, 3], [4, 2])


@each_baseline
@pytest.mark.parametrize(
    ("limit", "words"), [({"max_bytes": 500}, "500 B"), ({"max_seconds": 1e-9}, "1e-09 s")]
)
def test_a_build_over_its_budget_stops(build, limit, words):
    with pytest.raises(pc.LimitError, match=words):
        build(random_dag(100, 300), **limit)


@pytest.mark.large
@pytest.mark.parametrize("build", [Ppl, Tf, RchLabels])
def test_labels_that_blow_up_are_stopped_before_they_fill_the_memory(build):
    build(random_dag(100, 1000))
    graph = random_dag(50_000, 400_000)
    tracemalloc.start()
    try:
        with pytest.raises(pc.LimitError, match="30 MB"):
            build(graph, max_bytes=30_000_000)
        assert tracemalloc.get_traced_memory()[1] < 40_000_000
    finally:
        tracemalloc.stop()


def test_work_on_another_thread_counts_towards_a_phase_and_its_budget():
    def work():
        while time.thread_time() < 0.05:
            pass

    budget = Budget(0.04, None, None)
    with pytest.raises(pc.LimitError), budget.phase("waiting"), ThreadPoolExecutor(1) as pool:
        pool.submit(work).result()
    assert budget.seconds["waiting"] > 0.04


@each_baseline
def test_progress_can_cancel_a_build(build):
    def cancel(phase, done):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        build(random_dag(10, 20), progress=cancel)


@pytest.mark.parametrize(
    "options", [{"traversals": 0}, {"seed": -1}, {"max_seconds": 0}, {"max_bytes": "1 GB"}]
)
def test_senseless_options_are_refused(options):
    with pytest.raises(pc.PreachError, match=next(iter(options))):
        Grail(random_dag(5, 5), **options)


@pytest.mark.large
@pytest.mark.parametrize("build", [Bfs, Grail, Bfl, CompactRch])
def test_threads_share_a_baseline(build):
    graph = random_dag(300, 1500).to_networkx()
    baseline, expected = build(graph), truth(graph)
    with ThreadPoolExecutor(4) as pool:
        assert all(np.array_equal(found, expected) for found in pool.map(matrix, [baseline] * 8))

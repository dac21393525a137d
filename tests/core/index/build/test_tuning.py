import pickle
import threading

import networkx as nx
import numpy as np
import pytest

import preach_core as pc
from preach_core.experiments import kronecker, random_dag
from preach_core.index.build import pipeline
from preach_core.index.build.hubs import best_nodes
from preach_core.index.build.sides import at_once
from preach_core.index.query import batch
from preach_core.inspection import FORWARD, SIDES, inspect
from preach_core.support.progress import run_here
from preach_core.trace.query_sentences import reason
from preach_core.trace.steps import Side
from tests.graphs import all_pairs, is_path, random_graph, truth

H = pc.Heuristics


def bits(words):
    return np.unpackbits(np.ascontiguousarray(words).view(np.uint8), axis=-1, bitorder="little").astype(bool)


def dense_dag(n_nodes, n_edges):
    graph = nx.empty_graph(n_nodes, nx.DiGraph)
    graph.add_edges_from(random_dag(n_nodes, n_edges).edges())
    return graph


def test_a_tuned_index_keeps_every_value_and_every_step_of_the_papers():
    for seed in range(4):
        graph = random_graph(seed)
        plain, tuned = (pc.build_index(graph, tuned=tuned, record=True) for tuned in (False, True))
        assert tuned.to_frame().equals(plain.to_frame())
        assert tuned.build_trace.steps == plain.build_trace.steps
        for target in graph:
            assert tuned.explain(0, target, heuristics=H.PREACH) == plain.explain(0, target)


@pytest.mark.parametrize("seed", range(6))
def test_a_tuned_index_explains_what_it_answers_and_gives_real_paths(seed):
    graph = random_graph(seed, most=30)
    index = pickle.loads(pickle.dumps(pc.build_index(graph, tuned=True)))
    for (s, t), reaches in np.ndenumerate(truth(graph)):
        for setting in (None, H.FILTERS):
            trace = index.explain(s, t, heuristics=setting)
            assert trace.reachable == reaches
            assert is_path(graph, trace.path, s, t) if reaches else trace.path is None


@pytest.mark.large
def test_filters_and_hubs_hold_exactly_the_bits_of_what_each_node_reaches():
    graph = dense_dag(400, 1200)
    index, reaches = pc.build_index(graph, tuned=True, hubs=330), truth(graph)
    tables = index._tables
    for side in SIDES:
        reached = reaches if side == FORWARD else reaches.T
        assert np.array_equal(bits(tables.masks[:, side])[:, :330], reached[:, tables.hubs])
        groups = (inspect(index).numbers(side).astype(np.int64) - 1) * ((1024 << 32) // 400) >> 32
        own = np.eye(256, dtype=bool)[groups * 2654435761 % 2**32 >> 24]
        assert np.array_equal(bits(tables.filters[:, side]), reached @ own)
    for setting in (None, H.FILTERS, H.HUBS):
        assert np.array_equal(index.reachable_ids(*all_pairs(400), heuristics=setting), reaches.ravel())


def test_the_bit_that_a_sentence_names_is_in_the_one_filter_and_not_in_the_other():
    index, places = pc.build_index(random_dag(300, 500), tuned=True), set()
    held = bits(index._tables.filters)
    for s, t in np.random.default_rng(0).integers(300, size=(1000, 2)).tolist():
        step = inspect(index).explain(s, t, H.FILTERS, 2)[0].steps[0]
        if step.rule:
            has, lacks, side = (t, s, 0) if step.values["bit_lies"] == "ahead" else (s, t, 1)
            assert held[has, side, step.values["bit"]] and not held[lacks, side, step.values["bit"]]
            places.add(step.values["bit_lies"])
    assert places == {"ahead", "behind"}


@pytest.mark.parametrize(
    ("side", "lies", "words"),
    [
        (Side.FORWARD, "ahead", "G reaches a node whose hash is 7, and V reaches no such node"),
        (Side.FORWARD, "behind", "a node whose hash is 7 reaches V, and no such node reaches G"),
        (Side.BACKWARD, "ahead", "a node whose hash is 7 reaches G, and no such node reaches V"),
        (Side.BACKWARD, "behind", "V reaches a node whose hash is 7, and G reaches no such node"),
    ],
)
def test_each_filter_rule_has_its_sentence(side, lies, words):
    assert reason(H.FILTERS, {"bit": 7, "bit_lies": lies}, side, "V", "G", str).startswith(words)


@pytest.mark.large
@pytest.mark.parametrize("tuned", [False, True])
def test_levels_above_a_byte_and_a_batch_that_tests_levels_first_give_right_answers(tuned):
    index = pc.build_index(nx.path_graph(600, nx.DiGraph), tuned=tuned)
    sources, targets = np.random.default_rng(0).integers(600, size=(2, 50_000), dtype=np.int32)
    sources[: batch._PILOT] = 599
    assert np.array_equal(index.reachable_ids(sources, targets), sources <= targets)


@pytest.mark.large
@pytest.mark.parametrize(
    ("make", "extensions", "n_hubs"),
    [
        (lambda: nx.balanced_tree(3, 5, nx.DiGraph), H.NONE, 0),
        (lambda: nx.balanced_tree(3, 5, nx.DiGraph).reverse(), H.NONE, 0),
        (lambda: random_dag(60_000, 180_000), H.FILTERS, 0),
        (lambda: random_dag(5_000, 6_000), H.FILTERS | H.HUBS, 256),
        (lambda: kronecker(12), H.FILTERS | H.HUBS, 512),
    ],
)
def test_the_recipe_adds_what_the_graph_calls_for_within_three_times_the_size(make, extensions, n_hubs):
    graph = make()
    tuned = pc.build_index(graph, tuned=True)
    assert (inspect(tuned).heuristics, len(inspect(tuned).hubs)) == (H.PREACH | extensions, n_hubs)
    assert 1 < tuned.nbytes / pc.build_index(graph).nbytes <= 3


def test_the_first_hub_is_the_waist_of_an_hourglass_though_its_degree_is_low():
    upper, lower = nx.balanced_tree(3, 3, nx.DiGraph).reverse(), nx.balanced_tree(3, 3, nx.DiGraph)
    graph = nx.union(upper, lower, rename=("in", "out"))
    graph.add_edges_from(
        [("in0", "waist"), ("waist", "out0"), *(("x", y) for y in "abcde"), *((y, "x") for y in "fghij")]
    )
    index = pc.build_index(graph, tuned=True, hubs=1)
    assert index.graph.labels[int(inspect(index).hubs[0])] in ("in0", "waist", "out0")


def test_equal_scores_go_by_id():
    assert best_nodes(np.array([1, 5, 1, 0, 5, 1]), 4).tolist() == [1, 4, 0, 2]
    assert best_nodes(np.array([0, 2, 0]), 9).tolist() == [1, 0, 2]


@pytest.mark.parametrize("tuned", [False, True])
def test_two_threads_build_the_same_index_and_report_on_the_callers(tuned, monkeypatch):
    graph, reports = random_graph(2), []
    alone = pc.build_index(graph, tuned=tuned, workers=1, record=True)
    monkeypatch.setattr(pipeline, "_LARGE", 0)

    def report(phase, share):
        reports.append((threading.current_thread(), phase, share))

    both = pc.build_index(graph, tuned=tuned, workers=2, record=True, progress=report)
    for name in ("records", "edges", "masks", "filters", "parent"):
        assert np.array_equal(getattr(both._tables, name), getattr(alone._tables, name))
    assert both.build_trace.steps == alone.build_trace.steps
    threads, phases, shares = zip(*reports, strict=True)
    assert set(threads) == {threading.current_thread()} and "backward DFS" not in phases
    assert (list(shares), shares[-1]) == (sorted(shares), 1)


def test_a_failure_on_the_forward_side_stops_the_backward_side():
    began, went_on = threading.Event(), []

    def until_stopped(signals):
        began.set()
        while not signals[1]:
            pass

    def step(side, run):
        if side == FORWARD:
            began.wait()
            raise KeyError("cancelled")
        run(until_stopped)
        went_on.append(side)

    with pytest.raises(KeyError, match="cancelled"):
        at_once(run_here, step)
    assert went_on == []


@pytest.mark.parametrize("options", [{"tuned": "no"}, {"tuned": None}, {"workers": 0}])
def test_a_bad_option_is_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        pc.build_index(random_graph(0), **options)

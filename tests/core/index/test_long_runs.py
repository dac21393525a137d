import contextlib
import signal
import threading

import networkx as nx
import numpy as np
import pytest

import preach_core as pc
from preach_core.experiments import kronecker, random_dag, workload
from preach_core.index.build import pipeline as building
from preach_core.index.build.pipeline import RECORDED_PHASES
from preach_core.index.query import runner
from preach_core.inspection import inspect
from preach_core.support import progress
from tests.graphs import random_graph


class CancelledError(Exception):
    pass


def test_progress_names_each_phase_and_rises_to_one():
    reports = []
    pc.build_index(random_graph(1), hubs=2, progress=lambda *report: reports.append(report))
    names, shares = zip(*reports, strict=True)
    assert set(names) == {*RECORDED_PHASES, "hubs", "done"}
    assert (shares[0], shares[-1], list(shares)) == (0, 1, sorted(shares))


def test_a_watched_build_gives_the_same_index(monkeypatch):
    graph = random_graph(2)
    plain = pc.build_index(graph, hubs=3)
    monkeypatch.setattr(building, "_LARGE", 0)
    watched = pc.build_index(graph, hubs=3)
    assert watched.to_frame().equals(plain.to_frame())
    assert np.array_equal(watched._tables.masks, plain._tables.masks)


@pytest.mark.large
def test_every_kernel_of_a_large_build_reports_on_the_callers_thread_and_stops_midway(monkeypatch):
    graph, stopped = random_dag(400_000, 1_200_000), {}

    def cancel_once(report, kernel, *arguments):
        def cancel(done):
            report(done)
            if done:
                raise CancelledError

        def trial(*arguments):
            kernel(*arguments)
            stopped[kernel.__name__] = min(stopped.get(kernel.__name__, graph.n_nodes), arguments[-1][0])

        copies = [a.copy() if isinstance(a, np.ndarray) and a.flags.writeable else a for a in arguments]
        with contextlib.suppress(CancelledError):
            progress.run_watched(cancel, trial, *copies)
        return progress.run_here(kernel, *arguments)

    monkeypatch.setattr(progress, "_SECONDS", 1e-4)
    monkeypatch.setattr(building, "run_watched", cancel_once)
    reports = []
    pc.build_index(
        graph, hubs=1, progress=lambda _, share: reports.append((threading.current_thread(), share))
    )
    threads, shares = zip(*reports, strict=True)
    assert (set(threads), list(shares)) == ({threading.current_thread()}, sorted(shares))
    assert len(set(shares)) > len(RECORDED_PHASES) + 2
    assert len(stopped) == 6
    assert max(stopped.values()) < graph.n_nodes


@pytest.mark.large
@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_ends_a_batch_of_long_searches_and_leaves_the_index_usable(workers, monkeypatch):
    ids, search_pairs, answered = np.arange(100_000), runner.search_pairs, []
    index = pc.build_index(pc.Graph.from_arrays(ids[:-1], ids[1:], len(ids)))

    def interrupted(*arguments):
        answered.append(search_pairs(*arguments))
        if threading.current_thread() is threading.main_thread():
            signal.raise_signal(signal.SIGINT)
        return answered[-1]

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(runner, "search_pairs", interrupted)
        index.reachable_ids(ids * 0, ids * 0 + ids[-1], heuristics=pc.Heuristics.NONE, workers=workers)
    assert sum(answered) < 2_000
    assert index.reachable_ids([0, 5] * 20, [ids[-1], 4] * 20, heuristics=pc.Heuristics.NONE).sum() == 20


@pytest.mark.large
def test_a_graph_that_outgrows_the_cache_is_answered_like_networkx(build):
    graph = random_dag(20_000, 80_000)
    index, truth = build(graph), graph.to_networkx()
    for source in range(0, graph.n_nodes, 997):
        for setting in (None, pc.Heuristics.DFS):
            answers = index.reachable_ids([source] * graph.n_nodes, range(graph.n_nodes), heuristics=setting)
            assert set(np.flatnonzero(answers)) == nx.descendants(truth, source) | {source}


@pytest.mark.large
def test_auto_takes_hubs_where_they_save_work_and_always_the_same():
    graph = kronecker(12)
    plain, one, other = (pc.build_index(graph, hubs=hubs) for hubs in (0, "auto", "auto"))
    pairs = workload(plain, "positive", 5_000)
    assert one.reachable_ids(*pairs).all()
    assert (
        inspect(one).survey(*inspect(one).nodes_of(*pairs)).scanned.sum()
        < inspect(plain).survey(*inspect(plain).nodes_of(*pairs)).scanned.sum() / 2
    )
    assert np.array_equal(one._tables.masks, other._tables.masks)


@pytest.mark.large
def test_auto_takes_no_hubs_for_a_sparse_random_graph():
    assert len(pc.build_index(random_dag(30_000, 90_000), hubs="auto")._tables.hubs) == 0


@pytest.mark.parametrize("edges", [[], [(0, 0)], [(0, 1)], [(0, 1), (1, 0)]])
def test_auto_takes_no_hubs_where_nothing_is_searched(edges):
    assert len(pc.build_index(pc.Graph.from_edges(edges), hubs="auto")._tables.hubs) == 0

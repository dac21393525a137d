import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import preach_core as pc
from preach_core.baselines import Ppl
from preach_core.experiments import EXTENSIONS, METHODS, kronecker, random_dag, run_experiment, run_scaling
from preach_core.experiments.methods import Contender, applicable
from preach_core.experiments.published import instances, recognise
from preach_core.experiments.timing import Queries, Stopwatch
from tests.shared import facts

QUICK = {"queries": 60, "seconds": 60, "repeats": 2, "max_seconds": 60}


@pytest.fixture(scope="module")
def index():
    return pc.build_index(random_dag(40, 100), hubs=4)


@pytest.fixture(scope="module")
def result(index):
    return run_experiment(index, seed=7, **QUICK)


@pytest.mark.large
class TestAFullRun:
    def test_every_method_is_timed_on_every_kind_of_query(self, result):
        frame = result.to_frame()
        assert list(zip(frame.method, frame.kind, strict=True)) == [
            (method, kind) for method in METHODS for kind in ("random", "positive", "negative")
        ]
        assert (frame.queries == 60).all()
        assert (
            (frame.fastest_ns > 0) & (frame.fastest_ns <= frame.ns) & (frame.ns <= frame.slowest_ns)
        ).all()
        assert ((frame.median_ns <= frame.p99_ns) & (frame.p99_ns <= frame.max_ns)).all()
        assert frame.speed_up[frame.method == "Bidirectional BFS"].tolist() == [1, 1, 1]

    def test_sizes_and_phases_belong_to_their_methods(self, result, index):
        assert result.build("PReaCH").nbytes == 64 * 40 + 4 * 100
        assert result.build("PReaCH + hubs (extension)").nbytes == index.nbytes
        assert result.build("PPL").nbytes == Ppl(index.graph).nbytes
        phases = result.phase_frame().groupby("method").phase.agg(set)
        assert phases["PReaCH + hubs (extension)"] - phases["PReaCH"] == {"hubs"}
        assert phases["PReaCH"] >= {"merging cycles", "contraction"}

    def test_a_setting_is_charged_with_only_what_it_needs(self, result):
        whole, both_ways = result.build("PReaCH").phases, 2 * (4 * 41 + 4 * 100)
        levels, dfs = ["forward levels", "backward levels"], ["forward DFS", "backward DFS"]
        for method, phases, nbytes in [
            ("Bidirectional BFS", [], both_ways),
            ("RCH", ["contraction"], 8 * 40 + 4 * 100),
            ("Levels", levels, both_ways + 8 * 40),
            ("DFS ranges", levels + dfs, both_ways + 48 * 40),
        ]:
            build = result.build(method)
            assert build.phases == {phase: whole[phase] for phase in ["merging cycles", *phases]}
            assert build.nbytes == nbytes

    def test_the_costliest_query_costs_what_its_trace_says(self, result, index):
        spread = result.timing("RCH", "negative").single_scanned
        cost, source, target = spread.worst[0]
        assert index.explain(source, target, heuristics=pc.Heuristics.RCH).scanned == cost == spread.maximum

    def test_the_seed_fixes_the_work(self, result, index):
        def work(seed):
            return run_experiment(index, methods=["rch"], seed=seed, **QUICK).to_frame().scanned.tolist()

        assert work(7) == result.to_frame().query("method == 'RCH'").scanned.tolist() != work(8)

    def test_downloads_hold_the_seed_the_versions_and_the_machine(self, result):
        row = next(csv.DictReader(io.StringIO(result.to_csv())))
        data = json.loads(result.to_json())
        assert (row["seed"], row["numpy"], row["n_edges"]) == ("7", np.__version__, "100")
        assert (data["settings"]["seed"], data["environment"]["numpy"]) == (7, np.__version__)
        assert row["processor"] == data["environment"]["processor"] != ""
        assert data["timings"][0]["repeats"] == list(result.timings[0].repeats)

    def test_the_table_has_a_line_per_method(self, result):
        lines = str(result).splitlines()
        assert [line.split("  ")[0] for line in lines[3 : 3 + len(METHODS)]] == list(METHODS)


@pytest.mark.large
def test_the_extensions_run_where_they_are_named_and_after_the_papers_methods(result, index):
    named = run_experiment(index, methods=[*map(str.lower, EXTENSIONS), "PReaCH"], **QUICK)
    assert (named.methods, named.stopped) == (("PReaCH", *EXTENSIONS), {})
    assert named.build("Compact RCH").nbytes == 6 * 40 + 4 + 4 * 100
    assert named.build("Tuned PReaCH").nbytes == pc.build_index(index.graph, tuned=True).nbytes
    assert not set(result.methods) & set(EXTENSIONS)


@pytest.mark.large
@pytest.mark.parametrize("options", [{}, {"priority": lambda label: label % 7, "root_order": "smallest"}])
def test_a_tuned_index_is_timed_beside_the_papers_with_the_same_orders(options):
    def run(methods, **more):
        result = run_experiment(pc.build_index(graph, **options, **more), methods=methods, **QUICK)
        return result.to_frame().set_index(["method", "kind"])[["scanned", "nbytes"]]

    graph, both = random_dag(200, 900), ["PReaCH", "Tuned PReaCH"]
    of_tuned = run(both, tuned=True)
    assert of_tuned.equals(run(both))
    assert of_tuned.scanned["Tuned PReaCH"].sum() < of_tuned.scanned["PReaCH"].sum()
    methods = applicable(pc.build_index(graph, tuned=True))
    assert methods == [*applicable(pc.build_index(graph)), "Tuned PReaCH"]


def test_a_part_of_preach_is_timed_even_where_the_whole_is_over_its_budget():
    result = run_experiment(random_dag(40, 100), methods=["RCH", "PReaCH"], max_bytes=1000, **QUICK)
    assert (list(result.stopped), result.builds) == (["PReaCH"], ())
    assert {timing.method for timing in result.timings} == {"RCH"}


def test_hubs_are_a_method_only_where_the_index_has_them():
    with pytest.raises(pc.PreachError, match="built with hubs"):
        run_experiment(random_dag(5, 5), methods=["PReaCH + hubs"])


def test_a_method_over_its_budget_is_stopped_and_the_rest_go_on():
    result = run_experiment(random_dag(40, 100), methods=["PReaCH", "TF", "BFS"], max_bytes=3500, **QUICK)
    assert result.stopped == {"TF": "The build needs more than its 3.5 kB of memory."}
    assert {timing.method for timing in result.timings} == {"PReaCH", "BFS"}
    assert "TF was stopped" in str(result)
    assert result.to_frame().set_index("method").stopped.dropna().index.tolist() == ["TF"]


def test_queries_over_the_budget_stop_a_method_too():
    result = run_experiment(random_dag(40, 100), methods=["RCH"], max_seconds=1e-7)
    assert "Timing its queries needs more" in result.stopped["RCH"]


def test_a_slow_method_answers_fewer_queries():
    result = run_experiment(random_dag(40, 100), methods=["NetworkX"], seconds=1e-6, max_seconds=60)
    assert [timing.queries for timing in result.timings] == [20, 20, 20]


def test_a_wrong_answer_ends_the_run(monkeypatch):
    monkeypatch.setattr(nx, "has_path", lambda graph, source, target: False)
    with pytest.raises(pc.PreachError, match="NetworkX and PReaCH disagree on whether 'a' reaches 'b'"):
        run_experiment(pc.Graph.from_edges([("a", "b")]), methods=["NetworkX"], **QUICK)


@pytest.mark.parametrize(
    ("graph", "kinds", "words"),
    [
        (nx.empty_graph(4, nx.DiGraph), ("random", "negative"), "no positive pair"),
        (nx.cycle_graph(4, nx.DiGraph), ("random", "positive"), "no negative pair"),
        (nx.empty_graph(1, nx.DiGraph), (), "fewer than two nodes"),
        (nx.DiGraph(), (), "fewer than two nodes"),
    ],
)
def test_a_missing_kind_of_query_is_noted(graph, kinds, words):
    result = run_experiment(graph, **QUICK)
    assert (result.kinds, result.stopped) == (kinds, {})
    assert words in str(result)
    assert json.loads(result.to_json())["notes"] == list(result.notes)


def test_results_arrive_method_by_method_and_progress_can_cancel():
    seen, shares = [], []

    def progress(doing, done):
        shares.append(done)
        if doing.startswith("Levels"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_experiment(random_dag(20, 30), progress=progress, partial=seen.append, **QUICK)
    assert [result.methods for result in seen] == [("Bidirectional BFS",), ("Bidirectional BFS", "RCH")]
    assert shares == sorted(shares)


def test_single_queries_are_timed_without_the_cost_of_the_call(monkeypatch):
    """On a made-up clock a call takes 5,000 ns, and a query as many ns as its target's number."""
    time = [0]

    def answer(sources, targets):
        time[0] += 5000 + int(targets[sources != targets].sum())
        return np.ones(len(sources), bool)

    monkeypatch.setattr("preach_core.experiments.timing.clock", lambda: lambda: time[0])
    contender = Contender(
        answer, lambda sources, targets: (np.ones(len(sources), bool), targets, targets), {}, None
    )
    targets = np.random.default_rng(0).permutation(10_000) + 1
    queries = Queries("positive", np.zeros_like(targets), targets, np.ones(10_000, bool))
    timing = Stopwatch(None, "", contender, 600, 600, 3, lambda: None).measure(queries)
    assert timing.repeats == (5001.0,) * 3
    assert (timing.single_ns.median, timing.single_ns.p99) == pytest.approx((5000, 9900), rel=0.05)
    assert [query.cost for query in timing.single_ns.worst[:3]] == [10_000, 9999, 9998]
    assert (timing.single_scanned.median, timing.single_scanned.p99) == (5000, 9900)


_COMPILED_LATE = """
import gc
import numpy as np
import preach_core as pc
from preach_core.experiments import EXTENSIONS, METHODS, run_experiment

rng = np.random.default_rng(0)
index = pc.build_index(pc.Graph.from_arrays(*rng.integers(20_000, size=(2, 22_000)), 20_000), hubs=70)
kernels = [found for found in gc.get_objects() if type(found).__name__ == "CPUDispatcher"]
before, count = "", 0

def progress(doing, done):
    global before, count
    now = sum(len(kernel.signatures) for kernel in kernels)
    if now > count:
        print(before)
    before, count = doing, now

run_experiment(index, methods=METHODS + EXTENSIONS, queries=100, repeats=1, progress=progress)
"""


@pytest.mark.large
def test_no_kernel_compiles_while_a_method_is_timed():
    run = subprocess.run(
        [sys.executable, "-c", _COMPILED_LATE],
        capture_output=True,
        text=True,
        check=True,
        cwd=Path(pc.__file__).parents[1],
    )
    stages = {line.partition(": ")[2] for line in run.stdout.splitlines() if ": " in line}
    assert {"compiling"} <= stages <= {"compiling", "warming up"}


@pytest.mark.large
def test_a_method_is_not_even_imported_until_it_runs():
    code = "import sys, preach_core.experiments; print(*sys.modules)"
    loaded = subprocess.check_output(
        [sys.executable, "-c", code], text=True, cwd=Path(pc.__file__).parents[1]
    )
    assert {name.rpartition(".")[2] for name in loaded.split() if ".baselines." in name} == {"base", "budget"}


def test_scaling_runs_each_size():
    scaling = run_scaling([20, 40], [1.5, 3], methods=["PReaCH"], kinds=["random"], **QUICK)
    assert scaling.to_frame()[["n_nodes", "n_edges"]].values.tolist() == [
        [20, 30],
        [20, 60],
        [40, 60],
        [40, 120],
    ]
    assert len(json.loads(scaling.to_json())) == len(scaling.to_csv().splitlines()) - 1 == 4


@pytest.mark.parametrize(
    "options",
    [
        {"methods": ["DFS"]},
        {"methods": []},
        {"kinds": "hard"},
        {"queries": 0},
        {"seconds": None},
        {"max_bytes": -1},
    ],
)
def test_senseless_options_are_refused(options):
    with pytest.raises(pc.PreachError, match=next(iter(options))):
        run_experiment(random_dag(5, 5), **options)


@pytest.mark.parametrize("row", facts("graphs"))
def test_the_papers_graphs_are_recognised(row):
    found = recognise(*(int(row[column]) for column in ("nodes", "edges", "levels")))
    assert found.name == row["file"].removesuffix(".gra.gz")


@pytest.mark.large
def test_a_generated_graph_is_recognised_and_another_is_not():
    def published(graph):
        return run_experiment(graph, methods=["PReaCH"], kinds=["random"], **QUICK).published

    assert published(kronecker(12)).name == "kron12"
    assert published(random_dag(4096, 117_000)) is None


def test_published_ratios_become_times():
    arxiv, kron17 = instances()["arxiv"], instances()["kron17"]
    assert arxiv.query_ns("RCH", "positive") == pytest.approx(35_000 / 5.23)
    assert arxiv.query_ns("PPL", "negative") == pytest.approx(181 * 0.26)
    assert arxiv.build_seconds("TF") == pytest.approx(0.00608 * 1128)
    assert kron17.query_ns("TF", "positive") is arxiv.query_ns("PReaCH", "random") is None

"""Build and query on one thread, beside the authors' C++ and other indexes.

    python -m benchmarks.speed --preach PROGRAM --preach PROGRAM [--oreach PROGRAM] [--ppl PROGRAM] [GRAPH ...]

`--preach` is a program of github.com/fiji-flo/preach2014, and each case counts the faster of those given.
`--oreach` is the program of github.com/o-reach/O-Reach. `--ppl` is as in `benchmarks.rivals`. The status is 1
if a target is missed.
"""

import argparse
import math
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import numpy as np

import preach_core as pc
from benchmarks import peers
from benchmarks.cases import GRAPHS, KINDS, best_of, load_graph, new_parser, print_table, seconds
from preach_core.experiments import workload
from preach_core.index.build.pipeline import CONDENSE, HUBS, build_tables
from preach_core.index.tables import Options
from preach_core.support.arrays import Bools, Ints

OURS, WITH_HUBS, AUTHORS, OREACH, PPL = "ours", "with hubs", "authors", "O'Reach", "PPL"
BUILD, READ = "build", "read"
_SECONDS_PER_GRAPH = 10
"""A small graph gets more rounds until it has had this long, since one interruption spoils a short run."""


class Case:
    """One graph's best times: `best[who, what]` is in ns for a kind of query, and otherwise in ms."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.n_hubs = 0
        self.best: dict[tuple[str, str], float] = defaultdict(lambda: math.nan)

    def note(self, who: str, what: str, value: float) -> None:
        self.best[who, what] = float(np.fmin(self.best[who, what], value))

    def ratio(self, who: str, what: str, to: str = AUTHORS) -> float:
        # Where "auto" takes no hubs, the index is the same one.
        who = OURS if who == WITH_HUBS and not self.n_hubs else who
        return self.best[who, what] / self.best[to, what]


def run_ours(case: Case, who: str, graph: pc.Graph, queries: tuple[Ints, Ints, Bools]) -> peers.Times:
    """Like a peer: a fresh build, and then one pass over the queries, on the wall clock."""
    sources, targets, expected = queries
    start = time.perf_counter()
    tables, phases = build_tables(graph, Options(), "auto" if who == WITH_HUBS else 0, {})
    index = pc.Index(graph, tables)
    built = time.perf_counter()
    answers = index.reachable_ids(sources, targets)
    answered = time.perf_counter()
    if not np.array_equal(answers, expected):
        raise peers.PeerError(f"Our index ({who}) answers wrongly on {case.name}.")
    case.note(OURS, CONDENSE, phases[CONDENSE] * 1e3)
    if who == WITH_HUBS:
        case.note(OURS, HUBS, phases[HUBS] * 1e3)
        case.n_hubs = len(tables.hubs)
    return peers.Times((built - start - phases[CONDENSE]) * 1e3, (answered - built) * 1e9 / len(sources))


def measure(name: str, options: argparse.Namespace, folder: Path) -> Case:
    case, graph = Case(name), load_graph(name, options.folder)
    index, gra, metis = pc.build_index(graph), folder / "graph.gra", folder / "graph.metis"
    if index.n_components < graph.n_nodes:
        raise peers.PeerError(f"{name} has cycles, and the peers take acyclic graphs only.")
    pc.write_graph(graph, gra)
    if options.oreach:
        peers.write_metis(metis, graph)
    case.note(OURS, READ, best_of(options.rounds, partial(pc.read_graph, gra))[0] * 1e3)

    runs: list[tuple[str, str, Callable[[], peers.Times]]] = []
    for kind in KINDS:
        file, answers = folder / f"{kind}.txt", np.full(options.queries, kind == "positive")
        queries = (*workload(index, kind, options.queries), answers)
        peers.write_queries(file, *queries, end="\n")
        runs += [(who, kind, partial(run_ours, case, who, graph, queries)) for who in (OURS, WITH_HUBS)]
        runs += [
            (AUTHORS, kind, partial(peers.run_preach, path, gra, file, answers)) for path in options.preach
        ]
        limit = options.timeout
        if options.oreach:
            runs.append(
                (OREACH, kind, partial(peers.run_oreach, options.oreach, metis, file, answers, timeout=limit))
            )
        if options.ppl:
            runs.append(
                (PPL, kind, partial(peers.run_peer, [options.ppl, gra, file], len(answers), timeout=limit))
            )

    rounds, spent, too_slow = 0, 0.0, set()

    def one_round() -> None:
        for who, kind, run in runs:
            try:
                if who not in too_slow:
                    times = run()
                    case.note(who, BUILD, times.build_ms)
                    case.note(who, kind, times.query_ns)
            except peers.PeerTimeoutError:
                too_slow.add(who)

    while rounds < options.rounds or spent < options.seconds:
        rounds, spent = rounds + 1, spent + seconds(one_round)
    print(f"{name}: {rounds} rounds in {spent:.0f} s", file=sys.stderr)
    return case


def print_queries(cases: list[Case]) -> None:
    header = ["Graph", "Hubs"]
    for sign in "+−":
        header += [f"C++ {sign}", f"Ours {sign}", "Ratio", "With hubs"]
    rows = []
    for case in cases:
        row: list[str | float] = [case.name, str(case.n_hubs)]
        for kind in KINDS:
            row += [
                case.best[AUTHORS, kind],
                case.best[OURS, kind],
                case.ratio(OURS, kind),
                case.ratio(WITH_HUBS, kind),
            ]
        rows.append(row)
    print_table("Queries, in ns. Both ratios are to the C++.", header, rows)


def print_builds(cases: list[Case]) -> None:
    header = ["Graph", "C++", "Ours", "Ratio", "Reading", "Condensing", "Choosing hubs"]
    rows = [
        [case.name, case.best[AUTHORS, BUILD], case.best[OURS, BUILD], case.ratio(OURS, BUILD)]
        + [case.best[OURS, what] for what in (READ, CONDENSE, HUBS)]
        for case in cases
    ]
    print_table("Builds, in ms.", header, rows)  # type: ignore[arg-type]


def print_others(cases: list[Case], others: list[str]) -> None:
    columns = [(who, what) for who in others for what in (*KINDS, BUILD)]
    header = [
        "Graph",
        *(f"{who} {dict(zip(KINDS, '+−', strict=True)).get(what, what)}" for who, what in columns),
    ]
    rows = [[case.name, *(case.ratio(OURS, what, who) for who, what in columns)] for case in cases]
    print_table("Our time, without hubs, ÷ theirs.", header, rows)  # type: ignore[arg-type]


def print_targets(cases: list[Case]) -> bool:
    """Returns whether all targets are met."""
    plain = [case.ratio(OURS, kind) for case in cases for kind in KINDS]
    hubs = [case.ratio(WITH_HUBS, kind) for case in cases for kind in KINDS]
    targets = [
        ("Queries, geometric mean", geometric_mean(plain), 0.7),
        ("Queries, worst case", max(plain), 1.2),
        ("Queries with hubs, geometric mean", geometric_mean(hubs), 0.5),
        ("Queries with hubs ÷ without, worst case", max(np.divide(hubs, plain)), 1.1),
        ("Build, geometric mean", geometric_mean(case.ratio(OURS, BUILD) for case in cases), 0.6),
    ]
    print_table("Our time ÷ the authors'.", ["Measure", "Ratio", "Target, at most"], targets)
    return all(ratio <= most for _, ratio, most in targets)


def main() -> int:
    parser = new_parser(__doc__, GRAPHS, rounds=5)
    parser.add_argument("--preach", type=Path, action="append", required=True)
    parser.add_argument("--oreach", type=Path)
    parser.add_argument("--ppl", type=Path)
    parser.add_argument("--seconds", type=float, default=_SECONDS_PER_GRAPH, help="least time per graph")
    parser.add_argument("--timeout", type=float, default=30, help="seconds until O'Reach or PPL is left out")
    options = parser.parse_args()
    options.preach = [path.resolve() for path in options.preach]
    options.oreach, options.ppl = (path and path.resolve() for path in (options.oreach, options.ppl))
    warm = pc.build_index(pc.Graph.from_edges([(0, 1)]), hubs=1)
    for heuristics in (None, pc.Heuristics.PREACH):
        warm.reachable_ids([0], [1], heuristics=heuristics)
    try:
        with tempfile.TemporaryDirectory() as folder:
            cases = [measure(name, options, Path(folder)) for name in options.graphs]
    except (peers.PeerError, pc.PreachError, OSError) as error:
        sys.exit(str(error))
    met = print_targets(cases)
    print_queries(cases)
    print_builds(cases)
    if others := [who for who, path in ((OREACH, options.oreach), (PPL, options.ppl)) if path]:
        print_others(cases, others)
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())

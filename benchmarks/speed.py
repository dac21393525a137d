r"""Build and query on one thread, beside the authors' C++ and other indexes.

    python -m benchmarks.speed --preach PROGRAM --preach PROGRAM \
        [--bfl PROGRAM] [--ppl PROGRAM] [--oreach PROGRAM] [GRAPH ...]

`--preach` is a program of github.com/fiji-flo/preach2014, and each case counts the faster of those given.
`--bfl` is the program of github.com/BoleynSu/bfl, and answers the negative queries. `--ppl` is as in
`benchmarks.rivals`, and answers the positive ones on arxiv and Kronecker graphs. `--oreach` is the program of
github.com/o-reach/O-Reach. The status is 1 if a target is missed on the graphs that were tuned on.
"""

import argparse
import math
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import numpy as np

import preach_core as pc
from benchmarks import peers
from benchmarks.cases import GRAPHS, HELD_OUT, KINDS, best_of, load_graph, new_parser, print_table, seconds
from preach_core.experiments import kronecker, random_dag, workload
from preach_core.index.build.pipeline import CONDENSE, build_tables
from preach_core.index.tables import Options
from preach_core.support.arrays import Bools, Ints

OURS, WITH_HUBS, TUNED = "ours", "with hubs", "tuned"
AUTHORS, BFL, OREACH, PPL = "authors", "BFL", "O'Reach", "PPL"
POSITIVE, NEGATIVE = KINDS
BUILD, READ, SIZE, ON_TWO_THREADS = "build", "read", "size", "build on two threads"
_SECONDS_PER_GRAPH = 10
"""A small graph gets more rounds until it has had this long, since one interruption spoils a short run."""


class Case:
    """One graph's best times: `best[who, what]` is in ns for a kind of query, and for a build in ms."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.n_hubs: dict[str, int] = {}
        self.best: dict[tuple[str, str], float] = defaultdict(lambda: math.nan)

    def note(self, who: str, what: str, value: float) -> None:
        self.best[who, what] = float(np.fmin(self.best[who, what], value))

    def ratio(self, who: str, what: str, to: str = AUTHORS) -> float:
        # Where "auto" takes no hubs, the index is the same one.
        who = OURS if who == WITH_HUBS and not self.n_hubs[who] else who
        return self.best[who, what] / self.best[to, what]


def run_ours(case: Case, who: str, graph: pc.Graph, queries: tuple[Ints, Ints, Bools]) -> peers.Times:
    """Like a peer: a fresh build, and then one pass over the queries, on the wall clock."""
    sources, targets, expected = queries
    start = time.perf_counter()
    tables, phases = build_tables(graph, Options(tuned=who == TUNED), "auto" if who == WITH_HUBS else 0, {})
    index = pc.Index(graph, tables)
    built = time.perf_counter()
    answers = index.reachable_ids(sources, targets)
    answered = time.perf_counter()
    if not np.array_equal(answers, expected):
        raise peers.PeerError(f"Our index ({who}) answers wrongly on {case.name}.")
    case.note(OURS, CONDENSE, phases[CONDENSE] * 1e3)
    case.n_hubs[who] = len(tables.hubs)
    case.note(who, SIZE, index.nbytes)
    return peers.Times((built - start - phases[CONDENSE]) * 1e3, (answered - built) * 1e9 / len(sources))


def note_parallel_build(case: Case, graph: pc.Graph) -> None:
    phases = build_tables(graph, Options(tuned=True), 0, {}, workers=2)[1]
    case.note(TUNED, ON_TWO_THREADS, (sum(phases.values()) - phases[CONDENSE]) * 1e3)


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
        runs += [
            (who, kind, partial(run_ours, case, who, graph, queries)) for who in (OURS, WITH_HUBS, TUNED)
        ]
        runs += [
            (AUTHORS, kind, partial(peers.run_preach, path, gra, file, answers)) for path in options.preach
        ]
        limit = options.timeout
        if options.oreach:
            runs.append(
                (OREACH, kind, partial(peers.run_oreach, options.oreach, metis, file, answers, timeout=limit))
            )
        if options.bfl and kind == NEGATIVE:
            runs.append((BFL, kind, partial(peers.run_bfl, options.bfl, gra, file, answers, timeout=limit)))
        if options.ppl and kind == POSITIVE and name.startswith(("arxiv", "kron")):
            runs.append(
                (PPL, kind, partial(peers.run_peer, [options.ppl, gra, file], len(answers), timeout=limit))
            )

    rounds, spent, too_slow = 0, 0.0, set()

    def one_round() -> None:
        note_parallel_build(case, graph)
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
    header = ["Graph"]
    for sign in "+−":
        header += [f"C++ {sign}, ns", "Default", "With hubs", "Tuned"]
    rows = []
    for case in cases:
        row: list[str | float] = [case.name]
        for kind in KINDS:
            row += [case.best[AUTHORS, kind], *(case.ratio(who, kind) for who in (OURS, WITH_HUBS, TUNED))]
        rows.append(row)
    print_table("Queries: the time of the C++, and ours ÷ that.", header, rows)


def print_builds(cases: list[Case]) -> None:
    header = ["Graph", "C++, ms", "Default", "With hubs", "Tuned", "Tuned, two threads"]
    header += ["Reading, ms", "Condensing, ms", "Hubs of auto", "Hubs of tuned", "Tuned size"]
    rows: list[list[str | float]] = [
        [
            case.name,
            case.best[AUTHORS, BUILD],
            *(case.best[who, BUILD] / case.best[AUTHORS, BUILD] for who in (OURS, WITH_HUBS, TUNED)),
            case.best[TUNED, ON_TWO_THREADS] / case.best[AUTHORS, BUILD],
            *(case.best[OURS, what] for what in (READ, CONDENSE)),
            *(str(case.n_hubs[who]) for who in (WITH_HUBS, TUNED)),
            case.ratio(TUNED, SIZE, OURS),
        ]
        for case in cases
    ]
    print_table("Builds: the time of the C++, and ours ÷ that.", header, rows)


def print_others(cases: list[Case]) -> None:
    columns = {
        "BFL −": (BFL, NEGATIVE),
        "PPL +": (PPL, POSITIVE),
        "O'Reach +": (OREACH, POSITIVE),
        "O'Reach −": (OREACH, NEGATIVE),
    }
    header = ["Graph", *(title for name in columns for title in (f"{name}, ns", "Default", "Tuned"))]
    rows = []
    for case in cases:
        row: list[str | float] = [case.name]
        for peer, kind in columns.values():
            row += [case.best[peer, kind], case.ratio(OURS, kind, peer), case.ratio(TUNED, kind, peer)]
        rows.append(row)
    print_table("Queries: the time of other indexes, and ours ÷ that.", header, rows)


def summary(cases: list[Case]) -> list[tuple[str, float, float]]:
    """Each measure with its value and its target. One that lacks a peer or a case is NaN."""

    def ratios(who: str, whats: Iterable[str], to: str = AUTHORS) -> list[float]:
        found = [case.ratio(who, what, to) for case in cases for what in whats]
        return [ratio for ratio in found if not math.isnan(ratio)] or [math.nan]

    def mean(who: str, whats: Iterable[str], to: str = AUTHORS) -> float:
        return geometric_mean(ratios(who, whats, to))

    return [
        ("Default: queries ÷ the C++", mean(OURS, KINDS), 0.7),
        ("Default: the worst case of those", max(ratios(OURS, KINDS)), 1.2),
        ("Default: build ÷ the C++", mean(OURS, [BUILD]), 0.6),
        ("With hubs: queries ÷ the C++", mean(WITH_HUBS, KINDS), 0.5),
        ("With hubs: queries ÷ the default, worst case", max(ratios(WITH_HUBS, KINDS, OURS)), 1.1),
        ("Tuned: queries ÷ the C++", mean(TUNED, KINDS), 0.33),
        ("Tuned: the worst case of those", max(ratios(TUNED, KINDS)), 1.1),
        ("Tuned: negative queries ÷ BFL", mean(TUNED, [NEGATIVE], BFL), 0.7),
        ("Tuned: positive queries on arxiv and Kronecker graphs ÷ PPL", mean(TUNED, [POSITIVE], PPL), 1.5),
        ("Tuned: build ÷ the C++", mean(TUNED, [BUILD]), 1.5),
        ("Tuned: size ÷ the default", mean(TUNED, [SIZE], OURS), 3),
    ]


def print_targets(cases: list[Case]) -> bool:
    """Returns whether all targets that were measured are met on the graphs that were tuned on."""
    known, others = (
        summary([case for case in cases if (case.name in GRAPHS) == wanted]) for wanted in (True, False)
    )
    rows: list[list[str | float]] = [
        [name, value, other[1], most] for (name, value, most), other in zip(known, others, strict=True)
    ]
    print_table(
        "Geometric means, on one thread.", ["Measure", "Tuned on", "Held out", "Target, at most"], rows
    )
    return not any(value > most for _, value, most in known)


def compile_kernels() -> None:
    """With one round there would be no second chance. The recipe gives these graphs none, one and both extensions."""
    for graph in (pc.Graph.from_edges([(0, 1)]), random_dag(50_000, 150_000), kronecker(8)):
        for hubs, tuned in (("auto", False), (0, False), (1, False), (0, True)):
            pc.build_index(graph, hubs=hubs, tuned=tuned).reachable_ids([0], [1])  # type: ignore[arg-type]


def main() -> int:
    parser = new_parser(__doc__, (*GRAPHS, *HELD_OUT), rounds=5)
    parser.add_argument("--preach", type=Path, action="append", required=True)
    parser.add_argument("--bfl", type=Path)
    parser.add_argument("--oreach", type=Path)
    parser.add_argument("--ppl", type=Path)
    parser.add_argument("--seconds", type=float, default=_SECONDS_PER_GRAPH, help="least time per graph")
    parser.add_argument("--timeout", type=float, default=30, help="seconds until another index is left out")
    options = parser.parse_args()
    options.preach = [path.resolve() for path in options.preach]
    others = [path and path.resolve() for path in (options.bfl, options.oreach, options.ppl)]
    options.bfl, options.oreach, options.ppl = others
    compile_kernels()
    try:
        with tempfile.TemporaryDirectory() as folder:
            cases = [measure(name, options, Path(folder)) for name in options.graphs]
    except (peers.PeerError, pc.PreachError, OSError) as error:
        sys.exit(str(error))
    met = print_targets(cases)
    print_queries(cases)
    print_builds(cases)
    if any(others):
        print_others(cases)
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())

"""Is the comparison fair? Set our GRAIL5, PPL and BFL beside their authors' C++.

    python -m benchmarks.rivals --grail PROGRAM --ppl PROGRAM --bfl PROGRAM arxiv.gra.gz pubmed.gra.gz kegg.gra.gz

`--grail` is the program of github.com/zakimjz/grail, and `--bfl` that of github.com/BoleynSu/bfl. `--ppl` is one that
takes "GRAPH QUERIES", answers with the class of github.com/y3eadgbe/PrunedLabeling, and reports as `benchmarks.peers`
describes. The status is 1 if one of our query times exceeds 1.5 times theirs.
"""

import argparse
import math
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import preach_core as pc
from benchmarks.cases import KINDS, figure
from benchmarks.peers import PeerError, Times, run_bfl, run_peer, write_queries
from preach_core.baselines import Bfl, Grail, Ppl
from preach_core.baselines.base import Baseline
from preach_core.experiments import workload
from preach_core.support.arrays import Bools, Ints

LIMIT = 1.5
_GRAIL5 = ("-dim", "5", "-t", "-2", "-ltype", "1")
"""The paper's setting: five traversals in reversed pairs, with the positive cut and the level filter."""
_BFL_SHORTEST_MS = 10
"""BFL's program reports its build in whole milliseconds, which says too little of a shorter one."""


def our_times(
    build: Callable[[pc.Graph], Baseline], graph: pc.Graph, queries: tuple[Ints, Ints, Bools]
) -> Times:
    """Like a peer: a fresh build, and then one pass over the queries, on the wall clock."""
    sources, targets, expected = queries
    start = time.perf_counter()
    rival = build(graph)
    built = time.perf_counter()
    answers = rival.reachable_ids(sources, targets)
    answered = time.perf_counter()
    if not np.array_equal(answers, expected):
        raise PeerError(f"Our {type(rival).__name__} disagrees with PReaCH.")
    return Times((built - start) * 1e3, (answered - built) * 1e9 / len(sources))


def compare(path: Path, options: argparse.Namespace, folder: Path) -> list[float]:
    """Print one graph's rows, and return their ratios."""
    graph, graph_file, query_file = pc.read_graph(path), folder / "graph.gra", folder / "queries.txt"
    index, ratios = pc.build_index(graph), []
    pc.write_graph(graph, graph_file)
    grail = [options.grail, graph_file, "-test", query_file, *_GRAIL5]
    for kind in KINDS:
        queries = (*workload(index, kind, options.queries), np.full(options.queries, kind == "positive"))
        write_queries(query_file, *queries)
        rivals: list[tuple[str, Callable[[pc.Graph], Baseline], Path | None, Callable[[], Times]]] = [
            ("GRAIL5", Grail, options.grail, partial(run_peer, grail, options.queries)),
            (
                "PPL",
                Ppl,
                options.ppl,
                partial(run_peer, [options.ppl, graph_file, query_file], options.queries),
            ),
            ("BFL", Bfl, options.bfl, partial(run_bfl, options.bfl, graph_file, query_file, queries[2])),
        ]
        for name, build, program, their_times in rivals:
            if program is None:
                continue
            our_times(build, graph, queries)  # Compiles.
            rounds = [(our_times(build, graph, queries), their_times()) for _ in range(options.rounds)]
            (our_build, ours), (their_build, theirs) = np.min(rounds, axis=0)
            ratios.append(ours / theirs)
            builds = math.nan if build is Bfl and their_build < _BFL_SHORTEST_MS else our_build / their_build
            cells = map(figure, (ours, theirs, ours / theirs, builds))
            print(f"| {path.name.partition('.')[0]} | {name} | {kind} | {' | '.join(cells)} |", flush=True)
    return ratios


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("graphs", nargs="+", type=Path)
    for name in ("--grail", "--ppl", "--bfl"):
        parser.add_argument(name, type=lambda text: Path(text).resolve(), metavar="PROGRAM")
    parser.add_argument("--queries", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=7, help="interleaved runs, of which the best counts")
    options = parser.parse_args()
    if not (options.grail or options.ppl or options.bfl):
        parser.error("give at least one of --grail, --ppl and --bfl")
    if min(options.queries, options.rounds) < 1:
        parser.error("--queries and --rounds must be at least 1")
    print("| Graph | Method | Queries | Ours, ns | C++, ns | Query ratio | Build ratio |")
    print("|---|---|---|--:|--:|--:|--:|")
    try:
        with tempfile.TemporaryDirectory() as folder:
            worst = max(max(compare(path, options, Path(folder))) for path in options.graphs)
    except (PeerError, pc.PreachError) as error:
        sys.exit(str(error))
    print(f"\nThe largest query ratio is {worst:.2f}, and the limit is {LIMIT}.")
    return int(worst > LIMIT)


if __name__ == "__main__":
    sys.exit(main())

"""Is the comparison fair? Set our GRAIL5 and PPL beside their authors' C++.

    python -m benchmarks.rivals --grail PROGRAM --ppl PROGRAM arxiv.gra.gz pubmed.gra.gz kegg.gra.gz

`--grail` is the program of github.com/zakimjz/grail. `--ppl` is one that takes "GRAPH QUERIES", answers with
the class of github.com/y3eadgbe/PrunedLabeling, and reports as `benchmarks.peers` describes. The status is 1
if one of our query times exceeds 1.5 times theirs.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import preach_core as pc
from benchmarks.peers import PeerError, Times, run_peer, write_queries
from preach_core.baselines import Grail, Ppl
from preach_core.baselines.base import Baseline
from preach_core.experiments import workload
from preach_core.support.arrays import Bools, Ints

LIMIT = 1.5
_GRAIL5 = ("-dim", "5", "-t", "-2", "-ltype", "1")
"""The paper's setting: five traversals in reversed pairs, with the positive cut and the level filter."""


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
    rivals: list[tuple[str, Callable[[pc.Graph], Baseline], list[str | Path]]] = [
        ("GRAIL5", Grail, [options.grail, graph_file, "-test", query_file, *_GRAIL5]),
        ("PPL", Ppl, [options.ppl, graph_file, query_file]),
    ]
    for kind in ("positive", "negative"):
        queries = (*workload(index, kind, options.queries), np.full(options.queries, kind == "positive"))
        write_queries(query_file, *queries)
        for name, build, command in rivals:
            if command[0] is None:
                continue
            our_times(build, graph, queries)  # Compiles.
            rounds = [
                (our_times(build, graph, queries), run_peer(command, options.queries))
                for _ in range(options.rounds)
            ]
            (our_build, ours), (their_build, theirs) = np.min(rounds, axis=0)
            ratios.append(ours / theirs)
            print(
                f"| {path.name.partition('.')[0]} | {name} | {kind} | {ours:.1f} | {theirs:.1f} "
                f"| {ours / theirs:.2f} | {our_build / their_build:.2f} |",
                flush=True,
            )
    return ratios


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("graphs", nargs="+", type=Path)
    parser.add_argument("--grail", type=lambda text: Path(text).resolve())
    parser.add_argument("--ppl", type=lambda text: Path(text).resolve())
    parser.add_argument("--queries", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=7, help="interleaved runs, of which the best counts")
    options = parser.parse_args()
    if not (options.grail or options.ppl):
        parser.error("give --grail, --ppl or both")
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

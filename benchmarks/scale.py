"""How time and memory grow with the graph.

    python -m benchmarks.scale [--tuned] [GRAPH ...]

Each graph gets a fresh process, so that the peak is its own. It includes Python, the libraries, generating
the graph and drawing the queries. Needs Linux or macOS. The status is 1 if a peak exceeds 4 GB, or 6 GB tuned.
"""

import argparse
import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import preach_core as pc
from benchmarks.cases import KINDS, best_of, load_graph, new_parser, print_table, seconds
from preach_core.experiments import random_dag, workload

_MOST_MB, _MOST_MB_TUNED = 4_000, 6_000


def measure(name: str, options: argparse.Namespace) -> list[str | float]:
    build_index = partial(pc.build_index, tuned=options.tuned)
    build_index(random_dag(100, 300)).reachable_ids([0], [1])  # Compiles.
    graph, built = load_graph(name, options.folder), []
    build = seconds(lambda: built.append(build_index(graph)))
    index = built[0]
    queries = [partial(index.reachable_ids, *workload(index, kind, options.queries)) for kind in KINDS]
    micros = [time * 1e6 / options.queries for time in best_of(options.rounds, *queries)]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    sizes = [size / 1e6 for size in (index.nbytes, index.extra_nbytes, peak)]
    return [name, build, build * 1e9 / max(graph.n_edges, 1), *micros, *sizes]


def main() -> int:
    parser = new_parser(__doc__, ("rand100k5x", "rand1m5x", "rand10m5x"), rounds=3)
    parser.add_argument("--tuned", action="store_true", help="build the tuned index, on two threads")
    options = parser.parse_args()
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        try:
            rows = [pool.submit(measure, name, options).result() for name in options.graphs]
        except (pc.PreachError, OSError) as error:
            sys.exit(str(error))
    header = [
        "Graph",
        "Build, s",
        "Per edge, ns",
        "Query +, µs",
        "Query −, µs",
        "Index, MB",
        "Beside it, MB",
        "Peak, MB",
    ]
    print_table("Scale", header, rows)
    return int(max(float(row[-1]) for row in rows) > (_MOST_MB_TUNED if options.tuned else _MOST_MB))


if __name__ == "__main__":
    sys.exit(main())

"""How fast graphs are read, against NetworkX and against building the index.

    python benchmarks/reading.py [--edges 10000000] [--kinds numbers names csv] [--tree 100000] [--gra uniprot22m.gra.gz]

Each read runs in a fresh process, so that its peak memory is its own. Times are CPU seconds, without
imports. NetworkX needs several gigabytes for ten million edges.
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import preach_core as pc

KINDS = {"numbers": "{} {}\n", "names": "pkg-{} pkg-{}\n", "csv": "pkg-{},pkg-{}\n"}
EDGES_PER_NODE = 10


class Run(NamedTuple):
    seconds: float
    megabytes: float
    size: tuple[int, int]


def write_edges(path: Path, kind: str, n_edges: int) -> None:
    """Random edges without self-loops, in random order: the worst case for looking names up."""
    rng, n_nodes = np.random.default_rng(1), max(n_edges // EDGES_PER_NODE, 2)
    with path.open("w") as file:
        for start in range(0, n_edges, 2**18):
            tails = rng.integers(n_nodes, size=min(2**18, n_edges - start))
            heads = (tails + rng.integers(1, n_nodes, size=len(tails))) % n_nodes
            file.writelines(map(KINDS[kind].format, tails.tolist(), heads.tolist()))


def ours(path: Path) -> tuple[int, int]:
    graph = pc.read_graph(path)
    return graph.n_nodes, graph.n_edges


def theirs(path: Path) -> Any:
    import networkx as nx

    return nx.read_edgelist(path, delimiter="," if path.suffix == ".csv" else None, create_using=nx.DiGraph)


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    start = time.process_time()
    result = work(*arguments)
    return time.process_time() - start, result


def measure(reader: Callable[[Path], Any], path: Path, warm_up: Path) -> Run:
    reader(warm_up)
    seconds, result = timed(reader, path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(seconds, peak, result if reader is ours else (len(result), result.number_of_edges()))


def in_fresh_process(reader: Callable[[Path], Any], path: Path, warm_up: Path) -> Run:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, reader, path, warm_up).result()


def compare_with_networkx(kind: str, n_edges: int, folder: Path) -> None:
    suffix = "csv" if kind == "csv" else "txt"
    full, tenth, small = (folder / f"{size}.{suffix}" for size in ("full", "tenth", "small"))
    for path, count in (full, n_edges), (tenth, n_edges // 10), (small, min(n_edges, 500_000)):
        write_edges(path, kind, count)
    before = in_fresh_process(ours, full, small)
    networkx = in_fresh_process(theirs, full, small)
    best = min(before, in_fresh_process(ours, full, small))
    if best.size != networkx.size:
        sys.exit(f"The readers disagree on nodes and edges: {best.size} and {networkx.size}.")
    smaller = min(in_fresh_process(ours, tenth, small) for _ in range(2))
    print(
        f"| {kind} | {best.seconds:.2f} s | {best.megabytes:,.0f} MB | {networkx.seconds:.1f} s "
        f"| {networkx.seconds / best.seconds:.1f}× | {best.seconds / smaller.seconds:.1f}× |",
        flush=True,
    )


def write_tree(path: Path, n_lines: int) -> None:
    """What `npm ls --all` prints, for a random tree of up to 12 levels with five lines to a package."""
    rng, depth = np.random.default_rng(1), 0
    with path.open("w", encoding="utf-8") as file:
        file.write("app@1.0.0 /app\n")
        for package in rng.integers(n_lines // 5, size=n_lines - 1).tolist():
            file.write(f"{'│ ' * depth}├── pkg-{package}@1.0.0\n")
            depth = int(np.clip(depth + rng.choice([-2, 0, 1, 1]), 0, 11))


def compare_trees(n_lines: int, folder: Path) -> None:
    seconds = []
    for count in n_lines, 10 * n_lines:
        write_tree(path := folder / "tree.txt", count)
        seconds.append(min(timed(pc.read_graph, path)[0] for _ in range(2)))
    print(
        f"\nA tree of {n_lines:,} lines: {seconds[0]:.2f} s. Ten times the lines: {seconds[1] / seconds[0]:.1f}×"
    )


def compare_with_building(path: Path) -> None:
    reads, builds = [], []
    for _ in range(6):  # The best of each leaves out the first round, which compiles.
        seconds, graph = timed(pc.read_graph, path)
        reads.append(seconds)
        builds.append(timed(pc.build_index, graph)[0])
    print(
        f"\n{path.name}: read {min(reads):.3f} s, build {min(builds):.3f} s, {min(reads) / min(builds):.2f}×"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--edges", type=int, default=10_000_000)
    parser.add_argument("--kinds", nargs="*", choices=KINDS, default=list(KINDS))
    parser.add_argument("--tree", type=int, help="the lines of a drawn tree to read, and ten times as many")
    parser.add_argument("--gra", type=Path, help="a graph to read, and to build the index of")
    options = parser.parse_args()
    if options.kinds:
        print("| Kind | read_graph | Peak memory | NetworkX | Speed-up | Time against a tenth of the edges |")
        print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for kind in options.kinds:
            compare_with_networkx(kind, options.edges, Path(folder))
        if options.tree:
            compare_trees(options.tree, Path(folder))
    if options.gra:
        compare_with_building(options.gra)


if __name__ == "__main__":
    main()

"""What a Python user sees: against NetworkX and rustworkx, single calls, checks, labels, threads, loading.

    python -m benchmarks.library [--only PART] [GRAPH ...]

Needs `pip install rustworkx` for the part "searches". The status is 1 if a target is missed.
"""

import argparse
import io
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

import preach_core as pc
from benchmarks.cases import KINDS, best_of, load_graph, new_parser, print_table, seconds
from explorer.samples import samples
from preach_core.experiments import workload
from preach_core.support.arrays import Ints, owners

Rows = Iterator[list[str | float]]


def check(answers: Any, kind: str, who: str) -> None:
    if not (np.asarray(answers) == (kind == "positive")).all():
        sys.exit(f"{who} answers a {kind} query wrongly.")


def ask_each(
    who: str, has_path: Callable[..., bool], graph: Any, pairs: tuple[Ints, Ints], kind: str
) -> None:
    check(
        [has_path(graph, s, t) for s, t in zip(pairs[0].tolist(), pairs[1].tolist(), strict=True)], kind, who
    )


def searches(name: str, graph: pc.Graph, options: argparse.Namespace) -> Rows:
    """All three get the same pairs. A search per pair takes many seconds, so those two run only once."""
    import rustworkx as rx

    index, edges = (
        pc.build_index(graph),
        list(zip(owners(graph.first_out).tolist(), graph.head.tolist(), strict=True)),
    )
    theirs, rusty = nx.empty_graph(graph.n_nodes, nx.DiGraph), rx.PyDiGraph()
    theirs.add_edges_from(edges)
    rusty.add_nodes_from(range(graph.n_nodes))
    rusty.add_edges_from_no_data(edges)
    for kind in KINDS:
        pairs = workload(index, kind, options.queries)
        check(index.reachable_ids(*pairs), kind, "Our index")
        networkx = seconds(partial(ask_each, "NetworkX", nx.has_path, theirs, pairs, kind))
        (ours,) = best_of(options.rounds, partial(index.reachable_ids, *pairs))
        rustworkx = seconds(partial(ask_each, "rustworkx", rx.has_path, rusty, pairs, kind))
        per_query = 1e9 / options.queries
        yield [
            name,
            kind,
            ours * per_query,
            networkx * per_query,
            rustworkx * per_query,
            networkx / ours,
            rustworkx / ours,
        ]


def questions(name: str, graph: pc.Graph, options: argparse.Namespace) -> Rows:
    """Single calls with labels, for random nodes or reachable pairs. NetworkX gets the best of the same rounds."""
    index, theirs = pc.build_index(graph), graph.to_networkx()
    ends = list(map(graph.labels.take, workload(index, "positive", 10_000)))
    nodes = [graph.labels.take(np.random.default_rng(0).integers(graph.n_nodes, size=2000))]

    def between(graph: nx.DiGraph, source: Any, target: Any) -> set[Any]:
        return (nx.descendants(graph, source) | {source}) & (nx.ancestors(graph, target) | {target})

    def sizes(ask: Callable[..., Any], columns: list[list[Any]]) -> list[int]:
        return list(map(len, map(ask, *columns)))

    for title, rival, asked in (
        ("shortest_path", nx.bidirectional_shortest_path, ends),
        ("descendants", nx.descendants, nodes),
        ("ancestors", nx.ancestors, nodes),
        ("between", between, [column[:100] for column in ends]),
    ):
        ways = [partial(sizes, ask, asked) for ask in (getattr(index, title), partial(rival, theirs))]
        if (found := ways[0]()) != ways[1]():
            sys.exit(f"{title} and NetworkX disagree on {name}.")
        ours, networkx = (time * 1e6 / len(found) for time in best_of(options.rounds, *ways))
        yield [name, title, float(np.mean(found)), ours, networkx, networkx / ours]


def small_answers(name: str, graph: pc.Graph, options: argparse.Namespace) -> Rows:
    """A path of three new nodes, whose first also leads into the graph and whose last is reached from it."""
    n, tails = graph.n_nodes, owners(graph.first_out)
    widest = [int(np.bincount(ends).argmax()) for ends in (tails, graph.head)]
    ends = np.r_[tails, n, n + 1, n, widest[1]], np.r_[graph.head, n + 1, n + 2, widest[0], n + 2]
    index = pc.build_index(pc.Graph.from_arrays(*ends, n + 3))
    ways: list[Callable[[], Any]] = [
        partial(index.shortest_path, n, n + 2),
        partial(index.descendants, n + 1),
        partial(index.ancestors, n + 1),
        partial(index.between, n, n + 1),
    ]
    if [way() for way in ways] != [[n, n + 1, n + 2], {n + 2}, {n}, {n, n + 1}]:
        sys.exit(f"A small answer is wrong on {name}.")
    repeated = [partial(lambda way: [way() for _ in range(1000)], way) for way in ways]
    yield [name, *(time * 1e3 for time in best_of(options.rounds, *repeated))]


def checking(name: str, graph: pc.Graph, options: argparse.Namespace) -> Rows:
    """All columns of an index with other ties than the default's, once right and once without any φ_gap."""
    right = pc.build_index(graph, priority="random", root_order="random").to_frame()
    pc.check_index(small := pc.Graph.from_edges([(0, 1)]), pc.build_index(small).to_frame())  # Compiles.

    def timed(values: Any, wrong: list[str]) -> float:
        reports: list[pc.IndexReport] = []
        time = seconds(lambda: reports.append(pc.check_index(graph, values)))
        if [column for column, count in reports[0].columns.items() if count] != wrong:
            sys.exit(f"check_index errs on {name}: {reports[0]}")
        return time

    file = io.BytesIO(right.to_csv(index=False).encode())
    gapless = right.assign(forward_phi_gap=0)
    yield [name, timed(right, []), timed(file, []), timed(gapless, ["forward_phi_gap"])]


def calls(name: str, graph: pc.Graph, options: argparse.Namespace) -> Rows:
    """Labels are the file's, and as names they are text that spells no number."""
    names = [f"node-{label}" for label in graph.labels]
    named = pc.Graph.from_edges(
        [(f"node-{tail}", f"node-{head}") for tail, head in graph.edges()], nodes=names
    )
    for title, labelled in (("numbers as text", graph), ("names", named)):
        index = pc.build_index(labelled)
        ids = workload(index, "positive", options.queries)
        lists = [labelled.labels.take(ends) for ends in ids]
        singly = partial(
            lambda ask, pairs: [ask(s, t) for s, t in zip(*pairs, strict=True)], index.reachable, lists
        )
        columns: list[Any] = [lists, np.array(lists), [pd.Series(labels) for labels in lists]]
        batches = [partial(index.reachable_many, sources, targets) for sources, targets in columns]
        ways: list[Callable[[], Any]] = [singly, *batches, partial(index.reachable_ids, *ids)]
        for way in ways:
            check(way(), "positive", "Our index")
        yield [name, title, *(time * 1e9 / options.queries for time in best_of(options.rounds, *ways))]


def threads(name: str, graph: pc.Graph, options: argparse.Namespace) -> Rows:
    index = pc.build_index(graph)
    pairs = workload(index, "positive", options.queries)
    check(index.reachable_ids(*pairs, workers=2), "positive", "Our index")
    one, two = best_of(
        options.rounds, *(partial(index.reachable_ids, *pairs, workers=count) for count in (1, 2))
    )
    yield [name, one * 1e3, two * 1e3, one / two]


def loading(name: str, graph: pc.Graph, options: argparse.Namespace) -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        text, saved = Path(folder, "graph.gra"), Path(folder, "index.preach")
        pc.write_graph(graph, text)
        pc.build_index(graph).save(saved)
        build, load = best_of(
            options.rounds, lambda: pc.build_index(pc.read_graph(text)), lambda: pc.load_index(saved)
        )
        yield [name, saved.stat().st_size / 1e6, build * 1e3, load * 1e3, build / load]


# For each part: how to measure it, its graphs, its columns, and whether a row meets its target.
PARTS: dict[str, tuple[Callable[..., Rows], str, str, Callable[[list[Any]], bool]]] = {
    "searches": (
        searches,
        "kegg arxiv",
        "Queries | Ours, ns | NetworkX, ns | rustworkx, ns | NetworkX ÷ ours | rustworkx ÷ ours",
        lambda row: row[0] != "arxiv" or row[5] >= 500,
    ),
    "questions": (
        questions,
        "arxiv debian",
        "Call | Nodes in an answer | Ours, µs | NetworkX, µs | NetworkX ÷ ours",
        lambda row: row[1] not in ("shortest_path", "descendants") or row[5] >= 10,
    ),
    "small": (
        small_answers,
        "rand1k2x rand1m2x",
        "shortest_path, µs | descendants, µs | ancestors, µs | between, µs",
        lambda row: max(row[1:]) <= 50,
    ),
    "checking": (
        checking,
        "rand1m2x",
        "Data frame, s | CSV, s | With a wrong column, s",
        lambda row: max(row[1:]) <= 10,
    ),
    "calls": (
        calls,
        "kegg",
        "Labels | One call, ns | List, ns | NumPy, ns | pandas, ns | Ids, ns",
        lambda row: row[0] != "kegg" or row[2] <= 2_000,
    ),
    "threads": (
        threads,
        "arxiv kron17 rand100k5x",
        "1 worker, ms | 2 workers, ms | Speed-up",
        lambda row: row[3] >= 1.6,
    ),
    "loading": (
        loading,
        "kegg arxiv citeseer uniprot22m kron17 rand1m2x",
        "File, MB | Read and build, ms | Load, ms | Speed-up",
        lambda row: row[4] >= 5,
    ),
}


def graph_named(name: str, folder: Path) -> pc.Graph:
    return samples()[name].graph() if name in samples() else load_graph(name, folder)


def main() -> int:
    parser = new_parser(__doc__, (), rounds=9)
    parser.add_argument("--only", choices=PARTS, action="append")
    options, missed = parser.parse_args(), []
    for part in options.only or PARTS:
        measure, graphs, columns, meets_target = PARTS[part]
        try:
            rows = [
                row
                for name in options.graphs or graphs.split()
                for row in measure(name, graph_named(name, options.folder), options)
            ]
        except (pc.PreachError, OSError, ImportError) as error:
            sys.exit(str(error))
        print_table(part.capitalize(), ["Graph", *columns.split(" | ")], rows)
        missed += [f"{part} on {row[0]}" for row in rows if not meets_target(row)]
    print(f"\nTargets missed: {', '.join(missed) or 'none'}.")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())

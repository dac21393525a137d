"""The commands whose answer is a list of nodes: `descendants`, `ancestors`, `between`, `cycles` and `find`."""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from explorer.commands.inputs import ReadOptions
from explorer.commands.terminal import literal, load, load_graph, print_json, tell, tell_notes
from preach_core import Graph
from preach_core.graph.finding import find_nodes
from preach_core.graph.typed_names import node_named
from preach_core.inspection import BACKWARD, FORWARD
from preach_core.questions import walker
from preach_core.support.arrays import Ints
from preach_core.support.text import counted


def reached(file: str, name: str, options: ReadOptions, as_json: bool, *, backward: bool) -> None:
    index, _ = load(file, options)
    node = node_named(index.graph, name)
    ids = walker(index).reached(node, BACKWARD if backward else FORWARD)
    [shown], nodes = index.graph.titles.beside_labels(np.array([node])), counted(len(ids), "other node")
    summary = f"{shown} is reached by {nodes}." if backward else f"{shown} reaches {nodes}."
    _print_nodes(index.graph, np.sort(ids), summary, as_json)


def between(file: str, names: tuple[str, str], options: ReadOptions, as_json: bool) -> None:
    index, _ = load(file, options)
    ends = [node_named(index.graph, name) for name in names]
    ids, (source, target) = walker(index).between(*ends), index.graph.titles.beside_labels(np.array(ends))
    summary = f"The ways from {source} to {target} pass {counted(len(ids), 'node')}, the ends included."
    _print_nodes(
        index.graph, np.sort(ids), summary if len(ids) else f"{source} does not reach {target}.", as_json
    )


def find(file: str, text: str, options: ReadOptions, as_json: bool) -> None:
    graph = load_graph(file, options)
    matches = find_nodes(graph, text)
    _print_nodes(graph, matches.ids, f"Found {counted(matches.total, 'node')}.", as_json)


def cycles(file: str, name: str | None, options: ReadOptions, as_json: bool) -> None:
    """Every cycle group with a shortest loop through its first member, or one node's group and loop."""
    index, _ = load(file, options)
    graph, walk = index.graph, walker(index)
    starts = [int(ids[0]) for ids in walk.cycle_groups()] if name is None else [node_named(graph, name)]
    groups = [(walk.cycle_group(start), loop) for start in starts if (loop := walk.shortest_loop(start))]
    tell_notes(graph.notes)
    if as_json:
        listed = [
            {"nodes": graph.labels.take(ids), "loop": graph.labels.take(np.array(loop))}
            for ids, loop in groups
        ]
        print_json({"cycles": listed, "titles": titles_of(graph, [ids for ids, _ in groups])})
        return
    for ids, loop in groups:
        print(f"{counted(len(ids), 'node')}: {literal(', '.join(graph.titles.beside_labels(ids)))}")
        print(f"  Loop: {arrows(graph.titles.beside_labels(np.array(loop)))}")
    if name is None:
        tell(f"The graph has {counted(len(groups), 'cycle group')}.")
    elif not groups:
        tell(f"{name} lies on no cycle.")


def arrows(path: Iterable[Hashable]) -> str:
    return " -> ".join(map(literal, path))


def titles_of(graph: Graph, lists: Sequence[Ints]) -> dict[str, str]:
    """For JSON: the titles of those ids that have one, by their labels as text."""
    if not graph.titles or not lists:
        return {}
    ids = np.concatenate(lists)
    pairs = zip(graph.labels.take(ids), graph.titles.take(ids), strict=True)
    return {str(label): title for label, title in pairs if title}


def _print_nodes(graph: Graph, ids: Ints, summary: str, as_json: bool) -> None:
    """One node per line: its label, and after a tab its title, if it has one."""
    tell_notes(graph.notes)
    labels = graph.labels.take(ids)
    if as_json:
        print_json({"nodes": labels, "titles": titles_of(graph, [ids])})
        return
    rows = zip(labels, graph.titles.take(ids), strict=True)
    print(
        "".join(
            f"{literal(label)}\t{literal(title)}\n" if title else f"{literal(label)}\n"
            for label, title in rows
        ),
        end="",
    )
    tell(summary)

"""A copy of a graph with edges and nodes added or removed."""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from preach_core.errors import InputError
from preach_core.graph.graph import Graph
from preach_core.graph.labels import Labels, ObjectLabels, TextLabels
from preach_core.graph.titles import Titles
from preach_core.support.arrays import Ints, adjacency, owners

Edge = tuple[Hashable, Hashable]


def edited(
    graph: Graph,
    *,
    add_edges: Sequence[Edge] = (),
    remove_edges: Sequence[Edge] = (),
    add_nodes: Sequence[Hashable] = (),
    remove_nodes: Sequence[Hashable] = (),
) -> Graph:
    """Remove first and then add, in terms of labels. Titles, notes and the order of the nodes stay.

    A node takes its edges with it. An end of a new edge that is no node yet becomes one, after all others.
    Removing what is absent or adding what is present raises a `PreachError`, whose message is for the user.

    >>> edited(Graph.from_edges([("a", "b"), ("b", "c")]), add_edges=[("c", "d")], remove_nodes=["a"]).edges()
    [('b', 'c'), ('c', 'd')]
    """
    kept = np.ones(graph.n_nodes, np.bool_)
    kept[[graph.labels.position(node) for node in remove_nodes]] = False
    tails, heads = owners(graph.first_out), graph.head
    staying = kept[tails] & kept[heads]
    for tail, head in remove_edges:
        if (edge := _edge_number(graph, *map(graph.labels.position, (tail, head)))) is None:
            raise InputError(f"The graph has no edge from {tail!r} to {head!r}.")
        staying[edge] = False

    def kept_id(label: Hashable) -> int | None:
        position = graph.labels.find(label)
        return position if position is not None and kept[position] else None

    for node in add_nodes:
        if kept_id(node) is not None:
            raise InputError(f"The graph has a node named {node!r} already.")
    for tail, head in add_edges:
        if tail == head:
            raise InputError(f"An edge from {tail!r} to itself changes nothing: every node reaches itself.")
        if (edge := _edge_number(graph, kept_id(tail), kept_id(head))) is not None and staying[edge]:
            raise InputError(f"The graph has an edge from {tail!r} to {head!r} already.")

    ends = [end for edge in add_edges for end in edge]
    old, renumbered = np.flatnonzero(kept), np.cumsum(kept, dtype=np.int32) - 1
    fresh = dict.fromkeys(label for label in (*add_nodes, *ends) if kept_id(label) is None)
    new = {label: position for position, label in enumerate(fresh, len(old))}
    added = np.array([new[end] if end in new else renumbered[kept_id(end)] for end in ends], np.int32)
    tails = np.append(renumbered[tails[staying]], added[::2])
    heads = np.append(renumbered[heads[staying]], added[1::2])
    labels, titles = (graph.labels, graph.titles) if kept.all() and not new else _names(graph, old, new)
    return Graph(labels, *adjacency(tails, heads, len(labels)), graph.notes, titles)


def _edge_number(graph: Graph, tail: int | None, head: int | None) -> int | None:
    """The place in `graph.head` of the edge between two ids, or None."""
    if tail is None or head is None:
        return None
    start, end = graph.first_out[tail : tail + 2].tolist()
    place = start + int(np.searchsorted(graph.head[start:end], head))
    return place if place < end and graph.head[place] == head else None


def _names(graph: Graph, old: Ints, new: Iterable[Hashable]) -> tuple[Labels, Titles]:
    """The labels and titles of the ids `old`, followed by new labels. Text stays in Arrow, where it is compact."""
    import pyarrow as pa

    def joined(strings: "pa.Array", more: Sequence[Hashable]) -> "pa.Array":
        kept = strings.take(old).cast(pa.large_string())
        return pa.concat_arrays([*getattr(kept, "chunks", [kept]), pa.array(more, pa.large_string())])

    labels, added = graph.labels, list(new)
    if labels.all_text and all(type(label) is str and label.isprintable() for label in added):
        labels = TextLabels(joined(labels.spelled, added))
    else:
        labels = ObjectLabels(labels.take(old) + added)
    titles = graph.titles.strings
    return labels, Titles(labels, None if titles is None else joined(titles, [""] * len(added)))

"""Which nodes to draw: all of a small graph, or a node's neighbourhood in a large one."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from explorer.scene.cache import per_index
from explorer.scene.names import Names
from preach_core import Graph, Index, build_index
from preach_core.inspection import FORWARD, SIDES, Bounds, inspect
from preach_core.support.arrays import Ints, owners
from preach_core.support.text import counted

MOST_NODES, MOST_EDGES = 300, 1200
CROWDED = 28
"""With more nodes than this, names are too small to project."""
_HANDY_NODES, _HANDY_EDGES = 40, 110
_FAN, _NEAR_NODES = 4, 15

PER_CLICK = 8
ON_PATH = 2

Opened: TypeAlias = tuple[tuple[int, int], ...]
"""One `Fold.key` for each click on a fold. Each click brings out `PER_CLICK` more nodes."""


class Fold(NamedTuple):
    """Nodes that are left out, drawn as one box on this side of `anchor`, and before `onward` if it is set."""

    anchor: int
    side: int
    hidden: int
    onward: int | None = None

    @property
    def key(self) -> tuple[int, int]:
        return self.anchor, self.side if self.onward is None else ON_PATH


@dataclass(frozen=True)
class Excerpt:
    nodes: tuple[int, ...]
    edges: tuple[tuple[int, int], ...]
    folds: tuple[Fold, ...] = ()
    caption: str = ""
    """What is left out. It is empty if nothing is."""
    centre: int = 0


def fits(n_nodes: int, n_edges: int) -> bool:
    """Is a graph of this size drawn whole?"""
    return n_nodes <= MOST_NODES and n_edges <= MOST_EDGES


def is_small(index: Index) -> bool:
    return fits(index.n_components, inspect(index).dag.n_edges)


def is_handy(index: Index) -> bool:
    """Is the graph small enough to work through by hand?"""
    return index.n_components <= _HANDY_NODES and inspect(index).dag.n_edges <= _HANDY_EDGES


def node_count(index: Index) -> str:
    merged = index.n_components < index.graph.n_nodes
    return counted(index.n_components, "node") + " (cycles merged)" * merged


def whole(first: Ints, head: Ints) -> Excerpt:
    return Excerpt(
        tuple(range(len(first) - 1)), tuple(zip(owners(first).tolist(), head.tolist(), strict=True))
    )


def whole_dag(index: Index) -> Excerpt:
    return whole(inspect(index).dag.first[FORWARD], inspect(index).dag.head[FORWARD])


def edges_among(first: Ints, head: Ints, nodes: Iterable[int]) -> list[tuple[int, int]]:
    """All edges between these nodes. It searches the sorted lists, so a huge fan costs nothing."""
    wanted = np.array(sorted(nodes), np.int32)
    edges = []
    for tail in wanted.tolist():
        heads = head[first[tail] : first[tail + 1]]
        if len(heads):
            found = heads[np.minimum(np.searchsorted(heads, wanted), len(heads) - 1)]
            edges += [(tail, other) for other in wanted[found == wanted].tolist()]
    return edges


def _suppliers(bounds: Bounds) -> list[int]:
    return [node for node in (bounds.min_from, bounds.gap_from, bounds.ptree_from) if node >= 0]


@per_index
def neighbourhood(index: Index, centre: int, most: int = _NEAR_NODES) -> Excerpt:
    """A few steps both ways from `centre`, always with the neighbours that supplied its bounds."""
    inside, dag = inspect(index), inspect(index).dag
    drawn, links, opened = {centre}, [], []
    queue = [(centre, side) for side in SIDES]
    for node, side in queue:
        if len(drawn) >= most:
            break
        opened.append((node, side))
        suppliers = _suppliers(inside.bounds(node, side)) if node == centre else []
        offered = [
            *suppliers,
            *inside.rch_neighbours(node, side)[:1].tolist(),
            *dag.neighbours(node, side)[:8].tolist(),
        ]
        for other in list(dict.fromkeys(offered))[: _FAN if node == centre else 2]:
            links.append((node, other) if side == FORWARD else (other, node))
            if other not in drawn:
                drawn.add(other)
                queue.append((other, side))
    among = edges_among(dag.first[FORWARD], dag.head[FORWARD], drawn)
    edges = list(dict.fromkeys(links + sorted(among, key=lambda edge: centre not in edge)))[
        : max(most * 3 // 2, len(links) * (most < _NEAR_NODES))
    ]
    folds = []
    for node, side in opened:
        if hidden := len(dag.neighbours(node, side)) - sum(edge[side] == node for edge in edges):
            folds.append(Fold(node, side, hidden))
    return _captioned(index, drawn, edges, folds, centre)


def _captioned(
    index: Index, nodes: set[int], edges: list[tuple[int, int]], folds: list[Fold], centre: int
) -> Excerpt:
    caption = (
        f"Drawn: {len(nodes):,} of {node_count(index)} and {len(edges):,} of {counted(inspect(index).dag.n_edges, 'edge')}, "
        f"around {Names(index).bold(centre)}. All numbers are those of the whole graph."
    )
    return Excerpt(tuple(sorted(nodes)), tuple(sorted(edges)), tuple(folds), caption, centre)


def unfolded(index: Index, excerpt: Excerpt, opened: Opened) -> Excerpt:
    """The excerpt with more neighbours for each click on one of its folds."""
    nodes, edges, folds = set(excerpt.nodes), list(excerpt.edges), []
    for fold in excerpt.folds:
        anchor, side, hidden, _ = fold
        wanted = PER_CLICK * opened.count(fold.key) * (fold.onward is None)
        offered = inspect(index).dag.neighbours(anchor, side)[: wanted + len(edges)].tolist()
        links = ((anchor, other) if side == FORWARD else (other, anchor) for other in offered)
        new = [link for link in links if link not in edges][:wanted]
        nodes.update(link[1 - side] for link in new)
        edges += new
        folds += [fold._replace(hidden=hidden - len(new))] * (hidden > len(new))
    return (
        _captioned(index, nodes, edges, folds, excerpt.centre) if len(edges) > len(excerpt.edges) else excerpt
    )


@per_index
def implied_edges(index: Index) -> frozenset[tuple[int, int]]:
    """The edges of a small graph that some longer path makes needless."""
    dag, n = inspect(index).dag, index.n_components
    reaches = inspect(index).survey(*np.divmod(np.arange(n * n), n)).reachable.reshape(n, n)
    implied = set()
    for tail in range(n):
        heads = dag.neighbours(tail, FORWARD)
        implied |= {(tail, head) for head in heads[reaches[np.ix_(heads, heads)].sum(axis=0) > 1].tolist()}
    return frozenset(implied)


@per_index
def piece(index: Index, centre: int) -> Index:
    """The neighbourhood of `centre` as a graph with an index of its own."""
    part, name = neighbourhood(index, centre), Names(index).label
    return build_index(
        Graph.from_edges([(name(u), name(v)) for u, v in part.edges], nodes=map(name, part.nodes))
    )

"""Which nodes to draw: all of a small graph, or a node's neighbourhood in a large one."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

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
_FAN, _NEAR_NODES, _NEAR_EDGES = 4, 15, 22


class Fold(NamedTuple):
    """Nodes that are left out, drawn as one box on this side of `anchor`, and before `onward` if it is set."""

    anchor: int
    side: int
    hidden: int
    onward: int | None = None


@dataclass(frozen=True)
class Excerpt:
    nodes: tuple[int, ...]
    edges: tuple[tuple[int, int], ...]
    folds: tuple[Fold, ...] = ()
    caption: str = ""
    """What is left out. It is empty if nothing is."""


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


def excerpt_around(index: Index, node: int, close_up: bool = False) -> Excerpt:
    """The whole DAG if it is small and no `close_up` is wanted, and else the neighbourhood of `node`."""
    return whole_dag(index) if is_small(index) and not close_up else neighbourhood(index, node)


def _suppliers(bounds: Bounds) -> list[int]:
    return [node for node in (bounds.min_from, bounds.gap_from, bounds.ptree_from) if node >= 0]


@per_index
def neighbourhood(index: Index, centre: int) -> Excerpt:
    """A few steps both ways from `centre`, always with the neighbours that supplied its bounds."""
    inside, dag = inspect(index), inspect(index).dag
    drawn, links, opened = {centre}, [], []
    queue = [(centre, side) for side in SIDES]
    for node, side in queue:
        if len(drawn) >= _NEAR_NODES:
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
    edges = list(dict.fromkeys(links + sorted(among, key=lambda edge: centre not in edge)))[:_NEAR_EDGES]
    folds = []
    for node, side in opened:
        if hidden := len(dag.neighbours(node, side)) - sum(edge[side] == node for edge in edges):
            folds.append(Fold(node, side, hidden))
    caption = (
        f"Drawn: {len(drawn):,} of {node_count(index)} and {len(edges):,} of "
        f"{counted(dag.n_edges, 'edge')}, around {Names(index).bold(centre)}. All numbers are those of the whole graph."
    )
    return Excerpt(tuple(sorted(drawn)), tuple(sorted(edges)), tuple(folds), caption)


@per_index
def piece(index: Index, centre: int) -> Index:
    """The neighbourhood of `centre` as a graph with an index of its own."""
    part, name = neighbourhood(index, centre), Names(index).label
    return build_index(
        Graph.from_edges([(name(u), name(v)) for u, v in part.edges], nodes=map(name, part.nodes))
    )

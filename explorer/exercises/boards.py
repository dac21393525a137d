"""Small random graphs that come with their own drawing.

Nodes sit on a triangular lattice, and edges join neighbouring places only. So no edges cross, the picture fits a
phone, and unlike a drawing in layers it gives no level away.
"""

import functools
import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeAlias

from explorer.scene.model import Point
from preach_core import Graph, Index, build_index
from preach_core.inspection import FORWARD, Inspector, inspect

Edge: TypeAlias = tuple[str, str]
Rows: TypeAlias = tuple[int, ...]
"""How many nodes each row of the lattice holds. Neighbouring rows differ by one."""

_ACROSS, _DOWN = 100, 88
_LETTERS = "ABCDEFGHJKMNPQ"  # I and O look like digits, and L stands for the level.


@dataclass(frozen=True, eq=False)
class Board:
    """Each node's name is one letter, and its id is its place in the alphabetical `names`."""

    places: dict[str, Point]
    edges: tuple[Edge, ...]

    @functools.cached_property
    def names(self) -> str:
        return "".join(sorted(self.places))

    @functools.cached_property
    def graph(self) -> Graph:
        return Graph.from_edges(self.edges, nodes=list(self.names))

    @functools.cached_property
    def index(self) -> Index:
        return build_index(self.graph)

    @property
    def inside(self) -> Inspector:
        return inspect(self.index)

    def id(self, name: str) -> int:
        return self.names.index(name)

    def named(self, values: Iterable[int]) -> dict[str, int]:
        """One of the index's arrays, by name."""
        return dict(zip(self.names, map(int, values), strict=True))

    def neighbours(self, name: str, side: int = FORWARD) -> list[str]:
        """Where one edge leads on this side, in alphabetical order."""
        return [edge[1 - side] for edge in self.edges if edge[side] == name]


def link(node: str, neighbour: str, side: int) -> Edge:
    """The edge that leads from `node` to `neighbour` on this side."""
    return (node, neighbour) if side == FORWARD else (neighbour, node)


def links(path: Sequence[str], side: int = FORWARD) -> list[Edge]:
    return [link(node, neighbour, side) for node, neighbour in itertools.pairwise(path)]


def below(rng: Random, count: int) -> int:
    """Like `randrange`. Python promises the same numbers in every version for `random()` alone."""
    return int(rng.random() * count)


@functools.cache
def _lattice(rows: Rows) -> tuple[list[Point], list[tuple[int, int]]]:
    """The places, and the pairs of them that are neighbours."""
    places = [
        (_ACROSS * (column + (max(rows) - length) / 2), float(_DOWN * row))
        for row, length in enumerate(rows)
        for column in range(length)
    ]
    pairs = [
        (first, second)
        for (first, (x, y)), (second, (u, v)) in itertools.combinations(enumerate(places), 2)
        if abs(x - u) <= _ACROSS and abs(y - v) <= _DOWN
    ]
    return places, pairs


def random_boards(rng: Random, rows: Rows, density: float, *, cyclic: bool = False) -> Iterator[Board]:
    """Graphs without end, in which each node has an edge. `density` is the share of neighbours that are joined.

    Edges point along a hidden order that runs roughly from left to right, or if `cyclic` any way, at times both.
    """
    places, pairs = _lattice(rows)
    while True:
        joined = [pair for pair in pairs if rng.random() < density]
        if len({place for pair in joined for place in pair}) < len(places):
            continue
        names = sorted(_LETTERS[: len(places)], key=lambda _: rng.random())
        turn = [x + 3 * _ACROSS * rng.random() for x, _ in places]
        edges = []
        for first, second in joined:
            onward = rng.random() < 0.5 if cyclic else turn[first] < turn[second]
            edges.append((names[first], names[second]) if onward else (names[second], names[first]))
            if cyclic and rng.random() < 0.12:
                edges.append((edges[-1][1], edges[-1][0]))
        yield Board(dict(zip(names, places, strict=True)), tuple(sorted(edges)))

"""The map: every node a dot, at its level across and its DFS number up.

These places need no layout, and they turn the rules into geometry. A level test is a vertical line, and a range
of DFS numbers is a horizontal band.
"""

import base64
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.scene.abbreviations import shorten
from explorer.scene.cache import per_index
from explorer.scene.names import short_names
from preach_core import Index
from preach_core.inspection import BACKWARD, FORWARD, inspect
from preach_core.support.arrays import Ints, owners

FULL = 2**16 - 1
"""Places run from 0 to this, across and up."""
MOST_DOTS = 20_000
"""A graph with more nodes is sent as a picture of their density, and a map with more spots is thinned."""
_DENSITY_GRID = (320, 180)
_MOST_EDGES, _NAME_BYTES, _MOST_COLUMN_LABELS = 80_000, 450_000, 300
_NO_SPOTS = np.zeros(0, np.int32)


class Places(NamedTuple):
    x: Ints
    y: Ints
    borders: NDArray[np.float64]
    """`borders[level]` and `borders[level + 1]` are the two sides of a level's column, from 0 to 1."""


@per_index
def places(index: Index, side: int, spread: bool) -> Places:
    """Edges lead from left to right on both sides. `spread` stretches each level over the full height.

    A level's width grows with the root of its size, and its dots scatter within it.
    """
    inside, n = inspect(index), index.n_components
    levels = np.ascontiguousarray(inside.levels(side))
    sizes = np.bincount(levels)
    borders = np.concatenate([[0], np.cumsum(np.sqrt(sizes))]) / np.sqrt(sizes).sum()
    x = borders[levels] + np.diff(borders)[levels] * (0.08 + 0.84 * np.random.default_rng(0).random(n))
    if spread:
        by_number = inside.by_number(side)[1:]
        keys = levels[by_number].astype(np.min_scalar_type(len(sizes)))  # Small integers sort in linear time.
        rank = np.empty(n)
        rank[by_number[np.argsort(keys, kind="stable")]] = np.arange(n)
        y = (rank - (np.cumsum(sizes) - sizes)[levels] + 0.5) / sizes[levels]
    else:
        y = (inside.numbers(side) - 0.5) / n
    if side == BACKWARD:
        x, borders = 1 - x, 1 - borders
    return Places((x * FULL).round().astype(np.uint16), (y * FULL).round().astype(np.uint16), borders)


class Spots(NamedTuple):
    """Nodes that take a style, each at its tick or, without `ticks`, from the start."""

    style: str
    nodes: Ints
    ticks: Ints | None = None


class Band(NamedTuple):
    """A rectangle, in shares of the map's width and height."""

    style: str
    text: str = ""
    left: float = 0
    right: float = 1
    low: float = 0
    high: float = 1


@dataclass
class Map:
    """What one panel draws on the ground. `pins` tag nodes, and `path` appears at the last step.

    For a search, `told` has the sentence and the edge of each early tick, and `ending` its last sentence.
    """

    spots: list[Spots]
    pins: list[tuple[int, str]]
    bands: list[Band] = field(default_factory=list)
    path: Sequence[int] = ()
    told: Sequence[tuple[str, int, int]] = ()
    ending: str = ""

    def nodes(self) -> Ints:
        named = [
            *self.path,
            *(node for node, _ in self.pins),
            *(node for told in self.told for node in told[1:]),
        ]
        return np.concatenate([np.array(named, np.int32), *(spots.nodes for spots in self.spots)])

    def to_dict(self, dots: Ints) -> dict[str, Any]:
        """Nodes go by their place among the ground's `dots`, and spots by rising tick."""
        groups = [spots for spots in self.spots if len(spots.nodes)]
        style = np.repeat(np.arange(len(groups)), [len(spots.nodes) for spots in groups]).astype(np.int32)
        dot = dots.searchsorted(np.concatenate([_NO_SPOTS, *(spots.nodes for spots in groups)]))
        tick = np.concatenate(
            [_NO_SPOTS, *(0 * nodes if ticks is None else ticks for _, nodes, ticks in groups)]
        )
        order = np.argsort(tick, kind="stable")
        return {
            "styles": [spots.style for spots in groups],
            "packed": _packed(style=style[order], dot=dot[order], tick=tick[order]),
            "pins": [(int(dots.searchsorted(node)), tag) for node, tag in self.pins],
            "bands": [band._asdict() for band in self.bands],
            "path": dots.searchsorted(self.path).tolist(),
            "told": [(say, *dots.searchsorted(edge).tolist()) for say, *edge in self.told],
            "ending": self.ending,
        }


class Ground:
    """The grey dots under the maps of one scene. Of a very large graph, only the nodes that those use are dots."""

    def __init__(self, index: Index, maps: Sequence[Map], side: int = FORWARD, *, spread: bool) -> None:
        self.index, self.side, self.spread = index, side, spread
        self.places = places(index, side, spread)
        self.is_dense = index.n_components > MOST_DOTS
        self.caption = f"Each dot is one of the {index.n_components:,} nodes."
        if not self.is_dense:
            self.dots = np.arange(index.n_components)
        else:
            self.caption = f"The grey shading holds all {index.n_components:,} nodes."
            if (step := _thin(maps)) > 1:
                self.caption += f" Of the largest groups of dots, one in {step:,} is drawn."
            self.dots = np.unique(np.concatenate([one.nodes() for one in maps]))
        most = max(sum(len(spots.nodes) for spots in one.spots) for one in maps)
        self.radius = float(np.clip(130 / np.sqrt(most + 1), 1.3, 3.6))
        """In pixels. It is the same on all maps of a scene, so that their areas compare."""

    @property
    def axes(self) -> tuple[str, str]:
        height = "DFS order within each level →" if self.spread else "DFS number φ →"
        return ("level", height) if self.side == FORWARD else ("backward level", height)

    def names(self) -> list[str]:
        """The name of each dot, cut short where all together would be too much to send."""
        dag = inspect(self.index).dag
        texts = short_names(self.index.graph, dag.representative(self.dots))
        others = (dag.first_member[self.dots + 1] - dag.first_member[self.dots] - 1).tolist()
        names = [text + f" +{more:,}" * (more > 0) for text, more in zip(texts, others, strict=True)]
        most = 200
        while (
            most > 6
            and len("".join(names := [shorten(name, most) for name in names]).encode("unicode_escape"))
            > _NAME_BYTES
        ):
            most //= 2
        return names

    def density(self) -> Ints:
        """How opaque each cell of a coarse picture of all nodes is, from 0 to 255 and from the top row down."""
        return _density(self.index, self.side, self.spread)

    def to_dict(self) -> dict[str, Any]:
        inside, dots, borders = inspect(self.index), self.dots, self.places.borders
        arrays = {"x": self.places.x[dots], "y": self.places.y[dots], "id": inside.dag.representative(dots)}
        arrays |= {"level": inside.levels(self.side)[dots], "number": inside.numbers(self.side)[dots]}
        arrays |= dict(zip(("tails", "heads"), self._edges(), strict=True))
        if self.is_dense:
            arrays["density"] = self.density().ravel()
        middles = (borders[1:] + borders[:-1]) / 2
        labelled = np.unique((middles * _MOST_COLUMN_LABELS).astype(int), return_index=True)[1]
        return {
            "packed": _packed(**arrays),
            "names": self.names(),
            "grid": _DENSITY_GRID,
            "radius": self.radius,
            "columns": [(round(middles[level], 4), level) for level in labelled.tolist()],
            "level_name": self.axes[0],
            "height_name": self.axes[1],
            "key": f"{id(self.places):x}",
        }

    def _edges(self) -> tuple[Ints, Ints]:
        """The edges between dots, which zooming in brings out. Where they are too many, none is sent."""
        dag = inspect(self.index).dag
        starts = dag.first[FORWARD, self.dots]
        degrees = dag.first[FORWARD, self.dots + 1] - starts
        if degrees.sum() > 50 * _MOST_EDGES:
            return _NO_SPOTS, _NO_SPOTS
        first = np.concatenate([[0], np.cumsum(degrees)])
        tails = owners(first)
        heads = dag.head[FORWARD, (starts - first[:-1])[tails] + np.arange(len(tails))]
        kept = np.isin(heads, self.dots)
        if np.count_nonzero(kept) > _MOST_EDGES:
            return _NO_SPOTS, _NO_SPOTS
        return tails[kept], self.dots.searchsorted(heads[kept])


def nearest(index: Index, side: int, spread: bool, x: float, y: float) -> int:
    """The node nearest to a place on the map."""
    found = places(index, side, spread)
    return int(np.argmin(np.abs(found.x - np.float32(x * FULL)) * 2 + np.abs(found.y - np.float32(y * FULL))))


@per_index
def _density(index: Index, side: int, spread: bool) -> Ints:
    (x, y, _), (columns, rows) = places(index, side, spread), _DENSITY_GRID
    cells = (rows - 1 - (y.astype(np.int32) * rows >> 16)) * columns + (x.astype(np.int32) * columns >> 16)
    counts = np.log1p(np.bincount(cells, minlength=rows * columns))
    return (counts * 110 / counts.max() + 20 * (counts > 0)).astype(np.uint8).reshape(rows, columns)


def _thin(maps: Iterable[Map]) -> int:
    """Keep every k-th spot of each large group, with one k for all, and return k. Small groups stay whole."""
    groups = [(one.spots, place) for one in maps for place in range(len(one.spots))]
    few = MOST_DOTS // 16
    step = -(-sum(len(spots[place].nodes) for spots, place in groups) // MOST_DOTS)
    for spots, place in groups:
        style, nodes, ticks = spots[place]
        kept = slice(None, None, max(1, min(step, len(nodes) // few)))
        spots[place] = Spots(style, nodes[kept], None if ticks is None else ticks[kept])
    return step


def _packed(**arrays: Ints) -> dict[str, tuple[int, str]]:
    """Each array of natural numbers as its bytes per number, and those bytes in base 64."""
    packed = {}
    for name, values in arrays.items():
        kind = np.min_scalar_type(int(values.max(initial=0))).newbyteorder("<")
        packed[name] = kind.itemsize, base64.b64encode(values.astype(kind).tobytes()).decode()
    return packed

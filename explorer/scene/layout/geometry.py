"""The measures and shapes that all ways of laying out share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.scene.model import Mark, Point

Edges: TypeAlias = tuple[tuple[int, int], ...]

NODE_HEIGHT = 24
ARROW = 9
ASPECT = 0.49
"""Height over width of the space that the player usually has."""
COMFORTABLE = 800
"""A drawing this wide appears at about its natural size."""


class Spacing(NamedTuple):
    """Gaps that leave room for a node's note: under it, or beside it. Ranks are rows if `downward`."""

    within_rank: int
    between_ranks: int
    notes_beside: bool = False
    downward: bool = False


SPACINGS = (
    Spacing(24, 52),
    Spacing(18, 26),
    Spacing(4, 66, notes_beside=True),
    Spacing(12, 26, downward=True),
)
"""In order of preference."""


@dataclass(frozen=True)
class Layout:
    centres: list[Point]
    curves: list[list[Point]]
    spacing: Spacing


def fitted_size(layout: Layout, widths: tuple[float, ...]) -> float:
    """The width of the smallest frame of the player's shape around a layout."""
    xs = [
        x + way * width / 2 for (x, _), width in zip(layout.centres, widths, strict=True) for way in (-1, 1)
    ]
    ys = [y for points in (layout.centres, *layout.curves) for _, y in points]
    return max(max(xs) - min(xs), (max(ys) - min(ys) + NODE_HEIGHT) / ASPECT)


def traced(curve: Sequence[Point], density: int = 10) -> NDArray[np.float64]:
    """Points along an edge, up to where its arrowhead starts."""
    t = np.linspace(0, 1, density)
    weights = np.stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3], axis=1)
    return np.concatenate(
        [weights @ np.array(curve[start : start + 4]) for start in range(0, len(curve) - 2, 3)]
    )


def before(tip: Point, origin: Point) -> Point:
    """Where an arrowhead starts that comes from `origin`."""
    share = ARROW / max(math.dist(tip, origin), 1)
    return tip[0] + (origin[0] - tip[0]) * share, tip[1] + (origin[1] - tip[1]) * share


def rim(centre: Point, width: float, towards: Point) -> Point:
    """Where the straight line from a box's centre to a point leaves the box."""
    dx, dy = towards[0] - centre[0], towards[1] - centre[1]
    scale = 1 / max(abs(dx) / (width / 2 + 1), abs(dy) / (NODE_HEIGHT / 2 + 1), 1e-9)
    return centre[0] + dx * scale, centre[1] + dy * scale


def detour(
    tail: Mark,
    head: Mark,
    boxes: Sequence[Mark],
    bends: Sequence[int] = (0, 14, -14, 26, -26, 40, -40, 56, -56),
) -> list[Point]:
    """The straightest arc between two boxes that passes behind the fewest others, and so fakes no path."""
    others = np.array([(b.x, b.y, b.w / 2 + 5, b.h / 2 + 5) for b in boxes if b not in (tail, head)]).reshape(
        -1, 4
    )

    def hits(curve: list[Point]) -> int:
        return int(
            (np.abs(traced(curve, 40)[:, None] - others[:, :2]) < others[:, 2:]).all(axis=2).any(axis=0).sum()
        )

    arcs = [arc((tail.x, tail.y), tail.w, (head.x, head.y), head.w, bend) for bend in bends]
    return next((curve for curve in arcs if not hits(curve)), None) or min(arcs, key=hits)


def arc(tail: Point, tail_width: float, head: Point, head_width: float, bend: float = 0) -> list[Point]:
    """An edge between two boxes, whose middle lies about `bend` to the left of the straight line."""
    length = max(math.dist(tail, head), 1)
    middle = (
        (tail[0] + head[0]) / 2 + 1.4 * bend * (head[1] - tail[1]) / length,
        (tail[1] + head[1]) / 2 - 1.4 * bend * (head[0] - tail[0]) / length,
    )
    start, tip = rim(tail, tail_width, middle), rim(head, head_width, middle)
    end = before(tip, middle if bend else start)
    return [start, middle, middle, end, tip] if bend else [start, start, end, end, tip]

"""Pack ranks of boxes as tightly as their order allows, with a thin lane for each edge that passes through.

Coordinates here run `along` the ranks' sequence and `across` it, and become x and y only at the end.
"""

from collections import Counter, defaultdict
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np

from explorer.scene.layout.geometry import (
    ARROW,
    ASPECT,
    COMFORTABLE,
    NODE_HEIGHT,
    SPACINGS,
    Edges,
    Layout,
    Spacing,
    arc,
    traced,
)
from explorer.scene.model import Point

_LANE = 3
_MOST_STRETCH = 130


class Lanes(NamedTuple):
    """Each box's rank and wished-for place across, and the same for each edge in the ranks that it passes."""

    ranks: list[int]
    across: list[float]
    passes: dict[tuple[int, int], float] | None
    """By edge and rank. None draws the edges straight, under the boxes."""


def _passed(ranks: list[int], tail: int, head: int) -> range:
    way = 1 if ranks[head] > ranks[tail] else -1
    return range(ranks[tail] + way, ranks[head], way)


def lanes_of(drawn: Layout, edges: Edges) -> Lanes:
    """Read the ranks and the order off dot's drawing."""
    columns = sorted({round(x) for x, _ in drawn.centres})
    ranks = [columns.index(round(x)) for x, _ in drawn.centres]
    passes: dict[tuple[int, int], float] = {}
    for edge, ((tail, head), curve) in enumerate(zip(edges, drawn.curves, strict=True)):
        if passed := _passed(ranks, tail, head):
            points = traced(curve)
            xs, ys = points[points[:, 0].argsort()].T
            passes |= {(edge, rank): float(np.interp(columns[rank], xs, ys)) for rank in passed}
    return Lanes(ranks, [y for _, y in drawn.centres], passes)


def barycentre_lanes(edges: Edges, ranks: list[int]) -> Lanes:
    """Sort each rank by the mean place of its boxes' neighbours, sweeping back and forth."""
    neighbours, members = defaultdict(list), defaultdict(list)
    for tail, head in edges:
        neighbours[tail].append(head)
        neighbours[head].append(tail)
    for node, rank in enumerate(ranks):
        members[rank].append(node)
    across = [0.0] * len(ranks)
    for sweep in range(6):
        for rank in sorted(members, reverse=sweep % 2 == 1):
            members[rank].sort(key=lambda node: fmean(across[other] for other in neighbours[node] or [node]))
            for place, node in enumerate(members[rank]):
                across[node] = (place + 0.5) / len(members[rank])
    return Lanes(ranks, across, None)


def _sizes(widths: tuple[float, ...], spacing: Spacing) -> tuple[list[float], list[float]]:
    """Each box's size along, and across."""
    heights = [float(NODE_HEIGHT)] * len(widths)
    return (heights, list(widths)) if spacing.downward else (list(widths), heights)


def _extent(
    widths: tuple[float, ...], ranks: list[int], lanes: Counter[int], spacing: Spacing
) -> tuple[list[float], float]:
    """Each rank's thickness, and the breadth of the fullest."""
    thickness = [0.0] * (max(ranks) + 1)
    breadth = [float(_LANE * lanes[rank]) for rank in range(len(thickness))]
    for rank, along, across in zip(ranks, *_sizes(widths, spacing), strict=True):
        thickness[rank] = max(thickness[rank], along)
        breadth[rank] += across + spacing.within_rank
    return thickness, max(breadth)


def _lane_counts(edges: Edges, ranks: list[int]) -> Counter[int]:
    return Counter(rank for tail, head in edges for rank in _passed(ranks, tail, head))


def tight_size(widths: tuple[float, ...], edges: Edges, ranks: list[int]) -> tuple[float, Spacing]:
    """The best spacing for these ranks, with the width of the frame that it needs."""
    lanes, best = _lane_counts(edges, ranks), (np.inf, SPACINGS[0])
    for spacing in SPACINGS:
        thickness, breadth = _extent(widths, ranks, lanes, spacing)
        length = sum(thickness) + (len(thickness) - 1) * spacing.between_ranks
        width, height = (breadth, length) if spacing.downward else (length, breadth)
        size = max(width, height / ASPECT, COMFORTABLE)
        if size < best[0] * (0.85 if spacing.downward else 0.92):
            best = size, spacing
    return best


def pack(widths: tuple[float, ...], edges: Edges, lanes: Lanes) -> Layout:
    ranks, passes = lanes.ranks, lanes.passes or {}
    size, spacing = tight_size(widths, edges if passes else (), ranks)
    thickness, breadth = _extent(widths, ranks, Counter(rank for _, rank in passes), spacing)
    length, room = (size * ASPECT, size) if spacing.downward else (size, size * ASPECT)
    gap = min((length - sum(thickness)) / max(len(thickness) - 1, 1), _MOST_STRETCH * size / COMFORTABLE)
    middles = (np.cumsum(thickness) - np.array(thickness) / 2 + gap * np.arange(len(thickness))).tolist()
    along, across = _sizes(widths, spacing)
    place = _spread(lanes, [own + spacing.within_rank for own in across], min(room, 2.5 * breadth))

    def turned(point: Point) -> Point:
        return (point[1], point[0]) if spacing.downward else point

    centres = [turned((middles[rank], place[node])) for node, rank in enumerate(ranks)]
    if lanes.passes is None:
        return Layout(centres, [arc(centres[u], widths[u], centres[v], widths[v]) for u, v in edges], spacing)
    curves = []
    for edge, (tail, head) in enumerate(edges):
        way = 1 if ranks[head] > ranks[tail] else -1
        stops = [(rank, place[edge, rank]) for rank in _passed(ranks, tail, head)]
        onward, backward = (stops[0][1], stops[-1][1]) if stops else (place[head], place[tail])
        leave, enter = _port(place[tail], across[tail], onward), _port(place[head], across[head], backward)
        points = [(middles[ranks[tail]] + way * along[tail] / 2, leave)]
        for rank, at in stops:
            points += [(middles[rank] + end * way * thickness[rank] * 0.3, at) for end in (-1, 1)]
        tip = (middles[ranks[head]] - way * along[head] / 2, enter)
        curves.append([turned(point) for point in (*_smooth([*points, (tip[0] - way * ARROW, enter)]), tip)])
    return Layout(centres, curves, spacing)


def _spread(lanes: Lanes, sizes: list[float], room: float) -> dict[object, float]:
    """Places across, within 0 to `room`: near the wished-for ones, in their order, and without overlap."""
    items: dict[int, list[tuple[float, float, object]]] = defaultdict(list)
    for node, rank in enumerate(lanes.ranks):
        items[rank].append((lanes.across[node], sizes[node], node))
    for key, wished in (lanes.passes or {}).items():
        items[key[1]].append((wished, _LANE, key))
    wishes = [item[0] for rank in items.values() for item in rank]
    low, high = min(wishes), max(wishes)
    place: dict[object, float] = {}
    for members in items.values():
        wish, size, keys = zip(*sorted(members, key=lambda item: item[0]), strict=True)
        tight = np.cumsum(size) - np.array(size) / 2
        slack = np.interp(wish, (low, high + 1e-9), (0, room)) - tight
        # Slack may never fall from one item to the next. Mend that from both ends, and take the middle.
        slack = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
        place |= zip(keys, (tight + slack.clip(0, max(room - sum(size), 0))).tolist(), strict=True)
    return place


def _port(centre: float, size: float, towards: float) -> float:
    """Where an edge touches a box: off centre on the side that it goes to, so that arrowheads do not pile up."""
    return centre + float(np.tanh((towards - centre) / (60 + size))) * (size / 2 - 4)


def _smooth(points: list[Point]) -> list[Point]:
    """Cubic curves through the points, each leaving and arriving in the direction of the ranks."""
    bends = [
        b
        for a, b, c in zip(points, points[1:], points[2:], strict=False)
        if max(abs(a[1] - b[1]), abs(b[1] - c[1])) > 1
    ]
    curve = [points[0]]
    for start, end in pairwise([points[0], *bends, points[-1]]):
        middle = (start[0] + end[0]) / 2
        curve += [(middle, start[1]), (middle, end[1]), end]
    return curve

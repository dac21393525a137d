"""Turn a part of a graph into marks."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from explorer.scene.abbreviations import shorten
from explorer.scene.cache import per_index
from explorer.scene.excerpts import CROWDED, Excerpt, Fold, implied_edges, whole_dag
from explorer.scene.layout import lay_out
from explorer.scene.layout.geometry import NODE_HEIGHT, Spacing, detour
from explorer.scene.model import LEAST_SCALE, Mark, Panel
from explorer.scene.names import Names, abbreviations, full_names, short_names, text_width
from preach_core import Index
from preach_core.inspection import BACKWARD, FORWARD, inspect
from preach_core.support.arrays import Ints

_MARGIN, _NOTE_WIDTH, _MANY_EDGES = 22, 44, 70
_MOST_AVOIDED = 80
_TIGHTEST = 915, 400


class Room(NamedTuple):
    """In pixels."""

    width: int
    height: int


@dataclass
class Drawing:
    """Marks that can be looked up by node or edge. `behind` is drawn first."""

    nodes: dict[int, Mark]
    edges: dict[tuple[int, int], Mark]
    folds: dict[Fold, Mark]
    behind: list[Mark]
    spacing: Spacing

    def link(self, node: int, neighbour: int, side: int) -> Mark | None:
        """The edge that leads from `node` to `neighbour` on this side, if it is drawn."""
        return self.edges.get((node, neighbour) if side == FORWARD else (neighbour, node))

    def boxes(self) -> list[Mark]:
        return [*self.nodes.values(), *self.folds.values()]

    def _frame(self) -> tuple[float, float, float, float]:
        """The left, top, right and bottom of a frame that just holds all marks."""
        marks = [*self.behind, *self.edges.values(), *self.boxes()]
        xs, ys = zip(
            *[corner for mark in marks if not mark.implied for corner in _corners(mark)] or [(0, 0)],
            strict=True,
        )
        return min(xs) - _MARGIN, min(ys) - _MARGIN, max(xs) + _MARGIN, max(ys) + _MARGIN

    def fits(self, room: Room) -> bool:
        """Can its names be read if it is shown whole?"""
        left, top, right, bottom = self._frame()
        width = right - left + _NOTE_WIDTH * self.spacing.notes_beside
        return min(room.width / width, room.height / (bottom - top)) >= LEAST_SCALE

    def panel(self, title: str = "", centre: int | None = None) -> Panel:
        """Move all marks into their frame. Call it once, when all are in place. `centre` is a node to keep in view."""
        marks = [*self.behind, *self.edges.values(), *self.boxes()]
        left, top, right, bottom = self._frame()
        for mark in marks:
            if mark.kind == "edge":
                mark.points = [(round(x - left), round(y - top)) for x, y in mark.points]
            else:
                mark.x, mark.y = round(mark.x - left, 1), round(mark.y - top, 1)
        width = right - left + _NOTE_WIDTH * self.spacing.notes_beside
        return Panel(
            marks,
            width,
            bottom - top,
            title,
            notes_beside=self.spacing.notes_beside,
            thin_edges=sum(not mark.implied for mark in self.edges.values()) > _MANY_EDGES,
            centre=(0, (bottom - top) / 2)
            if centre is None
            else (self.nodes[centre].x, self.nodes[centre].y),
        )


def _corners(mark: Mark) -> Iterable[tuple[float, float]]:
    if mark.kind == "edge":
        return mark.points
    return [(mark.x - mark.w / 2, mark.y - mark.h / 2), (mark.x + mark.w / 2, mark.y + mark.h / 2)]


def box(
    text: str, style: str, tip: str = "", pick: int | dict[str, object] | None = None, merged: bool = False
) -> Mark:
    width = round(max(text_width(text, 15) + 16, 34))
    return Mark("node", style, w=width, h=NODE_HEIGHT, text=text, tip=tip, pick=pick, merged=merged)


def draw_dag(index: Index, part: Excerpt, bands: int | None = None, *, every_edge: bool = False) -> Drawing:
    """Draw nodes of the index. A whole graph has its levels as columns; `bands` asks for one side's levels.

    A crowded whole graph is laid out without the edges that other paths imply, unless `every_edge` matters.
    """
    names, inside = Names(index), inspect(index)
    nodes = {}
    for node in part.nodes:
        nodes[node] = box(
            names.drawn(node), "plain", names.whole(node), names.id(node), len(inside.dag.members(node)) > 1
        )
        nodes[node].facts = names.facts(node)
    if bands is None and part.caption:
        return _arrange(part, nodes, None)
    levels = inside.levels(bands or FORWARD)
    implied = frozenset() if part.caption or every_edge or _is_roomy(index) else implied_edges(index)
    plain = replace(part, edges=tuple(edge for edge in part.edges if edge not in implied))
    drawing = _arrange(plain, nodes, lambda node: int(levels[node]) * (-1 if bands == BACKWARD else 1))
    for tail, head in sorted(implied):
        ends = nodes[tail], nodes[head]
        curve = (
            detour(*ends, drawing.boxes()) if len(nodes) <= _MOST_AVOIDED else detour(*ends, [], bends=(26,))
        )
        drawing.edges[tail, head] = Mark("edge", "edge", points=curve, implied=True)
    return drawing


@per_index
def _is_roomy(index: Index) -> bool:
    """Is the graph legible on every page even with all its edges?"""
    return index.n_components <= CROWDED and draw_dag(index, whole_dag(index), every_edge=True).fits(
        Room(*_TIGHTEST)
    )


def draw_input(index: Index, part: Excerpt) -> Drawing:
    """Draw nodes of the input, before its cycles are merged."""
    texts, tips = short_names(index.graph, part.nodes), full_names(index.graph, part.nodes)
    nodes = {
        node: box(abbreviations(index)(text), "plain", shorten(tip, 400), node)
        for node, text, tip in zip(part.nodes, texts, tips, strict=True)
    }
    drawing = _arrange(part, nodes, None)
    if not part.caption:
        _face_like(drawing, draw_dag(index, whole_dag(index)), inspect(index).dag.component)
    return drawing


def _face_like(drawing: Drawing, merged: Drawing, component: Ints) -> None:
    """Turn a drawing of the input upside down if it then looks more like that of the merged graph."""
    heights = np.array([(mark.y, merged.nodes[component[node]].y) for node, mark in drawing.nodes.items()])
    if drawing.spacing.downward or (heights - heights.mean(axis=0)).prod(axis=1).sum() >= 0:
        return
    for mark in [*drawing.nodes.values(), *drawing.edges.values()]:
        mark.y, mark.points = -mark.y, [(x, -y) for x, y in mark.points]


def _arrange(part: Excerpt, nodes: dict[int, Mark], layer: Callable[[int], int] | None) -> Drawing:
    folds = {fold: box(f"+{fold.hidden:,} more", "fold", pick={"fold": fold.key}) for fold in part.folds}
    boxes = [*nodes.values(), *folds.values()]
    place = {key: number for number, key in enumerate([*nodes, *folds])}
    pairs = [(place[tail], place[head]) for tail, head in part.edges]
    for fold in folds:
        pair = place[fold.anchor], place[fold]
        pairs.append(pair if fold.side == FORWARD else (pair[1], pair[0]))
        if fold.onward is not None:
            pairs.append((place[fold], place[fold.onward]))
    layers = tuple(map(layer, nodes)) if layer else None
    layout = lay_out(tuple(mark.w for mark in boxes), tuple(pairs), layers)
    for mark, centre in zip(boxes, layout.centres, strict=True):
        mark.x, mark.y = centre
    edges = {
        edge: Mark("edge", "edge", points=points)
        for edge, points in zip(part.edges, layout.curves, strict=False)
    }
    to_folds = [Mark("edge", "fold-edge", points=points) for points in layout.curves[len(edges) :]]
    return Drawing(nodes, edges, folds, to_folds, layout.spacing)

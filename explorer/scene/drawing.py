"""Turn a part of a graph into marks."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from explorer.scene.abbreviations import shorten
from explorer.scene.excerpts import Excerpt, Fold, whole_dag
from explorer.scene.layout import lay_out
from explorer.scene.layout.geometry import NODE_HEIGHT, Spacing
from explorer.scene.model import Mark, Panel
from explorer.scene.names import Names, abbreviations, text_width, visible
from preach_core import Index
from preach_core.inspection import BACKWARD, FORWARD, inspect
from preach_core.support.arrays import Ints

_MARGIN, _NOTE_WIDTH, _MANY_EDGES = 22, 44, 70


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

    def panel(self, title: str = "") -> Panel:
        """Move all marks into a frame that just holds them. Call it once, when all are in place."""
        marks = [*self.behind, *self.edges.values(), *self.boxes()]
        corners = [corner for mark in marks for corner in _corners(mark)] or [(0, 0)]
        left, top = (min(corner[axis] for corner in corners) - _MARGIN for axis in (0, 1))
        right, bottom = (max(corner[axis] for corner in corners) + _MARGIN for axis in (0, 1))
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
            thin_edges=len(self.edges) > _MANY_EDGES,
        )


def _corners(mark: Mark) -> Iterable[tuple[float, float]]:
    if mark.kind == "edge":
        return mark.points
    return [(mark.x - mark.w / 2, mark.y - mark.h / 2), (mark.x + mark.w / 2, mark.y + mark.h / 2)]


def box(text: str, style: str, tip: str = "", pick: int | None = None, merged: bool = False) -> Mark:
    width = round(max(text_width(text, 15) + 16, 34))
    return Mark("node", style, w=width, h=NODE_HEIGHT, text=text, tip=tip, pick=pick, merged=merged)


def draw_dag(index: Index, part: Excerpt, bands: int | None = None) -> Drawing:
    """Draw nodes of the index. A whole graph has its levels as columns; `bands` asks for one side's levels."""
    names, inside = Names(index), inspect(index)
    nodes = {
        node: box(
            names.drawn(node), "plain", names.whole(node), names.id(node), len(inside.dag.members(node)) > 1
        )
        for node in part.nodes
    }
    if bands is None and part.caption:
        return _arrange(part, nodes, None)
    levels = inside.levels(bands or FORWARD)
    return _arrange(part, nodes, lambda node: int(levels[node]) * (-1 if bands == BACKWARD else 1))


def draw_input(index: Index, part: Excerpt) -> Drawing:
    """Draw nodes of the input, before its cycles are merged."""
    texts = {node: visible(index.graph.labels[node]) for node in part.nodes}
    nodes = {
        node: box(abbreviations(index)(text), "plain", shorten(text, 400), node)
        for node, text in texts.items()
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
    folds = {fold: box(f"+{fold.hidden:,} more", "fold") for fold in part.folds}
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

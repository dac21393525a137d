"""A drawing of the input, whole or in close-up, with one sentence above it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from explorer.scene.drawing import Drawing, draw_dag, draw_input
from explorer.scene.excerpts import Excerpt, Opened, fits, whole
from explorer.scene.framing import CLOSE_UP, OVER_STRIP, WHOLE, Framing, largest_legible
from explorer.scene.model import Frame, Scene
from explorer.scene.names import Names, bold_name
from explorer.views.own_graph.close_ups import Edge
from preach_core import Graph, Index
from preach_core.inspection import inspect
from preach_core.support.arrays import Ints

_SIZES = (16, 11, 7, 4)
_NEVER_LEGIBLE = 80
_MOST_NAMED = 10


def can_be_whole(graph: Graph) -> bool:
    return fits(graph.n_nodes, graph.n_edges)


def route_words(graph: Graph, path: Sequence[int]) -> str:
    """A path of ids with arrows, without the middle of a long one."""
    if len(path) <= _MOST_NAMED:
        return " → ".join(bold_name(graph, node) for node in path)
    half = _MOST_NAMED // 2 - 1
    start, end = route_words(graph, path[:half]), route_words(graph, path[-half:])
    return f"{start} → … {len(path) - 2 * half:,} more … → {end}"


class Picture:
    """The whole graph if its names can be read, and otherwise the largest `close_up(most, opened)` that allows it.

    Given `extra_edges`, the whole drawing has these too, and hides no edge that other paths imply.
    """

    def __init__(
        self,
        index: Index,
        framing: Framing,
        close_up: Callable[[int, Opened], Excerpt],
        extra_edges: Sequence[Edge] | None = None,
    ) -> None:
        self._framing, self.frame = framing, Frame("", result=True)
        drawing = _whole_drawing(index, framing, extra_edges)
        self._shown, self._caption = WHOLE, ""
        if drawing is None:
            most = largest_legible(
                _SIZES, lambda most: draw_input(index, close_up(most, ())).fits(OVER_STRIP)
            )
            part = close_up(most, framing.opened)
            drawing, self._shown, self._caption = draw_input(index, part), CLOSE_UP, part.caption
        self.drawing = drawing
        names, component = Names(index), inspect(index).dag.component
        for node, mark in drawing.nodes.items():
            mark.facts = names.facts(int(component[node]))

    def tag(self, node: int, tag: str) -> None:
        mark = self.drawing.nodes[node]
        mark.tag = f"{mark.tag} {tag}".strip()

    def colour(self, ids: Ints, style: str) -> None:
        """Style these nodes, and the edges among them."""
        drawn = np.array(list(self.drawing.nodes))
        chosen = set(drawn[np.isin(drawn, ids)].tolist())
        for node in sorted(chosen):
            self.frame.set(self.drawing.nodes[node], style)
        for edge, mark in self.drawing.edges.items():
            if chosen.issuperset(edge):
                self.frame.set(mark, f"{style}-edge")

    def trace(self, path: Sequence[int], style: str) -> None:
        """Style the nodes and edges of a path, as far as they are drawn."""
        for node in dict.fromkeys(path):
            self.frame.set(self.drawing.nodes.get(node), style)
        for edge in pairwise(path):
            self.frame.set(self.drawing.edges.get(edge), f"{style}-edge")

    def scene(self, title: str, say: str, centre: int) -> Scene:
        self.frame.say = say
        panels = [self.drawing.panel(centre=centre)]
        return self._framing.applied(
            Scene(title, panels, [self.frame], caption=self._caption, layout="plain"), self._shown
        )


def _whole_drawing(index: Index, framing: Framing, extra_edges: Sequence[Edge] | None) -> Drawing | None:
    graph, asked = index.graph, framing.show == WHOLE
    if framing.show == CLOSE_UP or not can_be_whole(graph) or (graph.n_nodes > _NEVER_LEGIBLE and not asked):
        return None
    part = whole(graph.first_out, graph.head)
    if extra_edges is None and index.n_components == graph.n_nodes:
        drawing = draw_dag(index, part)  # Its nodes stand where they do on the other pages.
    else:
        drawing = draw_input(index, replace(part, edges=tuple(sorted({*part.edges, *(extra_edges or ())}))))
    return drawing if asked or drawing.fits(OVER_STRIP) else None

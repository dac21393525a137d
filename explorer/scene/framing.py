"""Whether a page shows the whole drawing, a close-up or the map. It opens on one whose names can be read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from explorer.scene.drawing import Room, draw_dag
from explorer.scene.excerpts import Excerpt, Opened, is_small, neighbourhood, unfolded, whole_dag
from explorer.scene.model import Scene
from preach_core import Index

WHOLE, CLOSE_UP, MAP = "whole", "close-up", "map"
SHOWS = (MAP, CLOSE_UP, WHOLE)

# The pixels that a drawing gets on a projector of 1366 × 768.
BESIDE_WORDS = Room(915, 500)
OVER_STRIP = Room(915, 400)
HALF = Room(655, 370)

_NEVER_LEGIBLE = 80
_Try = TypeVar("_Try")


@dataclass(frozen=True)
class Framing:
    """What the visitor has asked for: one of `SHOWS` or none, and the folds that they have clicked."""

    show: str | None = None
    opened: Opened = ()

    def choose(self, index: Index, room: Room, *, has_map: bool = False, likes_map: bool = False) -> str:
        """A large graph gets the map where there is one. One of middling size does if the page `likes_map`."""
        if self.show == CLOSE_UP or (self.show == MAP and has_map):
            return self.show
        if is_small(index) and (self.show == WHOLE or is_legible(index, room)):
            return WHOLE
        return MAP if has_map and (likes_map or not is_small(index)) else CLOSE_UP

    def around(self, index: Index, node: int, shown: str, room: Room) -> Excerpt:
        """The whole graph, or the largest neighbourhood of `node` that is legible, with its folds opened."""
        if shown == WHOLE:
            return whole_dag(index)
        size = largest_legible(
            (15, 10, 7, 4), lambda most: draw_dag(index, neighbourhood(index, node, most)).fits(room)
        )
        return unfolded(index, neighbourhood(index, node, size), self.opened)

    def applied(self, scene: Scene, shown: str) -> Scene:
        """Whoever asks for the whole drawing gets all of it, however small its names."""
        scene.show = shown
        for panel in scene.panels if self.show == shown == WHOLE else []:
            panel.least_scale = 0
        return scene


AUTOMATIC = Framing()


def is_legible(index: Index, room: Room) -> bool:
    return index.n_components <= _NEVER_LEGIBLE and draw_dag(index, whole_dag(index)).fits(room)


def largest_legible(tries: Sequence[_Try], fits: Callable[[_Try], bool]) -> _Try:
    """The first that fits, or else the last. The player then opens zoomed in far enough."""
    return next(filter(fits, tries[:-1]), tries[-1])

"""A finished map as layers. The player's map.js paints the same on a canvas."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from explorer.scene.abbreviations import shorten
from explorer.scene.layout.geometry import before
from explorer.scene.map import FULL, Ground, Map
from explorer.scene.model import Point
from explorer.scene.names import text_width
from explorer.scene.still.layers import PAPER, Arrow, Box, Dots, Layer, Shading, Text, subscripted
from explorer.scene.styles import STYLES, Style
from preach_core.support.arrays import Ints

_LEFT, _RIGHT, _TOP, _BOTTOM = 32, 14, 12, 28
_MOST_NAMED, _LONGEST_NAME, _PIN_RADIUS = 60, 32, 10.5
_GROUND = Style("", fill=1, opacity=0.45)


def map_layers(
    shown: Map, ground: Ground, left: float, top: float, width: float, height: float
) -> list[Layer]:
    sheet = _Sheet(ground, left + _LEFT, top + _TOP, width - _LEFT - _RIGHT, height - _TOP - _BOTTOM)
    return [*sheet.axes(), sheet.background(), *sheet.bands(shown), *sheet.spots(shown), *sheet.labels(shown)]


class _Sheet:
    def __init__(self, ground: Ground, left: float, top: float, width: float, height: float) -> None:
        self.ground, self.left, self.top, self.width, self.height = ground, left, top, width, height
        self.names = np.array(ground.names(), object)
        self.grain = float(np.clip(0.15 * math.sqrt(width * height / len(ground.dots)), 0.8, 3))
        self.taken: list[tuple[float, float, float]] = []

    def across(self, share: float) -> float:
        return self.left + share * self.width

    def up(self, share: float) -> float:
        return self.top + (1 - share) * self.height

    def at(self, node: int) -> Point:
        return self.across(int(self.ground.places.x[node]) / FULL), self.up(
            int(self.ground.places.y[node]) / FULL
        )

    def dots(self, style: Style, nodes: Ints, radius: float) -> Dots:
        x, y, _ = self.ground.places
        tips = self.names[self.ground.dots.searchsorted(nodes)].tolist()
        return Dots(
            style,
            self.left + x[nodes] / FULL * self.width,
            self.top + (1 - y[nodes] / FULL) * self.height,
            radius,
            tips,
        )

    def axes(self) -> Iterator[Layer]:
        (level_name, height_name), borders = self.ground.axes, self.ground.places.borders
        y = self.top + self.height + 17
        yield Text(height_name, self.left - 19, self.up(0.5), opacity=0.75, upright=True)
        yield Text(level_name, self.left - 26, y, anchor="start", opacity=0.75)
        free, middles = self.left - 8 + text_width(level_name, 13), (borders[1:] + borders[:-1]) / 2
        for level in np.argsort(middles).tolist():
            if free <= (x := self.across(middles[level])) <= self.across(1) - 4:
                yield Text(str(level), x, y, opacity=0.75)
                free = x + 22 + 9 * len(str(level))

    def background(self) -> Layer:
        if self.ground.is_dense:
            return Shading(self.ground.density(), self.left, self.top, self.width, self.height)
        return self.dots(_GROUND, self.ground.dots, self.grain)

    def bands(self, shown: Map) -> Iterator[Layer]:
        """A band that holds only a few numbers is widened enough to be seen, and lies on top."""
        for band in sorted(shown.bands, key=lambda band: band.low - band.high):
            x, y = self.across((band.left + band.right) / 2), self.up((band.low + band.high) / 2)
            w, h = (band.right - band.left) * self.width, max((band.high - band.low) * self.height, 5)
            yield Box(STYLES[band.style], x, y, w, h, solid=h == 5)

    def spots(self, shown: Map) -> Iterator[Layer]:
        radius = max(
            self.ground.radius * min(1, self.width / 600), 1 if self.ground.is_dense else self.grain + 0.3
        )
        for name, nodes, _ in shown.spots:
            if len(nodes):
                yield self.dots(STYLES[name], nodes, radius * STYLES[name].width)
        for start, end in itertools.pairwise(map(self.at, shown.path)):
            base = before(end, start)
            yield Arrow(replace(STYLES["path-edge"], width=3), [start, start, base, base, end])

    def labels(self, shown: Map) -> Iterator[Layer]:
        """Pins first, and then each name that finds room."""
        pinned = {node: self.at(node) for node, _ in shown.pins}
        yield self.dots(STYLES["ink"], np.array(list(pinned), np.int64), _PIN_RADIUS)
        for node, tag in shown.pins:
            x, y = pinned[node]
            self.taken.append((x - _PIN_RADIUS, x + _PIN_RADIUS, y))
            yield Text(tag, x, y - 1, 14, colour=PAPER, bold=True)
        for node, (x, y) in pinned.items():
            yield from self.label(self.name(node), [(x, y + 21), (x, y - 21), (x, y + 37)], bold=True)
        for band in (band for band in shown.bands if band.text):
            text, is_column = subscripted(band.text), band.high - band.low == 1
            half = text_width(text, 14) / 2 + 6
            x = self.across(band.left) + half if is_column else self.across(band.right) - half
            y = self.top + 10 if is_column else self.up((band.low + band.high) / 2)
            # The words stay within their band, so that they are not taken for a neighbour's.
            places = [(x, y + 16 * turn) if is_column else (x - 75 * turn, y) for turn in range(6)]
            yield from self.label(text, places, bold=True)
        if not self.ground.is_dense and len(self.ground.dots) <= _MOST_NAMED:
            for node in sorted(set(self.ground.dots.tolist()) - pinned.keys()):
                x, y = self.at(node)
                yield from self.label(self.name(node), [(x, y - 12), (x, y + 13)])

    def name(self, node: int) -> str:
        return shorten(self.names[self.ground.dots.searchsorted(node)], _LONGEST_NAME)

    def label(self, text: str, places: list[Point], *, bold: bool = False) -> Iterator[Text]:
        """The text at the first of these places where it covers no other."""
        half = text_width(text, 13 + bold) / 2
        for wanted, y in places:
            x = min(max(wanted, self.left + half), self.across(1) - half)
            covers = any(
                start - 4 < x + half and x - half < end + 4 and abs(at - y) < 15
                for start, end, at in self.taken
            )
            if self.top - 4 <= y <= self.up(0) and not covers:
                self.taken.append((x - half, x + half, y))
                yield Text(text, x, y, bold=bold, halo=True)
                return

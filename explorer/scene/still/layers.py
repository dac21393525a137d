"""What a still picture is made of. Places are in pixels from its top left corner."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.scene.model import Point
from explorer.scene.names import BOLD, END_BOLD, visible
from explorer.scene.styles import INK, STYLES, Style
from preach_core.support.arrays import Ints

WIDTH = 900
PRINTED_INK, PAPER = "#31333f", "#ffffff"
"""A still cannot follow the theme of its page, so it brings its own paper."""
RULE = Style("", fill=0.3, width=0, shape="square")
_LOWER = "\x0e"
_NAME_OR_SUBSCRIPT = re.compile(rf"{BOLD}(.+?){END_BOLD}|(?:(?<=φ)|(?<=\bp))_(min|gap|tree)")


class Box(NamedTuple):
    """Centred on (x, y). A `solid` one hides what lies under it, and a `merged` one has a second outline."""

    style: Style
    x: float
    y: float
    w: float
    h: float
    solid: bool = False
    merged: bool = False


class Arrow(NamedTuple):
    """A chain of cubic curves through `points`, the last of which is the tip."""

    style: Style
    points: Sequence[Point]


class Dots(NamedTuple):
    style: Style
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    radius: float
    tips: Sequence[str] = ()


class Matrix(NamedTuple):
    """The square of pairs that a mark's `grid` describes."""

    grid: dict[str, Any]
    left: float
    top: float
    side: float


class Shading(NamedTuple):
    """Grey cells, each as opaque as its shade from 0 to 255."""

    shades: Ints
    left: float
    top: float
    w: float
    h: float


class Text(NamedTuple):
    """`y` is the middle of the line. A `halo` keeps it readable over other marks, and `upright` reads upward."""

    text: str
    x: float
    y: float
    size: float = 13
    anchor: str = "middle"
    colour: str = PRINTED_INK
    opacity: float = 1
    bold: bool = False
    halo: bool = False
    upright: bool = False
    tip: str = ""


Layer: TypeAlias = Box | Arrow | Dots | Matrix | Shading | Text


@dataclass
class Still:
    """The first layer lies lowest."""

    layers: list[Layer]
    height: float


def colour_of(style: Style) -> str:
    return PRINTED_INK if style.colour == INK else style.colour


def rgb(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour[1:]))


def cell_styles(matrix: Matrix) -> list[Style]:
    """The styles that occur in a matrix."""
    return [STYLES[matrix.grid["styles"][kind]] for kind in sorted(set(matrix.grid["cells"]))]


def subscripted(text: str) -> str:
    """Our own words, with the subscripts of φ_min and its kin marked for `spelled`. Names stay as they are."""
    return _NAME_OR_SUBSCRIPT.sub(lambda found: found[1] or f"{_LOWER}{found[2]}{_LOWER}", text)


def spelled(text: str, escape: Callable[[str], str], lower: str) -> str:
    """A text as markup, with each subscript put into the pattern `lower`."""
    parts = [escape(visible(part)) if part else "" for part in text.split(_LOWER)]
    return "".join(lower.format(part) if place % 2 else part for place, part in enumerate(parts))

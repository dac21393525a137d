"""Small strips that summarise the whole graph under a drawing of a part of it."""

from typing import SupportsFloat

import numpy as np

from explorer.scene.model import Mark, Panel
from preach_core.support.arrays import Ints

STRIP_WIDTH = 860
_MOST_BARS = 120


def label(
    text: str, x: float, y: float, anchor: str = "middle", size: float = 13, style: str = "muted"
) -> Mark:
    return Mark("text", style, round(x, 1), y, text=text, anchor=anchor, size=size)


def name_label(text: str, x: float, y: float, anchor: str = "middle", size: float = 13) -> Mark:
    """A label that holds a user's text, in which nothing becomes a subscript."""
    return Mark("text", "ink", round(x, 1), y, text=text, anchor=anchor, size=size, is_name=True)


def bar(
    left: float, width: float, y: float, height: float, style: str, tip: str = "", text: str = ""
) -> Mark:
    return Mark("box", style, round(left + width / 2, 1), y, round(width, 1), height, text, tip=tip, size=13)


def share(part: SupportsFloat, total: int) -> str:
    """A percentage that never rounds something to nothing, or nearly all to all."""
    percent = 100 * float(part) / max(total, 1)
    if 0 < percent < 0.05 or 99.95 < percent < 100:
        return "< 0.1 %" if percent < 1 else "> 99.9 %"
    return f"{percent:.1f} %"


def level_histogram(levels: Ints, chosen: int, name: str, flipped: bool) -> Panel:
    """Nodes per level, on a logarithmic scale. `flipped` puts level 0 on the right."""
    top = int(levels.max())
    per_bar = top // _MOST_BARS + 1
    counts = np.bincount(levels // per_bar)
    width = (STRIP_WIDTH - 20) / len(counts)
    ends = (top, 0) if flipped else (0, top)
    marks = [
        label(f"The whole graph: nodes per {name}, log scale, up to {counts.max():,}", STRIP_WIDTH / 2, 58),
        label(f"{name} {ends[0]:,}", 10, 58, "start"),
        label(f"{name} {ends[1]:,}", STRIP_WIDTH - 10, 58, "end"),
    ]
    for number, count in enumerate(counts.tolist()):
        height = round(44 * float(np.log1p(count) / np.log1p(counts.max())), 1)
        left = 10 + width * (len(counts) - 1 - number if flipped else number)
        span = f"{number * per_bar:,}" + (f" to {(number + 1) * per_bar - 1:,}" if per_bar > 1 else "")
        style = "chosen-bar" if number == chosen // per_bar else "bar"
        marks.append(
            bar(left, width * 0.9, 47 - height / 2, height, style, f"Nodes on {name} {span}: {count:,}")
        )
    return Panel(marks, STRIP_WIDTH, 68, strip=True)

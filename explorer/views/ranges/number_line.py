"""The DFS numbers 1..n of one side, cut into a node's ranges, with the truth underneath."""

import numpy as np

from explorer.scene.model import Mark, Panel
from explorer.scene.names import Names, text_width
from explorer.scene.strips import STRIP_WIDTH, bar, label, name_label
from explorer.scene.styles import rule_style
from preach_core import Index
from preach_core.inspection import inspect, span
from preach_core.support.arrays import Ints

_MOST_CELLS = 24
_LEFT, _WIDTH = 58, STRIP_WIDTH - 64
_TITLE_Y, _LINE_Y, _TRUTH_Y, _FOOT_Y = 10, 34, 59, 79
_TITLES = {"own_range": "own", "ptree_range": "p_tree", "undecided": "?"}


def segments(index: Index, node: int, side: int) -> list[tuple[range, str]]:
    """The numbers 1..n in consecutive pieces, each with the style of the rule that decides it."""
    pieces, start = [], 1
    for rule, numbers in sorted(inspect(index).ranges(node, side).items(), key=lambda item: item[1].start):
        pieces += [(range(start, numbers.start), "undecided"), (numbers, rule_style(rule))]
        start = numbers.stop
    return [piece for piece in pieces if piece[0]]


def number_line(index: Index, node: int, side: int) -> Panel:
    inside, pieces = inspect(index), segments(index, node, side)
    reached = np.sort(inside.numbers(side)[inside.search_space(node, side)])
    marks = [label("φ", _LEFT - 10, _LINE_Y, "end", 15), label("truth", _LEFT - 10, _TRUTH_Y, "end")]
    in_cells = index.n_components <= _MOST_CELLS
    # A long line gives each piece room for its text, and shares out only the rest by size.
    least = 0 if in_cells else min(104, _WIDTH / len(pieces))
    left = float(_LEFT)
    for numbers, style in pieces:
        width = least + (_WIDTH - least * len(pieces)) * len(numbers) / index.n_components
        title = "undecided" if style == "undecided" and width > 66 else _TITLES.get(style, style)
        marks.append(label(title, left + width / 2, _TITLE_Y, style="ink", size=13 if width > 40 else 11))
        hits = reached[np.searchsorted(reached, numbers.start) : np.searchsorted(reached, numbers.stop)]
        if in_cells:
            marks += _cells(index, side, numbers, style, hits, left, width)
        else:
            marks += _stretch(numbers, style, hits, left, width)
        left += width
    return Panel(marks, STRIP_WIDTH, _FOOT_Y + 11, strip=True)


def _cells(
    index: Index, side: int, numbers: range, style: str, hits: Ints, left: float, width: float
) -> list[Mark]:
    """One cell per number, with a square if it is truly reached, and its node's name if all names fit."""
    names, each, marks = Names(index), width / len(numbers), []
    named = all(text_width(names.brief(node), 13) < each for node in range(index.n_components))
    for place, number in enumerate(numbers):
        node, x = int(inspect(index).by_number(side)[number]), left + (place + 0.5) * each
        cell = bar(x - each / 2 + 2, each - 4, _LINE_Y, 24, style, names.whole(node), str(number))
        cell.pick, cell.size = names.id(node), 14
        marks.append(cell)
        if number in hits:
            marks.append(bar(x - 6, 12, _TRUTH_Y, 12, "truth"))
        if named:
            marks.append(name_label(names.brief(node), x, _FOOT_Y))
    return marks


def _stretch(numbers: range, style: str, hits: Ints, left: float, width: float) -> list[Mark]:
    """One bar for many numbers, over the share of each slice of it that is truly reached."""
    text = span(numbers[0], numbers[-1]) if len(numbers) > 1 else str(numbers[0])
    marks = [bar(left + 2, width - 4, _LINE_Y, 24, style, text, text)]
    marks[0].size = min(13, round(13 * (width - 16) / text_width(text, 13), 1))
    slices = min(len(numbers), int(width // 5))
    borders = numbers.start + np.arange(slices + 1) * len(numbers) // slices
    each = (width - 8) / slices
    for place, filled in enumerate((np.diff(np.searchsorted(hits, borders)) / np.diff(borders)).tolist()):
        if filled:
            height = round(3 + 9 * filled, 1)
            marks.append(bar(left + 4 + place * each, each - 1, _TRUTH_Y + 6 - height / 2, height, "truth"))
    reach = (
        "all" if len(hits) == len(numbers) else f"{len(hits):,} of {len(numbers):,}" if len(hits) else "none"
    )
    return [*marks, label(reach, left + width / 2, _FOOT_Y, size=12)]

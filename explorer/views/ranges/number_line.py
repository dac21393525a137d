"""The DFS numbers 1..n of one side: a node's ranges, the truth, and what its neighbours offered it."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from explorer.scene.model import Frame, Mark, Panel
from explorer.scene.names import Names, text_width
from explorer.scene.strips import STRIP_WIDTH, bar, label, name_label
from explorer.scene.styles import rule_style
from explorer.views.ranges.offers import LANES, LOSES, VOID, WINS, Offer, Offers
from preach_core import Index, Step
from preach_core.inspection import Kind, inspect, span, step_nodes
from preach_core.support.arrays import Ints

_MOST_CELLS, _WIDEST_CELL = 24, 39
_LEFT, _RIGHT = 52, 6
_TITLE_Y, _LINE_Y, _FOOT_Y, _TRUTH_Y, _LANES_Y, _LANE = 9, 29, 50, 67, 86, 19
_TITLES = {"own_range": "own", "ptree_range": "p_tree", "undecided": "?"}
_LANE_OF = dict(zip((Kind.BOUND_MIN, Kind.BOUND_GAP, Kind.BOUND_PTREE), LANES, strict=True))


def segments(index: Index, node: int, side: int) -> list[tuple[range, str]]:
    """The numbers 1..n in consecutive pieces, each with the style of the rule that decides it."""
    pieces, start = [], 1
    for rule, numbers in sorted(inspect(index).ranges(node, side).items(), key=lambda item: item[1].start):
        pieces += [(range(start, numbers.start), "undecided"), (numbers, rule_style(rule))]
        start = numbers.stop
    return [piece for piece in pieces if piece[0]]


class NumberLine:
    """A small graph has a cell for each number, and a larger one a bar for each piece."""

    def __init__(self, index: Index, side: int) -> None:
        self._index, self._side, self._names = index, side, Names(index)
        self._n = index.n_components
        self._in_cells = self._n <= _MOST_CELLS
        widest = max(text_width(self._names.brief(node), 13) for node in range(min(self._n, _MOST_CELLS)))
        room = STRIP_WIDTH - _LEFT - _RIGHT
        self._width = min(room, max(_WIDEST_CELL, widest + 22) * max(self._n, 6))
        self._named = self._in_cells and widest < self._width / self._n
        self._scale = [1.0, self._n + 1.0], [float(_LEFT), _LEFT + self._width]
        self._marks = [label("φ", _LEFT - 8, _LINE_Y, "end", 15)]
        self._marks += [
            label(lane, _LEFT - 8, _LANES_Y + _LANE * row, "end") for row, lane in enumerate(LANES)
        ]
        self._playing: list[Mark] = []

    def _box(
        self, numbers: range, y: float, height: float, style: str, tip: str = "", text: str = ""
    ) -> Mark:
        left, right = np.interp([numbers.start, numbers.stop], *self._scale).tolist()
        width = max(right - left - 4, 4)
        return bar((left + right - width) / 2, width, y, height, style, tip, text)

    def _show(self, frame: Frame, marks: Sequence[Mark]) -> list[Mark]:
        """Add marks that appear with this frame."""
        for mark in marks:
            frame.set(mark, mark.style)
            mark.style = "hidden"
        self._marks += marks
        return list(marks)

    def play(self, steps: Sequence[Step], frames: Sequence[Frame]) -> None:
        """Keep the line live through the frames of the DFS, and tell each finished node's offers in them."""
        every = range(1, self._n + 1)
        if self._in_cells:
            blank = [
                self._box(every[at : at + 1], _LINE_Y, 22, "unnumbered", text=str(at + 1))
                for at in range(self._n)
            ]
        else:
            blank = [self._box(every, _LINE_Y, 22, "unnumbered", text=span(1, self._n))]
        self._marks += blank
        self._playing += blank
        cells: dict[int, Mark] = {}
        weighed: list[Mark] = []
        offers = None
        for step, frame in zip(steps, frames, strict=True):
            node = step_nodes(step)[0]
            if step.kind in _LANE_OF and offers:
                frame.table = offers.table([_LANE_OF[step.kind]])
                frame.say = f"{frame.say}\n{offers.about_the_rest(_LANE_OF[step.kind])}".strip()
                continue
            for mark in weighed:
                frame.set(mark, "hidden")
            weighed = []
            if step.kind is Kind.DFS_ENTER:
                marks = self._cell(step.values["number"], "stacked", self._in_cells)
                cells[node] = marks[0]
                frame.set(blank[step.values["number"] - 1] if self._in_cells else None, "hidden")
                self._playing += self._show(frame, marks)
            elif step.kind is Kind.DFS_FINISH:
                offers = Offers(self._index, node, self._side)
                own = self._box(range(offers.own.phi, offers.own.phi_hat + 1), _TRUTH_Y, 10, "own_range")
                title = label("own", _LEFT - 8, _TRUTH_Y, "end")
                weighed = self._show(frame, [title, own, *self._offer_marks(offers)])
                frame.set(cells.get(node), "done")
                frame.table, frame.say = offers.table(), f"{frame.say} {offers.summary()}"
        self._playing += weighed

    def finish(self, node: int, result: Frame) -> Panel:
        """Cut the line into this node's ranges in the last frame."""
        inside, pieces = inspect(self._index), segments(self._index, node, self._side)
        if not self._in_cells:
            # A long line gives each piece room for its text, and shares out only the rest by size.
            least = min(104, self._width / len(pieces))
            widths = [
                least + (self._width - least * len(pieces)) * len(numbers) / self._n for numbers, _ in pieces
            ]
            borders = [*(float(numbers.start) for numbers, _ in pieces), self._n + 1.0]
            self._scale = borders, np.cumsum([_LEFT, *widths]).tolist()
        reached = np.sort(inside.numbers(self._side)[inside.search_space(node, self._side)])
        marks = [label("truth", _LEFT - 8, _TRUTH_Y, "end")]
        for numbers, style in pieces:
            whole = self._box(numbers, _LINE_Y, 22, style)
            title = "undecided" if style == "undecided" and whole.w > 62 else _TITLES.get(style, style)
            marks.append(label(title, whole.x, _TITLE_Y, style="ink", size=13 if whole.w > 34 else 11))
            hits = reached[np.searchsorted(reached, numbers.start) : np.searchsorted(reached, numbers.stop)]
            if self._in_cells:
                marks += [mark for number in numbers for mark in self._cell(number, style, with_text=True)]
                middles = (self._box(range(hit, hit + 1), 0, 0, "").x for hit in hits.tolist())
                marks += [bar(middle - 5, 10, _TRUTH_Y, 10, "truth") for middle in middles]
            else:
                marks += _stretch(whole, numbers, hits)
        for mark in self._playing:
            result.set(mark, "hidden")
        self._show(result, [*marks, *self._offer_marks(Offers(self._index, node, self._side))])
        return Panel(self._marks, _LEFT + self._width + _RIGHT, _LANES_Y + 2.6 * _LANE, strip=True)

    def _cell(self, number: int, style: str, with_text: bool) -> list[Mark]:
        """One number, and its node's name if all names fit."""
        node = int(inspect(self._index).by_number(self._side)[number])
        cell = self._box(
            range(number, number + 1), _LINE_Y, 22, style, self._names.whole(node), str(number) * with_text
        )
        cell.pick = self._names.id(node)
        return [cell, *[name_label(self._names.brief(node), cell.x, _FOOT_Y)] * self._named]

    def _offer_marks(self, offers: Offers) -> list[Mark]:
        """Equal offers share a box, in the look of the best of them. Subtrees nest, so each is named at its root."""
        alike: dict[tuple[str, range], list[Offer]] = defaultdict(list)
        for offer in sorted(offers.all, key=lambda offer: (WINS, LOSES, VOID).index(offer.fate)):
            alike[offer.lane, offer.numbers].append(offer)
        marks = []
        for (lane, numbers), made in sorted(alike.items(), key=lambda item: -len(item[0][1])):
            y, wins = _LANES_Y + _LANE * LANES.index(lane), made[0].fate == WINS
            box = self._box(numbers, y, 16, made[0].fate, f"Offered for {lane}: {made[0].text}")
            box.facts = " ".join(map(offers.reason, made))
            marks.append(box)
            whose = "".join([self._names.brief(made[0].neighbour), "+" * (len(made) > 1)])
            if self._named:
                marks.append(name_label(whose, self._box(numbers[:1], 0, 0, "").x, y))
            elif wins:
                leftward = box.x > _LEFT + self._width / 2
                x = box.x + (box.w / 2 + 5) * (-1 if leftward else 1)
                marks.append(name_label(f"{made[0].text} from {whose}", x, y, "end" if leftward else "start"))
        return marks


def _stretch(whole: Mark, numbers: range, hits: Ints) -> list[Mark]:
    """One bar for many numbers, over the share of each slice of it that is truly reached."""
    whole.text = whole.tip = span(numbers[0], numbers[-1]) if len(numbers) > 1 else str(numbers[0])
    whole.size = min(13, round(13 * (whole.w - 12) / text_width(whole.text, 13), 1))
    marks, left = [whole], whole.x - whole.w / 2 + 2
    slices = min(len(numbers), int(whole.w // 5))
    borders = numbers.start + np.arange(slices + 1) * len(numbers) // slices
    each = (whole.w - 4) / slices
    for place, filled in enumerate((np.diff(np.searchsorted(hits, borders)) / np.diff(borders)).tolist()):
        if filled:
            height = round(3 + 9 * filled, 1)
            marks.append(bar(left + place * each, each - 1, _TRUTH_Y + 5 - height / 2, height, "truth"))
    reach = (
        "all" if len(hits) == len(numbers) else f"{len(hits):,} of {len(numbers):,}" if len(hits) else "none"
    )
    return [*marks, label(f"{reach} reached", whole.x, _FOOT_Y, size=12)]

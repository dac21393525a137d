"""Mark a node's two full and three empty ranges."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from random import Random
from typing import Any, NamedTuple

import numpy as np

from explorer.exercises.boards import Board, below, links, random_boards
from explorer.exercises.model import Ending, Feedback, Picture, Question, Script, listed, marked
from explorer.scene.model import Table
from explorer.scene.names import bold
from explorer.scene.styles import rule_style
from preach_core import Heuristics
from preach_core.inspection import FORWARD, NO_NODE, Values, span

_RULES = {
    "own_range": "The own range runs from φ to φ̂: the node itself, and all that its DFS tree edges lead to.",
    "above": "“Above” holds all numbers after φ̂, the end of the own range.",
    "min": "Each neighbour offers its φ_min. The smallest wins, unless the node's own φ is smaller still.",
    "below": "“Below” holds all numbers before φ_min.",
    "p_tree": "Each neighbour offers its own range and its p_tree range. Only those count that come before the "
    "node's φ, and the longest of them wins.",
    "gap end": "An earlier neighbour, one with a smaller φ, offers its φ̂. A later one offers its φ_gap. "
    "The largest offer wins.",
    "gap": "The gap holds the numbers between φ_gap and the node's φ, but neither of the two.",
}
_MOST_NEIGHBOURS = 3
"""More would not fit on a phone."""
_OWN, _MIN, _P_TREE, _GAP = range(1, 5)
"""The columns of the table."""


class Problem(NamedTuple):
    board: Board
    node: str


class _Offer(NamedTuple):
    """A range for p_tree, which `neighbour` owns or passes on."""

    neighbour: str
    numbers: range
    is_own: bool

    @property
    def column(self) -> int:
        return _OWN if self.is_own else _P_TREE


def pose(rng: Random, hard: bool) -> Problem:
    """A node with all five ranges. A hard one has a later neighbour, and a p_tree range of several nodes."""
    # The numbers to be typed are drawn first. Left to chance, one value would be right nearly half the time.
    phi_min = 2 + below(rng, 5 - hard)
    phi_gap = phi_min + hard + below(rng, 2)
    boards = random_boards(rng, (4, 3, 4) if hard else (3, 4, 3), 0.8)
    while True:
        board = next(boards)
        values = board.inside.values(FORWARD)
        fitting = (values.phi_min == phi_min) & (values.phi_gap == phi_gap)
        if hard:
            fitting &= (values.phi_hat > values.phi) & (values.ptree_phi_hat > values.ptree_phi)
        for place in np.flatnonzero(fitting).tolist():
            node = board.names[place]
            if (
                len(board.inside.ranges(place, FORWARD)) == 5
                and 2 <= len(board.neighbours(node)) <= _MOST_NEIGHBOURS
            ):
                return Problem(board, node)


def values_of(board: Board, node: str, side: int = FORWARD) -> Values:
    return Values(*map(int, board.inside.values(side, board.id(node))))


def ptree_text(values: Values) -> str:
    return span(values.ptree_phi, values.ptree_phi_hat) if values.ptree_phi else "none"


def _offers(board: Board, node: str) -> list[_Offer]:
    offers = []
    for neighbour in board.neighbours(node):
        ranges = board.inside.ranges(board.id(neighbour), FORWARD)
        for rule in (Heuristics.OWN_RANGE, Heuristics.PTREE_RANGE):
            if rule in ranges:
                offers.append(_Offer(neighbour, ranges[rule], rule is Heuristics.OWN_RANGE))
    return offers


def _text(numbers: range) -> str:
    return span(numbers[0], numbers[-1])


def script(problem: Problem) -> Script:
    sheet = _Sheet(*problem)
    v, own = bold(problem.node), sheet.own
    yield from sheet.mark(
        Heuristics.OWN_RANGE,
        f"Mark the own range of {v}.",
        f"The own range is {v} and all under it in the DFS tree: {span(own.phi, own.phi_hat)}.",
        f"no tree edges lead to it from {v}",
    )
    yield from sheet.mark(
        Heuristics.ABOVE,
        f"Mark the empty range “above” of {v}.",
        f"“Above” is all after φ̂ = {own.phi_hat}. Had {v} reached any of it, the DFS would have gone there from {v}.",
        f"its number is not above φ̂ = {own.phi_hat}",
    )
    yield from sheet.ask_phi_min()
    yield from sheet.mark(
        Heuristics.BELOW,
        f"Mark the empty range “below” of {v}.",
        f"“Below” is all before φ_min = {own.phi_min}, the smallest number that {v} reaches.",
        f"its number is not below φ_min = {own.phi_min}",
    )
    yield from sheet.ask_p_tree()
    yield from sheet.ask_phi_gap()
    yield from sheet.mark(
        Heuristics.GAP,
        f"Mark the gap of {v}.",
        f"The gap lies strictly between φ_gap = {own.phi_gap} and φ = {own.phi}.",
        f"its number is not between {own.phi_gap} and {own.phi}",
    )
    rest = [node for node in sheet.line if sheet.picture.nodes.get(node) is None]
    remark = f"They say nothing of {listed(rest)}." if rest else "They cover every node."
    yield Ending(f"These are the five ranges of {v}. {remark}", sheet.picture.styled(rest, "undecided"))


class _Sheet:
    """The picture, which gains a range or a value with each step."""

    def __init__(self, board: Board, node: str) -> None:
        inside = board.inside
        self.board, self.node, self.own = board, node, values_of(board, node)
        self.ranges = inside.ranges(board.id(node), FORWARD)
        self.bounds = inside.bounds(board.id(node), FORWARD)
        self.phi = board.named(inside.numbers(FORWARD))
        self.line = "".join(sorted(board.names, key=self.phi.__getitem__))
        self.theirs = {neighbour: values_of(board, neighbour) for neighbour in board.neighbours(node)}
        rows = [
            [bold(neighbour), span(its.phi, its.phi_hat), str(its.phi_min), ptree_text(its), str(its.phi_gap)]
            for neighbour, its in self.theirs.items()
        ]
        parents = board.named(inside.parents(FORWARD))
        tree = [(board.names[parent], child) for child, parent in parents.items() if parent != NO_NODE]
        self.picture = Picture(
            board,
            notes={other: f"φ = {number}" for other, number in self.phi.items()},
            ringed=node,
            line=self.line,
            table=Table(["Neighbour", "own range", "φ_min", "p_tree range", "φ_gap"], rows),
        ).along(tree, "forward-tree")

    def nodes(self, numbers: range) -> str:
        return self.line[numbers.start - 1 : numbers.stop - 1]

    def named(self, node: str) -> str:
        return f"{bold(node)} ({self.phi[node]})"

    def showing(
        self, neighbour: str, column: int, target: str, *, void: Iterable[tuple[str, int]] = ()
    ) -> Picture:
        """The cell of the winning offer, the path to what it offers, and the cells that are `void`."""
        assert self.picture.table
        row = list(self.theirs).index
        muted = [(row(other), place) for other, place in void]
        table = replace(self.picture.table, stress=[(row(neighbour), column)], muted=muted)
        path = [self.node, *map(str, self.board.index.path(neighbour, target) or [neighbour])]
        return self.picture.along(links(path), "offer-path").but(table=table)

    def ask(self, kind: str, text: str, right: Sequence[str], **how: Any) -> Question:
        return Question(kind, text, _RULES[kind], self.picture, right, **how)

    def mark(self, rule: Heuristics, text: str, why: str, against: str) -> Script:
        wanted, style = self.nodes(self.ranges[rule]), rule_style(rule)
        given = yield self.ask(style, text, [marked(wanted)], click="nodes")
        name = "own" if rule is Heuristics.OWN_RANGE else style
        self.picture = self.picture.styled(wanted, style).but(spans={name: self.ranges[rule]})
        objection = ""
        if extra := [node for node in given if node not in wanted]:
            objection = f"{self.named(extra[0])} does not belong: {against}. "
        if missing := [node for node in wanted if node not in given]:
            objection += f"You left out {listed(missing)}. "
        yield Feedback(objection + why, self.picture.judged(given, wanted), lingers=False)

    def judged_number(self, picture: Picture, number: int, right: int) -> Picture:
        return picture.judged(self.line[number - 1 : number] if number else "", self.line[right - 1])

    def ask_phi_min(self) -> Script:
        least, v = self.own.phi_min, bold(self.node)
        answer = yield self.ask("min", f"What is φ_min of {v}?", [str(least)], most=len(self.line))
        number, giver = int(answer), self.board.names[self.bounds.min_from]
        objection = ""
        if number > least:
            objection = f"{v} reaches a smaller number than {number}. "
        elif number < least:
            objection = f"No neighbour offers a number as small as {number}. "
        why = f"The smallest φ_min of a neighbour is {least}, that of {bold(giver)}."
        shown = self.judged_number(self.showing(giver, _MIN, self.line[least - 1]), number, least)
        yield Feedback(objection + why, shown)

    def ask_p_tree(self) -> Script:
        best, v = self.ranges[Heuristics.PTREE_RANGE], bold(self.node)
        offers = {marked(self.nodes(offer.numbers)): offer for offer in _offers(self.board, self.node)}
        earlier = {answer: offer for answer, offer in offers.items() if offer.numbers.start < self.own.phi}
        ties = [answer for answer, offer in earlier.items() if len(offer.numbers) == len(best)]
        answer = yield self.ask("p_tree", f"Mark the p_tree range of {v}.", ties, click="nodes")

        objection = ""
        if answer not in offers:
            objection = "No neighbour offers what you marked. "
        elif answer not in earlier:
            objection = (
                f"{_text(offers[answer].numbers)} lies inside the own range of {v}, and would add nothing. "
            )
        elif answer not in ties:
            objection = f"{_text(offers[answer].numbers)} is on offer, but is not the longest. "
        won = offers[marked(self.nodes(best)) if objection else answer]
        what = "its own range" if won.is_own else "its p_tree range"
        why = f"{bold(won.neighbour)} offers {what}, {_text(won.numbers)}, the longest before φ = {self.own.phi}."
        if others := [_text(offers[tie].numbers) for tie in ties if offers[tie] != won]:
            why += f" It was a tie with {' and '.join(others)}."
        wanted = self.nodes(won.numbers)
        self.picture = self.picture.styled(wanted, "ptree_range").but(spans={"p_tree": won.numbers})
        late = [offer for offer in _offers(self.board, self.node) if offer.numbers.start > self.own.phi]
        shown = self.showing(
            won.neighbour, won.column, wanted[0], void=[(o.neighbour, o.column) for o in late]
        )
        yield Feedback(objection + why, shown.judged(answer, wanted))

    def ask_phi_gap(self) -> Script:
        end, v = self.own.phi_gap, bold(self.node)
        answer = yield self.ask("gap end", f"What is φ_gap of {v}?", [str(end)], most=len(self.line))
        number, giver = int(answer), self.board.names[self.bounds.gap_from]
        column = {other: _OWN if its.phi < self.own.phi else _GAP for other, its in self.theirs.items()}
        what = "φ̂ of the earlier" if column[giver] == _OWN else "φ_gap of the later"
        why = f"The largest offer is {end}, the {what} neighbour {bold(giver)}."
        if later := [other for other, its in self.theirs.items() if its.phi_hat == number > self.own.phi]:
            why = f"{number} is the φ̂ of {bold(later[0])}, which comes after {v} and does not offer it. {why}"
        elif number > end:
            why = f"No neighbour offers {number}. {why}"
        elif number < end:
            why = f"With {number}, the gap would hold {self.named(self.line[end - 1])}, which {v} reaches. {why}"
        void = [(other, _GAP if offered == _OWN else _OWN) for other, offered in column.items()]
        shown = self.showing(giver, column[giver], self.line[end - 1], void=void)
        yield Feedback(why, self.judged_number(shown, number, end))

"""Mark a node's two full and three empty ranges."""

from random import Random
from typing import NamedTuple

import numpy as np

from explorer.exercises.boards import Board, below, links, random_boards
from explorer.exercises.model import Ending, Feedback, Picture, Question, Script, listed, marked, nodes_in
from explorer.scene.model import Table
from explorer.scene.names import bold
from explorer.scene.styles import rule_style
from preach_core import Heuristics
from preach_core.inspection import FORWARD, NO_NODE, Values, span

RULE = (
    "The own range is the node's DFS subtree, φ to φ̂. The rest comes from its neighbours. "
    "φ_min is the smallest of its own φ and their φ_min. "
    "For p_tree, each neighbour offers its own range and its p_tree range. The largest that begins before φ wins. "
    "For φ_gap, each offers its φ_gap, and also its φ̂ if it was numbered before the node. The largest wins."
)


class Problem(NamedTuple):
    board: Board
    node: str


class _Offer(NamedTuple):
    """A range for p_tree, which `neighbour` owns or passes on."""

    neighbour: str
    numbers: range
    is_own: bool


def pose(rng: Random, hard: bool) -> Problem:
    """A node that has all five ranges. In a hard exercise, a neighbour has a p_tree range to offer too."""
    # The numbers to be typed are drawn first. Left to chance, one value would be right nearly half the time.
    phi_min = 2 + below(rng, 5)
    phi_gap = phi_min + below(rng, 2)
    boards = random_boards(rng, (4, 3, 4) if hard else (3, 4, 3), 0.8)
    while True:
        board = next(boards)
        values = board.inside.values(FORWARD)
        for place in np.flatnonzero((values.phi_min == phi_min) & (values.phi_gap == phi_gap)).tolist():
            node = board.names[place]
            if len(board.inside.ranges(place, FORWARD)) < 5 or len(board.neighbours(node)) < 2:
                continue
            if not hard or any(not offer.is_own for offer in _offers(board, node)):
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
    remark = f"Only {listed(rest)} would need more than these ranges." if rest else "They cover every node."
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
            table=Table(["Neighbour", "φ..φ̂", "φ_min", "p_tree range", "φ_gap"], rows),
        ).along(tree, "forward-tree")

    def nodes(self, numbers: range) -> str:
        return self.line[numbers.start - 1 : numbers.stop - 1]

    def named(self, node: str) -> str:
        return f"{bold(node)} ({self.phi[node]})"

    def showing(self, neighbour: str, column: int, target: str) -> Picture:
        """The cell of a neighbour's offer, and the path through that neighbour to what it offers."""
        assert self.picture.table
        stress = [(list(self.theirs).index(neighbour), column)]
        table = Table(self.picture.table.head, self.picture.table.rows, stress)
        path = [self.node, *map(str, self.board.index.path(neighbour, target) or [neighbour])]
        return self.picture.along(links(path)).but(table=table)

    def mark(self, rule: Heuristics, text: str, why: str, against: str) -> Script:
        wanted = self.nodes(self.ranges[rule])
        answer = yield Question(rule_style(rule), text, self.picture, [marked(wanted)], click="nodes")
        given = nodes_in(answer)
        self.picture = self.picture.styled(wanted, rule_style(rule))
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
        answer = yield Question(
            "min", f"What is φ_min of {v}?", self.picture, [str(least)], most=len(self.line)
        )
        number, giver = int(answer), self.board.names[self.bounds.min_from]
        objection = ""
        if number > least:
            objection = f"{v} reaches a smaller number than {number}. "
        elif number < least:
            objection = f"No neighbour reaches {number}, so neither does {v}. "
        why = f"The smallest φ_min of a neighbour is {least}, that of {bold(giver)}."
        shown = self.judged_number(self.showing(giver, 2, self.line[least - 1]), number, least)
        yield Feedback(objection + why, shown)

    def ask_p_tree(self) -> Script:
        best, v = self.ranges[Heuristics.PTREE_RANGE], bold(self.node)
        offers = {marked(self.nodes(offer.numbers)): offer for offer in _offers(self.board, self.node)}
        earlier = {answer: offer for answer, offer in offers.items() if offer.numbers.start < self.own.phi}
        ties = [answer for answer, offer in earlier.items() if len(offer.numbers) == len(best)]
        answer = yield Question("p_tree", f"Mark the p_tree range of {v}.", self.picture, ties, click="nodes")

        objection = ""
        if answer not in offers:
            objection = "No neighbour offers what you marked. "
        elif answer not in earlier:
            objection = (
                f"{_text(offers[answer].numbers)} lies inside the own range of {v}, and would add nothing. "
            )
        elif answer not in ties:
            objection = f"{_text(offers[answer].numbers)} is on offer, but is not the largest. "
        won = offers[marked(self.nodes(best)) if objection else answer]
        what = "its own range" if won.is_own else "its p_tree range"
        why = (
            f"{bold(won.neighbour)} offers {what}, {_text(won.numbers)}, and no offer that begins before "
            f"φ = {self.own.phi} is larger."
        )
        if others := [_text(offers[tie].numbers) for tie in ties if offers[tie] != won]:
            why += f" {' or '.join(others)} would have been right too."
        wanted = self.nodes(won.numbers)
        self.picture = self.picture.styled(wanted, "ptree_range")
        shown = self.showing(won.neighbour, 1 if won.is_own else 3, wanted[0])
        yield Feedback(objection + why, shown.judged(nodes_in(answer), wanted))

    def ask_phi_gap(self) -> Script:
        end, v = self.own.phi_gap, bold(self.node)
        answer = yield Question(
            "gap end", f"What is φ_gap of {v}?", self.picture, [str(end)], most=len(self.line)
        )
        number, giver = int(answer), self.board.names[self.bounds.gap_from]
        is_own = self.theirs[giver].phi_gap != end
        why = f"The largest offer is {end}, the {'φ̂' if is_own else 'φ_gap'} of {bold(giver)}."
        later = [node for node, its in self.theirs.items() if its.phi_hat == number > self.own.phi]
        if later:
            why = f"{number} is the φ̂ of {bold(later[0])}, which was numbered after {v} and does not count. {why}"
        elif number > end:
            why = f"No neighbour offers {number}. {why}"
        elif number < end:
            why = f"With {number}, the gap would hold {self.named(self.line[end - 1])}, which {v} reaches. {why}"
        shown = self.showing(giver, 1 if is_own else 4, self.line[end - 1])
        yield Feedback(why, self.judged_number(shown, number, end))

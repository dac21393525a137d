"""Run a query that the first test leaves open. The steps and the verdicts are those of the index's own trace."""

from collections import Counter
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from explorer.exercises.boards import Board, below, link, links, random_boards
from explorer.exercises.contraction import edge_styles
from explorer.exercises.model import (
    Choice,
    Ending,
    Feedback,
    Picture,
    Question,
    Script,
    arrows,
    listed,
    marked,
)
from explorer.exercises.verdicts import MEET, QUEUE, Test
from explorer.scene.names import bold
from explorer.scene.styles import SIDE_NAMES
from preach_core import QueryTrace, Step
from preach_core.inspection import BACKWARD, FORWARD, SIDES, Kind

_NEXT_RULE = (
    "The two sides take turns, forward first, and a side with an empty queue passes. A side takes the oldest node "
    "from its queue. The answer is no only when both queues are empty."
)
_EDGE_RULE = (
    "A side only climbs to higher orders: the forward search along the arrows, and the backward search against "
    "them. It tests these neighbours alphabetically, and skips those that it has met before."
)
_TEST_RULE = (
    "If the other side has met the node, the answer is yes. Otherwise try the seven rules, and name any that holds. "
    "The own range and the p_tree range say yes. The other five drop the node. Each side has DFS numbers of its own."
)
_STOP = Choice("stop", "No node: the answer is no")
_TESTS = (Kind.QUEUE, Kind.PRUNE, Kind.ACCEPT, Kind.MEET)
_COMMON = ("gap", "level", "backward_level", "above")
"""The rules that chance favours, the last in hard tasks only. One sits out of each task, so that none is a good guess."""
_PATIENCE = 1000
"""After this many graphs that rule may come back. A long search that ends in no can hardly do without the gap."""


class Problem(NamedTuple):
    board: Board
    trace: QueryTrace
    shows_sides: bool


def pose(rng: Random, hard: bool) -> Problem:
    """A search of both sides, as likely to end in yes as in no. A hard one always goes on beyond s and t."""
    reachable, n_tests = rng.random() < 0.5, 2 + 2 * hard
    resting = _COMMON[below(rng, 3 + hard)]
    for tries, board in enumerate(random_boards(rng, (4, 3, 4, 3) if hard else (4, 3, 4), 0.8)):
        sources, targets = np.divmod(np.arange(len(board.names) ** 2), len(board.names))
        found = board.inside.survey(sources, targets)
        fitting = (found.reachable == reachable) & (found.expanded >= 2 + hard) & (found.expanded <= 3)
        for pair in np.flatnonzero(fitting & (found.scanned >= n_tests) & (found.scanned <= n_tests + 2)):
            trace = board.index.explain(board.names[sources[pair]], board.names[targets[pair]])
            tests = [_test(board, trace, step) for step in trace.steps if step.kind in _TESTS]
            right = Counter(answer for test in tests for answer in test.right)
            is_varied = (
                max(right.values()) <= 2 and right[QUEUE] <= 1 and (resting not in right or tries > _PATIENCE)
            )
            if len(tests) >= n_tests and is_varied:
                return Problem(board, trace, not hard)
    raise AssertionError("The graphs never end.")


def _test(board: Board, trace: QueryTrace, step: Step) -> Test:
    side = step.side.number
    goal = trace.target if side == FORWARD else trace.source
    return Test(board, str(step.node), str(goal), side, meets=step.kind is Kind.MEET)


def script(problem: Problem) -> Script:
    search, trace = _Search(problem), problem.trace
    for step in trace.steps:
        if step.kind is Kind.EXPAND:
            yield from search.expand(str(step.node), step.side.number)
        elif step.kind in _TESTS:
            yield from search.test(step)
        elif step.kind is Kind.EXHAUSTED:
            yield from search.ask_next(_STOP.answer, "Both queues are empty and the sides never met.")
    s, t = bold(trace.source), bold(trace.target)
    if trace.path:
        path = [str(node) for node in trace.path]
        shown = search.picture.styled(path, "path").along(links(path), "path-edge")
        yield Ending(f"Yes, {s} reaches {t}: {arrows(path)}.", shown)
    else:
        yield Ending(f"No, {s} does not reach {t}.", search.picture)


class _Search:
    """The picture and the two queues, as the trace is followed."""

    def __init__(self, problem: Problem) -> None:
        self.board, self.trace = board, trace = problem.board, problem.trace
        s, t = str(trace.source), str(trace.target)
        self.order = board.named(board.inside.order)
        self.queues = [[s], [t]]
        self.met = [{s}, {t}]
        self.turn: int | None = None
        """The side that expanded last."""
        self.opening = f"Does {bold(s)} reach {bold(t)}? "
        self.picture = Picture(
            board,
            nodes={s: "forward-queued", t: "backward-queued"},
            edges=edge_styles(board, board.inside, "idle") if problem.shows_sides else {},
            notes={node: f"order {order}" for node, order in self.order.items()},
            tags={s: "s", t: "t"},
        )

    @property
    def with_queues(self) -> Picture:
        titles = [f"{name.capitalize()} queue" for name in SIDE_NAMES]
        return self.picture.but(
            lists=[(titles[side], f"{SIDE_NAMES[side]}-queued", [*self.queues[side]]) for side in SIDES]
        )

    def ask_next(self, right: str, why: str) -> Script:
        last = (
            "The first test decided nothing."
            if self.turn is None
            else f"The {SIDE_NAMES[self.turn]} side has had its turn."
        )
        text = f"{self.opening}{last} Which node is expanded {'first' if self.turn is None else 'next'}?"
        answer = yield Question(
            "next", text, _NEXT_RULE, self.with_queues, [right], click="node", choices=[_STOP]
        )
        waits_on = next((side for side in SIDES if answer in self.queues[side]), None)
        if answer == right:
            objection = ""
        elif answer == _STOP.answer:
            objection = "It is too early for no, which needs two empty queues. "
        elif waits_on is None:
            objection = f"{bold(answer)} is in neither queue. "
        elif right in self.queues[waits_on]:
            objection = f"{bold(answer)} was queued after {bold(right)}. "
        else:
            objection = f"{bold(answer)} waits for the next turn of the {SIDE_NAMES[waits_on]} side. "
        shown = self.with_queues.judged([answer] * (answer != _STOP.answer), [right])
        yield Feedback(objection + why, shown.but(ringed=right * (right != _STOP.answer)), lingers=False)

    def expand(self, node: str, side: int) -> Script:
        name, board = SIDE_NAMES[side], self.board
        climbs = [board.names[other] for other in board.inside.rch_neighbours(board.id(node), side)]
        why = f"The {name} side takes {bold(node)} from its queue."
        if side == self.turn:
            why = f"The {SIDE_NAMES[1 - side]} queue is empty, so the {name} side goes again, with {bold(node)}."
        yield from self.ask_next(node, why + ("" if climbs else f" It has no {name} edge to follow."))
        self.queues[side].remove(node)
        self.turn, self.picture = side, self.picture.styled(node, f"{name}-expanded")
        if climbs:
            yield from self._ask_edges(node, side, climbs)

    def _ask_edges(self, node: str, side: int, climbs: Sequence[str]) -> Script:
        name, v = SIDE_NAMES[side], bold(node)
        text = f"{self.opening}Mark all nodes that the {name} search can step to from {v}."
        asking = self.with_queues.but(ringed=node)
        seen = [other for other in climbs if other in self.met[side]]
        # To leave out the nodes that this side will skip is as good an answer.
        right = list(dict.fromkeys(filter(None, [marked(climbs), marked(set(climbs) - set(seen))])))
        given = yield Question("edges", text, _EDGE_RULE, asking, right, click="nodes")
        objection, evidence = "", []
        if extra := next((other for other in given if other not in climbs), None):
            tail, head = edge = link(node, extra, side)
            objection = f"There is no edge {bold(tail)} → {bold(head)}. "
            if edge in self.board.edges:
                objection = (
                    f"{bold(extra)} has a lower order, so its edge is the {SIDE_NAMES[1 - side]} side's. "
                )
                evidence = [edge]
        if given not in right and (missing := [other for other in climbs if other not in given]):
            objection += f"You left out {listed(missing)}. "
        way = "against" if side == BACKWARD else "along"
        why = f"Going {way} the arrows, {v} (order {self.order[node]}) climbs to {listed(climbs)}."
        if seen:
            why += f" It skips {listed(seen)}, which it has met before."
        self.met[side].update(climbs)
        followed = [link(node, other, side) for other in climbs]
        self.picture = self.picture.along(followed, f"{name}-followed")
        shown = (
            asking.but(edges=self.picture.edges)
            .along(evidence, f"{SIDE_NAMES[1 - side]}-edge")
            .judged(given, climbs)
        )
        yield Feedback(objection + why, shown, lingers=False)

    def test(self, step: Step) -> Script:
        test = _test(self.board, self.trace, step)
        name, asking = SIDE_NAMES[test.side], self.picture.but(ringed=test.node, table=test.table())
        text = f"{self.opening}The {name} search arrives at {bold(test.node)}. Which of these holds?"
        answer = yield Question("rule", text, _TEST_RULE, asking, test.right, choices=test.choices())
        if test.right == [QUEUE]:
            self.queues[test.side].append(test.node)
        style = {Kind.QUEUE: f"{name}-queued", Kind.PRUNE: "pruned"}.get(step.kind, "decisive")
        if test.right != [MEET]:
            self.picture = self.picture.styled(test.node, style)
        yield test.feedback(answer, asking.styled(test.node, style))

"""The test of one node in a search: what may be answered, what is right, and why."""

import functools
from dataclasses import dataclass, replace

from explorer.exercises.boards import Board
from explorer.exercises.model import Choice, Feedback, Picture
from explorer.exercises.ranges import ptree_text, values_of
from explorer.scene.model import Table
from explorer.scene.names import bold
from explorer.scene.styles import SIDE_NAMES, rule_style
from explorer.views.query.first_test import condition
from preach_core import Heuristics
from preach_core.heuristics import FULL_RANGES, RULES
from preach_core.inspection import BACKWARD, FORWARD, RULE_NAMES

QUEUE, MEET = "queue", "meet"
_BY_ANSWER = {rule_style(rule): rule for rule in RULES}
_COLUMNS = ["L", "L′", "φ", "φ̂", "φ_min", "φ_gap", "p_tree"]
_COMPARED = {
    Heuristics.LEVEL: (["L"], "L"),
    Heuristics.BACKWARD_LEVEL: (["L′"], "L′"),
    Heuristics.OWN_RANGE: (["φ", "φ̂"], "φ"),
    Heuristics.PTREE_RANGE: (["p_tree"], "φ"),
    Heuristics.ABOVE: (["φ̂"], "φ"),
    Heuristics.BELOW: (["φ_min"], "φ"),
    Heuristics.GAP: (["φ_gap", "φ"], "φ"),
}
"""The columns that each rule reads, of the node and of the goal."""


@dataclass(frozen=True)
class Test:
    """One side has arrived at `node`, and heads for `goal`. It `meets` the other side if that has been there."""

    board: Board
    node: str
    goal: str
    side: int
    meets: bool

    @functools.cached_property
    def holding(self) -> list[Heuristics]:
        ends = [self.board.id(self.node)], [self.board.id(self.goal)]
        tests = self.board.inside.first_tests(*(ends if self.side == FORWARD else ends[::-1]))
        return [rule for rule in RULES if tests.holds(rule)[0, self.side]]

    @property
    def right(self) -> list[str]:
        return [MEET] if self.meets else [rule_style(rule) for rule in self.holding] or [QUEUE]

    def symbols(self, rule: Heuristics) -> str:
        v, goal = self.node, self.goal
        start, end = (v, goal) if self.side == FORWARD else (goal, v)
        return {
            Heuristics.LEVEL: f"L({start}) ≥ L({end})",
            Heuristics.BACKWARD_LEVEL: f"L′({start}) ≤ L′({end})",
            Heuristics.OWN_RANGE: f"φ ≤ φ({goal}) ≤ φ̂",
            Heuristics.PTREE_RANGE: f"φ({goal}) in p_tree",
            Heuristics.ABOVE: f"φ({goal}) > φ̂",
            Heuristics.BELOW: f"φ({goal}) < φ_min",
            Heuristics.GAP: f"φ_gap < φ({goal}) < φ",
        }[rule]

    def choices(self) -> list[Choice]:
        rules = [Choice(answer, RULE_NAMES[rule], self.symbols(rule)) for answer, rule in _BY_ANSWER.items()]
        return [
            Choice(MEET, "the sides meet", "before any rule"),
            *rules,
            Choice(QUEUE, "no rule", "it is queued"),
        ]

    def table(self, rule: Heuristics | None = None) -> Table:
        """The values of the node and of the goal, with those that `rule` compares stressed."""
        own = values_of(self.board, self.node, self.side)

        def levels(node: str) -> list[int]:
            return [values_of(self.board, node, side).level for side in (FORWARD, BACKWARD)]

        rows = [
            [
                bold(self.node),
                *levels(self.node),
                own.phi,
                own.phi_hat,
                own.phi_min,
                own.phi_gap,
                ptree_text(own),
            ],
            [f"goal {bold(self.goal)}", *levels(self.goal), values_of(self.board, self.goal, self.side).phi],
        ]
        cells = [[*map(str, row), *[""] * (1 + len(_COLUMNS) - len(row))] for row in rows]
        table = Table([SIDE_NAMES[self.side], *_COLUMNS], cells)
        if rule:
            of_node, of_goal = _COMPARED[rule]
            table.stress = [(0, table.head.index(name)) for name in of_node] + [
                (1, table.head.index(of_goal))
            ]
        return table

    def _claim(self, rule: Heuristics) -> str:
        numbers = condition(
            self.board.index, rule, self.board.id(self.node), self.board.id(self.goal), self.side
        )
        return f"{self.symbols(rule)}, here {numbers}"

    def _showing(self, rule: Heuristics, picture: Picture) -> Picture:
        """The numbers that the rule compares on every node, and the range that it looks into."""
        inside, symbol = self.board.inside, _COMPARED[rule][1]
        if rule in Heuristics.LEVELS:
            values = self.board.named(inside.levels(FORWARD if rule is Heuristics.LEVEL else BACKWARD))
        else:
            values = self.board.named(inside.numbers(self.side))
            covered = [goal for goal in values if rule in replace(self, goal=goal).holding]
            picture = picture.styled(covered, rule_style(rule))
        notes = {node: f"{symbol} = {value}" for node, value in values.items()}
        return picture.but(notes=notes, table=self.table(rule), ringed=self.node + self.goal)

    def feedback(self, answer: str, picture: Picture) -> Feedback:
        """It speaks of the rule that the student named, and shows that one, whichever the index tried first."""
        v, named = bold(self.node), _BY_ANSWER.get(answer)
        other_side = SIDE_NAMES[1 - self.side]
        if self.meets:
            objection = (
                "" if answer == MEET else "No rule is tried here, because a meeting is looked for first. "
            )
            return Feedback(f"{objection}The {other_side} side has met {v}, so the answer is yes.", picture)
        objection = ""
        if answer == MEET:
            objection = f"The {other_side} side has not met {v}. "
        elif named and named not in self.holding:
            objection = f"The rule “{RULE_NAMES[named]}” needs {self._claim(named)}, which is false. "
        elif answer == QUEUE and self.holding:
            objection = f"{v} is not queued. "
        why, held = f"No rule holds, so {v} is queued.", None
        if self.holding:
            held = named if named in self.holding else self.holding[0]
            assert held is not None
            verdict = "the answer is yes" if held in FULL_RANGES else f"{v} is dropped"
            why = f"The rule “{RULE_NAMES[held]}” holds: {self._claim(held)}. So {verdict}."
            if held is not self.holding[0]:
                why += f" The index itself stops earlier, at “{RULE_NAMES[self.holding[0]]}”."
            elif others := [f"“{RULE_NAMES[rule]}”" for rule in self.holding[1:]]:
                why += f" Also right: {', '.join(others)}."
        shown = named or held
        return Feedback(objection + why, self._showing(shown, picture) if shown else picture)

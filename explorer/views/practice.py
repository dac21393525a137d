"""Questions that stop a recording and ask what comes next. Every answer is read from the index."""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from explorer.scene.drawing import Drawing, draw_dag
from explorer.scene.excerpts import is_handy, piece, whole_dag
from explorer.scene.model import Frame, Scene, Table
from explorer.scene.names import Names, bold
from explorer.scene.styles import SIDE_NAMES
from explorer.views.build_playback import CONTRACTION_CODE, contraction_frames, recorded
from explorer.views.query import wording
from explorer.views.query.finder import richest_nodes, sample_pairs, surveyed
from explorer.views.query.first_test import condition
from explorer.views.query.play import QUERY_CODE, QueryPlay
from preach_core import Heuristics, Index, Step
from preach_core.heuristics import RULES
from preach_core.inspection import BACKWARD, CONTRACT, FORWARD, RULE_NAMES, Kind, inspect, span, step_nodes

_CHOICES, _TIES_NAMED = 5, 6
NO_RULE = "no rule"


@dataclass(frozen=True)
class Choice:
    text: str
    objection: str = ""
    """Why it is wrong. A right choice has none, and a tie has several right ones."""
    pick: int | None = None
    """The id of a node that a click chooses it by."""
    has_button: bool = True
    reason: str = ""
    """Why it is right, if the recording goes on to speak of another choice."""


@dataclass(frozen=True)
class Question:
    """`scene` runs up to the question, and `solution` is the frame that follows it."""

    scene: Scene
    solution: Frame
    choices: list[Choice]

    @property
    def right(self) -> set[int]:
        return {place for place, choice in enumerate(self.choices) if not choice.objection}

    def answered(self, place: int) -> Scene:
        objection, right = self.choices[place].objection, sorted(self.right)
        verdict = f"Not quite: {objection}." if objection else f"Right. {self.choices[place].reason}".strip()
        if len(right) > 1:
            ties = ", ".join(bold(self.choices[other].text) for other in right[:_TIES_NAMED])
            verdict += f" Each of these counts as right: {ties}{', …' if right[_TIES_NAMED:] else '.'}"
        sequel = "The index itself stops at an earlier rule. " * bool(self.choices[place].reason)
        solution = replace(self.solution, say=f"{verdict}\n{sequel}{self.solution.say}")
        return replace(self.scene, frames=[*self.scene.frames, solution])


class _Draws:
    """Seeded choices for one question. Over the rounds of a quiz, `in_turn` repeats nothing until all is used."""

    def __init__(self, seed: int, kind: int, turn: int) -> None:
        self._order, self._turn = random.Random(f"{seed} {kind}"), turn
        self.rng = random.Random(f"{seed} {kind} {turn}")

    def in_turn(self, options: list[int]) -> int:
        return self._order.sample(options, len(options))[self._turn % len(options)]


def practice_index(index: Index) -> Index:
    """The index to practise on: that of the whole graph, or of a piece of a large one."""
    return index if is_handy(index) else piece(index, int(richest_nodes(index)[0]))


def question(index: Index, seed: int, number: int) -> Question:
    """The same seed and number give the same question. The three kinds take turns, where the graph has them."""
    makers: list[Callable[[Index, _Draws], Question]] = [_next_node]
    makers += [_edge_side] * (inspect(index).dag.n_edges > 0) + [_rule] * (index.n_components > 1)
    turn, kind = divmod(number, len(makers))
    return makers[kind](index, _Draws(seed, kind, turn))


def _contraction(index: Index) -> tuple[Drawing, tuple[Step, ...], list[Frame]]:
    part = whole_dag(index)
    drawing, steps = draw_dag(index, part, every_edge=True), recorded(index, CONTRACT, part.nodes)
    return drawing, steps, list(contraction_frames(steps, drawing, Names(index), excerpt=False))


def _next_node(index: Index, draws: _Draws) -> Question:
    (drawing, steps, frames), names, dag = _contraction(index), Names(index), inspect(index).dag
    turns = [place for place, step in enumerate(steps) if step.kind is Kind.CONTRACT]
    place = draws.in_turn(turns[: max(1, len(turns) * 2 // 3)])
    gone = {step_nodes(step)[0] for step in steps[:place] if step.kind is Kind.CONTRACT}
    ready = {
        step_nodes(step)[0]: step.values["priority"] for step in steps[:place] if step.kind is Kind.READY
    }
    tied = {node for node in ready.keys() - gone if ready[node] == steps[place].values["priority"]}
    ask = Frame(
        "Which node is contracted next? Only a source or a sink of what is left may go, and the smallest "
        "degree d goes first.",
        line=2,
    )
    rest = sorted(drawing.nodes.keys() - gone)
    degrees = dag.degrees(0) + dag.degrees(1)
    for node in rest:
        ask.set(drawing.nodes[node], "plain", f"d = {degrees[node]}")
    # The tempting wrong choices: other sources and sinks, and inner nodes of small degree.
    wrong = sorted(
        set(rest) - tied, key=lambda node: (degrees[node] - 2 * (node in ready), draws.rng.random())
    )
    offered = list(dict.fromkeys([step_nodes(steps[place])[0], *sorted(tied)]))[:2]
    offered = sorted(offered + wrong[: _CHOICES - len(offered)])
    scene = Scene("Practice", [drawing.panel()], [*frames[:place], ask], CONTRACTION_CODE)

    def objection(node: int) -> str:
        if node not in ready:
            return f"{names.bold(node)} still has edges both in and out, so it is neither a source nor a sink"
        least = steps[place].values["priority"]
        return (
            ""
            if node in tied
            else f"{names.bold(node)} may go, but its degree {degrees[node]} is more than {least}"
        )

    choices = [Choice(names.drawn(node), objection(node), names.id(node), node in offered) for node in rest]
    return Question(scene, frames[place], choices)


def _edge_side(index: Index, draws: _Draws) -> Question:
    (drawing, steps, frames), names = _contraction(index), Names(index)
    place = draws.in_turn([place for place, step in enumerate(steps) if step.kind is Kind.ASSIGN])
    node, other = step_nodes(steps[place])
    side = steps[place].side.number
    tail, head = (node, other) if side == FORWARD else (other, node)
    ask = Frame(
        f"{names.bold(node)} has just been contracted. Which search gets the edge from {names.bold(tail)} to "
        f"{names.bold(head)}?",
        line=3,
    )
    ask.set(drawing.edges[tail, head], "asked-edge")
    ask.look_at(drawing.nodes[node])
    scene = Scene("Practice", [drawing.panel()], [*frames[:place], ask], CONTRACTION_CODE)
    objection = f"searches climb to higher orders, so they can only leave {names.bold(node)} by this edge"
    choices = [
        Choice(f"the {name} search", "" if name == steps[place].side else objection) for name in SIDE_NAMES
    ]
    return Question(scene, frames[place], choices)


def _rule(index: Index, draws: _Draws) -> Question:
    sources, targets = sample_pairs(index)
    found = surveyed(index, Heuristics.PREACH)
    # Draw the way a query ends first, so that the rare rules come up as often as the common ones.
    ways = np.where(found.expanded > 0, -1, found.rule)
    pair = draws.rng.choice(np.flatnonzero(ways == draws.in_turn(np.unique(ways).tolist())).tolist())
    names = Names(index)
    play = QueryPlay(
        index, names.id(sources[pair]), names.id(targets[pair]), Heuristics.PREACH, every_edge=True
    )
    frames, steps = [frame for _, frame in play.frames()], play.trace.steps
    tested = [place for place, step in enumerate(steps) if step.rule or step.kind is Kind.QUEUE]
    place = draws.rng.choice(tested or [0])
    node, side = step_nodes(steps[place])[0], steps[place].side.number
    goal = play.ends[1 - side]
    tests = inspect(index).first_tests(*(([node], [goal]) if side == FORWARD else ([goal], [node])))
    ask = Frame(
        f"{wording.question(names, play.trace)} The {steps[place].side} side "
        f"tests {names.bold(node)} against {names.bold(goal)}. "
        "Which rule fires?",
        table=_values(index, node, goal, side),
        result=True,
    )
    ask.look_at(play.drawing.nodes[node])
    solution = replace(frames[place], table=ask.table, lists=[], result=True)
    scene = Scene("Practice", [play.drawing.panel()], [*frames[:place], ask], QUERY_CODE)

    def choice(rule: Heuristics) -> Choice:
        claim = f"“{RULE_NAMES[rule]}” needs {condition(index, rule, node, goal, side)}"
        if not tests.holds(rule)[0, side]:
            return Choice(RULE_NAMES[rule], f"{claim}, which is false")
        return Choice(
            RULE_NAMES[rule], reason=f"The rule {claim}, which is true." * (rule is not steps[place].rule)
        )

    return Question(
        scene,
        solution,
        [
            *map(choice, RULES),
            Choice(NO_RULE, "a rule does hold" if tests.holds(Heuristics.PREACH)[0, side] else ""),
        ],
    )


def _values(index: Index, node: int, goal: int, side: int) -> Table:
    names, inside = Names(index), inspect(index)
    own, way = inside.values(side, node), "" if side == FORWARD else "backward "
    rows = [
        ["level L", *(str(inside.levels(FORWARD)[v]) for v in (node, goal))],
        ["backward level L′", *(str(inside.levels(BACKWARD)[v]) for v in (node, goal))],
        [f"{way}number φ", str(own.phi), str(inside.numbers(side)[goal])],
        ["φ̂, end of its subtree", str(own.phi_hat), ""],
        ["φ_min, least number found", str(own.phi_min), ""],
        ["φ_gap, where its gap begins", str(own.phi_gap), ""],
        ["p_tree range", span(own.ptree_phi, own.ptree_phi_hat) if own.ptree_phi else "none", ""],
    ]
    return Table(["", names.brief(node), f"goal {names.brief(goal)}"], rows)

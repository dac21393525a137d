"""What an exercise is made of, and how it is played through with a student's answers.

An exercise is a generator. It yields a `Question`, is sent the answer, yields the `Feedback` on that answer, and
goes on. So it can follow any valid choice, and the list of answers is all that has to be stored.
"""

import re
from collections.abc import Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeAlias

from explorer.exercises.boards import Board, Edge
from explorer.scene.model import Table
from explorer.scene.names import bold


@dataclass(frozen=True)
class Picture:
    """A board with the styles of its `nodes` and `edges`, and a note in each node.

    A `tag` is a badge on a node's corner. `line` holds the nodes in the order of a number line under the graph,
    and `spans` names runs of its numbers.
    """

    board: Board
    nodes: Mapping[str, str] = field(default_factory=dict)
    edges: Mapping[Edge, str] = field(default_factory=dict)
    notes: Mapping[str, str] = field(default_factory=dict)
    tags: Mapping[str, str] = field(default_factory=dict)
    ringed: str = ""
    line: str = ""
    spans: Mapping[str, range] = field(default_factory=dict)
    table: Table | None = None
    lists: Sequence[tuple[str, str, Sequence[str]]] = ()
    """Queues, each with its title and style."""

    def but(self, **changes: Any) -> "Picture":
        """A copy, in which the given mappings are laid over the old ones, and anything else replaces the old."""
        merged: dict[str, Any] = {
            name: {**getattr(self, name), **value} if isinstance(value, Mapping) else value
            for name, value in changes.items()
        }
        return replace(self, **merged)

    def styled(self, nodes: Iterable[str], style: str) -> "Picture":
        return self.but(nodes=dict.fromkeys(nodes, style))

    def along(self, edges: Iterable[Edge], style: str) -> "Picture":
        return self.but(edges=dict.fromkeys(edges, style))

    def judged(self, given: Iterable[str], right: Iterable[str]) -> "Picture":
        """Tick or cross each node that the student marked."""
        wanted = set(right)
        return self.but(tags={node: "✓" if node in wanted else "✗" for node in given})


class Choice(NamedTuple):
    answer: str
    title: str
    detail: str = ""


@dataclass(frozen=True)
class Question:
    """One step. `kind` names what is asked, `rule` is all that it takes, and `right` holds every valid answer.

    An answer is one of the `choices`, or else is made of what the student may `click` ("node" or "nodes") and of a
    number up to `most`: "C", "ACD", "3" or "C3".
    """

    kind: str
    text: str
    rule: str
    picture: Picture
    right: Sequence[str]
    click: str = ""
    most: int | None = None
    choices: Sequence[Choice] = ()

    def accepts(self, answer: str) -> bool:
        """Could the page have sent this answer?"""
        if any(answer == choice.answer for choice in self.choices):
            return True
        if self.click == "nodes":
            return bool(answer) and answer == marked(set(answer) & set(self.picture.board.names))
        node = f"[{self.picture.board.names}]" * (self.click == "node")
        number = "(0|[1-9][0-9]?)" * (self.most is not None)
        return bool(answer and re.fullmatch(node + number, answer))


class Feedback(NamedTuple):
    """What is said about an answer. That on a right one stays in view until it is dismissed only if it `lingers`."""

    text: str
    picture: Picture
    lingers: bool = True


class Ending(NamedTuple):
    text: str
    picture: Picture


Script: TypeAlias = Generator[Question | Feedback | Ending, str, None]


class Marked(NamedTuple):
    question: Question
    answer: str
    feedback: Feedback

    @property
    def is_right(self) -> bool:
        return self.answer in self.question.right


class Attempt(NamedTuple):
    """The steps that a student has taken, and what comes `next`. `n_steps` includes those still to come."""

    steps: list[Marked]
    next: Question | Ending
    n_steps: int

    @property
    def n_right(self) -> int:
        return sum(step.is_right for step in self.steps)

    @property
    def is_finished(self) -> bool:
        return isinstance(self.next, Ending)


def _take(script: Script, question: Question, answer: str) -> tuple[Marked, Question | Ending]:
    feedback, following = script.send(answer), next(script)
    assert isinstance(feedback, Feedback) and not isinstance(following, Feedback)
    return Marked(question, answer, feedback), following


def play(script: Script, answers: Iterable[str]) -> Attempt:
    """Mark the answers, up to the first that does not fit its question."""
    steps, current = [], next(script)
    assert not isinstance(current, Feedback)
    for answer in answers:
        if isinstance(current, Ending) or not current.accepts(answer):
            break
        step, current = _take(script, current, answer)
        steps.append(step)
    return Attempt(steps, current, len(steps) + len(play_rightly(script, current)))


def play_rightly(script: Script, asked: Question | Ending | None = None) -> list[Marked]:
    """Give the first right answer to each question, from the beginning or from the one just `asked`."""
    steps, current = [], asked or next(script)
    while isinstance(current, Question):
        step, current = _take(script, current, current.right[0])
        steps.append(step)
    return steps


def marked(nodes: Iterable[str]) -> str:
    """The answer that marks these nodes."""
    return "".join(sorted(nodes))


def listed(nodes: Iterable[str], last: str = "and") -> str:
    """Names within a sentence."""
    *others, final = map(bold, nodes)
    return f"{', '.join(others)} {last} {final}" if others else final


def arrows(path: Iterable[str]) -> str:
    return " → ".join(map(bold, path))


def also_right(answer: str, ties: Iterable[str]) -> str:
    """A sentence on the other nodes of a tie, if there are any."""
    others = [node for node in ties if node != answer]
    return f" It was a tie with {listed(others)}." if others else ""

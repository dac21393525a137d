"""A student's work on a set: its marks by topic, and the file that holds it.

The file holds no marks. They are worked out again from the seed and the answers.
"""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from explorer.exercises.model import Attempt, play_rightly
from explorer.exercises.tasks import MOST_SEED, TOPICS, task_set
from preach_core.errors import InputError

FORMAT, VERSION = "preach-exercises", 1
LONGEST_NAME = 80


class Score(NamedTuple):
    right: int
    answered: int
    steps: int

    @classmethod
    def of(cls, attempts: Sequence[Attempt]) -> "Score":
        return cls(
            sum(attempt.n_right for attempt in attempts),
            sum(len(attempt.steps) for attempt in attempts),
            sum(attempt.n_steps for attempt in attempts),
        )


@dataclass(frozen=True)
class Work:
    """`answers` holds a list for each task of the set."""

    name: str
    seed: int
    answers: Sequence[Sequence[str]]

    @cached_property
    def attempts(self) -> list[Attempt]:
        return [task.attempt(given) for task, given in zip(task_set(self.seed), self.answers, strict=True)]

    def by_topic(self) -> dict[str, Score]:
        tasks = list(zip(task_set(self.seed), self.attempts, strict=True))
        return {topic: Score.of([done for task, done in tasks if task.topic == topic]) for topic in TOPICS}

    @property
    def total(self) -> Score:
        return Score.of(self.attempts)

    @property
    def fingerprint(self) -> str:
        """Tells whether another installation makes the same tasks from the seed."""
        solved = [play_rightly(task.script()) for task in task_set(self.seed)]
        tasks = [[steps[0].question.picture.board.edges, [step.answer for step in steps]] for steps in solved]
        return hashlib.sha256(json.dumps(tasks).encode()).hexdigest()[:12]

    def to_json(self) -> str:
        answers = [" ".join(step.answer for step in attempt.steps) for attempt in self.attempts]
        fields = {"format": FORMAT, "version": VERSION, "name": self.name, "set": self.seed}
        return json.dumps(fields | {"tasks": self.fingerprint, "answers": answers}, indent=1) + "\n"


def read_work(data: bytes) -> Work:
    """The work in a handed-in file. Raises `InputError` if it cannot be marked, and says why."""
    try:
        fields = json.loads(data)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise InputError("This is not a whole file of answers from the Practice page.")
    if fields.get("version") != VERSION:
        raise InputError(
            f"The file has format version {fields.get('version')}, and this program reads {VERSION}."
        )
    name, seed, answers = (fields.get(key) for key in ("name", "set", "answers"))
    if not isinstance(name, str) or len(name) > LONGEST_NAME:
        raise InputError(f"The file's “name” is not a text of at most {LONGEST_NAME} characters.")
    if type(seed) is not int or not 0 <= seed <= MOST_SEED:
        raise InputError(f"The file's “set” is not a whole number from 0 to {MOST_SEED}.")
    n_tasks = len(task_set(seed))
    if not isinstance(answers, list) or [type(given) for given in answers] != [str] * n_tasks:
        raise InputError(f"The file's “answers” are not {n_tasks} texts, one for each task.")
    work = Work(name, seed, [given.split() for given in answers])
    if fields.get("tasks") != work.fingerprint:
        raise InputError(f"The answers were given to other tasks than those of set {seed}.")
    for number, (given, attempt) in enumerate(zip(work.answers, work.attempts, strict=True), 1):
        if len(given) > (fitting := len(attempt.steps)):
            raise InputError(
                f"Answer {fitting + 1} of task {number}, {given[fitting][:20]!r}, fits no question."
            )
    return work

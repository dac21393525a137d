"""The topics, and the set of twelve tasks that a seed stands for."""

import functools
from collections.abc import Callable, Iterable
from random import Random
from typing import Any, NamedTuple

from explorer.exercises import contraction, cycles, dfs, levels, query, ranges
from explorer.exercises.model import Attempt, Script, play

MOST_SEED = 2**31 - 1


class Topic(NamedTuple):
    """`pose` draws an easy or a hard problem, and `script` leads through it."""

    title: str
    pose: Callable[[Random, bool], Any]
    script: Callable[[Any], Script]


TOPICS = {
    "cycles": Topic("Cycles", cycles.pose, cycles.script),
    "levels": Topic("Levels", levels.pose, levels.script),
    "dfs": Topic("DFS", dfs.pose, dfs.script),
    "ranges": Topic("Ranges", ranges.pose, ranges.script),
    "contraction": Topic("Contraction", contraction.pose, contraction.script),
    "query": Topic("Query", query.pose, query.script),
}


class Task(NamedTuple):
    topic: str
    seed: int
    hard: bool = False

    def script(self) -> Script:
        return TOPICS[self.topic].script(_posed(self))

    def attempt(self, answers: Iterable[str] = ()) -> Attempt:
        return play(self.script(), answers)


@functools.lru_cache(maxsize=512)
def _posed(task: Task) -> Any:
    return TOPICS[task.topic].pose(Random(f"{task.topic} {task.seed} {task.hard}"), task.hard)


def task_set(seed: int) -> list[Task]:
    """Each topic on a small graph, and then each on a larger one, with less help."""
    return [Task(topic, seed, hard) for hard in (False, True) for topic in TOPICS]

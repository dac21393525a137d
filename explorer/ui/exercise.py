"""An exercise inside Streamlit. Its answers live in the address, so a reload loses nothing."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from explorer.exercises import sheet
from explorer.exercises.model import Attempt, Question
from explorer.exercises.tasks import MOST_SEED, Task
from explorer.ui.state import current_page, current_view

SEPARATOR = "."
"""Stands between the answers in a parameter."""
_HEIGHT_OF_CONTROLS = 150


def parameters() -> dict[str, str]:
    """The part of this page's address that holds exercises. Changes to it go into the address."""
    return current_view().work.setdefault(current_page(), {})


def split(text: str) -> list[str]:
    return text.split(SEPARATOR) if text else []


def number_in(text: str, least: int = 0, most: int = MOST_SEED) -> int | None:
    fits = text.isascii() and text.isdecimal() and len(text) <= 10 and least <= int(text) <= most
    return int(text) if fits else None


def show(topic: str, *, taken: int = 0) -> bool:
    """Show an easy exercise on a graph of its own, and return whether it is finished.

    The parameter `x-TOPIC` holds its seed and the answers. The rest of the page takes `taken` pixels.
    """
    work, name = parameters(), f"x-{topic}"
    first, *answers = split(work.get(name, "")) or ["1"]
    if (seed := number_in(first)) is None:
        st.warning("The link's exercise is damaged. Here is a new one.")
        seed, answers = 1, []
        del work[name]

    def keep(answers: Sequence[str]) -> None:
        work[name] = SEPARATOR.join([str(seed), *answers])

    def another() -> None:
        work[name] = str((seed + 1) % MOST_SEED)

    return work_on(Task(topic, seed), answers, keep, taken=taken, another=another).is_finished


def work_on(
    task: Task,
    answers: Sequence[str],
    keep: Callable[[Sequence[str]], object],
    *,
    taken: int = 0,
    another: Callable[[], object] | None = None,
    onward: tuple[str, Callable[[], object]] | None = None,
    work: Mapping[str, object] | None = None,
) -> Attempt:
    """Show a task after these answers, and `keep` each new list of them.

    `another` adds the button "Try another", and `onward` is the label and the action of a button at the end.
    `work` has the `set` that the task is part of, and the `address` of its answers, if any, for the browser to keep.
    """
    attempt = task.attempt(answers)
    fitting = [step.answer for step in attempt.steps]
    # The place is always there, because the sheet would be drawn anew if it moved.
    notice = st.container(key="misfit")
    if len(fitting) < len(answers):
        notice.warning(
            f"The link's answers fit this exercise only up to step {len(fitting)}. It goes on from there."
        )
        keep(fitting)
    name = f"{task.topic} {task.seed} {task.hard}"
    step = f"{name} {SEPARATOR.join(fitting)}"

    def heard() -> None:
        match st.session_state["sheet"].get("event"):
            case {"key": key, "answer": str(answer)} if key == step:
                if isinstance(attempt.next, Question) and attempt.next.accepts(answer):
                    keep([*fitting, answer])
            case {"action": "another"} if another:
                another()
            case {"action": "onward"} if onward and attempt.is_finished:
                onward[1]()

    data: dict[str, Any] = sheet.to_dict(attempt) | {
        "task": name,
        "key": step,
        "opens_rule": not task.hard,
        "taken": _HEIGHT_OF_CONTROLS + taken,
        "another": another and "Try another",
        "onward": onward and onward[0],
        "work": work,
    }
    component = st.components.v2.component("preach_sheet", js=sheet.module())
    component(key="sheet", data=data, on_event_change=heard)
    return attempt

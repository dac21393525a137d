"""A whole set of exercises: the choice of task, the summary and the file to hand in."""

import contextlib
import random
import re
from collections.abc import Sequence
from urllib.parse import urlencode

import streamlit as st

from explorer.course.chapters import read_course
from explorer.exercises.hand_in import LONGEST_NAME, Score, Work
from explorer.exercises.tasks import MOST_SEED, TOPICS, task_set
from explorer.ui import widgets
from explorer.ui.exercise import SEPARATOR, number_in, parameters, split, work_on
from preach_core.errors import InputError

_SUMMARY = "summary"
_STYLE = """<style>
.st-key-tasks { flex-wrap: nowrap; }
@media (max-width: 760px) { .st-key-tasks > :has(.st-key-lead) { display: none; } }
</style>"""


def show() -> None:
    """The address holds the seed as `set`, the place as `task`, and each task's answers as `x-1`, `x-2` and so on."""
    work = parameters()
    seed = _seed(work)
    tasks = task_set(seed)
    answers = [split(work.get(f"x-{number}", "")) for number in range(1, len(tasks) + 1)]
    titles, unfinished = {}, []
    for number, (task, given) in enumerate(zip(tasks, answers, strict=True), 1):
        titles[str(number)] = f"{number}. {TOPICS[task.topic].title}{', harder' * task.hard}"
        if given and (attempt := task.attempt(given)).is_finished:
            titles[str(number)] += f" · {attempt.n_right}/{attempt.n_steps}"
        else:
            unfinished.append(str(number))
    titles[_SUMMARY] = "Summary"
    place = work["task"] = work["task"] if work.get("task") in titles else "1"

    st.html(_STYLE)
    with st.container(horizontal=True, vertical_alignment="center", key="tasks"):
        st.container(key="lead").markdown(
            f"Be the index: carry out each phase by hand. Set {seed} has {len(tasks)} tasks, and every step is marked."
        )
        # The titles are part of the key, because the box would go on showing the old title of its choice.
        binding = widgets.tied(f"task:{titles[place]}", place, lambda chosen: work.update(task=chosen))
        st.selectbox(
            "Task",
            list(titles),
            format_func=titles.__getitem__,
            label_visibility="collapsed",
            width=250,
            filter_mode=None,
            **binding,
        )
        with st.popover("Set", icon=":material/casino:"):
            _set_picker(work, seed)
    if place == _SUMMARY:
        _summary(seed, answers)
        if unfinished:
            st.button(
                f"Finish task {titles[unfinished[0]]}", on_click=lambda: work.update(task=unfinished[0])
            )
        return

    def keep(given: Sequence[str]) -> None:
        work[f"x-{place}"] = SEPARATOR.join(given)

    following = list(titles)[int(place)]
    label = "See the summary" if following == _SUMMARY else "Next task"
    work_on(
        tasks[int(place) - 1],
        answers[int(place) - 1],
        keep,
        onward=(label, lambda: work.update(task=following)),
        work={"set": seed, "address": any(answers) and urlencode(work)},
    )


def _seed(work: dict[str, str]) -> int:
    """The link's seed. Without one, a new set begins."""
    seed = number_in(work.get("set", ""))
    if seed is None:
        if "set" in work:
            st.toast("The link's set is no whole number. Here is a new set.")
        seed = _fresh_seed()
        _begin(work, seed, work.get("task", "1"))
    return seed


def _fresh_seed() -> int:
    return random.SystemRandom().randrange(1, 100_000)


def _begin(work: dict[str, str], seed: int, place: str = "1") -> None:
    work.clear()
    work.update(set=str(seed), task=place)


def _set_picker(work: dict[str, str], seed: int) -> None:
    st.markdown(f"This is set {seed}. This link gives a whole class the same tasks, without your answers:")
    st.code(f"{st.context.url or '/practice'}?set={seed}", language=None, wrap_lines=True)
    wanted = st.number_input("Another set", 0, MOST_SEED, None, placeholder="any", key=f"set:{seed}")
    st.button(
        "Start it, and drop my answers",
        on_click=lambda: _begin(work, _fresh_seed() if wanted is None else int(wanted)),
    )


def _summary(seed: int, answers: Sequence[Sequence[str]]) -> None:
    with st.spinner("Marking …"):
        work = Work("", seed, answers)
        scores = work.by_topic()
    total = work.total
    with st.container(width=640, key="summary"):
        st.subheader(f"{total.right} of {total.steps} steps right", anchor=False)
        for topic, score in scores.items():
            st.progress(score.right / score.steps, f"**{TOPICS[topic].title}**: {_in_words(score)}")
        missed = {
            topic: 1 - score.right / score.answered for topic, score in scores.items() if score.answered
        }
        if any(missed.values()):
            worst = max(missed, key=missed.__getitem__)
            st.markdown(f"Your largest share of mistakes was in **{TOPICS[worst].title}**. {_reading(worst)}")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name = st.text_input(
                "Your name", max_chars=LONGEST_NAME, key="student", persist_state="session", live=True
            ).strip()
            in_file_name = re.sub(r"\W+", "-", name.lower()).strip("-")
            st.download_button(
                "File to hand in",
                Work(name, seed, answers).to_json(),
                f"preach-set-{seed}-{in_file_name}.json",
                on_click="ignore",
                type="primary",
                icon=":material/download:",
                disabled=not name,
            )
        st.caption(
            "The file holds your name, the set and your answers, so that a teacher can mark it again. "
            "This is no defence against cheating: anyone can try a set twice, or edit the file."
        )


def _reading(topic: str) -> str:
    """A link to the chapter of the course that teaches the topic."""
    with contextlib.suppress(InputError):  # A teacher's slip in the course must not stop the handing in.
        for chapter in read_course().values():
            if any(screen.settings.get("exercise") == topic for screen in chapter.screens):
                return f"[Read its chapter](learn?{urlencode({'at': chapter.screens[0].place})})."
    return ""


def _in_words(score: Score) -> str:
    unanswered = score.steps - score.answered
    return f"{score.right} of {score.steps} right" + f", {unanswered} not answered yet" * bool(unanswered)

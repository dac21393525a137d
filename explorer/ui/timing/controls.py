"""The timing page's state, and the controls that start, follow and cancel its runs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from explorer.ui.markdown import literal
from explorer.ui.timing.background import BackgroundRun, Status
from explorer.ui.widgets import choice, row, tied
from preach_core import Index
from preach_core.experiments.methods import BIDIRECTIONAL, EXTENSIONS, PREACH, TUNED, WITH_HUBS, applicable
from preach_core.heuristics import SETTINGS

SMALL = 300_000
"""Up to this many nodes and edges, the rivals run without being asked."""
_POLL_SECONDS = 1.0


@dataclass
class Timings:
    """What one visitor has chosen and started. It follows them from page to page."""

    choices: dict[str, Any] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    """For `run_experiment`. Empty until the visitor has used the settings."""
    left_out: frozenset[str] = frozenset()
    past_the_paper: bool = False
    """Whether the extensions take the place of PReaCH's parts and of the paper's rivals."""
    jobs: dict[object, BackgroundRun] = field(default_factory=dict)

    def offered(self, index: Index) -> list[str]:
        if not self.past_the_paper:
            return applicable(index)
        return [BIDIRECTIONAL, PREACH, *[WITH_HUBS] * (WITH_HUBS in applicable(index)), *EXTENSIONS]

    def methods(self, index: Index, *, asked: bool) -> tuple[str, ...]:
        offered = self.offered(index)
        chosen = [method for method in offered if method not in self.left_out] or offered
        if asked or self.past_the_paper or index.graph.n_nodes + index.graph.n_edges <= SMALL:
            return tuple(chosen)
        return tuple(method for method in chosen if method in (*SETTINGS, WITH_HUBS, TUNED)) or tuple(
            SETTINGS
        )

    def start(self, key: object, run: Callable[..., Any], subject: object = None) -> BackgroundRun:
        """Give `run` as a `functools.partial`, so that visitors who ask for the same run can share it."""
        self.jobs[key] = BackgroundRun(run, subject, self.jobs.get(key))
        return self.jobs[key]

    def make_way(self, *keys: object) -> None:
        """Drop every unfinished job but these. Runs take turns, so it would hold up the one on show."""
        for key in [key for key, job in self.jobs.items() if key not in keys and job.running]:
            self.jobs.pop(key).cancel()


def timings() -> Timings:
    return st.session_state.setdefault("timings", Timings())


def pick(label: str, options: Mapping[Any, str], default: Any = None) -> Any:
    """Buttons whose choice outlives a page switch."""
    choices = timings().choices
    chosen = next(value for value in (choices.get(label), default, *options) if value in options)
    choice(label, options, tied(f"timing:{label}", chosen, lambda value: choices.update({label: value})))
    return chosen


def extensions_switch() -> None:
    state = timings()
    st.toggle(
        "Past the paper",
        help="Time the ideas from the paper's conclusion, and a later rival, beside PReaCH.",
        **tied("timing:past", state.past_the_paper, lambda value: setattr(state, "past_the_paper", value)),
    )


def settings_menu(index: Index, *, with_methods: bool) -> bool:
    """Returns whether the visitor asked for a run with new settings."""
    state = timings()
    old, methods = state.options, state.offered(index)
    # A new key closes the menu, so that it does not cover the run that it started.
    key = f"timing_settings:{state.choices.get('uses', 0)}"
    with (
        st.popover("Settings", icon=":material/settings:", key=key),
        st.form(f"{key}:form", border=False, width=520),
    ):
        kept = [method for method in methods if method not in state.left_out]
        if with_methods:
            kept = st.pills("Methods", methods, default=kept, selection_mode="multi")
        with row():
            seconds = st.number_input("Seconds for timing", 1, 600, old.get("seconds", 5))
            queries = st.number_input("Queries, at most", 100, 1_000_000, old.get("queries", 100_000), 10_000)
            seed = st.number_input("Seed", 0, 2**31 - 1, old.get("seed", 0), key=f"{key}:seed")
        with row():
            automatic: dict[str, Any] = {"placeholder": "by the graph's size"}
            budget = st.number_input(
                "Time budget per method, s", 0.01, 3600.0, old.get("max_seconds"), 1.0, **automatic
            )
            megabytes = old.get("max_bytes") and old["max_bytes"] // 10**6
            megabytes = st.number_input("Memory budget, MB", 1, 8000, megabytes, 100, **automatic)
        if not st.form_submit_button("Run with these", type="primary"):
            return False
        if not kept:
            st.warning("Choose at least one method.")
            return False
    state.options = {"seconds": seconds, "queries": queries, "seed": seed}
    state.options |= {"max_seconds": budget, "max_bytes": megabytes and megabytes * 10**6}
    state.left_out = (state.left_out | set(methods)) - set(kept)
    state.choices["uses"] = state.choices.get("uses", 0) + 1
    return True


def run_button(job: BackgroundRun, shown: Status, label: str) -> bool:
    """Progress and "Cancel" while the job runs, and else a button. Returns whether that was pressed."""
    if not shown.running:
        return st.button(label, type="primary", icon=":material/play_arrow:")
    st.button("Cancel", on_click=job.cancel, icon=":material/stop:")

    @st.fragment(run_every=_POLL_SECONDS)
    def follow() -> None:
        if not job.running or job.result is not shown.result:
            st.rerun()
        st.progress(min(job.share, 1.0), literal(f"{job.doing[:1].upper()}{job.doing[1:]} …"))

    with st.container(key="timing_progress"):
        follow()
    return False

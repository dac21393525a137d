"""The four views of the timing page. Each adds its controls to a row, and draws under it."""

import weakref
from functools import partial
from typing import NamedTuple

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.scene.abbreviations import shorten
from explorer.scene.names import visible
from explorer.ui.markdown import literal
from explorer.ui.stage import download
from explorer.ui.state import current_view, open_query
from explorer.ui.timing.background import BackgroundRun, Status
from explorer.ui.timing.controls import extensions_switch, pick, run_button, settings_menu, timings
from explorer.ui.view import ALL_SWITCHES, MODES, View
from explorer.ui.widgets import row
from explorer.views.timing import scaling
from explorer.views.timing.builds import build_figure, build_sentence
from explorer.views.timing.how_it_works import LESSON, PAST_THE_PAPER
from explorer.views.timing.queries import query_figure
from explorer.views.timing.sheet import standalone
from explorer.views.timing.spread import MEASURES, cost_text, spread_figure, spread_sentence, spreads
from preach_core.experiments import Result, run_experiment, run_scaling
from preach_core.experiments.published import HARDWARE
from preach_core.experiments.results import Scaling
from preach_core.heuristics import SETTINGS

_EXPERIMENT = "experiment"
_TINY = 300
# Streamlit greys a chart's text, which a projector washes out. On a phone a chart scrolls, or its columns would collide.
_STYLE = """<style>
.js-plotly-plot :is(.infolayer, .cartesianlayer) text { fill: currentColor !important; fill-opacity: 1 !important; }
.st-key-timing_chart { overflow-x: auto; }
.st-key-timing_chart > * { min-width: 1020px; }
@media (max-width: 1060px) { .st-key-timing_chart::before { content: "The chart scrolls sideways."; font-size: 0.875rem; } }
</style>"""


class Picture(NamedTuple):
    figure: go.Figure
    title: str
    sentence: str


def experiment_view(view: View, mode: str, controls: DeltaGenerator) -> None:
    """The three views of the run on the loaded graph, which starts by itself."""
    state, index = timings(), view.index
    key = _EXPERIMENT, state.past_the_paper
    state.make_way(key)

    def start(*, asked: bool) -> BackgroundRun:
        methods = state.methods(index, asked=asked)
        run = partial(run_experiment, index, methods=methods, **state.options)
        # An old result must not keep a large graph in memory.
        return state.start(key, run, (weakref.ref(index), methods))

    job = state.jobs.get(key)
    if job is None or job.subject[0]() is not index:
        job = start(asked=False)
    methods, status = job.subject[1], job.status()
    result: Result | None = status.result
    lacks_rivals = methods != state.methods(index, asked=True)
    with controls:
        if mode == "spread" and result and result.kinds:
            kind = pick("Kind of query", {kind: kind.capitalize() for kind in result.kinds}, "positive")
            measure = pick("Measure", MEASURES)
        extensions_switch()
        is_asked = settings_menu(index, with_methods=True)
        if run_button(job, status, "Run with the rivals" if lacks_rivals else "Run again") or is_asked:
            start(asked=True)
            st.rerun()

    title, rows = f"{MODES['timing'][mode]}: {visible(view.loaded.title)}", methods if status.running else ()
    picture = None
    if result and result.timings and mode == "queries":
        picture = Picture(query_figure(result, rows), title, result.summary)
    elif result and result.timings and mode == "spread":
        figure = spread_figure(result, index.graph.labels, kind, measure, rows)
        picture = Picture(figure, title, spread_sentence(result, kind, measure))
    elif result and result.builds and mode == "build":
        picture = Picture(build_figure(result, rows), title, build_sentence(result))
    _show(picture, job, status, mode)
    if result:
        st.caption(literal(_remarks(result)))
    if picture and result and mode == "spread":
        _costliest_table(view, result, kind, measure)
    _foot(picture, result, mode)


def scaling_view(view: View, controls: DeltaGenerator) -> None:
    state = timings()
    with controls:
        over = pick("Grow", {"nodes": "More nodes", "density": "More edges per node"})
        graphs = scaling.series(over, pick("Size", {False: "Small", True: "10 × larger"}))
        extensions_switch()
        key = graphs, state.past_the_paper
        is_asked = settings_menu(view.index, with_methods=False)

        def start() -> BackgroundRun:
            options = state.options | {"seconds": state.options.get("seconds", 5) / len(graphs.steps)}
            options |= {"methods": scaling.methods(state.past_the_paper), "kinds": scaling.KINDS}
            return state.start(key, partial(run_scaling, graphs.nodes, graphs.densities, **options))

        state.make_way(key, (_EXPERIMENT, state.past_the_paper))
        job = state.jobs.get(key) or start()
        status = job.status()
        if run_button(job, status, "Run again") or is_asked:
            start()
            st.rerun()
    found: Scaling | None = status.result
    picture = None
    if found:
        sentence = scaling.scaling_sentence(found, graphs)
        picture = Picture(scaling.scaling_figure(found, graphs), "Scaling on random graphs", sentence)
    _show(picture, job, status, "scaling")
    _foot(picture, found, "scaling")


def _show(picture: Picture | None, job: BackgroundRun, status: Status, mode: str) -> None:
    st.html(_STYLE)
    with st.container(key="timing_words"):
        if job.error and not status.running:
            st.error(literal(job.error))
        cancelled = "The run was cancelled. " if job.cancelled else ""
        if picture:
            st.markdown(literal(cancelled + picture.sentence))
        elif status.running:
            st.markdown("The first results appear in a moment. You can visit other pages meanwhile.")
        elif not job.error:
            st.markdown(f"{cancelled}There is nothing to draw.")
    if picture is None:
        return
    config = {
        "displayModeBar": True,
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"format": "svg", "filename": f"preach-{mode}"},
    }
    place = st.container(key="timing_chart")
    if mode != "spread":
        place.plotly_chart(picture.figure, config=config, key=f"timing:{mode}")
        return
    event = place.plotly_chart(
        picture.figure, config=config, key="timing:spread", on_select="rerun", selection_mode="points"
    )
    for point in event.selection.points:
        _watch(*point["customdata"])


def _watch(method: str, source: int, target: int) -> None:
    """A rival has no recording, so its query opens with PReaCH."""
    if current_view().holds((source, target)):
        open_query(source, target, SETTINGS.get(method, ALL_SWITCHES))


def _remarks(result: Result) -> str:
    machine, paper = result.environment, result.published
    too_small = (
        "A graph this small leaves hardly anything to search: choose a larger one to see what an index gains."
    )
    return " ".join(
        [
            *result.notes,
            *([too_small] if result.timings and result.facts.n_components < _TINY else []),
            *(f"{method} was stopped. {reason}" for method, reason in result.stopped.items()),
            *([f"All answers agree. Measured on {machine['processor']}."] if result.timings else []),
            *(
                [f"This graph matches the paper's {paper.name}, which was timed on {HARDWARE}."]
                if paper
                else []
            ),
        ]
    )


def _costliest_table(view: View, result: Result, kind: str, measure: str) -> None:
    """The dots once more, with whole names, for the keyboard."""
    labels, text = view.index.graph.labels, cost_text(measure)
    queries = [
        (method, query)
        for method, spread in spreads(result, kind, measure).items()
        for query in spread.worst[:3]
    ]
    rows = [
        {
            "player": "Watch",
            "method": method,
            "source": shorten(visible(labels[query.source]), 400),
            "target": shorten(visible(labels[query.target]), 400),
            MEASURES[measure].lower(): text(query.cost),
        }
        for method, query in queries
    ]

    def chosen() -> None:
        method, query = queries[st.session_state["timing_table"].row]
        st.session_state["timing_watch"] = method, query.source, query.target

    with st.expander("The costliest queries as a table"):
        st.caption("A query of a rival or of a plain search opens with PReaCH, since only that is recorded.")
        button = st.column_config.ButtonColumn("", on_click=chosen, key="timing_table")
        st.dataframe(rows, hide_index=True, column_config={"player": button})
    if query := st.session_state.pop("timing_watch", None):
        _watch(*query)


def _foot(picture: Picture | None, result: Result | Scaling | None, mode: str) -> None:
    if timings().past_the_paper:
        st.markdown(PAST_THE_PAPER)
    with st.expander("How it works"):
        st.markdown(LESSON)
    with row():
        if picture:
            download("This figure as HTML", lambda: standalone(*picture), f"preach-{mode}.html")
        if result:
            name = "preach-scaling" if mode == "scaling" else "preach-timing"
            download("All results as CSV", result.to_csv, f"{name}.csv")
            download("All results as JSON", result.to_json, f"{name}.json")
        if picture:
            st.caption("The camera above the figure saves it as SVG.")

"""What each index costs: the time to build it, where that time goes, and its size."""

from collections.abc import Iterator
from typing import NamedTuple

import plotly.graph_objects as go

from explorer.scene.styles import ACCENT, BACKWARD, FORWARD, GREY
from explorer.views.timing.sheet import PAPER_MARKER, Rows, log_axis, translucent
from preach_core.experiments import Result
from preach_core.experiments.measurements import Build
from preach_core.experiments.methods import BIDIRECTIONAL, EXTENSIONS, PREACH, RIVALS, TUNED, WITH_HUBS
from preach_core.inspection import CONDENSE
from preach_core.support.text import bytes_text, number_text, time_text

_TIME, _PHASES, _SIZE = range(3)
_BAR = {"type": "bar", "orientation": "h", "width": 0.62}
_BAR_SHARE = 0.72
_SHORTEST_NAMED = 0.0095
"""The share of the panel that one letter of a phase's name needs."""
_PHASE_LOOKS = {
    CONDENSE: (GREY, 0.5),
    "forward side": (FORWARD, 0.45),
    "backward side": (BACKWARD, 0.45),
    "other phases": (GREY, 0.12),
}


def build_figure(result: Result, methods: tuple[str, ...] = ()) -> go.Figure:
    """`methods` are the rows, where some have not run yet."""
    rows = methods or result.methods
    sheet = Rows(rows, ["Build time", "Where that time goes", "Size"], [1, 2.3, 1])
    sheet.layout["barmode"] = "overlay"
    sheet.advise("Times and sizes are on logarithmic scales.")
    paper = result.published
    published = {method: 1e9 * time for method in rows if paper and (time := paper.build_seconds(method))}
    times = {build.method: 1e9 * build.seconds for build in result.builds}
    sizes = {build.method: float(build.nbytes) for build in result.builds if build.nbytes is not None}
    for panel, values, more, label in ((_TIME, times, published, time_text), (_SIZE, sizes, {}, bytes_text)):
        sheet.axis("x", panel).update(
            log_axis([*values.values(), *more.values()], label, share=_BAR_SHARE, ticks=3)
        )
        sheet.add(
            panel,
            **_BAR,
            marker={
                "color": [
                    translucent(ACCENT if method in (PREACH, WITH_HUBS, TUNED) else GREY, 0.4)
                    for method in values
                ]
            },
            x=list(values.values()),
            y=sheet.rows(values),
        )
        sheet.write(panel, 1, {method: label(value) for method, value in values.items()})
    sheet.excuse(_TIME, result, times)
    sheet.write(_SIZE, 0.01, dict.fromkeys(times.keys() - sizes.keys(), "<i>not measured</i>"), "left")
    _phase_bars(sheet, result)
    if paper and published:
        sheet.add(
            _TIME,
            name=f"the paper's {paper.name}, on other hardware",
            mode="markers",
            marker=PAPER_MARKER,
            x=list(published.values()),
            y=sheet.rows(published),
            hovertext=[f"{method} in the paper: {time_text(ns)}" for method, ns in published.items()],
        )
    return sheet.figure()


def _phase_bars(sheet: Rows, result: Result) -> None:
    sheet.axis("x", _PHASES).update(
        range=[0, 1], tickformat=".0%", tickvals=[0.25, 0.5, 0.75], showgrid=False
    )
    for name, (colour, opacity) in _PHASE_LOOKS.items():
        spans = [span for build in result.builds for span in _spans(build) if _group(span.phase) == name]
        if spans:
            sheet.add(
                _PHASES,
                **_BAR,
                name=name,
                marker={"color": translucent(colour, opacity), "line": {"color": colour, "width": 1}},
                x=[span.share for span in spans],
                base=[span.start for span in spans],
                y=sheet.rows(span.method for span in spans),
                hovertext=[f"<b>{span.method}</b>, {span.phase}: {time_text(span.ns)}" for span in spans],
            )
        for method, phase, start, share, _ in spans:
            word = phase.removeprefix("forward ").removeprefix("backward ")  # The colour tells the side.
            if share > _SHORTEST_NAMED * (len(word) + 1):
                text = f'<span style="font-size: 12px">{word}</span>'
                sheet.write(_PHASES, start + share / 2, {method: text}, "center")


class _Span(NamedTuple):
    """One phase of a build. `start` and `share` are fractions of the whole build."""

    method: str
    phase: str
    start: float
    share: float
    ns: float


def _spans(build: Build) -> Iterator[_Span]:
    start = 0.0
    for phase, seconds in build.phases.items():
        share = seconds / (build.seconds or 1)
        yield _Span(build.method, phase, start, share, 1e9 * seconds)
        start += share


def _group(phase: str) -> str:
    """The phase's key in `_PHASE_LOOKS`."""
    side = f"{phase.split()[0]} side"
    return next((name for name in (phase, side) if name in _PHASE_LOOKS), "other phases")


def build_sentence(result: Result) -> str:
    own = result.build(PREACH) or result.build(WITH_HUBS)
    if own is None or not own.nbytes:
        return "A label or a stored number costs time and memory once, and saves time on every query."
    sentences = [f"{own.method} takes {time_text(1e9 * own.seconds)} to build, and {bytes_text(own.nbytes)}."]
    gains = [result.timing(method, "random") for method in (BIDIRECTIONAL, own.method)]
    if gains[0] and gains[1] and gains[0].ns > gains[1].ns:
        plain = result.build(BIDIRECTIONAL)
        extra_ns = 1e9 * (own.seconds - (plain.seconds if plain else 0))
        queries = number_text(max(1, round(extra_ns / (gains[0].ns - gains[1].ns))), 2)
        sentences.append(
            f"Against bidirectional BFS, that time is won back after about {queries} random queries."
        )
    for methods, subject in ((RIVALS, "The smallest rival"), (EXTENSIONS, "Past the paper, the smallest")):
        if sizes := [(build.nbytes or 0, build.method) for build in result.builds if build.method in methods]:
            nbytes, method = min(sizes)
            sentences.append(f"{subject} is {method}, with {bytes_text(nbytes)}.")
    return " ".join(sentences)

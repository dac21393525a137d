"""The main figure: time per query by method and kind, beside the work that no machine changes."""

from collections.abc import Sequence

import plotly.graph_objects as go

from explorer.scene.styles import GREY
from explorer.views.timing.sheet import KIND_LOOKS, PAPER_MARKER, Rows, count_axis, log_axis, squeezed
from preach_core.experiments import Result
from preach_core.experiments.methods import RCH_LABELS
from preach_core.experiments.timing import Timing
from preach_core.support.text import number_text, time_text

_WORK = {"expanded": "Nodes expanded", "scanned": "Edges scanned"}
_BAR_SHARE = 0.5
"""The rest of a panel holds two columns of numbers."""
_LABELINGS = ("PPL", "TF", RCH_LABELS)


def query_figure(result: Result, methods: Sequence[str] = ()) -> go.Figure:
    """`methods` are the rows, where some have not run yet."""
    kinds, paper = result.kinds, result.published
    titles = [f"{kind.capitalize()} queries\ntime and speed-up" for kind in kinds]
    titles += [title.replace(" ", "\n") for title in _WORK.values()]
    sheet = Rows(methods or result.methods, titles, [2.15] * len(kinds) + [1, 1])
    sheet.advise("Shorter bars are faster, on logarithmic scales.")
    published = {
        kind: {method: ns for method in sheet.methods if paper and (ns := paper.query_ns(method, kind))}
        for kind in kinds
    }
    times = [ns for timing in result.timings for ns in timing.repeats]
    times += [ns for by_method in published.values() for ns in by_method.values()]
    axis = log_axis(times, time_text, share=_BAR_SHARE, ticks=3)
    for panel, kind in enumerate(kinds):
        timings = [timing for timing in result.timings if timing.kind == kind]
        sheet.axis("x", panel).update(axis)
        _time_bars(sheet, panel, result, timings)
        for place, measure in enumerate(_WORK, len(kinds)):
            _work_dots(sheet, place, measure, timings, shift=0.22 * (panel - (len(kinds) - 1) / 2))
        if paper and published[kind]:
            sheet.add(
                panel,
                name=f"the paper's {paper.name}, on other hardware",
                mode="markers",
                marker=PAPER_MARKER,
                legendrank=2000,
                x=list(published[kind].values()),
                y=sheet.rows(published[kind]),
                hovertext=[
                    f"{method} in the paper: {time_text(ns)}" for method, ns in published[kind].items()
                ],
            )
    for place, measure in enumerate(_WORK, len(kinds)):
        most = max((getattr(timing, measure) or 0 for timing in result.timings), default=0)
        sheet.axis("x", place).update(count_axis(most, ticks=4))
        uncounted = {
            timing.method: "<i>not counted</i>" for timing in result.timings if timing.scanned is None
        }
        sheet.write(place, 0.05, uncounted, "left")
    return sheet.figure()


def _time_bars(sheet: Rows, panel: int, result: Result, timings: list[Timing]) -> None:
    methods, colour = [timing.method for timing in timings], KIND_LOOKS[timings[0].kind][0]
    sheet.add(
        panel,
        type="bar",
        orientation="h",
        width=0.62,
        marker={"color": colour, "opacity": 0.6},
        x=[timing.ns for timing in timings],
        y=sheet.rows(methods),
        error_x={
            "array": [max(timing.repeats) - timing.ns for timing in timings],
            "arrayminus": [timing.ns - min(timing.repeats) for timing in timings],
            "color": GREY,
            "thickness": 1.5,
        },
        hovertext=[
            f"<b>{timing.method}</b>: {time_text(timing.ns)} per query<br>"
            f"{time_text(min(timing.repeats))} to {time_text(max(timing.repeats))} "
            f"in {len(timing.repeats)} batches of {timing.queries:,} queries"
            for timing in timings
        ],
    )
    sheet.write(panel, 0.75, {timing.method: time_text(timing.ns) for timing in timings})
    speed_ups = {timing.method: result.speed_up(timing.method, timing.kind) for timing in timings}
    sheet.write(
        panel, 1, {method: f"<b>{_factor(value)}×</b>" for method, value in speed_ups.items() if value}
    )
    sheet.excuse(panel, result, methods)


def _factor(speed_up: float) -> str:
    return (
        f"{number_text(speed_up / 1000, 2)}k"
        if speed_up >= 9950
        else number_text(speed_up, 1 + (speed_up >= 0.1))
    )


def _work_dots(sheet: Rows, panel: int, measure: str, timings: list[Timing], shift: float) -> None:
    kind = timings[0].kind
    counts = {timing.method: count for timing in timings if (count := getattr(timing, measure)) is not None}

    def words(method: str) -> str:
        is_entries = method in _LABELINGS and measure == "scanned"
        return "label entries compared" if is_entries else _WORK[measure].lower()

    sheet.add(
        panel,
        name=f"{kind} queries",
        mode="markers",
        marker={"color": KIND_LOOKS[kind][0], "symbol": KIND_LOOKS[kind][1], "size": 10},
        x=list(map(squeezed, counts.values())),
        y=[row + shift for row in sheet.rows(counts)],
        hovertext=[
            f"<b>{method}</b>: {number_text(count)} {words(method)} per {kind} query"
            for method, count in counts.items()
        ],
    )

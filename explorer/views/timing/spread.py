"""How the cost is distributed over single queries, and which queries cost most."""

import html
from collections.abc import Callable, Sequence

import plotly.graph_objects as go

from explorer.scene.abbreviations import shorten
from explorer.scene.names import visible
from explorer.scene.styles import GREY
from explorer.views.timing.sheet import KIND_LOOKS, Rows, count_axis, log_axis, squeezed
from preach_core.experiments import Result
from preach_core.experiments.methods import PREACH
from preach_core.experiments.timing import Spread
from preach_core.graph.labels import Labels
from preach_core.support.text import number_text, time_text

MEASURES = {"time": "Time", "edges": "Edges scanned"}
_COLUMNS = {"median": "Median", "p99": "99 %", "maximum": "Maximum"}


def spreads(result: Result, kind: str, measure: str) -> dict[str, Spread]:
    found = {
        timing.method: timing.single_ns if measure == "time" else timing.single_scanned
        for timing in result.timings
        if timing.kind == kind
    }
    return {method: spread for method, spread in found.items() if spread}


def cost_text(measure: str) -> Callable[[float], str]:
    return time_text if measure == "time" else lambda edges: f"{edges:,.0f}"


def spread_figure(
    result: Result, labels: Labels, kind: str, measure: str, methods: Sequence[str] = ()
) -> go.Figure:
    """Each dot carries its method, source and target as `customdata`."""
    found, text = spreads(result, kind, measure), cost_text(measure)
    title = f"{MEASURES[measure]} per {kind} query"
    sheet = Rows(methods or result.methods, [title, *_COLUMNS.values(), "Queries"], [14, 1, 1, 1, 1])
    sheet.layout["clickmode"] = "event+select"
    extremes = [cost for spread in found.values() for cost in (spread.minimum, spread.maximum)]
    place: Callable[[float], float] = float if measure == "time" else squeezed
    sheet.axis("x").update(
        log_axis(extremes, time_text, ticks=10)
        if measure == "time"
        else count_axis(max(extremes, default=0), ticks=10)
    )
    rows = sheet.rows(found)

    def at(name: str) -> list[float]:
        return [place(getattr(spread, name)) for spread in found.values()]

    for name, start, end, line in (
        ("all queries", "minimum", "maximum", {"color": GREY, "width": 1.5}),
        ("the middle half", "lower_quartile", "upper_quartile", {"color": KIND_LOOKS[kind][0], "width": 12}),
    ):
        x = [value for pair in zip(at(start), at(end), strict=True) for value in (*pair, None)]
        sheet.add(
            0,
            name=name,
            mode="lines",
            line=line,
            x=x,
            y=[value for row in rows for value in (row, row, None)],
        )
    steady = {"mode": "markers", "unselected": {"marker": {"opacity": 1}}}
    for name, column, symbol, size in (
        ("median", "median", "line-ns-open", 22),
        ("99 % cost less", "p99", "diamond-tall", 16),
    ):
        marker = {"symbol": symbol, "size": size, "color": GREY, "line": {"width": 3 * (column == "median")}}
        sheet.add(0, name=name, **steady, marker=marker, x=at(column), y=rows)
    worst = [(method, query) for method, spread in found.items() for query in spread.worst]
    sheet.add(
        0,
        name="the costliest queries: click one to watch it",
        **steady,
        marker={
            "color": KIND_LOOKS[kind][0],
            "size": 11,
            "opacity": 0.7,
            "line": {"color": GREY, "width": 1},
        },
        x=[place(query.cost) for _, query in worst],
        y=sheet.rows(method for method, _ in worst),
        customdata=[(method, query.source, query.target) for method, query in worst],
        hovertext=[
            f"{_name(labels, query.source)} → {_name(labels, query.target)}<br>{method}: {text(query.cost)}"
            for method, query in worst
        ],
    )
    timed = {timing.method: f"{timing.queries:,}" for timing in result.timings if timing.kind == kind}
    sheet.excuse(0, result, timed)
    sheet.write(0, 0.01, {method: "<i>not counted</i>" for method in timed if method not in found}, "left")
    columns = [{method: text(getattr(spread, name)) for method, spread in found.items()} for name in _COLUMNS]
    for panel, cells in enumerate([*columns, timed], 1):
        sheet.axis("x", panel).update(visible=False, range=[0, 1])
        sheet.add(panel, x=[], y=[])  # Plotly drops an axis that no trace uses.
        sheet.write(panel, 0, cells, "left")
    return sheet.figure()


def spread_sentence(result: Result, kind: str, measure: str) -> str:
    found = spreads(result, kind, measure)
    if not found:
        return "An average hides the queries that cost most."
    method = PREACH if PREACH in found else next(iter(found))
    spread = found[method]
    if measure == "time":
        ratio = number_text(spread.maximum / spread.median, 2)
        fact = (
            f"the median {kind} query takes {time_text(spread.median)}, and the slowest {ratio} times as long"
        )
    else:
        fact = f"the median {kind} query scans {spread.median:,.0f} edges, and the costliest {spread.maximum:,.0f}"
    return f"An average hides the queries that cost most. With {method}, {fact}. Click a round dot to watch that query."


def _name(labels: Labels, position: int) -> str:
    return html.escape(shorten(visible(labels[position]), 60), quote=False)

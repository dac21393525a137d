"""What the figures share: panels side by side with one row per method, logarithmic axes, and the HTML file."""

import html
import itertools
import math
import textwrap
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import plotly.graph_objects as go
import plotly.io as pio
from plotly.colors import hex_to_rgb

from explorer.scene.styles import ACCENT, GREY, NO, YES
from explorer.views.timing.how_it_works import EXPLANATIONS, HEADINGS
from preach_core.experiments import Result
from preach_core.experiments.methods import EXTENSIONS, PREACH, RIVALS, WITH_HUBS
from preach_core.heuristics import SETTINGS

HEIGHT = 515
KIND_LOOKS = {
    "random": (GREY, "circle"),
    "positive": (YES, "triangle-up"),
    "negative": (NO, "triangle-down"),
}
GRID = "rgba(138, 145, 156, 0.25)"
PAPER_MARKER = {"symbol": "diamond-open", "size": 11, "color": GREY, "line": {"width": 2.5}}
_GAP = 0.022
_HIGHLIGHT = "rgba(138, 145, 156, 0.16)"
_MARGINS, _TALLEST_ROW = 150, 42
_FAMILIES = ((*SETTINGS, WITH_HUBS), RIVALS, EXTENSIONS)
"""A dotted line parts the rows of these from each other, and from the plain searches."""


class Sheet:
    """Panels side by side. They are collected as plain dictionaries, which Plotly then checks only once.

    The first line of each title is bold.
    """

    def __init__(self, titles: Sequence[str], widths: Sequence[float]) -> None:
        self.traces: list[dict[str, Any]] = []
        self.layout: dict[str, Any] = {
            "template": "none",
            "height": HEIGHT,
            "font": {"size": 14},
            "margin": {"l": 10, "r": 10, "t": 62, "b": 60},
            "legend": {"orientation": "h", "x": 0.5, "xanchor": "center", "y": 0, "yref": "container"}
            | {"font": {"size": 13}},
            "hovermode": "closest",
            "dragmode": False,
            "modebar": {"color": GREY, "activecolor": ACCENT, "bgcolor": "rgba(0, 0, 0, 0)"},
            "annotations": [],
            "shapes": [],
        }
        unit, left = (1 - _GAP * (len(widths) - 1)) / sum(widths), 0.0
        for panel, (title, width) in enumerate(zip(titles, widths, strict=True)):
            domain = [left, min(left + width * unit, 1)]
            self.axis("x", panel).update(domain=domain)
            text = "<b>{}</b>{}{}".format(*title.partition("\n")).replace("\n", "<br>")
            heading = {
                "text": text,
                "align": "left",
                "x": left,
                "xanchor": "left",
                "y": 1,
                "yanchor": "bottom",
            } | _tip(HEADINGS.get(title.partition("\n")[0]))
            self.layout["annotations"].append(
                heading | {"xref": "paper", "yref": "paper", "showarrow": False}
            )
            left = domain[1] + _GAP

    def axis(self, letter: str, panel: int = 0) -> dict[str, Any]:
        plain = {
            "showgrid": True,
            "gridcolor": GRID,
            "zeroline": False,
            "fixedrange": True,
            "automargin": True,
        }
        return self.layout.setdefault(f"{letter}axis{_suffix(panel)}", plain | {"tickfont": {"size": 13}})

    def add(self, panel: int, **trace: Any) -> None:
        """A trace with a `name` gets a legend entry, which it shares with all of the same name."""
        name = trace.get("name")
        is_new = name is not None and all(other.get("name") != name for other in self.traces)
        common = {"type": "scatter", "xaxis": f"x{_suffix(panel)}", "showlegend": is_new, "legendgroup": name}
        self.traces.append(common | {"hoverinfo": "text" if "hovertext" in trace else "skip"} | trace)

    def figure(self) -> go.Figure:
        return go.Figure(self.traces, self.layout)


class Rows(Sheet):
    """A sheet with one row for each of `methods`. Row 0 is at the top."""

    def __init__(self, methods: Sequence[str], titles: Sequence[str], widths: Sequence[float]) -> None:
        super().__init__(titles, widths)
        self.methods = list(methods)
        self.layout["height"] = min(HEIGHT, _MARGINS + _TALLEST_ROW * len(methods))
        names = [f"<b>{name}</b>" if name == PREACH else name.replace(" (", "<br>(") for name in methods]
        self.axis("y").update(
            range=[len(methods) - 0.5, -0.5],
            tickvals=list(range(len(methods))),
            ticktext=names,
            showgrid=False,
        )
        self.axis("y").update(tickfont={"size": 14}, ticklabelstandoff=8)
        self._explain_names()
        across = {"xref": "paper", "x0": 0, "x1": 1, "layer": "below"}
        for row, (above, below) in enumerate(itertools.pairwise(map(_family, methods))):
            if above != below:
                line = {"color": GREY, "width": 1, "dash": "dot"}
                self.layout["shapes"].append(
                    across | {"type": "line", "y0": row + 0.5, "y1": row + 0.5, "line": line}
                )
        if PREACH in methods:
            band = {
                "y0": methods.index(PREACH) - 0.5,
                "y1": methods.index(PREACH) + 0.5,
                "line": {"width": 0},
            }
            self.layout["shapes"].append(across | band | {"type": "rect", "fillcolor": _HIGHLIGHT})

    def _explain_names(self) -> None:
        """The ticks of an axis have no tips, so an empty note lies over each name."""
        cover = {"xref": "paper", "x": 0, "xanchor": "right", "text": " ", "width": 120, "height": 24}
        self.layout["annotations"] += [
            cover | {"y": row, "showarrow": False} | _tip(EXPLANATIONS.get(method))
            for row, method in enumerate(self.methods)
        ]

    def advise(self, text: str) -> None:
        """A line on how to read the figure, above its legend."""
        advice = f"{text} Point at a name or a heading for its meaning."
        self.layout["legend"]["title"] = {"text": advice, "font": {"size": 13}, "side": "top center"}

    def rows(self, methods: Iterable[str]) -> list[int]:
        return [self.methods.index(method) for method in methods]

    def write(self, panel: int, share: float, texts: dict[str, str], anchor: str = "right") -> None:
        """A column of text, at this share of the panel's width."""
        place = {"xref": f"x{_suffix(panel)} domain", "x": share, "xanchor": anchor, "showarrow": False}
        self.layout["annotations"] += [
            place | {"y": self.methods.index(method), "text": text} for method, text in texts.items()
        ]

    def excuse(self, panel: int, result: Result, present: Iterable[str]) -> None:
        """Say why the other rows are empty."""
        reasons = {
            method: result.stopped.get(method, "") for method in self.methods if method not in set(present)
        }
        texts = {
            method: f"<i>stopped: {'memory' if 'memory' in reason else 'time'} budget</i>" if reason else "…"
            for method, reason in reasons.items()
        }
        self.write(panel, 0.01, texts, "left")


def log_axis(
    values: Iterable[float], label: Callable[[float], str], *, share: float = 1, ticks: int = 4
) -> dict[str, Any]:
    """An axis on which `values` take this share of the width, from the left, with at most so many `ticks`."""
    powers = [math.log10(value) for value in values if value > 0] or [0, 1]
    low, high = math.floor(min(powers) - 0.05), max(powers) + 0.12
    marked = range(low, math.floor(high) + 1)
    marks = [10.0**power for power in marked[:: math.ceil(len(marked) / ticks)]]
    span = [low, low + (high - low) / share]
    return {
        "type": "log",
        "range": span,
        "tickvals": marks,
        "ticktext": list(map(label, marks)),
        "tickangle": 0,
    }


def count_axis(most: float, *, ticks: int) -> dict[str, Any]:
    """An axis for `squeezed` counts."""
    powers = [10**power for power in range(len(str(int(most))))]
    marks = [0, *(powers[:: -math.ceil(len(powers) / (ticks - 1))] if most >= 10 else [1, 3])]
    high = squeezed(max(most, 3))
    marks = [mark for mark in marks if mark == 0 or squeezed(mark) > high / ticks / 2.5]  # 1 may crowd 0.
    span = [-0.06 * high, 1.06 * high]
    labels = list(map(short_count, marks))
    return {"range": span, "tickvals": list(map(squeezed, marks)), "ticktext": labels, "tickangle": 0}


def short_count(count: int) -> str:
    return f"{count // 10**6}M" if count >= 10**6 else f"{count // 1000}k" if count >= 1000 else str(count)


def translucent(colour: str, opacity: float) -> str:
    """Unlike a marker's opacity, this shows in the legend too."""
    return f"rgba({', '.join(map(str, hex_to_rgb(colour)))}, {opacity})"


def squeezed(count: float) -> float:
    """A logarithmic scale that has room for 0."""
    return math.log10(1 + count)


def standalone(figure: go.Figure, title: str, sentence: str) -> str:
    """A whole HTML file that shows a figure offline."""
    config = {"displaylogo": False, "displayModeBar": True, "modeBarButtons": [["toImage"]]}
    picture = pio.to_html(figure, config, include_plotlyjs=True, full_html=False)
    return textwrap.dedent("""\
        <!doctype html>
        <html lang="en"><head><meta charset="utf-8"><link rel="icon" href="data:,">
        <title>{title} · PReaCH Explorer</title></head>
        <body style="font-family: system-ui, sans-serif; margin: 16px"><h3>{title}</h3><p>{sentence}</p>
        {picture}</body></html>
        """).format(title=html.escape(title), sentence=html.escape(sentence), picture=picture)


def _tip(text: str | None) -> dict[str, Any]:
    """What a note needs to show `text` on hover or on a tap."""
    look = {"bgcolor": "#31333f", "font": {"color": "white", "size": 14}}
    return {"hovertext": "<br>".join(textwrap.wrap(text, 44)), "hoverlabel": look} if text else {}


def _family(method: str) -> tuple[str, ...]:
    return next((family for family in _FAMILIES if method in family), ())


def _suffix(panel: int) -> str:
    return str(panel + 1) if panel else ""

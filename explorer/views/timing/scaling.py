"""How build and query times grow on random graphs, with their size or with their density."""

import math
from dataclasses import dataclass

import plotly.graph_objects as go

from explorer.scene.styles import ACCENT, GREY, RIVAL_COLOURS
from explorer.views.timing.sheet import Sheet, log_axis, short_count
from preach_core.experiments import Result
from preach_core.experiments.methods import (
    BFL,
    BIDIRECTIONAL,
    COMPACT,
    EXTENSIONS,
    PREACH,
    RCH_LABELS,
    RIVALS,
    TUNED,
)
from preach_core.experiments.results import Scaling
from preach_core.support.text import number_text, time_text

_LOOKS = {
    BIDIRECTIONAL: (GREY, "x", "dot"),
    PREACH: (ACCENT, "circle", "solid"),
    "GRAIL": (RIVAL_COLOURS[0], "triangle-down", "dash"),
    "GRAIL5": (RIVAL_COLOURS[0], "triangle-up", "dash"),
    "PPL": (RIVAL_COLOURS[1], "square", "dashdot"),
    "TF": (RIVAL_COLOURS[1], "diamond", "longdash"),
    TUNED: (ACCENT, "star", "dash"),
    COMPACT: (RIVAL_COLOURS[1], "diamond", "longdash"),
    RCH_LABELS: (RIVAL_COLOURS[1], "square", "dashdot"),
    BFL: (RIVAL_COLOURS[0], "triangle-up", "dash"),
}
KINDS = ("positive", "negative")
_PANELS = {
    "build": "Build time per edge",
    "positive": "Time per positive query",
    "negative": "Time per negative query",
}


@dataclass(frozen=True)
class Series:
    """Random graphs that differ in one way."""

    nodes: tuple[int, ...]
    densities: tuple[int, ...]

    @property
    def grows_in_size(self) -> bool:
        return len(self.nodes) > 1

    @property
    def steps(self) -> tuple[int, ...]:
        return self.nodes if self.grows_in_size else self.densities

    @property
    def axis_title(self) -> str:
        if self.grows_in_size:
            return f"nodes, at {self.densities[0]} edges per node"
        return f"edges per node, at {self.nodes[0]:,} nodes"


def series(over: str, large: bool) -> Series:
    """The large ones are the paper's, except that it goes on to 10⁷ nodes."""
    factor = 10 if large else 1
    if over == "nodes":
        return Series(tuple(factor * nodes for nodes in (1000, 3000, 10_000, 30_000, 100_000)), (8,))
    return Series((factor * 10_000,), (2, 4, 8, 16, 32, 64))


def methods(past_the_paper: bool) -> tuple[str, ...]:
    return BIDIRECTIONAL, PREACH, *(EXTENSIONS if past_the_paper else RIVALS)


def _cost(result: Result, method: str, panel: str) -> float | None:
    if panel == "build":
        build = result.build(method)
        return 1e9 * build.seconds / result.facts.n_edges if build else None
    timing = result.timing(method, panel)
    return timing.ns if timing else None


def scaling_figure(scaling: Scaling, graphs: Series) -> go.Figure:
    sheet = Sheet(list(_PANELS.values()), [1, 1, 1])
    sheet.layout["margin"] |= {"l": 60, "b": 95}
    steps, timed = graphs.steps, scaling.results[0].methods
    for panel, what in enumerate(_PANELS):
        costs = {method: [_cost(result, method, what) for result in scaling.results] for method in timed}
        known = [cost for line in costs.values() for cost in line if cost]
        own_axis = f"y{panel + 1}" if panel else "y"
        across = sheet.axis("x", panel)
        across["domain"][1] -= 0.03 * (panel < len(_PANELS) - 1)
        across.update(
            log_axis(steps, str), tickvals=steps, ticktext=list(map(short_count, steps)), anchor=own_axis
        )
        across.update(
            range=[math.log10(steps[0]) - 0.1, math.log10(steps[-1]) + 0.1], title={"text": graphs.axis_title}
        )
        sheet.axis("y", panel).update(
            log_axis(known, time_text, share=0.9, ticks=7), anchor=own_axis.replace("y", "x")
        )
        top = sheet.axis("y", panel)["range"]
        for place, method in enumerate(timed):
            colour, symbol, dash = _LOOKS[method]
            if any(costs[method]):
                sheet.add(
                    panel,
                    yaxis=own_axis,
                    name=method,
                    legendrank=place,
                    mode="lines+markers",
                    line={"color": colour, "dash": dash, "width": 4 if method == PREACH else 2},
                    marker={"symbol": symbol, "size": 10},
                    x=steps,
                    y=costs[method],
                    hovertext=[f"{method}: {time_text(cost or 0)}" for cost in costs[method]],
                )
            stops = {
                step: result.stopped[method]
                for step, result, cost in zip(steps, scaling.results, costs[method], strict=False)
                if method in result.stopped and not cost and (what != "build" or method != BIDIRECTIONAL)
            }
            if stops:
                sheet.add(
                    panel,
                    yaxis=own_axis,
                    name=f"{method} stopped",
                    mode="markers",
                    marker={"symbol": f"{symbol}-open", "size": 11, "color": colour, "line": {"width": 2}},
                    x=list(stops),
                    y=[10 ** (top[1] - (top[1] - top[0]) * 0.03 * (len(timed) - place))] * len(stops),
                    hovertext=[f"{method} was stopped. {reason}" for reason in stops.values()],
                )
    return sheet.figure()


def scaling_sentence(scaling: Scaling, graphs: Series) -> str:
    sentences = [
        "These are random graphs, as in the paper, and not the loaded one. A flat build line is linear time."
    ]
    costs = [_cost(result, PREACH, "build") for result in scaling.results]
    if len(costs) > 1 and costs[0] and costs[-1]:
        growth = number_text(graphs.steps[len(costs) - 1] / graphs.steps[0])
        sentences.append(
            f"On {growth} times the edges, PReaCH's build goes from {time_text(costs[0])} to "
            f"{time_text(costs[-1])} per edge."
        )
    if stopped := dict.fromkeys(method for result in scaling.results for method in result.stopped):
        sentences.append(f"Over budget on some graphs: {', '.join(stopped)}.")
    return " ".join(sentences)

"""A still as a Plotly figure, for those who want to restyle it."""

import html
import math
from collections import defaultdict
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.scene.layout.geometry import traced
from explorer.scene.still.layers import (
    WIDTH,
    Arrow,
    Box,
    Dots,
    Matrix,
    Shading,
    Still,
    Text,
    cell_styles,
    colour_of,
    rgb,
    spelled,
    subscripted,
)
from explorer.scene.styles import STYLES, Style

_LEGEND_HEIGHT = 90
_BREAK = (None, None)
_PLACES = {"start": "middle right", "end": "middle left", "middle": "middle center"}


def as_text(text: str) -> str:
    """Plotly reads tags and entities in its texts, and formulas between dollar signs."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def to_figure(still: Still) -> go.Figure:
    """Marks of one kind and style share a trace. The last trace holds the texts."""
    traces: list[Any] = []
    boxes: dict[Style, list[Any]] = defaultdict(list)
    arrows: dict[Style, list[Arrow]] = defaultdict(list)
    dots: dict[tuple[Style, float], list[Dots]] = defaultdict(list)
    texts = []
    for layer in still.layers:
        match layer:
            case Box(style, x, y, w, h):
                corners = ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))
                boxes[style] += [*((x + i * w / 2, y + j * h / 2) for i, j in corners), _BREAK]
            case Arrow():
                arrows[layer.style].append(layer)
            case Dots():
                dots[layer.style, layer.radius].append(layer)
            case Text():
                texts.append(layer)
            case Shading():
                traces.append(_shading(layer))
            case Matrix():
                traces.append(_matrix(layer))
                boxes |= {style: [_BREAK] for style in cell_styles(layer)}
    for style, same in arrows.items():
        traces += _arrows(style, same)
    for style, points in boxes.items():
        traces.append(_lines(points, style, fill="toself", fillcolor=_colour(style, style.fill)))
    # The largest dots come last, so that no pin is buried.
    traces += [_dots(dots[key]) for key in sorted(dots, key=lambda key: key[1])]
    _list_each_entry_once(traces)
    figure = go.Figure([*traces, _texts([text for text in texts if not text.upright])])
    for text in (text for text in texts if text.upright):
        font = {"size": text.size, "color": text.colour}
        figure.add_annotation(
            x=text.x, y=text.y, text=_markup(text.text), textangle=-90, showarrow=False, font=font
        )
    figure.update_xaxes(visible=False, range=(0, WIDTH))
    figure.update_yaxes(visible=False, range=(still.height, 0), scaleanchor="x")
    return figure.update_layout(
        template="plotly_white",
        width=WIDTH,
        height=still.height + _LEGEND_HEIGHT,
        margin={"l": 0, "r": 0, "t": 0, "b": _LEGEND_HEIGHT},
        legend={"orientation": "h", "y": 0, "yanchor": "top"},
    )


def _rgba(colour: str, opacity: float) -> str:
    return "rgba({},{},{},{:.2f})".format(*rgb(colour), opacity)


def _colour(style: Style, opacity: float = 1.0) -> str:
    return _rgba(colour_of(style), opacity * style.opacity)


def _entry(style: Style) -> dict[str, Any]:
    name = _markup(subscripted(style.legend))
    return {"name": name, "showlegend": bool(name), "legendgroup": f"{style.legend} {style.colour}"}


def _list_each_entry_once(traces: list[Any]) -> None:
    listed = set()
    for trace in (trace for trace in traces if trace.showlegend):
        trace.showlegend = trace.legendgroup not in listed
        listed.add(trace.legendgroup)


def _markup(text: str) -> str:
    return spelled(text, as_text, "<sub>{}</sub>")


def _lines(points: list[Any], style: Style, **options: Any) -> go.Scatter:
    x, y = zip(*points, strict=True)
    line = {"color": _colour(style), "width": style.width, "dash": "dash" if style.dash else "solid"}
    return go.Scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip", **_entry(style), **options)


def _arrows(style: Style, arrows: list[Arrow]) -> list[go.Scatter]:
    shafts = [point for arrow in arrows for point in (*traced(arrow.points).tolist(), _BREAK)]
    x, y = zip(*(point for arrow in arrows for point in (*arrow.points[-2:], _BREAK)), strict=True)
    sizes = [size for arrow in arrows for size in (0, 1.2 * math.dist(*arrow.points[-2:]), 0)]
    marker: dict[str, Any] = {
        "symbol": "arrow",
        "angleref": "previous",
        "size": sizes,
        "color": _colour(style),
    }
    marker |= {"opacity": 1, "line": {"width": 0}}  # Plotly takes markers of many sizes for bubbles.
    heads = go.Scatter(
        x=x, y=y, mode="markers", marker=marker, hoverinfo="skip", **_entry(style) | {"showlegend": False}
    )
    return [_lines(shafts, style), heads]


def _dots(groups: list[Dots]) -> go.Scatter:
    style, radius = groups[0].style, groups[0].radius
    symbol = "x" if style.shape == "cross" else "circle"
    return go.Scatter(
        x=np.concatenate([dots.x for dots in groups]).astype(np.float32),
        y=np.concatenate([dots.y for dots in groups]).astype(np.float32),
        mode="markers",
        marker={"symbol": symbol, "size": 2 * radius, "color": _colour(style)},
        hovertext=np.array([as_text(tip) for dots in groups for tip in dots.tips], object),
        hoverinfo="text",
        **_entry(style),
    )


def _texts(texts: list[Text]) -> go.Scatter:
    return go.Scatter(
        x=[text.x for text in texts],
        y=[text.y for text in texts],
        mode="text",
        text=[_markup(text.text) for text in texts],
        textposition=[_PLACES[text.anchor] for text in texts],
        textfont={
            "family": "Arial, Helvetica, sans-serif",
            "size": [max(text.size, 1) for text in texts],
            "color": [_rgba(text.colour, text.opacity) for text in texts],
            "weight": ["bold" if text.bold else "normal" for text in texts],
        },
        hovertext=[as_text(text.tip) for text in texts],
        hoverinfo="text",
        showlegend=False,
    )


def _shading(shading: Shading) -> go.Heatmap:
    (rows, columns), grey = shading.shades.shape, STYLES["plain"]
    return go.Heatmap(
        z=shading.shades,
        x=shading.left + (np.arange(columns) + 0.5) * shading.w / columns,
        y=shading.top + (np.arange(rows) + 0.5) * shading.h / rows,
        zmin=0,
        zmax=255,
        colorscale=[(0, _colour(grey, 0)), (1, _colour(grey, 1))],
        showscale=False,
        hoverinfo="skip",
    )


def _matrix(matrix: Matrix) -> go.Heatmap:
    grid = matrix.grid
    n, kinds = len(grid["names"]), len(grid["styles"])
    colours = [_colour(STYLES[name], STYLES[name].fill) for name in grid["styles"]]
    steps = [((kind + end) / kinds, colour) for kind, colour in enumerate(colours) for end in (0, 1)]
    middles = (np.arange(n) + 0.5) * matrix.side / n
    return go.Heatmap(
        z=np.reshape(grid["cells"], (n, n)),
        x=matrix.left + middles,
        y=matrix.top + middles,
        zmin=-0.5,
        zmax=kinds - 0.5,
        colorscale=steps,
        showscale=False,
        text=[[as_text(f"{source} → {target}") for target in grid["names"]] for source in grid["names"]],
        hoverinfo="text",
    )

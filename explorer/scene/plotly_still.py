"""A scene's last step as a still Plotly figure, for those who want to restyle it."""

import html
from collections import defaultdict
from typing import Any

import numpy as np
import plotly.graph_objects as go

from explorer.scene.layout.geometry import traced
from explorer.scene.model import Mark, Scene
from explorer.scene.styles import INK, STYLES, Style

_INK = "#31333f"
_WIDTH, _LEGEND_HEIGHT = 900, 90


def as_text(text: str) -> str:
    """Plotly reads tags and entities in its texts, and formulas between dollar signs."""
    return html.escape(text, quote=False).replace("$", "&#36;")


def _colour(style: Style, opacity: float = 1.0) -> str:
    red, green, blue = bytes.fromhex((_INK if style.colour == INK else style.colour)[1:])
    return f"rgba({red},{green},{blue},{opacity * style.opacity:.2f})"


def _line(style: Style) -> dict[str, Any]:
    return {"color": _colour(style), "width": style.width, "dash": "dash" if style.dash else "solid"}


class _Sheet:
    """Collects marks into one trace per style, which gives each style one legend entry."""

    def __init__(self) -> None:
        self.outlines: dict[tuple[str, str], list[Any]] = defaultdict(list)
        self.arrows: dict[str, list[Any]] = defaultdict(list)
        self.texts: list[tuple[float, float, str, float, str, str]] = []
        self.grids: list[go.Heatmap] = []

    def add(self, mark: Mark, style: str, note: str, origin: tuple[float, float], notes_beside: bool) -> None:
        x, y, dx, dy = mark.x + origin[0], mark.y + origin[1], mark.w / 2, mark.h / 2
        if mark.grid:
            self.grids.append(_heatmap(mark.grid, x - dx, y - dy, mark.w))
            for name in mark.grid["styles"]:
                self.outlines["box", name].append((None, None))
        elif mark.kind == "edge":
            points = (traced(mark.points) + origin).tolist()
            self.outlines["edge", style] += [*points, (None, None)]
            self.arrows[style] += [points[-1], np.add(mark.points[-1], origin).tolist(), (None, None)]
        elif mark.kind != "text":
            corners = [(x + dx * i, y + dy * j) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1))]
            self.outlines["box", style] += [*corners, (None, None)]
        place = {"start": "middle right", "end": "middle left"}.get(mark.anchor, "middle center")
        if mark.text and mark.anchor != "up":
            self.texts.append((x, y, mark.text, mark.size, place, mark.tip))
        if note:
            beside = (x + dx + 3, y, note, 12, "middle right", "")
            self.texts.append(beside if notes_beside else (x, y + dy + 10, note, 12, place, ""))

    def traces(self, scale: float) -> list[Any]:
        traces: list[Any] = list(self.grids)
        for (kind, name), points in self.outlines.items():
            style = STYLES[name]
            look = {"fill": "toself", "fillcolor": _colour(style, style.fill)} if kind == "box" else {}
            names = {"name": style.legend, "showlegend": bool(style.legend), "legendgroup": name}
            traces.append(_scatter(points, mode="lines", line=_line(style), **look, **names))
        for name, points in self.arrows.items():
            sizes = [0, 11 * max(scale, 0.5), 0] * (len(points) // 3)
            marker = {
                "symbol": "arrow",
                "angleref": "previous",
                "size": sizes,
                "color": _colour(STYLES[name]),
            }
            traces.append(_scatter(points, mode="markers", marker=marker, showlegend=False, legendgroup=name))
        x, y, texts, sizes_of_text, places, tips = zip(*self.texts, strict=True)
        names_trace = go.Scatter(
            x=x,
            y=y,
            mode="text",
            text=list(map(as_text, texts)),
            textposition=places,
            textfont={"size": [max(size * scale, 1) for size in sizes_of_text], "color": _INK},
            hovertext=list(map(as_text, tips)),
            hoverinfo="text",
            showlegend=False,
        )
        return [*traces, names_trace]


def _scatter(points: list[Any], **options: Any) -> go.Scatter:
    x, y = zip(*points, strict=True)
    return go.Scatter(x=x, y=y, hoverinfo="skip", **options)


def _heatmap(grid: dict[str, Any], left: float, top: float, side: float) -> go.Heatmap:
    n, kinds = len(grid["names"]), len(grid["styles"])
    colours = [_colour(STYLES[name], STYLES[name].fill) for name in grid["styles"]]
    steps = [((kind + end) / kinds, colour) for kind, colour in enumerate(colours) for end in (0, 1)]
    middles = (np.arange(n) + 0.5) * side / n
    return go.Heatmap(
        z=np.reshape(grid["cells"], (n, n)),
        x=left + middles,
        y=top + middles,
        zmin=-0.5,
        zmax=kinds - 0.5,
        colorscale=steps,
        showscale=False,
        text=[[as_text(f"{source} → {target}") for target in grid["names"]] for source in grid["names"]],
        hoverinfo="text",
    )


def to_figure(scene: Scene) -> go.Figure:
    looks, sheet = scene.looks(-1), _Sheet()
    width, height = 0.0, max(panel.height for panel in scene.panels)
    for panel in scene.panels:
        origin = (0.0, height) if panel.strip else (width, 0.0)
        for mark in panel.marks:
            sheet.add(mark, *looks[mark], origin, panel.notes_beside)
        if panel.title:
            sheet.texts.append((origin[0] + panel.width / 2, 8, panel.title, 16, "middle center", ""))
        width, height = max(width, origin[0] + panel.width), max(height, origin[1] + panel.height)
    scale = min(_WIDTH / width, 700 / height, 1.5)
    figure = go.Figure(sheet.traces(scale))
    figure.update_xaxes(visible=False, range=(0, width))
    figure.update_yaxes(visible=False, range=(height, 0), scaleanchor="x")
    return figure.update_layout(
        template="plotly_white",
        width=_WIDTH,
        height=height * scale + _LEGEND_HEIGHT,
        margin={"l": 0, "r": 0, "t": 0, "b": _LEGEND_HEIGHT},
        legend={"orientation": "h", "y": 0, "yanchor": "top"},
    )

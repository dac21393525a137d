"""The panels of a scene, as they look at its last step, on one sheet."""

from collections.abc import Iterator
from dataclasses import replace

from explorer.scene.model import LEAST_SCALE, Mark, Panel, Scene
from explorer.scene.still.layers import PAPER, WIDTH, Arrow, Box, Layer, Matrix, Still, Text, subscripted
from explorer.scene.still.map import map_layers
from explorer.scene.styles import STYLES, Style
from preach_core.support.text import counted

_TITLE_HEIGHT, _MAP_HEIGHT, _MOST_HEIGHT, _MOST_SCALE = 30, 400, 760, 1.2
_TAG = replace(STYLES["ink"], fill=1, width=0)


def arranged(scene: Scene) -> Still:
    """Panels stand side by side, unless that would make their names too small."""
    panels = [panel for panel in scene.panels if not panel.strip]
    beside = scene.ground or sum(panel.width for panel in panels) * LEAST_SCALE <= WIDTH
    rows = [panels] if beside else [[panel] for panel in panels]
    rows += [[panel] for panel in scene.panels if panel.strip]
    still, looks = Still([], 0), scene.looks(-1)
    for row in rows:
        room = WIDTH / len(row)
        if any(panel.title for panel in row):
            for place, panel in enumerate(row):
                work = "" if panel.work is None else f": {counted(panel.work, 'edge')} scanned"
                still.layers.append(
                    Text(panel.title + work, (place + 0.5) * room, still.height + 17, 16, bold=True)
                )
            still.height += _TITLE_HEIGHT
        height = max(panel.height for panel in row)
        scale = min(room / max(panel.width for panel in row), _MOST_HEIGHT / height, _MOST_SCALE)
        for place, panel in enumerate(row):
            if scene.ground and panel.map:
                still.layers += map_layers(
                    panel.map, scene.ground, place * room, still.height, room, _MAP_HEIGHT
                )
                continue
            left = (place + 0.5) * room - panel.width * scale / 2
            for mark in panel.marks:
                style, note = STYLES[looks[mark][0]], looks[mark][1]
                is_hidden = mark.implied and not style.reveals and mark not in scene.frames[-1].focus
                if style.opacity and not is_hidden:
                    still.layers += _layers(
                        _moved(mark, left, still.height, scale), style, note, panel, scale
                    )
        still.height += _MAP_HEIGHT if row[0].map else height * scale
    return still


def _moved(mark: Mark, left: float, top: float, scale: float) -> Mark:
    sizes = {"w": mark.w * scale, "h": mark.h * scale, "size": mark.size * scale}
    points = [(left + x * scale, top + y * scale) for x, y in mark.points]
    return replace(mark, x=left + mark.x * scale, y=top + mark.y * scale, points=points, **sizes)  # type: ignore[arg-type]


def _layers(mark: Mark, style: Style, note: str, panel: Panel, scale: float) -> Iterator[Layer]:
    x, y, w, h = mark.x, mark.y, mark.w, mark.h
    thinner = 0.65 if mark.kind == "edge" and panel.thin_edges and style.width < 3 else 1
    style = replace(style, width=style.width * scale * thinner)
    if mark.grid:
        yield Matrix(mark.grid, x - w / 2, y - w / 2, w)
    elif mark.kind == "edge":
        yield Arrow(style, mark.points)
    elif mark.kind != "text":
        yield Box(style, x, y, w, h, solid=mark.kind == "node", merged=mark.merged)
    if mark.text:
        text = mark.text if mark.kind == "node" or mark.is_name else subscripted(mark.text)
        yield Text(text, x, y, mark.size, mark.anchor, opacity=style.opacity, tip=mark.tip)
    if note and panel.notes_beside:
        yield Text(note, x + w / 2 + 4 * scale, y, 14 * scale, "start", bold=True, halo=True)
    elif note:
        yield Text(note, x, y + h / 2 + 11 * scale, 14 * scale, bold=True, halo=True)
    if mark.tag:
        x, y = x + (w / 2 + 2 * scale) * (-1 if panel.notes_beside else 1), y - h / 2 - 3 * scale
        yield Box(_TAG, x, y, (9 + 8 * len(mark.tag)) * scale, 17 * scale)
        yield Text(mark.tag, x, y - scale, 14 * scale, colour=PAPER, bold=True)

"""A still as one SVG picture, with its legend and its words. It holds no script and loads nothing."""

import base64
import html
import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from explorer.scene.model import Table
from explorer.scene.names import text_width
from explorer.scene.still.layers import (
    PAPER,
    PRINTED_INK,
    RULE,
    WIDTH,
    Arrow,
    Box,
    Dots,
    Layer,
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
from explorer.scene.styles import GREY, INK, STYLES, Style

_MARGIN, _LEAST_CELL_FOR_SYMBOL = 10, 14
_DEFAULTS = {
    "opacity": 1,
    "fill-opacity": 1,
    "stroke-dasharray": "",
    "text-anchor": "middle",
    "font-size": 15,  # A text of this size takes the size of its group.
}
_SUBSCRIPT = '<tspan baseline-shift="-20%" font-size="80%">{}</tspan>'
_MERGED = replace(STYLES["plain"], legend="merged cycle")


def to_svg(still: Still, sentence: str, caption: str = "", table: Table | None = None) -> str:
    """The names in these words are marked as `names.bold` marks them."""
    below = Still([], still.height + 6)
    _add_legend(below, still.layers)
    _add_paragraphs(below, sentence, 15, 1)
    if table:
        _add_table(below, table)
    _add_paragraphs(below, caption, 13, 0.75)
    height = math.ceil(below.height + _MARGIN)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" '
            f'font-family="Arial, Helvetica, sans-serif" font-size="15" text-anchor="middle" fill="{PRINTED_INK}" '
            'stroke-linejoin="round" xml:space="preserve">'
            + _element("rect", width=WIDTH, height=height, fill=PAPER)
            + "".join(map(_drawn, [*still.layers, *below.layers])),
            "</svg>",
        ]
    )


def _add_legend(sheet: Still, layers: Sequence[Layer]) -> None:
    """Styles with the same words share an entry, with a swatch for each colour and kind of mark."""
    entries: dict[str, dict[object, tuple[Layer, Style]]] = {}
    for layer in layers:
        for style in cell_styles(layer) if isinstance(layer, Matrix) else [getattr(layer, "style", None)]:
            if style and style.legend:
                entries.setdefault(style.legend, {})[type(layer), style.colour] = layer, style
    if merged := next((layer for layer in layers if isinstance(layer, Box) and layer.merged), None):
        entries[_MERGED.legend] = {Box: (merged, _MERGED)}
    order = [style.legend for style in (*STYLES.values(), _MERGED)]
    x = math.inf
    for words in sorted(entries, key=lambda words: order.index(words) if words in order else 0):
        if x + 30 * len(entries[words]) + text_width(words, 13) > WIDTH - _MARGIN:
            x, sheet.height = _MARGIN, sheet.height + 22
        for layer, style in entries[words].values():
            sheet.layers += _swatch(layer, style, x, sheet.height - 11)
            x += 30
        sheet.layers.append(Text(subscripted(words), x, sheet.height - 11, anchor="start"))
        x += text_width(words, 13) + 14


def _swatch(layer: Layer, style: Style, x: float, y: float) -> list[Layer]:
    if isinstance(layer, Arrow):
        return [Arrow(style, [(x, y), (x, y), (x + 16, y), (x + 16, y), (x + 25, y)])]
    if isinstance(layer, Dots):
        return [Dots(style, np.array([x + 19]), np.array([y]), 4)]
    if isinstance(layer, Matrix):
        cell = replace(style, shape="square", width=0 if style.fill else 1)
        return [Box(cell, x + 13, y, 23, 15), Text(style.symbol, x + 13, y, 11, colour=_symbol_colour(style))]
    return [Box(style, x + 13, y, 18, 11, merged=True) if style is _MERGED else Box(style, x + 13, y, 23, 15)]


def _add_paragraphs(sheet: Still, text: str, size: float, opacity: float) -> None:
    for paragraph in filter(None, text.split("\n")):
        sheet.height += 5
        for line in _lines(subscripted(paragraph), size, WIDTH - 2 * _MARGIN):
            sheet.height += 1.3 * size
            sheet.layers.append(
                Text(line, _MARGIN, sheet.height - 0.6 * size, size, "start", opacity=opacity)
            )


def _add_table(sheet: Still, table: Table) -> None:
    """Columns are as wide as their words, or else share the sheet's width and break their lines."""
    rows = [[subscripted(cell).split("\n") for cell in row] for row in (table.head, *table.rows)]
    widths = np.array(
        [
            max(text_width(line, 14) for cell in column for line in cell) + 24
            for column in zip(*rows, strict=True)
        ]
    )
    widths *= min(1, (WIDTH - 2 * _MARGIN) / widths.sum())
    lefts = _MARGIN + widths.cumsum() - widths
    sheet.height += 8
    for number, row in enumerate(rows, -1):
        cells = [
            [part for line in cell for part in _lines(line, 13, width - 12)]
            for cell, width in zip(row, widths, strict=True)
        ]
        for column, lines in enumerate(cells):
            bold, opacity = (
                number < 0 or (number, column) in table.stress,
                1 - 0.4 * ((number, column) in table.muted),
            )
            sheet.layers += [
                Text(
                    line,
                    lefts[column],
                    sheet.height + 11 + 17 * place,
                    13,
                    "start",
                    opacity=opacity,
                    bold=bold,
                )
                for place, line in enumerate(lines)
            ]
        sheet.height += 5 + 17 * max(map(len, cells))
        sheet.layers.append(Box(RULE, _MARGIN + widths.sum() / 2, sheet.height, widths.sum(), 1))


def _lines(paragraph: str, size: float, width: float) -> Iterator[str]:
    line = ""
    for word in paragraph.split(" "):
        if line and text_width(line + word, size) > width:
            yield line.rstrip()
            line = ""
        line += f"{word} "
    yield line.rstrip()


def _drawn(layer: Layer) -> str:
    match layer:
        case Box():
            return _box(layer)
        case Arrow():
            return _arrow(layer)
        case Dots():
            return _dots(layer)
        case Text():
            return _text(layer)
        case Matrix():
            return _matrix(layer)
        case Shading(shades, left, top, width, height):
            grey = np.broadcast_to(np.array(rgb(GREY), np.uint8), (*shades.shape, 3))
            return _image(np.dstack([grey, shades // 8 * 8]), left, top, width, height)


def _element(tag: str, content: str = "", **attributes: str | float) -> str:
    """`content` is markup. Numbers are cut short, and defaults left out, to keep notebooks small."""
    named = {name.replace("_", "-"): value for name, value in attributes.items()}
    listed = "".join(
        f' {name}="{value if isinstance(value, str) else _numbers(value, digits=1 + ("opacity" in name))}"'
        for name, value in named.items()
        if value != _DEFAULTS.get(name)
    )
    return f"<{tag}{listed}>{content}</{tag}>" if content else f"<{tag}{listed}/>"


def _numbers(*values: float, digits: int = 1) -> str:
    return " ".join(f"{round(float(value), digits):g}" for value in values)


def _stroke(style: Style) -> dict[str, str | float]:
    return {"stroke": colour_of(style), "stroke_width": style.width, "stroke_dasharray": style.dash}


def _outline(shape: str, x: float, y: float, w: float, h: float, **look: str | float) -> str:
    left, right, top, bottom, cut = x - w / 2, x + w / 2, y - h / 2, y + h / 2, min(6, w / 4, h / 4)
    corners = {
        "right": (left, top, right - cut, top, right + 1, y, right - cut, bottom, left, bottom),
        "left": (right, top, left + cut, top, left - 1, y, left + cut, bottom, right, bottom),
        "cut": (
            *(left + cut, top, right - cut, top, right, top + cut, right, bottom - cut),
            *(right - cut, bottom, left + cut, bottom, left, bottom - cut, left, top + cut),
        ),
    }
    if shape in corners:
        return _element("polygon", "", points=_numbers(*corners[shape]), **look)
    rounding = min(10, w / 2, h / 2) if shape == "round" else 0
    return _element("rect", "", x=left, y=top, width=w, height=h, rx=rounding, **look)


def _box(box: Box) -> str:
    style, x, y, w, h = box[:5]
    look = _stroke(style) | {"opacity": style.opacity}
    backing = _outline(style.shape, x, y, w, h, fill=PAPER) if box.solid else ""
    twin = (
        _outline(style.shape, x, y, w + 6, h + 6, fill="none", **look | {"stroke_width": 1})
        if box.merged
        else ""
    )
    return (
        backing
        + _outline(style.shape, x, y, w, h, fill=colour_of(style), fill_opacity=style.fill, **look)
        + twin
    )


def _arrow(arrow: Arrow) -> str:
    style, points = arrow.style, np.array(arrow.points, float)
    tip, base = points[-1], points[-2]
    along = tip - base
    aside = np.array([-along[1], along[0]]) * (0.26 + 0.07 * style.width)
    curve = f"M{_numbers(*points[0])}C{_numbers(*points[1:-1].ravel())}"
    line = _element("path", "", d=curve, fill="none", **_stroke(style))
    head = _element("polygon", points=_numbers(*tip, *base + aside, *base - aside), fill=colour_of(style))
    return line + head if style.opacity == 1 else _element("g", line + head, opacity=style.opacity)


def _dots(dots: Dots) -> str:
    """One path for all, with a short relative move to each pixel that holds a dot."""
    style, reach = dots.style, _numbers(2 * dots.radius)
    pixels = np.unique(np.stack([dots.y, dots.x], axis=1).round().astype(int), axis=0)[:, ::-1]
    is_cross = style.shape == "cross" and dots.radius >= 1.6
    half = _numbers(dots.radius)
    # A line of no length with round ends is a dot.
    shape = f"m-{half}-{half}l{reach} {reach}m0-{reach}l-{reach} {reach}" if is_cross else "h0"
    if is_cross:
        path = "".join(f"M{x} {y}{shape}" for x, y in pixels.tolist())
    else:
        path = "".join(f"m{x} {y}{shape}" for x, y in np.diff(pixels, axis=0, prepend=0).tolist())
    pen = _stroke(replace(style, width=1.6 if is_cross else 2 * dots.radius))
    return _element("path", "", d=path, fill="none", stroke_linecap="round", opacity=style.opacity, **pen)


def _text(text: Text) -> str:
    look: dict[str, str | float] = {
        "font_size": text.size,
        "text_anchor": text.anchor,
        "opacity": text.opacity,
    }
    if text.colour != PRINTED_INK:
        look["fill"] = text.colour
    if text.bold:
        look["font_weight"] = "bold"
    if text.halo:
        look |= {"stroke": PAPER, "stroke_width": 3, "paint_order": "stroke"}
    if text.upright:
        look["transform"] = f"rotate(-90 {_numbers(text.x, text.y)})"
    words = spelled(text.text, html.escape, _SUBSCRIPT)
    return _element("text", words, x=text.x, y=text.y + 0.35 * text.size, **look) if text.text else ""


def _symbol_colour(style: Style) -> str:
    return PAPER if style.fill > 0.6 and style.colour == INK else PRINTED_INK


def _matrix(matrix: Matrix) -> str:
    grid, n = matrix.grid, len(matrix.grid["names"])
    styles, cell = [STYLES[name] for name in grid["styles"]], matrix.side / n
    colours = np.array([(*rgb(colour_of(style)), round(255 * style.fill)) for style in styles], np.uint8)
    pixels = max(1, round(2 * cell))
    picture = colours[np.reshape(grid["cells"], (n, n))].repeat(pixels, axis=0).repeat(pixels, axis=1)
    symbols = []
    if cell >= _LEAST_CELL_FOR_SYMBOL:
        picture[::pixels], picture[:, ::pixels] = 0, 0
        for place, kind in enumerate(grid["cells"]):
            symbol = str(grid["costs"][place] or "") if grid["showCosts"] else styles[kind].symbol
            x, y = matrix.left + (place % n + 0.5) * cell, matrix.top + (place // n + 0.5) * cell
            symbols.append(_text(Text(symbol, round(x), y, 15, colour=_symbol_colour(styles[kind]))))
    picture_element = _image(picture, matrix.left, matrix.top, matrix.side, matrix.side)
    return picture_element + _element("g", "".join(symbols), font_size=min(14, 0.7 * cell))


def _image(pixels: NDArray[np.integer], left: float, top: float, width: float, height: float) -> str:
    file = io.BytesIO()
    Image.fromarray(pixels.astype(np.uint8)).save(file, "png")
    source = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
    return _element(
        "image", x=left, y=top, width=width, height=height, preserveAspectRatio="none", href=source
    )

"""The times of an experiment as a still picture, for a reader whose notebook runs no scripts."""

import math
from collections.abc import Iterator

from explorer.scene.still.layers import RULE, WIDTH, Box, Layer, Still, Text
from explorer.scene.styles import Style
from explorer.views.timing.sheet import KIND_LOOKS
from preach_core.experiments import Result
from preach_core.experiments.methods import PREACH
from preach_core.support.text import time_text

_NAMES_WIDTH, _TIMES_WIDTH, _HEAD, _ROW = 220, 72, 36, 26
_BAND = Style("", fill=0.16, width=0, shape="square")


def query_still(result: Result) -> Still:
    """A row for each method and a column of bars for each kind of query, all on one logarithmic scale."""
    rows = {method: _HEAD + (row + 0.5) * _ROW for row, method in enumerate(result.methods)}
    layers: list[Layer] = [Box(_BAND, WIDTH / 2, rows[PREACH], WIDTH, _ROW)] if PREACH in rows else []
    layers += [Text(name, _NAMES_WIDTH - 10, y, 14, "end", bold=name == PREACH) for name, y in rows.items()]
    for place, kind in enumerate(result.kinds):
        width = (WIDTH - _NAMES_WIDTH) / len(result.kinds)
        layers += _column(result, kind, rows, _NAMES_WIDTH + place * width, width - _TIMES_WIDTH)
    return Still(layers, _HEAD + len(rows) * _ROW + 22)


def _column(result: Result, kind: str, rows: dict[str, float], left: float, width: float) -> Iterator[Layer]:
    powers = [math.log10(timing.ns) for timing in result.timings if timing.ns > 0] or [0]
    low, high, height = math.floor(min(powers) - 0.05), max(powers), len(rows) * _ROW

    def length(ns: float) -> float:
        return width * (math.log10(ns) - low) / (high - low) if ns > 0 else 0

    yield Text(f"{kind.capitalize()} queries", left, 20, 15, "start", bold=True)
    marked = range(low, math.floor(high) + 1)
    for ns in (10.0**power for power in marked[:: math.ceil(len(marked) / 3)]):
        yield Box(RULE, left + length(ns), _HEAD + height / 2, 1, height)
        yield Text(time_text(ns), left + length(ns), _HEAD + height + 12, opacity=0.75)
    times = {timing.method: timing.ns for timing in result.timings if timing.kind == kind}
    bar = Style("", KIND_LOOKS[kind][0], 0.6, 0, shape="square")
    for method, y in rows.items():
        if method in times:
            yield Box(bar, left + length(times[method]) / 2, y, length(times[method]), 0.62 * _ROW)
            yield Text(
                time_text(times[method]), left + length(times[method]) + 5, y, anchor="start", halo=True
            )
        elif method in result.stopped:
            yield Text("stopped", left + 5, y, anchor="start", opacity=0.75)

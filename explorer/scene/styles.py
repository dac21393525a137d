"""Every look that a mark can have, with its legend entry.

Fills are translucent and hues are mid-tones, so one palette serves light and dark pages. Within a picture,
styles differ in shape, dash or symbol as well as in colour.
"""

from dataclasses import dataclass

from preach_core import Heuristics

INK = "currentColor"
GREY = "#8a919c"
GREEN = "#1f9d55"
BLUE = "#3380e6"
RED = "#e0483e"
GOLD = "#d9a400"
ORANGE = "#f0761a"
VIOLET = "#8d66d9"
PINK = "#db5aa4"
TEAL = "#14a3ae"
BROWN = "#a67c4e"


@dataclass(frozen=True)
class Style:
    """`shape` is "round", "square", "cut", "left" or "right". A style without `legend` needs no explaining."""

    legend: str
    colour: str = GREY
    fill: float = 0.0
    width: float = 1.5
    dash: str = ""
    shape: str = "round"
    opacity: float = 1.0
    symbol: str = ""


_DASHED, _DOTTED = "6 4", "1.5 3.5"

STYLES = {
    "plain": Style("", fill=0.1),
    "edge": Style("", width=1.3),
    "ink": Style("", INK),
    "muted": Style("", INK, opacity=0.68),
    "hidden": Style("", opacity=0),
    "faint": Style("", opacity=0.5, width=1.1),
    "forward-faint": Style("forward edge", GREEN, width=1.1, opacity=0.3),
    "backward-faint": Style("backward edge", BLUE, width=1.1, dash=_DASHED, opacity=0.3),
    "band": Style("", fill=0.11, width=0, shape="square"),
    "fold": Style("more neighbours, not drawn", dash=_DOTTED, opacity=0.85),
    "fold-edge": Style("", dash=_DOTTED, width=1.3),
    "chosen": Style("chosen node", INK, 0.14, 3),
    # The two sides.
    "forward-edge": Style("forward edge", GREEN, width=2.4),
    "backward-edge": Style("backward edge", BLUE, width=2.4, dash=_DASHED),
    "forward-idle": Style("forward edge", GREEN, width=1.3, opacity=0.7),
    "backward-idle": Style("backward edge", BLUE, width=1.3, dash=_DASHED, opacity=0.7),
    "forward-followed": Style("followed forward", GREEN, width=3.4),
    "backward-followed": Style("followed backward", BLUE, width=3.4, dash=_DASHED),
    "forward-queued": Style("queued forward", GREEN, 0.08, 2, "4 3", "right"),
    "backward-queued": Style("queued backward", BLUE, 0.08, 2, "4 3", "left"),
    "forward-expanded": Style("expanded forward", GREEN, 0.36, 2, shape="right"),
    "backward-expanded": Style("expanded backward", BLUE, 0.36, 2, shape="left"),
    "forward-space": Style("forward search space", GREEN, 0.32, 2, shape="right"),
    "backward-space": Style("backward search space", BLUE, 0.32, 2, shape="left"),
    # Queries.
    "pruned": Style("dropped", RED, 0.2, 2, shape="cut"),
    "decisive": Style("proves yes", ORANGE, 0.4, 3, shape="square"),
    "path": Style("on the path", GOLD, 0.4, 3),
    "path-edge": Style("the path", GOLD, width=4.5),
    # The build.
    "stacked": Style("on the stack", GOLD, 0.25, 2, "4 3"),
    "done": Style("finished", GREY, 0.32, shape="square"),
    "cycle": Style("on a cycle", VIOLET, 0.3, 2.4, shape="cut"),
    "cycle-edge": Style("edge within a cycle", VIOLET, width=3),
    "walked-edge": Style("edge followed", INK, width=2, opacity=0.8),
    "source": Style("source in the queue", GREEN, 0.25, 2, shape="right"),
    "sink": Style("sink in the queue", BLUE, 0.25, 2, shape="left"),
    "contracted": Style("contracted", GREY, 0, 1.2, "2 3", "square", 0.6),
    "shortcut": Style("shortcut", RED, width=3, dash="9 3 2 3"),
    "asked-edge": Style("the edge in question", ORANGE, width=4.5),
    "forward-tree": Style("DFS tree edge", GREEN, width=3),
    "backward-tree": Style("DFS tree edge, walked backward", BLUE, width=3, dash=_DASHED),
    "other-edge": Style("other edge", width=1.4, dash="2 3"),
    # Levels.
    "out-by-level": Style("ruled out by level", VIOLET, 0.3, 2, shape="right"),
    "out-by-backward-level": Style("by backward level", PINK, 0.3, 2, shape="left"),
    "out-by-both": Style("by both", GREY, 0.4, 2, shape="square"),
    "slips": Style("cannot reach t, yet slips through", RED, 0.14, 2.4, "4 3", "cut"),
    "reaches": Style("reaches t", GOLD, 0.38, 2),
    "bar": Style("", GREY, 0.5, 0, shape="square"),
    "chosen-bar": Style("the level of t", INK, 0.85, 0, shape="square"),
    # Rules, on the number line and in the matrix.
    "level": Style("level (no)", VIOLET, 0.45, 2, shape="square", symbol="L"),
    "backward_level": Style("backward level (no)", PINK, 0.45, 2, shape="square", symbol="L′"),
    "own_range": Style("own range (yes)", GOLD, 0.45, 2, symbol="✓"),
    "ptree_range": Style("p_tree range (yes)", ORANGE, 0.45, 2, shape="square", symbol="p"),
    "above": Style("above (no)", BROWN, 0.35, 2, shape="right", symbol=">"),
    "below": Style("below (no)", TEAL, 0.35, 2, shape="left", symbol="<"),
    "gap": Style("gap (no)", RED, 0.35, 2, shape="cut", symbol="g"),
    "hubs": Style("hubs (an extension)", GREEN, 0.45, 2, shape="square", symbol="H"),
    "undecided": Style("undecided", GREY, 0, 1.6, "4 3"),
    "truth": Style("truly reached", INK, 0.8, 0, shape="square"),
    "same": Style("same node", GREY, 0.0, 1, shape="square", symbol="·"),
    "search-yes": Style("search: yes", INK, 0.95, 1, shape="square", symbol="Y"),
    "search-no": Style("search: no", INK, 0.62, 1, shape="square", symbol="N"),
    "cost-0": Style("no search", GREY, 0.12, 1, shape="square"),
    "cost-1": Style("1 to 2 nodes expanded", GOLD, 0.4, 1, shape="square"),
    "cost-2": Style("3 to 5", ORANGE, 0.6, 1, shape="square"),
    "cost-3": Style("6 to 20", RED, 0.8, 1, shape="square"),
    "cost-4": Style("more than 20", INK, 0.95, 1, shape="square"),
}

SIDE_NAMES = ("forward", "backward")


def rule_style(rule: Heuristics) -> str:
    return str(rule.name).lower()

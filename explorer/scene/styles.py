"""Every colour, and every look that a mark can have, with its legend entry.

Four colours have one meaning each: `FORWARD`, `BACKWARD`, `YES` and `NO`. All else is grey or ink. Within a
colour, styles differ in shape, dash or symbol. Fills are translucent and hues are mid-tones, so one palette
serves light and dark pages.
"""

from dataclasses import dataclass

from preach_core import Heuristics

INK = "currentColor"
GREY = "#8a919c"
FORWARD = "#12946b"
BACKWARD = "#3380e6"
YES = "#e6a800"
NO = "#d1409f"
ACCENT = "#8d66d9"
"""The app's own colour, which charts give to PReaCH."""
RIVAL_COLOURS = ("#a67c4e", "#6b7785")
"""Muted, so that neither passes for one of the four. Markers and dashes tell the rivals apart."""


@dataclass(frozen=True)
class Style:
    """`shape` is "round", "square", "cut", "left", "right" or, on the map, "cross".

    A style without `legend` needs no explaining, and styles with the same one share an entry. A style that
    `reveals` shows an edge that is otherwise hidden because other paths imply it. A dot's `width` scales it.
    """

    legend: str
    colour: str = GREY
    fill: float = 0.0
    width: float = 1.5
    dash: str = ""
    shape: str = "round"
    opacity: float = 1.0
    symbol: str = ""
    reveals: bool = False


_DASHED, _DOTTED = "6 4", "1.5 3.5"

STYLES = {
    "plain": Style("", fill=0.1),
    "edge": Style("", width=1.3),
    "ink": Style("", INK),
    "muted": Style("", INK, opacity=0.72),
    "hidden": Style("", opacity=0),
    "faint": Style("", opacity=0.6, width=1.1),
    "band": Style("", fill=0.11, width=0, shape="square"),
    "fold": Style("", dash=_DOTTED, opacity=0.85),
    "fold-edge": Style("", dash=_DOTTED, width=1.3),
    "chosen": Style("chosen node", INK, 0.14, 3),
    # The two sides.
    "forward-edge": Style("forward edge", FORWARD, width=2.4),
    "forward-idle": Style("forward edge", FORWARD, width=1.3, opacity=0.7),
    "forward-faint": Style("forward edge", FORWARD, width=1.1, opacity=0.3),
    "forward-followed": Style("forward edge", FORWARD, width=3.4, reveals=True),
    "backward-edge": Style("backward edge", BACKWARD, width=2.4, dash=_DASHED),
    "backward-idle": Style("backward edge", BACKWARD, width=1.3, dash=_DASHED, opacity=0.7),
    "backward-faint": Style("backward edge", BACKWARD, width=1.1, dash=_DASHED, opacity=0.3),
    "backward-followed": Style("backward edge", BACKWARD, width=3.4, dash=_DASHED, reveals=True),
    "forward-queued": Style("queued", FORWARD, 0.08, 2, "4 3", "right"),
    "backward-queued": Style("queued", BACKWARD, 0.08, 2, "4 3", "left"),
    "forward-expanded": Style("expanded", FORWARD, 0.36, 2, shape="right"),
    "backward-expanded": Style("expanded", BACKWARD, 0.36, 2, shape="left"),
    "forward-space": Style("forward search space", FORWARD, 0.32, 2, shape="right"),
    "backward-space": Style("backward search space", BACKWARD, 0.32, 2, shape="left"),
    # Queries.
    "pruned": Style("dropped", NO, 0.2, 2, shape="cut"),
    "decisive": Style("proves yes", YES, 0.4, 3, shape="square"),
    "path": Style("the path", YES, 0.4, 3),
    "path-edge": Style("the path", YES, width=4.5, reveals=True),
    # Questions about the input, and edits to it.
    "descendant": Style("reached from s", FORWARD, 0.3, 2, shape="right"),
    "descendant-edge": Style("reached from s", FORWARD, width=1.8),
    "ancestor": Style("reaches t", BACKWARD, 0.3, 2, shape="left"),
    "ancestor-edge": Style("reaches t", BACKWARD, width=1.8, dash=_DASHED),
    "between": Style("on a path from s to t", YES, 0.34, 2),
    "between-edge": Style("on a path from s to t", YES, width=2.2),
    "loop": Style("the loop", YES, 0.4, 3, shape="cut"),
    "loop-edge": Style("the loop", YES, width=4.5, reveals=True),
    "added-edge": Style("just added", YES, width=4.5, reveals=True),
    "removed-edge": Style("just removed", NO, width=3, dash=_DOTTED, reveals=True),
    # The build.
    "stacked": Style("on the stack", INK, 0.06, 2, "4 3"),
    "done": Style("finished", GREY, 0.36, shape="square"),
    "cycle": Style("on a cycle", INK, 0.2, 2.6, shape="cut"),
    "cycle-edge": Style("on a cycle", INK, width=3.2),
    "walked-edge": Style("edge followed", GREY, width=2.8),
    "source": Style("source in the queue", INK, 0.1, 2, shape="right"),
    "sink": Style("sink in the queue", INK, 0.1, 2, shape="left"),
    "contracted": Style("contracted", GREY, 0, 1.2, "2 3", "square", 0.6),
    "shortcut": Style("shortcut", INK, width=3, dash="9 3 2 3"),
    "asked-edge": Style("the edge in question", INK, width=4.5, reveals=True),
    "forward-tree": Style("DFS tree edge", FORWARD, width=3, reveals=True),
    "backward-tree": Style("DFS tree edge, walked backward", BACKWARD, width=3, dash=_DASHED, reveals=True),
    "other-edge": Style("other edge", width=1.4, dash="2 3"),
    # Levels.
    "out-by-level": Style("no, by level", NO, 0.24, 2, shape="right"),
    "out-by-backward-level": Style("no, by backward level", NO, 0.24, 2, shape="left"),
    "out-by-both": Style("no, by both", NO, 0.24, 2, shape="square"),
    "slips": Style("cannot reach t, yet slips through", INK, 0, 2, "4 3"),
    "reaches": Style("reaches t", YES, 0.38, 2),
    "bar": Style("", GREY, 0.5, 0, shape="square"),
    "chosen-bar": Style("the level of t", INK, 0.85, 0, shape="square"),
    "own-bar": Style("", ACCENT, 0.9, 0, shape="square"),
    # Ranges, on the graph and on the number line.
    "own_range": Style("full range: yes", YES, 0.42, 2),
    "ptree_range": Style("full range: yes", YES, 0.42, 2, shape="square"),
    "above": Style("empty range: no", NO, 0.24, 2, shape="right"),
    "below": Style("empty range: no", NO, 0.24, 2, shape="left"),
    "gap": Style("empty range: no", NO, 0.24, 2, shape="cut"),
    "undecided": Style("undecided", GREY, 0, 1.6, "4 3"),
    "truth": Style("truly reached", INK, 0.8, 0, shape="square"),
    "unnumbered": Style("", GREY, 0, 1, opacity=0.45),
    "offer-wins": Style("offer taken", INK, 0.2, 2.2),
    "offer-loses": Style("offer beaten", GREY, 0.12, 1.4),
    "offer-void": Style("offer does not count", GREY, 0, 1.2, "2 3", opacity=0.7),
    # The matrix of pairs. Where its cells are too small for symbols, their shades still differ.
    "own_range-cell": Style("yes: own range", YES, 0.75, symbol="✓"),
    "ptree_range-cell": Style("yes: p_tree range", YES, 0.4, symbol="p"),
    "hubs-yes-cell": Style("yes: hubs", YES, 0.2, symbol="H"),
    "level-cell": Style("no: level", NO, 0.12, symbol="L"),
    "backward_level-cell": Style("no: backward level", NO, 0.24, symbol="L′"),
    "above-cell": Style("no: above", NO, 0.38, symbol=">"),
    "below-cell": Style("no: below", NO, 0.52, symbol="<"),
    "gap-cell": Style("no: gap", NO, 0.68, symbol="g"),
    "filters-cell": Style("no: Bloom filters", NO, 0.77, symbol="B"),
    "hubs-no-cell": Style("no: hubs", NO, 0.85, symbol="H"),
    "search-yes": Style("yes, after a search", INK, 0.95, 1, shape="square", symbol="Y"),
    "search-no": Style("no, after a search", INK, 0.62, 1, shape="square", symbol="N"),
    "same": Style("same node", GREY, 0.0, 1, shape="square", symbol="·"),
    "cost-0": Style("no search", GREY, 0.1, 1, shape="square"),
    "cost-1": Style("1 to 2 nodes expanded", INK, 0.24, 1, shape="square"),
    "cost-2": Style("3 to 5", INK, 0.42, 1, shape="square"),
    "cost-3": Style("6 to 20", INK, 0.68, 1, shape="square"),
    "cost-4": Style("more than 20", INK, 0.95, 1, shape="square"),
    # The map.
    "forward-dot": Style("met by the forward search", FORWARD, 1, 1),
    "backward-dot": Style("met by the backward search", BACKWARD, 1, 1),
    "forward-space-dot": Style("forward search space", FORWARD, 1, 1),
    "backward-space-dot": Style("backward search space", BACKWARD, 1, 1),
    "pruned-dot": Style("dropped by a rule", NO, 1, 1.1, shape="cross"),
    "decisive-dot": Style("proves yes", YES, 1, 1.9),
    "out-by-level-dot": Style("no, by level", NO, 1, 0.7, opacity=0.3),
    "out-by-backward-level-dot": Style("no, by backward level", NO, 1, 0.7, opacity=0.3),
    "only-by-level-dot": Style("no, by level only", NO, 1, 1.1, shape="cross"),
    "only-by-backward-level-dot": Style("no, by backward level only", NO, 1, 1.1, shape="cross"),
    "slips-dot": Style("cannot reach t, yet slips through", INK, 1, 0.7, opacity=0.6),
    "reaches-dot": Style("reaches t", YES, 1, 1.35),
    "truth-dot": Style("truly reached", INK, 1, 0.8),
    "full-band": Style("full range: yes", YES, 0.4, 1.5, shape="square"),
    "empty-band": Style("empty range: no", NO, 0.13, 1.5, shape="square"),
    "level-band": Style("ruled out by the levels of s and t", NO, 0.07, 1.5, shape="square"),
    "level-line": Style("no, by level", NO, 0.05, 2.5, shape="square"),
}

SIDE_NAMES = ("forward", "backward")


def rule_style(rule: Heuristics) -> str:
    return str(rule.name).lower()

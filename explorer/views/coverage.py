"""A matrix of pairs in DFS order, coloured by what decides each."""

import numpy as np

from explorer.scene.abbreviations import shorten
from explorer.scene.model import Frame, Mark, Panel, Scene, Table
from explorer.scene.names import Names, text_width
from explorer.scene.strips import label, name_label, share
from explorer.scene.styles import rule_style
from preach_core import Heuristics, Index
from preach_core.heuristics import EXTENSIONS, RULES
from preach_core.inspection import FORWARD, RULE_NAMES, Kind, inspect
from preach_core.support.arrays import Ints
from preach_core.support.text import counted

MOST_ROWS = 100
_CELL, _MOST_NAMED = 24, 32
_COST_STEPS = (1, 3, 6, 21)


def matrix_nodes(index: Index) -> Ints:
    """The nodes of the rows and columns: all, or an even spread of DFS numbers."""
    numbers = np.linspace(1, index.n_components, min(index.n_components, MOST_ROWS)).round().astype(int)
    return inspect(index).by_number(FORWARD)[numbers]


def coverage_scene(index: Index, *, by_cost: bool = False) -> Scene:
    """A click on a cell picks the ids of its source and target."""
    nodes = matrix_nodes(index)
    sources, targets = np.repeat(nodes, len(nodes)), np.tile(nodes, len(nodes))
    found = inspect(index).survey(sources, targets)
    searched, pairs = found.searched, len(nodes) * (len(nodes) - 1)
    rules = (*RULES, *(EXTENSIONS & inspect(index).heuristics))
    decided = {rule: ~searched & found.ended_by(rule) for rule in rules}
    if by_cost:
        styles = [f"cost-{step}" for step in range(len(_COST_STEPS) + 1)]
        cells = np.digitize(found.expanded, _COST_STEPS)
    else:
        kinds = {
            f"{rule_style(rule)}-cell": cells
            for rule, cells in decided.items()
            if rule is not Heuristics.HUBS
        }
        if (by_hubs := decided.get(Heuristics.HUBS)) is not None:
            kinds |= {"hubs-yes-cell": by_hubs & found.reachable, "hubs-no-cell": by_hubs & ~found.reachable}
        kinds |= {"search-yes": searched & found.reachable, "search-no": searched & ~found.reachable}
        kinds["same"] = found.ended_with(Kind.SAME)
        styles, cells = list(kinds), np.argmax(list(kinds.values()), axis=0)

    tests, rows = inspect(index).first_tests(sources, targets), []
    for rule in rules:
        holds, others = (tests.holds(which).any(axis=1) for which in (rule, ~rule))
        counts = decided[rule].sum(), holds.sum(), (holds & ~others).sum()
        rows.append([RULE_NAMES[rule], *(share(count, pairs) for count in counts)])
    rows.append(["a search", share(searched.sum(), pairs), "", ""])
    say = f"The first test decides {pairs - searched.sum():,} of these {counted(pairs, 'pair')}."
    if searched.any():
        say += f" The other {searched.sum():,} need a search, of at most {counted(int(found.expanded.max()), 'node')}."
    say += " A rule “holds” for more pairs than it gets to decide; “only it” counts those for which no other does."
    frame = Frame(say, table=Table(["Rule", "Decides", "Holds", "Only it"], rows), result=True)
    caption = "Rows are sources and columns are targets, both in DFS order. Click a cell to watch its query."
    if len(nodes) < index.n_components:
        caption = f"Sampled: {len(nodes)} of {index.n_components:,} nodes, evenly spread. {caption}"
    grid = {"styles": styles, "cells": cells.tolist(), "costs": found.expanded.tolist(), "showCosts": by_cost}
    return Scene("Coverage", [_panel(Names(index), nodes.tolist(), grid)], [frame], caption=caption)


def _panel(names: Names, nodes: list[int], grid: dict[str, object]) -> Panel:
    """Rows have names as long as those can be read. The columns repeat them only where they are short."""
    texts = [names.brief(node) for node in nodes]
    named, side = len(nodes) <= _MOST_NAMED, _CELL * len(nodes)
    size = max(15, side / 32)
    widest = max(text_width(text, size) for text in texts) if named else 0
    on_top = named and widest <= _CELL
    left, top = widest + 12 + 3.2 * size, 1.6 * size * (1 + on_top)
    grid |= {
        "names": [shorten(names.whole(node), 60) for node in nodes],
        "picks": [names.id(node) for node in nodes],
    }
    marks = [
        Mark("grid", "plain", left + side / 2, top + side / 2, side, side, grid=grid),
        label("target t →", left + side / 2, 0.8 * size, size=size),
        label("s ↓", 1.5 * size, top + side / 2, size=size),
    ]
    for place, text in enumerate(texts if named else []):
        offset = (place + 0.5) * _CELL
        marks.append(name_label(text, left - 6, top + offset, "end", size))
        marks += [name_label(text, left + offset, top - 0.75 * size, size=size)] * on_top
    return Panel(marks, left + side + 3 * size, top + side + 6, least_scale=12.1 / size * named)

"""Other ways to build the index, and what they do to the searches."""

import numpy as np

from explorer.scene.cache import per_index
from explorer.scene.drawing import Room
from explorer.scene.framing import AUTOMATIC, Framing
from explorer.scene.model import Frame, Scene, Table
from explorer.scene.names import Names
from explorer.scene.strips import share
from explorer.views.hierarchy.search_spaces import space_panels
from explorer.views.query.finder import surveyed
from preach_core import Heuristics, Index
from preach_core.inspection import SIDES, inspect

_SPACES_MEASURED = 100
_OVER_TABLE = Room(655, 330)


@per_index
def search_costs(index: Index) -> list[str]:
    """How much searching an index leaves, on the same nodes and pairs for any index of the same graph."""
    nodes = np.unique(np.linspace(0, index.n_components - 1, _SPACES_MEASURED).astype(int))
    spaces = [len(inspect(index).search_space(node, side, on_rch=True)) for node in nodes for side in SIDES]
    on_rch, in_full = (
        surveyed(index, setting).expanded for setting in (Heuristics.RCH, inspect(index).heuristics)
    )
    searched = share(np.count_nonzero(in_full), len(in_full))
    return [f"{np.mean(spaces):,.2f}", f"{on_rch.mean():,.2f}", searched, f"{in_full.mean():,.3f}"]


def comparison(paper: Index, other: Index) -> Table:
    head = [
        "",
        "Mean RCH search space",
        "Nodes expanded, RCH alone",
        "Pairs that need a search",
        "Nodes expanded, all rules",
    ]
    return Table(
        head, [["The paper's choices", *search_costs(paper)], ["Your choices", *search_costs(other)]]
    )


def what_if_scene(paper: Index, other: Index, node: int, *, framing: Framing = AUTOMATIC) -> Scene:
    """A node's search spaces in two indexes of one graph, over a table of their costs."""
    searches = [("The paper's choices", paper, True), ("Your choices", other, True)]
    scene, _ = space_panels(searches, node, framing, _OVER_TABLE)
    say = (
        f"The pictures show the RCH search spaces of {Names(paper).bold(node)}. The priority changes those; "
        "the order of the DFS roots changes the ranges, and so the last two columns."
    )
    if other is paper:
        say = (
            "Both sides still use the paper's choices. Pick another priority or another order of roots above."
        )
    scene.title, scene.frames = "What if", [Frame(say, table=comparison(paper, other), result=True)]
    return scene

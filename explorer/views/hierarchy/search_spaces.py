"""What a search from one node could visit, without the hierarchy and with it."""

import numpy as np

from explorer.scene.drawing import draw_dag
from explorer.scene.excerpts import Excerpt, excerpt_around
from explorer.scene.model import Frame, Panel, Scene
from explorer.scene.names import Names
from explorer.scene.styles import SIDE_NAMES
from preach_core import Index
from preach_core.inspection import BACKWARD, FORWARD, SIDES, inspect
from preach_core.support.text import counted


def space_panel(index: Index, part: Excerpt, node: int, on_rch: bool, title: str) -> tuple[Panel, list[int]]:
    """A drawing of the two search spaces of a node, and their sizes."""
    drawing, sizes = draw_dag(index, part), []
    for mark in [*drawing.nodes.values(), *drawing.edges.values()]:
        mark.style = "faint"
    for side in SIDES:
        space = inspect(index).search_space(node, side, on_rch=on_rch)
        sizes.append(len(space))
        inside = set(space[np.isin(space, part.nodes)].tolist())
        for other in inside:
            drawing.nodes[other].style = f"{SIDE_NAMES[side]}-space"
        for edge, mark in drawing.edges.items():
            if edge[side] in inside and (not on_rch or inspect(index).edge_side(*edge) == side):
                mark.style = f"{SIDE_NAMES[side]}-edge"
    drawing.nodes[node].style = "chosen"
    return drawing.panel(f"{title}: {sizes[FORWARD]:,} forward, {sizes[BACKWARD]:,} backward"), sizes


def spaces_scene(index: Index, node: int, *, close_up: bool = False) -> Scene:
    """What searches from a node could visit, without the hierarchy and with it."""
    part, name = excerpt_around(index, node, close_up), Names(index).bold(node)
    without, full = space_panel(index, part, node, False, "Without the hierarchy")
    within, cut = space_panel(index, part, node, True, "With the hierarchy")
    say = (
        f"Along all edges, a search from {name} can visit {counted(full[FORWARD], 'node')} forward and "
        f"{full[BACKWARD]:,} backward, counting {name} itself.\n"
        f"In the hierarchy a search only climbs to higher orders, which leaves {cut[FORWARD]:,} forward and "
        f"{cut[BACKWARD]:,} backward. The search from the other end does the rest."
    )
    return Scene(
        "Search spaces", [without, within], [Frame(say, result=True)], caption=part.caption, layout="race"
    )

"""What a search from one node could visit, without the hierarchy and with it."""

from collections.abc import Sequence

import numpy as np

from explorer.scene.drawing import Room, draw_dag
from explorer.scene.excerpts import Excerpt
from explorer.scene.framing import AUTOMATIC, HALF, MAP, Framing
from explorer.scene.map import Map, Spots
from explorer.scene.model import Frame, Panel, Scene, ground_of
from explorer.scene.names import Names
from explorer.scene.styles import SIDE_NAMES
from preach_core import Index
from preach_core.inspection import BACKWARD, FORWARD, SIDES, inspect
from preach_core.support.arrays import Ints
from preach_core.support.text import counted


def space_panels(
    searches: Sequence[tuple[str, Index, bool]], node: int, framing: Framing, room: Room = HALF
) -> tuple[Scene, list[list[int]]]:
    """Side by side, the two search spaces of a node for each title, index and choice of the hierarchy or all edges.

    The indexes are of one graph. Returns a scene that still lacks its frames, and the sizes of the spaces.
    """
    first = searches[0][1]
    shown = framing.choose(first, room, has_map=True, likes_map=True)
    part = None if shown == MAP else framing.around(first, node, shown, room)
    panels, sizes = [], []
    for title, index, on_rch in searches:
        spaces = [inspect(index).search_space(node, side, on_rch=on_rch) for side in SIDES]
        if part:
            panels.append(_drawn(index, part, node, spaces, on_rch))
        else:
            spots = [Spots(f"{SIDE_NAMES[side]}-space-dot", spaces[side][1:]) for side in SIDES]
            panels.append(Panel([], map=Map(spots, [(node, "v")])))
        sizes.append([len(space) for space in spaces])
        panels[-1].title = f"{title}: {sizes[-1][FORWARD]:,} forward, {sizes[-1][BACKWARD]:,} backward"
    ground = None if part else ground_of(first, panels, spread=True)
    caption = ground.caption if ground else part.caption if part else ""
    return framing.applied(
        Scene("Search spaces", panels, [], caption=caption, layout="race", ground=ground), shown
    ), sizes


def _drawn(index: Index, part: Excerpt, node: int, spaces: list[Ints], on_rch: bool) -> Panel:
    drawing = draw_dag(index, part)
    for mark in [*drawing.nodes.values(), *drawing.edges.values()]:
        mark.style = "faint"
    for side, space in enumerate(spaces):
        drawn = set(space[np.isin(space, part.nodes)].tolist())
        for other in drawn:
            drawing.nodes[other].style = f"{SIDE_NAMES[side]}-space"
        for edge, mark in drawing.edges.items():
            if edge[side] in drawn and (not on_rch or inspect(index).edge_side(*edge) == side):
                mark.style = f"{SIDE_NAMES[side]}-edge"
                mark.implied &= not on_rch  # The path that implies it may not be in the hierarchy.
    drawing.nodes[node].style = "chosen"
    return drawing.panel(centre=node)


def spaces_scene(index: Index, node: int, *, framing: Framing = AUTOMATIC) -> Scene:
    """What searches from a node could visit, without the hierarchy and with it."""
    name, searches = (
        Names(index).bold(node),
        [("Without the hierarchy", index, False), ("With the hierarchy", index, True)],
    )
    scene, (full, cut) = space_panels(searches, node, framing)
    say = (
        f"Along all edges, a search from {name} can visit {counted(full[FORWARD], 'node')} forward and "
        f"{full[BACKWARD]:,} backward, counting {name} itself.\n"
        f"In the hierarchy a search only climbs to higher orders, which leaves {cut[FORWARD]:,} forward and "
        f"{cut[BACKWARD]:,} backward. The search from the other end does the rest."
    )
    scene.frames = [Frame(say, result=True)]
    return scene

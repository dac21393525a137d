"""The edge split of the contraction hierarchy, and its making."""

import dataclasses

import numpy as np

from explorer.scene.drawing import Drawing, draw_dag
from explorer.scene.excerpts import CROWDED
from explorer.scene.framing import AUTOMATIC, BESIDE_WORDS, CLOSE_UP, WHOLE, Framing
from explorer.scene.layout.geometry import NODE_HEIGHT, SPACINGS, detour
from explorer.scene.model import Frame, Mark, Scene, Table
from explorer.scene.names import Names
from explorer.scene.strips import label, share
from explorer.scene.styles import SIDE_NAMES
from explorer.views.build_playback import CONTRACTION_CODE, contraction_frames, recorded
from preach_core import Index
from preach_core.inspection import BACKWARD, CONTRACT, FORWARD, SIDES, inspect
from preach_core.support.text import counted

_MOST_AVOIDED = 80
PRIORITY_WORDS = {
    "degree": "its number of edges in the whole graph",
    "remaining": "the number of edges it has left",
    "random": "a random number",
    "given": "the one that was given for it",
}


def split_scene(
    index: Index, node: int, *, by_height: bool = False, play: bool = True, framing: Framing = AUTOMATIC
) -> Scene:
    """The contraction, ending on the finished split. `by_height` lifts each node to its order."""
    shown = framing.choose(index, BESIDE_WORDS)
    if by_height and framing.show != WHOLE and index.n_components > CROWDED:
        shown = CLOSE_UP
    names, inside, part = Names(index), inspect(index), framing.around(index, node, shown, BESIDE_WORDS)
    drawing = draw_dag(index, dataclasses.replace(part, folds=()) if by_height else part)
    if by_height:
        _lift(index, drawing)
    frames = []
    if play:
        priority = PRIORITY_WORDS[inside.options.priority]
        frames.append(
            Frame(
                "Only a source or a sink may be contracted, because no path leads through it. The lowest "
                f"priority goes first, and a node's priority is {priority}."
            )
        )
        frames += contraction_frames(
            recorded(index, CONTRACT, part.nodes), drawing, names, bool(part.caption)
        )
    result = Frame(_about(index, node, by_height), table=_split_table(index, node), result=True)
    for other, mark in drawing.nodes.items():
        result.set(mark, "chosen" if other == node else "plain", f"#{inside.order[other]}")
    for edge, mark in drawing.edges.items():
        result.set(mark, f"{SIDE_NAMES[inspect(index).edge_side(*edge)]}-edge")
        mark.implied &= node not in edge  # The sentence counts these.
    caption = f"{part.caption} #n is a node's order.".strip()
    panels = [drawing.panel(centre=node)]
    return framing.applied(
        Scene("The contraction hierarchy", panels, [*frames, result], CONTRACTION_CODE, caption=caption),
        shown,
    )


def _about(index: Index, node: int, by_height: bool) -> str:
    inside = inspect(index)
    counts = [len(inside.rch_neighbours(node, side)) for side in SIDES]
    turn = f"{Names(index).bold(node)} has order {inside.order[node]} of {index.n_components}."
    if counts[FORWARD]:
        own = f"It went as a source, and stores {counted(counts[FORWARD], 'forward edge')}."
    elif counts[BACKWARD]:
        own = f"It went as a sink, and stores {counted(counts[BACKWARD], 'backward edge')}."
    else:
        own = "It had no edge left, so a search that arrives there goes no further."
    if by_height:
        return f"Every path climbs along forward edges, then descends along backward ones. {turn} {own}"
    return f"An edge is forward if its tail was contracted first, and backward if its head was. {turn} {own}"


def _split_table(index: Index, node: int) -> Table:
    inside, total = inspect(index), inspect(index).dag.n_edges
    forward = int(inside.rch_degrees(FORWARD).sum())
    edges = [forward, total - forward]
    rows = [["Edges of the whole graph", *(f"{count:,}" for count in edges)]]
    rows.append(["Share", *(share(count, total) for count in edges)])
    for title, on_rch in (
        (f"Search space of {Names(index).brief(node)}", True),
        ("… without the hierarchy", False),
    ):
        rows.append([title, *(f"{len(inside.search_space(node, side, on_rch=on_rch)):,}" for side in SIDES)])
    return Table(["", "forward", "backward"], rows)


def _lift(index: Index, drawing: Drawing) -> None:
    """Line the nodes up by level from left to right, stack them by order, and straighten the edges."""
    levels, nodes = inspect(index).levels(FORWARD), drawing.nodes
    width = max(700, 0.42 * sum(mark.w for mark in nodes.values()))
    for place, node in enumerate(sorted(nodes, key=lambda v: (levels[v], nodes[v].y, nodes[v].x))):
        nodes[node].x = place * min(width / len(nodes), 160)
    marks = [nodes[node] for node in sorted(nodes, key=inspect(index).order.__getitem__)]
    left, rise, y = min(mark.x - mark.w / 2 for mark in marks), min(0.4 * width / len(marks), 60), 0.0
    for number, mark in enumerate(marks):
        near = [low.y for low in marks[:number] if abs(low.x - mark.x) < (low.w + mark.w) / 2 + 6]
        y = mark.y = min(y - rise, min(near, default=np.inf) - NODE_HEIGHT - 18)
    for (tail, head), mark in drawing.edges.items():
        mark.points = detour(nodes[tail], nodes[head], marks if len(marks) <= _MOST_AVOIDED else [])
    drawing.spacing = SPACINGS[0]
    axis, foot, top = left - 34, (left - 34, marks[0].y + 12), (left - 34, y - 12)
    drawing.behind += [
        Mark("edge", "edge", points=[foot, foot, top, top, (axis, y - 21)]),
        label("order", axis, y - 32, size=14),
    ]

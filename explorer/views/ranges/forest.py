"""The DFS forest, its making, and the full and empty ranges of a chosen node."""

import numpy as np

from explorer.scene.drawing import Room, draw_dag
from explorer.scene.framing import AUTOMATIC, MAP, WHOLE, Framing
from explorer.scene.map import Band, Map, Spots
from explorer.scene.model import Frame, Panel, Scene, Table, ground_of
from explorer.scene.names import Names, bold
from explorer.scene.styles import SIDE_NAMES
from explorer.views.build_playback import DFS_CODE, dfs_frames, recorded
from explorer.views.ranges.number_line import NumberLine, segments
from preach_core import Heuristics, Index
from preach_core.heuristics import FULL_RANGES
from preach_core.inspection import DFS, FORWARD, RULE_NAMES, gap_remark, inspect, span
from preach_core.support.text import counted

_OVER_LINE = Room(915, 345)
ROOT_WORDS = {
    "largest": "largest tree first",
    "smallest": "smallest tree first",
    "input": "in the order of the input",
    "random": "in random order",
}


def ranges_scene(
    index: Index, node: int, side: int = FORWARD, *, play: bool = True, framing: Framing = AUTOMATIC
) -> Scene:
    result = Frame(_about(index, node, side), table=_table(index, node, side), result=True)
    shown = framing.choose(index, _OVER_LINE, has_map=True)
    if shown == MAP:
        return framing.applied(_map_scene(index, node, side, result), shown)
    names, inside, part = Names(index), inspect(index), framing.around(index, node, shown, _OVER_LINE)
    drawing, line = draw_dag(index, part), NumberLine(index, side)
    drawing.nodes[node].tag = "v"
    pieces = segments(index, node, side)
    for other, mark in drawing.nodes.items():
        number = int(inside.numbers(side)[other])
        result.set(mark, next(style for numbers, style in pieces if number in numbers), str(number))
    for edge, mark in drawing.edges.items():
        in_tree = inside.parents(side)[edge[1 - side]] == edge[side]
        result.set(mark, f"{SIDE_NAMES[side]}-tree" if in_tree else "other-edge")
    frames = []
    if play:
        roots = "sinks, against the edges" if side else "sources"
        frames.append(
            Frame(
                f"One depth-first search numbers all nodes. It starts from the {roots}, "
                f"{ROOT_WORDS[inside.options.root_order]}. Equal trees, and a node's neighbours, go in the "
                "order of the input."
            )
        )
        steps = recorded(index, DFS[side], part.nodes)
        frames += dfs_frames(steps, drawing, names, bool(part.caption))
        line.play(steps, frames[1:])
        if steps and shown == WHOLE and inside.options.root_order == "largest":
            frames[1].say += _about_the_first_root(index, side)
    caption = (
        f"{part.caption} With each node: its DFS number φ. Under the line: its neighbours' offers.".strip()
    )
    panels = [drawing.panel(centre=node), line.finish(node, result)]
    return framing.applied(Scene("DFS ranges", panels, [*frames, result], DFS_CODE, caption=caption), shown)


def _about_the_first_root(index: Index, side: int) -> str:
    """A remark, if the root with the largest tree is not the one that reaches most."""
    inside, names = inspect(index), Names(index)
    roots = np.flatnonzero(inside.levels(side) == 0).tolist()
    reached = {root: len(inside.search_space(root, side)) for root in roots}
    widest = max(roots, key=reached.__getitem__)
    if reached[widest] == reached[int(inside.by_number(side)[1])]:
        return ""
    return (
        f"\nA search from {names.bold(widest)} would find more, {reached[widest]}. But a node that several roots "
        "share counts only for the last of them."
    )


def _map_scene(index: Index, node: int, side: int, result: Frame) -> Scene:
    """Each range is a band, and the dark dots are the truth that the bands must agree with."""
    inside, n = inspect(index), index.n_components
    bands = [
        Band(
            "full-band" if rule in FULL_RANGES else "empty-band",
            f"{RULE_NAMES[rule]}: {'yes' if rule in FULL_RANGES else 'no'}",
            low=(numbers.start - 1) / n,
            high=(numbers.stop - 1) / n,
        )
        for rule, numbers in inside.ranges(node, side).items()
    ]
    panels = [Panel([], map=Map([Spots("truth-dot", inside.search_space(node, side))], [(node, "v")], bands))]
    ground = ground_of(index, panels, side, spread=False)
    return Scene(
        "DFS ranges", panels, [result], caption=f"{ground.caption} Click one to make it v.", ground=ground
    )


def _about(index: Index, node: int, side: int) -> str:
    number, bounds = int(inspect(index).numbers(side)[node]), inspect(index).bounds(node, side)
    undecided = sum(len(numbers) for numbers, style in segments(index, node, side) if style == "undecided")
    question = "whom it reaches" if side == FORWARD else "who reaches it"
    say = (
        f"{Names(index).bold(node)} has number {number}. Its full and empty ranges settle {question} for "
        f"{index.n_components - undecided:,} of {counted(index.n_components, 'node')}."
    )
    if bounds.phi_gap == 0:
        return f"{say} A search from it never leaves its own subtree, so “own”, “above” and “below” say all."
    return f"{say} Its φ_gap is {bounds.phi_gap}. {gap_remark(bounds.phi_gap, number)}."


def _table(index: Index, node: int, side: int) -> Table:
    names, inside = Names(index), inspect(index)
    ranges, bounds = inside.ranges(node, side), inside.bounds(node, side)

    def supplied(value: str, supplier: int) -> str:
        return f"{value}, from {bold(names.brief(supplier))}" if supplier >= 0 else "no neighbour offers one"

    p_tree = bold(names.brief(int(inside.by_number(side)[bounds.ptree_phi]))) if bounds.ptree_phi else ""
    origins = {
        Heuristics.OWN_RANGE: "its DFS subtree",
        Heuristics.PTREE_RANGE: supplied(f"p_tree = {p_tree}", bounds.ptree_from),
        Heuristics.ABOVE: f"φ̂ = {ranges[Heuristics.OWN_RANGE][-1]}",
        Heuristics.BELOW: supplied(f"φ_min = {bounds.phi_min}", bounds.min_from)
        if bounds.min_from >= 0
        else "φ_min is its own number",
        Heuristics.GAP: supplied(f"φ_gap = {bounds.phi_gap}", bounds.gap_from),
    }
    rows = [
        [
            RULE_NAMES[rule].removesuffix(" range"),
            span(ranges[rule][0], ranges[rule][-1]) if rule in ranges else "none",
            origin,
        ]
        for rule, origin in origins.items()
    ]
    return Table(["Range", "Numbers", "Where it comes from"], rows)

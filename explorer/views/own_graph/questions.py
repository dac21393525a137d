"""Descendants, ancestors, what lies between two nodes, and cycles: each as a picture and as a list."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import numpy as np

from explorer.scene.framing import AUTOMATIC, Framing
from explorer.scene.model import Scene
from explorer.scene.names import bold_name
from explorer.views.own_graph.close_ups import adjacent, routes, spreading
from explorer.views.own_graph.picture import Picture, route_words
from preach_core import Graph, Index
from preach_core.inspection import BACKWARD, FORWARD, inspect
from preach_core.questions import walker
from preach_core.support.arrays import Ints
from preach_core.support.spreadsheet_cells import cell, marked
from preach_core.support.text import counted

RELATIVES = {FORWARD: "descendant", BACKWARD: "ancestor"}


def relatives(index: Index, node: int, side: int) -> tuple[Ints, Ints]:
    """The descendants (forward) or ancestors of an id, and those of them that one edge joins to it, which come first."""
    reached, direct = walker(index).reached(node, side), adjacent(index, node, side)
    return np.concatenate([direct, reached[~np.isin(reached, direct)]]), direct


def relatives_scene(index: Index, node: int, side: int, *, framing: Framing = AUTOMATIC) -> Scene:
    ids, direct = relatives(index, node, side)
    picture = Picture(index, framing, partial(spreading, index, [(node, side)]))
    if len(ids):
        picture.colour(np.append(ids, node), RELATIVES[side])
    picture.frame.set(picture.drawing.nodes[node], "chosen")
    picture.tag(node, "s" if side == FORWARD else "t")
    name, others = (
        bold_name(index.graph, node),
        counted(len(ids), "other node") if len(ids) else "no other node",
    )
    say = f"{name} reaches {others}" if side == FORWARD else f"{name} is reached from {others}"
    if len(ids) > len(direct):
        say += f": {len(direct):,} directly, and {len(ids) - len(direct):,} through others"
    elif len(ids):
        say += ", directly"
    return picture.scene(f"{RELATIVES[side].capitalize()}s", f"{say}.", node)


def ends_picture(index: Index, source: int, target: int, path: list[int] | None, framing: Framing) -> Picture:
    """The routes from s to t. Where there is none, it shows that what s reaches and what reaches t never meet."""
    if path:
        picture = Picture(index, framing, partial(routes, index, path))
    else:
        picture = Picture(index, framing, partial(spreading, index, [(source, FORWARD), (target, BACKWARD)]))
        for node, side in ((source, FORWARD), (target, BACKWARD)):
            picture.colour(np.append(walker(index).reached(node, side), node), RELATIVES[side])
    picture.tag(source, "s")
    picture.tag(target, "t")
    return picture


def between_scene(index: Index, source: int, target: int, *, framing: Framing = AUTOMATIC) -> Scene:
    ids = walker(index).between(source, target)
    picture = ends_picture(index, source, target, walker(index).shortest_path(source, target), framing)
    picture.colour(ids, "between")
    s, t = bold_name(index.graph, source), bold_name(index.graph, target)
    if len(ids):
        say = (
            f"The paths from {s} to {t} pass through {counted(len(ids), 'node')} in all, both ends included."
        )
    else:
        say = f"Nothing lies between them, because {s} does not reach {t}."
    return picture.scene("Between", say, source)


def looping_node(index: Index, node: int) -> int:
    """`node` if it lies on a cycle, or else the first member of the largest cycle group, if there is one."""
    if len(walker(index).cycle_group(node)) > 1:
        return node
    dag = inspect(index).dag
    largest = dag.members(int(np.diff(dag.first_member).argmax()))
    return int(largest[0]) if len(largest) > 1 else node


def loop_scene(index: Index, node: int, *, framing: Framing = AUTOMATIC) -> Scene:
    """A shortest loop through `looping_node`."""
    graph, start = index.graph, looping_node(index, node)
    loop = walker(index).shortest_loop(start)
    if loop is None:
        around = partial(spreading, index, [(node, FORWARD), (node, BACKWARD)])
        say = "This graph has no cycle: no path leads back to where it began."
        return Picture(index, framing, around).scene("Cycles", say, node)
    picture = Picture(index, framing, lambda most, opened: routes(index, loop, most // 2, opened))
    for other, mark in picture.drawing.nodes.items():
        if len(walker(index).cycle_group(other)) > 1:
            picture.frame.set(mark, "cycle")
    picture.trace(loop, "loop")
    picture.tag(start, "v" if start == node else "")
    say = f"{bold_name(graph, node)} lies on no cycle. " * (start != node) + (
        f"{bold_name(graph, start)} is one of {len(walker(index).cycle_group(start)):,} nodes that all reach each "
        f"other. A shortest loop through it has {len(loop) - 1:,} edges: {route_words(graph, loop)}."
    )
    return picture.scene("Cycles", say, start)


def nodes_csv(graph: Graph, ids: Ints, columns: Mapping[str, Ints] | None = None) -> str:
    """One row per id: its label, its title if the graph has any, and further `columns` of numbers."""
    table: dict[str, Sequence[object]] = {"node": graph.labels.take(ids)}
    if graph.titles:
        table["title"] = graph.titles.take(ids)
    table |= {name: values.tolist() for name, values in (columns or {}).items()}
    return csv_text([tuple(table), *zip(*table.values(), strict=True)])


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which a spreadsheet keeps names as text. None is a blank cell."""
    return marked(
        "".join(",".join(cell("" if value is None else value) for value in row) + "\n" for row in rows)
    )

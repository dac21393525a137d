"""Contraction in an order of the visitor's own, and the shortcuts that it forces."""

from collections.abc import Sequence

import numpy as np

from explorer.scene.drawing import draw_dag
from explorer.scene.excerpts import is_handy, piece, whole_dag
from explorer.scene.layout.geometry import detour
from explorer.scene.model import Frame, Mark, Scene, Table
from explorer.scene.names import Names
from explorer.scene.styles import SIDE_NAMES
from preach_core import Index
from preach_core.inspection import BACKWARD, FORWARD, Contraction, contract_in_order, inspect
from preach_core.support.text import counted

ANY_ORDER_CODE = (
    "for each node v, in the given order:",
    "  edges that leave v are forward",
    "  edges that enter v are backward",
    "  remove v",
    "  for each u → v → w that was cut:",
    "    if u no longer reaches w:",
    "      add the shortcut u → w",
)


def any_order_graph(index: Index, node: int) -> Index:
    """Shortcuts are drawn on a small graph only, so a large one lends the neighbourhood of `node`."""
    return index if is_handy(index) else piece(index, node)


def busiest(index: Index) -> int:
    """The id of the node through which most paths of two edges lead."""
    dag = inspect(index).dag
    return Names(index).id(int((dag.degrees(FORWARD) * dag.degrees(BACKWARD)).argmax()))


def any_order_scene(index: Index, ids: Sequence[int], *, is_piece: bool = False) -> Scene:
    """Contract the nodes with these ids before all others, which follow in the index's own order."""
    names, inside, drawing = Names(index), inspect(index), draw_dag(index, whole_dag(index), every_edge=True)
    first = inside.dag.component[list(ids)].tolist()
    order = list(dict.fromkeys([*first, *np.argsort(inside.order).tolist()]))
    frames = [Frame("Any node may go next, but each path through it must be kept, if need be by a shortcut.")]
    shortcuts: list[Mark] = []
    for turn, step in enumerate(contract_in_order(inside.dag, order), 1):
        frame = Frame(_contraction_sentence(step, names), line=6 if step.shortcuts else 3)
        frame.set(drawing.nodes[step.node], "contracted", f"#{turn}")
        frame.look_at(drawing.nodes[step.node])
        for side, neighbours in ((FORWARD, step.heads), (BACKWARD, step.tails)):
            for other in neighbours:
                frame.set(drawing.link(step.node, other, side), f"{SIDE_NAMES[side]}-idle")
        for tail, head in step.shortcuts:
            points = detour(drawing.nodes[tail], drawing.nodes[head], drawing.boxes())
            shortcuts.append(Mark("edge", "hidden", points=points))
            frame.set(shortcuts[-1], "shortcut")
        frame.show_list("Still to go", "plain", map(names.brief, order[turn:]), len(order) - turn)
        frames.append(frame)
    drawing.behind += shortcuts
    edges = inside.dag.n_edges
    result = Frame(
        f"This order forces {counted(len(shortcuts), 'shortcut')} on top of {counted(edges, 'edge')}. PReaCH "
        "contracts only sources and sinks: no path leads through those, so it never needs one (Theorem 1).",
        table=Table(
            ["", "this order", "PReaCH"],
            [
                ["Shortcuts", f"{len(shortcuts):,}", "0"],
                ["Edges stored", f"{edges + len(shortcuts):,}", f"{edges:,}"],
            ],
        ),
        result=True,
    )
    for node, mark in drawing.nodes.items():
        result.set(mark, "chosen" if node in first else "plain")
    caption = "Click nodes to contract them first, in the order of your clicks. #n is a node's turn."
    if is_piece:
        caption += (
            f" This is a piece of {index.n_components} nodes of your graph, taken as a graph of its own."
        )
    return Scene("Any order", [drawing.panel()], [*frames, result], ANY_ORDER_CODE, caption=caption)


def _contraction_sentence(step: Contraction, names: Names) -> str:
    name = names.bold(step.node)
    if not step.tails or not step.heads:
        return f"Contract {name}. It is a {'sink' if step.tails else 'source'}, so no path is cut."
    cut = f"Contract {name}, which cuts {counted(len(step.tails) * len(step.heads), 'path')} of two edges."
    if not step.shortcuts:
        return f"{cut} Each has a way round, so no shortcut is needed."
    listed = ", ".join(f"{names.bold(u)} → {names.bold(w)}" for u, w in step.shortcuts[:4])
    return f"{cut} That forces {counted(len(step.shortcuts), 'shortcut')}: {listed}{', …' if step.shortcuts[4:] else '.'}"

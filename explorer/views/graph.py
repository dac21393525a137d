"""The graph itself: a live answer on it, its figures, and its cycles before they are merged."""

import numpy as np

from explorer.scene.cache import per_index
from explorer.scene.drawing import draw_input
from explorer.scene.excerpts import MOST_NODES, PER_CLICK, Excerpt, Fold, edges_among, fits, whole
from explorer.scene.framing import (
    AUTOMATIC,
    BESIDE_WORDS,
    CLOSE_UP,
    WHOLE,
    Framing,
    largest_legible,
)
from explorer.scene.model import Frame, Scene, Table
from explorer.scene.names import Names, bold_name
from explorer.scene.strips import share
from explorer.views.build_playback import MERGING_CODE, merging_frames, recorded
from explorer.views.own_graph.picture import route_words
from explorer.views.own_graph.questions import ends_picture
from explorer.views.query.finder import survey_within_budget
from preach_core import Index
from preach_core.inspection import CONDENSE, FORWARD, inspect
from preach_core.questions import walker
from preach_core.support.text import bytes_text, counted

_RANDOM_PAIRS, _CYCLE_NODES, _CYCLES_LISTED = 100_000, (18, 12, 7), 5


def answer_scene(index: Index, source: int, target: int, *, framing: Framing = AUTOMATIC) -> Scene:
    """The answer to one query, with a shortest path, and what the index spent on its yes or no."""
    graph, inside = index.graph, inspect(index)
    path = walker(index).shortest_path(source, target)
    picture = ends_picture(index, source, target, path, framing)
    s, t = bold_name(graph, source), bold_name(graph, target)
    if path:
        picture.trace(path, "path")
        say = f"Yes, {s} reaches {t}. A shortest path has {counted(len(path) - 1, 'edge')}: {route_words(graph, path)}."
    else:
        say = f"No, {s} does not reach {t}."
    if source == target:
        return picture.scene("The graph", f"Yes, {s} reaches itself, as every node does.", source)
    expanded = int(inside.survey(*inside.nodes_of([source], [target])).expanded[0])
    cost = f"after a search of {counted(expanded, 'node')}" if expanded else "without a search"
    return picture.scene("The graph", f"{say} PReaCH said {'yes' if path else 'no'} {cost}.", source)


@per_index
def figures(index: Index) -> dict[str, tuple[str, str]]:
    """The figures of the paper's Table 1 and the index's size, each with what it means."""
    graph, dag, n = index.graph, inspect(index).dag, index.graph.n_nodes
    if n <= MOST_NODES:
        sources, targets = np.divmod(np.arange(n * n), n)
    else:
        sources, targets = np.random.default_rng(0).integers(n, size=(2, _RANDOM_PAIRS))
    pairs = dag.component[sources[sources != targets]], dag.component[targets[sources != targets]]
    answers = (
        survey_within_budget(index, *pairs, inspect(index).heuristics).reachable if n > 1 else np.zeros(0)
    )
    among = "all pairs" if n <= MOST_NODES else f"{len(answers):,} random pairs"
    return {
        "Nodes": (f"{n:,}", "All nodes of the input."),
        "Edges": (f"{graph.n_edges:,}", "Distinct edges, without self-loops."),
        "Edges per node": (f"{graph.n_edges / n:.2f}", "The paper's m/n."),
        "Once merged": (
            f"{dag.n_nodes:,}",
            f"The nodes that remain once each cycle is one node, with {dag.n_edges:,} edges.",
        ),
        "Levels": (
            f"{index.n_levels:,}",
            "The paper's d: the nodes on the longest path, once cycles are merged.",
        ),
        "Positive pairs": (
            share(answers.sum(), len(answers)),
            f"How often s reaches another node t, among {among}.",
        ),
        "Index size": (
            bytes_text(index.nbytes),
            f"64 bytes per node and 4 per edge, plus any hubs. "
            f"The graph and what paths need take {bytes_text(index.extra_nbytes)} more.",
        ),
    }


def merging_scene(index: Index, node: int, *, play: bool = True, framing: Framing = AUTOMATIC) -> Scene:
    """The input as it came, and the walk that finds its cycles."""
    graph, dag = index.graph, inspect(index).dag
    sizes = np.diff(dag.first_member)
    shown = framing.choose(index, BESIDE_WORDS) if fits(graph.n_nodes, graph.n_edges) else CLOSE_UP
    if shown == WHOLE:
        part = whole(graph.first_out, graph.head)
    elif dag.n_nodes == graph.n_nodes:
        part = framing.around(index, node, shown, BESIDE_WORDS)
    else:
        most = largest_legible(
            _CYCLE_NODES, lambda most: draw_input(index, _around_cycle(index, node, most)).fits(BESIDE_WORDS)
        )
        part = _around_cycle(index, node, most + PER_CLICK * len(framing.opened))
    drawing, frames = draw_input(index, part), []
    if play:
        frames.append(
            Frame(
                "Nodes on a common cycle all reach the same nodes, so one can stand for all. One walk finds them."
            )
        )
        frames += merging_frames(recorded(index, CONDENSE, part.nodes), drawing, bool(part.caption))
    cycles = np.flatnonzero(sizes > 1)
    if len(cycles):
        say = (
            f"{int(sizes[cycles].sum()):,} nodes lie on cycles, in {counted(len(cycles), 'group')}. Merging each "
            f"group leaves {counted(dag.n_nodes, 'node')} and {counted(dag.n_edges, 'edge')}, and no cycle."
        )
    else:
        say = "This graph has no cycle, so nothing is merged."
    largest = cycles[np.argsort(-sizes[cycles], kind="stable")[:_CYCLES_LISTED]].tolist()
    rows = [[Names(index).drawn(cycle), f"{sizes[cycle]:,}"] for cycle in largest]
    result = Frame(say, table=Table(["Largest groups", "Nodes"], rows) if rows else None, result=True)
    for member, mark in drawing.nodes.items():
        result.set(mark, "cycle" if sizes[dag.component[member]] > 1 else "plain")
    for (tail, head), mark in drawing.edges.items():
        result.set(mark, "cycle-edge" if dag.component[tail] == dag.component[head] else "edge")
    return framing.applied(
        Scene("Merging cycles", [drawing.panel()], [*frames, result], MERGING_CODE, caption=part.caption),
        shown,
    )


def _around_cycle(index: Index, node: int, most: int) -> Excerpt:
    """Some members of the chosen node's cycle, or else of the largest."""
    graph, dag = index.graph, inspect(index).dag
    cycle = node if len(dag.members(node)) > 1 else int(np.diff(dag.first_member).argmax())
    drawn, links = [int(dag.members(cycle)[0])], []
    for member in drawn:
        heads = graph.head[graph.first_out[member] : graph.first_out[member + 1]]
        inside = dag.component[heads] == cycle
        for head in [*heads[inside][:3].tolist(), *(heads[~inside][:1].tolist() if inside.any() else [])]:
            if head not in drawn and len(drawn) < most:
                drawn.append(head)
                links.append((member, head))
    among = edges_among(graph.first_out, graph.head, drawn)
    edges = list(dict.fromkeys(links + [edge for edge in among if edge[::-1] in links] + among))[: 2 * most]
    members = [member for member in drawn if dag.component[member] == cycle]
    hidden = len(dag.members(cycle)) - len(members)
    caption = (
        f"Drawn: {len(drawn)} of {graph.n_nodes:,} nodes, from a cycle of {len(dag.members(cycle)):,} "
        f"that holds {Names(index).bold(cycle)}."
    )
    return Excerpt(
        tuple(sorted(drawn)), tuple(edges), (Fold(members[-1], FORWARD, hidden),) if hidden else (), caption
    )

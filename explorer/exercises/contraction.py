"""Contract the nodes one by one, and hand their edges to the two searches."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from explorer.exercises.boards import Board, Edge, random_boards
from explorer.exercises.model import Choice, Ending, Feedback, Picture, Question, Script, also_right
from explorer.scene.names import bold
from explorer.scene.styles import SIDE_NAMES
from preach_core import build_index
from preach_core.inspection import CONTRACT, FORWARD, Inspector, Kind, inspect

_NEXT_RULE = (
    "Only a source or a sink of what is left may go. Of those, one with the smallest degree d goes first. "
    "This priority counts a node's edges in the whole graph, in and out, and never changes."
)
_SIDE_RULE = (
    "The node that goes takes its remaining edges along. Those of a source go to the forward search, and those of "
    "a sink to the backward search. So each edge is walked only from the end that went first."
)
_SEARCHES = [Choice(name, f"The {name} search") for name in SIDE_NAMES]
_NOT_ASKED = 2
"""The last two nodes leave nothing to think about."""


class Problem(NamedTuple):
    board: Board
    shows_degrees: bool


def pose(rng: Random, hard: bool) -> Problem:
    """A graph that opens with a tie, tempts with an inner node whose degree is as small, and serves both searches."""
    boards = random_boards(rng, (3, 4, 3) if hard else (2, 3, 2), 0.8)
    while True:
        board = next(boards)
        degree, ready = _degrees(board), _ready(board, board.inside, 0)
        least = min(degree[node] for node in ready)
        is_tie = sum(degree[node] == least for node in ready) > 1
        if is_tie and any(degree[node] <= least for node in board.names if node not in ready):
            asked = _asked_edges(board, board.inside).values()
            if len({board.inside.edge_side(*map(board.id, edge)) for edge in asked}) == 2:
                return Problem(board, not hard)


def _asked_edges(board: Board, inside: Inspector) -> dict[str, Edge]:
    """For every other node, the first edge that it takes along. If it takes none, the next node stands in."""
    order, asked = board.named(inside.order), dict[str, Edge]()
    for node in sorted(board.names, key=order.__getitem__)[:-_NOT_ASKED]:
        taken = [edge for edge in board.edges if min(edge, key=order.__getitem__) == node]
        if taken and 2 * len(asked) < order[node]:
            asked[node] = taken[0]
    return asked


def _degrees(board: Board) -> dict[str, int]:
    dag = board.inside.dag
    return board.named(dag.degrees(0) + dag.degrees(1))


def _following(board: Board, gone: Sequence[str]) -> Inspector:
    """The index that contracts the student's choices first, and the rest by degree."""
    priority = _degrees(board) | {node: turn - len(gone) for turn, node in enumerate(gone)}
    return inspect(build_index(board.graph, priority=priority))


def _ready(board: Board, inside: Inspector, n_gone: int) -> list[str]:
    """The nodes in the index's queue once it has contracted `n_gone`."""
    queue = set()
    for step in inside.replay(range(len(board.names)), 1000, merging=False)[CONTRACT]:
        if step.kind is Kind.READY:
            queue.add(str(step.node))
        elif step.kind is Kind.CONTRACT:
            if step.values["order"] > n_gone:
                break
            queue.remove(str(step.node))
    return sorted(queue)


def edge_styles(board: Board, inside: Inspector, look: str = "edge") -> dict[Edge, str]:
    """Each edge in the colour of the search that has it."""
    return {edge: f"{SIDE_NAMES[inside.edge_side(*map(board.id, edge))]}-{look}" for edge in board.edges}


def script(problem: Problem) -> Script:
    board, degree = problem.board, _degrees(problem.board)
    picture = Picture(board, notes={node: f"d = {d}" for node, d in degree.items() if problem.shows_degrees})
    gone: list[str] = []
    inside = _following(board, gone)
    while len(gone) < len(board.names) - _NOT_ASKED:
        ready, own = _ready(board, inside, len(gone)), board.names[inside.order.tolist().index(len(gone) + 1)]
        ties = [node for node in ready if degree[node] == degree[own]]
        text = f"Which node is contracted {'next' if gone else 'first'}?"
        answer = yield Question("next", text, _NEXT_RULE, picture, ties, click="node")

        node = answer if answer in ties else own
        edges = [edge for edge in board.edges if edge not in picture.edges]
        objection, evidence, look = "", [], "blocking-edge"
        if answer in gone:
            objection = f"{bold(answer)} is contracted already. "
        elif answer not in ready:
            evidence = [next(edge for edge in edges if edge[end] == answer) for end in (1, 0)]
            objection = (
                f"{bold(answer)} still has an edge in, from {bold(evidence[0][0])}, and one out, to "
                f"{bold(evidence[1][1])}. So it is neither a source nor a sink. "
            )
        elif answer not in ties:
            evidence, look = [edge for edge in board.edges if answer in edge], "counted-edge"
            objection = f"{bold(answer)} may go, but it has {degree[answer]} edges in the whole graph. "
        why = f"Of the sources and sinks, {bold(node)} has the smallest degree, {degree[node]}."
        shown = picture.but(notes={other: f"d = {degree[other]}" for other in ready}, ringed=node)
        shown = shown.styled(ready, "ready").along(evidence, look).judged(answer, ties)
        yield Feedback(objection + why + also_right(node, ties), shown, lingers=False)

        gone.append(node)
        inside = _following(board, gone)
        styles = {edge: style for edge, style in edge_styles(board, inside, "idle").items() if node in edge}
        picture = picture.styled(node, "contracted").but(notes={node: f"order {len(gone)}"})
        if asked := _asked_edges(board, inside).get(node):
            yield from _edge_side(picture, inside, node, asked)
        picture = picture.but(edges=styles)
    orders = {node: f"order {order}" for node, order in board.named(inside.order).items()}
    yield Ending(
        "The last two nodes go the same way. Each search now follows only its own edges, to higher orders.",
        Picture(board, edges=edge_styles(board, inside), notes=orders),
    )


def _edge_side(picture: Picture, inside: Inspector, node: str, edge: Edge) -> Script:
    side, (tail, head) = inside.edge_side(*map(picture.board.id, edge)), map(bold, edge)
    text = f"{bold(node)} has just gone. Which search gets the edge {tail} → {head}?"
    asking = picture.along([edge], "asked-edge").but(ringed=node)
    answer = yield Question("side", text, _SIDE_RULE, asking, [SIDE_NAMES[side]], choices=_SEARCHES)
    start, end = (tail, head) if side == FORWARD else (head, tail)
    why = (
        f"{start} went first, so the edge is walked from {start} up to {end}: "
        f"{'along' if side == FORWARD else 'against'} the arrow, by the {SIDE_NAMES[side]} search."
    )
    if answer != SIDE_NAMES[side]:
        why = f"The {answer} search would walk from {end} down to {start}, and searches only climb. {why}"
    yield Feedback(why, asking.along([edge], f"{SIDE_NAMES[side]}-followed"), lingers=False)

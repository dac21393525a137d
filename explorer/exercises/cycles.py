"""Merge the cycles of a graph."""

from collections.abc import Sequence
from random import Random

from explorer.exercises.boards import Board, below, links, random_boards
from explorer.exercises.model import (
    NOTHING,
    Ending,
    Feedback,
    Picture,
    Question,
    Script,
    arrows,
    listed,
    marked,
    nodes_in,
)
from explorer.scene.names import bold
from preach_core.support.text import counted

RULE = (
    "Nodes that all reach each other lie on cycles, and merge into one node. A group is whole when no other node "
    "both reaches it and is reached from it. Edges inside a group go, and repeated edges count once."
)


def pose(rng: Random, hard: bool) -> Board:
    """A graph with at least two groups to merge, and a node that is in none."""
    n_edges = 3 + 2 * hard + below(rng, 5)  # Drawn first, so that no count is a good guess.
    boards = random_boards(rng, (4, 3, 4) if hard else (3, 2, 3), 0.9, cyclic=True)
    while True:
        board = next(boards)
        sizes = [len(group) for group in _groups(board)] if board.inside.dag.n_edges == n_edges else []
        if len(sizes) > 1 and max(sizes) >= 3 + hard and sum(sizes) < len(board.names):
            return board


def _groups(board: Board) -> list[str]:
    dag = board.inside.dag
    members = (dag.members(node) for node in range(dag.n_nodes))
    return [marked(board.names[member] for member in group) for group in members if len(group) > 1]


def script(board: Board) -> Script:
    picture, left = Picture(board), _groups(board)
    while left:
        text = (
            f"Mark all nodes of {'another' if picture.notes else 'one'} group that merges into a single node."
        )
        answer = yield Question("group", text, picture, tuple(left), click="nodes")
        given = nodes_in(answer)
        group = max(left, key=lambda group: len(set(group) & set(given)))
        left.remove(group)
        before, picture = picture, _merged(picture, group)
        if answer == group:
            yield Feedback(f"{listed(group)} all reach each other, and merge.", picture, lingers=False)
        else:
            why, path = _objection(before, given, group)
            shown = picture.judged(given, group).along(links(path))
            yield Feedback(f"{why} The group is {listed(group)}.", shown)
    yield from _count_edges(picture)


def _merged(picture: Picture, group: str) -> Picture:
    inner = [edge for edge in picture.board.edges if set(edge) <= set(group)]
    notes = dict.fromkeys(group, f"in {group[0]}")
    return picture.styled(group, "cycle").along(inner, "merged-edge").but(notes=notes)


def _objection(picture: Picture, given: Sequence[str], group: str) -> tuple[str, list[str]]:
    """What is wrong with marking `given`, and a walk that shows it."""
    index = picture.board.index

    def path(source: str, target: str) -> list[str]:
        return [str(node) for node in index.path(source, target) or ()]

    if again := [node for node in given if node in picture.notes]:
        return f"{bold(again[0])} is merged already.", []
    inside = [node for node in given if node in group]
    if given and not inside:
        return f"No path leads from {bold(given[0])} back to itself, so it stays alone.", []
    anchor = (inside or group)[0]
    for extra in (node for node in given if node not in group):
        for source, target in ((anchor, extra), (extra, anchor)):
            if index.reachable(source, target):
                return f"{bold(source)} reaches {bold(target)}, but no path leads back.", path(source, target)
        return f"Neither of {listed([anchor, extra])} reaches the other.", []
    missing = next(node for node in group if node not in given and node != anchor)
    walk = path(anchor, missing) + path(missing, anchor)[1:]
    opening = "There is still a cycle" if marked(given) == NOTHING else f"You left out {bold(missing)}"
    return f"{opening}: {arrows(walk)}.", walk


def _count_edges(picture: Picture) -> Script:
    board = picture.board
    dag, part = board.inside.dag, board.named(board.inside.dag.component)
    between = [(tail, head) for tail, head in board.edges if part[tail] != part[head]]
    kept = {(part[tail], part[head]): (tail, head) for tail, head in between}.values()
    text = "No cycle is left. Each group now counts as one node. How many edges does the merged graph have?"
    answer = yield Question("edges", text, picture, [str(dag.n_edges)], most=len(board.edges))
    picture = picture.along(between, "repeated-edge").along(kept)
    repeats = len(between) - dag.n_edges
    count = f"{counted(len(between), 'edge')} {'lies' if len(between) == 1 else 'lie'} outside the groups"
    if repeats:
        count += f", but {repeats} of them only {'repeats' if repeats == 1 else 'repeat'} another"
    opening = "" if int(answer) == dag.n_edges else f"You counted {answer}. "
    yield Feedback(f"{opening}{count}. That leaves {dag.n_edges}.", picture)
    yield Ending(
        f"The merged graph has {counted(dag.n_nodes, 'node')}, {counted(dag.n_edges, 'edge')} and no cycle.",
        picture,
    )

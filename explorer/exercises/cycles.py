"""Merge the cycles of a graph."""

from random import Random

from explorer.exercises.boards import Board, below, links, random_boards
from explorer.exercises.model import (
    Ending,
    Feedback,
    Picture,
    Question,
    Script,
    arrows,
    listed,
    marked,
)
from explorer.scene.names import bold
from preach_core.support.text import counted

_GROUP_RULE = (
    "Nodes that all reach each other lie on cycles, and merge into one node. A group is whole when no other node "
    "both reaches it and is reached from it."
)
_EDGE_RULE = "Edges inside a group go. Edges that now lead from the same node to the same node count once."
_MOST_EDGES = 13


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
        text = f"Find {'another' if picture.notes else 'a'} cycle, and mark all nodes of its group."
        given = yield Question("group", text, _GROUP_RULE, picture, tuple(left), click="nodes")
        group = max(left, key=lambda group: len(set(group) & set(given)))
        left.remove(group)
        before, picture = picture, _merged(picture, group)
        if given == group:
            yield Feedback(f"{listed(group)} reach each other, and merge.", picture, lingers=False)
        else:
            why, path = _objection(before, given, group)
            shown = picture.judged(given, group).along(links(path), "walk")
            yield Feedback(f"{why} One whole group is {listed(group)}.", shown)
    yield from _count_edges(picture)


def _merged(picture: Picture, group: str) -> Picture:
    inner = [edge for edge in picture.board.edges if set(edge) <= set(group)]
    notes = dict.fromkeys(group, f"group {len(set(picture.notes.values())) + 1}")
    return picture.styled(group, "cycle").along(inner, "merged-edge").but(notes=notes)


def _objection(picture: Picture, given: str, group: str) -> tuple[str, list[str]]:
    """What is wrong with marking `given`, and a walk that shows it."""
    index = picture.board.index

    def path(source: str, target: str) -> list[str]:
        return [str(node) for node in index.path(source, target) or ()]

    if again := [node for node in given if node in picture.notes]:
        return f"{bold(again[0])} is merged already.", []
    inside = [node for node in given if node in group]
    if not inside:
        return f"No path leads from {bold(given[0])} back to itself, so it stays alone.", []
    anchor = inside[0]
    for extra in (node for node in given if node not in group):
        for source, target in ((anchor, extra), (extra, anchor)):
            if index.reachable(source, target):
                return f"{bold(source)} reaches {bold(target)}, but no path leads back.", path(source, target)
        return f"Neither of {listed([anchor, extra])} reaches the other.", []
    missing = next(node for node in group if node not in given and node != anchor)
    walk = path(anchor, missing) + path(missing, anchor)[1:]
    return f"You left out {bold(missing)}: {arrows(walk)}.", walk


def _count_edges(picture: Picture) -> Script:
    board = picture.board
    dag, part = board.inside.dag, board.named(board.inside.dag.component)
    between = [(tail, head) for tail, head in board.edges if part[tail] != part[head]]
    kept = {(part[tail], part[head]): (tail, head) for tail, head in between}.values()
    text = "No cycle is left. Each group now counts as one node. How many edges does the merged graph have?"
    answer = yield Question("edges", text, _EDGE_RULE, picture, [str(dag.n_edges)], most=_MOST_EDGES)
    picture = picture.along(between, "repeated-edge").along(kept, "kept-edge")
    repeats = len(between) - dag.n_edges
    why = f"Outside the groups there are {len(between)} edges, and none repeats another."
    if repeats:
        why = (
            f"Outside the groups there are {len(between)} edges, but {repeats} of them only "
            f"{'repeats' if repeats == 1 else 'repeat'} another. That leaves {dag.n_edges}."
        )
    if int(answer) != dag.n_edges:
        why = f"{answer} is too {'many' if int(answer) > dag.n_edges else 'few'}. {why}"
    yield Feedback(why, picture)
    yield Ending(
        f"The merged graph has {counted(dag.n_nodes, 'node')}, {counted(dag.n_edges, 'edge')} and no cycle.",
        picture,
    )

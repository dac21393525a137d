"""Number the nodes in a depth-first search, and say where subtrees end."""

from collections.abc import Mapping, Sequence
from random import Random
from typing import NamedTuple

from explorer.exercises.boards import Board, below, link, random_boards
from explorer.exercises.model import Ending, Feedback, Picture, Question, Script, also_right, listed
from explorer.scene.names import bold
from explorer.scene.styles import SIDE_NAMES
from preach_core import Graph, build_index
from preach_core.inspection import BACKWARD, FORWARD, LEVELS, NO_NODE, Kind, inspect, span

_NEXT_RULE = (
    "Go on to any neighbour without a number, and step back only when there is none. When the search has stepped "
    "back all the way, it starts at the {root} with the largest tree. The pass over the levels has counted the trees: "
    "each node counts for the last {root} in the alphabet that {reaches}."
)
_END_RULE = (
    "φ̂ is the last number given out before the search leaves the node for good. It ends the node's subtree."
)
_ENDS_ASKED = 2


class Problem(NamedTuple):
    """`trees` holds the size that the pass over the levels found for each root.

    The subtrees that end nearest to the numbers in `ends` are asked about, so that no number is a good guess.
    """

    board: Board
    side: int
    trees: dict[str, int]
    ends: Sequence[int]


class _Search(NamedTuple):
    order: list[str]
    parent: dict[str, str]
    phi_hat: dict[str, int]


def pose(rng: Random, hard: bool) -> Problem:
    """A graph with two or three roots, where the first step from the first root is a tie."""
    side = BACKWARD if hard else FORWARD
    boards = random_boards(rng, (3, 4, 3) if hard else (2, 3, 2), 0.75)
    while True:
        board = next(boards)
        steps = board.inside.replay(range(len(board.names)), 1000, merging=False)[LEVELS[side]]
        trees = {str(step.node): step.values["size"] for step in steps if step.kind is Kind.TREE_SIZE}
        if len(trees) == 2 + hard and len(board.neighbours(max(trees, key=trees.__getitem__), side)) > 1:
            return Problem(
                board, side, trees, [2 + below(rng, len(board.names) - 1) for _ in range(_ENDS_ASKED)]
            )


def _search(problem: Problem, taken: Sequence[str]) -> _Search:
    """The index's own search, made to break its ties as the student did.

    It prefers the node that comes first in the input, so the input lists the student's choices first.
    """
    board, side, trees, _ = problem
    rest = sorted((node for node in board.names if node not in taken), key=lambda node: -trees.get(node, 0))
    names = [*taken, *rest]
    inside = inspect(build_index(Graph.from_edges(board.edges, nodes=names), root_order="input"))
    return _Search(
        [names[node] for node in inside.by_number(side)[1:]],
        {names[node]: names[above] for node, above in enumerate(inside.parents(side)) if above != NO_NODE},
        dict(zip(names, inside.values(side).phi_hat.tolist(), strict=True)),
    )


def _ancestry(node: str, parent: Mapping[str, str]) -> list[str]:
    """The node, its parent, and so on up to the root."""
    return [node, *_ancestry(parent[node], parent)] if node in parent else [node]


def _drawn(problem: Problem, taken: Sequence[str], search: _Search) -> Picture:
    board, side, trees, _ = problem
    notes = {root: f"tree {size}" for root, size in trees.items()}
    notes |= {node: f"φ = {number}" for number, node in enumerate(taken, 1)}
    tree = [link(search.parent[node], node, side) for node in taken if node in search.parent]
    return Picture(board, notes=notes).styled(taken, "numbered").along(tree, f"{SIDE_NAMES[side]}-tree")


def script(problem: Problem) -> Script:
    board, side, trees, _ = problem
    taken: list[str] = []
    search, root = _search(problem, taken), "source" if side == FORWARD else "sink"
    rule = _NEXT_RULE.format(root=root, reaches="reaches it" if side == FORWARD else "it reaches")
    while len(taken) < len(board.names) - 1:
        own = search.order[len(taken)]
        parent = search.parent.get(own)
        ties = board.neighbours(parent, side) if parent else [v for v in trees if trees[v] == trees[own]]
        ties = [node for node in ties if node not in taken]
        which = "DFS" if side == FORWARD else "backward DFS, which walks against the edges,"
        text = f"Which node does the {which} give the number {len(taken) + 1}?"
        answer = yield Question("next", text, rule, _drawn(problem, taken, search), ties, click="node")

        node = answer if answer in ties else own
        stack = _ancestry(taken[-1], search.parent) if taken else []
        left = stack[: stack.index(parent)] if parent else stack
        why = f"The search steps back from {listed(left)}, where nothing new is left. " if left else ""
        if parent:
            why += f"From {bold(parent)} it goes on to {bold(node)}."
        else:
            why += f"{bold(node)} is the {root} with the largest tree{' of those left' * bool(taken)}."
        objection = "" if answer in ties else _objection(problem, answer, taken, parent, own, root)
        taken.append(node)
        search = _search(problem, taken)
        shown = _drawn(problem, taken, search).judged(answer, ties).but(ringed=node)
        if objection and parent:
            shown = shown.along((link(parent, tie, side) for tie in ties if tie != node), "open-edge")
        yield Feedback(objection + why + also_right(node, ties), shown, lingers=False)
    yield from _subtree_ends(problem, search)


def _objection(
    problem: Problem, answer: str, taken: Sequence[str], parent: str | None, own: str, root: str
) -> str:
    trees = problem.trees
    if answer in taken:
        return f"{bold(answer)} has its number already. "
    if parent:
        return f"{bold(answer)} must wait, because {bold(parent)} still has a neighbour without a number. "
    if answer in trees:
        return f"The tree of {bold(answer)} has size {trees[answer]}, which is less than {trees[own]}. "
    return f"A new tree begins here, and {bold(answer)} is no {root}. "


def _subtree_ends(problem: Problem, search: _Search) -> Script:
    board, side, _, ends = problem
    picture = _drawn(problem, search.order, search)
    phi = {node: number for number, node in enumerate(search.order, 1)}
    # One node for each of some different ends. Nodes with children teach more than leaves.
    by_end = {search.phi_hat[node]: node for node in reversed(search.order)}
    by_end |= {search.phi_hat[node]: node for node in search.order if search.phi_hat[node] > phi[node]}
    opening = f"The last number goes to {bold(search.order[-1])}. "
    for wanted in ends:
        node = by_end.pop(min(by_end, key=lambda end: (abs(end - wanted), end)))
        end, text, opening = search.phi_hat[node], f"{opening}What is φ̂ of {bold(node)}?", ""
        answer = yield Question("end", text, _END_RULE, picture.but(ringed=node), [str(end)], most=len(phi))
        subtree, number = search.order[phi[node] - 1 : end], int(answer)
        why = f"The subtree of {bold(node)} holds {listed(subtree)}, the numbers {span(phi[node], end)}."
        if end == phi[node]:
            why = f"The search left {bold(node)} without numbering another node, so φ̂ = φ = {end}."
        shown = picture.styled(subtree, "own_range").but(ringed=node)
        if 1 <= number <= len(phi):
            named = search.order[number - 1]
            shown = shown.judged(named, subtree[-1])
            when = "before the search came to" if number < phi[node] else "after the search had left"
            if named not in subtree:
                why = f"{number} went to {bold(named)} {when} {bold(node)}. {why}"
            elif number != end:
                why = f"The search went on past {number} before it left {bold(node)}. {why}"
        else:
            why = f"No node has the number {number}. {why}"
        yield Feedback(why, shown)
    ranges = {node: span(phi[node], search.phi_hat[node]) for node in board.names}
    way = "reaches" if side == FORWARD else "is reached by"
    yield Ending(
        f"Each node {way} all numbers from its φ to its φ̂: its own range.", picture.but(notes=ranges)
    )

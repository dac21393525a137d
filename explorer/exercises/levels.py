"""Give each node its level, or its backward level."""

from collections.abc import Mapping
from random import Random
from typing import NamedTuple

from explorer.exercises.boards import Board, link, links, random_boards
from explorer.exercises.model import Ending, Feedback, Picture, Question, Script, arrows, listed
from explorer.scene.names import bold
from preach_core.inspection import BACKWARD, FORWARD
from preach_core.support.text import counted

_RULES = (
    "A source has level 0. Any other node waits until all nodes with an edge to it have their level, and takes the "
    "largest of those plus 1.",
    "A sink has backward level 0. Any other node waits until all nodes that its edges lead to have their backward "
    "level, and takes the largest of those plus 1.",
)


class Problem(NamedTuple):
    board: Board
    side: int


def pose(rng: Random, hard: bool) -> Problem:
    """A graph with several roots, in which the longest path to some node is not the shortest."""
    side = BACKWARD if hard else FORWARD
    boards = random_boards(rng, (3, 4, 3) if hard else (2, 3, 2), 0.8)
    while True:
        board = next(boards)
        level = board.named(board.inside.levels(side))
        has_short_cut = any(abs(level[tail] - level[head]) > 1 for tail, head in board.edges)
        if has_short_cut and list(level.values()).count(0) > 1 and max(level.values()) >= 3 + hard:
            return Problem(board, side)


def script(problem: Problem) -> Script:
    board, side = problem
    level, picture = board.named(board.inside.levels(side)), Picture(board)
    name, symbol = ("level", "L") if side == FORWARD else ("backward level", "L′")
    feeders = {node: board.neighbours(node, 1 - side) for node in board.names}

    def awaited(node: str) -> list[str]:
        return [other for other in feeders[node] if other not in picture.notes]

    while ready := [node for node in board.names if node not in picture.notes and not awaited(node)]:
        text = f"Choose a node that need not wait for any other, and give its {name}."
        right = [f"{node}{level[node]}" for node in ready]
        answer = yield Question(
            "level", text, _RULES[side], picture, right, click="node", most=len(board.names) - 1
        )
        chosen, number = answer[0], int(answer[1:])
        node, objection, evidence = chosen, "", {}
        if chosen in picture.notes:
            node, objection = ready[0], f"{bold(chosen)} has its {name} already. "
        elif waits := awaited(chosen):
            objection = f"{bold(chosen)} must wait for {listed(waits)}. "
            evidence = {link(other, chosen, side): "awaited-edge" for other in waits}
            while awaited(node):
                node = awaited(node)[0]
        elif number != level[node]:
            objection = f"Not {number}. "
        path = _longest_path(node, feeders, level)
        why = _reason(node, feeders[node], level, side, name)
        if node != chosen:
            why = f"We settle {bold(node)} instead. {why}"
        elif objection and path[1:]:
            why += f" The longest path is {arrows(path if side == FORWARD else path[::-1])}."
            evidence = dict.fromkeys(links(path, side), "longest-path")
        picture = picture.styled(node, "done").but(notes={node: f"{symbol} = {level[node]}"})
        shown = picture.but(edges=evidence).judged(chosen, "" if objection else chosen).but(ringed=node)
        yield Feedback(objection + why, shown, lingers=False)
    deepest = max(board.names, key=level.__getitem__)
    yield Ending(
        f"Every edge leads to a {'higher' if side == FORWARD else 'lower'} {name}. "
        f"The longest path has {counted(level[deepest], 'edge')}.",
        picture.along(links(_longest_path(deepest, feeders, level), side), "longest-path"),
    )


def _longest_path(node: str, feeders: Mapping[str, list[str]], level: Mapping[str, int]) -> list[str]:
    """From a root to the node."""
    path = [node]
    while feeders[path[0]]:
        path.insert(0, max(feeders[path[0]], key=level.__getitem__))
    return path


def _reason(node: str, feeders: list[str], level: Mapping[str, int], side: int, name: str) -> str:
    if not feeders:
        return f"No edge {'enters' if side == FORWARD else 'leaves'} {bold(node)}, so its {name} is 0."
    theirs = ", ".join(f"{bold(other)} ({level[other]})" for other in feeders)
    way = "follows" if side == FORWARD else "leads to"
    return f"{bold(node)} {way} {theirs}, so its {name} is {level[node] - 1} + 1 = {level[node]}."

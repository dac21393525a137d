"""A real path for every positive query, as the paper's conclusion sketches it."""

from collections import deque
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from preach_core.errors import GraphFormatError
from preach_core.graph.graph import Graph
from preach_core.index.build.condense import Dag
from preach_core.index.build.masks import WORD
from preach_core.index.log import ACCEPT, MEET, SAME
from preach_core.index.query.rules import HUB_BETWEEN, IN_PTREE_RANGE, evidence
from preach_core.index.query.search import Outcome
from preach_core.index.records import FORWARD, NO_NODE, PHI, PTREE_PHI
from preach_core.index.tables import Tables
from preach_core.support.arrays import Ints


def dag_path(tables: Tables, source: int, target: int, outcome: Outcome, came_from: Ints) -> list[int] | None:
    """The path through the DAG that a finished query has proved, or None if it proved that there is none."""
    if outcome.ending == SAME:
        return [source]
    if outcome.ending not in (MEET, ACCEPT):
        return None
    side = outcome.side
    start, goal = (source, target) if side == FORWARD else (target, source)
    searched = [] if outcome.via == NO_NODE else _climb(came_from, outcome.via, start)[::-1]
    if outcome.ending == MEET:
        rest = _climb(came_from, outcome.node, goal)
    elif outcome.rule == HUB_BETWEEN:
        rest = _through_hub(tables, outcome.node, goal, side)
    else:
        rest = _to_ptree(tables, outcome.node, side) if outcome.rule == IN_PTREE_RANGE else [outcome.node]
        rest += _climb(tables.parent[side], goal, rest[-1])[-2::-1] if rest[-1] != goal else []
    path = searched + rest
    return path if side == FORWARD else path[::-1]


def _walk(start: int, step: Callable[[int], int], arrived: Callable[[int], bool], n_nodes: int) -> list[int]:
    """The nodes from `start` to the first at which the walk has `arrived`, both included."""
    path = [start]
    while not arrived(path[-1]):
        path.append(step(path[-1]))
        if path[-1] == NO_NODE or len(path) > n_nodes:
            raise _contradiction()
    return path


def _contradiction() -> GraphFormatError:
    """Only a file that was rewritten, checksums included, can promise a path that is not there."""
    return GraphFormatError("The loaded index contradicts its graph.", remedy="Build the index again.")


def _climb(parent: Ints, node: int, root: int) -> list[int]:
    """The nodes from `node` up to `root`, both included."""
    return _walk(node, parent.item, lambda at: at == root, len(parent))


def _to_ptree(tables: Tables, node: int, side: int) -> list[int]:
    """Follow the neighbours that handed p_tree up, until p_tree itself."""
    numbers, number = tables.column(side, PHI), tables.records[node, side, PTREE_PHI]
    return _walk(
        node, lambda at: tables.bounds(at, side).ptree_from, lambda at: numbers[at] == number, len(numbers)
    )


def _through_hub(tables: Tables, node: int, goal: int, side: int) -> list[int]:
    """Walk from both ends to a hub between them, always to a neighbour that still has its bit."""
    bit = int(evidence(tables.records, tables.masks, None, node, goal, side, HUB_BETWEEN)[1])

    def walk(start: int, direction: int) -> list[int]:
        def step(at: int) -> int:
            neighbours = tables.dag.neighbours(at, direction)
            has_bit = (tables.masks[neighbours, direction, bit // WORD] >> bit % WORD) & 1
            return int(neighbours[has_bit.argmax()]) if has_bit.any() else NO_NODE

        return _walk(start, step, lambda at: at == tables.hubs[bit], tables.dag.n_nodes)

    return walk(node, side)[:-1] + walk(goal, 1 - side)[::-1]


def input_path(graph: Graph, dag: Dag, nodes: list[int], source: int, target: int) -> Ints:
    """Turn a path through the DAG into ids along edges of the input, from id `source` to id `target`."""
    if dag.n_nodes == graph.n_nodes:
        return np.array(nodes)
    path = [source]
    for node, following in pairwise(nodes):
        path += _cross(graph, dag, path[-1], node, following, NO_NODE)
    if path[-1] != target:
        path += _cross(graph, dag, path[-1], nodes[-1], NO_NODE, target)
    return np.array(path)


def _cross(graph: Graph, dag: Dag, start: int, inside: int, following: int, target: int) -> list[int]:
    """A shortest way through the cycle `inside`, after `start`, to `target` or into the node `following`."""
    came_from = {start: start}
    queue = deque([start])
    while queue:
        current = queue.popleft()
        heads = graph.head[graph.first_out[current] : graph.first_out[current + 1]]
        for head, component in zip(heads.tolist(), dag.component[heads].tolist(), strict=True):
            if head == target or component == following:
                way = [head]
                while current != start:
                    way.append(current)
                    current = came_from[current]
                return way[::-1]
            if component == inside and head not in came_from:
                came_from[head] = current
                queue.append(head)
    raise _contradiction()

"""A topological order with levels, and the weight that ranks nodes for labels. Takes O(n + m) time."""

import numpy as np

from preach_core.index.build.condense import Dag
from preach_core.index.records import BACKWARD, FORWARD
from preach_core.support.arrays import Ints
from preach_core.support.jit import kernel


def order_and_levels(first: Ints, head: Ints) -> tuple[Ints, Ints]:
    """The nodes with every tail before its head, and for each node the longest path to it, in edges."""
    n_nodes = len(first) - 1
    order, levels, awaited = np.zeros((3, n_nodes), np.int32)
    peel_sources(first, head, awaited, order, levels)
    return order, levels.copy()


def in_out_weights(dag: Dag) -> Ints:
    """(in-degree + 1) × (out-degree + 1): a guess at how many pairs a node connects."""
    return (dag.degrees(FORWARD).astype(np.int64) + 1) * (dag.degrees(BACKWARD) + 1)


@kernel
def peel_sources(first: Ints, head: Ints, awaited: Ints, order: Ints, levels: Ints) -> None:
    """Kahn's method. With a queue, the last edge to arrive at a node comes from the level just below."""
    for neighbour in head:
        awaited[neighbour] += 1
    back = 0
    for node in range(len(order)):
        if awaited[node] == 0:
            order[back] = node
            back += 1
    for front in range(len(order)):
        node = order[front]
        for edge in range(first[node], first[node + 1]):
            neighbour = head[edge]
            awaited[neighbour] -= 1
            if awaited[neighbour] == 0:
                order[back], levels[neighbour] = neighbour, levels[node] + 1
                back += 1

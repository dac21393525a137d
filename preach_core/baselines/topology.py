"""The orders in which the baselines take nodes: topological, by weight, and as the hierarchy contracts them."""

import numpy as np

from preach_core.baselines.budget import Budget
from preach_core.index.build.condense import Dag
from preach_core.index.build.contract import contract
from preach_core.index.records import BACKWARD, FORWARD, new_records
from preach_core.index.tables import Options
from preach_core.support.arrays import MAX_COUNT, Ints
from preach_core.support.jit import kernel
from preach_core.support.progress import run_here


def order_and_levels(first: Ints, head: Ints) -> tuple[Ints, Ints]:
    """The nodes with every tail before its head, and for each node the longest path to it, in edges."""
    n_nodes = len(first) - 1
    order, levels, awaited = np.zeros((3, n_nodes), np.int32)
    peel_sources(first, head, awaited, order, levels)
    return order, levels.copy()


def in_out_weights(dag: Dag) -> Ints:
    """(in-degree + 1) × (out-degree + 1): a guess at how many pairs a node connects."""
    return (dag.degrees(FORWARD).astype(np.int64) + 1) * (dag.degrees(BACKWARD) + 1)


def heaviest_first(weights: Ints) -> Ints:
    """The nodes that have any weight, the heaviest first and equal ones by number. Weights count up to `MAX_COUNT`."""
    nodes = np.flatnonzero(weights)
    keys = (MAX_COUNT - np.minimum(weights[nodes], MAX_COUNT)) << 32 | nodes
    keys.sort()  # Several times as fast as a stable `argsort`.
    return keys.astype(np.int32)


def contraction_order(dag: Dag, budget: Budget) -> Ints:
    """When PReaCH contracts each node, from 1."""
    budget.check(needs=100 * dag.n_nodes + 8 * dag.n_edges)
    return contract(dag, new_records(dag.n_nodes), Options(), None, run_here)[1]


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

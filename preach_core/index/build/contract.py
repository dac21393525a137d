"""The reachability contraction hierarchy (§3.1).

Sources and sinks are contracted, lowest priority first; among equals, the one that has waited longest, and
at the start the one with the smallest id. The edges that a node still has when it goes are stored with it:
a source's for the forward search, a sink's for the backward search. No path leads through such a node, so
no shortcut is needed, and nothing is really removed: its neighbours only count one edge fewer.

The paper's priority queue compares. Ours is a `BucketQueue`, in which finding the next node costs at most
its degree, so the whole contraction takes O(n + m) time. With a user's own priorities it takes O(n log n + m).
"""

import numpy as np

from preach_core.index.branch_free import append_if
from preach_core.index.build.bucket_queue import (
    bucket_tree,
    empty_queue,
    likely_next,
    pop,
    push,
    queue_memory,
)
from preach_core.index.build.condense import Dag
from preach_core.index.build.given_priorities import SMALL
from preach_core.index.log import ASSIGN, CONTRACT, READY, REQUEUE, Log, emit, emit_edge
from preach_core.index.prefetching import outgrows_cache, prefetch_both_sides
from preach_core.index.records import BACKWARD, FIRST_EDGE, FORWARD, NO_NODE, RECORD, Records
from preach_core.index.tables import Options
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import natural, shaped
from preach_core.support.jit import inlined, kernel
from preach_core.support.progress import KernelCaller, must_stop

PRIORITIES = ("degree", "remaining", "random")

# The columns of `state`, after one for each side. `contract_nodes` says what they hold.
_PRIORITY, _ORDER = 2, 3
_STATE = (4,)


def contract(
    dag: Dag, records: Records, options: Options, log: Log | None, run: KernelCaller
) -> tuple[Ints, Ints]:
    """Fill the `FIRST_EDGE` column. Returns the RCH's edges and each node's order, from 1."""
    n, falling = dag.n_nodes, options.priority == "remaining"
    by_degree = options.priority != "random" and options.given is None
    n_priorities = max(len(dag.component), SMALL)  # No degree and no rank reaches the number of nodes.
    state, filled = np.empty((n, *_STATE), np.int32), None
    if options.given is not None:  # A cycle goes by the lowest priority among its members.
        state[:, _PRIORITY] = np.minimum.reduceat(options.given[dag.member], dag.first_member[:-1])
        filled = bucket_tree(n_priorities)
    elif not by_degree:
        state[:, _PRIORITY] = np.random.default_rng(options.seed).integers(SMALL, size=n)
    memory = *queue_memory(n_priorities, n + falling * dag.n_edges), filled
    edges = np.empty(dag.n_edges + 1, np.int32)
    run(contract_nodes, dag.first, dag.head, records, edges, state, *memory, by_degree, falling, log)
    return edges[:-1], state[:, _ORDER].copy()


@inlined
def is_contracted(state: Ints, node: int) -> bool:
    return state[node, _ORDER] != 0


@inlined
def has_no_edge(state: Ints, node: int, side: int) -> bool:
    """In what is left of the graph, a sink has no edge forward, and a source has none backward."""
    return state[node, side] == 0


@inlined
def open_side(state: Ints, node: int) -> int:
    """The side that may still have edges: forward for a source, backward for a sink."""
    return FORWARD if has_no_edge(state, node, BACKWARD) else BACKWARD


@kernel
def contract_nodes(
    first: Ints,
    head: Ints,
    records: Records,
    edges: Ints,
    state: Ints,
    buckets: Ints,
    entries: Ints,
    filled: Ints | None,
    by_degree: bool,
    falling: bool,
    log: Log | None,
    signals: Ints,
) -> None:
    """Contract every node.

    first, head       Both sides' adjacency, as in `Dag`.
    records           Receives the `FIRST_EDGE` column.
    edges             Receives each node's RCH neighbours, node after node. Its last cell is for `append_if`.
    state[v, side]    How many edges v has left on that side. Once v is contracted, its `FIRST_EDGE`.
    state[v, _ORDER]  When v was contracted, from 1, and 0 until then.
    buckets, entries  The memory of the queue.
    filled            The queue's tree over its buckets, if it needs one.
    by_degree         Set `state[v, _PRIORITY]` to v's degree, as the paper does. Else the caller has set it.
    falling           Lower a priority with each edge lost, which the paper does not do. A waiting node is
                      then pushed again, and its older entry is skipped.
    """
    records, state = shaped(records, RECORD), shaped(state, _STATE)
    queue, waiting = empty_queue(buckets, entries), 0
    for node in range(len(state)):
        node = natural(node)
        for side in range(2):
            state[node, side] = first[side, node + 1] - first[side, node]
        if by_degree:
            state[node, _PRIORITY] = state[node, FORWARD] + state[node, BACKWARD]
        state[node, _ORDER] = 0
        if has_no_edge(state, node, FORWARD) or has_no_edge(state, node, BACKWARD):
            side, priority = open_side(state, node), state[node, _PRIORITY]
            emit(log, READY, side, node, NO_NODE, (priority, state[node, side], 0, 0))
            queue, waiting = push(queue, node, priority, filled), waiting + 1

    order = n_edges = 0
    while waiting > 0:
        queue, node = pop(queue, filled)
        if outgrows_cache(records):
            prefetch_both_sides(first, head, state, likely_next(queue))
        if is_contracted(state, node):
            continue
        if must_stop(signals):
            return
        order, waiting = order + 1, waiting - 1
        state[node, _ORDER] = order
        side = open_side(state, node)
        back = 1 - side
        emit(log, CONTRACT, side, node, NO_NODE, (order, queue.lowest, state[node, side], waiting))

        state[node, side] = n_edges
        for edge in range(first[side, node], first[side, node + 1]):
            neighbour = natural(head[side, natural(edge)])
            # The edge to a neighbour that went earlier is stored there already.
            present = not is_contracted(state, neighbour)
            n_edges = append_if(present, edges, n_edges, neighbour)
            state[neighbour, back] -= present
            if present:
                emit_edge(log, ASSIGN, side, node, neighbour, (0, 0, 0, 0))

            # Most edges leave the queue as it is. `&` and `|` find that out with one branch instead of three.
            lost_last_edge = has_no_edge(state, neighbour, back)
            if not present & (lost_last_edge | falling):
                continue
            if falling:
                state[neighbour, _PRIORITY] -= 1
            priority, was_waiting = state[neighbour, _PRIORITY], has_no_edge(state, neighbour, side)
            if lost_last_edge and not was_waiting:
                emit(log, READY, side, neighbour, node, (priority, state[neighbour, side], 0, 0))
                waiting += 1
            elif was_waiting and falling:
                emit(log, REQUEUE, side, neighbour, node, (priority, 0, 0, 0))
            else:
                continue
            queue = push(queue, neighbour, priority, filled)
        state[node, back] = n_edges

    for node in range(len(state)):
        for side in range(2):
            records[node, side, FIRST_EDGE] = state[node, side]

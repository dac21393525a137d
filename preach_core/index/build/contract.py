"""The reachability contraction hierarchy (§3.1).

Sources and sinks are contracted, lowest priority first; among equals, the one that has waited longest, and
at the start the one with the smallest id. The edges that a node still has when it goes are stored with it:
a source's for the forward search, a sink's for the backward search.

The priority queue keeps one list per priority. Finding the next node costs at most its degree, so the
whole contraction takes O(n + m) time.
"""

import numpy as np

from preach_core.index.build.condense import Dag
from preach_core.index.log import ASSIGN, CONTRACT, READY, REQUEUE, Log, emit, emit_edge
from preach_core.index.prefetching import outgrows_cache
from preach_core.index.records import BACKWARD, FIRST_EDGE, FORWARD, NO_NODE, RECORD, Records
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import natural, prefetch, shaped
from preach_core.support.jit import inlined, kernel
from preach_core.support.progress import KernelCaller, must_stop

PRIORITIES = ("degree", "remaining", "random")
_RANDOM_PRIORITIES = 100

# The columns of `state`. The first two are the sides: how many edges the node has left on each,
# and once it is contracted its `FIRST_EDGE`.
_PRIORITY, _ORDER = 2, 3
# The columns of `buckets`, one row per priority, and of `entries`, which form their linked lists.
_OLDEST, _NEWEST = 0, 1
_NODE, _NEXT = 0, 1
_NO_ENTRY = 0


def contract(
    dag: Dag, records: Records, priority: str, seed: int, log: Log | None, run: KernelCaller
) -> tuple[Ints, Ints]:
    """Fill the `FIRST_EDGE` column. Returns the RCH's edges and each node's order, from 1."""
    n, remaining = dag.n_nodes, priority == "remaining"
    state = np.empty((n, 4), np.int32)
    if priority == "random":
        state[:, _PRIORITY] = np.random.default_rng(seed).integers(_RANDOM_PRIORITIES, size=n)
    buckets = np.zeros((max(n, _RANDOM_PRIORITIES), 2), np.int32)  # No degree reaches n.
    entries = np.empty((1 + n + remaining * dag.n_edges, 2), np.int32)
    edges = np.empty(dag.n_edges + 1, np.int32)
    by_degree = priority != "random"
    run(
        contract_nodes,
        dag.first,
        dag.head,
        records,
        edges,
        state,
        buckets,
        entries,
        by_degree,
        remaining,
        log,
    )
    return edges[:-1], state[:, _ORDER].copy()


@inlined
def enqueue(buckets: Ints, entries: Ints, entry: int, node: int, priority: int) -> None:
    entry, priority = natural(entry), natural(priority)
    entries[entry, _NODE], entries[entry, _NEXT] = node, _NO_ENTRY
    if buckets[priority, _OLDEST] == _NO_ENTRY:
        buckets[priority, _OLDEST] = entry
    else:
        entries[buckets[priority, _NEWEST], _NEXT] = entry
    buckets[priority, _NEWEST] = entry


@inlined
def open_side(state: Ints, node: int) -> int:
    """The side that may still have edges: forward for a source, backward for a sink."""
    return FORWARD if state[node, BACKWARD] == 0 else BACKWARD


@kernel
def contract_nodes(
    first: Ints,
    head: Ints,
    records: Records,
    edges: Ints,
    state: Ints,
    buckets: Ints,
    entries: Ints,
    by_degree: bool,
    by_remaining_degree: bool,
    log: Log | None,
    signals: Ints,
) -> None:
    """Contract every node. One whose priority falls is queued again, and its older entry is skipped."""
    records, state = shaped(records, RECORD), shaped(state, (4,))
    buckets, entries = shaped(buckets, (2,)), shaped(entries, (2,))
    n_entries, n_edges, lowest, waiting = 1, 0, 0, 0
    for node in range(len(state)):
        for side in range(2):
            state[node, side] = first[side, node + 1] - first[side, node]
        if by_degree:
            state[node, _PRIORITY] = state[node, FORWARD] + state[node, BACKWARD]
        state[node, _ORDER] = 0
        if state[node, FORWARD] == 0 or state[node, BACKWARD] == 0:
            side, priority = open_side(state, node), state[node, _PRIORITY]
            emit(log, READY, side, node, NO_NODE, (priority, state[node, side], 0, 0))
            enqueue(buckets, entries, n_entries, node, priority)
            n_entries, waiting = n_entries + 1, waiting + 1

    order = 0
    while waiting > 0:
        while buckets[natural(lowest), _OLDEST] == _NO_ENTRY:
            lowest += 1
        entry = natural(buckets[lowest, _OLDEST])
        node, buckets[lowest, _OLDEST] = natural(entries[entry, _NODE]), entries[entry, _NEXT]
        if outgrows_cache(records) and entries[entry, _NEXT] != _NO_ENTRY:
            likely_next = entries[natural(entries[entry, _NEXT]), _NODE]
            prefetch(state, likely_next)
            prefetch(head[FORWARD], first[FORWARD, natural(likely_next)])
            prefetch(head[BACKWARD], first[BACKWARD, natural(likely_next)])
        if state[node, _ORDER] != 0:
            continue
        if must_stop(signals):
            return
        order, waiting = order + 1, waiting - 1
        state[node, _ORDER] = order
        side = open_side(state, node)
        back = 1 - side
        emit(log, CONTRACT, side, node, NO_NODE, (order, lowest, state[node, side], waiting))

        state[node, side] = n_edges
        for edge in range(first[side, node], first[side, node + 1]):
            neighbour = natural(head[side, natural(edge)])
            # The edge is stored without a branch, and overwritten if the neighbour is gone already.
            present = state[neighbour, _ORDER] == 0
            edges[natural(n_edges)] = neighbour
            n_edges += present
            state[neighbour, back] -= present
            if present:
                emit_edge(log, ASSIGN, side, node, neighbour, (0, 0, 0, 0))
            if not (present & ((state[neighbour, back] == 0) | by_remaining_degree)):
                continue
            if by_remaining_degree:
                state[neighbour, _PRIORITY] -= 1
            priority = state[neighbour, _PRIORITY]
            was_waiting = state[neighbour, side] == 0
            if state[neighbour, back] == 0 and not was_waiting:
                emit(log, READY, side, neighbour, node, (priority, state[neighbour, side], 0, 0))
                waiting += 1
            elif was_waiting and by_remaining_degree:
                emit(log, REQUEUE, side, neighbour, node, (priority, 0, 0, 0))
            else:
                continue
            enqueue(buckets, entries, n_entries, neighbour, priority)
            n_entries, lowest = n_entries + 1, min(lowest, priority)
        state[node, back] = n_edges

    for node in range(len(state)):
        for side in range(2):
            records[node, side, FIRST_EDGE] = state[node, side]

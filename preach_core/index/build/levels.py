"""Topological levels (§3.2): the number of edges on the longest path from a source. Takes O(n + m) time.

The backward side does the same from the sinks, against the edges.
"""

import numpy as np

from preach_core.index.branch_free import append_if
from preach_core.index.build.condense import Dag
from preach_core.index.log import LEVEL_ROOT, LEVEL_TAKE, LEVEL_UPDATE, TREE_SIZE, Log, emit, emit_edge
from preach_core.index.prefetching import outgrows_cache, prefetch_roots
from preach_core.index.records import LEVEL, NO_NODE, RECORD, Records
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import natural, prefetch, shaped
from preach_core.support.jit import kernel
from preach_core.support.progress import KernelCaller, must_stop

# The columns of `state`. Apart from the records, so that eight nodes share a cache line.
_LEVEL, _AWAITED = 0, 1


def assign_levels(
    dag: Dag, records: Records, side: int, log: Log | None, run: KernelCaller
) -> tuple[Ints, Ints]:
    """Fill one side's `LEVEL` column. Returns that side's roots, by id, and the size of each one's tree."""
    state, (roots, sizes, stack) = np.empty((dag.n_nodes, 2), np.int32), np.empty((3, dag.n_nodes), np.int32)
    n_roots = run(settle_levels, dag.first, dag.head[side], records, side, roots, sizes, state, stack, log)
    return roots[:n_roots], sizes[:n_roots]


@kernel
def settle_levels(
    both_first: Ints,
    head: Ints,
    records: Records,
    side: int,
    roots: Ints,
    sizes: Ints,
    state: Ints,
    stack: Ints,
    log: Log | None,
    signals: Ints,
) -> int:
    """A node's level is final once all its awaited edges have arrived. It then joins the current tree.

    both_first, head  `Dag.first`, whose other side gives the in-degrees, and this side's `Dag.head`.
    roots, sizes      Receive the roots, and how many nodes each one's walk settled. Returns their number.
    state[v]          The `_LEVEL` that v has at least, and how many of its edges are still `_AWAITED`.
    stack             The nodes whose level is final, but not yet handed on.
    """
    records, state, side = shaped(records, RECORD), shaped(state, (2,)), natural(side)
    first, first_in, n_roots = both_first[side], both_first[1 - side], 0
    for node in range(len(state)):
        state[node, _LEVEL], state[node, _AWAITED] = 0, first_in[node + 1] - first_in[node]
        n_roots = append_if(state[node, _AWAITED] == 0, roots, n_roots, node)

    for tree in range(n_roots):
        if outgrows_cache(records):
            prefetch_roots(first, head, state, roots[:n_roots], tree)
        root = roots[tree]
        stack[0], height, size = root, 1, 0
        while height > 0:
            if must_stop(signals):
                return 0
            height, size = height - 1, size + 1
            node = natural(stack[height])
            level = state[node, _LEVEL]
            emit(log, LEVEL_ROOT if node == root else LEVEL_TAKE, side, node, NO_NODE, (level, 0, 0, 0))
            for edge in range(first[node], first[node + 1]):
                neighbour = natural(head[natural(edge)])
                before, awaited = state[neighbour, _LEVEL], state[neighbour, _AWAITED] - 1
                after = max(before, level + 1)
                state[neighbour, _LEVEL], state[neighbour, _AWAITED] = after, awaited
                emit_edge(log, LEVEL_UPDATE, side, neighbour, node, (before, after, awaited, level))
                height = append_if(awaited == 0, stack, height, neighbour)
                prefetch(head, first[neighbour])
        sizes[tree] = size
        emit(log, TREE_SIZE, side, root, NO_NODE, (size, 0, 0, 0))

    for node in range(len(state)):
        records[node, side, LEVEL] = state[node, _LEVEL]
    return n_roots

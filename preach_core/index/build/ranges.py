"""DFS numbers, and the two full and three empty ranges that follow from them (§3.3). Takes O(n + m) time.

Roots of equal tree size, and a node's neighbours, are taken by rising id. Where several neighbours offer
the same bound, the first supplies it.
"""

from typing import NamedTuple

import numpy as np

from preach_core.index.build.condense import Dag
from preach_core.index.log import (
    BOUND_GAP,
    BOUND_MIN,
    BOUND_PTREE,
    DFS_ENTER,
    DFS_FINISH,
    DFS_SKIP,
    Log,
    emit,
    emit_edge,
)
from preach_core.index.prefetching import outgrows_cache, prefetch_roots, prefetch_successors
from preach_core.index.records import (
    NO_NODE,
    PHI,
    PHI_GAP,
    PHI_HAT,
    PHI_MIN,
    PTREE_PHI,
    PTREE_PHI_HAT,
    RECORD,
    Records,
)
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import natural, shaped
from preach_core.support.jit import inlined, kernel, wide
from preach_core.support.progress import KernelCaller, must_stop

ROOT_ORDERS = ("largest", "smallest", "input", "random")


class Bounds(NamedTuple):
    """What a node learns from its neighbours, and from which. `NO_NODE` where none supplied anything."""

    phi_min: int
    min_from: int
    phi_gap: int
    gap_from: int
    ptree_phi: int
    ptree_phi_hat: int
    ptree_from: int


def order_roots(sizes: Ints, root_order: str, seed: int) -> Ints:
    """The order in which to take the roots. Large trees first make large full ranges."""
    if root_order == "random":
        return np.random.default_rng(seed).permutation(len(sizes))
    if root_order == "input":
        return np.arange(len(sizes))
    return (-sizes if root_order == "largest" else sizes).argsort(kind="stable")


def assign_ranges(
    dag: Dag,
    records: Records,
    side: int,
    roots: Ints,
    sizes: Ints,
    parent: Ints,
    log: Log | None,
    run: KernelCaller,
) -> None:
    """Fill one side's DFS columns, and each node's `parent` in the DFS forest."""
    next_edge = np.empty(dag.n_nodes, np.int32)
    run(number_nodes, dag.first[side], dag.head[side], records, side, roots, sizes, parent, next_edge, log)


@inlined
def gather_bounds(first: Ints, head: Ints, records: Records, side: int, node: int) -> Bounds:
    """φ_min, φ_gap and p_tree of a node whose neighbours are all finished (Lemmas 5 to 7)."""
    node, side = natural(node), natural(side)
    phi = wide(records[node, side, PHI])
    phi_min, phi_gap, ptree_phi, ptree_size = phi, 0, 0, 0
    min_from = gap_from = ptree_from = NO_NODE
    for edge in range(first[node], first[node + 1]):
        neighbour = natural(head[natural(edge)])
        offer = records[neighbour, side]
        if offer[PHI_MIN] < phi_min:
            phi_min, min_from = offer[PHI_MIN], neighbour

        # Even a φ_gap at or above φ must count: it voids the gap, and skipping it gives wrong answers.
        gap = max(offer[PHI_HAT] * (offer[PHI] < phi), offer[PHI_GAP])
        if gap > phi_gap:
            phi_gap, gap_from = gap, neighbour

        # A range that starts at or after φ lies inside the node's own, and would add nothing.
        for low, high in ((offer[PHI], offer[PHI_HAT]), (offer[PTREE_PHI], offer[PTREE_PHI_HAT])):
            size = (high - low + 1) * ((low > 0) & (low < phi))
            if size > ptree_size:
                ptree_phi, ptree_size, ptree_from = low, size, neighbour
    ptree_phi_hat = max(ptree_phi + ptree_size - 1, 0)
    return Bounds(phi_min, min_from, phi_gap, gap_from, ptree_phi, ptree_phi_hat, ptree_from)


@inlined
def finish(
    first: Ints, head: Ints, records: Records, side: int, node: int, last: int, log: Log | None
) -> None:
    """Store all that is known about a node once `last` is the last number given out below it."""
    node, side = natural(node), natural(side)
    phi = records[node, side, PHI]
    phi_min, min_from, phi_gap, gap_from, low, high, ptree_from = gather_bounds(
        first, head, records, side, node
    )
    records[node, side, PHI_HAT] = last
    records[node, side, PHI_MIN] = phi_min
    records[node, side, PHI_GAP] = phi_gap
    records[node, side, PTREE_PHI] = low
    records[node, side, PTREE_PHI_HAT] = high
    if log is not None:
        emit(log, DFS_FINISH, side, node, NO_NODE, (phi, last, 0, 0))
        if min_from != NO_NODE:
            emit(log, BOUND_MIN, side, node, min_from, (phi_min, phi, 0, 0))
        if gap_from != NO_NODE:
            direct = records[gap_from, side, PHI] < phi and records[gap_from, side, PHI_HAT] == phi_gap
            emit(log, BOUND_GAP, side, node, gap_from, (phi_gap, phi, int(direct), 0))
        if ptree_from != NO_NODE:
            direct = records[ptree_from, side, PHI] == low
            emit(log, BOUND_PTREE, side, node, ptree_from, (low, high, int(direct), 0))


@kernel
def number_nodes(
    first: Ints,
    head: Ints,
    records: Records,
    side: int,
    roots: Ints,
    sizes: Ints,
    parent: Ints,
    next_edge: Ints,
    log: Log | None,
    signals: Ints,
) -> None:
    """Depth-first search from each root. A node whose `PHI` is still 0 has not been visited.

    roots, sizes      The roots in the order to take them, and the sizes of their level trees, for the log.
    parent[v]         Receives v's parent in the DFS forest, or `NO_NODE`. It also leads the search back up.
    next_edge[depth]  The edge with which the node at that depth goes on, once its child is finished.
    """
    records, side, number, far = shaped(records, RECORD), natural(side), 0, outgrows_cache(records)
    for tree in range(len(roots)):
        if far:
            prefetch_roots(first, head, records, roots, tree)
        node, depth, number = natural(roots[tree]), 0, number + 1
        records[node, side, PHI], parent[node], next_edge[0] = number, NO_NODE, first[node]
        emit(log, DFS_ENTER, side, node, NO_NODE, (number, sizes[tree], 0, 0))
        while depth >= 0:
            node = natural(node)
            for edge in range(next_edge[depth], first[node + 1]):
                child = natural(head[natural(edge)])
                if records[child, side, PHI] == 0:
                    number += 1
                    emit(log, DFS_ENTER, side, child, node, (number, 0, 0, 0))
                    records[child, side, PHI], parent[child] = number, node
                    next_edge[depth], next_edge[depth + 1] = edge + 1, first[child]
                    node, depth = child, depth + 1
                    if far:
                        prefetch_successors(first, head, records, child)
                    break
                emit_edge(log, DFS_SKIP, side, node, child, (records[child, side, PHI], 0, 0, 0))
            else:
                if must_stop(signals):
                    return
                finish(first, head, records, side, node, number, log)
                node, depth = parent[node], depth - 1

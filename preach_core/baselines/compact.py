"""The compact index that the PReaCH paper's conclusion sketches: the hierarchy and the levels, without DFS ranges.

All edges that the hierarchy stores with a node belong to one side, so one bit per node tells the two searches apart.
With two levels of one byte each, the index is two bytes per node larger than the graph. The build takes O(n + m) time.
"""

import numpy as np

from preach_core.baselines.base import (
    CACHED_NODES,
    MARKS,
    Baseline,
    Batch,
    ends_at,
    ends_left,
    next_stamp,
    prefetch_later_ends,
    settle,
)
from preach_core.baselines.budget import QUANTUM, Budget
from preach_core.baselines.topology import contraction_order, order_and_levels
from preach_core.index.branch_free import append_if
from preach_core.index.build.condense import Dag
from preach_core.index.records import BACKWARD, FORWARD, SIDES
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import natural, prefetch, shaped
from preach_core.support.jit import inlined, kernel, wide

_HIGHEST = 2**16 - 1
"""The highest level that two bytes hold. It stands for every higher one too."""
_QUEUES = 1
"""The first of the two rows of a scratch array that hold the sides' queues."""


class CompactRch(Baseline):
    """The contraction hierarchy with both levels, in 6 bytes per node and 4 per edge, the edges themselves included.

    A graph with more than 256 levels takes 8 bytes per node.
    """

    _scratch_rows = 3

    def _build(self, dag: Dag, budget: Budget) -> tuple[Ints, ...]:
        with budget.phase("contraction"):
            order = contraction_order(dag, budget)
            first, edges = np.empty(dag.n_nodes + 1, np.uint32), np.empty(dag.n_edges + 1, np.int32)
            split_edges(dag.first, dag.head, order, first, edges)
        with budget.phase("levels"):
            levels = np.stack(
                [order_and_levels(dag.first[side], dag.head[side])[1] for side in SIDES], axis=1
            )
            kind = np.uint8 if levels.max(initial=0) < 256 else np.uint16
        return first, edges[:-1], np.minimum(levels, _HIGHEST).astype(kind)

    def _sift(self, batch: Batch, left: Ints) -> int:
        return sift(self._arrays[-1], batch, left)

    def _answer(self, batch: Batch, left: Ints, scratch: Ints) -> int:
        first, edges, levels = self._arrays
        return search_pairs(first, edges, levels, batch, left, scratch)


@kernel
def split_edges(both_first: Ints, both_head: Ints, order: Ints, first: Ints, edges: Ints) -> None:
    """Keep each edge at the end that was contracted first. `first[v]` is twice where v's edges start, plus their side."""
    count = 0
    for node in range(len(order)):
        first[node] = 2 * count
        for side in range(2):
            start = count
            for edge in range(both_first[side, node], both_first[side, node + 1]):
                neighbour = natural(both_head[side, natural(edge)])
                count = append_if(order[neighbour] > order[node], edges, count, neighbour)
            if count > start:
                first[node] = 2 * start + side
                break
    first[-1] = 2 * count


@inlined
def edges_of(first: Ints, node: int, side: int) -> tuple[int, int]:
    """Where the edges that one side follows from a node start and end."""
    own, following = wide(first[natural(node)]), wide(first[natural(node + 1)])
    return natural(own >> 1), natural((following if own & 1 == side else own) >> 1)


@inlined
def level_bounds(levels: Ints, goal: int, side: int) -> tuple[int, int]:
    """A node on the way to `goal` has its level on this side below the first, and on the other side above the second."""
    own, other = wide(levels[natural(goal), natural(side)]), wide(levels[natural(goal), natural(1 - side)])
    return own + (own == _HIGHEST), other - (other == _HIGHEST)


@inlined
def is_within(levels: Ints, node: int, side: int, bounds: tuple[int, int]) -> bool:
    node = natural(node)
    return (levels[node, natural(side)] < bounds[0]) & (levels[node, natural(1 - side)] > bounds[1])


@kernel
def sift(levels: Ints, batch: Batch, left: Ints) -> int:
    levels, count = shaped(levels, (len(SIDES),)), 0
    for pair in range(len(batch.sources)):
        prefetch_later_ends(levels, batch, pair)
        source, target = ends_at(batch, pair)
        batch.answers[pair] = source == target
        is_open = is_within(levels, source, FORWARD, level_bounds(levels, target, FORWARD))
        count = append_if(is_open & (source != target), left, count, pair)
    return count


@inlined
def search(
    first: Ints, edges: Ints, levels: Ints, scratch: Ints, source: int, target: int
) -> tuple[bool, int, int]:
    """PReaCH's search with the level rules alone. Returns the answer, nodes and edges.

    Names without `other_` belong to the side whose turn it is.
    """
    marks, stamp = scratch[MARKS], next_stamp(scratch[MARKS])
    # The forward side marks a node with the stamp, and the backward side with its negative.
    scratch[_QUEUES + FORWARD, 0], marks[natural(source)] = source, stamp
    scratch[_QUEUES + BACKWARD, 0], marks[natural(target)] = target, -stamp
    side, bounds, front, back = FORWARD, level_bounds(levels, target, FORWARD), 0, 1
    other_bounds, other_front, other_back = level_bounds(levels, source, BACKWARD), 0, 1
    expanded = scanned = 0
    while front < back:
        queue = scratch[natural(_QUEUES + side)]
        start, end = edges_of(first, queue[natural(front)], side)
        front, expanded = front + 1, expanded + 1
        if len(levels) > CACHED_NODES and front < back:
            prefetch(edges, first[natural(queue[natural(front)])] >> 1)
        for edge in range(start, end):
            neighbour = natural(edges[edge])
            mark = marks[neighbour]
            if mark == -stamp:
                return True, expanded, scanned + edge + 1 - start
            marks[neighbour] = stamp
            back = append_if(
                is_within(levels, neighbour, side, bounds) & (mark != stamp), queue, back, neighbour
            )
            if len(levels) > CACHED_NODES:
                prefetch(first, neighbour)
        scanned += end - start
        if other_front < other_back:
            side, stamp, bounds, other_bounds = 1 - side, -stamp, other_bounds, bounds
            front, back, other_front, other_back = other_front, other_back, front, back
    return False, expanded, scanned


@kernel
def search_pairs(first: Ints, edges: Ints, levels: Ints, batch: Batch, left: Ints, scratch: Ints) -> int:
    levels, effort = shaped(levels, (len(SIDES),)), 0
    for place in range(len(left)):
        if len(levels) > CACHED_NODES:  # Later searches each get one read further.
            for side in range(2):
                end = ends_left(batch, left, place + 6)[side]
                prefetch(first, end)
                prefetch(scratch[MARKS], end)
                prefetch(edges, first[ends_left(batch, left, place + 3)[side]] >> 1)
        source, target = ends_left(batch, left, place)
        found, expanded, scanned = search(first, edges, levels, scratch, source, target)
        settle(batch, left[place], found, expanded, scanned)
        effort += scanned
        if effort > QUANTUM:
            return place + 1
    return len(left)

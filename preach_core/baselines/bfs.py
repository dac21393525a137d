"""Breadth-first search from the source alone. A query takes O(n + m) time."""

import numpy as np

from preach_core.baselines.base import CACHED_NODES, MARKS, Baseline, Batch, ends_left, next_stamp, settle
from preach_core.baselines.budget import QUANTUM, Budget
from preach_core.index.build.condense import Dag
from preach_core.index.records import FORWARD
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import natural, prefetch
from preach_core.support.jit import kernel

_QUEUE = 1
_AHEAD = 4
"""How many places further down the queue a search prefetches the edges."""


class Bfs(Baseline):
    """No index beyond merging cycles: each query searches forward until it finds the target."""

    _scratch_rows = 2
    _looks_backward = False

    def _build(self, dag: Dag, budget: Budget) -> tuple[Ints, ...]:
        return dag.first[FORWARD], dag.head[FORWARD]

    def _sift(self, batch: Batch, left: Ints) -> int:
        left[:] = np.arange(len(left), dtype=np.int32)
        return len(batch.sources)

    def _answer(self, batch: Batch, left: Ints, scratch: Ints) -> int:
        first, head = self._arrays
        return search_pairs(first, head, batch, left, scratch)


@kernel
def search_pairs(first: Ints, head: Ints, batch: Batch, left: Ints, scratch: Ints) -> int:
    marks, queue, effort = scratch[MARKS], scratch[_QUEUE], 0
    is_large = len(first) > CACHED_NODES
    for place in range(len(left)):
        if is_large:  # Later searches each get one read further.
            prefetch(first, ends_left(batch, left, place + 6)[0])
            prefetch(head, first[ends_left(batch, left, place + 3)[0]])
        source, target = ends_left(batch, left, place)
        queue[0], found, stamp = source, source == target, next_stamp(marks)
        front, back, scanned = 0, 1, 0
        while front < back and not found:
            node = natural(queue[front])
            front += 1
            if is_large and front + _AHEAD < back:
                prefetch(head, first[natural(queue[natural(front + _AHEAD)])])
            for edge in range(natural(first[node]), first[node + 1]):
                neighbour = natural(head[edge])
                scanned += 1
                if neighbour == target:
                    found = True
                    break
                # Written in any case and kept only if new: a branch here would be hard to predict.
                queue[natural(back)] = neighbour
                back += int(marks[neighbour] != stamp)
                marks[neighbour] = stamp
                if is_large:
                    prefetch(first, neighbour)
        settle(batch, left[place], found, front, scanned)
        effort += scanned + 1
        if effort > QUANTUM:
            return place + 1
    return len(left)

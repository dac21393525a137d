"""A priority queue for small whole numbers: one first-in, first-out list of nodes per priority.

`push` takes constant time, and `pop` the time to walk up to the first bucket that is not empty. Both return
the queue as it is afterwards, which lets the compiler keep its two counters in registers.

Degrees keep that walk short. With a user's own priorities it could pass most buckets at every `pop`, so those
come with a binary tree, `filled`, that leads to the first node in O(log n) time. Its root is cell 1, the children
of cell i are 2i and 2i + 1, and its second half stands for the buckets. A cell is 1 if a bucket below it holds a node.
"""

from typing import NamedTuple

import numpy as np

from preach_core.index.records import NO_NODE
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import natural, shaped
from preach_core.support.jit import inlined

_OLDEST, _NEWEST = 0, 1
_NODE, _NEXT = 0, 1
_NO_ENTRY = 0


class BucketQueue(NamedTuple):
    buckets: Ints
    """`buckets[priority]` holds the `_OLDEST` and the `_NEWEST` entry of that priority."""
    entries: Ints
    """`entries[entry]` holds a `_NODE` and the `_NEXT` entry of its bucket. Entries count from 1."""
    n_pushed: int
    lowest: int
    """All buckets below this one are empty. After a `pop`, it is the priority of the node that left."""


def queue_memory(n_priorities: int, most_pushes: int) -> tuple[Ints, Ints]:
    """`buckets` and `entries`, which a kernel cannot allocate itself."""
    return np.zeros((n_priorities, 2), np.int32), np.empty((1 + most_pushes, 2), np.int32)


def bucket_tree(n_priorities: int) -> Ints:
    """`filled`, for a queue that is empty."""
    return np.zeros(2 << n_priorities.bit_length(), np.uint8)


@inlined
def empty_queue(buckets: Ints, entries: Ints) -> BucketQueue:
    return BucketQueue(shaped(buckets, (2,)), shaped(entries, (2,)), natural(0), natural(0))


@inlined
def push(queue: BucketQueue, node: int, priority: int, filled: Ints | None) -> BucketQueue:
    buckets, entries, n_pushed, lowest = queue
    entry, priority = natural(n_pushed + 1), natural(priority)
    entries[entry, _NODE], entries[entry, _NEXT] = node, _NO_ENTRY
    if buckets[priority, _OLDEST] == _NO_ENTRY:
        buckets[priority, _OLDEST] = entry
    else:
        entries[natural(buckets[priority, _NEWEST]), _NEXT] = entry
    buckets[priority, _NEWEST] = entry
    if filled is not None:
        _mark_bucket(filled, priority, 1)
    return BucketQueue(buckets, entries, entry, min(lowest, priority))


@inlined
def pop(queue: BucketQueue, filled: Ints | None) -> tuple[BucketQueue, int]:
    """Take the oldest node of the lowest priority. The queue must not be empty."""
    buckets, entries, n_pushed, lowest = queue
    if filled is not None:
        lowest = _first_filled(filled)
    while buckets[natural(lowest), _OLDEST] == _NO_ENTRY:
        lowest += 1
    entry = natural(buckets[lowest, _OLDEST])
    buckets[lowest, _OLDEST] = entries[entry, _NEXT]
    if filled is not None:
        _mark_bucket(filled, lowest, int(entries[entry, _NEXT] != _NO_ENTRY))
    return BucketQueue(buckets, entries, n_pushed, lowest), natural(entries[entry, _NODE])


@inlined
def _mark_bucket(filled: Ints, priority: int, holds_node: int) -> None:
    cell = len(filled) // 2 + priority
    filled[cell] = holds_node
    while cell > 1:
        cell //= 2
        filled[cell] = filled[2 * cell] | filled[2 * cell + 1]


@inlined
def _first_filled(filled: Ints) -> int:
    cell, first_leaf = 1, len(filled) // 2
    while cell < first_leaf:
        cell = 2 * cell if filled[2 * cell] else 2 * cell + 1
    return natural(cell - first_leaf)


@inlined
def likely_next(queue: BucketQueue) -> int:
    """The node that waits in the bucket of the last `pop`, or `NO_NODE`."""
    entry = natural(queue.buckets[natural(queue.lowest), _OLDEST])
    return NO_NODE if entry == _NO_ENTRY else natural(queue.entries[entry, _NODE])

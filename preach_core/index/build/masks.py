"""Sets of bits that pass along the edges, which hubs and Bloom filters have in common.

In `masks[node, side]`, a node holds its own bits and those of every node that it reaches on that side. Filling one
side takes O((n + m) · words) time.
"""

import numpy as np

from preach_core.index.build.condense import Dag
from preach_core.index.prefetching import outgrows_cache, prefetch_roots
from preach_core.index.records import BACKWARD, FORWARD, LEVEL, Records
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import QUAD, cells, natural
from preach_core.support.jit import kernel
from preach_core.support.progress import KernelCaller, must_stop

WORD = 64


def neighbours_first(records: Records) -> Ints:
    """For each side, an order in which every node comes after its neighbours."""
    orders = np.empty((2, len(records)), np.int32)
    sort_by_level(records[:, BACKWARD, LEVEL].copy(), np.zeros(len(records) + 1, np.int32), orders[FORWARD])
    orders[BACKWARD] = orders[FORWARD, ::-1]
    return orders


@kernel
def sort_by_level(levels: Ints, starts: Ints, nodes: Ints) -> None:
    """Counting sort into `nodes`. `starts` is zeroed, and comes to hold where the next node of each level goes."""
    highest = 0
    for level in levels:
        starts[natural(level) + 1] += 1
        highest = max(highest, level)
    for level in range(highest):
        starts[level + 1] += starts[level]
    for node in range(len(levels)):
        level = natural(levels[node])
        nodes[natural(starts[level])] = node
        starts[level] += 1


def spread(dag: Dag, masks: Ints, orders: Ints, side: int, run: KernelCaller) -> None:
    """Complete one side of `masks`, in which each node holds only its own bits so far."""
    run(spread_masks, dag.first[side], dag.head[side], masks, side, orders[side])


@kernel
def spread_masks(first: Ints, head: Ints, masks: Ints, side: int, order: Ints, signals: Ints) -> None:
    """Each node of `order` takes over the bits of its neighbours, four words at a time and then the rest."""
    side, n_words = natural(side), masks.shape[2]
    for place in range(len(order)):
        if must_stop(signals):
            return
        if outgrows_cache(masks):
            prefetch_roots(first, head, masks[:, side], order, place)
        node = natural(order[place])
        own, neighbours = masks[node, side], cells(head, first[node], first[node + 1])
        for quad in range(n_words // QUAD):
            at = natural(quad * QUAD)
            a, b, c, d = own[at], own[at + 1], own[at + 2], own[at + 3]
            for edge in range(len(neighbours)):
                bits = masks[natural(neighbours[edge]), side]
                a, b, c, d = a | bits[at], b | bits[at + 1], c | bits[at + 2], d | bits[at + 3]
            own[at], own[at + 1], own[at + 2], own[at + 3] = a, b, c, d
        for word in range(n_words - n_words % QUAD, n_words):
            for edge in range(len(neighbours)):
                own[natural(word)] |= masks[natural(neighbours[edge]), side, natural(word)]

"""Retrace a depth-first search from its numbers alone, and compute what follows from them."""

from preach_core.inspection import NO_NODE
from preach_core.support.arrays import Ints
from preach_core.support.jit import kernel

# The rows of `truth`, which has a column for each node and a spare one that `NO_NODE` leads to.
PARENT, PHI_HAT, PHI_MIN, PHI_GAP, LAST_BEFORE = range(5)
ROWS = 5


@kernel
def retrace(
    first: Ints, head: Ints, side: int, number: Ints, by_number: Ints, truth: Ints
) -> tuple[int, int]:
    """Follow the search that gave out these numbers, and fill in `truth` but for its row `LAST_BEFORE`.

    Returns the first number that no depth-first search could have given to its node, and the node at which the
    search then stands. If all are right, these are n + 1 and `NO_NODE`.

    first, head  Both sides' adjacency, as in `Dag`.
    by_number    The inverse of `number`, which is a permutation of 1 to n.
    """
    n, node = len(number), NO_NODE
    for own in range(n):  # Until a node is finished, its `PHI_HAT` is the largest number of a neighbour.
        truth[PHI_HAT, own] = 0
        for edge in range(first[side, own], first[side, own + 1]):
            truth[PHI_HAT, own] = max(truth[PHI_HAT, own], number[head[side, edge]])
    for upcoming in range(1, n + 2):
        while node != NO_NODE and truth[PHI_HAT, node] < upcoming:
            least, gap = number[node], 0
            for edge in range(first[side, node], first[side, node + 1]):
                neighbour = head[side, edge]
                least, gap = min(least, truth[PHI_MIN, neighbour]), max(gap, truth[PHI_GAP, neighbour])
                if number[neighbour] < number[node]:
                    gap = max(gap, truth[PHI_HAT, neighbour])
            truth[PHI_HAT, node], truth[PHI_MIN, node], truth[PHI_GAP, node] = upcoming - 1, least, gap
            node = truth[PARENT, node]
        if upcoming <= n:
            child, may_follow = by_number[upcoming], node == NO_NODE
            for edge in range(first[1 - side, child], first[1 - side, child + 1]):
                may_follow |= head[1 - side, edge] == node
            if not may_follow:
                return upcoming, node
            truth[PARENT, child], node = node, child
    return n + 1, node


@kernel
def find_last_before(
    first: Ints, head: Ints, side: int, number: Ints, by_falling_hat: Ints, truth: Ints, open_above: Ints
) -> None:
    """Fill the row `LAST_BEFORE`: the largest number below its own that each node reaches. It starts as zeros.

    A φ_gap is sound exactly if it is no smaller. An edge x → w offers φ̂(w) to x and to those of x's ancestors
    that were numbered after w. The offers come largest first, so each node keeps its first.

    open_above[v]  Leads towards the nearest ancestor of v, or v itself, that has had no offer. It starts as v.
    """
    for earlier in by_falling_hat:
        for edge in range(first[1 - side, earlier], first[1 - side, earlier + 1]):
            node = head[1 - side, edge]
            while node != NO_NODE and number[node] > number[earlier]:
                if open_above[node] == node:
                    truth[LAST_BEFORE, node], open_above[node] = truth[PHI_HAT, earlier], truth[PARENT, node]
                elif open_above[node] != NO_NODE:  # Halving the way keeps the total time near linear.
                    open_above[node] = open_above[open_above[node]]
                node = open_above[node]

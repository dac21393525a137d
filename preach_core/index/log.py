"""The buffer into which kernels write their decisions."""

from typing import NamedTuple

import numpy as np

from preach_core.support.arrays import Bools, Ints
from preach_core.support.jit import inlined

# An event is one row: its kind, its side, a node, a second node and four numbers.
# The kinds below say what the second node and the numbers mean; unused numbers are 0.
_WIDTH = 8

# Merging cycles. These nodes are nodes of the input.
VISIT = 0  # other: reached from; place on the stack
MERGE = 1  # other: head of an edge that closes a cycle; place on the stack where the merged group starts
PASS = 2  # other: head of an edge that changes nothing; 1 if its component is closed, else 0
RETREAT = 3  # the node is done, but its group stays open
CLOSE = 4  # size of the component that this node entered first; its place on the stack
# Contraction. The side is forward for a source and backward for a sink.
READY = 5  # other: whose contraction freed it; priority, edges left
CONTRACT = 6  # order, priority, edges left, nodes still in the queue
ASSIGN = 7  # other: the neighbour whose edge goes to this side
REQUEUE = 8  # other: whose contraction lowered its priority; new priority
# Levels.
LEVEL_ROOT = 9
LEVEL_TAKE = 10  # final level
LEVEL_UPDATE = 11  # other: the edge's tail; level before, level after, edges still awaited, level of other
TREE_SIZE = 12  # nodes settled from this root
# DFS.
DFS_ENTER = 13  # other: parent; φ, size of the level tree if it is a root
DFS_SKIP = 14  # other: a neighbour that has a number already; that number
DFS_FINISH = 15  # φ, φ̂
BOUND_MIN = 16  # other: supplier; φ_min, φ
BOUND_GAP = 17  # other: supplier; φ_gap, φ, 1 if it is the supplier's φ̂ and 0 if its φ_gap
BOUND_PTREE = 18  # other: supplier; both ends of the range, 1 if it is the supplier's own range
# Queries. The second node is the one being expanded. The numbers are a rule and the three values it compared.
TEST = 19  # the first test decided nothing on this side
EXPAND = 20  # the first number counts its edges
QUEUE = 21
PRUNE = 22
SEEN = 23
# How a query ends.
SAME = 24
MEET = 25
ACCEPT = 26
REJECT = 27
EXHAUSTED = 28


class Log(NamedTuple):
    """`written[0]` counts the events. Once `rows` is full, each new one replaces the last row.

    Where `watched` is not empty, only events about watched nodes are written.
    """

    rows: Ints
    written: Ints
    watched: Bools

    def events(self) -> Ints:
        """The rows in use."""
        return self.rows[: self.written[0]]


def new_log(capacity: int, watched: Bools | None = None) -> Log:
    """An empty log. Rows that are never written take no memory."""
    mask = np.zeros(0, np.bool_) if watched is None else watched
    return Log(np.empty((capacity, _WIDTH), np.int32), np.zeros(1, np.int64), mask)


@inlined
def emit(log: Log | None, kind: int, side: int, node: int, other: int, numbers: tuple[int, ...]) -> None:
    """Record an event about `node`. `numbers` has exactly four items."""
    if log is not None:  # noqa: SIM102 (numba drops a branch only if it tests None alone)
        if len(log.watched) == 0 or log.watched[node]:
            row = min(log.written[0], len(log.rows) - 1)
            log.written[0] += 1
            log.rows[row, 0], log.rows[row, 1], log.rows[row, 2], log.rows[row, 3] = kind, side, node, other
            log.rows[row, 4], log.rows[row, 5], log.rows[row, 6], log.rows[row, 7] = numbers


@inlined
def emit_edge(log: Log | None, kind: int, side: int, node: int, other: int, numbers: tuple[int, ...]) -> None:
    """Record an event about an edge, which is watched only if both its ends are."""
    if log is not None:  # noqa: SIM102
        if len(log.watched) == 0 or log.watched[other]:
            emit(log, kind, side, node, other, numbers)

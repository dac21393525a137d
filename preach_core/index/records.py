"""The 64 bytes that a query reads per node: `records[node, side, column]`."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from preach_core.support.arrays import Ints

Records: TypeAlias = Ints

FORWARD, BACKWARD = 0, 1
SIDES = (FORWARD, BACKWARD)
NO_NODE = -1

FIRST_EDGE = 0
"""A side's RCH edges are `edges[records[v, side, FIRST_EDGE]:records[v, 1 - side, FIRST_EDGE]]`.

A node is contracted as a source or as a sink, so all its edges belong to one side. That side holds where
they start and the other side where they end, which makes the other side's slice empty.
"""
LEVEL = 1
"""L on the forward side and L′ on the backward side."""
PHI = 2
"""The DFS number, from 1."""
PHI_HAT = 3
"""The largest number in the node's DFS subtree."""
PHI_MIN = 4
"""The smallest number that the node reaches."""
PHI_GAP = 5
"""The node reaches no number between this and its own. 0 where no edge supplies a bound."""
PTREE_PHI = 6
PTREE_PHI_HAT = 7
"""The range of p_tree. Both ends are 0 where there is none, and no node has that number."""

COLUMNS = 8
RECORD = (len(SIDES), COLUMNS)
"""The shape of one node's record."""
_CACHE_LINE = 64


def aligned_zeros(shape: tuple[int, ...], kind: DTypeLike) -> Ints:
    """An array that starts where a cache line starts."""
    size = math.prod(shape) * np.dtype(kind).itemsize
    memory = np.zeros(size + _CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % _CACHE_LINE
    return np.ndarray(shape, kind, memory, start)


def new_records(n_nodes: int) -> Records:
    """Zeroed records, each of which fills exactly one cache line."""
    return aligned_zeros((n_nodes, *RECORD), np.int32)

"""Array types and helpers that the whole library shares."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[Any]
"""An integer array. Node ids and edge positions are 32-bit."""

Bools: TypeAlias = NDArray[np.bool_]

Progress: TypeAlias = Callable[[str, float], None]
"""Receives what is being done and the finished share of the whole job, 0 to 1. It may raise to cancel."""

MAX_COUNT = 2**31 - 2
"""The most nodes, and the most edges, that 32-bit positions can address."""

_UNSIGNED: dict[Any, Any] = {np.dtype(np.int32): np.dtype(np.uint32), np.dtype(np.int64): np.dtype(np.uint64)}

_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    """Make an array read-only, so that threads can share it and kernels compile for one type only."""
    array.setflags(write=False)
    return array


def all_below(values: Ints, limit: int) -> bool:
    """Are all values at least 0 and less than `limit`, which is at most 2³¹?"""
    if values.dtype in _UNSIGNED:  # Read as unsigned, a negative number is huge: one pass will do.
        return values.size == 0 or int(np.maximum.reduce(values.view(_UNSIGNED[values.dtype]), None)) < limit
    return values.size == 0 or (int(values.min()) >= 0 and int(values.max()) < limit)


def offsets(counts: Ints) -> Ints:
    """Where each of several consecutive lists starts, given their lengths, and where the last ends."""
    first = np.zeros(len(counts) + 1, np.int32)
    np.cumsum(counts, out=first[1:])
    return first


def owners(first: Ints) -> Ints:
    """The inverse of `offsets`: for each cell, the number of the list that holds it."""
    return np.repeat(np.arange(len(first) - 1, dtype=np.int32), np.diff(first))


def adjacency(tails: Ints, heads: Ints, n_nodes: int) -> tuple[Ints, Ints]:
    """Sort edges into `first_out` and `head`, without self-loops and repeats. Takes O(m log m) time."""
    keys = tails.astype(np.int64)
    keys <<= 32
    keys |= heads
    loops = tails == heads
    if loops.any():
        keys = keys[~loops]
    keys.sort()
    fresh = np.ones(len(keys), np.bool_)
    np.not_equal(keys[1:], keys[:-1], out=fresh[1:])
    if not fresh.all():
        keys = keys[fresh]
    head = keys.astype(np.int32)
    keys >>= 32
    return offsets(np.bincount(keys, minlength=n_nodes)), head

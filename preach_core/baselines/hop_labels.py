"""Two-hop labels, the index of PPL, of TF and of the RCH labels.

A node has a forward label, which names hops that it reaches, and a backward label, which names hops that
reach it. s reaches t if one hop is in s's forward and t's backward label. Labels are sorted, so a query is
one merge.

A hop is one integer. Below `LANDMARKS` it is a place on a path, `path * PATH_LENGTH + position`, and it also
matches any later place on the same path. From `LANDMARKS` on it stands for one node.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from preach_core.baselines.base import (
    CACHED_NODES,
    Baseline,
    Batch,
    ends_at,
    ends_left,
    prefetch_later_ends,
    settle,
)
from preach_core.baselines.budget import QUANTUM, Budget
from preach_core.errors import LimitError
from preach_core.index.records import BACKWARD, FORWARD, SIDES
from preach_core.support.arrays import MAX_COUNT, Ints, offsets
from preach_core.support.intrinsics import natural, prefetch
from preach_core.support.jit import inlined, kernel

MOST_PATHS = 50
PATH_LENGTH = 1 << 16
LANDMARKS = MOST_PATHS * PATH_LENGTH


class Lists(NamedTuple):
    """List i is `items[start[i]:start[i] + size[i]]`."""

    start: Ints
    size: Ints
    items: Ints

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in self)


class Labeled(Baseline):
    """A baseline that answers from labels. Its `_build` returns the two arrays of `pack`, and each node's level."""

    _first_landmark: int | None = None
    """`LANDMARKS`, where the labels also name places on paths. None compiles the test for those away."""

    def _sift(self, batch: Batch, left: Ints) -> int:
        return sift_by_level(self._arrays[-1], batch, left)

    def _answer(self, batch: Batch, left: Ints, scratch: Ints) -> int:
        first, hops, _ = self._arrays
        return merge_pairs(first, hops, self._first_landmark, batch, left)


def grown(items: Ints, least: int, budget: Budget) -> Ints:
    """A copy of `items` with room for at least `least`."""
    if least > MAX_COUNT:
        raise LimitError(f"The labels need more than {MAX_COUNT:,} entries.")
    size = min(max(least, len(items) * 3 // 2), MAX_COUNT)
    budget.check(needs=items.nbytes + 4 * size)
    larger = np.empty(size, np.int32)
    larger[: len(items)] = items
    return larger


def pack(sides: Sequence[Sequence[Lists]], budget: Budget) -> tuple[Ints, Ints]:
    """Join each side's parts. Node v's label is `hops[first[2 * v + side]:first[2 * v + side + 1]]`."""
    sizes = np.stack([sum(part.size for part in parts) for parts in sides], axis=1).ravel()
    hops = grown(np.empty(0, np.int32), int(sizes.sum(dtype=np.int64)), budget)
    first = offsets(sizes)
    for side in SIDES:
        places = first[side:-1:2].copy()
        for part in sides[side]:
            copy_lists(part, places, hops)
            places += part.size
    return first, hops


@kernel
def copy_lists(lists: Lists, places: Ints, into: Ints) -> None:
    for owner in range(len(places)):
        for item in range(lists.size[owner]):
            into[places[owner] + item] = lists.items[lists.start[owner] + item]


@inlined
def matches(reached: int, reaching: int, first_landmark: int | None) -> bool:
    """Are two hops the same node, or is the second a place on the same path as the first, and no earlier?"""
    if first_landmark is None:
        return reached == reaching
    return (reached <= reaching) & (
        reaching <= reached | (PATH_LENGTH - 1 if reached < first_landmark else 0)
    )


@kernel
def sift_by_level(levels: Ints, batch: Batch, left: Ints) -> int:
    """Every edge leads to a higher level, which rules out many pairs before their labels are read."""
    count = 0
    for pair in range(len(batch.sources)):
        prefetch_later_ends(levels, batch, pair)
        source, target = ends_at(batch, pair)
        batch.answers[pair], left[natural(count)] = source == target, pair
        count += int(levels[source] < levels[target])
    return count


@kernel
def merge_pairs(first: Ints, hops: Ints, first_landmark: int | None, batch: Batch, left: Ints) -> int:
    effort = 0
    for place in range(len(left)):
        # Prefetch in two stages, since a label's address is known only once its entry in `first` has arrived.
        if len(first) > 2 * CACHED_NODES:
            for side in range(2):
                prefetch(first, 2 * ends_left(batch, left, place + 12)[side] + side)
                prefetch(hops, first[2 * ends_left(batch, left, place + 5)[side] + side])
        source, target = ends_left(batch, left, place)
        out_start, out_end = natural(first[2 * source + FORWARD]), first[2 * source + FORWARD + 1]
        in_start, in_end = natural(first[2 * target + BACKWARD]), first[2 * target + BACKWARD + 1]
        out_place, in_place, found = out_start, in_start, False
        while (out_place < out_end) & (in_place < in_end):
            reached, reaching = hops[natural(out_place)], hops[natural(in_place)]
            if matches(reached, reaching, first_landmark):
                found, out_place = True, out_place + 1
                break
            out_place += int(reached < reaching)
            in_place += int(reached > reaching)
        compared = out_place - out_start + in_place - in_start
        settle(batch, left[place], found, 0, compared)
        effort += compared
        if effort > QUANTUM:
            return place + 1
    return len(left)

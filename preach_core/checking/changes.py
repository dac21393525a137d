"""What an edit changes: the pairs that reach, the cycles, and the stored values."""

import time
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import islice, takewhile
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from preach_core.api import Index
from preach_core.inspection import BACKWARD, FORWARD, NO_NODE, inspect
from preach_core.questions import walker
from preach_core.support.arrays import Bools, Ints, owners
from preach_core.support.text import counted, number_text

if TYPE_CHECKING:
    import pandas as pd

_BLOCK = 4096
"""Pairs asked at a time. Up to this many are always counted exactly."""
_SAMPLED_BLOCKS = 64
_MOST_PER_SECOND = 20_000_000
"""No machine asks more pairs than this, so beyond it an exact count is not even begun."""


@dataclass(frozen=True)
class Pairs:
    """Ordered pairs of different nodes, of which the first reaches the second in one graph and not in the other."""

    count: int
    exact: bool
    """False if time ran out. `count` is then estimated from a random sample."""
    examples: list[tuple[Hashable, Hashable]]
    """Their labels: all of them, or as many as were asked for, those near the edit first."""

    def __str__(self) -> str:
        return counted(self.count, "pair") if self.exact else f"about {number_text(self.count, 2)} pairs"


@dataclass(frozen=True)
class Change:
    gained: Pairs
    lost: Pairs
    new_cycles: list[Ints]
    """The cycle groups of the new graph, as its ids, whose members did not all reach each other before."""
    broken_cycles: list[Ints]
    """The cycle groups of the old graph, as its ids, whose members no longer all reach each other."""


def compare(before: Index, after: Index, *, most: int = 1000, seconds: float = 2) -> Change:
    """Compare two graphs whose nodes are matched by label. A node that one of them lacks reaches nothing there.

    It lists at most `most` pairs of each kind, and estimates a count that would take longer than `seconds`.

    >>> from preach_core import Graph, build_index
    >>> edges = [("a", "b"), ("c", "d")]
    >>> change = compare(*(build_index(Graph.from_edges(e)) for e in (edges, [*edges, ("b", "c")])))
    >>> str(change.gained), change.gained.examples[0], change.lost.count
    ('4 pairs', ('b', 'c'), 0)
    """
    ahead, back = _Comparison(after, before), _Comparison(before, after)
    return Change(ahead.pairs(most, seconds), back.pairs(most, seconds), ahead.cycles(), back.cycles())


def moved_values(before: Index, after: Index) -> "pd.DataFrame":
    """The cells of `to_frame()` that differ, as rows of `node`, `column`, `before` and `after`. For small graphs."""
    import pandas as pd

    old = {row["node"]: row for row in before.to_frame().to_dict("records")}
    rows = [
        (row["node"], column, old[row["node"]][column], value)
        for row in after.to_frame().to_dict("records")
        if row["node"] in old
        for column, value in row.items()
        if value != old[row["node"]][column]
    ]
    return pd.DataFrame(rows, columns=["node", "column", "before", "after"], dtype=object)


class _Groups(NamedTuple):
    """Ids that share a cycle group in both graphs, and so give the same answers."""

    ids: Ints
    """Group by group."""
    starts: Ints
    sizes: Ints

    def members(self, group: int) -> Ints:
        return self.ids[self.starts[group] : self.starts[group] + self.sizes[group]]

    def sample(self, random: np.random.Generator) -> Ints:
        """The groups of `_BLOCK` random ids."""
        return np.searchsorted(self.starts, random.integers(len(self.ids), size=_BLOCK), side="right") - 1


class _Comparison:
    """What holds in `own` and not in `other`. All ids are those of `own`."""

    def __init__(self, own: Index, other: Index) -> None:
        self.own, self.other = own, other
        self.twin = other.graph.labels.matching(own.graph.labels)
        """Each node's id in `other`, or `NO_NODE`."""
        self.other_group = np.append(inspect(other).dag.component, NO_NODE)[self.twin]

    def cycles(self) -> list[Ints]:
        return [
            ids
            for ids in walker(self.own).cycle_groups()
            if (groups := self.other_group[ids])[0] == NO_NODE or (groups != groups[0]).any()
        ]

    def pairs(self, most: int, seconds: float) -> Pairs:
        """On the path of such a pair lies a *bridge*: an edge whose tail does not reach its head in `other`.

        So only ancestors of a bridge are tried as sources, and only its descendants as targets.
        """
        tails, heads = self._bridges()
        if not len(tails):
            return Pairs(0, True, [])
        sources, targets = self._ends(tails, heads, BACKWARD), self._ends(heads, tails, FORWARD)
        width = len(targets.sizes)
        hits: list[Ints] = []

        def differing(cells: Ints) -> tuple[Ints, Ints]:
            """Of these cells in the table of source groups by target groups, the rows and columns of true pairs."""
            rows, columns = np.divmod(cells, width)
            s, t = sources.ids[sources.starts[rows]], targets.ids[targets.starts[columns]]
            differs = ~self._reach_in_other(s, t)
            differs[differs] = self.own.reachable_ids(s[differs], t[differs])
            hits.append(cells[differs][:most])
            return rows[differs], columns[differs]

        n_cells, count, done = len(sources.sizes) * width, 0, 0
        for cells in _in_time(range(0, n_cells, _BLOCK), seconds * (n_cells < seconds * _MOST_PER_SECOND)):
            rows, columns = differing(np.arange(cells, done := min(cells + _BLOCK, n_cells)))
            count += int(sources.sizes[rows] @ targets.sizes[columns])
        if done < n_cells:
            random = np.random.default_rng(0)
            shares = [
                len(differing(sources.sample(random) * width + targets.sample(random))[0]) / _BLOCK
                for _ in _in_time(range(_SAMPLED_BLOCKS), seconds / 2)
            ]
            count = max(count, round(float(np.mean(shares)) * len(sources.ids) * len(targets.ids)))

        rows, columns = np.divmod(np.unique(np.concatenate(hits)), width)
        take = self.own.graph.labels.take
        examples = (
            (source, target)
            for place in np.argsort(rows + columns, kind="stable")
            for source in take(sources.members(rows[place])[:most])
            for target in take(targets.members(columns[place])[:most])
            if source != target
        )
        if (
            done == n_cells
        ):  # A node that `other` lacks does not even reach itself there, but that is no pair.
            count -= int(np.count_nonzero(self.twin[np.intersect1d(sources.ids, targets.ids)] == NO_NODE))
        return Pairs(count, done == n_cells, list(islice(examples, most)))

    def _reach_in_other(self, sources: Ints, targets: Ints) -> Bools:
        sources, targets = self.twin[sources], self.twin[targets]
        reach = (sources != NO_NODE) & (targets != NO_NODE)
        reach[reach] = self.other.reachable_ids(sources[reach], targets[reach])
        return reach

    def _bridges(self) -> tuple[Ints, Ints]:
        own, other = self.own.graph, self.other.graph
        tails, heads = owners(own.first_out), own.head
        # One number per edge. Those of `other` rise, and that of an edge with an end that it lacks is negative.
        keys = self.twin[tails].astype(np.int64) << 32 | self.twin[heads]
        known = np.append(owners(other.first_out).astype(np.int64) << 32 | other.head, np.iinfo(np.int64).max)
        new = known[np.searchsorted(known, keys)] != keys
        tails, heads = tails[new], heads[new]
        is_bridge = ~self._reach_in_other(tails, heads)
        return tails[is_bridge], heads[is_bridge]

    def _ends(self, near: Ints, far: Ints, side: int) -> _Groups:
        """What lies on this side of the bridges, nearest first. `near` are their ends on this side."""
        ids = walker(self.own).reached_from_any(near, side)
        if (far == far[0]).all() and self.twin[far[0]] != NO_NODE:  # Who got across anyway gains nothing.
            across = walker(self.other).reached_from_any(self.twin[far[:1]], side)
            ids = ids[~np.isin(self.twin[ids], across)]
        keys = inspect(self.own).dag.component[ids].astype(np.int64) << 32 | self.other_group[ids] + 1
        _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
        by_group = np.argsort(firsts[groups], kind="stable")
        starts = np.flatnonzero(np.diff(keys[by_group], prepend=-1))
        return _Groups(ids[by_group], starts, np.diff(starts, append=len(ids)))


def _in_time(steps: range, seconds: float) -> Iterator[int]:
    """The first step, and then further ones until this thread has worked that long."""
    yield steps[0]
    deadline = time.thread_time() + seconds
    yield from takewhile(lambda _: time.thread_time() < deadline, steps[1:])

"""All that a finished index holds."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from preach_core.heuristics import Heuristics
from preach_core.index.build.condense import Dag
from preach_core.index.build.ranges import Bounds, gather_bounds
from preach_core.index.records import FIRST_EDGE, FORWARD, LEVEL, PHI, SIDES, Records
from preach_core.support.arrays import Ints, frozen

HIGHEST_BYTE = 255
"""Among `byte_levels`, it stands for this level and for every higher one."""


@dataclass(frozen=True)
class Options:
    """The choices that, with the graph, determine an index."""

    priority: str = "degree"
    root_order: str = "largest"
    seed: int = 0
    tuned: bool = False
    given: Ints | None = field(default=None, compare=False, repr=False)
    """Each id's priority, where `priority` is "given": the user passed a function or a mapping."""


@dataclass(frozen=True, eq=False)
class Tables:
    """Read-only arrays over the nodes of `dag`. A query on the hierarchy reads only those of `query_bytes`."""

    dag: Dag
    records: Records
    edges: Ints
    masks: Ints
    hubs: Ints
    """`hubs[i]` is the node that bit i of `masks` stands for."""
    order: Ints
    """`order[v]` is when v was contracted, from 1."""
    parent: Ints
    """`parent[side, v]` is v's parent in that side's DFS forest."""
    options: Options
    filters: Ints | None = None
    """The Bloom filters of a tuned index, if it has any: see `build/filters.py`."""
    byte_levels: Ints | None = None
    """In a tuned index, `byte_levels[node, side]` repeats the level, so that 32 nodes share a cache line."""

    @property
    def query_bytes(self) -> int:
        arrays = self.records, self.edges, self.masks, self.filters, self.byte_levels
        return sum(array.nbytes for array in arrays if array is not None)

    @property
    def heuristics(self) -> Heuristics:
        """All that a query can use."""
        hubs = Heuristics.HUBS if len(self.hubs) else Heuristics.NONE
        return Heuristics.PREACH | hubs | (Heuristics.NONE if self.filters is None else Heuristics.FILTERS)

    @cached_property
    def n_levels(self) -> int:
        return int(self.column(FORWARD, LEVEL).max(initial=-1)) + 1

    @cached_property
    def by_number(self) -> Ints:
        """`by_number[side, φ]` is the node with that DFS number. Column 0 holds `NO_NODE`."""
        nodes = np.full((len(SIDES), self.dag.n_nodes + 1), -1, np.int32)
        for side in SIDES:
            nodes[side, self.column(side, PHI)] = np.arange(self.dag.n_nodes)
        return frozen(nodes)

    def column(self, side: int, column: int) -> Ints:
        """One value of every node."""
        return self.records[:, side, column]

    def rch_neighbours(self, node: int, side: int) -> Ints:
        """The neighbours that this side's RCH search follows."""
        return self.edges[self.records[node, side, FIRST_EDGE] : self.records[node, 1 - side, FIRST_EDGE]]

    def bounds(self, node: int, side: int) -> Bounds:
        """A node's bounds with their suppliers, from the kernel that computed them during the build."""
        node = range(self.dag.n_nodes)[node]  # The kernel checks no bounds.
        found = gather_bounds(self.dag.first[side], self.dag.head[side], self.records, side, node)
        return Bounds(*map(int, found))

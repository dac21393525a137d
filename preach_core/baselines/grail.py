"""GRAIL: Yıldırım, Chaoji and Zaki, "GRAIL: a scalable index for reachability queries in very large graphs", 2012.

Each of d random depth-first searches numbers the nodes as it leaves them. A node reaches only numbers between
the lowest that it reaches and its own, so a target outside one such interval is out of reach. The build takes
O(d (n + m)) time.
"""

from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from preach_core.baselines.base import (
    CACHED_NODES,
    MARKS,
    Baseline,
    Batch,
    ends_at,
    ends_left,
    next_stamp,
    prefetch_later_ends,
    settle,
)
from preach_core.baselines.budget import QUANTUM, Budget
from preach_core.baselines.topology import order_and_levels
from preach_core.graph.graph import Graph
from preach_core.index.build.condense import Dag
from preach_core.index.records import FORWARD, aligned_zeros
from preach_core.support.arguments import checked_count
from preach_core.support.arrays import Ints, Progress
from preach_core.support.intrinsics import exceeding, natural, prefetch, shaped
from preach_core.support.jit import inlined, kernel

if TYPE_CHECKING:
    import networkx as nx

# A node's row holds its level and then three blocks with a column per traversal: 64 bytes, one cache line, for five.
_LEVEL = 0
_N_BLOCKS = 3
_LOWEST, _SUBTREE, _NUMBER = range(_N_BLOCKS)
"""The lowest number that the node reaches, the lowest in its own subtree, and its own."""

Columns: TypeAlias = tuple[int, ...]
"""One item per traversal. numba knows a tuple's length when it compiles, and unrolls its loops."""

_PATH, _NEXT_EDGE = 1, 2
_NO, _MAYBE, _YES = 0, 1, 2
_FIRST_NEIGHBOURS = 8
_SAME_LANES = tuple(range(8))


class Grail(Baseline):
    """GRAIL: intervals from random depth-first searches, which prune the search of each query.

    It runs as in the PReaCH paper. Every second traversal takes the roots and neighbours of the one before it in
    reverse order. A target in a node's own subtree is reached at once, which GRAIL calls the positive cut, and a
    target whose level is not higher is ruled out.

    Parameters
    ----------
    graph
        A `Graph` or a NetworkX graph.
    traversals
        How many depth-first searches number the nodes. The paper's GRAIL5 has five, and its GRAIL one.
    seed
        Fixes their random order.
    max_seconds, max_bytes
        The most CPU time that the build may take, and the most memory for its arrays. None sets no limit.
    progress
        Is called with the name of a phase and its finished share, from 0 to 1. It may raise to cancel.

    Raises
    ------
    LimitError
        If the build exceeds `max_seconds` or `max_bytes`.
    ValueError
        If `graph` is not a graph, or an option is not valid.

    Examples
    --------
    >>> Grail(Graph.from_edges([("a", "b"), ("b", "c")]), traversals=2).reachable("a", "c")
    True
    """

    _scratch_rows = 3
    _looks_backward = False

    def __init__(
        self,
        graph: "Graph | nx.Graph",
        *,
        traversals: int = 5,
        seed: int = 0,
        max_seconds: float | None = None,
        max_bytes: float | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._traversals = checked_count(traversals, "traversals", 1)
        self._seed = checked_count(seed, "seed")
        super().__init__(graph, max_seconds=max_seconds, max_bytes=max_bytes, progress=progress)

    def _build(self, dag: Dag, budget: Budget) -> tuple[Ints, ...]:
        first, head, width = dag.first[FORWARD], dag.head[FORWARD], 1 + _N_BLOCKS * self._traversals
        with budget.phase("levels"):
            budget.check(needs=4 * (width + 4) * dag.n_nodes + 12 * dag.n_edges)
            rows = aligned_zeros((dag.n_nodes, width), np.int32)
            levels = rows[:, _LEVEL] = order_and_levels(first, head)[1]
        with budget.phase("traversals"):
            rng = np.random.default_rng(self._seed)
            roots, shuffled = np.flatnonzero(levels == 0), head.copy()
            stack = np.empty((3, dag.n_nodes + 1), np.int32)
            for traversal in range(self._traversals):
                budget.check(done=traversal / self._traversals)
                if backwards := traversal % 2 == 1:
                    roots = roots[::-1].copy()
                else:
                    rng.shuffle(roots)
                    shuffle_lists(first, shuffled, rng.random(len(head), np.float32))
                number_nodes(first, shuffled, roots, backwards, rows, traversal, stack)
        return rows, first, head

    def _sift(self, batch: Batch, left: Ints) -> int:
        return sift(self._arrays[0], self._columns, batch, left)

    def _answer(self, batch: Batch, left: Ints, scratch: Ints) -> int:
        rows, first, head = self._arrays
        return search_pairs(rows, self._columns, first, head, batch, left, scratch)

    @cached_property
    def _columns(self) -> Columns:
        return tuple(range(self._traversals))


@inlined
def column_of(block: int, traversal: int, count: int) -> int:
    """Where a row holds one value of one of `count` traversals."""
    return natural(1 + block * count + traversal)


@kernel
def shuffle_lists(first: Ints, head: Ints, chances: Ints) -> None:
    """Fisher and Yates's shuffle, on each node's neighbours."""
    for node in range(len(first) - 1):
        start = first[node]
        for edge in range(start + 1, first[node + 1]):
            other = min(start + int(chances[edge] * (edge - start + 1)), edge)
            head[edge], head[other] = head[other], head[edge]


@kernel
def number_nodes(
    first: Ints, head: Ints, roots: Ints, backwards: bool, rows: Ints, traversal: int, stack: Ints
) -> None:
    """One traversal. In an acyclic graph, a neighbour that has been entered has also been left."""
    path, next_edge, number = stack[_PATH], stack[_NEXT_EDGE], 1
    count = rows.shape[1] // _N_BLOCKS
    at_lowest, at_subtree = column_of(_LOWEST, traversal, count), column_of(_SUBTREE, traversal, count)
    for root in roots:
        path[0], next_edge[0], depth = root, first[root], 0
        rows[root, at_lowest] = rows[root, at_subtree] = number
        while depth >= 0:
            node = path[depth]
            start, end, edge = first[node], first[node + 1], next_edge[depth]
            lowest, neighbour = rows[node, at_lowest], node
            while edge < end:
                neighbour = head[start + end - 1 - edge if backwards else edge]
                if rows[neighbour, at_lowest] == 0:
                    break
                lowest, edge = min(lowest, rows[neighbour, at_lowest]), edge + 1
            rows[node, at_lowest] = lowest
            if edge < end:  # The same edge is read again on the way back, for the neighbour's final value.
                next_edge[depth] = edge
                depth += 1
                path[depth], next_edge[depth] = neighbour, first[neighbour]
                rows[neighbour, at_lowest] = rows[neighbour, at_subtree] = number
                prefetch_neighbours(rows, first, head, neighbour)
            else:
                rows[node, column_of(_NUMBER, traversal, count)] = number
                number, depth = number + 1, depth - 1


@inlined
def prefetch_neighbours(rows: Ints, first: Ints, head: Ints, node: int) -> None:
    if len(rows) > CACHED_NODES:
        start = natural(first[natural(node)])
        for edge in range(start, min(start + _FIRST_NEIGHBOURS, first[natural(node + 1)])):
            prefetch(rows, head[edge])
            prefetch(first, head[edge])


@inlined
def verdict(rows: Ints, columns: Columns, node: int, target: int) -> int:
    """No if the level or one interval excludes the target. Yes if one subtree holds it: the positive cut."""
    count = len(columns)
    rows = shaped(rows, (1 + _N_BLOCKS * count,))
    own, wanted = rows[natural(node)], rows[natural(target)]
    if count == 5:
        inside, in_subtree = compare_five(own, wanted)
    else:
        inside, in_subtree = own[_LEVEL] < wanted[_LEVEL], False
        for traversal in range(count):
            at_lowest, at_number = column_of(_LOWEST, traversal, count), column_of(_NUMBER, traversal, count)
            inside &= (own[at_lowest] <= wanted[at_lowest]) & (wanted[at_number] <= own[at_number])
            in_subtree |= own[column_of(_SUBTREE, traversal, count)] <= wanted[at_number]
    return int(inside | (node == target)) + int(inside & in_subtree | (node == target))


@inlined
def compare_five(own: Ints, wanted: Ints) -> tuple[bool, bool]:
    """The loop of `verdict` for five traversals, by the vector comparison that PReaCH uses: eight columns at a time.

    The columns are the level at 0, `_LOWEST` at 1 to 5, `_SUBTREE` at 6 to 10, and `_NUMBER` at 11 to 15.
    """
    level_and_lowest_fit = exceeding(own[:8], wanted[:8], _SAME_LANES, (0, 1, 1, 1, 1, 1, 0, 0)) & 0b111111
    number_is_higher = exceeding(own[8:], wanted[8:], _SAME_LANES, (0, 0, 0, 0, 0, 0, 0, 0)) >> 3
    in_subtree = exceeding(own[3:11], wanted[8:], _SAME_LANES, (1, 1, 1, 1, 1, 1, 1, 1)) >> 3
    return (level_and_lowest_fit == 0b111111) & (number_is_higher == 0), in_subtree != 0


@kernel
def sift(rows: Ints, columns: Columns, batch: Batch, left: Ints) -> int:
    count = 0
    for pair in range(len(batch.sources)):
        prefetch_later_ends(rows, batch, pair)
        source, target = ends_at(batch, pair)
        found = verdict(rows, columns, source, target)
        batch.answers[pair], left[natural(count)] = found == _YES, pair
        count += int(found == _MAYBE)
    return count


@inlined
def pruned_search(
    rows: Ints, columns: Columns, first: Ints, head: Ints, scratch: Ints, source: int, target: int
) -> tuple[bool, int, int]:
    """A depth-first search that enters only undecided nodes. Returns the answer, nodes and edges."""
    marks, path, next_edge = scratch[MARKS], scratch[_PATH], scratch[_NEXT_EDGE]
    stamp, depth, expanded, scanned = next_stamp(marks), 0, 1, 0
    path[0], next_edge[0] = source, first[source]
    while depth >= 0:
        node, entered = natural(path[depth]), False
        for edge in range(natural(next_edge[depth]), first[node + 1]):
            neighbour = natural(head[edge])
            scanned += 1
            found = verdict(rows, columns, neighbour, target)
            if found == _YES:
                return True, expanded, scanned
            if found == _MAYBE and marks[neighbour] != stamp:
                marks[neighbour], next_edge[depth] = stamp, edge + 1
                depth, expanded, entered = depth + 1, expanded + 1, True
                path[depth], next_edge[depth] = neighbour, first[neighbour]
                prefetch_neighbours(rows, first, head, neighbour)
                break
        if not entered:
            depth -= 1
    return False, expanded, scanned


@kernel
def search_pairs(
    rows: Ints, columns: Columns, first: Ints, head: Ints, batch: Batch, left: Ints, scratch: Ints
) -> int:
    effort = 0
    for place in range(len(left)):
        # A search begins with three dependent reads: where its edges start, the edges, and their heads' rows.
        # Prefetch the first for the pair 6 places on, the second for that 3 on, and the third for the next.
        if len(rows) > CACHED_NODES:
            source, target = ends_left(batch, left, place + 6)
            prefetch(first, source)
            prefetch(rows, target)
            prefetch(head, first[ends_left(batch, left, place + 3)[0]])
            prefetch_neighbours(rows, first, head, ends_left(batch, left, place + 1)[0])
        source, target = ends_left(batch, left, place)
        found, expanded, scanned = pruned_search(rows, columns, first, head, scratch, source, target)
        settle(batch, left[place], found, expanded, scanned)
        effort += scanned
        if effort > QUANTUM:
            return place + 1
    return len(left)

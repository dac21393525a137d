"""BFL: Su, Zhu, Wei and Yu, "Reachability querying: can it be even faster?", 2017.

Each node is hashed to one of 160 bits. A node's forward filter holds the bits of all that it reaches, and its
backward filter the bits of all that reach it. If v reaches t, then v's forward filter includes t's, and t's backward
filter includes v's. So one missing bit rules v out. The build takes O(n + m) time.
"""

from typing import TYPE_CHECKING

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
from preach_core.graph.graph import Graph
from preach_core.index.branch_free import append_if
from preach_core.index.build.condense import Dag
from preach_core.index.records import BACKWARD, FORWARD, aligned_zeros
from preach_core.support.arguments import checked_count
from preach_core.support.arrays import Ints, Progress
from preach_core.support.intrinsics import natural, prefetch, shaped
from preach_core.support.jit import inlined, kernel, wide

if TYPE_CHECKING:
    import networkx as nx

_BITS, _GROUPS = 160, 1600
"""The authors' s and d: the bits of one filter, and the number of runs of nodes that share a bit."""

# A node's row is one cache line of eight 64-bit words. In each of the first five, the low half belongs to the forward
# filter and the high half to the backward one.
_WORDS, _HALF = _BITS // 32, 32
_SUBTREE, _NUMBER, _EDGES = _WORDS, _WORDS + 1, _WORDS + 2
"""The lowest number in the node's DFS subtree, its own number, and in two halves where its edges start and end."""
_ROW = (8,)
_LOW = (1 << _HALF) - 1
_HIGH = ~_LOW

_NEXT_EDGE, _LAST_EDGE = 1, 2
"""The rows of a scratch array that hold, for each node on a search's path, the edges that it has still to scan."""
_FIRST_NEIGHBOURS = 8


class Bfl(Baseline):
    """BFL, Bloom filter labeling: filters of what each node reaches and is reached by, which prune a search.

    It has its authors' setting: 160 bits per filter, 1,600 groups of nodes, and the intervals of one depth-first search.

    Parameters
    ----------
    graph
        A `Graph` or a NetworkX graph.
    seed
        Fixes the bit of each group.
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
    >>> Bfl(Graph.from_edges([("a", "b"), ("b", "c")])).reachable("c", "a")
    False
    """

    _scratch_rows = 3
    _looks_backward = False

    def __init__(
        self,
        graph: "Graph | nx.Graph",
        *,
        seed: int = 0,
        max_seconds: float | None = None,
        max_bytes: float | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._seed = checked_count(seed, "seed")
        super().__init__(graph, max_seconds=max_seconds, max_bytes=max_bytes, progress=progress)

    def _build(self, dag: Dag, budget: Budget) -> tuple[Ints, ...]:
        first, head, n_nodes = dag.first[FORWARD], dag.head[FORWARD], dag.n_nodes
        with budget.phase("traversals"):
            budget.check(needs=81 * n_nodes + 4 * dag.n_edges)
            rows, by_number = aligned_zeros((n_nodes, *_ROW), np.int64), np.empty(n_nodes, np.int32)
            number_nodes(
                first, head, rows, by_number, np.empty((3, n_nodes), np.int32), np.zeros(n_nodes, np.int8)
            )
        with budget.phase("filters"):
            bits = np.random.default_rng(self._seed).integers(_BITS, size=_GROUPS)
            for side in (FORWARD, BACKWARD):
                budget.check(done=side / 2)
                fill_filters(head, rows, by_number, bits, side)
        return rows, head

    def _sift(self, batch: Batch, left: Ints) -> int:
        return sift(self._arrays[0], batch, left)

    def _answer(self, batch: Batch, left: Ints, scratch: Ints) -> int:
        rows, head = self._arrays
        return search_pairs(rows, head, batch, left, scratch)


_INNER, _ENTERED = 1, 2


@kernel
def number_nodes(first: Ints, head: Ints, rows: Ints, by_number: Ints, stack: Ints, state: Ints) -> None:
    """One depth-first search from each source, which numbers the nodes as it leaves them.

    `stack` holds the path, and for each node on it the next edge and the first number of its subtree. `state[v]` is 0
    for a source, `_INNER` for any other node, and `_ENTERED` once the search has been there.
    """
    rows, path, next_edge, subtree, number = shaped(rows, _ROW), stack[0], stack[1], stack[2], 0
    for neighbour in head:
        state[natural(neighbour)] = _INNER
    for root in range(len(rows)):
        if state[root] != 0:
            continue
        path[0], next_edge[0], subtree[0], depth = root, first[root], number, 0
        while depth >= 0:
            node, edge = natural(path[depth]), natural(next_edge[depth])
            end = first[node + 1]
            while edge < end and state[natural(head[edge])] == _ENTERED:
                edge += 1
            if edge < end:
                neighbour = natural(head[edge])
                state[neighbour], next_edge[depth], depth = _ENTERED, edge + 1, depth + 1
                path[depth], next_edge[depth], subtree[depth] = neighbour, first[neighbour], number
                prefetch(rows, neighbour)
            else:
                rows[node, _SUBTREE], rows[node, _NUMBER] = subtree[depth], number
                rows[node, _EDGES] = wide(end) << _HALF | wide(first[node])
                by_number[number], number, depth = node, number + 1, depth - 1


@inlined
def edges_of(rows: Ints, node: int) -> tuple[int, int]:
    """Where a node's edges start and end."""
    both = rows[natural(node), _EDGES]
    return natural(both & _LOW), natural(both >> _HALF)


@inlined
def prefetch_neighbours(rows: Ints, head: Ints, node: int) -> None:
    start, end = edges_of(rows, node)
    for edge in range(start, min(start + _FIRST_NEIGHBOURS, end)):
        prefetch(rows, head[edge])


@kernel
def fill_filters(head: Ints, rows: Ints, by_number: Ints, bits: Ints, side: int) -> None:
    """Give each node its own bit and those of its neighbours on one side.

    Every edge leads to a lower number. So by rising number a node can collect the finished forward filters of its
    successors, and by falling number it can hand them its finished backward filter. Nodes with adjacent numbers mostly
    reach and are reached alike, and sharing one bit among them keeps the filters sparse.
    """
    rows, last = shaped(rows, _ROW), len(rows) - 1
    number, step = (0, 1) if side == FORWARD else (last, -1)
    for _ in range(len(rows)):
        if len(rows) > CACHED_NODES:  # Three dependent reads: a node's row, its edges, and their heads' rows.
            prefetch(rows, by_number[min(max(number + 24 * step, 0), last)])
            prefetch(head, edges_of(rows, by_number[min(max(number + 16 * step, 0), last)])[0])
            prefetch_neighbours(rows, head, by_number[min(max(number + 8 * step, 0), last)])
        node, bit = natural(by_number[number]), natural(bits[number * _GROUPS // len(rows)])
        rows[node, bit // _HALF] |= wide(1) << (bit % _HALF + _HALF * side)
        start, end = edges_of(rows, node)
        for edge in range(start, end):
            neighbour = natural(head[edge])
            giver, taker, half = (neighbour, node, _LOW) if side == FORWARD else (node, neighbour, _HIGH)
            for word in range(_WORDS):
                rows[taker, word] |= rows[giver, word] & half
        number += step


@inlined
def verdict(rows: Ints, node: int, target: int) -> tuple[bool, bool]:
    """Whether the target is in the node's subtree, and whether it may be reached in some other way."""
    own, wanted, missing = rows[natural(node)], rows[natural(target)], 0
    for word in range(_WORDS):
        # Where the two differ, the bit must be the node's in the forward filter, and the target's in the backward one.
        missing |= (own[word] ^ wanted[word]) & (wanted[word] ^ _HIGH)
    is_earlier, in_subtree = wanted[_NUMBER] <= own[_NUMBER], own[_SUBTREE] <= wanted[_NUMBER]
    return is_earlier & in_subtree, is_earlier & (not in_subtree) & (missing == 0)


@kernel
def sift(rows: Ints, batch: Batch, left: Ints) -> int:
    rows, count = shaped(rows, _ROW), 0
    for pair in range(len(batch.sources)):
        prefetch_later_ends(rows, batch, pair)
        source, target = ends_at(batch, pair)
        batch.answers[pair], is_open = verdict(rows, source, target)
        count = append_if(is_open, left, count, pair)
    return count


@inlined
def pruned_search(rows: Ints, head: Ints, scratch: Ints, source: int, target: int) -> tuple[bool, int, int]:
    """A depth-first search that enters only undecided nodes. Returns the answer, nodes and edges."""
    marks, next_edge, last_edge = scratch[MARKS], scratch[_NEXT_EDGE], scratch[_LAST_EDGE]
    stamp, depth, expanded, scanned = next_stamp(marks), 0, 1, 0
    edge, end = edges_of(rows, source)
    while edge < end or depth > 0:
        if edge == end:
            depth = natural(depth - 1)
            edge, end = wide(next_edge[depth]), wide(last_edge[depth])
            continue
        neighbour = natural(head[natural(edge)])
        edge, scanned = edge + 1, scanned + 1
        found, is_open = verdict(rows, neighbour, target)
        if found:
            return True, expanded, scanned
        if is_open and marks[neighbour] != stamp:
            marks[neighbour], next_edge[natural(depth)], last_edge[natural(depth)] = stamp, edge, end
            depth, expanded = depth + 1, expanded + 1
            edge, end = edges_of(rows, neighbour)
            if len(rows) > CACHED_NODES:
                prefetch_neighbours(rows, head, neighbour)
    return False, expanded, scanned


@kernel
def search_pairs(rows: Ints, head: Ints, batch: Batch, left: Ints, scratch: Ints) -> int:
    rows, effort = shaped(rows, _ROW), 0
    for place in range(len(left)):
        if len(rows) > CACHED_NODES:  # Later searches each get one read further.
            for end in ends_left(batch, left, place + 6):
                prefetch(rows, end)
            prefetch(head, edges_of(rows, ends_left(batch, left, place + 3)[0])[0])
            prefetch_neighbours(rows, head, ends_left(batch, left, place + 1)[0])
        source, target = ends_left(batch, left, place)
        found, expanded, scanned = pruned_search(rows, head, scratch, source, target)
        settle(batch, left[place], found, expanded, scanned)
        effort += scanned
        if effort > QUANTUM:
            return place + 1
    return len(left)

"""Ask for memory before a traversal needs it. Nothing here changes any result.

Each step of a traversal waits for the one before: a node's record says where its edges are, and they say which
records come next. On a large graph every such read misses the cache, unless it was started early.

`rows` is any array with one row per node, and `marks` is that of a search.
"""

from preach_core.index.records import BACKWARD, FIRST_EDGE, FORWARD, NO_NODE, Records
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import natural, prefetch
from preach_core.support.jit import inlined

_CACHED_NODES = 1 << 14
"""Their records fill 1 MiB, a usual second-level cache."""
_FIRST_NEIGHBOURS = 4
_EDGES_AHEAD = 12


@inlined
def outgrows_cache(records: Records) -> bool:
    """Where the records fit into the cache, prefetching only costs time."""
    return len(records) > _CACHED_NODES


@inlined
def prefetch_both_sides(first: Ints, head: Ints, rows: Ints, node: int) -> None:
    """What the contraction reads for `node`, if there is one: its row, and its edges on either side."""
    if node != NO_NODE:
        prefetch(rows, node)
        prefetch(head[FORWARD], first[FORWARD, natural(node)])
        prefetch(head[BACKWARD], first[BACKWARD, natural(node)])


@inlined
def prefetch_successors(first: Ints, head: Ints, rows: Ints, node: int) -> None:
    """What a traversal of the build reads for each neighbour of `node`: its row, and its own edges."""
    for edge in range(first[natural(node)], first[natural(node + 1)]):
        neighbour = natural(head[natural(edge)])
        prefetch(rows, neighbour)
        prefetch(head, first[neighbour])


@inlined
def prefetch_roots(first: Ints, head: Ints, rows: Ints, roots: Ints, tree: int) -> None:
    """Most trees are tiny, so prepare the roots after number `tree`: the nearer, the further along."""
    last = len(roots) - 1
    prefetch(first, roots[min(tree + 16, last)])
    prefetch(rows, roots[min(tree + 16, last)])
    prefetch(head, first[roots[min(tree + 10, last)]])
    prefetch_successors(first, head, rows, roots[min(tree + 5, last)])


@inlined
def prefetch_neighbours(
    records: Records, edges: Ints, marks: Ints, filters: Ints | None, node: int, side: int
) -> None:
    """The first few neighbours that a side's RCH search meets at `node`. A fixed count needs no branch."""
    node, side, back = natural(node), natural(side), natural(1 - side)
    start, end = records[node, side, FIRST_EDGE], records[node, back, FIRST_EDGE]
    for step in range(_FIRST_NEIGHBOURS):
        neighbour = edges[natural(min(start + step, end - 1))] if start < end else node
        prefetch_node(records, marks, filters, neighbour)


@inlined
def prefetch_later_neighbour(
    records: Records, marks: Ints, filters: Ints | None, neighbours: Ints, place: int
) -> None:
    """In a long list of neighbours, the one that a search meets some edges after this `place`."""
    if place + _EDGES_AHEAD < len(neighbours):
        prefetch_node(records, marks, filters, neighbours[natural(place + _EDGES_AHEAD)])


@inlined
def prefetch_node(records: Records, marks: Ints, filters: Ints | None, node: int) -> None:
    """What a search reads when it meets a node."""
    prefetch(records, node)
    prefetch(marks, node)
    if filters is not None:
        prefetch(filters, node)

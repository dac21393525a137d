"""Merge each strongly connected component into one node (§2). Takes O(n + m) time on an acyclic graph."""

from dataclasses import dataclass

import numpy as np

from preach_core.graph.graph import Graph
from preach_core.index.log import CLOSE, MERGE, PASS, RETREAT, VISIT, Log, emit, emit_edge
from preach_core.index.records import BACKWARD, FORWARD, NO_NODE
from preach_core.support.arrays import Ints, adjacency, frozen, offsets, owners
from preach_core.support.jit import kernel
from preach_core.support.progress import KernelCaller, must_stop, run_here

_UNSEEN, _CLOSED = -1, -2


@dataclass(frozen=True, eq=False)
class Dag:
    """The graph of components, which are numbered in the order of their first members."""

    component: Ints
    """`component[id]` is the node that holds a node of the input."""
    first_member: Ints
    member: Ints
    """Node v holds the ids `member[first_member[v]:first_member[v + 1]]`, in rising order."""
    first: Ints
    head: Ints
    """`head[side, first[side, v]:first[side, v + 1]]` are v's successors (forward) or predecessors."""

    @property
    def n_nodes(self) -> int:
        return self.first.shape[1] - 1

    @property
    def n_edges(self) -> int:
        return self.head.shape[1]

    def members(self, node: int) -> Ints:
        return self.member[self.first_member[node] : self.first_member[node + 1]]

    def representative(self, nodes: Ints) -> Ints:
        """The id of each node's first member, whose label names the node."""
        return self.member[self.first_member[nodes]]

    def neighbours(self, node: int, side: int) -> Ints:
        return self.head[side, self.first[side, node] : self.first[side, node + 1]]

    def degrees(self, side: int) -> Ints:
        """Out-degrees on the forward side, in-degrees on the backward side."""
        return self.first[side, 1:] - self.first[side, :-1]


def own_components(n_nodes: int) -> tuple[Ints, Ints, Ints]:
    """`component`, `first_member` and `member` of an acyclic graph, as views of one array."""
    counting = frozen(np.arange(n_nodes + 1, dtype=np.int32))
    return counting[:n_nodes], counting, counting[:n_nodes]


def condense(
    graph: Graph, log: Log | None = None, run: KernelCaller = run_here, *, reverse: bool = True
) -> Dag:
    """The acyclic graph that has the same reachability as `graph`. Without `reverse`, it has a forward side only."""
    n = graph.n_nodes
    leader = np.empty(n, np.int32)
    place = np.full(n, _UNSEEN, np.int32)
    n_components = run(
        find_components, graph.first_out, graph.head, leader, place, np.empty((4, n), np.int32), log
    )
    if n_components == n:
        component, first_member, member = own_components(n)
        first_out, head = graph.first_out, graph.head
    else:
        component = (np.cumsum(leader == np.arange(n), dtype=np.int32) - 1)[leader]
        member = np.argsort(component, kind="stable").astype(np.int32)
        first_member = offsets(np.bincount(component))
        first_out, head = adjacency(component[owners(graph.first_out)], component[graph.head], n_components)
    if not reverse:
        return Dag(*map(frozen, (component, first_member, member, first_out[None], head[None])))
    both_first = np.zeros((2, n_components + 1), np.int32)
    both_head = np.empty((2, len(head)), np.int32)
    both_first[FORWARD], both_head[FORWARD] = first_out, head
    run(reverse_edges, both_first, both_head)
    return Dag(*map(frozen, (component, first_member, member, both_first, both_head)))


@kernel
def find_components(
    first_out: Ints, head: Ints, leader: Ints, place: Ints, work: Ints, log: Log | None, signals: Ints
) -> int:
    """Give each node the smallest id of its component as `leader`, and count the components.

    This is the path-based method (Gabow, 2000). `stack` holds the nodes whose component is still open, cut
    into groups that are known to be strongly connected; `starts` holds where each group begins. An edge
    back into the stack closes a cycle, and merges all groups from there on.

    first_out, head  The adjacency of the input, as in `Graph`.
    place[v]         Where v lies on the stack. It is `_UNSEEN` before that, and `_CLOSED` afterwards.
    work             Four rows of n cells: the walk's `path` from its root, the `next_edge` of each node on
                     that path, `stack` and `starts`.
    """
    path, next_edge, stack, starts = work[0], work[1], work[2], work[3]
    n_components = depth = height = groups = 0
    for root in range(len(leader)):
        entering, parent = (root if place[root] == _UNSEEN else NO_NODE), NO_NODE
        while entering != NO_NODE or depth > 0:
            if entering != NO_NODE:
                if must_stop(signals):
                    return 0
                emit(log, VISIT, FORWARD, entering, parent, (height, 0, 0, 0))
                path[depth], next_edge[depth] = entering, first_out[entering]
                stack[height], place[entering], starts[groups] = entering, height, height
                depth, height, groups, entering = depth + 1, height + 1, groups + 1, NO_NODE
            node = path[depth - 1]
            for edge in range(next_edge[depth - 1], first_out[node + 1]):
                neighbour = head[edge]
                if place[neighbour] == _UNSEEN:
                    next_edge[depth - 1], entering, parent = edge + 1, neighbour, node
                    break
                if 0 <= place[neighbour] < starts[groups - 1]:
                    while starts[groups - 1] > place[neighbour]:
                        groups -= 1
                    emit(log, MERGE, FORWARD, node, neighbour, (starts[groups - 1], 0, 0, 0))
                else:
                    emit_edge(
                        log, PASS, FORWARD, node, neighbour, (int(place[neighbour] == _CLOSED), 0, 0, 0)
                    )
            if entering != NO_NODE:
                continue
            depth -= 1
            start = place[node]
            if start != starts[groups - 1]:
                emit(log, RETREAT, FORWARD, node, NO_NODE, (0, 0, 0, 0))
                continue
            emit(log, CLOSE, FORWARD, node, NO_NODE, (height - start, start, 0, 0))
            smallest = node
            for member in range(start, height):
                smallest = min(smallest, stack[member])
            for member in range(start, height):
                leader[stack[member]], place[stack[member]] = smallest, _CLOSED
            n_components, height, groups = n_components + 1, start, groups - 1
    return n_components


@kernel
def reverse_edges(first: Ints, head: Ints, signals: Ints) -> None:
    """Fill the backward side of a `Dag`'s `first`, which is zeroed, and `head` from the forward side, by counting sort."""
    n_nodes = first.shape[1] - 1
    for edge in range(head.shape[1]):
        first[BACKWARD, head[FORWARD, edge]] += 1
    for node in range(n_nodes):
        first[BACKWARD, node + 1] += first[BACKWARD, node]
    # Each cell now marks the end of its list, and moves to the start as the list is filled from behind.
    for node in range(n_nodes - 1, -1, -1):
        if must_stop(signals):
            return
        for edge in range(first[FORWARD, node], first[FORWARD, node + 1]):
            neighbour = head[FORWARD, edge]
            first[BACKWARD, neighbour] -= 1
            head[BACKWARD, first[BACKWARD, neighbour]] = node

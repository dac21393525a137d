"""The kernels behind descendants, ancestors, the nodes between two, and shortest paths.

Each leaves its answer in the `FOUND` row of its scratch, and returns its length. Each finds its marks at 0, and
wipes those that it has set before it returns. So no call touches more of the graph than it has searched.
"""

import numpy as np

from preach_core.index.query.rules import SAYS_YES, holding_rules
from preach_core.index.records import BACKWARD, FORWARD, NO_NODE, RECORD, Records
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import natural, shaped
from preach_core.support.jit import inlined, kernel, wide

# The rows of the scratch. A search from both ends also uses the rows `MARK + BACKWARD` and `QUEUE + BACKWARD`.
MARK, QUEUE, FOUND = 0, 2, 4
_STACK, _NEXT_EDGE = QUEUE + 1, FOUND
_SEEN, _LEADS_TO_GOAL = 1, 2

GAVE_UP = -1


def new_scratch(n_ids: int) -> Ints:
    """The system hands out zeroed memory page by page, so a small search pays for little of it."""
    return np.zeros((FOUND + 1, n_ids + 1), np.int32)


@inlined
def is_ruled_out(records: Records, node: int, goal: int, side: int) -> bool:
    """Does one of the index's rules show that this side cannot get from the node to the goal?"""
    return (node != goal) & (holding_rules(records, node, goal, side) & ~SAYS_YES != 0)


@inlined
def list_members(first_member: Ints, member: Ints, node: int, skipped: int, found: Ints, length: int) -> int:
    for place in range(first_member[node], first_member[node + 1]):
        found[natural(length)] = member[natural(place)]
        length += member[natural(place)] != skipped
    return length


@kernel
def reached_ids(
    first: Ints, head: Ints, first_member: Ints, member: Ints, scratch: Ints, back: int, skipped: int
) -> int:
    """Breadth-first search from the `back` distinct nodes in `QUEUE`. Finds the members of all that it meets.

    first, head           One side's adjacency, as in `Dag`.
    first_member, member  The ids in each node, as in `Dag`.
    skipped               An id that is left out, or `NO_NODE`.
    """
    seen, queue, front, length = scratch[MARK], scratch[QUEUE], 0, 0
    for place in range(back):
        seen[queue[place]] = _SEEN
    while front < back:
        node, front = natural(queue[front]), front + 1
        length = list_members(first_member, member, node, skipped, scratch[FOUND], length)
        for edge in range(first[node], first[node + 1]):
            neighbour = natural(head[natural(edge)])
            queue[natural(back)] = neighbour  # It stays only if it is new, which saves a branch.
            back += _SEEN - seen[neighbour]
            seen[neighbour] = _SEEN
    for place in range(back):
        seen[natural(queue[place])] = 0
    return length


@kernel
def ids_between(
    first: Ints,
    head: Ints,
    first_member: Ints,
    member: Ints,
    records: Records,
    scratch: Ints,
    start: int,
    goal: int,
    side: int,
    budget: int,
) -> int:
    """Depth-first search from `start`. A node lies on a path to `goal` if one of its neighbours does.

    The first four arrays are those of `reached_ids`. Returns `GAVE_UP` after looking at `budget` edges.
    """
    records = shaped(records, RECORD)
    mark, visited, stack, next_edge = scratch[MARK], scratch[QUEUE], scratch[_STACK], scratch[_NEXT_EDGE]
    mark[start], mark[goal], visited[0], visited[1] = _SEEN, _LEADS_TO_GOAL, goal, start
    stack[0], next_edge[0] = start, first[start]
    n_visited, depth = (1, -1) if start == goal else (2, 0)
    while depth >= 0 and budget > 0:
        node, edge = stack[depth], next_edge[depth]
        if edge == first[node + 1]:
            depth -= 1
            continue
        neighbour, budget = head[edge], budget - 1
        if mark[neighbour] == 0 and not is_ruled_out(records, neighbour, goal, side):
            mark[neighbour], visited[n_visited] = _SEEN, neighbour
            n_visited, depth = n_visited + 1, depth + 1
            stack[depth], next_edge[depth] = neighbour, first[neighbour]
        else:  # The search comes back to an edge once the neighbour is finished.
            mark[node], next_edge[depth] = max(mark[node], mark[neighbour]), edge + 1
    length = 0
    for place in range(n_visited):
        node = visited[place]
        if mark[node] == _LEADS_TO_GOAL and mark[start] != _SEEN:
            length = list_members(first_member, member, node, NO_NODE, scratch[FOUND], length)
    for place in range(n_visited):
        mark[visited[place]] = 0
    return GAVE_UP if depth >= 0 else length


@kernel
def fewest_edges(
    first: Ints, head: Ints, component: Ints, records: Records, scratch: Ints, source: int, target: int
) -> int:
    """Breadth-first search from both ends, along the edges of the input. Finds no ids if there is no path.

    The side with fewer edges ahead of it expands a whole layer, so the first meeting lies on a shortest path. The
    index drops only nodes that lie on no path at all. From a node to itself, the path is a shortest loop.

    first, head              Both sides' adjacency, over the ids of the input.
    component                The index's node for each id.
    scratch[MARK + side, v]  One more than the id from which this side came to v.
    """
    records = shaped(records, RECORD)
    scratch[QUEUE + FORWARD, 0], scratch[MARK + FORWARD, source] = source, source + 1
    scratch[QUEUE + BACKWARD, 0], scratch[MARK + BACKWARD, target] = target, target + 1
    # Where a side's newest layer begins and ends in its queue, and how many edges leave it.
    own = (0, 1, wide(first[FORWARD, source + 1] - first[FORWARD, source]))
    other = (0, 1, wide(first[BACKWARD, target + 1] - first[BACKWARD, target]))
    side, length = wide(FORWARD), 0
    while own[2] > 0 and other[2] > 0:
        if other[2] < own[2]:
            own, other, side = other, own, natural(1 - side)
        came_from, queue = scratch[MARK + side], scratch[QUEUE + side]
        node, met = find_meeting(first, head, scratch, side, own[0], own[1])
        if met != NO_NODE:  # The last layer is the largest, and so it never faces the rules.
            length = write_path(scratch, node, met) if side == FORWARD else write_path(scratch, met, node)
            break
        goal = component[target if side == FORWARD else source]
        back, edges_ahead = own[1], 0
        for place in range(own[0], own[1]):
            node = natural(queue[natural(place)])
            for edge in range(first[side, node], first[side, node + 1]):
                neighbour = natural(head[side, natural(edge)])
                ruled_out = is_ruled_out(records, component[neighbour], goal, side)
                joins = (came_from[neighbour] == 0) & (not ruled_out)  # As a factor, it saves a branch.
                came_from[neighbour] += joins * (node + 1)
                queue[natural(back)], back = neighbour, back + joins
                edges_ahead += joins * (first[side, neighbour + 1] - first[side, neighbour])
        own = (own[1], back, edges_ahead)
    for place in range(own[1]):
        scratch[MARK + side, scratch[QUEUE + side, place]] = 0
    for place in range(other[1]):
        scratch[MARK + 1 - side, scratch[QUEUE + 1 - side, place]] = 0
    return length


@inlined
def find_meeting(first: Ints, head: Ints, scratch: Ints, side: int, start: int, end: int) -> tuple[int, int]:
    """A node in this part of a side's queue, and a neighbour of it that the other side has met."""
    side, other_side = natural(side), natural(1 - side)
    for place in range(start, end):
        node = natural(scratch[QUEUE + side, natural(place)])
        for edge in range(first[side, node], first[side, node + 1]):
            neighbour = natural(head[side, natural(edge)])
            if scratch[MARK + other_side, neighbour]:
                return node, neighbour
    return NO_NODE, NO_NODE


@inlined
def write_path(scratch: Ints, tail: int, head: int) -> int:
    """Join the two sides' paths by the edge at which they met. A side's first node came from itself."""
    path, length = scratch[FOUND], 0
    for side in range(2):
        node, previous = tail if side == FORWARD else head, NO_NODE
        while node != previous:
            path[length], length = node, length + 1
            node, previous = scratch[MARK + side, node] - 1, node
        if side == FORWARD:
            for place in range(length // 2):
                path[place], path[length - 1 - place] = path[length - 1 - place], path[place]
    return length

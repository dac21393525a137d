"""The query: a first test from both sides, then a pruned bidirectional breadth-first search (§3, §4).

A query costs time in proportion to the edges it scans, never to the size of the graph. Read `query` and
`search` beside the paper: the rules are in `rules.py`, and the helpers below only name the tricks.
"""

from typing import NamedTuple

import numpy as np

from preach_core.index.branch_free import append_if
from preach_core.index.log import (
    ACCEPT,
    EXHAUSTED,
    EXPAND,
    MEET,
    PRUNE,
    QUEUE,
    REJECT,
    SAME,
    SEEN,
    TEST,
    Log,
    emit,
)
from preach_core.index.prefetching import outgrows_cache, prefetch_later_neighbour, prefetch_neighbours
from preach_core.index.query.rules import (
    NO_RULE,
    SAYS_YES,
    USE_RCH,
    active_rules,
    evidence,
    first_rule,
    in_edge_order,
)
from preach_core.index.records import BACKWARD, FIRST_EDGE, FORWARD, NO_NODE, RECORD, Records
from preach_core.support.arrays import MAX_COUNT, Ints
from preach_core.support.intrinsics import natural, prefetch, shaped
from preach_core.support.jit import inlined

# The rows of a scratch array. The first two are the sides' queues, which hold nodes in order of arrival.
MARK = 2
"""Which side has met each node, and in which search: see `mark_of`."""
CAME_FROM = 3
"""The node from which each queued node was reached. Written in recorded runs only."""
_LAST_STAMP = -1
"""The spare cell at the end of the marks holds the stamp of the last search."""


class Structure(NamedTuple):
    """The arrays that a search reads."""

    records: Records
    """`records[node, side, column]` holds the levels and ranges, and where the node's `edges` are."""
    edges: Ints
    """The hierarchy: each edge once, as the neighbour that it leads to from the end that was contracted first."""
    masks: Ints | None
    """`masks[node, side]` has a bit for each hub that the node reaches. None compiles the hub rules away."""
    first: Ints
    head: Ints
    """Both sides' full adjacency, as in `Dag`, for searches without the hierarchy."""


class Outcome(NamedTuple):
    """How a query ended: the last event, and the work done up to it."""

    ending: int
    side: int
    node: int
    via: int
    """The node whose edge led to `node`, or `NO_NODE`."""
    rule: int
    expanded: int
    """Nodes taken from the queues."""
    scanned: int
    """Edges looked at, the one that ended the search included."""


def new_scratch(n_nodes: int) -> Ints:
    """Working memory for one query at a time."""
    return np.zeros((4, n_nodes + 1), np.int32)


@inlined
def query(
    index: Structure, scratch: Ints, source: int, target: int, switches: int, log: Log | None
) -> Outcome:
    """Does node `source` reach node `target`? `switches` is the value of a `Heuristics`."""
    if source == target:
        emit(log, SAME, FORWARD, source, NO_NODE, (0, 0, 0, 0))
        return ended(SAME, FORWARD, source, NO_NODE, NO_RULE, 0, 0)
    for side in range(2):
        node, goal = in_edge_order(source, target, side)
        rule = first_rule(active_rules(index.records, index.masks, node, goal, side, switches))
        if rule != NO_RULE:
            ending = ACCEPT if rule & SAYS_YES else REJECT
            emit_rule(log, index, ending, side, node, NO_NODE, goal, rule)
            return ended(ending, side, node, NO_NODE, rule, 0, 0)
        emit(log, TEST, side, node, NO_NODE, (0, 0, 0, 0))
    return search(index, scratch, source, target, switches, log)


@inlined
def search(
    index: Structure, scratch: Ints, source: int, target: int, switches: int, log: Log | None
) -> Outcome:
    """The sides take turns to expand one node, and test each neighbour before they queue it.

    A side's queue is `scratch[side, front:back]`, and its goal is the node at which the other side began.
    Names without `other_` belong to the side whose turn it is.
    """
    records, marks, on_rch = shaped(index.records, RECORD), scratch[MARK], (switches & USE_RCH) != 0
    stamp, prefetching = fresh_stamp(marks), outgrows_cache(records)
    scratch[FORWARD, 0], marks[natural(source)] = source, mark_of(FORWARD, stamp)
    scratch[BACKWARD, 0], marks[natural(target)] = target, mark_of(BACKWARD, stamp)
    side, goal, front, back = FORWARD, target, 0, 1
    other_goal, other_front, other_back = source, 0, 1
    expanded = scanned = 0
    while True:
        queue, other_side = scratch[natural(side)], natural(1 - side)
        node = natural(queue[natural(front)])
        front, expanded = front + 1, expanded + 1
        heads, start, end = edges_to_follow(index, node, side, on_rch)
        emit(log, EXPAND, side, node, NO_NODE, (max(end - start, 0), 0, 0, 0))
        if prefetching and on_rch and front + 1 < back:
            prefetch_neighbours(records, heads, marks, queue[natural(front + 1)], side)

        for edge in range(start, end):
            neighbour = natural(heads[natural(edge)])
            if prefetching:
                prefetch_later_neighbour(records, heads, marks, edge, end)
            mark, scanned_so_far = marks[neighbour], scanned + edge + 1 - start

            # The meeting comes before the rules, because the level rule would prune the goal itself.
            if is_met_by(other_side, mark, stamp):
                emit(log, MEET, side, neighbour, node, (0, 0, 0, 0))
                return ended(MEET, side, neighbour, node, NO_RULE, expanded, scanned_so_far)
            rules = active_rules(records, index.masks, neighbour, goal, side, switches)
            rule = first_rule(rules)
            if rules & SAYS_YES:
                emit_rule(log, index, ACCEPT, side, neighbour, node, goal, rule)
                return ended(ACCEPT, side, neighbour, node, rule, expanded, scanned_so_far)

            # Any other rule prunes. A pruned node is marked too: it lies on no path to the goal, so the
            # other side never meets it.
            seen, pruned = is_met_by(side, mark, stamp), rules != NO_RULE
            marks[neighbour] = mark_of(side, stamp)
            back = append_if((not pruned) & (not seen), queue, back, neighbour)
            if prefetching:
                prefetch(index.edges, records[neighbour, side, FIRST_EDGE] * (not pruned))
            if log is not None:
                note_neighbour(log, index, scratch, side, neighbour, node, goal, rule, seen)

        scanned += max(end - start, 0)

        # On RCH edges a side sees only its half of an up-down path, so both must run dry (Theorem 1).
        if front == back and (not on_rch or other_front == other_back):
            emit(log, EXHAUSTED, side, node, NO_NODE, (0, 0, 0, 0))
            return ended(EXHAUSTED, side, node, NO_NODE, NO_RULE, expanded, scanned)
        if other_front < other_back:  # It is the other side's turn, unless that has nothing left.
            side, goal, other_goal = other_side, other_goal, goal
            front, back, other_front, other_back = other_front, other_back, front, back


@inlined
def edges_to_follow(index: Structure, node: int, side: int, on_rch: bool) -> tuple[Ints, int, int]:
    """`heads`, `start` and `end`, such that a side goes on from `node` to `heads[start:end]`.

    In the hierarchy these are the neighbours of higher order. If there are none, `end` may lie before `start`.
    """
    records, node, side, other_side = (
        shaped(index.records, RECORD),
        natural(node),
        natural(side),
        natural(1 - side),
    )
    if on_rch:
        return index.edges, records[node, side, FIRST_EDGE], records[node, other_side, FIRST_EDGE]
    return index.head[side], index.first[side, node], index.first[side, node + 1]


# Time stamps. Clearing all marks would cost each query O(n). So each search takes a new stamp, from which it
# makes one mark per side, and whatever earlier searches have left behind counts as no mark.


@inlined
def fresh_stamp(marks: Ints) -> int:
    """A stamp whose two marks no node holds. Only when the 32-bit numbers run out are all marks cleared."""
    if marks[_LAST_STAMP] >= MAX_COUNT - 2:
        for node in range(len(marks)):
            marks[node] = 0
    marks[_LAST_STAMP] += 2
    return marks[_LAST_STAMP]


@inlined
def mark_of(side: int, stamp: int) -> int:
    """What this side writes on the nodes that it meets."""
    return stamp + side


@inlined
def is_met_by(side: int, mark: int, stamp: int) -> bool:
    """Has this side, in this search, met the node that holds `mark`?"""
    return mark == mark_of(side, stamp)


# Reporting what happened.


@inlined
def ended(ending: int, side: int, node: int, via: int, rule: int, expanded: int, scanned: int) -> Outcome:
    """An `Outcome` of 64-bit fields, since numba wants one type from every return."""
    return Outcome(ending, side, node, via, rule, expanded, scanned)


@inlined
def says_yes(ending: int) -> bool:
    return (ending != REJECT) & (ending != EXHAUSTED)


@inlined
def emit_rule(
    log: Log | None, index: Structure, kind: int, side: int, node: int, via: int, goal: int, rule: int
) -> None:
    if log is not None:
        emit(log, kind, side, node, via, evidence(index.records, index.masks, node, goal, side, rule))


@inlined
def note_neighbour(
    log: Log,
    index: Structure,
    scratch: Ints,
    side: int,
    node: int,
    via: int,
    goal: int,
    rule: int,
    seen: bool,
) -> None:
    """Record what became of a neighbour that did not end the search."""
    if seen:
        emit(log, SEEN, side, node, via, (0, 0, 0, 0))
    elif rule != NO_RULE:
        emit_rule(log, index, PRUNE, side, node, via, goal, rule)
    else:
        emit(log, QUEUE, side, node, via, (0, 0, 0, 0))
        scratch[CAME_FROM, node] = via

"""The query: a first test from both sides, then a pruned bidirectional breadth-first search (§3, §4).

A query costs time in proportion to the edges it scans, never to the size of the graph.
"""

from typing import NamedTuple

import numpy as np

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
from preach_core.index.prefetching import outgrows_cache, prefetch_neighbours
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

# The rows of a scratch array. The first two are the sides' queues.
MARK = 2
"""`stamp + side` for a node that this side has met in this query. The cell after the last holds the stamp."""
CAME_FROM = 3
"""The node from which each queued node was reached. Written in recorded runs only."""
_AHEAD = 12


class Structure(NamedTuple):
    """The arrays that a search reads. `first` and `head` are the full adjacency, for searches without RCH."""

    records: Records
    edges: Ints
    masks: Ints | None
    """None where hubs are not used, which compiles their rules away."""
    first: Ints
    head: Ints


class Outcome(NamedTuple):
    """How a query ended: the last event, and the work done up to it."""

    ending: int
    side: int
    node: int
    via: int
    rule: int
    expanded: int
    scanned: int


def new_scratch(n_nodes: int) -> Ints:
    """Working memory for one query at a time."""
    return np.zeros((4, n_nodes + 1), np.int32)


@inlined
def ended(ending: int, side: int, node: int, via: int, rule: int, expanded: int, scanned: int) -> Outcome:
    """An `Outcome` of 64-bit fields, since numba wants one type from every return."""
    return Outcome(ending, side, node, via, rule, expanded, scanned)


@inlined
def says_yes(ending: int) -> bool:
    return (ending != REJECT) & (ending != EXHAUSTED)


@inlined
def fresh_stamp(marks: Ints) -> int:
    """A number that no mark holds, so that marks need not be cleared between queries."""
    if marks[-1] >= MAX_COUNT - 2:
        for node in range(len(marks)):
            marks[node] = 0
    marks[-1] += 2
    return marks[-1]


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


@inlined
def query(
    index: Structure, scratch: Ints, source: int, target: int, switches: int, log: Log | None
) -> Outcome:
    """Does node `source` reach node `target`?"""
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
    """The sides take turns to expand one node, and test each neighbour before they queue it."""
    records, marks, on_rch = shaped(index.records, RECORD), scratch[MARK], (switches & USE_RCH) != 0
    stamp, far = fresh_stamp(marks), outgrows_cache(records)
    scratch[FORWARD, 0], marks[natural(source)] = source, stamp + FORWARD
    scratch[BACKWARD, 0], marks[natural(target)] = target, stamp + BACKWARD
    # Each side's queue is scratch[side, front:back]. The names without `other_` are those of the side on turn.
    side, goal, front, back = FORWARD, target, 0, 1
    other_goal, other_front, other_back = source, 0, 1
    expanded = scanned = 0
    while True:
        queue, other_side = scratch[natural(side)], natural(1 - side)
        node = natural(queue[natural(front)])
        front, expanded = front + 1, expanded + 1
        if on_rch:
            heads, start, end = (
                index.edges,
                records[node, side, FIRST_EDGE],
                records[node, other_side, FIRST_EDGE],
            )
        else:
            heads, start, end = index.head[side], index.first[side, node], index.first[side, node + 1]
        emit(log, EXPAND, side, node, NO_NODE, (max(end - start, 0), 0, 0, 0))
        if far and on_rch and front + 1 < back:
            prefetch_neighbours(records, heads, marks, queue[natural(front + 1)], side)

        for edge in range(start, end):
            neighbour = natural(heads[natural(edge)])
            if far and edge + _AHEAD < end:
                prefetch(records, heads[natural(edge + _AHEAD)])
                prefetch(marks, heads[natural(edge + _AHEAD)])
            mark, so_far = marks[neighbour], scanned + edge + 1 - start
            # The meeting comes before the rules, because the level rule would prune the goal itself.
            if mark == stamp + other_side:
                emit(log, MEET, side, neighbour, node, (0, 0, 0, 0))
                return ended(MEET, side, neighbour, node, NO_RULE, expanded, so_far)
            rules = active_rules(records, index.masks, neighbour, goal, side, switches)
            rule = first_rule(rules)
            if rules & SAYS_YES:
                emit_rule(log, index, ACCEPT, side, neighbour, node, goal, rule)
                return ended(ACCEPT, side, neighbour, node, rule, expanded, so_far)
            # A pruned node is marked too. It lies on no path to the goal, so the other side never meets it.
            marks[neighbour], seen = stamp + side, mark == stamp + side
            # No processor could predict whether it joins the queue, so it is written there in any case.
            queue[natural(back)] = neighbour
            back += (rules == NO_RULE) & (not seen)
            if far:
                prefetch(index.edges, records[neighbour, side, FIRST_EDGE] * (rules == NO_RULE))
            if log is not None:
                note_neighbour(log, index, scratch, side, neighbour, node, goal, rule, seen)

        scanned += max(end - start, 0)

        # On RCH edges a side sees only its half of an up-down path, so both must run dry (Theorem 1).
        if front == back and (not on_rch or other_front == other_back):
            emit(log, EXHAUSTED, side, node, NO_NODE, (0, 0, 0, 0))
            return ended(EXHAUSTED, side, node, NO_NODE, NO_RULE, expanded, scanned)
        if other_front < other_back:
            side, goal, other_goal = other_side, other_goal, goal
            front, back, other_front, other_back = other_front, other_back, front, back

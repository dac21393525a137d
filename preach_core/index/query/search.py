"""The query: a first test from both sides, then a pruned bidirectional breadth-first search (§3, §4).

A query costs time in proportion to the edges it scans, never to the size of the graph. Read `query`,
`search` and `expand` beside the paper: the rules are in `rules.py`, and the helpers below only name the tricks.
Each of the paper's five settings is compiled from this source with its `switches` as a constant (see `runner.py`).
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
from preach_core.support.intrinsics import cells, natural, prefetch, shaped
from preach_core.support.jit import inlined, wide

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
    filters: Ints | None
    """The same for the Bloom filters."""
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


class Queue(NamedTuple):
    """The nodes that wait on one side are `scratch[side, front:back]`."""

    front: int
    back: int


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
        rule = first_rule(active_rules(index.records, index.masks, index.filters, node, goal, side, switches))
        if rule != NO_RULE:
            ending = ACCEPT if rule & SAYS_YES else REJECT
            emit_rule(log, index, ending, side, node, NO_NODE, goal, rule)
            return ended(ending, side, node, NO_NODE, rule, 0, 0)
        emit(log, TEST, side, node, NO_NODE, (0, 0, 0, 0))
    reserve_stamps(scratch[MARK], 1)
    return search(index, scratch, source, target, switches, log)


@inlined
def search(
    index: Structure, scratch: Ints, source: int, target: int, switches: int, log: Log | None
) -> Outcome:
    """The sides take turns to expand one node, until a turn decides or there is nothing left to find.

    On all edges, one empty queue means no. On RCH edges a side sees only its half of an up-down path (Theorem 1),
    so a side with an empty queue passes, and both must run dry.
    """
    marks, stamp, on_rch = scratch[MARK], fresh_stamp(scratch[MARK]), (switches & USE_RCH) != 0
    scratch[FORWARD, 0], marks[natural(source)] = source, mark_of(FORWARD, stamp)
    scratch[BACKWARD, 0], marks[natural(target)] = target, mark_of(BACKWARD, stamp)
    forward = backward = Queue(wide(0), wide(1))
    scanned = 0
    while True:
        if not (on_rch and is_empty(forward)):
            turn, forward = expand(index, scratch, stamp, FORWARD, forward, target, switches, log)
            scanned += turn.scanned
            if turn.ending != EXPAND or (is_empty(forward) and (not on_rch or is_empty(backward))):
                break
        if not (on_rch and is_empty(backward)):
            turn, backward = expand(index, scratch, stamp, BACKWARD, backward, source, switches, log)
            scanned += turn.scanned
            if turn.ending != EXPAND or (is_empty(backward) and (not on_rch or is_empty(forward))):
                break
    ending, expanded = turn.ending, forward.front + backward.front
    if ending == EXPAND:
        ending = EXHAUSTED
        emit(log, EXHAUSTED, turn.side, turn.node, NO_NODE, (0, 0, 0, 0))
    return ended(ending, turn.side, turn.node, turn.via, turn.rule, expanded, scanned)


@inlined
def is_empty(queue: Queue) -> bool:
    return queue.front == queue.back


@inlined
def expand(
    index: Structure,
    scratch: Ints,
    stamp: int,
    side: int,
    queue: Queue,
    goal: int,
    switches: int,
    log: Log | None,
) -> tuple[Outcome, Queue]:
    """One turn: take a node from this side's queue, and test each of its neighbours before queueing it.

    `goal` is the node at which the other side began. If the search goes on, the turn's `ending` is `EXPAND`.
    """
    records, marks, waiting = shaped(index.records, RECORD), scratch[MARK], scratch[natural(side)]
    on_rch, prefetching = (switches & USE_RCH) != 0, outgrows_cache(records) and switches != 0
    node, front, back = natural(waiting[natural(queue.front)]), queue.front + 1, queue.back
    neighbours = cells(*edges_to_follow(index, node, side, on_rch))
    emit(log, EXPAND, side, node, NO_NODE, (len(neighbours), 0, 0, 0))
    if prefetching and on_rch and front + 1 < back:
        prefetch_neighbours(records, index.edges, marks, index.filters, waiting[natural(front + 1)], side)

    for place in range(len(neighbours)):
        neighbour = natural(neighbours[place])
        if prefetching:
            prefetch_later_neighbour(records, marks, index.filters, neighbours, place)
        mark = marks[neighbour]

        # The meeting comes before the rules, because the level rule would prune the goal itself.
        if is_met_by(1 - side, mark, stamp):
            emit(log, MEET, side, neighbour, node, (0, 0, 0, 0))
            return ended(MEET, side, neighbour, node, NO_RULE, 1, place + 1), Queue(front, back)
        rules = active_rules(records, index.masks, index.filters, neighbour, goal, side, switches)
        rule = first_rule(rules)
        if rules & SAYS_YES:
            emit_rule(log, index, ACCEPT, side, neighbour, node, goal, rule)
            return ended(ACCEPT, side, neighbour, node, rule, 1, place + 1), Queue(front, back)

        # Any other rule prunes. A pruned node is marked too: it lies on no path to the goal, so the
        # other side never meets it.
        seen, pruned = is_met_by(side, mark, stamp), rules != NO_RULE
        marks[neighbour] = mark_of(side, stamp)
        back = append_if((not pruned) & (not seen), waiting, back, neighbour)
        if prefetching and on_rch:
            prefetch(index.edges, records[neighbour, side, FIRST_EDGE] * (not pruned))
        if log is not None:
            note_neighbour(log, index, scratch, side, neighbour, node, goal, rule, seen)

    return ended(EXPAND, side, node, NO_NODE, NO_RULE, 1, len(neighbours)), Queue(front, back)


@inlined
def edges_to_follow(index: Structure, node: int, side: int, on_rch: bool) -> tuple[Ints, int, int]:
    """`heads`, `start` and `end`, such that a side goes on from `node` to `heads[start:end]`.

    In the hierarchy these are the neighbours of higher order.
    """
    records, node, side = shaped(index.records, RECORD), natural(node), natural(side)
    if on_rch:
        start, end = records[node, side, FIRST_EDGE], records[node, natural(1 - side), FIRST_EDGE]
        return index.edges, start, max(start, end)
    return index.head[side], index.first[side, node], index.first[side, node + 1]


# Time stamps. Clearing all marks would cost each query O(n). So each search takes a new stamp, from which it
# makes one mark per side, and whatever earlier searches have left behind counts as no mark.


@inlined
def reserve_stamps(marks: Ints, searches: int) -> None:
    """Make sure that stamps are left for so many searches. Only when the 32-bit numbers run out are marks cleared."""
    if marks[_LAST_STAMP] >= MAX_COUNT - 2 * searches:
        for node in range(len(marks)):
            marks[node] = 0


@inlined
def fresh_stamp(marks: Ints) -> int:
    """One of the reserved stamps, whose two marks no node holds."""
    marks[_LAST_STAMP] += 2
    return marks[_LAST_STAMP]


@inlined
def mark_of(side: int, stamp: int) -> int:
    """What this side writes on the nodes that it meets."""
    return np.int32(stamp + side)  # type: ignore[return-value]


@inlined
def is_met_by(side: int, mark: int, stamp: int) -> bool:
    """Has this side, in this search, met the node that holds `mark`?"""
    return np.int32(mark) == mark_of(side, stamp)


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
        emit(
            log,
            kind,
            side,
            node,
            via,
            evidence(index.records, index.masks, index.filters, node, goal, side, rule),
        )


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

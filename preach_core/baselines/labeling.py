"""Fill labels by searching from one hop after another, and stopping where earlier hops already give the answer."""

import itertools
from collections.abc import Sequence

import numpy as np

from preach_core.baselines.base import CACHED_NODES
from preach_core.baselines.budget import QUANTUM, Budget
from preach_core.baselines.hop_labels import LANDMARKS, MOST_PATHS, PATH_LENGTH, Lists, grown
from preach_core.index.build.condense import Dag
from preach_core.index.records import BACKWARD, FORWARD, SIDES
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import natural, prefetch
from preach_core.support.jit import inlined, kernel

_ROOT, _HOP, _SIDE = 0, 1, 2
"""The rows of `searches`, which has a column for each search."""
_START, _SIZE = 0, 1
"""A label is `pool[start:start + size]`, with both in `spans[side, node]`. Its room is a power of two."""
_MARKS, _QUEUE = 0, 1
_NEXT, _WAITING, _USED, _NEEDED = 0, 1, 2, 3
"""The state between calls: the next search, how many queued nodes await its hop, and the pool's cells used and needed."""
_DONE = 2**31 - 1
"""The mark of a node that has been a hop on both sides. No later search needs to pass through it."""
_ABSENT = -1


def search_labels(
    dag: Dag, paths: Sequence[Ints], landmarks: Ints, budget: Budget, *, prune: bool
) -> list[Lists]:
    """Both sides' labels, sorted, from the nodes of each path and then from each landmark."""
    searches = _plan(paths, landmarks)
    spans = np.zeros((len(SIDES), dag.n_nodes, 2), np.int32)
    scratch = np.zeros((2, dag.n_nodes), np.int32)
    known = np.full(MOST_PATHS + len(landmarks), _ABSENT, np.int32)
    fixed = searches.nbytes + spans.nbytes + scratch.nbytes + known.nbytes
    budget.held += fixed
    pool, state = grown(np.empty(0, np.int32), 6 * dag.n_nodes, budget), np.zeros(4, np.int64)
    while state[_NEXT] < searches.shape[1]:
        budget.check(needs=pool.nbytes, done=state[_NEXT] / searches.shape[1])
        if state[_NEEDED] > len(pool):
            pool = grown(pool, int(state[_NEEDED]), budget)
        run_searches(dag.first, dag.head, searches, prune, spans, pool, known, scratch, state)
    budget.held += spans.nbytes + pool.nbytes - fixed
    return [Lists(spans[side, :, _START].copy(), spans[side, :, _SIZE].copy(), pool) for side in SIDES]


def _plan(paths: Sequence[Ints], landmarks: Ints) -> Ints:
    """The searches in order: for each path, both sides from each of its nodes, and then both from each landmark.

    A path's forward searches begin at its last node and work towards its first. So each node is met first from the
    latest place on the path that reaches it, and its label needs only that place. Backward searches mirror this.
    """
    columns = []
    for (number, path), side in itertools.product(enumerate(paths), SIDES):
        places = np.arange(len(path))[:: -1 if side == FORWARD else 1]
        columns.append(np.stack([path[places], number * PATH_LENGTH + places, np.full(len(path), side)]))
    single = np.empty((3, len(landmarks), len(SIDES)), np.int32)
    single[_ROOT], single[_HOP] = landmarks[:, None], LANDMARKS + np.arange(len(landmarks))[:, None]
    single[_SIDE] = SIDES
    return np.concatenate([*columns, single.reshape(3, -1)], axis=1, dtype=np.int32)


@inlined
def group_of(hop: int) -> int:
    """The number of a hop's path. Landmarks count as further paths, of one node each."""
    return hop // PATH_LENGTH if hop < LANDMARKS else hop - LANDMARKS + MOST_PATHS


@inlined
def is_covered(spans: Ints, pool: Ints, known: Ints, side: int, node: int) -> bool:
    """Do the labels so far already connect the search's root with `node`? `known` holds the root's label, by group."""
    start = spans[1 - side, node, _START]
    for place in range(start, start + spans[1 - side, node, _SIZE]):
        hop = natural(pool[natural(place)])
        roots = known[natural(group_of(hop))]
        if roots != _ABSENT and (roots <= hop if side == FORWARD else hop <= roots):
            return True
    return False


@inlined
def room_to_add(size: int) -> int:
    """How many cells of the pool a label of this size needs in order to take one more hop.

    That is none while it has room. A full label, whose size is a power of two, moves to a place twice as large.
    """
    return 2 if size == 0 else 2 * size if size > 1 and size & (size - 1) == 0 else 0


@kernel
def search_from(
    first: Ints,
    head: Ints,
    root: int,
    hop: int,
    side: int,
    spans: Ints,
    pool: Ints,
    known: Ints,
    scratch: Ints,
    prune: bool,
) -> tuple[int, int]:
    """Search from `root`, and leave in the queue the nodes whose labels need `hop`. Returns their number and the effort.

    The searches of one path and side share a stamp. A node that an earlier one has met already holds a better place
    on that path, so the later ones skip it.
    """
    marks, queue, stamp = scratch[_MARKS], scratch[_QUEUE], 2 * group_of(hop) + side + 1
    own = pool[spans[side, root, _START] :][: spans[side, root, _SIZE] if prune else 0]
    for entry in own:
        known[group_of(entry)] = entry
    known[group_of(hop)] = _ABSENT  # The path's own hops must not cut its backward searches short.
    queue[0], marks[root] = root, stamp
    front, back, effort = 0, 1, 1 + len(own)
    while front < back:
        node = queue[front]
        front, effort = front + 1, effort + first[side, node + 1] - first[side, node]
        neighbours = head[side, first[side, node] : first[side, node + 1]]
        if len(own) and len(marks) > CACHED_NODES:  # Fetched together, the waits for memory overlap.
            for neighbour in neighbours:
                prefetch(marks, neighbour)
                prefetch(first[side], neighbour)
                prefetch(pool, spans[1 - side, natural(neighbour), _START])
        for neighbour in neighbours:
            if marks[neighbour] >= stamp:
                continue
            marks[neighbour] = stamp
            if len(own):
                effort += spans[1 - side, neighbour, _SIZE]
                if is_covered(spans, pool, known, side, neighbour):
                    continue
            queue[back] = neighbour
            back += 1
    for entry in own:
        known[group_of(entry)] = _ABSENT
    return back, effort


@kernel
def run_searches(
    first: Ints,
    head: Ints,
    searches: Ints,
    prune: bool,
    spans: Ints,
    pool: Ints,
    known: Ints,
    scratch: Ints,
    state: Ints,
) -> None:
    """Resume the searches at `state`. Return when they end, after a `QUANTUM` of work, or when the pool must grow."""
    effort = 0
    while state[_NEXT] < searches.shape[1] and effort < QUANTUM:
        search = searches[:, state[_NEXT]]
        root, hop, side = search[_ROOT], search[_HOP], search[_SIDE]
        if state[_WAITING] == 0:
            state[_WAITING], cost = search_from(
                first, head, root, hop, side, spans, pool, known, scratch, prune
            )
            effort += cost
        waiting, labels, used = scratch[_QUEUE, : state[_WAITING]], spans[1 - side], state[_USED]
        needed = used
        for node in waiting:
            needed += room_to_add(labels[node, _SIZE])
        if needed > len(pool):
            state[_NEEDED] = needed
            return
        for node in waiting:
            size = labels[node, _SIZE]
            room = room_to_add(size)
            if room > 0:
                for place in range(size):
                    pool[used + place] = pool[labels[node, _START] + place]
                labels[node, _START], used = used, used + room
            pool[labels[node, _START] + size], labels[node, _SIZE] = hop, size + 1
        if side == BACKWARD:
            scratch[_MARKS, root] = _DONE
        state[_NEXT], state[_WAITING], state[_USED] = state[_NEXT] + 1, 0, used

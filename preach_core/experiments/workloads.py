"""The three kinds of query of the paper's §5.1.

A positive query needs a target that is uniform among the nodes that its source reaches. Listing those for each
source would take O(m) time per query. So targets are drawn in rounds, each with four times the effort of the one
before, and a query keeps the target of whichever way succeeds first:

    _guess              tries random targets, and is quick where many fit
    _search             lists what the source reaches, and is quick where that is little
    _list_for_crowds    lists the fitting targets once, for all the queries that share a source

Each way picks uniformly among the fitting targets. Negative queries use the first and the last.
"""

import numpy as np
from numpy.typing import NDArray

from preach_core.api import Index
from preach_core.errors import InputError
from preach_core.inspection import BACKWARD, NO_NODE, inspect
from preach_core.support.arguments import checked_count
from preach_core.support.arrays import Bools, Ints, Progress
from preach_core.support.jit import kernel

KINDS = ("random", "positive", "negative")

_BATCH = 1 << 16
"""Guesses checked at once."""
_EDGES_PER_GUESS = 48
"""Roughly how many edges a plain search scans in the time that the index needs for a hard guess."""


class NoSuchPairError(InputError):
    """The graph has no pair of the kind asked for."""


def workload(
    index: Index, kind: str, count: int, *, seed: int = 0, progress: Progress | None = None
) -> tuple[Ints, Ints]:
    """Draw queries as the paper's §5.1 does.

    Parameters
    ----------
    index
        The `Index` of the graph.
    kind
        A "random" pair is uniform among all pairs. A "positive" one has a source that is uniform among the nodes
        that reach another node, and a target that is uniform among those that it reaches. A "negative" one is
        the same with "does not reach".
    count
        How many queries to draw. They may repeat.
    seed
        Fixes the queries.
    progress
        Is called with what is being done and the finished share, from 0 to 1. It may raise to cancel.

    Returns
    -------
    sources, targets : numpy.ndarray
        Positions in `index.graph.labels`, ready for `reachable_ids`. A source never equals its target.

    Raises
    ------
    ValueError
        If the graph has no pair of this kind, or an argument is not valid.

    Examples
    --------
    >>> from preach_core import Graph, build_index
    >>> workload(build_index(Graph.from_edges([("a", "b")])), "negative", 2)
    (array([1, 1], dtype=int32), array([0, 0], dtype=int32))
    """
    if not isinstance(index, Index):
        raise InputError(f"Expected an Index from build_index, not {type(index).__name__}.")
    if kind not in KINDS:
        raise InputError(f"kind must be one of {', '.join(map(repr, KINDS))}, not {kind!r}.")
    count, n_nodes = checked_count(count, "count"), index.graph.n_nodes
    rng = np.random.default_rng([checked_count(seed, "seed"), KINDS.index(kind)])
    sources = rng.choice(_possible_sources(index, kind), count).astype(np.int32)
    if kind == "random":
        return sources, _other_nodes(sources, n_nodes, rng)

    targets = np.full(count, NO_NODE, np.int32)
    guesses = 1
    while len(waiting := np.flatnonzero(targets == NO_NODE)):
        _list_for_crowds(index, sources, targets, waiting, guesses, kind == "positive", rng)
        step = max(_BATCH // guesses, 1)
        for start in range(0, len(waiting), step):
            if progress:
                progress(f"drawing {kind} queries", 1 - len(waiting) / count)
            part = waiting[start : start + step]
            if kind == "positive":
                _search(index, sources, targets, part[targets[part] == NO_NODE], guesses, rng)
            _guess(index, sources, targets, part[targets[part] == NO_NODE], guesses, kind == "positive", rng)
        guesses *= 4
    return sources, targets


def _possible_sources(index: Index, kind: str) -> Ints:
    graph, dag = index.graph, inspect(index).dag
    if graph.n_nodes < 2:
        raise NoSuchPairError(f"This graph has no {kind} pair: it has fewer than two nodes.")
    if kind == "positive":
        if not graph.n_edges:
            raise NoSuchPairError("This graph has no positive pair: no node reaches another.")
        return np.flatnonzero(np.diff(graph.first_out))
    if kind == "negative":
        if dag.n_nodes == 1:
            raise NoSuchPairError("This graph has no negative pair: every node reaches every other.")
        roots = np.flatnonzero(dag.degrees(BACKWARD) == 0)
        if len(roots) == 1:  # Only a lone root reaches everything.
            return np.flatnonzero(dag.component != roots[0])
    return np.arange(graph.n_nodes)


def _other_nodes(nodes: Ints, n_nodes: int, rng: np.random.Generator) -> Ints:
    return ((nodes + rng.integers(1, n_nodes, size=len(nodes))) % n_nodes).astype(np.int32)


def _guess(
    index: Index,
    sources: Ints,
    targets: Ints,
    part: Ints,
    guesses: int,
    wanted: bool,
    rng: np.random.Generator,
) -> None:
    """Ask the index about random targets, and keep the first that fits. Quick where many fit."""
    repeated = np.repeat(sources[part], guesses)
    guessed = _other_nodes(repeated, index.graph.n_nodes, rng)
    fits = (index.reachable_ids(repeated, guessed) == wanted).reshape(-1, guesses)
    lucky = np.flatnonzero(fits.any(axis=1))
    targets[part[lucky]] = guessed[lucky * guesses + fits[lucky].argmax(axis=1)]


def _search(
    index: Index, sources: Ints, targets: Ints, part: Ints, guesses: int, rng: np.random.Generator
) -> None:
    """List what each source reaches, unless that is much. Quick where few targets fit."""
    graph, picked = index.graph, np.full(len(part), NO_NODE, np.int32)
    seen, queue = np.zeros(graph.n_nodes, np.bool_), np.empty(graph.n_nodes, np.int32)
    chances, most_edges = rng.random(len(part)), guesses * _EDGES_PER_GUESS
    pick_reached(graph.first_out, graph.head, sources[part], chances, most_edges, seen, queue, picked)
    targets[part] = picked


def _list_for_crowds(
    index: Index,
    sources: Ints,
    targets: Ints,
    waiting: Ints,
    guesses: int,
    wanted: bool,
    rng: np.random.Generator,
) -> None:
    """Ask the index about every target at once, for each component that is the source of many waiting queries.

    That pays as soon as those queries together would make more guesses than there are nodes. The guesses grow with
    each round, so in the end every query is settled here.
    """
    n_nodes = index.graph.n_nodes
    components = inspect(index).dag.component[sources[waiting]]
    order = np.argsort(components, kind="stable")
    _, starts, sizes = np.unique(components[order], return_index=True, return_counts=True)
    crowded = sizes * guesses >= n_nodes
    for start, size in zip(starts[crowded], sizes[crowded], strict=True):
        crowd = waiting[order[start : start + size]]
        answers = index.reachable_ids(np.full(n_nodes, sources[crowd[0]]), np.arange(n_nodes))
        fitting = np.flatnonzero(answers == wanted)
        if wanted:
            # A source reaches itself, but must not be its own target. So draw among one place fewer, and
            # take the next place from the source's own onwards.
            places = rng.integers(len(fitting) - 1, size=size)
            targets[crowd] = fitting[places + (fitting[places] >= sources[crowd])]
        else:
            targets[crowd] = rng.choice(fitting, size)


@kernel
def pick_reached(
    first_out: Ints,
    head: Ints,
    sources: Ints,
    chances: NDArray[np.float64],
    most_edges: int,
    seen: Bools,
    queue: Ints,
    picked: Ints,
) -> None:
    """Pick one of the other nodes that each source reaches, if a search finds them all within `most_edges`."""
    for pair in range(len(sources)):
        queue[0], seen[sources[pair]] = sources[pair], True
        front, back, scanned = 0, 1, 0
        while front < back:
            node = queue[front]
            scanned += first_out[node + 1] - first_out[node]
            if scanned > most_edges:
                break
            front += 1
            for edge in range(first_out[node], first_out[node + 1]):
                if not seen[head[edge]]:
                    queue[back], seen[head[edge]] = head[edge], True
                    back += 1
        if front == back:
            picked[pair] = queue[1 + int(chances[pair] * (back - 1))]
        for place in range(back):
            seen[queue[place]] = False

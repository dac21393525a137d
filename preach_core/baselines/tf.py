"""TF: Cheng, Huang, Wu and Fu, "TF-Label: a topological-folding labeling scheme for reachability querying in a
large graph", 2013.

A fold removes every other level and joins each removed node's predecessors to its successors, so a graph of
d levels is gone after about log₂ d folds. A node's label is the node itself and the labels of the neighbours
that it had when it was removed. Folds add edges, so on dense graphs the edges and the labels can exhaust the memory.
"""

import itertools
from typing import NamedTuple

import numpy as np

from preach_core.baselines.budget import QUANTUM, Budget
from preach_core.baselines.hop_labels import LANDMARKS, Labeled, Lists, grown, pack
from preach_core.baselines.labeling import search_labels
from preach_core.baselines.topology import heaviest_first, order_and_levels
from preach_core.index.build.condense import Dag
from preach_core.index.records import BACKWARD, FORWARD, NO_NODE, SIDES
from preach_core.support.arrays import Ints, adjacency, frozen, offsets, owners
from preach_core.support.jit import kernel, wide

_BYTES_PER_EDGE = 48
"""What the temporary arrays of one fold take."""


class Folding(NamedTuple):
    """One graph in the series. `origin[v]` is the node of the input that v is, or that the dummy v stands for."""

    origin: Ints
    level: Ints
    tails: Ints
    heads: Ints


class Fold(NamedTuple):
    """What the labels need to know of one fold.

    `onward[side]` holds adjacency arrays that lead into the next, smaller graph: from a removed node to its neighbours,
    and from a node that stays to itself.
    """

    origin: Ints
    onward: list[tuple[Ints, Ints]]


class Tf(Labeled):
    """TF, topological folding: each node has two labels, and a query compares the source's with the target's.

    The nodes of highest degree enter the labels through plain searches, and are removed. The rest of the graph is
    then folded, which removes every other level until none is left.
    """

    def _build(self, dag: Dag, budget: Budget) -> tuple[Ints, ...]:
        with budget.phase("high-degree nodes"):
            hubs = _high_degree_nodes(dag)
            hub_labels = search_labels(dag, [], hubs, budget, prune=False)
        with budget.phase("folding"):
            budget.check(needs=_BYTES_PER_EDGE * dag.n_edges)
            graph, folds = _without(dag, hubs), []
            while len(graph.origin):
                graph, fold = _fold(graph, budget)
                folds.append(fold)
        with budget.phase("labels"):
            sides = [
                [hub_labels[side], _sorted(_unfold(folds, side, budget), LANDMARKS + len(hubs), budget)]
                for side in SIDES
            ]
            return *pack(sides, budget), order_and_levels(dag.first[FORWARD], dag.head[FORWARD])[1]


def _high_degree_nodes(dag: Dag) -> Ints:
    """The h nodes with the largest in-degree × out-degree, for the largest h at which each such product is at least h."""
    products = dag.degrees(FORWARD).astype(np.int64) * dag.degrees(BACKWARD)
    ranked = heaviest_first(products)
    return ranked[products[ranked] > np.arange(len(ranked))]


def _without(dag: Dag, hubs: Ints) -> Folding:
    is_hub = np.zeros(dag.n_nodes, np.bool_)
    is_hub[hubs] = True
    tails, heads = owners(dag.first[FORWARD]), dag.head[FORWARD]
    kept = ~(is_hub[tails] | is_hub[heads])
    tails, heads = tails[kept], heads[kept]
    first = offsets(np.bincount(tails, minlength=dag.n_nodes))
    level = order_and_levels(frozen(first), frozen(heads))[1]
    return Folding(np.arange(dag.n_nodes, dtype=np.int32), level, tails, heads)


def _with_dummies(graph: Folding) -> Folding:
    """Make each edge of a node on an even level lead to an adjacent level, as a fold needs.

    The edges of such a node that span several levels are rerouted through a dummy node on the level beside it: one
    dummy for those that leave it, and one for those that arrive.
    """
    origin, level, ends = graph.origin, graph.level, [graph.tails, graph.heads]
    for side, step in ((FORWARD, 1), (BACKWARD, -1)):
        near, far = ends[side], ends[1 - side]
        long = (level[near] % 2 == 0) & (level[far] != level[near] + step)
        needs_one = np.zeros(len(level), np.bool_)
        needs_one[near[long]] = True
        served = np.flatnonzero(needs_one).astype(np.int32)
        dummy = len(level) - 1 + np.cumsum(needs_one, dtype=np.int32)
        ends[side] = np.concatenate([np.where(long, dummy[near], near), served])
        ends[1 - side] = np.concatenate([far, dummy[served]])
        origin, level = (
            np.concatenate([origin, origin[served]]),
            np.concatenate([level, level[served] + step]),
        )
    return Folding(origin, level, *ends)


def _fold(graph: Folding, budget: Budget) -> tuple[Folding, Fold]:
    """Remove the levels 0, 2, 4 and so on. With the dummies, no edge joins two removed nodes."""
    budget.check(needs=_BYTES_PER_EDGE * (len(graph.tails) + len(graph.origin)))
    origin, level, *ends = _with_dummies(graph)
    stays = level % 2 == 1
    staying = np.flatnonzero(stays).astype(np.int32)
    new_id = np.cumsum(stays, dtype=np.int32) - 1
    onward = []
    for side in SIDES:
        removed = ~stays[ends[side]]
        near, far = (np.concatenate([end[removed], staying]) for end in (ends[side], ends[1 - side]))
        onward.append(_grouped(near, new_id[far], len(level)))
        budget.held += sum(array.nbytes for array in onward[-1])
        budget.check()
    tails, heads = (end[stays[ends[FORWARD]]] for end in ends)
    first, items = onward[FORWARD]
    joined = _unite(
        *_grouped(new_id[tails], heads, len(staying)),
        Lists(first[:-1], np.diff(first), items),
        np.full(len(staying), NO_NODE, np.int32),
        len(staying),
        budget,
    )
    folded = Folding(origin[staying], level[staying] // 2, owners(offsets(joined.size)), joined.items)
    return folded, Fold(graph.origin, onward)


def _grouped(keys: Ints, values: Ints, n_keys: int) -> tuple[Ints, Ints]:
    """The distinct values of each key, as adjacency arrays.

    `adjacency` drops self-loops, but here a key may be its own value. So the values are shifted past all keys and back.
    """
    first, shifted = adjacency(keys, values + n_keys, n_keys)
    return first, shifted - n_keys


def _unfold(folds: list[Fold], side: int, budget: Budget) -> Lists:
    """The labels of each graph from those of the next, beginning with the last."""
    labels = Lists(*np.empty((3, 0), np.int32))
    for fold in reversed(folds):
        larger = _unite(*fold.onward[side], labels, fold.origin, len(folds[0].origin), budget)
        budget.held += larger.nbytes - labels.nbytes
        labels = larger
    return labels


def _sorted(labels: Lists, first_hop: int, budget: Budget) -> Lists:
    """Sort each label, a quantum of entries at a time, and number its nodes from `first_hop`."""
    first = offsets(labels.size)
    cuts = np.unique([*np.searchsorted(first, np.arange(0, first[-1], QUANTUM)), len(labels.size)])
    for start, end in itertools.pairwise(cuts):
        budget.check(done=start / len(first))
        part = labels.items[first[start] : first[end]]
        keys = owners(first[start : end + 1]).astype(np.int64) << 32 | part
        keys.sort()
        part[:] = keys.astype(np.int32) + first_hop
    return labels


def _unite(first: Ints, head: Ints, lists: Lists, own: Ints, n_values: int, budget: Budget) -> Lists:
    """A list for each node v, without repeats: `own[v]`, unless that is `NO_NODE`, and the `lists` of v's neighbours."""
    starts, marks = np.zeros(len(own) + 1, np.int32), np.full(n_values, NO_NODE, np.int32)
    items, node = np.empty(0, np.int32), 0
    while node < len(own):
        budget.check(needs=items.nbytes, done=node / len(own))
        if int(starts[node]) + n_values > len(items):
            items = grown(items, int(starts[node]) + 2 * n_values, budget)
        node = unite_lists(first, head, lists, own, node, marks, starts, items)
    return Lists(starts[:-1], np.diff(starts), items[: starts[-1]])


@kernel
def unite_lists(
    first: Ints, head: Ints, lists: Lists, own: Ints, node: int, marks: Ints, starts: Ints, items: Ints
) -> int:
    """Resume `_unite` at `node`, for a `QUANTUM` of work or until `items` may overflow. Returns the next node to do."""
    used, effort = wide(starts[node]), 0
    while node < len(own) and effort < QUANTUM and used + len(marks) <= len(items):
        if own[node] != NO_NODE:
            items[used], marks[own[node]] = own[node], node
            used += 1
        for edge in range(first[node], first[node + 1]):
            start, size = lists.start[head[edge]], lists.size[head[edge]]
            effort += size + 1
            for value in lists.items[start : start + size]:
                if marks[value] != node:
                    items[used], marks[value] = value, node
                    used += 1
        node += 1
        starts[node] = used
    return node

"""PPL: Yano, Akiba, Iwata and Yoshida, "Fast and scalable reachability queries on graphs by pruned labeling with
landmarks and paths", 2013.

Pruned searches start from the nodes of a few heavy paths, and then from every other node, heaviest first.
The build takes O(n m) time at worst.
"""

import numpy as np

from preach_core.baselines.budget import Budget
from preach_core.baselines.hop_labels import LANDMARKS, MOST_PATHS, PATH_LENGTH, Labeled, pack
from preach_core.baselines.labeling import search_labels
from preach_core.baselines.topology import heaviest_first, in_out_weights, order_and_levels
from preach_core.index.build.condense import Dag
from preach_core.index.records import FORWARD, NO_NODE
from preach_core.support.arrays import Ints
from preach_core.support.jit import kernel

_SHORTEST_PATH = 10


class Ppl(Labeled):
    """PPL, pruned path labeling: each node has two labels, and a query compares the source's with the target's.

    The labels name places on up to 50 paths of at least 10 nodes, and then single nodes, called landmarks.
    """

    _first_landmark = LANDMARKS

    def _build(self, dag: Dag, budget: Budget) -> tuple[Ints, ...]:
        with budget.phase("choosing paths"):
            budget.check(needs=32 * dag.n_nodes)
            weights = in_out_weights(dag)
            order, levels = order_and_levels(dag.first[FORWARD], dag.head[FORWARD])
            is_deep = levels.max(initial=0) + 1 >= _SHORTEST_PATH
            paths = _take_paths(dag, order, weights, budget) if is_deep else []
            landmarks = heaviest_first(weights)
        with budget.phase("labels"):
            labels = search_labels(dag, paths, landmarks, budget, prune=True)
            return *pack([[side] for side in labels], budget), levels


def _take_paths(dag: Dag, order: Ints, weights: Ints, budget: Budget) -> list[Ints]:
    """The heaviest path, again and again. A node that is taken loses its weight, and later paths step over it."""
    first, head = dag.first[FORWARD], dag.head[FORWARD]
    totals, path = np.empty(dag.n_nodes, np.int64), np.empty(dag.n_nodes, np.int32)
    paths: list[Ints] = []
    while len(paths) < MOST_PATHS:
        budget.check(done=len(paths) / MOST_PATHS)
        length = heaviest_path(first, head, order, weights, totals, path)
        if length < _SHORTEST_PATH:
            break
        paths.append(path[: min(length, PATH_LENGTH)].copy())
        weights[paths[-1]] = 0
    return paths


@kernel
def heaviest_path(first: Ints, head: Ints, order: Ints, weights: Ints, totals: Ints, path: Ints) -> int:
    """Fill `path` with the nodes that still have weight on the heaviest path, and count them."""
    heaviest = order[-1]
    for place in range(len(order) - 1, -1, -1):
        node, onward = order[place], 0
        for edge in range(first[node], first[node + 1]):
            onward = max(onward, totals[head[edge]])
        totals[node] = weights[node] + onward
        if totals[node] > totals[heaviest]:
            heaviest = node
    length = 0
    while heaviest != NO_NODE:
        node, heaviest = heaviest, NO_NODE
        if weights[node] > 0:
            path[length] = node
            length += 1
        for edge in range(first[node], first[node + 1]):
            if totals[head[edge]] == totals[node] - weights[node]:
                heaviest = head[edge]
                break
    return length

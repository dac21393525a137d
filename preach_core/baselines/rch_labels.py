"""Two-hop labels from the search spaces of the hierarchy, as the PReaCH paper's conclusion proposes.

s reaches t exactly if the forward search space of s and the backward one of t share a node (Theorem 1), so the search
spaces can serve as labels. They are filled the other way round: each node, from the last contracted to the first,
enters the labels of the earlier nodes whose search would find it. The build takes O(n m) time at worst.
A long path is such a case: it is contracted from its ends, so a label names all nodes as far as the middle.
"""

from typing import TYPE_CHECKING

import numpy as np

from preach_core.baselines.budget import Budget
from preach_core.baselines.hop_labels import Labeled, pack
from preach_core.baselines.labeling import search_labels
from preach_core.baselines.topology import contraction_order, order_and_levels
from preach_core.graph.graph import Graph
from preach_core.index.build.condense import Dag
from preach_core.index.records import FORWARD
from preach_core.support.arrays import Ints, Progress

if TYPE_CHECKING:
    import networkx as nx


class RchLabels(Labeled):
    """Each node stores its two search spaces in the hierarchy, and a query compares the source's with the target's.

    Parameters
    ----------
    graph
        A `Graph` or a NetworkX graph.
    prune
        Whether to leave a node out of a label where one that was contracted later already connects the two, as PPL
        does. Without that, the labels are the whole search spaces.
    max_seconds, max_bytes
        The most CPU time that the build may take, and the most memory for its arrays. None sets no limit.
    progress
        Is called with the name of a phase and its finished share, from 0 to 1. It may raise to cancel.

    Raises
    ------
    LimitError
        If the build exceeds `max_seconds` or `max_bytes`.
    ValueError
        If `graph` is not a graph, or an option is not valid.

    Examples
    --------
    >>> RchLabels(Graph.from_edges([("a", "b"), ("b", "c")])).reachable("a", "c")
    True
    """

    def __init__(
        self,
        graph: "Graph | nx.Graph",
        *,
        prune: bool = True,
        max_seconds: float | None = None,
        max_bytes: float | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._prune = bool(prune)
        super().__init__(graph, max_seconds=max_seconds, max_bytes=max_bytes, progress=progress)

    def _build(self, dag: Dag, budget: Budget) -> tuple[Ints, ...]:
        with budget.phase("contraction"):
            last_first = np.empty(dag.n_nodes, np.int32)
            last_first[dag.n_nodes - contraction_order(dag, budget)] = np.arange(dag.n_nodes)
        with budget.phase("labels"):
            labels = search_labels(dag, [], last_first, budget, prune=self._prune)
            levels = order_and_levels(dag.first[FORWARD], dag.head[FORWARD])[1]
            return *pack([[side] for side in labels], budget), levels

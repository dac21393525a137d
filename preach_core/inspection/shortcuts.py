"""Contraction in an arbitrary order (Theorem 1), which PReaCH avoids because it forces shortcuts."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from preach_core.index.build.condense import Dag
from preach_core.index.records import FORWARD


class Contraction(NamedTuple):
    """One node's turn: the neighbours it still had, and the shortcuts that replace the paths through it."""

    node: int
    tails: list[int]
    heads: list[int]
    shortcuts: list[tuple[int, int]]


def contract_in_order(dag: Dag, order: Iterable[int]) -> Iterator[Contraction]:
    """Remove the nodes one by one, keeping reachability among the rest. It is meant for small graphs."""
    import networkx as nx

    rest = nx.DiGraph({node: dag.neighbours(node, FORWARD).tolist() for node in range(dag.n_nodes)})
    place = {node: number for number, node in enumerate(nx.topological_sort(rest))}
    for node in order:
        tails, heads = sorted(rest.predecessors(node)), sorted(rest.successors(node))
        rest.remove_node(node)
        shortcuts = []
        # Short spans first, since a short shortcut can make a longer one needless.
        for tail, head in sorted(product(tails, heads), key=lambda pair: place[pair[1]] - place[pair[0]]):
            if not nx.has_path(rest, tail, head):
                rest.add_edge(tail, head)
                shortcuts.append((tail, head))
        yield Contraction(node, tails, heads, shortcuts)

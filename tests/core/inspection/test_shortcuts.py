import random

import networkx as nx
import numpy as np
import pytest

import preach_core as pc
from preach_core.inspection.shortcuts import contract_in_order
from tests.graphs import random_graph


@pytest.mark.parametrize("seed", range(0, 30, 3))
def test_any_order_with_its_shortcuts_leaves_an_up_down_path_for_exactly_the_reachable_pairs(seed):
    graph = random_graph(seed, most=20)
    order = random.Random(seed).sample(list(graph), len(graph))
    shortcuts = [
        edge
        for step in contract_in_order(pc.build_index(graph)._tables.dag, order)
        for edge in step.shortcuts
    ]
    up, down = nx.empty_graph(graph, nx.DiGraph), nx.empty_graph(graph, nx.DiGraph)
    for u, v in [*graph.edges, *shortcuts]:
        (up if order.index(u) < order.index(v) else down).add_edge(u, v)
    for s in graph:
        for t in graph:
            meet = (nx.descendants(up, s) | {s}) & (nx.ancestors(down, t) | {t})
            assert bool(meet) == nx.has_path(graph, s, t)


def test_the_indexs_own_order_needs_no_shortcut_and_a_hub_in_the_middle_needs_all():
    tables = pc.build_index(nx.DiGraph([(0, 1), (2, 1), (1, 3), (1, 4)]))._tables
    assert not any(
        step.shortcuts for step in contract_in_order(tables.dag, np.argsort(tables.order).tolist())
    )
    assert sorted(next(contract_in_order(tables.dag, [1])).shortcuts) == [(0, 3), (0, 4), (2, 3), (2, 4)]

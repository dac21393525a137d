from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise, product

import networkx as nx
import numpy as np
import pytest

import preach_core as pc
from preach_core.graph.graph import assemble
from preach_core.graph.labels import NumberLabels
from preach_core.questions import kernels, walker, walking
from tests.graphs import is_path, random_graph

GRAPHS = [*map(random_graph, range(24)), *(nx.gnm_random_graph(40, 65, seed, True) for seed in range(6))]


@pytest.mark.parametrize("graph", GRAPHS)
def test_the_four_questions_equal_networkx(graph, monkeypatch):
    monkeypatch.setattr(walking, "_FIRST_BUDGET", 2)  # So that both ends of `between` get their turns.
    graph = nx.relabel_nodes(graph, "n{}".format)
    index = pc.build_index(graph, tuned=len(graph) % 4 == 1)
    distances = dict(nx.all_pairs_shortest_path_length(graph))
    for node in graph:
        assert index.descendants(node) == nx.descendants(graph, node)
        assert index.ancestors(node) == nx.ancestors(graph, node)
    for s, t in product(graph, graph):
        assert index.between(s, t) == {v for v in distances[s] if t in distances[v]}
        path = index.shortest_path(s, t)
        if t in distances[s]:
            assert is_path(graph, path, s, t) and len(path) == distances[s][t] + 1
        else:
            assert path is None


@pytest.mark.parametrize("graph", [*GRAPHS, nx.cycle_graph(9, nx.DiGraph)])
def test_cycle_groups_and_shortest_loops_equal_networkx(graph):
    walk = walker(pc.build_index(graph))
    groups = [sorted(part) for part in nx.strongly_connected_components(graph) if len(part) > 1]
    assert [ids.tolist() for ids in walk.cycle_groups()] == sorted(groups, key=lambda ids: (-len(ids), ids))
    for node in graph:
        ways_back = [d for v, d in nx.shortest_path_length(graph, node).items() if graph.has_edge(v, node)]
        loop = walk.shortest_loop(node)
        if ways_back:
            assert (loop[0], loop[-1], len(loop)) == (node, node, min(ways_back) + 2)
            assert all(graph.has_edge(*edge) for edge in pairwise(loop))
        else:
            assert loop is None


def test_a_small_answer_touches_little_of_a_large_graph():
    # 0 → 1 → 2, where 0 also starts a long chain and 2 ends another. The labels count too far for a table.
    n = 200_003
    out, back = np.arange(3, 100_003), np.arange(100_003, n)
    tails, heads = np.r_[0, 1, 0, out[:-1], back], np.r_[1, 2, out, back[1:], 2]
    index = pc.build_index(pc.Graph.from_arrays(tails, heads, n))
    assert (index.shortest_path(0, 2), index.between(0, 2)) == ([0, 1, 2], {0, 1, 2})
    assert (index.descendants(1), index.ancestors(1), index.between(3, 2)) == ({2}, {0}, set())
    [(scratch, *_)] = walker(index)._idle
    assert np.count_nonzero(scratch[kernels.QUEUE :]) < 20
    assert "_table" not in vars(index.graph.labels)


@pytest.mark.parametrize("count", [3, 100_001])
def test_integers_find_labels_that_spell_them(count):
    index = pc.build_index(assemble(NumberLabels(count, start=1, text=True), [0, 1], [1, 2]))
    assert (index.shortest_path(1, "3"), index.shortest_path(2, "2")) == (["1", "2", "3"], ["2"])
    assert (index.descendants(2), index.between("1", 2)) == ({"3"}, {"1", "2"})


def test_threads_share_an_index():
    graph = nx.gnm_random_graph(400, 600, 1, True)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(pc.build_index(graph).descendants, graph))
    assert found == [nx.descendants(graph, node) for node in graph]


@pytest.mark.parametrize("call", ["shortest_path a x", "descendants x", "ancestors x", "between x a"])
def test_an_unknown_label_is_named(call):
    name, *labels = call.split()
    with pytest.raises(pc.UnknownNodeError, match="'x'"):
        getattr(pc.build_index(pc.Graph.from_edges([("a", "b")])), name)(*labels)

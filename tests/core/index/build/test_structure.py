import networkx as nx
import pytest

import preach_core as pc
from tests.graphs import all_dags, random_graph


def condensed(graph):
    """The component graph, with each component named by its first member."""
    first = {node: min(part) for part in nx.strongly_connected_components(graph) for node in part}
    dag = nx.empty_graph(sorted(set(first.values())), create_using=nx.DiGraph)
    dag.add_edges_from((first[u], first[v]) for u, v in graph.edges if first[u] != first[v])
    return dag


def sides(graph):
    index, dag = pc.build_index(graph), condensed(graph)
    yield dag, {v: index.node(v).forward for v in dag}
    yield dag.reverse(), {v: index.node(v).backward for v in dag}


def test_full_ranges_hold_only_reachable_nodes_and_empty_ranges_none():
    for graph in [*all_dags(5), *map(random_graph, range(60))]:
        for dag, nodes in sides(graph):
            assert sorted(node.number for node in nodes.values()) == list(range(1, len(dag) + 1))
            for v, node in nodes.items():
                reached = {nodes[w].number for w in nx.descendants(dag, v) | {v}}
                assert all(numbers and set(numbers) <= reached for numbers in node.full)
                assert all(numbers and not set(numbers) & reached for numbers in node.empty)
                assert (node.phi_min, node.phi_hat) == (min(reached), max(reached))


@pytest.mark.parametrize("seed", range(20))
def test_bounds_follow_their_recurrences(seed):
    for dag, nodes in sides(random_graph(seed)):
        for v, node in nodes.items():
            earlier = [w for w in dag[v] if nodes[w].number < node.number]
            gaps = [nodes[w].phi_hat for w in earlier] + [nodes[w].phi_gap for w in dag[v]]
            assert node.phi_gap == max(gaps, default=0)
            offered = earlier + [nodes[w].p_tree for w in dag[v] if nodes[w].p_tree is not None]
            sizes = [len(nodes[w].full[0]) for w in offered if nodes[w].number < node.number]
            assert [len(numbers) for numbers in node.full[1:]] == sorted(sizes)[-1:]


@pytest.mark.parametrize("seed", range(20))
def test_a_level_is_the_longest_path_from_a_source(seed):
    for dag, nodes in sides(random_graph(seed)):
        expected = {v: level for level, layer in enumerate(nx.topological_generations(dag)) for v in layer}
        assert {v: node.level for v, node in nodes.items()} == expected


@pytest.mark.parametrize("priority", ["degree", "remaining"])
@pytest.mark.parametrize("seed", range(20))
def test_contraction_takes_a_source_or_sink_of_smallest_degree_and_stores_each_edge_once(seed, priority):
    graph = random_graph(seed)
    index, dag = pc.build_index(graph, priority=priority), condensed(graph)
    rest = dag.copy()
    degree = dag.degree if priority == "degree" else rest.degree
    for v in sorted(dag, key=lambda v: index.node(v).order):
        ready = [w for w in rest if not rest.in_degree(w) or not rest.out_degree(w)]
        assert v in ready
        assert degree(v) == min(degree(w) for w in ready)
        assert index.node(v).forward.edges == tuple(sorted(rest.successors(v)))
        assert index.node(v).backward.edges == tuple(sorted(rest.predecessors(v)))
        rest.remove_node(v)
    assert index.nbytes == 64 * len(dag) + 4 * dag.number_of_edges()


@pytest.mark.parametrize("seed", range(20))
def test_members_are_the_strongly_connected_components(seed):
    graph = random_graph(seed)
    index = pc.build_index(graph)
    expected = {tuple(sorted(part)) for part in nx.strongly_connected_components(graph)}
    assert {index.node(v).members for v in graph} == expected
    assert index.n_components == len(expected)


def test_the_dfs_starts_at_the_source_of_the_largest_tree():
    graph = pc.Graph.from_edges([("a", "b"), ("x", "y"), ("y", "z")])
    assert pc.build_index(graph).node("x").forward.number == 1
    assert pc.build_index(graph, root_order="smallest").node("a").forward.number == 1


def test_a_void_gap_is_left_out_and_p_tree_never_lies_inside_the_own_range():
    root = pc.build_index(nx.DiGraph([(1, 2), (1, 3), (3, 2)])).node(1).forward
    assert (root.phi_gap, root.p_tree, root.full, root.empty) == (2, None, (range(1, 4),), ())


def test_the_order_of_the_edges_does_not_change_the_index():
    graph = random_graph(7)
    edges = list(graph.edges)
    one, other = (pc.build_index(pc.Graph.from_edges(e, nodes=graph)) for e in (edges, edges[::-1]))
    assert one.to_frame().equals(other.to_frame())

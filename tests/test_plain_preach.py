"""docs/plain_preach.py and the kernels are one algorithm: the same values, reached by the same steps."""

import itertools
from random import Random

import networkx as nx
import pytest

import preach_core as pc
from docs.plain_preach import PlainIndex
from preach_core.heuristics import RULES, SETTINGS
from preach_core.inspection import CONDENSE
from tests.graphs import all_dags, random_graph, truth

# The one of a step's values that the plain version tells.
TOLD = {
    "ready": "priority",
    "contract": "order",
    "level_root": "level",
    "level_take": "level",
    "level_update": "level",
    "tree_size": "size",
    "dfs_enter": "number",
    "dfs_skip": "other_number",
    "dfs_finish": "phi_hat",
    "bound_min": "phi_min",
    "bound_gap": "phi_gap",
    "bound_ptree": "first",
    "expand": "edges",
}
LOOKS_AT_AN_EDGE = ("queue", "prune", "seen", "meet", "accept")


def in_plain_terms(steps):
    def value(step):
        return step.rule.name.lower() if step.rule else step.values.get(TOLD.get(step.kind))

    return [(step.kind, step.side, step.node, step.other, value(step)) for step in steps]


def with_mixed_labels(graph):
    """Labels that cannot be sorted, so that only the order of the input can break ties."""
    return nx.relabel_nodes(graph, {v: (f"n{-v}", (v,), 100 - v)[v % 3] for v in graph})


def compare_builds(graph):
    index, plain = pc.build_index(graph, record=True), PlainIndex(graph)
    frame = index.to_frame()
    assert [list(row.items()) for row in plain.rows()] == [
        list(row.items()) for row in frame.to_dict("records")
    ]
    for side, v in itertools.product(plain.upward, plain.nodes):
        assert tuple(plain.upward[side][v]) == getattr(index.node(v), side).edges
    recorded = [
        step for phase, steps in index.build_trace.phases.items() if phase != CONDENSE for step in steps
    ]
    assert plain.build_steps == in_plain_terms(recorded)
    return index, plain


def compare_queries(graph):
    """Returns the kinds of step, sides and rules that occurred."""
    (index, plain), occurred = compare_builds(graph), set()
    for setting in SETTINGS.values():
        rules = [rule.name.lower() for rule in RULES if rule in setting]
        for s, t in itertools.product(graph, graph):
            steps = list(plain.query(s, t, rules, rch=pc.Heuristics.RCH in setting))
            trace = index.explain(s, t, heuristics=setting)
            assert steps == in_plain_terms(trace.steps), (s, t, setting)
            assert trace.expanded == sum(step.kind == "expand" for step in steps)
            assert trace.scanned == sum(
                step.kind in LOOKS_AT_AN_EDGE and step.other is not None for step in steps
            )
            occurred |= {(step.value if step.kind == "prune" else step.kind, step.side) for step in steps}
    return occurred


@pytest.mark.parametrize("n", [*range(5), pytest.param(5, marks=[pytest.mark.slow, pytest.mark.large])])
def test_every_small_dag_is_built_and_queried_by_the_same_steps(n):
    for graph in all_dags(n):
        compare_queries(graph)


def test_graphs_with_cycles_are_built_by_the_same_steps():
    for seed in range(60):
        compare_builds(with_mixed_labels(random_graph(seed, most=60)))


def test_graphs_with_cycles_are_queried_by_the_same_steps():
    graphs = [random_graph(seed, most=30) for seed in range(8)]
    occurred = set().union(*(compare_queries(with_mixed_labels(graph)) for graph in graphs))
    kinds = [
        "level",
        "backward_level",
        "above",
        "below",
        "gap",
        "accept",
        "reject",
        "seen",
        "meet",
        "exhausted",
    ]
    assert occurred >= set(itertools.product(kinds, ["forward", "backward"]))


@pytest.mark.parametrize("seed", range(12))
def test_shuffled_ties_change_no_answer(seed):
    graph = random_graph(seed, most=25)
    plain = PlainIndex(graph, Random(seed))
    assert [[plain.reachable(s, t) for t in graph] for s in graph] == truth(graph).tolist()
    assert plain.rows() == PlainIndex(graph, Random(seed)).rows()


@pytest.mark.parametrize(
    ("edges", "node", "column", "outcomes"),
    [
        pytest.param(["ab", "cd"], "a", "order", {1, 2, 3, 4}, id="contraction"),
        pytest.param(["ab", "cd"], "a", "forward_number", {1, 3}, id="roots of the DFS"),
        pytest.param(["ac", "bc"], "a", "forward_number", {1, 3}, id="roots of the levels"),
        pytest.param(["ab", "ac"], "b", "forward_number", {2, 3}, id="neighbours"),
        pytest.param(
            ["ab", "ac", "db", "dc", "ax", "xy", "yz"], "d", "forward_p_tree", {"b", "c"}, id="p_tree"
        ),
    ],
)
def test_each_kind_of_tie_can_fall_either_way(edges, node, column, outcomes):
    graph = nx.DiGraph(map(tuple, edges))
    rows = [row for seed in range(60) for row in PlainIndex(graph, Random(seed)).rows()]
    assert {row[column] for row in rows if row["node"] == node} == outcomes


def test_a_long_chain_needs_no_recursion():
    plain = PlainIndex(nx.path_graph(5000, nx.DiGraph))
    assert plain.rows()[0]["forward_phi_hat"] == 5000
    assert list(plain.query(0, 4999, rules=(), rch=False))[-1].kind == "meet"

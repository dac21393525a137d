import dataclasses
import json

import networkx as nx
import pytest

import preach_core as pc
from preach_core.heuristics import RULES
from tests.graphs import random_graph

H = pc.Heuristics


def first_rule(index, node, goal, side):
    """The table of rules, written plainly: the first that holds, with the values it compares."""
    v, g = index.node(node), index.node(goal)
    start, end = (v, g) if side == "forward" else (g, v)
    own, number = getattr(v, side), getattr(g, side).number
    extra = own.full[1] if own.p_tree is not None else range(0)
    table = [
        (start.forward.level >= end.forward.level, [g.forward.level, v.forward.level]),
        (start.backward.level <= end.backward.level, [g.backward.level, v.backward.level]),
        (number in own.full[0], [number, own.number, own.phi_hat]),
        (number in extra, [number, extra.start, extra.stop - 1]),
        (number > own.phi_hat, [number, own.phi_hat]),
        (number < own.phi_min, [number, own.phi_min]),
        (own.phi_gap < number < own.number, [number, own.phi_gap, own.number]),
    ]
    return next(
        ((rule, values) for rule, (holds, values) in zip(RULES, table, strict=True) if holds), (None, [])
    )


def test_each_step_reports_the_first_rule_that_holds_with_the_numbers_compared():
    fired = set()
    for seed in range(5):
        graph = random_graph(seed)
        index = pc.build_index(graph)
        for s in graph:
            for t in graph:
                for step in index.explain(s, t).steps:
                    if step.kind in ("test", "queue", "prune", "accept", "reject"):
                        goal = t if step.side == "forward" else s
                        assert (step.rule, list(step.values.values())) == first_rule(
                            index, step.node, goal, step.side
                        )
                        fired.add(step.rule)
    assert fired == {None, *RULES}


def test_sides_take_turns_and_a_no_on_rch_needs_both_queues_empty():
    graph = random_graph(9, most=25)
    index = pc.build_index(graph)
    for s, t in nx.non_edges(graph):
        trace = index.explain(s, t, heuristics=H.RCH)
        queues, due = {"forward": [s], "backward": [t]}, "forward"
        for step in trace.steps:
            other = "backward" if step.side == "forward" else "forward"
            if step.kind == "expand":
                assert step.side == due or not queues[due]
                assert step.node == queues[step.side].pop(0)
                due = other
            elif step.kind == "queue":
                queues[step.side].append(step.node)
        assert trace.reachable or queues == {"forward": [], "backward": []}


@pytest.mark.parametrize("seed", range(10))
def test_the_build_trace_tells_every_stored_value_and_its_supplier(seed):
    graph = random_graph(seed)
    index = pc.build_index(graph, record=True)
    assert index.to_frame().equals(pc.build_index(graph).to_frame())
    assert not index.build_trace.truncated
    told = dict.fromkeys(("contract", "assign", "level_update", "dfs_enter"), 0)
    for step in index.build_trace.steps:
        node, values = index.node(step.node), step.values
        own = getattr(node, step.side)
        supplier = None if step.other is None else getattr(index.node(step.other), step.side)
        told[step.kind] = told.get(step.kind, 0) + 1
        match step.kind:
            case "close":
                assert values["size"] == len(node.members)
            case "contract":
                assert values["order"] == node.order
            case "assign":
                assert step.other in own.edges
            case "level_take":
                assert values["level"] == own.level
            case "dfs_finish":
                assert (values["number"], values["phi_hat"]) == (own.number, own.phi_hat)
            case "bound_min":
                assert values["phi_min"] == own.phi_min == supplier.phi_min
            case "bound_gap":
                assert (
                    values["phi_gap"]
                    == own.phi_gap
                    == (supplier.phi_hat if values["direct"] else supplier.phi_gap)
                )
            case "bound_ptree":
                assert own.p_tree == (step.other if values["direct"] else supplier.p_tree)
    n, m = index.n_components, nx.condensation(graph).number_of_edges()
    assert [told[kind] for kind in ("contract", "assign", "level_update", "dfs_enter")] == [
        n,
        m,
        2 * m,
        2 * n,
    ]


def test_a_capped_build_recording_says_so_and_keeps_the_beginning_of_each_phase():
    graph = random_graph(4)
    whole, cut = (pc.build_index(graph, record=True, max_steps=cap).build_trace for cap in (10**6, 7))
    assert (cut.truncated, cut.n_steps) == (True, whole.n_steps)
    assert cut.phases == {phase: steps[:7] for phase, steps in whole.phases.items()}
    assert "truncated" in str(cut)


def test_a_trace_prints_its_story_and_exports_every_step():
    index = pc.build_index(pc.Graph.from_edges([("curl", "ssl"), ("ssl", "zlib")]))
    assert "its level, 2, is not below the level of curl, 0" in str(index.explain("zlib", "curl"))
    trace = index.explain("curl", "zlib", heuristics=H.NONE)
    assert "Path: curl → ssl → zlib" in str(trace)
    kinds = ["test", "test", "expand", "queue", "expand", "meet"]
    assert (
        [step["kind"] for step in json.loads(trace.to_json())["steps"]]
        == list(trace.to_frame().kind)
        == kinds
    )
    with pytest.raises(dataclasses.FrozenInstanceError):
        trace.steps[0].node = "other"

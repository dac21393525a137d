"""The numbers in every kind of sentence, held against the index and NetworkX."""

import re

import networkx as nx

import preach_core as pc
from explorer.samples import samples
from explorer.scene.names import bold
from explorer.views.coverage import coverage_scene
from explorer.views.graph import answer_scene, figures, merging_scene
from explorer.views.hierarchy import any_order
from explorer.views.hierarchy.search_spaces import spaces_scene
from explorer.views.hierarchy.split import split_scene
from explorer.views.levels import levels_scene
from explorer.views.ranges.forest import ranges_scene
from preach_core.experiments import random_dag
from preach_core.heuristics import RULES
from preach_core.inspection import sentence as describe
from preach_core.trace.build_sentences import describe_build_step
from preach_core.trace.steps import Kind
from tests.core.index.build.test_structure import condensed
from tests.graphs import random_graph, truth

H = pc.Heuristics
LEMMAS = dict(zip(RULES, [2, 2, 3, 5, 4, 6, 7], strict=True))
QUERY_KINDS = set(list(Kind)[list(Kind).index(Kind.TEST) :])


def numbers(sentence):
    """All numbers but those in names, and those of lemmas and theorems."""
    plain = re.sub(r"\x02.*?\x03|\((Lemma|Theorem) \d\)", "", sentence)
    return [int(number.replace(",", "")) for number in re.findall(r"\d+(?:,\d{3})*", plain)]


def names(sentence):
    return [int(name) for name in re.findall(r"\x02(.*?)\x03", sentence)]


def gap_numbers(side):
    gap = range(side.phi_gap + 1, side.number)
    return [gap[0], gap[-1]] if gap else [side.number]


def rule_numbers(index, step, goal):
    own, other = getattr(index.node(step.node), step.side), getattr(index.node(goal), step.side)
    if step.rule in H.LEVELS:
        kind = "forward" if step.rule is H.LEVEL else "backward"
        return [getattr(index.node(label), kind).level for label in (step.node, goal)]
    bounds = {
        H.OWN_RANGE: [own.number, own.phi_hat],
        H.PTREE_RANGE: [own.full[-1][0], own.full[-1][-1]],
        H.ABOVE: [own.phi_hat],
        H.BELOW: [own.phi_min],
        H.GAP: [own.phi_gap, own.number],
    }
    return [other.number, *bounds[step.rule]]


def test_query_sentences_hold_the_numbers_of_the_index():
    seen = set()
    for seed in range(4):
        graph = random_graph(seed)
        index = pc.build_index(graph)
        for trace in (
            index.explain(s, t, heuristics=h) for s in graph for t in graph for h in (None, H.RCH | H.GAP)
        ):
            for step in trace.steps:
                sentence = describe(trace, step, bold)
                seen |= {step.kind, (step.rule, step.side)}
                expected = []
                if step.rule:
                    expected = rule_numbers(
                        index, step, trace.target if step.side == "forward" else trace.source
                    )
                    assert f"(Lemma {LEMMAS[step.rule]})" in sentence
                elif step.kind == "expand":
                    edges = getattr(index.node(step.node), step.side).edges
                    expected = [len(edges)] * bool(edges)
                assert numbers(sentence) == expected, sentence
                if step.rule and step.rule in H.LEVELS and expected[0] != expected[1]:
                    assert ("is not below" in sentence) == (expected[0] > expected[1]), sentence
            assert sentence.startswith("Yes" if trace.reachable else "No")
    assert seen >= QUERY_KINDS | {(rule, side) for rule in RULES for side in ("forward", "backward")}


def test_hub_sentences_state_facts_of_the_graph():
    graph = random_dag(60, 150, seed=1).to_networkx()
    index, forms = pc.build_index(graph, hubs=4), set()
    for trace in (index.explain(s, t, heuristics=H.HUBS) for s in graph for t in graph):
        for step in (step for step in trace.steps if step.rule):
            why = describe(trace, step).split(": ")[-1].removesuffix(" (hubs, an extension).")
            form, nodes = (
                re.sub(r"\d+|\bit\b", "_", why),
                [step.node if n == "it" else int(n) for n in re.findall(r"\d+|\bit\b", why)],
            )
            a, b, c = nodes
            claims = {
                "_ reaches the hub _, which reaches _": [(a, b, True), (b, c, True)],
                "_ reaches the hub _, and _ does not": [(a, b, True), (c, b, False)],
                "the hub _ reaches _, but not _": [(a, b, True), (a, c, False)],
            }[form]
            assert all(nx.has_path(graph, u, v) == holds for u, v, holds in claims), why
            forms.add((form, step.side))
    assert len(forms) == 5  # A hub between the two is always found by the forward first test.


def build_numbers(index, dag, step, memory):
    """What a sentence of the build must say, from the finished index and from NetworkX."""
    node = index.node(step.node)
    own, walked = getattr(node, step.side), dag if step.side == "forward" else dag.reverse(copy=False)
    other = None if step.other is None else getattr(index.node(step.other), step.side)
    gone = memory.setdefault("gone", set())
    arrived = memory.setdefault((step.side, step.node), [])
    left = sum(w not in gone for w in nx.all_neighbors(dag, step.node)) if step.node in dag else 0
    priority = left if memory["priority"] == "remaining" else dict(dag.degree).get(step.node)
    match step.kind:
        case "close" if len(node.members) > 1:
            return [len(node.members)]
        case "ready" | "requeue":
            return [priority]
        case "contract":
            gone.add(step.node)
            return [node.order, priority, *[left] * bool(left)]
        case "level_root" | "level_take":
            memory["tree"] = 1 if step.kind == "level_root" else memory["tree"] + 1
            return [own.level]
        case "level_update":
            before = max(arrived, default=0)
            arrived.append(other.level + 1)
            awaited = walked.in_degree(step.node) - len(arrived)
            return [other.level, *dict.fromkeys([before, max(arrived)]), *[awaited] * bool(awaited)]
        case "tree_size":
            memory["size", step.side, step.node] = memory["tree"]
            return [memory["tree"]]
        case "dfs_enter":
            return [own.number] if other else [own.number, memory["size", step.side, step.node]]
        case "dfs_skip":
            return [other.number]
        case "dfs_finish":
            return [own.number, own.phi_hat]
        case "bound_min":
            return [own.phi_min]
        case "bound_gap":
            return [own.phi_gap, *gap_numbers(own)]
        case "bound_ptree":
            return [own.full[1][0], own.full[1][-1]]
    return []


def test_build_sentences_hold_the_numbers_of_the_index():
    seen = set()
    for seed in range(12):
        graph, memory = random_graph(seed), {"priority": ("degree", "remaining")[seed % 2]}
        index, dag = pc.build_index(graph, record=True, priority=memory["priority"]), condensed(graph)
        for step in index.build_trace.steps:
            sentence = describe_build_step(step, bold)
            assert numbers(sentence) == build_numbers(index, dag, step, memory), sentence
            if step.kind == "assign":
                assert dag.has_edge(*names(sentence)), sentence
            seen.add(step.kind)
    assert seen == set(Kind) - QUERY_KINDS


def closing(scene):
    return numbers(scene.frames[-1].say)


def test_the_closing_sentence_of_each_node_view_holds_the_numbers_of_the_index():
    graph = random_graph(11, most=30)
    index, dag = pc.build_index(graph), condensed(graph)
    n, nodes = len(dag), {v: index.node(v) for v in dag}
    up = [nx.DiGraph({v: getattr(nodes[v], side).edges for v in dag}) for side in ("forward", "backward")]
    for number, (v, node) in enumerate(nodes.items()):
        own, stored = node.forward, len(node.forward.edges + node.backward.edges)
        assert closing(split_scene(index, number)) == [node.order, n, *[stored] * bool(stored)]
        spaces = [nx.descendants(dag, v), nx.ancestors(dag, v), *(nx.descendants(side, v) for side in up)]
        assert closing(spaces_scene(index, number)) == [len(space) + 1 for space in spaces]

        cannot = set(dag) - nx.ancestors(dag, v) - {v}
        out = [
            w
            for w in cannot
            if nodes[w].forward.level >= own.level or nodes[w].backward.level <= node.backward.level
        ]
        assert closing(levels_scene(index, number)) == [own.level, node.backward.level] * 2 + [
            len(out),
            len(cannot),
        ]

        gap = [own.phi_gap, *gap_numbers(own)] if own.phi_gap else []
        assert closing(ranges_scene(index, number)) == [
            own.number,
            sum(map(len, own.full + own.empty)),
            n,
            *gap,
        ]


def test_the_sentences_about_a_whole_graph_hold_its_numbers():
    graph = nx.convert_node_labels_to_integers(samples()["tour"].graph().to_networkx())
    index, dag = pc.build_index(graph), condensed(graph)
    cycles = [len(part) for part in nx.strongly_connected_components(graph) if len(part) > 1]
    assert closing(merging_scene(index, 0)) == [sum(cycles), len(cycles), len(dag), dag.number_of_edges()]

    costs = {(s, t): index.explain(s, t).expanded for s in dag for t in dag if s != t}
    searched = sum(cost > 0 for cost in costs.values())
    assert closing(coverage_scene(index)) == [
        len(costs) - searched,
        len(costs),
        searched,
        max(costs.values()),
    ]
    longest = max(costs, key=costs.get)
    assert closing(answer_scene(index, *longest))[-1] == costs[longest]

    scene = any_order.any_order_scene(index, [any_order.busiest(index)])
    drawn = sum(style == "shortcut" for style, _ in scene.looks(-1).values())
    assert closing(scene) == [drawn, dag.number_of_edges()]

    n = len(graph)
    assert figures(index)["Positive pairs"][0] == f"{100 * (truth(graph).sum() - n) / (n * n - n):.1f} %"
    assert figures(index)["Levels"][0] == str(nx.dag_longest_path_length(dag) + 1)

"""The answers on `/`, against NetworkX, as whole drawings and as close-ups."""

import csv
import io
import re

import networkx as nx
import numpy as np
import pytest

import preach_core as pc
from explorer.scene.excerpts import PER_CLICK
from explorer.scene.framing import CLOSE_UP, WHOLE, Framing
from explorer.scene.layout import graphviz, lay_out
from explorer.scene.names import unmarked
from explorer.views.graph import answer_scene
from explorer.views.own_graph.close_ups import routes, spreading
from explorer.views.own_graph.questions import (
    between_scene,
    loop_scene,
    nodes_csv,
    relatives,
    relatives_scene,
)
from preach_core.graph.graph import assemble
from preach_core.graph.labels import ObjectLabels
from preach_core.inspection import BACKWARD, FORWARD
from tests.explorer.scenes import chain, cycle, star

CASES = pytest.mark.parametrize(
    ("seed", "show"), [(seed, show) for seed in range(4) for show in (WHOLE, CLOSE_UP)]
)


@pytest.fixture(autouse=True)
def without_graphviz(monkeypatch):
    """Positions do not matter here, and each run of Graphviz is a process."""

    def absent(*arguments, **options):
        raise OSError

    monkeypatch.setattr(graphviz.subprocess, "run", absent)
    yield
    lay_out.cache_clear()


def case(seed):
    """Seed 0 gives an acyclic graph."""
    graph = nx.gnm_random_graph(30, 48, seed=seed, directed=True)
    if seed == 0:
        graph.remove_edges_from([(u, v) for u, v in graph.edges if u > v])
    return graph, pc.build_index(graph), np.random.default_rng(seed).permutation(30).reshape(-1, 2).tolist()


def styled(scene, style):
    return {mark.pick for mark, look in scene.looks(-1).items() if mark.kind == "node" and look[0] == style}


def drawn(scene):
    return {mark.pick for mark in scene.marks() if isinstance(mark.pick, int)}


def said(scene):
    return unmarked(scene.frames[-1].say)


def route_in(sentence):
    return [int(node) for node in re.search(r"\d+( → \d+)+", sentence)[0].split(" → ")]


@CASES
def test_the_path_is_a_shortest_one_of_the_input_and_a_no_shows_both_sides(seed, show):
    graph, index, pairs = case(seed)
    for s, t in [*pairs, *list(graph.edges)[:2]]:
        scene = answer_scene(index, s, t, framing=Framing(show))
        if not nx.has_path(graph, s, t):
            assert said(scene).startswith(f"No, {s} does not reach {t}.")
            assert styled(scene, "descendant") == drawn(scene) & {s, *nx.descendants(graph, s)}
            assert styled(scene, "ancestor") == drawn(scene) & {t, *nx.ancestors(graph, t)}
            continue
        path, length = route_in(said(scene)), nx.shortest_path_length(graph, s, t)
        assert said(scene).startswith(f"Yes, {s} reaches {t}. A shortest path has {length} edge")
        if length >= 10:  # The sentence leaves out the middle.
            continue
        assert (path[0], path[-1], len(path), nx.is_path(graph, path)) == (s, t, length + 1, True)
        assert styled(scene, "path") == drawn(scene) & set(path)
        assert len(path) > 7 or drawn(scene) >= set(path)


@CASES
def test_descendants_and_ancestors_count_the_users_nodes(seed, show):
    graph, index, pairs = case(seed)
    for (node, _), side in zip(pairs, [FORWARD, BACKWARD] * 5, strict=False):
        facing = graph if side == FORWARD else graph.reverse()
        truth, near = nx.descendants(facing, node), sorted(facing[node])
        ids, direct = relatives(index, node, side)
        assert (sorted(ids), direct.tolist(), ids[: len(near)].tolist()) == (sorted(truth), near, near)
        scene = relatives_scene(index, node, side, framing=Framing(show))
        assert styled(scene, ("descendant", "ancestor")[side]) == drawn(scene) & truth
        assert said(scene).startswith(
            f"{node} {('reaches', 'is reached from')[side]} {len(truth) or 'no'} other"
        )
        if len(truth) > len(near):
            assert f"{len(near)} directly, and {len(truth) - len(near)} through others" in said(scene)


@CASES
def test_between_holds_what_s_reaches_and_what_reaches_t(seed, show):
    graph, index, pairs = case(seed)
    for s, t in pairs:
        truth = {s, *nx.descendants(graph, s)} & {t, *nx.ancestors(graph, t)}
        scene = between_scene(index, s, t, framing=Framing(show))
        assert styled(scene, "between") == drawn(scene) & truth
        assert (f"through {len(truth)} nodes" if truth else "Nothing lies between") in said(scene)
        assert not truth or show == WHOLE or drawn(scene) <= truth


@CASES
def test_the_loop_is_a_shortest_one_through_the_node_or_else_in_the_largest_group(seed, show):
    graph, index, pairs = case(seed)
    groups = [group for group in nx.strongly_connected_components(graph) if len(group) > 1]
    for node, _ in pairs:
        sentence = said(loop_scene(index, node, framing=Framing(show)))
        if not groups:
            assert sentence.startswith("This graph has no cycle")
            continue
        own = next((group for group in groups if node in group), None)
        group = own or max(groups, key=len)
        start = node if own else min(group)
        length = 1 + min(
            nx.shortest_path_length(graph, head, start) for head in graph[start] if head in group
        )
        assert ("lies on no cycle" in sentence) == (own is None)
        assert f"{start} is one of {len(group)} nodes" in sentence
        assert f"has {length} edges" in sentence
        if length < 10:
            loop = route_in(sentence)
            assert (loop[0], loop[-1], nx.is_path(graph, loop)) == (start, start, True)


@pytest.mark.parametrize("seed", range(4))
def test_a_close_up_draws_only_real_edges_and_its_folds_count_what_is_hidden(seed):
    graph, index, pairs = case(seed)
    for s, t in pairs:
        part = spreading(index, [(s, FORWARD), (t, BACKWARD)], 7, ())
        assert set(part.edges) <= set(graph.edges)
        for anchor, side, hidden, _ in part.folds:
            assert hidden == len(set((graph.succ, graph.pred)[side][anchor]) - set(part.nodes))
        if nx.has_path(graph, s, t):
            assert set(routes(index, nx.shortest_path(graph, s, t), 11, ()).edges) <= set(graph.edges)


def test_a_click_on_a_fold_brings_out_more_of_a_fan_or_of_a_long_path():
    fan, line = pc.build_index(star(500)), pc.build_index(chain(500))
    for close_up in (
        lambda opened: spreading(fan, [(0, FORWARD)], 11, opened),
        lambda opened: routes(line, range(500), 11, opened),
    ):
        closed = close_up(())
        opened = close_up((closed.folds[0].key,))
        assert len(opened.nodes) == len(closed.nodes) + PER_CLICK
        assert len(opened.nodes) + opened.folds[0].hidden == 500


def test_a_path_inside_a_giant_cycle_is_drawn_node_by_node():
    scene = answer_scene(pc.build_index(cycle(5000)), 4998, 2)
    assert styled(scene, "path") == {4998, 4999, 0, 1, 2}
    assert sum(style == "path-edge" for style, _ in scene.looks(-1).values()) == 4


def test_the_download_has_titles_and_keeps_formulas_as_text():
    graph = assemble(ObjectLabels(["=1+1", "b"]), [0], [1], titles={"b": 'x, "y"'})
    rows = list(csv.reader(io.StringIO(nodes_csv(graph, np.array([1, 0]), {"direct": np.array([1, 0])}))))
    assert rows == [["node", "title", "direct"], ["b", 'x, "y"', "1"], ["'=1+1", "", "0"]]

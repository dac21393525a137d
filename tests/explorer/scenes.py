"""Every kind of scene, and the awkward graphs to draw them on."""

import numpy as np

import preach_core as pc
from explorer.scene.framing import CLOSE_UP, Framing
from explorer.views import practice
from explorer.views.coverage import coverage_scene
from explorer.views.graph import answer_scene, merging_scene
from explorer.views.hierarchy import any_order, what_if
from explorer.views.hierarchy.search_spaces import spaces_scene
from explorer.views.hierarchy.split import split_scene
from explorer.views.levels import levels_scene
from explorer.views.own_graph.edits import editing_scene
from explorer.views.own_graph.questions import between_scene, loop_scene, relatives_scene
from explorer.views.query.finder import opening_node, opening_query
from explorer.views.query.play import query_scene
from explorer.views.query.race import race_scene
from explorer.views.ranges.forest import ranges_scene
from preach_core.experiments import random_dag
from preach_core.inspection import inspect

H = pc.Heuristics
MARKUP = ["<b>bold</b>", "__init__", "=1+1", "</script>", "![x](y)"]


def cycle(n):
    return pc.Graph.from_arrays(np.arange(n), np.roll(np.arange(n), -1), n)


def chain(n):
    return pc.Graph.from_arrays(np.arange(n - 1), np.arange(1, n), n)


def star(n):
    return pc.Graph.from_arrays(np.zeros(n - 1, int), np.arange(1, n), n)


AWKWARD = {
    "one node": lambda: pc.Graph.from_edges([], nodes=["only"]),
    "no edges": lambda: pc.Graph.from_arrays([], [], 60),
    "many nodes, no edges": lambda: pc.Graph.from_arrays([], [], 5000),
    "small cycle": lambda: cycle(12),
    "big cycle": lambda: cycle(50_000),
    "long chain": lambda: chain(50_000),
    "small star": lambda: star(120),
    "big star": lambda: star(50_000),
    "dense": lambda: random_dag(70, 2400, seed=1),
    "300 nodes": lambda: random_dag(300, 450, seed=1),
    "odd labels": lambda: pc.Graph.from_edges(
        [(None, (1, 2)), ((1, 2), ""), ("", "\x02\n\ud800"), (1, "1"), ("x" * 900, 1)]
    ),
}


def every_scene(index):
    node, (s, t) = int(inspect(index).dag.component[opening_node(index)]), opening_query(index)
    small, pupil = any_order.any_order_graph(index, node), practice.practice_index(index)
    yield from (answer_scene(index, s, t), merging_scene(index, node), spaces_scene(index, node))
    yield from (between_scene(index, t, s), loop_scene(index, s), editing_scene(index, (s, t)))
    yield from (relatives_scene(index, s, 0), relatives_scene(index, t, 1))
    yield from (split_scene(index, node, by_height=lifted) for lifted in (False, True))
    yield from (scene(index, node, side) for scene in (levels_scene, ranges_scene) for side in (0, 1))
    yield from (query_scene(index, s, t), query_scene(index, t, s), query_scene(index, s, s))
    yield from (
        scene(index, node, framing=Framing(CLOSE_UP)) for scene in (split_scene, levels_scene, ranges_scene)
    )
    yield query_scene(index, s, t, framing=Framing(CLOSE_UP))
    yield race_scene(index, 0, index.graph.n_nodes - 1, (H.RCH, H.NONE))
    yield from (coverage_scene(index, by_cost=cost) for cost in (False, True))
    yield what_if.what_if_scene(index, pc.build_index(index.graph, priority="random"), node)
    yield any_order.any_order_scene(small, [any_order.busiest(small)])
    yield from (practice.question(pupil, 1, number).answered(0) for number in range(3))

"""What the browser receives of a map, against `explain`, `index.node` and NetworkX."""

import base64
import random

import networkx as nx
import numpy as np
import pytest

import preach_core as pc
from explorer.scene import map as maps
from explorer.scene.styles import BACKWARD, FORWARD, NO, STYLES, YES
from explorer.views.hierarchy.search_spaces import spaces_scene
from explorer.views.levels import levels_scene
from explorer.views.query.play import query_scene
from explorer.views.query.race import race_scene
from explorer.views.ranges.forest import ranges_scene
from preach_core.experiments import random_dag
from preach_core.heuristics import SETTINGS

N = 400


@pytest.fixture(scope="module")
def index():
    return pc.build_index(random_dag(N, 1800, seed=2))


def arrays(part):
    return {
        name: np.frombuffer(base64.b64decode(text), f"<u{size}").tolist()
        for name, (size, text) in part["packed"].items()
    }


def spots(sent, lane=0):
    """Each spot as its tick, its style and its node."""
    drawn, ids = sent["panels"][lane]["map"], arrays(sent["ground"])["id"]
    found = arrays(drawn)
    return [
        (tick, drawn["styles"][style], ids[dot])
        for tick, style, dot in zip(found["tick"], found["style"], found["dot"], strict=True)
    ]


def having(sent, *styles, lane=0):
    return {node for _, style, node in spots(sent, lane) if style in styles}


def searched_pairs(index, count):
    rng = random.Random(1)
    pairs = (rng.sample(range(N), 2) for _ in range(2000))
    return [pair for pair in pairs if index.explain(*pair).expanded > 2][:count]


@pytest.mark.parametrize("setting", SETTINGS.values(), ids=list(SETTINGS))
def test_each_dot_appears_at_the_edge_at_which_explain_meets_its_node(index, setting):
    pairs = searched_pairs(index, 8)
    assert {index.reachable(*pair) for pair in pairs} == {True, False}
    for pair in pairs:
        trace, sent = index.explain(*pair, heuristics=setting), query_scene(index, *pair, setting).to_dict()
        styles = {"prune": "pruned-dot", "meet": "decisive-dot", "accept": "decisive-dot"}
        scans = [step for step in trace.steps if step.other is not None]
        expected = [
            (tick, styles.get(step.kind, f"{step.side}-dot"), step.node)
            for tick, step in enumerate(scans, 1)
            if step.kind != "seen"
        ]
        drawn = sent["panels"][0]["map"]
        assert spots(sent) == expected
        assert sent["panels"][0]["work"] == trace.scanned == len(scans)
        assert drawn["path"] == (trace.path or [])
        assert drawn["pins"] == [(pair[0], "s"), (pair[1], "t")]


def test_a_race_counts_both_searches_and_says_who_did_less(index):
    pair = searched_pairs(index, 3)[-1]
    settings = pc.Heuristics.PREACH, pc.Heuristics.NONE
    own, rival = (index.explain(*pair, heuristics=setting).scanned for setting in settings)
    for order, word in ((1, "less"), (-1, "more")):
        scene = race_scene(index, *pair, settings[::order])
        assert [panel.work for panel in scene.panels] == [own, rival][::order]
        assert f"{float(f'{rival / own:.2g}'):g} times {word} work" in scene.frames[-1].say


def test_a_race_gives_the_median_gain_over_the_pairs_that_need_a_search():
    small, settings = pc.build_index(random_dag(30, 70, seed=2)), (pc.Heuristics.PREACH, pc.Heuristics.NONE)
    races = [
        [small.explain(s, t, heuristics=h) for h in settings] for s in range(30) for t in range(30) if s != t
    ]
    ratios = sorted(max(rival.scanned, 1) / max(own.scanned, 1) for own, rival in races if own.expanded)
    median = ratios[(len(ratios) - 1) // 2]
    said = race_scene(small, 0, 1, settings).frames[-1].say
    assert (
        f"Of 870 pairs tried, {len(ratios)} needed a search, and their median is {median:.2g} times less"
        in said
    )


@pytest.mark.parametrize("side", [0, 1])
def test_the_bands_cover_exactly_the_dots_of_a_nodes_ranges(index, side):
    digraph, name = index.graph.to_networkx(), ("forward", "backward")[side]
    numbers = [getattr(index.node(node), name).number for node in range(N)]
    for node in range(0, N, 17):
        sent, stored = ranges_scene(index, node, side).to_dict(), getattr(index.node(node), name)
        heights = np.array(arrays(sent["ground"])["y"]) / maps.FULL
        covered = [
            (
                band["style"],
                sorted(
                    numbers[dot] for dot in np.flatnonzero((heights > band["low"]) & (heights < band["high"]))
                ),
            )
            for band in sent["panels"][0]["map"]["bands"]
        ]
        assert covered == [
            *(("full-band", list(full)) for full in stored.full),
            *(("empty-band", list(empty)) for empty in stored.empty),
        ]
        assert having(sent, "truth-dot") == (nx.descendants, nx.ancestors)[side](digraph, node) | {node}


@pytest.mark.parametrize("side", [0, 1])
def test_the_level_line_parts_the_nodes_as_the_rule_does(index, side):
    digraph = index.graph.to_networkx()
    rule = (pc.Heuristics.LEVEL, pc.Heuristics.BACKWARD_LEVEL)[side]
    for target in (30, 200, 371):
        sent = levels_scene(index, target, side).to_dict()
        ruled_out = {node for node in range(N) if index.explain(node, target, heuristics=rule).steps[0].rule}
        beyond = (
            np.array(arrays(sent["ground"])["x"]) / maps.FULL > sent["panels"][0]["map"]["bands"][0]["left"]
        )
        assert set(np.flatnonzero(beyond).tolist()) - {target} == ruled_out
        assert having(sent, ("out-by-level-dot", "out-by-backward-level-dot")[side]) == ruled_out
        assert having(sent, "reaches-dot") == nx.ancestors(digraph, target)


def test_the_search_spaces_are_those_of_the_graph_and_of_the_stored_edges(index):
    sent = spaces_scene(index, 200).to_dict()
    for side in ("forward", "backward"):
        whole = index.graph.to_networkx() if side == "forward" else index.graph.to_networkx().reverse()
        upward = nx.DiGraph({node: getattr(index.node(node), side).edges for node in range(N)})
        for lane, digraph in enumerate((whole, upward)):
            assert having(sent, f"{side}-space-dot", lane=lane) == nx.descendants(digraph, 200)


def test_a_very_large_graph_sends_only_the_dots_that_the_search_touches(index, monkeypatch):
    pair = searched_pairs(index, 1)[0]
    whole = query_scene(index, *pair).to_dict()
    monkeypatch.setattr(maps, "MOST_DOTS", N - 1)
    dense = query_scene(index, *pair).to_dict()
    assert spots(dense) == spots(whole)
    assert len(dense["ground"]["names"]) < N / 2
    assert "density" in dense["ground"]["packed"]


def test_each_colour_has_one_meaning():
    meanings = {
        FORWARD: ("forward", "descendant"),
        BACKWARD: ("backward", "ancestor"),
    }
    for name, style in STYLES.items():
        assert name.startswith(meanings.get(style.colour, "")), name
        words = style.legend.replace(":", " ").replace(",", " ").split()
        if "search" not in words:  # An answer that needed a search is no rule's.
            assert ("yes" not in words or style.colour == YES) and (
                "no" not in words or style.colour == NO
            ), name

import itertools
import json
import math
import re

import networkx as nx
import pytest

import preach_core as pc
from explorer.samples import samples
from explorer.scene.abbreviations import Abbreviations
from explorer.scene.framing import CLOSE_UP, Framing
from explorer.scene.layout import graphviz, lay_out
from explorer.scene.layout.geometry import traced
from explorer.scene.styles import ACCENT, GREY, INK, STYLES
from explorer.views.hierarchy.split import split_scene
from explorer.views.levels import VERDICTS, levels_scene
from explorer.views.query import finder
from explorer.views.query.play import query_scene
from explorer.views.query.race import race_scene
from explorer.views.ranges.forest import ranges_scene
from preach_core.experiments import random_dag
from preach_core.inspection import inspect
from tests.explorer.scenes import AWKWARD, H, chain, every_scene
from tests.graphs import random_graph
from tests.shared import shared_file

GRAPHS = {key: sample.graph for key, sample in samples().items()} | AWKWARD
TOUR = pc.build_index(samples()["tour"].graph())


def nodes_of(panel):
    return [mark for mark in panel.marks if mark.kind == "node"]


def collisions(boxes):
    pairs = itertools.combinations(boxes, 2)
    return [(a.text, b.text) for a, b in pairs if abs(a.x - b.x) < (a.w + b.w) / 2 and abs(a.y - b.y) < a.h]


def touches(box, point):
    return (
        math.hypot(max(abs(point[0] - box.x) - box.w / 2, 0), max(abs(point[1] - box.y) - box.h / 2, 0)) < 6
    )


@pytest.mark.parametrize("name", GRAPHS)
def test_every_scene_is_small_and_has_no_colliding_names_or_loose_arrows(name):
    for scene in every_scene(pc.build_index(GRAPHS[name]())):
        assert len(json.dumps(scene.to_dict())) < 1_500_000, scene.title
        assert all(
            frame.say and (frame.line is None or frame.line < len(scene.code)) for frame in scene.frames
        )
        assert not any(frame.lists for frame in scene.frames if frame.result), scene.title
        for panel in scene.panels:
            boxes = nodes_of(panel)
            assert collisions(boxes) == [], scene.title
            tips = [mark.points[-1] for mark in panel.marks if mark.kind == "edge"]
            loose = [tip for tip in tips if not any(touches(box, tip) for box in boxes)]
            assert len(loose) == any(mark.text == "order" for mark in panel.marks), scene.title


def test_every_colour_has_a_legend_entry():
    assert [
        name for name, style in STYLES.items() if style.colour not in (GREY, INK, ACCENT) and not style.legend
    ] == []


def test_nodes_keep_their_positions_between_pages():
    def places(scene):
        boxes = nodes_of(scene.panels[0])
        return [(round(box.x - boxes[0].x), round(box.y - boxes[0].y)) for box in boxes]

    scenes = [split_scene(TOUR, 0), levels_scene(TOUR, 3), ranges_scene(TOUR, 5, 1), query_scene(TOUR, 0, 9)]
    assert all(places(scene) == places(scenes[0]) for scene in scenes)


def test_height_rises_with_order_so_forward_edges_climb_and_backward_edges_descend():
    scene = split_scene(TOUR, 0, by_height=True)
    slopes = {
        (style, mark.points[-1][1] < mark.points[0][1])
        for mark, (style, _) in scene.looks(-1).items()
        if "ward-edge" in style
    }
    assert slopes == {("forward-edge", True), ("backward-edge", False)}


def test_a_barycentre_order_stands_in_when_graphviz_runs_out_of_time(monkeypatch):
    monkeypatch.setattr(graphviz, "TIME_LIMIT", 0.001)
    layout = lay_out.__wrapped__((40,) * 4, ((0, 3), (1, 2)), (0, 0, 1, 1))
    (x0, y0), (_, y1), (_, y2), (x3, y3) = layout.centres
    assert x0 < x3
    assert (y0 < y1) == (y3 < y2)


def by_label(scene):
    return {
        int(mark.text.split()[0].strip(",")): look
        for mark, look in scene.looks(-1).items()
        if mark.kind == "node"
    }


@pytest.mark.parametrize("seed", [1, 3, 8])
def test_the_colours_of_levels_and_ranges_tell_the_truth(seed):
    graph = random_graph(seed, most=25)
    index = pc.build_index(graph)
    for node in range(index.n_components):
        chosen = int(inspect(index).dag.members(node)[0])
        t = index.node(chosen)
        for label, (style, _) in by_label(levels_scene(index, node, play=False)).items():
            v = index.node(label)
            rules = (v.forward.level >= t.forward.level) + 2 * (v.backward.level <= t.backward.level)
            expected = "reaches" if nx.has_path(graph, label, chosen) else list(VERDICTS)[rules]
            assert style == ("chosen" if label == chosen else expected)
        scene = ranges_scene(index, node, play=False)
        for label, (style, _) in by_label(scene).items():
            assert style == "undecided" or (style in ("own_range", "ptree_range")) == nx.has_path(
                graph, chosen, label
            )
        dots = [mark for mark in scene.panels[1].marks if scene.looks(-1)[mark][0] == "truth"]
        assert len(dots) == len({index.node(w).members for w in nx.descendants(graph, chosen) | {chosen}})


def test_an_instant_answer_opens_on_all_seven_tests_with_the_deciding_one_stressed():
    for kind, rule in finder.BY_RULE.items():
        (source, target), *_ = finder.find_queries(TOUR, kind, H.PREACH)[0]
        scene = query_scene(TOUR, source, target)
        table = scene.frames[scene.start].table
        assert len(table.rows) == 7
        assert [row for row, _ in table.stress] == [rule.value.bit_length() - 1]
        for cell in (cell for row in table.rows for cell in row[1:]):
            assert is_true(cell.split("\n")[1].split(":")[0].split(" ⇒")[0]) == ("⇒" in cell), cell


def test_the_symbols_of_the_first_test_stand_for_the_numbers_under_them():
    fields = {"φ": "number", "φ̂": "phi_hat", "φ_min": "phi_min", "φ_gap": "phi_gap"}
    nodes = {"s": TOUR.node("V"), "t": TOUR.node("X")}
    scene = query_scene(TOUR, *map(TOUR.graph.labels.index, "VX"))

    def filled(symbols, side):
        def value(match):
            node = nodes[match[2]]
            if match[1] == "p_tree":
                return next((f"{full[0]}..{full[-1]}" for full in getattr(node, side).full[1:]), "∅")
            levels = {"L": node.forward.level, "L′": node.backward.level}
            return str(
                levels[match[1]] if match[1] in levels else getattr(getattr(node, side), fields[match[1]])
            )

        return re.sub(r"([^ .]+)\((\w)\)", value, symbols)

    for _, *cells in scene.frames[scene.start].table.rows:
        for cell, side in zip(cells, ("forward", "backward"), strict=True):
            symbols, numbers = cell.split("\n")
            assert re.split(":| ⇒", numbers)[0] == filled(symbols, side)


def test_the_number_line_shows_the_numbers_given_so_far_and_the_offers_to_the_node_just_finished():
    scene, given = ranges_scene(TOUR, 0), 0
    for step, frame in enumerate(scene.frames[:-1]):
        given += "gets number" in frame.say
        looks = scene.looks(step)
        shown = [(looks[mark][0], mark) for mark in scene.panels[1].marks]
        assert sorted(int(mark.text) for style, mark in shown if style in ("stacked", "done")) == list(
            range(1, given + 1)
        )
        taken = sorted(mark.tip.split()[-1] for style, mark in shown if style == "offer-wins")
        cells = ", ".join(cell for row in frame.table.rows for cell in row[1:]) if frame.table else ""
        assert taken == sorted(re.findall(r"([\d.]+) ✓", cells))
    assert given == TOUR.n_components


def is_true(condition):
    words = condition.replace("..", " ").split()
    if words[1] == "in":
        return words[2] != "∅" and int(words[2]) <= int(words[0]) <= int(words[3])
    signs = {"<": int.__lt__, ">": int.__gt__, "≤": int.__le__, "≥": int.__ge__}
    return all(signs[words[i]](int(words[i - 1]), int(words[i + 1])) for i in range(1, len(words), 2))


@pytest.mark.parametrize(
    ("kind", "ending"), [(finder.MEETING, "meet"), (finder.DRY, "exhausted"), (finder.RANGE_HIT, "accept")]
)
@pytest.mark.parametrize(
    "index", [TOUR, pc.build_index(random_dag(3000, 12000, seed=2))], ids=["small", "large"]
)
def test_find_a_query_finds_its_kind(index, kind, ending):
    labels = index.graph.labels
    traces = [index.explain(labels[s], labels[t]) for s, t in finder.find_queries(index, kind, H.PREACH)[0]]
    assert {(trace.steps[-1].kind, trace.expanded > 0) for trace in traces} == {(ending, True)}


def test_a_large_graph_opens_on_a_path_of_several_edges():
    graph = pc.read_graph(shared_file("files/public/snap_wiki-Vote.txt"))
    ends = (graph.labels[end] for end in finder.opening_query(pc.build_index(graph)))
    assert nx.shortest_path_length(graph.to_networkx(), *ends) > 1


def test_the_opening_node_has_room_for_its_ranges():
    """Every inner node of a path has the same kinds of range, and the middle one has most room on both sides."""
    path = pc.Graph.from_edges(itertools.pairwise(range(401)))
    assert abs(finder.opening_node(pc.build_index(path)) - 200) < 70


def test_the_longest_search_is_the_longest_of_a_small_graph():
    labels = TOUR.graph.labels
    s, t = finder.find_queries(TOUR, finder.LONGEST, H.RCH)[0][0]
    most = max(TOUR.explain(u, v, heuristics=H.RCH).expanded for u in labels for v in labels)
    assert TOUR.explain(labels[s], labels[t], heuristics=H.RCH).expanded == most


def test_a_race_keeps_one_clock_and_ends_each_lane_at_its_own_step_count():
    labels = TOUR.graph.labels
    scene = race_scene(TOUR, labels.index("A"), labels.index("X"), (H.PREACH, H.NONE))
    totals = [TOUR.explain("A", "X", heuristics=setting).n_steps for setting in (H.PREACH, H.NONE)]
    for lane, total in enumerate(totals):
        assert scene.frames[total - 1].say.split("\n")[lane].startswith(f"Tick {total - 1}.")
        assert scene.frames[total].say.split("\n")[lane].startswith(f"Done after {total} steps.")


def test_a_search_too_long_to_record_says_so_and_still_ends_on_its_path():
    scene = query_scene(pc.build_index(chain(50_000)), 0, 49_999, H.NONE, framing=Framing(CLOSE_UP))
    assert any("The recording is full" in frame.say for frame in scene.frames)
    assert "49,992 more" in scene.frames[-1].say
    drawn = [mark for mark in nodes_of(scene.panels[0]) if scene.looks(-1)[mark][0] == "path"]
    assert f"+{50_000 - len(drawn):,} more" in [mark.text for mark in scene.marks()]


def test_no_edge_of_the_height_view_passes_behind_a_node():
    panel = split_scene(TOUR, 0, by_height=True).panels[0]
    for x, y in (point for mark in panel.marks if mark.kind == "edge" for point in traced(mark.points, 60)):
        assert not any(
            abs(x - box.x) < box.w / 2 - 1 and abs(y - box.y) < box.h / 2 - 1 for box in nodes_of(panel)
        )


def test_long_names_keep_what_tells_them_apart():
    texts = [
        f"[root] aws_{middle}_of_the_network (expand)"
        for middle in ("routing_table", "routing_rules", "gateway")
    ]
    short = list(map(Abbreviations(texts), texts))
    assert len(set(short)) == 3
    assert short[2].startswith("…gateway")

"""The still pictures hold what the player shows at its last step."""

import itertools
import re
import xml.etree.ElementTree as ET

import networkx as nx
import numpy as np
import pytest

import explorer
import preach_core as pc
from explorer.samples import samples
from explorer.scene.framing import MAP, WHOLE, Framing
from explorer.scene.still.arrange import arranged
from explorer.scene.still.layers import WIDTH, Arrow, Box, Dots, Still, Text
from explorer.scene.still.plotly import to_figure
from explorer.scene.still.svg import to_svg
from explorer.scene.styles import STYLES
from explorer.views.levels import levels_scene
from explorer.views.query.play import query_scene
from explorer.views.timing.still import query_still
from preach_core.experiments import random_dag, run_experiment
from preach_core.support.text import time_text
from tests.explorer.scenes import AWKWARD, every_scene

SVG = "{http://www.w3.org/2000/svg}"


def texts_of(svg):
    return ["".join(text.itertext()) for text in ET.fromstring(svg).iter(f"{SVG}text")]


def layers_of(scene, kind):
    return [layer for layer in arranged(scene).layers if isinstance(layer, kind)]


def traces_named(figure, legend):
    return [trace for trace in figure.data if trace.name == legend]


@pytest.mark.parametrize(
    "name", ["one node", *(pytest.param(name, marks=pytest.mark.slow) for name in ("odd labels", "big star"))]
)
def test_every_kind_of_scene_makes_a_well_formed_picture_with_all_its_words_on_the_sheet(name):
    for scene in every_scene(pc.build_index(AWKWARD[name]())):
        still = arranged(scene)
        picture = ET.fromstring(
            to_svg(still, scene.frames[-1].say, scene.caption, scene.frames[-1].table).encode()
        )
        places = [(float(text.get("x")), float(text.get("y"))) for text in picture.iter(f"{SVG}text")]
        assert all(0 <= x <= WIDTH and 0 <= y <= float(picture.get("height")) for x, y in places), scene.title
        assert len(to_figure(still).data[-1].text) == sum(
            isinstance(layer, Text) and not layer.upright for layer in still.layers
        )


def test_edges_that_other_paths_imply_are_hidden_unless_the_query_uses_them():
    index = pc.build_index(samples()["imports"].graph())
    dag = nx.condensation(index.graph.to_networkx())
    needed = nx.transitive_reduction(dag)
    scene = levels_scene(index, 0, framing=Framing(WHOLE))
    assert len(layers_of(scene, Arrow)) == needed.number_of_edges() < dag.number_of_edges()

    revealed = 0
    for tail, head in set(dag.edges) - set(needed.edges):
        ends = [index.graph.labels.position(min(dag.nodes[end]["members"])) for end in (tail, head)]
        scene = query_scene(index, *ends, pc.Heuristics.NONE, framing=Framing(WHOLE))
        revealed += sum(arrow.style.legend == "the path" for arrow in layers_of(scene, Arrow)) > 0
        assert len(layers_of(scene, Arrow)) > needed.number_of_edges()
    assert revealed == dag.number_of_edges() - needed.number_of_edges()


def test_the_map_of_a_figure_names_the_nodes_that_reach_the_target_and_sets_them_to_its_left():
    graph = random_dag(400, 1200, seed=2)
    digraph, index = graph.to_networkx(), pc.build_index(graph)
    target = max(digraph, key=lambda node: len(nx.ancestors(digraph, node)))
    figure = explorer.levels(index, target).figure
    [reaching] = traces_named(figure, "reaches t")
    assert set(reaching.hovertext) == set(map(str, nx.ancestors(digraph, target)))
    words = figure.data[-1]
    assert max(reaching.x) < words.x[words.text.index("t")]


def test_a_dot_lies_in_a_band_of_the_map_exactly_if_that_range_decides_it():
    graph = random_dag(60, 110, seed=3)
    digraph, index = graph.to_networkx(), pc.build_index(graph)
    node = max(
        digraph, key=lambda node: len(nx.descendants(digraph, node)) * len(nx.ancestors(digraph, node))
    )
    layers = arranged(explorer.ranges(index, node, show=MAP)._scene).layers
    ground = next(layer for layer in layers if isinstance(layer, Dots))
    inside = {"full range: yes": set(), "empty range: no": set()}
    for band in (layer for layer in layers if isinstance(layer, Box)):
        inside[band.style.legend] |= {
            int(tip) for tip, y in zip(ground.tips, ground.y, strict=True) if abs(y - band.y) < band.h / 2
        }
    own = index.node(node).forward
    for legend, ranges in (("full range: yes", own.full), ("empty range: no", own.empty)):
        assert inside[legend] == {
            other for other in digraph if any(index.node(other).forward.number in span for span in ranges)
        }
    reached = nx.descendants(digraph, node) | {node}
    assert set() < inside["full range: yes"] <= reached
    assert set() < inside["empty range: no"] <= set(digraph) - reached


def test_the_svg_has_a_dot_at_each_place():
    places = np.random.default_rng(0).integers(0, 300, (2, 50))
    picture = ET.fromstring(to_svg(Still([Dots(STYLES["ink"], *places.astype(float), 2)], 300), ""))
    moves = re.findall(r"m(-?\d+) (-?\d+)h0", picture.find(f"{SVG}path").get("d"))
    assert sorted(np.array(moves, int).cumsum(axis=0).tolist()) == sorted(places.T.tolist())


def test_the_papers_symbols_get_subscripts_and_names_that_look_like_them_do_not():
    view = explorer.ranges(pc.build_index(pc.Graph.from_edges([("p_tree", "φ_gap")])), "p_tree")
    texts = texts_of(view._repr_svg_())
    assert {"p_tree", "φ_gap"} <= set(texts)
    assert any(text.startswith("p_tree has number") for text in texts)
    tour = explorer.ranges(pc.build_index(samples()["tour"].graph()), "C")
    lowered = {part.text for part in ET.fromstring(tour._repr_svg_()).iter(f"{SVG}tspan")}
    assert lowered == {"tree", "min", "gap"}


def test_a_still_has_the_table_that_its_sentence_speaks_of():
    view = explorer.coverage(pc.build_index(samples()["tour"].graph()))
    table = view._scene.frames[-1].table
    cells = [cell.replace("p_tree", "ptree") for row in (table.head, *table.rows) for cell in row if cell]
    assert "|".join(cells) in "|".join(texts_of(view._repr_svg_()))


def test_a_legend_lists_each_entry_once():
    view = explorer.ranges(pc.build_index(samples()["tour"].graph()), "C")
    listed = [trace.name for trace in view.figure.data if trace.showlegend]
    assert (listed.count("empty range: no"), texts_of(view._repr_svg_()).count("empty range: no")) == (1, 1)


def test_the_still_of_a_timing_has_a_longer_bar_for_each_longer_time():
    result = run_experiment(
        random_dag(200, 600, seed=1), methods=["BFS", "Bidirectional BFS", "PReaCH"], seconds=0.2
    )
    layers = query_still(result).layers
    rows = {text.text: text.y for text in layers if isinstance(text, Text) and text.text in result.methods}
    # Each bar is followed by its time.
    bars = [
        (bar, text)
        for bar, text in itertools.pairwise(layers)
        if isinstance(bar, Box) and getattr(text, "halo", False)
    ]
    timings = sorted(
        result.timings, key=lambda timing: (result.kinds.index(timing.kind), rows[timing.method])
    )
    assert [(bar.y, text.text) for bar, text in bars] == [
        (rows[timing.method], time_text(timing.ns)) for timing in timings
    ]
    assert np.corrcoef([bar.w for bar, _ in bars], np.log([timing.ns for timing in timings]))[0, 1] > 0.9999

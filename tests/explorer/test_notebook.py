import base64
import functools
import json
import re
import subprocess
import sys

import pytest

import explorer
import preach_core as pc
from explorer.samples import samples
from tests.browser.driver import ROOT
from tests.explorer.scenes import MARKUP
from tests.explorer.test_still import texts_of

INDEX = pc.build_index(pc.read_graph(ROOT / "tests/cases/markup_names.csv"))
VIEWS = {
    "hierarchy": lambda: explorer.hierarchy(INDEX),
    "levels": lambda: explorer.levels(INDEX, side="backward"),
    "ranges": lambda: explorer.ranges(INDEX, "=1+1"),
    "query": lambda: explorer.query(INDEX, MARKUP[0], MARKUP[-1], race=pc.Heuristics.NONE),
    "coverage": lambda: explorer.coverage(INDEX),
}


@functools.cache
def sample(name):
    return pc.build_index(samples()[name].graph())


@pytest.mark.parametrize("name", VIEWS)
def test_a_view_keeps_names_as_text_in_its_figure_and_its_file(name, tmp_path):
    view = VIEWS[name]()
    assert {"&lt;b&gt;bold&lt;/b&gt;", "__init__", "&lt;/script&gt;"} <= set(view.figure.data[-1].text)
    view.save(tmp_path / "view.html")
    page = (tmp_path / "view.html").read_text(encoding="utf-8")
    assert (page.count("</script>"), page.count("<b>"), page.count(" src=")) == (1, 0, 0)
    view.save(tmp_path / "view.svg")
    assert set(MARKUP[:4]) <= set(texts_of((tmp_path / "view.svg").read_text(encoding="utf-8")))


@pytest.mark.parametrize("name", VIEWS)
def test_a_view_brings_its_picture_for_readers_without_scripts(name):
    view = VIEWS[name]()
    outside_the_script = view._repr_html_().partition("<script>")[0]
    picture = re.search(r'<img src="data:image/svg\+xml;base64,(.*?)"', outside_the_script)[1]
    assert base64.b64decode(picture).decode() == view._repr_svg_()
    assert "Click" not in view._repr_svg_() + sent(view)["caption"]


def sent(view):
    """The scene that a cell hands to the player."""
    return json.loads(re.search(r"\)\)\.show\((.*)\);", view._repr_html_())[1])


FRAMED = {
    "hierarchy": explorer.hierarchy,
    "levels": explorer.levels,
    "ranges": explorer.ranges,
    "query": lambda index, **show: explorer.query(index, *index.graph.labels[:2], **show),
    "race": lambda index, **show: explorer.query(
        index, *index.graph.labels[:2], race=pc.Heuristics.NONE, **show
    ),
}


@pytest.mark.parametrize("show", ["map", "close-up", "whole"])
@pytest.mark.parametrize("name", FRAMED)
def test_show_chooses_the_picture_in_the_player_and_in_the_still(name, show):
    view = FRAMED[name](sample("git"), show=show)
    scene, texts = sent(view), texts_of(view._repr_svg_())
    drawn = [mark["text"] for mark in scene["panels"][0]["marks"] if mark["kind"] == "node"]
    found = "map" if scene["ground"] else "whole" if len(drawn) == sample("git").n_components else "close-up"
    assert found == show
    assert set(drawn) <= set(texts)
    assert any("Each dot is one of the 49 nodes" in text for text in texts) == (show == "map")


@pytest.mark.parametrize("name", ["levels", "ranges", "query", "race"])
def test_a_large_graph_opens_on_the_map(name):
    assert len(sent(FRAMED[name](sample("debian")))["ground"]["names"]) == sample("debian").n_components


def test_views_do_not_import_streamlit():
    program = (
        "import sys, explorer, explorer.views.timing, preach_core as pc;"
        "explorer.levels(pc.build_index(pc.Graph.from_edges([(1, 2)]))).figure;"
        "print('streamlit' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True) == "False\n"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: explorer.ranges(INDEX, "__inti__"), "Did you mean '__init__'"),
        (lambda: explorer.levels(INDEX, side="up"), "side must be"),
        (lambda: explorer.coverage(INDEX.graph), "Expected an Index"),
        (lambda: explorer.hierarchy(pc.build_index(pc.Graph.from_edges([]))), "no nodes"),
        (lambda: explorer.coverage(INDEX).save("view.png"), "saved as HTML or SVG"),
        (lambda: explorer.levels(INDEX, show="dots"), "show must be"),
        (lambda: explorer.hierarchy(INDEX, by_height=True, show="map"), "does not go with"),
        (lambda: explorer.ranges(sample("debian"), show="whole"), "too large to draw whole"),
    ],
)
def test_bad_input_gets_a_clear_error(call, words):
    with pytest.raises(pc.PreachError, match=words):
        call()


@pytest.mark.slow
def test_a_timing_is_a_figure_with_a_still_of_the_same_methods(tmp_path):
    view = explorer.timing(pc.build_index(pc.Graph.from_edges([("a", "b")])))
    view.save(tmp_path / "times.svg")
    still = (tmp_path / "times.svg").read_text(encoding="utf-8")
    assert view._repr_mimebundle_()["image/svg+xml"] == still
    methods = {re.sub("<.*?>", "", name) for name in view.figure.layout.yaxis.ticktext}
    assert {"PReaCH", "Bidirectional BFS"} < methods <= set(texts_of(still))
    assert "Against bidirectional BFS, PReaCH is" in repr(view)


def test_a_timing_without_pairs_gives_the_reason():
    view = explorer.timing(pc.build_index(pc.Graph.from_edges([], nodes=["a"])))
    assert not view.figure.data
    assert "fewer than two nodes" in " ".join(texts_of(view._repr_mimebundle_()["image/svg+xml"]))

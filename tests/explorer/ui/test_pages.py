"""Every page and view runs on every kind of graph. The browser tests look at what they show."""

import pytest
from streamlit.testing.v1 import AppTest

import preach_core as pc
from explorer.samples import samples
from explorer.ui.routes import PAGES, page_file
from explorer.ui.sources import Loaded, load_sample
from explorer.ui.view import MODES
from tests.browser.driver import ROOT
from tests.explorer.scenes import AWKWARD
from tests.shared import shared_file

LARGE = ["citeseer", "uniprot22m"]
QUICK = ["tour", "git", "debian", "one node", "no edges", "big cycle", "odd labels"]


def load(name):
    if name in samples():
        return load_sample(name)
    graph = pc.read_graph(shared_file(f"graphs/{name}.gra.gz")) if name in LARGE else AWKWARD[name]()
    return Loaded(name, pc.build_index(graph))


@pytest.mark.parametrize(
    "name",
    [
        name if name in QUICK else pytest.param(name, marks=pytest.mark.slow)
        for name in (*samples(), *AWKWARD, *LARGE)
    ],
)
def test_every_page_works_after_the_graph_is_swapped_under_a_chosen_node(name):
    app = AppTest.from_file(ROOT / "explorer" / "app.py", default_timeout=180)
    app.query_params.update(
        sample="exceptions", node="ValueError", s="KeyError", t="OSError", first='["OSError"]'
    )
    view = app.run().session_state["view"]
    view.load(load(name))
    for page in PAGES:
        app.switch_page(page_file(page))
        for mode in [None] if page not in MODES else [m for m in MODES[page] if m != "scaling"]:
            view.modes[page] = mode
            app.run()
            assert [element.value for element in (*app.exception, *app.error)] == [], (page, mode)
            assert app.session_state["page"] == page

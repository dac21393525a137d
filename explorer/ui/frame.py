"""What surrounds every page: start-up, the line at the top, notices and errors."""

from collections.abc import Callable

import streamlit as st
from streamlit.navigation.page import Page

from explorer.hosting.budget import NoRoomError
from explorer.hosting.work import room_for_page
from explorer.samples import samples
from explorer.scene.abbreviations import shorten
from explorer.scene.names import visible
from explorer.ui.markdown import literal
from explorer.ui.sources import load_sample
from explorer.ui.state import begin, current_page, current_view, progress_bar, sentence, write_address
from explorer.ui.view import HUB_COUNTS, View
from explorer.ui.visitors import current_visitor
from explorer.ui.warm_up import warm_up
from explorer.ui.widgets import field, row, tied
from preach_core import PreachError

PRIORITY_TITLES = {"degree": "Degree (paper)", "remaining": "Remaining degree", "random": "Random"}
ROOT_TITLES = {
    "largest": "Largest tree (paper)",
    "smallest": "Smallest tree",
    "input": "Input order",
    "random": "Random",
}
# Streamlit's own margins would push the picture out of a projector's 768 pixels.
_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 3.9rem 1.4rem 2rem; }
[data-testid="stVerticalBlock"] { gap: 0.55rem; }
.st-key-lead p { font-size: 1.13rem; line-height: 1.2; }
.st-key-figures [data-testid="stMetricValue"] { font-size: 1.35rem; }
.st-key-choices button { min-width: 3.6rem; }
.st-key-choices p { font-size: 1.05rem; }
:has(> .st-key-top):not(:has([data-testid="stAlert"], [data-testid="stProgress"], [data-testid="stSpinner"])) {
    display: none;
}
</style>"""


def run(page: Page) -> None:
    st.html(_STYLE)
    try:
        # One container holds all that comes and goes, so that the elements after it keep their places.
        with st.container(key="top"):
            _prepare(page.url_path or "graph")
        with room_for_page(current_view().loaded.index.graph):
            page.run()
    except (PreachError, MemoryError) as error:
        st.error(literal(sentence(error)))
    if "view" in st.session_state:
        write_address()


def _prepare(page: str) -> None:
    visitor = current_visitor()
    warm_up()
    view = begin(page)
    visitor.restorable = "generator" in view.loaded.address and not view.holds_work
    if view.build_options():
        try:
            with progress_bar() as progress:
                view.built(progress)
        except (NoRoomError, MemoryError) as error:
            view.priority, view.root_order, view.hubs = View.priority, View.root_order, View.hubs
            view.tuned = False
            view.notices.append(f"{sentence(error)} Here is the paper's index instead.")
    for notice in view.notices:
        st.warning(literal(notice))
    view.notices.clear()


def open_page(lead: str, beside: Callable[[], object] = lambda: None) -> View:
    """Write the page's one sentence, whatever `beside` draws, and the choice of graph, and return the view."""
    view = current_view()
    with row():
        st.container(key="lead").markdown(lead)
        beside()
        _graph_picker(view)
        with st.popover("Rebuilt" if view.build_options() else "Build", icon=":material/tune:", key="build"):
            st.caption("Rebuild the index another way. Every page but Practice then shows that index.")
            build_pickers(view, "menu")
            st.selectbox(
                "Hubs (an extension, not in the paper)",
                HUB_COUNTS,
                help="Each node notes which of a few well-connected nodes it reaches, and which reach it.",
                **field("hubs"),
            )
            st.toggle(
                "Tuned (not in the paper)",
                help="The fastest index: the paper's, plus Bloom filters and hubs where they pay.",
                **field("tuned"),
            )
    return view


def _graph_picker(view: View) -> None:
    def take(key: str) -> None:
        view.load(load_sample(key) if key else view.own or view.loaded)
        if key and current_page() != "graph":
            st.toast(literal(samples()[key].notice), duration=7)

    titles = {key: sample.title for key, sample in samples().items()}
    if own := view.own:
        titles = {"": f"Yours: {shorten(visible(own.title), 24)}"} | titles
    st.selectbox(
        "Graph",
        list(titles),
        format_func=titles.__getitem__,
        label_visibility="collapsed",
        width=240,
        **tied(
            f"graph:{titles.get('')}",
            view.loaded.sample.key if view.loaded.sample else "",
            take,
        ),
    )


def build_pickers(view: View, place: str) -> None:
    """The choices of "What if". In a row of controls their labels stand beside them."""
    inline = place != "menu"
    for label, short, name, titles in (
        ("Contraction priority", "Priority", "priority", PRIORITY_TITLES),
        ("Order of DFS roots", "Roots", "root_order", ROOT_TITLES),
    ):
        if inline:
            st.markdown(short, width="content")
        st.selectbox(
            label,
            list(titles),
            format_func=titles.__getitem__,
            label_visibility="collapsed" if inline else "visible",
            width=175 if inline else "stretch",
            **field(name, place),
        )
    if not inline and "seed" in view.build_options():
        st.number_input("Seed", 0, 2**31 - 1, **field("shuffle"))

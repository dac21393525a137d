"""Keep the view in the session and in the address."""

import functools
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from explorer.files import open_index
from explorer.hosting.budget import NoRoomError
from explorer.hosting.sharing import one_at_a_time
from explorer.player import address_module
from explorer.samples import samples
from explorer.ui.link import apply_link, graph_from_link, to_link, whole_number
from explorer.ui.routes import page_file
from explorer.ui.sources import Loaded, load_sample, with_nodes
from explorer.ui.view import ALL_SWITCHES, View
from preach_core import Heuristics, PreachError
from preach_core.support.arrays import Progress


def current_view() -> View:
    return st.session_state["view"]


def current_page() -> str:
    return st.session_state["page"]


def sentence(error: PreachError | MemoryError) -> str:
    """What to tell the visitor. A `MemoryError` means that the machine has less to give than the budget allows."""
    return str(error) if isinstance(error, PreachError) else "This does not fit into the server's memory."


@contextmanager
def progress_bar() -> Iterator[Progress]:
    place = st.empty()

    def report(doing: str, share: float) -> None:
        place.progress(min(max(share, 0.0), 1.0), f"{doing[:1].upper()}{doing[1:]} …")

    try:
        yield report
    finally:
        place.empty()


def _opened_at_start() -> Loaded | None:
    """The file named on the command line, which is the only path that the app ever reads for a user."""
    if len(sys.argv) != 2 or Path(sys.argv[0]).name != "app.py":
        return None
    with one_at_a_time(_open_once):  # A class that arrives together must not read it once per student.
        return _open_once(sys.argv[1])


@functools.cache
def _open_once(path: str) -> Loaded:
    index = open_index(path)
    with_nodes(index.graph, path)
    return Loaded(Path(path).name, index)


def begin(page: str) -> View:
    """The session's view. A new session starts from its link."""
    st.session_state["page"] = page
    if "view" in st.session_state:
        current_view().shown = ""
        return current_view()
    link, notices = st.query_params.to_dict(), []
    try:
        with progress_bar() as progress:
            loaded = graph_from_link(link, progress)
    except (NoRoomError, MemoryError) as error:
        st.session_state["awaited_link"] = link, page  # The address stays, so that a reload tries again.
        loaded, link, notices = None, {}, [f"{sentence(error)} Here is the opening graph instead."]
    except ValueError as error:
        loaded, link, notices = None, {}, [f"{error} Here is the opening graph instead."]
    if loaded is None:
        try:
            with st.spinner("Opening the file …"):
                loaded = _opened_at_start()
        except (PreachError, MemoryError) as error:
            notices.append(sentence(error))
    view = View(loaded or load_sample(next(iter(samples()))), notices=notices)
    if link.get("file", view.loaded.title) != view.loaded.title:
        st.session_state["awaited_link"] = link, page
        view.notices.append(
            f"This link needs the file {link['file']}. Upload it on the Graph page to restore the view."
        )
    else:
        _restore(view, link, page)
    st.session_state["view"] = view
    return view


def _restore(view: View, link: dict[str, str], page: str) -> None:
    apply_link(view, link, page)
    try:
        if "step" in link:
            st.session_state["linked_step"] = to_link(view, page), page, whole_number(link["step"])
    except ValueError:
        view.notices.append("The link's step is no number, and was ignored.")


def linked_step() -> int | None:
    """The step that the link asked for, as long as the view is still the link's."""
    link, page, step = st.session_state.get("linked_step", (None, None, None))
    if page == current_page() and link == to_link(current_view(), page):
        return step
    st.session_state.pop("linked_step", None)
    return None


def write_address() -> None:
    """Replace the address, apart from the step, which the player keeps there itself.

    `st.query_params` would add an entry to the history with each click, and so trap the Back button.
    """
    page = current_page()
    writer = st.components.v2.component("preach_address", js=address_module())
    link = to_link(current_view(), page)
    if "awaited_link" in st.session_state and current_view().loads == 1:
        link = st.session_state["awaited_link"][0]  # Until its file arrives, a reload must not lose the link.
    writer(key=f"address:{page}", data={"link": link}, height=1)


def try_loading(
    load: Callable[[Progress], Loaded],
    *,
    keep_names: bool = False,
    on_done: Callable[[], object] = lambda: None,
) -> str:
    """Swap the graph and show the page anew. If that fails, the graph stays, and the reason is returned."""
    view = current_view()
    try:
        with progress_bar() as progress:
            loaded = load(progress)
            progress("looking for a query worth watching", 1.0)
            view.load(loaded, keep_names=keep_names)
            on_done()
    except (PreachError, MemoryError) as error:
        return sentence(error)
    link, page = st.session_state.get("awaited_link", ({}, ""))
    if link.get("file") == loaded.title:
        del st.session_state["awaited_link"]
        _restore(view, link, page)
        st.switch_page(page_file(page))
    return st.rerun()


def open_query(source: int, target: int, switches: Heuristics = ALL_SWITCHES) -> None:
    """Go to /query with these ids. Call it from a page's body, not from a callback."""
    view = current_view()
    view.source, view.target, view.switches, view.rival = int(source), int(target), switches, None
    st.switch_page(page_file("query"))

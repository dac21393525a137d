"""A list of nodes of any length, to search and to click. Only one page of it goes to the browser."""

from collections.abc import Callable

import streamlit as st

from explorer.scene.names import full_names
from explorer.ui.markdown import literal
from preach_core import Graph
from preach_core.graph.finding import find_nodes
from preach_core.support.arrays import Ints
from preach_core.support.text import counted

PER_PAGE = 12
_MOST_LETTERS = 90
_STYLE = """<style>
[class*="st-key-rows-"] button { min-height: 1.75rem; justify-content: flex-start; text-align: left; }
[class*="st-key-rows-"] button > div { justify-content: flex-start; }
@media (pointer: coarse) { [class*="st-key-rows-"] button { min-height: 2.5rem; } }
</style>"""


@st.fragment
def node_list(
    key: str,
    graph: Graph,
    ids: Ints,
    pick: Callable[[int], object],
    remark: Callable[[int], str] = lambda node: "",
    per_page: int = PER_PAGE,
) -> None:
    """List these ids, each with its `remark`. A click calls `pick` and shows the page anew."""
    text = st.text_input(
        "Search the list",
        type="search",
        placeholder="Any part of a name",
        label_visibility="collapsed",
        live=True,
        key=f"{key}:search",
    )
    found = ids
    if text.strip():
        found = find_nodes(graph, text, among=ids).ids
        st.caption(f"{counted(len(found), 'match', 'matches')} among {counted(len(ids), 'node')}.")

    def rows(page: slice) -> list[tuple[int, str]]:
        names = full_names(graph, found[page], _MOST_LETTERS)
        return [
            (node, literal(name) + (f" :gray[· {said}]" if (said := remark(node)) else ""))
            for node, name in zip(found[page].tolist(), names, strict=True)
        ]

    paged_buttons(key, len(found), rows, pick, version=(text, ids[:per_page].tolist()), per_page=per_page)


def paged_buttons(
    key: str,
    count: int,
    rows: Callable[[slice], list[tuple[int, str]]],
    pick: Callable[[int], object],
    *,
    version: object = None,
    per_page: int = PER_PAGE,
) -> None:
    """`rows` gives the value and the Markdown of each button on a page. A new `version` opens on page 1."""
    st.html(_STYLE)
    place, page = st.container(key=f"rows-{key}", gap=None), 1
    if count > per_page:
        page = st.pagination(-(-count // per_page), max_visible_pages=5, key=f"{key}:page:{count}:{version}")
    for value, label in rows(slice((page - 1) * per_page, page * per_page)):
        if place.button(label, key=f"{key}:{value}", type="tertiary", width="stretch"):
            pick(value)
            st.rerun()

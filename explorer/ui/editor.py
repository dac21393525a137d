"""The controls that change the graph, and the way back to a graph that was replaced."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from explorer.scene.abbreviations import shorten
from explorer.scene.excerpts import is_small
from explorer.scene.names import short_names, visible
from explorer.ui import sources
from explorer.ui.edited import Edited, has_edits, history, with_edit, without_last_edit
from explorer.ui.link import graph_link, loses_edits
from explorer.ui.markdown import literal
from explorer.ui.node_list import paged_buttons
from explorer.ui.state import progress_bar, sentence
from explorer.ui.view import View
from explorer.ui.widgets import row
from explorer.views.own_graph.edits import Edit, Outcome, edit_of, free_name, has_edge, pair_words
from preach_core import PreachError
from preach_core.errors import InputError
from preach_core.graph.typed_names import label_named
from preach_core.support.arrays import Progress
from preach_core.support.text import counted

_NEW_NODE = "new node"
_LONGEST_NAME, _PAIRS_PER_PAGE = 200, 6


def apply_pending(view: View) -> None:
    """Make the edits that clicks have asked for. Here, unlike in a callback, a long one can show its progress."""
    while view.pending:
        try:
            with progress_bar() as progress:
                view.take_edit(view.pending[0](None if is_small(view.loaded.index) else progress))
                del view.pending[
                    0
                ]  # Not before: a further click may start the page anew at any progress report.
        except (PreachError, MemoryError) as error:
            del view.pending[0]
            view.notices.append(f"{sentence(error)} The graph is unchanged.")
        if not view.pending:
            st.rerun()


def _ask(view: View, edit: Callable[[], Edit]) -> None:
    """Work out the edit now, while its ids are those on show, and leave the work to `apply_pending`."""
    view.held = None
    try:
        chosen = edit()
    except PreachError as error:
        view.notices.append(str(error))
        return

    def make(progress: Progress | None) -> Edited:
        return with_edit(view.loaded, chosen, progress)

    view.pending.append(make)


def _flip_edge(view: View, tail: int, head: int) -> None:
    graph = view.loaded.index.graph
    _ask(view, partial(edit_of, graph, not has_edge(graph, tail, head), tail, head))


def click(view: View, pick: int | list[int]) -> None:
    """A click on an edge, or on two nodes in turn, removes that edge if it is there and otherwise adds it."""
    if isinstance(pick, list):
        if len(pick) == 2:
            _flip_edge(view, *pick)
    elif view.held is None or view.held == pick:
        view.held = pick if view.held is None else None
    else:
        _flip_edge(view, view.held, pick)


def _add_node(view: View) -> None:
    graph = view.loaded.index.graph

    def edit() -> Edit:
        label = label_named(graph, st.session_state[_NEW_NODE].strip() or free_name(graph))
        if label in graph.labels:
            raise InputError(f"The graph has a node named {st.session_state[_NEW_NODE].strip()!r} already.")
        return Edit(True, (str(label),))

    _ask(view, edit)


def _start_afresh(view: View) -> None:
    view.load(sources.read(sources.TYPED, b"A\n", format="arrows"))


def panel(view: View) -> None:
    now, graph = history(view.loaded), view.loaded.index.graph
    chosen = view.source if view.held is None else view.held
    s, t, name = (literal(shorten(text)) for text in short_names(graph, [view.source, view.target, chosen]))
    _tell_of_reload(view)
    st.button(
        f"{'Remove' if has_edge(graph, view.source, view.target) else 'Add'} the edge {s} → {t}",
        on_click=_flip_edge,
        args=(view, view.source, view.target),
        disabled=view.source == view.target,
        key="edge",
        type="primary",
        width="stretch",
    )
    st.button(
        f"Remove the node {name}",
        on_click=_ask,
        args=(view, partial(edit_of, graph, False, chosen)),
        disabled=graph.n_nodes == 1,
        key="remove node",
        width="stretch",
    )
    with st.form("adding", clear_on_submit=True, border=False), row():
        st.text_input(
            "Name of a new node",
            max_chars=_LONGEST_NAME,
            placeholder="Name (optional)",
            label_visibility="collapsed",
            key=_NEW_NODE,
        )
        st.form_submit_button("Add a node", on_click=_add_node, args=(view,))
    with row():
        st.button(
            "Undo",
            on_click=lambda: view.pending.append(lambda progress: without_last_edit(view.loaded, progress)),
            disabled=not now.edits,
            icon=":material/undo:",
        )
        st.button(
            "Redo",
            on_click=_ask,
            args=(view, lambda: now.undone[0]),
            disabled=not now.undone,
            icon=":material/redo:",
        )
        st.button("Start afresh", on_click=_start_afresh, args=(view,), type="tertiary")
    if now.last:
        _show_outcome(view, now.last)


def _tell_of_reload(view: View) -> None:
    """Say what a reload would do to the edits, before the first is made."""
    edits = history(view.loaded).edits
    so_far = f"{counted(len(edits), 'edit')} so far." if edits else ""
    if loses_edits(view.loaded):
        st.warning(
            "The address cannot hold this graph with its edits, so a reload will lose them. Download it below."
        )
    elif "file" not in (link := graph_link(view.loaded)):
        st.caption(f"{so_far} The address keeps your edits, so they survive a reload.")
    else:
        file = literal(shorten(link["file"], 60))
        st.info(
            f"{so_far} After a reload you must upload {file} again, and the address then restores your edits."
        )


def _show_outcome(view: View, last: Outcome) -> None:
    graph = view.loaded.index.graph
    pairs, title = (last.gained, "New paths") if last.gained.count else (last.lost, "Lost paths")
    titles = [title] * bool(pairs.count) + ["Values that moved"] * (
        last.moved is not None and len(last.moved) > 0
    )
    tabs = st.tabs(titles) if titles else []

    def ask(place: int) -> None:
        source, target = map(graph.labels.find, pairs.examples[place])
        if source is None or target is None:
            view.notices.append("One node of this pair is gone. Undo brings it back.")
        else:
            view.show_path(source, target)

    def rows(page: slice) -> list[tuple[int, str]]:
        return [
            (place, literal(pair_words(graph, pairs.examples[place])))
            for place in range(len(pairs.examples))[page]
        ]

    if pairs.count:
        with tabs[0]:
            if len(pairs.examples) < pairs.count:
                st.caption(f"Listed: {len(pairs.examples):,} of {pairs}.")
            paged_buttons(
                "pairs", len(pairs.examples), rows, ask, version=view.loads, per_page=_PAIRS_PER_PAGE
            )
    if len(titles) > bool(pairs.count):
        tabs[-1].dataframe(last.moved, hide_index=True, height=240, row_height=28)


def ways_back(view: View) -> None:
    """Offer each graph that was set aside when another took its place."""
    if view.own is not view.loaded and view.own and has_edits(view.own):
        st.caption("Your edited graph is kept under “Yours”, at the top, until you reload.")
    for loaded in view.set_aside:
        name = literal(shorten(visible(loaded.title), 30))
        with st.container(border=True, gap=None):
            st.caption(f"You replaced **{name}**. It is kept until you reload.")
            with row():
                st.button(
                    "Bring it back",
                    on_click=view.load,
                    args=(loaded,),
                    key=f"back:{id(loaded)}",
                    type="tertiary",
                    icon=":material/undo:",
                )
                st.button(
                    "Discard it",
                    on_click=view.discard,
                    args=(loaded,),
                    key=f"discard:{id(loaded)}",
                    type="tertiary",
                    icon=":material/delete:",
                )

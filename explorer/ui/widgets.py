"""Widgets that show a field of the view and write changes back to it."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.scene.names import full_names, short_names
from explorer.ui.node_list import node_list
from explorer.ui.state import current_page, current_view
from explorer.ui.view import MODES
from preach_core import UnknownNodeError
from preach_core.graph.finding import find_nodes

_MOST_LISTED = 1000
_MOST_LISTED_LETTERS = 200


def row() -> DeltaGenerator:
    """A line of controls."""
    return st.container(horizontal=True, vertical_alignment="center", gap="small")


def tied(key: str, value: Any, changed: Callable[[Any], object]) -> dict[str, Any]:
    """The arguments that make a widget show `value`, and call `changed` with each new one."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: changed(st.session_state[key])}


def field(name: str, place: str = "") -> dict[str, Any]:
    """`tied`, for a field of the view. `place` tells apart two widgets for the same field."""
    view = current_view()
    return tied(f"{place}:{name}", getattr(view, name), lambda value: setattr(view, name, value))


def choice(label: str, options: Mapping[Any, str], binding: dict[str, Any]) -> None:
    """Buttons of which exactly one is pressed."""
    st.segmented_control(
        label,
        list(options),
        format_func=options.__getitem__,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        **binding,
    )


def mode_picker(within: Mapping[str, str] | None = None) -> str:
    """Choose among the current page's views. One that lies `within` another has no button, but a `mode_switch`."""
    modes, page, within = current_view().modes, current_page(), within or {}
    titles = {mode: title for mode, title in MODES[page].items() if mode not in within}
    pressed = within.get(modes[page], modes[page])
    choice("View", titles, tied(f"{page}:mode", pressed, lambda mode: modes.update({page: mode})))
    return modes[page]


def mode_switch(*, off: str, on: str) -> None:
    modes, page = current_view().modes, current_page()
    binding = tied(
        f"{page}:{on}", modes[page] == on, lambda is_on: modes.update({page: on if is_on else off})
    )
    st.toggle(MODES[page][on], **binding)


def node_picker(label: str, name: str, width: int = 170) -> None:
    """Choose a node by any part of its name. A large graph's names stay on the server, which does the search."""
    view = current_view()
    graph, key = view.loaded.index.graph, f"{name}:{view.loads}"
    place = st.container(horizontal=True, vertical_alignment="center", width="content", wrap=False)
    place.markdown(label, width="content")
    common: dict[str, Any] = {"label_visibility": "collapsed", "width": width}
    if graph.n_nodes <= _MOST_LISTED:
        texts = full_names(graph, range(graph.n_nodes), _MOST_LISTED_LETTERS)
        if len(set(texts)) < len(texts):  # Streamlit tells options apart by their text.
            texts = [f"{text} ({position})" for position, text in enumerate(texts)]
        place.selectbox(
            name.capitalize(),
            range(len(texts)),
            format_func=texts.__getitem__,
            filter_mode="contains",
            **common,
            **field(name, key),
        )
        return

    def choose(node: int) -> None:
        setattr(view, name, node)

    def search(text: str) -> None:
        try:
            choose(view.find(text))
        except UnknownNodeError as error:
            found = find_nodes(graph, text, 2).ids
            if len(found) == 1:
                choose(int(found[0]))
            elif len(found):
                st.session_state["searching"] = key
                st.session_state["matches:search"] = text
            else:
                view.notices.append(str(error))

    @st.dialog("Which node?", width="medium")
    def offer_matches() -> None:
        node_list("matches", graph, np.arange(graph.n_nodes), choose)

    binding = tied(key, short_names(graph, [getattr(view, name)])[0], search)
    place.text_input(name.capitalize(), placeholder="Any part of a name", **common, **binding)
    if st.session_state.get("searching") == key:
        del st.session_state["searching"]
        offer_matches()


def query_pickers(width: int = 150, labels: tuple[str, str] = ("Does **s**", "reach **t**")) -> None:
    view = current_view()
    node_picker(labels[0], "source", width)
    node_picker(labels[1], "target", width)

    def swap() -> None:
        view.source, view.target = view.target, view.source

    st.button("Swap", on_click=swap, type="tertiary", icon=":material/swap_horiz:")


def click_hint() -> str:
    return f"A click on a node makes it {'t' if current_view().picking_target else 's'}."

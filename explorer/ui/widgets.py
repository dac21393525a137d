"""Widgets that show a field of the view and write changes back to it."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.scene.abbreviations import shorten
from explorer.scene.names import visible
from explorer.ui.state import current_page, current_view
from explorer.ui.view import MODES
from preach_core import UnknownNodeError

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
        label_visibility="collapsed",
        **binding,
    )


def mode_picker() -> str:
    """Choose among the current page's views."""
    modes, page = current_view().modes, current_page()
    choice("View", MODES[page], tied(f"{page}:mode", modes[page], lambda mode: modes.update({page: mode})))
    return modes[page]


def node_picker(label: str, name: str, width: int = 170) -> None:
    """Choose a node by name: from a list, or on a large graph by typing, so that its names stay on the server."""
    view = current_view()
    labels, key = view.loaded.index.graph.labels, f"{name}:{view.loads}"
    st.markdown(label, width="content")
    common: dict[str, Any] = {"label_visibility": "collapsed", "width": width}
    if len(labels) <= _MOST_LISTED:
        texts = [shorten(visible(text), _MOST_LISTED_LETTERS) for text in labels]
        if len(set(texts)) < len(texts):  # Streamlit tells options apart by their text.
            texts = [f"{text} ({position})" for position, text in enumerate(texts)]
        st.selectbox(
            name.capitalize(), range(len(texts)), format_func=texts.__getitem__, **common, **field(name, key)
        )
        return

    def search(text: str) -> None:
        try:
            setattr(view, name, view.find(text))
        except UnknownNodeError as error:
            view.notices.append(str(error))

    st.text_input(name.capitalize(), **common, **tied(key, str(labels[getattr(view, name)]), search))


def query_pickers(width: int = 150) -> None:
    view = current_view()
    node_picker("Does **s**", "source", width)
    node_picker("reach **t**", "target", width)

    def swap() -> None:
        view.source, view.target = view.target, view.source

    st.button("Swap", on_click=swap, type="tertiary", icon=":material/swap_horiz:")


def click_hint() -> str:
    return f"A click on a node makes it {'t' if current_view().picking_target else 's'}."

"""The controls for contracting in an order of the visitor's own."""

import random
from collections.abc import Callable

import streamlit as st

from explorer.scene.model import Scene
from explorer.ui.view import View
from explorer.views.hierarchy.any_order import any_order_graph, any_order_scene, busiest

_MOST_SHUFFLED = 80
"""A merged cycle can hold more labels than a link has room for."""


def any_order(view: View) -> tuple[Scene, Callable[[int], None]]:
    """The scene, and what a click does. A piece of a large graph has ids of its own, so labels translate."""
    piece = any_order_graph(view.index, view.component)
    labels, own = view.index.graph.labels, piece.graph.labels
    first = [own[busiest(piece)]] if view.first is None else [labels[node] for node in view.first]
    first = [label for label in first if label in own]

    def take(order: list[object]) -> None:
        view.first = [labels.position(label) for label in order]

    def toggle(pick: int) -> None:
        take([label for label in first if label != own[pick]] if own[pick] in first else [*first, own[pick]])

    st.button("Random order", on_click=lambda: take(random.sample(own[:], min(len(own), _MOST_SHUFFLED))))
    st.button("The index's order", on_click=lambda: take([]))
    ids = [own.position(label) for label in first]
    return any_order_scene(piece, ids, is_piece=piece is not view.index), toggle

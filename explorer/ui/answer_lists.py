"""The lists beside the pictures on `/`: searchable, clickable and complete in their download."""

from collections.abc import Callable, Mapping

import numpy as np
import streamlit as st

from explorer.hosting import work
from explorer.hosting.budget import BUDGET
from explorer.scene.abbreviations import shorten
from explorer.scene.names import short_names
from explorer.ui.markdown import literal
from explorer.ui.node_list import node_list, paged_buttons
from explorer.ui.stage import download
from explorer.ui.view import View
from explorer.views.own_graph.questions import RELATIVES, looping_node, nodes_csv, relatives
from preach_core import Graph
from preach_core.inspection import FORWARD, inspect
from preach_core.questions import walker
from preach_core.support.arrays import Ints
from preach_core.support.text import counted, listed

_GROUPS_PER_PAGE, _MEMBERS_PER_PAGE, _MOST_NAMED = 5, 5, 3
_BYTES_PER_ROW = 600


def relatives_list(view: View, side: int) -> None:
    index, node = view.loaded.index, view.source if side == FORWARD else view.target
    ids, direct = relatives(index, node, side)

    def show_why(other: int) -> None:
        view.show_path(*((node, other) if side == FORWARD else (other, node)))

    _heading(counted(len(ids), RELATIVES[side]), "A click shows the path." * bool(len(ids)))
    if len(ids):
        node_list(RELATIVES[side], index.graph, ids, show_why, lambda other: "direct" * bool(other in direct))
        _download(
            f"{RELATIVES[side]}s",
            index.graph,
            lambda: (ids, {"direct": np.isin(ids, direct).astype(int)}),
            len(ids),
        )


def between_list(view: View) -> None:
    index = view.loaded.index
    inside = inspect(index)
    ids = walker(index).between(view.source, view.target)
    ids = ids[
        np.lexsort(
            (ids, ids == view.target, ids != view.source, inside.levels(FORWARD)[inside.dag.component[ids]])
        )
    ]
    _heading(counted(len(ids), "node"), "A click shows the path from s." * bool(len(ids)))
    if len(ids):
        node_list("between", index.graph, ids, lambda node: view.show_path(view.source, node))
        _download("between", index.graph, lambda: (ids, {}), len(ids))


def cycle_lists(view: View) -> None:
    """Every cycle group, and the members of the one in the picture."""
    index = view.loaded.index
    groups, start = walker(index).cycle_groups(), looping_node(index, view.node)
    _heading(counted(len(groups), "cycle group"), "In each, all nodes reach each other." * bool(groups))
    if not groups:
        return

    def rows(page: slice) -> list[tuple[int, str]]:
        return [(int(group[0]), _group_words(index.graph, group)) for group in groups[page]]

    def table() -> tuple[Ints, dict[str, Ints]]:
        return np.concatenate(groups), {
            "group": np.repeat(np.arange(len(groups)) + 1, list(map(len, groups)))
        }

    paged_buttons("groups", len(groups), rows, view.choose, per_page=_GROUPS_PER_PAGE)
    members = walker(index).cycle_group(start)
    _heading(f"This group's {len(members):,} nodes", "A click shows a loop.")
    node_list("members", index.graph, members, view.choose, per_page=_MEMBERS_PER_PAGE)
    _download("cycles", index.graph, table, sum(map(len, groups)))


def _group_words(graph: Graph, group: Ints) -> str:
    names = [shorten(name, 40) for name in short_names(graph, group[:_MOST_NAMED])]
    return literal(listed(names, len(group), _MOST_NAMED if len(group) <= _MOST_NAMED else 1))


def _heading(title: str, hint: str) -> None:
    st.markdown(f"**{title}.** :gray[{hint}]" if hint else f"**{title}.**")


def _download(
    name: str, graph: Graph, table: Callable[[], tuple[Ints, Mapping[str, Ints]]], n_rows: int
) -> None:
    def written() -> str:
        with work.room_for("This download", _BYTES_PER_ROW * n_rows):
            return nodes_csv(graph, *table())

    if refusal := BUDGET.objection("Downloading this list", _BYTES_PER_ROW * n_rows):
        st.caption(literal(refusal))
    else:
        download("The whole list as CSV", written, f"{name}.csv")

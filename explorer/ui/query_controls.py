"""The switches of a query, the race, and "Find a query"."""

from functools import partial

import streamlit as st

from explorer.ui.markdown import literal, with_subscripts
from explorer.ui.view import View
from explorer.ui.widgets import field, tied
from explorer.views.query.finder import find_queries, kinds
from explorer.views.query.gains import LARGEST_GAIN, LARGEST_LOSS, TYPICAL
from explorer.views.query.wording import setting_name
from preach_core import Heuristics
from preach_core.heuristics import EXTENSIONS, SETTINGS
from preach_core.inspection import RULE_NAMES, inspect

_GAINS = (TYPICAL, LARGEST_GAIN, LARGEST_LOSS)
_SWITCH_NAMES = (
    {Heuristics.RCH: "RCH (the hierarchy)"}
    | RULE_NAMES
    | {extra: f"{RULE_NAMES[extra]} (an extension)" for extra in EXTENSIONS}
)


def find_menu(view: View) -> None:
    """Each use of the same kind moves on to the next example."""

    def find() -> None:
        kind, index = st.session_state["find"], view.index
        if kind in _GAINS:
            found, tried = view.gains().queries[kind], view.gains().raced
            view.rival = view.rival or (Heuristics.NONE if found else view.rival)
        else:
            found, tried = find_queries(index, kind, view.switches & inspect(index).heuristics)
        if not found:
            hint = "Try other switches, or another graph."
            st.toast(literal(f"“{kind}”: none among the {tried:,} pairs tried. {hint}"), duration="long")
            return
        view.suggested_query = None
        current = view.source, view.target
        view.source, view.target = found[(found.index(current) + 1) % len(found) if current in found else 0]

    st.menu_button(
        "Find a query",
        [*_GAINS, *kinds(view.index)],
        key="find",
        on_click=find,
        type="primary",
        icon=":material/search:",
    )


def switch_menu(view: View) -> None:
    available = inspect(view.index).heuristics
    in_use = view.switches & available

    def take_setting(name: str | None) -> None:
        if name:
            view.switches = SETTINGS[name] | (
                EXTENSIONS & ~available if name == "PReaCH" else Heuristics.NONE
            )

    def flip(switch: Heuristics, on: bool) -> None:
        view.switches = view.switches | switch if on else view.switches & ~switch

    with st.popover(f"Switches: {setting_name(in_use)}", key="switches"):
        current = next((name for name, setting in SETTINGS.items() if setting == in_use), None)
        st.pills("The paper's settings", list(SETTINGS), **tied("setting", current, take_setting))
        columns = st.columns(2)
        for place, switch in enumerate(switch for switch in _SWITCH_NAMES if switch in available):
            binding = tied(f"switch:{switch.name}", switch in in_use, partial(flip, switch))
            columns[place // 5 if len(available) > 8 else place // 4].toggle(
                with_subscripts(_SWITCH_NAMES[switch]), **binding
            )


def race_picker(view: View) -> None:
    rivals = list(dict.fromkeys([*SETTINGS.values(), *([] if view.rival is None else [view.rival])]))
    st.selectbox(
        "Race against",
        rivals,
        index=None,
        format_func=lambda rival: f"Race: {setting_name(rival)}",
        placeholder="Race against …",
        label_visibility="collapsed",
        width=215,
        **field("rival"),
    )

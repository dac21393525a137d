"""The player, inside Streamlit."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from explorer.player import standalone, streamlit_module
from explorer.scene.excerpts import CROWDED, is_small
from explorer.scene.model import Scene
from explorer.ui.markdown import literal
from explorer.ui.state import current_page, current_view, linked_step
from explorer.ui.widgets import field
from explorer.views.build_playback import replays_quickly
from explorer.views.how_it_works import LESSONS

_HEIGHT_OF_CONTROLS = 166


def play(scene: Scene, on_pick: Callable[[Any], object] | None = None, *, taken: int = 0) -> None:
    """Show a scene in the rest of the window, less `taken` pixels. `on_pick` receives the id that was clicked."""
    view, key = current_view(), f"player:{current_page()}"
    loads = view.loads

    def picked() -> None:
        pick = st.session_state[key].get("pick")
        ids = pick if isinstance(pick, list) else [pick]
        if on_pick and view.holds(ids) and view.loads == loads:
            on_pick(pick)

    step = linked_step()
    if step is not None and step >= len(scene.frames):
        st.toast(
            literal(f"The link asks for step {step}, but this recording ends at {len(scene.frames) - 1}.")
        )
    data = {"scene": scene.to_dict(), "step": step, "reserved": _HEIGHT_OF_CONTROLS + taken}
    data["reveal"] = st.session_state.pop("scroll_to_player", False)
    component = st.components.v2.component("preach_player", js=streamlit_module())
    component(key=key, data=data, on_pick_change=picked)


def wants_close_up() -> bool:
    """A graph that is drawn whole but crowded gets a switch to draw only the part that matters."""
    view = current_view()
    if not is_small(view.loaded.index) or view.loaded.index.n_components <= CROWDED:
        return False
    return st.toggle("Close-up", **field("close_up"))


def wants_recording() -> bool:
    """Whether to record the build for the player. A very large graph gets a switch for it."""
    return replays_quickly(current_view().loaded.index) or st.toggle(
        "Record the build", key="record", persist_state="session"
    )


def download(label: str, content: Callable[[], str | bytes], file_name: str) -> None:
    """A button that makes its file only when it is pressed."""
    st.download_button(label, content, file_name, on_click="ignore", icon=":material/download:")


def how_it_works() -> None:
    with st.expander("How it works"):
        st.markdown(LESSONS[current_page()])


def download_view(scene: Scene) -> None:
    download("This view as HTML", lambda: standalone(scene), f"preach-{current_page()}.html")

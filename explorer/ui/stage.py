"""The player, inside Streamlit."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from explorer.player import standalone, streamlit_module
from explorer.scene.excerpts import CROWDED, is_small
from explorer.scene.framing import CLOSE_UP, MAP, SHOWS, WHOLE
from explorer.scene.map import nearest
from explorer.scene.model import Scene
from explorer.ui.markdown import literal, with_subscripts
from explorer.ui.state import current_page, current_view, linked_step
from explorer.ui.widgets import choice, tied
from explorer.views.build_playback import replays_quickly
from explorer.views.how_it_works import LESSONS
from preach_core import Index
from preach_core.inspection import inspect

_HEIGHT_OF_CONTROLS = 166


def play(
    scene: Scene,
    on_pick: Callable[[Any], object] | None = None,
    *,
    taken: int = 0,
    index: Index | None = None,
) -> None:
    """Show a scene in the rest of the window, less `taken` pixels. `on_pick` receives the id that was clicked.

    `index` is the one that the scene shows, if that is not the view's.
    """
    view, key = current_view(), f"player:{current_page()}"
    loads = view.loads
    ground = scene.ground and (scene.ground.side, scene.ground.spread)

    def picked() -> None:
        pick = st.session_state[key].get("pick")
        if view.loads != loads:
            return
        shown = index or view.index
        match pick:
            case {"fold": [int(node), int(side)]}:
                view.opened += ((node, side),)
                return
            case {"place": [int(x) | float(x), int(y) | float(y)]} if ground:
                node = nearest(shown, ground[0], ground[1], x, y)
                pick = int(inspect(shown).dag.members(node)[0])
        # The ids go on to kernels that check no bounds.
        ids = pick if isinstance(pick, list) else [pick]
        if on_pick and all(isinstance(node, int) and 0 <= node < shown.graph.n_nodes for node in ids):
            on_pick(pick)

    step, view.shown = linked_step(), scene.show
    if step is not None and step > scene.last:
        st.toast(literal(f"The link asks for step {step}, but this recording ends at {scene.last}."))
    data = {"scene": scene.to_dict(), "step": step, "reserved": _HEIGHT_OF_CONTROLS + taken}
    data["reveal"] = st.session_state.pop("scroll_to_player", False)
    component = st.components.v2.component("preach_player", js=streamlit_module())
    component(key=key, data=data, on_pick_change=picked)


def show_picker(scene: Scene, *, has_map: bool = True) -> None:
    """Switch among the map, the close-up and the whole drawing. A graph that is small and legible needs no switch."""
    view = current_view()
    index = view.loaded.index
    offered = [show for show in SHOWS if (has_map or show != MAP) and (is_small(index) or show != WHOLE)]
    if len(offered) > 1 and (view.show or scene.show != WHOLE or index.n_components > CROWDED):
        binding = tied("show", scene.show, lambda show: setattr(view, "show", show))
        choice("Picture", {show: show.capitalize() for show in offered}, binding)


def wants_recording(*, has_map: bool = False) -> bool:
    """Whether to record the build for the player. A very large graph gets a switch for it, unless it is on the map."""
    if has_map and current_view().show != CLOSE_UP and not is_small(current_view().loaded.index):
        return False
    return replays_quickly(current_view().loaded.index) or st.toggle(
        "Record the build", key="record", persist_state="session"
    )


def download(label: str, content: Callable[[], str | bytes], file_name: str) -> None:
    """A button that makes its file only when it is pressed."""
    st.download_button(label, content, file_name, on_click="ignore", icon=":material/download:")


def how_it_works() -> None:
    with st.expander("How it works"):
        st.markdown(with_subscripts(LESSONS[current_page()]))


def download_view(scene: Scene) -> None:
    download("This view as HTML", lambda: standalone(scene), f"preach-{current_page()}.html")

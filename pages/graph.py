"""The graph: choose one, ask about it, and change it."""

from functools import partial

import streamlit as st

from explorer.ui import answer_lists, editor, loading, stage, widgets
from explorer.ui.edited import history
from explorer.ui.frame import open_page
from explorer.ui.routes import page_file
from explorer.views.graph import answer_scene, figures, merging_scene
from explorer.views.own_graph.edits import editing_scene
from explorer.views.own_graph.picture import can_be_whole
from explorer.views.own_graph.questions import between_scene, loop_scene, looping_node, relatives_scene
from preach_core.inspection import BACKWARD, FORWARD


def offer_course() -> None:
    if st.button("Start the course", type="primary", icon=":material/school:"):
        st.switch_page(page_file("learn"))


def offer_graphs() -> None:
    loading.source_tabs(view)
    loading.report(view)


view = open_page(
    "**PReaCH** is an *index*: a few numbers per node that tell if s reaches t, with little or no search.",
    offer_course,
)
editor.apply_pending(view)
index, framing = view.index, view.framing

with widgets.row():
    mode = widgets.mode_picker(within={"cycles": "loops"})
    match mode:
        case "answer":
            widgets.query_pickers(185)
            scene = answer_scene(index, view.source, view.target, framing=framing)
            hint, on_click, beside = widgets.click_hint(), view.choose_end, offer_graphs
        case "descendants":
            widgets.node_picker("What does **s** reach?", "source", 210)
            scene = relatives_scene(index, view.source, FORWARD, framing=framing)
            hint, on_click = "A click on a node makes it s.", partial(setattr, view, "source")
            beside = partial(answer_lists.relatives_list, view, FORWARD)
        case "ancestors":
            widgets.node_picker("What reaches **t**?", "target", 210)
            scene = relatives_scene(index, view.target, BACKWARD, framing=framing)
            hint, on_click = "A click on a node makes it t.", partial(setattr, view, "target")
            beside = partial(answer_lists.relatives_list, view, BACKWARD)
        case "between":
            widgets.query_pickers(185, ("From **s**", "to **t**"))
            scene = between_scene(index, view.source, view.target, framing=framing)
            hint, on_click, beside = (
                widgets.click_hint(),
                view.choose_end,
                partial(answer_lists.between_list, view),
            )
        case "loops":
            view.suggest(looping_node(index, view.node))
            widgets.node_picker("Through **v**", "node", 210)
            scene = loop_scene(index, view.node, framing=framing)
            hint, on_click = "A click on a node makes it v.", view.choose
            beside = partial(answer_lists.cycle_lists, view)
        case "edit":
            widgets.query_pickers(185, ("From **s**", "to **t**"))
            ends, last = (view.source, view.target), history(view.loaded).last
            scene = editing_scene(index, ends, view.held, last, framing=framing)
            hint = "Click two nodes to add an edge, or an edge to remove it." * bool(last)
            on_click, beside = partial(editor.click, view), partial(editor.panel, view)
        case _:
            scene = merging_scene(index, view.component, play=stage.wants_recording(), framing=framing)
    if mode in ("loops", "cycles"):
        widgets.mode_switch(off="loops", on="cycles")
    if can_be_whole(index.graph):
        stage.show_picker(scene, has_map=False)

if mode == "cycles":
    stage.play(scene, view.choose)
else:
    scene.caption = f"{scene.caption} {hint}".strip()
    picture, side = st.columns([2.9, 1], gap="medium")
    with side:
        with st.container():
            beside()
        editor.ways_back(view)
    with picture:
        stage.play(scene, on_click, taken=62 * (mode == "answer"))
        if mode == "answer":
            with st.container(horizontal=True, key="figures"):
                for title, (value, meaning) in figures(index).items():
                    st.metric(title, value, help=meaning)

stage.how_it_works()
with widgets.row():
    stage.download_view(scene)
    loading.graph_downloads(view)

"""The graph: choose one, ask a question, and see its cycles merge."""

import streamlit as st

from explorer.ui import loading, stage, widgets
from explorer.ui.frame import open_page
from explorer.views.graph import answer_scene, figures, merging_scene

view = open_page(
    "**PReaCH Explorer.** Is there a path from s to t? Ask here, then see on the other pages how the index knows."
)
index = view.index

with widgets.row():
    mode = widgets.mode_picker()
    if mode == "answer":
        widgets.query_pickers(200)
        scene = answer_scene(index, view.source, view.target, framing=view.framing)
        scene.caption = f"{scene.caption} {widgets.click_hint()}".strip()
    else:
        scene = merging_scene(index, view.component, play=stage.wants_recording(), framing=view.framing)
    stage.show_picker(scene, has_map=False)

if mode == "answer":
    picture, sources = st.columns([2.9, 1], gap="medium")
    with sources:
        loading.source_tabs(view)
        loading.report(view)
    with picture:
        stage.play(scene, view.choose_end, taken=62)
        with st.container(horizontal=True, key="figures"):
            for title, (value, meaning) in figures(index).items():
                st.metric(title, value, help=meaning)
else:
    stage.play(scene, view.choose)

stage.how_it_works()
with widgets.row():
    stage.download_view(scene)
    loading.graph_downloads(view)

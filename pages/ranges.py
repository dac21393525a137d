"""DFS numbers and their ranges."""

import streamlit as st

from explorer.ui import stage, widgets
from explorer.ui.frame import open_page
from explorer.ui.index_check import index_check_panel
from explorer.views.ranges.forest import ranges_scene
from explorer.views.ranges.value_table import index_csv, value_table

view = open_page(
    "In DFS order, what a node reaches comes in runs: two full ranges say yes, three empty ranges no."
)
index = view.index
view.suggest(view.opening_node)

with widgets.row():
    widgets.choice("Direction", {0: "Forward DFS", 1: "Backward DFS"}, widgets.field("side", "ranges"))
    widgets.node_picker("Node **v**", "node", 220)
    scene = ranges_scene(
        index, view.component, view.side, play=stage.wants_recording(has_map=True), framing=view.framing
    )
    stage.show_picker(scene)

stage.play(scene, view.choose)
stage.how_it_works()
with st.expander("Every node's values"):
    table, remark = value_table(index, view.component, view.side)
    st.caption(remark)
    st.dataframe(table, hide_index=True)
index_check_panel(view)
with widgets.row():
    stage.download_view(scene)
    stage.download("The index table as CSV", lambda: index_csv(index), "preach-index.csv")

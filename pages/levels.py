"""Topological levels."""

from explorer.ui import stage, widgets
from explorer.ui.frame import open_page
from explorer.views.levels import levels_scene, telling_target

view = open_page(
    "Along every edge the level rises and the backward level falls, so one comparison can rule a node out."
)
view.suggest(telling_target(view.loaded.index, view.opening_node))

with widgets.row():
    widgets.choice("Bands", {0: "Levels", 1: "Backward levels"}, widgets.field("side", "levels"))
    widgets.node_picker("Target **t**", "node", 220)
    scene = levels_scene(
        view.index, view.component, view.side, play=stage.wants_recording(has_map=True), framing=view.framing
    )
    stage.show_picker(scene)

stage.play(scene, view.choose)
stage.how_it_works()
stage.download_view(scene)

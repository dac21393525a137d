"""The contraction hierarchy."""

from explorer.ui import stage, widgets
from explorer.ui.any_order import any_order
from explorer.ui.frame import build_pickers, open_page
from explorer.ui.state import current_view
from explorer.views.hierarchy.search_spaces import spaces_scene
from explorer.views.hierarchy.split import split_scene
from explorer.views.hierarchy.what_if import what_if_scene

LEADS = {
    "split": "Each edge belongs to just one search, forward or backward. Press Play to see contraction decide which.",
    "height": "With each node lifted to its order, every path goes up and then down, so two climbing searches meet.",
    "spaces": "The hierarchy leaves a search far fewer nodes to visit. Click any node to compare.",
    "what-if": "Other choices give another index with the same answers. Compare how much searching each leaves.",
    "any-order": "Contracting a node in the middle forces shortcuts. That is why PReaCH takes only sources and sinks.",
}

view = open_page(LEADS[current_view().modes["hierarchy"]])
index = view.index
view.suggest(view.opening_node)

with widgets.row():
    mode = widgets.mode_picker()
    if mode == "any-order":
        scene, on_pick = any_order(view)
    else:
        on_pick = view.choose
        widgets.node_picker("Node", "node", 150 if mode == "what-if" else 220)
        if mode == "what-if":
            build_pickers(view, "page")
            scene = what_if_scene(view.loaded.index, index, view.component, framing=view.framing)
        elif mode == "spaces":
            scene = spaces_scene(index, view.component, framing=view.framing)
        else:
            scene = split_scene(
                index,
                view.component,
                by_height=mode == "height",
                play=stage.wants_recording(),
                framing=view.framing,
            )
        if mode != "what-if":
            stage.show_picker(scene, has_map=mode == "spaces")

stage.play(scene, on_pick)
stage.how_it_works()
stage.download_view(scene)

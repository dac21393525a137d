"""A query, played step by step."""

from explorer.ui import query_controls, stage, widgets
from explorer.ui.frame import open_page
from explorer.ui.query_file import query_file_panel
from explorer.views.query.play import query_scene
from explorer.views.query.race import race_scene
from preach_core.inspection import inspect

view = open_page(
    "Two searches work towards each other, and the rules drop nodes on the way. Most pairs need no search at all."
)
view.suggest_typical_race()
index, source, target, switches = view.index, view.source, view.target, view.switches
if view.rival is None:
    scene = query_scene(index, source, target, switches, framing=view.framing)
else:
    scene = race_scene(index, source, target, (switches, view.rival), framing=view.framing)

with widgets.row():
    widgets.query_pickers(140)
    query_controls.find_menu(view)
    query_controls.switch_menu(view)
    query_controls.race_picker(view)
    stage.show_picker(scene)

scene.caption = f"{scene.caption} {widgets.click_hint()}".strip()
stage.play(scene, view.choose_end)

stage.how_it_works()
query_file_panel(view)
with widgets.row():
    stage.download_view(scene)
    stage.download(
        "The trace as JSON",
        lambda: inspect(index).explain(source, target, switches, 100_000)[0].to_json(),
        "preach-trace.json",
    )

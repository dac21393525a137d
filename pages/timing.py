"""The paper's experiments on the loaded graph."""

from explorer.ui import widgets
from explorer.ui.frame import open_page
from explorer.ui.timing.panels import experiment_view, scaling_view

view = open_page("The paper's experiments, run on this machine: what each idea gains, and what it costs.")
controls = widgets.row()
with controls:
    mode = widgets.mode_picker()

if mode == "scaling":
    scaling_view(view, controls)
else:
    experiment_view(view, mode, controls)

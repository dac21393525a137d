"""The tour notebook, executed and then opened in JupyterLab."""

import os
import re
import subprocess
import sys

import nbformat
import plotly.offline
import pytest

from tests.browser.driver import ROOT, free_port, running

VIEW = re.compile(r"^explorer\.\w+\(", re.MULTILINE)


@pytest.fixture(scope="module")
def tour(tmp_path_factory):
    notebook = nbformat.read(ROOT / "docs" / "tour.ipynb", 4)
    path = tmp_path_factory.mktemp("notebooks") / "tour.ipynb"
    # nbclient runs an event loop of its own, which Playwright's would block.
    program = "import sys, nbclient, nbformat as f; n = f.read(sys.argv[1], 4); nbclient.execute(n); f.write(n, sys.argv[1])"
    nbformat.write(notebook, path)
    subprocess.run([sys.executable, "-c", program, path], check=True, cwd=ROOT)
    return path


def views_in(path):
    cells = nbformat.read(path, 4).cells
    return [cell.outputs[-1].data for cell in cells if cell.cell_type == "code" and VIEW.search(cell.source)]


def test_the_tour_is_kept_with_one_small_picture_of_each_view():
    kept = ROOT / "docs" / "tour.ipynb"
    assert len(views_in(kept)) > 10
    assert all(data.keys() == {"image/png", "text/plain"} for data in views_in(kept))
    assert kept.stat().st_size < 500_000


@pytest.mark.slow
def test_each_view_plays_and_has_a_still_and_all_hold_less_than_one_copy_of_plotly_js(tour):
    for data in views_in(tour):
        assert "new Player" in data.get("text/html", "") or "application/vnd.plotly.v1+json" in data
        assert data["image/svg+xml"].startswith("<svg")
    assert tour.stat().st_size < len(plotly.offline.get_plotlyjs())


@pytest.mark.slow
def test_players_in_one_notebook_step_independently_in_jupyterlab(browser, tour):
    port, folder = free_port(), tour.parent
    settings = {f"JUPYTER_{name}_DIR": str(folder / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    options = {"cwd": folder, "env": os.environ | settings, "stderr": subprocess.DEVNULL}
    trust = "import sys; from nbformat.sign import TrustNotebookApp; TrustNotebookApp.launch_instance(sys.argv[1:])"
    subprocess.run([sys.executable, "-c", trust, tour], check=True, **options)
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={port}",
    ]
    offline = [
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    with (
        running(
            [*command, *offline, "--IdentityProvider.token=test"], f"http://127.0.0.1:{port}/api", **options
        ),
        browser.new_context(viewport={"width": 1366, "height": 12_000}) as context,
    ):
        page = context.new_page()
        page.set_default_timeout(90_000)
        page.goto(f"http://127.0.0.1:{port}/lab/tree/tour.ipynb?token=test")
        first, second = page.locator(".player").nth(0), page.locator(".player").nth(2)
        first.get_by_role("button", name="First step").click()
        second.get_by_role("button", name="First step").click()
        page.keyboard.press("ArrowRight")
        assert first.get_by_role("status").inner_text().startswith("Only a source or a sink")
        assert second.get_by_role("status").inner_text().startswith("Start at A")
        page.locator(".js-plotly-plot", has_text="PReaCH").wait_for()

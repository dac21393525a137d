import os
import subprocess
import sys
import zipfile

import pytest

from explorer.ui.routes import HOME, PAGES
from tests.browser.driver import ROOT, Visitor, free_port, running


@pytest.mark.slow
def test_a_read_only_install_of_the_wheel_serves_each_page_as_the_first_visit_of_a_server(browser, tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    module, function = (
        next(site.glob("*.dist-info/entry_points.txt")).read_text().split("preach = ")[1].strip().split(":")
    )
    files = sorted(site.rglob("*"))
    for path in files:
        path.chmod(0o555)
    # Root writes anywhere, unless it gives that right up.
    humble = (
        ["setpriv", "--bounding-set=-dac_override"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    )
    program = f"import {module} as m; assert m.__file__.startswith({str(site)!r}); m.{function}()"
    environment = os.environ | {"PYTHONPATH": str(site), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    for path, title in PAGES.items():
        port = free_port()
        command = [*humble, sys.executable, "-c", program, "explore", "--no-browser", f"--port={port}"]
        with running(command, f"http://localhost:{port}/_stcore/health", cwd=tmp_path, env=environment):
            visitor = Visitor(browser, f"http://localhost:{port}")
            page = visitor.open("" if path == HOME else path, sample="git").page
            assert (
                page.locator('[data-testid="stTopNavLink"][aria-current="page"]').first.inner_text() == title
            )
            assert page.locator(".player, .js-plotly-plot, [data-testid=stProgress]").count() > 0, title
            assert visitor.link["sample"] == "git"
            visitor.context.close()
    assert sorted(site.rglob("*")) == files

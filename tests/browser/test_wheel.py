import os
import subprocess
import sys
import zipfile

import pytest

from tests.browser.driver import PAGES, ROOT, Visitor, free_port, running


@pytest.mark.slow
def test_a_read_only_install_of_the_wheel_serves_every_page_from_another_folder(browser, tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    site, port = tmp_path / "site", free_port()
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
    command = [*humble, sys.executable, "-c", program, "explore", "--no-browser", f"--port={port}"]
    environment = os.environ | {"PYTHONPATH": str(site), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    with running(command, f"http://localhost:{port}/_stcore/health", cwd=tmp_path, env=environment):
        visitor = Visitor(browser, f"http://localhost:{port}").open(sample="git")
        for title in PAGES:
            assert (
                visitor.go(title).page.locator(".player, .js-plotly-plot, [data-testid=stProgress]").count()
                > 0
            ), title
        visitor.context.close()
    assert sorted(site.rglob("*")) == files

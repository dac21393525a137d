import os
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from explorer.ui.routes import HOME, PAGES
from tests.browser.driver import ROOT, Visitor, free_port, running


@pytest.fixture
def site(tmp_path):
    """A folder into which the wheel is installed."""
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    return tmp_path / "site"


def files_in(folder):
    files = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path for path in files if "__pycache__" not in path.parts}


def test_the_wheel_carries_every_script_text_and_sample(site):
    places = {"preach_core": "preach_core", "explorer": "explorer"}
    places |= {"pages": "explorer/page_scripts", "sample_graphs": "explorer/sample_graphs"}
    for source, installed in places.items():
        assert files_in(ROOT / source) - files_in(site / installed) == set()
    assert not (site / "explorer" / "pages").exists()


@pytest.mark.slow
def test_a_read_only_install_of_the_wheel_serves_each_page_as_the_first_visit_of_a_server(
    browser, site, tmp_path
):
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
    # With -S, an editable install cannot put the checkout on the path, where it would make up for a missing file.
    packages = os.pathsep.join([str(site), sysconfig.get_path("purelib"), sysconfig.get_path("platlib")])
    environment = os.environ | {"PYTHONPATH": packages, "XDG_CACHE_HOME": str(tmp_path / "cache")}
    for path, title in PAGES.items():
        port = free_port()
        command = [*humble, sys.executable, "-S", "-c", program, "explore", "--no-browser", f"--port={port}"]
        with running(command, f"http://localhost:{port}/_stcore/health", cwd=tmp_path, env=environment):
            visitor = Visitor(browser, f"http://localhost:{port}")
            visitor.page.set_default_timeout(300_000)  # The first server compiles the kernels.
            page = visitor.open("" if path == HOME else path, sample="git").page
            assert (
                page.locator('[data-testid="stTopNavLink"][aria-current="page"]').first.inner_text() == title
            )
            assert page.locator(".player, .sheet, .js-plotly-plot, [data-testid=stProgress]").count() > 0, (
                title
            )
            assert visitor.link["sample"] == "git"
            visitor.context.close()
    assert sorted(site.rglob("*")) == files

"""How `preach explore` starts Streamlit: whose settings count, and what Ctrl-C does on the way."""

import json
import os
import subprocess
import sys

import pytest

from tests.browser.driver import ROOT

# All of the command runs but the server, in whose place the settings that it would have are printed.
_SETTINGS = """
import json, streamlit, streamlit.web.bootstrap as bootstrap
names = "server.address", "server.maxUploadSize", "client.toolbarMode", "browser.gatherUsageStats"
names += ("client.showErrorLinks",)
bootstrap.run = lambda *_: print(json.dumps([streamlit.get_option(name) for name in names]))
"""
_CTRL_C_AT_IMPORT = """
import signal, sys
sys.addaudithook(lambda event, details: event == "import" and details[0] == {!r} and signal.raise_signal(signal.SIGINT))
"""
_CTRL_C_AS_THE_SERVER_STARTS = """
import signal, streamlit.web.bootstrap as bootstrap
bootstrap._on_server_start = lambda server: signal.raise_signal(signal.SIGINT)
"""


@pytest.fixture
def explore(tmp_path):
    def run(prelude, *arguments, home="", here="", **environment):
        for name, settings in (("home", home), ("here", here)):
            (tmp_path / name / ".streamlit").mkdir(parents=True)
            (tmp_path / name / ".streamlit" / "config.toml").write_text(settings)
        program = f"{prelude}\nfrom explorer.__main__ import main; main()"
        folders = {"HOME": str(tmp_path / "home"), "USERPROFILE": str(tmp_path / "home")}
        return subprocess.run(
            [sys.executable, "-c", program, "explore", "--no-browser", *arguments],
            cwd=tmp_path / "here",
            env=os.environ | folders | {"PYTHONPATH": str(ROOT)} | environment,
            capture_output=True,
            text=True,
            timeout=120,
        )

    return run


def test_without_settings_of_its_own_a_host_gets_localhost_and_no_statistics(explore):
    assert json.loads(explore(_SETTINGS).stdout) == ["localhost", 200, "viewer", False, "false"]


def test_the_files_of_a_host_beat_the_bundled_settings(explore):
    home = '[server]\naddress = "127.0.0.2"\nmaxUploadSize = 5\n[client]\ntoolbarMode = "minimal"'
    found = explore(_SETTINGS, home=home, here='[server]\naddress = "127.0.0.1"')
    assert json.loads(found.stdout) == ["127.0.0.1", 5, "minimal", False, "false"]


@pytest.mark.slow
def test_flags_and_the_environment_beat_the_files_of_a_host(explore):
    here = '[server]\naddress = "127.0.0.2"\n[client]\ntoolbarMode = "minimal"'
    found = explore(_SETTINGS, "--address=127.0.0.1", here=here, STREAMLIT_CLIENT_TOOLBAR_MODE="developer")
    assert json.loads(found.stdout) == ["127.0.0.1", 200, "developer", False, "false"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "cause"),
    [({"here": "[server"}, "config.toml"), ({"STREAMLIT_SERVER_PORT": "x"}, "server.port")],
)
def test_a_bad_setting_is_named_in_one_line(explore, settings, cause):
    found = explore(_SETTINGS, **settings)
    assert (found.returncode, found.stdout) == (2, "")
    assert cause in found.stderr.splitlines()[-1]
    assert "Traceback" not in found.stderr


@pytest.mark.parametrize(
    "moment",
    [
        pytest.param(_CTRL_C_AT_IMPORT.format("typer"), id="typer"),
        pytest.param(_CTRL_C_AT_IMPORT.format("numba"), id="numba"),
        pytest.param(_CTRL_C_AT_IMPORT.format("streamlit"), id="streamlit", marks=pytest.mark.slow),
        pytest.param(_CTRL_C_AS_THE_SERVER_STARTS, id="server", marks=pytest.mark.slow),
    ],
)
def test_ctrl_c_during_start_up_is_quiet(explore, moment):
    found = explore(moment)
    assert found.returncode == 130
    assert [line for line in found.stderr.splitlines() if "server started" not in line] == []


def test_the_memory_flag_beats_the_variable(explore):
    budget = "import streamlit.web.bootstrap as b, explorer.hosting.machine as m\nb.run = lambda *_: print(m.allowed())"
    assert explore(budget, "--memory=2GB", PREACH_MEMORY="3GB").stdout.split() == ["2000000000"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "variable", "cause"), [(["--memory=2"], "", "--memory"), ([], "lots", "PREACH_MEMORY")]
)
def test_a_bad_budget_ends_the_command(explore, arguments, variable, cause):
    found = explore(_SETTINGS, *arguments, PREACH_MEMORY=variable)
    assert (found.returncode, found.stdout) == (2, "")
    assert f"{cause} must be a size such as 2GB" in found.stderr

"""What all tests share. The examples in the docs run as tests too."""

import signal
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def folder_for_examples(request: pytest.FixtureRequest) -> None:
    """Each page of the docs gets an empty folder for the files that its examples write."""
    if Path(request.node.path).suffix == ".md":
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_is_heard() -> None:
    """A shell starts background jobs with Ctrl-C ignored, and the processes that tests start would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)

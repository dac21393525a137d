import threading
import time
from concurrent.futures import Future

import pytest

from explorer.hosting.budget import BUDGET


class Memory:
    """Stands in for the machine: a test says how much is in use, and how much of that tidying would free."""

    used, garbage = 0, 0

    def in_use(self):
        return self.used + self.garbage

    def tidy(self):
        self.garbage = 0


@pytest.fixture
def memory(monkeypatch):
    """The server's budget is 1 GB for the length of the test."""
    memory = Memory()
    monkeypatch.setattr(BUDGET, "total", 10**9)
    monkeypatch.setattr(BUDGET, "in_use", memory.in_use)
    monkeypatch.setattr(BUDGET, "tidy", memory.tidy)
    return memory


@pytest.fixture
def until():
    def wait(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.01)

    return wait


@pytest.fixture
def another_visitor():
    """Call a function in a thread of its own, as Streamlit runs each visitor's page. Gives a `Future`."""

    def start(function, *arguments):
        future = Future()

        def call():
            try:
                future.set_result(function(*arguments))
            except Exception as error:
                future.set_exception(error)

        threading.Thread(target=call, daemon=True).start()
        return future

    return start

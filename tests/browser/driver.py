"""Start the real app, and use it through Chromium as a person would."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import urllib.parse
import urllib.request
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = ["Graph", "Hierarchy", "Levels", "Ranges", "Query", "Coverage", "Timing", "Practice"]
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--no-first-run"]
# Notes when the page last talked to the server, and whether it still waits for an answer.
_LISTEN = """window.talk = { last: 0, waiting: false };
window.WebSocket = class extends WebSocket {
    constructor(...address) {
        super(...address);
        this.addEventListener("message", () => Object.assign(talk, { last: performance.now(), waiting: false }));
    }
    send(data) {
        Object.assign(talk, { last: performance.now(), waiting: true });
        super.send(data);
    }
};"""
# A player or a sheet appears a little after the script that holds it has ended, and hears no key before that.
_IDLE = """(since) => document.querySelector('[data-testid="stApp"]')?.dataset.testScriptState === "notRunning"
    && !talk.waiting && performance.now() - Math.max(talk.last, since) > 150
    && document.querySelector(".st-key-lead") && !document.querySelector('[data-stale="true"]')
    && [...document.querySelectorAll('[class*="st-key-player"], .st-key-sheet')].every(
        (place) => [...place.querySelectorAll("div")].some(
            (div) => div.shadowRoot?.querySelector(".stage figure, .sheet svg")))"""


def program_path(*names):
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


def chromium_path():
    return program_path(os.environ.get("PREACH_CHROMIUM"), "chromium", "chromium-browser", "google-chrome")


def go_without(browser):
    """A missing browser skips a test, except in CI."""
    stop = pytest.fail if os.environ.get("CI") else pytest.skip
    stop(f"no {browser} on PATH or in $PREACH_{browser.upper()}")


def launch(playwright):
    return playwright.chromium.launch(executable_path=chromium_path(), args=_QUIET)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextlib.contextmanager
def running(command, health, **options):
    """Run a server until the block ends, which begins once the address `health` answers."""
    with subprocess.Popen(command, **options) as process:
        try:
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            for _ in range(1200):
                assert process.poll() is None, "the server stopped"
                with contextlib.suppress(OSError), opener.open(health, timeout=2):
                    break
                time.sleep(0.05)
            yield
        finally:
            process.terminate()


@contextlib.contextmanager
def serve(**environment):
    """The address of a fresh app."""
    port = free_port()
    command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        "explorer/app.py",
        f"--server.port={port}",
        "--server.headless=true",
    ]
    environment = os.environ | {"PYTHONPATH": str(ROOT)} | environment
    with running(
        command,
        f"http://localhost:{port}/_stcore/health",
        cwd=ROOT,
        env=environment,
        stdout=subprocess.DEVNULL,
    ):
        yield f"http://localhost:{port}"


class Visitor:
    """One browser session, at the size of a projector or of a phone."""

    def __init__(self, browser, address, scheme="light", phone=False):
        size = {"width": 390, "height": 844} if phone else {"width": 1366, "height": 768}
        self.context = browser.new_context(
            viewport=size, color_scheme=scheme, has_touch=phone, is_mobile=phone
        )
        self.context.add_init_script(_LISTEN)
        self.page, self.address, self.errors = self.context.new_page(), address, []
        self.page.set_default_timeout(90_000)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))

    def open(self, path="", **link):
        self.page.goto(f"{self.address}/{path}?{urllib.parse.urlencode(link)}")
        return self.settle()

    def settle(self):
        """Wait until the script has stayed idle for a moment, and check that nothing went wrong."""
        self.page.wait_for_function(_IDLE, arg=self.page.evaluate("performance.now()"), polling=30)
        assert self.page.get_by_test_id("stException").count() == 0
        assert self.errors == []
        return self

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
        return self.settle()

    def press(self, name):
        self.page.get_by_role("button", name=name).or_(
            self.page.get_by_role("radio", name=name)
        ).first.click()
        return self.settle()

    def select(self, label, option):
        self.page.get_by_role("combobox", name=re.compile(rf"(^|\. ){label}$")).first.click()
        self.page.get_by_role("option", name=option, exact=True).click()
        return self.settle()

    def upload(self, path):
        self.page.get_by_role("tab", name="Upload").click()
        with self.page.expect_response(
            lambda response: "upload_file" in response.url and response.request.method == "PUT"
        ):
            self.page.locator("input[type=file]").first.set_input_files(path)
        self.page.wait_for_timeout(400)
        return self.settle()

    def node(self, name):
        return self.page.locator(f'.player [data-kind="node"][data-name="{name}"]').first

    def click_node(self, name):
        self.node(name).click()
        return self.settle()

    def control(self, name):
        """A button of the player, which needs no round trip."""
        self.page.locator(".player").get_by_role("button", name=name, exact=True).click()
        return self

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).click()
        return started.value.path().read_bytes()

    @property
    def sentence(self):
        return self.page.locator('.player [role="status"]').inner_text()

    @property
    def step(self):
        return int(
            self.page.locator(".player").get_by_role("slider", name="Step", include_hidden=True).input_value()
        )

    @property
    def link(self):
        return dict(urllib.parse.parse_qsl(urllib.parse.urlsplit(self.page.url).query))

    @property
    def alerts(self):
        return " ".join(self.page.get_by_test_id("stAlert").all_inner_texts()).replace("\u2060", "")

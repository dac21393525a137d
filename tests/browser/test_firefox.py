"""A short tour in the system's Firefox. Playwright supports only its own build, so Marionette drives it."""

import json
import os
import re

import pytest
from marionette_driver import By, Wait, errors
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from explorer.ui.routes import PAGES
from tests.browser.driver import free_port, go_without, program_path

pytestmark = pytest.mark.slow

_HELPERS = """
const inside = (selector) =>
    [...document.querySelectorAll("div")].map((div) => div.shadowRoot?.querySelector(selector)).find(Boolean);
const player = inside(".player");
const idle = document.querySelector('[data-testid="stApp"]')?.dataset.testScriptState === "notRunning"
    && !document.querySelector('[data-stale="true"]');
const atRest = (part) => {
    if (!part || document.fonts.status !== "loaded") return null;
    const { x, y, bottom } = part.getBoundingClientRect();
    if (part.rest?.x !== x || part.rest.y !== y) part.rest = { x, y, since: performance.now() };
    return performance.now() - part.rest.since > 500 && bottom <= innerHeight && part;
};
"""
_LISTEN = """window.faults = [];
addEventListener("error", (event) => faults.push(event.message));
addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
return true;"""
# The number of pixels on the first map that are green, as only the forward search is.
_GREEN = """const canvas = player.querySelector("canvas");
const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
return data.filter((red, at) => at % 4 === 0 && data[at + 1] > red + 60 && data[at + 1] > data[at + 2]).length;"""


class Firefox:
    def __init__(self, driver, address, downloads):
        self.driver, self.address, self.downloads = driver, address, downloads

    def run(self, script):
        return self.driver.execute_script(_HELPERS + script, sandbox=None)

    def until(self, condition, message):
        passing = errors.StaleElementException, errors.NoSuchElementException
        try:
            return Wait(self.driver, timeout=120, ignored_exceptions=passing).until(lambda _: condition())
        except errors.TimeoutException:
            (picture := self.downloads / "stuck.png").write_bytes(self.driver.screenshot(format="binary"))
            pytest.fail(f"{self.driver.get_url()} never came to {message}: see {picture}")

    def find(self, expression):
        """Wait until a JavaScript expression is true, and return its value."""
        return self.until(lambda: self.run(f"return {expression};"), expression)

    def open(self, path):
        self.driver.navigate(f"{self.address}/{path}")
        self.run(_LISTEN)
        self.find("idle && player?.querySelector('.stage figure')")

    def click(self, selector):
        """Click on a part of the player with the pointer, which hits whatever lies on top there.

        The page moves while its fonts and controls arrive, so the part must first have come to rest in view.
        """
        element = self.find(f"idle && atRest(player?.querySelector({selector!r}))")
        self.driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"}).click(element).perform()

    def press(self, key):
        self.driver.actions.sequence("key", "keyboard").send_keys([key]).perform()

    def check(self):
        assert self.run("return window.faults;") == []
        assert self.driver.find_elements(By.CSS_SELECTOR, '[data-testid="stException"]') == []


@pytest.fixture(scope="module")
def firefox(tmp_path_factory, request):
    path = program_path(os.environ.get("PREACH_FIREFOX"), "firefox-esr", "firefox")
    if path is None:
        go_without("Firefox")
    address, folder = request.getfixturevalue("address"), tmp_path_factory.mktemp("firefox")
    prefs = {"browser.download.dir": str(folder), "browser.download.folderList": 2}
    options = {
        "app": "fxdesktop",
        "headless": True,
        "workspace": str(folder),
        "gecko_log": str(folder / "log"),
    }
    driver = Marionette(bin=path, port=free_port(), prefs=prefs, **options)
    try:
        driver.start_session()
        driver.set_window_rect(width=1366, height=860)
        yield Firefox(driver, address, folder)
    finally:
        driver.cleanup()


def test_firefox_shows_every_page_and_plays_a_drawing_and_a_map(firefox):
    """One test, so that Firefox starts once however the tests are shared out."""
    tour_the_pages(firefox)
    play_a_query(firefox)
    play_a_race_on_the_map(firefox)


def tour_the_pages(firefox):
    firefox.open("query?sample=tour")
    for title in PAGES.values():
        before = firefox.find("document.querySelector('.st-key-lead')?.textContent")
        link = f"[...document.querySelectorAll('[data-testid=stTopNavLink]')].find((a) => a.innerText === {title!r})"
        firefox.find(link).click()
        firefox.find(
            f"![undefined, {json.dumps(before)}].includes(document.querySelector('.st-key-lead')?.textContent)"
        )
        picture = (
            "document.querySelector('.js-plotly-plot')"
            if title == "Timing"
            else "idle && inside('.player, .sheet')"
        )
        firefox.find(f"({picture})?.getBoundingClientRect?.().height > 150")
        firefox.check()


def play_a_query(firefox):
    firefox.open("query?sample=tour&s=A&t=X")
    sentence = "player.querySelector('[role=status]').textContent"
    firefox.click('[aria-label="Next step"]')
    firefox.press(Keys.ARROW_RIGHT)
    firefox.find("player.querySelector('input').value === '2' && location.search.includes('step=2')")
    firefox.run("player.querySelector('select').value = 20;")
    firefox.click('[aria-label="Play"]')
    firefox.find(f"{sentence}.includes('real path')")
    assert firefox.find("player.querySelector('[data-name=X]').dataset.style") == "path"
    firefox.click('[aria-label="Save as PNG"]')
    firefox.until(
        lambda: any(file.stat().st_size > 20_000 for file in firefox.downloads.glob("*.png")), "a PNG file"
    )
    firefox.click('[data-name="B"]')
    firefox.find("location.search.includes('s=B')")
    firefox.check()


def play_a_race_on_the_map(firefox):
    firefox.open("query?sample=tour&s=A&t=X&race=none&show=map")
    firefox.click('[aria-label="First step"]')
    at_first = firefox.run(_GREEN)
    firefox.click('[aria-label="Last step"]')
    assert firefox.run(_GREEN) > at_first
    counts = firefox.run("return [...player.querySelectorAll('.count')].map((count) => count.textContent);")
    ours, plain = (int(re.match(r"\d+", count)[0]) for count in counts)
    assert 0 < ours < plain
    firefox.check()

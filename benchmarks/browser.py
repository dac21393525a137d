"""How fast the app starts, steps and answers in Chromium, and how much it sends.

python -m benchmarks.browser [LARGE_GRAPH_FILE …]
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, sync_playwright

from explorer.samples import samples
from explorer.views.query.gains import LARGEST_GAIN
from tests.browser.driver import Visitor, launch, serve

# Each step is timed up to the frame after the one that paints it.
_STEPS = """async (player) => {
    const next = player.querySelector('[aria-label="Next step"]'), times = [];
    const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    for (let step = 0; step < Math.min(player.querySelector("input").max, 150); step++) {
        const start = performance.now();
        next.click();
        await painted();
        times.push(performance.now() - start);
    }
    return times;
}"""
# Plays a map for two seconds from its start, or to its end, and gives its frames per second.
_PLAY = """async (player) => {
    const press = (name) => player.querySelector(`[aria-label="${name}"]`)?.click(), scrub = player.querySelector("input");
    const frame = () => new Promise(requestAnimationFrame);
    player.querySelector("select").value = scrub.max < 600 ? 5 : 1;
    press("First step");
    await frame();
    press("Play");
    const start = performance.now();
    let frames = 0;
    for (; performance.now() - start < 2000 && scrub.value !== scrub.max; frames++) await frame();
    press("Pause");
    return (1000 * frames) / (performance.now() - start);
}"""
# Resolves to the seconds from the next click until the picture or its sentence has changed and is painted.
_WATCH = """() => {
    const look = () => {
        const hosts = [...document.querySelectorAll('[data-testid="stMain"] div')].filter((div) => div.shadowRoot);
        const players = hosts.map((host) => host.shadowRoot.querySelector(".player"));
        return players.find(Boolean)?.innerText;
    };
    const before = look();
    window.changed = new Promise((done) => addEventListener("click", () => {
        const start = performance.now();
        const finish = () => done((performance.now() - start) / 1000);
        const poll = () => (look() ?? before) !== before ? setTimeout(finish) : requestAnimationFrame(poll);
        poll();
    }, { once: true, capture: true }));
}"""


def start(browser: Browser, cache: str) -> tuple[float, float]:
    """Seconds from the command until a page shows progress, and until it shows the graph."""
    begin = time.perf_counter()
    with serve(NUMBA_CACHE_DIR=cache) as address:
        page = browser.new_page()
        page.goto(address)
        page.locator('[data-testid="stProgress"], .player').first.wait_for(timeout=120_000)
        shown = time.perf_counter() - begin
        page.locator(".player").wait_for(timeout=120_000)
        usable = time.perf_counter() - begin
        page.close()
    return shown, usable


class Meter:
    """Times clicks, and counts the bytes that the server sends for each."""

    def __init__(self, visitor: Visitor) -> None:
        self.visitor, self.received = visitor, 0
        visitor.page.on("websocket", lambda socket: socket.on("framereceived", self._count))

    def _count(self, payload: bytes) -> None:
        self.received += len(payload)

    def click(self, action: Callable[[], Any]) -> tuple[float, int]:
        self.received = 0
        self.visitor.page.evaluate(_WATCH)
        action()
        return self.visitor.page.evaluate("window.changed"), self.received

    def tour(self) -> Iterator[tuple[float, int]]:
        """Change to each page that has a player, and click a node wherever that changes the view."""
        visitor = self.visitor
        for title in ("Levels", "Ranges", "Hierarchy", "Query", "Coverage", "Graph"):
            yield self.click(lambda: visitor.go(title))  # noqa: B023
            if title in ("Hierarchy", "Levels", "Ranges", "Query"):
                others = visitor.page.locator(
                    '.pickable[data-kind="node"]:not([data-style="chosen"], :has(g[transform]))'
                )
                if others.count():
                    yield self.click(lambda: (others.last.click(), visitor.settle()))  # noqa: B023


def report_maps(name: str, meter: Meter) -> None:
    """Open each map from another page, and play the race, also the one of the largest gain."""
    visitor = meter.visitor
    results = [meter.click(partial(visitor.go, title)) for title in ("Levels", "Ranges", "Query")]
    player = visitor.page.locator(".player")
    assert player.locator("canvas").count() == 2, "the query page should race on the map"
    rates = [player.evaluate(_PLAY)]
    visitor.press("Find a query")
    results.append(meter.click(lambda: (visitor.page.get_by_text(LARGEST_GAIN).click(), visitor.settle())))
    rates.append(player.evaluate(_PLAY))
    visitor.go("Hierarchy")
    results.append(meter.click(partial(visitor.press, "Search spaces")))
    seconds, sizes = zip(*results, strict=True)
    print(
        f"| A map, {name} | within {max(seconds):.2f} s, at most {max(sizes) / 1e6:.2f} MB, "
        f"at least {min(rates):.0f} frames a second |"
    )


def report_timing(meter: Meter) -> None:
    """The first visit to /timing, until its experiment has ended, and then a change of chart."""
    visitor = meter.visitor.open(sample="debian")
    begin, meter.received = time.perf_counter(), 0
    visitor.page.get_by_test_id("stTopNavLink").filter(has_text="Timing").first.click()
    visitor.page.locator(".js-plotly-plot").first.wait_for()
    first = time.perf_counter() - begin
    visitor.page.get_by_role("button", name="Run again").wait_for()
    print(
        f"| `/timing`, Debian | first chart after {first:.1f} s, complete after {time.perf_counter() - begin:.1f} s, "
        f"{meter.received / 1e6:.2f} MB sent |"
    )


def report(name: str, results: list[tuple[float, int]]) -> None:
    seconds, sizes = zip(*results, strict=True)
    print(
        f"| Click or page change, {name} | median {statistics.median(seconds):.2f} s, at most {max(seconds):.2f} s |"
    )
    print(f"| Sent per view, {name} | at most {max(sizes) / 1e6:.2f} MB |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("large", type=Path, nargs="*", help="large graphs to upload")
    large = parser.parse_args().large
    print("| What | Measured |\n|---|---|")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as cache:
        browser = launch(playwright)
        print(
            "| First start ever | progress after {:.1f} s, usable after {:.1f} s |".format(
                *start(browser, cache)
            )
        )
        print(f"| A later start | usable after {start(browser, cache)[1]:.1f} s |")
        with serve(NUMBA_CACHE_DIR=cache) as address:
            meter = Meter(visitor := Visitor(browser, address))
            results: list[tuple[float, int]] = []
            steps: list[float] = []
            for key in samples():
                visitor.open(sample=key)
                results += meter.tour()
            report("all samples", results)
            visitor.open(generator="random", nodes=300, edges=450, seed=1)
            report("300 nodes", list(meter.tour()))
            for title in ("Hierarchy", "Levels", "Ranges", "Query"):
                steps += (
                    visitor.go(title)
                    .press("Whole")
                    .control("First step")
                    .page.locator(".player")
                    .evaluate(_STEPS)
                )
            median, slow = statistics.median(steps), statistics.quantiles(steps, n=100)[98]
            print(f"| A step, 300 nodes | median {median:.0f} ms, 99th percentile {slow:.0f} ms |")
            for path in large:
                visitor.open().upload(path).page.get_by_text("needs the file too").wait_for()
                report_maps(path.name, meter)
                report(path.name, list(meter.tour()))
            report_timing(meter)


if __name__ == "__main__":
    main()

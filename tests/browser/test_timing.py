import csv
import io
import json

import pytest
from playwright.sync_api import expect

from preach_core.experiments import EXTENSIONS, METHODS
from tests.browser.driver import Visitor

NAMES = ["<b>x</b>", "*y*", "$z$"]
LONG = {"timeout": 180_000}


def finished(visitor):
    visitor.page.get_by_role("button", name="Run again").wait_for(**LONG)
    return visitor.settle()


def words(visitor):
    return visitor.page.locator(".st-key-timing_words")


def chart(visitor):
    return visitor.page.locator(".js-plotly-plot")


def run_with(visitor, **fields):
    visitor.page.get_by_role("button", name="Settings").click()
    for label, value in fields.items():
        visitor.page.get_by_role("spinbutton", name=label).fill(str(value))
    visitor.page.get_by_role("button", name="Run with these").click()


def point_at_a_costly_query(visitor, place=0):
    dot = chart(visitor).locator(".scatterlayer .trace").nth(4).locator(".point").nth(place)
    box = dot.bounding_box()
    visitor.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    tip = chart(visitor).locator(".hovertext .line").first
    tip.wait_for()
    return tip.text_content()


@pytest.fixture(scope="module")
def timed(browser, address):
    """One visitor with a finished run, which the tests that change nothing share."""
    visitor = Visitor(browser, address, scheme="dark")
    yield finished(visitor.open("timing"))
    visitor.context.close()


def test_a_result_appears_unasked_and_within_the_window(timed):
    expect(words(timed)).to_contain_text("Against bidirectional BFS, PReaCH is")
    assert chart(timed).locator(".barlayer .point").count() == 3 * 11
    for name in ("Build cost", "Slowest queries", "Queries"):
        timed.page.get_by_role("radio", name=name, exact=True).click()
        box = chart(timed.settle()).bounding_box()
        assert box["y"] + box["height"] <= 768


def test_results_download_as_csv_and_json(timed):
    rows = list(csv.DictReader(io.StringIO(timed.download("as CSV").decode())))
    data = json.loads(timed.download("as JSON"))
    assert len(rows) == len(data["timings"]) == 33
    assert rows[0]["numba"] == data["environment"]["numba"]


def test_a_figure_downloads_as_svg_and_as_html_that_works_offline(timed, new_visitor, tmp_path):
    assert b"time and speed-up" in timed.download("Download plot")
    (tmp_path / "figure.html").write_bytes(timed.download("This figure as HTML"))
    reader = new_visitor()
    reader.context.set_offline(True)
    reader.page.goto((tmp_path / "figure.html").as_uri())
    expect(chart(reader).locator(".barlayer .point")).to_have_count(33, **LONG)
    assert reader.errors == []


@pytest.mark.slow
def test_a_click_on_a_slow_query_opens_it_with_its_names_and_switches(visitor, tmp_path):
    (tmp_path / "g.csv").write_text(f"source,target\n{NAMES[0]},{NAMES[1]}\n{NAMES[1]},{NAMES[2]}\n")
    finished(visitor.open().upload(tmp_path / "g.csv").go("Timing")).press("Slowest queries").press(
        "Edges scanned"
    )
    assert point_at_a_costly_query(visitor) == f"{NAMES[0]} → {NAMES[2]}"
    visitor.page.mouse.down()
    visitor.page.mouse.up()
    visitor.page.wait_for_url("**/query?*")
    link = visitor.settle().link
    assert (link["s"], link["t"], link["use"]) == (NAMES[0], NAMES[2], "none")
    expect(visitor.go("Timing").page.get_by_role("button", name="Run again")).to_be_visible()
    assert "/timing" in visitor.page.url


@pytest.mark.slow
def test_a_run_survives_a_page_switch_and_can_be_cancelled(visitor):
    visitor.open("timing", generator="random", nodes=20_000, edges=160_000, seed=1)
    run_with(visitor, **{"Seconds for timing": 60, "Seed": 5})
    expect(visitor.page.locator(".st-key-timing_progress")).to_contain_text("Bidirectional BFS", **LONG)
    visitor.go("Graph").go("Timing")
    chart(visitor).wait_for(**LONG)
    visitor.press("Cancel")
    expect(words(visitor)).to_contain_text("The run was cancelled.")
    data = json.loads(visitor.download("as JSON"))
    assert data["settings"]["seed"] == 5
    assert 1 <= len(data["methods"]) < 11


@pytest.mark.slow
def test_a_switch_shows_the_extensions_in_place_of_the_papers_methods(visitor):
    def rows():
        return chart(finished(visitor.settle())).locator(".ytick").all_text_contents()

    visitor.open("timing")
    usual, switch = rows(), visitor.page.get_by_text("Past the paper", exact=True)
    assert usual == [method for method in METHODS if "hubs" not in method]
    switch.click()
    assert rows() == ["Bidirectional BFS", "PReaCH", *EXTENSIONS]
    chart(visitor).locator(".ytick", has_text="BFL").hover(force=True)
    expect(chart(visitor).locator(".hovertext")).to_contain_text("A rival from 2017")
    switch.click()
    assert rows() == usual


@pytest.mark.slow
def test_a_method_over_its_budget_is_shown_as_stopped(visitor):
    visitor.open("timing", generator="random", nodes=2000, edges=16_000, seed=1)
    run_with(visitor, **{"Seconds for timing": 1, "Memory budget": 1})
    expect(visitor.page.get_by_text("NetworkX was stopped")).to_be_visible(**LONG)
    expect(chart(finished(visitor))).to_contain_text("stopped: memory budget")


@pytest.mark.slow
def test_on_a_phone_the_chart_keeps_its_width_and_scrolls_by_itself(new_visitor):
    visitor = finished(new_visitor(phone=True).open("timing"))
    assert chart(visitor).locator(".main-svg").first.bounding_box()["width"] >= 1000
    overflow = "place => place.scrollWidth - place.clientWidth"
    assert visitor.page.locator(".st-key-timing_chart").evaluate(overflow) > 600
    assert visitor.page.get_by_test_id("stMain").evaluate(overflow) == 0


@pytest.mark.slow
def test_a_graph_without_positive_pairs_says_so(visitor):
    finished(visitor.open("timing", generator="random", nodes=5, edges=0, seed=1))
    expect(visitor.page.get_by_text("This graph has no positive pair")).to_be_visible()
    expect(chart(visitor.press("Slowest queries"))).to_contain_text("Time per random query")


@pytest.mark.slow
def test_scaling_draws_as_its_graphs_finish(visitor):
    visitor.open("timing").press("Scaling")
    expect(chart(visitor)).to_contain_text("Build time per edge", **LONG)
    visitor.press("Cancel")
    assert visitor.download("as CSV").decode().count("Bidirectional BFS,positive") >= 1

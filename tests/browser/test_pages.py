"""Links, controls and questions."""

import pytest

from explorer.ui.sources import load_sample
from explorer.views.practice import question


@pytest.mark.slow
def test_a_pasted_link_restores_the_view_in_a_new_browser(new_visitor):
    first = new_visitor().open()
    first.page.get_by_role("tab", name="Type or paste").click()
    first.page.get_by_role("textbox").fill("wake up -> make tea -> read -> sleep\nwake up -> shower -> sleep")
    first.press("Build the index").go("Query").click_node("wake up").click_node("sleep")
    first.press("Switches").press("Bidirectional BFS").page.keyboard.press("Escape")
    first.control("Next step").control("Next step").control("Next step").page.wait_for_url("**step=3")
    second = new_visitor()
    second.page.goto(first.page.url)
    assert second.settle().sentence == first.sentence
    assert "takes wake up from its queue. It has 2 outgoing edges" in second.sentence
    assert second.link == first.link


def test_the_back_button_returns_to_the_page_before_however_many_nodes_were_clicked(visitor):
    visitor.open("levels").go("Ranges").click_node("N").click_node("E").page.go_back()
    assert visitor.settle().sentence.startswith("E has level")
    assert visitor.link["node"] == "E"


def test_a_stale_link_falls_back_with_a_notice(visitor):
    assert "unknown or damaged" in visitor.open("query", sample="gone").alerts
    assert visitor.sentence.startswith("Does A reach X?")
    assert "s=nobody" in visitor.open("query", s="nobody", t="Y").alerts
    assert (visitor.link["s"], visitor.link["t"]) == ("A", "Y")


def test_a_practice_question_is_answered_rightly_and_wrongly(visitor):
    visitor.open("practice", quiz=5)
    for number, verdict in enumerate(["Right.", "Not quite", "Right."]):
        asked = question(load_sample("tour").index, 5, number)
        buttons = [choice for choice in asked.choices if choice.has_button]
        choice = next(
            place for place, choice in enumerate(buttons) if bool(choice.objection) != (verdict == "Right.")
        )
        visitor.page.locator(".st-key-choices button").nth(choice).click()
        assert visitor.settle().sentence.startswith(verdict)
        visitor.press("Next question")
    assert visitor.page.get_by_text("2 of 3 right").is_visible()


def test_a_cell_of_the_matrix_opens_its_query(visitor):
    grid = visitor.open("coverage").page.locator('[data-kind="grid"]')
    box, index = grid.bounding_box(), load_sample("tour").index
    row, column = (index.node(label).forward.number - 0.5 for label in "CV")
    grid.click(position={"x": box["width"] * column / 18, "y": box["height"] * row / 18})
    visitor.page.wait_for_url("**/query?*")
    assert visitor.settle().sentence.startswith("Does C reach V?")


def test_find_a_query_leads_to_a_search_that_runs_dry(visitor):
    visitor.open("query").press("Find a query").page.get_by_text("Both sides run dry").click()
    assert visitor.settle().control("Last step").sentence.startswith("No. Both queues are empty")


def test_hubs_are_explained_and_labelled_as_an_extension(visitor):
    visitor.open("query").press("Build").select("Hubs.*", "4").page.keyboard.press("Escape")
    assert "(hubs, an extension)" in visitor.sentence
    visitor.press("Switches").page.get_by_text("hubs (an extension)", exact=True).click()
    assert visitor.settle().sentence.startswith("Does A reach X?")


def test_a_file_of_queries_lists_its_mismatch_which_opens_in_the_player(visitor, tmp_path):
    (tmp_path / "queries.txt").write_text("A X 1\nC V 0\nA nobody 1\n")
    page = visitor.open("query").page
    page.get_by_text("Check a file of queries").click()
    page.locator("input[type=file]").set_input_files(tmp_path / "queries.txt")
    page.get_by_text("1 mismatch among 2 expected answers; 1 line with a problem").wait_for()
    assert b"nobody" in visitor.settle().download("All answers as CSV")
    table = page.get_by_test_id("stDataFrame").first
    table.hover(position={"x": 30, "y": 48})  # The table is a canvas, which finds its buttons on hover.
    visitor.settle()
    table.click(position={"x": 30, "y": 48})
    page.locator(".player [role=status]", has_text="Does C reach V?").wait_for()

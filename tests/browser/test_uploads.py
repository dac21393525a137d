"""Graphs that visitors bring."""

import pytest

import preach_core as pc
from preach_core.experiments import random_dag
from tests.browser.driver import PAGES, ROOT
from tests.explorer.scenes import MARKUP


@pytest.mark.slow
def test_a_large_upload_works_on_every_page_and_its_link_waits_for_the_file(new_visitor, tmp_path):
    file = tmp_path / "large.csv.gz"
    pc.write_graph(random_dag(4000, 14000, seed=3), file)
    visitor = new_visitor().open().upload(file)
    assert visitor.page.get_by_text("needs the file too").is_visible()
    for title in PAGES[1:]:
        visitor.go(title).page.wait_for_url(f"**/{title.lower()}?*file={file.name}*")
    assert "This query is typical" in visitor.go("Query").sentence
    visitor.control("First step").control("Next step")
    visitor.page.wait_for_url("**step=*")

    other = new_visitor()
    other.page.goto(visitor.page.url)
    assert "needs the file large.csv.gz" in other.settle().alerts
    other.go("Graph").upload(file).page.wait_for_url("**/query?*")
    assert other.settle().sentence == visitor.sentence

    visitor.page.get_by_role("textbox", name="Source").fill("nobody")
    visitor.page.keyboard.press("Enter")
    assert "no node named 'nobody'" in visitor.settle().alerts


def test_a_failed_upload_names_its_cause_and_leaves_the_graph_in_place(visitor):
    before = visitor.open(sample="tree").sentence
    assert "unclosed.dot, line 3" in visitor.upload(ROOT / "tests/cases/unclosed.dot").alerts
    assert (visitor.sentence, visitor.link["sample"]) == (before, "tree")


@pytest.mark.slow
def test_a_file_can_be_read_again_with_other_columns_and_direction(visitor, tmp_path):
    (tmp_path / "parts.csv").write_text("source,target,maker\nbolt,frame,acme\n")
    visitor.open().upload(tmp_path / "parts.csv").press("Read it differently")
    visitor.select("to column", "3: maker").select("Direction", "Reversed").press("Read again")
    assert "acme reaches bolt" in visitor.sentence


def test_a_guess_that_changes_the_answers_is_a_warning_and_one_click_undoes_it(visitor):
    visitor.open().upload(ROOT / "tests/cases/at_hand/tasks_depends_on.csv")
    assert "Split 2 cells" in visitor.alerts
    assert visitor.node("pipes, slab").count() == 0
    visitor.press("Keep cells as written").node("pipes, slab").wait_for()
    assert "Split" not in visitor.alerts


@pytest.mark.slow
def test_the_relations_of_an_ontology_can_be_chosen(visitor, tmp_path):
    (tmp_path / "x.obo").write_text("[Term]\nid: A\nis_a: B\nrelationship: part_of C\n")
    visitor.open().upload(tmp_path / "x.obo")
    assert visitor.node("C").count() == 0
    visitor.select("Relations that count as edges", "part_of").node("C").wait_for()
    assert visitor.node("B").count() == 1


@pytest.mark.slow
def test_a_saved_index_is_accepted_and_its_large_graph_survives_an_empty_box(visitor, tmp_path):
    pc.build_index(random_dag(1000, 2000, seed=3), hubs=4).save(tmp_path / "large.preach")
    page = visitor.open().upload(tmp_path / "large.preach").page
    assert page.get_by_text("large.preach, a saved index").is_visible()
    page.get_by_role("tab", name="Type or paste").click()
    assert "too large to edit as text" in visitor.settle().alerts
    assert "stays as it is" in visitor.press("Build the index").alerts
    assert visitor.link["file"] == "large.preach"


def test_names_that_look_like_markup_appear_literally_everywhere(visitor, tmp_path):
    visitor.open().upload(ROOT / "tests/cases/markup_names.csv")
    assert "<b>bold</b> → __init__" in visitor.page.get_by_test_id("stText").inner_text()
    for title in PAGES:
        main = visitor.go(title).page.get_by_test_id("stMain")
        assert main.locator("img, b:text-is('bold'), strong:text-is('init')").count() == 0, title
        if title not in ("Timing", "Practice"):  # The exercises have graphs of their own.
            assert set(MARKUP) <= set(visitor.page.locator(".player .stage text").all_text_contents()), title
    assert set(visitor.page.locator(".st-key-choices button").all_inner_texts()) <= set(MARKUP)
    assert b"\n'=1+1," in visitor.go("Ranges").download("The index table as CSV")
    visitor.go("Query").click_node(MARKUP[0]).click_node(MARKUP[-1])
    (tmp_path / "view.html").write_bytes(visitor.download("This view as HTML"))
    visitor.page.goto((tmp_path / "view.html").as_uri())
    assert " → ".join(MARKUP) in visitor.control("Last step").sentence


@pytest.mark.slow
def test_messages_show_any_name_as_it_is(visitor):
    for name in [
        "$x$ :smile: :red[a] **b** `c`",
        "a -> b -- c <= d ~= e",
        "www.example.org a@b.org :streamlit:",
        ":material/home: # x",
    ]:
        assert f"s={name}." in visitor.open("query", s=name).alerts
        assert visitor.page.get_by_test_id("stAlert").locator("a, img").count() == 0


@pytest.mark.slow
def test_ten_visitors_at_once_each_see_their_own_graph(new_visitor):
    visitors = [new_visitor() for _ in range(10)]
    for visitor in visitors:
        visitor.page.goto(visitor.address, wait_until="commit")
    for number, visitor in enumerate(
        visitors
    ):  # The same file name, size and shape, so that no cache key can hide.
        content = f"from,to\nv{number}-a,v{number}-b\nv{number}-b,v{number}-c\n".encode()
        visitor.page.locator("input[type=file]").set_input_files(
            {"name": "g.csv", "mimeType": "text/csv", "buffer": content}
        )
    for number, visitor in enumerate(visitors):
        visitor.node(f"v{number}-a").wait_for()
    for title in ("Ranges", "Query"):
        for visitor in visitors:
            visitor.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
        for number, visitor in enumerate(visitors):
            names = (
                visitor.settle()
                .page.locator('[data-kind="node"]')
                .evaluate_all("all => all.map(n => n.dataset.name)")
            )
            assert names == [f"v{number}-{letter}" for letter in "abc"]

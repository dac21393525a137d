"""The tasks that people bring with their own graph, each on a real file and checked against NetworkX."""

import csv
import io
import re

import networkx as nx
import pytest

import preach_core as pc
from tests.browser.driver import ROOT
from tests.shared import shared_file

DEBIAN = ROOT / "sample_graphs/debian.txt.gz"


@pytest.fixture(scope="module")
def debian():
    return pc.read_graph(DEBIAN).to_networkx()


def type_name(visitor, box, text):
    visitor.page.get_by_role("textbox", name=box, exact=True).fill(text)
    visitor.page.keyboard.press("Enter")
    return visitor.settle()


def rows(visitor, key):
    return visitor.page.locator(f".st-key-rows-{key} button")


def search_list(visitor, text, count):
    visitor.page.get_by_role("searchbox").fill(text)
    visitor.page.get_by_text(re.compile(f"^{count:,} match")).wait_for()
    return visitor.settle()


def downloaded(visitor):
    text = visitor.download("The whole list as CSV").decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def styled(visitor, style):
    nodes = visitor.page.locator(f'.player [data-kind="node"][data-style="{style}"]')
    return set(nodes.evaluate_all("all => all.map(node => node.dataset.name)"))


def route(visitor):
    return re.search(r"edges?: (.*?)\.( PReaCH|$)", visitor.sentence)[1].split(" → ")


def reload(visitor):
    visitor.page.reload()
    return visitor.settle()


def click_edge(visitor, number):
    """A little beside the line, as a hand would."""
    x, y = (
        visitor.page.locator('.player [data-kind="edge"] .halo')
        .nth(number)
        .evaluate("""line => {
            const point = line.getPointAtLength(line.getTotalLength() / 2).matrixTransform(line.getScreenCTM());
            return [point.x, point.y];
        }""")
    )
    visitor.page.mouse.click(x + 3, y + 3)
    return visitor.settle()


@pytest.mark.slow
def test_a_student_draws_a_graph_from_nothing_and_it_survives_a_reload(visitor):
    visitor.open(view="edit").press("Start afresh").press("Add a node")
    type_name(visitor, "Name of a new node", "tea")
    visitor.click_node("A").click_node("B").click_node("B").click_node("tea")
    assert visitor.sentence == "Added the edge B → tea. 2 pairs of nodes gained a path."
    assert rows(visitor, "pairs").all_inner_texts() == ["from B to tea", "from A to tea"]
    assert "That closes a cycle, tea → A → B → tea" in visitor.click_node("tea").click_node("A").sentence
    assert click_edge(visitor, 0).sentence.startswith(
        "Removed the edge A → B. 3 pairs of nodes lost every path."
    )
    assert visitor.page.get_by_role("tab", name="Values that moved").is_visible()
    assert reload(visitor).press("Path").sentence.startswith("No, A does not reach B.")
    assert visitor.press("Edit").press("Undo").sentence.startswith("Put back the edge A → B.")
    assert visitor.press("Redo").sentence.startswith("Removed the edge A → B.")
    assert visitor.click_node("tea").press("Remove the node tea").sentence.startswith("Removed the node tea.")


@pytest.mark.slow
def test_an_engineer_asks_why_what_else_and_what_between(visitor, debian):
    visitor.open().upload(DEBIAN)
    type_name(type_name(visitor, "Source", "git"), "Target", "libc6")
    assert route(visitor) == ["git", "libc6"]

    needs = nx.descendants(debian, "git")
    assert visitor.press("Descendants").sentence.startswith(f"git reaches {len(needs)} other nodes")
    table = downloaded(visitor)
    assert {row["node"] for row in table} == needs
    assert {row["node"] for row in table if row["direct"] == "1"} == set(debian["git"])
    rows(search_list(visitor, "GMP", 1), "descendant").click()
    assert len(route(visitor.settle())) == nx.shortest_path_length(debian, "git", "libgmp10") + 1

    needed_by = nx.ancestors(debian, "libgmp10")
    assert f"from {len(needed_by):,} other nodes" in visitor.press("Ancestors").sentence
    assert {row["node"] for row in downloaded(visitor)} == needed_by
    between = needs & needed_by | {"git", "libgmp10"}
    assert {row["node"] for row in downloaded(visitor.press("Between"))} == between
    assert styled(visitor, "between") <= between

    groups = [group for group in nx.strongly_connected_components(debian) if len(group) > 1]
    table = downloaded(visitor.press("Cycles"))
    listed = [
        {row["node"] for row in table if row["group"] == str(number + 1)} for number in range(len(groups))
    ]
    assert sorted(map(sorted, listed)) == sorted(map(sorted, groups))
    rows(visitor, "groups").nth(1).click()
    assert set(route(visitor.settle())) <= listed[1]


@pytest.mark.slow
def test_every_match_of_a_part_of_a_name_can_be_clicked(visitor, debian):
    matching = [name for name in debian if "django" in name]
    page = type_name(visitor.open(sample="debian"), "Source", "Django").page
    assert page.get_by_text(f"{len(matching)} matches among 7,533 nodes").is_visible()
    page.get_by_role("dialog").get_by_text(str(-(-len(matching) // 12)), exact=True).click()
    last = rows(visitor.settle(), "matches").last
    name = last.inner_text()
    assert name == max(reversed(matching), key=len)
    last.click()
    page.wait_for_url(f"**s={name}*")
    assert visitor.settle().page.get_by_role("textbox", name="Source").input_value() == name


@pytest.mark.slow
def test_the_path_and_a_loop_inside_a_giant_cycle_are_drawn_node_by_node(visitor):
    file = shared_file("files/public/snap_wiki-Vote.txt")
    graph = nx.read_edgelist(file, create_using=nx.DiGraph)
    visitor.open().upload(file)
    path = route(type_name(type_name(visitor, "Source", "30"), "Target", "8271"))
    assert (nx.is_path(graph, path), len(path)) == (True, nx.shortest_path_length(graph, "30", "8271") + 1)
    assert styled(visitor, "path") == set(path)
    loop = route(type_name(visitor.press("Cycles"), "Node", "30"))
    assert "30 is one of 1,300 nodes" in visitor.sentence
    assert (loop[0], loop[-1], nx.is_path(graph, loop), styled(visitor, "loop")) == (
        "30",
        "30",
        True,
        set(loop),
    )


@pytest.mark.slow
def test_an_ontology_is_shown_and_searched_by_its_titles_also_after_a_reload(visitor):
    page = visitor.open().upload(shared_file("files/public/goslim_generic.obo")).page
    visitor.select("Relations that count as edges", "part_of").page.keyboard.press("Escape")
    visitor.press("Ancestors")
    page.get_by_role("combobox", name=re.compile("Target$")).fill("nucleus")
    page.get_by_role("option", name="nucleus (GO:0005634)").click()
    for _ in range(2):
        assert visitor.settle().sentence.startswith("nucleus is reached from 4 other nodes")
        assert visitor.node("nucleus (GO:0005634)").locator(".name").text_content() == "nucleus"
        reload(visitor)
    assert {"node": "GO:0005730", "title": "nucleolus", "direct": "1"} in downloaded(visitor)


@pytest.mark.slow
def test_edits_to_a_large_file_are_made_by_name_and_none_is_lost_unannounced(visitor, debian):
    visitor.open().upload(DEBIAN).press("Edit")
    assert "After a reload you must upload debian.txt.gz again" in visitor.alerts
    type_name(type_name(visitor, "Source", "git"), "Target", "liberror-perl").press("Remove the edge git")
    cut = nx.restricted_view(debian, [], [("git", "liberror-perl")])
    lost = sum(
        len(nx.descendants(debian, node) - nx.descendants(cut, node))
        for node in {"git", *nx.ancestors(debian, "git")}
    )
    assert f"{lost} pairs of nodes lost every path" in visitor.sentence

    assert "needs the file debian.txt.gz" in reload(visitor).alerts
    visitor.upload(DEBIAN).page.get_by_text("1 edit").wait_for()
    assert visitor.settle().press("Path").sentence.startswith("No, git does not reach liberror-perl.")

    visitor.upload(ROOT / "tests/cases/bom_header.csv").press("Bring it back")
    assert (visitor.link["file"], "edits" in visitor.link) == ("debian.txt.gz", True)


@pytest.mark.slow
def test_a_student_finds_the_value_that_their_own_index_has_wrong(visitor, tmp_path):
    def check(frame, verdict):
        frame.to_csv(tmp_path / "mine.csv", index=False)
        with visitor.page.expect_file_chooser() as chooser:  # The same file again and again, as it is mended.
            visitor.page.get_by_test_id("stFileUploaderDropzone").get_by_role("button").last.click()
        chooser.value.set_files(tmp_path / "mine.csv")
        visitor.page.get_by_test_id("stAlert").filter(has_text=verdict).wait_for()
        return visitor.settle()

    graph = pc.read_graph(ROOT / "sample_graphs/git.txt")
    theirs = pc.build_index(graph, priority="random", root_order="random", seed=5).to_frame()
    visitor.open("ranges", sample="git").page.get_by_text("Check my index").click()
    check(theirs, "Every value is right")
    check(theirs.drop(columns="node"), "needs a column named node")
    assert "Every value is right" not in visitor.alerts

    row = theirs[theirs.backward_phi_gap > 0].index[0]
    theirs.loc[row, "backward_phi_min"] = theirs.backward_number[row]
    fault = pc.check_index(graph, theirs).faults[0]
    assert (fault.node, fault.kind) == (theirs.node[row], "unsound")
    check(theirs, "The index is unsound")
    assert str(fault) in visitor.page.get_by_test_id("stMain").inner_text().replace("\u2060", "")
    assert str(fault) in next(csv.DictReader(io.StringIO(visitor.download("These faults").decode()))).values()
    assert [visitor.press("Show this node").link[key] for key in ("node", "side")] == [fault.node, "backward"]
    visitor.press("Watch this query").page.wait_for_url("**/query?*")
    assert (visitor.settle().link["s"], visitor.link["t"]) == fault.query


@pytest.mark.slow
@pytest.mark.parametrize(("phone", "sample"), [(False, "git"), (True, "debian")])
def test_every_view_opens_with_its_picture_in_sight_and_names_of_12_pixels(new_visitor, phone, sample):
    visitor = new_visitor(phone=phone).open(sample=sample)
    screen = visitor.page.viewport_size
    for view in ("Descendants", "Ancestors", "Between", "Cycles", "Edit", "Path"):
        stage = visitor.press(view).page.locator(".player .stage").bounding_box()
        assert 150 <= stage["height"] <= screen["height"] - stage["y"], view
        sizes = visitor.page.locator(".player .name").evaluate_all(
            "all => all.map(name => name.getAttribute('font-size') * name.getScreenCTM().a)"
        )
        assert min(sizes) >= 12, view
        assert visitor.page.get_by_test_id("stMain").evaluate(
            "main => main.scrollWidth <= main.clientWidth"
        ), view
    visitor.press("Start the course").page.wait_for_url("**/learn?*")

"""The manual's links lead somewhere. Its examples run: here, or as doctests where they show output."""

import re
import urllib.parse

import pytest

import explorer
import preach_core as pc
from explorer.course.chapters import read_course
from explorer.ui.link import apply_link, graph_from_link
from explorer.ui.routes import PAGES
from explorer.ui.view import View
from preach_core import baselines
from preach_core.trace.steps import Kind
from tests.browser.driver import ROOT

DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def links(page):
    return re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", page.read_text(encoding="utf-8")))


@pytest.mark.parametrize("page", DOCS, ids=lambda page: page.name)
def test_links_between_files_resolve(page):
    files = [link.split("#")[0] for link in links(page) if "://" not in link]
    assert [file for file in files if not (page.parent / file).exists()] == []


@pytest.mark.parametrize(
    "page",
    [page for page in DOCS if "```python" in page.read_text(encoding="utf-8")],
    ids=lambda page: page.name,
)
def test_examples_without_output_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graph = pc.Graph.from_edges([("a", "b"), ("b", "c")])
    pc.write_graph(graph, "deps.csv")
    pc.write_graph(graph, "web.txt.gz", format="csv")
    names = {"pc": pc, "graph": graph, "index": pc.build_index(graph)}
    for example in re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL):
        exec(example, names)


def test_the_readme_lists_every_page_of_the_docs():
    assert {f"docs/{page.name}" for page in DOCS[1:]} <= set(links(DOCS[0]))


@pytest.mark.parametrize("address", [link for link in links(ROOT / "docs/lesson.md") if "localhost" in link])
def test_a_link_of_the_lesson_opens_without_a_notice(address):
    parts = urllib.parse.urlsplit(address)
    page, link = parts.path.strip("/") or "graph", dict(urllib.parse.parse_qsl(parts.query))
    view = View(graph_from_link({"sample": "tour"} | link))
    assert link.get("at", "problem-1") in [
        screen.place for chapter in read_course().values() for screen in chapter.screens
    ]
    apply_link(view, link, page)
    assert (page in PAGES, view.notices) == (True, [])


def test_the_api_page_names_everything_public():
    page = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    members = [name for name in vars(pc.Index) if not name.startswith("_")]
    names = [*pc.__all__, *explorer.__all__, *baselines.__all__, *members, *pc.Heuristics.__members__, *Kind]
    assert [name for name in names if not re.search(rf"\b{name}\b", page)] == []

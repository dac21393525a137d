"""The course's files, and what a teacher's own may hold."""

import re

import pytest

from explorer.course.chapters import read_course
from explorer.course.facts import filled
from explorer.course.pictures import picture
from explorer.exercises.tasks import TOPICS
from explorer.ui.routes import PAGES
from preach_core import PreachError

COURSE = read_course()
SCREENS = {screen.place: screen for chapter in COURSE.values() for screen in chapter.screens}


def test_the_chapters_set_the_order_of_the_pages_and_each_ends_with_something_to_do():
    assert list(COURSE) == ["problem", "cycles", "levels", "ranges", "hierarchy", "query", "cost"]
    assert [page for page in PAGES if page in COURSE] == [key for key in COURSE if key in PAGES]
    for chapter in COURSE.values():
        last = chapter.screens[-1]
        assert "exercise" in last.settings or sum(choice.is_right for choice in last.choices) == 1
        assert last.settings["explore"].split()[0] in PAGES
    assert {screen.settings.get("exercise") for screen in SCREENS.values()} == {*TOPICS, None}


@pytest.mark.parametrize("place", [place for place in SCREENS if "exercise" not in SCREENS[place].settings])
def test_a_screen_has_a_picture_and_a_few_sentences_without_figures_of_their_own(place):
    screen = SCREENS[place]
    assert picture(screen)[0].panels
    assert len(re.findall(r"[A-Za-z]{2,}", filled(screen.text, screen))) <= 120
    prose = re.sub(r"\{.*?\}|(Lemma|Theorem) \d|^\d\. |GRAIL5", "", screen.text, flags=re.MULTILINE)
    # A year, the course's length, and the sizes that test_claims.py holds.
    assert set(re.findall(r"\d+", prose)) <= {"0", "1", "2014", "45", "16", "64", "4"}


@pytest.fixture
def own_course(tmp_path, monkeypatch):
    def first_screen(text):
        (tmp_path / "1-mine.md").write_bytes(text if isinstance(text, bytes) else text.encode())
        screen = read_course()["mine"].screens[0]
        return filled(screen.text, screen), picture(screen)[0]

    monkeypatch.setenv("PREACH_COURSE", str(tmp_path))
    return first_screen


def test_a_teachers_own_chapter_gets_its_figures_and_its_step(own_course):
    lines = [
        "\ufeff# Mine",
        "graph: XY YZ",
        "## One",
        "",
        "picture: levels Z",
        "step: Take Y",
        "Z: {Z.forward.level}",
    ]
    text, scene = own_course("\r\n".join(lines))
    assert text == "Z: 2"
    assert scene.frames[scene.start].say.startswith("Take \x02Y\x03")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("No heading", "1-mine.md must begin with"),
        ("# Größe\n## Eins".encode("latin-1"), "saved as UTF-8"),
        ("# M\n## One\ngraph: A->B\npicture: cycles", "edges such as 'AB BC'"),
        ("# M\n## One\ngraph: AB\npicture: level A", "mine-1 asks for an unknown picture: 'level A'"),
        ("# M\n## One\ngraph: AB\npicture: levels Q", "'Q'"),
        ("# M\n## One\ngraph: AB\npicture: levels A\nstep: never said", "says 'never said'"),
        ("# M\n## One\ngraph: AB\n{A.forward.height}", "mine-1 has braces.*height"),
        ("# M\n## One\ngraph: AB\nthe set {A, B", "mine-1 has braces"),
    ],
)
def test_a_slip_in_a_chapter_is_named(own_course, text, cause):
    with pytest.raises(PreachError, match=cause):
        own_course(text)

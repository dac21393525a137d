"""A student alone with /learn."""

import pytest

from explorer.course.chapters import read_course
from tests.browser.student import finish_exercise

COURSE = read_course()
SCREENS = [screen for chapter in COURSE.values() for screen in chapter.screens]


@pytest.mark.slow
@pytest.mark.parametrize("phone", [False, True], ids=["projector", "phone"])
def test_the_whole_course_is_worked_through_from_the_first_page(new_visitor, phone):
    visitor = new_visitor(phone=phone).open()
    page, size = visitor.page, visitor.page.viewport_size
    touch = (lambda target: target.tap()) if phone else (lambda target: target.click())
    touch(page.get_by_role("button", name="Start the course"))
    page.wait_for_url("**/learn*")
    for screen in SCREENS:
        page.locator(".st-key-lead", has_text=screen.title.replace("_", "")).wait_for()
        assert visitor.settle().alerts == "", screen.place
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= size["width"]
        if topic := screen.settings.get("exercise"):
            assert finish_exercise(visitor, topic).is_finished
        elif not phone:
            floor = page.locator(".st-key-onward").bounding_box()["y"]
            for part in (".player", ".st-key-prose"):
                box = page.locator(part).bounding_box()
                assert box["y"] + box["height"] <= floor, (screen.place, part)
        for choice in screen.choices:
            touch(page.get_by_text(choice.text))
            assert visitor.settle().alerts.startswith("Right" if choice.is_right else "Not quite")
        touch(
            page.get_by_role(
                "button", name="On to Practice" if screen is SCREENS[-1] else "Continue", exact=True
            ).first
        )
    page.wait_for_url("**/practice*")


@pytest.mark.slow
def test_the_address_holds_the_place_and_a_chapter_leads_to_its_page(visitor):
    visitor.open("learn", at="levels-2").press("Continue").page.reload()
    assert visitor.settle().sentence.startswith("D has level 1")
    assert visitor.click_node("G").sentence.startswith("G has level 3")
    assert visitor.press("2. Cycles").press("Continue").press("Continue").link["at"] == "cycles-3"
    assert visitor.press("Explore: Graph").link["view"] == "cycles"
    assert visitor.go("Learn").link["at"] == "cycles-3"
    assert visitor.open("learn", at="gone-9").link["at"] == "problem-1"

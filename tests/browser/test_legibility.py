"""Names that can be read, on a projector and on a phone."""

import pytest

from explorer.samples import samples

PAGES = ["Graph", "Levels", "Ranges", "Hierarchy", "Query", "Coverage"]
# The height on the screen of each name that is drawn. A map writes its few names at 13 pixels.
_SIZES = """(player) => [...player.querySelectorAll(".stage text.name")].filter((name) => name.getBoundingClientRect().width)
    .map((name) => name.getAttribute("font-size") * name.getScreenCTM().a)"""


@pytest.mark.parametrize(
    "sample",
    [key if key in ("tour", "git") else pytest.param(key, marks=pytest.mark.slow) for key in samples()],
)
def test_every_page_opens_with_names_of_twelve_pixels_and_fits_a_projector(visitor, sample):
    player = visitor.open(sample=sample).page.locator(".player")
    for title in PAGES:
        visitor.go(title)
        sizes, box = player.evaluate(_SIZES), player.bounding_box()
        assert sizes or player.locator("canvas, [data-kind=grid]").count(), title
        assert min(sizes, default=13) >= 12, title
        assert box["y"] + box["height"] <= 768, title
        assert player.locator("> .aside").evaluate("aside => aside.scrollHeight <= aside.clientHeight + 1"), (
            title
        )


@pytest.mark.parametrize("path", ["query", "ranges"])
def test_on_a_phone_the_sentence_comes_first_and_play_is_in_reach(new_visitor, path):
    visitor = new_visitor(phone=True).open(path, step=0)
    player = visitor.page.locator(".player")
    sentence, picture, play = (
        player.locator(part).bounding_box() for part in (".status", "figure", "[aria-label=Play]")
    )
    assert sentence["y"] < picture["y"] < picture["y"] + 150 < play["y"] < 844 - play["height"]
    assert min(player.evaluate(_SIZES)) >= 12
    player.get_by_role("button", name="Next step").tap()
    assert visitor.step == 1


def test_the_player_does_not_grow_with_a_narrow_and_very_tall_frame(visitor):
    player = visitor.open("query").page.locator(".player")
    visitor.page.set_viewport_size({"width": 600, "height": 6000})
    assert player.bounding_box()["height"] < 900

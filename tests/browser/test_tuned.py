"""The explorer on a tuned index."""

import pytest

pytestmark = pytest.mark.slow


def test_the_switch_under_build_tunes_the_index_and_goes_into_the_link(visitor):
    visitor.open("query", sample="tour", s="C", t="P").press("Build")
    visitor.page.get_by_text("Tuned (not in the paper)").click()
    visitor.settle()
    assert visitor.link["tuned"] == "1"
    visitor.page.locator(".player").get_by_text("(Bloom filters, an extension)").first.wait_for()
    for page in ("hierarchy", "levels", "ranges", "coverage"):
        assert visitor.open(page, sample="tour", tuned=1).alerts == ""
    assert visitor.page.locator(".player").get_by_text("no: Bloom filters").count()

"""The app and the player inside other pages: a host's frame, a notebook's output and a saved file."""

import base64
import io
import urllib.parse
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from PIL import Image

import explorer
import preach_core as pc
from explorer.samples import samples
from explorer.scene.still.layers import rgb
from explorer.scene.styles import BACKWARD, FORWARD

_HOST = """<script>
heard = [];
addEventListener("message", ({ data }) => data.type === "SET_QUERY_PARAM" && heard.push(data));
</script><iframe src="%s" width="1300" height="740"></iframe>"""


@pytest.fixture(scope="module")
def index():
    return pc.build_index(samples()["tour"].graph())


def colours_in(png):
    return set(
        map(
            tuple,
            np.unique(np.array(Image.open(io.BytesIO(png)).convert("RGB")).reshape(-1, 3), axis=0).tolist(),
        )
    )


@pytest.mark.slow
def test_a_host_that_frames_the_app_hears_of_each_new_address(visitor, tmp_path):
    (tmp_path / "host.html").write_text(_HOST % f"{visitor.address}/query?sample=tour&s=A&t=X")
    page = visitor.page
    page.goto((tmp_path / "host.html").as_uri())
    app = page.frame_locator("iframe")

    def hears(part):
        page.wait_for_function("(part) => heard.at(-1)?.queryParams.includes(part)", arg=part)
        return dict(urllib.parse.parse_qsl(page.evaluate("heard.at(-1).queryParams")[1:]))

    app.get_by_role("button", name="Next step").click()
    assert hears("step=1").items() >= {"sample": "tour", "s": "A", "t": "X"}.items()
    app.locator('.player [data-name="B"]').click()
    hears("s=B")
    page.evaluate("heard = []")
    app.get_by_test_id("stTopNavLink").filter(has_text="Levels").first.click()
    # On a change of page Streamlit sends an empty address, which shows whether its messages still look like ours.
    own = page.wait_for_function("heard.find((message) => message.queryParams === '')").json_value()
    assert hears("s=B")["sample"] == "tour"
    ours = page.evaluate("heard.at(-1)")
    assert own | {"queryParams": ours["queryParams"]} == ours


@pytest.mark.parametrize("scripts", [False, True])
def test_a_view_shows_its_still_picture_only_where_scripts_do_not_run(browser, index, scripts):
    with browser.new_context(java_script_enabled=scripts) as context:
        page = context.new_page()
        page.set_content(explorer.query(index, "A", "X")._repr_html_())
        assert (page.locator("img").is_visible(), page.locator(".player").is_visible()) == (
            not scripts,
            scripts,
        )
        assert rgb(FORWARD) in colours_in(page.screenshot()) or scripts


@pytest.mark.parametrize("show", ["whole", "map"])
def test_the_player_keeps_its_height_in_a_narrow_and_very_tall_frame(browser, index, show):
    """VS Code gives the outputs of a notebook one frame, as tall as they all are together."""
    heights = []
    with browser.new_context() as context:
        page = context.new_page()
        page.set_content(explorer.query(index, "A", "X", show=show)._repr_html_())
        for height in (1500, 20_000):
            page.set_viewport_size({"width": 600, "height": height})
            heights.append(page.locator(".player").bounding_box()["height"])
    assert heights[0] == heights[1] < 1300


def test_dragging_over_a_drawing_selects_no_label(browser, index):
    with browser.new_context() as context:
        page = context.new_page()
        page.set_content(explorer.levels(index)._repr_html_())
        page.locator('[data-name="A"]').drag_to(page.locator('[data-name="X"]'))
        assert page.evaluate("String(getSelection())") == ""
        # WebKit knows only the prefixed name, and Chromium does not tell the two apart.
        rules = page.locator("style").text_content().split("}")
        assert any(".stage {" in rule and "-webkit-user-select: none" in rule for rule in rules)


@pytest.mark.slow
def test_a_race_on_the_map_is_exported_as_pictures_and_as_a_page_that_plays_offline(visitor, tmp_path):
    visitor.open("query", sample="debian", race="none", show="map").control("Last step")
    searches = {rgb(FORWARD), rgb(BACKWARD)}
    assert searches <= colours_in(visitor.download("Save as PNG"))
    maps = [
        image.get("href") for image in ET.fromstring(visitor.download("Save as SVG")).findall(".//{*}image")
    ]
    assert len(maps) == 2
    assert searches <= colours_in(base64.b64decode(maps[1].partition(",")[2]))

    def ending():
        return visitor.sentence, visitor.page.locator(".player .count").all_inner_texts()

    expected = ending()
    (tmp_path / "view.html").write_bytes(visitor.download("This view as HTML"))
    visitor.context.set_offline(True)
    visitor.page.goto((tmp_path / "view.html").as_uri())
    plain = visitor.control("First step").page.locator("canvas").last
    assert not searches & colours_in(plain.screenshot())
    visitor.control("Last step")
    assert searches <= colours_in(plain.screenshot())
    assert (ending(), visitor.errors) == (expected, [])

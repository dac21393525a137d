"""Take the manual's pictures from the running app: `make pictures`."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.driver import Visitor, launch, serve

FOLDER = Path(__file__).with_name("pictures")
PICTURES = {"learn": {"at": "ranges-5"}, "hierarchy": {}, "levels": {}, "ranges": {}}
_FRAMES, _FRAME_MS, _PAUSE_MS = 40, 130, 3000


def film_the_race(visitor: Visitor) -> None:
    """The finished race comes first, for wherever an animation stands still. Early steps get more frames."""
    player = visitor.open("query", sample="flood").page.locator(".player")
    last, frames = visitor.step, []
    for step in (last, *(round(last * (frame / _FRAMES) ** 1.7) for frame in range(_FRAMES))):
        player.get_by_role("slider").fill(str(step))
        frames.append(Image.open(io.BytesIO(player.locator(".stage").screenshot())).convert("RGB"))
    palette = frames[0].quantize(32, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    pauses = [_PAUSE_MS, *[_FRAME_MS] * _FRAMES]
    first.save(FOLDER / "race.gif", save_all=True, append_images=rest, duration=pauses, loop=0, optimize=True)


def main() -> None:
    with sync_playwright() as playwright, serve() as address:
        visitor = Visitor(launch(playwright), address)
        for page, link in PICTURES.items():
            visitor.open(page, **link)
            shown = visitor.page if page == "learn" else visitor.page.locator(".player")
            shown.screenshot(path=FOLDER / f"{page}.png")
        film_the_race(visitor)


if __name__ == "__main__":
    main()

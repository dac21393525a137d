"""Run the tour notebook, and keep one small PNG picture of each view in it: `make pictures`.

GitHub and an untrusted notebook both show such a picture, and it is a fraction of a player's size.
"""

import base64
import io
from pathlib import Path

import nbclient
import nbformat
import numpy as np
from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.browser.driver import launch

TOUR = Path(__file__).with_name("tour.ipynb")
_COLOURS = 40


def with_few_colours(picture: Image.Image) -> Image.Image:
    """The commonest colours stay exact. Pillow's own methods turn a pale grey into the pink that means no."""
    pixels = np.array(picture.convert("RGB"), int).reshape(-1, 3)
    colours, kinds, counts = np.unique(pixels, axis=0, return_inverse=True, return_counts=True)
    palette = colours[np.argsort(-counts)[:_COLOURS]]
    nearest = np.square(colours[:, None] - palette).sum(axis=2).argmin(axis=1).astype(np.uint8)
    reduced = Image.frombytes("P", picture.size, nearest[kinds].tobytes())
    reduced.putpalette(palette.astype(np.uint8).tobytes())
    return reduced


def png_of(svg: str, page: Page) -> str:
    page.set_content(f'<body style="opacity: 0.999">{svg}')  # Text then gets no coloured fringes.
    file = io.BytesIO()
    with_few_colours(Image.open(io.BytesIO(page.locator("svg").screenshot()))).save(
        file, "png", optimize=True
    )
    return base64.b64encode(file.getvalue()).decode()


def main() -> None:
    notebook = nbclient.execute(nbformat.read(TOUR, 4), record_timing=False)
    notebook.metadata.language_info = {"name": "python"}
    with sync_playwright() as playwright:
        page = launch(playwright).new_page()
        for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
            if svg := output.get("data", {}).get("image/svg+xml"):
                output.data = {"image/png": png_of(svg, page), "text/plain": output.data["text/plain"]}
    nbformat.write(notebook, TOUR)


if __name__ == "__main__":
    main()

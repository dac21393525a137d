"""Run the tour notebook, and keep one small PNG picture of each view in it: `make pictures`.

GitHub and an untrusted notebook both show such a picture, and it is a fraction of a player's size.
"""

import base64
import io
from pathlib import Path

import nbclient
import nbformat
from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.browser.driver import launch

TOUR = Path(__file__).with_name("tour.ipynb")
_COLOURS = 64


def png_of(svg: str, page: Page) -> str:
    page.set_content(f'<body style="opacity: 0.999">{svg}')  # Text then gets no coloured fringes.
    picture, file = Image.open(io.BytesIO(page.locator("svg").screenshot())).convert("RGB"), io.BytesIO()
    picture.quantize(_COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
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

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import Visitor, chromium_path, go_without, launch, serve


@pytest.fixture(scope="package")
def browser():
    if chromium_path() is None:
        go_without("Chromium")
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="package")
def address():
    with serve() as address:
        yield address


@pytest.fixture
def new_visitor(browser, address):
    visitors = []

    def new(**options):
        visitors.append(Visitor(browser, address, **options))
        return visitors[-1]

    yield new
    for visitor in visitors:
        visitor.context.close()


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()

import pytest
from playwright.sync_api import sync_playwright

from tests.browser import chromium
from tests.browser.driver import Dashboard, serving


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


@pytest.fixture(scope="session")
def url():
    with serving() as address:
        yield address


@pytest.fixture
def visit(browser):
    """Opens a dashboard in a new browser profile. A console error or an outside request fails the test."""
    opened = []

    def visit(address, width=1366, height=768):
        permissions = ["clipboard-read", "clipboard-write"]
        context = browser.new_context(viewport={"width": width, "height": height}, permissions=permissions)
        opened.append(Dashboard(context.new_page(), address))
        return opened[-1]

    yield visit
    faults = [fault for dashboard in opened for fault in dashboard.faults]
    for dashboard in opened:
        dashboard.page.context.close()
    assert faults == []


@pytest.fixture
def app(visit, url):
    return visit(url)

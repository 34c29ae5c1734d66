import pytest
from playwright.sync_api import sync_playwright

from tests.browser import chromium
from tests.browser.driver import Dashboard, serving


@pytest.fixture(scope="session")
def profile():
    """One browser profile for all tests, so that Plotly and the grid are fetched and compiled once."""
    with sync_playwright() as playwright:
        context = chromium.launch(playwright).new_context(permissions=["clipboard-read", "clipboard-write"])
        context.new_page()  # keeps the window open between tests
        yield context


@pytest.fixture(scope="session")
def url():
    with serving() as address:
        yield address


@pytest.fixture
def visit(profile):
    """Opens a tab, the first with nothing stored. A console error or an outside request fails the test."""
    opened = []

    def visit(address, width=1366, height=768, before=None):
        page = profile.new_page()
        if address not in {dashboard.url for dashboard in opened}:
            everything = {"origin": address.rstrip("/"), "storageTypes": "local_storage,indexeddb"}
            profile.new_cdp_session(page).send("Storage.clearDataForOrigin", everything)
        if before:
            before(page)
        page.set_viewport_size({"width": width, "height": height})
        opened.append(Dashboard(page, address))
        return opened[-1]

    yield visit
    faults = [fault for dashboard in opened for fault in dashboard.faults]
    for page in profile.pages[1:]:
        page.close()
    assert faults == []


@pytest.fixture
def app(visit, url):
    return visit(url)

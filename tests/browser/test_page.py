"""The page as a whole: accessibility, small screens, slow work and idle views."""

import numpy as np
from axe_playwright_python.sync_playwright import Axe


def serious_findings(app, within=None):
    found = Axe().run(app.page, within).response["violations"]
    return [(v["id"], v["nodes"][0]["html"][:200]) for v in found if v["impact"] in ("serious", "critical")]


def test_axe_finds_nothing_serious(app):
    app.sample("mozzarella")
    for title in "Points and labels", "Title and style", "Response and tests":
        app.unfold(title)
    app.click_point("OS1")
    assert serious_findings(app) == []
    for tab in "Compare", "Inertia", "Distances", "Details":
        app.tab(tab)
        assert serious_findings(app, "main") == [], tab
    app.sample("hair_eye_sex")
    app.unfold("Export")
    app.page.click("#view-export_size")
    assert serious_findings(app) == []
    app.page.keyboard.press("Escape")
    app.tick("Classical")
    for dialog in "Add a constraint", "File options", "Paste":
        app.press(dialog)
        assert serious_findings(app, "dialog[open]") == [], dialog
        app.page.keyboard.press("Escape")
    app.type_in(0, 0, "oops")
    assert serious_findings(app) == []


def test_the_keyboard_reaches_everything_and_works_it(app):
    page, keys = app.page, app.page.keyboard

    def tab_to(selector):
        for _ in range(120):
            keys.press("Tab")
            if page.evaluate("(selector) => !!document.activeElement.closest(selector)", selector):
                return
        raise AssertionError(f"Tab never reached {selector}")

    with page.expect_file_chooser():
        tab_to("#upload")
        keys.press("Enter")
    tab_to("#settings-method")
    keys.press("ArrowUp")
    app.settle()
    assert "78.32%" in app.text("#map")
    tab_to("[data-action=newConstraint]")
    keys.press("Enter")
    app.settle()
    for _ in range(2):
        tab_to("#draft-categories")
        keys.press("Space")
        app.settle()
    tab_to("[data-action=saveConstraint]")
    keys.press("Enter")
    app.settle()
    tab_to("[role=switch]")
    keys.press("Space")
    app.settle()
    assert "Poor and Fair share a score would cost" in app.text("#switches")
    tab_to("#view-search")
    keys.type("excel")
    app.settle()
    keys.press("Enter")
    app.settle()
    assert "Above expectation" in app.text("#selected")
    tab_to('#grid [row-index="0"] .cell-count')
    keys.type("17\n")
    assert app.cells()[0][0] == 17
    for key in "Escape", "Enter", "Tab", "Enter":
        keys.press(key)
    assert app.labels("rows")[:3] == ["Drug A", "Row 5", "Drug B"]
    tab_to("#view-tab")
    keys.press("ArrowRight")
    app.settle()
    assert page.locator("#comparison").is_visible()


def test_controls_map_and_bars_are_in_view_together(visit, url):
    for width in 1366, 1024:
        app = visit(url, width=width)
        for selector in "#settings-method", "#view-scaling", "#map", "#inertia-bars", "#export-png", "#grid":
            box = app.page.locator(selector).bounding_box()
            assert box["x"] + box["width"] <= width
            assert box["y"] + box["height"] <= 768
        assert app.page.locator("#map").bounding_box()["width"] > 0.48 * width
        assert app.page.evaluate("document.documentElement.scrollWidth") == width


def test_hidden_views_are_not_asked_for(app):
    asked = []
    app.page.on("request", lambda request: "/ask/" in request.url and asked.append(request.url))
    app.tick("Classical")
    assert {name.split("/")[-1] for name in asked} == {"map", "controls", "overview", "summary"}


def test_slow_ellipses_show_progress_block_nothing_and_never_come_stale(app):
    counts = np.random.default_rng(5).poisson(30, (120, 60))
    lines = [
        "," + ",".join(f"c{j}" for j in range(60)),
        *(f"r{i}," + ",".join(map(str, x)) for i, x in enumerate(counts)),
    ]
    app.upload("wide.csv", "\n".join(lines))
    app.unfold("Response and tests")
    app.choose("settings-replicates", "9,999")
    app.page.get_by_label("95% confidence ellipses").click()
    app.page.wait_for_selector("#map-progress:visible")
    app.sample("smoking")
    app.page.wait_for_timeout(700)
    assert app.page.locator("#map-progress").is_hidden()
    assert app.plot("map", "plot.data.map((t) => t.x.length)") == [5, 4]

"""The page as a whole: accessibility, small screens, slow work and idle views."""

import numpy as np

from tests.browser.accessibility import serious_findings
from tests.browser.driver import callback_of
from tests.dashboard.panels.test_reports import REPORT


def wide_table(height):
    counts = np.random.default_rng(5).poisson(30, (height, 60))
    lines = [f"r{i}," + ",".join(map(str, line)) for i, line in enumerate(counts)]
    return "\n".join(["," + ",".join(f"c{j}" for j in range(60)), *lines])


def test_axe_finds_nothing_serious(app):
    app.sample("mozzarella")
    for title in "Map", "Points and labels", "Title and style", "More options":
        app.unfold(title)
    app.click_point("OS1")
    assert serious_findings(app) == []
    for tab in "Compare", "Inertia", "Clusters", "Details":
        app.tab(tab)
        assert serious_findings(app, "main") == [], tab
    for part in "Table", "Distances":
        app.tick(part, "#view-detail")
        assert serious_findings(app, "main") == [], part
    app.sample("hair_eye_sex")
    app.unfold("Export")
    app.page.click("#view-export_size")
    assert serious_findings(app) == []
    app.page.keyboard.press("Escape")
    app.tick("Classical")
    for dialog in "Add a constraint", "File options", "Paste a table", "Help":
        if dialog == "Paste a table":
            app.unfold("Open")
        app.press(dialog)
        assert serious_findings(app, "dialog[open]") == [], dialog
        app.page.keyboard.press("Escape")
    app.type_in(0, 0, "oops")
    assert serious_findings(app) == []


def test_the_keyboard_reaches_everything_and_works_it(visit, url):
    app = visit(url)
    page, keys = app.page, app.page.keyboard

    def tab_to(selector):
        for _ in range(120):
            keys.press("Tab")
            if page.evaluate("(selector) => !!document.activeElement.closest(selector)", selector):
                return
        raise AssertionError(f"Tab never reached {selector}")

    tab_to("#open-menu")
    keys.press("Enter")
    with page.expect_file_chooser():
        tab_to("#upload")
        keys.press("Enter")
    keys.press("Escape")
    tab_to("#settings-method")
    keys.press("ArrowUp")
    app.settle()
    assert "78.3%" in app.text("#map")
    tab_to("[title='Add a constraint']")
    keys.press("Enter")
    app.settle()
    for _ in range(2):
        tab_to("#draft-categories")
        keys.press("Space")
        app.settle()
    tab_to("#use-constraint")
    keys.press("Enter")
    app.settle()
    tab_to(".constraint:nth-child(2) [role=switch]")
    keys.press("Space")
    app.settle()
    assert "Poor and Fair share a score would cost" in app.text("#switches")
    tab_to("#view-search")
    keys.type("excel")
    app.settle()
    keys.press("Enter")
    app.settle()
    assert "More than expected" in app.text("#selected")
    tab_to('#grid [row-index="0"] .cell-count')
    keys.type("17\n")
    app.settle()
    assert app.cells()[0][0] == 17
    for key in "Escape", "Enter", "Tab", "Enter":
        keys.press(key)
        app.settle()
    assert app.labels("rows")[:3] == ["Drug A", "Row 5", "Drug B"]
    tab_to("#view-tab")
    keys.press("ArrowRight")
    app.settle()
    assert page.locator("#comparison").is_visible()
    keys.press("ArrowLeft")
    keys.press("ArrowLeft")
    app.settle()
    page.wait_for_selector("#category-grid .ag-cell")
    tab_to("#category-grid")
    keys.press("Tab")
    assert page.evaluate("document.activeElement.textContent") == "Transpose"


def test_controls_map_and_bars_are_in_view_together(visit, url):
    app = visit(url)
    for width in 1366, 1024, 800:
        app.page.set_viewport_size({"width": width, "height": 768})
        app.settle()
        for selector in "#settings-method", "#switches", "#map", "#inertia-bars", "#export-png", "#grid":
            box = app.page.locator(selector).bounding_box()
            assert box["x"] + box["width"] <= width
            assert box["y"] + box["height"] <= 768
        assert app.page.locator("#map").bounding_box()["width"] > 0.48 * width
        assert app.page.evaluate("document.documentElement.scrollWidth") == width
    height = app.page.locator("#map").bounding_box()["height"]
    app.page.locator("#divider").drag_to(app.page.locator("#grid"), steps=3)
    assert app.page.locator("#map").bounding_box()["height"] > height + 50
    app.press("Fill the window with the map")
    assert app.page.locator("#map").bounding_box()["width"] == 800
    app.page.keyboard.press("Escape")
    app.unfold("more")
    app.page.locator("#caption .term").first.focus()
    assert "percentages of its own total" in app.text(".tip")
    for width, height in (683, 384), (390, 844):
        app.page.set_viewport_size({"width": width, "height": height})
        app.settle()
        assert app.page.evaluate("document.documentElement.scrollWidth") == width
        assert app.page.locator("#map").bounding_box()["y"] < height / 3
    if app.page.evaluate("CSS.supports('reading-order', '1')"):
        app.page.focus("#export-png")
        app.page.keyboard.press("Tab")
        assert app.page.evaluate("!!document.activeElement.closest('#view-tab')")


def test_the_plot_has_its_share_and_folding_the_table_is_remembered(app):
    def share():
        area = app.plot("map", "plot._fullLayout.xaxis._length * plot._fullLayout.yaxis._length")
        return area / (1366 * 768)

    assert app.text("#table-size") == "Table: 4 × 5, n = 121"
    assert share() >= 0.3
    for height, state in (600, "hidden"), (768, "visible"):
        app.page.set_viewport_size({"width": 1366, "height": height})
        app.page.locator("#grid").wait_for(state=state)
    app.press("Hide", "#editor")
    assert share() >= 0.4
    app.sample("smoking")
    assert app.page.locator("#grid").is_hidden()


def test_hidden_views_are_not_asked_for(app):
    app.tick("Classical")
    asked = [callback_of(request) for request in app.requests]
    assert asked == ["map", "summary"]


def test_controls_that_come_with_an_answer_work_and_keep_the_focus(app):
    app.tick("Trends along the order")
    linear = app.page.locator("#settings-components input").first
    for key, kept in ("Space", [1]), ("Enter", []):
        linear.press(key)
        app.settle()
        assert app.state()["settings"]["components"] == kept
        assert linear.evaluate("(box) => box === document.activeElement")
    app.press("Undo")
    assert linear.is_checked()

    app.upload("report.csv", REPORT)
    app.choose("survey-block", "Where do you buy it?")
    app.tick("Sex", "#survey-banner")
    assert (app.labels("rows")[0], app.labels("columns")[0]) == ("Shop", "Young")
    assert not app.page.locator("#survey-banner").get_by_label("Sex").is_checked()


def test_a_large_table_is_sent_once(app):
    app.upload("wide.csv", wide_table(300))
    app.tick("Keep categories in order")
    app.tab("Details")
    sizes = [len(request.post_data or "") for request in app.requests]
    assert sum(size > 40_000 for size in sizes) == 2  # the file, and then its table


def test_only_the_latest_answer_is_shown(app):
    held = []
    app.page.route(
        "**/_dash-update-component*",
        lambda route: (
            held.append(route) if callback_of(route.request) == "map" and not held else route.continue_()
        ),
    )
    app.page.get_by_label("Trends along the order").click()
    app.page.wait_for_selector("body[data-map=waiting]")
    app.page.get_by_role("radio", name="Classical").click()
    app.page.wait_for_selector('#map :text("78.3%")')
    with app.page.expect_response(lambda response: response.request is held[0].request):
        held[0].continue_()
    app.settle()
    assert "Axis 1 (78.3%)" in app.text("#map")


def test_a_view_that_does_not_apply_is_absent(app):
    app.upload("hair_eye_sex.csv")
    app.tab("Clusters")
    app.tick("Several variables")
    assert app.text("#view-tab") == "Map Inertia Details"
    assert app.page.locator("#map").is_visible()
    assert not app.page.locator("#tree").count()


def test_an_axis_chosen_twice_changes_places(app):
    app.unfold("Map")
    app.choose("view-y_axis", "Axis 1")
    assert (app.text("#view-x_axis"), app.text("#view-y_axis")) == ("Axis 2", "Axis 1")
    app.press("Undo")
    assert (app.text("#view-x_axis"), app.text("#view-y_axis")) == ("Axis 1", "Axis 2")


def test_slow_ellipses_show_progress_block_nothing_and_never_come_stale(app):
    app.upload("wide.csv", wide_table(120))
    app.unfold("More options")
    app.choose("settings-replicates", "9,999")
    app.unfold("Map")
    app.page.get_by_label("95% confidence ellipses").click()
    app.page.wait_for_selector("#map-progress:visible")
    app.sample("smoking")
    app.page.wait_for_timeout(700)
    assert app.page.locator("#map-progress").is_hidden()
    assert app.plot("map", "plot.data.map((t) => t.x.length)") == [5, 4]

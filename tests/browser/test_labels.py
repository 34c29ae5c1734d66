"""Label placement, measured from the boxes that the browser draws."""

import itertools

import numpy as np
import pytest

from layouts.words.captions import SCALINGS
from tests.browser.driver import TITLES

BOXES = """(root) => {
  const boxes = (selector) => [...root.querySelectorAll(selector)].map((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    return [left, top, right, bottom];
  });
  const along = (path) => Array.from({ length: path.getTotalLength() / 3 }, (_, k) => {
    const { x, y } = path.getPointAtLength(3 * k).matrixTransform(path.getScreenCTM());
    return [x, y];
  });
  return {
    labels: boxes(".annotation:has(.annotation-arrow-g) .annotation-text"),
    titles: boxes(".annotation:not(:has(.annotation-arrow-g)) .annotation-text, .legendtext"),
    points: boxes(".scatterlayer .point"),
    leaders: [...root.querySelectorAll(".annotation:has(.annotation-arrow-g)")].map((label) => {
      const path = label.querySelector(".annotation-arrow-g path");
      return path && path.style.strokeOpacity !== "0" ? along(path) : [];
    }),
    lines: [...root.querySelectorAll(".zl, .js-line")]
      .filter((path) => path.style.strokeWidth !== "0.8px").flatMap(along),
    masked: [...root.querySelectorAll(".annotation:has(.annotation-arrow-g) .bg")]
      .map((box) => box.style.fillOpacity === "1"),
    names: [...root.querySelectorAll(".annotation:has(.annotation-arrow-g) .annotation-text")]
      .map((text) => text.textContent),
    frame: boxes(".main-svg")[0],
  };
}"""


def meet(a, b):
    return min(a[2], b[2]) - max(a[0], b[0]) > 0.5 and min(a[3], b[3]) - max(a[1], b[1]) > 0.5


def assert_clear(element, count):
    drawn = element.evaluate(BOXES)
    words, (left, top, right, bottom) = drawn["labels"] + drawn["titles"], drawn["frame"]
    assert len(drawn["labels"]) == count
    assert not [pair for pair in itertools.combinations(words, 2) if meet(*pair)]
    assert not [pair for pair in itertools.product(words, drawn["points"]) if meet(*pair)]
    assert all(b[0] >= left and b[1] >= top and b[2] <= right and b[3] <= bottom for b in words)


def assert_legible(element):
    """No line through a label's letters, and no label without a leader that two points could claim."""
    drawn = element.evaluate(BOXES)
    points = np.array(drawn["points"])
    centres, radii = (points[:, :2] + points[:, 2:]) / 2, (points[:, 2] - points[:, 0]) / 2
    for k, (left, top, right, bottom) in enumerate(drawn["labels"]):

        def crosses(line, box=(left + 1, top + 2, right - 1, bottom - 2)):
            return any(box[0] < x < box[2] and box[1] < y < box[3] for x, y in line)

        assert not any(crosses(line) for j, line in enumerate(drawn["leaders"]) if j != k), drawn["names"][k]
        assert drawn["masked"][k] or not crosses(drawn["lines"]), drawn["names"][k]
        if not drawn["leaders"][k]:
            gaps = (
                np.linalg.norm(
                    np.maximum(np.maximum((left, top) - centres, centres - (right, bottom)), 0), axis=1
                )
                - radii
            )
            assert gaps[k] <= gaps.min() + 1, drawn["names"][k]


def assert_clear_in_export(app, count, also=None):
    page = app.page.context.new_page()
    page.set_content(app.download("Map as SVG").decode())
    assert_clear(page.locator("body"), count)
    if also:
        also(page.locator("body"))
    page.close()


@pytest.mark.parametrize("names", [list(TITLES)[::2], list(TITLES)[1::2]], ids=" ".join)
def test_no_label_overlaps_in_any_sample_or_scaling(app, names):
    for name in names:
        app.sample(name)
        count = app.page.locator("#map .scatterlayer .point").count()
        assert_legible(app.page.locator("#map"))
        for size in "screen", "slide", "one_column", "two_columns":
            app.page.evaluate("(size) => modules.edits.setView('export_size', size)", size)
            assert_clear_in_export(app, count, assert_legible)
        for scaling in ["principal"] if name == "hair_eye_sex" else SCALINGS:
            app.page.evaluate("(scaling) => modules.edits.setView('scaling', scaling)", scaling)
            app.settle()
            assert_clear(app.page.locator("#map"), count)


def test_sixty_points_are_all_labelled(app):
    counts = np.random.default_rng(1).poisson(np.random.default_rng(2).gamma(3, 8, (45, 15)))
    for stem in "Item", "A rather long name for the category numbered", "서울특별시 구역":
        lines = ["," + ",".join(f"Brand {j}" for j in range(15))]
        lines += [f"{stem} {i}," + ",".join(map(str, line)) for i, line in enumerate(counts)]
        app.upload("sixty.csv", "\n".join(lines))
        assert_clear(app.page.locator("#map"), 60)
        assert_clear_in_export(app, 60)


def test_a_dragged_label_keeps_its_place(app):
    def offset():
        box = app.page.locator('#map .annotation-text:text-is("Drug B")').bounding_box()
        return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]) - app.spot("Drug B")

    start = offset() + app.spot("Drug B")
    app.page.mouse.move(*start)
    app.page.mouse.down()
    app.page.mouse.move(*(start + np.array([40, -55])), steps=6)
    app.page.mouse.up()
    app.settle()
    moved = offset()
    assert moved[1] < -40
    app.tick("Classical")
    app.type_in(1, 1, "6")
    app.page.reload()
    app.settle()
    assert offset() == pytest.approx(moved, abs=1.5)


def test_three_axes_zoom_and_style(app):
    app.sample("smoking")
    app.unfold("Points and labels")
    app.choose("view-z_axis", "Axis 3")
    assert "Axis 3 (0.49%)" in app.text("#map")
    assert_clear(app.page.locator("#map"), 9 + 3)
    app.press("Undo")
    app.unfold("Title and style")
    app.fill("view-title", "Smoking among staff")
    app.fill("view-x_title", "Smokes")
    app.fill("view-row_colour", "#117733")
    assert "Smokes (87.76%)" in app.text("#map")
    assert app.plot("map", "plot.data[0].marker.color") == "#117733"
    app.tick("Greyscale")
    assert_clear(app.page.locator("#map"), 9)
    across, up = app.plot("map", "[plot._fullLayout.xaxis._m, plot._fullLayout.yaxis._m]")
    assert across == pytest.approx(-up)

    app.page.locator('#map [data-title="Zoom"]').click()
    x, y = app.spot("None")
    app.page.mouse.move(x - 60, y - 40)
    app.page.mouse.down()
    app.page.mouse.move(x + 60, y + 40, steps=6)
    app.page.mouse.up()
    app.settle()
    assert_clear(app.page.locator("#map"), 2)
    app.page.locator('#map [data-title="Autoscale"]').click()
    app.settle()
    assert_clear(app.page.locator("#map"), 9)


def test_the_label_budget_serves_both_sides_and_is_spent_again_on_zooming(app):
    def labels():
        return app.page.locator("#map .annotation:has(.annotation-arrow-g)").all_text_contents()

    counts = np.random.default_rng(1).poisson(np.random.default_rng(2).gamma(3, 8, (300, 40)))
    lines = [f"r{i}," + ",".join(map(str, line)) for i, line in enumerate(counts)]
    app.upload("dense.csv", "\n".join(["," + ",".join(f"c{j}" for j in range(40)), *lines]))
    before = labels()
    assert sorted(label[0] for label in before) == ["c"] * 15 + ["r"] * 15
    app.page.evaluate(
        "Plotly.relayout(modules.charts.plotOf('map'),"
        " {'xaxis.range': [-0.1, 0.1], 'yaxis.range': [-0.05, 0.05]})"
    )
    app.settle()
    assert len(labels()) == 30
    assert len(set(labels()) - set(before)) > 20

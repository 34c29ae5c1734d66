"""Each guide's steps, walked as its reader would. `make pictures` takes its pictures on the same walks.

What a guide quotes is only checked to be on the page. The walks' own assertions hold the page against the
papers, and against sums that are made here.
"""

import io
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from pptx import Presentation

from layouts.words.glossary import HOW_TO_READ, NOT_TO_READ
from tests.browser.accessibility import serious_findings
from tests.browser.driver import SAMPLES, TITLES
from tests.browser.guide import GUIDES, Guide, prose_of
from tests.figures import DERIVED, PUBLISHED

LEFT, MAP, RIGHT = ".side.left", "#map-view", ".side.right"
MOZZARELLA = DERIVED["mozzarella"]


def assert_drawn(app, side, printed, tolerance):
    """The sign of each axis is arbitrary."""
    places = app.points()
    points = np.array([places[label] for label in app.labels(side)])
    np.testing.assert_allclose(points * np.sign((points * printed).sum(axis=0)), printed, atol=tolerance)


def assert_same_points(png, svg):
    """The second row and the last column have their colours in the PNG where the SVG has their markers."""
    picture, svg = Image.open(io.BytesIO(png)).convert("RGB"), ElementTree.fromstring(svg)
    assert picture.width >= 2000
    spots = [p.get("transform") for p in svg.iterfind(".//{*}path") if "point" in p.get("class", "").split()]
    corner = next(g for g in svg.iterfind(".//{*}g") if g.get("class") == "xy").get("transform")
    shifts = [svg.find("{*}g").get("transform"), corner]  # the chart lies under its title
    for k, colour in (1, (0x0B, 0x66, 0xA8)), (-1, (0xC2, 0x4E, 0x00)):
        place = sum(np.array(re.findall(r"[\d.]+", shift), float) for shift in (*shifts, spots[k]))
        x, y = place * picture.width / float(svg.get("width"))
        assert picture.getpixel((round(x), round(y))) == colour


def open_menu(app, guide, title):
    app.unfold(title)
    guide.look()


def open_sample(app, guide, name):
    open_menu(app, guide, "Samples")
    app.page.click(f'.sample:has-text("{TITLES[name]}")')
    app.settle()


def first_map(app, guide):
    with guide.section("Paste the table"):
        open_menu(app, guide, "Open")
        app.press("Paste a table")
        app.fill("pasted", guide.typed("Hair,"))
        guide.look()
        app.press("Read it")
        guide.look()
        app.press("Yes")

    with guide.section("Read the verdict, then the map"):
        guide.picture("first-map.png", MAP, RIGHT)
        counts = pd.read_csv(io.StringIO(guide.typed("Hair,")), index_col=0).to_numpy()
        expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
        roots = np.linalg.svd((counts - expected) / np.sqrt(expected * counts.sum()), compute_uv=False)
        assert app.inertias() == pytest.approx(roots[:3] ** 2)
        at = {label: np.array(place) for label, place in app.points().items()}
        assert at["Black hair"][0] < 0 < min(at["Blond hair"][0], at["Blue eyes"][0])

    with guide.section("What the map does not say"):
        app.click_point("Red hair")
        guide.picture("red-hair.png", MAP, RIGHT)
        hazel, green = (np.linalg.norm(at["Red hair"] - at[eyes]) for eyes in ("Hazel eyes", "Green eyes"))
        assert hazel < green
        assert f"Green eyes 14 {expected[2, 2]:.1f} Hazel eyes 14 {expected[2, 1]:.1f}" in app.text(RIGHT)

    with guide.section("See how sure it is"):
        app.press("Clear the selection")
        app.unfold("Map")
        app.tick("95% confidence ellipses")
        guide.picture("ellipses.png", LEFT, MAP)
        png = app.download("Export PNG")
        open_menu(app, guide, "Export")
        assert_same_points(png, app.download("Map as SVG"))


def yang_and_huh(app, guide):
    with guide.section("Keep a scale in order"):
        open_sample(app, guide, "drugs")
        app.press("Figure 5.1")
        guide.look()
        assert "Figure 5.1" in app.text("#message")  # the note on a misprint
        assert "78.3%" in app.text("#map")
        before = app.points()
        assert before["Fair"][0] < before["Poor"][0]
        app.tick("Keep categories in order")
        assert app.page.locator("#message").is_hidden()
        assert "74.8%" in app.text("#map")
        assert "proven optimal" in app.text("#analysis-name")
        assert (np.sign(app.points()["Fair"]) == np.sign(before["Fair"])).all()
        printed = PUBLISHED["drugs"]["monotone"]
        assert_drawn(app, "rows", printed["row_principal"], 1e-4)
        assert_drawn(app, "columns", printed["column_standard"], 1e-4)
        assert "Do not read distances between columns" in app.text("#caption")
        assert "Greenacre" in app.page.text_content("#notes details")
        app.page.mouse.move(*app.spot("Poor"))
        hover = app.page.locator("#map .hovertext").text_content()
        assert all(part in hover for part in ("Mass 22.3%", "0.7616", "contribution", "Quality"))

        app.tab("Compare")
        guide.picture("order.png", "#comparison")
        lines = dict(app.plot("column-scores", "plot.data.map((t) => [t.name, t.y])"))
        assert lines["Classical"][1] < lines["Classical"][0]
        assert lines["Monotone"] == pytest.approx([row[0] for row in printed["column_standard"]], abs=1e-4)
        assert np.diff(lines["Linear"], n=2) == pytest.approx(0, abs=1e-12)
        spans = app.plot("comparison", "[plot._fullLayout.xaxis.range, plot._fullLayout.xaxis2.range]")
        assert spans[0] == pytest.approx(spans[1], rel=0.01)

    with guide.section("Test an idea"):
        app.tab("Map")
        guide.frame("constraint.gif", ".constraint")
        app.switch("Drug C and Drug D share a score")
        guide.frame("constraint.gif", ".constraint")
        assert app.points()["Drug C"] == pytest.approx(app.points()["Drug D"])


def amenta_simonetti_and_beh(app, guide):
    with guide.section("Ask how the rows differ"):
        open_sample(app, guide, "mozzarella")
        assert "are related (weak; p = 0.011" in app.text("#sentences .lead")
        app.press("Table 2")
        guide.picture("trends.png", "#ledger-card", "#components")
        assert "higher on the scale? Yes 0.011 64.2% 19.957 8" in app.text("#decomposition")
        assert "related? No evidence 0.15 31.071 24" in app.text("#tests")
        assert app.plot("trends", "plot.data[0].z[0][0]") / 31.07136 == pytest.approx(0.61, abs=0.005)

    with guide.section("Add a constraint of your own"):
        app.tab("Map")
        app.tick("Location")
        app.tick("Dispersion")
        assert app.inertias()[:2] == pytest.approx(MOZZARELLA["polynomial_components_1_2"])
        app.switch("OS3 and OS4 share a score")
        guide.look()
        assert app.inertias()[:2] == pytest.approx(MOZZARELLA["polynomial_components_1_2_equal_OS3_OS4"])
        assert "RSOCA" in app.text("#analysis-name")
        cost = sum(MOZZARELLA["polynomial_components_1_2"]) - sum(app.inertias()[:2])
        assert f"OS3 and OS4 share a score costs {cost:.4f}" in app.text("#switches")

        app.tick("Classical")
        app.press("Add a constraint")
        app.tick("weighted sum", "#draft-kind")
        app.fill("draft-text", "-3 -1 1")  # a slip
        app.press("Use this constraint")
        guide.look()
        assert "3 weights for 4 columns" in app.text("#builder-problem")
        app.fill("draft-text", guide.typed("-3"))
        app.press("Use this constraint")
        kept, lost = app.inertias()
        assert kept == pytest.approx(MOZZARELLA["classical_paper_matrix_as_two_contrasts"][0])
        assert lost > kept
        app.unfold("more")
        assert "only one axis" in app.text("#caption details")
        app.unfold("more")


def carroll_green_and_schaffer(app, guide):
    with guide.section("Compare a row with a column"):
        open_sample(app, guide, "distance_example")
        app.press("Figure 1")
        app.click_point("Row 2")
        assert "Nearest rows" in app.text("#selected")
        assert "Nearest columns" not in app.text("#selected")
        app.page.keyboard.down("Shift")
        app.click_point("Column 5")
        app.page.keyboard.up("Shift")
        guide.look()
        assert "no meaning in the row principal scaling" in app.text("#selected")
        app.press("Switch to CGS scaling")
        guide.picture("cgs.png", MAP, RIGHT)
        # Twice n (1/n_a + 1/n_b - 2 n_ab / (n_a n_b)), from the table's own counts.
        exact = (2 * 39 * (1 / 9 + 1 / 9 - 2 * 5 / 81)) ** 0.5
        assert f"the exact distance is {exact:.3f}." in app.text("#selected")
        for side in "rows", "columns":
            assert_drawn(app, side, PUBLISHED["distance_example"][f"cgs_{side}"], 5e-3)
        open_sample(app, guide, "shippers")
        app.unfold("more")
        assert "88.5% of the classical inertia" in app.text("#caption")


def order_and_constraints(app, guide):
    yang_and_huh(app, guide)
    amenta_simonetti_and_beh(app, guide)
    carroll_green_and_schaffer(app, guide)


def survey_to_slide(app, guide):
    people = pd.read_csv(SAMPLES / "tracker.csv")

    def percent(group, column):
        return f"{np.average(group[f'Brand image: {column}'], weights=group['Weight']):.1%}"

    with guide.section("Open the file"):
        open_menu(app, guide, "Open")
        app.page.keyboard.press("Escape")
        app.upload("tracker.csv")
        guide.picture("tracker.png", LEFT, RIGHT)

    with guide.section("Weight it, and read it"):
        guide.look()
        app.press('Weight by "Weight"')
        assert f"Emberlane: {percent(people, 'Emberlane - Worth paying more')} of" in app.text("#sentences")
        assert app.labels("rows")[np.array(app.cells())[:, :-1].sum(axis=1).argmax()] == "Beanvale"

    with guide.section("Compare the waves"):
        app.choose("survey-groups", "Interview date")
        guide.picture("waves.png", MAP, RIGHT)
        years = people.groupby(people["Interview date"].str[:4])
        first, second = (percent(wave, "Fikaro - Easy to find") for _, wave in years)
        assert f"from {first} in 2023 to {second} in 2024" in app.text("#sentences")
        assert "Hollowfern moves" not in app.text("#sentences")

    with guide.section("Make the slide"):
        app.click_point("Fikaro")
        guide.look()
        app.press("Highlight")
        app.unfold("Map")
        app.unfold("Title and style")
        app.fill("view-title", guide.typed("Fikaro"))
        open_menu(app, guide, "Export")
        deck = app.download("Slides (PowerPoint)")
        guide.slide("slide.png", deck)
        of_map, _, of_table = Presentation(io.BytesIO(deck)).slides
        assert of_map.shapes.title.text == guide.typed("Fikaro")
        assert any(shape.has_chart for shape in of_map.shapes)
        assert any(shape.has_table for shape in of_table.shapes)

    with guide.section("Repeat it for one region"):
        app.choose("survey-filter", "Region")
        app.press("North", "#filters")
        app.tick("95% confidence ellipses")
        north = people[people["Region"] == "North"]
        ticks = north["Weight"] @ north["Brand image: Aldermoor - Good value"]
        assert app.cell(0, 0).inner_text() == f"{ticks:.1f}"
        assert "Only where Region is North" in app.text("#filters")
        assert app.plot("map", "plot.data.some((trace) => trace.name === 'ellipses')")
        assert serious_findings(app, "#data") == []
        open_menu(app, guide, "Export")
        base = rf"Base:\s*{len(north)}\s*respondents\s*where\s*Region"  # a line may end anywhere
        for export in "Map as SVG", "Inertia bars as SVG":
            assert re.search(base, "".join(ElementTree.fromstring(app.download(export)).itertext()))


WALKS = {
    "first-map": first_map,
    "order-and-constraints": order_and_constraints,
    "survey-to-slide": survey_to_slide,
}


@pytest.mark.parametrize("name", WALKS)
def test_a_guide_can_be_followed(app, name):
    guide = Guide(app, name)
    WALKS[name](app, guide)
    assert list(guide.unwalked) == []


def test_help_reads_a_map_in_the_first_guides_words():
    guide = prose_of((GUIDES / "first-map.md").read_text(encoding="utf-8")).replace("'", "’")
    assert [advice for advice in (*HOW_TO_READ, *NOT_TO_READ) if advice not in guide] == []

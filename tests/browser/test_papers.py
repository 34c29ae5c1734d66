"""The papers' tables, beyond the steps that test_guides.py takes with them."""

from tests.figures import PEERS


def test_the_cgs_scaling_in_the_other_views(app):
    app.sample("shippers")
    app.unfold("Map")
    assert app.page.get_by_label("95% confidence ellipses").is_hidden()
    app.tab("Compare")
    assert "CGS scaling" in app.text("#comparison")
    assert "Row principal scaling" in app.text("#comparison")
    app.tab("Details")
    app.tick("Distances", "#view-detail")
    app.tick("Row to column")
    assert app.plot("distance-maps", "plot.data.map((t) => [t.z.length, t.z[0].length])") == [[10, 15]] * 2

    app.sample("smoking")
    app.choose("view-scaling", "CGS")
    app.unfold("more")
    assert "33.9% of these distances (indicator inertia), and 99.5% of the classical" in app.text("#caption")


def test_three_variables_from_a_long_file(app):
    app.upload("hair_eye_sex.csv")
    app.tick("Several variables")
    for inertia in PEERS["multiple"]["hair_eye_sex"]["indicator_inertias"][:4]:
        assert f"{inertia:.4f}" in app.text("#inertia-bars")
    assert "65.6% adjusted" in app.text("#map")
    assert len(set(app.plot("map", "plot.data.map((t) => t.marker.color)"))) == 3
    app.page.reload()
    app.settle()
    app.choose("multiple-variables", "Sex")
    assert app.state()["table"]["burt"]["variables"] == ["Hair", "Eye"]

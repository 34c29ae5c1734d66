"""Choosing, changing and defining questions in the Data panel, against pandas on the tracker sample."""

import io
import re

import numpy as np
import pandas as pd
import pytest

from benchmarks.tracker_sample import ATTRIBUTES, BRANDS, tracker
from layouts.exports import captions
from layouts.figures.maps.building import map_of
from layouts.folders import SAMPLES
from layouts.model.stored.state import Source
from tests.dashboard.asking import action, ask, buttons, opened, sample, scene, words
from tests.dashboard.panels.test_data import choose, labels

PEOPLE = pd.read_csv(SAMPLES / "tracker.csv")
DATES = pd.to_datetime(PEOPLE["Interview date"])
DATE = "Interview date"


def column(brand, attribute):
    return f"Brand image: {brand} - {attribute}"


def weighted_ticks(people, brands, attributes):
    return [[people[column(b, a)].mul(people["Weight"]).sum() for a in attributes] for b in brands]


def brand_table(analysis):
    table = pd.DataFrame(analysis["table"]["cells"], labels(analysis, "rows"), labels(analysis, "columns"))
    return table.loc[list(BRANDS), list(ATTRIBUTES)]


def panel(analysis):
    return ask("questions", analysis)["props"]


def define(analysis, kind, names, swap=(), **request):
    values = {
        "define-kind": kind,
        "define-swap": list(swap),
        "define-columns": [{"name": name} for name in names],
    }
    return ask("preview", analysis, values, **request)


def pressed(analysis, label, part):
    """The analysis after a press of this button in that part of the panel."""
    ((_, _, change),) = buttons(panel(analysis)[part]["children"])[label]["actions"]
    return choose(analysis, change)


@pytest.fixture
def brands():
    return sample("tracker")


@pytest.fixture
def crossed(brands):
    return choose(brands, rows="v:Region", columns="v:Knows Hollowfern")


def test_the_sample_is_what_its_script_writes():
    pd.testing.assert_frame_equal(PEOPLE, pd.read_csv(io.StringIO(tracker().to_csv(index=False))))


def test_the_sample_opens_on_its_weighted_brand_map_and_lists_the_members(brands):
    assert labels(brands, "rows") == list(BRANDS)
    cells = np.array(brands["table"]["cells"])[:, : len(ATTRIBUTES)]
    np.testing.assert_allclose(cells, weighted_ticks(PEOPLE, BRANDS, ATTRIBUTES))
    shown = words(panel(brands)["members"]["children"])
    assert "8 rows: Aldermoor, Beanvale" in shown
    assert "11 columns: Good value" in shown


def test_a_question_comes_before_the_variables_and_its_members_after_them(crossed):
    offered = [option["label"] for option in panel(crossed)["survey-rows"]["options"]]
    assert offered[0] == "Pick-any grid: Brand image"
    assert offered.index("Region") < offered.index(column("Aldermoor", "Good value"))
    assert labels(choose(crossed, rows="q:0"), "rows") == list(BRANDS)


def test_a_date_filters_by_a_period_that_can_be_changed(brands):
    analysis = choose(brands, {"toggle": DATE, "value": "2024"}, filter=DATE)
    expected = weighted_ticks(PEOPLE[DATES.dt.year == 2024], BRANDS, ATTRIBUTES)
    np.testing.assert_allclose(brand_table(analysis), expected)

    analysis = pressed(pressed(analysis, "Quarter (8)", "groupings"), "2023 Q2", "filters")
    expected = weighted_ticks(PEOPLE[DATES.dt.to_period("Q") == "2023Q2"], BRANDS, ATTRIBUTES)
    np.testing.assert_allclose(brand_table(analysis), expected)


def test_a_date_gives_the_waves_and_too_many_are_refused(brands):
    analysis = choose(brands, groups=DATE)
    assert list(analysis["table"]["survey"]["groups"]) == ["2023", "2024"]
    refused = ask("survey", analysis, asked=[{"date": DATE, "period": "month"}])
    assert "24" in refused["error"]
    assert action(refused, "reread") is None


def test_variables_stand_side_by_side_or_are_nested(crossed):
    analysis = choose(choose(crossed, beside=["Age"]), cuts0="40")
    parts = [
        pd.crosstab(by, PEOPLE["Knows Hollowfern"], PEOPLE["Weight"], aggfunc="sum")
        for by in (PEOPLE["Region"], PEOPLE["Age"] >= 40)
    ]
    parts[0] = parts[0].loc[labels(crossed, "rows")]
    np.testing.assert_allclose(analysis["table"]["cells"], pd.concat(parts)[labels(analysis, "columns")])
    assert len(labels(choose(analysis, stacked=["Age"]), "rows")) == 4 * 2
    assert labels(choose(analysis, beside=[]), "rows") == labels(crossed, "rows")


def test_a_mean_is_drawn_in_one_choice_and_is_not_offered_for_a_grid(brands, crossed):
    analysis = choose(crossed, {"date": DATE, "period": "quarter"}, columns=f"v:{DATE}", means=["Age"])
    (mean,) = (each for each in scene(analysis).covariates.offered if each.is_drawn)
    expected = (PEOPLE["Age"] * PEOPLE["Weight"]).groupby(PEOPLE["Region"]).sum()
    expected /= PEOPLE.groupby("Region")["Weight"].sum()
    np.testing.assert_allclose(mean.values, expected[mean.values.index], rtol=1e-4)
    assert ask("further", brands)["props"]["means-box"]["hidden"]
    assert labels(choose(analysis, rows="q:0"), "rows") == list(BRANDS)


def test_picked_columns_are_previewed_and_then_counted(brands):
    some, attributes = list(BRANDS)[:3], list(ATTRIBUTES)[:4]
    names = [column(brand, attribute) for brand in some for attribute in attributes][::-1]
    preview = define(brands, "pick_any_grid", names)
    assert "3 rows: Aldermoor, Beanvale and Cuppola" in words(preview["props"]["define-preview"])
    assert action(preview, "reread") is None

    analysis = action(define(brands, "pick_any_grid", names, asked={"use": True}), "reread")
    np.testing.assert_allclose(analysis["table"]["cells"], weighted_ticks(PEOPLE, some, attributes))
    assert panel(analysis)["survey-rows"]["options"][0]["label"] == "Pick-any grid: Brand image (changed)"


def test_brands_and_attributes_can_be_swapped_and_stay_so_when_members_change(brands):
    names = [column(brand, attribute) for brand in list(BRANDS)[:3] for attribute in ATTRIBUTES]
    analysis = action(define(brands, "pick_any_grid", names, swap=["on"], asked={"use": True}), "reread")
    assert labels(analysis, "rows") == list(ATTRIBUTES)
    analysis = choose(analysis, {"add": [column("Gozzo", attribute) for attribute in ATTRIBUTES]})
    assert labels(analysis, "columns") == [*list(BRANDS)[:3], "Gozzo"]


def test_a_set_of_ones_own_keeps_the_rows(crossed):
    names = [column("Gozzo", attribute) for attribute in ATTRIBUTES]
    analysis = action(define(crossed, "pick_any", names, asked={"use": True}), "reread")
    assert labels(analysis, "columns") == list(ATTRIBUTES)
    by_region = PEOPLE[names].mul(PEOPLE["Weight"], axis=0).groupby(PEOPLE["Region"]).sum()
    np.testing.assert_allclose(analysis["table"]["cells"], by_region.loc[labels(crossed, "rows")])


@pytest.mark.parametrize(
    ("kind", "names", "cause"),
    [
        ("grid", ["Region"], "at least two"),
        ("pick_any", ["Region", column("Gozzo", "Trusted")], "Region"),
        ("pick_any_grid", ["Region", "Age"], "row|Region"),
    ],
)
def test_a_refused_definition_names_the_cause_and_leaves_the_dialog_open(brands, kind, names, cause):
    reply = define(brands, kind, names, asked={"use": True})
    assert re.search(cause, reply["error"])
    assert "actions" not in reply


def test_a_neighbour_left_out_in_doubt_is_added_in_one_click():
    random = np.random.default_rng(1)
    people = pd.DataFrame({"Region": random.choice(["East", "North", "South"], 200)})
    for name in ("Q1_1", "Q1_2", "Q1_3", "Q1_4", "Overall"):
        people[name] = random.choice(["Poor", "Fair", "Good", "Excellent"], 200)
    analysis = choose(opened(people.to_csv(index=False).encode(), "people.csv")["analysis"], rows="q:0")
    assert "Left out in doubt: Overall" in words(panel(analysis)["members"]["children"])
    analysis = pressed(analysis, "Add it", "members")
    assert len(labels(analysis, "rows")) == 5
    assert "doubt" not in words(panel(analysis)["members"]["children"])


def test_a_picture_says_which_variable_the_arrows_compare(crossed):
    def footer(analysis):
        drawn = scene(analysis)
        return captions.of_map(drawn, Source(), map_of(drawn)).footer[0]

    assert "Arrows" not in footer(crossed)
    assert f"Arrows lead through the groups of {DATE}." in footer(choose(crossed, groups=DATE))


def test_other_columns_leave_the_cut_points_as_they_are_and_a_filter_has_a_short_name():
    random = np.random.default_rng(0)
    long = "P16. Were you told in advance? Please think only of the last twelve months, and answer yes or no."
    frame = pd.DataFrame({name: random.choice(["Yes", "No"], 80) for name in ("Car", "Bike", long)})
    frame["Age"] = random.integers(18, 80, 80)
    analysis = opened(frame.to_csv(index=False).encode(), "people.csv")["analysis"]
    by_car = choose(analysis, rows="v:Age", columns="v:Car", filter=long)
    before, after = panel(by_car), panel(choose(by_car, columns="v:Bike"))
    assert "Cut Age at" in words(before["cuts"]["children"])
    assert before["cuts"] == after["cuts"]  # so they are not sent again, over what is being typed
    assert "Pick the values of Were you told in advance? to keep" in words(before["filters"]["children"])

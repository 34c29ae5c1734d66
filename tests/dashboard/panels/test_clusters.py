"""The Clusters view, and subsets and excluded cells on the page."""

import numpy as np
import pytest

from layouts.model.sources import importing
from tests.dashboard.asking import (
    action,
    applied,
    ask,
    buttons,
    changed,
    drawn,
    from_counts,
    from_text,
    said,
    sample,
    scene,
    stored,
    words,
)
from tests.engine.plain import reference

EXPECTED = reference("extensions")


def table_in(analysis, **choices):
    return ask("details", changed(analysis, view={"detail": "table", **choices}))["props"]["detail-cards"]


def view(analysis, **choices):
    reply = ask("clusters", changed(analysis, view=choices))
    assert not reply["error"]
    return reply["props"]


def figure_in(tree):
    if isinstance(tree, list):
        return next(filter(None, map(figure_in, tree)), None)
    props = tree.get("props", tree) if isinstance(tree, dict) else {}
    return props.get("figure") or (props and figure_in(props.get("children")))


def test_a_scale_gets_its_answer_and_its_tree_at_cumulative_loss():
    card = view(sample("drugs"))["tree-card"]
    assert "no difference: “Poor”, “Fair” and “Good”; “Very good” and “Excellent”." in words(card)
    (case,) = (c for c in EXPECTED["clusters"] if (c["table"], c["side"]) == ("drugs.csv", "columns"))
    figure = figure_in(card)
    heights = {x for trace in figure["data"] for x in trace["x"] if x}
    assert sorted(heights) == pytest.approx(np.cumsum(case["losses"]) / sum(case["losses"]))
    assert figure["layout"]["yaxis"]["ticktext"] == ["Poor", "Fair", "Good", "Very good", "Excellent"]


@pytest.mark.parametrize("height", [12, 130])
def test_no_branches_cross(height):
    counts = 1 + np.random.default_rng(height).poisson(8, (height, 4))
    figure = figure_in(
        view(changed(from_counts(counts), settings={"independent": "no"}), clusters=3)["tree-card"]
    )
    forks = [np.array([t["x"], t["y"]], float).T.reshape(-1, 5, 2) for t in figure["data"][:-1]]
    forks = np.concatenate(forks)
    assert len(forks) == min(height, 100) - 1
    starts, ends = np.concatenate([forks[:, 0], forks[:, 3]]), np.concatenate([forks[:, 1], forks[:, 2]])
    for (x, one), (_, other) in forks[:, 1:3]:
        between = (starts[:, 1] > min(one, other)) & (starts[:, 1] < max(one, other))
        assert not (between & (starts[:, 0] < x) & (ends[:, 0] > x)).any()


def test_without_tests_the_user_chooses_and_one_click_colours_the_map():
    analysis = sample("shippers")
    card = view(analysis, clusters=3)["tree-card"]
    assert "No test chose this number" in words(card)
    figure = drawn(applied(analysis, buttons(card)["Colour the map by cluster"]))
    groups = [t["text"] for t in figure["data"] if "cluster" in t.get("name", "")]
    members = EXPECTED["clusters"][0]["members"]
    assert groups == [["Alpha very small"], members[6], members[4]]


def test_clusters_as_constraints_are_marked_and_never_tested():
    analysis = applied(sample("drugs"), buttons(view(sample("drugs"))["tree-card"])["Make them constraints"])
    shown = ask("summary", analysis)["props"]
    switches = words([shown["switches"], shown["constraints-verdict"]])
    assert switches.count("Chosen from the data") == 2
    assert "contradict" not in switches + said(analysis)
    tests = words(ask("inertia", analysis)["props"]["tests"])
    assert "hide a real pattern" not in tests
    assert "Is axis 1" not in tests
    again = applied(analysis, buttons(view(analysis, clusters=3)["tree-card"])["Make them constraints"])
    assert [c["labels"] for c in again["settings"]["constraints"] if c["from_data"]] == [
        ["Poor", "Fair"],
        ["Very good", "Excellent"],
    ]


def test_sorting_follows_axis_1_but_never_a_declared_order():
    analysis, case = sample("shippers"), EXPECTED["seriation"][0]
    labels = {
        c["id"]: c["label"] for side in ("rows", "columns") for c in analysis["table"][side]["categories"]
    }

    def orders(analysis, **choices):
        changes = action(buttons(table_in(analysis, **choices))["Sort the table like this"], "edit")
        return {side: [labels[id_] for id_ in ids] for _, _, (side, ids) in changes}

    found = list(orders(analysis).values())
    assert found in ([case["rows"], case["columns"]], [case["rows"][::-1], case["columns"][::-1]])
    by_tree = orders(analysis, sorting="tree")["rows"]
    for members in EXPECTED["clusters"][0]["members"]:
        assert np.ptp([by_tree.index(label) for label in members]) == len(members) - 1
    for settings in {"ordered": "columns"}, {"constraints": [{"kind": "trend", "side": "columns"}]}:
        assert list(orders(changed(analysis, settings=settings))) == ["rows"]


def without_non_smokers(**settings):
    analysis = changed(sample("smoking"), settings=settings)
    analysis["table"]["columns"]["categories"][0]["off_map"] = True
    return analysis


def test_a_subset_is_named_as_one_and_tested_on_its_own():
    analysis, case = without_non_smokers(ordered="columns"), EXPECTED["subset"][0]
    figure, inside = drawn(analysis), sum(case["inertias"])
    assert f"{case['inertias'][0] / inside:.1%} of the subset" in figure["panes"][0]["xTitle"]
    assert 'in the totals: "None"' in figure["footnotes"][1]
    assert f"The subset holds {inside / case['total_inertia']:.1%}" in said(analysis)
    assert not ask("inertia", analysis)["error"]
    refusal = ask("map", without_non_smokers(method="monotone"))
    assert "cannot follow an order" in refusal["error"]
    assert list(buttons(refusal["props"]["map-fixes"])) == ["Use the classical method"]


def test_the_diagonal_of_unrelated_sides_is_among_the_rarer_options():
    unrelated = from_counts(np.arange(1, 17).reshape(4, 4) ** 2)
    assert not buttons(ask("summary", unrelated)["props"]["of-order"])
    folded = buttons(ask("tuning", unrelated)["props"]["other-diagonal"])
    in_use = applied(unrelated, folded["Leave out the diagonal"])
    assert list(buttons(ask("summary", in_use)["props"]["of-order"])) == ["Leave out the diagonal"]
    assert not buttons(ask("tuning", in_use)["props"]["other-diagonal"])


def test_only_a_square_table_offers_its_diagonal_and_the_filled_cells_are_marked():
    assert not buttons(ask("summary", sample("drugs"))["props"]["of-order"])
    case, start = EXPECTED["excluded_cells"][0], sample("us_mobility")
    analysis = applied(start, buttons(ask("summary", start)["props"]["of-order"])["Leave out the diagonal"])
    assert list(scene(analysis).result.fit.inertias) == pytest.approx(case["inertias"])
    assert [value for *_, value in stored(ask("summary", analysis), "readings")["filled"]] == pytest.approx(
        case["filled"]
    )
    cells = np.array(figure_in(table_in(analysis, sorting="table"))["data"][0]["z"], float)
    assert (np.isnan(cells) == np.eye(5)).all()
    assert "720.744 11" in words(ask("inertia", analysis)["props"]["tests"])
    assert "The diagonal is left out." in drawn(analysis)["footnotes"]


def test_a_missing_cell_can_be_excluded_but_a_slip_cannot():
    text = (
        "Drug,Poor,Fair,Good,Very good,Excellent\nA,5,{},10,8,6\nB,5,3,3,8,12\nC,10,6,12,3,NA\nD,7,12,8,1,1\n"
    )
    refused = from_text(text.format("NA"))
    analysis = applied(
        refused, buttons(ask("map", refused)["props"]["map-fixes"])["Exclude the missing cells"]
    )
    chosen = importing.read(text.format("").encode(), "t.csv", {"blanks": "missing"}).model_dump(mode="json")
    for each in analysis, chosen:
        assert list(scene(each).result.fit.inertias) == pytest.approx(
            EXPECTED["excluded_cells"][1]["inertias"]
        )
    analysis["table"]["cells"][0][0] = "1O"
    assert '"1O"' in ask("map", analysis)["error"]

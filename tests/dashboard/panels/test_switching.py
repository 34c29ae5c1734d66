"""What a switch did, and the way out of a conflict."""

import numpy as np
import pytest

from layouts.figures.trails import MOST
from tests.dashboard.asking import ask, buttons, changed, export, from_counts, sample, stored, words
from tests.figures import DERIVED, PUBLISHED

DRUGS = sample("drugs")
CLASSICAL = changed(DRUGS, settings={"method": "classical"})
IDS = {category["label"]: category["id"] for category in DRUGS["table"]["columns"]["categories"]}
LINE = {"kind": "trend", "side": "columns"}


def tie(*labels, on=True):
    return {"kind": "equal", "side": "columns", "categories": [IDS[label] for label in labels], "on": on}


def constrained(analysis, *constraints):
    return changed(analysis, settings={"constraints": list(constraints)})


def after(*analyses):
    """The figure and caption of the last of these maps, drawn one after another."""
    trace = None
    for analysis in analyses:
        reply = ask("map", analysis, {"trace": trace})
        trace = stored(reply, "trace")
    figure = stored(reply, "map-figure")
    return figure, " ".join(words(figure["caption"]).split())


def places(traces, meta):
    dots = [trace for trace in traces if trace.get("meta") == meta and trace["mode"] == "markers"]
    return np.vstack([np.column_stack([trace["x"], trace["y"]]) for trace in dots])


def test_trails_lead_from_the_printed_classical_map_to_the_printed_ordered_one():
    figure, caption = after(CLASSICAL, DRUGS)
    old, new = (
        np.vstack([PUBLISHED["drugs"][method][key] for key in ("row_principal", "column_standard")])
        for method in ("classical", "monotone")
    )
    signs = np.sign((places(figure["data"], "points") * new).sum(axis=0))
    np.testing.assert_allclose(places(figure["trails"], "trail") * signs, old, atol=1e-4)
    assert np.linalg.norm(new - old, axis=1).argmax() == 4 + 1  # Fair
    assert caption.startswith("Fair moved most. Keeping the order takes 3.5% of the inertia from axis 1.")
    assert "Lifting the order gives 3.5% of the inertia back" in after(DRUGS, CLASSICAL)[1]


def test_the_sentence_has_the_cost_of_the_one_switch():
    off = changed(sample("mozzarella"), settings={"components": [1, 2]})
    on = constrained(off, off["settings"]["constraints"][0] | {"on": True})
    kept = [sum(DERIVED["mozzarella"][f"polynomial_components_1_2{end}"]) for end in ("", "_equal_OS3_OS4")]
    share = f"{(kept[0] - kept[1]) * 300 / PUBLISHED['mozzarella']['chi_square']:.1%}"
    assert f"“OS3 and OS4 share a score” costs {share} of the inertia." in after(off, on)[1]
    assert f"gives back {share} of the inertia." in after(on, off)[1]


def test_trails_outlast_a_change_of_style_and_no_other():
    assert "trails" in after(CLASSICAL, DRUGS, changed(DRUGS, view={"font_size": 14}))[0]
    edited = changed(DRUGS, table={"cells": (np.array(DRUGS["table"]["cells"]) + 1).tolist()})
    rescaled = changed(DRUGS, view={"scaling": "principal"})
    for other in edited, rescaled, changed(DRUGS, settings={"method": "polynomial"}), sample("smoking"):
        figure, caption = after(CLASSICAL, DRUGS, other)
        assert "trails" not in figure
        assert "moved" not in caption
    assert "trails" not in stored(export(DRUGS, "map"), "exported")


@pytest.mark.parametrize("view", [{}, {"z_axis": 3}])
def test_a_dense_map_has_few_trails_and_each_ends_at_a_point(view):
    free = from_counts(np.random.default_rng(0).poisson(5, (60, 8)) + 1)
    free = changed(free, view=view)
    figure, _ = after(free, constrained(free, LINE | {"degree": 3}))
    lines = [trace for trace in figure["trails"] if trace["mode"] == "lines"]
    ends = [end for line in lines for end in zip(line["x"][1::3], line["y"][1::3], strict=True)]
    assert len(ends) == MOST
    assert set(ends) <= set(map(tuple, places(figure["data"], "points")))


def test_a_conflict_is_told_once_and_each_of_its_buttons_ends_it():
    bystander = {"kind": "trend", "side": "rows", "degree": 2}
    analysis = constrained(CLASSICAL, tie("Good", "Fair", on=False), bystander, LINE, tie("Poor", "Fair"))
    reply = ask("map", analysis)
    assert reply["error"] == (
        "“Column scores follow a straight line” and “Poor and Fair share a score” conflict:"
        " together they leave nothing to draw."
    )
    fixes = [fix["actions"][0][1] for fix in buttons(reply["props"]["map-fixes"]).values()]
    assert fixes == [[["put", ["settings", "constraints", k, "on"], False]] for k in "23"]
    for k in 2, 3:
        left = [c for index, c in enumerate(analysis["settings"]["constraints"]) if index != k]
        assert not ask("map", constrained(analysis, *left))["error"]
    listed = words(ask("summary", analysis)["props"]["switches"])
    assert listed.count("in conflict") == 2
    assert "nothing to draw" not in listed


def test_the_order_is_named_only_where_it_takes_part():
    reply = ask("map", constrained(DRUGS, tie("Poor", "Excellent")))
    assert reply["error"].startswith("“Poor and Excellent share a score” and keeping the order conflict")
    assert "Stop keeping the order" in buttons(reply["props"]["map-fixes"])
    assert "order" not in ask("map", constrained(DRUGS, LINE, tie("Poor", "Fair")))["error"]

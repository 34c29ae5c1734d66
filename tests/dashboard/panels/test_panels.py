"""Every panel, over many settings and awkward tables."""

import numpy as np
import pytest

from layouts.model.sources.samples import catalogue
from layouts.panels.tabs import VIEWS
from layouts.words.captions import SCALINGS
from tests.dashboard.asking import (
    action,
    ask,
    changed,
    drawn,
    export,
    from_counts,
    from_text,
    opened,
    said,
    sample,
    stored,
    words,
)
from tests.figures import PEERS

CONTROLS = ("tuning", "display", "drawing", "look")
PANELS = ("map", *CONTROLS, "summary", "selected", "marking", *VIEWS)


@pytest.mark.parametrize("name", catalogue())
def test_a_sample_fills_its_panels(name):
    analysis = changed(sample(name), settings={"replicates": 99})
    refused = {panel for panel in PANELS if ask(panel, analysis)["error"]}
    assert refused == ({"compare", "clusters"} if name == "hair_eye_sex" else set())
    tabs = ask("summary", analysis)["props"]["view-tab"]["options"]
    assert {tab["value"] for tab in tabs} == {"map", *VIEWS} - refused
    assert catalogue()[name]["credit"] in words(ask("summary", analysis)["props"]["notes"])


@pytest.mark.parametrize("response", ["none", "rows"])
@pytest.mark.parametrize("ordered", ["rows", "columns", "both"])
@pytest.mark.parametrize("method", ["classical", "monotone", "polynomial"])
@pytest.mark.parametrize("name", ["drugs", "mental_health"])  # one wide table and one tall
def test_every_method_fills_every_panel(name, method, ordered, response):
    settings = {"method": method, "ordered": ordered, "response": response, "replicates": 99}
    view = {"scaling": "principal", "ellipses": True, "selected": ["1"], "y_axis": 4}
    analysis = changed(sample(name), settings=settings, view=view)
    assert [ask(panel, analysis)["error"] for panel in PANELS] == [None] * len(PANELS)
    assert stored(export(analysis, "workbook"), "exported")


def test_each_side_has_its_own_share_when_both_have_polynomials():
    analysis = changed(sample("mental_health"), settings={"method": "polynomial"})
    z = np.square(PEERS["polynomial"]["mental_health"]["generalised_correlations_times_root_n"])
    shares = f"{z[:, 0].sum() / z.sum():.1%} for rows, {z[0].sum() / z.sum():.1%} for columns"
    assert drawn(analysis)["panes"][0]["xTitle"] == f"Axis 1, location ({shares})"


def random_analysis(random):
    def pick(*choices):
        return choices[random.integers(len(choices))]

    height, width = random.integers(1, 7), random.integers(2, 7)
    counts = random.poisson(pick(0.6, 4, 40), (height, width)) * pick(1, 1, 1, 0.37, 1e-12, 1e13)
    analysis = from_counts(counts)
    ids = {"rows": list(range(height)), "columns": list(range(height, height + width))}
    for side in ids:
        for category in analysis["table"][side]["categories"]:
            category["role"] = pick(*["active"] * 10, "supplementary", "left_out")
            category["label"] = pick(*[category["label"]] * 6, "twin", "")
            category["factors"] = {"F": pick("a", "b")}
    constraints = []
    for side in random.choice(list(ids), pick(0, 0, 1, 2)).tolist():
        kind = pick("equal", "gaps", "trend", "contrast", "span", "remove")
        text = (
            " ".join(map(str, random.integers(-2, 3, len(ids[side])))) if kind in ("contrast", "span") else ""
        )
        categories = ids[side][: 2 if kind == "equal" else None]
        constraints.append(
            {
                "kind": kind,
                "side": side,
                "categories": categories,
                "text": text,
                "factors": ["F"],
                "on": pick(True, True, False),
            }
        )
    method = pick("classical", "monotone", "polynomial")
    settings = {
        "method": method,
        "ordered": pick("rows", "columns", "both", *["none"] * (method == "classical")),
        "components": pick([], [], [1], [1, 2]),
        "constraints": constraints,
        "response": pick("none", "none", "rows", "columns"),
        "replicates": 99,
    }
    view = {
        "scaling": pick(*SCALINGS),
        "compare": pick("unconstrained", *SCALINGS),
        "x_axis": pick(1, 1, 3),
        "z_axis": pick(0, 0, 3),
        "flips": pick([], [1, 2]),
        "show": pick("both", "rows", "columns"),
        "arrows": pick("none", "columns"),
        "size": pick("equal", "mass", "contribution"),
        "ellipses": pick(True, False),
        "moon": pick(False, False, True),
        "only": pick("all", "all", "leading", "good"),
        "colour_by": pick("", "F"),
        "marks": {"0": {"hidden": pick(False, True), "highlighted": True}, "2": {"group": "G"}},
        "between": pick("rows", "columns", "both"),
        "detail": ("categories", "table", "distances")[height % 3],
        "cells": pick("residuals", "counts", "row_profiles", "expected"),
        "selected": [str(k) for k in random.integers(0, height + width, pick(1, 1, 2, 3))],
    }
    return changed(analysis, settings=settings, view=view)


@pytest.mark.parametrize("seed", range(40))
def test_any_settings_give_a_view_or_a_reason(seed):
    analysis = random_analysis(np.random.default_rng(seed))
    replies = {panel: ask(panel, analysis) for panel in PANELS}
    replies |= {
        f"export {kind}": export(analysis, kind)
        for kind in ("map", "outline", "report", "workbook", "script", "csv")
    }
    assert not any(replies[panel]["error"] for panel in CONTROLS)
    if not replies["map"]["error"]:
        has_axes = bool(stored(replies["map"], "trace")["axes"])
        refused = {name: reply["error"] for name, reply in replies.items() if reply["error"]}
        assert set(refused) == (set() if has_axes else {"compare", "inertia", "export map", "export outline"})
        for reply in replies.values():
            assert "nan" not in words(list(reply["props"].values())).lower().split()


@pytest.mark.parametrize(
    ("settings", "scaling", "promised", "barred"),
    [
        ({}, "principal", "and so do close columns", "from a row to a column"),
        ({}, "row_principal", "weighted average", "between columns, or from a row"),
        ({}, "cgs", "row to column too", None),
        (
            {"method": "monotone", "ordered": "columns"},
            "principal",
            "Close rows have similar profiles.",
            "between columns",
        ),
        (
            {"method": "monotone", "ordered": "columns"},
            "cgs",
            "Close rows have similar profiles.",
            "from a row to a column",
        ),
        (
            {"method": "polynomial", "ordered": "rows"},
            "principal",
            "Close columns have similar profiles.",
            "between rows",
        ),
        ({}, "standard", "scores", "between points"),
    ],
)
def test_the_caption_promises_no_more_than_the_map_holds(settings, scaling, promised, barred):
    analysis = changed(sample("smoking"), settings=settings, view={"scaling": scaling})
    _, warning, more = drawn(analysis)["caption"]
    assert promised in words(more)
    assert barred in words(warning).partition("Do not read")[2] if barred else not words(warning)


def test_tests_are_withheld_for_percentages_until_confirmed():
    analysis = from_text(",a,b,c\np,20,30,50\nq,60,25,15\nr,35,35,30\n")
    assert "100" in said(analysis)
    assert "(p " not in said(analysis)
    assert "They are counts" in words(ask("display", analysis)["props"]["ellipses-note"])
    assert "p < 0.001" in said(changed(analysis, settings={"independent": "yes"}))
    assert "(p " not in said(sample("shippers"))


def test_the_summary_names_the_poles_and_the_doubtful_points():
    told = said(changed(sample("shippers"), view={"scaling": "principal"}))
    # By the peers' squared cosines, these three columns alone have a quality under one half.
    assert "Friendly staff, Dependable and Values small customers are poorly shown" in told
    assert "88.5%" in told
    assert "Less expensive" in told.split("Left:")[1].split("Top:")[0]


def test_repeated_labels_stay_apart():
    analysis = from_counts(np.array([[5, 9, 2], [7, 1, 8], [3, 3, 9]]))
    for category, label in zip(analysis["table"]["rows"]["categories"], ["A", "A", "A (2)"], strict=True):
        category["label"] = label
    assert drawn(analysis)["data"][0]["text"] == ["A", "A (3)", "A (2)"]


def test_a_multiple_analysis_starts_with_the_well_answered_variables():
    random = np.random.default_rng(0)
    lines = [[f"P{k:03}", *random.choice(["a", "b", "c"], 4)] for k in range(200)]
    for k, line in enumerate(lines):
        line[1] = line[1] if k >= 10 else ""
        line[4] = line[4] if k < 20 else ""
    file = "\n".join(map(",".join, [["Id", "Q1", "Q2", "Q3", "Q4"], *lines])).encode()

    def counted(variables, missing):
        asked = [{"field": "variables", "value": variables}, {"field": "missing", "value": missing}]
        reply = ask("multiple", opened(file, "p.csv")["analysis"], asked=asked)
        return reply | {"data": action(reply, "amend")[0][2]}

    first = counted(None, "drop")["data"]
    assert first["variables"] == ["Q1", "Q2", "Q3"]
    assert np.trace(first["counts"]) == 3 * 190
    assert sum("10 of 200" in notice for notice in first["notices"]) == 1
    assert counted(["Q1", "Q4"], "category")["data"]["categories"][1] == ["a", "b", "c", "Missing"]
    assert "identifier" in counted(["Id", "Q1"], "drop")["error"]

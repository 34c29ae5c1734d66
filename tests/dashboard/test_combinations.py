"""Subsets, excluded cells, covariates and clusters, mixed at random with every method, view and export.

`conflicts` applies the manual's rules to an analysis. One without a conflict must have every view and export,
and one with a conflict must be refused for that cause.
"""

import numpy as np
import pytest

from tests.dashboard.asking import ask, changed, export, sample, stored

SIDES = ("rows", "columns")
SAMPLES = ("mozzarella", "us_mobility", "smoking", "science", "bread")
PANELS = (
    "map", "summary", "display", "compare", "inertia",
    "clusters", "details",
)  # fmt: skip
EXPORTS = ("outline", "report", "workbook", "csv", "script")
REFUSALS = {
    "constrained subset": "cannot be constrained while some are left off the map",
    "ordered subset": "cannot follow an order while some are left off the map",
    "constrained ticks": "only the rows can be constrained",
    "ordered ticks": "only the rows can be ordered",
    "ticks with a response": "cannot have a response side",
    "excluded ticks": "cannot exclude cells",
    "constraint against the order": "and keeping the order conflict",
}


def pick(random, *choices):
    return choices[random.integers(len(choices))]


def add_covariates(random, categories, side):
    """A size that rises along the side, and a kind that sets its two ends apart from the rest."""
    sizes = np.cumsum(random.uniform(0.5, 2, len(categories)))
    for category, size in zip(categories, sizes, strict=True):
        kind = "outer" if category in (categories[0], categories[-1]) else "inner"
        category["factors"] |= {f"{side} size": f"{size:.2f}", f"{side} kind": kind}


def random_constraints(random, categories, side):
    if random.random() < 0.4:
        return []
    size, kind = f"{side} size", f"{side} kind"
    active = [category["id"] for category in categories if category["role"] == "active"]
    constraint = pick(
        random,
        {"kind": "equal", "categories": active[:2], "from_data": True},
        {"kind": "span", "factors": pick(random, [size], [kind], [size, kind])},
        {"kind": "span", "factors": [kind], "given": [size]},
        {"kind": "remove", "factors": pick(random, [size], [kind])},
    )
    return [{"side": side, **constraint}]


def random_analysis(random, name):
    analysis = sample(name)
    table, constraints = analysis["table"], []
    for side in SIDES:
        categories = table[side]["categories"]
        add_covariates(random, categories, side)
        mark = pick(random, {}, {"off_map": True}, {"role": "supplementary"}, {"clustered": True})
        pick(random, *categories[1:-1]).update(mark)
        constraints += random_constraints(random, categories, side)
    if random.random() < 0.35:
        table["excluded"] = [
            [pick(random, *table[side]["categories"])["id"] for side in SIDES] for _ in range(2)
        ]
    settings = {
        "method": pick(random, "classical", "monotone", "polynomial"),
        "ordered": pick(random, "rows", "columns", "both"),
        "response": pick(random, "none", "none", "none", "rows"),
        "independent": pick(random, "auto", "yes"),
        "constraints": constraints,
        "replicates": 99,
    }
    view = {
        "covariates": {
            f"{side} {name}": pick(random, True, False) for side in SIDES for name in ("size", "kind")
        },
        "scaling": pick(random, "principal", "row_principal", "column_contribution", "cgs"),
        "z_axis": pick(random, 0, 0, 3),
        "ellipses": True,
        "moon": pick(random, False, False, True),
        "tree": pick(random, *SIDES),
        "clusters": pick(random, 0, 2, 50),
        "sorting": pick(random, "axis", "tree"),
        "detail": pick(random, "table", "distances"),
        "cells": pick(random, "residuals", "column_profiles"),
    }
    return changed(analysis, settings=settings, view=view)


def allows_an_order(constraint):
    """Scores in order are correlated with the rising size, and never have the same value at both ends."""
    size = f"{constraint['side']} size"
    if constraint["kind"] == "span":
        return size in constraint["factors"]
    if constraint["kind"] == "remove":
        return size not in constraint["factors"]
    return True


def conflicts(analysis):
    """The keys of REFUSALS that apply."""
    table, settings = analysis["table"], analysis["settings"]
    cut = {side for side in SIDES if any(category["off_map"] for category in table[side]["categories"])}
    constrained = {constraint["side"] for constraint in settings["constraints"]}
    disordered = {each["side"] for each in settings["constraints"] if not allows_an_order(each)}
    ordered = set()
    if settings["method"] != "classical":
        ordered = {side for side in SIDES if settings["ordered"] in (side, "both")}
    has_ticks = settings["multiple_response"]
    applies = {
        "constrained subset": cut & constrained,
        "ordered subset": cut & ordered,
        "constrained ticks": has_ticks and "columns" in constrained,
        "ordered ticks": has_ticks and "columns" in ordered,
        "ticks with a response": has_ticks and settings["response"] != "none",
        "excluded ticks": has_ticks and table["excluded"],
        "constraint against the order": settings["method"] == "monotone" and ordered & disordered,
    }
    return [conflict for conflict in REFUSALS if applies[conflict]]


def first_with(wanted_conflicts, name, seed):
    """The first random analysis of a sample, or of any, that has exactly these conflicts."""
    random = np.random.default_rng(seed)
    while True:
        analysis = random_analysis(random, name or pick(random, *SAMPLES))
        if conflicts(analysis) == wanted_conflicts:
            return analysis


@pytest.mark.parametrize("seed", range(25))
def test_what_has_no_conflict_has_every_view_and_export(seed):
    analysis = first_with([], SAMPLES[seed % len(SAMPLES)], seed)
    replies = {panel: ask(panel, analysis) for panel in PANELS}
    replies |= {kind: export(analysis, kind) for kind in EXPORTS}
    assert {name: reply["error"] for name, reply in replies.items() if reply["error"]} == {}
    assert stored(replies["map"], "map-figure")["data"]
    assert [kind for kind in EXPORTS if not stored(replies[kind], "exported")] == []


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("conflict", REFUSALS)
def test_a_conflict_is_refused_by_its_cause(conflict, seed):
    analysis = first_with([conflict], "bread" if "ticks" in conflict else None, seed)
    for reply in ask("map", analysis), export(analysis, "script"):
        assert REFUSALS[conflict] in (reply["error"] or "")

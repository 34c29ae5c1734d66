"""Subsets, excluded cells, covariates and clusters, mixed at random with every method, view and export."""

import numpy as np
import pytest

from tests.dashboard.asking import ask, changed, export, sample

PANELS = (
    "map",
    "summary",
    "overview",
    "display",
    "switches",
    "cells",
    "compare",
    "inertia",
    "distances",
    "clusters",
    "details",
)


def mixed(seed):
    random = np.random.default_rng(seed)

    def pick(*choices):
        return choices[random.integers(len(choices))]

    analysis = sample(pick("mozzarella", "us_mobility", "smoking", "science", "bread"))
    table, constraints = analysis["table"], []
    for side in "rows", "columns":
        categories = table[side]["categories"]
        for category in categories:
            category["factors"] |= {f"{side} size": f"{random.normal():.2f}", f"{side} kind": pick("a", "b")}
        pick(*categories).update(
            pick({}, {}, {"off_map": True}, {"role": "supplementary"}, {"clustered": True})
        )
        size, kind = f"{side} size", f"{side} kind"
        equal = {"kind": "equal", "categories": [c["id"] for c in categories[:2]], "from_data": True}
        span = {"kind": "span", "factors": pick([size], [size, kind])}
        partial, remove = (
            {"kind": "span", "factors": [kind], "given": [size]},
            {"kind": "remove", "factors": [kind]},
        )
        constraints += [
            {"side": side, **each} for each in pick([], [], [], [equal], [span], [partial], [remove])
        ]
    cells = [[pick(*table[side]["categories"])["id"] for side in ("rows", "columns")] for _ in range(2)]
    table["excluded"] = pick([], [], cells)
    settings = {
        "method": pick("classical", "classical", "monotone", "polynomial"),
        "ordered": pick("rows", "columns", "both"),
        "response": pick("none", "none", "none", "rows"),
        "independent": pick("auto", "yes"),
        "constraints": constraints,
        "replicates": 99,
    }
    view = {
        "covariates": {
            f"{side} {name}": pick(True, False) for side in ("rows", "columns") for name in ("size", "kind")
        },
        "scaling": pick("principal", "row_principal", "column_contribution", "cgs"),
        "z_axis": pick(0, 0, 3),
        "ellipses": True,
        "moon": pick(False, False, True),
        "tree": pick("rows", "columns"),
        "clusters": pick(0, 2, 50),
        "sorting": pick("axis", "tree"),
        "heat": pick("residuals", "column_profiles"),
    }
    return changed(analysis, settings=settings, view=view)


@pytest.mark.parametrize("seed", range(30))
def test_what_has_a_map_has_every_view_and_export(seed):
    analysis = mixed(seed)
    errors = {panel: ask(panel, analysis)["error"] for panel in PANELS}  # a fault of the program fails here
    if not errors["map"]:
        errors |= {
            kind: export(analysis, kind)["error"]
            for kind in ("outline", "report", "workbook", "csv", "script")
        }
        assert not {name: error for name, error in errors.items() if error}

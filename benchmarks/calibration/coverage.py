"""How often the 95% ellipses on axes 1 and 2 hold what they are meant to."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import caengine as ca
from caengine.inference import ellipse_steps, run_out
from caengine.internal import fit_table, solved_table
from caengine.numerics import Array

from .checks import Check
from .populations import POPULATIONS, Population, samples

DRAWS = 40
REPLICATES = 99
SIDES = ("rows", "columns")
TIED = [0, 1]
EQUAL: dict[str, Any] = {"constraints": [ca.Equal("columns", TIED)]}


def plane(points: pd.DataFrame) -> Array:
    return points.reindex(columns=[1, 2], fill_value=0.0).to_numpy(dtype=float)


def profiles_on_the_axes(counts: Array, fit: ca.Fit, settings: dict[str, Any], side: int) -> Array:
    """Return the population's profiles, centred as the sample's are and projected on its axes."""
    lines, observed = (table.T if side else table for table in (counts, fit.table.to_numpy()))
    totals = observed.sum(axis=1, keepdims=True)
    profiles = lines / lines.sum(axis=1, keepdims=True) - observed.sum(axis=0) / fit.n
    points = profiles @ plane(fit.coordinates("standard")[1 - side])
    if side == 1 and "constraints" in settings:
        points[TIED] = np.average(points[TIED], axis=0, weights=totals[TIED, 0])
    return points * totals / fit.n if settings.get("response") == SIDES[side] else points


def inside(points: Array, ellipses: pd.DataFrame) -> Array:
    x, y, major, minor, angle = ellipses.to_numpy().T
    offsets = (points[:, 0] - x + 1j * (points[:, 1] - y)) * np.exp(-1j * angle)
    return np.hypot(offsets.real / (major + 1e-9), offsets.imag / (minor + 1e-9)) <= 1


def covered(counts: Array, settings: dict[str, Any], side: int, draws: int, seed: int = 0) -> Array:
    """Return for each sample the share of a side's ellipses that held the truth; NaN if there were none."""
    # Ordered categories are not drawn as profiles: their truth is their place in the population's own map.
    is_ordered = side == 1 and "method" in settings
    own_map = plane(fit_table(counts, n_axes=2, **settings).coordinates()[side])
    shares = np.full(draws, np.nan)
    for k, (own_seed, table) in enumerate(samples(counts, draws, seed)):
        fit = fit_table(table, n_axes=2, independent_counts=True, **settings)
        steps = ellipse_steps(solved_table(fit), SIDES[side], seed=own_seed, replicates=REPLICATES)
        if (ellipses := run_out(steps))["semi_major"].isna().all():
            continue
        if is_ordered:
            agreement = table.sum(axis=0) @ (own_map * ellipses[["x", "y"]].to_numpy())
            truth = own_map * np.where(agreement < 0, -1, 1)
        else:
            truth = profiles_on_the_axes(counts, fit, settings, side)
        shares[k] = inside(truth, ellipses).mean()
    return shares


def _trial(settings: dict[str, Any], side: int, population: Population, draws: int, seed: int) -> Array:
    return covered(population.counts, settings, side, draws, seed)


ANALYSES: dict[str, dict[str, Any]] = {
    "Classical": {},
    "Two columns equal": EQUAL,
    "Non-symmetric": {"response": "rows"},
    "Monotone": {"method": "monotone"},
    "Polynomial": {"method": "polynomial"},
}
CHECKS = [
    Check(
        f"{name}, {SIDES[side]}",
        POPULATIONS,
        partial(_trial, settings, side),
        DRAWS,
        (0.93, 0.975),
        holds_for_each=False,
    )
    for name, settings in ANALYSES.items()
    for side in (0, 1)
]

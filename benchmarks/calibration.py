"""Do the ellipses cover, and the tests reject, as often as they claim? Measured by simulation.

Run with `python -m benchmarks.calibration [DRAWS]`. Four published tables serve as populations, and each
draw is a multinomial sample of the table's own size. Everything is seeded.
"""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import caengine as ca
from caengine.internal import fit_table
from caengine.numerics import Array

from .timing import Row, report

SAMPLES = Path(__file__).parents[1] / "sample_tables"
POPULATIONS = ("drugs", "smoking", "mental_health", "shippers")
DRAWS = 2_000
TEST_REPLICATES = 99
LEAST_COUNT = 20

TIED = [0, 1]
EQUAL: dict[str, Any] = {"constraints": [ca.Equal("columns", TIED)]}
MONOTONE_PLANE: dict[str, Any] = {"method": "monotone", "n_axes": 2}
ANALYSES: dict[str, dict[str, Any]] = {
    "classical": {},
    "first two columns equal": EQUAL,
    "monotone": {"method": "monotone"},
    "polynomial": {"method": "polynomial"},
    "non-symmetric": {"response": "rows"},
}


def load(name: str) -> Array:
    return pd.read_csv(SAMPLES / f"{name}.csv", index_col=0).to_numpy(dtype=float)


def samples(population: Array, draws: int) -> Iterator[Array]:
    """Draw tables of the population's size, passing over the rare one with an empty line."""
    rng, n = np.random.default_rng(0), round(population.sum())
    while draws:
        table = rng.multinomial(n, population.ravel() / population.sum()).reshape(population.shape)
        if table.any(axis=0).all() and table.any(axis=1).all():
            draws -= 1
            yield table


def affordable(draws: int, name: str, settings: dict[str, Any]) -> int:
    """Take a quarter of the draws where every replicate needs a search over shippers' 15 columns."""
    return draws // 4 if (name, settings.get("method")) == ("shippers", "monotone") else draws


def true_points(population: Array, fit: ca.Fit, settings: dict[str, Any], side: int) -> Array:
    """Return what a side's ellipses should hold: the population's profiles on the sample's two axes."""
    if side == 1 and "method" in settings:
        # Ordered categories are not drawn as profiles; the truth is their place in the population's map.
        own = fit_table(population, n_axes=2, **settings).coordinates()[1].to_numpy()
        masses = fit.table.sum().to_numpy()
        return own * np.sign(masses @ (own * fit.coordinates()[1].to_numpy()))

    lines, counts = (table.T if side else table for table in (population, fit.table.to_numpy()))
    totals = counts.sum(axis=1, keepdims=True)
    profiles = lines / lines.sum(axis=1, keepdims=True) - counts.sum(axis=0) / fit.n
    points = profiles @ fit.coordinates("standard")[1 - side].to_numpy()
    if side == 1 and "constraints" in settings:
        points[TIED] = np.average(points[TIED], axis=0, weights=totals[TIED, 0])
    return points * totals / fit.n if side == 0 and "response" in settings else points


def inside(points: Array, ellipses: pd.DataFrame) -> Array:
    x, y, major, minor, angle = ellipses.to_numpy().T
    offsets = (points[:, 0] - x + 1j * (points[:, 1] - y)) * np.exp(-1j * angle)
    return np.hypot(offsets.real * minor, offsets.imag * major) < major * minor


def coverage(population: Array, settings: dict[str, Any], side: int, draws: int) -> Array:
    """Return how often the 95% ellipse held the truth, for each category with enough counts."""
    hits = []
    for seed, table in enumerate(samples(population, draws)):
        fit = fit_table(table, n_axes=2, independent_counts=True, **settings)
        ellipses = fit.ellipses(("rows", "columns")[side], seed=seed, replicates=299)
        hits.append(inside(true_points(population, fit, settings, side), ellipses))
    return np.mean(hits, axis=0)[population.sum(axis=1 - side) >= LEAST_COUNT]


def ellipse_rows(draws: int) -> Iterator[Row]:
    for analysis, settings in ANALYSES.items():
        for name in POPULATIONS:
            count = affordable(draws, name, settings) // 4
            rows, columns = (coverage(load(name), settings, side, count) for side in (0, 1))
            measured = f"rows {rows.mean():.1%}, columns {columns.mean():.1%}"
            met = bool(min(rows.mean(), columns.mean()) >= 0.91)
            measured += f"; lowest category {min(rows.min(), columns.min()):.1%}"
            yield Row(f"95% ellipses, {analysis}, {name}", measured, "at least 91%", met)


def independent(table: Array) -> Array:
    return np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()


def one_axis(table: Array, method: str = "classical") -> Array:
    """Return the population that has a table's margins and only its first axis."""
    rows, columns = fit_table(table, method).coordinates("row_principal")
    association = np.outer(rows[1], columns[1])
    # Weaken the association as far as it takes to leave no cell negative.
    return independent(table) * (1 + association / max(1, -1.001 * association.min()))


def with_tie(table: Array) -> Array:
    """Return the population in which the tied columns share their pooled profile."""
    population = table.copy()
    tied = table[:, TIED]
    population[:, TIED] = np.outer(tied.sum(axis=1), tied.sum(axis=0)) / tied.sum()
    return population


def overall(fit: ca.Fit, seed: int) -> float:
    return fit.association_test(seed, TEST_REPLICATES).p_value


def last_axis(fit: ca.Fit, seed: int) -> float:
    return fit.axis_tests(seed, TEST_REPLICATES)["p_value"].iloc[-1]


def monotone(fit: ca.Fit, seed: int) -> float:
    return fit.monotone_test(seed, TEST_REPLICATES).p_value


def constraints(fit: ca.Fit, seed: int) -> float:
    test = fit.constraint_test()
    assert test is not None
    return test.p_value


def location(fit: ca.Fit, seed: int) -> float:
    return fit.partition("columns")["p_value"].iloc[0]


# What is tested, the null population, the p-value, the settings, and the least rate allowed.
TESTS: list[tuple[str, Callable[[Array], Array], Callable[[ca.Fit, int], float], dict[str, Any], float]] = [
    ("Overall test, independence", independent, overall, {}, 0.03),
    ("Axis 1, independence", independent, last_axis, {"n_axes": 1}, 0.03),
    ("Axis 1, first two columns equal, independence", independent, last_axis, {"n_axes": 1, **EQUAL}, 0.03),
    ("Monotone test, independence", independent, monotone, {"method": "monotone"}, 0.03),
    ("Axis 2, one real axis", one_axis, last_axis, {"n_axes": 2}, 0),
    ("Axis 2, first two columns equal, one real axis", one_axis, last_axis, {"n_axes": 2, **EQUAL}, 0),
    ("Axis 2, monotone, one real axis", partial(one_axis, method="monotone"), last_axis, MONOTONE_PLANE, 0),
    ("Constraint test, the constraint holds", with_tie, constraints, EQUAL, 0),
    ("Location component, independence", independent, location, {}, 0),
    ("Overall test, non-symmetric, independence", independent, overall, {"response": "rows"}, 0.03),
    ("Location component, non-symmetric, independence", independent, location, {"response": "rows"}, 0),
    ("Constraint test, non-symmetric, it holds", with_tie, constraints, {"response": "rows", **EQUAL}, 0),
]


def rejection_rows(draws: int) -> Iterator[Row]:
    for what, null, p_value, settings, least in TESTS:
        rates = []
        for name in POPULATIONS:
            tables = samples(null(load(name)), affordable(draws, name, settings))
            fits = (fit_table(table, independent_counts=True, **settings) for table in tables)
            rates.append(np.mean([p_value(fit, seed) <= 0.05 for seed, fit in enumerate(fits)]))
        measured = ", ".join(f"{name} {rate:.1%}" for name, rate in zip(POPULATIONS, rates, strict=True))
        target = f"{least:.0%} to 7%" if least else "at most 7%"
        yield Row(what, measured, target, bool(least <= min(rates) and max(rates) <= 0.07))


def run(draws: int = DRAWS) -> list[Row]:
    return [*ellipse_rows(draws), *rejection_rows(draws)]


if __name__ == "__main__":
    sys.exit(report(run(*map(int, sys.argv[1:2]))))

"""Test data, and slow, obvious versions of the mathematics that share no code with the engine."""

import json
from itertools import combinations, product
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose
from scipy.linalg import null_space

ROOT = Path(__file__).parents[2]


def reference(name):
    return json.loads((ROOT / "tests" / "data" / f"{name}.json").read_text(encoding="utf-8"))


def read(name, **options):
    folder = "tests/data" if name == "order_trap" else "sample_tables"
    return pd.read_csv(ROOT / folder / f"{name}.csv", keep_default_na=False, **options)


def sample(name):
    return read(name, index_col=[0, 1] if name == "mozzarella" else 0)


def random_table(seed, rows, columns):
    """Counts with uneven margins and a moderate association that follows no order."""
    rng = np.random.default_rng(seed)
    means = np.outer(rng.uniform(2, 8, rows), rng.uniform(2, 8, columns))
    return 1.0 + rng.poisson(means * rng.lognormal(0, 0.4, means.shape))


def masses(table):
    proportions = np.asarray(table, dtype=float) / np.sum(np.asarray(table))
    return proportions.sum(axis=1), proportions.sum(axis=0)


def residuals(table):
    r, c = masses(table)
    return (np.asarray(table) / np.sum(np.asarray(table)) - np.outer(r, c)) / np.sqrt(np.outer(r, c))


def profiles(table):
    counts = np.asarray(table, dtype=float)
    return counts / counts.sum(axis=1, keepdims=True)


def principal_coordinates(table, count):
    u, values, vt = np.linalg.svd(residuals(table), full_matrices=False)
    r, c = masses(table)
    return (u * values / np.sqrt(r)[:, None])[:, :count], (vt.T * values / np.sqrt(c)[:, None])[:, :count]


def polynomials(scores, weights):
    """Orthonormal polynomials by QR of the powers, which is accurate for a few categories."""
    q, r = np.linalg.qr(np.sqrt(weights)[:, None] * np.vander(scores, increasing=True))
    return (q * np.sign(np.diag(r)))[:, 1:] / np.sqrt(weights)[:, None]


def allowed(weights, contrasts=()):
    """An orthonormal basis of root weights times the centred scores y that have g'y = 0 for each contrast."""
    root = np.sqrt(weights)
    return null_space(np.array([root, *(np.asarray(g) / root for g in contrasts)]))


def _poolings(weights, contrasts):
    gaps = np.diff(np.eye(len(weights)), axis=0)
    for count in range(len(gaps)):
        for tied in combinations(gaps, count):
            basis = allowed(weights, [*contrasts, *tied])
            if basis.shape[1]:
                yield basis


def _in_order(vector, weights):
    gaps = np.diff(vector / np.sqrt(weights))
    return gaps.min() > -1e-9 or gaps.max() < 1e-9


def best_monotone(table, both=False, contrasts=(), row_contrasts=()):
    """The largest first inertia with ordered columns (and rows), trying every pooling; 0 if none has any."""
    s, (r, c) = residuals(table), masses(table)
    row_bases = list(_poolings(r, row_contrasts)) if both else [allowed(r, row_contrasts)]
    best = 0.0
    for left, right in product(row_bases, _poolings(c, contrasts)):
        u, values, vt = np.linalg.svd(left.T @ s @ right)
        if _in_order(right @ vt[0], c) and (not both or _in_order(left @ u[:, 0], r)):
            best = max(best, values[0] ** 2)
    return best


def indicator_matrix(table):
    """A line for each respondent, with a 1 in their row's column and in their column's."""
    counts = np.asarray(table, dtype=int)
    rows, columns = (np.repeat(index.ravel(), counts.ravel()) for index in np.indices(counts.shape))
    return np.hstack([np.eye(counts.shape[0])[rows], np.eye(counts.shape[1])[columns]])


def chi_square_distances(table):
    points = profiles(table) / np.sqrt(masses(table)[1])
    return np.linalg.norm(points[:, None] - points, axis=2)


def assert_same_axes(found, expected, atol=1e-9):
    """Compare blocks of coordinates on the expected axes, after one change of sign per axis for them all."""
    expected = np.vstack(expected)
    found = np.vstack([np.asarray(block)[:, : expected.shape[1]] for block in found])
    assert_allclose(found * np.sign((found * expected).sum(axis=0)), expected, atol=atol, rtol=0)

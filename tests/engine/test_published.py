"""The figures that the three papers print."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import caengine as ca
from tests.engine.plain import assert_same_axes, reference, sample

PUBLISHED = reference("published")


def test_drugs_chi_square():
    test = ca.analyze(sample("drugs")).association_test()
    assert (round(test.statistic, 1), test.df) == (PUBLISHED["drugs"]["chi_square"], PUBLISHED["drugs"]["df"])


@pytest.mark.parametrize("method", ["classical", "monotone"])
def test_drugs_map(method):
    printed, fit = PUBLISHED["drugs"][method], ca.analyze(sample("drugs"), method)
    assert_allclose(fit.shares("rows").iloc[:2], printed["shares"], atol=5e-5)
    expected = printed["row_principal"], printed["column_standard"]
    assert_same_axes(fit.coordinates("row_principal"), expected, atol=6e-5)


def test_drugs_monotone_axis_ties_poor_and_fair():
    fit = ca.analyze(sample("drugs"), "monotone")
    assert_allclose(fit.inertias.iloc[:2], PUBLISHED["drugs"]["monotone"]["inertias"], atol=5e-4)
    scores = fit.coordinates("standard")[1][1]
    assert scores["Poor"] == scores["Fair"] == pytest.approx(-0.7616, abs=5e-5)
    assert (fit.ties("columns"), fit.ties("rows"), fit.is_optimal) == ([["Poor", "Fair"]], [], True)


def test_mozzarella():
    printed, table = PUBLISHED["mozzarella"], sample("mozzarella")
    classical, fit = ca.analyze(table), ca.analyze(table, "polynomial")
    chi_square = fit.n * fit.total_inertia
    assert chi_square == pytest.approx(printed["chi_square"], abs=1e-5)
    assert_allclose(fit.n * classical.inertias, printed["n_times_classical_inertias"], atol=1e-5)
    assert round(fit.shares("rows").iloc[:2].sum(), 2) == printed["share_of_location_and_dispersion"]
    assert round(fit.trend_table().loc[1, 1] ** 2 / chi_square, 2) == printed["share_of_axis_1_by_location"]


def test_distance_example():
    printed, fit = PUBLISHED["distance_example"], ca.analyze(sample("distance_example"))
    assert fit.n * fit.total_inertia == pytest.approx(printed["chi_square"], abs=0.05)
    assert_allclose(np.sqrt(fit.inertias), printed["singular_values"], atol=1e-3)
    indicator_total = (4 + 3 - 2) / 2
    assert_allclose(
        np.sqrt(fit.indicator_shares * indicator_total), printed["indicator_singular_values"], atol=1e-3
    )
    assert_same_axes(fit.coordinates("cgs"), (printed["cgs_rows"], printed["cgs_columns"]), atol=2e-3)


def test_shippers():
    printed, fit = PUBLISHED["shippers"], ca.analyze(sample("shippers"))
    assert fit.n == printed["n"]
    assert round(fit.shares("rows").iloc[:2].sum(), 3) == printed["share_of_two_axes"]

"""The figures that R's packages give."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import caengine as ca
from tests.engine.plain import assert_same_axes, read, reference, sample

PEERS = reference("peers")


@pytest.mark.parametrize(("name", "peer"), PEERS["classical"].items())
def test_classical(name, peer):
    fit = ca.analyze(sample(name))
    assert_allclose(fit.inertias, peer["inertias"], rtol=1e-9)
    assert_same_axes(fit.coordinates("standard"), (peer["row_standard"], peer["column_standard"]))
    for side in "row", "column":
        contributions = fit.diagnostics(f"{side}s")[["contribution_1", "contribution_2"]]
        assert_allclose(contributions, peer[f"{side}_contributions"], atol=1e-9)
        cosines = np.array(peer[f"{side}_squared_cosines"])
        assert_allclose(fit.diagnostics(f"{side}s", axes=(2,))["quality"], cosines[:, 1], atol=1e-9)
        assert_allclose(fit.diagnostics(f"{side}s")["quality"], cosines.sum(axis=1), atol=1e-9)


@pytest.mark.parametrize(("name", "peer"), PEERS["polynomial"].items())
def test_polynomial(name, peer):
    fit = ca.analyze(sample(name), "polynomial", "both")
    assert_allclose(fit.partition("columns")["statistic"], peer["column_components"], rtol=1e-9)
    assert_allclose(fit.n * fit.inertias, peer["column_components"], rtol=1e-9)
    z = np.array(peer["generalised_correlations_times_root_n"])
    assert_allclose(fit.trend_table(), z, atol=1e-9)
    assert_allclose(fit.partition("rows")["statistic"], (z**2).sum(axis=1), rtol=1e-8)
    assert_allclose(fit.shares("columns").iloc[: len(z)], (z**2).sum(axis=1) / (z**2).sum(), rtol=1e-8)


@pytest.mark.parametrize(("name", "peer"), PEERS["non_symmetric_rows_as_response"].items())
def test_non_symmetric(name, peer):
    table = sample(name)
    for fit in ca.analyze(table, response="rows"), ca.analyze(table.T, response="columns"):
        assert_allclose(fit.inertias, peer["inertias"], rtol=1e-9)
        assert fit.tau == pytest.approx(peer["tau"], rel=1e-9)
    fit = ca.analyze(table, "polynomial", response="rows")
    assert_allclose(fit.inertias, peer["column_components"], rtol=1e-9)
    c_statistic = (fit.n - 1) * (len(table) - 1) * peer["tau"]
    assert fit.partition("columns")["statistic"].sum() == pytest.approx(c_statistic, rel=1e-9)
    assert fit.association_test().statistic == pytest.approx(c_statistic, rel=1e-9)


def test_supplementary():
    peer, table = PEERS["supplementary"]["smoking"], sample("smoking")
    row, column = peer["supplementary_row"], peer["supplementary_column"]
    fit = ca.analyze(table, supplementary_rows=[row], supplementary_columns=[column])
    rows, columns = fit.coordinates()
    assert_allclose(fit.inertias, peer["inertias"], rtol=1e-9)
    assert (list(rows.index), list(columns.index)) == (list(table.index), list(table.columns))
    assert_same_axes(
        (rows.drop(row), rows.loc[[row]], columns.loc[[column]]),
        (peer["row_principal"], peer["supplementary_row_principal"], peer["supplementary_column_principal"]),
    )


@pytest.mark.parametrize(
    ("key", "kind", "factors"),
    [
        ("rows_span_farm", ca.Span, ["Farm"]),
        ("rows_span_farm_and_colour", ca.Span, ["Farm", "Colour"]),
        ("rows_remove_farm", ca.Remove, ["Farm"]),
    ],
)
def test_covariates(key, kind, factors):
    fit = ca.analyze(sample("mozzarella"), constraints=[kind("rows", read("mozzarella")[factors])])
    assert_allclose(fit.inertias, PEERS["covariates"]["mozzarella"][key], rtol=1e-9)


def test_trends_on_both_sides():
    fit = ca.analyze(sample("mental_health"), constraints=[ca.Trend("rows", 2), ca.Trend("columns", 2)])
    assert_allclose(
        fit.inertias, PEERS["covariates"]["mental_health"]["both_sides_trend_degree_2"], rtol=1e-9
    )


def test_multiple():
    peer, fit = PEERS["multiple"]["hair_eye_sex"], ca.analyze_multiple(read("hair_eye_sex"), count="Count")
    assert_allclose(fit.inertias, peer["indicator_inertias"], rtol=1e-9)
    assert_allclose(fit.adjusted_inertias, peer["adjusted_inertias"], rtol=1e-9)
    assert_allclose(fit.adjusted_shares, peer["adjusted_shares"], rtol=1e-9)
    assert list(fit.coordinates().index) == peer["categories"]
    assert_same_axes([fit.coordinates()], [peer["category_principal"]])

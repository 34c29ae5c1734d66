"""Figures that nobody prints, from a separate plain implementation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import caengine as ca
from caengine.fitting.residuals import standardise
from caengine.numerics.isotonic import climb_one_side, order_projection
from caengine.numerics.subspaces import Restriction
from tests.engine.plain import masses, reference, residuals, sample

DERIVED = reference("derived")
MOZZARELLA = DERIVED["mozzarella"]
TIE = ca.Equal("columns", ["OS3", "OS4"])
PAPER_MATRIX = np.array([[-3, -1, 1, 3], [0, 0, -1, 1]])


def test_components():
    fit = ca.analyze(sample("mozzarella"), "polynomial")
    partition = fit.partition("columns")
    assert_allclose(partition["statistic"], MOZZARELLA["column_components_chi_square"], rtol=1e-9)
    assert_allclose(partition["p_value"], MOZZARELLA["column_components_p"], rtol=1e-9)
    assert list(partition["df"].items()) == [(k, MOZZARELLA["column_components_df"]) for k in (1, 2, 3)]
    assert fit.association_test().p_value == pytest.approx(MOZZARELLA["total_p"], rel=1e-9)


def test_components_with_own_scores():
    fit = ca.analyze(sample("mozzarella"), "polynomial", column_scores=[1, 2, 4, 8])
    assert_allclose(
        fit.n * fit.inertias, MOZZARELLA["column_components_chi_square_scores_1_2_4_8"], rtol=1e-9
    )


@pytest.mark.parametrize(
    ("key", "components", "constraints"),
    [
        ("classical_equal_OS3_OS4", None, [TIE]),
        ("polynomial_components_1_2", [1, 2], []),
        ("polynomial_components_1_equal_OS3_OS4", [1], [TIE]),
        ("polynomial_components_1_2_equal_OS3_OS4", [1, 2], [TIE]),
        ("classical_paper_matrix_as_two_contrasts", None, [ca.Contrast("columns", g) for g in PAPER_MATRIX]),
        ("classical_paper_matrix_as_span", None, [ca.Span("columns", PAPER_MATRIX.T)]),
    ],
)
def test_restricted(key, components, constraints):
    fit = ca.analyze(sample("mozzarella"), key.split("_")[0], components=components, constraints=constraints)
    assert_allclose(fit.inertias, MOZZARELLA[key], rtol=1e-9)


@pytest.mark.parametrize("ordered", ["columns", "rows", "both"])
@pytest.mark.parametrize(("name", "optima"), DERIVED["monotone_first_axis"].items())
def test_monotone(name, optima, ordered):
    fit = ca.analyze(sample(name), "monotone", ordered)
    assert fit.inertias[1] == pytest.approx(optima[ordered], rel=2e-9)
    assert fit.inertias.sum() == pytest.approx((residuals(sample(name)) ** 2).sum(), rel=1e-12)
    assert fit.is_optimal


def test_algorithm_os_from_the_classical_axis_stops_short():
    counts = sample("order_trap").to_numpy(dtype=float)
    s, project = residuals(counts), order_projection(masses(counts)[1], Restriction(), None)
    classical = np.linalg.svd(s)[2][:1].T
    ends = [
        climb_one_side(standardise(counts, None).matrix, project, v, True) for v in (classical, -classical)
    ]
    reached = sorted((((s @ v) ** 2).sum() for v in ends), reverse=True)
    assert_allclose(reached, DERIVED["order_trap_algorithm_os_from_the_classical_axis"], rtol=1e-9)

"""Large-sample p-values for sums of squares of the residuals.

Under independence sqrt(n) S is normal, with covariance Cr (x) Cc. In the symmetric analysis each factor is
a projector, and sums of squares are exactly chi-square in the limit. For a response it is D - m m', whose
eigenvalues differ unless the masses m are equal; the sum is then matched to a scaled chi-square by its mean
and variance (Satterthwaite). One formula serves both.
"""

from typing import Any

import numpy as np
from scipy import sparse, special

from ..fitting import Residuals
from ..numerics import Array, Matrix, Subspace, gini, sums_of_others


def p_value(n_times_inertia: Any, moments: Array) -> Any:
    """Return the upper tail of a sum of weighted squares; `moments` add up the weights and their squares."""
    first, second = moments
    return special.chdtrc(first**2 / second, n_times_inertia * first / second)


def side_moments(residuals: Residuals, side: int, outside: Subspace | None = None) -> Array:
    """Return the trace of a side's covariance and of its square, or of the part outside a subspace."""
    masses = residuals.masses[side]
    if side != residuals.response:
        return np.full(2, len(masses) - 1.0 - (outside.dimension if outside else 0))

    first, second = gini(masses), ((masses * sums_of_others(masses)) ** 2).sum() + gini(masses**2)
    if outside:
        # The covariance is D - m m', and D^1/2 - m sqrt(m)' is a factor of it.
        ones = np.ones_like(masses)
        covariance, factor = (
            Matrix(sparse.diags_array(d).tocsr(), ones, ones, -masses[:, None], d[:, None])
            for d in (masses, np.sqrt(masses))
        )
        first -= factor.projected(outside, None).sum_of_squares()
        second -= 2 * covariance.projected(outside, None).sum_of_squares()
        second += covariance.projected(outside, outside).sum_of_squares()
    return np.array([first, second])


def score_variances(residuals: Residuals, side: int, scores: Array) -> Array:
    """Return the variance of each column of standard scores under the masses: 1 but for a response."""
    masses = residuals.masses[side]
    return masses @ (scores - masses @ scores) ** 2

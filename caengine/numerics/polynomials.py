"""Polynomials in the category scores that are orthonormal under the categories' weights."""

import numpy as np

from ..errors import TableError
from .arrays import Array

_MOST_VALUES = 25_000_000


def orthonormal_polynomials(scores: Array, weights: Array, degree: int) -> Array:
    """Evaluate the polynomials of degrees 1 to `degree`, each with a positive leading coefficient.

    Args:
        scores: (J,) distinct category scores.
        weights: (..., J) positive weights.

    Returns:
        (..., J, degree)
    """
    if len(scores) * degree > _MOST_VALUES:
        raise TableError(
            f"{degree:,} polynomial trends over {len(scores):,} categories are too many to hold. "
            "Ask for fewer axes or components."
        )
    centred = scores - np.median(scores)
    centred = centred / np.abs(centred).max()
    found = np.empty((*weights.shape[:-1], degree + 1, len(scores)))
    found[..., 0, :] = weights.sum(axis=-1, keepdims=True) ** -0.5
    for k in range(1, degree + 1):
        lower, values = found[..., :k, :], centred * found[..., k - 1, :]
        # Emerson's recurrence takes out only the last two polynomials and drifts at high degree.
        # Taking out all of them, twice, keeps them orthogonal to rounding.
        for _ in range(2):
            values = values - ((weights * values)[..., None, :] @ lower.mT @ lower)[..., 0, :]
        found[..., k, :] = values / np.sqrt((weights * values**2).sum(axis=-1, keepdims=True))
    return found[..., 1:, :].mT

"""How far tables lie from the fit of a hypothesis that allows some association."""

import numpy as np

from ..fitting import Residuals
from ..numerics import Array
from ..tables import COLUMNS, ROWS

_LEAST_FITTED = 5  # a smaller fitted count is too unsteady to divide by


def misfits(residuals: Residuals, left_over: Array) -> Array:
    """Return (observed - fitted) / sqrt(fitted) for a stack of tables, from what the fit leaves of S.

    S weighs a cell by its count under independence. Beside strong association that says little about its
    noise, and a test of inertia alone would turn on a few counts in the rare categories.
    """
    rows, columns = residuals.roots[ROWS] * residuals.n, residuals.roots[COLUMNS]
    differences = rows[:, :, None] * left_over * columns[:, None, :]
    return differences / np.sqrt(np.maximum(residuals.matrix.counts - differences, _LEAST_FITTED))

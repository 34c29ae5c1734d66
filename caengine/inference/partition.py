"""Test each polynomial trend by its part of the whole table's chi-square."""

import numpy as np
import pandas as pd

from ..fitting import SolvedTable
from ..measures import axis_index, trends_of
from .chi_square import p_value, score_variances, side_moments


def trend_tests(solved: SolvedTable, side: int) -> pd.DataFrame:
    """See `Fit.partition`."""
    solution, residuals = solved.solution, solved.solution.residuals
    polynomials, image = trends_of(solution, side)
    inertias = (image**2).sum(axis=0) * bool(solution.total_inertia)
    statistics = solved.n * inertias / score_variances(residuals, side, polynomials)
    columns = {
        "statistic": solution.chi_square_scale * inertias,
        "df": len(image) - 1,
        "p_value": np.nan if solved.withheld else p_value(statistics, side_moments(residuals, 1 - side)),
    }
    return pd.DataFrame(columns, axis_index(len(inertias)).rename("degree"))

"""Test each axis against the hypothesis that the map needs only those before it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..errors import whole_number
from ..fitting import SolvedTable, solve
from ..measures import axis_index
from ..numerics import Array
from ..tables import COLUMNS, ROWS
from .chi_square import rest_is_real
from .nulls import TEST_REPLICATES, MonteCarlo
from .partition import trend_test_steps
from .sampling import Steps, in_turn, replicate_cost
from .significance import require_counts


def axis_test_steps(
    solved: SolvedTable, seed: int = 0, replicates: int = TEST_REPLICATES, max_axes: int | None = None
) -> Steps[pd.DataFrame]:
    """See `Fit.axis_tests`. `max_axes` limits the work to the first few axes."""
    require_counts(solved)
    solution, settings = solved.solution, solved.solution.settings
    count = solution.axes.count
    if max_axes is not None:
        count = min(count, whole_number(max_axes, "max_axes", "The number of axes to test"))
    if not count:
        p = np.empty(0)
    elif settings.axis_kind == "polynomial":
        trends = yield from trend_test_steps(
            solved, settings.ordered[-1], seed, replicates, range(1, count + 1)
        )
        p = trends["p_value"].to_numpy()
    else:
        p = yield from _fitted_axes(solved, count, seed, replicates)
    statistics = solution.chi_square_scale * solution.axes.inertias[ROWS][:count]
    return pd.DataFrame({"statistic": statistics, "p_value": p}, axis_index(count))


def _fitted_axes(solved: SolvedTable, count: int, seed: int, replicates: int) -> Steps[Array]:
    """Return the p-values of singular or monotone axes, refitting every replicate in full."""
    solution, axes, roots = solved.solution, solved.solution.axes, solved.solution.residuals.roots

    def simulation(k: int) -> MonteCarlo:
        settings = replace(solution.settings, n_axes=k + 1)

        def inertia(tables: Array) -> Array:
            return solve(tables, settings).axes.inertias[ROWS][:, k:].sum(axis=1)

        cost = replicate_cost(solved.table, settings)
        return MonteCarlo(solved, inertia, cost, seed, replicates, axes.inertias[ROWS][k])

    def beside_earlier_axes(k: int) -> Steps[Array]:
        earlier = axes.principal[ROWS][:, :k] @ axes.standard[COLUMNS][:, :k].T
        fitted = roots[ROWS][:, None] * earlier * roots[COLUMNS]
        return (yield from simulation(k).under_fit(fitted if off_the_map is None else fitted + off_the_map))

    first, off_the_map = simulation(0).under_independence(), _off_the_map(solved)
    fitted_axes = range(1 if off_the_map is None else 0, count)
    independent, *later = yield from in_turn([first, *map(beside_earlier_axes, fitted_axes)])
    p = np.zeros(count)
    p[fitted_axes] = later
    p[0] = max(p[0], independent)
    # A singular axis cannot be real unless those before it are.
    singular = slice(int(solution.settings.axis_kind == "monotone"), None)
    p[singular] = np.maximum.accumulate(p[singular])
    return p


def _off_the_map(solved: SolvedTable) -> Array | None:
    """Return the residuals that the kept trends or the constraints shut out, if they are plainly real."""
    matrix, restricted = solved.solution.residuals.matrix, solved.solution.restricted
    spaces = [trends or space for trends, space in zip(restricted.trends, restricted.spaces, strict=True)]
    rows, columns = (
        space.dimension if space else size - 1 for space, size in zip(spaces, matrix.shape, strict=True)
    )
    inside = matrix.projected(*spaces)
    if not rest_is_real(solved, inside.sum_of_squares(), rows * columns):
        return None
    return matrix.dense() - inside.dense()

"""Tests of association, of the axes and of the constraints."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..errors import TableError, whole_number
from ..fitting import Solution, SolvedTable, restrict, solve, standardise
from ..measures import axis_index, loss
from ..numerics import Array, side_by_side, to_dense
from ..tables import COLUMNS, ROWS, SIDES
from .chi_square import p_value, side_moments
from .sampling import Steps, generator, in_batches, independent_tables, replicate_cost

TEST_REPLICATES = 999
_INDEPENDENCE = "Rows and columns are independent."


@dataclass(frozen=True)
class Test:
    """The outcome of a significance test.

    Attributes:
        statistic: An inertia on the chi-square scale: times n, or as a C statistic where there is a response.
        df: The degrees of freedom, or None where the statistic has none.
        p_value: The chance of a statistic at least as large if `null` is true.
        method: How the p-value was found.
        null: The hypothesis under test, as a sentence.
    """

    __test__ = False  # not a test case, should pytest meet it

    statistic: float
    df: int | None
    p_value: float
    method: str
    null: str


def require_counts(solved: SolvedTable) -> None:
    if solved.withheld:
        raise TableError(solved.withheld)


def association_test_steps(
    solved: SolvedTable, seed: int = 0, replicates: int = TEST_REPLICATES
) -> Steps[Test]:
    """See `Fit.association_test`."""
    require_counts(solved)
    solution, (rows, columns) = solved.solution, solved.table.totals
    response = solution.settings.response
    name = "Pearson's chi-square" if response is None else "C statistic of Goodman and Kruskal's tau"
    if _expected_counts_suffice(rows / solved.n, columns):
        moments = side_moments(solution.residuals, ROWS) * side_moments(solution.residuals, COLUMNS)
        p = p_value(solved.n * solution.total_inertia, moments)
    else:

        def total_inertia(tables: Array) -> Array:
            return (standardise(tables, response).matrix.dense() ** 2).sum(axis=(1, 2))

        cost = replicate_cost(solved.table, None, decompositions=0)
        p = yield from _monte_carlo(solved, total_inertia, seed, replicates, cost)
        name += f", {_by_monte_carlo(replicates)}"
    df = (len(rows) - 1) * (len(columns) - 1)
    return Test(solution.chi_square_scale * solution.total_inertia, df, float(p), name, _INDEPENDENCE)


def _expected_counts_suffice(row_masses: Array, column_totals: Array) -> bool:
    """Cochran's rule: no expected count below 1, and at most a fifth of them below 5."""
    small = np.searchsorted(np.sort(column_totals), 5 * (1 - 1e-12) / row_masses).sum()
    return bool(
        row_masses.min() * column_totals.min() >= 1 and 5 * small <= row_masses.size * column_totals.size
    )


def monotone_test_steps(solved: SolvedTable, seed: int = 0, replicates: int = TEST_REPLICATES) -> Steps[Test]:
    """See `Fit.monotone_test`."""
    require_counts(solved)
    settings = replace(solved.solution.settings, method="monotone", components=None, rules=(), n_axes=1)

    def first_inertia(tables: Array) -> Array:
        return solve(tables, settings).axes.inertias[ROWS][:, 0]

    p = yield from _monte_carlo(
        solved, first_inertia, seed, replicates, replicate_cost(solved.table, settings, 0)
    )
    inertia = solve(solved.table.counts, settings).axes.inertias[ROWS].sum()
    ordered = " and ".join(SIDES[side] for side in settings.ordered)
    method = f"Best axis with the {ordered} in order, {_by_monte_carlo(replicates)}"
    return Test(float(solved.solution.chi_square_scale * inertia), None, float(p), method, _INDEPENDENCE)


def axis_test_steps(
    solved: SolvedTable, seed: int = 0, replicates: int = TEST_REPLICATES, max_axes: int | None = None
) -> Steps[pd.DataFrame]:
    """See `Fit.axis_tests`. `max_axes` limits the work to the first few axes."""
    require_counts(solved)
    solution = solved.solution
    count = solution.axes.count
    if max_axes is not None:
        count = min(count, whole_number(max_axes, "max_axes", "The number of axes to test"))
    inertias, p = solution.axes.inertias[ROWS][:count], np.empty(0)
    if count:
        cost = replicate_cost(solved.table, replace(solution.settings, n_axes=count), count)
        p = yield from _monte_carlo(
            solved, lambda tables: _noise_inertias(solution, tables, count), seed, replicates, cost, inertias
        )
        # A singular axis cannot be real unless those before it are.
        first = {"singular": 0, "monotone": 1, "polynomial": count}[solution.settings.axis_kind]
        p[first:] = np.maximum.accumulate(p[first:])
    return pd.DataFrame({"statistic": solution.chi_square_scale * inertias, "p_value": p}, axis_index(count))


def _noise_inertias(solution: Solution, tables: Array, count: int) -> Array:
    """Return, for each independent table, what each axis would hold if only the earlier ones were real.

    Real axes absorb the noise in their own row and column directions, and the next axis is the *first* of
    the noise that is left. Comparing it with the later axes of an independent table would reject too often.
    """
    settings = solution.settings
    if settings.axis_kind == "polynomial":
        return solve(tables, replace(settings, n_axes=count)).axes.inertias[ROWS]
    residuals = standardise(tables, settings.response)
    noise = restrict(residuals, settings).matrix.dense()
    us, vs = (
        root[:, None] * x for root, x in zip(solution.residuals.roots, solution.axes.standard, strict=True)
    )
    inertias = []
    for k in range(count):
        u, v = us[:, [k]], vs[:, [k]]
        if k == 0 and settings.axis_kind == "monotone":
            # An ordered axis is not free to turn, so take out only what partial scaling is sure to.
            inertias.append(solve(tables, replace(settings, n_axes=1)).axes.inertias[ROWS][:, 0])
            absorbed = u @ (u.T @ noise) if ROWS in settings.ordered else noise
            noise = noise - (absorbed @ v @ v.T if COLUMNS in settings.ordered else absorbed)
        else:
            square = noise.mT @ noise if len(u) > len(v) else noise @ noise.mT
            inertias.append(np.linalg.eigvalsh(square)[:, -1])
            noise = noise - u @ (u.T @ noise)
            noise = noise - noise @ v @ v.T
    return side_by_side(*(inertia[:, None] for inertia in inertias))


def _monte_carlo(
    solved: SolvedTable,
    statistic: Callable[[Array], Array],
    seed: int,
    replicates: int,
    cost: float,
    observed: Array | None = None,
) -> Steps[Array]:
    """Rank what was observed among tables with the same margins.

    Unless given, the observed value goes through `statistic` too, so both get the same quick search.
    """
    rng = generator(seed)
    simulated = yield from in_batches(
        lambda size: statistic(independent_tables(solved.table, size, rng)), replicates, cost
    )
    reached = statistic(to_dense(solved.table.counts)[None])[0] if observed is None else observed
    as_large = simulated >= reached * (1 - 1e-9) * bool(
        solved.solution.total_inertia
    )  # ties count, to rounding
    return (1 + as_large.sum(axis=0)) / (1 + len(simulated))


def _by_monte_carlo(replicates: int) -> str:
    return f"by Monte Carlo on {replicates:,} tables with the same margins"


def constraint_test(solved: SolvedTable) -> Test | None:
    """See `Fit.constraint_test`."""
    solution = solved.solution
    residuals, spaces = solution.residuals, solution.restricted.spaces
    full = [size - 1 for size in residuals.matrix.shape]
    left = [space.dimension if space else size for space, size in zip(spaces, full, strict=True)]
    df = full[ROWS] * full[COLUMNS] - left[ROWS] * left[COLUMNS]
    if not df:
        return None
    require_counts(solved)

    total, response = solution.total_inertia, solution.settings.response
    lost = loss(total, residuals.matrix.projected(*spaces).sum_of_squares(), total)
    # What is lost lies outside one side's space, or inside it and outside the other's. The first side is
    # taken to be the one that is no response, as its covariance is the same in every direction.
    plain = COLUMNS if response == ROWS else ROWS
    moments = (full[plain] - left[plain]) * side_moments(residuals, 1 - plain)
    if spaces[1 - plain]:
        moments += left[plain] * side_moments(residuals, 1 - plain, outside=spaces[1 - plain])
    return Test(
        solution.chi_square_scale * lost,
        df,
        float(p_value(solved.n * lost, moments)),
        "Chi-square approximation for the inertia that the whole table loses to the constraints",
        "In the population, all the association meets the linear constraints.",
    )

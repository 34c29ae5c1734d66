"""Tests of association, of the order and of the constraints."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..errors import TableError
from ..fitting import Residuals, SolvedTable, restrict, solve, standardise
from ..measures import loss
from ..numerics import Array
from ..tables import ROWS, SIDES
from .chi_square import degrees_of_freedom, expected_counts_suffice, part_p_value
from .misfit import misfits
from .nulls import TEST_REPLICATES, MonteCarlo
from .sampling import Steps, can_resample, replicate_cost, why_too_large

_INDEPENDENCE = "Rows and columns are independent."
BY_SIGNS = "with a random sign for each respondent"


@dataclass(frozen=True)
class Test:
    """The outcome of a significance test.

    Attributes:
        statistic: An inertia on the chi-square scale: times n, or as a C statistic where there is a response.
        df: The degrees of freedom, or None where the statistic has none.
        p_value: The chance, if `null` is true, of a table at least as far from it.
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
    solution, df = solved.solution, degrees_of_freedom(solved)
    response = solution.settings.response
    name = "Pearson's chi-square" if response is None else "C statistic of Goodman and Kruskal's tau"
    if solved.table.has_bases:
        name = "Multiple-response chi-square"
    if expected_counts_suffice(solved):
        p = part_p_value(solved, solution.total_inertia, df)
    else:

        def total_inertia(tables: Array) -> Array:
            residuals = standardise(tables, response, has_bases=solved.table.has_bases)
            return (residuals.matrix.dense() ** 2).sum(axis=(1, 2))

        cost = replicate_cost(solved.table, None, decompositions=0)
        p = float((yield from MonteCarlo(solved, total_inertia, cost, seed, replicates).under_independence()))
        name += f", {_under_independence(solved, replicates)}"
    statistic = solution.chi_square_scale * solution.total_inertia
    return Test(statistic, None if solved.table.needs_respondents else df, p, name, _INDEPENDENCE)


def monotone_test_steps(solved: SolvedTable, seed: int = 0, replicates: int = TEST_REPLICATES) -> Steps[Test]:
    """See `Fit.monotone_test`."""
    require_counts(solved)
    settings = replace(solved.solution.settings, method="monotone", components=None, rules=(), n_axes=1)
    settings.require_order(settings.ordered)

    def first_inertia(tables: Array) -> Array:
        return solve(tables, settings).axes.inertias[ROWS][:, 0]

    cost = replicate_cost(solved.table, settings, 0)
    p = yield from MonteCarlo(solved, first_inertia, cost, seed, replicates).under_independence()
    inertia = solve(solved.table.counts, settings, solved.table.totals).axes.inertias[ROWS].sum()
    ordered = " and ".join(SIDES[side] for side in settings.ordered)
    method = f"Best axis with the {ordered} in order, {_under_independence(solved, replicates)}"
    return Test(float(solved.solution.chi_square_scale * inertia), None, float(p), method, _INDEPENDENCE)


def constraint_test_steps(
    solved: SolvedTable, seed: int = 0, replicates: int = TEST_REPLICATES
) -> Steps[Test | None]:
    """See `Fit.constraint_test`."""
    solution = solved.solution
    matrix, spaces = solution.residuals.matrix, solution.restricted.spaces
    df = degrees_of_freedom(solved) - degrees_of_freedom(solved, spaces)
    if not df:
        return None
    require_counts(solved)
    settings = replace(solution.settings, components=None)
    kept, total = matrix.projected(*spaces), solution.total_inertia
    inertia = loss(total, kept.sum_of_squares(), total)

    def losses(tables: Array) -> tuple[Residuals, Array]:
        residuals = standardise(tables, settings.response, has_bases=settings.multiple_response)
        return residuals, residuals.matrix.dense() - restrict(residuals, settings).matrix.dense()

    def simulation(cells: Callable[[Array], Array]) -> MonteCarlo:
        cost = replicate_cost(solved.table, None)
        return MonteCarlo(
            solved, lambda tables: (cells(tables) ** 2).sum(axis=(1, 2)), cost, seed, replicates
        )

    if not can_resample(solved.table):
        p, method = np.array(np.nan), f"No p-value. {why_too_large(solved.table)}"
    elif solved.table.needs_respondents:
        lost = matrix.dense() - kept.dense()
        p = yield from simulation(lambda tables: losses(tables)[1] - lost).among_resamples(inertia)
        method = f"Inertia lost to the constraints, {by_monte_carlo(replicates, 'of resampled respondents')}"
    else:
        p = yield from simulation(lambda tables: misfits(*losses(tables))).under_fit(kept.dense())
        method = f"Distance from the constrained fit, {by_monte_carlo(replicates, 'drawn from that fit')}"
    return Test(
        solution.chi_square_scale * inertia,
        None if solved.table.needs_respondents else df,
        float(p),
        method,
        "In the population, all the association meets the linear constraints.",
    )


def by_monte_carlo(replicates: int, source: str = "with the same margins") -> str:
    return f"by Monte Carlo on {replicates:,} tables {source}"


def _under_independence(solved: SolvedTable, replicates: int) -> str:
    return (
        by_monte_carlo(replicates, BY_SIGNS) if solved.table.needs_respondents else by_monte_carlo(replicates)
    )

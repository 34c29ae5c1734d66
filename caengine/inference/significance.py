"""Tests of association, of the order and of the constraints."""

from dataclasses import dataclass, replace

from ..errors import TableError
from ..fitting import SolvedTable, restrict, solve, standardise
from ..measures import loss
from ..numerics import Array
from ..tables import ROWS, SIDES
from .chi_square import degrees_of_freedom, expected_counts_suffice, part_p_value
from .misfit import misfits
from .nulls import TEST_REPLICATES, MonteCarlo
from .sampling import Steps, replicate_cost

_INDEPENDENCE = "Rows and columns are independent."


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
    if expected_counts_suffice(solved):
        p = part_p_value(solved, solution.total_inertia, df)
    else:

        def total_inertia(tables: Array) -> Array:
            return (standardise(tables, response).matrix.dense() ** 2).sum(axis=(1, 2))

        cost = replicate_cost(solved.table, None, decompositions=0)
        p = float((yield from MonteCarlo(solved, total_inertia, cost, seed, replicates).under_independence()))
        name += f", {_by_monte_carlo(replicates)}"
    return Test(solution.chi_square_scale * solution.total_inertia, df, p, name, _INDEPENDENCE)


def monotone_test_steps(solved: SolvedTable, seed: int = 0, replicates: int = TEST_REPLICATES) -> Steps[Test]:
    """See `Fit.monotone_test`."""
    require_counts(solved)
    settings = replace(solved.solution.settings, method="monotone", components=None, rules=(), n_axes=1)

    def first_inertia(tables: Array) -> Array:
        return solve(tables, settings).axes.inertias[ROWS][:, 0]

    cost = replicate_cost(solved.table, settings, 0)
    p = yield from MonteCarlo(solved, first_inertia, cost, seed, replicates).under_independence()
    inertia = solve(solved.table.counts, settings).axes.inertias[ROWS].sum()
    ordered = " and ".join(SIDES[side] for side in settings.ordered)
    method = f"Best axis with the {ordered} in order, {_by_monte_carlo(replicates)}"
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

    def misfit(tables: Array) -> Array:
        residuals = standardise(tables, settings.response)
        lost = residuals.matrix.dense() - restrict(residuals, settings).matrix.dense()
        return (misfits(residuals, lost) ** 2).sum(axis=(1, 2))

    kept, total = matrix.projected(*spaces), solution.total_inertia
    simulation = MonteCarlo(solved, misfit, replicate_cost(solved.table, None), seed, replicates)
    p = yield from simulation.under_fit(kept.dense())
    return Test(
        solution.chi_square_scale * loss(total, kept.sum_of_squares(), total),
        df,
        float(p),
        f"Distance from the constrained fit, {_by_monte_carlo(replicates, 'drawn from that fit')}",
        "In the population, all the association meets the linear constraints.",
    )


def _by_monte_carlo(replicates: int, source: str = "with the same margins") -> str:
    return f"by Monte Carlo on {replicates:,} tables {source}"

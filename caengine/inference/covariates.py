"""Test covariates by permuting their categories. That needs no counts: the sites are the observations."""

import numpy as np

from ..errors import TableError
from ..fitting import Remove, SolvedTable, Span
from ..measures import regression_on
from ..numerics import Array
from ..tables import NOUNS, SIDES
from .nulls import TEST_REPLICATES, share_reaching
from .sampling import Steps, generator, in_batches
from .significance import Test


def why_no_covariate_test(solved: SolvedTable, constraint: Span | Remove) -> str | None:
    if solved.table.filled is not None:
        return "The excluded cells are filled, not observed, so the covariates are not tested."
    return regression_on(solved, constraint).untestable


def covariate_test_steps(
    solved: SolvedTable, constraint: Span | Remove, seed: int = 0, replicates: int = TEST_REPLICATES
) -> Steps[Test]:
    """See `Fit.covariate_test`."""
    if reason := why_no_covariate_test(solved, constraint):
        raise TableError(reason)
    regression, rng = regression_on(solved, constraint), generator(seed)
    (count, width), (rank, rest) = regression.lines.shape, regression.df

    def explained(size: int) -> Array:
        orders = rng.permuted(np.tile(np.arange(count), (size, 1)), axis=1)
        return regression.explained_by(regression.left_of_x[orders])

    cost = 20 + count * rank * (0.1 + 0.005 * rank + 2e-4 * width)
    # F rises with the inertia that is explained, since the rest is what Z leaves less that.
    p = share_reaching((yield from in_batches(explained, replicates, cost)), regression.explained)
    method = (
        f"Pseudo-F on {rank} and {rest:,} df, by {replicates:,} permutations of the {SIDES[regression.side]}"
    )
    beyond = ", beyond the given ones" * (regression.given.shape[1] > 1)
    null = f"The covariates say nothing about a {NOUNS[regression.side]}’s profile{beyond}."
    return Test(regression.pseudo_f, rank, float(p), method, null)

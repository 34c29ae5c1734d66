"""Rank a statistic among tables for which a null hypothesis is true. Every test draws its tables here."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..fitting import SolvedTable
from ..numerics import Array, to_dense
from ..tables import COLUMNS, ROWS
from .sampling import Steps, generator, in_batches, independent_tables, resampled, without_empty_lines

TEST_REPLICATES = 999


@dataclass(frozen=True, eq=False)
class MonteCarlo:
    """A statistic, and how often to simulate it.

    Attributes:
        solved: The observed table.
        statistic: Takes a stack of tables, and returns a value or a line of values for each.
        cost: The estimated microseconds for one replicate.
        seed: Each hypothesis starts from it afresh, so that its p-value does not depend on the others.
        replicates: The number of tables to draw.
    """

    solved: SolvedTable
    statistic: Callable[[Array], Array]
    cost: float
    seed: int
    replicates: int

    def under_independence(self) -> Steps[Array]:
        """Return the p-value among tables with the same margins and no association."""
        return self._ranked(lambda size, rng: independent_tables(self.solved.table, size, rng))

    def under_fit(self, association: Array) -> Steps[Array]:
        """Return the p-value among samples of a population with this part of the residuals S.

        Strong association gathers the counts in some cells, and the noise with them. So tables without
        association will not do for a hypothesis that allows some.
        """
        residuals = self.solved.solution.residuals
        fitted = np.outer(*residuals.masses)
        fitted += residuals.roots[ROWS][:, None] * association * residuals.roots[COLUMNS]
        population = np.maximum(fitted, 0)
        population *= self.solved.n / population.sum()
        return self._ranked(lambda size, rng: without_empty_lines(resampled(population, size, rng)))

    def _ranked(self, draw: Callable[[int, np.random.Generator], Array]) -> Steps[Array]:
        rng = generator(self.seed)
        simulated = yield from in_batches(
            lambda size: self.statistic(draw(size, rng)), self.replicates, self.cost
        )
        # The table goes the way of its replicates, so that both get the same quick search.
        observed = self.statistic(to_dense(self.solved.table.counts)[None])[0]
        reached = observed * (1 - 1e-9) * bool(self.solved.solution.total_inertia)  # ties count, to rounding
        return (1 + (simulated >= reached).sum(axis=0)) / (1 + len(simulated))

"""A checked table together with its solution: all that a measure or a test may depend on."""

from dataclasses import dataclass
from functools import cached_property

from ..tables import COLUMNS, ROWS, Table, why_withheld
from .solution import Solution

_FILLED = (
    "The excluded cells are filled, not observed, so there are no ellipses and no tests of parts of the map."
)


@dataclass(frozen=True, eq=False)
class SolvedTable:
    """The user's own table, solved. A bare `Solution` has no labels, and may be that of replicate tables.

    Attributes:
        table: The counts, their labels and the supplementary lines.
        solution: Every stage of the pipeline for those counts.
        independent_counts: What the user said of the cells; None judges from the table.
        doubt: A caller's own reason to withhold the tests that rest on counts.
    """

    table: Table
    solution: Solution
    independent_counts: bool | None
    doubt: str | None = None

    @property
    def n(self) -> float:
        """The total of the active counts; in the multiple-response analysis, of the evaluations."""
        return self.solution.residuals.n.item()

    @cached_property
    def effective_n(self) -> float:
        """The number of independent counts whose noise would add as much inertia as the respondents' does."""
        sample, residuals = self.table.sample, self.solution.residuals
        if not sample:
            return self.n
        n = self.n / self.table.mean_weight
        noise = sample.noise / n**2
        return residuals.dimension(ROWS) * residuals.dimension(COLUMNS) / noise if noise else n

    @cached_property
    def not_counts(self) -> str | None:
        """Why the cells, excluded ones aside, cannot be taken for a sample; None if they can."""
        return why_withheld(self.table, self.independent_counts) or self.doubt

    @property
    def withheld(self) -> str | None:
        """Why tests and ellipses are refused for this table; None if they are not."""
        return self.not_counts or (None if self.table.filled is None else _FILLED)

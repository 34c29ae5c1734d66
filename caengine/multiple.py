"""Multiple correspondence analysis, computed from the Burt table."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .errors import warns_of_notices
from .fitting import CARROLL, GREENACRE, singular_axes, standardise
from .measures import axis_index, axis_positions, by_axis, diagnostics_frame
from .numerics import Array, divide
from .tables import COLUMNS, Burt, burt_table, check_burt, kept_apart


@dataclass(frozen=True, eq=False, repr=False)
class MultipleFit:
    """A multiple correspondence analysis, made by `analyze_multiple`. It never changes.

    Attributes:
        n: The number of respondents analysed.
        notices: What was left out, a sentence each.
    """

    n: float
    notices: tuple[str, ...]
    _variables: pd.Series
    _n_variables: int
    _masses: Array
    _standard: Array
    _inertias: Array

    def __repr__(self) -> str:
        return f"<MultipleFit: {self._n_variables} variables, {len(self._masses)} categories>"

    @property
    def name(self) -> str:
        return "Multiple correspondence analysis"

    @property
    def references(self) -> tuple[str, ...]:
        return GREENACRE, CARROLL

    @property
    def variables(self) -> pd.Series:
        """The variable of each category, indexed like `coordinates`."""
        return self._variables.copy()

    @property
    def inertias(self) -> pd.Series:
        """The inertia of each axis in the analysis of the indicator matrix."""
        return by_axis(self._inertias, "inertia")

    @property
    def total_inertia(self) -> float:
        """The sum of `inertias`, which depends only on the numbers of categories and variables."""
        return len(self._masses) / self._n_variables - 1

    @property
    def adjusted_inertias(self) -> pd.Series:
        """Greenacre's adjusted inertias, for the axes whose inertia is above 1 / the number of variables."""
        excess = self._excess()
        return by_axis(excess[excess > 1e-12] ** 2, "inertia")

    @property
    def adjusted_shares(self) -> pd.Series:
        """The adjusted inertias as shares of the average inertia of the tables of two different variables."""
        q, absent = self._n_variables, len(self._masses) - self._n_variables - len(self._inertias)
        # This is Q/(Q-1) (sum of squared inertias - (K-Q)/Q^2), rearranged so that no digits cancel.
        average = (q - 1) / q * ((self._excess() ** 2).sum() + absent / (q - 1) ** 2)
        return by_axis(divide(self.adjusted_inertias.to_numpy(), average), "share")

    def _excess(self) -> Array:
        return (self._n_variables * self._inertias - 1) / (self._n_variables - 1)

    def coordinates(self) -> pd.DataFrame:
        """Return indicator principal coordinates, with a line for each "Variable:Category"."""
        points = self._standard * np.sqrt(self._inertias)
        return pd.DataFrame(points, self._variables.index.copy(), axis_index(len(self._inertias)))

    def diagnostics(self, axes: Sequence[int] = (1, 2)) -> pd.DataFrame:
        """Return `mass`, `inertia` (as a share), `quality` on those axes, and `contribution_k` for each."""
        shown = axis_positions(axes, len(self._inertias))
        contributions = self._masses[:, None] * self._standard**2
        inertias = contributions @ self._inertias
        on_shown = contributions[:, shown] @ self._inertias[shown]
        quality = np.where(inertias > 1e-26, divide(on_shown, inertias), 1.0)
        values = [self._masses, divide(inertias, self.total_inertia), quality, contributions[:, shown]]
        return diagnostics_frame(np.column_stack(values), self._variables.index.copy(), shown)


@warns_of_notices
def analyze_multiple(records: Any, count: Hashable | None = None, missing: str = "drop") -> MultipleFit:
    """Run a multiple correspondence analysis of two or more categorical variables.

    Args:
        records: A DataFrame with a column for each variable and a line for each respondent or combination.
        count: The column that says how many respondents a line stands for, if there is one.
        missing: "drop" leaves out respondents who lack an answer; "category" makes that a category.

    Raises:
        TableError: The records or a setting cannot be used.

    Warns:
        TableWarning: For each of the result's `notices`.

    >>> answers = pd.DataFrame({"Tea": list("yynn"), "Milk": list("yynn"), "Sugar": list("ynyn")})
    >>> analyze_multiple(answers).inertias.round(4).tolist()
    [0.6667, 0.3333]
    """
    return analyze_burt(burt_table(records, count, missing))


def analyze_burt(burt: Burt) -> MultipleFit:
    """Check a Burt table and analyse it, without warnings."""
    counts, n_variables = check_burt(burt), len(burt.variables)
    residuals = standardise(counts, None)
    axes = singular_axes(residuals.matrix, residuals, len(counts) - n_variables, None)
    pairs = [
        (name, label) for name, own in zip(burt.variables, burt.categories, strict=True) for label in own
    ]
    labels = kept_apart(pd.Index([f"{name}:{label}" for name, label in pairs]))
    return MultipleFit(
        float(counts.trace() / n_variables),
        tuple(burt.notices),
        pd.Series([name for name, _ in pairs], labels, name="variable"),
        n_variables,
        residuals.masses[COLUMNS],
        axes.standard[COLUMNS],
        # The Burt table's singular values are the indicator matrix's inertias.
        np.sqrt(axes.inertias[COLUMNS]),
    )

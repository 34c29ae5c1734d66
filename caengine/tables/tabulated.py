"""A table together with the respondents behind it."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd
from scipy import sparse

from ..numerics import Array
from .categories import as_labels

Design = Literal["single", "grid", "pick_any"]
Groups = Mapping[Hashable, Iterable[Hashable]]


@dataclass(frozen=True, eq=False)
class Respondents:
    """What each respondent adds to an I x J table, before weighting. Each matrix has a line for each of them.

    Attributes:
        cells: Their own tables, row after row, so with I x J columns.
        evaluations: For pick-any data, how often they judged each of the I rows, with or without a tick.
        weights: As given, all above zero. The table is `weights @ cells`.
        ids: Their values of the respondent variable, or else the labels of their lines in the records.
        are_named: Whether `ids` come from a respondent variable, and so may match those of another wave.
    """

    cells: sparse.csr_array
    evaluations: sparse.csr_array | None
    weights: Array
    ids: pd.Index
    are_named: bool = False

    @property
    def effective_size(self) -> float:
        """Kish's effective sample size."""
        return float(self.weights.sum() ** 2 / (self.weights @ self.weights))


@dataclass(frozen=True, eq=False)
class Parts:
    """All that is known of a tabulation.

    Attributes:
        table: The weighted counts.
        design: "single" for one answer on each line, "grid" for items by ratings, or "pick_any" for ticks.
        bases: For pick-any data with the attributes as columns, the weighted evaluations of each row.
        respondents: None where only the totals are at hand.
        notices: What was left out, a sentence each.
    """

    table: pd.DataFrame
    design: Design
    bases: Array | None
    respondents: Respondents | None
    notices: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class Tabulated:
    """A cross-tab that remembers its respondents, made by `tabulate`. It never changes."""

    _parts: Parts

    def __repr__(self) -> str:
        rows, columns = self._parts.table.shape
        return f"<Tabulated: {rows} x {columns} table>"

    @property
    def table(self) -> pd.DataFrame:
        """The counts, weighted if there is a weight."""
        return self._parts.table.copy()

    def regrouped(
        self, rows: Groups | None = None, columns: Groups | None = None, transpose: bool = False
    ) -> "Tabulated":
        """Return the same answers with categories renamed, merged, reordered or left out.

        `rows` and `columns` map each new label to the old ones that it adds up; one that the table lacks,
        as it may after a filter, adds nothing. `transpose` comes last.
        """
        parts, people = self._parts, self._parts.respondents
        (left, index), (right, header) = _sums(rows, parts.table.index), _sums(columns, parts.table.columns)
        table = pd.DataFrame(left.T @ parts.table.to_numpy() @ right, index, header)
        bases = None if parts.bases is None or transpose else parts.bases @ left
        if people:
            positions = np.arange(table.size).reshape(table.shape)
            moves = sparse.kron(left, right, format="csc")[
                :, (positions.T if transpose else positions).ravel()
            ]
            evaluations = None if people.evaluations is None or transpose else people.evaluations @ left
            people = replace(people, cells=sparse.csr_array(people.cells @ moves), evaluations=evaluations)
        return Tabulated(
            replace(parts, table=table.T if transpose else table, bases=bases, respondents=people)
        )


def parts_of(data: Tabulated) -> Parts:
    return data._parts


def _sums(groups: Groups | None, labels: pd.Index) -> tuple[sparse.csr_array, pd.Index]:
    """Return the 0/1 matrix of old by new categories, and the new labels."""
    if groups is None:
        return sparse.eye_array(len(labels), format="csr"), labels
    members = [np.flatnonzero(labels.isin(as_labels(old))) for old in groups.values()]
    old = np.concatenate([np.zeros(0, int), *members]).astype(int)
    new = np.repeat(np.arange(len(members)), list(map(len, members)))
    matrix = sparse.csr_array((np.ones(len(old)), (old, new)), shape=(len(labels), len(members)))
    return matrix, pd.Index(list(groups), name=labels.name, tupleize_cols=False)

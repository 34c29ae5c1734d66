"""What each respondent adds to the part of a table that is under study."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ..numerics import Array, divide
from .categories import ROWS
from .tabulated import Respondents

_BLOCK = 2_048  # respondents whose multipliers stay in the processor's cache together


@dataclass(frozen=True, eq=False)
class Sample:
    """The independent units of a table.

    Attributes:
        lines: For each respondent who adds anything, their own table times a weight. The weights average 1.
        shape: That of one such table: (I, J), or (..., I, J) for several that share their respondents.
        has_bases: Whether a table's last column counts the evaluations of each row, instead of ticks.
    """

    lines: sparse.csr_array
    shape: tuple[int, ...]
    has_bases: bool

    @property
    def size(self) -> int:
        return self.lines.shape[0]

    @cached_property
    def total(self) -> Array:
        """The table of all the respondents."""
        return (self.lines.T @ np.ones(self.size)).reshape(self.shape)

    def sums(self, multipliers: Array) -> Array:
        """Return a table for each line of multipliers, which says how often each respondent counts."""
        sums = np.zeros((self.lines.shape[1], len(multipliers)))
        for start, block in self._blocks:
            sums += block @ multipliers[:, start : start + _BLOCK].T.astype(float, order="C")
        return np.ascontiguousarray(sums.T).reshape(-1, *self.shape)

    @cached_property
    def _blocks(self) -> list[tuple[int, sparse.csc_array]]:
        return [(start, self.lines[start : start + _BLOCK].T) for start in range(0, self.size, _BLOCK)]

    def split(self, tables: Array) -> tuple[Array, Array]:
        return cells_and_bases(tables, self.has_bases)

    def margins(self, side: int) -> sparse.csr_array:
        """Return each respondent's bases by row, or their totals by column."""
        return self.lines @ self._summing(side)

    def _summing(self, side: int) -> sparse.csr_array:
        """Return the 0/1 matrix that takes a flattened table to a side's margins."""
        rows, columns = np.indices(self.shape).reshape(2, -1)
        width = self.shape[1] - self.has_bases
        used = np.flatnonzero(columns == width if self.has_bases and side == ROWS else columns < width)
        entries = np.ones(len(used)), (used, (rows, columns)[side][used])
        return sparse.csr_array(entries, shape=(len(rows), (self.shape[0], width)[side]))

    @cached_property
    def departure_squares(self) -> Array:
        """For each cell, the sum of the squares of the respondents' parts of (observed - expected).

        With T, m and t a respondent's cell, base and column total, and M the sum of their bases, that part
        is (T - m c) - r (t - M c). The square is expanded, so that only the cells they fill are visited.
        """
        cells, totals = self.split(self.total)
        r, c = totals[:, None] / totals.sum(), cells.sum(axis=0) / totals.sum()
        squares, scale = np.zeros(cells.shape), np.zeros(cells.shape)
        by_row, by_column = self._summing(0), self._summing(1)
        for _, block in self._blocks:
            own = block.T.tocoo()
            m, t = (block.T @ by_row).toarray(), (block.T @ by_column).toarray()
            rest = t - m.sum(axis=1, keepdims=True) * c
            filled = own.col % self.shape[1] < len(c)
            s, values, (i, j) = own.row[filled], own.data[filled], np.divmod(own.col[filled], self.shape[1])
            terms = values * (values - 2 * (m[s, i] * c[j] + r[i, 0] * rest[s, j]))
            unfilled = (m**2).sum(axis=0)[:, None] * c**2 + r**2 * (rest**2).sum(axis=0)
            squares += np.bincount(i * len(c) + j, terms, cells.size).reshape(cells.shape)
            squares += unfilled + 2 * r * c * (m.T @ rest)
            scale += unfilled
        return np.where(squares > 1e-12 * scale, squares, 0)


def sample_of(
    people: Respondents, shape: tuple[int, int], rows: Array, columns: Array, has_bases: bool
) -> Sample:
    """Cut the respondents of a table of this shape to the rows and columns at some positions."""
    lines, positions = people.cells, rows[:, None] * shape[1] + columns
    if has_bases:
        lines = sparse.hstack([lines, people.evaluations], format="csr")
        positions = np.column_stack([positions, shape[0] * shape[1] + rows])
    lines = lines[:, positions.ravel()].astype(float, copy=False)
    present = lines @ np.ones(positions.size) > 0
    lines, weights = lines if present.all() else lines[present], people.weights[present]
    lines.sum_duplicates()
    lines.data = lines.data * np.repeat(weights / weights.mean(), np.diff(lines.indptr))
    return Sample(lines, positions.shape, has_bases)


def cells_and_bases(tables: Array, has_bases: bool) -> tuple[Array, Array]:
    """Return the cells of some tables, and what their rows are divided by to give profiles."""
    return (tables[..., :-1], tables[..., -1]) if has_bases else (tables, tables.sum(axis=-1))


def effective_sizes(totals: sparse.csr_array) -> Array:
    """Return Kish's effective number of respondents for each column of their totals."""
    return divide(totals.sum(axis=0) ** 2, totals.power(2).sum(axis=0))


def are_plain_counts(people: Respondents) -> bool:
    """Whether each respondent gives one unweighted answer at most."""
    return bool(
        (people.weights == 1).all() and (people.cells.data == 1).all() and people.cells.sum(axis=1).max() <= 1
    )

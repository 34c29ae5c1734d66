"""Check a table once, and split it into its active and supplementary parts."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ..errors import SettingError, TableError
from ..numerics import Array, Counts, margins, to_dense
from ..wording import quoted
from .categories import COLUMNS, NOUNS, ROWS, SIDES, Categories, locate
from .repeats import kept_apart
from .sample import Sample, are_plain_counts, sample_of
from .tabulated import Parts, Respondents, Tabulated, parts_of
from .totals import describe_totals

_NUMERIC = "iufb"
_SMALL = 20_000  # cells; up to here, converting a DataFrame is quicker than asking for its types
_LARGEST_SPARSE_SEARCHED_FOR_TOTALS = 100_000  # cells
_FEW_RESPONDENTS = 20

Labels = tuple[pd.Index, pd.Index]


@dataclass(frozen=True, eq=False)
class Table:
    """A checked table. Pairs are indexed by side.

    Attributes:
        counts: The active cells, dense or sparse; a copy that nothing changes.
        categories: The rows and the columns.
        totals: The margins of `counts`; with `has_bases`, the rows' are their evaluations.
        handed_totals: The margins of the table as it was handed in.
        supplementary: A line for each supplementary category, over the other side's active categories.
        supplementary_totals: The same as `totals` for those lines.
        passive: Marks the categories that were named as supplementary, even if they are empty.
        parts: The tabulation that the table came from, if any.
        has_bases: Whether it is for the multiple-response analysis.
        remarks: What was set aside or looks wrong in the cells.
        overlapping: The groups of a banner that its active lines come from, if there are several.
    """

    counts: Counts
    categories: tuple[Categories, Categories]
    totals: tuple[Array, Array]
    handed_totals: tuple[Array, Array]
    supplementary: tuple[Array, Array]
    supplementary_totals: tuple[Array, Array]
    passive: tuple[Array, Array]
    parts: Parts | None
    has_bases: bool
    remarks: tuple[str, ...]
    overlapping: tuple[str, ...] = ()

    @property
    def notices(self) -> tuple[str, ...]:
        if not self.needs_respondents or len(self._weights) >= _FEW_RESPONDENTS:
            return self.remarks
        return (
            *self.remarks,
            f"Tests and ellipses are rough with fewer than {_FEW_RESPONDENTS} respondents, "
            f"and this table has {len(self._weights)}.",
        )

    @property
    def respondents(self) -> Respondents | None:
        return self.parts.respondents if self.parts else None

    @cached_property
    def needs_respondents(self) -> bool:
        """Whether the respondents are at hand, and their answers are not simply independent counts."""
        if not (self.parts and self.respondents):
            return False
        return self.parts.design == "pick_any" or not are_plain_counts(self.respondents)

    @property
    def mean_weight(self) -> float:
        return float(self._weights.mean()) if self.needs_respondents else 1.0

    @cached_property
    def _weights(self) -> Array:
        """The weights of those who add to the active table."""
        people = self.respondents
        assert people
        rows, columns = (np.bincount(own.active, minlength=len(own.labels)) for own in self.categories)
        if self.has_bases and people.evaluations is not None:
            return people.weights[people.evaluations @ rows > 0]
        return people.weights[people.cells @ np.outer(rows, columns).ravel() > 0]

    @cached_property
    def sample(self) -> Sample | None:
        """The respondents of the active table, where inference needs them."""
        rows, columns = (own.active for own in self.categories)
        return self.sample_at(rows, columns, self.has_bases) if self.needs_respondents else None

    def sample_with_supplementary(self, side: int) -> Sample:
        """Return the respondents of the active table with a side's supplementary lines after its own."""
        if self.sample and not len(self.categories[side].supplementary):
            return self.sample
        return self._extended_columns if side == COLUMNS else self._extended_rows

    @cached_property
    def _extended_rows(self) -> Sample:
        rows, columns = self.categories
        return self.sample_at(np.append(rows.active, rows.supplementary), columns.active, self.has_bases)

    @cached_property
    def _extended_columns(self) -> Sample:
        rows, columns = self.categories
        return self.sample_at(rows.active, np.append(columns.active, columns.supplementary), self.has_bases)

    def sample_at(self, rows: Array, columns: Array, has_bases: bool) -> Sample:
        """Return the respondents of the lines at some positions of the table as handed in."""
        assert self.respondents
        shape = len(self.categories[ROWS].labels), len(self.categories[COLUMNS].labels)
        return sample_of(self.respondents, shape, rows, columns, has_bases)

    def lines(self, side: int) -> Counts:
        """Return the counts with that side's categories as rows."""
        return self.counts.T if side else self.counts

    def labelled(self, cells: Counts) -> pd.DataFrame:
        """Label a copy of values that have the shape of the active table."""
        rows, columns = (side.active_labels for side in self.categories)
        if isinstance(cells, np.ndarray):
            return pd.DataFrame(cells, rows, columns, copy=True)
        frame = pd.DataFrame.sparse.from_spmatrix(cells.copy(), rows, columns)
        return frame.fillna(0.0)  # some versions of pandas take the cells not stored to be missing


def check_table(
    table: Any, supplementary_rows: Any = (), supplementary_columns: Any = (), has_bases: bool = False
) -> Table:
    """Refuse what is not a table of counts, and set aside the lines that hold nothing."""
    parts = parts_of(table) if isinstance(table, Tabulated) else None
    if has_bases and (reason := why_no_bases(parts)):
        raise SettingError(f"The multiple-response analysis needs {reason}", "multiple_response")
    bases = np.array(parts.bases, dtype=float) if parts and has_bases else None
    cells, handed_labels = _cells_and_labels(parts.table if parts else table)
    labels = kept_apart(handed_labels[ROWS]), kept_apart(handed_labels[COLUMNS])
    handed_totals = _checked_totals(cells, labels)
    passive = [
        _supplementary_mask(names, labels[side], side)
        for side, names in enumerate((supplementary_rows, supplementary_columns))
    ]

    notices, categories, totals = [], [], []
    for side, lines in enumerate((cells, cells.T)):
        total = lines @ (1.0 - passive[1 - side]) if passive[1 - side].any() else handed_totals[side]
        if bases is not None and side == ROWS:
            total = bases  # a row that was judged and never ticked still has a profile
        filled = total > 0
        if passive[side].any() and total is not bases:
            # A supplementary line has no place if its counts all lie in lines that are themselves set aside.
            counted = (lines.T @ (1.0 - passive[side]) > 0) & ~passive[1 - side]
            filled &= lines @ counted.astype(float) > 0
        active, supplementary = (filled & ~passive[side]).nonzero()[0], (filled & passive[side]).nonzero()[0]
        if len(active) < 2:
            raise TableError(
                f"The analysis needs at least two active {SIDES[side]} that are not all zero, "
                f"and this table has {len(active)}."
            )
        if labels[side] is not handed_labels[side]:
            repeats = quoted(labels[side][handed_labels[side].duplicated()])
            notices.append(f"Repeated {NOUNS[side]} labels were kept apart as {repeats}.")
        if not filled.all():
            notices.append(f"All-zero {SIDES[side]} were set aside: {quoted(labels[side][~filled])}.")
        categories.append(Categories(side, labels[side], active, supplementary))
        totals.append(total[active])

    rows, columns = categories
    whole = (len(rows.active), len(columns.active)) == cells.shape
    counts = cells if whole else cells[np.ix_(rows.active, columns.active)]
    is_small = isinstance(counts, np.ndarray) or np.prod(counts.shape) <= _LARGEST_SPARSE_SEARCHED_FOR_TOTALS
    if is_small and not has_bases:
        notices += describe_totals(to_dense(counts), rows.active_labels, columns.active_labels)
    extra = _supplementary_lines(cells, rows, columns), _supplementary_lines(cells.T, columns, rows)
    extra_bases = extra[ROWS].sum(axis=1) if bases is None else bases[rows.supplementary]
    return Table(
        counts,
        (rows, columns),
        (totals[ROWS], totals[COLUMNS]),
        handed_totals,
        extra,
        (extra_bases, extra[COLUMNS].sum(axis=1)),
        (passive[ROWS], passive[COLUMNS]),
        parts,
        has_bases,
        tuple(notices),
        _overlapping(table, categories),
    )


def _overlapping(table: Any, sides: list[Categories]) -> tuple[str, ...]:
    """`read_table` marks a banner with each column's group. The mark outlasts selecting and transposing."""
    groups = table.attrs.get("banner") if isinstance(table, pd.DataFrame) else None
    if not isinstance(groups, dict):
        return ()
    found = [[groups[label] for label in side.active_labels if label in groups] for side in sides]
    shares = [len(own) / len(side.active) for own, side in zip(found, sides, strict=True)]
    names = tuple(dict.fromkeys(found[ROWS if shares[ROWS] > shares[COLUMNS] else COLUMNS]))
    return names if len(names) > 1 else ()


def checked_frame(table: Any) -> pd.DataFrame:
    """Return a table's cells as floats under distinct labels, refusing any that is not a count."""
    cells, (rows, columns) = _cells_and_labels(table)
    labels = kept_apart(rows), kept_apart(columns)
    _checked_totals(cells, labels)
    return pd.DataFrame(to_dense(cells), *labels)


def why_no_bases(parts: Parts | None) -> str | None:
    """Finish the sentence "It needs ..." unless the data are ticks with the evaluations of each row."""
    if not parts or parts.design != "pick_any":
        return "pick-any answers, tabulated from their records. These data are of another kind."
    if parts.bases is None:
        return (
            "the attributes as columns, and the number of times that each row was judged. "
            "These data lack that number, as they do once rows and columns are swapped."
        )
    return None


def _supplementary_mask(names: Any, labels: pd.Index, side: int) -> Array:
    mask = np.zeros(len(labels), dtype=bool)
    try:
        mask[locate(names, labels, NOUNS[side])] = True
    except TableError as error:
        raise SettingError(str(error), f"supplementary_{SIDES[side]}") from None
    return mask


def _supplementary_lines(cells: Counts, own: Categories, other: Categories) -> Array:
    if not len(own.supplementary):
        return np.empty((0, len(other.active)))
    return to_dense(cells[own.supplementary])[:, other.active]


def _cells_and_labels(table: Any) -> tuple[Counts, Labels]:
    """Copy the cells as floats."""
    if isinstance(table, pd.DataFrame):
        labels = table.index, table.columns
        if table.size <= _SMALL and (cells := table.to_numpy()).dtype.kind in _NUMERIC:
            return cells.astype(float), labels
        dtypes = set(table.dtypes.to_numpy())
        if all(isinstance(dtype, np.dtype) and dtype.kind in _NUMERIC for dtype in dtypes):
            return table.to_numpy(dtype=float, copy=True), labels
        if all(isinstance(dtype, pd.SparseDtype) and dtype.fill_value == 0 for dtype in dtypes):
            return _cells_and_labels(table.sparse.to_coo())[0], labels
        return _objects_to_floats(table.to_numpy(dtype=object), labels), labels

    if np.ma.isMaskedArray(table):
        table = np.where(np.ma.getmaskarray(table), np.nan, table.data.astype(object))
    elif not (isinstance(table, np.ndarray) or sparse.issparse(table)):
        table = np.array(table, dtype=object)
    if table.ndim != 2:
        raise TableError(
            "The table must have rows and columns, with the same number of cells in every row: "
            "a DataFrame, a two-dimensional array or a sparse matrix."
        )
    labels = pd.RangeIndex(table.shape[ROWS]), pd.RangeIndex(table.shape[COLUMNS])
    if table.dtype.kind not in _NUMERIC:
        return _objects_to_floats(to_dense(table), labels), labels
    if isinstance(table, np.ndarray):
        return np.array(table, dtype=float), labels
    cells = sparse.csr_array(table.astype(float, copy=True))
    cells.sum_duplicates()
    return cells, labels


def _objects_to_floats(cells: Array, labels: Labels) -> Array:
    for (row, column), cell in np.ndenumerate(cells):
        if not isinstance(cell, Real | Decimal | np.bool_):
            missing = cell is None or cell is pd.NA or cell is pd.NaT
            raise _bad_cell(labels, row, column, "is missing" if missing else f'is not a number ("{cell}")')
    return np.array(cells, dtype=float)


def _checked_totals(cells: Counts, labels: Labels) -> tuple[Array, Array]:
    """Return the margins. They reveal any cell that is not finite, which saves a pass over the table."""
    values = cells if isinstance(cells, np.ndarray) else cells.data
    with np.errstate(over="ignore", invalid="ignore"):
        totals = margins(cells)
        if values.min(initial=0) >= 0 and totals[ROWS].sum() < np.inf:
            return totals

    entries = sparse.coo_array(cells)
    bad = np.flatnonzero(~np.isfinite(entries.data) | (entries.data < 0))
    if not len(bad):
        raise TableError("The cells are too large to add up. Divide the table by a power of ten.")
    value = entries.data[bad[0]]
    fault = "is missing" if np.isnan(value) else "is infinite" if value > 0 else f"is negative ({value:g})"
    raise _bad_cell(labels, entries.row[bad[0]], entries.col[bad[0]], fault)


def _bad_cell(labels: Labels, row: int, column: int, fault: str) -> TableError:
    return TableError(
        f'The cell in row "{labels[ROWS][row]}", column "{labels[COLUMNS][column]}" {fault}. '
        "Every cell must be a count of zero or more."
    )

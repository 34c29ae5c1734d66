"""Check a table once, and split it into its active and supplementary parts."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..errors import SettingError, TableError
from ..numerics import Array, Counts, margins, to_dense
from ..wording import quoted
from .categories import COLUMNS, NOUNS, ROWS, SIDES, Categories, locate
from .cells import cells_and_labels, checked_totals
from .excluded import fill_excluded, find_excluded
from .repeats import kept_apart
from .sample import Sample, are_plain_counts, sample_of
from .tabulated import Parts, Respondents, Tabulated, parts_of
from .totals import describe_totals

_LARGEST_SPARSE_SEARCHED_FOR_TOTALS = 100_000  # cells
_FEW_RESPONDENTS = 20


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
        filled: Marks the active cells that were excluded and then filled, if any were.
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
    filled: Array | None = None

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
    table: Any,
    supplementary: tuple[Any, Any] = ((), ()),
    has_bases: bool = False,
    subsets: tuple[Any, Any] = (None, None),
    excluded: Any = None,
) -> Table:
    """Refuse what is not a table of counts, set aside empty lines, and fill excluded cells."""
    parts = parts_of(table) if isinstance(table, Tabulated) else None
    if has_bases and (reason := why_no_bases(parts)):
        raise SettingError(f"The multiple-response analysis needs {reason}", "multiple_response")
    bases = np.array(parts.bases, dtype=float) if parts and has_bases else None
    cells, handed_labels = cells_and_labels(parts.table if parts else table)
    labels = kept_apart(handed_labels[ROWS]), kept_apart(handed_labels[COLUMNS])
    if (is_excluded := find_excluded(excluded, cells, labels)) is None:
        sums = handed_totals = checked_totals(cells, labels)
    elif has_bases:
        raise SettingError("The multiple-response analysis cannot exclude cells.", "excluded")
    else:
        handed, cells = to_dense(cells), np.where(is_excluded, 0.0, to_dense(cells))
        sums, handed_totals = checked_totals(cells, labels), margins(np.where(handed < np.inf, handed, 0))
    passive = [_mask(supplementary[side], labels[side], side, "supplementary") for side in (ROWS, COLUMNS)]

    notices, categories, totals = [], [], []
    for side, lines in enumerate((cells, cells.T)):
        total = lines @ (1.0 - passive[1 - side]) if passive[1 - side].any() else sums[side]
        if bases is not None and side == ROWS:
            total = bases  # a row that was judged and never ticked still has a profile
        is_used = total > 0
        if passive[side].any() and total is not bases:
            # A supplementary line has no place if its counts all lie in lines that are themselves set aside.
            counted = (lines.T @ (1.0 - passive[side]) > 0) & ~passive[1 - side]
            is_used &= lines @ counted.astype(float) > 0
        categories.append(_categories(side, labels[side], is_used, passive[side], subsets[side]))
        totals.append(total[categories[side].active])
        if labels[side] is not handed_labels[side]:
            repeats = quoted(labels[side][handed_labels[side].duplicated()])
            notices.append(f"Repeated {NOUNS[side]} labels were kept apart as {repeats}.")
        if not is_used.all():
            apart = ", apart from excluded cells," * (is_excluded is not None)
            notices.append(f"All-zero {SIDES[side]}{apart} were set aside: {quoted(labels[side][~is_used])}.")

    rows, columns = categories
    if is_excluded is not None:
        fill_excluded(cells, is_excluded, rows, columns)
        is_excluded = _active_part(is_excluded, rows, columns)
    counts = _active_part(cells, rows, columns)
    if is_excluded is not None:
        totals = list(margins(counts))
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
        is_excluded if is_excluded is not None and is_excluded.any() else None,
    )


def _categories(side: int, labels: pd.Index, is_used: Array, is_passive: Array, subset: Any) -> Categories:
    active, supplementary = (is_used & ~is_passive).nonzero()[0], (is_used & is_passive).nonzero()[0]
    if len(active) < 2:
        raise TableError(
            f"The analysis needs at least two active {SIDES[side]} that are not all zero, "
            f"and this table has {len(active)}."
        )
    if subset is None or (is_kept := _mask(subset, labels, side, "subset")[active]).all():
        return Categories(side, labels, active, supplementary)
    if is_kept.sum() < 2:
        message = (
            f"At least two active {SIDES[side]} must stay on the map, and the subset has {is_kept.sum()}."
        )
        raise SettingError(message, f"subset_{SIDES[side]}")
    return Categories(side, labels, active, supplementary, is_kept)


def _active_part(cells: Counts, rows: Categories, columns: Categories) -> Counts:
    is_whole = (len(rows.active), len(columns.active)) == cells.shape
    return cells if is_whole else cells[np.ix_(rows.active, columns.active)]


def _overlapping(table: Any, sides: list[Categories]) -> tuple[str, ...]:
    """`read_table` marks a banner with each column's group. The mark outlasts selecting and transposing."""
    groups = table.attrs.get("banner") if isinstance(table, pd.DataFrame) else None
    if not isinstance(groups, dict):
        return ()
    found = [[groups[label] for label in side.active_labels if label in groups] for side in sides]
    shares = [len(own) / len(side.active) for own, side in zip(found, sides, strict=True)]
    names = tuple(dict.fromkeys(found[ROWS if shares[ROWS] > shares[COLUMNS] else COLUMNS]))
    return names if len(names) > 1 else ()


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


def _mask(names: Any, labels: pd.Index, side: int, setting: str) -> Array:
    mask = np.zeros(len(labels), dtype=bool)
    try:
        mask[locate(names, labels, NOUNS[side])] = True
    except TableError as error:
        raise SettingError(str(error), f"{setting}_{SIDES[side]}") from None
    return mask


def _supplementary_lines(cells: Counts, own: Categories, other: Categories) -> Array:
    if not len(own.supplementary):
        return np.empty((0, len(other.active)))
    return to_dense(cells[own.supplementary])[:, other.active]

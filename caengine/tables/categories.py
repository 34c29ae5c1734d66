"""The categories of one side of a table, and values that are given for each of them."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..errors import TableError, check_choice
from ..numerics import Array
from ..wording import quoted
from .repeats import kept_apart

# Inside the engine a side is a number, so that pairs can be indexed by it and `1 - side` is the other.
ROWS, COLUMNS = 0, 1
SIDES = ("rows", "columns")
NOUNS = ("row", "column")
MOST_CODES = 10  # distinct numbers in a covariate that may be the levels of a factor


def side_number(side: str) -> int:
    """Turn "rows" or "columns" into `ROWS` or `COLUMNS`."""
    check_choice(side, SIDES, "side")
    return SIDES.index(side)


def as_labels(labels: Any) -> list[Hashable]:
    """Accept one label in place of a collection of them."""
    if labels is None:
        return []
    return [labels] if isinstance(labels, str) or not isinstance(labels, Iterable) else list(labels)


def locate(wanted: Any, labels: pd.Index, kind: str) -> Array:
    """Return the position of each wanted label; `kind` names the labels in a refusal."""
    names = as_labels(wanted)
    if not names:
        return np.empty(0, dtype=int)
    positions = {label: position for position, label in enumerate(labels)}
    unknown = [name for name in names if not isinstance(name, Hashable) or name not in positions]
    if unknown:
        raise TableError(f"The table has no {kind} named {quoted(unknown)}.")
    return np.array([positions[name] for name in names])


@dataclass(frozen=True, eq=False)
class Categories:
    """The labels of a side as handed in, and the positions of those that take part.

    `subset` marks the active categories that are on the map, unless all are. The others stay in the totals.
    """

    side: int
    labels: pd.Index
    active: Array
    supplementary: Array
    subset: Array | None = None

    @cached_property
    def active_labels(self) -> pd.Index:
        return self.labels if len(self.active) == len(self.labels) else self.labels[self.active]

    @cached_property
    def drawn(self) -> Array:
        """The positions on the map, active and supplementary, in table order."""
        return np.union1d(self.in_subset(self.active), self.supplementary)

    @cached_property
    def drawn_labels(self) -> pd.Index:
        if not len(self.supplementary):
            return self.in_subset(self.active_labels)
        return self.labels[self.drawn]

    def in_subset(self, active: Any) -> Any:
        """Keep, of values for the active categories, those that are on the map."""
        return active if self.subset is None else active[self.subset]

    def in_table_order(self, active: Array, supplementary: Array) -> Array:
        """Interleave values of the active and of the supplementary categories to match `drawn_labels`."""
        order = np.argsort(np.concatenate([self.in_subset(self.active), self.supplementary]))
        return np.concatenate([self.in_subset(active), supplementary])[order]

    def align(self, values: Any, what: str, weights: bool = False) -> pd.DataFrame:
        """Return values with a line for each active category.

        They are matched by label where they carry the categories' labels, and otherwise by position.
        With `weights`, a category that is not named gets zero, and one that is not active must have zero.
        """
        frame = self._as_frame(values, what)
        noun = NOUNS[self.side]
        labels, given = list(self.labels), list(kept_apart(frame.index))
        known = set(labels).intersection(given)
        missing = [label for label in self.active_labels if label not in known]
        labelled = isinstance(values, Mapping | pd.Series | pd.DataFrame)
        numbered = frame.index.equals(pd.RangeIndex(len(frame))) and not isinstance(values, Mapping)

        if labelled and known and not (numbered and missing):
            if weights:
                locate(given, self.labels, noun)
            elif missing:
                raise TableError(f"The {what} have no entry for {noun} {quoted(missing)}.")
            line = {label: position for position, label in enumerate(given)}
            lines = [line.get(label, -1) for label in labels]
            frame = frame.reset_index(drop=True).reindex(lines, fill_value=0 if weights else None)
        elif len(frame) == len(self.active):
            return frame.set_axis(self.active_labels)
        elif len(frame) != len(labels):
            raise TableError(
                f"The {what} need one entry for each of the {len(self.active)} {noun}s, not {len(frame)}."
            )

        if weights:
            idle = np.setdiff1d(np.flatnonzero((frame.fillna(0) != 0).any(axis=1)), self.active)
            if len(idle):
                raise TableError(f"The {what} use {noun} {quoted(self.labels[idle])}, which is not active.")
        return frame.iloc[self.active].set_axis(self.active_labels)

    def _as_frame(self, values: Any, what: str) -> pd.DataFrame:
        try:
            if isinstance(values, Mapping) and (
                set(values).intersection(self.labels) or not any(map(np.ndim, values.values()))
            ):
                locate(values, self.labels, NOUNS[self.side])
                return pd.DataFrame(list(values.values()), pd.Index(list(values), tupleize_cols=False))
            return pd.DataFrame(values)
        except TableError:
            raise
        except (TypeError, ValueError) as error:
            raise TableError(f"The {what} must have an entry for each {NOUNS[self.side]}.") from error

    def numbers(self, frame: pd.DataFrame, what: str) -> Array:
        """Convert aligned values to floats, naming the first category whose value is not a number."""
        numbers = frame.apply(pd.to_numeric, errors="coerce").to_numpy(dtype=float, na_value=np.nan)
        bad = np.argwhere(~np.isfinite(numbers))
        if len(bad):
            line, column = bad[0]
            raise TableError(
                f'The {what} need a number for {NOUNS[self.side]} "{frame.index[line]}", '
                f'not "{frame.iat[line, column]}".'
            )
        return numbers

"""One variable of a long or respondent-level file."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...tables import known_order, natural_key
from ..results import Kind, Variable
from ..sheets import BLANK, DASH, NA, NA_WORDS, TEXT, Cells, either_number, words

MAX_LISTED = 500  # distinct values; a variable with more is judged from that many of them
_MAX_CODES = 12  # a variable of whole numbers with no more values than this is a set of categories


class Categories(NamedTuple):
    codes: np.ndarray  # a position in `labels` for each line; -1 for a missing answer
    labels: list[str]
    order_known: bool


@dataclass(frozen=True, eq=False)
class Field:
    """A column with its name. `value_codes` has the code behind each label of an SPSS or Stata variable."""

    name: str
    cells: Cells
    value_codes: dict[str, float] | None = None

    @cached_property
    def sample(self) -> Cells:
        """The first few hundred distinct values."""
        values = self.cells.values[:MAX_LISTED]
        return Cells(np.arange(len(values)), values)

    @cached_property
    def is_numeric(self) -> bool:
        """Whether it holds numbers, with at most a stray word among many."""
        kinds = self.sample.kinds
        return not self.value_codes and bool((kinds > DASH).sum() > 10 * (kinds == TEXT).sum())

    @cached_property
    def numbers(self) -> np.ndarray:
        """The distinct numbers in the sample."""
        return np.unique(self.sample.numbers()[self.sample.kinds >= DASH])

    @cached_property
    def is_whole(self) -> bool:
        return bool((self.numbers % 1 == 0).all())

    @cached_property
    def is_blank(self) -> np.ndarray:
        """For each distinct value, whether it is no answer. Among numbers, NA and marks are none."""
        values = self.cells.values
        if len(values) > MAX_LISTED and values.dtype == object:
            return pd.Index(values, dtype=object).isin(["", *NA_WORDS]) if self.is_numeric else values == ""
        return self.cells.kinds <= (NA if self.is_numeric else BLANK)

    @cached_property
    def n_levels(self) -> int:
        return int((~self.is_blank).sum())

    @cached_property
    def n_missing(self) -> int:
        return int(self.is_blank[self.cells.codes].sum()) if self.is_blank.any() else 0

    @property
    def n_answers(self) -> int:
        return len(self.cells.codes) - self.n_missing

    @property
    def has_repeats(self) -> bool:
        """Whether a value comes again often enough for the variable to divide the lines into groups."""
        return 0 < self.n_levels <= 0.75 * self.n_answers

    @cached_property
    def ticks(self) -> np.ndarray | None:
        """For each distinct value, whether it is a tick of a pick-any item; None if this is no such item."""
        if self.n_levels > 6:
            return None
        texts, blank = self.cells.texts, self.is_blank | (self.cells.kinds == NA)
        answers = set(texts[~blank])
        codes = self.value_codes or {}
        if answers and all(codes.get(text) in (0, 1) for text in answers):
            return np.array([codes.get(text) == 1 for text in texts], dtype=bool)
        if self.is_numeric:
            return self.cells.numbers() == 1 if set(self.numbers.tolist()) <= {0, 1} else None
        if all(words.TICKED.fullmatch(text) or words.UNTICKED.fullmatch(text) for text in answers):
            return np.array([bool(words.TICKED.fullmatch(text)) for text in texts], dtype=bool)
        return ~blank if len(answers) == 1 and blank.any() else None  # the option's own text, or nothing

    @cached_property
    def kind(self) -> Kind:
        if self.ticks is not None and self.n_levels:
            return "binary"
        if self.is_numeric:
            is_serial = (
                self.is_whole and self.n_levels == self.n_answers and np.ptp(self.numbers) < 2 * self.n_levels
            )
            is_named = words.RESPONDENT.search(self.name) or words.CODE.search(self.name)
            if self.n_levels > _MAX_CODES and (is_serial or (is_named and not self.has_repeats)):
                return "identifier"
            is_period = words.TIME.search(self.name) and self.numbers.min() > 1800
            few = self.n_levels <= _MAX_CODES or is_period
            return "category" if self.is_whole and few and self.has_repeats else "number"
        many = self.n_levels > max(20, self.n_answers / 2) and not self.value_codes
        return "identifier" if many else "category"

    def categories(self, *, na_is_missing: bool = False, file_order: bool = False) -> Categories:
        """The answers as codes. Without an order of their own, they are sorted or left in `file_order`."""
        texts = self.cells.texts
        is_missing = self.is_blank | (texts == "") | (np.isin(self.cells.kinds, NA) & na_is_missing)
        labels = list(dict.fromkeys(texts[~is_missing].tolist()))
        if self.value_codes:
            numbers = dict(zip(texts.tolist(), np.nan_to_num(self.cells.numbers(), nan=np.inf), strict=True))
            places = {**numbers, **self.value_codes}
            order: list[int] | None = sorted(range(len(labels)), key=lambda i: places[labels[i]])
        else:
            order = known_order(labels, file_order, either_number)
        if order is not None:
            labels = [labels[i] for i in order]
        elif not file_order:
            labels.sort(key=natural_key)
        position = {label: i for i, label in enumerate(labels)}
        recode = np.array([position.get(text, -1) for text in texts.tolist()], dtype=np.int32)
        return Categories(recode[self.cells.codes], labels, order is not None)

    def describe(self, kind: Kind | None = None, file_order: bool = False) -> Variable:
        levels = []
        if self.n_levels <= MAX_LISTED:
            distinct = Field(self.name, Cells(np.arange(0), self.cells.values), self.value_codes)
            levels = distinct.categories(file_order=file_order).labels
        return Variable(self.name, kind or self.kind, levels, self.n_missing)

"""Cells stored as codes into their distinct values, so that each value is looked at only once."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, count
from typing import Any

import numpy as np
import pandas as pd

from ..options import Layout
from ..results import Note
from .memo import Memo
from .numerals import DASHES, both_readings

# Kinds of cell. MARK is a statistical office's sign for "no figure", NA a program's word for it,
# ERROR a formula that stands for a number and gave none, and FLAGGED a number followed by a percentage or a
# footnote sign.
BLANK, MARK, NA, TEXT, DASH, ERROR, FLAGGED, NUMBER = range(8)
UNCALCULATED = "(formula with no stored value)"


FORMULA_SIGNS = ("=", "+", "-", "@")
NA_WORDS = frozenset({"NA", "N/A", "n/a", "na", "n.a.", "N.A.", "NaN", "nan", "<NA>", "#N/A", "NULL", "null"})
_MARK = re.compile(r"\.{1,4}|…+|[xX×/?·•●]|\*{1,3}|:(?: ?[a-z]{1,3})?|[\[(][a-zA-Z][\])]|n\.?[dp]\.?")
_ERROR = re.compile(
    r"#[¡¿]?(?:DIV/0|NAME|NULL|NUM|REF|VALUE|SPILL|CALC|WERT|BEZUG|ZAHL|VALEUR|VALORE?|NOM|NOMBRE)[!?]"
    rf"|Err:\d{{3}}|{re.escape(UNCALCULATED)}"
)
_RULE = re.compile(r":?[-=_─━]{3,}:?")
_FLAGGED = re.compile(
    r"(.*?\d%?)(?: ?\( ?[\d.,]+ ?%? ?\)| [bdeprsu]{1,3}| ?[*†‡¹²³⁰⁴-⁹]+| ?\[\w{1,2}\]| ?\([a-zA-Z]\))"
)
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\u200b\u200e\u200f\ufeff\ud800-\udfff]")


def head_rows(width: int) -> int:
    """How many rows of a sheet are enough to tell its layout."""
    return min(max(100_000 // max(width, 1), 200), 2_000)


def tidy(value: str | float) -> str:
    """A cell as text: trimmed, on one line, with accents composed. A whole number has no point."""
    if not isinstance(value, str):
        return "" if math.isnan(value) else f"{value:.15g}"
    if value[:1] == "'" and value.lstrip("'").startswith(FORMULA_SIGNS):
        value = value[1:]  # how exports keep a spreadsheet from running a label
    if not (value.isascii() and value.isprintable()):
        value = unicodedata.normalize("NFC", _INVISIBLE.sub("", value))
    elif " " not in value and '"' not in value:
        return value
    if value.startswith('="') and value.endswith('"') and value.count('"') == 2:
        value = value[2:-1]  # how exports keep a spreadsheet from dropping the zeros of 007
    return " ".join(value.split())


@dataclass(frozen=True, eq=False)
class Cells:
    """A grid or a column. Arrays other than `codes` have an entry for each distinct value."""

    codes: np.ndarray
    values: np.ndarray  # str, or float where the file says that the cell is a number; NaN is blank

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[str]]) -> "Cells":
        """Pad rows of any lengths to a grid."""
        lengths = np.fromiter(map(len, rows), dtype=np.intp, count=len(rows))
        index: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        codes = np.zeros((len(rows), lengths.max(initial=0)), dtype=np.int32)
        flat = np.fromiter(map(index.__getitem__, chain.from_iterable(rows)), dtype=np.int32)
        codes[np.arange(codes.shape[1]) < lengths[:, None]] = flat
        return cls(codes, np.array(list(index), dtype=object))

    def part(self, key: Any) -> "Cells":
        """Some of the cells, with only their own values, in order of first appearance."""
        codes = self.codes[key]
        flat, used = pd.factorize(codes.ravel())
        return self._of_values(used, flat.astype(np.int32).reshape(codes.shape))

    def first_values(self, most: int) -> "Cells":
        """A column with each of the first distinct values once."""
        return self._of_values(slice(most), np.arange(min(most, len(self.values))))

    def _of_values(self, used: np.ndarray | slice, codes: np.ndarray) -> "Cells":
        """Cells with some of these values. What is known of them need not be worked out again."""
        cells = Cells(codes, self.values[used])
        for cached in ("texts", "_parsed"):
            if cached in vars(self):
                vars(cells)[cached] = vars(self)[cached][used]
        return cells

    def blanked(self, *keys: Any) -> "Cells":
        """The same grid, with the cells at each of these keys made blank."""
        codes = self.codes.copy()
        for key in keys:
            codes[key] = len(self.values)
        return Cells(codes, np.append(self.values, np.array([""], dtype=object)))

    @cached_property
    def texts(self) -> np.ndarray:
        return np.array([tidy(value) for value in self.values.tolist()], dtype=object)

    def text(self, key: Any) -> list[Any]:
        """The texts of a row, a column or a block, as lists."""
        return self.texts[self.codes[key]].tolist()

    def phrase(self, key: Any) -> str:
        """The texts of some cells of a row or a column, as one."""
        return " ".join(self.text(key)).strip()

    def figures(self, key: Any) -> np.ndarray:
        """The numbers of a row, a column or a block, with whichever decimal mark fits."""
        return self.numbers()[self.codes[key]]

    @cached_property
    def _parsed(self) -> np.ndarray:
        parsed = chain.from_iterable(map(_parse, self.values.tolist(), self.texts.tolist()))
        return np.fromiter(parsed, dtype=float).reshape(-1, 3)

    @cached_property
    def kinds(self) -> np.ndarray:
        if self.values.dtype == object:
            return self._parsed[:, 0].astype(np.uint8)
        return np.where(np.isnan(self.values), np.uint8(BLANK), np.uint8(NUMBER))

    @cached_property
    def kind_grid(self) -> np.ndarray:
        """The kind of every cell."""
        return self.kinds[self.codes]

    def numbers(self, decimal: str | None = None) -> np.ndarray:
        """The values with this decimal mark, or with whichever fits; NaN for all that is no number."""
        if self.values.dtype != object:
            return self.values
        with_point, with_comma = self._parsed[:, 1], self._parsed[:, 2]
        if decimal is None:
            return np.where(np.isnan(with_point), with_comma, with_point)
        return with_point if decimal == "." else with_comma


def _parse(value: str | float, text: str) -> tuple[int, float, float]:
    """A cell's kind, and its value with a decimal point and with a decimal comma."""
    if not isinstance(value, str) and math.isfinite(value):
        return NUMBER, value, value
    with_point, with_comma = both_readings(text)
    if with_point == with_point or with_comma == with_comma:
        return (DASH if text in DASHES else NUMBER), with_point, with_comma
    if not text or _RULE.fullmatch(text):
        return BLANK, math.nan, math.nan
    if text in NA_WORDS or _MARK.fullmatch(text):
        return (NA if text in NA_WORDS else MARK), math.nan, math.nan
    if _ERROR.fullmatch(text):
        return ERROR, math.nan, math.nan
    if len(text) < 50 and (flagged := _FLAGGED.fullmatch(text)):
        with_point, with_comma = both_readings(flagged[1])
        if with_point == with_point or with_comma == with_comma:
            return FLAGGED, with_point, with_comma
    return TEXT, math.nan, math.nan


@dataclass(frozen=True, eq=False)
class Sheet:
    """One sheet of a file. Of a tall text file only the head is split until more is asked for."""

    head: Cells
    height: int
    whole: Callable[[], Cells]
    fast_columns: Callable[[int], list[Cells] | None] | None = None  # from a given row to the end
    value_codes: dict[int, dict[str, float]] | None = None  # of named variables: by column, each label's code
    notes: list[Note] = field(default_factory=list)
    guesses: dict[str, str] = field(default_factory=dict)
    captions: dict[int, str] = field(default_factory=dict)  # the variables' labels
    weight_column: int | None = None  # the weight that an SPSS file declares
    # By column, the labels or codes that an SPSS file declares missing. Their cells start blank.
    missing_codes: dict[int, list[str]] = field(default_factory=dict)
    declared_sets: Sequence[tuple[str, tuple[int, ...]]] = ()  # the label and columns of SPSS's questions
    layout: Layout | None = None  # where the format settles it
    sides: tuple[str, str] | None = None  # the variables down and across, if a cross-tab was made long
    hidden: tuple[list[int], list[int]] | None = None  # rows and columns of a workbook
    listings: Memo = field(default_factory=lambda: Memo(3), init=False)
    memo: Memo = field(default_factory=lambda: Memo(8), init=False)  # of what its head alone tells

    @classmethod
    def of(cls, cells: Cells, **details: Any) -> "Sheet":
        height, width = cells.codes.shape
        head = cells if height <= head_rows(width) else cells.part(slice(head_rows(width)))
        return cls(head, height, lambda: cells, **details)

    @property
    def width(self) -> int:
        return self.head.codes.shape[1]

"""Guess whether a sheet is a cross-tab, a long list of counts or a list of respondents."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from . import words
from .cells import DASH, TEXT
from .fields import Field
from .listing import Listing
from .options import Layout
from .region import are_years

_MAX_FIELDS = 200  # looked at; a wider sheet goes on in the same way
_MIN_RESPONDENTS = 12


class Guess(NamedTuple):
    layout: Layout
    certain: bool


def guess_layout(listing: Listing) -> Guess:
    fields = [field for field in listing.fields[:_MAX_FIELDS] if field.n_levels]
    if listing.has_row_names and len(fields) > 2 and _is_serial(fields[0]):
        fields = fields[1:]
    n = len(listing.lines)
    numeric = [field for field in fields if _is_mostly_numbers(field)]
    text = [field for field in fields if field not in numeric]
    if len(fields) < 2:
        return Guess("table", True)
    if not numeric:
        return Guess("records" if any(field.has_repeats for field in text) else "table", True)
    if count := find_count(fields):
        return Guess("long", bool(words.COUNT.search(count.name)) or len(numeric) == 1)

    groups = [field for field in text if field.has_repeats and field.n_levels > 1]
    coded = [field for field in numeric if _is_coded(field)]
    counts = [field for field in numeric if field not in coded and field.kind != "identifier"]
    is_survey = bool(words.RESPONDENT.search(fields[0].name)) or any(field.value_codes for field in fields)
    is_weighted = any(words.WEIGHT.fullmatch(field.name) for field in numeric)
    if len(numeric) == 1:
        return Guess("records" if len(groups) + len(coded) > 1 else "table", True)
    if n < _MIN_RESPONDENTS:
        repeated = text and _share_distinct(text) < 0.7 and not counts
        return Guess(
            "records" if repeated or (len(groups) > 1 and (is_survey or is_weighted)) else "table", True
        )

    # Could each line be a row of a table? Then labels, perhaps with a year or a code, tell the lines apart.
    keys = text + [field for field in fields[:3] if field in numeric and _is_key(field, fields)]
    if groups and _share_distinct(groups) > 0.9 and len(numeric) > 1 and not is_weighted:
        return Guess("table", True)
    if keys and _share_distinct(keys) > 0.8:
        is_named = any(field not in groups and not _looks_like_ids(field) for field in text)
        is_plain = len(groups) < 2 and not is_survey
        if is_plain and (is_named or len(coded) < len(counts) or _is_sparse(numeric)):
            return Guess("table", len(counts) > 0 or is_named)
        if len(groups) + len(coded) < 2 or (len(counts) > len(groups) + len(coded) and not is_weighted):
            return Guess("table", is_plain)
        if not is_survey and len(numeric) > 2 * len(groups) and _is_sparse(numeric):
            return Guess("table", False)
        return Guess("records", is_survey or len(groups) > 1)
    if len(groups) + len(coded) < 2 or (len(groups) < 2 and len(counts) > len(coded) + 1):
        return Guess("table", not text)
    return Guess("records", bool(groups))


def find_count(fields: list[Field]) -> Field | None:
    """The column of counts, if the other variables name a different cell on each line."""
    numeric = [field for field in fields if _is_mostly_numbers(field)]
    named = [
        field for field in numeric if words.COUNT.search(field.name) and not words.PERCENT.search(field.name)
    ]
    vague = [field for field in numeric if words.VALUE.search(field.name)]
    free = [field for field in numeric if not _is_factor(field)]
    count = (named or vague or free or [None])[0 if named else -1]
    if count is None or (not named and words.WEIGHT.search(count.name)):
        return None
    others = [field for field in fields if field is not count and field.n_levels > 1]
    extra = [field for field in others if field in free]
    if any(
        not (words.PERCENT.search(f.name) or words.STATISTIC.search(f.name) or words.CODE.search(f.name))
        for f in extra
    ):
        return None
    factors = [field for field in others if field not in extra and field.has_repeats]
    n_numeric = sum(field in numeric for field in factors)
    if len(factors) < 2 or (n_numeric > 1 and not (named or vague) and not all(map(_is_balanced, factors))):
        return None
    if any(field not in extra and field not in factors and field.kind == "identifier" for field in others):
        return None
    # Small counts look like codes. In a table, though, the labels alone tell the lines apart.
    labels = [field for field in others if field not in numeric]
    if n_numeric and labels and _share_distinct(labels) == 1:
        return None
    is_counted = count in named and words.COUNT.fullmatch(count.name)
    return count if is_counted or _share_distinct(factors) > 0.95 else None


def _is_mostly_numbers(field: Field) -> bool:
    if field.is_numeric or field.value_codes or len(field.cells.values) > len(field.sample.values):
        return field.is_numeric
    kinds = field.cells.kind_grid
    # "3 or more" beside 1 and 2 is a category; a word or two among counts is a slip.
    n_texts = int((kinds == TEXT).sum())
    return n_texts <= 2 and n_texts < (kinds >= DASH).sum()


def _is_serial(field: Field) -> bool:
    return field.is_numeric and field.is_whole and field.n_levels == field.n_answers


def _is_balanced(field: Field) -> bool:
    """Whether every value comes about equally often, as a factor's levels do in a full listing."""
    sizes = np.bincount(field.cells.codes)[~field.is_blank]
    return len(sizes) > 0 and sizes.min() > 1 and 2 * sizes.min() > sizes.max()


def _is_factor(field: Field) -> bool:
    """Whether a numeric column could name cells: years, or codes that come again and again."""
    if not field.has_repeats or not field.is_whole:
        return False
    is_named = words.TIME.search(field.name) or words.CODE.search(field.name)
    is_run = np.ptp(field.numbers) < len(field.numbers) and 2 * field.n_levels <= field.n_answers
    return bool(is_named or are_years(field.numbers) or _is_balanced(field) or is_run)


def _is_coded(field: Field) -> bool:
    """Whether a numeric column looks like answers to a closed question, with 99 or -9 for no answer."""
    codes = field.numbers[(field.numbers >= 0) & ~np.isin(field.numbers, (77, 88, 97, 98, 99, 999))]
    return (
        field.has_repeats
        and field.is_whole
        and 0 < len(codes) <= 11
        and codes.max() <= min(10, 2 * len(codes))
    )


def _is_key(field: Field, fields: list[Field]) -> bool:
    is_named = words.CODE.search(field.name) or words.TIME.search(field.name)
    return bool(is_named or are_years(field.numbers) or (field is fields[0] and _is_serial(field)))


def _is_sparse(numeric: list[Field]) -> bool:
    """Whether the columns look like abundances: most have zeros, and not all are ticks."""
    with_zeros = [field for field in numeric if 0 in field.numbers]
    return 2 * len(with_zeros) > len(numeric) and 2 * sum(f.ticks is not None for f in numeric) < len(numeric)


def _looks_like_ids(field: Field) -> bool:
    texts = field.sample.texts
    return field.n_levels > 50 and all(any(map(str.isdigit, text)) or "@" in text for text in texts if text)


def _share_distinct(fields: list[Field]) -> float:
    """Distinct combinations of these variables, as a share of the lines. Blanks may be merged cells."""
    columns = {}
    for k, field in enumerate(fields):
        codes = pd.Series(field.cells.codes)
        is_outer = k < len(fields) - 1 and field.n_missing >= field.n_answers
        columns[k] = codes.mask(field.is_blank[field.cells.codes]).ffill() if is_outer else codes
    return 1 - float(pd.DataFrame(columns).duplicated().mean())

"""The Burt table: every variable cross-tabulated with every other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ..errors import TableError
from ..numerics import Array
from .repeats import kept_apart

MOST_CATEGORIES_IN_ALL = 3_000


@dataclass(frozen=True, eq=False)
class CodedRecords:
    """The records that a Burt table counts, with each answer as the number of its category.

    Attributes:
        codes: For each variable, each line's category; -1 where a supplementary answer is missing.
        numbers: The numeric variables, with NaN for a missing value.
        counts: How many respondents each line stands for.
        weights: How much each of those respondents counts, or None if all count alike.
        clusters: Each line's sampling cluster, numbered from 0, or None if respondents are independent.
    """

    index: pd.Index
    codes: dict[str, Array]
    numbers: dict[str, Array]
    counts: Array
    weights: Array | None
    clusters: Array | None = None

    @property
    def amounts(self) -> Array:
        """How much each line counts in all."""
        return self.counts if self.weights is None else self.counts * self.weights


@dataclass(frozen=True, eq=False)
class Burt:
    """All two-way tables of some variables, as one symmetric matrix in the order of `categories`.

    Attributes:
        supplementary: The categories of each further variable.
        supplementary_counts: Those categories by the active ones.
        passive: The categories of missing answers, if they are to make no axis.
        dropped: How many respondents were left out for a missing answer.
        records: None where only the totals are at hand.
        gaps: The variables whose last category, as they were counted, stands for a missing answer.
    """

    variables: tuple[str, ...]
    categories: tuple[tuple[str, ...], ...]
    counts: Array
    notices: tuple[str, ...] = ()
    supplementary: dict[str, tuple[str, ...]] = field(default_factory=dict)
    supplementary_counts: Array = field(default_factory=lambda: np.empty(0))
    passive: tuple[str, ...] = ()
    dropped: float = 0.0
    records: CodedRecords | None = None
    gaps: tuple[str, ...] = ()

    @property
    def all_categories(self) -> dict[str, tuple[str, ...]]:
        """The categories of each variable, the active ones first."""
        return dict(zip(self.variables, self.categories, strict=True)) | self.supplementary

    @property
    def labels(self) -> pd.Index:
        labels = [f"{name}:{label}" for name, own in self.all_categories.items() for label in own]
        return kept_apart(pd.Index(labels))

    @property
    def lines(self) -> Array:
        """Every category by the active ones."""
        return np.vstack([self.counts, np.reshape(self.supplementary_counts, (-1, len(self.counts)))])

    def checked(self) -> "CheckedBurt":
        """Return the table as one that needs no further check, or refuse one that no records could give."""
        lines = check_burt(self)
        size = lines.shape[1]
        return CheckedBurt(**vars(replace(self, counts=lines[:size], supplementary_counts=lines[size:])))

    def with_records_of(self, other: "Burt") -> "Burt":
        """Join a stored table to the records of one counted afresh, if those still give its totals."""
        other = other.regrouped({name: [[x] for x in own] for name, own in self.all_categories.items()})
        has_same_categories = list(other.all_categories.items()) == list(self.all_categories.items())
        if has_same_categories and np.allclose(other.lines, self.lines):
            return replace(self, records=other.records)
        return self

    def regrouped(self, groups: Mapping[str, Sequence[Sequence[str]]]) -> "Burt":
        """Merge and reorder categories. A group takes the label of its first; any in no group come last."""
        places: dict[str, Array] = {}
        labels: dict[str, tuple[str, ...]] = {}
        for name, own in self.all_categories.items():
            heads: dict[str, str] = {}
            for group in [*groups.get(name, ()), *([label] for label in own)]:
                free = [label for label in group if label in own and label not in heads]
                heads |= dict.fromkeys(free, next(iter(free), ""))
            labels[name] = tuple(dict.fromkeys(heads.values()))
            places[name] = np.array([*(labels[name].index(heads[label]) for label in own), -1])
        if labels == self.all_categories:
            return self
        adding = sparse.block_diag(
            [np.eye(len(labels[name]))[own[:-1]] for name, own in places.items()], "csr"
        )
        categories = tuple(labels.pop(name) for name in self.variables)
        size = sum(map(len, categories))
        lines = adding.T @ self.lines @ adding[: len(self.counts), :size]
        records = self.records
        if records:
            records = replace(records, codes={name: places[name][own] for name, own in records.codes.items()})
        return replace(
            self,
            categories=categories,
            counts=lines[:size],
            supplementary=labels,
            supplementary_counts=lines[size:],
            records=records,
        )


class CheckedBurt(Burt):
    """A Burt table that has passed its check. Merging its categories cannot undo that."""

    def checked(self) -> "CheckedBurt":
        return self


def blocks(sizes: list[int]) -> list[slice]:
    """Return the lines of a Burt table that belong to each variable."""
    return [slice(start, stop) for start, stop in pairwise(np.cumsum([0, *sizes]))]


def check_burt(burt: Burt) -> Array:
    """Return a copy of `burt.lines`, or refuse a table that no records could have given."""

    def require(condition: Any, fault: str) -> None:
        if not condition:
            raise TableError(f"The Burt table is damaged: {fault}.")

    sizes = [len(labels) for labels in burt.categories]
    require(
        len(burt.variables) == len(sizes) >= 2, "it needs two or more variables, each with its categories"
    )
    require(len(burt.all_categories) == len(sizes) + len(burt.supplementary), "a variable is in it twice")
    require(min(sizes) > 0 and sum(sizes) <= MOST_CATEGORIES_IN_ALL, "it has too few or too many categories")
    try:
        counts = np.array(burt.counts, dtype=float)
    except (TypeError, ValueError, OverflowError):
        counts = np.empty(0)
    require(
        counts.shape == (sum(sizes), sum(sizes)), "it needs a line and a column of counts for each category"
    )
    require(((counts >= 0) & (counts < 1e300)).all(), "a count is negative, missing or too large")
    require(np.allclose(counts, counts.T, rtol=1e-9, atol=0), "it is not symmetric")
    totals = counts.diagonal()
    require(totals.min() > 1e-100 * totals.max() > 0, "a category has no respondents")
    for name, lines in zip(burt.variables, blocks(sizes), strict=True):
        agrees = np.allclose(counts[lines].sum(axis=0), totals, rtol=1e-8, atol=0)
        require(agrees, f'the counts of "{name}" do not add up to those of the other variables')
    scaled = counts / np.sqrt(totals) / np.sqrt(totals)[:, None]
    require(np.linalg.eigvalsh(scaled)[0] > -1e-7, "its two-way tables contradict each other")
    extra = sum(map(len, burt.supplementary.values()))
    require(
        np.size(burt.supplementary_counts) == extra * len(counts), "a supplementary category lacks its counts"
    )
    every = np.vstack([counts, np.reshape(burt.supplementary_counts, (extra, len(counts)))])
    require((every >= 0).all() and every.sum(axis=1).all(), "a supplementary category has no respondents")
    return every

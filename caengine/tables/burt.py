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
class People:
    """The lines of the records that were counted.

    Attributes:
        codes: For each variable, each line's category; -1 where a supplementary answer is missing.
        numbers: The numeric variables, with NaN for a missing value.
        counts: How many respondents each line stands for.
        weights: How much each of those respondents counts, or None if all count alike.
    """

    index: pd.Index
    codes: dict[str, Array]
    numbers: dict[str, Array]
    counts: Array
    weights: Array | None

    @property
    def amounts(self) -> Array:
        return self.counts if self.weights is None else self.counts * self.weights


@dataclass(frozen=True, eq=False)
class Burt:
    """All two-way tables of some variables, as one symmetric matrix in the order of `categories`.

    Attributes:
        supplementary: The categories of each further variable.
        crossed: Those categories by the active ones.
        passive: The categories of missing answers, if they are to make no axis.
        dropped: How many respondents were left out for a missing answer.
    """

    variables: tuple[str, ...]
    categories: tuple[tuple[str, ...], ...]
    counts: Array
    notices: tuple[str, ...] = ()
    supplementary: dict[str, tuple[str, ...]] = field(default_factory=dict)
    crossed: Array = field(default_factory=lambda: np.empty(0))
    passive: tuple[str, ...] = ()
    dropped: float = 0.0
    people: People | None = None

    @property
    def every(self) -> dict[str, tuple[str, ...]]:
        """The categories of each variable, the active ones first."""
        return dict(zip(self.variables, self.categories, strict=True)) | self.supplementary

    @property
    def labels(self) -> pd.Index:
        return kept_apart(pd.Index([f"{name}:{label}" for name, own in self.every.items() for label in own]))

    @property
    def lines(self) -> Array:
        """Every category by the active ones."""
        return np.vstack([self.counts, np.reshape(self.crossed, (-1, len(self.counts)))])

    def regrouped(self, groups: Mapping[str, Sequence[Sequence[str]]]) -> "Burt":
        """Merge and reorder categories. A group takes the label of its first; any in no group come last."""
        places: dict[str, Array] = {}
        labels: dict[str, tuple[str, ...]] = {}
        for name, own in self.every.items():
            heads: dict[str, str] = {}
            for group in [*groups.get(name, ()), *([label] for label in own)]:
                free = [label for label in group if label in own and label not in heads]
                heads |= dict.fromkeys(free, next(iter(free), ""))
            labels[name] = tuple(dict.fromkeys(heads.values()))
            places[name] = np.array([*(labels[name].index(heads[label]) for label in own), -1])
        if labels == self.every:
            return self
        adding = sparse.block_diag(
            [np.eye(len(labels[name]))[own[:-1]] for name, own in places.items()], "csr"
        )
        categories = tuple(labels.pop(name) for name in self.variables)
        size = sum(map(len, categories))
        lines = adding.T @ self.lines @ adding[: len(self.counts), :size]
        people = self.people and replace(
            self.people, codes={name: places[name][codes] for name, codes in self.people.codes.items()}
        )
        return replace(
            self,
            categories=categories,
            counts=lines[:size],
            supplementary=labels,
            crossed=lines[size:],
            people=people,
        )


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
    require(len(burt.every) == len(sizes) + len(burt.supplementary), "a variable is in it twice")
    require(min(sizes) > 0 and sum(sizes) <= MOST_CATEGORIES_IN_ALL, "it has too few or too many categories")
    try:
        counts = np.array(burt.counts, dtype=float)
    except (TypeError, ValueError, OverflowError):
        counts = np.empty(0)
    require(counts.shape == (sum(sizes),) * 2, "it needs a line and a column of counts for each category")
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
    require(np.size(burt.crossed) == extra * len(counts), "a supplementary category lacks its counts")
    every = np.vstack([counts, np.reshape(burt.crossed, (extra, len(counts)))])
    require((every >= 0).all() and every.sum(axis=1).all(), "a supplementary category has no respondents")
    return every

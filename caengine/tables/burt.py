"""From records to the Burt table: every variable cross-tabulated with every other."""

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import combinations_with_replacement, pairwise
from typing import Any

import numpy as np
import pandas as pd

from ..errors import SettingError, TableError, check_choice
from ..numerics import Array
from .independence import are_whole
from .repeats import kept_apart

MOST_CATEGORIES = 300  # of one variable
MOST_CATEGORIES_IN_ALL = 3_000


@dataclass(frozen=True, eq=False)
class Burt:
    """All two-way tables of some variables, as one symmetric matrix in the order of `categories`."""

    variables: tuple[str, ...]
    categories: tuple[tuple[str, ...], ...]
    counts: Array
    notices: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class _Variable:
    """Each record's category as a position in `labels`; -1 for no answer."""

    name: str
    codes: Array
    labels: list[str]


def blocks(sizes: list[int]) -> list[slice]:
    """Return the lines of a Burt table that belong to each variable."""
    return [slice(start, stop) for start, stop in pairwise(np.cumsum([0, *sizes]))]


def burt_table(records: Any, count: Hashable | None = None, missing: str = "drop") -> Burt:
    """Tabulate records without an indicator matrix. The arguments are those of `analyze_multiple`."""
    check_choice(missing, ("drop", "category"), "missing")
    try:
        frame = pd.DataFrame(records)
    except (TypeError, ValueError) as error:
        raise TableError("The records must be a table with a column for each variable.") from error
    frame = frame.set_axis(kept_apart(frame.columns), axis=1)
    weights = np.ones(len(frame)) if count is None else _weights(frame, count)

    frame, weights = frame[weights > 0], weights[weights > 0]  # such a line stands for nobody
    if count is not None and not len(weights):
        raise TableError("No respondent is left: each has a count of zero.")
    given = [_coded(str(name), column) for name, column in frame.items() if count is None or name != count]
    variables, notices = _screened(given, weights, missing)
    if len(variables) < 2:
        raise TableError(" ".join(["The analysis needs at least two categorical variables.", *notices]))

    incomplete = _incomplete(variables)
    if affected := weights[incomplete].sum():
        outcome = "were left out" if missing == "drop" else 'have it counted as the category "Missing"'
        notices.append(f"{affected:,.10g} of {weights.sum():,.10g} respondents lack an answer and {outcome}.")
    used = ~(incomplete & (missing == "drop"))
    if not used.any():
        raise TableError("No respondent is left: each has a missing answer.")
    variables = [_among(variable, used) for variable in variables]
    names = kept_apart(pd.Index([variable.name for variable in variables]))
    categories = tuple(tuple(variable.labels) for variable in variables)
    return Burt(tuple(names), categories, _tabulated(variables, weights[used]), tuple(notices))


def _weights(frame: pd.DataFrame, count: Hashable) -> Array:
    if count not in frame.columns:
        raise SettingError(f'The records have no column named "{count}".', "count")
    weights = pd.to_numeric(frame[count], errors="coerce").to_numpy(dtype=float, na_value=np.nan)
    bad = np.flatnonzero(~np.isfinite(weights) | (weights < 0))
    if len(bad):
        found = frame[count].iloc[bad[0]]
        raise TableError(f'"{count}" must be a count of zero or more, but record {bad[0] + 1} has "{found}".')
    return weights


def _coded(name: str, column: pd.Series) -> _Variable:
    """Code a variable in the order of its categorical type, or else in sorted order."""
    try:
        codes, levels = pd.factorize(column, sort=True)
    except TypeError:  # values that cannot be compared or hashed
        codes, levels = pd.factorize(column.map(str, na_action="ignore"), sort=True)
    labels = [str(int(x)) if isinstance(x, float) and x.is_integer() else str(x) for x in levels]
    answers = np.array([bool(label.strip()) for label in labels] + [False])
    renumbered = np.where(answers, np.cumsum(answers) - 1, -1).astype(np.int32)
    return _Variable(name, renumbered[codes], [label for label in labels if label.strip()])


def _incomplete(variables: list[_Variable]) -> Array:
    return np.logical_or.reduce([variable.codes < 0 for variable in variables])


def _screened(given: list[_Variable], weights: Array, missing: str) -> tuple[list[_Variable], list[str]]:
    """Return the variables that can be analysed, and why each other one cannot."""
    # Whole counts stand for that many respondents. Weights do not change how many were asked.
    people = weights if are_whole(weights).all() else np.ones_like(weights)
    faults = {variable: _why_unusable(variable, people, missing) for variable in given}
    variables = [variable for variable in given if not faults[variable]]
    while missing == "drop" and variables and (complete := ~_incomplete(variables)).any():
        constant = [variable for variable in variables if not np.ptp(variable.codes[complete])]
        if not constant:
            break
        # One at a time, since the respondents that it gives back may make another vary again.
        worst = max(constant, key=lambda variable: weights[variable.codes < 0].sum())
        faults[worst] = "it has the same answer among the respondents who answered everything"
        variables.remove(worst)
    return variables, [
        f'"{variable.name}" was left out: {fault}.' for variable, fault in faults.items() if fault
    ]


def _why_unusable(variable: _Variable, people: Array, missing: str) -> str | None:
    distinct, answered = len(variable.labels), round(people[variable.codes >= 0].sum())
    if distinct + (missing == "category" and (variable.codes < 0).any()) < 2:
        return "it has the same answer throughout" if distinct else "it has no answers"
    if (
        distinct > MOST_CATEGORIES
        or distinct == answered >= 8
        or (distinct >= 20 and 2 * distinct > answered)
    ):
        return (
            f"with {distinct:,} different values in {answered:,} answers it looks like an identifier, "
            "a measurement or free text"
        )
    return None


def _among(variable: _Variable, used: Array) -> _Variable:
    """Keep the used records and the categories that they give; no answer becomes the last category."""
    labels = [*variable.labels, "Missing"]
    codes = variable.codes[used] % len(labels)
    given = np.bincount(codes, minlength=len(labels)) > 0
    renumbered = (np.cumsum(given) - 1).astype(np.int32)
    return _Variable(variable.name, renumbered[codes], list(kept_apart(pd.Index(labels)[given])))


def _tabulated(variables: list[_Variable], weights: Array) -> Array:
    sizes = [len(variable.labels) for variable in variables]
    if sum(sizes) > MOST_CATEGORIES_IN_ALL:
        raise TableError(
            f"The variables have {sum(sizes):,} categories in all; the limit is {MOST_CATEGORIES_IN_ALL:,}."
        )
    counts, lines = np.zeros((sum(sizes), sum(sizes))), blocks(sizes)
    for a, b in combinations_with_replacement(range(len(variables)), 2):
        cells = variables[a].codes * sizes[b] + variables[b].codes
        table = np.bincount(cells, weights, sizes[a] * sizes[b]).reshape(sizes[a], sizes[b])
        counts[lines[a], lines[b]], counts[lines[b], lines[a]] = table, table.T
    return counts


def check_burt(burt: Burt) -> Array:
    """Return a copy of the counts, or refuse a table that no records could have given."""

    def require(condition: Any, fault: str) -> None:
        if not condition:
            raise TableError(f"The Burt table is damaged: {fault}.")

    sizes = [len(labels) for labels in burt.categories]
    require(
        len(burt.variables) == len(sizes) >= 2, "it needs two or more variables, each with its categories"
    )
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
    return counts

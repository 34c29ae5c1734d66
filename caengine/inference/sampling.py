"""Draw replicate tables, in batches that the caller can pause between."""

from collections.abc import Callable, Generator, Sequence
from typing import Any, TypeVar

import numpy as np

from ..errors import TableError, whole_number
from ..fitting import Settings, search_cost
from ..numerics import Array
from ..tables import COLUMNS, ROWS, Table

Result = TypeVar("Result")
Steps = Generator[float, None, Result]  # yields the fraction done, then returns the result

_LARGEST_WITH_FIXED_MARGINS = 10_000_000
_MOST_CELLS = 25_000_000
_BATCH_MICROSECONDS = 80_000
_TRACE = 1e-6  # the count given to a category that a replicate left empty


def run_out(steps: Steps[Result]) -> Result:
    """Run resumable work to its end."""
    try:
        while True:
            next(steps)
    except StopIteration as finished:
        return finished.value


def in_turn(parts: Sequence[Steps[Result]]) -> Steps[list[Result]]:
    """Do several pieces of work as one, each an equal share of its progress."""
    results = []
    for done, steps in enumerate(parts):
        try:
            while True:
                yield (done + next(steps)) / len(parts)
        except StopIteration as finished:
            results.append(finished.value)
    return results


def in_batches(measure: Callable[[int], Array], replicates: int, cost: float) -> Steps[Array]:
    """Call `measure(size)` until there are enough replicates, and stack what it returns.

    Batch sizes come from `cost`, the estimated microseconds for one replicate, and never from a clock:
    the same seed must give the same result.
    """
    replicates = whole_number(replicates, "replicates", "The number of replicates", least=19)
    size = max(int(_BATCH_MICROSECONDS / cost), 1)
    batches = []
    for start in range(0, replicates, size):
        batches.append(measure(min(size, replicates - start)))
        yield min(start + size, replicates) / replicates
    return np.concatenate(batches)


def can_resample(table: Table) -> bool:
    return table.counts.shape[ROWS] * table.counts.shape[COLUMNS] <= _MOST_CELLS


def why_too_large(table: Table) -> str:
    cells = table.counts.shape[ROWS] * table.counts.shape[COLUMNS]
    return f"Resampling takes tables of up to {_MOST_CELLS:,} cells, and this has {cells:,}."


def replicate_cost(table: Table, settings: Settings | None, decompositions: int = 1) -> float:
    """Estimate the microseconds to draw one replicate and fit it, and refuse a table that is too large."""
    shape = table.counts.shape
    cells, shorter = shape[ROWS] * shape[COLUMNS], min(shape)
    if not can_resample(table):
        raise TableError(why_too_large(table))
    cost = 2 + 0.2 * cells + decompositions * (5 + 0.01 * cells + 0.15 * shorter**2 + 1e-4 * cells * shorter)
    if settings and settings.method == "monotone":
        cost += search_cost(shape, settings)
    elif settings and settings.method == "polynomial":
        degree = max(settings.components or [settings.n_axes or max(shape)])
        cost += sum(0.004 * shape[side] * min(degree, shape[side]) ** 2 for side in settings.ordered)
    return cost


def generator(seed: Any) -> np.random.Generator:
    return np.random.default_rng(whole_number(seed, "seed", "The seed", least=0))


def independent_tables(margins: tuple[Array, Array], size: int, rng: np.random.Generator) -> Array:
    """Draw tables (size, I, J) with these margins and no association."""
    from scipy.stats import random_table

    rows, columns = (np.rint(totals).astype(np.int64) for totals in margins)
    n = rows.sum()
    if n > _LARGEST_WITH_FIXED_MARGINS:
        # Holding the margins would be slow, and makes no difference with so many counts.
        return without_empty_lines(resampled(np.outer(rows / n, columns), size, rng))
    return random_table.rvs(rows, columns, size=size, random_state=rng).astype(float)


def resampled(counts: Array, size: int, rng: np.random.Generator) -> Array:
    """Draw tables (size, I, J) of the same total from the table's own proportions."""
    total = counts.sum()
    return (
        rng.multinomial(round(total), counts.ravel() / total, size).reshape(size, *counts.shape).astype(float)
    )


def without_empty_lines(tables: Array) -> Array:
    """Give each empty line of a stack a trace of the average profile, so that it moves no axis."""
    for axis in -1, -2:
        empty = tables.sum(axis=axis, keepdims=True) == 0
        if empty.any():
            average = tables.sum(axis=-3 - axis, keepdims=True)
            average = np.where(
                average.any(axis=axis, keepdims=True), average, 1
            )  # no respondent added anything
            tables = tables + _TRACE * empty * average / average.sum(axis=axis, keepdims=True)
    return tables

"""Test each attribute of pick-any data: is it ticked equally often for every row?"""

import numpy as np
import pandas as pd
from scipy import special

from ..errors import TableError
from ..fitting import SolvedTable
from ..numerics import Array, divide
from ..tables import COLUMNS, ROWS, Sample, why_no_bases
from .families import family_frame
from .nulls import TEST_REPLICATES, share_reaching
from .respondents import chi_squares_by_column, draw_cost, flipped
from .sampling import Steps, generator, in_batches, replicate_cost
from .significance import require_counts


def attribute_test_steps(
    solved: SolvedTable, seed: int = 0, replicates: int = TEST_REPLICATES
) -> Steps[pd.DataFrame]:
    """See `Fit.attribute_tests`."""
    table, parts = solved.table, solved.table.parts
    if reason := why_no_bases(parts):
        raise TableError(f"Tests of attributes need {reason}")
    require_counts(solved)
    assert parts
    assert parts.bases is not None
    # A row without a tick is set aside by the classical analysis, but its evaluations count here.
    rows, columns = np.flatnonzero((parts.bases > 0) & ~table.passive[ROWS]), table.categories[COLUMNS]
    sample = table.sample_at(rows, columns.drawn, has_bases=True)
    rng, df = generator(seed), len(rows) - 1
    if _is_complete(sample):
        statistics = _cochran(sample)
        return family_frame(statistics, df, special.chdtrc(df, statistics), columns.drawn_labels)

    def simulate(size: int) -> Array:
        return chi_squares_by_column(*sample.split(flipped(sample, size, rng)))

    statistics = chi_squares_by_column(*sample.split(sample.total))
    cost = replicate_cost(table, None, decompositions=0) + draw_cost(sample)
    simulated = yield from in_batches(simulate, replicates, cost)
    p = share_reaching(simulated, statistics - 1e-12)
    return family_frame(statistics, np.nan, p, columns.drawn_labels)


def _is_complete(sample: Sample) -> bool:
    """Whether everyone evaluates every row once, with the same weight."""
    is_binary = np.allclose(sample.lines.data, np.rint(sample.lines.data), 0, 1e-12)
    is_binary = is_binary and sample.lines.data.max() < 1.5
    return bool(is_binary and np.allclose(sample.split(sample.total)[1], sample.size, 1e-9))


def _cochran(sample: Sample) -> Array:
    """Return Cochran's Q for each attribute; 0 if no respondent's ticks tell the rows apart."""
    ticks, own = np.rint(sample.split(sample.total)[0]), sample.margins(COLUMNS)
    rows = len(ticks)
    spread = np.rint(rows * own.sum(axis=0) - own.power(2).sum(axis=0))
    return divide(rows * (rows - 1) * ((ticks - ticks.mean(axis=0)) ** 2).sum(axis=0), spread)

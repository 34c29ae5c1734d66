"""Draw replicate tables from respondents: with random signs, or with replacement."""

import numpy as np

from ..numerics import Array, divide
from ..tables import COLUMNS, ROWS, Sample, Table
from .sampling import Steps

_PICKS_AT_ONCE = 65_536


def prepared(table: Table, with_noise: bool = False) -> Steps[None]:
    """Make the passes over the respondents that draws need, with a pause after each."""
    if not (sample := table.sample):
        return
    yield 0
    if with_noise:
        for side in ROWS, COLUMNS:
            sample.margins(side)
            yield 0
        _ = sample.noise
        yield 0


def draw_cost(sample: Sample) -> float:
    """Estimate the microseconds that one replicate takes to draw."""
    return 0.01 * sample.size + 0.0007 * sample.lines.nnz


def flipped(sample: Sample, size: int, rng: np.random.Generator) -> Array:
    """Draw tables with the same margins, giving each respondent's part of the association a random sign.

    Cells can be negative, and clipping them would bias every statistic.
    """
    words = rng.integers(2**64, size=(size, -(-sample.size // 64)), dtype=np.uint64).astype("<u8", copy=False)
    positive = np.unpackbits(words.view(np.uint8), axis=1, count=sample.size)
    tables = 2 * sample.sums(positive) - sample.total
    (cells, bases), (signed_cells, signed_bases) = sample.split(sample.total), sample.split(tables)
    n = bases.sum(axis=-1, keepdims=True)
    r, c = divide(bases, n)[..., None], divide(cells.sum(axis=-2), n)[..., None, :]
    departures = signed_cells - signed_bases[..., None] * c
    tables[:] = sample.total
    tables[..., : cells.shape[-1]] = (
        bases[..., None] * c + departures - r * departures.sum(axis=-2, keepdims=True)
    )
    return tables


def redrawn(sample: Sample, size: int, rng: np.random.Generator) -> Array:
    """Draw tables of as many respondents, each taken whole and with their weight."""
    times = np.empty((size, sample.size), dtype=np.uint8)
    step = max(_PICKS_AT_ONCE // sample.size, 1)
    for start in range(0, size, step):
        part = times[start : start + step]
        picks = rng.integers(sample.size, size=part.shape)
        picks += sample.size * np.arange(len(part))[:, None]
        part[:] = np.bincount(picks.ravel(), minlength=part.size).reshape(part.shape)
    return sample.sums(times)


def chi_squares_by_column(cells: Array, bases: Array) -> Array:
    """Return each column's part of the chi-square of some tables, which may have empty lines."""
    shares = divide(bases, bases.sum(axis=-1, keepdims=True))
    expected = shares[..., None] * cells.sum(axis=-2, keepdims=True)
    # Signed sums leave rounding in a column that is empty.
    expected *= expected > 1e-14 * expected.max(axis=(-2, -1), keepdims=True)
    return divide((cells - expected) ** 2, expected).sum(axis=-2)

"""Confidence ellipses from a bootstrap that refits the axes on every replicate."""

from dataclasses import replace
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .arrays import Array, divide
from .categories import side_number
from .errors import SettingError
from .inference import require_counts
from .matrix import to_dense
from .numbering import axis_positions
from .sampling import Steps, are_whole, generator, in_batches, replicate_cost, resampled, without_empty_lines
from .scalings import scaled
from .solution import Solution, solve

if TYPE_CHECKING:
    from .fit import Fit

REPLICATES = 1_000


def ellipse_steps(
    fit: "Fit",
    side: str,
    axes: Any = (1, 2),
    level: float = 0.95,
    seed: int = 0,
    replicates: int = REPLICATES,
) -> Steps[pd.DataFrame]:
    """See `Fit.ellipses`."""
    require_counts(fit)
    own, solution, table = side_number(side), fit._solution, fit._table
    if not (isinstance(level, Real) and 0 < float(level) < 1):
        raise SettingError(f"The confidence level must lie between 0 and 1, not {level!r}.", "level")
    shown = axis_positions(axes, solution.axes.inertias[own].size)
    if len(shown) not in (1, 2):
        raise SettingError("Ellipses need one axis or two.", "axes")

    settings = replace(solution.settings, n_axes=max(shown) + 1)
    cost = replicate_cost(table, settings)
    counts, extra_lines, rng = to_dense(table.counts), table.supplementary[own], generator(seed)
    extra_totals = np.rint(extra_lines.sum(axis=1)).astype(np.int64) * are_whole(extra_lines).all(axis=1)

    def deviations(size: int) -> Array:
        tables = resampled(counts, size, rng)
        refits = solve(without_empty_lines(tables), settings)
        rotation = _rotation(solution, refits, own, shown)
        directions = refits.directions(own)[..., shown] @ rotation
        if settings.draws_profiles(own):
            moves = _profile_moves(solution, own, table.lines(own), tables.mT if own else tables, directions)
            moves = _constrained(refits, own, moves)
        else:
            moves = refits.axes.principal[own][..., shown] @ rotation - solution.axes.principal[own][:, shown]
        if not len(extra_lines):
            return moves
        extra = rng.multinomial(extra_totals, _profiles(extra_lines), (size, len(extra_lines)))
        return np.concatenate([moves, _profile_moves(solution, own, extra_lines, extra, directions)], axis=1)

    shapes = _ellipses((yield from in_batches(deviations, replicates, cost)), level)
    categories = table.categories[own]
    centres = np.pad(scaled(fit, "principal", own)[:, shown], [(0, 0), (0, 2 - len(shown))])
    values = np.hstack([centres, categories.in_table_order(*np.split(shapes, [len(categories.active)]))])
    return pd.DataFrame(values, categories.drawn_labels, ["x", "y", "semi_major", "semi_minor", "angle"])


def _profiles(lines: Array) -> Array:
    """Return the lines as proportions; NaN for one that is empty."""
    totals = lines.sum(axis=-1, keepdims=True)
    return lines / np.where(totals > 0, totals, np.nan)


def _rotation(sample: Solution, refits: Solution, side: int, shown: list[int]) -> Array:
    """Turn each replicate's shown axes as close as they go to the sample's. Ordered axes stay as they are."""
    target = sample.residuals.weights[1 - side][:, None] * sample.axes.standard[1 - side][:, shown]
    agreement = refits.axes.standard[1 - side][..., shown].mT @ target
    kind = sample.settings.axis_kind
    free = np.array([kind == "singular" or (kind == "monotone" and axis > 0) for axis in shown])
    left, _, right = np.linalg.svd(np.where(np.outer(free, free), agreement, np.eye(len(shown))))
    return left @ right


def _profile_moves(sample: Solution, side: int, lines: Any, replicates: Array, directions: Array) -> Array:
    """Project (replicate profile - sample profile) on each replicate's own axes."""
    lines = to_dense(lines)
    moves = (_profiles(replicates) - _profiles(lines)) @ directions
    if sample.residuals.is_response(side):
        moves *= lines.sum(axis=1, keepdims=True) / sample.residuals.n
    return moves


def _constrained(refits: Solution, side: int, moves: Array) -> Array:
    """Pass the moves of a side through its own trends and constraints, as its points were."""
    spaces = [space for space in (refits.restricted.trends[side], refits.restricted.spaces[side]) if space]
    if not spaces:
        return moves
    roots = refits.residuals.roots[side][..., None]
    vectors = roots * np.nan_to_num(moves)
    # The projectors also centre, but a shift of all the points together is part of the error.
    shift = (roots * vectors).sum(axis=-2, keepdims=True) / (roots**2).sum(axis=-2, keepdims=True)
    for space in spaces:
        vectors = space.project(vectors)
    return vectors / roots + shift


def _ellipses(moves: Array, level: float) -> Array:
    """Return semi-axes and angle for each category, from moves (replicates, categories, axes).

    The shape is that of the moves' second moments, and the size is the one that holds `level` of them.
    Replicates in which a category is empty do not count for it.
    """
    used = ~np.isnan(moves[..., 0]).T
    sizes = used.sum(axis=1)
    points = np.pad(np.nan_to_num(moves), [(0, 0), (0, 0), (0, 2 - moves.shape[-1])]).transpose(1, 0, 2)
    variances, frames = np.linalg.eigh(divide(points.mT @ points, sizes[:, None, None]))
    variances *= variances > 1e-12 * variances[:, 1:]
    distances = np.sort(
        np.where(used, divide((points @ frames) ** 2, variances[:, None]).sum(axis=2), np.inf)
    )
    rank = np.minimum(np.ceil(level * (sizes + 1)).astype(int), sizes) - 1
    critical = np.where(sizes > 0, distances[np.arange(len(sizes)), rank], np.nan)
    minor, major = np.sqrt(np.abs(variances) * critical[:, None]).T
    angle = (np.arctan2(frames[:, 1, 1], frames[:, 0, 1]) + np.pi / 2) % np.pi - np.pi / 2
    return np.column_stack([major, minor, np.where(major > 0, angle, 0 * major)])

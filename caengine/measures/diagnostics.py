"""How much each category weighs, shapes the axes and is shown by them, and which cells stand out."""

from typing import Any

import numpy as np
import pandas as pd

from ..fitting import SolvedTable
from ..numerics import Array, divide, sums_of_others, to_dense
from ..tables import COLUMNS, ROWS, Sample
from .numbering import axis_positions

_AT_THE_ORIGIN = 1e-26  # a squared distance that is only rounding
_FEW_EXPECTED = 10  # respondents in a cell


def point_diagnostics(solved: SolvedTable, side: int, axes: Any) -> pd.DataFrame:
    """See `Fit.diagnostics`."""
    solution, categories = solved.solution, solved.table.categories[side]
    residuals, standard = solution.residuals, solution.axes.standard
    shown = axis_positions(axes, min(scores.shape[1] for scores in standard))
    weights, other_roots = residuals.weights[side], residuals.roots[1 - side]
    directions = other_roots[:, None] * standard[1 - side][:, shown]

    inertias = solution.line_inertias[side]
    projections = residuals.matrix.facing(side) @ directions / residuals.roots[side][:, None]
    quality = _quality(solution.axes.principal[side][:, shown], projections, directions, inertias / weights)
    scores = standard[side][:, shown]
    if solution.settings.doubly_polynomial:  # a side's points are then no multiple of its own scores
        scores = divide(solution.axes.principal[side][:, shown], np.sqrt(solution.axes.inertias[side][shown]))
    contributions = weights[:, None] * scores**2
    active = np.column_stack(
        [residuals.masses[side], divide(inertias, solution.total_inertia), quality, contributions]
    )

    table = solved.table
    centred = residuals.centred_profiles(side, table.supplementary[side], table.supplementary_totals[side])
    points, lines = centred @ solution.directions(side)[:, shown], centred / other_roots
    if cut := solution.restricted.cuts[1 - side]:
        lines = lines * cut.free
    extra = np.full((len(lines), active.shape[1]), np.nan)
    extra[:, 2] = _quality(points, lines @ directions, directions, (lines**2).sum(axis=1))
    return diagnostics_frame(categories.in_table_order(active, extra), categories.drawn_labels, shown)


def diagnostics_frame(values: Array, labels: pd.Index, shown: list[int]) -> pd.DataFrame:
    """Label the columns of diagnostics for the axes at these positions."""
    return pd.DataFrame(
        values, labels, ["mass", "inertia", "quality", *(f"contribution_{k + 1}" for k in shown)]
    )


def _quality(points: Array, projections: Array, directions: Array, squared_lengths: Array) -> Array:
    """Return 1 - |line - directions point|^2 / |line|^2, given `projections` = lines directions.

    The square is expanded, so the lines are not needed and the directions need not be orthogonal.
    """
    drawn = (points @ (directions.T @ directions) * points).sum(axis=1)
    explained = 2 * (points * projections).sum(axis=1) - drawn
    # An average profile is shown perfectly at the origin; moved from there, it has no ratio.
    at_origin = np.where(drawn <= _AT_THE_ORIGIN, 1.0, np.nan)
    return np.where(
        squared_lengths > _AT_THE_ORIGIN, np.minimum(divide(explained, squared_lengths), 1), at_origin
    )


def expected_counts(solved: SolvedTable) -> Array:
    return np.outer(solved.solution.residuals.masses[ROWS], solved.table.totals[COLUMNS])


def adjusted_residuals(solved: SolvedTable) -> Array:
    """Return (observed - expected) over its standard error, which is standard normal under independence."""
    expected = expected_counts(solved)
    departures, masses = to_dense(solved.table.counts) - expected, solved.solution.residuals.masses
    if (filled := solved.table.filled) is not None:
        departures[filled] = 0
        if not solved.table.sample:
            return divide(departures, np.sqrt(_variances_beside_gaps(np.where(filled, 0, expected))))
    if sample := solved.table.sample:
        unit = solved.table.mean_weight
        return _by_respondent(sample, departures / unit, expected / unit, masses)
    if solved.table.has_bases:  # as if the evaluations were independent
        variances = expected * np.outer(1 - masses[ROWS], np.maximum(1 - masses[COLUMNS], 0))
        return divide(departures, np.sqrt(variances))
    # In a line that holds nearly everything the subtraction leaves no digits, but departures add up to zero.
    for lines, own in zip((departures, departures.T), masses, strict=True):
        lines[own.argmax()] = 0
        lines[own.argmax()] -= lines.sum(axis=0)
    rows, columns = (np.sqrt(sums_of_others(own)) for own in masses)
    return departures / np.sqrt(expected) / np.outer(rows, columns)


def _variances_beside_gaps(fitted: Array) -> Array:
    """Return fitted x (1 - leverage) for the Poisson model of independence in the cells that are not zero."""
    if fitted.shape[ROWS] < fitted.shape[COLUMNS]:
        return _variances_beside_gaps(fitted.T).T
    totals = fitted.sum(axis=1, keepdims=True)
    profiles = fitted / totals
    # The covariance of the column effects, with the row effects eliminated and the last held at zero.
    information = np.diag(fitted.sum(axis=0)) - fitted.T @ profiles
    covariance = np.pad(np.linalg.inv(information[:-1, :-1]), (0, 1))
    mixed = profiles @ covariance
    spread = np.diag(covariance) - 2 * mixed + (mixed * profiles).sum(axis=1, keepdims=True)
    free = 1 - fitted * (1 / totals + spread)
    return fitted * free * (free > 1e-10)


def _by_respondent(sample: Sample, departures: Array, expected: Array, masses: tuple[Array, Array]) -> Array:
    """Divide the departures by standard errors that come from the respondents.

    A small cell that happens to fall short also shows too little variance, and would stand out for that
    reason alone. It gets back the variance that its missing respondents would have added.
    """
    usual = sample.lines.data @ sample.lines.data / sample.lines.data.sum()
    shortfalls = np.maximum(-departures, 0) * (expected < _FEW_EXPECTED * usual)
    slopes = np.maximum(np.outer(1 - 2 * masses[ROWS], 1 - 2 * masses[COLUMNS]), 0)
    return divide(departures, np.sqrt(sample.departure_squares() + usual * shortfalls * slopes))

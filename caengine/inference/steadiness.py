"""Whether an ordered side's points are steady enough for confidence ellipses."""

from dataclasses import replace

import numpy as np

from ..fitting import SolvedTable, solve
from ..tables import SIDES, side_number
from .chi_square import degrees_of_freedom, part_p_value

_CLEAR = 1e-4  # the large-sample p-value that one of the first two axes must reach
_APART = 2.5  # the least gap between the roots of the chi-squares of a monotone axis and the next


def why_no_ellipses(solved: SolvedTable, side: str) -> str | None:
    """Return why a side's ellipses are withheld, in plain words; None if they are not.

    An ordered side's points are its scores times the strength of each axis. Noise only ever adds to that
    strength, so where there is little else a bootstrap cannot tell how far out the points belong.
    """
    own, solution = side_number(side), solved.solution
    if solved.withheld:
        return solved.withheld
    if solution.settings.draws_profiles(own) or not solution.axes.count:
        return None
    if solution.settings.n_axes == 1:
        solution = solve(solved.table.counts, replace(solution.settings, n_axes=2), solved.table.totals)
    inertias, df = solution.axes.inertias[own][:2], solution.restricted.dimension(1 - own)
    is_monotone = solution.settings.axis_kind == "monotone"
    if is_monotone:
        df += solution.restricted.dimension(own) - 1  # its scores are fitted too
    scale = solved.solution.chi_square_scale * solved.effective_n / (solved.n / solved.table.mean_weight)
    if part_p_value(solved, inertias.max(), min(df, degrees_of_freedom(solved))) >= _CLEAR:
        cause = "the association is too weak"
    elif is_monotone and len(inertias) == 2 and np.ptp(np.sqrt(scale * inertias)) < _APART:
        cause = "the first two axes are too close in strength"
    else:
        return None
    return (
        f"The {SIDES[own]} have no confidence ellipses: {cause} to fix where ordered categories lie, so "
        "ellipses would miss too often. The classical method can draw them."
    )

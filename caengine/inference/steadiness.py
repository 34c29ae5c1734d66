"""Whether an ordered side's points are steady enough for confidence ellipses."""

from ..fitting import SolvedTable
from ..tables import SIDES, side_number
from .chi_square import degrees_of_freedom, part_p_value

_CLEAR = 1e-4  # the large-sample p-value that one of the first two axes must reach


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
    df = solution.restricted.dimension(1 - own)
    if solution.settings.axis_kind == "monotone":
        df += solution.restricted.dimension(own) - 1  # its scores are fitted too
    strongest = solution.axes.inertias[own][:2].max()
    if part_p_value(solved, strongest, min(df, degrees_of_freedom(solved))) < _CLEAR:
        return None
    return (
        f"The {SIDES[own]} have no ellipses: the association is too weak to fix where ordered categories "
        "lie, so their ellipses would miss too often. The classical method can draw them."
    )

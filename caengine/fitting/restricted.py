"""From the residuals to the matrix that is analysed: the subset, the kept trends, then the constraints."""

from dataclasses import dataclass

import numpy as np

from ..numerics import Matrix, Subspace, orthonormal_polynomials
from ..tables import COLUMNS, ROWS
from .residuals import Residuals
from .settings import Settings

Spaces = tuple[Subspace | None, Subspace | None]
_WHOLE: Spaces = (None, None)


@dataclass(frozen=True, eq=False)
class Restricted:
    """Pairs are indexed by side, with None where a side is not restricted.

    Attributes:
        cuts: The spaces of the subset. A side that is cut has no trends or constraints.
        trends: The spaces of the kept polynomial components.
        spaces: The spaces that the constraints leave.
        inside: S with zeros outside the subset.
        kept: `inside` with only the kept trends.
        matrix: `kept` projected on `spaces`. The two steps run in sequence; they are not an intersection.
        room: The dimensions of the two sides before any step.
    """

    cuts: Spaces
    trends: Spaces
    spaces: Spaces
    inside: Matrix
    kept: Matrix
    matrix: Matrix
    room: tuple[int, int]

    def dimension(self, side: int) -> int:
        """Return the most axes that this side leaves room for."""
        limits = [
            space.dimension for space in (self.cuts[side], self.trends[side], self.spaces[side]) if space
        ]
        return min([self.room[side], *limits])


def restrict(residuals: Residuals, settings: Settings) -> Restricted:
    """Apply the subset, components and constraints to a table's residuals, or to a stack of them."""
    room = residuals.dimension(ROWS), residuals.dimension(COLUMNS)
    cuts, inside = _WHOLE, residuals.matrix
    if settings.has_subset:
        rows, columns = (None if own is None else Subspace.keeping(own) for own in settings.subsets)
        cuts, inside = (rows, columns), inside.projected(rows, columns)
    if settings.components is None and not settings.rules:
        return Restricted(cuts, _WHOLE, _WHOLE, inside, inside, inside, room)
    trends = _kept_trends(residuals, settings, ROWS), _kept_trends(residuals, settings, COLUMNS)
    rows, columns = (settings.restriction(side).subspace(residuals.roots[side]) for side in (ROWS, COLUMNS))
    kept = inside.projected(*trends)
    return Restricted(cuts, trends, (rows, columns), inside, kept, kept.projected(rows, columns), room)


def _kept_trends(residuals: Residuals, settings: Settings, side: int) -> Subspace | None:
    if settings.components is None or side not in settings.ordered:
        return None
    scores = settings.scores[side]
    degrees = np.array([degree for degree in settings.components if degree < len(scores)])
    if len(degrees) == len(scores) - 1:
        return None
    polynomials = orthonormal_polynomials(scores, residuals.weights[side], degrees[-1])
    return Subspace.spanned_by(residuals.roots[side][..., None] * polynomials[..., degrees - 1])

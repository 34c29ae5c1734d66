"""From the residuals to the matrix that is analysed: first the kept trends, then the constraints."""

from dataclasses import dataclass

import numpy as np

from ..numerics import Matrix, Subspace, orthonormal_polynomials
from ..tables import COLUMNS, ROWS
from .residuals import Residuals
from .settings import Settings

Spaces = tuple[Subspace | None, Subspace | None]


@dataclass(frozen=True, eq=False)
class Restricted:
    """Pairs are indexed by side, with None where a side is not restricted.

    Attributes:
        trends: The spaces of the kept polynomial components.
        spaces: The spaces that the constraints leave.
        kept: S with only the kept trends.
        matrix: `kept` projected on `spaces`. The two steps run in sequence; they are not an intersection.
        room: The dimensions of the two sides before either step.
    """

    trends: Spaces
    spaces: Spaces
    kept: Matrix
    matrix: Matrix
    room: tuple[int, int]

    def dimension(self, side: int) -> int:
        """Return the most axes that this side leaves room for."""
        limits = [space.dimension for space in (self.trends[side], self.spaces[side]) if space]
        return min([self.room[side], *limits])


def restrict(residuals: Residuals, settings: Settings) -> Restricted:
    """Apply the settings' components and constraints to a table's residuals, or to a stack of them."""
    room = residuals.dimension(ROWS), residuals.dimension(COLUMNS)
    if settings.components is None and not settings.rules:
        return Restricted((None, None), (None, None), residuals.matrix, residuals.matrix, room)
    trends = _kept_trends(residuals, settings, ROWS), _kept_trends(residuals, settings, COLUMNS)
    rows, columns = (settings.restriction(side).subspace(residuals.roots[side]) for side in (ROWS, COLUMNS))
    kept = residuals.matrix.projected(*trends)
    return Restricted(trends, (rows, columns), kept, kept.projected(rows, columns), room)


def _kept_trends(residuals: Residuals, settings: Settings, side: int) -> Subspace | None:
    if settings.components is None or side not in settings.ordered:
        return None
    scores = settings.scores[side]
    degrees = np.array([degree for degree in settings.components if degree < len(scores)])
    if len(degrees) == len(scores) - 1:
        return None
    polynomials = orthonormal_polynomials(scores, residuals.weights[side], degrees[-1])
    return Subspace.spanned_by(residuals.roots[side][..., None] * polynomials[..., degrees - 1])

"""The monotone first axis: choose the search that suits the problem, and put the problem in its terms."""

from dataclasses import dataclass
from math import comb

import numpy as np

from .arrays import Array, divide, orthonormal
from .categories import COLUMNS, ROWS
from .isotonic import climb_both_sides, climb_one_side, gap_normals, order_projection, step_scores
from .matrix import Matrix
from .poolings import best_gaps, best_in_subspace
from .residuals import Residuals
from .restricted import Spaces
from .settings import Settings
from .subspaces import Subspace
from .svd import leading_singular

_TIED = 1e-10  # standard scores closer than this are tied
_MOST_GAPS_IN_SUBSPACE = 200


@dataclass(frozen=True)
class _Effort:
    """The most gaps and constrained poolings to search exactly, and the step vectors to start from beyond."""

    gaps: int
    poolings: int
    starts: int


_FOR_A_TABLE = _Effort(gaps=19, poolings=2**16, starts=100)
_FOR_REPLICATES = _Effort(gaps=16, poolings=2**10, starts=5)


def monotone_scores(
    matrix: Matrix, residuals: Residuals, spaces: Spaces, settings: Settings
) -> tuple[dict[int, Array], bool]:
    """Find the ordered standard scores with the most inertia in a matrix that is already constrained.

    Returns:
        The scores (..., categories) of each ordered side, all zero if no ordered scores have any inertia,
        and whether they are proven optimal.
    """
    effort = _FOR_REPLICATES if matrix.is_stack else _FOR_A_TABLE
    sides, weights = settings.ordered, residuals.weights
    dimensions = [_dimension(matrix, spaces, side) for side in sides]
    if not all(dimensions):
        return {side: np.zeros_like(weights[side]) for side in sides}, True

    gaps = sum(matrix.shape[side] - 1 for side in sides)
    free = sum(dimensions) == gaps
    if gaps <= (effort.gaps if free else _MOST_GAPS_IN_SUBSPACE) and (
        free or sum(comb(gaps, ties) for ties in range(sum(dimensions))) <= effort.poolings
    ):
        scores, optimal = _search(matrix, residuals, spaces, sides, free), True
    elif matrix.is_stack:
        found = [
            _climb(matrix[k], [w[k] for w in weights], [s and s[k] for s in spaces], settings, effort)[0]
            for k in range(len(matrix.counts))
        ]
        scores, optimal = [np.stack(one_side) for one_side in zip(*found, strict=True)], False
    else:
        scores, optimal = _climb(matrix, list(weights), list(spaces), settings, effort)
    return {side: _tidied(y, weights[side]) for side, y in zip(sides, scores, strict=True)}, optimal


def _dimension(matrix: Matrix, spaces: Spaces, side: int) -> int:
    space = spaces[side]
    return matrix.shape[side] - 1 if space is None else space.dimension


def _search(
    matrix: Matrix, residuals: Residuals, spaces: Spaces, sides: tuple[int, ...], free: bool
) -> list[Array]:
    """Search every pooling: over step vectors if the sides are free, else over a basis of their scores."""
    scores, vectors = [], []
    for side in sides:
        roots, space = residuals.roots[side][..., None], spaces[side]
        if space and not free:
            vectors.append(space.basis())
        else:
            steps = roots * step_scores(residuals.weights[side], np.arange(matrix.shape[side] - 1))
            vectors.append(steps if free else orthonormal(steps, tolerance=0))
        scores.append(vectors[-1] / roots)

    image = matrix.facing(1 - sides[-1]) @ vectors[-1]
    if len(sides) == 1:
        forms = (image.mT @ image)[None]
    else:
        # u' M v is the quadratic form of [[0, M], [M', 0]]; its negative lets the row scores fall.
        cross = vectors[ROWS].mT @ image
        form = np.roll(_block_diagonal([cross, cross.mT]), cross.shape[-2], axis=-1)
        forms = np.stack([form, -form])

    shape = _block_diagonal([v.mT @ v for v in vectors] if free else [gap_normals(y) for y in scores])
    shapes = np.broadcast_to(shape, (len(forms), *shape.shape))
    values, points = (best_gaps if free else best_in_subspace)(
        forms.reshape(-1, *forms.shape[-2:]), shapes.reshape(-1, *shape.shape[-2:])
    )
    values, points = values.reshape(forms.shape[:-2]), points.reshape(forms.shape[:-1])
    falling = (values[-1] > values[0] * (1 + 1e-12))[..., None]
    point = np.where(falling, points[-1], points[0])[..., None]
    found = [
        (y @ part)[..., 0]
        for y, part in zip(scores, np.split(point, [scores[0].shape[-1]], -2), strict=False)
    ]
    return [np.where(falling, -found[0], found[0]), *found[1:]]


def _block_diagonal(blocks: list[Array]) -> Array:
    if len(blocks) == 1:
        return blocks[0]
    first, second = blocks
    (height, width), stack = first.shape[-2:], first.shape[:-2]
    joined = np.zeros((*stack, height + second.shape[-2], width + second.shape[-1]))
    joined[..., :height, :width], joined[..., height:, width:] = first, second
    return joined


def _climb(
    matrix: Matrix, weights: list[Array], spaces: list[Subspace | None], settings: Settings, effort: _Effort
) -> tuple[list[Array], bool]:
    """Take the classical axis if it is in order, which is then optimal; else the best local optimum."""
    sides, roots = settings.ordered, [np.sqrt(w)[:, None] for w in weights]
    u, values, v = leading_singular(matrix, 1)
    if not len(values):
        return [np.zeros_like(weights[side]) for side in sides], True
    classical = [(u, v)[side][:, 0] / roots[side][:, 0] for side in sides]
    if all(min(-np.diff(y).min(), np.diff(y).max()) <= _TIED for y in classical):
        return [y * np.sign(classical[-1][-1] - classical[-1][0]) for y in classical], True

    projections, starts = [], []
    for side, y in zip(sides, classical, strict=True):
        cuts = np.unique(np.linspace(0, len(y) - 2, effort.starts).round().astype(int))
        starts.append(roots[side] * np.column_stack([y, -y, step_scores(weights[side], cuts)]))
        projections.append(order_projection(weights[side], settings.restriction(side), spaces[side]))
    finish = effort is _FOR_A_TABLE
    if len(sides) == 1:
        vectors = [climb_one_side(matrix.facing(1 - sides[0]), projections[0], starts[0], finish)]
    else:
        vectors = list(climb_both_sides(matrix, projections, [starts[ROWS], starts[COLUMNS]], finish))
    found = [(vector / roots[side])[:, 0] for side, vector in zip(sides, vectors, strict=True)]
    return found, not all(y.any() for y in found)


def _tidied(scores: Array, weights: Array) -> Array:
    """Standardise ordered scores so that their ties and their order hold exactly, not just to rounding."""
    gaps = np.diff(scores, axis=-1, prepend=scores[..., :1])
    direction = np.sign(gaps.sum(axis=-1, keepdims=True))
    levels = np.cumsum(gaps * direction > _TIED, axis=-1)
    # Every category of a run of ties takes the score of the run's first.
    firsts = np.where(np.diff(levels, axis=-1, prepend=-1) > 0, np.arange(scores.shape[-1]), 0)
    scores = np.take_along_axis(scores, np.maximum.accumulate(firsts, axis=-1), axis=-1)
    scores = scores - (weights * scores).sum(axis=-1, keepdims=True) / weights.sum(axis=-1, keepdims=True)
    return divide(scores, np.sqrt((weights * scores**2).sum(axis=-1, keepdims=True)))


def search_cost(shape: tuple[int, int], settings: Settings) -> float:
    """Estimate the microseconds that the search takes for one replicate."""
    gaps = sum(shape[side] - 1 for side in settings.ordered)
    problems = len(settings.ordered)
    if any(rule.side in settings.ordered for rule in settings.rules):
        return problems * 25 * 2 ** min(gaps, 10)
    if gaps <= _FOR_REPLICATES.gaps:
        return problems * (2 * gaps**2 + 2**gaps)
    return problems * (10_000 + 0.1 * shape[ROWS] * shape[COLUMNS])

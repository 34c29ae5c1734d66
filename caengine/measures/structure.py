"""Features of a table or of its settings that change how the map must be read."""

from collections.abc import Hashable

import numpy as np

from ..fitting import Solution, SolvedTable
from ..numerics import Array
from ..tables import COLUMNS, ROWS, linked_parts


def unconnected_blocks(solved: SolvedTable) -> list[tuple[list[Hashable], list[Hashable]]]:
    """Return the rows and columns of each part that no count links with another, the smallest first."""
    # Evaluations link all the rows of a multiple-response analysis, whatever was ticked.
    rows, columns = linked_parts(
        solved.table.counts >= 0 if solved.table.has_bases else solved.table.counts > 0
    )
    labels = [categories.active_labels for categories in solved.table.categories]
    by_size = np.argsort(np.bincount(rows, solved.table.totals[ROWS]), kind="stable")
    return [(list(labels[ROWS][rows == k]), list(labels[COLUMNS][columns == k])) for k in by_size]


def idle_constraints(solution: Solution) -> list[bool]:
    """Say of each constraint whether, taken alone, it leaves its side every score that it had."""
    roots = solution.residuals.roots
    spaces = [(rule.restriction.subspace(roots[rule.side]), rule.side) for rule in solution.settings.rules]
    return [not space or space.dimension == len(roots[side]) - 1 for space, side in spaces]


def tied_by_constraints(solution: Solution, side: int) -> Array:
    """Say of each pair of neighbours whether the linear constraints alone give them one score."""
    space, roots = solution.restricted.spaces[side], solution.residuals.roots[side]
    if not space:
        return np.zeros(len(roots) - 1, dtype=bool)
    scores = space.basis() / roots[:, None]
    return np.abs(np.diff(scores, axis=0)).max(axis=1, initial=0) <= 1e-9 * np.abs(scores).max(initial=0)


def copies_coincide(solution: Solution, side: int) -> bool:
    """Whether a supplementary copy of an active category of this side would be drawn on top of it."""
    restricted = solution.restricted
    return solution.settings.draws_profiles(side) and not (restricted.spaces[side] or restricted.trends[side])

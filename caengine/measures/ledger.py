"""Where the total inertia goes, and what each constraint costs."""

from dataclasses import replace

from ..fitting import Solution, restrict, singular_axes
from ..numerics import Matrix
from ..tables import ROWS


def inertia_ledger(solution: Solution) -> dict[str, float]:
    """Split the total into what a subset, dropped trends and constraints take, and what the axes keep."""
    total, restricted = solution.total_inertia, solution.restricted
    inside = _within(restricted.inside, total, total) if any(restricted.cuts) else total
    kept = _within(restricted.kept, inside, total) if any(restricted.trends) else inside
    axes = _within(restricted.matrix, kept, total) if any(restricted.spaces) else kept
    outside = {"outside_subset": total - inside} if any(restricted.cuts) else {}
    return {
        "total": total,
        **outside,
        "dropped_trends": inside - kept,
        "constraints": kept - axes,
        "axes": axes,
    }


def constraint_costs(solution: Solution) -> list[float]:
    """Return, for each constraint, the inertia that the axes would gain if it alone were lifted."""
    settings, held = solution.settings, inertia_ledger(solution)["axes"]
    costs = []
    for rule in settings.rules:
        others = replace(settings, rules=tuple(other for other in settings.rules if other is not rule))
        freed = restrict(solution.residuals, others).matrix.sum_of_squares()
        costs.append(loss(freed, held, solution.total_inertia))
    return costs


def order_cost(solution: Solution) -> float:
    """Return what a monotone axis 1 gives up against the first axis under the same linear constraints."""
    if not solution.axes.count:
        return 0.0
    unordered = singular_axes(solution.restricted.matrix, solution.residuals, 1, 1)
    return loss(unordered.inertias[ROWS][0], solution.axes.inertias[ROWS][0], solution.total_inertia)


def loss(before: float, after: float, total: float) -> float:
    """Return a drop in inertia. One that is only rounding is exactly zero, as for a redundant constraint."""
    return float(before - after) if total and before - after > 1e-13 * total else 0.0


def _within(matrix: Matrix, limit: float, total: float) -> float:
    inertia = matrix.sum_of_squares()
    return inertia if loss(limit, inertia, total) else limit

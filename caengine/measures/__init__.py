"""What is read off a solution: coordinates, diagnostics, distances, the ledger and trends."""

from .diagnostics import adjusted_residuals, diagnostics_frame, expected_counts, point_diagnostics
from .distances import distance_table, fit_of
from .ledger import constraint_costs, inertia_ledger, loss, order_cost
from .numbering import axis_index, axis_positions, by_axis
from .scalings import (
    check_scaling,
    group_points,
    indicator_shares,
    offered_scalings,
    principal_sides,
    readable,
    scaled,
    why_not,
)
from .structure import copies_coincide, idle_constraints, tied_by_constraints, unconnected_blocks
from .trends import trend_table, trends_of

__all__ = [
    "adjusted_residuals",
    "axis_index",
    "axis_positions",
    "by_axis",
    "check_scaling",
    "constraint_costs",
    "copies_coincide",
    "diagnostics_frame",
    "distance_table",
    "expected_counts",
    "fit_of",
    "group_points",
    "idle_constraints",
    "indicator_shares",
    "inertia_ledger",
    "loss",
    "offered_scalings",
    "order_cost",
    "point_diagnostics",
    "principal_sides",
    "readable",
    "scaled",
    "tied_by_constraints",
    "trend_table",
    "trends_of",
    "unconnected_blocks",
    "why_not",
]

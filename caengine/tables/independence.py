"""Whether a table can be taken for a sample of independent counts, as tests and ellipses assume."""

from collections.abc import Sequence

import numpy as np

from ..numerics import Array, Counts
from ..wording import quoted
from .categories import COLUMNS, ROWS, SIDES
from .table import Table
from .tabulated import Design

_LARGEST_SAMPLE = 1e18  # numpy draws counts as 64-bit integers


def why_withheld(table: Table, independent_counts: bool | None) -> str | None:
    """Say why tests and ellipses would not be valid for this table, or return None."""
    if table.respondents:
        return None
    if table.overlapping and independent_counts is None:
        return (
            f"Tests and ellipses need independent counts, and the groups {quoted(table.overlapping)} "
            "count the same people. Keep one group."
        )
    design = table.parts.design if table.parts else "single"
    counts = table.counts if table.filled is None else np.where(table.filled, 0, table.counts)
    return why_not_counts(counts, (table.totals, table.handed_totals), design, independent_counts)


def why_not_counts(
    counts: Counts, margins: Sequence[tuple[Array, Array]], design: Design, independent_counts: bool | None
) -> str | None:
    """Say why cells without respondents are not independent counts. Their own margins come first."""
    if design != "single":
        answers = "several ratings" if design == "grid" else "any number of ticks"
        return f"Tests and ellipses need the respondents, who each gave {answers}. Only totals are at hand."
    opening = "Tests and ellipses need independent counts"
    if independent_counts is False:
        return f"{opening}, and this table is marked as pick-any answers, weights or amounts."
    cells = counts if isinstance(counts, np.ndarray) else counts.data
    if not are_whole(cells).all():
        return f"{opening}, and some cells are not whole numbers."
    if margins[0][ROWS].sum() > _LARGEST_SAMPLE:
        return f"{opening}, and the cells are too large to be counts."
    for side in (ROWS, COLUMNS) if independent_counts is None else ():
        for totals in margins:
            if _are_hundreds(totals[side], int(np.count_nonzero(totals[1 - side]))):
                return (
                    f"{opening}, and all the {SIDES[side]} add up to 100, as percentages do. "
                    "If they are counts, confirm that."
                )
    return None


def are_whole(cells: Array) -> Array:
    """Mark the whole numbers, allowing for the rounding in a count worked out from a proportion."""
    return np.abs(cells - np.rint(cells)) <= 4 * np.finfo(float).eps * cells


def _are_hundreds(totals: Array, cells_in_a_line: int) -> bool:
    """Whether rounded percentages would give these totals: each cell errs by up to a half, mostly less."""
    errors = totals[totals > 0] - 100
    allowed = min(cells_in_a_line / 2, np.sqrt(cells_in_a_line))
    return bool(
        errors.size
        and ((errors > -allowed) & (errors <= allowed)).all()
        and abs(errors.mean()) <= max(allowed / 2, 0.5)
    )

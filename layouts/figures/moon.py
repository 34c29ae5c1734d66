"""The moon plot: rows as points inside a circle, and columns as directions on its rim."""

from dataclasses import replace

import numpy as np

from .looks import Look
from .style import Figure, unit_circle

REACH = 0.82  # of the furthest row, where the rim is 1
SMALLEST, LARGEST = 0.8, 1.5  # of the font size


def on_the_moon(rows: Look, columns: Look) -> tuple[list[Look], Figure, dict[str, float]]:
    """The two sides' new places, the rim, and by id how large each column's label is."""
    lengths = np.linalg.norm(columns.at, axis=1)
    inside = rows.at * REACH / (np.linalg.norm(rows.at, axis=1).max() or 1)
    has_direction = lengths > 1e-12
    rim = columns.at / np.where(has_direction, lengths, 1)[:, None]
    scales = np.maximum(LARGEST * np.sqrt(lengths / (lengths.max() or 1)), SMALLEST)
    ticks = replace(columns, at=rim, sizes=columns.sizes * 0.6, is_shown=columns.is_shown & has_direction)
    circle = unit_circle(name="rim", meta="line")
    return (
        [replace(rows, at=inside), ticks],
        circle,
        dict(zip(columns.group.ids, scales.tolist(), strict=True)),
    )

"""Formulas that were never calculated, as libraries write them."""

import numpy as np

from ...tables import is_total_name
from ..sheets import BLANK, DASH, ERROR, TEXT, UNCALCULATED, Cells, words


def without_derived_lines(cells: Cells) -> Cells:
    """Blank the lines that hold only such formulas and are totals, percentages or unlabelled.

    They would be set aside if they had been calculated, so they are no reason to refuse the table.
    """
    pending = (cells.texts == UNCALCULATED)[cells.codes]
    kinds = cells.kind_grid
    number = (kinds >= DASH) & (kinds != ERROR)
    if not number.any():
        return cells
    derived = np.zeros_like(pending)
    for turn in (np.asarray, np.transpose):
        for k in np.flatnonzero(turn(pending).any(axis=1)).tolist():
            own, waiting = turn(kinds)[k], turn(pending)[k]
            start = int(waiting.argmax())
            labels = np.flatnonzero(own[:start] == TEXT)
            if turn(number)[k, labels[-1] if len(labels) else 0 :].any():
                continue
            is_bare = bool((own[~waiting] == BLANK).all())
            if is_bare or any(map(_is_derived, cells.texts[turn(cells.codes)[k, labels[-2:]]])):
                turn(derived)[k] |= waiting
    return cells.blanked(derived)


def _is_derived(label: str) -> bool:
    return is_total_name(label) or bool(words.PERCENT.search(label) or words.STATISTIC.fullmatch(label))

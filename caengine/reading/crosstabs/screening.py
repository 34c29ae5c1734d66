"""Set aside the lines of a table that are not categories: totals, percentages, means and bases."""

import numpy as np

from ...tables import Totals, find_totals, is_total_name
from ..notes import Log, naming
from ..sheets import words
from .lines import Labels, Lines, innermost
from .measures import are_fractions


def screen_totals(counts: np.ndarray, rows: Lines, columns: Lines, log: Log, rows_only: bool = False) -> None:
    """Drop grand totals, and give subtotals the role of being left out."""
    sides = ((rows, columns), (columns, rows))[: 2 - rows_only]

    def search(lines: Lines, other: Lines, expected: bool) -> Totals:
        return find_totals(lines.view(counts, other), lines.full_labels(), expected)

    found = [search(lines, other, False) for lines, other in sides]
    # Margins come in pairs, so one total vouches for a doubtful one on the other side.
    for k, (lines, other) in enumerate(sides):
        if found[k].possible and (rows_only or found[1 - k].grand or found[1 - k].possible):
            found[k] = search(lines, other, True)
    for (lines, _), totals in zip(sides, found, strict=True):
        _apply_totals(lines, totals, log)
    for lines, other in sides:
        _screen_overall_profile(counts, lines, other, log)


def _screen_overall_profile(counts: np.ndarray, lines: Lines, other: Lines, log: Log) -> None:
    """In a table of percentages, the line for everyone together is an average of the rest, not a sum."""
    values = lines.view(counts, other)[:, [i not in other.roles for i in other.kept.tolist()]]
    if not 2 < len(values) < 100 or lines.roles or not np.isfinite(values).all():
        return
    labels = lines.full_labels()
    add_up = np.allclose(values.sum(axis=1), 100, atol=4)
    for i in (0, len(values) - 1):
        rest = np.delete(values, i, axis=0)
        if (values[i] < rest.min(axis=0)).any() or (values[i] > rest.max(axis=0)).any():
            continue
        is_named = is_total_name(labels[i]) and values.max() <= 100 and (add_up or values.shape[1] > 4)
        if is_named or (add_up and values.shape[1] > 2 * len(values) and _best_mixture(values) == i):
            said = naming(lines.noun, [labels[i]], "looks like the average of the others", "")
            if not log.includes(lines.finding("average"), said, uncertain=True):
                lines.roles[int(lines.kept[i])] = "left_out"
            return


def _best_mixture(values: np.ndarray) -> int | None:
    """The line that a weighted mean of three or more others gives to within rounding, if it stands out."""
    from scipy.optimize import nnls

    fits = [nnls(np.delete(values, i, axis=0).T, line, maxiter=10_000) for i, line in enumerate(values)]
    errors = np.array([error for _, error in fits]) / np.sqrt(values.shape[1])
    best, second = np.argsort(errors)[:2]
    stands_out = errors[best] < min(0.4, 0.8 * errors[second]) and (fits[best][0] > 0.02).sum() > 2
    return int(best) if stands_out else None


def _apply_totals(lines: Lines, totals: Totals, log: Log) -> None:
    labels = lines.full_labels()
    grand, possible = (
        [i for i in at if lines.kept[i] not in lines.ticked] for at in (totals.grand, totals.possible)
    )
    totals = Totals(grand, totals.subtotals, possible, totals.inexact and bool(grand))

    def sentence(positions: list[int], singular: str, plural: str) -> str:
        return naming(lines.noun, [labels[i] for i in positions], singular, plural)

    if totals.subtotals:
        said = sentence(totals.subtotals, "looks like a subtotal", "look like subtotals")
        if not log.includes(lines.finding("subtotal"), said, uncertain=True):
            lines.roles.update(dict.fromkeys(lines.kept[totals.subtotals].tolist(), "left_out"))
    if totals.inexact:
        said = sentence(
            totals.grand, "looks like a total, though it is not the exact sum of the rest", "are totals"
        )
    elif totals.grand:
        said = sentence(totals.grand, "is a total", "are totals")
    elif totals.possible:
        said = sentence(totals.possible, "may be a total", "may be totals")
    else:
        return
    doubtful = totals.inexact or not totals.grand
    if not log.includes(lines.finding("total"), said, default=not totals.grand, uncertain=doubtful):
        lines.drop(totals.grand or totals.possible)


def find_statistics(values: np.ndarray, percent: np.ndarray, lines: Lines) -> tuple[np.ndarray, np.ndarray]:
    """Masks of the lines that are not counts: those that say so, and those whose numbers suggest it.

    `values` has this side's kept lines as its rows, and `percent` marks cells with a percent sign.
    """
    parts = lines.parts()
    n_known = np.isfinite(values).sum(axis=1)
    is_base = np.array([any(map(words.BASE.fullmatch, line)) for line in parts], dtype=bool)
    is_percent = np.array([any(map(words.PERCENT.search, line)) for line in parts], dtype=bool)
    is_percent |= percent.sum(axis=1) >= np.maximum(0.8 * n_known, 1)
    # A bare "N" or "Base" could be a category, unless it is at an end and could be the base of the rest.
    bare = [i for i, line in enumerate(parts) if line and words.BARE_BASE.fullmatch(line[-1])]
    is_total = np.array([any(map(is_total_name, line)) for line in parts], dtype=bool)
    is_summary = _summaries(values, parts, is_base | is_total, bare)
    others = np.flatnonzero(~is_base & ~is_summary).tolist()
    if len(bare) == 1 and len(others) > 2 and bare[0] in (others[0], others[-1]):
        others.remove(bare[0])
        base, rest = np.nan_to_num(values[bare[0]]), np.nan_to_num(values[others])
        sums = rest.sum(axis=0)
        is_base[bare[0]] = (
            is_percent[others].all()
            or np.allclose(sums, 100, atol=2)
            or np.allclose(sums, 200, atol=2)
            or (len(parts[bare[0]][-1]) > 1 and (base >= rest.max(axis=0)).all())
        )
    is_base |= is_summary
    stated = is_base | is_percent if (~is_base & ~is_percent & ~is_total).sum() > 1 else is_base
    if (~stated).sum() < 2:
        stated = np.zeros_like(stated)
    suggested = np.zeros_like(stated)
    suggested[~stated] = _fractional_lines(
        values[~stated], [line for line, out in zip(parts, stated, strict=True) if not out], lines.noun
    )
    if lines.noun == "column":
        suggested |= _sizes(values, parts, stated | suggested | is_total)
    return stated, suggested


def _summaries(values: np.ndarray, parts: Labels, is_margin: np.ndarray, bare: list[int]) -> np.ndarray:
    """Mask of the medians, deviations and the like that follow the categories.

    "Mean" can be a category too, so in whole numbers it needs the company of another.
    """
    labels = [innermost(line) for line in parts]
    found = np.zeros(len(parts), dtype=bool)
    for i in range(len(parts))[::-1]:
        found[i] = bool(words.SUMMARY.fullmatch(labels[i]))
        if not (found[i] or is_margin[i] or i in bare or labels[i].lower().startswith(("total", "net"))):
            break
    named = [labels[i].lower() for i in np.flatnonzero(found)]
    is_category = named in (["mean"], ["moyenne"], ["mediana"]) and not np.nansum(values[found] % 1)
    is_class = all(label.endswith(("quartile", "percentile")) for label in named)
    return found & (not is_category and not is_class and (~found & ~is_margin).sum() > 1)


def _sizes(values: np.ndarray, parts: Labels, is_out: np.ndarray) -> np.ndarray:
    """Mask of the columns that are named as measurements, and have a unit or dwarf the counts."""
    labels = [innermost(line) for line in parts]
    has_unit = np.array([bool(words.IN_UNITS.fullmatch(label)) for label in labels]) & ~is_out
    is_named = np.array([bool(words.SIZE.search(label)) for label in labels]) & ~is_out
    is_count = ~(has_unit | is_named | is_out)
    if is_count.sum() < 2 or not (has_unit | is_named).any():
        return np.zeros_like(is_out)
    sizes = np.nansum(values, axis=1)
    counted = np.flatnonzero(is_count)
    is_outside = ~np.isin(np.arange(len(parts)), np.arange(counted[0], counted[-1]))
    dwarfs = sizes > max(2 * sizes[counted].max(), 5 * np.median(sizes[counted]))
    return (has_unit & (is_named | dwarfs)) | (is_named & dwarfs & is_outside)


def _fractional_lines(values: np.ndarray, parts: Labels, noun: str) -> np.ndarray:
    """Mask of the lines of fractions in a table that otherwise holds whole numbers."""
    n_fractions = are_fractions(values).sum(axis=1)
    whole = n_fractions == 0
    fractional = ~whole & (2 * n_fractions >= np.isfinite(values).sum(axis=1))
    none = np.zeros_like(whole)
    if whole.sum() < 2 or not fractional.any():
        return none
    last_level = [line[-1] if line else "" for line in parts]
    whole_labels = {label for label, is_whole in zip(last_level, whole, strict=True) if is_whole}
    is_named = np.array([any(map(words.STATISTIC.search, line)) for line in parts])
    repeats = np.array([bool(label) and label in whole_labels for label in last_level])
    if fractional.sum() > 1 and (len(whole_labels) == 1 or (repeats | is_named)[~whole].all()):
        # The categories come again as expected counts or shares, in turns or after the counts.
        first = int((~whole).argmax())
        again = np.array([label in last_level[:first] for label in last_level]) & (
            np.arange(len(whole)) > first
        )
        return ~whole | (again & (len(set(last_level[:first])) > 1))
    if (~whole & ~fractional & ~is_named).sum() > 0.1 * len(whole) or 2 * whole.sum() < len(whole):
        return none
    found = fractional & is_named
    if noun == "column" and values.shape[1] > 4 and whole.sum() > 3:
        # Measurements stand together before or after the counts, and some of them are whole numbers.
        is_size = np.array([bool(words.SIZE.search(label)) for label in last_level])
        for order in (np.arange(len(whole)), np.arange(len(whole))[::-1]):
            marks = (fractional | is_size)[order]
            ends = np.flatnonzero(marks & (2 * marks.cumsum() > np.arange(1, len(marks) + 1)))
            run = order[: ends.max(initial=-1) + 1]
            found[run] |= fractional[run].any()
    return found if (~found).sum() > 1 else none

"""Cross-tabulate a long or respondent-level file."""

import math
from itertools import islice

import numpy as np
import pandas as pd

from ...errors import TableError
from ...wording import excerpt, excerpts
from ..crosstabs import Lines, Table, screen_totals
from ..results import Choice, Records
from .cases import Cases
from .double_counting import avoid_double_counting
from .fields import Categories, Field

_MAX_CHOICES = 4


def cross_tabulate(cases: Cases) -> Table:
    log = cases.log
    row_fields, column_fields = _choose_variables(cases)
    is_pick_any = len(column_fields) > 1
    crossed = row_fields + column_fields * (not is_pick_any)
    answers = cases.answers(crossed)
    if cases.is_long:
        avoid_double_counting(cases, answers, row_fields + column_fields)
    weights = cases.weights()
    row_codes, rows = _side(cases, "row", row_fields, answers[: len(row_fields)])

    if is_pick_any:
        log.limits.check("table_cells", rows.size * len(column_fields), "The table would have")
        columns = Lines("column", [""], [[field.name for field in column_fields]], len(column_fields))
        ticks = [_ticks(field)[cases.keep] for field in column_fields]
        counts = np.column_stack([np.bincount(row_codes, tick * weights, rows.size) for tick in ticks])
        _note_blank_items(cases, column_fields)
    else:
        column_codes, columns = _side(cases, "column", column_fields, answers[-1:])
        log.limits.check("table_cells", rows.size * columns.size, "The table would have")
        cell = row_codes * columns.size + column_codes
        counts = np.bincount(cell, weights, rows.size * columns.size).reshape(rows.size, columns.size)
    if np.isinf(counts).any():
        raise TableError("The counts are too large to add up.")
    bad_cells = {}
    for line in np.flatnonzero(np.isnan(weights))[::-1].tolist():
        for j in range(columns.size) if is_pick_any else [int(column_codes[line])]:
            bad_cells[int(row_codes[line]), j] = cases.count_text(line)
    if cases.is_long:
        screen_totals(counts, rows, columns, log)
    elif not is_pick_any and counts.max() == 1 and log.options.count is None:
        _offer_counts(cases, crossed)
    return Table(counts, bad_cells, rows, columns)


def collect_records(cases: Cases, names: list[str] | None) -> Records:
    """The named variables, or all categorical ones, with a line for every case that passes the filters."""

    def kind(field: Field) -> str:
        """A word that stands on one counted line only may still be the answer of many."""
        return "category" if cases.counts_cases and not field.is_numeric else cases.kind(field)

    if names is None:
        fields = [f for f in cases.listing.fields if kind(f) in ("category", "binary") and f.n_levels > 1]
        skipped = [field.name for field in cases.listing.fields if kind(field) == "identifier"]
        if skipped:
            cases.log.note(f"Not used, as an identifier or free text: {excerpts(skipped)}.")
    else:
        fields = list(dict.fromkeys(map(cases.listing.field, names)))
    if not fields:
        raise TableError("The file has no categorical variables.")
    for field in fields:
        if kind(field) == "identifier":
            raise TableError(
                f"{excerpt(field.name)} has {field.n_levels:,} different values in {field.n_answers:,} "
                "lines, so it is an identifier or free text, not a set of categories."
            )
    answers = cases.answers(fields, drop_missing=False)
    if cases.is_long:
        avoid_double_counting(cases, answers, fields, also_own=True)
    weights = cases.weights()
    if np.isnan(weights).any():
        line = int(np.isnan(weights).argmax())
        raise TableError(f"{cases.place(line)} has no usable count: {excerpts([cases.count_text(line)])}.")
    columns = {
        field.name: pd.Categorical.from_codes(codes[cases.keep], pd.Index(labels)).remove_unused_categories()
        for field, (codes, labels, _) in zip(fields, answers, strict=True)
    }
    return Records(pd.DataFrame(columns), weights if cases.count else None, cases.log.notes)


def _choose_variables(cases: Cases) -> tuple[list[Field], list[Field]]:
    """The user's row and column variables, with a guess for whichever is left open."""
    log = cases.log
    rows, columns = (
        list(dict.fromkeys(map(cases.listing.field, names or [])))
        for names in (log.options.rows, log.options.columns)
    )
    for field in [*rows, *columns]:
        if field is cases.count or (field in rows and field in columns):
            raise TableError(f"{excerpt(field.name)} is chosen twice. Rows, columns and count must differ.")
    if not (rows and columns):
        rows, columns = _guess_variables(cases, rows, columns)
    else:
        again = Choice("Guess again", {"rows": None, "columns": None})
        log.note("The rows and columns are the variables that you chose.", again, quiet=True)
    log.guesses.update(rows=[field.name for field in rows], columns=[field.name for field in columns])
    return rows, columns


def _guess_variables(
    cases: Cases, rows: list[Field], columns: list[Field]
) -> tuple[list[Field], list[Field]]:
    """The first variables that would make a map of more than one axis, or pick-any items if they abound."""
    fixed = [name for name, kept in cases.filters.items() if len(kept) == 1]
    free = [
        field
        for field in cases.candidates()
        if field not in rows + columns
        and field.name not in fixed
        and (field.n_levels > 1 or field.kind == "binary")
    ]
    items = [field for field in free if field.kind == "binary" and not cases.is_long]
    ranked = free
    if len(free) > 2:
        most = math.inf if cases.is_long else 30
        ranked = sorted(free, key=lambda f: (not 2 < f.n_levels <= most, f.is_numeric and not cases.is_long))
    groups = [field for field in ranked if field not in items]
    if not columns and len(items) > max(2, 2 * len(groups)) and (rows or groups):
        rows, columns = rows or groups[:1], items
    rows = rows or list(islice((field for field in ranked if not _is_nested(field, columns)), 1))
    others = [field for field in ranked if field not in rows]
    columns = (
        columns or list(islice((field for field in others if not _is_nested(field, rows)), 1)) or others[:1]
    )
    if not (rows and columns):
        raise TableError("No two variables with categories were found. Choose the rows and the columns.")
    unused = [field for field in ranked if field not in rows + columns]
    names = {"rows": [field.name for field in rows], "columns": [field.name for field in columns]}
    choices = [
        Choice(f"Use {excerpt(field.name)} as {side}", {**names, side: [field.name]})
        for field in unused[: _MAX_CHOICES // 2]
        for side in names
    ]
    cases.log.note(
        f"The rows are {excerpts(names['rows'])} and the columns are {excerpts(names['columns'])}.",
        *(choices or [Choice("Swap them", {"rows": names["columns"][:1], "columns": names["rows"][:1]})]),
        uncertain=True,
        # Frequencies with just two variables that give a plane leave nothing to choose.
        quiet=not unused or (cases.counts_cases and unused[0].n_levels == 2 < columns[0].n_levels),
    )
    return rows, columns


def _is_nested(field: Field, others: list[Field]) -> bool:
    """Whether one variable settles the other, as a code does its name or a town its county."""
    if not others or field is others[0]:
        return bool(others)
    pair = (field, others[0])
    codes = np.column_stack([one.cells.codes[:5000] for one in pair])
    codes = codes[~pair[0].is_blank[codes[:, 0]] & ~pair[1].is_blank[codes[:, 1]]]
    n_apart = max(len(np.unique(column)) for column in codes.T)
    return len(np.unique(codes, axis=0)) == n_apart and len(codes) > 2 * n_apart


def _side(
    cases: Cases, noun: str, fields: list[Field], answers: list[Categories]
) -> tuple[np.ndarray, Lines]:
    """Each kept case's line on this side, and the lines: the combinations of answers that occur."""
    combined = np.zeros(int(cases.keep.sum()), dtype=np.int64)
    levels: list[np.ndarray] = []
    for codes, labels, _ in answers:
        combined, present = pd.factorize(combined * len(labels) + codes[cases.keep], sort=True)
        outer, inner = np.divmod(present, len(labels))
        levels = [*(level[outer] for level in levels), np.array(labels, dtype=object)[inner]]
    lines = Lines(
        "row" if noun == "row" else "column",
        [field.name for field in fields],
        [level.tolist() for level in levels],
        len(levels[0]),
        order_guessed=not all(answer.order_known for answer in answers),
    )
    return combined, lines


def _ticks(field: Field) -> np.ndarray:
    if field.ticks is None:
        raise TableError(
            f"Several column variables must be pick-any items, coded 0/1 or no/yes, and "
            f"{excerpt(field.name)} is not. Choose one column variable, or stack the others as rows."
        )
    return field.ticks[field.cells.codes]


def _offer_counts(cases: Cases, crossed: list[Field]) -> None:
    """With one line to a cell, the figures of interest are probably in one of the other columns."""
    numeric = [field.name for field in cases.listing.fields if field.is_numeric and field not in crossed]
    if numeric:
        choices = [Choice(f"Add up {excerpt(name)}", {"count": name}) for name in numeric[:_MAX_CHOICES]]
        cases.log.note("Each line counts once, and no cell has more than one.", *choices, uncertain=True)


def _note_blank_items(cases: Cases, items: list[Field]) -> None:
    """Where an item spells out "no", a blank is a missing answer, and is counted as no tick."""
    gapped = [field for field in items if field.n_levels > 1 and field.n_missing]
    if gapped:
        filters = {**cases.log.options.filters, **{f.name: f.describe().levels for f in gapped}}
        n = sum(int(field.is_blank[field.cells.codes][cases.keep].sum()) for field in gapped)
        if n:
            said = f"Missing answers to the pick-any items count as not picked ({n:,} in all)."
            cases.log.note(said, Choice("Leave those lines out", {"filters": filters}))

"""Read a sheet that holds a cross-tab."""

import numpy as np

from ...errors import TableError
from ...tables import distinct
from ...wording import excerpts
from ..notes import Log, naming
from ..results import Choice
from ..sheets import BLANK, MARK, NA, TEXT, Cells, Sheet, common_spellings, settle_gaps, to_numbers
from .block import numeric_columns
from .lines import Lines, Table, fill_down
from .region import CORNER, Region, locate_table
from .screening import find_statistics, screen_totals


def read_crosstab(sheet: Sheet, log: Log) -> Table:
    if sheet.fast_columns and log.options.data_range is None:
        # A tall file that is far too large is refused from its head, before the rest is split.
        n_cells = sheet.height * int(((sheet.head.kind_grid > TEXT).mean(axis=0) > 0.5).sum())
        if n_cells > 3 * log.limits.table_cells:
            log.limits.check("table_cells", n_cells, "The table has about")
    cells = sheet.whole()
    region = locate_table(cells, log)
    data = region.data
    row_numbers = np.setdiff1d(np.arange(data.top, data.bottom + 1), region.header_rows)
    column_numbers = np.setdiff1d(np.arange(data.left, data.right + 1), region.label_columns)
    if not len(row_numbers) or not len(column_numbers):
        raise TableError("The header and the labels leave no cells for the data. Mark them again.")
    # Totals are still in; the table proper is measured again once they are out.
    if (len(row_numbers) - 1) * (len(column_numbers) - 1) > log.limits.table_cells:
        log.limits.check("table_cells", len(row_numbers) * len(column_numbers), "The table has")
    codes = cells.codes[np.ix_(row_numbers, column_numbers)]
    kinds = cells.kinds[codes]
    rows, columns = _label(cells, region, row_numbers, column_numbers)
    if len(rows.levels) > 1:  # stacked labels become factors, where a slip would make a group of its own
        for level, replacements in zip(rows.levels, common_spellings(rows.levels, log), strict=True):
            level[:] = [replacements.get(label, label) for label in level]

    def make_factors(which: np.ndarray) -> None:
        labels = columns.full_labels()
        for k in np.flatnonzero(which)[:100].tolist():
            name = distinct([*rows.factors, labels[k] or "Text"])[-1]
            rows.factors[name] = cells.texts[codes[:, columns.kept[k]]].tolist()

    # What the user marked as data is data.
    is_marked = log.options.data_range is not None
    is_text = ~numeric_columns(kinds) & (kinds == TEXT).any(axis=0)
    if is_text.any() and not log.includes(
        "text_columns",
        naming("column", _chosen(columns, is_text), "holds text", "hold text"),
        default=is_marked,
        dropped=("Kept as factors, not as data.", "Use as factors"),
    ):
        make_factors(is_text)
        columns.drop(is_text)
    for row in region.header_rows:  # printed tables repeat their header on every page
        is_repeat = (codes == cells.codes[row, column_numbers]).all(axis=1) & (kinds == TEXT).any(axis=1)
        kinds[is_repeat] = BLANK
    for lines, other in ((rows, columns), (columns, rows)):
        _drop_empty(lines, (lines.view(kinds, other) == BLANK).all(axis=1), log)
    if not len(rows.kept) or not len(columns.kept):
        raise TableError("No table of numbers was found.")

    counts = np.full(codes.shape, np.nan)
    counts[np.ix_(rows.kept, columns.kept)] = to_numbers(
        cells, rows.view(codes, columns), log, sheet.guesses.get("delimiter")
    )
    percent = np.array([text.endswith("%") for text in cells.texts], dtype=bool)[codes]
    for lines, other in ((columns, rows), (rows, columns)):
        stated, suggested = find_statistics(lines.view(counts, other), lines.view(percent, other), lines)
        found = stated | suggested
        what = "percentages, bases or other figures that are not counts"
        if found.any() and not log.includes(
            lines.finding("statistic"),
            naming(lines.noun, _chosen(lines, found), f"seems to hold {what}", f"seem to hold {what}"),
            default=is_marked,
            uncertain=bool(suggested.any()),
        ):
            if lines is columns:
                labels = columns.parts()
                counted = {labels[k][-1:] for k in np.flatnonzero(~found)}
                make_factors(suggested & np.array([label[-1:] not in counted for label in labels]))
            lines.drop(found)
    screen_totals(np.where(kinds == BLANK, 0, counts), rows, columns, log)

    _note_unheaded_column(region, kinds, row_numbers, column_numbers, columns, log)

    gap = np.isin(kinds, (BLANK, MARK, NA))
    in_use = np.zeros_like(gap)
    in_use[np.ix_(rows.kept, columns.kept)] = True
    in_use &= ~_corner_without_figures(gap, kinds, rows, columns, log)
    counts[settle_gaps(cells, codes, in_use, log)] = 0
    bad = np.argwhere(np.isnan(counts) & in_use).tolist()
    return Table(counts, {(i, j): cells.texts[codes[i, j]] for i, j in bad}, rows, columns)


def _note_unheaded_column(
    region: Region,
    kinds: np.ndarray,
    row_numbers: np.ndarray,
    column_numbers: np.ndarray,
    columns: Lines,
    log: Log,
) -> None:
    """A last column without a heading is what a stray separator leaves, as in an unquoted 1,500."""
    parts = columns.parts()
    if len(parts) > 2 and any(parts[0]) and not any(parts[-1]) and log.options.data_range is None:
        line = row_numbers[(kinds[:, columns.kept[-1]] != BLANK).argmax()] + 1
        without = region.data._replace(right=int(column_numbers[columns.kept[-2]]))
        log.note(
            f"Line {line} has more cells than the header. Check that its numbers are in the right columns.",
            Choice("Leave out the extra column", {"data_range": list(without)}),
            uncertain=True,
        )


def _chosen(lines: Lines, which: np.ndarray) -> list[str]:
    return [label for label, chosen in zip(lines.full_labels(), which, strict=True) if chosen]


def _label(
    cells: Cells, region: Region, row_numbers: np.ndarray, column_numbers: np.ndarray
) -> tuple[Lines, Lines]:
    """Both sides with their labels, and with the names that the corner of the table gives them."""
    header, labels = region.header_rows, region.label_columns
    # Names of label columns stand in the header or, as pandas and R write them, on a line below it.
    above = range(min(header, default=region.data.top), region.data.top)

    def name_row(j: int) -> int | None:
        return next((i for i in reversed(above) if cells.texts[cells.codes[i, j]]), None)

    def name(j: int) -> str:
        return "" if (i := name_row(j)) is None else cells.texts[cells.codes[i, j]]

    def level_name(i: int) -> str:
        free = [
            j
            for j in range(region.data.left)[-20:]
            if j not in labels + region.factor_columns or name_row(j) != i
        ]
        return next(filter(None, cells.text((i, free[::-1]))), "")

    names = distinct(name(j) or f"Column {j + 1}" for j in region.factor_columns)
    rows = Lines(
        "row",
        [name(j) for j in labels],
        fill_down([cells.text((row_numbers, j)) for j in labels]),
        len(row_numbers),
        {
            factor: values
            for factor, j in zip(names, region.factor_columns, strict=True)
            if (values := cells.text((row_numbers, j))) and (name(j) or not all(map(str.isdigit, values)))
        },
    )
    levels = fill_down([cells.text((i, column_numbers)) for i in header])
    titles = [level_name(i) for i in header]
    if rows.names and titles and CORNER.search(rows.names[-1]):
        rows.names[-1], titles[-1] = CORNER.split(rows.names[-1], maxsplit=1)
    return rows, Lines("column", titles, levels, len(column_numbers), shorten=True)


def _drop_empty(lines: Lines, is_empty: np.ndarray, log: Log) -> None:
    """Drop spacers and headings. Headings that start at the top become a level of the labels."""
    if not is_empty.any():
        return
    has_label = np.array([any(parts) for parts in lines.parts()], dtype=bool)
    headings = is_empty & has_label
    if headings.any():
        said = naming(lines.noun, _chosen(lines, headings), "has no numbers", "have no numbers")
        if log.includes(lines.finding("empty"), said):
            is_empty = is_empty & ~has_label
        elif lines.noun == "row" and headings[0] and headings.sum() > 1 and lines.levels[-1][0]:
            latest = np.maximum.accumulate(np.where(headings, np.arange(len(headings)), 0))
            sections = [lines.levels[-1][i] for i in latest.tolist()]
            labels = _chosen(lines, ~is_empty)
            if len(set(labels)) < len(labels):
                lines.levels.insert(0, sections)
                lines.names.insert(0, "")
            else:
                lines.factors["Section"] = sections
    lines.drop(is_empty)


def _corner_without_figures(
    gap: np.ndarray, kinds: np.ndarray, rows: Lines, columns: Lines, log: Log
) -> np.ndarray:
    """Mask of a bottom right corner with no figures, where supplementary rows and columns cross."""
    gaps = rows.view(gap, columns)
    n_rows, n_columns = int(gaps.any(axis=1).sum()), int(gaps.any(axis=0).sum())
    corner = np.zeros_like(gap)
    if log.options.blanks or not n_rows or min(len(rows.kept) - n_rows, len(columns.kept) - n_columns) < 2:
        return corner
    lower, right = rows.kept[-n_rows:], columns.kept[-n_columns:]
    block = np.ix_(lower, right)
    if not gap[block].all() or n_rows * n_columns < (6 if (kinds[block] == BLANK).all() else 2):
        return corner
    log.note(
        f"There are no figures where rows {excerpts(rows.full_labels()[-n_rows:], 2)} meet columns "
        f"{excerpts(columns.full_labels()[-n_columns:], 2)}. They were made supplementary.",
        Choice("Take the gaps as zero", {"blanks": "zero"}),
        Choice("Take the gaps as missing", {"blanks": "missing"}),
        uncertain=True,
    )
    for lines, which in ((rows, lower), (columns, right)):
        lines.roles = {**dict.fromkeys(which.tolist(), "supplementary"), **lines.roles}
    corner[block] = True
    return corner

"""Read a sheet that holds a cross-tab."""

import numpy as np

from ...errors import TableError
from ...tables import distinct
from ...wording import excerpts
from ..notes import Log, naming
from ..results import Choice
from ..sheets import BLANK, MARK, NA, TEXT, Cells, Sheet, common_spellings, settle_gaps, to_numbers
from .annotations import names_columns_by_letter
from .banner import apply_banner, find_banner, note_overlap
from .bases import base_of_shares, find_bases, turn_into_counts
from .block import numeric_columns
from .catalog import is_report, list_tables
from .choosing import cells_to_read, choose_table
from .doubts import doubt_coverage, doubt_lines
from .lines import Lines, Offers, Table, fill_down
from .measures import COUNTS, find_measures, take_measure
from .region import CORNER, Region, locate_table
from .screening import find_statistics, screen_totals
from .ticking import keep_ticked, name_columns


def holds_report(sheet: Sheet) -> bool:
    """Whether a sheet starts with several cross-tabs or a banner, whose repeated labels resemble records."""
    return sheet.memo.get("report", lambda: is_report(list_tables(sheet.head)))


def read_crosstab(sheet: Sheet, log: Log) -> Table:
    if sheet.fast_columns and log.options.data_range is None:
        # A tall file that is far too large is refused from its head, before the rest is split.
        n_cells = sheet.height * int(((sheet.head.kind_grid > TEXT).mean(axis=0) > 0.5).sum())
        if n_cells > 3 * log.limits.table_cells:
            log.limits.check("table_cells", n_cells, "The table has about")
    catalog = sheet.memo.get("catalog", lambda: list_tables(sheet.whole()))
    entry = choose_table(catalog, log)
    region = locate_table(catalog.plain.cells, entry, len(catalog.entries) < 2, log)
    cells = cells_to_read(catalog, entry, log, sheet.guesses.get("delimiter"))
    doubt_coverage(catalog, region, log)
    if catalog.plain.had_letters:
        log.note("The letters that mark significant differences were left out.")
    data = region.data
    row_numbers = np.setdiff1d(np.arange(data.top, data.bottom + 1), region.header_rows)
    column_numbers = np.setdiff1d(np.arange(data.left, data.right + 1), region.label_columns)
    row_numbers = row_numbers[~_repeats_header(cells, region, row_numbers, column_numbers)]
    if entry and entry.bases and data.top == entry.data.top:
        row_numbers = np.union1d(np.setdiff1d(entry.bases, region.header_rows), row_numbers)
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
    for row in region.header_rows:  # a header that comes again under another name is a heading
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
    sides = ((columns, rows), (rows, columns))
    bases = find_bases(counts, percent, rows, columns)
    found_measures = (find_measures(a.view(counts, b), a.view(percent, b), a) for a, b in sides[::-1])
    measures = min(filter(None, found_measures), key=lambda found: not found.is_certain, default=None)
    measure = take_measure(measures, log)
    names = name_columns(columns, log)
    for lines, other in sides:
        stated, suggested = find_statistics(lines.view(counts, other), lines.view(percent, other), lines)
        found = (stated | suggested) & ~np.isin(lines.kept, list(lines.ticked))
        if not found.any():
            continue
        covariates = _measurements(columns, found, suggested) if lines is columns else np.zeros_like(found)
        what = "percentages, bases or other figures that are not counts"
        if not log.includes(
            lines.finding("statistic"),
            naming(lines.noun, _chosen(lines, found), f"seems to hold {what}", f"seem to hold {what}"),
            default=is_marked and measure is None,
            uncertain=bool(suggested.any()),
            dropped=(_left_out(lines, found, covariates), "Leave out"),
        ):
            make_factors(covariates)
            lines.drop(found)
    are_shares, base = base_of_shares(counts, percent, rows, columns, bases, measure)
    sizes = base.sizes[columns.kept] if base and base.lines is rows else None
    banner = find_banner(rows.view(counts, columns), columns, sizes, are_shares)
    if measure != COUNTS:
        turn_into_counts(counts, percent, rows, columns, base, log)
    groups = apply_banner(banner, columns, are_shares, log)
    screen_totals(np.where(kinds == BLANK, 0, counts), rows, columns, log, rows_only=banner is not None)
    keep_ticked(columns, names, log)
    doubt_lines(counts, rows, columns, measures, log)
    log.guesses["keep_columns"] = [names[j] for j in columns.kept.tolist()]

    _note_unheaded_column(region, kinds, row_numbers, column_numbers, columns, log)

    gap = np.isin(kinds, (BLANK, MARK, NA))
    in_use = np.zeros_like(gap)
    in_use[np.ix_(rows.kept, columns.kept)] = True
    in_use &= ~_corner_without_figures(gap, kinds, rows, columns, log)
    counts[settle_gaps(cells, codes, in_use, log)] = 0
    bad = np.argwhere(np.isnan(counts) & in_use).tolist()
    offers = Offers(
        [one.title for one in catalog.entries] if len(catalog.entries) > 1 else [],
        measures.names if measures else [],
        groups,
        list(names.values()),
        note_overlap(groups, columns, log),
    )
    return Table(counts, {(i, j): cells.texts[codes[i, j]] for i, j in bad}, rows, columns, offers)


def _measurements(columns: Lines, found: np.ndarray, suggested: np.ndarray) -> np.ndarray:
    """Mask of the found columns that neither call themselves a statistic nor share a name with counts."""
    labels = columns.parts()
    counted = {labels[k][-1:] for k in np.flatnonzero(~found)}
    return found & suggested & np.array([label[-1:] not in counted for label in labels])


def _left_out(lines: Lines, found: np.ndarray, covariates: np.ndarray) -> str:
    if not covariates.any():
        return "Left out."
    which = "" if (covariates == found).all() else f"{excerpts(_chosen(lines, covariates))} "
    kind = "covariates" if covariates.sum() > 1 else "a covariate"
    return f"Left out of the counts, and {which}kept as {kind}."


def _repeats_header(
    cells: Cells, region: Region, row_numbers: np.ndarray, column_numbers: np.ndarray
) -> np.ndarray:
    """Mask of the rows that are the header again, as printed tables have it on every page."""
    columns = np.r_[region.label_columns, column_numbers].astype(int)
    repeats = np.zeros(len(row_numbers), dtype=bool)
    for row in region.header_rows if len(column_numbers) else ():
        header = cells.codes[row, columns]
        if region.label_columns or (cells.kinds[header] == TEXT).any():
            rows = np.flatnonzero(cells.codes[row_numbers, columns[-1]] == header[-1])
            repeats[rows] |= (cells.codes[np.ix_(row_numbers[rows], columns)] == header).all(axis=1)
    return repeats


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
    end = region.data.top
    if header:  # the lines of other tables may come between
        has_figures = (cells.kind_grid[header[-1] + 1 : end, column_numbers] > TEXT).any(axis=1)
        end = header[-1] + 1 if has_figures.any() else end
    above = range(min(header, default=end), end)

    def name_row(j: int) -> int | None:
        return next((i for i in reversed(above) if cells.texts[cells.codes[i, j]]), None)

    def name(j: int) -> str:
        return "" if (i := name_row(j)) is None else cells.texts[cells.codes[i, j]]

    def level_name(i: int) -> str:
        free = [
            j
            for j in range(region.start, region.data.left)[-20:]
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
    if names_columns_by_letter([cells.text((i, column_numbers)) for i in header]):
        header = header[:-1]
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

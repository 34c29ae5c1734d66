"""Read a sheet that holds a cross-tab, step by step. Each step notes what it assumes or sets aside."""

import numpy as np

from ..notes import Log
from ..sheets import BLANK, TEXT, Sheet, to_numbers
from .banner import apply_banner, find_banner, note_overlap
from .bases import Base, base_of_shares, find_bases, turn_into_counts
from .body import Body, cut_body
from .catalog import Catalog, is_report, list_tables
from .choosing import cells_to_read, choose_table
from .doubts import note_repeated_lines, note_unheaded_column, note_unread_numbers
from .footnotes import plain_labels, remove_marks
from .gaps import drop_empty_lines, fill_gaps
from .lines import Alternatives, FoundTable
from .measures import COUNTS, find_measures, take_measure
from .non_counts import doubt_odd_lines, screen_statistics, screen_text_columns
from .region import Region, locate_table
from .ticking import keep_ticked, name_columns
from .totals import screen_totals


def holds_report(sheet: Sheet) -> bool:
    """Whether a sheet starts with several cross-tabs or a banner, whose repeated labels resemble records."""
    return sheet.memo.get("report", lambda: is_report(list_tables(sheet.head)))


def read_crosstab(sheet: Sheet, log: Log) -> FoundTable:
    """Read one of the sheet's tables. The order of the steps matters: each sees only the lines still kept."""
    # Find the table, and the lines of it that hold figures.
    _check_size_from_head(sheet, log)
    catalog = sheet.memo.get("catalog", lambda: list_tables(sheet.whole()))
    delimiter = sheet.guesses.get("delimiter")
    region, body = _find_body(catalog, delimiter, log)
    rows, columns = body.rows, body.columns
    screen_text_columns(body, log)
    drop_empty_lines(body, region.header_rows, log)
    counts, percent = _numbers(body, delimiter, log), body.percent_signs()

    # Set aside the figures that are not counts of a category.
    bases = find_bases(counts, percent, rows, columns)
    measures = find_measures(counts, percent, rows, columns)
    measure = take_measure(measures, log)
    unmarked = plain_labels(body, log)
    column_names = name_columns(columns, unmarked, log)
    screen_statistics(body, counts, percent, log)
    banner_groups, has_banner = _settle_shares_and_banner(body, counts, percent, bases, measure, log)
    screen_totals(np.where(body.kinds == BLANK, 0, counts), rows, columns, log, rows_only=has_banner)
    doubt_odd_lines(body, counts, measures, log)
    keep_ticked(columns, column_names, log)

    # Check what is left.
    note_repeated_lines(body, counts, measures, log)
    log.guesses["keep_columns"] = [column_names[j] for j in columns.kept.tolist()]
    note_unheaded_column(body, region, log)
    bad_cells = fill_gaps(body, counts, log)
    alternatives = Alternatives(
        blocks=[entry.title for entry in catalog.entries] if len(catalog.entries) > 1 else [],
        measures=measures.names if measures else [],
        banner=banner_groups,
        candidate_columns=list(column_names.values()),
        overlaps=note_overlap(banner_groups, columns, log),
    )
    remove_marks(body, unmarked, log)
    return FoundTable(counts, bad_cells, rows, columns, alternatives)


def _check_size_from_head(sheet: Sheet, log: Log) -> None:
    """Refuse a tall file that is far too large, before the rest of it is split."""
    if sheet.fast_columns and log.options.data_range is None:
        is_numeric = (sheet.head.kind_grid > TEXT).mean(axis=0) > 0.5
        n_cells = sheet.height * int(is_numeric.sum())
        if n_cells > 3 * log.limits.table_cells:
            log.limits.check("table_cells", n_cells, "The table has about")


def _find_body(catalog: Catalog, delimiter: str | None, log: Log) -> tuple[Region, Body]:
    entry = choose_table(catalog, log)
    region = locate_table(catalog.plain.cells, entry, is_alone=len(catalog.entries) < 2, log=log)
    cells = cells_to_read(catalog, entry, log, delimiter)
    note_unread_numbers(catalog, region, log)
    if catalog.plain.had_letters:
        log.note("The letters that mark significant differences were left out.")
    return region, cut_body(cells, region, entry, log)


def _numbers(body: Body, delimiter: str | None, log: Log) -> np.ndarray:
    """The body's figures, with NaN in the dropped lines and wherever a cell has none."""
    numbers = np.full(body.codes.shape, np.nan)
    kept = np.ix_(body.rows.kept, body.columns.kept)
    numbers[kept] = to_numbers(body.cells, body.rows.view(body.codes, body.columns), log, delimiter)
    return numbers


def _settle_shares_and_banner(
    body: Body, counts: np.ndarray, percent: np.ndarray, bases: list[Base], measure: str | None, log: Log
) -> tuple[list[str], bool]:
    """Turn percentages into counts and keep a banner's groups, as far as the user asks.

    Returns:
        The names of the banner's groups, if there are several; and whether the columns are a banner at all.
    """
    rows, columns = body.rows, body.columns
    are_shares, base = base_of_shares(counts, percent, rows, columns, bases, measure)
    column_bases = base.sizes[columns.kept] if base and base.lines is rows else None
    banner = find_banner(rows.view(counts, columns), columns, column_bases, are_shares)
    if measure != COUNTS:
        turn_into_counts(counts, percent, rows, columns, base, log)
    return apply_banner(banner, columns, are_shares, log), banner is not None

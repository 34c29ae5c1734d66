"""Tell a cross-tab's header rows and label columns from its data."""

from dataclasses import dataclass

import numpy as np

from ..errors import TableError
from . import words
from .block import Block, find_blocks, numeric_columns
from .cells import BLANK, DASH, TEXT, Cells
from .lines import fill_down, levels_needed
from .notes import NO_MARKS, Log, counted, listing, quoted
from .results import Choice

_MAX_HEADER_ROWS = 6


@dataclass(frozen=True)
class Region:
    """Where the parts of a cross-tab are in its sheet."""

    data: Block
    header_rows: list[int]
    label_columns: list[int]
    factor_columns: list[int]  # beside the data, and describing the rows without naming them


def locate_table(cells: Cells, log: Log) -> Region:
    """Find whatever the user has not marked."""
    options = log.options
    header, labels = options.header_rows, options.label_columns
    others: list[Block] = []
    if options.data_range is not None:
        data = marked_block(options.data_range, cells.codes.shape)
    else:
        data, *others = find_blocks(cells)
        if header:  # the marked header picks the table under it
            under = [block for block in (data, *others) if block.bottom > max(header)]
            data = min(under, key=lambda block: block.top, default=data)
            data = data._replace(top=max(header) + 1, bottom=max(data.bottom, max(header) + 1))
        elif header is None:
            data = data._replace(top=_below_numeric_header(cells, data, log))
        if labels is None:
            data = data._replace(left=_after_numeric_labels(cells, data, log))
        elif before := [j for j in labels if j < data.right]:
            data = data._replace(left=max(data.left, _past(before, data.left, data.right)))
        data = marked_block(list(data), cells.codes.shape)
    if header is None:
        header = _header_rows(cells, data)
        if not header:
            first_is_header = {"header_rows": [data.top], "data_range": [data.top + 1, *data[1:]]}
            said = "No header was found, so the columns are numbered."
            log.note(said, Choice("The first row is the header", first_is_header), uncertain=True)
    if options.data_range is None and options.header_rows is None and header:
        data = data._replace(top=_above_first_heading(cells, data, header))
    _note_doubtful_header(cells, data, header, log)
    beside = _columns_beside(cells, data, header)
    if labels is None:
        labels = _label_columns(cells, data, beside)
        if not labels:
            said = "No row labels were found, so the rows are numbered."
            log.note(said, _first_column_as_labels(data), uncertain=True)
    region = Region(data, sorted(set(header)), sorted(set(labels)), [j for j in beside if j not in labels])
    if options.data_range is None:
        _note_omissions(
            cells,
            region,
            [block for block in others if block.bottom != data.bottom or block.right != data.right],
            log,
        )
    log.guesses.update(
        header_rows=region.header_rows, label_columns=region.label_columns, data_range=list(data)
    )
    return region


def marked_block(data_range: list[int], shape: tuple[int, ...]) -> Block:
    """A marked range, cut to the sheet."""
    top, left, bottom, right = data_range
    block = Block(top, left, min(bottom, shape[0] - 1), min(right, shape[1] - 1))
    if block.top > block.bottom or block.left > block.right:
        raise TableError("The range of the data holds no cells. Mark it again.")
    return block


def are_years(numbers: np.ndarray) -> bool:
    return bool(len(numbers) and ((numbers >= 1800) & (numbers <= 2100) & (numbers % 1 == 0)).all())


def _past(labels: list[int], left: int, right: int) -> int:
    """The first column after the labels, unless most of the numbers come before them."""
    last = max(labels)
    return last + 1 if last - left <= right - last else left


def _is_sequence(numbers: np.ndarray) -> bool:
    """Whether numbers look like labels: years, equal steps, or one such run repeated."""
    period = len(np.unique(numbers))
    steps = np.diff(numbers[:period])
    if period < 2:
        return False
    if are_years(numbers) and np.ptp(numbers) <= 10 * period:
        return True
    if not np.array_equal(numbers, np.resize(numbers[:period], len(numbers))) or len(numbers) % period:
        return False
    return bool(np.allclose(steps, steps[0]) and (len(numbers) > 2 or (steps[0] == 1 and numbers[0] <= 1)))


def _below_numeric_header(cells: Cells, block: Block, log: Log) -> int:
    """The first row of data, given that the block may start with a header of numbers such as years."""
    kinds = cells.kind_grid
    top = block.top
    data = block.left + np.flatnonzero(
        numeric_columns(kinds[min(top + 1, block.bottom) : block.bottom + 1, block.columns])
    )
    if len(data) < 2 or block.bottom - top < 2:
        return top
    above = _header_rows(cells, block)
    named = cells.text((above[-1], data)) if above else [""]
    if sum(map(bool, named)) > max(1, len(data) / 2) and len(set(named)) > 1 and not _is_spanning(named):
        # Under a full header, only a row without a label can be more header.
        is_unlabelled = block.left > 0 and (kinds[top, : block.left] == BLANK).all()
        if not is_unlabelled:
            return top
    has_text_labels = (kinds[top + 1 : block.bottom + 1, : block.left] == TEXT).any()
    for row in range(top, min(top + 3, block.bottom - 1)):
        columns = data if has_text_labels or len(data) < 3 else data[1:]
        row_kinds = kinds[row, columns]
        numbers = cells.numbers()[cells.codes[row, columns]][row_kinds > DASH]
        no_corner = (kinds[row, : columns[0]] == BLANK).all() and (
            kinds[row + 1 : row + 3, : columns[0]] != BLANK
        ).any()
        has_words = (kinds[row, data] == TEXT).any()
        if no_corner or _is_sequence(numbers) or (has_words and row == block.top and not above):
            if row > block.top and not no_corner and (kinds[row - 1, columns] != BLANK).all():
                break
            top = row + 1
            if not (no_corner or has_words or are_years(numbers)):
                _note_numeric_header(cells, block, row, log)
        elif row == block.top and not above and len(numbers) > 2 and (np.diff(numbers) > 0).all():
            _note_numeric_header(cells, block, row, log)
            return row + 1
        else:
            break
    return top


def _is_spanning(names: list[str]) -> bool:
    """Whether a header row names groups of columns: it has gaps or repeats all along."""
    return 2 * len(set(names) - {""}) <= len(names)


def _note_numeric_header(cells: Cells, block: Block, row: int, log: Log) -> None:
    log.note(
        f"The numbers {listing(cells.text((row, block.columns)), 3)} were taken as column labels.",
        Choice("They are data", {"header_rows": []}),
        uncertain=True,
    )


def _header_rows(cells: Cells, data: Block) -> list[int]:
    """Climb from the data for as long as rows have cells over it."""
    kinds = cells.kind_grid
    width = data.right - data.left + 1
    header: list[int] = []
    for row in range(data.top - 1, max(data.top - 2 * _MAX_HEADER_ROWS, -1), -1):
        filled = kinds[row, data.columns] != BLANK
        if not filled.any():
            if header:
                break
            continue
        if header:
            if len(header) == _MAX_HEADER_ROWS or (
                filled.sum() == len(header) > 1 and filled[: len(header)].all()
            ):
                break  # a pivot table lists the names of its column variables there
            below = list(zip(*cells.text((header, data.columns)), strict=True))
            is_enough = len(set(below)) == width and all(map(any, below))
            has_corner = (kinds[row, : data.left] != BLANK).any()
            if is_enough and has_corner and not filled.all():
                break  # a title that the delimiter has cut up
        elif row < data.top - 1 and 2 * filled.sum() < width and (kinds[row, : data.left] != BLANK).any():
            break
        header.insert(0, row)
    return header


def _note_doubtful_header(cells: Cells, data: Block, header: list[int], log: Log) -> None:
    """A labelled row of words under a full header could be units, or data that cannot be read."""
    if len(header) < 2 or log.options.header_rows is not None:
        return
    names, last = (cells.text((row, data.columns)) for row in header[-2:])
    label = " ".join(cells.text((header[-1], slice(data.left)))).strip()
    if label and all(names) and len(set(names)) == len(names) > 1:
        as_data = {"header_rows": header[:-1], "data_range": list(data._replace(top=header[-1]))}
        said = f"The line with {listing([label, *last], 3)} was taken as part of the header."
        log.note(said, Choice("It is data", as_data), uncertain=True)


def _above_first_heading(cells: Cells, data: Block, header: list[int]) -> int:
    """If headings divide the rows into sections, the first one stands just above the first numbers."""
    kinds = cells.kind_grid[: data.bottom + 1]
    is_heading = (kinds[:, : data.left] != BLANK).any(axis=1) & (kinds[:, data.columns] == BLANK).all(axis=1)
    above = data.top - 1
    return above if above > header[-1] and is_heading[above] and is_heading[data.rows].any() else data.top


def _after_numeric_labels(cells: Cells, block: Block, log: Log) -> int:
    """The first column of data, given that the block may start with codes or labels that are numbers."""
    kinds = cells.kind_grid[block.rows]
    numeric = numeric_columns(kinds)
    header = log.options.header_rows
    if header is None:
        header = _header_rows(cells, block._replace(left=min(block.left + 1, block.right)))
    header = [row for row in header if row < block.top]
    is_text = ~numeric & (kinds == TEXT).any(axis=0)
    left = block.left
    # Numbers before a column of words are codes, unless they are most of the table.
    inner = left + np.flatnonzero(is_text[block.columns])
    if (
        len(inner)
        and not is_text[:left].any()
        and inner[0] - left <= min(3, numeric[inner[0] : block.right + 1].sum() - 1)
    ):
        left = int(inner[0] + numeric[inner[0] :].argmax())
    while numeric[left : block.right + 1].sum() > 2:
        name = " ".join(cells.text((header, left))).strip()
        has_labels = bool((kinds[:, :left] != BLANK).any() or is_text[block.right :].any())
        certain = _holds_labels(cells, block, left, name if header else None, has_labels)
        if certain is None:
            break
        column = f"column {quoted(name)}" if name else "the first column"
        log.note(
            f"The numbers in {column} were taken as labels.",
            Choice("They are data", {"data_range": list(block._replace(left=left))}),
            uncertain=not certain,
            quiet=certain and (not is_text[:left].any() or bool(words.TIME.fullmatch(name))),
        )
        left += 1 + int(numeric[left + 1 :].argmax())
    return left


def _holds_labels(cells: Cells, block: Block, j: int, name: str | None, has_labels: bool) -> bool | None:
    """True if numeric column j surely holds labels or codes, False if it probably does, None if not.

    `name` is None without a header, and `has_labels` says whether another column names the rows.
    """
    codes = cells.codes[block.rows, j]
    kinds = cells.kinds[codes]
    numbers = cells.numbers()[codes][kinds > DASH]
    if any(len(text) > 1 and text[0] == "0" and text.isdigit() for text in cells.texts[codes[:200]]):
        return True
    is_code, is_time = words.CODE.search(name or ""), words.TIME.fullmatch(name or "")
    is_unique = len(set(numbers.tolist())) == len(numbers)
    if is_time and are_years(numbers):
        return True
    if has_labels:
        keys = list(map(tuple, cells.codes[block.rows, :j].tolist()))
        if j and len(set(keys)) < len(keys) and (is_code or is_time or _is_sequence(numbers)):
            return bool(is_code or is_time or are_years(numbers))
        is_rank = len(numbers) > 7 and np.array_equal(numbers, np.arange(len(numbers)) + 1)
        return False if is_rank or (is_code and is_unique) else None
    if name == "" or is_code or is_time or (is_unique and words.RESPONDENT.fullmatch(name or "")):
        return True
    if _is_sequence(numbers):
        return len(numbers) > 3 or are_years(numbers)
    rises = (np.diff(numbers) > 0).all() and len(numbers) > (6 if name is None else 3)
    return False if rises or (kinds == TEXT).any() else None


def _columns_beside(cells: Cells, data: Block, header: list[int]) -> list[int]:
    """Filled columns left of the data, as far as another table, and columns of words right of it."""
    kinds = cells.kind_grid[data.rows]
    n_filled = (kinds != BLANK).sum(axis=0)
    numeric = numeric_columns(kinds)
    beside: list[int] = []
    for j in range(data.left - 1, -1, -1):
        if n_filled[j]:
            beside.insert(0, j)
        elif beside and 2 * n_filled[beside].max() >= n_filled[data.columns].max() and numeric[:j].any():
            break
    for j in range(data.right + 1, len(n_filled)):
        is_titled = any(cells.text(([row for row in header if row < data.top], j)))
        if numeric[j] or not n_filled[j] or not (is_titled or 2 * n_filled[j] >= len(kinds)):
            break
        beside.append(j)
    return beside


def _label_columns(cells: Cells, data: Block, beside: list[int]) -> list[int]:
    """As few of the columns beside the data as tell the rows apart, with names preferred to codes."""
    kinds = cells.kind_grid[data.rows]
    rows = data.top + np.flatnonzero((kinds[:, data.columns] != BLANK).any(axis=1))
    candidates = [j for j in beside if j < data.left] or beside[::-1]
    numeric = numeric_columns(kinds)
    texts = {j: cells.text((rows, j)) for j in candidates[:50]}
    unique = [j for j in texts if len(set(texts[j])) >= len(rows) - (texts[j][-1:] == [""])]
    if len(texts) > 1 and unique[:1] == candidates[:1]:
        is_code = numeric[unique[0]] or all(
            len(text) < 8 and text == text.upper() and text.isascii() for text in texts[unique[0]]
        )
        names = [j for j in unique[1:] if not numeric[j]]
        if is_code and names and (numeric[unique[0]] or max(map(len, texts[names[0]])) > 7):
            return names[:1]
        if numeric[unique[0]] and np.array_equal(
            np.diff(cells.numbers()[cells.codes[rows, unique[0]]]), np.ones(len(rows) - 1)
        ):
            rest = _fewest(texts, list(texts)[1:])  # row numbers say nothing that words can say
            if len(set(zip(*(texts[j] for j in rest), strict=True))) == len(rows):
                return rest
    return _fewest(texts, list(texts))


def _fewest(texts: dict[int, list[str]], columns: list[int]) -> list[int]:
    """The shortest run of these columns, from the first, that tells the rows apart as well as all do."""
    levels = fill_down([texts[j] for j in columns])
    return columns[: levels_needed(levels)]


def _first_column_as_labels(data: Block) -> Choice:
    marks = {"label_columns": [data.left], "data_range": list(data._replace(left=data.left + 1))}
    return Choice("The first column holds labels", marks)


def _note_omissions(cells: Cells, region: Region, others: list[Block], log: Log) -> None:
    """Say what else is on the sheet."""
    data = region.data
    filled = cells.kind_grid != BLANK
    if others:
        choices = [
            Choice(
                f"Read the numbers from line {block.top + 1}, column {block.left + 1}",
                {**NO_MARKS, "data_range": list(block)},
            )
            for block in others
        ]
        said = (
            f"The sheet holds more numbers. The table in lines {data.top + 1} to {data.bottom + 1} was read."
        )
        log.note(said, *choices, uncertain=True)
        return
    first = min([data.top, *region.header_rows])
    rows = np.flatnonzero(filled.any(axis=1))
    above, below = rows[rows < first].tolist(), rows[rows > data.bottom].tolist()
    last_column = max([data.right, *region.label_columns, *region.factor_columns])
    right = last_column + 1 + np.flatnonzero(filled[data.rows, last_column + 1 :].any(axis=0))
    for lines, where, marks in (
        (above, "above", {"header_rows": above[:1], "data_range": [sum(above[:1]) + 1, *data[1:]]}),
        (below, "below", {"data_range": list(data._replace(bottom=max(below, default=0)))}),
    ):
        if lines:
            start = next(text for text in cells.text(lines[0]) if text)
            log.note(
                f"Skipped {counted(len(lines), 'line')} {where} the table, starting with {quoted(start)}.",
                Choice("Read as part of the table", marks),
                uncertain=where == "below" and bool((cells.kind_grid[lines, data.columns] >= DASH).any()),
            )
    if len(right):
        log.note(
            f"Skipped {counted(len(right), 'column')} to the right of the table.",
            Choice("Read as part of the table", {"data_range": list(data._replace(right=int(right[-1])))}),
        )

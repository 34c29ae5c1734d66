"""Parse a workbook, an SPSS file or a Stata file. This runs as a script, in a process of its own.

The parsers are native code. On a damaged file they can ask for terabytes, panic or crash, and none of
that can be caught in the process where it happens. Nothing here imports caengine, so it starts quickly.
"""

import contextlib
import datetime
import io
import pickle
import struct
import sys
from array import array
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, count
from typing import Any, NamedTuple


class Grid(NamedTuple):
    """A sheet as codes into its distinct values."""

    name: str
    shape: tuple[int, int]
    codes: bytes  # C ints, row by row
    values: list[str | float]
    value_codes: dict[int, dict[str, float]] | None
    captions: list[str] | None = None
    weight_column: int | None = None


class TooLarge(Exception):
    """Carries the number of cells in the used range."""


def read_workbook(data: bytes, max_cells: int) -> list[Grid]:
    """The worksheets, from cell A1 on. Hidden ones come last."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grids, n_cells = [], 0
    for about in sorted(book.sheets_metadata, key=lambda about: about.visible != SheetVisibleEnum.Visible):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        bottom, right = sheet.end or (-1, -1)
        n_cells += (bottom + 1) * (right + 1)
        if n_cells > max_cells:
            raise TooLarge(n_cells)
        rows = sheet.to_python(skip_empty_area=False)
        grids.append(_grid(about.name, rows, (len(rows), len(rows[0]) if rows else 0), None))
    return grids


def read_statistical(data: bytes, kind: str, max_cells: int) -> list[Grid]:
    """One sheet: the variables' names, then the cases with value labels in place of codes."""
    import pyreadstat

    read: Any = pyreadstat.read_sav if kind == "SPSS" else pyreadstat.read_dta
    _, about = read(io.BytesIO(data), metadataonly=True, output_format="dict")
    width = max(about.number_columns, 1)
    if (about.number_rows or 0) * width > max_cells:
        raise TooLarge(about.number_rows * width)
    columns, about = read(io.BytesIO(data), output_format="dict", row_limit=max_cells // width + 1)
    value_codes, labelled = {}, []
    for j, (name, column) in enumerate(columns.items()):
        labels = {code: text for code, text in about.variable_value_labels.get(name, {}).items() if text}
        if labels:
            value_codes[j] = {
                text: place if isinstance(code, str) else code
                for place, (code, text) in enumerate(labels.items())
            }
        labelled.append([name, *(labels.get(value, value) for value in column)])
    shape = (len(labelled[0]), len(labelled))
    if shape[0] * shape[1] > max_cells + width:
        raise TooLarge(shape[0] * shape[1])
    grid = _grid("", zip(*labelled, strict=True), shape, value_codes)
    captions = [about.column_names_to_labels.get(name) or "" for name in columns]
    numeric = [j for j, name in enumerate(columns) if about.readstat_variable_types.get(name) != "string"]
    weight = _declared_weight(data, numeric) if kind == "SPSS" else None
    return [grid._replace(captions=captions, weight_column=weight)]


def _declared_weight(data: bytes, numeric: list[int]) -> int | None:
    """The column of an SPSS file's weight, given its numeric columns. pyreadstat does not report it.

    The header counts variable records, of which a string has one for every eight bytes.
    """
    with contextlib.suppress(struct.error, IndexError):
        order = "<" if struct.unpack_from("<i", data, 64)[0] in (2, 3) else ">"
        (index,) = struct.unpack_from(f"{order}i", data, 76)
        at, n_numeric = 176, 0
        for position in range(1, index + 1):
            record, width, has_label, n_missing = struct.unpack_from(f"{order}4i", data, at)
            if record != 2:
                break
            if position == index and width == 0:
                return numeric[n_numeric]
            n_numeric += width == 0
            at += 32
            if has_label:
                at += 4 + (struct.unpack_from(f"{order}I", data, at)[0] + 3) // 4 * 4
            at += 8 * abs(n_missing)
    return None


def _grid(name: str, rows: Iterable[Iterable[Any]], shape: tuple[int, int], value_codes: Any) -> Grid:
    index: dict[str | float, int] = defaultdict(count().__next__)
    codes = array("i", map(index.__getitem__, map(_plain, chain.from_iterable(rows))))
    return Grid(name, shape, codes.tobytes(), list(index), value_codes)


def _plain(value: Any) -> str | float:
    if isinstance(value, str):
        return value
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value)


def main() -> None:
    path, kind, data, max_cells, max_bytes = pickle.load(sys.stdin.buffer)
    sys.path[:] = path
    with contextlib.suppress(ImportError, ValueError, OSError):  # Windows has no such limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (max_bytes, max_bytes))
    answer: tuple[str, object]
    try:
        grids = (
            read_workbook(data, max_cells) if kind == "workbook" else read_statistical(data, kind, max_cells)
        )
        answer = "read", [tuple(grid) for grid in grids]
    except TooLarge as error:
        answer = "TooLarge", error.args[0]
    except BaseException as error:  # a Rust panic is no Exception
        answer = type(error).__name__, str(error)
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main()

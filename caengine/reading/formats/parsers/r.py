"""Matrices, tables and data frames in R's .rda and .rds files.

rdata parses the file. Its conversion to pandas is not used, since one object that it cannot convert, such
as a table with two dimensions of one name, would spoil the others.
"""

import datetime
import math
import warnings
from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

from .grid import Grid, Refused, TooLarge, make_grid

_DEEPEST_LIST = 3
_LATIN_1, _UTF_8 = 4, 8
_EPOCH = datetime.datetime(1970, 1, 1)


class Item(NamedTuple):
    """An R object, with the encoding of the file's unmarked text."""

    raw: Any
    encoding: str

    @property
    def type(self) -> str:
        return self.raw.info.type.name

    def child(self, raw: Any) -> "Item":
        return Item(raw.referenced_object or raw, self.encoding)

    def pairs(self) -> Iterator[tuple[str, "Item"]]:
        """The entries of a pair list."""
        link = self
        while link.type == "LIST":
            yield link.child(link.child(link.raw.tag).raw.value).text() or "", link.child(link.raw.value[0])
            link = link.child(link.raw.value[1])

    def attribute(self, name: str) -> "Item | None":
        return dict(self.child(self.raw.attributes).pairs()).get(name) if self.raw.attributes else None

    def get(self, name: str) -> list[Any]:
        """The elements of an attribute, if there is one."""
        return found.elements() if (found := self.attribute(name)) else []

    def elements(self) -> list[Any]:
        """Texts, numbers or items. NA is None or NaN."""
        if self.type == "STR":
            return [self.child(one).text() for one in self.raw.value]
        if self.type == "VEC":
            return list(map(self.child, self.raw.value))
        return self.raw.value.tolist() if self.type in ("INT", "REAL", "LGL") else []

    def text(self) -> str | None:
        if self.raw.value is None:
            return None
        flags = self.raw.info.gp
        try:
            return self.raw.value.decode(
                "cp1252" if flags & _LATIN_1 else "utf-8" if flags & _UTF_8 else self.encoding
            )
        except (UnicodeError, LookupError):
            return self.raw.value.decode("cp1252", "replace")


def read(data: bytes, kind: str, max_cells: int) -> list[Grid]:
    """A sheet for each matrix, table or data frame, also within lists."""
    from rdata.parser import parse_data

    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = parse_data(data)
    except NotImplementedError as error:
        raise Refused(
            f"The R file is damaged or holds an object that cannot be read ({error}). "
            "Save the table alone, with saveRDS."
        ) from None
    top = Item(parsed.object, parsed.extra.encoding or "utf-8")
    grids: list[Grid] = []
    left = max_cells
    for name, item in top.pairs() if top.type == "LIST" else [("", top)]:
        for title, table in _tables(name, item, _DEEPEST_LIST):
            is_frame = table.type == "VEC"
            parts = table.elements() if is_frame else [table]
            n_cells = sum(len(part.raw.value) for part in parts if _is_vector(part))
            left -= n_cells * (1 if is_frame or _is_matrix(table) else len(_margins(table)) + 1)
            if left < 0:
                raise TooLarge(max_cells - left)
            while any(grid.name == title for grid in grids):
                title += "'"
            grids.append(_frame(title, table) if is_frame else _array(title, table))
    if not grids:
        raise Refused("The R file holds no matrix, table or data frame.")
    return grids


def _is_vector(item: Item) -> bool:
    return item.type in ("INT", "REAL", "LGL", "STR")


def _is_matrix(item: Item) -> bool:
    return len(item.get("dim")) == 2 and "ftable" not in item.get("class")


def _tables(name: str, item: Item, depth: int) -> Iterator[tuple[str, Item]]:
    if _is_vector(item) and len(item.get("dim")) > 1:
        yield name, item
    elif item.type == "VEC" and "data.frame" in item.get("class"):
        if any(map(_is_vector, item.elements())):
            yield name, item
    elif item.type == "VEC" and depth:
        names = item.get("names")
        for k, part in enumerate(item.elements()):
            own = names[k] if names and names[k] else str(k + 1)
            yield from _tables(f"{name}${own}" if name else own, part, depth - 1)


def _margins(item: Item) -> list[tuple[str, list[str]]]:
    """The name and labels of each dimension, starting with the one that varies fastest."""
    if "ftable" in item.get("class"):
        sides = filter(None, map(item.attribute, ("row.vars", "col.vars")))
        return [
            (name, [_label(label) for label in labels.elements()])
            for side in sides
            for name, labels in reversed(list(zip(side.get("names"), side.elements(), strict=True)))
        ]
    names = item.attribute("dimnames")
    titles, labels = (names.get("names"), names.elements()) if names else ([], [])
    return [
        (
            titles[k] or "" if titles else "",
            list(map(_label, (labels and labels[k].elements()) or range(1, size + 1))),
        )
        for k, size in enumerate(item.get("dim"))
    ]


def _label(value: Any) -> str:
    return "NA" if value is None else str(value)


def _array(name: str, item: Item) -> Grid:
    """A matrix as a cross-tab, and more dimensions as a list of cells."""
    margins = _margins(item)
    values = ["NA" if v is None or v != v else int(v) if isinstance(v, bool) else v for v in item.elements()]
    if _is_matrix(item):
        (down, rows), (across, columns) = margins
        is_text = item.type == "STR"
        lines: list[list[Any]] = [["" if is_text else f"{down} \\ {across}", *columns]]
        lines += [[label, *values[i :: len(rows)]] for i, label in enumerate(rows)]
        return make_grid(name, lines, (len(lines), len(lines[0])), layout=None if is_text else "table")
    cells = product(*(labels for _, labels in reversed(margins)))
    lines = [[*(title or f"Var{k}" for k, (title, _) in enumerate(margins, 1)), "Freq"]]
    lines += [[*reversed(cell), value] for cell, value in zip(cells, values, strict=True)]
    codes = {j: _level_codes(labels) for j, (_, labels) in enumerate(margins)}
    return make_grid(name, lines, (len(lines), len(lines[0])), value_codes=codes, layout="long")


def _frame(name: str, item: Item) -> Grid:
    row_names = item.get("row.names")
    is_compact = len(row_names) == 2 and row_names[0] is None
    height = abs(row_names[1]) if is_compact else len(row_names)
    parts = item.elements()
    titles = item.get("names") or [f"V{k + 1}" for k in range(len(parts))]
    named = list(zip(titles, parts, strict=True))
    height = height or next(len(part.raw.value) for part in parts if _is_vector(part))
    plain = [_is_vector(part) and len(part.raw.value) == height for part in parts]
    columns, captions, value_codes = [], [], {}
    # Numbers as row names are what is left of a subset, unless nothing else could label the rows.
    has_words = any(part.type == "STR" or part.get("levels") for part in parts)
    is_serial = is_compact or list(map(str, row_names)) == [str(k + 1) for k in range(len(row_names))]
    if not is_serial and (isinstance(row_names[0], str) or not has_words):
        columns.append(["", *map(_label, row_names)])
        captions.append("")
    for (title, part), is_plain in zip(named, plain, strict=True):
        if is_plain:
            values, codes = _variable(part)
            if codes:
                value_codes[len(columns)] = codes
            columns.append([title, *values])
            captions.append(next((text for text in part.get("label") if isinstance(text, str)), ""))
    skipped = ", ".join(f'"{title}"' for title, is_plain in zip(titles, plain, strict=True) if not is_plain)
    return make_grid(
        name,
        zip(*columns, strict=True),
        (height + 1, len(columns)),
        value_codes=value_codes,
        captions=captions,
        remark=skipped and f"Left out, as they hold a list or a matrix: the columns {skipped[:200]}.",
    )


def _variable(item: Item) -> tuple[list[Any], dict[str, float]]:
    """The values of a column, and the code behind each of its labels."""
    values, classes = item.elements(), item.get("class")
    if "factor" in classes:
        levels = list(map(_label, item.get("levels")))
        return [None if code is None else levels[code - 1] for code in values], _level_codes(levels)
    if "Date" in classes or "POSIXct" in classes:
        unit = datetime.timedelta(days=1) if "Date" in classes else datetime.timedelta(seconds=1)
        return [_EPOCH + v * unit if v is not None and math.isfinite(v) else None for v in values], {}
    if (labelled := item.attribute("labels")) and labelled.get("names"):  # as haven keeps an SPSS variable
        pairs = zip(labelled.elements(), labelled.get("names"), strict=True)
        labels = {code: text for code, text in pairs if text and code is not None and code == code}
        missing, span = item.get("na_values"), item.get("na_range")
        values = [
            None if v is None or v in missing or (span and span[0] <= v <= span[1]) else v for v in values
        ]
        codes = {text: k if isinstance(code, str) else code for k, (code, text) in enumerate(labels.items())}
        return [labels.get(value, value) for value in values], codes
    if item.type in ("INT", "REAL"):  # a blank among counts would be zero
        return ["NA" if value is None or value != value else value for value in values], {}
    return values, {}


def _level_codes(levels: list[str]) -> dict[str, float]:
    """Codes in the order of the levels. Rising numbers are their own codes, so 0 and 1 stay ticks."""
    try:
        numbers = list(map(float, levels))
    except ValueError:
        numbers = []
    is_rising = bool(numbers) and numbers == sorted(numbers) and all(map(math.isfinite, numbers))
    return dict(zip(levels, numbers if is_rising else range(1, len(levels) + 1), strict=True))

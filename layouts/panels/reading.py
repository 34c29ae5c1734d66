"""File options: the raw sheet, and everything that the reader guessed about it."""

from typing import Any

from dash import html

from caengine import TableError, reading

from ..channel import Question, Reply
from ..model import importing
from ..wiring.widgets import (
    attributes,
    box,
    button,
    dialog,
    dropdown,
    entry,
    options,
    problem,
    radio,
    text,
    when,
)

LAYOUTS = {"table": "A cross-tab", "long": "Variables and a count", "records": "One row per respondent"}
MISSING = {"drop": "Leave them out", "category": "Make a category"}
DECIMALS = {"auto": "Detect", ".": "Point (1,234.5)", ",": "Comma (1.234,5)"}
DELIMITERS = {"auto": "Detect", ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Spaces"}
ENCODINGS = {
    "auto": "Detect",
    "utf-8": "Unicode (UTF-8)",
    "utf-16": "Unicode (UTF-16)",
    "cp1252": "Western, Windows",
    "mac_roman": "Western, Mac",
    "cp850": "Western, DOS",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
}
KINDS = {"identifier": " (identifier or free text)", "number": " (number)", "binary": " (0/1)"}
MOST_LEVELS = 60


def layout() -> html.Dialog:
    bounds = {"top": "From row", "bottom": "to row", "left": "From column", "right": "to column"}
    marks = {"header_rows": "Header", "label_columns": "Labels", "data_range": "Counts"}
    choices = box(
        "stack",
        dropdown("read-sheet", "Sheet"),
        dropdown("read-layout", "The file holds", LAYOUTS),
        when(
            "records",
            box(
                "row even",
                dropdown("read-row", "Rows", searchable=True),
                dropdown("read-stacked", "Split further by", multi=True, placeholder="Nothing"),
            ),
            dropdown("read-columns", "Columns (one, or several 0/1 items)", multi=True),
            dropdown("read-count", "Count or weight", searchable=True),
            radio("read-missing_answers", "Missing answers", MISSING),
            dropdown("read-filter", "Keep only some values of", searchable=True),
            box("stack", id="filters"),
        ),
        dropdown("read-decimal", "Decimal mark", DECIMALS),
        box(
            "row even",
            dropdown("read-delimiter", "Separator", DELIMITERS),
            dropdown("read-encoding", "Encoding", ENCODINGS),
        ),
    )
    sheet = box(
        "stack sheet-side",
        text(id="sheet-note"),
        box(
            "raw-sheet",
            id="sheet",
            tabIndex=0,
            role="region",
            **attributes(aria_label="The sheet as it is in the file"),
        ),
        box(
            "row even",
            *(entry(f"mark-{k}", label, type="number", min=1, step=1) for k, label in bounds.items()),
        ),
        box(
            "row",
            html.Span("Mark the selection as"),
            *(button(label, "mark", what, kind=f"mark-{what}") for what, label in marks.items()),
            button("There is no header", "noHeader"),
        ),
    )
    foot = [
        problem("reading-problem"),
        button("Guess again", "guessAgain"),
        button("Done", "close", kind="primary"),
    ]
    return dialog("reading", "File options", box("reading-body", choices, sheet), box("dialog-foot", *foot))


def _filter(variable: str, levels: list[str], kept: list[str]) -> html.Div:
    chips = [
        button(
            level or "(blank)",
            "filter",
            [variable, [x for x in levels if (x in kept) != (x == level)]],
            kind="chip",
            **attributes(aria_pressed=str(level in kept).lower()),
        )
        for level in levels
    ]
    stop = button("×", "filter", [variable, None], kind="icon", name=f"Stop filtering on {variable}")
    return box("filter", box("card-head", html.Strong(variable), stop), box("chips", *chips))


def _variables(
    reply: Reply, variables: list[reading.Variable], chosen: dict[str, Any]
) -> dict[str, list[str]]:
    names = {variable.name: variable.name + KINDS.get(variable.kind, "") for variable in variables}
    levels = {
        v.name: v.levels + [""] * bool(v.missing) for v in variables if 0 < len(v.levels) <= MOST_LEVELS
    }
    first, *stacked = chosen["rows"] or [None]
    for field, value in (("row", first), ("stacked", stacked), ("columns", chosen["columns"] or [])):
        reply.set(f"read-{field}", options=options(names), value=value)
    reply.set(
        "read-count",
        options=options({"": "None: each row counts once", **names}),
        value=chosen["count"] or "",
    )
    reply.set("read-missing_answers", value=chosen["missing_answers"] or "drop")
    reply.set("read-filter", options=options({name: name for name in levels}), value=None)
    filters = (chosen["filters"] or {}).items()
    reply.show("filters", [_filter(name, levels.get(name, kept), kept) for name, kept in filters])
    return levels


def answer(question: Question, reply: Reply) -> None:
    name = str(question.args["name"])[:200]
    source = importing.load(question.file, name)
    asked = reading.ReadOptions.model_validate(question.args["options"])
    try:
        resolved = reading.read(source, asked).options
    except TableError:  # shown already, by the attempt to read; the sheet is there to help mend it
        resolved = asked
    sheet = reading.preview(source, resolved)
    chosen = resolved.model_dump(mode="json")
    chosen["layout"] = chosen["layout"] or ("records" if sheet.variables else "table")
    is_text = not sheet.sheets
    sheets = options({title: title for title in sheet.sheets})
    reply.set("read-sheet", options=sheets, value=sheet.sheet, disabled=is_text, placeholder="Not a workbook")
    reply.set("read-layout", value=chosen["layout"])
    reply.set("read-decimal", value=asked.decimal or "auto")
    for field, offered in (("delimiter", DELIMITERS), ("encoding", ENCODINGS)):
        value = getattr(asked, field) or "auto"
        choices = options({value: value} | offered if value not in offered else offered)
        reply.set(f"read-{field}", options=choices, value=value if is_text else None, disabled=not is_text)
        reply.set(f"read-{field}", placeholder="Text files only")
    height, width = sheet.shape
    part = (
        " (the first part is shown)"
        if (len(sheet.cells), len(sheet.cells[0]) if sheet.cells else 0) < (height, width)
        else ""
    )
    reply.show(
        "sheet-note", f"{name}: {height:,} rows by {width:,} columns{part}. Drag over cells to select them."
    )
    levels = _variables(reply, sheet.variables, chosen)
    reply.data = {"cells": sheet.cells, "shape": sheet.shape, "options": chosen, "levels": levels}
    reply.data["items"] = [variable.name for variable in sheet.variables if variable.kind == "binary"]

"""File options: the raw sheet, and everything that the reader guessed about it."""

from collections.abc import Iterator
from typing import Any

from dash import Dash, Input, Output, State, dcc, html
from pydantic import Field

from caengine import TableError
from caengine.reading import LONGEST_DELIMITER

from ..model.sources import files, importing
from ..model.sources.file_options import Attempt
from ..model.stored.state import Analysis, Model
from ..wiring.actions import CLOSE_DIALOG, Action, open_dialog, say, tell
from ..wiring.callbacks import Filled, answering, fills, in_browser, props, reads, status_stores
from ..wiring.snapshot import Snapshot
from ..wiring.stores import SETTINGS, SOURCE, TABLE, VIEW, as_state
from ..wiring.widgets import (
    attributes,
    box,
    button,
    checks,
    dialog,
    dialog_head,
    dropdown,
    entry,
    options,
    problem,
    sometimes,
    text,
)
from .opening import load

TITLE = "File options"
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
BOUNDS = {"top": "From row", "bottom": "to row", "left": "From column", "right": "to column"}
MARKS = {"header_rows": "Header", "label_columns": "Labels", "data_range": "Counts"}


class Trial(Model):
    """The file in the dialog: the analysis's own, or one that could not be read without help."""

    name: str
    file: str
    options: dict[str, Any] = Field(default_factory=dict)
    is_open: bool = False  # as the analysis on the page, whose settings then carry over
    problem: str = ""


def layout() -> list[Any]:
    return [dialog("reading", TITLE), dcc.Store("trial"), *status_stores("read")]


def body() -> list[Any]:
    choices = box(
        "stack",
        dropdown("read-sheet", "Sheet", placeholder="Not a workbook"),
        dropdown("read-layout", "The file holds", LAYOUTS),
        sometimes(
            "records",
            dropdown("read-row", "Rows", searchable=True),
            dropdown("read-columns", "Columns (one, or several 0/1 items)", multi=True),
            dropdown("read-count", "Count", searchable=True),
        ),
        sometimes("ticked-columns", checks("read-keep_columns", "Columns that hold counts")),
        box(
            "row even",
            dropdown("read-delimiter", "Separator", DELIMITERS, placeholder="Text files only"),
            entry("read-other_delimiter", "Other separator", maxLength=LONGEST_DELIMITER),
        ),
        box(
            "row even",
            dropdown("read-decimal", "Decimal mark", DECIMALS),
            dropdown("read-encoding", "Encoding", ENCODINGS, placeholder="Text files only"),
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
            *(entry(f"mark-{k}", label, type="number", min=1, step=1) for k, label in BOUNDS.items()),
        ),
        box(
            "row",
            html.Span("Mark the selection as"),
            *(button(label, ["markSheet", what], kind=f"mark-{what}") for what, label in MARKS.items()),
            button("There is no header", tell("read", no_header=True)),
        ),
    )
    foot = [
        problem("sheet-problem"),
        button("Guess again", tell("read", guess=True)),
        button("Done", CLOSE_DIALOG, kind="primary"),
    ]
    stores = [dcc.Store("sheet-cells"), *status_stores("sheet")]
    return [box("reading-body", choices, sheet), box("dialog-foot", *foot), *stores]


def _variables(attempt: Attempt, is_open: bool) -> Filled:
    """Once the file is open, the Data panel chooses its variables."""
    names = {v.name: v.name + KINDS.get(v.kind, "") for v in attempt.sheet.variables}
    counts = {"": "None: each row counts once", **names}
    return {
        "no_records": attempt.chosen["layout"] == "table" or (is_open and not attempt.is_refused),
        "ticks": {
            "hidden": not attempt.columns,
            "options": options({name: name for name in attempt.columns}),
        },
        "variables": {"row": options(names), "columns": options(names), "count": options(counts)},
    }


def _formats(attempt: Attempt) -> Filled:
    sheets = attempt.sheet.sheets

    def text_option(field: str, offered: dict[str, str]) -> Filled:
        value = attempt.options.get(field) or "auto"
        return {"options": options(offered | {value: offered.get(value, value)}), "disabled": bool(sheets)}

    return {
        "sheet": {"options": options({title: title for title in sheets}), "disabled": not sheets},
        "delimiter": text_option("delimiter", DELIMITERS),
        "other_delimiter": {"disabled": bool(sheets)},
        "encoding": text_option("encoding", ENCODINGS),
    }


def _values(attempt: Attempt) -> dict[str, Any]:
    asked, chosen, sheet = attempt.options, attempt.chosen, attempt.sheet
    first, *_ = chosen["rows"] or [None]
    values = {
        "sheet": sheet.sheet,
        "layout": chosen["layout"],
        "decimal": asked.get("decimal") or "auto",
        **{
            field: None if sheet.sheets else asked.get(field) or "auto" for field in ("delimiter", "encoding")
        },
        "other_delimiter": "" if asked.get("delimiter") in DELIMITERS else asked.get("delimiter") or "",
        "keep_columns": attempt.ticked,
        "row": first,
        "columns": chosen["columns"] or [],
        "count": chosen["count"] or "",
    }
    return {f"read-{field}": value for field, value in values.items()}


def _sheet(attempt: Attempt, name: str) -> Filled:
    """The raw cells, each with the class that shows what it is read as."""
    sheet, chosen = attempt.sheet, attempt.chosen
    top, left, bottom, right = chosen["data_range"] or (0, 0, -1, -1)

    def mark(i: int, j: int) -> str:
        if i in (chosen["header_rows"] or []):
            return "mark-header"
        if not top <= i <= bottom:
            return ""
        if j in (chosen["label_columns"] or []):
            return "mark-labels"
        return "mark-data" if left <= j <= right else ""

    height, width = sheet.shape
    part = " (the first part is shown)" if sum(map(len, sheet.cells)) < height * width else ""
    return {
        "cells": [[(cell, mark(i, j)) for j, cell in enumerate(line)] for i, line in enumerate(sheet.cells)],
        "note": f"{name}: {height:,} rows by {width:,} columns{part}. Drag over cells to select them.",
    }


def _attempt(now: Snapshot, trial: Trial) -> Attempt:
    return Attempt(files.load(now.file(trial.file), trial.name), trial.options)


def _changed(attempt: Attempt, change: dict[str, Any]) -> dict[str, Any]:
    match change:
        case {"choice": choice}:
            return attempt.options | choice
        case {"no_header": True}:
            return attempt.options | {"header_rows": []}
        case {"field": field, "value": value}:
            return attempt.choosing(field, value)
        case {"mark": what, "bounds": bounds}:
            return attempt.marking(what, bounds)
    return attempt.guessed_again()


def reread(now: Snapshot, analysis: Analysis) -> Action:
    """Put this reading of the file in the table's place, with a word if that drops edits."""
    drops_edits = importing.loses_edits(now.analysis, now.file(now.source.file))
    return ["reread", analysis.model_dump(mode="json"), drops_edits]


def _own_file(now: Snapshot) -> Trial:
    source = now.analysis.source
    return Trial(name=source.name, file=source.file, options=source.options, is_open=True)


def register(app: Dash) -> None:
    @app.callback(
        fills("read", trial=Output("trial", "data"), body=Output("reading", "children")),
        reads(
            "read",
            *as_state(TABLE, SETTINGS, SOURCE, *VIEW),
            tried=State("trial", "data"),
            in_dialog=State("records", "id", allow_optional=True),
        ),
    )
    @answering
    def read_again(now: Snapshot, tried: Any, in_dialog: str | None) -> Filled:
        last = now.asked[-1]
        if "open" in last or "unread" in last:
            trial = Trial.model_validate(last["unread"]) if "unread" in last else _own_file(now)
            now.file(trial.file)  # no dialog for a file that is lost
            return {
                "trial": trial.model_dump(),
                "body": [dialog_head(TITLE), *body()],
                "actions": [open_dialog("reading")],
            }
        # A choice comes from a note. The rest comes from the dialog, which may have been closed since.
        trial = _own_file(now) if "choice" in last else Trial.model_validate(tried)
        try:
            for change in now.asked:
                trial = trial.model_copy(update={"options": _changed(_attempt(now, trial), change)})
            before = now.analysis if trial.is_open else None
            analysis = importing.read(now.file(trial.file), trial.name, trial.options, before)
        except TableError as error:
            if not in_dialog:
                raise
            return {"trial": trial.model_dump() | {"problem": str(error)}}
        actions = [say(""), reread(now, analysis) if trial.is_open else load(analysis, origin=trial.file)]
        return {"trial": trial.model_dump() | {"problem": "", "is_open": True}, "actions": actions}

    @app.callback(
        fills(
            "sheet",
            cells=Output("sheet-cells", "data"),
            note=Output("sheet-note", "children"),
            ticks={
                "hidden": Output("ticked-columns", "hidden"),
                "options": Output("read-keep_columns", "options"),
            },
            other_delimiter=props("read-other_delimiter", "disabled"),
            no_records=Output("records", "hidden"),
            variables={f: Output(f"read-{f}", "options") for f in ("row", "columns", "count")},
            **{
                field: props(f"read-{field}", "options", "disabled")
                for field in ("sheet", "delimiter", "encoding")
            },
        ),
        reads("sheet", tried=Input("trial", "data")),
        prevent_initial_call=False,
    )
    @answering
    def show_sheet(now: Snapshot, tried: dict[str, Any]) -> Iterator[Filled]:
        trial = Trial.model_validate(tried)
        attempt = _attempt(now, trial)
        yield (
            _sheet(attempt, trial.name)
            | _formats(attempt)
            | _variables(attempt, trial.is_open)
            | {"values": _values(attempt)}
        )
        if trial.problem:
            raise TableError(trial.problem)

    in_browser(app, "sheet", Input("sheet-cells", "data"))

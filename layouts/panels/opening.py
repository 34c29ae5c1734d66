"""Opening a file, pasted text, a sample or a saved analysis."""

from typing import Any

from dash import Dash, Input, Output, State, dcc

from caengine import TableError, reading

from ..model import importing, limits, samples, saved
from ..model.state import Analysis
from ..wiring.actions import (
    CLOSE_DIALOG,
    Action,
    say,
    tell,
)
from ..wiring.callbacks import Filled, answering, fills, in_browser, reads, status_stores
from ..wiring.snapshot import Snapshot, receive_file
from ..wiring.widgets import (
    box,
    button,
    dialog,
    field,
    problem,
    text,
)

NOT_RESTORED = "Your last analysis could not be restored; the Export menu offers it as a file."


def layout() -> list[Any]:
    area = dcc.Textarea(id="pasted", rows=12, spellCheck=False)
    paste = dialog(
        "paste",
        "Paste a table",
        field("Cells copied from a spreadsheet, or any delimited text, with their labels", area),
        text("Titles, totals and footnotes can stay in."),
        problem("paste-problem"),
        box("dialog-foot", button("Read it", ["readPasted"], kind="primary")),
    )
    return [paste, *status_stores("open")]


def _load(analysis: Analysis) -> Action:
    return ["load", analysis.model_dump(mode="json")]


def _saved(content: bytes, is_restored: bool) -> Analysis:
    analysis = saved.load(content)
    if not is_restored:  # work that passed a limit while being edited must come back, to be mended
        limits.check_table(analysis.table)
        limits.check_settings(analysis.settings, analysis.table)
    return analysis


def _can_mark(content: bytes, name: str) -> bool:
    """Whether there is a sheet to show, on which the user could point the table out."""
    try:
        return min(reading.preview(importing.load(content, name), reading.ReadOptions()).shape) >= 2
    except TableError:
        return False


def _open_file(name: str, asked: dict[str, Any]) -> list[Action]:
    key, content = receive_file(asked["text"])
    if saved.looks_saved(content, name):
        return [_load(_saved(content, asked.get("from") == "storage"))]
    keep = ["keepOpened", name, key]
    try:
        return [keep, _load(importing.read(content, name, {}))]
    except TableError as error:
        if not _can_mark(content, name):
            raise
        return [keep, tell("read", unread={"name": name, "file": key, "problem": str(error)})]


def register(app: Dash) -> None:
    in_browser(app, "upload", Input("upload", "contents"), State("upload", "filename"))

    @app.callback(fills("open", paste_problem=Output("paste-problem", "children")), reads("open"))
    @answering
    def open_(now: Snapshot) -> Filled:
        asked = now.asked
        if "sample" in asked:
            sample = str(asked["sample"])
            return {"actions": [say(""), ["keepFile", samples.file(sample)], _load(samples.analysis(sample))]}
        if "blank" in asked:
            return {"actions": [say(""), _load(importing.blank())]}
        name, origin = str(asked["name"])[:200], asked.get("from")
        try:
            return {"actions": [say(""), CLOSE_DIALOG, *_open_file(name, asked)], "paste_problem": ""}
        except TableError as error:
            if origin == "dialog":
                return {"paste_problem": f"{name} was not opened. {error}"}
            raise TableError(
                f"{NOT_RESTORED if origin == 'storage' else f'{name} was not opened.'} {error}"
            ) from None

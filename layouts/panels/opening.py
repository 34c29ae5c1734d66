"""Opening a file, pasted text, a sample or a saved analysis."""

from dash import dcc, html

from caengine import TableError, reading

from ..channel import Question, Reply
from ..model import importing, limits, samples, saved
from ..model.state import Analysis
from ..wiring.widgets import box, button, dialog, field, problem, text


def paste_dialog() -> html.Dialog:
    area = dcc.Textarea(id="pasted", rows=12, spellCheck=False)
    return dialog(
        "paste",
        "Paste a table",
        field("Cells copied from a spreadsheet, or any delimited text, with their labels", area),
        text("Titles, totals and footnotes can stay in."),
        problem("paste-problem"),
        box("dialog-foot", button("Read it", "readPasted", kind="primary")),
    )


def _can_mark(question: Question, name: str) -> bool:
    """Whether there is a sheet to show, on which the user could point the table out."""
    try:
        return min(reading.preview(importing.load(question.file, name), reading.ReadOptions()).shape) >= 2
    except TableError:
        return False


def _analysis(question: Question, reply: Reply) -> Analysis:
    args, content = question.args, question.file
    name = str(args["name"])[:200]
    if saved.looks_saved(content, name):
        analysis = saved.load(content)
        if not args.get(
            "restoring"
        ):  # work that passed a limit while being edited must come back, to be mended
            limits.check_table(analysis.table)
            limits.check_settings(analysis.settings, analysis.table)
        return analysis
    before = None
    if args.get("again"):
        table, view = question.data.table, question.view
        before = Analysis(table=table, settings=question.settings, view=view, source=question.source)
    try:
        return importing.read(content, name, args.get("options") or {}, before)
    except TableError:
        reply.data = {"canMark": "options" not in args and _can_mark(question, name)}
        raise


def answer(question: Question, reply: Reply) -> None:
    if "sample" in question.args:
        reply.data = samples.for_browser(str(question.args["sample"]))
    else:
        analysis = importing.blank() if question.args.get("blank") else _analysis(question, reply)
        reply.data = {"analysis": analysis.model_dump(mode="json")}


def multiple_answer(question: Question, reply: Reply) -> None:
    args = question.args
    source = importing.load(question.file, str(args["name"])[:200])
    reply.data = importing.count_variables(
        source, args["options"], args["variables"], args["missing"]
    ).model_dump()

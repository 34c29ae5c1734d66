"""The Export menu, and the files behind it."""

import base64

from dash import html

from ..channel import Question, Reply
from ..exports import report, script, table_csv, workbook
from ..figures.biplot import biplot
from ..model import evidence, jobs
from ..wiring.widgets import box, button, dropdown, entry, menu, radio, text, when
from .guards import with_axes

SIZES = {
    "screen": "As on screen",
    "slide": "Slide (33.9 × 19.1 cm)",
    "one_column": "One journal column (8.5 cm)",
    "two_columns": "Two journal columns (17.5 cm)",
    "custom": "A size of my own",
}
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def layout() -> html.Details:
    width = entry("view-export_width", "Width, 6–50 cm", type="number", min=6, max=50, step=0.1)
    height = entry("view-export_height", "Height, 5–50 cm", type="number", min=5, max=50, step=0.1)
    pictures = [button(f"Map as {kind.upper()}", "picture", ["map", kind]) for kind in ("png", "svg")]
    return menu(
        "Export",
        box(
            "stack",
            dropdown("view-export_size", "Size of every exported chart", SIZES),
            when("customSize", width, height, class_name="row even"),
            when("printSize", radio("view-export_dpi", "Resolution", {300: "300 dpi", 600: "600 dpi"})),
            text("Other charts have their own PNG and SVG buttons."),
        ),
        *pictures,
        button("Copy the map", "copyMap"),
        button("Report (HTML)", "report", kind="apart"),
        button("Workbook (Excel)", "document", "workbook"),
        button("Table (CSV)", "document", "csv"),
        button("Python script", "document", "script"),
        when("refused", button("The analysis that could not be restored", "saveRefused")),
        kind="leftwards",
        id="export-menu",
    )


def _file(content: bytes, suffix: str, media_type: str) -> dict[str, str]:
    return {"content": base64.b64encode(content).decode(), "suffix": suffix, "type": media_type}


def answer(question: Question, reply: Reply) -> None:
    match question.args["kind"]:
        case "map":
            reply.data = biplot(with_axes(question), evidence.ellipses(question.scene, jobs.SLICE_SECONDS))
        case "report":
            reply.data = report.write(question.scene, question.source, jobs.SLICE_SECONDS)
        case "workbook":
            reply.data = _file(workbook.write(question.scene, question.source), ".xlsx", XLSX)
        case "script":
            reply.data = _file(script.write(question.scene).encode(), "-analysis.py", "text/x-python")
        case "csv":
            reply.data = _file(table_csv.write(question.data), "-table.csv", "text/csv")

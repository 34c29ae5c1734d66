"""The editable table, with the notes on where it came from. The editing itself is in assets/3*.js."""

from typing import Any

import dash_ag_grid as dag
from dash import html

from ..channel import Question, Reply
from ..model.state import SIDES, SideName, Source
from ..wiring.widgets import attributes, box, button, grid_options, menu, text, when

ROLES = {"active": "Active", "supplementary": "Supplementary (shown, not fitted)", "left_out": "Left out"}


def _menu(side: SideName) -> html.Details:
    before, after = ("above", "below") if side == "rows" else ("to the left", "to the right")
    back, on = ("up", "down") if side == "rows" else ("left", "right")
    return menu(
        side[:-1].title(),
        text(class_name="menu-title", id=f"{side}-target"),
        button(f"Insert {before}", "insert", [side, False]),
        button(f"Insert {after}", "insert", [side, True]),
        button(f"Move {back}", "move", [side, -1]),
        button(f"Move {on}", "move", [side, 1]),
        button("Merge (with the next, or the selected)", "merge", side),
        button("Delete", "remove", side),
        *(
            button(label, "role", [side, role], kind="apart" * (role == "active"))
            for role, label in ROLES.items()
        ),
        button(f"Reverse the order of all {side}", "reverse", side, kind="apart"),
        id=f"{side}-menu",
    )


def layout() -> html.Section:
    grid = dag.AgGrid(
        id="grid",
        getRowId="params.data.key",
        defaultColDef={"cellDataType": False, "sortable": False},
        dashGridOptions=grid_options(
            headerHeight=18,
            rowDragManaged=True,
            enterNavigatesVerticallyAfterEdit=True,
            stopEditingWhenCellsLoseFocus=True,
            enableBrowserTooltips=True,
            suppressScrollOnNewData=True,
            loading=False,
        ),
        style={"height": "100%"},
        className="sheet-grid",
    )
    tools = box(
        "toolbar",
        html.H2(id="source-name"),
        when("twoWay", *map(_menu, SIDES), button("Transpose", "transpose"), class_name="row"),
        when("hasFile", button("File options", "fileOptions"), class_name="row"),
        when(
            "twoWay",
            button("Larger", "tablePane", "large"),
            button("Hide", "tablePane", "folded"),
            class_name="row end",
        ),
    )
    notes = box("notes", id="notes", tabIndex=0, role="region", **attributes(aria_label="About this table"))
    body = box("editor-body", when("twoWay", grid, class_name="grid-box"), notes)
    return html.Section([tools, body], id="editor", **attributes(aria_label="Table"))


def describe_source(source: Source, reply: Reply) -> None:
    items: list[Any] = (
        [text([source.hint, " ", html.Cite(f"Data: {source.credit}")], "about")] if source.credit else []
    )
    for note in sorted(source.notes, key=lambda note: not note.uncertain):
        choices = [button(choice.label, "choice", choice.options, kind="link") for choice in note.choices]
        items.append(text([note.text, " ", *choices], "note uncertain" if note.uncertain else "note"))
    reply.show("source-name", source.name)
    reply.show("notes", items)


def answer(question: Question, reply: Reply) -> None:
    """What each typed text means: its number, or why it is no count."""
    readings = question.data.readings.items()
    reply.data = [[typed, value if isinstance(value, float) else str(value)] for typed, value in readings]

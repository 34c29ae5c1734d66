"""The editable table. The editing itself is in assets/modules/grid."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import dash_ag_grid as dag
from dash import Dash, Input, Output, dcc, html

from caengine import TableError

from ..model.results import exclusions
from ..model.results.two_way import analyse_two_way
from ..model.stored.state import SIDES, Settings, SideName, View, swapped
from ..wiring.actions import Change, ask, edit, put, tell
from ..wiring.callbacks import Filled, answering, fills, in_browser, reads, status_stores
from ..wiring.mounting import on_opening
from ..wiring.snapshot import Snapshot
from ..wiring.stores import SETTINGS, VIEW, as_state
from ..wiring.widgets import attributes, box, button, described, grid_options, menu, text

# The keys are those of a role, and "off_map" for an active category outside the subset.
ROLES = {
    "active": ("Active", "On the map, and shapes the axes"),
    "supplementary": ("Supplementary", "On the map, but not in the axes or totals"),
    "off_map": ("Leave off the map but keep in the totals", "Percentages are still of everyone"),
    "left_out": ("Left out", "As if deleted: percentages are of the rest"),
}
# By the name under which grid.mjs offers it: the button's label and its action.
RECASTINGS = {
    "covariate": ("Use as a covariate of the rows", "toCovariate"),
    "label": ("Use as a label of the rows", "toLabel"),
    "count": ("Count it as a column", "countFactor"),
    "labels": ("Count the rows’ labels as a column", "countLabels"),
}

OUTPUTS = {"readings": Output("readings", "data")}


def _recastings() -> list[html.Button]:
    """Each is hidden until the browser finds that it applies to the selection."""
    return [
        button(label, [action], hidden=True, **attributes(data_recast=name))
        for name, (label, action) in RECASTINGS.items()
    ]


def _menu(side: SideName) -> html.Details:
    before, after = ("above", "below") if side == "rows" else ("to the left", "to the right")
    back, on = ("up", "down") if side == "rows" else ("left", "right")
    halves = box(
        "halves",
        box(
            "commands",
            text(class_name="menu-title", id=f"{side}-target"),
            button(f"Insert {before}", ["insert", side, False]),
            button(f"Insert {after}", ["insert", side, True]),
            button(f"Move {back}", ["move", side, -1]),
            button(f"Move {on}", ["move", side, 1]),
            button("Merge with the next, or the selection", ["merge", side]),
            button("Delete", ["remove", side]),
            button(f"Reverse the order of all {side}", ["reverse", side], kind="apart"),
        ),
        box(
            "commands",
            *(
                described(name, meaning, ["role", side, role], value=role)
                for role, (name, meaning) in ROLES.items()
            ),
            button("Add covariates from a sheet or file", ask("join", side=side), kind="apart"),
            *(_recastings() if side == "columns" else []),
        ),
    )
    return menu(side[:-1].title(), halves, slot=side, kind="double two-way", id=f"{side}-menu")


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
        html.H2(id="table-size"),
        *map(_menu, SIDES),
        button("Transpose", tell("transpose"), kind="two-way"),
        button("File options", tell("read", open=True), kind="if-file"),
        button("Hide", ["foldTable"], kind="two-way", id="pane-folded"),
    )
    body = on_opening("grid", grid, class_name="editor-body two-way")  # when the table is first shown
    grip = attributes(aria_label="Height of the table", aria_orientation="horizontal", aria_valuenow="29")
    divider = box("divider", id="divider", role="separator", tabIndex=0, **grip)
    return html.Section(
        [divider, tools, body, dcc.Store("readings"), *status_stores("transpose")],
        id="editor",
        **attributes(aria_label="Table"),
    )


def _transposing(settings: Settings, view: View) -> Iterator[Change]:
    """The table turns over, and every setting stays with the categories that it was for."""

    yield ["transpose"]
    yield put("settings", settings.transposed().model_dump())
    for field in ("scaling", "show", "arrows", "ellipse_side", "between", "compare", "tree", "cells"):
        yield put(f"view.{field}", swapped(getattr(view, field)))


def _excluded_cells(now: Snapshot) -> list[list[Any]]:
    """The row's id, the column's id and the filled value of each excluded cell."""
    data = now.data
    if not data.is_excluded.any():
        return []
    cells = exclusions.cells(data).assign(filled=None)
    for settings in now.settings, Settings():  # the fit on show has the values, unless a setting is at fault
        with suppress(TableError):
            cells = exclusions.filled(data, analyse_two_way(data, settings).solved)
            break
    lines = cells.itertuples(index=False)
    return [[data.ids["rows"][row], data.ids["columns"][column], value] for row, column, _, value in lines]


def filled(now: Snapshot) -> Filled:
    """Each typed text's number, or why it is no count; and what fills each excluded cell."""
    texts = [[typed, v if isinstance(v, float) else str(v)] for typed, v in now.data.readings.items()]
    return {"readings": {"texts": texts, "filled": _excluded_cells(now)}}


def register(app: Dash) -> None:
    in_browser(app, "readings", Input("readings", "data"))

    @app.callback(fills("transpose"), reads("transpose", *as_state(SETTINGS, *VIEW)))
    @answering
    def transpose(now: Snapshot) -> Filled:
        return {"actions": [edit(*_transposing(now.settings, now.view))] if len(now.asked) % 2 else []}

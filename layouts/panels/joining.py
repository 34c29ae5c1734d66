"""The dialog that takes covariates from another sheet or file. They become factors of the table."""

import contextlib
from collections.abc import Iterator
from typing import Any

from dash import Dash, Input, Output, State, dcc, html

from caengine import TableError, reading
from caengine.internal import listed, quoted
from caengine.reading import factor_values

from ..model.results import joining
from ..model.results.data import TableData
from ..model.results.joining import Match
from ..model.sources import files
from ..model.stored.state import SideName
from ..wiring.actions import CLOSE_DIALOG, Action, ask, cast, describe, edit, open_dialog, put, say
from ..wiring.callbacks import Filled, answering, fills, reads, status_stores
from ..wiring.snapshot import Snapshot, receive_file
from ..wiring.stores import PROJECTION, SOURCE, TABLE, as_state
from ..wiring.widgets import box, button, dialog, dialog_head, problem, text
from .toggles import pressable

TITLE = "Covariates from a sheet or file"
MOST_DRAWN = 6  # new covariates that go on the map unasked
MOST_NAMED = 40


def layout() -> list[Any]:
    return [dialog("joining", TITLE), *status_stores("join")]


def body(side: SideName = "rows") -> list[Any]:
    upload = dcc.Upload(html.Span("Choose or drop a file", className="like-button"), id="covariate-file")
    return [
        text(
            f"It needs a line for each {side[:-1]}, in any order: its label, then the covariates.",
            "",
        ),
        box("row", upload),
        box("chips", id="covariate-sheets"),
        box("stack", id="matched", role="status"),
        problem("matching-problem"),
        box("dialog-foot", id="matching-buttons"),
        dcc.Store("covariate-side", data=side),
        *status_stores("matching"),
    ]


def _place(now: Snapshot, upload: str | None, name: str | None) -> tuple[reading.Source, list[str]] | None:
    """The chosen file with its sheets, or until there is one the other sheets of the table's own workbook."""
    if upload:
        source = files.load(receive_file(upload.partition(",")[2])[1], name or "")
        return source, joining.sheets_of(source)
    with contextlib.suppress(TableError):  # the table's file may be lost
        if now.source.file:
            content = now.file(now.source.file)
            source = files.load(content, now.source.name)
            own = files.reading_of(content, now.source.name, now.source.options).options.sheet
            if others := [sheet for sheet in joining.sheets_of(source) if own and sheet != own]:
                return source, others
    return None


def _kind(name: str, values: dict[int, str]) -> str:
    read = factor_values(list(values.values()))
    levels = set(read) - {None}
    kind = "numbers" if all(isinstance(level, float) for level in levels) else f"{len(levels):,} levels"
    return f"{name} ({kind}, {read.count(None):,} missing)" if None in read else f"{name} ({kind})"


def _unmatched(found: Match, data: TableData) -> list[str]:
    def named(labels: list[str]) -> str:
        return listed((quoted([label]) for label in labels), MOST_NAMED)

    said = []
    if found.lacking:
        said.append(
            f"No line was found for {named([data.labels[found.side][id_] for id_ in found.lacking])}."
        )
    if found.unknown:
        said.append(f"The table has no {found.side[:-1]} called {named(found.unknown)}.")
    return said


def _described(found: Match, data: TableData) -> list[html.P]:
    matched = f"{found.size:,} of the {len(data.ids[found.side]):,} {found.side} are matched by label."
    replaced = [name for name in found.values if name in data.factor_names(found.side)]
    notes = _unmatched(found, data)
    if replaced:
        notes.append(f"This replaces the table’s {listed(replaced)}.")
    kinds = listed((_kind(*each) for each in found.values.items()), MOST_NAMED)
    return [text(matched, "lead"), text(f"{kinds}.", ""), *(text(note, "note uncertain") for note in notes)]


def _adding(found: Match, now: Snapshot, sets_aside: bool) -> list[Action]:
    side = now.data.table.side(found.side)
    factors = {
        c.id: {"factors": c.factors | {name: values.get(c.id, "") for name, values in found.values.items()}}
        for c in side.categories
    }
    drawn = dict.fromkeys(found.values if len(found.values) <= MOST_DRAWN else (), True)
    changes = [
        describe(factors),
        put(f"table.{found.side}.added_factors", list(dict.fromkeys([*side.added_factors, *found.values]))),
        put("view.covariates", now.view.covariates | drawn),
    ]
    if sets_aside:
        changes.append(cast(found.lacking, "supplementary"))
    unmatched = _unmatched(found, now.data)
    added = " ".join([f"Added {listed(found.values)}.", *unmatched])
    return [edit(*changes), CLOSE_DIALOG, say(added, "note" if unmatched else "done")]


def _buttons(found: Match) -> list[html.Button]:
    def add(label: str, sets_aside: bool, kind: str) -> html.Button:
        return button(label, ask("matching", sheet=found.sheet, add=True, sets_aside=sets_aside), kind=kind)

    if not found.lacking:
        return [add("Add them", False, "primary")]
    return [add("Add them", False, ""), add("Add, and make the unmatched supplementary", True, "primary")]


def register(app: Dash) -> None:
    @app.callback(fills("join", body=Output("joining", "children")), reads("join"))
    @answering
    def open_joining(now: Snapshot) -> Filled:
        return {"body": [dialog_head(TITLE), *body(now.asked["side"])], "actions": [open_dialog("joining")]}

    @app.callback(
        fills(
            "matching",
            sheets=Output("covariate-sheets", "children"),
            matched=Output("matched", "children"),
            buttons=Output("matching-buttons", "children"),
        ),
        reads(
            "matching",
            *as_state(TABLE, SOURCE, PROJECTION),
            upload=Input("covariate-file", "contents"),
            name=State("covariate-file", "filename"),
            side=State("covariate-side", "data"),
        ),
        prevent_initial_call=False,
    )
    @answering
    def match(now: Snapshot, upload: str | None, name: str | None, side: SideName) -> Iterator[Filled]:
        asked, cancel = now.asked or {}, button("Cancel", CLOSE_DIALOG)
        yield {"sheets": [], "matched": [], "buttons": [cancel]}
        if not (place := _place(now, upload, name)):
            return
        source, sheets = place

        def chips(chosen: str | None) -> list[html.Button]:
            return [pressable(f"Sheet {x}", ask("matching", sheet=x), x == chosen) for x in sheets if x]

        yield {"sheets": chips(asked.get("sheet"))}
        found = joining.match(source, [asked["sheet"]] if "sheet" in asked else sheets, now.data, side)
        yield {
            "sheets": chips(found.sheet),
            "matched": _described(found, now.data),
            "buttons": [cancel, *_buttons(found)],
        }
        if asked.get("add"):
            yield {"actions": _adding(found, now, asked["sets_aside"])}

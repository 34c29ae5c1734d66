"""The controls that leave out rare categories, and attributes that do not tell the rows apart."""

from collections.abc import Iterator
from typing import Any

from dash import Dash, Output

from caengine import TableError

from ..model import jobs
from ..model.results import trimming
from ..model.results.data import TableData
from ..model.results.two_way import analyse_two_way
from ..model.sources.survey import Link
from ..wiring.actions import describe, edit, tell
from ..wiring.callbacks import Filled, answering, fills, reads, status_stores
from ..wiring.snapshot import Snapshot
from ..wiring.stores import DRAWN_TABLE, SETTINGS, as_state
from ..wiring.widgets import box, dropdown, options, problem, progress, sometimes
from ..words.formats import counted, listed
from .toggles import switch

TELLING = "Keep only attributes that tell the rows apart"


def layout() -> list[Any]:
    return [
        sometimes("rare-box", dropdown("trim-rare", "Leave out rare categories")),
        box("stack", id="telling"),
        progress("trim"),
        problem("trim-problem"),
        *status_stores("trim"),
    ]


def _effect(least: int, rows: int, columns: int) -> str:
    sides = [counted(number, noun) for number, noun in ((rows, "row"), (columns, "column")) if number]
    return f"Under {least:,} ({listed(sides) or 'none now'})"


def _link(data: TableData) -> Link | None:
    try:
        return data.link
    except TableError:  # a cell is no count, and the map says so
        return None


def _telling(now: Snapshot) -> list[Any]:
    is_on, link = bool(trimming.left_out_as_idle(now.data)), _link(now.data)
    if not (is_on or (link and link.has_bases and link.has_respondents)):
        return []
    action = edit(describe(trimming.with_idle(now.data))) if is_on else tell("trim", field="telling")
    return [switch(TELLING, action, is_on)]


def register(app: Dash) -> None:
    @app.callback(
        fills(
            "trim",
            no_rare=Output("rare-box", "hidden"),
            thresholds=Output("trim-rare", "options"),
            telling=Output("telling", "children"),
        ),
        reads("trim", *DRAWN_TABLE, *as_state(SETTINGS)),
        prevent_initial_call=False,
    )
    @answering
    def trim(now: Snapshot) -> Iterator[Filled]:
        offered = trimming.thresholds(now.data)
        choices = {0: "None", **{least: _effect(least, *sizes) for least, sizes in offered.items()}}
        yield {"no_rare": not offered, "thresholds": options(choices), "telling": _telling(now)}
        if not now.asked:
            yield {"values": {"trim-rare": trimming.threshold(now.data)}}
            return
        change = now.asked[-1]
        if change["field"] == "rare":
            fields = trimming.without_rare(now.data, int(change["value"]))
        else:
            fields = trimming.without_idle(analyse_two_way(now.data, now.settings), jobs.SLICE_SECONDS)
        yield {"actions": [edit(describe(fields))]}

"""The fold that says which points and labels the map has, and how they are drawn."""

from collections.abc import Iterator
from typing import Any

from dash import Dash, Output, html

from ..wiring.actions import edit, put, tell
from ..wiring.callbacks import Filled, answering, fills, reads, status_stores
from ..wiring.snapshot import Snapshot
from ..wiring.stores import DRAWN_SCENE, MARKS, OFFSETS, POINTS
from ..wiring.widgets import button, check, dropdown, fold, radio, sometimes, two_way

MOON = "Draw as a moon plot"
ONLY = {
    "all": "All points",
    "contributing": "Above-average contributors",
    "leading": "Contributors of twice the average",
    "fair": "Fairly well shown",
    "good": "Well shown",
}
SHOW = {"both": "Both", "rows": "Rows", "columns": "Columns"}
ARROWS = {"none": "None", "rows": "Rows", "columns": "Columns"}
SIZES = {"equal": "Nothing", "mass": "Mass", "contribution": "Contribution"}


def layout() -> html.Details:
    return fold("Points and labels", *_body(), slot="drawing")


def _body() -> list[Any]:
    return [
        two_way(
            sometimes("moon-box", check("view-moon", MOON)),
            radio("view-show", "Show", SHOW),
            sometimes("arrows-box", radio("view-arrows", "Draw as arrows", ARROWS)),
        ),
        radio("view-size", "Size by", SIZES),
        check("view-fade", "Fade poorly shown points"),
        dropdown("view-only", "Show only", ONLY),
        dropdown(
            "view-labels",
            "Labels",
            {"auto": "All, or about 30 on a dense map"}
            | {n: f"At most {n}" if n else "None" for n in (0, 10, 20, 30, 45, 60, 100)},
        ),
        sometimes("any-hidden", button("Show the hidden points again", tell("styling", unhide=True))),
        sometimes("any-marked", button("Clear colours, groups and highlights", tell("styling", unmark=True))),
        sometimes("moved-labels", button("Put dragged labels back", edit(put("view.label_offsets", {})))),
        *status_stores("drawing"),
    ]


def register(app: Dash) -> None:
    @app.callback(
        fills(
            "drawing",
            no_moon=Output("moon-box", "hidden"),
            no_arrows=Output("arrows-box", "hidden"),
            none_moved=Output("moved-labels", "hidden"),
            none_hidden=Output("any-hidden", "hidden"),
            none_marked=Output("any-marked", "hidden"),
        ),
        reads("drawing", *DRAWN_SCENE, POINTS, MARKS, OFFSETS),
        prevent_initial_call=False,
    )
    @answering
    def fill(now: Snapshot) -> Iterator[Filled]:
        marks = now.view.marks.values()
        yield {
            "none_moved": not now.view.label_offsets,
            "none_hidden": not any(mark.hidden for mark in marks),
            "none_marked": not any(mark.colour or mark.group or mark.highlighted for mark in marks),
        }
        if not now.fault:
            yield {"no_moon": not now.scene.allows_moon, "no_arrows": not now.scene.allows_arrows}

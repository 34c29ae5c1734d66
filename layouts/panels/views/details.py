"""The Details view: each category's figures, the table in its several forms, and the distances."""

from functools import partial
from typing import Any

import pandas as pd
from dash import Dash, Output, html

from ...scenes import Scene
from ...wiring.callbacks import Filled, answering, fills, reads
from ...wiring.snapshot import Snapshot
from ...wiring.stores import CHOICES, DRAWN_SCENE, STYLE
from ...wiring.widgets import box, card, dropdown, options, radio, scrolling, sometimes, sortable, text
from ...words import tables
from ...words.captions import scaling_name
from ..kinds import panels_of
from ..kinds.panels import Detail

PARTS = {"categories": "Categories", "table": "Table", "distances": "Distances"}
SORTINGS = {"axis": "By axis 1", "tree": "By the tree", "table": "Unsorted"}
BETWEEN = {"rows": "Row to row", "columns": "Column to column", "both": "Row to column"}
CONTROLS = ("cells", "sorting", "between")
D3 = {"share": ".1%", "score": ".4f"}
MOST_LISTED = 5_000
GLOSSARY = (
    "Mass is a category’s share of all counts. Contribution is how much of an axis is due to it. "
    "Quality is how well it is shown."
)


def applies(now: Snapshot) -> bool:
    return True


def layout() -> html.Div:
    choices = box(
        "row choices",
        radio("view-detail", "Show", PARTS),
        sometimes("cells-choice", dropdown("view-cells", "Cells", tables.CELLS)),
        sometimes("sorting-choice", radio("view-sorting", "Order", SORTINGS)),
        sometimes("between-choice", radio("view-between", "Compare", BETWEEN)),
    )
    return scrolling("details", choices, box("cards", id="detail-cards"))


def _categories(scene: Scene) -> list[Any]:
    parts = [tables.details(scene, group) for group in scene.groups]
    frames = {part.title + " " * k: part.frame for k, part in enumerate(parts)}  # two sides may share a title
    frame = pd.concat(frames, names=["Variable", "Category"]).swaplevel().reset_index()
    frame.columns = frame.columns.str.replace("Contribution ", "Contrib. axis\N{NO-BREAK SPACE}")
    note = f"Click a heading to sort. {GLOSSARY}"
    if (frame["Quality"] < 0).any():
        note += " A negative quality means that the fit moved the point away from its data."
    if len(frame) > MOST_LISTED:
        frame = frame.nlargest(MOST_LISTED, "Share of inertia")
        note += f" The {MOST_LISTED:,} categories with the most inertia are listed."
    grid = sortable("category-grid", frame, [None, None, *(D3[kind] for kind in parts[0].kinds)])
    return [card(f"Categories, in {scaling_name(scene.scaling)} scaling", grid, text(note))]


def register(app: Dash) -> None:
    @app.callback(
        fills(
            "details",
            parts=Output("view-detail", "options"),
            hidden={name: Output(f"{name}-choice", "hidden") for name in CONTROLS},
            cards=Output("detail-cards", "children"),
        ),
        reads("details", *DRAWN_SCENE, STYLE, CHOICES),
        prevent_initial_call=False,
    )
    @answering
    def fill(now: Snapshot) -> Filled:
        details = {"categories": Detail(partial(_categories, now.scene)), **panels_of(now.scene).details()}
        part = now.view.detail if now.view.detail in details else "categories"
        return {
            "parts": options({name: PARTS[name] for name in details}),
            "values": {"view-detail": part},
            "hidden": {name: name not in details[part].controls for name in CONTROLS},
            "cards": details[part].cards(),
        }

"""The fold with the map's titles, type and colours."""

from typing import Any

from dash import Dash, Output, dcc, html

from ..figures.style import own_colours
from ..model.stored.state import SIDES
from ..wiring.callbacks import Filled, answering, fills, reads, status_stores
from ..wiring.snapshot import Snapshot
from ..wiring.stores import DRAWN_SCENE, STYLE
from ..wiring.widgets import box, check, dropdown, entry, field, fold, sometimes, text, two_way

AUTOMATIC = "Automatic on exports"


def layout() -> html.Details:
    return fold("Title and style", *_body(), slot="look")


def _body() -> list[Any]:
    colours = [
        entry(f"view-{noun}_colour", f"{noun.title()} colour", type="color") for noun in ("row", "column")
    ]
    legend = [entry(f"table-{side}-title", f"The {side} are", type="text", maxLength=60) for side in SIDES]
    return [
        entry("view-title", "Title", type="text", maxLength=200, placeholder=AUTOMATIC),
        entry("view-subtitle", "Subtitle", type="text", maxLength=200),
        field("Notes", dcc.Textarea(id="view-notes", rows=2, maxLength=600, className="prose")),
        entry("view-method_line", "Method line", type="text", maxLength=400, placeholder=AUTOMATIC),
        entry("view-source_line", "Source line", type="text", maxLength=200, placeholder=AUTOMATIC),
        check("view-automatic_title", "Automatic title on exports"),
        check("view-automatic_footer", "Automatic footer on exports"),
        entry("view-x_title", "Name of the axis across", type="text", maxLength=100),
        sometimes("y-title", entry("view-y_title", "Name of the axis up", type="text", maxLength=100)),
        two_way(*legend, class_name="row even"),
        dropdown(
            "view-font_size", "Font size", {size: str(size) for size in (9, 10, 11, 12, 13, 14, 16, 18, 20)}
        ),
        sometimes("colours", *colours, class_name="two-way row even"),
        entry(
            "view-palette",
            "My colours",
            text(id="palette-note"),
            type="text",
            placeholder="#00795a #a3468c",
            maxLength=400,
        ),
        box(
            "row even",
            check("view-ticks", "Ticks"),
            check("view-frame", "Frame"),
            check("view-greyscale", "Greyscale"),
        ),
        *status_stores("look"),
    ]


def register(app: Dash) -> None:
    @app.callback(
        fills(
            "look",
            no_y_title=Output("y-title", "hidden"),
            no_colours=Output("colours", "hidden"),
            palette=Output("palette-note", "children"),
        ),
        reads("look", *DRAWN_SCENE, STYLE),
        prevent_initial_call=False,
    )
    @answering
    def fill(now: Snapshot) -> Filled:
        view = now.view
        is_unread = len(view.palette.replace(",", " ").split()) > len(own_colours(view))
        return {
            "no_y_title": not now.fault and len(now.scene.axes) < 2,
            "no_colours": view.greyscale,
            "palette": "Give each colour as six digits, such as #00795a." if is_unread else "",
        }

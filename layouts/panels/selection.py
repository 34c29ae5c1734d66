"""The card of the selected points. Each kind of analysis has its own facts for it."""

from collections.abc import Iterator
from itertools import islice

from dash import Dash, Output, html

from ..wiring.actions import edit, put
from ..wiring.callbacks import Filled, answering, fills, reads
from ..wiring.mounting import when
from ..wiring.snapshot import Snapshot
from ..wiring.stores import DRAWN_SCENE, SELECTION
from ..wiring.widgets import box, button, card, dropdown, options, panel, text
from . import styling
from .kinds import panels_of

MOST_OFFERED = 3_000


def layout() -> html.Div:
    close = button("×", edit(put("view.selected", [])), kind="icon", name="Clear the selection")
    picker = dropdown(
        "view-selected", "To compare, pick or Shift-click another point", multi=True, clearable=False
    )
    facts = card(
        "Selected", picker, box("stack", id="selected"), styling.body(), tools=close, kind="selected"
    )
    return when("selection-slot", panel("selected", facts))


def register(app: Dash) -> None:
    @app.callback(
        fills("selected", points=Output("view-selected", "options"), facts=Output("selected", "children")),
        reads("selected", *DRAWN_SCENE, SELECTION),
        prevent_initial_call=False,
    )
    @answering
    def describe(now: Snapshot) -> Iterator[Filled]:
        scene, selected = now.scene, now.scene.selected
        offered = [*islice(scene.points.values(), MOST_OFFERED), *selected]
        yield {
            "points": options({point.id: point.full_name for point in offered}),
            "values": {"view-selected": [point.id for point in selected]},
        }
        if selected and scene.axes:
            yield {"facts": panels_of(scene).facts(selected)}
        else:
            yield {"facts": text("The selected points are no longer on the map.")}

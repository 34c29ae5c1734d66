"""The Inertia view: where the inertia goes, and the tests. Each kind of analysis has its own cards."""

from collections.abc import Iterator

from dash import Dash, Output, html

from ...wiring.callbacks import Filled, answering, fills, reads
from ...wiring.snapshot import Snapshot
from ...wiring.stores import DRAWN_SCENE, STYLE
from ...wiring.widgets import box, progress, scrolling
from ..kinds import panels_of
from . import needs

applies = needs.has_axes


def layout() -> html.Div:
    return scrolling(
        "inertia",
        box(
            "cards",
            box("cards", id="ledger-card"),
            box("cards", id="components"),
            box("cards", id="trend-card"),
            id="decomposition",
        ),
        progress("inertia"),
        box("cards", id="tests"),
    )


def register(app: Dash) -> None:
    @app.callback(
        fills(
            "inertia",
            ledger=Output("ledger-card", "children"),
            components=Output("components", "children"),
            trends=Output("trend-card", "children"),
            tests=Output("tests", "children"),
        ),
        reads("inertia", *DRAWN_SCENE, STYLE),
        prevent_initial_call=False,
    )
    @answering
    def fill(now: Snapshot) -> Iterator[Filled]:
        return panels_of(needs.with_axes(now.scene)).inertia_cards(now.is_resumed)

"""The two sides of the page, and the one callback that fills them once the map is drawn."""

from collections.abc import Iterator

from dash import Dash, html

from ..model import jobs
from ..wiring.callbacks import Filled, answering, fills, reads
from ..wiring.snapshot import Snapshot
from ..wiring.stores import DRAWN_SCENE, OTHERS, POINTS, SOURCE, STYLE, TAB, as_state
from ..wiring.widgets import attributes, panel, progress, text
from . import bars, data, display, editor, method, notes, overview, selection, switches, tabs

FIRST_SLICE_SECONDS = 0.15  # enough for the tests of an ordinary table
PARTS = (notes, editor, method, tabs, switches, bars, overview)
OUTPUTS = {name: output for part in PARTS for name, output in part.OUTPUTS.items()}


def left() -> html.Aside:
    groups = [*data.layout(), method.layout(), switches.layout(), display.layout()]
    return html.Aside(groups, className="side left", **attributes(aria_label="Settings"))


def right() -> html.Aside:
    problem = text(class_name="problem", id="summary-problem")
    summary = panel("summary", *bars.layout(), progress("summary"), *overview.layout(), problem)
    results = [selection.layout(), *notes.around(summary)]
    return html.Aside(results, className="side right", tabIndex=0, **attributes(aria_label="Results"))


def register(app: Dash) -> None:
    @app.callback(
        fills("summary", **OUTPUTS),
        reads("summary", *DRAWN_SCENE, SOURCE, POINTS, STYLE, OTHERS, *as_state(TAB)),
    )
    @answering
    def fill(now: Snapshot) -> Iterator[Filled]:
        """The controls come first, since they are the way out of a fault. The tests come last."""
        if not now.is_resumed:
            yield notes.filled(now.source)
            yield editor.filled(now)
            yield from method.filled(now)
            yield tabs.offered(now)
            yield switches.filled(now)
            yield bars.filled(now.scene)
        seconds = jobs.SLICE_SECONDS if now.is_resumed else FIRST_SLICE_SECONDS
        yield from overview.filled(now.scene, now.source, seconds)
        yield switches.verdict(now.scene, seconds)

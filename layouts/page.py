"""Put the panels together."""

from collections.abc import Callable
from typing import Any

from dash import Dash, Input, dcc, html

from .model.sources import samples
from .model.stored import limits
from .panels import (
    builder,
    data,
    defining,
    display,
    editor,
    export,
    further,
    header,
    joining,
    library,
    look,
    method,
    opening,
    papers,
    points,
    reading,
    selection,
    sides,
    styling,
    tabs,
    trimming,
    tuning,
    variables,
)
from .panels import help as help_
from .wiring import mounting, stores
from .wiring.callbacks import in_browser
from .wiring.widgets import box

PANELS = (
    builder,
    data,
    defining,
    display,
    editor,
    export,
    further,
    joining,
    library,
    look,
    opening,
    papers,
    points,
    reading,
    selection,
    sides,
    styling,
    tabs,
    trimming,
    tuning,
    variables,
)
# The first word of a bound control's id: a part of the analysis, or a panel that is told of each change.
BOUND = ("table", "source", "settings", "view", "read", "multiple", "survey", "styling", "trim")


def _parts() -> list[Any]:
    return [
        header.layout(),
        sides.left(),
        html.Main([*tabs.layout(), editor.layout()]),
        sides.right(),
        *opening.layout(),
        *reading.layout(),
        *joining.layout(),  # before the builder, over which it can open: the first is the one to close
        *builder.layout(),
        *defining.layout(),
        *library.layout(),
        *papers.layout(),
        *styling.layout(),
        *variables.layout(),
        *help_.layout(),
        *stores.layout(),
    ]


def _start(bound: list[str]) -> dict[str, Any]:
    first = next(iter(samples.catalogue()))
    return {
        **stores.for_browser(),
        "analysis": samples.analysis(first).model_dump(mode="json"),
        "file": samples.file(first),
        "sample": first,
        "bound": bound,
        "views": list(tabs.VIEWS),
        "limits": {"upload": limits.READING.upload_bytes, "cells": limits.READING.table_cells},
    }


def build(app: Dash, launch: Callable[[], dict[str, str] | None]) -> None:
    """`launch` gives the file to open, if the present request may have one."""
    parts = _parts()
    # An example of what callbacks return, so that Dash knows its ids.
    returned = [*reading.body(), *builder.body(), *joining.body(), *defining.body([], [])]
    returned += [*data.examples(), *method.examples()]
    slots = mounting.contents([*parts, *returned])
    whole = html.Div([*parts, dcc.Store("start"), *returned, *map(html.Div, slots.values())])
    bound = [
        id_ for id_ in whole if id_.split("-")[0] in BOUND and "value" in whole[id_].available_properties
    ]
    start = _start(bound) | {"slots": slots}
    app.validation_layout = whole  # type: ignore[assignment]
    app.layout = lambda: box("app", *parts, dcc.Store("start", data=start | {"launch": launch()}))

    for panel in PANELS:
        panel.register(app)
    mounting.register(app, slots)
    for id_ in bound:
        if not isinstance(whole[id_], dcc.RadioItems | dcc.Checklist):  # page/controls.mjs hears their clicks
            in_browser(app, "control", Input(id_, "value"))
    in_browser(app, "start", Input("start", "data"), at_once=True)

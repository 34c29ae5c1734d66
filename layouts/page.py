"""Put the panels together."""

from typing import Any

from dash import Dash, Input, dcc, html

from .model import limits, samples
from .panels import (
    builder,
    display,
    editor,
    export,
    header,
    method,
    opening,
    overview,
    reading,
    selection,
    switches,
    tabs,
)
from .wiring import stores
from .wiring.callbacks import in_browser
from .wiring.widgets import attributes, box

PANELS = (builder, display, editor, export, method, opening, overview, reading, selection, switches, tabs)
# The first word of a bound control's id: a part of the analysis, or a panel that is told of each change.
BOUND = ("table", "settings", "view", "read", "multiple")


def _body() -> html.Div:
    controls = [method.layout(), switches.layout(), *display.layout()]
    results = [selection.layout(), *overview.layout()]
    return box(
        "app",
        method.kind_marker(),
        header.layout(),
        html.Aside(controls, className="side left", **attributes(aria_label="Settings")),
        html.Main([*tabs.layout(), editor.layout()]),
        html.Aside(results, className="side right", tabIndex=0, **attributes(aria_label="Results")),
        *opening.layout(),
        *reading.layout(),
        *builder.layout(),
        *stores.layout(),
    )


def _start(bound: list[str], launch: dict[str, str] | None) -> dict[str, Any]:
    first = next(iter(samples.catalogue()))
    return {
        **stores.for_browser(),
        "analysis": samples.analysis(first).model_dump(mode="json"),
        "file": samples.file(first),
        "launch": launch,
        "bound": bound,
        "limits": {"upload": limits.READING.upload_bytes, "cells": limits.READING.table_cells},
    }


def build(app: Dash, launch: dict[str, str] | None) -> None:
    start = dcc.Store("start")
    layout = html.Div([_body(), start], disable_n_clicks=True)
    # Views and dialogs are mounted when they open: Dash looks over every mounted component at each step.
    mounted = [*tabs.mountable(), selection.body(), *reading.body(), *builder.body()]
    whole = html.Div([layout, *mounted])
    bound = [
        id_ for id_ in whole if id_.split("-")[0] in BOUND and "value" in whole[id_].available_properties
    ]
    start.data = _start(bound, launch)  # type: ignore[attr-defined]
    app.validation_layout = whole  # type: ignore[assignment]
    app.layout = layout

    for panel in PANELS:
        panel.register(app)
    for id_ in bound:
        in_browser(app, "control", Input(id_, "value"))
    in_browser(app, "start", Input("start", "data"), at_once=True)

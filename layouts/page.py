"""Put the panels together, and connect them to the browser."""

from typing import Any

from dash import ClientsideFunction, Dash, Input, State, dcc, html

from . import channel
from .model import limits, samples
from .panels import builder, controls, editor, export, header, opening, overview, reading, selection
from .panels.views import compare, details, distances, inertia
from .panels.views import map as map_
from .wiring.widgets import attributes, box, radio, when

VIEWS = {"map": map_, "compare": compare, "inertia": inertia, "distances": distances, "details": details}
ANSWERS: dict[str, channel.Answer] = {
    **{name: view.answer for name, view in VIEWS.items()},
    "controls": controls.answer,
    "builder": builder.answer,
    "overview": overview.answer,
    "summary": overview.summary_answer,
    "selection": selection.answer,
    "cells": editor.answer,
    "open": opening.answer,
    "multiple": opening.multiple_answer,
    "reading": reading.answer,
    "export": export.answer,
}
SECTIONS = (
    "settings",
    "view",
    "title",
    "pick",
    "draft",
    "read",
    "multiple",
)  # of cadash.sections, in the browser


def _body() -> html.Div:
    tabs = radio("view-tab", "View", {name: name.title() for name in VIEWS}, "tabs")
    views = [when(f"{name}Tab", view.layout(), class_name="view") for name, view in VIEWS.items()]
    centre = html.Main(
        [box("tab-bar", tabs, when("mapTab", *map_.tools(), class_name="row")), *views, editor.layout()]
    )
    left = html.Aside(controls.layout(), className="side left", **attributes(aria_label="Settings"))
    right = [selection.layout(), *overview.layout()]
    results = html.Aside(right, className="side right", tabIndex=0, **attributes(aria_label="Results"))
    dialogs = [opening.paste_dialog(), reading.layout(), builder.layout()]
    return box("app", header.layout(), left, centre, results, *dialogs)


def build(app: Dash, launch: dict[str, str] | None) -> None:
    body = _body()
    bound = [
        id_ for id_ in body if id_.split("-")[0] in SECTIONS and "value" in body[id_].available_properties
    ]
    start: dict[str, Any] = {
        **samples.for_browser(next(iter(samples.catalogue()))),
        "launch": launch,
        "bound": bound,
        "limits": {"upload": limits.READING.upload_bytes, "cells": limits.READING.table_cells},
    }
    app.layout = html.Div([body, dcc.Store(id="start", data=start)], disable_n_clicks=True)

    def in_browser(function: str, *dependencies: Any, at_once: bool = False) -> None:
        """Call a function of assets/90-start.js when an input changes."""
        app.clientside_callback(
            ClientsideFunction("cadash", function), *dependencies, prevent_initial_call=not at_once
        )

    for id_ in bound:
        in_browser("input", Input(id_, "value"))
    in_browser("upload", Input("upload", "contents"), State("upload", "filename"))
    in_browser("relayout", Input("map", "relayoutData"))
    for event in ("clickData", "selectedData"):
        in_browser("select", Input("map", event))
    in_browser("start", Input("start", "data"), at_once=True)

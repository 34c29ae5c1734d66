"""The map, with its caption."""

import re
from collections.abc import Iterator
from typing import Any

from dash import Dash, Input, Output, State, dcc, html

from caengine.internal import SettingError

from ...figures.biplot import biplot
from ...figures.trails import trails
from ...model import jobs
from ...model.cache import digest
from ...model.results.conflicts import ConflictError, blamed
from ...model.results.data import CellError
from ...model.results.multiple import UncountedError
from ...model.results.two_way import switches
from ...model.stored.state import View
from ...scenes import Scene, switching
from ...scenes.switching import Switching
from ...wiring.actions import SHOW_TABLE, amend, edit, put
from ...wiring.callbacks import Filled, answering, fills, in_browser, reads
from ...wiring.snapshot import Snapshot
from ...wiring.stores import (
    MARKS,
    POINTS,
    PROJECTION,
    REPROJECTED,
    SEARCH,
    SELECTION,
    SETTINGS,
    SIGNALS,
    STYLE,
    TAB,
    TABLE,
    TITLES,
    as_state,
)
from ...wiring.widgets import attributes, box, button, explained, map_chart, panel, progress, text
from ...words.captions import SHAPES
from ...words.summary import NO_AXES
from ...words.switching import cost

FIXES = {
    "blank": {"Count blank cells as 0": ["zeroBlanks"]},
    "missing": {"Exclude the missing cells": edit(put("table.excludes_missing", True))},
    "ordered": {"Use the classical method": edit(put("settings.method", "classical"))},
    "decimal": {
        "The decimal mark is a point": edit(put("table.decimal", ".")),
        "The decimal mark is a comma": edit(put("table.decimal", ",")),
    },
}
METHOD_FIXES = {
    "monotone": ("Stop keeping the order", edit(put("settings.method", "classical"))),
    "polynomial": ("Keep every trend", edit(put("settings.components", []))),
}


def tools() -> list[Any]:
    """Return the map's controls in the row of tabs."""
    label = html.Label("Find a point", htmlFor="view-search", className="unseen")
    return [
        progress("map"),
        label,
        dcc.Input(id="view-search", type="text", placeholder="Find a point", autoComplete="off"),
        button(
            "⤢",
            ["fullMap"],
            kind="icon",
            name="Fill the window with the map",
            id="full-map",
            **attributes(aria_pressed="false"),
        ),
    ]


def layout() -> html.Div:
    """Return the view's components."""
    graph = map_chart(
        "map",
        "the map",
        displayModeBar="hover",
        modeBarButtons=[["select2d", "lasso2d", "zoom2d", "pan2d", "autoScale2d"]],
        doubleClick="autosize",
        edits={"annotationTail": True},
    )
    stale = box(
        "stale",
        html.Strong("The map is out of date.", className="if-drawn"),
        html.Strong("There is no map yet.", className="if-undrawn"),
        text(class_name="", id="map-problem", role="alert"),
        box("row", id="map-fixes"),
    )
    return panel(
        "map",
        graph,
        box("caption", id="caption"),
        stale,
        dcc.Store("trace"),
        class_name="map-panel",
    )


def _no_map(reason: str) -> dict[str, Any]:
    note = {"text": reason, "showarrow": False, "xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}
    return {
        "data": [],
        "layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}, "annotations": [note]},
    }


def _fixes(now: Snapshot) -> list[html.Button]:
    """A button for each way out of the fault."""
    fault = now.fault
    kinds = sorted(fault.fixes) if isinstance(fault, CellError) else []
    kinds += [fault.setting] if isinstance(fault, SettingError) else []
    fixes = [fix for kind in kinds for fix in FIXES.get(kind, {}).items()]
    if isinstance(fault, SettingError) and fault.setting == "constraints":
        listed = switches(now.data, now.settings)
        fixes += [
            (f"Switch off “{listed[k].sentence}”", edit(put(f"settings.constraints.{k}.on", False)))
            for k in blamed(listed, fault)
        ]
    if isinstance(fault, ConflictError) and fault.method:
        fixes.append(METHOD_FIXES[fault.method])
    return [button(*fix) for fix in fixes]


def _what_it_did(switched: Switching, furthest: str | None) -> list[Any]:
    moved: list[Any] = ["No point moved."] if furthest is None else [html.Strong(furthest), " moved most."]
    return [*moved, f" {cost(switched.before, switched.after)}"]


def _caption(scene: Scene, news: list[Any]) -> list[Any]:
    """One line, which ends in the warning. Its start may be cut short, so "more" has that in full."""
    may_read, may_not_read = scene.caption()
    start = may_read.removeprefix(f"{SHAPES} ")  # the legend says as much
    sentences = re.split(r"(?<=\.) ", start)
    start = sentences[0] if may_not_read else " ".join(sentences[:2])
    in_full = text(
        [*news, " ", *explained(may_read), f" {may_not_read}"] if news else explained(may_read), ""
    )
    return [
        text(news, "start moved") if news else text(start, "start"),
        html.Strong(may_not_read),
        html.Details([html.Summary("more"), in_full], className="menu"),
    ]


def _drawing(scene: Scene, switched: Switching | None, is_resumed: bool) -> Iterator[Filled]:
    """The caption travels with the figure, so that the browser can draw the map first."""
    if not scene.axes:
        yield {"figure": _no_map(NO_AXES.replace(": ", ":<br>")) | {"caption": ""}}
        return
    news, on_screen = [], dict[str, Any]()
    if switched:
        made = trails(scene, switched.shifts)
        news, on_screen = _what_it_did(switched, made.furthest), {"trails": made.traces}
    on_screen["caption"] = _caption(scene, news)
    try:
        ellipses = scene.ellipses(jobs.slice_for(is_resumed))
    except jobs.UnfinishedError:
        if not is_resumed:
            yield {"figure": biplot(scene) | on_screen}
        raise
    yield {"figure": biplot(scene, ellipses) | on_screen}


def _amendments(now: Snapshot, shown: View) -> Filled:
    """What the map has changed in the view that it was given, such as an axis flipped to keep its direction.

    The store gets the changes at once, so that amending the analysis does not run this callback again.
    """
    changes = {field: value for field, value in shown if value != getattr(now.view, field)}
    if not changes:
        return {}
    projection = {field: changes.get(field, value) for field, value in now.stores["projection"].items()}
    amendments = [put(f"view.{field}", value) for field, value in changes.items()]
    return {"projection": projection, "actions": [amend(*amendments)]}


def register(app: Dash) -> None:
    """Add the view's callbacks."""

    @app.callback(
        fills(
            "map",
            figure=Output("map-figure", "data"),
            fixes=Output("map-fixes", "children"),
            trace=Output("trace", "data"),
            projection=Output("projection", "data"),
        ),
        reads(
            "map",
            *(TABLE, SETTINGS, REPROJECTED, TAB, POINTS, STYLE, MARKS, TITLES, SEARCH, SELECTION),
            *as_state(PROJECTION),
            trace=State("trace", "data"),
        ),
    )
    @answering
    def draw(now: Snapshot, trace: dict[str, Any] | None) -> Iterator[Filled]:
        """Under another view this only settles which axes are flipped, since every view follows that."""
        if now.fault:
            yield {"fixes": _fixes(now)}
            if not isinstance(now.fault, SettingError | UncountedError):  # so it is the table's
                yield {"actions": [SHOW_TABLE]}
            raise now.fault
        scene = now.scene.following(trace)
        yield _amendments(now, scene.view)
        new_trace = scene.trace()
        history = switching.history(scene, (trace or {}).get("history"))
        new_trace["history"] = history
        yield {"trace": new_trace}
        # After a look at another view, the map is as it was left.
        drawn = digest(repr((now.data.key, now.settings, scene.view, history)).encode(errors="replace"))
        if scene.view.tab == "map" and drawn != (trace or {}).get("drawn"):
            yield from _drawing(scene, switching.last(scene, history), now.is_resumed)
        yield {"trace": new_trace | {"drawn": drawn}}

    once_painted = [Output("caption", "children"), *(Output(signal, "data") for signal in SIGNALS)]
    in_browser(app, "drawMap", once_painted, Input("map-status", "data"), State("map-figure", "data"))
    in_browser(app, "relayout", Input("map", "relayoutData"))
    in_browser(app, "switchOff", Input("map", "restyleData"))
    for event in ("clickData", "selectedData"):
        in_browser(app, "select", Input("map", event))

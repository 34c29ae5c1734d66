"""The map, with its caption."""

from typing import Any

from dash import dcc, html

from ...channel import Question, Reply
from ...figures.biplot import biplot
from ...model import evidence, jobs
from ...model.data import CellError
from ...wiring.widgets import box, button, chart, panel, progress, text
from ...words.captions import caption
from ...words.summary import NO_AXES

FIXES: dict[str, list[tuple[str, str, str | None]]] = {
    "blank": [("Count blank cells as 0", "zeroBlanks", None)],
    "decimal": [
        ("The decimal mark is a point", "decimal", "."),
        ("The decimal mark is a comma", "decimal", ","),
    ],
}
FIRST_SLICE = 0.05  # seconds: ellipses that take longer follow the map


def tools() -> list[Any]:
    label = html.Label("Find a point", htmlFor="view-search", className="unseen")
    return [
        progress("map"),
        label,
        dcc.Input(id="view-search", type="text", placeholder="Find a point", autoComplete="off"),
    ]


def layout() -> html.Div:
    graph = chart(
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
    return panel("map", graph, text(class_name="caption", id="caption"), stale, class_name="map-panel")


def _no_map(scene_text: str) -> dict[str, Any]:
    note = {"text": scene_text, "showarrow": False, "xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}
    return {
        "data": [],
        "layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}, "annotations": [note]},
    }


def answer(question: Question, reply: Reply) -> None:
    reply.show("map-fixes", [])
    try:
        scene = question.scene.aligned(question.args.get("previous") or {})
    except CellError as error:
        reply.show("map-fixes", [button(*fix) for kind in sorted(error.fixes) for fix in FIXES[kind]])
        raise
    if question.is_first_round:
        reply.data = {
            "flips": scene.view.flips,
            "axes": [int(axis) for axis in scene.axes],
            "previous": scene.anchors(),
        }
    if scene.view.tab != "map":
        return
    if not scene.axes:
        reply.maps["map"] = _no_map(NO_AXES.replace(": ", ":<br>"))
        reply.show("caption", "")
        return
    may, may_not = caption(scene)
    reply.show("caption", [may, " ", html.Strong(may_not)])
    try:
        ellipses = evidence.ellipses(scene, FIRST_SLICE if question.is_first_round else jobs.SLICE_SECONDS)
    except jobs.UnfinishedError:
        if question.is_first_round:
            reply.maps["map"] = biplot(scene)
        raise
    reply.maps["map"] = biplot(scene, ellipses)

"""The dcc.Stores that hold the analysis for the callbacks. The browser fills them after every change."""

from typing import Any

from dash import Input, State, dcc

from ..model.stored import state

VIEW_PARTS = {
    part.__name__.lower(): list(part.model_fields)
    for part in state.View.__bases__
    if issubclass(part, state.Model)
}

# `table` is only a revision number. The cells travel in `parcels`, so that a large table's text can give way
# to its key without that counting as a change.
TABLE = Input("table", "data")
PARCELS = State("parcels", "data")
SETTINGS = Input("settings", "data")
SOURCE = Input("source", "data")
OTHERS = Input("others", "data")  # the id, name and stamp of each other analysis that the browser keeps

TAB = Input("tab", "data")
PROJECTION = Input("projection", "data")
# Counts the user's changes to that store. The map's callback amends it too, and must not set itself off.
REPROJECTED = Input("reprojected", "data")
POINTS = Input("points", "data")
OFFSETS = Input("offsets", "data")
SEARCH = Input("search", "data")
SELECTION = Input("selection", "data")
TITLES = Input("titles", "data")
STYLE = Input("style", "data")
MARKS = Input("marks", "data")
CHOICES = Input("choices", "data")
VIEW = tuple(Input(part, "data") for part in VIEW_PARTS)


def as_state(*stores: Input) -> list[State]:
    """The stores, for a callback that uses them but does not run when they change."""
    return [State(store.component_id, store.component_property) for store in stores]


# For a callback that follows the map. A signal changes once the map is painted from other contents of the
# stores beside it. Those are states, so that a change first queues the map's callback alone.
SIGNALS = ("drawn-table", "drawn-scene")
DRAWN_TABLE: tuple[Input | State, ...] = (Input("drawn-table", "data"), *as_state(TABLE))
DRAWN_SCENE: tuple[Input | State, ...] = (
    Input("drawn-scene", "data"),
    *as_state(TABLE, SETTINGS, PROJECTION),
)


def layout() -> list[dcc.Store]:
    """The view starts with its defaults, so that at the start only the parts that differ set anything off."""
    view = state.View().model_dump(mode="json")
    return [
        *(dcc.Store(id_) for id_ in ("table", "parcels", "settings", "source", "reprojected", *SIGNALS)),
        dcc.Store("others", data=[]),
        *(dcc.Store(id_, data={name: view[name] for name in fields}) for id_, fields in VIEW_PARTS.items()),
    ]


def for_browser() -> dict[str, Any]:
    not_undone = [*state.Tab.model_fields, *state.Search.model_fields, *state.Selection.model_fields]
    return {"viewParts": VIEW_PARTS, "transient": not_undone}

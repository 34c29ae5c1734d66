"""The form of a panel's callback:

    @app.callback(fills("summary", total=Output("total-inertia", "children")), reads("summary", *DRAWN_SCENE))
    @answering
    def fill(now: Snapshot) -> Filled:
        return {"total": ...}

Each has two stores of its own. Its *status* tells the browser of a refusal, of progress, or of a table or
file that this worker lacks. Its *request* is how the browser runs it again, or passes on what a button asked.
"""

import binascii
import logging
from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, ctx, dcc, no_update
from plotly.io.json import to_json_plotly
from pydantic import ValidationError

from caengine import TableError

from ..model.cache import digest
from ..model.jobs import UnfinishedError
from ..model.results.multiple import UncountedError
from ..model.stored import saved
from .actions import Action
from .snapshot import MissingError, Snapshot
from .stores import PARCELS, SIGNALS, TABLE

# Values by the names given to `fills`; any that is left out stays as it is. Two more go into the status:
# "values", to show in controls without changing the analysis, and "actions", for the browser to perform.
Filled = dict[str, Any]

OWN_FAULT = "cadash met a fault of its own here; the server’s log has the details. Your work is kept."
_log = logging.getLogger("cadash")


def status_stores(*panels: str) -> list[dcc.Store]:
    return [dcc.Store(f"{panel}-{store}") for panel in panels for store in ("status", "request")]


def props(id_: str, *names: str) -> dict[str, Output]:
    """Several outputs of one component."""
    return {name: Output(id_, name) for name in names}


def fills(panel: str, **outputs: Any) -> dict[str, Any]:
    return {**outputs, "status": Output(f"{panel}-status", "data")}


def reads(panel: str, *stores: Input | State, **others: Any) -> dict[str, Any]:
    """The `stores` make up the callback's snapshot, and `others` are its further arguments."""
    named = {store.component_id: store for store in stores}
    if TABLE.component_id in named:
        named[PARCELS.component_id] = PARCELS
    if named.keys() & SIGNALS:
        named["last"] = State(f"{panel}-status", "data")
    return {"stores": named, "request": Input(f"{panel}-request", "data"), **others}


def in_browser(app: Dash, function: str, *dependencies: Any, at_once: bool = False) -> None:
    """Declare a clientside callback by its name in assets/main.mjs."""
    app.clientside_callback(
        ClientsideFunction("cadash", function), *dependencies, prevent_initial_call=not at_once
    )


def _interruption(error: Exception) -> dict[str, Any]:
    match error:
        case MissingError():
            return {"missing": error.keys}
        case UnfinishedError():
            return {"progress": {"what": error.what, "fraction": error.fraction}}
        case UncountedError():
            return {"problem": str(error), "passing": True}
        case TableError():
            return {"problem": str(error)}
        case ValidationError():
            return {"problem": f"The analysis cannot be used as it is, at {saved.first_fault(error)}."}
        case binascii.Error():
            return {"problem": "The file did not arrive whole. Try again."}
        case MemoryError():
            return {"problem": "The server ran out of memory. Try a smaller table, or the caengine library."}
    _log.exception("A callback failed")
    return {"problem": OWN_FAULT}


def _completed(outputs: dict[str, Any], filled: Filled) -> Filled:
    if unknown := filled.keys() - outputs.keys():
        raise KeyError(f"The callback has no outputs named {sorted(unknown)}.")
    return {
        name: filled.get(name, no_update) if "id" in output else _completed(output, filled.get(name, {}))
        for name, output in outputs.items()
    }


def _without_repeats(filled: Filled, shown: dict[str, str]) -> tuple[Filled, dict[str, str]]:
    """The outputs that differ from those on the page, and the digests of what the page will then have.

    Every output costs the browser a render, and most of a side panel's stay the same from click to click.
    """
    digests = {
        name: digest(to_json_plotly(value).encode(errors="replace"))[:12] for name, value in filled.items()
    }
    return {
        name: value for name, value in filled.items() if digests[name] != shown.get(name)
    }, shown | digests


def _current(request: dict[str, Any] | None) -> dict[str, Any]:
    """A request counts only in the run that it set off, and resumes work only if nothing else changed."""
    causes = [id_.endswith("-request.data") for id_ in ctx.triggered_prop_ids]
    if not request or not any(causes):
        return {}
    return request if all(causes) else request | {"resume": False}


def answering(fill: Callable[..., Filled | Iterator[Filled]]) -> Callable[..., Filled]:
    """Hand `fill` a snapshot, and turn whatever interrupts it into its status.

    It may yield its outputs a few at a time, so that what was ready before an interruption is still shown.
    A later output replaces an earlier one, but values and actions add up.
    """

    @wraps(fill)
    def callback(stores: dict[str, Any], request: dict[str, Any] | None, **others: Any) -> Filled:
        now, status = Snapshot(stores, _current(request)), {}
        filled: Filled = {}
        values: dict[str, Any] = {}
        actions: list[Action] = []
        try:
            parts = fill(now, **others)
            for part in [parts] if isinstance(parts, dict) else parts:
                values |= part.pop("values", {})
                actions += part.pop("actions", [])
                filled |= part
        except Exception as error:
            status = _interruption(error)
        for_browser = {"values": values, "actions": actions}
        status |= {name: content for name, content in for_browser.items() if content}
        if "last" in stores:
            filled, status["shown"] = _without_repeats(filled, (stores["last"] or {}).get("shown", {}))
        return _completed(ctx.outputs_grouping, filled | {"status": status | {"receipt": now.receipt}})

    return callback

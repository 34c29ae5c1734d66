"""The variables of a multiple analysis, in the Data panel."""

from collections.abc import Iterator
from typing import Any

from dash import Dash, html

from caengine import TableError
from caengine.reading import Reading

from ..model.sources import variables
from ..model.sources.offers import Offers
from ..model.stored.state import Burt
from ..wiring.actions import amend, edit, put
from ..wiring.callbacks import Filled, answering, fills, reads, status_stores
from ..wiring.snapshot import Snapshot
from ..wiring.stores import SETTINGS, SOURCE, TABLE, as_state
from ..wiring.widgets import dropdown

MISSING = {
    "drop": "Leave those respondents out",
    "passive": "Passive: they make no axis",
    "category": "A category like any other",
}


def layout() -> list[Any]:
    return status_stores("multiple")


def values(burt: Burt) -> dict[str, Any]:
    return {f"multiple-{field}": value for field, value in burt.chosen.items()}


def choices(burt: Burt, found: Reading | None) -> tuple[dict[str, str], dict[str, str]]:
    """For the active and the supplementary variables. Without the file, only those that were counted."""
    in_use = [*burt.variables, *burt.chosen["supplementary"]]
    if found is None:
        counted = {name: name for name in in_use}
        return counted, counted
    title, categorical = Offers(found).title, variables.categorical(found)
    amounts = found.options.count, found.options.weight
    numbers = [
        v.name
        for v in found.variables
        if v.kind == "number" and not v.is_labelled_number and v.name not in amounts
    ]
    supplementary = {
        name: f"{title(name)} (as a number)" if name in numbers else title(name)
        for name in (*categorical, *numbers, *in_use)
    }
    return {name: title(name) for name in (*categorical, *burt.variables)}, supplementary


def controls(active: dict[str, str], supplementary: dict[str, str]) -> list[html.Div]:
    """The Data panel's callback returns these, with `values` to show in them."""
    return [
        dropdown(
            "multiple-variables", "Active variables (they make the axes)", active, multi=True, clearable=False
        ),
        dropdown(
            "multiple-supplementary", "Supplementary variables", supplementary, multi=True, placeholder="None"
        ),
        dropdown("multiple-missing", "Missing answers", MISSING),
    ]


def _wanted(burt: Burt | None, changes: list[dict[str, Any]]) -> dict[str, Any]:
    """A variable that is chosen for one role leaves the other."""
    wanted = burt.chosen if burt else {}
    for change in filter(None, changes):
        wanted[change["field"]] = change["value"]
        if change["field"] == "supplementary" and wanted.get("variables"):
            wanted["variables"] = [name for name in wanted["variables"] if name not in change["value"]]
    return wanted


def register(app: Dash) -> None:
    @app.callback(fills("multiple"), reads("multiple", *as_state(TABLE, SETTINGS, SOURCE)))
    @answering
    def count(now: Snapshot) -> Iterator[Filled]:
        """The table holds only two variables, so those of a multiple analysis are counted from the file."""
        burt, source = now.bare_data.table.burt, now.source
        try:
            counted = variables.count(
                now.file(source.file), source.name, source.options, **_wanted(burt, now.asked), before=burt
            )
        except TableError:
            if burt:
                yield {"values": values(burt)}
            else:
                yield {"actions": [amend(put("settings.method", "classical"))]}
            raise
        changes = [put("table.burt", counted.model_dump())]
        passive = variables.passive_after(now.settings.passive, burt, counted)
        if passive != now.settings.passive:
            changes.append(put("settings.passive", passive))
        if counted.supplementary.keys() - (burt.supplementary if burt else {}):  # show what was just added
            changes += [put("view.variables", "supplementary"), put("view.cloud", False)]
        yield {"actions": [edit(*changes) if burt else amend(*changes)]}

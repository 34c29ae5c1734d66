"""Choosing the method, the ordered side and what goes with them. sides.py has the callback."""

from collections.abc import Iterator
from typing import Any

from dash import Output, html

from ..model.results.data import TableData
from ..model.results.multiple import UncountedError
from ..model.stored import limits
from ..model.stored.state import Settings
from ..wiring.actions import Action, amend, edit, put, tell
from ..wiring.callbacks import Filled
from ..wiring.snapshot import Snapshot
from ..wiring.widgets import box, button, check, checks, options, problem, radio, text, two_way
from ..words import formats
from ..words.glossary import WHEN
from . import diagonal, parts, tuning

METHODS = {
    "classical": "Classical",
    "monotone": "Keep categories in order (monotone)",
    "polynomial": "Trends along the order (polynomial)",
    "multiple": "Several variables (multiple)",
}
ORDERED = {"none": "None", "columns": "Columns", "rows": "Rows", "both": "Both"}
MOST_COMPONENTS = 12
OUTPUTS = {
    "methods": Output("settings-method", "options"),
    "of_method": Output("of-method", "children"),
    "ordered": Output("settings-ordered", "options"),
    "of_order": Output("of-order", "children"),
}


def layout() -> html.Div:
    return box(
        "group",
        html.H2("Method"),
        radio("settings-method", "Method", METHODS, "list"),
        problem("multiple-problem"),
        box("stack", id="of-method"),
        two_way(
            radio("settings-ordered", "Ordered categories", ORDERED),
            box("stack", id="of-order"),
            tuning.layout(),
        ),
    )


def examples() -> list[Any]:
    """The controls that `filled` returns only where they apply."""
    return [check("settings-multiple_response", ""), checks("settings-components", "")]


def _methods(now: Snapshot) -> list[Any]:
    has_raw_data = len(now.source.variables) >= 2 or now.data.table.burt
    return options({name: label for name, label in METHODS.items() if has_raw_data or name != "multiple"})


def _orders(settings: Settings) -> list[Any]:
    allows_none = settings.method == "classical"
    return options({side: label for side, label in ORDERED.items() if allows_none or side != "none"})


def _order_checks(data: TableData, settings: Settings) -> list[html.P]:
    return [
        text(
            [
                f"The file gives no order for the {side}. Is this right? ",
                f"{' < '.join(list(data.lines(side).values())[:12])}. If not, drag them in the table. ",
                button("The order is right", edit(put(f"table.{side}.order_guessed", False)), kind="link"),
            ],
            "note uncertain",
        )
        for side in settings.ordered_sides
        if data.table.side(side).order_guessed
    ]


def _components(now: Snapshot) -> list[Any]:
    settings = now.settings
    if settings.method != "polynomial":
        return []
    most = max(len(now.data.lines(side)) - 1 for side in settings.ordered_sides)
    degrees = {*range(1, min(most, MOST_COMPONENTS) + 1), *settings.components[: limits.ORDERED_CATEGORIES]}
    names = {degree: formats.trend_name(degree).capitalize() for degree in sorted(degrees)}
    return [
        checks("settings-components", "Keep only these trends (RSOCA)", settings.components, names),
        text(tuning.blame(now, "components"), "problem", role="alert"),
    ]


def _ticks(now: Snapshot) -> list[Any]:
    settings, table = now.settings, now.data.table
    is_offered = (
        table.survey and table.survey.design == "pick_any" and table.rows.variable == table.survey.rows
    )
    if settings.method == "multiple" or not is_offered:
        return []
    label = "Show who gets more ticks (multiple response)"
    return [check("settings-multiple_response", label, settings.multiple_response)]


def _consequences(now: Snapshot) -> Iterator[Action]:
    if now.settings.ordered != now.stores["settings"].get("ordered", "none"):
        yield amend(put("settings.ordered", now.settings.ordered))
    if isinstance(now.fault, UncountedError):
        yield tell("multiple")


def filled(now: Snapshot) -> Iterator[Filled]:
    settings, data = now.settings, now.data
    of_diagonal = diagonal.switch(data) if diagonal.is_of_interest(data) else []
    yield {
        "methods": _methods(now),
        "ordered": _orders(settings),
        "of_order": [*_order_checks(data, settings), *_components(now), *of_diagonal],
        "actions": list(_consequences(now)),
    }
    use = [] if settings.method == "classical" else [text(WHEN[settings.method])]
    yield {"of_method": [*use, *_ticks(now), *([] if now.fault else parts.control(now.scene))]}

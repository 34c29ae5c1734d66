"""Choosing the method, the ordered side and what goes with them."""

from typing import Any

from dash import html

from caengine.internal import SettingError

from ..channel import Question, Reply
from ..model import limits
from ..model.state import SIDES
from ..wiring.widgets import box, button, checks, dropdown, entry, options, problem, radio, text, when
from ..words import formats
from .reading import MISSING

METHODS = {
    "classical": "Classical",
    "monotone": "Keep categories in order (monotone)",
    "polynomial": "Trends along the order (polynomial)",
    "multiple": "Three or more variables (multiple)",
}
ORDERED = {"none": "None", "columns": "Columns", "rows": "Rows", "both": "Both"}
MOST_COMPONENTS = 12


def layout() -> list[Any]:
    scores = [
        when(
            f"{noun}Scores",
            entry(
                f"settings-{noun}_scores",
                f"{noun.title()} spacing (scores)",
                problem(f"{noun}_scores-problem"),
                type="text",
            ),
        )
        for noun in ("column", "row")
    ]
    components = checks("settings-components", "Keep only these trends (RSOCA)")
    return [
        box(
            "group",
            html.H2("Method"),
            radio("settings-method", "Method", METHODS, "list"),
            problem("multiple-problem"),
            when(
                "twoWay",
                radio("settings-ordered", "Ordered categories", ORDERED),
                box("stack", id="order-checks"),
                when("polynomial", components, problem("components-problem")),
                *scores,
            ),
            when(
                "multiple",
                dropdown("multiple-variables", "Variables", multi=True, clearable=False),
                radio("multiple-missing", "Missing answers", MISSING),
            ),
        )
    ]


def fill(reply: Reply, question: Question, fault: SettingError | None) -> None:
    data, settings, variables = question.data, question.settings, question.source.variables
    burt = data.table.burt
    is_barred = len(variables) < 3 and not burt
    reason = html.Span([METHODS["multiple"], html.Small("Needs a long or per-respondent file")])
    labels = METHODS | {"multiple": reason} if is_barred else METHODS
    reply.set("settings-method", options=options(labels, ["multiple"] * is_barred))
    reply.set("settings-ordered", options=options(ORDERED, ["none"] * (settings.method != "classical")))
    if burt:
        names = {name: name for name in [*variables, *burt.variables]}
        reply.set("multiple-variables", options=options(names), value=burt.variables)
        reply.set("multiple-missing", value=burt.missing)

    most = max((len(data.lines(side)) - 1 for side in settings.ordered_sides), default=0)
    degrees = sorted(
        {*range(1, min(most, MOST_COMPONENTS) + 1), *settings.components[: limits.ORDERED_CATEGORIES]}
    )
    reply.set(
        "settings-components", options=options({d: formats.trend_name(d).capitalize() for d in degrees})
    )
    for side in SIDES:
        natural = " ".join(map(str, range(1, min(len(data.categories(side, "active")), 30) + 1)))
        reply.set(f"settings-{side[:-1]}_scores", placeholder=f"{natural} (even)")
    for setting in ("row_scores", "column_scores", "components"):
        reply.show(f"{setting}-problem", str(fault) if fault and fault.setting == setting else "")

    prompts = [
        text(
            [
                f"Check the order of the {side}, which the file did not give: ",
                f"{' < '.join(list(data.lines(side).values())[:12])}. Drag them in the table to change it. ",
                button("The order is right", "confirmOrder", side, kind="link"),
            ],
            "note uncertain",
        )
        for side in settings.ordered_sides
        if data.table.side(side).order_guessed
    ]
    reply.show("order-checks", prompts)

"""The fold with the rarer choices about a survey's data. data.py counts again when one changes."""

from collections.abc import Mapping
from typing import Any

from dash import Dash, Output, html

from ..model.sources.offers import Offers
from ..model.sources.questions import questions_of
from ..wiring.callbacks import Filled, answering, fills, reads, status_stores
from ..wiring.snapshot import Snapshot
from ..wiring.stores import DRAWN_TABLE, SOURCE
from ..wiring.widgets import dropdown, fold, options, radio, sometimes, text, two_way
from .reading import MISSING

CHOSEN = ("cluster", "beside", "stacked", "means", "respondent", "count")
OCCASIONAL = ("cluster", "further", "means", "records")


def layout() -> html.Details:
    return fold("More about the data", *_body(), slot="further")


def choice(field: str, label: str, choices: Mapping[Any, str] | None = None, **more: Any) -> html.Div:
    """A dropdown whose change has the survey counted again."""
    return dropdown(f"survey-{field}", label, choices, searchable=True, **more)


def _body() -> list[Any]:
    return [
        two_way(
            sometimes(
                "further-box",
                choice("beside", "More rows, side by side", multi=True, placeholder="None"),
                choice("stacked", "Split the rows further by", multi=True, placeholder="Nothing"),
            ),
            sometimes(
                "means-box", choice("means", "Draw row means as arrows", multi=True, placeholder="None")
            ),
            radio("survey-missing_answers", "Missing answers", MISSING),
        ),
        sometimes("cluster-box", choice("cluster", "Sampled in clusters of", multi=True, placeholder="None")),
        sometimes(
            "records-box",
            choice("respondent", "Respondent ID"),
            choice("count", "Count (people per line)"),
        ),
        text(id="further-problem"),
        *status_stores("further"),
    ]


def _choices(offers: Offers) -> dict[str, dict[str, str]]:
    named = [*offers.found.identifiers, *filter(None, [offers.found.options.respondent])]
    further = {} if offers.is_grid else offers.outside_table(but=offers.row_variables[1:])
    return {
        "cluster": {name: offers.title(name) for name in offers.found.clusters},
        "beside": further,
        "stacked": further,
        "means": offers.with_means(),
        "respondent": {"": "None: one line per respondent", **{name: offers.title(name) for name in named}},
        "count": {"": "None: one person per line", **offers.numbers()},
    }


def values(offers: Offers) -> dict[str, Any]:
    """What each control shows, by its id."""
    chosen, further = offers.found.options, offers.row_variables[1:]
    shown = {
        "cluster": chosen.cluster or [],
        "beside": further if chosen.side_by_side else [],
        "stacked": [] if chosen.side_by_side else further,
        "means": chosen.means,
        "missing_answers": chosen.missing_answers or "drop",
        "respondent": chosen.respondent or "",
        "count": chosen.count or "",
    }
    return {f"survey-{field}": value for field, value in shown.items()}


def register(app: Dash) -> None:
    @app.callback(
        fills(
            "further",
            options={field: Output(f"survey-{field}", "options") for field in CHOSEN},
            hidden={name: Output(f"{name}-box", "hidden") for name in OCCASIONAL},
        ),
        reads("further", *DRAWN_TABLE, SOURCE),
        prevent_initial_call=False,
    )
    @answering
    def fill(now: Snapshot) -> Filled:
        source = now.source
        if not source.variables:
            return {}
        offers = questions_of(now.file(source.file), source.name, source.options)
        choices = _choices(offers)
        return {
            "options": {field: options(each) for field, each in choices.items()},
            "hidden": {
                "cluster": not choices["cluster"],
                "further": not choices["beside"],
                "means": not choices["means"],
                "records": offers.found.options.layout == "long",
            },
            "values": values(offers),
        }

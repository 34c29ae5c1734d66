"""The Data panel: which table of a sheet is read, or which questions of a survey and whose answers."""

from collections.abc import Iterator
from typing import Any

from dash import Dash, Output, html

from caengine import TableError
from caengine.reading import Reading

from ..model.sources import importing
from ..model.sources.offers import MOST_LEVELS, Offers, side_of
from ..model.sources.questions import Questions, questions_of
from ..model.stored import limits
from ..model.stored.state import Analysis
from ..wiring.callbacks import Filled, answering, fills, props, reads, status_stores
from ..wiring.mounting import when
from ..wiring.snapshot import Snapshot
from ..wiring.stores import DRAWN_TABLE, SETTINGS, SOURCE, TABLE, VIEW, as_state
from ..wiring.widgets import box, checks, entry, options, problem, sometimes, text, two_way
from . import further, in_use, variables
from .further import choice
from .reading import reread

BANDED = 3  # variables whose cut points can be typed at once
CHOSEN = ("rows", "columns", "weight", "filter")


def layout() -> list[Any]:
    return [when("data", *_content(), class_name="group"), *status_stores("survey")]


def _content() -> list[Any]:
    controls = [
        two_way(
            choice("rows", "Rows"),
            sometimes("columns-box", choice("columns", "Columns")),
            box("stack", id="members"),
        ),
        box(
            "row even",
            sometimes("weight-box", choice("weight", "Weight")),
            choice("filter", "Filter", placeholder="Add"),
        ),
        box("stack", id="filters"),
        box("stack", id="groupings"),
        box("stack", id="cuts"),
        further.layout(),
    ]
    return [
        html.H2("Data"),
        box("stack", id="of-sheet"),
        box("only-multiple stack", id="variables"),
        sometimes("questions", *controls),
        problem("survey-problem"),
        text(id="questions-problem"),
        *status_stores("questions"),
    ]


def examples() -> list[Any]:
    """The controls that the callback returns only where they apply."""
    return [
        *(choice(field, "") for field in ("block", "measure", "groups")),
        checks("survey-banner", ""),
        *(entry(f"survey-cuts{k}", "") for k in range(BANDED)),
        *variables.controls({}, {}),
    ]


def _questions(now: Snapshot, chosen: dict[str, Any]) -> Questions:
    return questions_of(now.file(now.source.file), now.source.name, chosen)


def _choices(offers: Offers) -> dict[str, dict[str, str]]:
    return {
        "rows": offers.offered("rows"),
        "columns": offers.offered("columns"),
        "weight": {"": "None", **offers.numbers()},
        "filter": offers.with_categories(MOST_LEVELS),
    }


def _values(offers: Offers) -> dict[str, Any]:
    chosen = offers.found.options
    values = {
        "rows": offers.chosen("rows"),
        "columns": offers.chosen("columns"),
        "weight": (chosen.count if chosen.layout == "long" else chosen.weight) or "",
        "groups": chosen.groups or "",
        "filter": None,
        **{
            f"cuts{k}": " ".join(f"{cut:.15g}" for cut in chosen.bands[name])
            for k, name in enumerate(offers.banded[:BANDED])
        },
    }
    return _sheet_values(offers.found) | {f"survey-{field}": value for field, value in values.items()}


def _sheet_values(found: Reading) -> dict[str, Any]:
    chosen = found.options
    return {
        "survey-block": chosen.block,
        "survey-measure": chosen.measure,
        "survey-banner": chosen.banner or found.banner,
    }


def _of_sheet(found: Reading) -> list[Any]:
    """A control for each thing of which the sheet has several."""
    controls: list[Any] = []
    if len(found.blocks) > 1:
        controls.append(choice("block", "Table on the sheet", dict(enumerate(found.blocks))))
    if len(found.measures) > 1:
        measures = {name: name for name in found.measures}
        controls.append(choice("measure", "Numbers to use", measures, placeholder="Those in the table"))
    if len(found.banner) > 1:
        controls.append(
            checks("survey-banner", "Column groups", choices={name: name for name in found.banner})
        )
    return controls


def _groupings(questions: Questions) -> list[Any]:
    """The groups to compare, and the periods of dates."""
    groups = {"": "None", **questions.outside_table(limits.GROUPS)}
    has_groups = len(groups) > 1 or questions.found.options.groups
    compared = [two_way(choice("groups", "Compare groups or waves", groups))] if has_groups else []
    return [*compared, *in_use.periods(questions)]


def _cuts(offers: Offers) -> list[html.Div]:
    """An output of their own, since a field that is returned again loses what is being typed in it."""
    return [
        entry(f"survey-cuts{k}", f"Cut {offers.title(name)} at", type="text", debounce=True)
        for k, name in enumerate(offers.banded[:BANDED])
    ]


def _labels(offers: Offers, is_transposed: bool) -> dict[str, str]:
    rows, columns = ("Columns", "Rows") if is_transposed else ("Rows", "Columns")
    sides = {side_of(question) for question in offers.found.questions}
    return {
        "rows": f"{rows}, or a grid" if "rows" in sides else rows,
        "columns": f"{columns}, or a pick-any question" if "columns" in sides else columns,
        "weight": "Count" if offers.found.options.layout == "long" else "Weight",
    }


def _controls(questions: Questions, is_transposed: bool) -> Filled:
    chosen, choices = questions.found.options, _choices(questions)
    lists, keywords = {field: options(each) for field, each in choices.items()}, questions.keywords()
    for option in (*lists["rows"], *lists["columns"]):
        if option["value"] in keywords:
            option["search"] = f"{option['label']} {keywords[option['value']]}"
    return {
        "options": lists,
        "labels": _labels(questions, is_transposed),
        "no_columns": "The grid’s attributes" if chosen.tick_grid else "Their ratings",
        "hidden": {
            "columns": not choices["columns"],
            "weight": len(choices["weight"]) < 2 and not chosen.weight,
        },
        "members": in_use.members(questions),
        "filters": [*in_use.filters(questions), *in_use.clusters(questions)],
        "groupings": _groupings(questions),
        "cuts": _cuts(questions),
        "values": _values(questions),
    }


def _with_new_means_drawn(analysis: Analysis, before: Analysis) -> Analysis:
    def factors(of: Analysis) -> set[str]:
        sides = of.table.rows, of.table.columns
        return {name for side in sides for category in side.categories for name in category.factors}

    drawn = analysis.view.covariates | dict.fromkeys(factors(analysis) - factors(before), True)
    return analysis.model_copy(update={"view": analysis.view.model_copy(update={"covariates": drawn})})


def _changed(questions: Questions, change: dict[str, Any]) -> dict[str, Any]:
    match change:
        case {"toggle": name, "value": value}:
            return questions.toggling(name, value)
        case {"unfilter": name}:
            return questions.unfiltered(name)
        case {"add": names}:
            return questions.adding(names)
        case {"date": name, "period": period}:
            return questions.grouping_dates(name, period)
    return questions.choosing(change["field"], change["value"])


def register(app: Dash) -> None:
    labelled = ("rows", "columns", "weight")
    returned = ("variables", "members", "filters", "groupings", "cuts")

    @app.callback(
        fills(
            "questions",
            all=props("questions", "hidden"),
            options={field: Output(f"survey-{field}", "options") for field in CHOSEN},
            labels={field: Output(f"label-of-survey-{field}", "children") for field in labelled},
            hidden={name: Output(f"{name}-box", "hidden") for name in ("columns", "weight")},
            no_columns=Output("survey-columns", "placeholder"),
            **{name: Output(name, "children") for name in returned},
            sheet=Output("of-sheet", "children"),
        ),
        reads("questions", *DRAWN_TABLE, SOURCE, *as_state(SETTINGS, *VIEW)),
        prevent_initial_call=False,
    )
    @answering
    def show_questions(now: Snapshot) -> Iterator[Filled]:
        if not (now.source.variables or now.source.has_choices):
            return
        if burt := now.bare_data.table.burt:
            offered = variables.choices(burt, now.data.found)
            yield {"variables": variables.controls(*offered), "values": variables.values(burt)}
        else:
            yield {"variables": []}
        try:
            questions = _questions(now, now.source.options)
        except TableError:
            yield {"all": {"hidden": True}}
            raise
        yield {"sheet": _of_sheet(questions.found)}
        if not questions.variables:
            yield {"all": {"hidden": True}, "values": _sheet_values(questions.found)}
            return
        is_transposed = importing.is_transposed(now.analysis.table, now.source)
        yield {"all": {"hidden": False}} | _controls(questions, is_transposed)

    @app.callback(fills("survey"), reads("survey", *as_state(TABLE, SETTINGS, SOURCE, *VIEW)))
    @answering
    def count_again(now: Snapshot) -> Iterator[Filled]:
        chosen = now.source.options
        try:
            for change in now.asked:
                chosen = _changed(_questions(now, chosen), change)
            analysis = importing.read(now.file(now.source.file), now.source.name, chosen, now.analysis)
        except TableError:
            before = _questions(now, now.source.options)
            yield {"values": _values(before) | further.values(before)}
            raise
        if any(change.get("field") == "means" for change in now.asked):
            analysis = _with_new_means_drawn(analysis, now.analysis)
        yield {"actions": [reread(now, analysis)]}

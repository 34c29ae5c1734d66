"""What the Data panel shows of the variables in use: a question's members, filters, clusters and dates."""

from typing import Any

from dash import html

from caengine import surveys
from caengine.internal import listed

from ..model.sources.offers import MOST_LEVELS, Offers
from ..model.sources.questions import Questions
from ..model.sources.wording import group_names
from ..wiring.actions import ask, tell
from ..wiring.widgets import box, button, text
from ..words.members import member_lines
from ..words.survey import filter_clause
from .toggles import pressable

MOST_NAMED = 12
LONGEST_NAME = 70  # characters; a filter's variable may have a whole question as its label
MOST_DOUBTS = 3  # that are offered one by one


def _doubt(questions: Questions, names: list[str]) -> html.P:
    what = questions.title(names[0]) if len(names) == 1 else listed(names)
    if not questions.can_add(names):
        return text(f"Left out, as the answers do not fit: {what}")
    add = button("Add it" if len(names) == 1 else "Add them", tell("survey", add=names), kind="link")
    return text([f"Left out in doubt: {what} ", add], "note uncertain")


def members(questions: Questions) -> list[Any]:
    """The items of the question in the table, and the ways to change them or to define another."""
    if questions.found.options.layout == "long" or len(questions.variables) < 3:
        return []
    define = button("Define a question…", ask("define", is_new=True), kind="link")
    question = questions.current
    if not question or len(question.columns) == 1:
        return [box("members", define)]
    lines = [text(line) for line in member_lines(question, MOST_NAMED)]
    doubted = question.doubted
    batches = [doubted] if len(doubted) > MOST_DOUBTS else [[name] for name in doubted]
    change = button("See or change…", ask("define", is_new=False), kind="link")
    return [box("members", *lines, *(_doubt(questions, names) for names in batches), change, define)]


def _filter(offers: Offers, name: str) -> html.Div:
    label, selected = group_names(offers.found, LONGEST_NAME)[name], offers.selected(name)
    chips = [
        pressable(level or surveys.MISSING, tell("survey", toggle=name, value=level), level in selected)
        for level in offers.levels(name)[:MOST_LEVELS]
    ]
    sentence = (
        f"Only where {filter_clause(label, selected)}" if selected else f"Pick the values of {label} to keep"
    )
    stop = button("×", tell("survey", unfilter=name), kind="icon", name=f"Stop filtering on {label}")
    return box("filter", box("card-head", html.Span(sentence), stop), box("chips", *chips))


def filters(offers: Offers) -> list[html.Div]:
    return [_filter(offers, name) for name in offers.found.options.filters if name in offers.variables]


def clusters(offers: Offers) -> list[html.Div]:
    names = offers.found.options.cluster
    if not names:
        return []
    sentence = f"Sampled in clusters of {listed(map(offers.title, names))}"
    stop = button("×", tell("survey", field="cluster", value=[]), kind="icon", name="Ignore the clusters")
    return [box("filter card-head", html.Span(sentence), stop)]


def _period(offers: Offers, name: str) -> html.Div:
    date, chosen = offers.variables[name], offers.found.options.periods[name]
    chips = [
        pressable(
            f"{period.title()} ({len(groups):,})", tell("survey", date=name, period=period), period == chosen
        )
        for period, groups in date.periods.items()
    ]
    return box("filter", text(f"Group {date.label or name} by"), box("chips", *chips))


def periods(offers: Offers) -> list[html.Div]:
    return [_period(offers, name) for name in offers.dated if name in offers.variables]

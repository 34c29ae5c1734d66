"""Sentences about a survey: its base, its pick-any questions, and who moved between groups."""

from collections.abc import Iterator

from ..model import evidence
from ..model.result import Result, TwoWay
from .formats import SIGNIFICANT, listed, p_clause

PICK_ANY = (
    "The classical map shows what each row is picked for, whatever its number of ticks; "
    "the multiple-response map also shows which rows get more ticks."
)


def filter_clause(variable: str, kept: list[str]) -> str:
    """As in "Age is 16-24 or 25-34"."""
    values = [value or "missing" for value in kept]
    shown = values if len(values) <= 6 else [*values[:5], f"{len(values) - 5} more"]
    return f"{variable} is {' or '.join(filter(None, [', '.join(shown[:-1]), *shown[-1:]]))}"


def base(result: Result) -> str:
    """Whom the map describes; empty for a table that came ready counted."""
    facts, survey = result.data.table.base, result.data.table.survey
    if facts is None or not (facts.filters or facts.weight or facts.respondents):
        return ""
    respondents, effective, is_everyone = facts.respondents, facts.effective, True
    if not isinstance(result, TwoWay):  # it has its own count
        people = result.burt.people
        respondents, is_everyone, effective = round(result.fit.n), not result.stored.dropped, None
        if people and people.weights is not None:
            effective = people.amounts.sum() ** 2 / (people.amounts @ people.weights)
    who = f"{respondents:,} respondents" if respondents else "those"
    where = " and ".join(filter_clause(*each) for each in facts.filters.items())
    if not isinstance(result, TwoWay) and result.data.found and result.data.found.options.respondent:
        who = f"{respondents:,} lines"
    if not is_everyone:
        who += " with every answer"
    parts = [f"{who} where {where}" if where else f"all {who if respondents else 'respondents'}"]
    parts += [f"weighted by {facts.weight}" if facts.weight else "unweighted"] * bool(facts.respondents)
    parts += [f"effective sample size {effective:,.0f}"] if respondents and effective else []
    is_edited = isinstance(result, TwoWay) and respondents and survey and not result.data.link
    return f"Base: {'; '.join(parts + ['cells edited by hand'] * bool(is_edited))}."


def multiple_response_headline(result: TwoWay, seconds: float) -> str:
    if result.fit.withheld:
        return result.fit.withheld
    p = evidence.association(result, seconds).p_value
    if p < SIGNIFICANT:
        return f"The rows differ in what is ticked for them by more than chance would give ({p_clause(p)})."
    return f"There is no evidence that the rows’ ticks differ ({p_clause(p)}): the map may be only noise."


def _attributes(result: TwoWay, seconds: float) -> str:
    tests = evidence.attributes(result, seconds)
    real, idle = (list(tests.index[(tests["holm"] < SIGNIFICANT) == verdict]) for verdict in (True, False))
    if not (real and idle):
        return f"{'Every' if real else 'No'} attribute, tested on its own, tells the rows apart."
    if len(idle) < len(real):
        return f"Tested one by one, most attributes tell the rows apart; {listed(idle)} may not."
    return f"Tested one by one, only {listed(real)} {'tell' if real[1:] else 'tells'} the rows apart."


def _movers(result: TwoWay, seconds: float) -> str:
    survey = result.data.table.survey
    assert survey is not None
    arrows = f"Arrows lead through {survey.grouped_by}: {listed(survey.groups)}."
    if result.change.withheld:
        return f"{arrows} {result.change.withheld}"
    tests = evidence.change(result, seconds)[0].sort_values("holm", kind="stable")
    movers = list(tests.index[tests["holm"] < SIGNIFICANT])
    if not movers:
        return f"{arrows} No row moves by more than chance would give."
    rest = "; the other arrows may be noise" * (len(movers) < len(tests))
    return f"{arrows} {listed(movers)} really {'move' if movers[1:] else 'moves'}{rest}."


def sentences(result: TwoWay, seconds: float | None) -> Iterator[str]:
    """Without `seconds` to spend there are none, as each rests on tests."""
    if seconds is None:
        return
    if result.change:
        yield _movers(result, seconds)
    if result.is_pick_any and not result.fit.withheld:
        yield _attributes(result, seconds)

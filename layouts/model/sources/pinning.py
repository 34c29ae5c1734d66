"""Keep a stored analysis to its table, whatever the reader would now guess about its file."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, permutations

import numpy as np

from caengine import TableError, reading

from ..stored.state import SIDES, Analysis, Options, Side, Source, Table
from .categories import variable_keys
from .files import reading_of
from .retracing import crosstab_options

MOST_TRIED = 24
NOT_REPRODUCED = (
    "This table was counted by an earlier cadash, and no reading of its file gives just these counts now. "
    "It is kept as it was saved. Any choice under Data counts it afresh, and Undo brings it back."
)


def resolved(found: reading.Reading) -> Options:
    """The options that give this reading, with nothing left to guess."""
    return found.options.model_dump(mode="json", exclude_defaults=True)


def _answers(side: Side) -> list[str]:
    """As they were read. Format 1 has only the labels, where a merge joins several."""
    return [answer for answer, _ in side.answers] or [category.label for category in side.categories]


def _grids(table: Table, found: reading.Reading) -> Iterator[list[str]]:
    """The items that a guessed grid may have had. Its ratings are known by the first of them."""
    names = [variable.name for variable in found.variables]
    for items, ratings in permutations((table.rows, table.columns)):
        first = ratings.variable.removeprefix("ratings of ")
        if items.variable != "items" or first not in names:
            continue
        labels, later = _answers(items), found.variables[names.index(first) :]
        yield [variable.name for variable in later[: len(labels)]]
        rest = iter(later)
        yield [next((v.name for v in rest if label in v.label or label in v.name), first) for label in labels]
        yield from (question.columns for question in found.questions if first in question.columns)


def _variables(side: Side, found: reading.Reading) -> list[list[str]]:
    """What a side of format 1 may have been counted from, going by its title and then by its labels."""
    names, labels = {variable.name for variable in found.variables}, _answers(side)
    named = [parts for parts in ([side.title], side.title.split(" / "), labels) if names.issuperset(parts)]
    shared = {v.name: len(set(v.levels) & set(labels)) for v in found.variables}
    alike = sorted(filter(shared.__getitem__, shared), key=lambda name: -shared[name])
    return named[:1] or [[name] for name in alike[:3]]


def _tables(table: Table, options: Options, found: reading.Reading) -> Iterator[Options]:
    if not table.rows.variable:
        for down, across in permutations((table.rows, table.columns)):
            for rows in _variables(down, found):
                for columns in _variables(across, found):
                    yield {"rows": rows, "columns": columns}
    elif not options.get("grid"):
        yield from ({"grid": items} for items in _grids(table, found))


def _attempts(table: Table, options: Options, content: bytes, name: str) -> Iterator[Options]:
    """The options as stored, and then with other choices for what they left open."""
    yield options
    for layout in [options["layout"]] if options.get("layout") else ["records", "long"]:
        start = options | {"layout": layout}
        try:
            found = reading_of(content, name, start)
        except TableError:
            continue
        respondents = [] if options.get("respondent") is not None else ["", *found.identifiers[:1]]
        for choice in (*_tables(table, options, found), {}):
            yield start | choice
            yield from (start | choice | {"respondent": respondent} for respondent in respondents)


def _traced(side: Side, read: reading.Side, variable: str) -> Side:
    """A side of format 1, with the answers behind its categories. A renamed one is known by its place."""
    if side.variable:
        return side
    members = [
        [c.label] if c.label in read.labels else [x for x in c.label.split(" + ") if x in read.labels]
        for c in side.categories
    ]
    taken = {answer for own in members for answer in own}
    left = (label for label in read.labels if label not in taken)
    categories = [
        category.model_copy(update={"members": own or list(islice(left, 1))})
        for category, own in zip(side.categories, members, strict=True)
    ]
    answers = list(zip(read.labels, read.roles, strict=True))
    return side.model_copy(update={"variable": variable, "answers": answers, "categories": categories})


def _by_label(counts: np.ndarray, labels: list[list[str]]) -> np.ndarray:
    """The counts in alphabetical order, since the reader may now order the answers differently."""
    return counts[np.ix_(*(np.argsort(own, kind="stable") for own in labels))]


def _agreement(table: Table, sides: list[Side], cells: np.ndarray, found: reading.Reading) -> float:
    """The share of the stored counts that a reading gives. `sides` and `cells` lie as it does."""
    sums = []
    for side, read in zip(sides, (found.rows, found.columns), strict=True):
        if not set(_answers(side)) <= set(read.labels):
            return 0
        sums.append(np.array([[x in c.members for x in read.labels] for c in side.categories], float))
    counts = np.nan_to_num(found.counts)
    totals = table.survey.counts.cells if table.survey else []  # these no edit has changed
    answers, labels = list(map(_answers, sides)), [found.rows.labels, found.columns.labels]
    if list(map(len, totals)) == list(map(len, counts)) and tuple(map(len, answers)) == counts.shape:
        return float(np.isclose(_by_label(counts, labels), _by_label(np.array(totals), answers)).all())
    return float(np.isclose(sums[0] @ counts @ sums[1].T, cells).mean())


def _as_read_by(table: Table, found: reading.Reading) -> tuple[float, Table]:
    """How well a reading agrees with the table, either way round, and the table as traced to it."""
    keys = variable_keys(found.options)
    cells = np.array([[np.nan if isinstance(c, str) else c for c in line] for line in table.cells])
    best = 0.0, table
    for names, own in ((SIDES, cells), (SIDES[::-1], cells.T)):
        sides = [
            _traced(table.side(name), getattr(found, read), keys[read])
            for name, read in zip(names, SIDES, strict=True)
        ]
        if [side.variable for side in sides] == [keys["rows"], keys["columns"]]:
            agreement = _agreement(table, sides, own, found)
            if agreement > best[0]:
                best = agreement, table.model_copy(update=dict(zip(names, sides, strict=True)))
    return best


def _search(table: Table, options: Options, content: bytes, name: str) -> tuple[Options, Table] | None:
    """The options that give the table. A few cells may differ, as those edited by hand do."""
    best, most = None, 0.5
    for attempt in islice(_attempts(table, options, content, name), MOST_TRIED):
        with suppress(TableError):
            found = reading_of(content, name, attempt)
            if found.options.layout == "table" or not _has_same_respondents(table, found):
                continue
            agreement, traced = _as_read_by(table, found)
            if agreement > most:
                best, most = (attempt, traced), agreement
            if agreement == 1:
                break
    return best


def _has_same_respondents(table: Table, found: reading.Reading) -> bool:
    """The same counts from other respondents would have other tests."""
    return not (table.base and table.base.respondents) or table.base.respondents == found.n_answered


def survey_options(table: Table, content: bytes) -> Options | None:
    """The options that give the respondents behind a table; None if none do."""
    assert table.survey is not None
    found = _search(table, table.survey.options, content, table.survey.name)
    return found[0] if found else None


def _still_resolves(source: Source, content: bytes) -> bool:
    try:
        return resolved(reading_of(content, source.name, source.options)) == source.resolved
    except TableError:
        return False


def pinned(table: Table, source: Source, content: bytes) -> Analysis:
    """The table and its source, with options that give that table, or else a doubt that none do."""
    if source.resolved is not None:
        options = source.options if _still_resolves(source, content) else source.resolved
        return Analysis(table=table, source=source.model_copy(update={"options": options}))
    if not source.variables:
        options = crosstab_options(table, source.options, content, source.name)
        return Analysis(table=table, source=source.model_copy(update={"options": options}))
    found = _search(table, source.options, content, source.name)
    if found is None:
        return Analysis(table=table, source=source.model_copy(update={"is_reproduced": False}))
    options, table = found
    read = reading_of(content, source.name, options)
    changes = {
        "options": options,
        "resolved": resolved(read),
        "row_variable": variable_keys(read.options)["rows"],
    }
    return Analysis(table=table, source=source.model_copy(update=changes))

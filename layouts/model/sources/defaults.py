"""What a newly opened file starts on. It is all written out as options, so a stored analysis is untouched."""

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import combinations

import numpy as np

from caengine import TableError, reading, surveys

from ..stored.state import Options, Side, SideName, Table, other
from .files import reading_of
from .wording import answer_labels, is_worded, question_wording

MOST_TRIED = 8  # questions that are counted to see which makes the best map
BREAKDOWNS = 3  # variables that are tried as the rows of a pick-any question
MOST_PAIRED = 5  # variables that are tried against each other
GOOD_SIZE = 10  # items; more do not make a map better
TOO_MANY = 30
GOOD_LENGTH = 30  # characters in a label that is easily read on a map
SIDE_BY_SIDE = "Variable"  # the factor of the rows that names their variable
SHORT_FILE = 12  # variables, among which the reader's own choice of a table is as good as any
LONGEST_SCALE = 12  # steps in words
FEWEST_TICKS = 5  # of an option that starts on the map

_OFF_THE_END = re.compile(  # a middle or volunteered answer, which questionnaires list after both ends
    r"\b(?:vol|volunteered|do not read|neither|neutral|mixed|both|depends|same|about right|right amount"
    r"|no (?:difference|change|effect|influence|impact)|ni \w+ ni|igual|depende|weder|teils)\b",
    re.IGNORECASE,
)
_BAND = re.compile(r"\d ?[-–~] ?\d")
_REPEAT = re.compile(r" \(\d+\)$")  # as in "Platform (2)"


def question_options(question: surveys.Question) -> Options:
    """The options that put a question in the table. A pick-any question leaves the rows as they are."""
    cleared: Options = {"grid": [], "tick_grid": None, "item_labels": {}, "only_answered": True}
    if question.kind == "pick_any_grid":
        cells = {name: list(cell) for name, cell in question.items.items()}
        return cleared | {"tick_grid": cells, "side_by_side": None}
    labelled = cleared | {"item_labels": dict(question.items) if len(question.columns) > 1 else {}}
    if question.kind == "grid":
        return labelled | {"grid": list(question.columns), "side_by_side": None}
    return labelled | {"columns": list(question.columns)}


def non_answers(side: reading.Side) -> list[str]:
    """The labels that start outside the analysis: none, if fewer than two would be left."""
    active = [label for label, role in zip(side.labels, side.roles, strict=True) if role == "active"]
    found = set(outside(active, side.unscaled))
    for values in side.factors.values():  # the parts of a label such as "Refused / Male"
        parts = set(surveys.non_answers(list(dict.fromkeys(values)))) - {surveys.MISSING}
        found.update(label for label, value in zip(side.labels, values, strict=True) if value in parts)
    if SIDE_BY_SIDE in side.factors:  # a label is "Region: Refused"
        titles = side.factors[SIDE_BY_SIDE]
        answers = {x: x.removeprefix(f"{title}: ") for x, title in zip(side.labels, titles, strict=True)}
        parts = set(surveys.non_answers(list(answers.values()))) - {surveys.MISSING}
        found.update(label for label, answer in answers.items() if answer in parts)
    return _leaving_two(active, found)


def _leaving_two(labels: list[str], found: set[str]) -> list[str]:
    chosen = [label for label in labels if label in found]
    return chosen if len(labels) - len(chosen) >= 2 else []


def outside(labels: list[str], unscaled: list[str]) -> list[str]:
    """A bare code such as 99 counts too, where it stands apart from a scale. The user asked for blanks."""
    found = {*surveys.non_answers(labels), *(label for label in unscaled if label.lstrip("-").isdecimal())}
    return _leaving_two(labels, found - {surveys.MISSING})


def scale_order(labels: list[str]) -> list[int] | None:
    """The positions of a worded scale's steps from low to high, and then those of its non-answers."""
    others = set(surveys.non_answers(labels))
    steps = [k for k, label in enumerate(labels) if label not in others]
    order = surveys.worded_order(answer_labels([labels[k] for k in steps]))
    if order is None:
        return None
    return [*(steps[k] for k in order), *(k for k, label in enumerate(labels) if label in others)]


def ends_off_the_scale(steps: list[str]) -> bool:
    return any(map(_OFF_THE_END.search, steps[-1:]))


def starts_ordered(side: Side) -> bool:
    """Whether the answers, in the order that they have, run from one end of a scale to the other.

    Any other variable must say so in its words, but the answers of a grid are likely to be a scale.
    """
    steps = [c.members[0] for c in side.categories if c.role == "active" and not c.unscaled]
    if side.order_guessed or len(steps) < 3:
        return False
    is_grid, order = side.variable.startswith("ratings"), scale_order(steps)
    if is_grid and not order:
        order = surveys.known_order(steps, whole_numbers_only=True)
    if order:
        return order in (sorted(order), sorted(order, reverse=True))
    return is_grid and len(steps) <= LONGEST_SCALE and not ends_off_the_scale(steps)


def without_rare_options(table: Table, side: SideName) -> Table:
    """Leave out the options that hardly anyone ticked, which would lie far out and squeeze the map."""
    if not (table.survey and table.survey.design == "pick_any") or (table.base and table.base.filters):
        return table
    options, cells = table.side(side), np.array(table.cells, dtype=float)
    is_asked, is_active = (
        np.array([c.role == "active" for c in table.side(name).categories]) for name in (other(side), side)
    )
    ticks = (cells if side == "columns" else cells.T)[is_asked].sum(axis=0)
    # The share keeps the options of a small sample, and of one whose weights are all small.
    is_rare = is_active & (ticks < min(FEWEST_TICKS, ticks.sum() / 100))
    if (is_active & ~is_rare).sum() < 3:
        return table
    categories = [
        category.model_copy(update={"role": "left_out", "rare_below": FEWEST_TICKS}) if rare else category
        for category, rare in zip(options.categories, is_rare, strict=True)
    ]
    return table.model_copy(update={side: options.model_copy(update={"categories": categories})})


def _labels_on_map(question: surveys.Question, first: reading.Variable) -> list[str]:
    """Its items, unless they are first and later mentions from one list."""
    are_mentions = question.kind == "pick_any" and len(question.columns) > 1 and first.kind == "category"
    return first.levels if are_mentions else list(map(str, question.items.values()))


def _prospect(question: surveys.Question, first: reading.Variable) -> float:
    """What can be told of a question's map without counting it: its size and its words."""
    labels = _labels_on_map(question, first)
    if len({_REPEAT.sub("", label) for label in labels}) < 3:  # too few that a reader could tell apart
        return 0
    worded = np.mean(list(map(is_worded, labels)))
    if question.kind == "grid":
        steps = [level for level in first.levels if level not in outside(first.levels, [])]
        if len(steps) < 3:
            return 0
        worded *= 1 if any(map(is_worded, steps)) else 0.5
    length = float(np.mean(list(map(len, labels))))
    legible = min(1, GOOD_LENGTH / max(length, 1)) ** 0.5 * (0.5 if len(labels) > TOO_MANY else 1)
    titled = 1 if question_wording(question) else 0.5
    return float(min(len(labels), GOOD_SIZE) * (0.2 + worded) * legible * titled)


def _fit_to_order(axis: np.ndarray, totals: np.ndarray) -> float:
    """The share of an axis that is a trend along the columns. Codes that are no scale have little."""
    places = np.arange(len(totals))
    trend = (places - np.average(places, weights=totals)) * np.sqrt(totals)
    return float((axis @ trend) ** 2 / (trend @ trend))


def _merit(found: reading.Reading) -> float:
    """How much of a plane the table fills beyond chance, less for a part of the sample or empty cells."""
    kept = [~np.isin(side.labels, non_answers(side)) for side in (found.rows, found.columns)]
    counts = np.nan_to_num(found.counts[np.ix_(*kept)])
    counts = counts[np.ix_(counts.any(axis=1), counts.any(axis=0))]
    if min(counts.shape) < 3:
        return 0
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    _, singular_values, axes = np.linalg.svd((counts - expected) / np.sqrt(expected), full_matrices=False)
    inertias = np.maximum(singular_values[:2] ** 2 - sum(counts.shape), 1) / counts.sum()
    if found.options.grid and _are_codes(found.columns.labels):
        inertias *= _fit_to_order(axes[0], counts.sum(axis=0)) ** 2
    if (counts.sum(axis=0) >= counts.sum() / counts.shape[1] / 5).sum() < 3:  # two answers, and a rare third
        inertias[1] = 1 / counts.sum()
    answered = (found.n_answered or 1) / (found.n_eligible or 1)
    return float(np.minimum(inertias, 0.15).prod() ** 0.25 * answered * (counts > 0).mean() ** 2)


def _are_codes(levels: list[str]) -> bool:
    """Whether a reader could not tell what they stand for. Bands such as "18 - 29" need no words."""
    return not any(is_worded(level) or _BAND.search(level) for level in levels)


def breakdowns(found: reading.Reading, most: int = BREAKDOWNS) -> list[str]:
    """The variables that sort nearly everyone into a few groups, those that describe people first."""
    items = {name for question in found.questions for name in question.columns}
    fit = [
        variable
        for variable in found.variables
        if variable.kind == "category"
        and variable.name not in items
        and 3 <= len(variable.levels) <= GOOD_SIZE + 2
        and variable.missing <= (found.n_eligible or 0) / 4
    ]
    fit.sort(key=lambda v: (_are_codes(v.levels), not surveys.BACKGROUND.search(v.label or v.name)))
    return [variable.name for variable in fit[:most]]


def _tables(question: surveys.Question, found: reading.Reading) -> list[Options]:
    options = question_options(question)
    if question.kind == "grid":
        return [options]
    return [options | {"rows": [name]} for name in breakdowns(found)] or [options]


def _best_table(content: bytes, name: str, tables: Iterable[tuple[float, Options]]) -> Options | None:
    """The one with the best map, given what each promises. None if none of them fills a plane."""
    tried = []
    for prospect, options in tables:
        with suppress(TableError):
            if prospect and (merit := _merit(reading_of(content, name, options))):
                tried.append((prospect * merit, options))
    return max(tried, key=lambda pair: pair[0])[1] if tried else None


def _worded_pairs(found: reading.Reading) -> list[Options]:
    levels = {variable.name: variable.levels for variable in found.variables}
    worded = [name for name in breakdowns(found, MOST_PAIRED) if not _are_codes(levels[name])]
    return [{"rows": [rows], "columns": [columns]} for rows, columns in combinations(worded, 2)]


def _best_question(content: bytes, name: str, start: Options, found: reading.Reading) -> Options | None:
    """A grid of ratings, which needs no second variable, or else a pick-any question. Codes come last.

    Two variables in words go before a question that has only codes, for its items and its answers alike.
    """
    variables = {variable.name: variable for variable in found.variables}
    classes: dict[tuple[bool, bool], list[tuple[float, surveys.Question]]] = {}
    for question in (q for q in found.questions if q.kind != "pick_any_grid"):
        first = variables[question.columns[0]]
        is_coded = not any(map(is_worded, _labels_on_map(question, first)))
        rank = is_coded, question.kind == "pick_any"
        classes.setdefault(rank, []).append((_prospect(question, first), question))
    for (is_coded, _), prospects in sorted(classes.items()):
        likeliest = sorted(prospects, key=lambda pair: -pair[0])[:MOST_TRIED]
        tables = [(prospect, start | table) for prospect, q in likeliest for table in _tables(q, found)]
        if best := _best_table(content, name, tables):
            answers = variables[(best["grid"] or best["columns"])[0]].levels
            pairs = _worded_pairs(found) if is_coded and _are_codes(answers) else []
            return _best_table(content, name, ((1, start | pair) for pair in pairs)) or best
    return None


def _fills_a_plane(grid: surveys.Question) -> bool:
    """Whether a pick-any grid has three rows and three columns that are real answers."""
    sides = [list(dict.fromkeys(side)) for side in zip(*grid.items.values(), strict=True)]
    return all(len(labels) - len(outside(labels, [])) > 2 for labels in sides)


def _candidates(content: bytes, name: str, start: Options, found: reading.Reading) -> list[Options]:
    """The tables to open on, the best first."""
    tick_grids = [q for q in found.questions if q.kind == "pick_any_grid"]
    tick_grids.sort(key=lambda q: -len(q.columns))
    if maps := list(filter(_fills_a_plane, tick_grids)):
        return [start | question_options(q) for q in maps]
    if tick_grids:
        best = _best_question(content, name, start, found)
        return [best] if best else [start | question_options(q) for q in tick_grids]
    guessed = found.options.grid or found.options.columns
    own = [start | question_options(q) for q in found.questions if q.columns == guessed]
    if own and len(found.variables) - len(guessed or []) <= SHORT_FILE:
        return own
    best = _best_question(content, name, start, found)
    return [best] if best else own


def first_options(content: bytes, name: str) -> Options:
    """The options for a file that is opened for the first time."""
    found = reading_of(content, name, {})
    if found.options.layout != "records":
        return {}
    starts: list[Options] = [{"weight": found.declared_weight}, {}] if found.declared_weight else [{}]
    for start in starts:  # a declared weight may be unusable
        for options in (*_candidates(content, name, start, found), start):
            with suppress(TableError):
                reading_of(content, name, options)
                return options
    return {}

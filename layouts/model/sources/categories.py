"""From a reading to a table, keeping what the user has made of each variable's categories."""

import json
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np

from caengine import reading

from ..stored.state import SIDES, Analysis, Category, Remembered, Side, SideName, Table
from .defaults import non_answers, scale_order
from .wording import answer_labels, side_titles

MEAN = "Mean "  # how the reader starts the name of a factor that holds each row's mean


def variable_keys(options: reading.ReadOptions) -> dict[SideName, str]:
    """A name for what each side is counted from. It is empty for a cross-tab."""
    if options.layout == "table":
        return {"rows": "", "columns": ""}
    if options.tick_grid:
        first = next(iter(options.tick_grid))
        return {"rows": f"rows of {first}", "columns": f"ticks of {first}"}
    if options.grid:  # dropping an item leaves it the same grid
        return {"rows": "items", "columns": f"ratings of {options.grid[0]}"}
    chosen = {"rows": options.rows or [], "columns": options.columns or []}
    chosen["rows"] = options.side_by_side or chosen["rows"]
    cuts = options.bands | options.periods
    keys = {side: json.dumps([[name, cuts.get(name)] for name in chosen[side]]) for side in SIDES}
    if options.side_by_side:
        keys["rows"] = f"side by side {keys['rows']}"
    return keys


def remembered(before: Analysis | None) -> dict[str, Remembered]:
    """What is known of every variable that has been in the table."""
    if not before:
        return {}
    table, settings = before.table, before.settings
    present = {
        table.side(s).variable: Remembered(
            side=table.side(s), scores=settings.scores(s), is_ordered=s in settings.ordered_sides
        )
        for s in SIDES
    }
    return {key: known for key, known in (table.remembered | present).items() if key}


def _new_ids(before: Analysis | None) -> Iterator[int]:
    if not before:
        return count(1)
    sides = [
        before.table.rows,
        before.table.columns,
        *(known.side for known in before.table.remembered.values()),
    ]
    used = [category.id for side in sides for category in side.categories]
    used += [id_ for constraint in before.settings.constraints for id_ in constraint.categories]
    return count(max(used + [max(cell) for cell in before.table.excluded]) + 1)


def _asked_back(found: reading.Reading, side: reading.Side) -> set[str]:
    """The labels made of codes that the file declares missing and the user wants as answers."""
    names = found.options.declared_as_answers
    codes = {code for v in found.variables if v.name in names for code in v.missing_codes}
    endings = tuple(f": {code}" for code in codes)  # side by side, a label is "Region: Refused"
    return {
        label
        for label, *parts in zip(side.labels, *side.factors.values(), strict=True)
        if codes.intersection([label, *parts]) or label.endswith(endings)
    }


def _as_read(
    side: reading.Side, variable: str, title: str, ids: Iterator[int], before: Side | None, kept: set[str]
) -> Side:
    """Categories that were there before keep their added covariates, and their ids for the settings."""
    known = defaultdict(list)
    for category in before.categories if before else []:
        known[category.label].append(category.id)
    added = [name for name in before.added_factors if name not in side.factors] if before else []
    earlier = {category.label: category.factors for category in before.categories} if before else {}
    outside = set(non_answers(side)) - kept if variable else set()
    names = answer_labels(side.labels) if variable else side.labels
    categories = [
        Category(
            id=known[label].pop(0) if known[label] else next(ids),
            label=names[k],
            role="left_out" if label in outside else role,
            is_non_answer=label in outside,
            factors={name: values[k] for name, values in side.factors.items()}
            | {name: value for name, value in earlier.get(label, {}).items() if name in added},
            members=[label] if variable else [],
            unscaled=label in side.unscaled,
        )
        for k, (label, role) in enumerate(zip(side.labels, side.roles, strict=True))
    ]
    answers = list(zip(side.labels, side.roles, strict=True)) if variable else []
    order = scale_order(side.labels) if variable and side.order_guessed else None
    return Side(
        title=title,
        categories=[categories[k] for k in order] if order else categories,
        order_guessed=side.order_guessed and not order,
        variable=variable,
        answers=answers,
        added_factors=added,
    )


def _with_means(category: Category, read: list[Category], added: list[str]) -> Category:
    """Means follow the filters and the weight, so they are never kept. A merged row has none."""

    def is_mean(name: str) -> bool:
        return name.startswith(MEAN) and name not in added

    kept = {name: value for name, value in category.factors.items() if not is_mean(name)}
    means = {
        name: value if len(read) == 1 else "" for name, value in read[0].factors.items() if is_mean(name)
    }
    return category.model_copy(update={"factors": kept | means})


def _as_edited(fresh: Side, edited: Side) -> Side:
    """The user's names, merges, order and roles, for the answers that there are now."""
    categories, now, then = [], dict(fresh.answers), dict(edited.answers)
    read = {category.members[0]: category for category in fresh.categories}
    for earlier in edited.categories:
        if present := [answer for answer in earlier.members if answer in read]:
            category = _with_means(earlier, [read[answer] for answer in present], edited.added_factors)
            role = now[present[0]]
            is_new_role = role != then.get(present[0], role)  # as after putting a total back
            categories.append(category.model_copy(update={"role": role}) if is_new_role else category)
    taken = {answer for category in categories for answer in category.members}
    for answer, category in read.items():
        if answer not in taken:  # one that the user deleted comes back as left out
            was_deleted = answer in then
            categories.append(category.model_copy(update={"role": "left_out"}) if was_deleted else category)
    kept = edited.model_dump(include={"title", "order_guessed", "added_factors"})
    return fresh.model_copy(update=kept | {"categories": categories})


def _cells(found: reading.Reading, sides: list[Side]) -> list[list[Any]]:
    places = []
    for side, read in zip(sides, (found.rows, found.columns), strict=True):
        position = {answer: k for k, category in enumerate(side.categories) for answer in category.members}
        places.append(
            [position[label] for label in read.labels] if side.variable else list(range(len(read.labels)))
        )
    sums = np.zeros([len(side.categories) for side in sides])
    np.add.at(sums, np.ix_(*places), found.counts)
    cells: list[list[Any]] = sums.tolist()
    for i, j in np.argwhere(~np.isfinite(sums)).tolist():
        cells[i][j] = ""
    for (i, j), text in found.bad_cells.items():
        cells[places[0][i]][places[1][j]] = text
    return cells


def _has_variable(analysis: Analysis | None, key: str) -> bool:
    return analysis is not None and key in (analysis.table.rows.variable, analysis.table.columns.variable)


def table_of(found: reading.Reading, before: Analysis | None, transpose: bool) -> Table:
    keys, known, ids = variable_keys(found.options), remembered(before), _new_ids(before)
    titles = (
        side_titles(found) if keys["rows"] else {"rows": found.rows.title, "columns": found.columns.title}
    )
    if keys["rows"] == "items" and "items" in known and not _has_variable(before, keys["columns"]):
        renamed = known["items"].side.model_copy(update={"title": titles["rows"]})  # it was another grid's
        known["items"] = known["items"].model_copy(update={"side": renamed})
    sides = []
    for name in SIDES:
        earlier = before.table.side(name) if before and not before.table.side(name).variable else None
        read = getattr(found, name)
        fresh = _as_read(read, keys[name], titles[name], ids, earlier, _asked_back(found, read))
        sides.append(_as_edited(fresh, known[keys[name]].side) if keys[name] in known else fresh)
    cells = _cells(found, sides)
    if transpose:
        sides, cells = sides[::-1], [list(line) for line in zip(*cells, strict=True)]
    others = {key: value for key, value in known.items() if key not in keys.values()}
    return Table(
        rows=sides[0],
        columns=sides[1],
        cells=cells,
        remembered=others,
        excluded=before.table.excluded if before else [],
        excludes_missing=found.options.blanks == "missing" or bool(before and before.table.excludes_missing),
    )

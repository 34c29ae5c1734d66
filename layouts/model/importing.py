"""From a file, as the engine's reader sees it, to an analysis."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from itertools import count
from typing import Any, Literal

import numpy as np

from caengine import TableError, reading
from caengine.tables import burt_table

from . import limits
from .cache import Cache, digest
from .state import SIDES, Analysis, Burt, Category, Choice, Note, Settings, Side, Source, Table, title_of

FIRST_VARIABLES = 6

_sources: Cache[reading.Source] = Cache(entries=16, weight=limits.READING.upload_bytes)


def load(content: bytes, name: str) -> reading.Source:
    return _sources.get(
        (digest(content), name), lambda: reading.load(content, name, limits.READING), len(content)
    )


def _side(side: reading.Side, ids: Iterator[int], before: Side | None) -> Side:
    """Categories that were there before keep their ids, so that settings stay attached to them."""
    known = defaultdict(list)
    for category in before.categories if before else []:
        known[category.label].append(category.id)
    categories = [
        Category(
            id=known[label].pop(0) if known[label] else next(ids),
            label=label,
            role=role,
            factors={name: values[k] for name, values in side.factors.items()},
        )
        for k, (label, role) in enumerate(zip(side.labels, side.roles, strict=True))
    ]
    return Side(title=side.title, categories=categories, order_guessed=side.order_guessed)


def _table(found: reading.Reading, before: Analysis | None) -> Table:
    cells: list[list[Any]] = found.counts.tolist()
    for i, j in np.argwhere(~np.isfinite(found.counts)).tolist():
        cells[i][j] = ""
    for (i, j), text in found.bad_cells.items():
        cells[i][j] = text
    used = [0]
    if before:
        used += [c.id for side in SIDES for c in before.table.side(side).categories]
        used += [id_ for constraint in before.settings.constraints for id_ in constraint.categories]
    ids = count(max(used) + 1)
    rows, columns = (_side(getattr(found, s), ids, before.table.side(s) if before else None) for s in SIDES)
    return Table(rows=rows, columns=columns, cells=cells)


def count_variables(
    source: reading.Source,
    options: dict[str, Any],
    variables: list[str] | None = None,
    missing: Literal["drop", "category"] = "drop",
) -> Burt:
    """The Burt table of these variables of a long or one-row-per-respondent file."""
    chosen = reading.ReadOptions.model_validate(options | {"missing_answers": "drop"})  # gaps stay gaps
    records = reading.read_records(source, chosen, variables)
    identifiers = [note for note in records.notes if not note.choices]
    if variables is None:  # to begin with, a few variables that most respondents answered
        answered = records.frame.columns[records.frame.notna().mean() >= 0.8].tolist()
        if len(answered) >= 3:
            records = reading.read_records(source, chosen, answered[:FIRST_VARIABLES])
    # The Burt table reports on the missing answers itself.
    others = [
        n for n in records.notes if not n.quiet and not any("missing_answers" in c.options for c in n.choices)
    ]
    categories = sum(len(column.cat.categories) for _, column in records.frame.items())
    limits.require(categories, limits.MULTIPLE_CATEGORIES, "categories in a multiple analysis")
    weight = None if records.count is None else -1  # the variables' names are all text
    frame = records.frame.copy(deep=False)
    if weight:
        frame[weight] = records.count
    burt = burt_table(frame, weight, missing)
    return Burt(
        variables=list(burt.variables),
        categories=[list(names) for names in burt.categories],
        counts=burt.counts.tolist(),
        missing=missing,
        notices=[*dict.fromkeys(note.text for note in identifiers + others), *burt.notices],
    )


def read(content: bytes, name: str, options: dict[str, Any], before: Analysis | None = None) -> Analysis:
    """The analysis of a file. `before` is the same file as read last time; its settings carry over."""
    source = load(content, name)
    found = reading.read(source, reading.ReadOptions.model_validate(options))
    table = _table(found, before)
    origin = (before.source if before else Source(name=name, title=title_of(name))).model_copy(
        update={
            "file": digest(content),
            "options": options,
            "notes": [
                Note(text=n.text, uncertain=n.uncertain, choices=[Choice(**asdict(c)) for c in n.choices])
                for n in found.notes
            ],
            "variables": [variable.name for variable in found.variables],
        }
    )
    settings = before.settings if before else Settings()
    is_pick_any = len(found.options.columns or []) > 1  # then one respondent is counted in several cells
    if is_pick_any or (before and len(before.source.options.get("columns") or []) > 1):
        settings = settings.model_copy(update={"independent": "no" if is_pick_any else "auto"})
    if before and before.table.burt and settings.method == "multiple":
        try:
            burt = count_variables(source, options, before.table.burt.variables, before.table.burt.missing)
            table = table.model_copy(update={"burt": burt})
        except TableError:  # those variables are not in the file as it is read now
            settings = settings.model_copy(update={"method": "classical"})
    analysis = Analysis(table=table, settings=settings, source=origin)
    return analysis.model_copy(update={"view": before.view}) if before else analysis


def blank() -> Analysis:
    ids = count(1)
    rows, columns = (
        Side(categories=[Category(id=next(ids), label=f"{noun} {k}") for k in (1, 2, 3)])
        for noun in ("Row", "Column")
    )
    return Analysis(table=Table(rows=rows, columns=columns, cells=[[0.0] * 3] * 3))

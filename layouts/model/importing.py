"""From a file, as the engine's reader sees it, to an analysis."""

from dataclasses import asdict
from functools import lru_cache
from itertools import count
from math import isclose
from typing import Any, Literal

from caengine import TableError, reading
from caengine.tables import burt_table

from . import categories, limits, survey
from .cache import Cache, digest
from .state import (
    SIDES,
    Analysis,
    Burt,
    Category,
    Choice,
    Note,
    Remembered,
    Settings,
    Side,
    Source,
    Table,
    other,
    title_of,
)

FIRST_VARIABLES = 6

_sources: Cache[reading.Source] = Cache(entries=16, weight=limits.READING.upload_bytes)


_readings: Cache[reading.Reading] = Cache(entries=16, weight=2 * limits.READING.upload_bytes)
_key_of = lru_cache(maxsize=2)(digest)  # one file is asked about many times running


def load(content: bytes, name: str) -> reading.Source:
    return _sources.get(
        (_key_of(content), name), lambda: reading.load(content, name, limits.READING), len(content)
    )


def reading_of(content: bytes, name: str, options: dict[str, Any]) -> reading.Reading:
    chosen = reading.ReadOptions.model_validate(options)
    key = _key_of(content), name, chosen.model_dump_json()
    return _readings.get(key, lambda: reading.read(load(content, name), chosen), len(content))


def count_variables(
    source: reading.Source,
    options: dict[str, Any],
    variables: list[str] | None = None,
    missing: Literal["drop", "category"] = "drop",
) -> Burt:
    """The Burt table of these variables of a long or one-row-per-respondent file."""
    chosen = reading.ReadOptions.model_validate(
        options | {"missing_answers": "drop", "groups": None}
    )  # gaps stay gaps
    records = reading.read_variables(source, chosen, variables)
    identifiers = [note for note in records.notes if not note.choices]
    if variables is None:  # to begin with, a few variables that most respondents answered
        answered = records.frame.columns[records.frame.notna().mean() >= 0.8].tolist()
        if len(answered) >= 3:
            records = reading.read_variables(source, chosen, answered[:FIRST_VARIABLES])
    # The Burt table reports on the missing answers itself.
    others = [
        n for n in records.notes if not n.quiet and not any("missing_answers" in c.options for c in n.choices)
    ]
    size = sum(len(column.cat.categories) for _, column in records.frame.items())
    limits.require(size, limits.MULTIPLE_CATEGORIES, "categories in a multiple analysis")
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


def is_transposed(table: Table, source: Source) -> bool:
    """Whether the user has turned over a table that was counted from variables."""
    return table.columns.variable == source.row_variable != ""


def _is_in_data_panel(note: reading.Note) -> bool:
    changed = {name for choice in note.choices for name in choice.options}
    return bool(changed) and changed <= {
        "rows",
        "columns",
        "grid",
        "count",
        "weight",
        "filters",
        "groups",
        "bands",
        "block",
        "measure",
        "banner",
    }


def _settings(before: Analysis | None, table: Table) -> Settings:
    """The settings from before, each still with its variable. A grid's ratings start as ordered."""
    settings, known = before.settings if before else Settings(), categories.remembered(before)
    if before and any(
        table.side(side).variable == before.table.side(other(side)).variable != "" for side in SIDES
    ):
        settings = settings.transposed()
    if not table.rows.variable or (before and not known):
        return settings
    fields, ordered = settings.model_dump(), []
    for side in SIDES:
        variable = table.side(side).variable
        was = known.get(variable) or Remembered(
            side=table.side(side), is_ordered=variable.startswith("ratings")
        )
        fields[f"{side[:-1]}_scores"] = was.scores
        ordered += [side] * was.is_ordered
    return Settings.model_validate(
        fields | {"ordered": "both" if ordered[1:] else "".join(ordered) or "none"}
    )


def read(content: bytes, name: str, options: dict[str, Any], before: Analysis | None = None) -> Analysis:
    """The analysis of a file. `before` is the same file as read last time; its settings carry over."""
    found, key = reading_of(content, name, options), _key_of(content)
    table = categories.table_of(found, before, bool(before and is_transposed(before.table, before.source)))
    table = table.model_copy(
        update={"survey": survey.survey_of(found, key, name, options), "base": survey.base_of(found)}
    )
    origin = (before.source if before else Source(name=name, title=title_of(name))).model_copy(
        update={
            "file": key,
            "options": options,
            "notes": [
                Note(
                    text=n.text,
                    uncertain=n.uncertain,
                    doubt=n.doubt,
                    choices=[Choice(**asdict(c)) for c in n.choices],
                )
                for n in found.notes
                if not (n.quiet and _is_in_data_panel(n))
            ],
            "variables": [variable.name for variable in found.variables],
            "has_choices": bool(found.blocks[1:] or found.measures or found.banner),
            "row_variable": categories.variable_keys(found.options)["rows"],
        }
    )
    settings = _settings(before, table)
    if before and before.table.burt and settings.method == "multiple":
        try:
            burt = count_variables(
                load(content, name), options, before.table.burt.variables, before.table.burt.missing
            )
            table = table.model_copy(update={"burt": burt})
        except TableError:  # those variables are not in the file as it is read now
            settings = settings.model_copy(update={"method": "classical"})
    analysis = Analysis(table=table, settings=settings, source=origin)
    return analysis.model_copy(update={"view": before.view}) if before else analysis


def has_edited_cells(analysis: Analysis, content: bytes) -> bool | None:
    """Whether any count is not the file's. None for a cross-tab, whose categories cannot be traced to it."""
    source = analysis.source
    if not source.row_variable:
        return None
    cells = read(content, source.name, source.options, analysis).table.cells
    own = analysis.table.cells
    pairs = (pair for lines in zip(own, cells, strict=False) for pair in zip(*lines, strict=False))
    is_longer = len(own) > len(cells) or len(own[0]) > len(cells[0])
    return is_longer or any(
        a != b and (isinstance(a, str) or isinstance(b, str) or not isclose(a, b)) for a, b in pairs
    )


def blank() -> Analysis:
    ids = count(1)
    rows, columns = (
        Side(categories=[Category(id=next(ids), label=f"{noun} {k}") for k in (1, 2, 3)])
        for noun in ("Row", "Column")
    )
    return Analysis(table=Table(rows=rows, columns=columns, cells=[[0.0] * 3] * 3))

"""The link between a table and the respondents that it was counted from."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from caengine import TableError, reading
from caengine.tables import Parts, Tabulated, distinct, parts_of

from ..stored import limits
from ..stored.state import SIDES, Base, Counts, Survey, Table
from .categories import variable_keys
from .pinning import resolved
from .wording import group_names


def _counts(data: Tabulated) -> Counts:
    parts = parts_of(data)
    return Counts(
        cells=parts.table.to_numpy().tolist(), bases=None if parts.bases is None else parts.bases.tolist()
    )


def survey_of(found: reading.Reading, file: str, name: str) -> Survey | None:
    """None where the table says all that there is to say: plain counts, not split into groups."""
    if found.data is None:
        return None
    parts = parts_of(found.data)
    respondents = parts.respondents
    is_plain = parts.kind == "single" and (respondents is None or respondents.are_plain_counts)
    if is_plain and not found.groups:
        return None
    limits.require(
        len(found.groups) * found.counts.size, limits.READING.table_cells, "cells in all the groups"
    )
    return Survey(
        file=file,
        name=name,
        options=resolved(found),
        design=parts.kind,
        is_plain=is_plain,
        rows=variable_keys(found.options)["rows"],
        counts=_counts(found.data),
        grouped_by=group_names(found).get(found.options.groups or "", ""),
        groups={group: _counts(data) for group, data in found.groups.items()},
    )


def levels_of(variable: reading.Variable) -> list[str]:
    """The values that a filter can keep; "" stands for a missing answer."""
    return [*variable.levels, ""] if variable.missing else list(variable.levels)


def _by_label(filters: dict[str, list[str]], labels: dict[str, str]) -> dict[str, list[str]]:
    """Two variables may have one short label."""
    return dict(zip(distinct(labels.get(name, name) for name in filters), filters.values(), strict=True))


def _declared_missing(found: reading.Reading) -> list[str]:
    chosen = found.options
    crossed = chosen.grid or [*(chosen.side_by_side or chosen.rows or []), *(chosen.columns or [])]
    used = set(chosen.tick_grid or crossed) - set(chosen.declared_as_answers)
    return list(dict.fromkeys(code for v in found.variables if v.name in used for code in v.missing_codes))


def base_of(found: reading.Reading) -> Base | None:
    if found.options.layout == "table":
        return None
    labels = group_names(found)
    every = {variable.name: set(levels_of(variable)) for variable in found.variables}
    respondents = parts_of(found.data).respondents if found.data else None
    weight = found.options.weight or ""
    filters = found.options.filters.items()
    clusters = respondents.clusters if respondents and found.options.cluster else None
    return Base(
        filters=_by_label({name: kept for name, kept in filters if set(kept) != every.get(name)}, labels),
        weight=labels.get(weight, weight),
        respondents=len(respondents.weights) if respondents else None,
        effective=respondents.effective_size if respondents and weight else None,
        cluster=" within ".join(labels.get(name, name) for name in reversed(found.options.cluster or [])),
        clusters=clusters.count if clusters else None,
        eligible=found.n_eligible,
        row_bases=dict(zip(found.rows.labels, found.row_bases, strict=False)),
        declared_missing=_declared_missing(found),
    )


@dataclass(frozen=True, eq=False)
class Link:
    """The tabulation behind the active and supplementary cells, by their present labels.

    Attributes:
        regrouping: The arguments of `Tabulated.regrouped` that lead here from the file's own answers.
    """

    whole: Tabulated
    groups: dict[str, Tabulated]
    regrouping: dict[str, Any]

    @property
    def has_respondents(self) -> bool:
        return parts_of(self.whole).respondents is not None

    @property
    def has_bases(self) -> bool:
        return parts_of(self.whole).bases is not None


def link(
    table: Table, frame: pd.DataFrame, members: list[list[list[str]]], found: reading.Reading | None
) -> Link | None:
    """None if `frame` no longer has the cells that were counted. Without `found` it has only totals."""
    survey = table.survey
    if survey is None:
        return None
    is_transposed = table.rows.variable != survey.rows
    answers = [[answer for answer, _ in table.side(side).answers] for side in SIDES]
    groups = [
        {
            label: [answer for answer in own if answer in present]
            for label, own in zip(labels, lists, strict=True)
        }
        for present, labels, lists in zip(map(set, answers), frame.axes, members, strict=True)
    ]
    if is_transposed:
        answers, groups = answers[::-1], groups[::-1]
    regrouping: dict[str, Any] = {"rows": groups[0], "columns": groups[1], "transpose": is_transposed}

    def from_totals(counts: Counts) -> Tabulated:
        try:
            bases = None if counts.bases is None else np.array(counts.bases).reshape(len(answers[0]))
            return Tabulated(Parts(pd.DataFrame(counts.cells, *answers), survey.design, bases, None))
        except ValueError:
            raise TableError("The stored totals of the survey do not match its answers.") from None

    is_same = found and [sorted(found.rows.labels), sorted(found.columns.labels)] == [*map(sorted, answers)]
    whole, parts = (
        (found.data, found.groups)
        if found and found.data and is_same
        else (
            from_totals(survey.counts),
            {name: from_totals(counts) for name, counts in survey.groups.items()},
        )
    )
    whole = whole.regrouped(**regrouping)
    extra = [
        [c.role == "supplementary" for c in table.side(s).categories if c.role != "left_out"] for s in SIDES
    ]
    if not (np.isclose(whole.table, frame, rtol=1e-9, atol=0) | np.outer(extra[0], extra[1])).all():
        return None
    return Link(whole, {name: data.regrouped(**regrouping) for name, data in parts.items()}, regrouping)

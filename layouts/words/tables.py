"""The result's tables, shared by the page, the report and the workbook."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..model import evidence
from ..model.multiple import Multiple
from ..model.result import Result, TwoWay, losses
from ..model.scene import Group, Scene
from ..model.state import SideName
from . import formats

CELLS = {
    "residuals": "Adjusted residuals",
    "counts": "Counts",
    "row_profiles": "Row profiles",
    "column_profiles": "Column profiles",
    "expected": "Expected counts",
}
_STYLES = {
    "share": formats.percent,
    "score": formats.number,
    "statistic": lambda value: formats.number(value, 3),
    "whole": lambda value: formats.number(value, 0),
    "p": formats.p_value,
    "count": formats.count,
    "text": str,
}


def _written(column: pd.Series, kind: str) -> pd.Series:
    if kind == "inertia":
        return column.map(lambda value: formats.inertia(value, column.max()))
    return column.map(_STYLES[kind])


@dataclass(frozen=True)
class Figures:
    """A table of numbers, with the kind of number that each column holds."""

    title: str
    frame: pd.DataFrame
    kinds: tuple[str, ...]
    note: str = ""

    def as_text(self) -> pd.DataFrame:
        cells = zip(self.frame.items(), self.kinds, strict=True)
        return pd.DataFrame({name: _written(column, kind) for (name, column), kind in cells})


def inertias(scene: Scene) -> Figures:
    fit = scene.result.fit
    shares = fit.inertias / fit.total_inertia
    columns = {"Inertia": fit.inertias, "Share": shares, "Cumulative": shares.cumsum()}
    note = ""
    if isinstance(scene.result, Multiple) and "adjusted" in scene.shares:
        multiple = scene.result.fit
        columns |= {
            "Adjusted inertia": multiple.adjusted_inertias,
            "Adjusted share": multiple.adjusted_shares,
        }
        note = "Raw shares understate what the axes show; Greenacre’s adjustment corrects for that."
    frame = pd.DataFrame(columns).rename_axis("Axis")
    return Figures(
        "Inertia of each axis", frame, ("inertia", "share", "share", "inertia", "share")[: len(columns)], note
    )


def ledger(result: Result) -> Figures:
    total, lost = result.fit.total_inertia, losses(result)
    parts = {"Total inertia": total} | {f"Lost to {name.lower()}": value for name, value in lost.items()}
    values = pd.Series(parts | {"On the axes": total - sum(lost.values())})
    frame = pd.DataFrame({"Inertia": values, "Share": values / (total or np.nan)}).rename_axis("Part")
    return Figures("Ledger", frame, ("inertia", "share"))


def components(result: TwoWay, side: SideName, seconds: float) -> Figures:
    parts = evidence.trends(result, side, seconds)
    frame = pd.DataFrame(
        {
            "Statistic": parts["statistic"],
            "Share": parts["statistic"] / parts["statistic"].sum(),
            "df": parts["df"],
            "p": parts["p_value"],
        }
    )
    frame.index = pd.Index(
        [formats.trend_name(degree).capitalize() for degree in parts.index], name="Component"
    )
    note = "Location is a shift along the scale, dispersion a difference in spread. They add up to the total."
    return Figures(
        f"Trends along the {side} (polynomial components)", frame, ("statistic", "share", "whole", "p"), note
    )


def trends(result: TwoWay) -> tuple[str, pd.DataFrame, str]:
    """The title, table and explanation of which trend makes up which axis, or pairs with which trend."""
    z = result.fit.trend_table()
    named = z.rename(columns=lambda degree: formats.trend_name(degree).capitalize())
    if result.settings.ordered == "both":
        note = (
            "Z for each pair of a row trend (down) and a column trend (across); by chance it stays within ±2."
        )
        return "Trend by trend", named.rename(index=lambda degree: f"Row {formats.trend_name(degree)}"), note
    note = "Z²: a row adds up to a classical axis’s part of the statistic, a column to a component."
    return "Axis by trend", named.rename(index=lambda axis: f"Classical axis {axis}") ** 2, note


def tests(result: TwoWay, seconds: float) -> Figures:
    found = {"Overall association": evidence.association(result, seconds)}
    if test := evidence.constraints(result, seconds):
        found["Constraints"] = test
    if result.settings.ordered != "none":
        found["Monotone association"] = evidence.monotone(result, seconds)
    lines = {
        name: (t.statistic, np.nan if t.df is None else t.df, t.p_value, t.method)
        for name, t in found.items()
    }
    # Polynomial axes are the components, whose tests stand in their own table.
    are_trends = result.settings.method == "polynomial" and not result.is_restricted
    if not are_trends:
        for axis, (statistic, p) in evidence.axes(result, seconds)[["statistic", "p_value"]].iterrows():
            lines[f"Axis {axis}"] = (statistic, np.nan, p, "Monte Carlo")
    if result.settings.method == "monotone" and not result.switches:
        lines.pop("Axis 1", None)  # it is the monotone test
    frame = pd.DataFrame(lines.values(), pd.Index(lines, name="Test"), ["Statistic", "df", "p", "Method"])
    nulls = " ".join(f"{name}: {test.null}" for name, test in found.items())
    axis_null = "An axis: The earlier axes hold all the association." * (not are_trends)
    note = f"A small p speaks against the null hypothesis. {nulls} {axis_null}"
    return Figures("How much is real", frame, ("statistic", "whole", "p", "text"), note)


def details(scene: Scene, group: Group) -> Figures:
    facts = group.diagnostics
    columns = {"Mass": facts["mass"], "Share of inertia": facts["inertia"]}
    columns |= {f"Axis {axis}": group.coordinates[axis] for axis in scene.axes}
    columns |= {f"Contribution {axis}": facts[f"contribution_{axis}"] for axis in scene.axes}
    frame = pd.DataFrame(columns | {"Quality": facts["quality"]})
    marks = np.where(group.supplementary, " (supplementary)", "")
    frame.index = pd.Index(
        [label + mark for label, mark in zip(group.labels, marks, strict=True)], name="Category"
    )
    count = len(scene.axes)
    return Figures(group.name, frame, ("share", "share", *["score"] * count, *["share"] * count, "share"))


def cells(result: TwoWay, kind: str) -> pd.DataFrame:
    fit = result.fit
    if kind.endswith("_profiles"):
        return fit.profiles("rows" if kind == "row_profiles" else "columns")
    return fit.residuals() if kind == "residuals" else fit.expected() if kind == "expected" else fit.table


def burt(result: Multiple) -> pd.DataFrame:
    """Every category by those of the active variables."""
    labels, lines = list(result.names.values()), result.burt.lines
    return pd.DataFrame(lines, labels, labels[: lines.shape[1]])


def leading(group: Group, most: int) -> list[str]:
    """The labels of the active categories with the most inertia, in table order."""
    inertia = group.diagnostics["inertia"][~group.supplementary]
    return list(inertia.index[np.sort(np.argsort(-inertia.to_numpy(), kind="stable")[:most])])


def _with_holm(title: str, tests: pd.DataFrame, noun: str, note: str) -> Figures:
    names = {"statistic": "Statistic", "df": "df", "p_value": "p", "holm": "Adjusted p"}
    frame = tests[list(names)].astype(float).rename(columns=names).rename_axis(noun)
    note += " The adjusted p (Holm’s) allows for making several tests."
    return Figures(title, frame, ("statistic", "whole", "p", "p"), note)


def survey_tests(result: TwoWay, seconds: float) -> list[Figures]:
    """The tests of change between groups and of each pick-any attribute, where there are any."""
    parts = []
    if result.change and not result.change.withheld:
        rows, overall = evidence.change(result, seconds)
        together = formats.p_clause(overall.p_value)
        note = f"Whether a row’s profile differs between the groups. All rows together: {together}."
        parts.append(_with_holm("Who moved", rows, "Row", note))
    if result.is_pick_any and not result.fit.withheld:
        note = "Whether an attribute is ticked more often for some rows than for others."
        parts.append(_with_holm("Each attribute", evidence.attributes(result, seconds), "Attribute", note))
    return parts

"""Up to three facts about a two-way table, each with the figures to check it by."""

import re

import numpy as np
import pandas as pd

from caengine import surveys

from ..model.plots.plot import Group, Plot
from ..model.results import cells, evidence
from ..model.results.headline import HeadlineTest
from ..model.results.two_way import TwoWayResult, scores
from ..model.sources.wording import is_worded
from ..model.stored.state import SideName, other
from . import families
from .cautions import SMALL_BASE, bases
from .formats import SIGNIFICANT, count, number, percent
from .sentences import Label, Sentence, point, say, series

MOST, MOST_MOVES = 3, 2
_BEFORE_A_NUMBER = {"Rating": "give a rating of ", "Answer": "answer "}
_YEAR = re.compile(r"(?:19|20)\d\d")


def _name(group: Group, label: str) -> Sentence:
    """Beside a figure, a label that is itself a number needs the name of its side."""
    return point(group, label, with_group=not any(map(str.isalpha, label)))


def _is_one_answer_each(result: TwoWayResult) -> bool:
    """Whether a row's total is its people, so that a share needs no word on what it is a share of."""
    survey = result.data.table.survey
    return not result.solved.design.why_not_a_sample and not (survey and survey.design == "pick_any")


def _answer(group: Group, label: str) -> Sentence:
    """What follows a share. A bare number would run into it."""
    if label.isdecimal() and group.name in _BEFORE_A_NUMBER:
        return say(_BEFORE_A_NUMBER[group.name], Label(label, group.key))
    if _YEAR.fullmatch(label):
        return say("in ", Label(label, group.key))
    return _name(group, label)


def _cell(plot: Plot, result: TwoWayResult, cell: cells.Cell) -> Sentence:
    row, column = _name(plot.group("rows"), cell.row), _name(plot.group("columns"), cell.column)
    share, norm = percent(cell.share), "overall" if result.solved.table.filled is None else "expected"
    if result.is_pick_any:
        fact = say(f"{share} of those asked tick ", column)
    elif _is_one_answer_each(result):
        fact = say(f"{share} ", _answer(plot.group("columns"), cell.column))
    else:
        fact = say(column, f" is {share} of its total")
    return say(row, ": ", fact, f", against {percent(cell.overall)} {norm}.")


def _cells(plot: Plot, result: TwoWayResult, test: HeadlineTest, most: int) -> list[Sentence]:
    """At most one for a row. A share that would not read as above the overall one shows nothing."""
    by_row: dict[str, cells.Cell] = {}
    for cell in cells.largest(result) if test.is_withheld else cells.outstanding(result):
        if round(cell.share, 3) > round(cell.overall, 3):
            by_row.setdefault(cell.row, cell)
    return [_cell(plot, result, cell) for cell in list(by_row.values())[:most]]


def _scale(result: TwoWayResult) -> SideName | None:
    """The ordered side, if an average over it can be worked out from the table as it stands."""
    if not result.ordered_sides or result.is_pick_any or result.solved.table.filled is not None:
        return None
    side = result.ordered_sides[-1]
    return None if any(category.unscaled for category in result.data.categories(side, "active")) else side


def _averages_differ(result: TwoWayResult, side: SideName, seconds: float) -> bool:
    return bool(evidence.trends(result, side, seconds, (1,))["p_value"][1] < SIGNIFICANT)


def _rises(steps: list[str]) -> bool:
    """Whether "highest" would be understood. From "A lot" to "None", the highest average is the least."""
    if order := surveys.worded_order(steps) or surveys.known_order(steps):
        return order == sorted(order)
    return not all(map(is_worded, steps))


def _own_numbers(labels: pd.Index) -> pd.Series | None:
    """The values of steps that are evenly spaced numbers, such as years or ratings from 0 to 10."""
    if not all(re.fullmatch(r"-?\d{1,4}", label) for label in labels):
        return None
    values = pd.Series([float(label) for label in labels], labels)
    return values if len(set(np.diff(values))) == 1 else None


def _extremes(plot: Plot, result: TwoWayResult, test: HeadlineTest, seconds: float) -> list[Sentence]:
    """Who is highest and who is lowest on the ordered scale."""
    side = _scale(result)
    if side is None or not (test.is_withheld or _averages_differ(result, side, seconds)):
        return []
    table = result.fit.table if side == "columns" else result.fit.table.T
    table = table.drop(result.data.off_map(other(side)))
    typed = scores(result.data, result.settings, side)
    if typed is None:
        typed = _own_numbers(table.columns)
    steps = (
        pd.Series(np.arange(table.shape[1]) + 1.0, table.columns) if typed is None else typed[table.columns]
    )
    means, proviso = table @ steps / table.sum(axis=1), ""
    if (sizes := bases(result).get(other(side))) is not None:
        solid = means[sizes[means.index] >= SMALL_BASE]
        if len(solid) > 1 and (solid.min(), solid.max()) != (means.min(), means.max()):
            means, proviso = solid, "small bases aside, "
    digits = 1 if means.max() - means.min() >= 1 else 2
    most, least = number(means.max(), digits), number(means.min(), digits)
    if all(label.isdecimal() for label in table.columns):  # a year has no comma
        most, least = most.replace(",", ""), least.replace(",", "")
    if most == least:
        return []

    def who(mean: float) -> Sentence:
        return series((_name(plot.group(other(side)), x) for x in means.index[np.isclose(means, mean)]), 3)

    ends = str(steps.idxmin()), str(steps.idxmax())
    low, high = (say(Label(label, side), f" = {count(steps[label])}") for label in ends)
    if typed is None and not _rises(list(steps.index)):
        span = say(f"from {least} for ", who(means.min()), f" to {most} for ", who(means.max()))
        return [say(proviso, "from ", low, " to ", high, ", the average runs ", span, ".").capitalised()]
    are_numbered = all(f"{steps[label]:g}" in label.split() for label in ends)
    key = Sentence() if are_numbered else say(", where ", low, " and ", high)
    highest, lowest = say(who(means.max()), f" ({most})"), say(who(means.min()), f" ({least})")
    said = say(proviso, "the average is highest for ", highest, " and lowest for ", lowest, key, ".")
    return [said.capitalised()]


def _move(plot: Plot, move: cells.Move) -> Sentence:
    row, column = _name(plot.group("rows"), move.row), _name(plot.group("columns"), move.column)
    before, after = (
        say(f"{percent(share)} in ", Label(group))
        for share, group in zip(move.shares, move.groups, strict=True)
    )
    return say(row, " moves: ", column, " goes from ", before, " to ", after, ".")


def _moves(plot: Plot, result: TwoWayResult, seconds: float) -> list[Sentence]:
    if not result.change or result.no_change_tests:
        return []
    movers = families.movers(evidence.change(result, seconds)[0])
    on_the_map = [row for row in movers if row not in result.data.off_map("rows")]
    moves = (cells.clearest_move(result, row) for row in on_the_map[:MOST_MOVES])
    return [_move(plot, move) for move in moves if move]


def findings(plot: Plot, result: TwoWayResult, test: HeadlineTest, seconds: float) -> list[Sentence]:
    """None unless the headline test rejects. A table that has no test is only described."""
    if not (test.rejects or test.is_withheld):
        return []
    found = [*_moves(plot, result, seconds), *_extremes(plot, result, test, seconds)]
    # Beside a wider finding one cell is enough, since more would tell the same story again.
    found = [*found, *_cells(plot, result, test, 1 if found else MOST)][:MOST]
    if found and result.is_restricted:
        found[-1] = say(found[-1], " These figures describe the table, not the constrained map.")
    return found

"""Constraints as the user built them: their sentences, and the engine's objects that they stand for."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import caengine as ca
from caengine.internal import listed, quoted

from . import typed
from .data import Data
from .state import SIDES, Constraint

Linear = ca.Equal | ca.Trend | ca.Contrast | ca.Span | ca.Remove


class _LostError(ca.TableError):
    """The table no longer has what the constraint needs."""


@dataclass(frozen=True)
class Switch:
    constraint: Constraint
    sentence: str
    linear: Linear | None  # None where it cannot apply, and `problem` says why
    problem: str = ""
    is_lost: bool = False

    @property
    def applies(self) -> bool:
        return self.constraint.on and self.linear is not None


def _names(constraint: Constraint, data: Data) -> list[str]:
    last_seen = dict(zip(constraint.categories, constraint.labels, strict=False))
    labels = data.labels[constraint.side]
    return [labels.get(id_) or last_seen.get(id_) or "a deleted category" for id_ in constraint.categories]


def _require(constraint: Constraint, data: Data, needed: set[int]) -> None:
    roles = {c.id: c.role for c in data.table.side(constraint.side).categories}
    why = {"active": "has no counts", "supplementary": "is supplementary", "left_out": "is left out"}
    for id_, name in zip(constraint.categories, _names(constraint, data), strict=True):
        if id_ in needed and id_ not in data.lines(constraint.side):
            raise _LostError(
                f"{quoted([name])} {why[roles[id_]] if id_ in roles else 'is no longer in the table'}."
            )


def _covariates(constraint: Constraint, data: Data) -> pd.DataFrame:
    side, lines = constraint.side, data.lines(constraint.side)
    factors = {c.id: c.factors for c in data.table.side(side).categories}
    columns = {}
    for name in constraint.factors:
        if lacking := [label for id_, label in lines.items() if not factors[id_].get(name, "").strip()]:
            raise _LostError(f"{quoted(lacking)}: no value of {name}.")
        columns[name] = typed.variable([factors[id_][name].strip() for id_ in lines])
    frame = pd.DataFrame(columns, index=list(lines))
    if constraint.text.strip():
        given = typed.covariates(constraint, _names(constraint, data), side)
        if lacking := [label for id_, label in lines.items() if id_ not in given.index]:
            raise _LostError(f"{quoted(lacking)}: no typed value.")
        frame = frame.join(given.add_suffix(" (typed)"))
    if frame.columns.empty:
        raise ca.TableError("Choose a factor, or type the values.")
    return frame.set_axis(list(lines.values()))


def _linear(constraint: Constraint, data: Data) -> Linear:
    side, lines, picked = constraint.side, data.lines(constraint.side), set(constraint.categories)
    match constraint.kind:
        case "trend":
            return ca.Trend(side, degree=constraint.degree)
        case "span" | "remove":
            return (ca.Span if constraint.kind == "span" else ca.Remove)(side, _covariates(constraint, data))
        case "contrast":
            weights = typed.numbers(constraint, "weights", side)
            if not any(weights.values()):
                raise ca.TableError("At least one weight must differ from zero.")
            _require(constraint, data, {id_ for id_, weight in weights.items() if weight})
            return ca.Contrast(
                side, pd.Series({label: weights.get(id_, 0.0) for id_, label in lines.items()})
            )
    least = 2 if constraint.kind == "equal" else 3
    if len(picked) < least:
        raise ca.TableError(f"Pick at least {least} {side}.")
    _require(constraint, data, picked)
    chosen = [label for id_, label in lines.items() if id_ in picked]
    if constraint.kind == "equal":
        return ca.Equal(side, chosen)
    second_differences = pd.DataFrame(np.diff(np.eye(len(chosen)), n=2), index=chosen)
    return ca.Contrast(side, second_differences.reindex(list(lines.values()), fill_value=0.0))


def sentence(constraint: Constraint, data: Data) -> str:
    scores = f"{constraint.side[:-1].title()} scores"
    sources = listed([*constraint.factors, *(["the typed values"] if constraint.text.strip() else [])])
    match constraint.kind:
        case "equal":
            return f"{listed(_names(constraint, data))} share a score"
        case "gaps":
            return f"{listed(_names(constraint, data))} have equal gaps"
        case "trend":
            shape = {1: "a straight line", 2: "a quadratic curve", 3: "a cubic curve"}
            return f"{scores} follow {shape.get(constraint.degree, f'a curve of degree {constraint.degree}')}"
        case "span":
            return f"{scores} depend only on {sources}"
        case "remove":
            return f"{scores} have the effect of {sources} removed"
    try:
        weights = typed.numbers(constraint, "weights", constraint.side)
    except ca.TableError:
        return f"A contrast of the {scores.lower()} is zero"
    terms = [
        f"{'−' if weight < 0 else '+'} {'' if abs(weight) == 1 else f'{abs(weight):g} × '}{name}"
        for name, weight in zip(_names(constraint, data), weights.values(), strict=False)
        if weight
    ]
    shown = " ".join([*terms[:6], *["…"] * (len(terms) > 6)]).removeprefix("+ ")
    return f"In scores, {shown or 0} = 0"


def resolve(constraint: Constraint, data: Data) -> Switch:
    words = sentence(constraint, data)
    try:
        return Switch(constraint, words, _linear(constraint, data))
    except ca.TableError as error:
        return Switch(constraint, words, None, str(error), isinstance(error, _LostError))


def offers(data: Data) -> list[tuple[str, Constraint]]:
    """Constraints ready-made from the table's own factors."""
    made = []
    for side in SIDES:
        names = data.factor_names(side)[:4]
        kinds = [(f"{name} only", "span", [name]) for name in names]
        kinds += [(listed(names), "span", names)] * (len(names) > 1)
        kinds += [(f"{name} removed", "remove", [name]) for name in names]
        made += [
            (label, Constraint.model_validate({"kind": kind, "side": side, "factors": factors}))
            for label, kind, factors in kinds
        ]
    return made

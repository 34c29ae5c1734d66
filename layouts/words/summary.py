"""The result in a few plain sentences, made by rules from the numbers."""

from collections.abc import Iterator

import numpy as np

from ..model import evidence
from ..model.result import TwoWay, losses
from ..model.scene import POOR_QUALITY, Group, Scene
from . import formats
from .formats import listed, p_clause, percent

SIGNIFICANT = 0.05
FEW_COUNTS = 20
STRENGTHS = ((0.4, "strong"), (0.2, "moderate"), (0.1, "weak"), (0.0, "very weak"))  # by Cramér's V
NO_AXES = "There is no association to map: every row has the same profile, and so has every column."


def _association(result: TwoWay, seconds: float) -> Iterator[str]:
    fit = result.fit
    strength = next(word for least, word in STRENGTHS if round(fit.cramers_v, 2) >= least)
    size = f"Cramér’s V = {fit.cramers_v:.2f}" + ("" if fit.tau is None else f", tau = {fit.tau:.3f}")
    if fit.withheld:
        yield f"The association is {strength} ({size}). {fit.withheld}"
        return
    p = evidence.association(result, seconds).p_value
    if p < SIGNIFICANT:
        yield f"The association is {strength} ({size}) and more than chance would give ({p_clause(p)})."
        return
    trends = [
        f"{formats.trend_name(degree)} along the {side} ({p_clause(p_trend)})"
        for side in result.settings.ordered_sides
        for degree, p_trend in fit.partition(side)["p_value"].iloc[:2].items()
        if p_trend < SIGNIFICANT
    ]
    rest = f"but there is of a difference in {listed(trends)}" if trends else "so the map may show only noise"
    yield f"There is no evidence of overall association ({p_clause(p)}; {size}), {rest}."


def _shown(scene: Scene) -> str:
    shares = {name: percent(series.reindex(scene.axes).sum(), 1) for name, series in scene.shares.items()}
    if len(shares) == 1:
        return f"The map shows {shares['']} of the table’s inertia (its association)."
    return f"The map’s share of inertia is {listed(f'{share} {name}' for name, share in shares.items())}."


def _poles(group: Group, axis: int) -> tuple[list[str], list[str]]:
    """At each end of the axis, the two categories that make it most, if they do so more than their due."""
    parts = np.nan_to_num(group.diagnostics[f"contribution_{axis}"].to_numpy())
    x, labels = group.coordinates[axis].to_numpy(), group.labels
    ends: tuple[list[str], list[str]] = ([], [])
    for end, sign in zip(ends, (-1, 1), strict=True):
        ranked = [i for i in np.argsort(-parts * (sign * x > 0))[:2] if sign * x[i] > 0 and parts[i] > 0]
        chosen = [i for i in ranked if parts[i] >= parts.mean() * (1 - 1e-9)] or ranked[:1]
        end += [group.full_name(labels[i]) for i in chosen]
    return ends


def _opposition(scene: Scene, axis: int) -> str:
    groups = scene.groups
    if not isinstance(scene.result, TwoWay):
        parts = {group.key: group.diagnostics[f"contribution_{axis}"].sum() for group in groups}
        groups = [
            g for g in sorted(groups, key=lambda g: -parts[g.key])[:2] if parts[g.key] >= 0.5 / len(groups)
        ]
    pairs = [_poles(group, axis) for group in groups]
    words = [f"{listed(low)} against {listed(high)}" for low, high in pairs if low and high]
    return (
        f"Axis {axis} sets {'. It also sets '.join(words)}."
        if words
        else f"Axis {axis} holds no association."
    )


def _order(scene: Scene, result: TwoWay) -> Iterator[str]:
    fit = result.fit
    scores = {group.key: group.coordinates for group in scene.with_view(scaling="standard").groups}
    ties = [
        f"{listed(tie)} at a standard score of {formats.number(scores[side].loc[tie[0], 1])}"
        for side in result.settings.ordered_sides
        for tie in fit.ties(side)
    ]
    cost = (fit.order_cost or 0.0) / fit.total_inertia
    if not ties:
        yield "The order holds by itself on axis 1: no categories had to be tied."
    else:
        more = f"; and {len(ties) - 3} more groups" if len(ties) > 3 else ""
        price = f"Axis 1 gives up {formats.about(cost)} of the inertia."
        yield f"Keeping the order ties {'; '.join(ties[:3])}{more}. {price}"
    if not fit.is_optimal:
        yield "The ordered axis is the best found, not proven optimal: there are too many ties to try all."


def _constraints(result: TwoWay) -> Iterator[str]:
    fit, lost = result.fit, losses(result)
    if "Dropped trends" in lost:
        share = formats.about(lost["Dropped trends"] / fit.total_inertia)
        yield f"The dropped trends take {share} of the inertia."
    if result.switches:
        cost = formats.about(lost.get("Constraints", 0.0) / fit.total_inertia)
        one = len(result.switches) == 1
        test, verdict = None if fit.withheld else fit.constraint_test(), ""
        if test:
            fits = "contradict" if test.p_value < SIGNIFICANT else "do not contradict"
            verdict = f", and the data {fits} {'it' if one else 'them'} ({p_clause(test.p_value)})"
        yield f"The {'constraint costs' if one else 'constraints cost'} {cost} of the inertia{verdict}."


def _doubts(scene: Scene) -> Iterator[str]:
    result = scene.result
    poor = [
        g.full_name(x)
        for g in scene.groups
        for x in g.diagnostics["quality"].sort_values().loc[lambda q: q < POOR_QUALITY].index
    ]
    if poor:
        whom = "it" if len(poor) == 1 else "them"
        yield f"Read {listed(poor, 4)} with care: the map shows under half of what sets {whom} apart."
    if isinstance(result, TwoWay) and not result.fit.withheld:
        limit = (FEW_COUNTS - 0.5) / result.fit.n
        rare = [
            g.full_name(x)
            for g in scene.groups
            for x in g.coordinates.index[(g.diagnostics["mass"] < limit) & ~g.supplementary]
        ]
        if rare:
            yield f"{listed(rare)} {'rests' if len(rare) == 1 else 'rest'} on fewer than {FEW_COUNTS} counts."


def description(scene: Scene) -> list[str]:
    """Everything but the test of association, which may take a while."""
    result = scene.result
    if not scene.axes:
        return [NO_AXES]
    sentences = [_shown(scene)]
    if isinstance(result, TwoWay):
        sentences += _order(scene, result) if result.settings.method == "monotone" else []
        sentences += _constraints(result)
    return [*sentences, *(_opposition(scene, axis) for axis in scene.axes), *_doubts(scene)]


def headline(scene: Scene, seconds: float) -> list[str]:
    result = scene.result
    if isinstance(result, TwoWay):
        return list(_association(result, seconds)) if scene.axes else []
    return [f"{listed(group.name for group in scene.groups)}, for {formats.count(result.fit.n)} respondents."]

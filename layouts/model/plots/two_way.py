"""The plot of a two-way analysis."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

import caengine as ca
from caengine.fitting import SolvedTable, covariate_frame
from caengine.internal import quoted, solved_table
from caengine.measures import is_arch, level_centres, principal_sides, readable
from caengine.tables import diagonal, distinct

from ..results.two_way import subset_share
from ..stored.state import SIDES, SideName
from .covariates import Covariate, Covariates, drawn_by_side
from .plot import Group, Plot

POOR_QUALITY, GOOD_QUALITY = 0.5, 0.75

# One change of the map looks at a fit several times: to flip it, draw it and word it, and for the trails.
_latest_groups: WeakKeyDictionary[ca.Fit, tuple[object, list[Group]]] = WeakKeyDictionary()


@dataclass(frozen=True)
class SideFacts:
    """What is known of the points of a side besides their figures. See `Group`."""

    name: str
    labels: list[str]
    ids: list[str]
    is_ordered: bool
    shared_labels: frozenset[str] = frozenset()
    factors: dict[str, list[str]] = field(default_factory=dict)


def _as_text(label: Hashable) -> str:
    return " / ".join(map(str, label)) if isinstance(label, tuple) else str(label)


class TwoWayPlot(Plot):
    """The rows and the columns of a table, with the covariates of its constraints."""

    fit: ca.Fit
    resamples_ellipses = True

    @property
    def solved(self) -> SolvedTable:
        """What the engine's measures take."""
        return solved_table(self.fit)

    def axis_role(self, axis: int) -> Literal["trend", "ordered"] | None:
        settings = self.solved.solution.settings
        if settings.method == "polynomial" and not settings.rules and settings.components is None:
            return "trend"
        return "ordered" if settings.method == "monotone" and axis == 1 else None

    @property
    def _free_axes(self) -> pd.Index:
        axes = self.fit.inertias.index
        fixed = {"singular": 0, "monotone": 1}.get(self.solved.solution.settings.axis_kind, len(axes))
        return axes[fixed:]

    def _has_arch(self) -> bool:
        """The polynomial method bends its ordered side on purpose."""
        solution = self.solved.solution
        settings = solution.settings
        return settings.method != "polynomial" and not settings.has_subset and is_arch(solution)

    @property
    def scalings(self) -> tuple[str, ...]:
        return self.fit.scalings

    @cached_property
    def readable(self) -> frozenset[str]:
        return readable(self.solved, self.scaling)

    def _side_facts(self, side: SideName, index: pd.Index) -> SideFacts:
        name = " / ".join(str(name) for name in index.names if name is not None)
        return SideFacts(
            name=name or side.title(),
            labels=distinct(map(_as_text, index)),
            ids=[f"{side} {position}" for position in range(len(index))],
            is_ordered=self.solved.solution.settings.orders(SIDES.index(side)),
        )

    def _unflipped_group(self, side: SideName, facts: SideFacts, coordinates: pd.DataFrame) -> Group:
        diagnostics = self.fit.diagnostics(side, self.axes).set_axis(facts.labels)
        is_active = ~np.isnan(diagnostics["mass"].to_numpy())
        return Group(
            key=side,
            name=facts.name,
            ids=facts.ids,
            coordinates=coordinates.set_axis(diagnostics.index),
            diagnostics=diagnostics,
            supplementary=~is_active,
            steps=is_active & facts.is_ordered,
            shared_labels=facts.shared_labels,
            factors=facts.factors,
        )

    @cached_property
    def groups(self) -> list[Group]:
        labels = [categories.drawn_labels for categories in self.solved.table.categories]
        facts = list(map(self._side_facts, SIDES, labels))
        made_from = self.scaling, self.axes, facts
        latest = _latest_groups.get(self.fit)
        if latest is None or latest[0] != made_from:
            made = map(self._unflipped_group, SIDES, facts, self.fit.coordinates(self.scaling))
            latest = _latest_groups[self.fit] = made_from, list(made)
        return [replace(group, coordinates=self.flipped(group.coordinates)) for group in latest[1]]

    @cached_property
    def shares(self) -> dict[str, pd.Series]:
        fit = self.fit
        if self.scaling == "cgs":
            return {"of classical": fit.shares("rows"), "of indicator inertia": fit.indicator_shares}
        sides = {f"for {side}": fit.shares(side) for side in principal_sides(self.scaling) or SIDES}
        first, *rest = sides.values()
        if self.solved.solution.settings.has_subset:
            return {"of the subset": first / subset_share(fit), "of all": first}
        return sides if rest and not first.equals(rest[0]) else {"": first}

    def shares_of(self, group: Group) -> pd.Series:
        return self.fit.shares(group.key)

    @cached_property
    def quality_marks(self) -> tuple[float, float]:
        return POOR_QUALITY, GOOD_QUALITY

    @property
    def is_constrained(self) -> bool:
        return bool(self.solved.solution.settings.rules)

    def _excluded_cells(self) -> tuple[int, bool]:
        """How many cells are excluded, and whether those are just the diagonal."""
        table = self.solved.table
        if table.filled is None:
            return 0, False
        count = int(table.filled.sum())
        rows, columns = (categories.active_labels for categories in table.categories)
        is_diagonal = count == len(rows) == len(columns) and table.filled[diagonal(rows, columns)].all()
        return count, bool(is_diagonal)

    @property
    def omissions(self) -> str:
        outside = [
            _as_text(label)
            for categories in self.solved.table.categories
            if categories.subset is not None
            for label in categories.active_labels[~categories.subset]
        ]
        said = [f"Off the map but in the totals: {quoted(outside)}."] if outside else []
        count, is_diagonal = self._excluded_cells()
        if count:
            said.append("The diagonal is left out." if is_diagonal else f"Excluded cells: {count:,}.")
        return " ".join(said)

    def _covariates_of(self, side: SideName) -> Iterator[Covariate]:
        """Those that the scores of this side depend on."""
        categories = self.solved.table.categories[SIDES.index(side)]
        for rule in self.solved.solution.settings.rules:
            if isinstance(rule.constraint, ca.Span) and rule.constraint.side == side:
                for name, values in covariate_frame(rule.constraint.covariates, categories).items():
                    yield Covariate(side, str(name), values, is_drawn=True)

    def _on_the_axes(self, frames: list[pd.DataFrame]) -> pd.DataFrame:
        return self.flipped(pd.concat(frames)[list(self.axes)].dropna())

    @cached_property
    def covariates(self) -> Covariates:
        if self.is_moon or not self.axes:
            return Covariates()
        sides: tuple[SideName, ...] = SIDES
        if self.solved.solution.settings.doubly_polynomial:  # only principal points then show a side's data
            sides = tuple(side for side in SIDES if side in principal_sides(self.scaling))
        offered = [each for side in sides for each in self._covariates_of(side) if each.can_be_drawn]
        drawn = drawn_by_side(offered).items()
        if not drawn:
            return Covariates(offered)
        arrows = [self.fit.correlations(side, frame, self.axes) for side, frame in drawn]
        levels = [level_centres(self.solved, SIDES.index(side), frame, self.scaling) for side, frame in drawn]
        return Covariates(offered, self._on_the_axes(arrows), self._on_the_axes(levels))

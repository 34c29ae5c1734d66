"""A fit seen through the view settings: the axes, scaling and points that are actually on show."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import permutations
from typing import Any, Literal, Self

import numpy as np
import pandas as pd

import caengine as ca

from ..stored.state import SIDES, SideName, View
from .covariates import Covariates

AXIS_FIELDS = ("x_axis", "y_axis", "z_axis")
NEARLY_TIED = 0.02  # of the larger inertia
ANCHORS = 60  # points of each axis that the browser remembers, to keep the next map from mirroring


def _columns(frame: pd.DataFrame, names: Iterable[Hashable]) -> np.ndarray:
    """These columns as an array. `frame[names]` takes many times as long, and a map asks dozens of times."""
    return frame.to_numpy()[:, [frame.columns.get_loc(name) for name in names]]


@dataclass(frozen=True, eq=False)
class Group:
    """The points of one side, or of one variable of a multiple analysis."""

    key: str
    name: str
    ids: list[str]
    coordinates: pd.DataFrame  # by label, on every axis, flipped
    diagnostics: pd.DataFrame
    supplementary: np.ndarray
    steps: np.ndarray  # which points are the steps of an order
    shared_labels: frozenset[str]  # those that alone might not say which point is meant
    factors: dict[str, list[str]] = field(default_factory=dict)  # each with its level for every point

    @property
    def labels(self) -> list[str]:
        """The label of each point."""
        return self.coordinates.index.tolist()

    @property
    def is_side(self) -> bool:
        """Whether these are the rows or the columns of a table."""
        return self.key in SIDES

    def full_name(self, label: str) -> str:
        """Return a label with the group's name, if it is one of the `shared_labels`."""
        return f"{label} ({self.name})" if label in self.shared_labels else label


@dataclass(frozen=True)
class Point:
    """One category of a group."""

    group: Group
    position: int

    @property
    def id(self) -> str:
        return self.group.ids[self.position]

    @property
    def label(self) -> str:
        return self.group.coordinates.index[self.position]

    @property
    def full_name(self) -> str:
        return self.group.full_name(self.label)

    @property
    def is_supplementary(self) -> bool:
        return bool(self.group.supplementary[self.position])


@dataclass(frozen=True, eq=False)
class Cloud:
    """The respondents of a multiple analysis, with an entry for each line of the file.

    Attributes:
        at: The places on the shown axes.
        amounts: How many respondents each line stands for.
        names: The legend's entries. The first is for those who have no colour.
        levels: Each line's position in `names`.
    """

    at: np.ndarray
    amounts: np.ndarray
    names: list[str]
    levels: np.ndarray

    @property
    def is_coloured(self) -> bool:
        """Whether the answers to a variable colour the respondents."""
        return len(self.names) > 1


class Plot(ABC):
    """All that a map is drawn from. It needs only a fit, so the library's figure has one too.

    A layer that a kind of analysis lacks, such as covariates or respondents, is empty.
    """

    fit: ca.Fit | ca.MultipleFit
    resamples_ellipses: bool  # and does not take them from a formula

    def __init__(self, fit: Any, view: View, axes: tuple[int, ...] = ()) -> None:
        """`axes` take the place of the view's, which are never fewer than two if the fit has two."""
        self.fit, self.view, self._given_axes = fit, view, axes

    def _through(self, view: View) -> Self:
        return type(self)(self.fit, view, self._given_axes)

    def with_view(self, **changes: Any) -> Self:
        """Return the plot of the same fit, with these fields of the view changed."""
        return self._through(self.view.model_copy(update=changes))

    @cached_property
    def axes(self) -> tuple[int, ...]:
        """The axes asked for, or the first ones in place of any that this result lacks."""
        if self._given_axes:
            return self._given_axes
        have, view = list(self.fit.inertias.index), self.view
        wanted = [view.x_axis, view.y_axis, *([view.z_axis] if view.z_axis in have else [])]
        spare = [axis for axis in have if axis not in wanted]
        axes: list[int] = []
        for axis in wanted:
            if axis in have and axis not in axes:
                axes.append(axis)
            elif spare:
                axes.append(spare.pop(0))
        return tuple(axes)

    def axis_role(self, axis: int) -> Literal["trend", "ordered"] | None:
        """What the method makes of this axis, besides the direction with the most inertia left."""
        return None

    @property
    def _free_axes(self) -> pd.Index:
        """Those whose direction the data choose, so that two with one inertia could be turned together."""
        return self.fit.inertias.index

    @cached_property
    def tied_axes(self) -> list[list[int]]:
        """The runs of axes with nearly one inertia that include a shown axis."""
        inertias, runs = self.fit.inertias, list[list[int]]()
        for axis in self._free_axes:
            if runs and inertias[axis] >= (1 - NEARLY_TIED) * inertias[runs[-1][0]]:
                runs[-1].append(int(axis))
            else:
                runs.append([int(axis)])
        return [run for run in runs if len(run) > 1 and set(run) & set(self.axes)]

    @property
    def distinct_axes(self) -> list[int]:
        """The shown axes that can be read one by one."""
        return [axis for axis in self.axes if not any(axis in run for run in self.tied_axes)]

    @cached_property
    def shows_arch(self) -> bool:
        """Whether axes 1 and 2 are on show and form an arch. Tied axes have no shape of their own."""
        return {1, 2} <= set(self.distinct_axes) and self._has_arch()

    @abstractmethod
    def _has_arch(self) -> bool: ...

    @property
    def contrasting_axes(self) -> list[int]:
        """The distinct axes, less the second of an arch, which is no contrast of its own."""
        return [axis for axis in self.distinct_axes if not (axis == 2 and self.shows_arch)]

    @property
    @abstractmethod
    def scalings(self) -> tuple[str, ...]:
        """Those that this fit allows."""

    @cached_property
    def scaling(self) -> str:
        """The scaling asked for, or the principal one if this fit lacks that."""
        wanted = "row_principal" if self.is_moon else self.view.scaling
        return wanted if wanted in self.scalings else "principal"

    @property
    def allows_moon(self) -> bool:
        """Whether this can be drawn as a moon plot."""
        return len(self.axes) == 2 and "row_principal" in self.scalings

    @property
    def is_moon(self) -> bool:
        """Whether this is drawn as a moon plot."""
        return self.view.moon and self.allows_moon

    @cached_property
    def readable(self) -> frozenset[str]:
        """The relations between rows and columns that may be read in this scaling."""
        return frozenset()

    @property
    def allows_arrows(self) -> bool:
        """Whether a side can be drawn as arrows from the origin."""
        return "inner_products" in self.readable and len(self.axes) > 1 and not self.is_moon

    def flipped(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Return figures that have a column for each axis, with the flipped axes mirrored."""
        if not self.view.flips:
            return frame
        signs = [-1 if axis in self.view.flips else 1 for axis in frame.columns]
        return pd.DataFrame(frame.to_numpy() * signs, frame.index, frame.columns, copy=False)

    @cached_property
    @abstractmethod
    def groups(self) -> list[Group]:
        """The two sides, or the variables."""

    @property
    def variables(self) -> list[Group]:
        """The groups that are variables of a multiple analysis."""
        return [group for group in self.groups if not group.is_side]

    @property
    def groups_on_show(self) -> list[Group]:
        """Those that the map draws."""
        return self.groups

    @property
    def has_groups(self) -> bool:
        """Whether there are supplementary variables, whose categories the page calls groups."""
        return False

    @property
    def shows_only_groups(self) -> bool:
        """Whether those are drawn without the questions."""
        return self.has_groups and self.view.variables == "supplementary"

    @cached_property
    def points(self) -> dict[str, Point]:
        """Those of every group, by id."""
        return {id_: Point(group, k) for group in self.groups for k, id_ in enumerate(group.ids)}

    @property
    def selected(self) -> list[Point]:
        """The selected points that this plot has, in the order in which they were picked."""
        return [self.points[id_] for id_ in dict.fromkeys(self.view.selected) if id_ in self.points]

    def group(self, side: SideName) -> Group:
        """Return the rows or the columns."""
        return self.groups[SIDES.index(side)]

    @cached_property
    @abstractmethod
    def shares(self) -> dict[str, pd.Series]:
        """Each axis's share of inertia, under one name or two where one figure would mislead."""

    @abstractmethod
    def shares_of(self, group: Group) -> pd.Series:
        """Each axis's share for this group. The sides differ only with polynomials on both."""

    @cached_property
    @abstractmethod
    def quality_marks(self) -> tuple[float, float]:
        """Below the first a point is poorly shown, and from the second well."""

    def places(self, group: Group) -> np.ndarray:
        """The coordinates of the group's points on the shown axes."""
        return _columns(group.coordinates, self.axes)

    def quality(self, group: Group) -> np.ndarray:
        """The quality to hold against those marks."""
        return group.diagnostics["quality"].to_numpy()

    def contributions(self, group: Group) -> np.ndarray:
        """Each point's part in each shown axis."""
        return _columns(group.diagnostics, (f"contribution_{axis}" for axis in self.axes))

    def contribution(self, group: Group) -> np.ndarray:
        """Each point's part in the shown axes together."""
        shares = self.shares_of(group)
        inertias = np.array([shares[axis] for axis in self.axes])
        return np.nan_to_num(self.contributions(group) @ inertias / (inertias.sum() or 1.0))

    def masses(self, group: Group) -> np.ndarray:
        """Figures in proportion to the size of each category; NaN where that is not known."""
        return group.diagnostics["mass"].to_numpy()

    @property
    def is_constrained(self) -> bool:
        """Whether a linear constraint may have put several points in one place."""
        return False

    @cached_property
    def covariates(self) -> Covariates:
        """The covariates that the map can have, and the places of those that are drawn."""
        return Covariates()

    @cached_property
    def moves(self) -> pd.DataFrame | None:
        """The place of each (group, row) on the shown axes, if groups or waves are compared."""
        return None

    @property
    def allows_cloud(self) -> bool:
        """Whether the respondents can be drawn."""
        return False

    @cached_property
    def cloud(self) -> Cloud | None:
        """The respondents, if they are on show."""
        return None

    @property
    def base(self) -> str:
        """A footnote on whom the map describes, if that is known."""
        return ""

    @property
    def omissions(self) -> str:
        """A footnote on what the map leaves aside, since a picture travels without the page."""
        return ""

    def anchors(self) -> dict[str, dict[str, float]]:
        """Mass times coordinate of each shown axis's main points, which `aligned` compares a map with."""
        ids = np.array([id_ for group in self.groups for id_ in group.ids])
        mass = np.nan_to_num(np.concatenate([g.diagnostics["mass"].to_numpy() for g in self.groups]))
        anchors = {}
        for axis, x in zip(self.axes, np.vstack([self.places(g) for g in self.groups]).T, strict=True):
            top = np.argsort(-np.nan_to_num(mass * x**2))[:ANCHORS]
            anchors[str(axis)] = dict(
                zip(ids[top].tolist(), np.nan_to_num(mass * x)[top].tolist(), strict=True)
            )
        return anchors

    def aligned(self, anchors: dict[str, dict[str, float]]) -> Self:
        """The plot with every axis flipped that would otherwise mirror the previous map."""
        position = {id_: k for k, id_ in enumerate(id_ for group in self.groups for id_ in group.ids)}
        mirrored = set()
        for axis, x in zip(self.axes, np.vstack([self.places(g) for g in self.groups]).T, strict=True):
            before = anchors.get(str(axis), {})
            if sum(weight * x[position[id_]] for id_, weight in before.items() if id_ in position) < -1e-15:
                mirrored.add(axis)
        return self.with_view(flips=sorted(mirrored ^ set(self.view.flips))) if mirrored else self

    def trace(self) -> dict[str, Any]:
        """What `following` needs to know of this map."""
        return {
            "axes": [int(axis) for axis in self.axes],
            "flips": self.view.flips,
            "anchors": self.anchors(),
        }

    def following(self, trace: dict[str, Any] | None) -> Self:
        """The plot as it should come after the map that left `trace`.

        An axis chosen for a second place changes places with the one that was there. No axis mirrors,
        unless the user has just flipped one.
        """
        if not trace:
            return self
        wanted, before = [getattr(self.view, name) for name in AXIS_FIELDS], trace["axes"]
        swaps = {
            AXIS_FIELDS[stayed]: before[moved]
            for moved, stayed in permutations(range(len(before)), 2)
            if wanted[moved] == wanted[stayed] == before[stayed]
        }
        plot = self.with_view(**swaps) if swaps else self
        return plot.aligned(trace["anchors"]) if self.view.flips == trace["flips"] else plot

"""The tests and ellipses of a result, as long work that reports its progress."""

from collections.abc import Callable
from typing import Any, TypeVar

import pandas as pd

from caengine import bootstrap, inference
from caengine.scalings import principal_sides

from . import jobs, limits
from .result import TwoWay
from .scene import Scene
from .state import SIDES, SideName

T = TypeVar("T")

LEVEL = 0.95
TESTED_AXES = 4


def _work(what: str, result: TwoWay, start: Callable[[], jobs.Steps[T]], seconds: float, *key: Any) -> T:
    return jobs.advance(what, (result.key, *key), start, result.data.size, seconds)


def association(result: TwoWay, seconds: float) -> inference.Test:
    fit, seed, replicates = result.fit, result.settings.seed, result.settings.replicates
    what = "Testing the association"
    return _work(what, result, lambda: inference.association_test_steps(fit, seed, replicates), seconds)


def monotone(result: TwoWay, seconds: float) -> inference.Test:
    fit, seed, replicates = result.fit, result.settings.seed, result.settings.replicates
    what = "Testing the order"
    return _work(what, result, lambda: inference.monotone_test_steps(fit, seed, replicates), seconds)


def axes(result: TwoWay, seconds: float) -> pd.DataFrame:
    fit, seed, replicates = result.fit, result.settings.seed, result.settings.replicates
    what = "Testing the axes"
    return _work(what, result, lambda: inference.axis_test_steps(fit, seed, replicates, TESTED_AXES), seconds)


def ellipse_sides(scene: Scene) -> list[SideName]:
    shown = scene.view.show
    return [side for side in SIDES if side in principal_sides(scene.scaling) and shown in ("both", side)]


def no_ellipses(scene: Scene) -> str | None:
    """Why this map cannot have ellipses, or None if it can."""
    if not isinstance(scene.result, TwoWay):
        return "Ellipses need a two-way table."
    if scene.result.fit.withheld:
        return scene.result.fit.withheld
    if len(scene.axes) not in (1, 2):
        return "Ellipses need a map of one or two axes."
    if not ellipse_sides(scene):
        return "Ellipses need a side that is shown in principal coordinates."
    if sum(len(scene.group(side).ids) for side in ellipse_sides(scene)) > limits.ELLIPSES:
        return (
            f"The dashboard draws up to {limits.ELLIPSES:,} ellipses. The caengine library has no such limit."
        )
    return None


def ellipses(scene: Scene, seconds: float) -> dict[str, pd.DataFrame]:
    result = scene.result
    if not scene.view.ellipses or no_ellipses(scene) or not isinstance(result, TwoWay):
        return {}
    seed, replicates = result.settings.seed, result.settings.replicates

    def of(side: SideName) -> pd.DataFrame:
        def start() -> jobs.Steps[pd.DataFrame]:
            return bootstrap.ellipse_steps(result.fit, side, scene.axes, LEVEL, seed, replicates)

        return _work(f"Resampling for the {side[:-1]} ellipses", result, start, seconds, scene.axes)

    return {side: of(side).dropna() for side in ellipse_sides(scene)}

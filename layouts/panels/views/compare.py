"""The Compare view: two maps side by side, and the category scores of three solutions."""

from typing import Any

from dash import Dash, Input, Output, html

from caengine import TableError

from ...figures.biplot import beside_unconstrained, side_by_side
from ...figures.scores import scores
from ...model.result import TwoWay
from ...model.scene import Scene
from ...model.state import SideName
from ...wiring.callbacks import Filled, answering, fills, in_browser, reads
from ...wiring.snapshot import Snapshot
from ...wiring.stores import (
    AFTER_MAP,
    CHOICES,
    POINTS,
    SCENE,
    STYLE,
    TITLES,
)
from ...wiring.widgets import (
    box,
    chart_card,
    dropdown,
    map_chart,
    options,
    picture_buttons,
    scrolling,
    text,
)
from ...words.captions import SCALINGS, caption, scaling_name
from . import needs

lacks = needs.two_way_table

BESIDE = {"unconstrained": "The unconstrained, classical map", **SCALINGS}


def layout() -> html.Div:
    head = box(
        "card-head",
        dropdown("view-compare", "Beside this map, show", BESIDE),
        picture_buttons("comparison", "the two maps"),
    )
    maps = box(
        "card",
        head,
        box("", map_chart("comparison", "the two maps"), id="comparison-box", style={"height": 350}),
        box("row even top", id="compare-captions"),
    )
    return scrolling("compare", maps, box("stack", id="score-charts"))


def _maps(scene: Scene, result: TwoWay) -> Filled:
    barred = [scaling for scaling in SCALINGS if scaling not in result.fit.scalings]
    wanted = "unconstrained" if scene.view.compare in barred else scene.view.compare
    choice = {"choices": options(BESIDE, barred), "values": {"view-compare": wanted}}
    if wanted == "unconstrained":
        is_same = result.settings.method == "classical" and not result.switches
        words = (
            "No constraint is on, so the maps are the same."
            if is_same
            else "Both maps are on the same scale."
        )
        return choice | {"maps": beside_unconstrained(scene, result), "captions": text(words, "caption")}
    scenes = scene, scene.with_view(scaling=wanted)
    headings = [f"{(name := scaling_name(s.scaling))[0].upper()}{name[1:]} scaling" for s in scenes]
    return choice | {
        "maps": side_by_side(list(zip(headings, scenes, strict=True)), same_scale=False),
        "captions": [
            text([may, " ", html.Strong(may_not)], "caption") for may, may_not in map(caption, scenes)
        ],
    }


def _scores(scene: Scene, result: TwoWay, side: SideName) -> Any:
    def first_axis(solution: TwoWay) -> Any:
        group = Scene(solution, scene.view).with_view(scaling="standard", flips=[], x_axis=1).group(side)
        return group.coordinates.loc[~group.supplementary, 1]

    methods = {"Classical": "classical", "Monotone": "monotone", "Linear": "polynomial"}
    lines = {
        name: first_axis(result.refit(method=m, constraints=[], components=[])) for name, m in methods.items()
    }
    if result.is_restricted:
        lines["This analysis"] = first_axis(result)
    rising = {name: line if line @ lines["Linear"] >= 0 else -line for name, line in lines.items()}
    note = text(
        "Where a line falls, that solution breaks the order; where it is flat, it ties the categories."
    )
    return chart_card(
        f"{side[:-1]}-scores", f"Scores of the {side}, in order", scores(rising, scene.view), note
    )


def _score_charts(scene: Scene, result: TwoWay) -> Any:
    hint = text("Say which categories are ordered, on the left, to compare their scores in order.")
    try:
        return [_scores(scene, result, side) for side in result.settings.ordered_sides] or hint
    except TableError as error:
        return text(str(error), "problem")


def register(app: Dash) -> None:
    @app.callback(
        fills(
            "compare",
            choices=Output("view-compare", "options"),
            maps=Output("comparison-figure", "data"),
            size=Output("comparison-box", "style"),
            captions=Output("compare-captions", "children"),
            scores=Output("score-charts", "children"),
        ),
        reads("compare", *SCENE, POINTS, STYLE, TITLES, CHOICES, AFTER_MAP),
        prevent_initial_call=False,
    )
    @answering
    def fill(now: Snapshot) -> Filled:
        scene, result = now.scene, needs.two_way_result(now.scene)
        is_crowded = sum(len(group.ids) for group in scene.groups) > 15
        size = {"height": 500 if is_crowded else 350}
        return _maps(scene, result) | {"size": size, "scores": _score_charts(scene, result)}

    in_browser(app, "drawChart", Input("comparison-figure", "data"))

"""The Compare view: two maps side by side, and the category scores of three solutions."""

from typing import Any

from dash import html

from caengine import TableError

from ...channel import Question, Reply
from ...figures.biplot import beside_unconstrained, side_by_side
from ...figures.scores import scores
from ...model.result import TwoWay
from ...model.scene import Scene
from ...model.state import SideName
from ...wiring.widgets import box, chart, chart_card, dropdown, options, picture_buttons, scrolling, text
from ...words.captions import SCALINGS, caption, scaling_name
from ..guards import two_way

CHOICES = {"unconstrained": "The unconstrained, classical map", **SCALINGS}


def layout() -> html.Div:
    head = box(
        "card-head",
        dropdown("view-compare", "Beside this map, show", CHOICES),
        picture_buttons("comparison", "the two maps"),
    )
    maps = box(
        "card",
        head,
        box("", chart("comparison", "the two maps"), id="comparison-box", style={"height": 350}),
        box("row even top", id="compare-captions"),
    )
    return scrolling("compare", maps, box("stack", id="score-charts"))


def _maps(scene: Scene, result: TwoWay, reply: Reply) -> None:
    wanted = scene.view.compare
    barred = [scaling for scaling in SCALINGS if scaling not in result.fit.scalings]
    is_free = wanted == "unconstrained" or wanted in barred
    reply.set("view-compare", options=options(CHOICES, barred), value="unconstrained" if is_free else wanted)
    scene = scene.with_view(selected=[], search="")
    if is_free:
        reply.maps["comparison"] = beside_unconstrained(scene, result)
        is_same = result.settings.method == "classical" and not result.switches
        words = (
            "No constraint is on, so the maps are the same."
            if is_same
            else "Both maps are on the same scale."
        )
        reply.show("compare-captions", text(words, "caption"))
        return
    scenes = scene, scene.with_view(scaling=wanted)
    headings = [f"{(name := scaling_name(s.scaling))[0].upper()}{name[1:]} scaling" for s in scenes]
    reply.maps["comparison"] = side_by_side(list(zip(headings, scenes, strict=True)), same_scale=False)
    captions = map(caption, scenes)
    reply.show(
        "compare-captions", [text([may, " ", html.Strong(may_not)], "caption") for may, may_not in captions]
    )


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


def answer(question: Question, reply: Reply) -> None:
    scene, result = two_way(question, "Compare")
    _maps(scene, result, reply)
    is_crowded = sum(len(group.ids) for group in scene.groups) > 15
    reply.set("comparison-box", style={"height": 500 if is_crowded else 350})
    hint = text("Say which categories are ordered, on the left, to compare their scores in order.")
    try:
        reply.show(
            "score-charts", [_scores(scene, result, side) for side in result.settings.ordered_sides] or hint
        )
    except TableError as error:
        reply.show("score-charts", text(str(error), "problem"))

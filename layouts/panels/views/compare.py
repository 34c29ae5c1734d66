"""The Compare view: this map beside another of the same data, or beside one of My analyses."""

from functools import partial

from dash import Dash, Input, Output, html

from caengine import TableError

from ...figures.biplot import side_by_side
from ...model.stored.state import Style
from ...scenes import Scene
from ...wiring.callbacks import Filled, answering, fills, in_browser, reads
from ...wiring.snapshot import Snapshot
from ...wiring.stores import CHOICES, DRAWN_SCENE, MARKS, OTHERS, POINTS, STYLE, TITLES
from ...wiring.widgets import box, dropdown, map_chart, options, picture_buttons, scrolling, text
from ...words.captions import scaling_name
from ..kinds import panels_of
from ..kinds.panels import Comparison
from . import needs

KEPT = "kept:"  # begins the choice of one of My analyses, before its id
CROWDED_FROM = 16  # points


def applies(now: Snapshot) -> bool:
    """Whether there is a map, and another to put beside it."""
    return needs.has_axes(now) and (bool(now.others) or panels_of(now.scene).has_comparisons)


def layout() -> html.Div:
    """Return the view's components."""
    head = box(
        "card-head",
        dropdown("view-compare", "Beside this map, show"),
        picture_buttons("comparison", "the two maps"),
    )
    maps = box(
        "card",
        head,
        box("sideways", map_chart("comparison", "the two maps"), id="comparison-box"),
        box("row even top", id="compare-captions"),
    )
    return scrolling("compare", maps, box("stack", id="score-charts"))


def _flat(now: Snapshot) -> Scene:
    """A moon plot has no scale to share, and one scaling only."""
    return now.scene.with_view(moon=False) if now.view.moon else now.scene


def _beside_kept(now: Snapshot, scene: Scene, entry: dict[str, str]) -> Filled:
    try:
        other = needs.with_axes(now.kept(entry["id"], entry["stamp"])[0])
    except TableError as error:
        reason = text(f"{entry['name']} has no map. {error}", "problem")
        return {"maps": side_by_side([("This analysis", scene)], same_scale=True), "captions": reason}
    look = {field: getattr(scene.view, field) for field in Style.model_fields}
    other = other.with_view(**look, moon=False, scaling=scene.scaling, selected=[], search="")
    words = "Both maps are on the same scale. Each has its own axes, so compare distances, not positions."
    if other.scaling != scene.scaling:
        words += f" The second is in {scaling_name(other.scaling)} scaling."
    maps = side_by_side([("This analysis", scene), (entry["name"], other)], same_scale=True)
    return {"maps": maps, "captions": text(words, "caption")}


def register(app: Dash) -> None:
    """Add the view's callbacks."""

    @app.callback(
        fills(
            "compare",
            choices=Output("view-compare", "options"),
            maps=Output("comparison-figure", "data"),
            size=Output("comparison-box", "className"),
            captions=Output("compare-captions", "children"),
            scores=Output("score-charts", "children"),
        ),
        reads("compare", *DRAWN_SCENE, POINTS, STYLE, MARKS, TITLES, CHOICES, OTHERS),
        prevent_initial_call=False,
    )
    @answering
    def fill(now: Snapshot) -> Filled:
        scene = needs.with_axes(_flat(now))
        panels = panels_of(scene)
        choices = panels.comparisons() | {
            f"{KEPT}{entry['id']}": Comparison(
                f"My analysis: {entry['name']}", partial(_beside_kept, now, scene, entry)
            )
            for entry in now.others
        }
        if not choices:
            raise TableError("There is no other map to put beside this one.")
        choice = now.view.compare if now.view.compare in choices else next(iter(choices))
        is_crowded = sum(len(group.ids) for group in scene.groups) >= CROWDED_FROM
        return choices[choice].fill() | {
            "choices": options({value: each.label for value, each in choices.items()}),
            "values": {"view-compare": choice},
            "size": "sideways crowded" if is_crowded else "sideways",
            "scores": panels.score_charts(),
        }

    in_browser(app, "drawChart", Input("comparison-figure", "data"))

"""The Map fold: scaling, axes, ellipses and covariates. The rarer choices are in two folds within it."""

from collections.abc import Iterator
from typing import Any

from dash import Dash, Output, html

from ..model.results.data import TableData
from ..model.results.multiple import MOST_COLOURS
from ..scenes import Scene
from ..wiring.actions import edit, put, toggle
from ..wiring.callbacks import Filled, answering, fills, props, reads, status_stores
from ..wiring.snapshot import Snapshot
from ..wiring.stores import DRAWN_SCENE, POINTS
from ..wiring.widgets import (
    box,
    button,
    check,
    dropdown,
    entry,
    explained,
    fold,
    options,
    performing,
    radio,
    sometimes,
    text,
    two_way,
)
from ..words.captions import SCALINGS
from . import look, points
from .kinds import panels_of
from .kinds.panels import colourings
from .toggles import pressable

ELLIPSES = "95% confidence ellipses"


def _axis(name: str, label: str, position: int) -> html.Div:
    flip = button(
        "⇄" if position == 0 else "⇅",
        edit(),
        kind="icon",
        name=f"Flip the axis {label.lower()}",
        id=f"flip-{name}",
    )
    return box("axis-choice", dropdown(f"view-{name}_axis", label, placeholder="None"), flip)


def layout() -> html.Details:
    return fold("Map", *_body(), slot="display")


def _body() -> list[Any]:
    angles = [
        entry("view-turn", "Turn", type="range", min=-180, max=180, step=5),
        entry("view-tilt", "Tilt", type="range", min=0, max=90, step=5),
    ]
    sides = radio("view-ellipse_side", "Ellipses for", points.SHOW)
    return [
        two_way(
            box("stack", dropdown("view-scaling", "Scaling", SCALINGS), id="scaling-box"),
            text(id="scaling-note"),
        ),
        box("row even", _axis("x", "Across", 0), box("stack", _axis("y", "Up", 1), id="up-box")),
        sometimes("depth-box", _axis("z", "Third axis", 2)),
        sometimes("angles", *angles, class_name="row even"),
        sometimes("ellipses-box", check("view-ellipses", ELLIPSES)),
        two_way(sometimes("ellipse-sides", sides)),
        text(id="ellipses-note"),
        sometimes("colour-by", dropdown("view-colour_by", "Colour by")),
        box("stack", id="covariates"),
        points.layout(),
        look.layout(),
        *status_stores("display"),
    ]


def _axes(scene: Scene) -> Filled:
    have = {int(axis): f"Axis {axis}" for axis in scene.fit.inertias.index}
    depth = {0: "None (a flat map)"}
    depth |= {axis: name for axis, name in have.items() if axis not in scene.axes[:2]}
    flips: Filled = {name: {"disabled": True} for name in "xyz"}
    for name, axis in zip("xyz", scene.axes, strict=False):
        flips[name] = {"disabled": False, "data-action": performing(edit(toggle("view.flips", int(axis))))}
    return {
        "axes": {"x": options(have), "y": options(have), "z": options(depth)},
        "flips": flips,
        "no_angles": len(scene.axes) < 3,
        "no_up": len(have) < 2,
        "no_depth": len(have) < 3,
    }


def _factors(data: TableData) -> list[str]:
    """Those that could colour the points of a two-way map."""
    every = (each for frame in data.covariates.values() for each in frame.items())
    return [name for name, values in every if values.dtype.kind != "f" or values.nunique() <= MOST_COLOURS]


def _covariates(scene: Scene) -> list[Any]:
    drawn = {covariate.name: covariate.is_drawn for covariate in scene.covariates.offered}
    chips = [
        pressable(
            name,
            edit(put("view.covariates", scene.view.covariates | {name: not is_drawn})),
            is_drawn,
            name=f"Draw {name} on the map",
        )
        for name, is_drawn in drawn.items()
    ]
    return [text(explained("Draw covariates on the map")), box("chips", *chips)] if chips else []


def _in_effect(scene: Scene) -> dict[str, Any]:
    """What the map has, where it cannot have what the view asks for."""
    x, y, z = [*map(int, scene.axes), None, None, None][:3]
    return {
        "view-x_axis": x,
        "view-y_axis": y,
        "view-z_axis": z or 0,
        "view-scaling": scene.scaling,
        "view-ellipses": scene.has_ellipses,
    }


def register(app: Dash) -> None:
    @app.callback(
        fills(
            "display",
            axes={name: Output(f"view-{name}_axis", "options") for name in "xyz"},
            flips={name: props(f"flip-{name}", "disabled", "data-action") for name in "xyz"},
            no_up=Output("up-box", "hidden"),
            no_depth=Output("depth-box", "hidden"),
            no_angles=Output("angles", "hidden"),
            scaling={
                "hidden": Output("scaling-box", "hidden"),
                "options": Output("view-scaling", "options"),
                "note": Output("scaling-note", "children"),
            },
            no_ellipses=Output("ellipses-box", "hidden"),
            ellipse_note=Output("ellipses-note", "children"),
            one_side=Output("ellipse-sides", "hidden"),
            covariates=Output("covariates", "children"),
            colour_by={
                "hidden": Output("colour-by", "hidden"),
                "options": Output("view-colour_by", "options"),
            },
        ),
        reads("display", *DRAWN_SCENE, POINTS),
        prevent_initial_call=False,
    )
    @answering
    def fill(now: Snapshot) -> Iterator[Filled]:
        yield {"colour_by": colourings(_factors(now.data))}
        if now.fault:
            yield {"covariates": []}
            return
        scene = now.scene
        yield _axes(scene) | {
            "covariates": _covariates(scene),
            "no_ellipses": bool(scene.why_no_ellipses),
            "ellipse_note": scene.ellipse_note,
        }
        yield {"values": _in_effect(scene)}
        yield panels_of(scene).map_controls()

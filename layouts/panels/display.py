"""Scaling, axes and the look of the map, and the rarer options of the analysis."""

from typing import Any

from dash import html

from caengine.internal import solved_table
from caengine.measures import why_not

from ..channel import Reply
from ..model import evidence, limits
from ..model.result import TwoWay
from ..model.scene import Scene
from ..model.state import SIDES
from ..wiring.widgets import box, button, check, dropdown, entry, fold, options, radio, text, when
from ..words.captions import SCALINGS

SHOW = {"both": "Both", "rows": "Rows", "columns": "Columns"}
ARROWS = {"none": "None", "rows": "Rows", "columns": "Columns"}
SIZES = {"equal": "Nothing", "mass": "Mass", "contribution": "Contribution"}
RESPONSES = {
    "none": "Neither (symmetric)",
    "rows": "Rows (non-symmetric)",
    "columns": "Columns (non-symmetric)",
}
INDEPENDENT = {
    "auto": "Judge from the table",
    "yes": "Yes, each case is counted once",
    "no": "No: pick-any, weights or amounts",
}


def _axis(name: str, label: str, position: int) -> html.Div:
    flip = button(
        "⇄" if position == 0 else "⇅",
        "flip",
        position,
        kind="icon",
        name=f"Flip the axis {label.lower()}",
        id=f"flip-{name}",
    )
    return box("axis-choice", dropdown(f"view-{name}_axis", label, placeholder="None"), flip)


def layout() -> list[Any]:
    scaling = when("twoWay", dropdown("view-scaling", "Scaling", SCALINGS), text(id="scaling-note"))
    angles = [
        entry("view-turn", "Turn", type="range", min=-180, max=180, step=5),
        entry("view-tilt", "Tilt", type="range", min=0, max=90, step=5),
    ]
    points = fold(
        "Points and labels",
        when(
            "twoWay",
            radio("view-show", "Show", SHOW),
            radio("view-arrows", "Draw as arrows", ARROWS),
            text(id="arrows-note"),
        ),
        radio("view-size", "Size by", SIZES),
        check("view-fade", "Fade poorly shown points (quality under 50%)"),
        dropdown(
            "view-max_labels",
            "Labels on a map of over 60 points",
            {n: f"Top {n} contributors" if n else "None" for n in (0, 10, 20, 30, 45, 60, 100)},
        ),
        when("movedLabels", button("Put dragged labels back", "view", {"label_offsets": {}})),
        _axis("z", "In depth", 2),
        when("threeAxes", *angles, class_name="row even"),
    )
    colours = [
        entry(f"view-{noun}_colour", f"{noun.title()} colour", type="color") for noun in ("row", "column")
    ]
    legend = [entry(f"title-{side}", f"The {side} are", type="text", maxLength=60) for side in SIDES]
    look = fold(
        "Title and style",
        entry("view-title", "Title", type="text", maxLength=200),
        entry("view-x_title", "Name of the axis across", type="text", maxLength=100),
        entry("view-y_title", "Name of the axis up", type="text", maxLength=100),
        when("twoWay", *legend, class_name="row even"),
        dropdown(
            "view-font_size", "Font size", {size: str(size) for size in (9, 10, 11, 12, 13, 14, 16, 18, 20)}
        ),
        when("colours", *colours, class_name="row even"),
        check("view-greyscale", "Greyscale"),
    )
    rare = fold(
        "Response and tests",
        dropdown("settings-response", "One side is the response", RESPONSES),
        dropdown("settings-independent", "Are the cells independent counts?", INDEPENDENT),
        box(
            "row even",
            dropdown(
                "settings-replicates",
                "Replicates",
                {n: f"{n:,}" for n in (199, 499, 999, 1999, limits.REPLICATES)},
            ),
            entry("settings-seed", "Seed", type="number", min=0, max=2**31 - 1, step=1),
        ),
        text(id="replicates-note"),
    )
    ellipses = when("twoWay", check("view-ellipses", "95% confidence ellipses"), text(id="ellipses-note"))
    axes = box("row even", _axis("x", "Across", 0), _axis("y", "Up", 1))
    return [
        box("group", html.H2("Map"), scaling, axes, ellipses),
        box("folds", points, look, when("twoWay", rare)),
    ]


def fill(reply: Reply, scene: Scene) -> None:
    result, view = scene.result, scene.view
    have = {int(axis): f"Axis {axis}" for axis in result.fit.inertias.index}
    shown = [*scene.axes, None, None, None]
    for position, name in enumerate("xy"):
        reply.set(f"view-{name}_axis", options=options(have), value=shown[position], disabled=len(have) < 2)
    for name, axis in zip("xyz", shown, strict=False):
        reply.set(f"flip-{name}", disabled=axis is None)
    reply.set("view-y_title", disabled=shown[1] is None)
    depth = {0: "None (a flat map)" if len(have) > 2 else "There is no third axis"}
    depth |= {axis: name for axis, name in have.items() if axis not in scene.axes[:2]}
    reply.set("view-z_axis", options=options(depth), value=shown[2] or 0, disabled=len(have) < 3)
    if not isinstance(result, TwoWay):
        return

    barred = [scaling for scaling in SCALINGS if scaling not in result.fit.scalings]
    names = SCALINGS | {
        s: html.Span([SCALINGS[s], html.Small(why_not(solved_table(result.fit), s))]) for s in barred
    }
    reply.set("view-scaling", options=options(names, barred), value=scene.scaling)
    reply.show(
        "scaling-note",
        f"{why} Principal is shown instead."
        if (why := why_not(solved_table(result.fit), view.scaling))
        else "",
    )
    has_arrows = "inner_products" in scene.readable and len(scene.axes) > 1
    arrows = options(ARROWS, [] if has_arrows else ["rows", "columns"])
    reply.set("view-arrows", options=arrows, value=view.arrows if has_arrows else "none")
    reply.show(
        "arrows-note",
        "" if has_arrows else "Arrows need two axes and a biplot scaling, such as row principal.",
    )
    used = evidence.replicates(result)
    reply.show(
        "replicates-note", f"This table is large, so {used:,} are used." * (used < result.settings.replicates)
    )
    reason = evidence.no_ellipses(scene)
    is_on = view.ellipses and not reason
    reply.set(
        "view-ellipses",
        options=options({"on": "95% confidence ellipses"}, ["on"] * bool(reason)),
        value=["on"] * is_on,
    )
    confirm = button("They are counts", "settings", {"independent": "yes"}, kind="link")
    can_confirm = (
        result.fit.withheld
        and result.settings.independent == "auto"
        and not (result.fit.table.to_numpy() % 1).any()
    )
    reply.show("ellipses-note", [reason, " ", confirm] if can_confirm else reason or "")

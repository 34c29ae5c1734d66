"""What can be done to the selected points: colour, name, highlight, hide, set aside, merge, rename."""

from typing import Any

from dash import Dash, Output, html

from ..figures import style
from ..figures.maps.looks import UNMARKED
from ..model.stored.state import Mark, View
from ..wiring.actions import Change, edit, put, rename, tell
from ..wiring.callbacks import Filled, answering, fills, reads, status_stores
from ..wiring.snapshot import Snapshot
from ..wiring.stores import DRAWN_SCENE, MARKS, SELECTION, STYLE, as_state
from ..wiring.widgets import box, button, entry, sometimes
from .kinds import panels_of
from .toggles import pressable

MOST_SWATCHES = 8
STEPS = {"←": ("left", -1, 0), "↑": ("up", 0, -1), "↓": ("down", 0, 1), "→": ("right", 1, 0)}


def layout() -> list[Any]:
    return status_stores("styling")


def body() -> html.Div:
    moves = [
        button(sign, ["moveLabel", x, y], kind="icon", name=f"Move the label {way}")
        for sign, (way, x, y) in STEPS.items()
    ]
    label = entry("styling-label", "Label", type="text", debounce=True, maxLength=200)
    return box(
        "stack",
        box(
            "row swatches",
            box("row", id="swatches"),
            entry("styling-colour", "Another colour", type="color", debounce=True),
        ),
        entry("styling-group", "Name for the legend", type="text", debounce=True, maxLength=60),
        box("chips", id="point-actions"),
        sometimes("one-label", label, *moves, class_name="row label-row"),
        *status_stores("marking"),
    )


def _shared(marks: list[Mark], field: str) -> Any:
    first, *others = (getattr(mark, field) for mark in marks)
    return first if all(other == first for other in others) else getattr(UNMARKED, field)


def _colour_for(group: str, view: View) -> str:
    """The group's own, that of the selected points, or else the first that no point has."""
    marks, palette = view.marks, style.further_colours(view)
    own = [mark.colour for mark in marks.values() if mark.group == group]
    shared = _shared([marks.get(id_, UNMARKED) for id_ in view.selected] or [UNMARKED], "colour")
    elsewhere = {mark.colour for id_, mark in marks.items() if id_ not in view.selected}
    free = [colour for colour in (shared, *palette) if colour not in elsewhere]
    return next(filter(None, [*own, *free, *palette]))


def _swatches(view: View, chosen: str) -> list[html.Button]:
    """A click on the chosen colour takes it off again."""
    return [
        pressable(
            "",
            tell("styling", field="colour", value="" if colour == chosen else colour),
            colour == chosen,
            kind="swatch",
            name=f"Colour {k}",
            style={"background": colour},
        )
        for k, colour in enumerate(style.further_colours(view)[:MOST_SWATCHES], 1)
    ]


def _fields(change: dict[str, Any]) -> dict[str, Any]:
    if "unhide" in change:
        return {"hidden": False}
    if "unmark" in change:
        return {"colour": "", "group": "", "highlighted": False}
    value = change["value"]
    return {change["field"]: value.strip() if isinstance(value, str) else value}


def _marked(view: View, change: dict[str, Any]) -> dict[str, Mark]:
    """A named group has one colour, so a change of either reaches all its points."""
    marks, fields = dict(view.marks), _fields(change)
    ids = view.selected if "field" in change else list(marks)
    if fields.get("group"):
        fields["colour"] = _colour_for(fields["group"], view)
    elif fields.keys() == {"colour"}:
        groups = {marks[id_].group for id_ in ids if id_ in marks} - {""}
        ids = [*ids, *(id_ for id_, mark in marks.items() if mark.group in groups)]
    marks |= {id_: Mark.model_validate(marks.get(id_, UNMARKED).model_dump() | fields) for id_ in ids}
    return {id_: mark for id_, mark in marks.items() if mark != UNMARKED}


def register(app: Dash) -> None:
    @app.callback(
        fills(
            "marking",
            swatches=Output("swatches", "children"),
            buttons=Output("point-actions", "children"),
            several=Output("one-label", "hidden"),
        ),
        reads("marking", *DRAWN_SCENE, SELECTION, STYLE, MARKS),
        prevent_initial_call=False,
    )
    @answering
    def offer(now: Snapshot) -> Filled:
        view, selected = now.view, now.scene.selected
        marks = [view.marks.get(point.id, UNMARKED) for point in selected] or [UNMARKED]
        colour, is_highlighted = _shared(marks, "colour"), _shared(marks, "highlighted")
        highlight = tell("styling", field="highlighted", value=not is_highlighted)
        hide = tell("styling", field="hidden", value=True)
        buttons = [
            pressable("Highlight", highlight, is_highlighted),
            button("Hide", hide, kind="chip", name="Hide these points"),
        ]
        values = {"group": _shared(marks, "group"), "colour": colour or "#000000", "label": ""}
        if selected:
            buttons += panels_of(now.scene).actions(selected)
            values["label"] = marks[0].label or selected[0].label
        shown = {f"styling-{field}": value for field, value in values.items()}
        return {
            "swatches": _swatches(view, colour),
            "buttons": buttons,
            "several": len(selected) != 1,
            "values": shown,
        }

    @app.callback(fills("styling"), reads("styling", *as_state(SELECTION, STYLE, MARKS)))
    @answering
    def mark(now: Snapshot) -> Filled:
        view, changes = now.view, list[Change]()
        for change in now.asked:
            view = view.model_copy(update={"selected": change.get("ids", view.selected)})
            first = next(iter(view.selected), "")
            if change.get("field") == "label" and first.isdecimal() and not change.get("joint"):
                changes += [rename(int(first), change["value"])]
                change = change | {"value": ""}
            view = view.model_copy(update={"marks": _marked(view, change)})
            if change.get("field") == "hidden":
                changes.append(put("view.selected", []))
        return {"actions": [edit(put("view.marks", view.model_dump()["marks"]), *changes)]}

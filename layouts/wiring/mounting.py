"""Content that is mounted only while it is in sight: that of a fold, a menu, a dialog or a view.

Dash looks over every mounted component at each step, so what is out of sight should be out of the layout:

    fold("Title and style", entry("view-title", "Title"), *status_stores("look"), slot="look")

A callback that fills such content has all its outputs in it, and `prevent_initial_call=False`.
"""

from collections.abc import Iterator
from typing import Any

from dash import Dash, Input, Output, html
from dash.development.base_component import Component

from .callbacks import in_browser


class Slot(html.Div):
    """An empty place, which the browser fills when it unhides it."""

    def __init__(self, id_: str, content: list[Any], class_name: str) -> None:
        super().__init__(id=id_, className=f"slot {class_name}", hidden=True, disable_n_clicks=True)
        self.content = content


def on_opening(name: str, *content: Any, class_name: str = "stack") -> html.Div:
    """For a fold, a menu or a dialog. To be found, it must be in the page or in what page.py lists."""
    return Slot(f"{name}-slot", list(content), class_name)


def when(id_: str, *content: Any, class_name: str = "stack") -> html.Div:
    """For content that the analysis calls for. page/mounting.mjs has the condition under this id."""
    return Slot(id_, list(content), class_name)


def _slots(tree: Any) -> Iterator[Slot]:
    if isinstance(tree, Slot):
        yield tree
        yield from _slots(tree.content)
    elif isinstance(tree, Component):
        yield from _slots(getattr(tree, "children", None))
    elif isinstance(tree, list | tuple):
        for part in tree:
            yield from _slots(part)


def contents(tree: Any) -> dict[str, list[Any]]:
    """The content of each slot in the tree, by the slot's id."""
    return {slot.id: slot.content for slot in _slots(tree)}  # type: ignore[attr-defined]


def register(app: Dash, slots: dict[str, list[Any]]) -> None:
    for id_ in slots:
        in_browser(app, "mount", Output(id_, "children"), Input(id_, "hidden"))

"""The constraints as a list of switches, each with what it costs. sides.py has the callback."""

from typing import Any

from dash import Output, html

from ..model.results.conflicts import ConflictError, blamed
from ..model.results.constraints import Switch
from ..model.results.two_way import switches
from ..scenes import Scene
from ..wiring.actions import ask, drop, edit, negate
from ..wiring.callbacks import Filled
from ..wiring.snapshot import Snapshot
from ..wiring.widgets import box, button, explained, text, two_way
from ..words.prices import CANNOT_APPLY
from . import toggles

OUTPUTS = {"switches": Output("switches", "children"), "verdict": Output("constraints-verdict", "children")}


def layout() -> html.Div:
    head = box(
        "card-head",
        html.H2("Constraints"),
        button("+ Add", ask("draft", index=None), name="Add a constraint"),
    )
    return two_way(
        head,
        box("stack", id="switches"),
        text(class_name="verdict", id="constraints-verdict"),
        class_name="group",
    )


def _row(index: int, switch: Switch, cost: str) -> html.Div:
    change = edit(negate(f"settings.constraints.{index}.on"))
    toggle = toggles.switch(switch.sentence, change, switch.applies, is_disabled=bool(switch.problem))
    reason = f"Switched off: {switch.problem}" if switch.is_lost else switch.problem
    tools = [
        button("Edit", ask("draft", index=index), kind="link", name=f"Edit: {switch.sentence}"),
        button(
            "×", edit(drop("settings.constraints", index)), kind="icon", name=f"Delete: {switch.sentence}"
        ),
    ]
    origin = [text("Chosen from the data", "hint cost")] if switch.constraint.from_data else []
    price = box("row", text(cost, "hint cost"), *tools)
    return box("constraint", toggle, *origin, price, *([text(reason, "problem")] if reason else []))


def _list(now: Snapshot) -> Any:
    listed = switches(now.data, now.settings)
    if now.fault:
        words = "in conflict" if isinstance(now.fault, ConflictError) else CANNOT_APPLY
        prices, remarks = dict.fromkeys(blamed(listed, now.fault), words), list[str]()
    else:
        prices, remarks = now.scene.constraint_prices(), now.scene.constraint_remarks()
    rows = [_row(index, switch, prices.get(index, "")) for index, switch in enumerate(listed)]
    if not rows:
        return text("Test an idea, such as “A and B are alike”.")
    return [*rows, *(text(explained(remark)) for remark in remarks)]


def filled(now: Snapshot) -> Filled:
    """The list, without the verdict, which waits for its test."""
    return {"switches": _list(now), "verdict": ""}


def verdict(scene: Scene, seconds: float) -> Filled:
    return {"verdict": scene.constraint_verdict(seconds)}

"""What Python can have the browser do, when a button is pressed or a callback answers.

An action is the name of a function that assets/main.mjs lists, and its arguments. Edits to the analysis are
actions so that they never wait for the server, and so that each is one step to undo.
"""

from typing import Any

Action = list[Any]
Change = list[Any]


def _path(path: str) -> list[str]:
    return path.split(".")


def put(path: str, value: Any) -> Change:
    """Set a field of the analysis, named as in "view.scaling"."""
    return ["put", _path(path), value]


def negate(path: str) -> Change:
    return ["negate", _path(path)]


def toggle(path: str, member: Any) -> Change:
    """Add the member to a list that lacks it, or else take it out."""
    return ["toggle", _path(path), member]


def append(path: str, value: Any) -> Change:
    return ["append", _path(path), value]


def drop(path: str, index: int) -> Change:
    return ["drop", _path(path), index]


def describe(fields: dict[int, dict[str, Any]]) -> Change:
    """Change some fields of categories of either side, by id."""
    return ["describe", ["table"], {str(id_): own for id_, own in fields.items()}]


def sort(side: str, ids: list[int]) -> Change:
    """Put these categories first, in this order."""
    return ["sort", [], [side, ids]]


def cast(ids: list[int], role: str) -> Change:
    """Give these categories, of either side, a role."""
    return describe({id_: {"role": role, "off_map": False} for id_ in ids})


def rename(id_: int, label: str) -> Change:
    return describe({id_: {"label": " ".join(label.split())}})


def edit(*changes: Change) -> Action:
    return ["edit", changes]


def amend(*changes: Change) -> Action:
    """Changes that follow from the user's last one, and are undone with it."""
    return ["amend", changes]


def ask(panel: str, **asked: Any) -> Action:
    """Run a panel's callback, which finds `asked` in its snapshot."""
    return ["ask", panel, asked]


def tell(panel: str, **change: Any) -> Action:
    """Like `ask`, but the callback gets a list: this change, after any that it has not yet answered."""
    return ["tell", panel, change]


def say(text: str, kind: str = "error") -> Action:
    return ["say", text, kind]


def open_dialog(id_: str) -> Action:
    return ["openDialog", id_]


CLOSE_DIALOG: Action = ["closeDialog"]
SHOW_TABLE: Action = ["showTable"]

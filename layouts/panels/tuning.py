"""The fold with the rarer options of the analysis."""

from typing import Any

from dash import Dash, Output, html

from caengine.internal import SettingError

from ..model.stored import limits, typed
from ..model.stored.state import SIDES, SideName
from ..wiring.callbacks import Filled, answering, fills, reads, status_stores
from ..wiring.snapshot import Snapshot
from ..wiring.stores import DRAWN_SCENE
from ..wiring.widgets import box, dropdown, entry, fold, problem, sometimes, text
from . import diagonal, trimming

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


def _scores_entry(side: SideName) -> html.Div:
    field = f"{side[:-1]}_scores"
    label = f"{side[:-1].title()} spacing (scores)"
    return sometimes(
        f"{field}-box", entry(f"settings-{field}", label, problem(f"{field}-problem"), type="text")
    )


def layout() -> html.Details:
    return fold("More options", *_body(), slot="tuning")


def _body() -> list[Any]:
    return [
        *map(_scores_entry, reversed(SIDES)),
        *trimming.layout(),
        box("stack", id="other-diagonal"),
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
        *status_stores("tuning"),
    ]


def blame(now: Snapshot, setting: str) -> str:
    """What is wrong with that setting, if it is why there is no map."""
    return str(now.fault) if isinstance(now.fault, SettingError) and now.fault.setting == setting else ""


def _scores(now: Snapshot, side: SideName) -> Filled:
    """Scores that were typed stay in view under any method, since they still space the trend tests."""
    settings = now.settings
    is_used = settings.method == "polynomial" or bool(settings.scores(side).categories)
    has_trend = any(c.kind == "trend" and c.side == side for c in settings.constraints)
    if not (has_trend or (is_used and side in settings.ordered_sides)):
        return {"hidden": True}
    natural = " ".join(map(str, range(1, min(len(now.data.categories(side, "active")), 30) + 1)))
    return {
        "hidden": False,
        "placeholder": f"{natural} (even)",
        "problem": blame(now, f"{side[:-1]}_scores"),
    }


def _shown(now: Snapshot) -> dict[str, Any]:
    values = {}
    for side in SIDES:
        ids = [category.id for category in now.data.categories(side, "active")]
        values[f"settings-{side[:-1]}_scores"] = typed.in_order(now.settings.scores(side), ids)
    return values


def _replicates(now: Snapshot) -> str:
    if now.fault:
        return ""
    used = now.scene.replicates
    return f"This table is large, so {used:,} are used." if used < now.settings.replicates else ""


def register(app: Dash) -> None:
    scores = {
        side: {
            "hidden": Output(f"{side[:-1]}_scores-box", "hidden"),
            "placeholder": Output(f"settings-{side[:-1]}_scores", "placeholder"),
            "problem": Output(f"{side[:-1]}_scores-problem", "children"),
        }
        for side in SIDES
    }

    @app.callback(
        fills(
            "tuning",
            scores=scores,
            diagonal=Output("other-diagonal", "children"),
            replicates=Output("replicates-note", "children"),
        ),
        reads("tuning", *DRAWN_SCENE),
        prevent_initial_call=False,
    )
    @answering
    def fill(now: Snapshot) -> Filled:
        return {
            "scores": {side: _scores(now, side) for side in SIDES},
            "diagonal": [] if diagonal.is_of_interest(now.data) else diagonal.switch(now.data),
            "replicates": _replicates(now),
            "values": _shown(now),
        }

"""The Inertia view: the ledger, the polynomial components, and the tests."""

from typing import Any

from dash import html

from ...channel import Question, Reply
from ...figures.heatmap import heatmaps
from ...figures.inertia import ledger
from ...model import jobs
from ...model.result import TwoWay
from ...model.scene import Scene
from ...wiring.widgets import box, card, chart_card, progress, scrolling, table, text
from ...words import tables
from ..guards import with_axes

MOST_LINES = 15


def layout() -> html.Div:
    return scrolling(
        "inertia", box("cards", id="decomposition"), progress("inertia"), box("cards", id="tests")
    )


def _card(figures: tables.Figures) -> html.Div:
    cut = f" The first {MOST_LINES} of {len(figures.frame)} are shown." * (len(figures.frame) > MOST_LINES)
    return card(
        figures.title,
        table(figures.as_text().head(MOST_LINES), f"ends-in-{figures.kinds[-1]}"),
        text(figures.note + cut),
    )


def _trends(scene: Scene, result: TwoWay) -> list[Any]:
    sides = result.settings.ordered_sides
    if not sides:
        return [text("Say which categories are ordered, on the left, to split the inertia into trends.")]
    title, frame, note = tables.trends(result)
    is_signed = len(sides) == 2
    figure = heatmaps(
        {"": frame.iloc[:MOST_LINES, :12]}, scene.view, "Z" if is_signed else "Z²", signed=is_signed
    )
    cards = [
        *(_card(tables.components(result, side)) for side in sides),
        chart_card("trends", title, figure, text(note)),
    ]
    return [box("pair", *cards[:2]), *cards[2:]]


def answer(question: Question, reply: Reply) -> None:
    scene = with_axes(question)
    result = scene.result
    if question.is_first_round:
        note = []
        if isinstance(result, TwoWay) and result.fit.order_cost is not None:
            note = [text("The order loses no inertia in all: what axis 1 gives up moves to the later axes.")]
        parts = _trends(scene, result) if isinstance(result, TwoWay) else [_card(tables.inertias(scene))]
        reply.show(
            "decomposition", [chart_card("ledger", "Where the inertia goes", ledger(scene), *note), *parts]
        )
        reply.show("tests", [])
    if not isinstance(result, TwoWay):
        return
    if result.fit.withheld:
        reply.show("tests", card("How much is real", text(result.fit.withheld, "note uncertain")))
    else:
        reply.show(
            "tests", _card(tables.tests(result, 0.05 if question.is_first_round else jobs.SLICE_SECONDS))
        )

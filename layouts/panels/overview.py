"""The right column: the inertia bars, and the result in plain sentences."""

from typing import Any

from dash import html

from ..channel import Question, Reply
from ..figures.inertia import bars
from ..model import jobs
from ..model.result import TwoWay
from ..wiring.widgets import box, card, chart, panel, picture_buttons, progress, text
from ..words import formats, summary


def layout() -> list[Any]:
    inertia = card(
        "Inertia of each axis",
        box("", chart("inertia-bars", "the inertia bars"), id="bars-box"),
        text(id="total-inertia"),
        tools=picture_buttons("inertia-bars", "the inertia bars"),
    )
    words = card(
        "What it shows",
        progress("summary"),
        box("sentences", id="sentences"),
        box("stack", id="analysis-name"),
    )
    return [
        panel("overview", inertia),
        panel("summary", words, text(class_name="problem", id="summary-problem")),
    ]


def answer(question: Question, reply: Reply) -> None:
    scene = question.scene
    fit = scene.result.fit
    reply.show(
        "total-inertia",
        f"Total inertia {formats.inertia(fit.total_inertia, fit.total_inertia)}, n = {formats.count(fit.n)}",
    )
    figure = bars(scene.with_view(font_size=12)) if scene.axes else None
    reply.set("bars-box", style={"height": figure["layout"].pop("height")} if figure else {"display": "none"})
    if figure:
        reply.set("inertia-bars", figure=figure)


def summary_answer(question: Question, reply: Reply) -> None:
    scene = question.scene
    result, fit = scene.result, scene.result.fit
    is_monotone = isinstance(result, TwoWay) and result.settings.method == "monotone"
    status = (" (proven optimal)" if result.fit.is_optimal else " (best found)") if is_monotone else ""  # type: ignore[union-attr]
    notices = [
        text(notice, "note uncertain")
        for notice in [*result.data.notices[:3], *fit.notices[: 6 if scene.axes else -1]]
    ]
    references = html.Details(
        [html.Summary(fit.name + status), *map(text, fit.references)], className="references"
    )
    reply.show("analysis-name", references)
    rest = [text(sentence, "") for sentence in summary.description(scene)]
    reply.show("sentences", [*notices, *rest])
    first = [text(sentence, "lead") for sentence in summary.headline(scene, jobs.SLICE_SECONDS)]
    reply.show("sentences", [*first, *notices, *rest])

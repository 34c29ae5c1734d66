"""The dialog in which a constraint is built, by picking categories or typing values."""

from dash import dcc, html

from ..channel import Question, Reply
from ..model import constraints
from ..model.state import Constraint
from ..wiring.widgets import box, button, checks, dialog, field, options, problem, radio, text, when
from ..words import formats

KINDS = {
    "equal": "Some categories share a score (Equal)",
    "gaps": "Some categories have equal gaps (Contrast)",
    "trend": "Scores follow a line or a curve (Trend)",
    "span": "Scores depend only on factors or covariates (Span)",
    "remove": "The effect of factors or covariates is removed (Remove)",
    "contrast": "A weighted sum of the scores is zero (Contrast)",
}
DEGREES = {1: "A straight line", 2: "Quadratic", 3: "Cubic", 4: "Quartic", 5: "Quintic"}
MOST_OFFERED = 300


def layout() -> html.Dialog:
    return dialog(
        "builder",
        "Constraint",
        radio("draft-kind", "Kind of constraint", KINDS, "list"),
        radio("draft-side", "On the", {"columns": "Columns", "rows": "Rows"}),
        when("draftCategories", checks("draft-categories", "Categories"), text(id="builder-more")),
        when("draftDegree", radio("draft-degree", "Shape", DEGREES)),
        when("draftFactors", box("", checks("draft-factors", "Factors in the table"), id="builder-factors")),
        when(
            "draftText",
            field(
                "Values", dcc.Textarea(id="draft-text", rows=4, spellCheck=False), text(id="builder-order")
            ),
        ),
        text(class_name="preview", id="builder-sentence", role="status"),
        problem("builder-problem"),
        box(
            "dialog-foot",
            button("Cancel", "close"),
            button("Use this constraint", "saveConstraint", kind="primary"),
        ),
    )


def answer(question: Question, reply: Reply) -> None:
    """Word the draft and check it. Once `final`, a sound one is handed back to be stored."""
    data, args = question.data, question.args
    draft = Constraint.model_validate({k: v for k, v in args["draft"].items() if k != "retyped"})
    active = {c.id: data.labels[draft.side][c.id] for c in data.categories(draft.side, "active")}
    picks = draft.kind in ("equal", "gaps")
    if picks:
        ids = [id_ for id_ in active if id_ in draft.categories]
    elif args.get("retyped") or not draft.categories:
        ids = list(active) if draft.text.strip() and draft.kind != "trend" else []
    else:  # typed earlier: the values stay with the categories that they were typed for
        ids = draft.categories
    last_seen = dict(zip(draft.categories, draft.labels, strict=False))
    names = data.factor_names(draft.side)
    draft = draft.model_copy(
        update={
            "categories": ids,
            "labels": [active.get(id_) or last_seen.get(id_, "") for id_ in ids],
            "text": "" if picks or draft.kind == "trend" else draft.text,
            "factors": [name for name in names if name in draft.factors and draft.kind in ("span", "remove")],
            "on": True,
        }
    )
    switch = constraints.resolve(draft, data)

    offered = dict(list(active.items())[:MOST_OFFERED]) | {id_: active[id_] for id_ in ids if picks}
    ticked = [id_ for id_ in args["draft"]["categories"] if picks and id_ in active]
    reply.set("draft-categories", options=options(offered), value=ticked)
    reply.show("builder-more", "To pick others, select them on the map." * (len(offered) < len(active)))
    reply.set("draft-factors", options=options({name: name for name in names}), value=draft.factors)
    reply.set("builder-factors", hidden=not names)
    is_contrast = draft.kind == "contrast"
    reply.show("label-of-draft-text", "Weights" if is_contrast else "Typed or pasted values")
    how = (
        "One weight for each of"
        if is_contrast
        else "Numbers or group names, one line (or one value) for each of"
    )
    reply.show("builder-order", f"{how}: {formats.listed(draft.labels or active.values(), 12)}.")
    reply.show("builder-sentence", "" if switch.problem else f"{switch.sentence}.")
    is_begun = args.get("final") or draft.text.strip() or draft.factors
    reply.show("builder-problem", switch.problem if is_begun else "")
    if args.get("final") and not switch.problem:
        reply.data = draft.model_dump()

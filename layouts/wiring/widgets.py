"""The page's building blocks.

A control whose id is a path in the analysis, such as "view-scaling", shows that field and changes it.
"""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

import dash_ag_grid as dag
import pandas as pd
from dash import dcc, html
from dash.development.base_component import Component

from ..words.glossary import TERMS
from ..words.tables import NumberTable
from .actions import CLOSE_DIALOG, Action
from .callbacks import status_stores
from .mounting import on_opening

GRAPH_CONFIG: Any = {
    "displayModeBar": False,
    "showSendToCloud": False,
    "displaylogo": False,
    "showTips": False,
}
_TERMS = {term.lower(): meaning for term, meaning in TERMS.items()}
_TERM = re.compile(rf"(?<!\w)((?:{'|'.join(TERMS)})s?)(?!\w)", re.IGNORECASE)


def attributes(**named: Any) -> dict[str, Any]:
    """data-* and aria-* attributes from keywords; None is left out."""
    return {name.replace("_", "-"): value for name, value in named.items() if value is not None}


def box(class_name: str, *children: Any, **more: Any) -> html.Div:
    return html.Div(list(children), className=class_name, disable_n_clicks=True, **more)


def sometimes(id_: str, *children: Any, class_name: str = "stack") -> html.Div:
    """Controls that are hidden until a callback finds that they apply."""
    return box(class_name, *children, id=id_, hidden=True)


def two_way(*children: Any, class_name: str = "stack") -> html.Div:
    """Controls that a multiple analysis has no use for."""
    return box(f"two-way {class_name}", *children)


def text(words: Any = None, class_name: str = "hint", **more: Any) -> html.P:
    return html.P(words, className=class_name, disable_n_clicks=True, **more)


def explained(words: str, told: set[str] | None = None) -> list[Any]:
    """The text, with each technical term not yet `told` explained on hover or focus."""
    told, parts = set() if told is None else told, list[Any]()
    for k, piece in enumerate(_TERM.split(words)):
        term = _TERMS.get(piece.lower()) or _TERMS.get(piece.lower().removesuffix("s")) if k % 2 else None
        if term and term not in told:
            told.add(term)
            parts.append(
                html.Span(
                    piece,
                    className="term",
                    tabIndex=0,
                    disable_n_clicks=True,
                    **attributes(aria_description=term),
                )
            )
        elif parts and isinstance(parts[-1], str):
            parts[-1] += piece
        else:
            parts.append(piece)
    return parts


def problem(id_: str) -> html.P:
    return text(class_name="problem", id=id_, role="alert")


def performing(action: Action) -> str:
    """The value of a button's data-action."""
    return json.dumps(action)


def button(
    label: Any, action: Action, *, kind: str = "", name: str | None = None, **more: Any
) -> html.Button:
    """`name` is what a screen reader and the tooltip say, for a label that is only a sign."""
    wired = attributes(data_action=performing(action), aria_label=name, title=name)
    return html.Button(label, className=kind, type="button", disable_n_clicks=True, **wired, **more)


def described(label: str, meaning: str, action: Action, kind: str = "", **more: Any) -> html.Button:
    """A menu's button with a second line. The style sheet adds that, which spares Dash two components."""
    return button(label, action, kind=f"described {kind}", **attributes(data_meaning=meaning), **more)


def options(choices: Mapping[Any, Any], disabled: Sequence[Any] = ()) -> list[Any]:
    return [
        {"label": label, "value": value, "disabled": value in disabled} for value, label in choices.items()
    ]


def radio(
    id_: str, label: str, choices: Mapping[Any, Any], kind: str = "segments", **more: Any
) -> html.Fieldset:
    buttons = dcc.RadioItems(options(choices), id=id_, className=kind, **more)
    if kind == "segments":
        return html.Fieldset([html.Legend(label), buttons])
    return html.Fieldset(buttons, **attributes(aria_label=label))


def field(label: str, control: Any, *after: Any) -> html.Div:
    caption = html.Label(label, htmlFor=control.id, id=f"label-of-{control.id}")
    return box("field", caption, control, *after)


def dropdown(id_: str, label: str, choices: Mapping[Any, Any] | None = None, **more: Any) -> html.Div:
    many = more.get("multi", False)
    defaults: dict[str, Any] = {
        "clearable": many,
        "searchable": many,
        "maxHeight": 320,
        "placeholder": "Choose",
    }
    return field(label, dcc.Dropdown(options(choices or {}), id=id_, **defaults | more))


def entry(id_: str, label: str, *after: Any, **more: Any) -> html.Div:
    return field(label, dcc.Input(id=id_, autoComplete="off", **more), *after)


def check(id_: str, label: str, is_ticked: bool = False) -> dcc.Checklist:
    return dcc.Checklist(options({"on": label}), ["on"] if is_ticked else [], id=id_, className="checks")


def checks(
    id_: str, label: str, ticked: Sequence[Any] = (), choices: Mapping[Any, Any] | None = None
) -> html.Fieldset:
    boxes = dcc.Checklist(options(choices or {}), list(ticked), id=id_, className="checks wrap")
    return html.Fieldset([html.Legend(explained(label)), boxes])


def _body(children: Sequence[Any], class_name: str, slot: str) -> html.Div:
    return on_opening(slot, *children, class_name=class_name) if slot else box(class_name, *children)


def fold(title: str, *children: Any, slot: str = "") -> html.Details:
    """Given a name for its `slot`, the content is mounted only while the fold is open."""
    return html.Details([html.Summary(title), _body(children, "stack", slot)], className="fold")


def menu(label: str, *children: Any, slot: str = "", kind: str = "", **more: Any) -> html.Details:
    """`slot` is as for a fold."""
    parts = [html.Summary(label), _body(children, "menu-body", slot)]
    return html.Details(parts, className=f"menu {kind}", **more)


def dialog(id_: str, title: str, *children: Any) -> html.Dialog:
    """Without children it is filled by the callback that opens it, and emptied again on closing."""
    return html.Dialog(list(children) or None, id=id_, **attributes(aria_label=title))


def dialog_head(title: str) -> html.Div:
    return box("dialog-head", html.H2(title), button("×", CLOSE_DIALOG, kind="icon", name="Close"))


def panel(name: str, *children: Any, class_name: str = "") -> html.Div:
    """What one callback fills. It is greyed, and says why, while it is out of date."""
    return box(f"panel {class_name}", *children, *status_stores(name), **attributes(data_panel=name))


def scrolling(name: str, *children: Any) -> html.Div:
    """A panel for a view that may be taller than the screen."""
    body = box("scrolling", *children, tabIndex=0, role="region", **attributes(aria_label=f"The {name} view"))
    return panel(
        name,
        body,
        box("stale", text(class_name="", id=f"{name}-problem", role="alert")),
        class_name="view-panel",
    )


def progress(name: str) -> html.Div:
    """page/status.mjs names the work and sets its share. The style sheet draws both."""
    return box("progress", id=f"{name}-progress", role="progressbar", **attributes(data_what=""))


def picture_buttons(id_: str, what: str) -> html.Div:
    formats = ("png", "svg")
    links = [button(f.upper(), ["picture", id_, f], name=f"Save {what} as {f.upper()}") for f in formats]
    return box("pictures", *links)


def chart(id_: str, what: str, figure: Any = None, *, height: int | None = None, **config: Any) -> html.Div:
    blank = {"data": [], "layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}}}
    graph = dcc.Graph(id=id_, figure=figure or blank, config=GRAPH_CONFIG | config, responsive=True)
    named = attributes(data_chart=id_, aria_label=what.capitalize())
    return box("chart", graph, role="figure", style={"height": height} if height else None, **named)


def map_chart(id_: str, what: str, **config: Any) -> html.Div:
    """A chart that the browser lays out for its size, from the figure in the store "ID-figure"."""
    drawn = chart(id_, what, **config)
    drawn.children = [*drawn.children, dcc.Store(f"{id_}-figure")]
    return drawn


def card(title: str, *children: Any, tools: Any = None, kind: str = "") -> html.Div:
    return box(f"card {kind}", box("card-head", html.H2(explained(title)), tools), *children)


def chart_card(id_: str, title: str, figure: Any, *after: Any) -> html.Div:
    drawn = chart(id_, title, figure, height=figure["layout"].pop("height"))
    return card(title, drawn, *after, tools=picture_buttons(id_, title.lower()))


def table(frame: pd.DataFrame, kind: str = "") -> html.Table:
    """A small table of text, its index as the row headings."""
    head = html.Tr([html.Th(name, scope="col") for name in [frame.index.name, *frame.columns]])
    body = [
        html.Tr([html.Th(label, scope="row"), *map(html.Td, cells)])
        for label, cells in zip(frame.index, frame.to_numpy().tolist(), strict=True)
    ]
    return html.Table([html.Thead(head), html.Tbody(body)], className=f"figures {kind}")


def numbers_card(figures: NumberTable, most: int = 15) -> html.Div:
    cut = f" The first {most} of {len(figures.frame)} are shown." if len(figures.frame) > most else ""
    return card(
        figures.title,
        table(figures.as_text().head(most), figures.alignment),
        text(explained(figures.note + cut)),
    )


def grid_options(**more: Any) -> dict[str, Any]:
    return {
        "rowHeight": 24,
        "headerHeight": 28,
        "animateRows": False,
        "suppressFieldDotNotation": True,
        **more,
    }


def _grid_column(field: str, heading: str, spec: str | None) -> dict[str, Any]:
    column: dict[str, Any] = {"field": field, "headerName": heading}
    if not spec:
        return column | {"tooltipField": field, "minWidth": 72, "flex": 2}
    longest_word = max(map(len, heading.split()), default=0)
    return column | {
        "type": "rightAligned",
        "valueFormatter": {"function": f"params.value == null ? '' : d3.format('{spec}')(params.value)"},
        "minWidth": min(220, max(64, 6 * longest_word + 18, 4 * len(heading))),
        "flex": 1,
    }


def sortable(id_: str, frame: pd.DataFrame, formats: Sequence[str | None]) -> Component:
    """A grid that sorts by value. `formats` has a d3 format for each column, None for text."""
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    columns = [
        _grid_column(f"f{k}", str(name), spec)
        for k, (name, spec) in enumerate(zip(frame.columns, formats, strict=True))
    ]
    characters = max(len(str(label)) for label in [frame.columns[0], *frame.iloc[:200, 0]])
    columns[0] |= {"pinned": "left", "flex": 0, "width": min(170, max(72, 7 * characters + 20))}
    scroll_bar = 16 if len(columns) > 9 else 0
    return dag.AgGrid(
        id=id_,
        columnDefs=columns,
        rowData=[{f"f{k}": cell for k, cell in enumerate(line)} for line in cells],
        defaultColDef={"cellDataType": False, "wrapHeaderText": True, "suppressMovable": True},
        dashGridOptions=grid_options(
            headerHeight=38, enableCellTextSelection=True, enableBrowserTooltips=True
        ),
        style={"height": 24 * len(cells) + 42 + scroll_bar, "maxHeight": "max(354px, 100vh - 270px)"},
        className="sheet-grid",
    )

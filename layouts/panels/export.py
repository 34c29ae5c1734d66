"""The Export menu, and the files behind it."""

import base64
from html import unescape
from typing import Any

from dash import Dash, Output, dcc, html

from caengine import TableError

from ..exports import captions, deck, report, script, table_csv, workbook
from ..figures.biplot import biplot
from ..figures.inertia import bars
from ..figures.maps.building import map_of
from ..figures.style import plain
from ..model import jobs
from ..wiring.callbacks import Filled, answering, fills, reads, status_stores
from ..wiring.snapshot import Snapshot
from ..wiring.stores import SETTINGS, SOURCE, TABLE, VIEW, as_state
from ..wiring.widgets import box, button, check, dropdown, entry, menu, radio, text
from ..words.captions import SCALINGS
from .backup import SOURCE_WARNING
from .views.needs import with_axes

SIZES = {
    "screen": "Framed to the points",
    "slide": "Slide (33.9 × 19.1 cm)",
    "one_column": "One journal column (8.5 cm)",
    "two_columns": "Two journal columns (17.5 cm)",
    "custom": "A size of my own",
}
BARS_WIDTH = 460  # pixels, at the usual font size
OF_THE_TABLE = ("heat-map", "tree")  # the charts that no order or constraint changes
IN_THE_SCALING = ("distance-maps", "distance-fit")  # those, besides the maps, that depend on it
PPTX = "application/vnd.openxmlformats-officedocument.presentationml.presentation"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def _sizes() -> html.Div:
    """The style sheet shows only the controls that go with the chosen size."""
    width = entry("view-export_width", "Width, 6–50 cm", type="number", min=6, max=50, step=0.1)
    height = entry("view-export_height", "Height, 5–50 cm", type="number", min=5, max=50, step=0.1)
    return box(
        "stack",
        dropdown("view-export_size", "Size of every exported chart", SIZES),
        box("row even if-own-size", width, height),
        box("if-for-print", radio("view-export_dpi", "Resolution", {300: "300 dpi", 600: "600 dpi"})),
        text("Other charts have their own PNG and SVG buttons."),
    )


def layout() -> list[Any]:
    """Return the Export menu, and its stores."""
    commands = [
        button("Save the analysis", ["save"]),
        box(
            "stack if-file",
            check("with-source", "Save includes the source file"),
            text(SOURCE_WARNING),
        ),
        button("The analysis that could not be restored", ["saveRefused"], kind="if-refused"),
        button("Slides (PowerPoint)", ["deck"], kind="apart", id="export-pptx"),
        button("Report (HTML)", ["report"]),
        button("Workbook (Excel)", ["document", "workbook"]),
        button("Table (CSV)", ["document", "csv"]),
        button("Python script", ["document", "script"]),
        button("Map as PNG", ["picture", "map", "png"], kind="apart"),
        button("Map as SVG", ["picture", "map", "svg"]),
        button("Copy the map", ["copyMap"]),
        button("Inertia bars as PNG", ["picture", "inertia-bars", "png"]),
        button("Inertia bars as SVG", ["picture", "inertia-bars", "svg"]),
        _sizes(),
    ]
    return [
        menu("Export", *commands, slot="export", kind="leftwards", id="export-menu"),
        dcc.Store("exported"),
        *status_stores("export"),
    ]


def _file(content: bytes, suffix: str, media_type: str) -> dict[str, str]:
    return {"content": base64.b64encode(content).decode(), "suffix": suffix, "type": media_type}


def _comparison_caption(now: Snapshot) -> captions.Caption:
    """The headings of the maps name their scalings or methods, but not what another analysis holds."""
    scene, beside, kept = with_axes(now.scene), now.asked["beside"], now.asked.get("of")
    analysis, second = captions.method(scene, with_scaling=beside not in SCALINGS), ""
    if kept:  # one of My analyses
        other, source = now.kept(*kept)
        second = f"Right: {captions.of_kept_map(other.with_view(moon=False, scaling=scene.scaling), source)}"
    if kept or beside in ("unconstrained", "pick_any"):
        analysis = f"Left: {analysis}"
    return captions.of_two_maps(scene, now.source, analysis, unescape(now.asked["key"]), second)


def _caption(now: Snapshot) -> captions.Caption:
    scene, chart = now.scene, now.asked["chart"]
    if chart == "map":
        drawing = map_of(with_axes(scene), scene.ellipses(jobs.SLICE_SECONDS))
        return captions.of_map(scene, now.source, drawing)
    if chart == "comparison":
        return _comparison_caption(now)
    if chart in OF_THE_TABLE:
        return captions.of_table(scene, now.source, now.asked["name"])
    return captions.of_chart(scene, now.source, now.asked["name"], with_scaling=chart in IN_THE_SCALING)


def _export(now: Snapshot, kind: str) -> dict[str, Any]:
    match kind:
        case "map":
            scene = with_axes(now.scene)
            return biplot(scene, scene.ellipses(jobs.SLICE_SECONDS))
        case "inertia-bars":
            figure = bars(with_axes(now.scene))
            return figure | {"layout": figure["layout"] | {"width": BARS_WIDTH}}
        case "caption":
            caption = _caption(now)
            footer = list(map(plain, caption.footer))
            return {"title": plain(caption.title), "subtitle": plain(caption.subtitle), "footer": footer}
        case "outline":
            if now.asked.get("of"):  # one of My analyses
                id_, stamp = now.asked["of"]
                scene, source = now.kept(id_, stamp, with_respondents=True)
            else:
                scene, source = now.scene, now.source
            return deck.outline(with_axes(scene), source, jobs.SLICE_SECONDS)
        case "deck":
            return _file(deck.write(now.asked["outlines"]), ".pptx", PPTX)
        case "report":
            return report.write(now.scene, now.source, jobs.SLICE_SECONDS)
        case "workbook":
            return _file(workbook.write(now.scene, now.source, jobs.SLICE_SECONDS), ".xlsx", XLSX)
        case "script":
            return _file(script.write(now.scene).encode(), "-analysis.py", "text/x-python")
        case "csv":
            is_burt = now.settings.method == "multiple"  # a two-way table needs no fit to be written
            content = table_csv.write_burt(now.scene.counts()) if is_burt else table_csv.write(now.data)
            return _file(content, "-table.csv", "text/csv")
    raise TableError("There is no export of that kind.")


def register(app: Dash) -> None:
    """Add the menu's callback."""

    @app.callback(
        fills("export", file=Output("exported", "data")),
        reads("export", *as_state(TABLE, SETTINGS, SOURCE, *VIEW)),
    )
    @answering
    def export(now: Snapshot) -> Filled:
        return {"file": _export(now, now.asked["kind"])}

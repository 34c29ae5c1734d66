"""The bar along the top, and the messages that drop from it."""

from dash import dcc, html

from ..model.sources import samples
from ..wiring.actions import ask, open_dialog, say
from ..wiring.widgets import attributes, box, button, described, menu, progress, text
from . import export

UNKEPT = {
    "blocked": "This browser blocks storage, so your work is not kept. Use Save in the Export menu.",
    "full": (
        "The browser’s storage is full, so your latest work is not kept. "
        "Use Save in the Export menu, or delete some of My analyses."
    ),
}


def _open_menu() -> html.Details:
    """Unlike the other menus it is always mounted, for the sake of the upload box's file input."""
    meaning = attributes(data_meaning="Or drop one anywhere on the page")
    return menu(
        "Open",
        dcc.Upload(html.Span("A file", className="like-button", **meaning), id="upload"),
        button("Paste a table", open_dialog("paste")),
        button("A blank table", ask("open", blank=True)),
        button("My analyses", ["list"], kind="apart"),
        id="open-menu",
    )


def _samples_menu() -> html.Details:
    entries = [
        described(entry["title"], entry["shows"], ask("open", sample=name), "sample")
        for name, entry in samples.catalogue().items()
    ]
    return menu("Samples", *entries, slot="samples")


def layout() -> html.Header:
    name = dcc.Input(id="source-title", type="text", maxLength=120, debounce=True, autoComplete="off")
    message = [
        html.Span(id="message-text", role="alert"),
        button("×", say(""), kind="icon", name="Dismiss"),
    ]
    return html.Header(
        [
            html.H1("cadash"),
            _open_menu(),
            _samples_menu(),
            box(
                "title", html.Label("Name of this analysis", htmlFor="source-title", className="unseen"), name
            ),
            *(text("Reading…", "status", **attributes(data_panel=name)) for name in ("open", "read")),
            progress("open"),
            text("Exporting…", "status exporting"),
            progress("export"),
            button("Undo", ["undo"], id="undo"),
            button("Redo", ["redo"], id="redo"),
            button("Help", open_dialog("help")),
            *export.layout(),
            button("PNG", ["pictureInView"], kind="primary", name="Export PNG", id="export-png"),
            box(
                "banners",
                box("banner", *message, id="message"),
                box(
                    "banner offline",
                    "The server cannot be reached. Your work is kept; the page will catch up.",
                ),
                *(box(f"banner {fault}", words, role="alert") for fault, words in UNKEPT.items()),
            ),
        ]
    )

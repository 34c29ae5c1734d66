"""The Dash app and its HTTP manners: size limits, a health route and a content policy."""

import base64
from pathlib import Path

import flask
from dash import Dash

from caengine import TableError

from . import limits, page
from .cache import digest
from .folders import ASSETS

# The browser itself then refuses any outside request. Dash and Plotly need inline scripts and styles.
CONTENT_POLICY = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:"
ON_FAILED_REQUEST = "(callback, result) => { if (result.error) window.cadash.channel.recover(); }"


def _launch(file: Path) -> dict[str, str]:
    limits.require(file.stat().st_size, limits.READING.upload_bytes, "bytes in the file")
    content = file.read_bytes()
    return {"name": file.name, "key": digest(content), "text": base64.b64encode(content).decode()}


def _guard(server: flask.Flask) -> None:
    server.config["MAX_CONTENT_LENGTH"] = limits.REQUEST_BYTES

    @server.before_request
    def _check_size() -> tuple[str, int] | None:
        try:
            limits.require(flask.request.content_length or 0, limits.REQUEST_BYTES, "bytes in one request")
            limits.check_json(flask.request.get_data())
        except TableError as error:
            return str(error), 413
        return None

    @server.after_request
    def _add_policy(response: flask.Response) -> flask.Response:
        response.headers["Content-Security-Policy"] = CONTENT_POLICY
        return response


def create_app(file: Path | None = None) -> Dash:
    """The dashboard; `file` is opened in each new browser tab."""
    app = Dash(
        __name__,
        title="cadash",
        update_title="",
        assets_folder=str(ASSETS),
        hooks={"callback_resolved": ON_FAILED_REQUEST},
        enable_mcp=False,
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">')
    app.server.add_url_rule(f"{app.config.routes_pathname_prefix}health", "health", lambda: {"status": "ok"})
    _guard(app.server)
    page.build(app, _launch(file) if file else None)
    return app


def create_server() -> flask.Flask:
    """The WSGI application of an installed cadash."""
    return create_app().server

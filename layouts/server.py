"""The Dash app and its routes: the panels' questions, size limits, health and a content policy."""

import base64
from pathlib import Path

import flask
from dash import Dash
from plotly.io.json import to_json_plotly

from caengine import TableError

from . import channel, page
from .folders import ASSETS
from .model import limits
from .model.cache import digest

# The browser itself then refuses any outside request. Dash and Plotly need inline scripts and styles.
CONTENT_POLICY = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:"


def _launch(file: Path) -> dict[str, str]:
    limits.require(file.stat().st_size, limits.READING.upload_bytes, "bytes in the file")
    content = file.read_bytes()
    return {"name": file.name, "key": digest(content), "text": base64.b64encode(content).decode()}


def _ask(name: str) -> flask.Response:
    try:
        limits.require(flask.request.content_length or 0, limits.REQUEST_BYTES, "bytes in one request")
        limits.check_json(flask.request.get_data())
    except TableError as error:
        reply, status = {**vars(channel.Reply(error=str(error))), "keys": {}}, 413
    else:
        sent = flask.request.get_json()
        if name not in page.ANSWERS or not isinstance(sent, dict):
            flask.abort(400)
        reply, status = channel.respond(name, page.ANSWERS[name], sent), 200
    return flask.Response(to_json_plotly(reply), status, mimetype="application/json")


def _add_policy(response: flask.Response) -> flask.Response:
    response.headers["Content-Security-Policy"] = CONTENT_POLICY
    return response


def _refuse_callbacks() -> None:
    """Dash's own callback route is not used, and would parse a request without the checks above."""
    if flask.request.method == "POST" and flask.request.endpoint != "ask":
        flask.abort(405)


def create_app(file: Path | None = None) -> Dash:
    """The dashboard; `file` is opened in each new browser tab."""
    app = Dash(
        __name__,
        title="cadash",
        update_title="",
        assets_folder=str(ASSETS),
        enable_mcp=False,
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">')
    server, prefix = app.server, app.config.routes_pathname_prefix
    server.config["MAX_CONTENT_LENGTH"] = limits.REQUEST_BYTES
    server.add_url_rule(f"{prefix}health", "health", lambda: {"status": "ok"})
    server.add_url_rule(f"{prefix}ask/<name>", "ask", _ask, methods=["POST"])
    server.before_request(_refuse_callbacks)
    server.after_request(_add_policy)
    page.build(app, _launch(file) if file else None)
    return app


def create_server() -> flask.Flask:
    """The WSGI application of an installed cadash."""
    return create_app().server

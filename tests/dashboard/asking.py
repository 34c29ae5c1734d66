"""Put questions to the panels as the browser does, without a browser."""

import base64
import json
import urllib.request

from plotly.io.json import to_json_plotly

from layouts import channel
from layouts.model import importing, samples
from layouts.page import ANSWERS


def sample(name):
    return samples.analysis(name).model_dump(mode="json")


def from_text(text):
    return importing.read(text.encode(), "table.csv", {}).model_dump(mode="json")


def from_counts(counts):
    """An analysis of these counts that has not been through the reader."""
    analysis = importing.blank().model_dump(mode="json")
    height, width = counts.shape
    rows = [{"id": i, "label": f"r{i}"} for i in range(height)]
    columns = [{"id": height + j, "label": f"c{j}"} for j in range(width)]
    table = {"rows": {"categories": rows}, "columns": {"categories": columns}, "cells": counts.tolist()}
    return analysis | {"table": table}


def changed(analysis, **parts):
    return analysis | {part: analysis[part] | fields for part, fields in parts.items()}


def question(analysis=None, file=None, **args):
    sent = {"args": args, **(analysis or {})}
    if analysis:
        sent["table"] = {"text": json.dumps(analysis["table"])}
    if file is not None:
        sent["file"] = {"text": base64.b64encode(file).decode()}
    return sent


def ask(panel, analysis=None, file=None, **args):
    """The final reply, as JSON would carry it. A fault of the program's own fails the test."""
    sent, props, data = question(analysis, file, **args), {}, None
    while True:
        reply = json.loads(to_json_plotly(channel.respond(panel, ANSWERS[panel], sent)))
        props, data = props | reply["props"], reply["data"] or data
        assert reply["error"] != channel.OWN_FAULT
        if not reply["progress"]:
            return reply | {"props": props, "data": data}
        sent["round"] = 1


def scene(analysis):
    return channel.Question(question(analysis)).scene


def words(tree):
    """The text of a tree of Dash components."""
    if isinstance(tree, list):
        return " ".join(filter(None, map(words, tree)))
    if isinstance(tree, dict):
        return words(tree.get("props", tree).get("children"))
    return "" if tree is None else str(tree)


def post(url, name, sent):
    """Ask a running server over HTTP."""
    headers = {"Content-Type": "application/json"}
    request = urllib.request.Request(f"{url}ask/{name}", json.dumps(sent).encode(), headers)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120) as response:
        return json.load(response)

"""From a click to the redrawn map, against a bare Dash app; and many users at once."""

import json
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from playwright.sync_api import sync_playwright

from tests.browser import chromium
from tests.browser.driver import ROOT, TITLES, Dashboard, serving
from tests.dashboard.crowd import wrong_answers

from .timing import Row, duration, report

CLICKS = 6
TARGET = 2
# From the click until the frame after Plotly has drawn.
TIME_A_CLICK = """(control) => new Promise((resolve) => {
  const start = performance.now();
  document.querySelector("#map .js-plotly-plot").once("plotly_afterplot", () =>
    requestAnimationFrame(() => resolve((performance.now() - start) / 1000)));
  control.click();
})"""
# The same for a change in the Data panel, where only a drawing with other points counts.
TIME_A_CHANGE = """(change) => new Promise((resolve) => {
  const [start, plot] = [performance.now(), document.querySelector("#map .js-plotly-plot")];
  const points = () => JSON.stringify(plot.data.map((trace) => trace.x));
  const before = points();
  const wait = () => plot.once("plotly_afterplot", () => points() === before ? queueMicrotask(wait)
    : requestAnimationFrame(() => resolve((performance.now() - start) / 1000)));
  wait();
  modules.status.tell("survey", change);
})"""
# Renaming a side changes the table's content key, so the toggle that follows finds no cached fit.
RENAME = "(title) => modules.edits.edit([['put', ['table', 'columns', 'title'], title]])"
FIGURE = "({data: plot.data, layout: plot.layout})"


def _cadash(app: Dashboard, controls: list[Any]) -> tuple[float, dict[str, Any]]:
    times, figures = [], []
    for click in range(CLICKS):
        app.page.evaluate(RENAME, f"Columns {time.time_ns() % 10**6:06}")
        app.settle()
        times.append(controls[click % 2].evaluate(TIME_A_CLICK))
        app.settle()
        figures.append(app.plot("map", FIGURE))
    box = app.page.locator("#map").bounding_box()
    size = {"width": box["width"], "height": box["height"]}
    config = {"edits": {"annotationTail": True}, "showSendToCloud": False}
    return statistics.median(times), {"figures": figures[:2], "size": size, "config": config}


def _bare(browser: Any, drawn: dict[str, Any]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "figures.json"
        file.write_text(json.dumps(drawn), encoding="utf-8")
        with serving(file, command=[sys.executable, "-m", "benchmarks.bare_app"]) as url:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(url)
            page.wait_for_selector("#map .point")
            times = []
            for click in range(CLICKS):
                page.wait_for_timeout(250)
                times.append(page.locator("#toggle input").nth(1 - click % 2).evaluate(TIME_A_CLICK))
            page.close()
    return statistics.median(times)


def _large_table() -> str:
    random = np.random.default_rng(0)
    rates = np.exp(3 + 0.4 * random.normal(size=(2000, 3)) @ random.normal(size=(3, 200)) / 2)
    return pd.DataFrame(random.poisson(rates)).add_prefix("c").add_prefix("r", axis=0).to_csv()


def _toggles(app: Dashboard) -> Iterator[tuple[str, list[Any]]]:
    """Sets the page up for each case in turn, and gives its name and the controls to click."""
    methods = [app.page.locator(f"#settings-method input[value={m}]") for m in ("monotone", "classical")]
    switch = [app.page.get_by_role("switch").last] * 2
    for name in (name for name in TITLES if name != "bread"):  # whose ticks take no order
        app.sample(name)
        if name == "hair_eye_sex":
            yield f"{name}, fading", [app.page.locator("#view-fade input")] * 2
            continue
        app.tick("Classical")
        yield f"{name}, order on and off", methods
        app.constrain("share a score", categories=app.labels("columns")[1:3])
        yield f"{name}, a constraint", switch
    app.upload("large.csv", _large_table())
    app.constrain("share a score", categories=["c0", "c1"])
    yield "2,000 x 200, a constraint", switch
    app.switch("share a score")
    yield "2,000 x 200, order on and off", methods


def redraws() -> Iterator[Row]:
    with sync_playwright() as playwright, serving() as url:
        browser = chromium.launch(playwright)
        app = Dashboard(browser.new_page(viewport={"width": 1366, "height": 768}), url, watch=False)
        toggles = []
        for what, controls in _toggles(app):
            ours, drawn = _cadash(app, controls)
            toggles.append(ours)
            bare = _bare(browser, drawn)
            measured = f"{ours / bare:.2f} x ({duration(ours)} against {duration(bare)})"
            yield Row(f"Toggle to map: {what}", measured, f"at most {TARGET} x", ours <= TARGET * bare)
        yield from _survey_changes(app, statistics.median(toggles))


def _respondents() -> str:
    random = np.random.default_rng(0)
    words = np.array(["Oak", "Ash", "Elm", "Fir", "Yew"])
    people = {f"Topic{k}x": np.char.add(random.choice(words, 100_000), str(k)) for k in range(38)}
    return pd.DataFrame(
        people
        | {
            "Sex": random.choice(["Man", "Woman"], 100_000),
            "Weight": random.gamma(4, 0.25, 100_000).round(3) + 0.01,
        }
    ).to_csv(index=False)


def _survey_changes(app: Dashboard, toggle: float) -> Iterator[Row]:
    """Each change is one not made before, so that no cached count serves it."""
    app.upload("people.csv", _respondents())
    changes = {
        "a variable": lambda k: {"field": "rows", "value": f"v:Topic{k + 2}x"},
        "the weight": lambda k: {"field": "weight", "value": "" if k % 2 else "Weight"},
        "a filter": lambda k: {"toggle": "Topic20x", "value": ["Oak20", "Ash20", "Elm20", "Fir20"][k]},
    }
    for what, change in changes.items():
        times = []
        for k in range(4):
            if what == "the weight":
                app.choose("survey-columns", f"Topic{k + 10}x")
            times.append(app.page.evaluate(TIME_A_CHANGE, change(k)))
            app.settle()
        ours = statistics.median(times)
        measured = f"{ours / toggle:.2f} x ({duration(ours)} against {duration(toggle)})"
        yield Row(
            f"Changing {what}, 100,000 respondents x 40", measured, "at most 3 x a toggle", ours <= 3 * toggle
        )


def crowd() -> Row:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        number, url = listener.fileno(), f"http://127.0.0.1:{listener.getsockname()[1]}/"
        command = [
            "-m",
            "gunicorn",
            "--workers=2",
            "--threads=4",
            "--log-level=error",
            f"--bind=fd://{number}",
        ]
        with subprocess.Popen(
            [sys.executable, *command, "app:server"], cwd=ROOT, pass_fds=[number]
        ) as server:
            try:
                wrong = wrong_answers([url], users=20, rounds=30)
            finally:
                server.terminate()
    return Row(
        "20 users, 30 requests each, two gunicorn workers", f"{wrong} wrong or failed", "none", not wrong
    )


def run() -> list[Row]:
    return [*redraws(), crowd()]


if __name__ == "__main__":
    sys.exit(report(run()))

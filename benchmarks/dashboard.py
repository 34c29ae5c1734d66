"""What a load and a toggle cost, against a bare Dash app; how much is on the page; and many users at once.

python -m benchmarks.dashboard [--only SAMPLE]
"""

import argparse
import contextlib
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
from tests.browser.driver import ROOT, TITLES, WINDOW, Dashboard, callback_of, serving
from tests.dashboard.crowd import wrong_answers

from .browser_costs import IN_VIEW, MOUNTED, PLOT_SHARE, Meter, Toggle
from .timing import Row, duration, report

CLICKS = 24
LARGE_CLICKS = 4  # each waits many seconds for its tests
WARM_UP = 2  # clicks that do not count, since the bare app has only just been loaded
LOADS = 3
MOST_WORK = 3
MOST_WAIT = 1.7
LARGE = "2,000 x 200"
# From a change in the Data panel until the frame after Plotly has drawn other points.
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


def _large_table() -> str:
    random = np.random.default_rng(0)
    rates = np.exp(3 + 0.4 * random.normal(size=(2000, 3)) @ random.normal(size=(3, 200)) / 2)
    return pd.DataFrame(random.poisson(rates)).add_prefix("c").add_prefix("r", axis=0).to_csv()


class Bare:
    """The bare app, which draws the two figures that it was last given."""

    def __init__(self, browser: Any, url: str, file: Path) -> None:
        self.url, self._file = url, file
        self._meter = Meter(browser.new_page(viewport=WINDOW))

    def open(self, drawn: dict[str, Any]) -> None:
        self._file.write_text(json.dumps(drawn), encoding="utf-8")
        self._meter.load(self.url)

    def toggle(self, click: int) -> Toggle:
        return self._meter.toggle(self._meter.page.locator("#toggle input").nth(1 - click % 2))


@contextlib.contextmanager
def _bare_app(browser: Any) -> Iterator[Bare]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "figures.json"
        with serving(file, command=[sys.executable, "-m", "benchmarks.bare_app"]) as url:
            yield Bare(browser, url, file)


def _ratio(what: str, ours: list[float], bare: list[float], most: float) -> Row:
    cost, least = statistics.median(ours), statistics.median(bare)
    measured = f"{cost / least:.2f} x ({duration(cost)} against {duration(least)})"
    return Row(what, measured, f"at most {most} x", cost <= most * least)


def _controls(app: Dashboard, name: str) -> tuple[str, list[Any]]:
    """Open a table, and give what can be toggled on it, with the two controls that do so."""
    if name == LARGE:
        app.upload("large.csv", _large_table())
    else:
        app.sample(name)
    if name in ("bread", "hair_eye_sex"):  # neither takes an order
        app.unfold("Map")
        return "a flip", [app.page.locator("#flip-x")] * 2
    switches = app.page.get_by_role("switch")
    if name == LARGE:
        app.constrain("share a score", categories=app.labels("columns")[:2])
    if switches.count():
        return "a constraint", [switches.last] * 2
    methods = [app.page.locator(f"#settings-method input[value={m}]") for m in ("monotone", "classical")]
    return "order on and off", methods[::-1] if methods[0].is_checked() else methods


def _fresh_toggle(app: Dashboard, meter: Meter, control: Any) -> Toggle:
    app.page.evaluate(RENAME, f"Columns {time.time_ns() % 10**6:06}")
    app.settle()
    app.requests.clear()
    return meter.toggle(control)


def _drawn(app: Dashboard, meter: Meter, controls: list[Any]) -> dict[str, Any]:
    """What the bare app needs to draw the two maps that the controls give."""
    figures = []
    for control in controls:
        _fresh_toggle(app, meter, control)
        figures.append(app.plot("map", FIGURE))
    box = app.page.locator("#map").bounding_box()
    size = {"width": box["width"], "height": box["height"]}
    config = {"edits": {"annotationTail": True}, "showSendToCloud": False}
    return {"figures": figures, "size": size, "config": config}


def _toggles(
    app: Dashboard, meter: Meter, controls: list[Any], bare: Bare, clicks: int
) -> tuple[list[Toggle], list[Toggle]]:
    """Our clicks and the bare app's. They take turns, as the machine's speed drifts within a minute."""
    bare.open(_drawn(app, meter, controls))
    ours, theirs = [], []
    for click in range(-WARM_UP, clicks):
        ours.append(_fresh_toggle(app, meter, controls[click % 2]))
        theirs.append(bare.toggle(click))
    return ours[WARM_UP:], theirs[WARM_UP:]


def _loads(browser: Any, url: str, bare_url: str) -> Row:
    work: dict[str, list[float]] = {url: [], bare_url: []}
    for address in [url, bare_url] * LOADS:
        with browser.new_page(viewport=WINDOW) as page:
            work[address].append(Meter(page).load(address))
    return _ratio("Work for a load", work[url], work[bare_url], MOST_WORK)


def _screen(app: Dashboard) -> Iterator[Row]:
    """The page as a first visit finds it."""
    seen = app.page.evaluate(IN_VIEW)
    yield Row("Mounted components", str(app.page.evaluate(MOUNTED)), "about 150", None)
    yield Row("Words and controls in view", f"{seen['words']}, {seen['controls']}", "about 180, 35", None)
    for _ in range(2):
        table, least = ("open", 0.3) if app.page.is_visible("#grid") else ("folded", 0.4)
        share = app.page.evaluate(PLOT_SHARE)
        what = f"The plot's share of the window, table {table}"
        yield Row(what, f"{share:.1%}", f"at least {least:.0%}", share >= least)
        app.page.click("#pane-folded")
        app.settle()


def page_costs(only: str | None = None) -> Iterator[Row]:
    names = [only] if only else [*TITLES, LARGE]
    with sync_playwright() as playwright, serving() as url:
        browser = chromium.launch(playwright)
        app = Dashboard(browser.new_page(viewport=WINDOW), url)
        meter, waits = Meter(app.page), []
        yield from _screen(app)
        with _bare_app(browser) as bare:
            for name in names:
                what, controls = _controls(app, name)
                ours, theirs = _toggles(app, meter, controls, bare, LARGE_CLICKS if name == LARGE else CLICKS)
                called = list(dict.fromkeys(filter(None, map(callback_of, app.requests))))
                if name == names[0]:
                    yield _loads(browser, url, bare.url)
                    yield Row("Callbacks after a toggle", ", ".join(called), "at most 2", len(called) <= 2)
                work = [[toggle.work for toggle in side] for side in (ours, theirs)]
                wait = [[toggle.wait for toggle in side] for side in (ours, theirs)]
                yield _ratio(f"Work for a toggle: {name}, {what}", work[0], work[1], MOST_WORK)
                yield _ratio(f"Click to map: {name}, {what}", wait[0], wait[1], MOST_WAIT)
                waits += wait[0]
                if app.page.is_visible("#flip-x"):
                    app.unfold("Map")
        if not only:
            yield from _survey_changes(app, statistics.median(waits))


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


def run(only: str | None = None) -> list[Row]:
    return list(page_costs(only)) if only else [*page_costs(), crowd()]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.dashboard")
    parser.add_argument("--only", choices=list(TITLES), help="measure this sample alone")
    sys.exit(report(run(parser.parse_args().only)))

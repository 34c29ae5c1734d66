"""`cadash.show` and the notebook summaries."""

import json
import socket
import subprocess
import sys
import urllib.request

import pandas as pd
import pytest

import caengine as ca
import layouts as cadash
from layouts.model.sources import frames
from tests.dashboard.asking import opened, scene
from tests.engine.plain import ROOT, sample

SMOKING = sample("smoking")


def test_labels_stay_text_in_a_figure_and_in_a_summary():
    table = SMOKING.rename({"Secretaries": "<b>x</b>"}).assign(**{"<i>none": 0})
    with pytest.warns(ca.TableWarning):
        fit = ca.analyze(table)
    assert "<b>x" not in cadash.figure(fit).to_json().replace("\\u003c", "<").replace("\\u003e", ">")
    summary = fit._repr_html_()
    assert "87.8%" in summary
    assert "&lt;i&gt;none" in summary


def shown(data):
    return opened(frames.saved(data), "a.cadash.json")["analysis"]


def test_a_frame_opens_as_what_it_is():
    answers = pd.read_csv(ROOT / "tests/data/science.csv")
    crossed = pd.crosstab(answers["Age"], answers["B"])
    for data, expected in [
        (pd.crosstab(answers["Age"], answers["B"], margins=True), crossed),
        (ca.tabulate(answers, "Age", "B"), crossed),
        (answers.sample(frac=1, random_state=0)[["Age", "B"]], crossed),
        (sample("mozzarella"), sample("mozzarella")),
        (SMOKING.to_numpy() / 8, SMOKING / 8),
    ]:
        assert shown(data)["table"]["cells"] == expected.to_numpy().tolist()


def test_a_categorical_keeps_its_order_and_a_gap_is_excluded():
    steps = ["meh", "wow", "huh"]
    answers = pd.DataFrame({"Shop": list("ab") * 30, "Mood": pd.Categorical(steps[::-1] * 20, steps, True)})
    assert [c["label"] for c in shown(answers)["table"]["columns"]["categories"]] == steps
    assert "1 cell excluded" in scene(shown(SMOKING.mask(SMOKING == 33))).result.fit.name


def test_a_notebook_gets_the_page_and_its_next_cell(monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel", object())
    monkeypatch.setattr("webbrowser.open", pytest.fail)
    page = cadash.show(SMOKING, port=0)
    try:
        assert f'<iframe src="{page.url}"' in page._repr_html_()
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            f"{page.url}_dash-layout"
        ) as reply:
            start = json.load(reply)["props"]["children"][-1]["props"]["data"]
        assert start["launch"]["name"] == "From Python.cadash.json"
    finally:
        page.close()
    socket.create_server(
        ("127.0.0.1", int(page.url.rstrip("/").rpartition(":")[2]))
    ).close()  # it is free again


def test_closing_survives_a_request_that_wakes_the_server_at_the_same_moment(monkeypatch):
    page = cadash.show(SMOKING, port=0, browser=False, block=False)
    trigger = page._server.trigger
    wake = trigger._physical_pull

    def wake_after_another():
        wake()
        page._thread.join()
        wake()

    monkeypatch.setattr(trigger, "_physical_pull", wake_after_another)
    page.close()
    page.close()
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", int(page.url.rstrip("/").rpartition(":")[2])))


def test_a_script_waits_for_the_user():
    code = "import layouts; layouts.show([[3, 1], [1, 4]], port=0, browser=False)"
    with subprocess.Popen(
        [sys.executable, "-c", code], cwd=ROOT, stdout=subprocess.PIPE, text=True
    ) as script:
        try:
            assert "Ctrl+C" in script.stdout.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                script.wait(0.5)
        finally:
            script.kill()

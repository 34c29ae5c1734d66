import base64
import io
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest

import caengine as ca
from layouts.folders import SAMPLES
from layouts.model.samples import catalogue
from tests.dashboard.asking import changed, export, from_counts, opened, sample, scene, stored
from tests.figures import PEERS


def exported(analysis, kind):
    return base64.b64decode(stored(export(analysis, kind), "exported")["content"])


def elaborate():
    analysis = sample("mozzarella")
    columns = [c["id"] for c in analysis["table"]["columns"]["categories"]]
    analysis["table"]["rows"]["categories"][4]["role"] = "supplementary"
    constraints = [
        {"kind": "remove", "side": "rows", "factors": ["Colour"]},
        {"kind": "trend", "side": "columns", "degree": 2},
        {"kind": "contrast", "side": "columns", "categories": columns, "text": "0 0 -1 1.5"},
    ]
    settings = {"constraints": constraints, "components": [1, 2], "response": "rows"}
    settings["column_scores"] = {"categories": columns, "text": "1 2 4 8"}
    return changed(analysis, settings=settings)


@pytest.mark.parametrize("name", [*catalogue(), "elaborate"])
def test_the_script_repeats_the_analysis(name, monkeypatch):
    monkeypatch.chdir(SAMPLES)
    analysis = changed(elaborate() if name == "elaborate" else sample(name), view={"flips": [1]})
    found = {}
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        exec(exported(analysis, "script"), found)
    shown = scene(analysis)
    points = found["categories"] if name == "hair_eye_sex" else pd.concat([found["rows"], found["columns"]])
    np.testing.assert_allclose(found["inertias"], shown.result.fit.inertias, atol=1e-12)
    np.testing.assert_allclose(points, np.vstack([group.coordinates for group in shown.groups]), atol=1e-10)


def test_the_workbook_holds_the_peers_figures():
    book = openpyxl.load_workbook(
        io.BytesIO(exported(changed(sample("smoking"), view={"scaling": "standard"}), "workbook"))
    )
    lines = {sheet.title: {row[0]: row[1:] for row in sheet.values} for sheet in book}
    peer = PEERS["classical"]["smoking"]
    assert lines["Table"]["Secretaries"] == (10, 6, 7, 2)
    assert [lines["Inertias"][axis][0] for axis in "123"] == pytest.approx(peer["inertias"])
    assert lines["Coordinates"]["Heavy"][:2] == pytest.approx(np.negative(peer["column_standard"][3]))
    assert lines["Diagnostics"]["Heavy"][4:6] == pytest.approx(peer["column_contributions"][3])
    assert lines["Row profiles"]["Secretaries"] == pytest.approx(np.array([10, 6, 7, 2]) / 25)
    assert len(book["Map"]._charts[0].series) == 2
    assert lines["Settings"]["Scaling"] == ("standard",)


@pytest.mark.parametrize("name", catalogue())
def test_a_samples_csv_reads_back_the_same(name):
    analysis = sample(name)
    back = opened(exported(analysis, "csv"), "t.csv")["analysis"]["table"]
    if burt := analysis["table"]["burt"]:
        assert back["cells"] == burt["counts"]
        return
    assert back["cells"] == analysis["table"]["cells"]
    for side in "rows", "columns":
        kept = ("id", "label", "role", "factors")
        assert [[c[k] for k in kept] for c in back[side]["categories"]] == [
            [c[k] for k in kept] for c in analysis["table"][side]["categories"]
        ]


@pytest.mark.parametrize("seed", range(40))
def test_any_csv_reads_back_the_same(seed):
    random = np.random.default_rng(seed)
    shape = random.integers(2, 7, 2)
    counts = random.integers(1, 3000, shape) / random.choice([1, 1, 1000, 7, 1e9])
    analysis = from_counts(counts)
    pool = [
        "=1+1",
        "-",
        "+2",
        "@a",
        "'=b",
        "007",
        "None",
        "NA",
        "1",
        "2",
        "2020",
        "a,b",
        'say "x"',
        "a;b",
        "서울",
        "%{x}",
        "#1",
        "1.5",
    ]
    labels = random.permutation(pool).tolist()
    for side in "rows", "columns":
        for category in analysis["table"][side]["categories"]:
            category["label"] = labels.pop()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ca.TableWarning)
        back = ca.read_table(io.BytesIO(exported(analysis, "csv")))
    assert back.to_numpy().tolist() == counts.tolist()
    assert [*back.index, *back.columns] == [
        c["label"] for s in ("rows", "columns") for c in analysis["table"][s]["categories"]
    ]

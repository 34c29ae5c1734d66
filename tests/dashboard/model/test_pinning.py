"""Stored analyses keep their table. Release b26e104 wrote tests/data/released, inertias and all."""

import base64
import io
import json
from pathlib import Path

import pandas as pd
import pytest

from layouts.model.sources import files, importing
from layouts.wiring.snapshot import Snapshot
from tests.dashboard.asking import FILES, action, ask, changed, opened, said, scene, stored, stores_of

FOLDER = Path(__file__).parents[2] / "data" / "released"
NAMES = sorted(path.stem for path in FOLDER.glob("*.json"))


def released(name):
    content = json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))
    FILES[content["saved"]["source"]["file"]] = content["saved"]["file"]
    return content["saved"], content["inertias"]


def from_file(saved):
    return opened(json.dumps(saved).encode(), "work.cadash.json")["analysis"]


def from_browser(saved):
    text = json.dumps({part: value for part, value in saved.items() if part != "file"})
    return action(ask("open", asked={"kept": text, "entry": {}}), "load")


def read_again(analysis):
    """With a filter that keeps everybody, or for a cross-tab with no change at all."""
    if not analysis["source"]["variables"]:
        return ask("read", analysis, asked=[{"choice": {}}])
    key = analysis["source"]["file"]
    now = Snapshot(stores_of(analysis), {"file": FILES[key]})
    found = files.reading_of(now.file(key), now.source.name, now.source.options)
    name = next(v.name for v in found.variables if v.kind == "category" and 1 < len(v.levels) < 20)
    return ask("survey", analysis, asked=[{"field": "filter", "value": name}])


def outline(analysis):
    table = analysis["table"]
    sides = [
        (table[side]["title"], [(c["id"], c["label"], c["role"]) for c in table[side]["categories"]])
        for side in ("rows", "columns")
    ]
    titles = table["burt"] and [about["title"] for about in table["burt"]["about"].values()]
    base = table["base"] and [table["base"][field] for field in ("weight", "respondents")]
    return sides, table["cells"], titles, base, analysis["settings"], analysis["source"]["title"]


@pytest.mark.parametrize("reopen", [from_file, from_browser])
@pytest.mark.parametrize("name", NAMES)
def test_an_analysis_of_the_release_keeps_its_table_when_read_again(name, reopen):
    saved, inertias = released(name)
    analysis = reopen(saved)
    again = action(read_again(analysis), "reread")
    assert outline(again) == outline(analysis)
    for each in (analysis, again):
        assert list(scene(each).result.fit.inertias) == pytest.approx(inertias)
        assert "no answer" not in said(each)


def test_respondents_are_found_though_their_bands_are_now_read_in_another_order():
    weighted, multiple = (scene(from_file(released(f"bands-{name}")[0])) for name in ("weighted", "multiple"))
    assert weighted.result.data.link.has_respondents
    records = multiple.result.burt.records
    stored_order = multiple.result.burt.all_categories["Income"]
    people = pd.read_csv(io.BytesIO(multiple.result.data.content))
    assert stored_order == ("$40-75k", "Under $40k", "$75k+")
    assert [stored_order[code] for code in records.codes["Income"]] == people["Income"].tolist()


def science_in_format_1(transposed=False):
    """Its first two questions crossed, which was the guess then, with one category renamed."""
    saved, _ = released("science-default")
    people = pd.read_csv(Path(__file__).parents[3] / "sample_tables" / "science.csv")
    counts = pd.crosstab(people.iloc[:, 0], people.iloc[:, 1])
    counts = counts.T if transposed else counts
    sides = [
        {"title": axis.name, "categories": [{"id": start + k, "label": str(x)} for k, x in enumerate(axis)]}
        for start, axis in ((1, counts.index), (11, counts.columns))
    ]
    sides[0]["categories"][0]["label"] = "Renamed"
    source = {"name": "science.csv", "file": saved["source"]["file"], "variables": list(people)}
    table = {"rows": sides[0], "columns": sides[1], "cells": counts.to_numpy().tolist()}
    return from_file({"format": "cadash-analysis", "version": 1, "table": table, "source": source})


@pytest.mark.parametrize("transposed", [False, True])
def test_a_table_of_format_1_is_traced_to_its_variables(transposed):
    analysis = science_in_format_1(transposed)
    reply = read_again(analysis)
    assert outline(action(reply, "reread"))[:2] == outline(analysis)[:2]
    assert reply["actions"][0][2] is False  # no edit was dropped


def test_a_table_that_no_reading_gives_is_not_replaced_in_silence():
    analysis = science_in_format_1()
    cells = [[cell + 1 for cell in line] for line in analysis["table"]["cells"]]
    analysis = changed(analysis, table={"cells": cells})
    assert "no reading of its file" in said(analysis)
    assert read_again(analysis)["actions"][0][2] is True


def test_what_was_resolved_outweighs_a_later_guess():
    crossed = action(read_again(science_in_format_1()), "reread")
    left_open = changed(crossed, source={"options": {}})  # as if the crossing had been the guess
    assert outline(action(read_again(left_open), "reread")) == outline(crossed)


@pytest.mark.parametrize("is_edited", [False, True])
@pytest.mark.parametrize("name", ["pivots", "ponds", "digs"])
def test_a_crosstab_of_the_release_keeps_its_block_and_columns_under_other_options(name, is_edited):
    saved = json.loads((FOLDER / "crosstabs" / f"{name}.json").read_text(encoding="utf-8"))
    content, cells = base64.b64decode(saved["file"]), saved["table"]["cells"]
    FILES[saved["source"]["file"]] = saved["file"]
    analysis = from_file(saved)
    if is_edited:
        analysis["table"]["cells"][0][-1] += 1
        analysis["table"]["rows"]["categories"][1]["label"] = "Renamed"
    assert importing.read(content, name, analysis["source"]["options"]).table.cells != cells  # today's guess
    dialog = {"trial": stored(ask("read", analysis, asked=[{"open": True}]), "trial")}
    for field, value in ("decimal", "."), ("encoding", "cp1252"):
        reply = ask("read", analysis, dialog, asked=[{"field": field, "value": value}])
        assert action(reply, "reread")["table"]["cells"] == cells
        assert reply["actions"][-1][2] == is_edited  # whether it says that edits were dropped

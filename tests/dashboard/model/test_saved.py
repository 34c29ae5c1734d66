"""Saved analyses. The files in tests/data/saved stay for good: every later release must open them whole."""

import json
from pathlib import Path

import numpy as np
import pytest

from tests.dashboard.asking import action, ask, opened, scene, stored
from tests.engine.plain import reference
from tests.figures import DERIVED, PEERS

FOLDER = Path(__file__).parents[2] / "data" / "saved"
INERTIAS = {
    "v1-restricted": DERIVED["mozzarella"]["polynomial_components_1_2_equal_OS3_OS4"],
    "v1-multiple": PEERS["multiple"]["hair_eye_sex"]["indicator_inertias"],
    "v2-multiple-with-source": PEERS["multiple"]["hair_eye_sex"]["indicator_inertias"],
    "v2-grid-styled": [
        0.06711584761,
        0.003698942635,
        0.00155076019,
    ],  # a plain SVD, whose first axis is in order
    "v3-diagonal": reference("extensions")["excluded_cells"][0]["inertias"],
    "v3-subset": reference("extensions")["subset"][0]["inertias"],
    "v3-partial": reference("extensions")["canonical"][1]["inertias"],
}


def reopened(content):
    return opened(content, "work.cadash.json")


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


@pytest.mark.parametrize("name", INERTIAS)
def test_a_released_format_opens_whole(name):
    content = (FOLDER / f"{name}.json").read_bytes()
    reply, saved = reopened(content), json.loads(content)
    analysis = reply["analysis"]
    assert (action(reply, "holdFile") or {}).get("text") == saved.pop("file", None)
    assert holds(analysis, saved | {"version": 3})
    assert list(scene(analysis).result.fit.inertias) == pytest.approx(INERTIAS[name])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda saved: saved.update(version=4), "newer cadash, in format version 4"),
        (lambda saved: saved.update(file="YQ=="), "source file in it"),
        (lambda saved: saved.update(format="other"), "not an analysis"),
        (lambda saved: saved.pop("version"), "no format version"),
        (lambda saved: saved["table"]["cells"].pop(), "do not fill 9 rows"),
        (lambda saved: saved["settings"].update(method="magic"), "settings.method"),
        (lambda saved: saved["view"].update(row_colour="url(x)"), "view.row_colour"),
        (lambda saved: saved["settings"].update(replicates=10**7), "limit is 9,999"),
    ],
)
def test_a_faulty_file_is_refused_by_cause(spoil, cause):
    saved = json.loads((FOLDER / "v1-restricted.json").read_bytes())
    spoil(saved)
    assert cause in reopened(json.dumps(saved).encode())["error"]


def places(node):
    children = node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ()
    for key, child in children:
        yield node, key
        yield from places(child)


@pytest.mark.parametrize("seed", range(200))
def test_a_damaged_file_gives_an_analysis_or_a_refusal(seed):
    random = np.random.default_rng(seed)
    content = (FOLDER / f"{list(INERTIAS)[seed % 2]}.json").read_bytes()
    if seed % 3:
        saved = json.loads(content)
        spots = list(places(saved))
        node, key = spots[random.integers(len(spots))]
        junk = [None, -1, 0, 1e308, float("nan"), 10**30, "", "x", "\ud800", [], {}, True, [[1]]]
        node[key] = junk[random.integers(len(junk))]
        content = json.dumps(saved).encode()
    else:
        at = random.integers(len(content))
        content = content[:at] + random.bytes(random.integers(3)) + content[at + random.integers(1, 40) :]
    reply = reopened(content)
    assert bool(reply["error"]) != bool(reply["analysis"])
    if reply["analysis"]:
        drawn = ask("map", reply["analysis"])
        assert drawn["error"] or stored(drawn, "trace")["axes"]


@pytest.mark.parametrize("seed", range(60))
def test_damaged_pasted_text_gives_a_table_or_a_refusal(seed):
    random = np.random.default_rng(seed)
    text = list("Drug\tPoor\tFair\tGood\nA\t5\t1\t10\nB\t5\t3\t3\nC\t10\t6\t12\n")
    for at in random.integers(len(text), size=random.integers(1, 9)):
        text[at] = random.choice(["", "\t", "\n", '"', "-", "é", "1e999", ",", "\0", " ", "%"])
    reply = opened("".join(text).encode(), "Pasted text")
    if reply["analysis"]:
        drawn = ask("map", reply["analysis"])
        assert drawn["error"] or stored(drawn, "map-figure")
    is_refused = reply["error"] or action(reply, "tell")  # the second opens the file options, with the cause
    assert bool(is_refused) != bool(reply["analysis"])

"""The server under many users, and at its limits with its memory capped."""

import base64
import gzip
import io
import json
import re
import subprocess
import sys
import urllib.error
import urllib.request
import zipfile

import numpy as np
import pytest
import xlsxwriter

from layouts.model.cache import digest
from layouts.model.results import two_way as result
from layouts.server import create_app
from tests.browser.driver import ROOT, SAMPLES, serving
from tests.dashboard.asking import (
    APP,
    ROUTE,
    ask,
    call,
    changed,
    from_counts,
    post,
    question,
    sample,
    stored,
    upload,
)
from tests.dashboard.crowd import wrong_answers

CAPPED = """
import os, resource, runpy
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["MALLOC_ARENA_MAX"] = "1"
resource.setrlimit(resource.RLIMIT_AS, (2_000_000_000, resource.RLIM_INFINITY))
runpy.run_path("app.py", run_name="__main__")
"""


@pytest.fixture(scope="module")
def capped():
    with serving(
        command=[sys.executable, "-c", CAPPED] if sys.platform == "linux" else [sys.executable, "app.py"]
    ) as url:
        yield url


def test_twenty_users_on_two_workers_get_their_own_results(capped):
    with serving() as second:
        assert wrong_answers([capped, second]) == 0


def far_cell():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["a", 1, 2])
        sheet.write(1_048_575, 16_383, 1)
    return content.getvalue()


def swollen_workbook():
    content = io.BytesIO(far_cell())
    with (
        zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/sharedStrings2.xml", "w") as part,
    ):
        for _ in range(320):
            part.write(b" " * 1_000_000)
    return content.getvalue()


def many_categories():
    return ("A,B,n\n" + "".join(f"a{k % 7000},b{k % 3},1\n" for k in range(21_000))).encode()


def read_again(content, options):
    """The question that reads an opened file with other options."""
    source = {"name": "t.csv", "file": digest(content), "options": {}, "resolved": {}}
    analysis = changed(sample("drugs"), source=source)
    return question("read", analysis, asked=[{"choice": options}], file=base64.b64encode(content).decode())


PAST_A_LIMIT = {
    "upload": lambda: upload(b"1,2\n" * 12_600_000, "big.csv"),
    "cells in a file": lambda: upload(
        b"".join(b"r%d," % i + b"3,4," * 500 + b"5\n" for i in range(1002)), "t.csv"
    ),
    "cells from the browser": lambda: question("map", from_counts(np.ones((1001, 1000), int))),
    "used range": lambda: upload(far_cell(), "far.xlsx"),
    "unpacked size": lambda: upload(swollen_workbook(), "swollen.xlsx"),
    "label": lambda: upload(b",a,b\n" + b"x" * 600 + b",1,2\ny,3,1\n", "t.csv"),
    "categories": lambda: read_again(many_categories(), {"rows": ["A"], "columns": ["B"]}),
    "replicates": lambda: question("summary", changed(sample("drugs"), settings={"replicates": 10**9})),
    "ordered": lambda: question(
        "map", changed(from_counts(np.ones((3, 300), int)), settings={"ordered": "columns"})
    ),
    "saved values": lambda: upload(b'{"a":[' + b"[]," * 6_000_000 + b"[]]}", "a.json"),
}


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_past_a_limit_the_refusal_names_it_and_points_to_the_library(capped, limit):
    reply = post(capped, PAST_A_LIMIT[limit]())
    error = (
        reply["error"] or reply["actions"][-1][2]["unread"]["problem"]
    )  # the second opens the file options
    assert "limit" in error
    assert "caengine" in error


def test_the_largest_table_is_analysed_under_the_cap(capped):
    counts = np.random.default_rng(0).integers(0, 9, (2000, 500))
    assert (
        len(stored(post(capped, question("map", from_counts(counts))), "map-figure")["data"][0]["x"]) == 2000
    )


def test_an_oversized_request_is_refused_unparsed(capped):
    with pytest.raises(urllib.error.HTTPError, match="413"):
        post(capped, {"inputs": [[]] * 6_000_000})


def test_a_compressed_request_cannot_pass_the_limits_by():
    body, headers = (
        gzip.compress(json.dumps(question("map", sample("drugs"))).encode()),
        {"Content-Encoding": "gzip"},
    )
    assert APP.server.test_client().post(f"/{ROUTE}", data=body, headers=headers).status_code == 415


def test_a_script_is_compressed_once_and_a_reply_never(monkeypatch):
    client, accepts = APP.server.test_client(), {"Accept-Encoding": "gzip"}
    script = re.search(r'src="([^"]*/dash_renderer\.[^"]*)"', client.get("/").text)[1]
    packed = client.get(script, headers=accepts).data
    assert gzip.decompress(packed) == client.get(script).data
    monkeypatch.delattr(gzip, "compress")
    assert client.get(re.sub(r"m\d+\.", "m1.", script), headers=accepts).data == packed
    reply = client.post(f"/{ROUTE}", json=question("map", sample("drugs")), headers=accepts)
    assert "map-figure" in reply.json["response"]


def test_a_file_that_the_worker_lacks_is_asked_for_and_a_lost_one_is_named():
    analysis = changed(sample("drugs"), source={"file": "0" * 64})
    assert call(question("read", analysis, asked=[{"open": True}]))["missing"] == {"file": "0" * 64}
    assert "no longer in this browser" in ask("read", analysis, asked=[{"open": True}], file=None)["error"]


def test_a_cross_tab_is_exported_without_its_file():
    analysis = changed(sample("drugs"), source={"file": "0" * 64})
    reply = call(question("export", analysis, asked={"kind": "caption", "chart": "map"}))
    assert stored(reply, "exported")["title"] == analysis["source"]["title"]


@pytest.mark.parametrize("store", ["settings", "reprojected"])
def test_a_toggle_queues_only_the_maps_callback(store):
    inputs = {key: {each["id"] for each in callback["inputs"]} for key, callback in APP.callback_map.items()}
    (queued,) = (key for key, ids in inputs.items() if store in ids)
    assert "map-figure" in queued


@pytest.mark.parametrize(
    ("served_on", "host", "is_given"),
    [
        ("127.0.0.1", "localhost:8050", True),
        ("127.0.0.1", "[::1]:8050", True),
        ("127.0.0.1", "rebound.example:8050", False),
        ("127.0.0.1", "127.0.0.1.example", False),
        ("desk.example", "desk.example:8050", True),
        ("0.0.0.0", "192.0.2.7:8050", True),
        ("0.0.0.0", "rebound.example", False),
    ],
)
def test_the_commands_file_goes_only_to_its_own_addresses(served_on, host, is_given):
    file = SAMPLES / "smoking.csv"
    client = create_app(file, served_on).server.test_client()  # no socket: `host` is only a header
    pages = [client.get(path, headers={"Host": host}) for path in ("/", "/_dash-layout")]
    assert [page.status_code for page in pages] == [200, 200]
    assert any(digest(file.read_bytes()) in page.text for page in pages) == is_given


def test_a_port_in_use_is_refused(capped):
    port = capped.rstrip("/").rsplit(":", 1)[1]
    line = [sys.executable, "app.py", "--no-browser", "--port", port]
    assert (
        "Try another --port"
        in subprocess.run(line, cwd=ROOT, capture_output=True, text=True, timeout=60).stderr
    )


def test_the_health_route():
    assert json.loads(create_app().server.test_client().get("/health").data) == {"status": "ok"}


@pytest.mark.parametrize("named", [{"build": "another"}, {}])
def test_a_page_of_another_build_is_asked_to_reload(named):
    def status(sent):
        reply = APP.server.test_client().post(f"/{ROUTE}", json=sent, headers={"Origin": "http://localhost"})
        return reply.json["response"]["map-status"]["data"]

    sent = question("map", sample("drugs"))
    own = re.search(r'name="cadash-build" content="(\w+)"', APP.server.test_client().get("/").text)[1]
    assert "problem" not in status(sent | {"build": own})
    for output in sent["output"], "..gone.children...map-status.data..":
        assert "Reload the page" in status(sent | named | {"output": output})["problem"]


def test_a_change_of_view_does_not_refit(monkeypatch):
    fits = []
    monkeypatch.setattr(
        result, "fit_table", lambda *a, fit=result.fit_table, **k: fits.append(1) or fit(*a, **k)
    )
    analysis = from_counts(np.random.default_rng(77).integers(1, 50, (6, 5)))
    for view in {}, {"scaling": "cgs"}, {"x_axis": 3, "flips": [2]}, {"font_size": 16, "fade": True}:
        for panel in "map", "summary", "display":
            ask(panel, changed(analysis, view=view))
    assert len(fits) == 1

"""Files that are too large, or that claim to be."""

import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from caengine import TableError
from caengine.reading import Limits

ROWS = [["k", "a", "b"], ["x", 4, 6], ["y", 7, 3]]

# Reads each file given, with 1.5 GB of address space, and prints the refusal.
UNDER_A_CAP = """
import pathlib, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000, 1_500_000_000))
from caengine import TableError
from caengine.reading import Limits, ReadOptions, load, read
for name in sys.argv[1:]:
    options = ReadOptions(rows=["a"], columns=["b"]) if "records" in name else ReadOptions()
    try:
        read(load(pathlib.Path(name).read_bytes(), name, Limits()), options)
        print("read")
    except TableError as error:
        print(error)
"""


@pytest.mark.parametrize(
    ("limit", "text"),
    [
        ({"upload_bytes": 16}, "k,a,b\nx,4,6\ny,7,3"),
        ({"table_cells": 5}, "k,a,b,c,Total\nx,4,6,1,11\ny,7,3,2,12"),
        ({"table_cells": 3}, "a,b\nx,u\ny,v\nx,v\nx,u\ny,v"),
        ({"label_length": 4}, "k,a,b\nlongs,4,6\ny,7,3"),
        ({"categories": 2}, "a,b\nx,u\ny,v\nz,v\nx,u\ny,v\nz,u\nx,v"),
        ({"sheet_rows": 2}, "k,a,b\nx,4,6\ny,7,3"),
        ({"sheet_columns": 2}, "k,a,b\nx,4,6\ny,7,3"),
    ],
)
def test_a_limit_is_exact(reading, limit, text):
    with pytest.raises(TableError, match=r"limit is .*caengine library"):
        reading(text, Limits(**limit))
    assert reading(text, Limits(**{name: value + 1 for name, value in limit.items()})).counts.size


def padded(book, megabytes):
    file = io.BytesIO(book)
    with (
        zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/padding.xml", "w") as part,
    ):
        for _ in range(megabytes):
            part.write(bytes(1_000_000))
    return file.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on address space")
def test_refusals_come_before_the_memory_is_spent(tmp_path, xlsx, ods, xls):
    files = {
        "far.xlsx": (xlsx({"One": ROWS}, XFD1048576=1), "used range"),
        "padded.xlsx": (padded(xlsx({"One": ROWS}), 310), "Unpacked"),
        "repeats.ods": (ods(ROWS, down=1_000_000, across=16_000), "used range"),
        "far.xls": (xls({(0, 0): 1, (65_535, 255): 1}), "used range"),
        "spans.html": (b"<table>" + b'<tr><td colspan="19999">1' * 9_000, "used range"),
        "ragged.csv": (b"k,a\n" * 900_000 + b"," * 19_000, "used range"),
        "wide.csv": (b"k,a\n" + b"1," * 10_000_000, "used range"),
        "upload.csv": (b"1,2\n" * 12_500_001, "50 MB"),
        "cells.csv": (
            b"k" + b",a" * 1_100 + b"".join(b"\nr%d" % k + b",%d" % k * 1_100 for k in range(1_100)),
            "1,000,000",
        ),
        "records.csv": (b"a,b\n" + b"".join(b"r%d,c%d\n" % (k, k) for k in range(4_900)), "1,000,000"),
        "named records.csv": (b"a,b\n" + b"".join(b"r%d,c%d\n" % (k, k) for k in range(60_000)), "5,000"),
    }
    for name, (content, _) in files.items():
        (tmp_path / name).write_bytes(content)
    run = subprocess.run(
        [sys.executable, "-c", UNDER_A_CAP, *files],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(Path(__file__).parents[3]), "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        check=True,
    )
    for (name, (_, limit)), said in zip(files.items(), run.stdout.splitlines(), strict=True):
        assert limit in said, name
        assert "caengine library" in said, name

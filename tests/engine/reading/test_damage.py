"""Damaged input gives a table or a refusal with a cause, and nothing else."""

import io
import random
import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from caengine import TableError
from caengine.reading import Limits, ReadOptions, load, preview, read, read_variables
from caengine.reading.reader import UnforeseenContent

pytestmark = pytest.mark.filterwarnings("error")

ROWS = [["k", "a", "b"], ["x", 4, 6], ["y", 7, 3]]
TEXTS = [
    b"Title\n\n,,Men,,Total\nk,j,a,b,\nx,p,4,6,10\n,q,7,3,10\nTotal,,11,9,20\nSource: none",
    b"k;2019;2020\r\nCaf\xe9;1.234,5;-\r\ny;..;12 (4%)\r\nz;3;8",
    b"       Poor Very good\nDrug A    5         1\nDrug B    2        12",
    b"a,b,c,n\nx,u,p,5\nx,v,p,7\ny,u,p,3\ny,v,p,9\nx,u,Total,5\ny,v,Total,9",
    b"a,b,c\n" + b"x,u,1\ny,v,0\nx,NA,1\nz,u,\n" * 5,
    b"<table><tr><td rowspan=2><th colspan=2>H<tr><th>a<th>b<tr><td>x<td>4<td>6<tr><td>y<td>7<td>3</table>",
]
PIECES = [
    *(bytes([b]) for b in b',;\t |"\n\r\0\xff%-0<'),
    b"NA",
    b"Total",
    b"1e308",
    b"1,234",
    b"\n\n",
    b",,,",
]
OPTIONS = {
    "sheet": ["Table 1", ""],
    "encoding": ["utf-16", "cp932", "idna", "\0"],
    "delimiter": list(', ;|a"\n'),
    "decimal": list(".,"),
    "layout": ["table", "long", "records"],
    "header_rows": [[], [0], [3, 1], [99]],
    "label_columns": [[], [0], [2, 0], [99]],
    "data_range": [[0, 0, 9, 9], [1, 1, 2, 2], [2, 3, 2, 3], [9, 9, 0, 0]],
    "rows": [["a"], ["a", "b"], ["V1"]],
    "columns": [["b"], ["b", "c"]],
    "count": ["", "n", "c"],
    "filters": [{"a": ["x"]}, {"c": []}],
    "missing_answers": ["category"],
    "blanks": ["zero", "missing"],
    "include": [{"total_rows": False, "text_columns": True, "empty_rows": True}],
}


def damage(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 8])):
        at = rng.randrange(len(data) + 1)
        data[at : at + rng.choice([0, 1, 1, 20])] = rng.choice([b"", rng.choice(PIECES), rng.randbytes(1)])
    return bytes(data)


def attempt(step, *arguments):
    """The step's result, or None after a refusal that the reader foresaw."""
    try:
        return step(*arguments)
    except UnforeseenContent:
        raise
    except TableError:
        return None


def gives_a_table(data, options):
    source = attempt(load, data, "damaged", Limits())
    if source is None:
        return False
    variables = preview(source, options).variables
    attempt(read_variables, source, options, [v.name for v in variables if v.kind != "identifier"])
    found = attempt(read, source, options)
    if found is None:
        return False
    assert found.counts.shape == (len(found.rows.labels), len(found.columns.labels))
    assert not np.isinf(found.counts).any()
    assert all(np.isnan(found.counts[cell]) for cell in found.bad_cells)
    assert all(note.choices for note in found.notes)
    return True


@pytest.mark.parametrize("seed", range(len(TEXTS)))
def test_damaged_text_with_any_options(seed):
    rng = random.Random(seed)
    outcomes = set()
    for _ in range(70):
        options = {name: rng.choice(OPTIONS[name]) for name in rng.sample(list(OPTIONS), rng.randrange(4))}
        outcomes.add(gives_a_table(damage(TEXTS[seed], rng), ReadOptions(**options)))
    assert outcomes == {True, False}


def damage_inside(book, rng):
    """Damage one XML part and leave the archive sound, so that the damage reaches the parser."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as archive, zipfile.ZipFile(file, "w") as copy:
        for name in archive.namelist():
            is_hit = name.endswith(("sheet1.xml", "content.xml"))
            copy.writestr(name, damage(archive.read(name), rng) if is_hit else archive.read(name))
    return file.getvalue()


def test_damaged_binary_files(tmp_path, xlsx, ods, xls):
    rng = random.Random(0)
    frame = pd.DataFrame({"a": [1, 2, 1, 2], "b": ["u", "v", "v", "u"]})
    pyreadstat.write_sav(frame, str(tmp_path / "sav"))
    pyreadstat.write_dta(frame, str(tmp_path / "dta"))
    archives = [xlsx({"One": ROWS}), ods(ROWS)]
    old = xls({(i, j): value for i, row in enumerate(ROWS) for j, value in enumerate(row)})
    files = [damage_inside(book, rng) for book in archives for _ in range(8)]
    files += [damage(data, rng) for data in [*archives, old] for _ in range(6)]
    files += [damage((tmp_path / name).read_bytes(), rng) for name in ("sav", "dta") for _ in range(4)]
    assert {gives_a_table(data, ReadOptions()) for data in files} == {True, False}


def test_threads_share_a_source():
    source = load(b"k;a;b\nx;1.234;6\ny;7;3", "test")
    asked = [ReadOptions(decimal=mark, encoding=f"cp125{k}") for k in range(6) for mark in ".,"] * 3
    with ThreadPoolExecutor(4) as pool:
        firsts = list(pool.map(lambda options: read(source, options).counts[0, 0], asked))
    assert firsts == [1.234, 1234] * 18

"""Columns that are not counts, and doubts about a result. In these texts a bar ends a line."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import caengine as ca

SAMPLES = Path(__file__).parents[4] / "sample_tables"
COUNTS = [[31, 4, 12], [6, 25, 14], [11, 8, 2]]

# The first choice of the first note leads to COUNTS.
DOUBTFUL = {
    "rows in turn": "k,a,b,c|x,31,4,12|p,1.5,7.25,3.1|y,6,25,14|q,2.5,1.75,9.9|z,11,8,2|r,8.1,3.3,0.7",
    "a column that dwarfs": "k,zz,a,b,c|x,9120,31,4,12|y,7433,6,25,14|z,8051,11,8,2",
    "a row that dwarfs": "k,a,b,c|x,31,4,12|y,6,25,14|z,11,8,2|w,91200,74330,80510",
    "labels that start over": "k,a,b,c|x,31,4,12|y,6,25,14|z,11,8,2|x,9,14,2|y,16,5,4|z,1,18,22",
}


def lines(text):
    return text.replace("|", "\n")


def doubts(found):
    return [note.text for note in found.notes if note.doubt]


@pytest.mark.parametrize("form", DOUBTFUL)
def test_a_doubt_comes_first_with_its_remedy(reading, form):
    text = lines(f"Title||{DOUBTFUL[form]}")
    note = reading(text).notes[0]
    assert note.doubt
    mended = reading(text, **note.choices[0].options)
    assert (mended.counts.tolist(), doubts(mended)) == (COUNTS, [])


def test_a_copied_line_is_doubted(reading):
    found = reading(lines("k,a,b,c,d|x,311,42,127,93|y,61,250,14,8|w,311,42,127,93|z,11,83,29,40"))
    assert '"w" repeats' in doubts(found)[0]


def test_unused_numbers_are_doubted(reading):
    rest = "|".join(f"Item {k},{k * k + 30}" for k in range(20))
    assert (
        "numbers were read"
        in doubts(reading(lines(f"k,a,b,c|x,31,4,12|y,6,25,14||Name,Count,Remark,Source|{rest}")))[0]
    )


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.csv")), ids=lambda path: path.stem)
def test_no_sample_is_doubted(reading, path):
    assert doubts(reading(path.read_bytes())) == []


@pytest.mark.parametrize("spread", [0.5, 1, 1.5])
def test_skewed_tables_are_not_doubted(reading, spread):
    rng = np.random.default_rng(0)
    for _ in range(40):
        shape = rng.integers(3, 12, 2)
        means = 20 * np.outer(*(rng.lognormal(0, spread, n) for n in shape)) * rng.lognormal(0, 0.4, shape)
        table = pd.DataFrame(rng.poisson(means)).add_prefix("c").add_prefix("r", axis=0)
        found = reading(table.to_csv(), layout="table")
        assert (doubts(found), found.banner, found.measures) == ([], [], []), table


@pytest.mark.parametrize("name", ["length_w", "Depth (cm)", "Population", "n_words"])
def test_a_size_becomes_a_factor_unless_it_is_ticked(reading, name):
    text = lines(f"k,{name},a,b,c|x,912,31,4,12|y,743,6,25,14|z,805,11,8,2")
    found = reading(text)
    assert (found.counts.tolist(), found.rows.factors) == (COUNTS, {name: ["912", "743", "805"]})
    assert (found.candidate_columns, found.options.keep_columns) == ([name, "a", "b", "c"], ["a", "b", "c"])
    assert reading(text, keep_columns=[name, "b"]).counts.tolist() == [[912, 4], [743, 25], [805, 8]]


@pytest.mark.parametrize(
    "columns", ["Depth Heat a b c d", "Heat Depth a b c d", "a b c d Heat Depth", "a b c d Depth Heat"]
)
def test_a_size_beside_a_column_of_fractions_is_a_measurement(reading, columns):
    table = pd.DataFrame(np.random.default_rng(0).poisson(30, (6, 5)), [*"uvwxyz"], [*"abcd", "Depth"])
    found = reading(table.assign(Heat=np.linspace(3.15, 4.4, 6).round(2))[columns.split()].to_csv())
    assert found.counts.tolist() == table[[*"abcd"]].to_numpy().tolist()
    assert set(found.rows.factors) == {"Depth", "Heat"}


def test_a_word_that_could_name_a_size_is_counted(reading):
    assert reading(lines("k,length,b,area|x,31,4,12|y,6,25,14|z,11,8,2")).counts.tolist() == COUNTS


def test_a_refusal_gives_the_doubt_in_place_of_advice_that_would_hide_it():
    with pytest.raises(ca.TableError, match="outsized_columns") as refusal:
        ca.read_table(io.StringIO(lines("k,zz,a,b,c|x,9120,31,4,12|y,NA,6,25,14|z,8051,11,8,2")))
    assert "blanks" not in str(refusal.value)

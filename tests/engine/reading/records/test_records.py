"""Long files and files with a line for each respondent."""

import numpy as np
import pandas as pd
import pytest

from caengine import TableError
from caengine.reading import ReadOptions, load, read_variables


def survey(n=80):
    rng = np.random.default_rng(n)
    return pd.DataFrame(
        {
            "id": np.arange(n) + 1,
            "area": rng.choice(["east", "north", "west"], n),
            "grade": rng.choice([1, 2, 3, 10], n),
            "sex": rng.choice(["f", "m"], n),
            "age": rng.integers(18, 90, n),
            "weight": rng.uniform(0.2, 3, n).round(5),
        }
    )


def csv(frame, **settings):
    return frame.to_csv(index=False, **settings)


@pytest.mark.parametrize(
    "text",
    [
        "a,b,Count\nx,u,5\nx,v,7\ny,u,3\ny,v,9",
        "5  x u\n7  x v\n3  y u\n9  y v",
        '"","a","b","Freq"\n"1","x","u",5\n"2","x","v",7\n"3","y","u",3\n"4","y","v",9',
        "a,b,n,percent\nx,u,5,20.8\nx,v,7,29.2\ny,u,3,12.5\ny,v,9,37.5",
        "a,b,Count\nx,u,5\n,v,7\ny,u,3\n,v,9",
        "Title\n\na,b,Value\nx,u,5\nx,v,7\nx,Total,12\ny,u,3\ny,v,9\ny,Total,12\n\nSource: a survey",
        "a,b,unit,Value\n"
        + "".join(
            f"{cell},Number,{n}\n{cell},Percent,25\n"
            for cell, n in zip(["x,u", "x,v", "y,u", "y,v"], [5, 7, 3, 9], strict=True)
        ),
    ],
)
def test_long_files(reading, text):
    found = reading(text)
    assert found.options.layout == "long"
    assert found.counts.tolist() == [[5, 7], [3, 9]]
    assert (found.rows.labels, found.columns.labels) == (["x", "y"], ["u", "v"])


def test_a_total_among_the_other_variables_is_not_counted_twice(reading):
    cells = {"x,2019": (110, 235), "x,2020": (341, 127), "y,2019": (502, 88), "y,2020": (73, 619)}
    text = "area,year,sex,people\n" + "".join(
        f"{c},F,{f}\n{c},M,{m}\n{c},T,{f + m}\n" for c, (f, m) in cells.items()
    )
    found = reading(text, rows=["area"], columns=["year"])
    assert found.counts.tolist() == [[345, 468], [590, 692]]
    assert found.options.filters == {"sex": ["T"]}
    undo = next(note for note in found.notes if '"sex"' in note.text).choices[0].options
    assert reading(text, rows=["area"], columns=["year"], **undo).counts[0, 0] == 690


def test_a_bad_count_marks_its_cell_and_a_negative_one_names_its_line(reading):
    text = "a,b,Count\nx,u,5\nx,v,{}\ny,u,3\ny,v,9"
    assert reading(text.format("lots")).bad_cells == {(0, 1): "lots"}
    with pytest.raises(TableError, match="Line 3 has a negative count"):
        reading(text.format(-7))


# The larger file is tall enough for the fast parser.
@pytest.mark.parametrize("n", [80, 25_000])
@pytest.mark.parametrize("style", [{}, {"sep": ";", "decimal": ",", "lineterminator": "\r\n"}])
def test_weighted_filtered_records_agree_with_pandas(reading, n, style):
    frame = survey(n)
    text = "Enquête\n\n" + csv(frame, **style) + "\nSource: made up\n"
    found = reading(text, rows=["area"], columns=["grade"], count="weight", filters={"sex": ["f"]})
    women = frame[frame.sex == "f"]
    expected = pd.crosstab(women.area, women.grade, women.weight, aggfunc="sum").fillna(0)
    np.testing.assert_allclose(found.counts, expected)
    assert found.columns.labels == ["1", "2", "3", "10"]
    kinds = [variable.kind for variable in found.variables]
    assert kinds == ["identifier", "category", "category", "category", "number", "number"]


@pytest.mark.parametrize(
    "last", ["x,east,1,f,20,heavy", "9,east,1,f,20,1.5,and more", "9,east,1", '9,"east,1']
)
def test_an_irregular_line_far_down_loses_no_other(reading, last):
    frame = survey(12_000)
    found = reading(csv(frame) + last, rows=["area"], columns=["sex"], filters={"sex": ["f", "m"]})
    assert found.counts[1:].tolist() == pd.crosstab(frame.area, frame.sex).to_numpy()[1:].tolist()


def test_a_tall_file_keeps_its_cells_as_typed(reading):
    found = reading("a;b;Count\n" + "01;TRUE;1.000\n02;FALSE;2.500\n" * 6000, layout="long", decimal=",")
    assert (found.rows.labels, found.columns.labels) == (["01", "02"], ["TRUE", "FALSE"])
    assert found.counts.sum() == 6000 * 3500


def test_a_tall_crosstab_is_read_to_its_end(reading):
    counts = np.random.default_rng(0).poisson(40, (11_000, 3))
    text = pd.DataFrame(counts, columns=list("abc")).add_prefix("word", axis=0).to_csv()
    assert np.array_equal(reading(text).counts, counts)


@pytest.mark.parametrize(
    "columns", [["id", "area", "grade", "sex", "age"], ["area", "sex", "age"], ["area", "grade"]]
)
def test_respondents_are_recognised_and_counted_once(reading, columns):
    found = reading(csv(survey()[columns]))
    assert (found.options.layout, found.counts.sum()) == ("records", 80)


def test_a_weight_is_offered_and_not_applied(reading):
    found = reading(csv(survey()), rows=["area"], columns=["sex"])
    assert found.counts.sum() == 80
    assert {"weight": "weight"} in [note.choices[0].options for note in found.notes if note.uncertain]


def test_question_texts_under_the_header_are_no_answers(reading):
    header, body = csv(survey()).split("\n", 1)
    text = f"{header}\nNumber,Where do you live?,Your grade?,Your sex?,Your age?,Design weight\n{body}"
    assert reading(text, rows=["area"], columns=["sex"]).counts.shape == (3, 2)


def test_stacked_rows_become_factors(reading):
    found = reading("a,b,c\ny,2,u\nx,2,v\nx,10,u\nx,2,v\ny,2,v", rows=["a", "b"], columns=["c"])
    assert found.rows.labels == ["x / 2", "x / 10", "y / 2"]
    assert found.rows.factors == {"a": ["x", "x", "y"], "b": ["2", "10", "2"]}
    assert found.counts.tolist() == [[0, 2], [1, 0], [1, 1]]


@pytest.mark.parametrize(("yes", "no"), [("1", "0"), ("Yes", "No"), ("TRUE", "FALSE"), ("x", "")])
def test_pick_any_items_are_summed(reading, yes, no):
    picks = ["A,1,0,1", "A,1,1,0", "B,0,1,0", "B,0,1,1", "A,0,0,1"] * 4
    text = "brand,cheap,good,fast\n" + "\n".join(picks).replace("1", "#").replace("0", no).replace("#", yes)
    assert reading(text).counts.tolist() == [[8, 4, 8], [0, 8, 4]]


@pytest.mark.parametrize(
    ("order", "is_guessed"),
    [
        (["Strongly disagree", "Disagree", "Neutral", "Agree", "Don't know"], False),
        (["Under 18", "18-24", "25-64", "65+"], False),
        (["-1", "2", "2.5", "10"], False),
        (["$5,000 to $9,999", "$10,000 or more"], False),
        (["apple", "Q2", "Q10"], True),
    ],
)
def test_category_order(reading, order, is_guessed):
    frame = pd.DataFrame({"a": order[::-1] * 2, "b": ["u"] * len(order) + ["v"] * len(order)})
    rows = reading(csv(frame), rows=["a"], columns=["b"], header_rows=[0]).rows
    assert (rows.labels, rows.order_guessed) == (order, is_guessed)


def test_missing_answers_are_counted_or_made_a_category(reading):
    text = "a,b\nx,u\nx,\ny,v\ny,u\n,v\nx,v\ny,v\nx,u"
    dropped = reading(text)
    assert dropped.counts.tolist() == [[2, 1], [1, 2]]
    assert "2 of 8 lines" in dropped.notes[-1].text
    kept = reading(text, **dropped.notes[-1].choices[0].options)
    assert kept.counts.tolist() == [[2, 1, 1], [1, 2, 0], [0, 1, 0]]


def test_na_is_a_label_unless_the_file_uses_it_all_over(reading):
    text = "a,b\nEU,u\nNA,v\nEU,v\nAS,u\nNA,u\nAS,v\nEU,u\n"
    assert reading(text).rows.labels == ["AS", "EU", "NA"]
    assert reading(text + "AS,NA").rows.labels == ["AS", "EU"]


def test_near_spellings_stay_apart_until_merged(reading):
    text = "a,b\nMale,u\nmale,v\nFemale,v\nFemale,u\nMale,u\nMale,v"
    found = reading(text)
    assert len(found.rows.labels) == 3
    assert reading(text, **found.notes[-1].choices[0].options).counts.tolist() == [[1, 1], [2, 2]]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rows": ["town"]}, 'no variable "town".*"area"'),
        ({"rows": ["area"], "columns": ["area"]}, "twice"),
        ({"rows": ["area"], "columns": ["sex", "grade"]}, "pick-any"),
        ({"count": "sex"}, "no numbers"),
        ({"filters": {"sex": ["x"]}}, "No line passes"),
    ],
)
def test_unusable_variables_are_refused(reading, options, cause):
    with pytest.raises(TableError, match=cause):
        reading(csv(survey()), **options)


def test_records_for_multiple_analysis():
    frame = survey()
    frame.loc[0, "area"] = None
    source = load(csv(frame).encode(), "test")
    records = read_variables(source, ReadOptions(count="weight"), ["area", "grade", "sex"])
    assert list(records.frame.index) == list(range(2, 82))
    assert list(records.frame["grade"].cat.categories) == ["1", "2", "3", "10"]
    assert records.frame["area"].isna().tolist() == [True] + [False] * 79
    np.testing.assert_allclose(records.count, frame.weight)
    with pytest.raises(TableError, match="identifier"):
        read_variables(source, ReadOptions(), ["id", "area"])

"""Footnote marks leave the labels, but only on evidence."""

import io

import pytest

import caengine as ca

FIGURES = ["41;7;12", "5;33;19", "16;9;58"]


def sheet(labels, footnotes, header="Area;Bus;Tram;Car"):
    lines = [f"{label};{figures}" for label, figures in zip(labels, FIGURES, strict=True)]
    return "\n".join([header, *lines, "", *footnotes])


@pytest.mark.parametrize(
    ("marked", "plain", "footnotes"),
    [
        ("Other1", "Other", ["1 Includes the islands."]),
        ("Other1", "Other", ["1;Includes the islands."]),
        ("Northern Ireland3,4", "Northern Ireland", ["3. Provisional.", "4. Revised."]),
        ("Übrige 2)", "Übrige", ["1) Geschätzt. 2) Ohne Berlin."]),
        ("Islands(a)(b)", "Islands", ["(a) Estimated.", "(b) Revised."]),
        ("Islands [1]", "Islands", ["Note 1: Estimated."]),
        ("Islands (outer2)", "Islands (outer)", ["² Estimated."]),
        ("Islands (outer)2", "Islands (outer)", ["2 Estimated."]),
        ("Islands**", "Islands", ["** Estimated."]),
        ("Under 5¹", "Under 5", []),
        ("Islands [note 12]", "Islands", []),
    ],
)
def test_a_mark_is_removed_noted_and_can_be_kept(reading, marked, plain, footnotes):
    text = sheet(["North", "South", marked], footnotes)
    found = reading(text)
    assert found.rows.labels == ["North", "South", plain]
    (note,) = [note for note in found.notes if marked in note.text]
    kept = reading(text, **note.choices[0].options)
    assert kept.rows.labels == ["North", "South", marked]
    assert kept.counts.tolist() == found.counts.tolist() == [[41, 7, 12], [5, 33, 19], [16, 9, 58]]


@pytest.mark.parametrize(
    "labels",
    [
        ["Q1", "CO2", "Site 2"],
        ["Under 5", "Under5", "EU2"],
        ["Quadrat1", "Quadrat2", "Meadow"],
        ["Birch1", "Alder2", "Rowan7"],
        ["Area in km²", "R²", "Spring (wave 2)"],
        ["A*", "4*", "Person(s)"],
        ["Other", "Other1", "Rest3"],
        ["Ages 1-2)", "Vitamin B1", "sp_abc1"],
    ],
)
def test_what_belongs_to_a_label_stays(reading, labels):
    found = reading(sheet(labels, ["1 Estimated.", "2 Revised.", "5 Rounded.", "* Few cases."]))
    assert found.rows.labels == labels
    assert "footnote_marks" not in found.options.include


def test_a_row_of_another_table_is_no_footnote(reading):
    text = sheet(["North", "South", "Other1"], ["Stay;Bus;Tram;Car", "1 night;3;8;2", "2 nights;9;4;7"])
    assert reading(text).rows.labels[-1] == "Other1"


def read_table(**arguments):
    """The table, and the texts of its warnings."""
    text = sheet(["North", "South", "West"], ["1 Includes the metro."], header="Area;Bus;Tram1;Car")
    with pytest.warns(ca.TableWarning) as warnings:
        table = ca.read_table(io.StringIO(text), **arguments)
    return table, [str(warning.message) for warning in warnings]


def test_the_library_keeps_the_marks_and_does_not_mention_them():
    table, warnings = read_table()
    assert list(table.columns) == ["Bus", "Tram1", "Car"]
    assert [warning.split(",")[0] for warning in warnings] == ["Skipped 1 line below the table"]


@pytest.mark.parametrize("name", ["Tram1", "Tram"])
def test_once_marks_are_removed_a_column_is_known_by_either_name(name):
    table, _ = read_table(keep_columns=["Bus", name], include={"footnote_marks": False})
    assert table.to_dict("list") == {"Bus": [41, 5, 16], "Tram": [7, 33, 9]}


def test_a_mark_stays_only_where_it_tells_two_lines_apart(reading):
    labels = ["2020;Jan", "2021;Jan*", "2021;Feb"]
    text = sheet(labels, ["* Provisional."], header="Year;Month;Bus;Tram;Car")
    assert reading(text).rows.labels == ["2020 / Jan", "2021 / Jan", "2021 / Feb"]
    assert reading(sheet(["Jan", "Jan*", "Feb"], ["* Provisional."])).rows.labels == ["Jan", "Jan*", "Feb"]


def test_a_line_of_suppressed_figures_is_no_header(reading):
    found = reading("Area;Bus;Tram;Car\nIsles;●;●;●\nNorth;41;7;12\nSouth;5;●;19\nWest;16;9;58")
    assert found.columns.labels == ["Bus", "Tram", "Car"]
    assert found.counts[-3:].tolist() == [[41, 7, 12], [5, 0, 19], [16, 9, 58]]

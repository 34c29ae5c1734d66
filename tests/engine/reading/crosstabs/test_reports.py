"""Banners, sheets of several tables and SPSS output, generated in many forms from known counts."""

import csv
import io
import textwrap
from string import ascii_uppercase

import numpy as np
import pytest

import caengine as ca
from caengine.reading import ReadOptions

ANSWERS = [
    ["Love it", "Like it", "Dislike it", "Hate it"],
    ["Daily", "Weekly", "Monthly", "Yearly", "Never"],
    ["Bus", "Tram", "Ferry"],
]
QUESTIONS = ["Q1. What do you think of it?", "Q2. How often do you go?", "Q3. How do you travel?"]
GROUPS = {"Sex": ["Men", "Women"], "Age": ["Young", "Middle", "Old"], "Area": ["Hill", "Port", "Vale"]}
COLUMNS = [label for labels in GROUPS.values() for label in labels]


def as_csv(rows):
    file = io.StringIO()
    csv.writer(file).writerows(rows)
    return file.getvalue()


def active(found):
    rows, columns = ([role == "active" for role in side.roles] for side in (found.rows, found.columns))
    return found.counts[np.ix_(rows, columns)].tolist()


def assert_settled(reading, text, found):
    """No doubt is raised, and the resolved options give the same table."""
    assert [note.text for note in found.notes if note.doubt] == []
    again = reading(text, **ReadOptions.model_validate_json(found.options.model_dump_json()).model_dump())
    assert (again.counts.tolist(), again.rows, again.columns) == (
        found.counts.tolist(),
        found.rows,
        found.columns,
    )


def banner(seed, **fixed):
    """A report on simulated people: its text, each question's counts with the overall first, and its form."""
    rng = np.random.default_rng(seed)
    ways = {
        "figures": ["n", "n %", "n % sig", "n share", "n % row%", "% n", "n sig"],
        "overall": ["Total", "Islanders"],
        "base": [["Base"], ["Unweighted base", "Base"], ["Total"], ["Base: all adults"]],
        "repeat_header": [False, True],
        "net": [False, True],
        "mean": [False, True],
        "gap": [0, 1, 2],
        "n_questions": [1, 2, 3],
    }
    form = {name: options[rng.integers(len(options))] for name, options in ways.items()} | fixed
    n = int(rng.integers(400, 1500))
    members = [np.eye(len(labels))[rng.integers(len(labels), size=n)] for labels in GROUPS.values()]
    people = np.hstack([np.ones((n, 1)), *members]).astype(int)
    bases = people.sum(axis=0)
    spans = [text for name, labels in GROUPS.items() for text in [name] + [""] * (len(labels) - 1)]
    header = [["", form["overall"], *spans], ["", "", *COLUMNS]]
    if "sig" in form["figures"]:
        header.append(["", "", *ascii_uppercase[: len(COLUMNS)]])

    def lines(label, counts):
        written = {
            "n": counts.tolist(),
            "%": [f"{share:.0%}" for share in counts / bases],
            "share": (counts / bases).round(3).tolist(),
            "row%": [f"{share:.1%}" for share in counts / counts[0]],
            "sig": ["", *rng.choice(["", "", "B", "CE", "a"], len(COLUMNS))],
        }
        return [[label * (k == 0), *written[name]] for k, name in enumerate(form["figures"].split())]

    rows, tables = [], []
    for k, (question, answers) in enumerate(
        list(zip(QUESTIONS, ANSWERS, strict=True))[: form["n_questions"]]
    ):
        leaning = rng.dirichlet(np.full(len(answers), 6), 3)[members[1].argmax(axis=1)]
        given = (leaning.cumsum(axis=1) < rng.random((n, 1))).sum(axis=1)
        counts = np.eye(len(answers), dtype=int)[given].T @ people
        tables.append(counts)
        rows += [[question], *header] if form["repeat_header"] else [*header * (k == 0), [question]]
        rows += [[name, *(bases + 3 * name.startswith("Un"))] for name in form["base"]]
        for answer, line in zip(answers, counts, strict=True):
            rows += lines(answer, line)
        rows += lines("NET: first two", counts[:2].sum(axis=0)) * form["net"]
        rows += [["Mean score", *(np.arange(len(answers)) @ counts / bases).round(2)]] * form["mean"]
        rows += [[]] * form["gap"]
    return as_csv(rows), tables, form


@pytest.mark.parametrize("seed", range(60))
def test_each_question_of_a_banner_gives_its_counts(reading, seed):
    text, tables, form = banner(seed)
    found = reading(text)
    assert active(found) == tables[0][:, 1:].tolist(), form
    assert (found.banner, found.overlaps) == (list(GROUPS), True)
    assert found.blocks == (QUESTIONS[: len(tables)] if len(tables) > 1 else [])
    assert_settled(reading, text, found)
    last = reading(text, block=QUESTIONS[len(tables) - 1][:2], banner=["Age"])
    assert active(last) == tables[-1][:, 3:6].tolist(), form
    assert (last.columns.labels, last.overlaps) == (GROUPS["Age"], False)
    assert last.rows.labels[:3] == ANSWERS[len(tables) - 1][:3]
    assert_settled(reading, text, last)


@pytest.mark.parametrize("seed", range(16))
def test_percentages_go_back_to_counts_on_request(reading, seed):
    text, tables, form = banner(seed, figures=["%", "% sig"][seed % 2])
    counts, bases = tables[0][:, 1:], tables[0].sum(axis=0)[1:]
    found = reading(text)
    assert np.abs(active(found) - 100 * counts / bases).max() <= 0.5001, form
    assert found.banner == list(GROUPS)
    assert {"as_counts": True} in [choice.options for note in found.notes for choice in note.choices]
    turned = reading(text, as_counts=True)
    assert (np.abs(active(turned) - counts) <= 0.005 * bases + 0.5001).all(), form
    assert_settled(reading, text, turned)


def test_the_other_measures_are_offered(reading):
    text, (counts,), _ = banner(1, figures="n % row%", n_questions=1, net=False)
    assert reading(text).measures == ["Counts", "Column %", "Row %"]
    found = reading(text, measure="Row %")
    assert found.rows.labels == ANSWERS[0]
    assert np.allclose(active(found), 100 * counts[:, 1:] / counts[:, :1], atol=0.051)
    assert_settled(reading, text, found)


@pytest.mark.filterwarnings("ignore::caengine.TableWarning")
def test_tests_are_withheld_across_the_groups_of_a_banner():
    text, _, _ = banner(2)
    with pytest.warns(ca.TableWarning, match=r"same people.*banner=\['Sex'\]"):
        table = ca.read_table(io.StringIO(text))
    assert "same people" in ca.analyze(table).withheld
    assert "same people" in ca.analyze(table.T).withheld
    assert ca.analyze(table, independent_counts=True).withheld is None
    assert ca.analyze(table.iloc[:, 2:5]).withheld is None
    assert ca.analyze(table, supplementary_columns=list(table.columns[:5])).withheld is None
    assert ca.analyze(ca.read_table(io.StringIO(text), banner="Area")).withheld is None


@pytest.mark.parametrize("overall", [True, False])
def test_groups_are_found_by_their_sums_where_no_header_names_them(reading, overall):
    counts = banner(3)[1][0][:, 1 - overall :]
    rows = [[label, *line] for label, line in zip(ANSWERS[0], counts, strict=True)]
    found = reading(as_csv([["", *["Everyone"] * overall, *COLUMNS], *rows]))
    assert (found.columns.labels, found.banner) == (COLUMNS, ["Men … Women", "Young … Old", "Hill … Vale"])


@pytest.mark.parametrize("seed", range(10))
def test_nested_columns_and_sections_of_different_people_are_one_table(reading, seed):
    counts = np.random.default_rng(seed).integers(20, 200, (6, 4))
    rows = [[label, *line] for label, line in zip("uvwxyz", counts, strict=True)]
    header = [["", "North", "", "South", ""], ["", "Hill", "Moor", "Port", "Vale"]]
    found = reading(as_csv([*header, ["Trees"], *rows[:3], ["Shrubs"], *rows[3:]]))
    assert (found.counts.tolist(), found.banner, found.blocks) == (counts.tolist(), [], [])


@pytest.mark.parametrize(
    ("header", "other"),
    [
        ([["", "a", "", "b", ""], ["", "Estimate", "MOE", "Estimate", "MOE"]], "Margin of error"),
        ([["", "a", "a (MOE)", "b", "b (MOE)"]], "Margin of error"),
        ([["", "Estimate!!a", "Margin of Error!!a", "Estimate!!b", "Margin of Error!!b"]], "Margin of error"),
        ([["", "a_n", "a_se", "b_n", "b_se"]], "Standard error"),
        ([["", "a", "±", "b", "±"]], "Margin of error"),
    ],
)
def test_measures_across_the_columns(reading, header, other):
    text = as_csv([*header, ["x", 410, 46, 95, 27], ["y", 120, 34, 388, 45], ["z", 57, 18, 143, 35]])
    assert reading(text).counts.tolist() == [[410, 95], [120, 388], [57, 143]]
    assert reading(text, measure=other).counts.tolist() == [[46, 27], [34, 45], [18, 35]]


def test_letters_in_the_cells_of_a_lettered_banner(reading):
    found = reading(",Hill,Port,Vale\n,A,B,C\nx,61 BC,22,35\ny,20,57 A,70 Ab\nz,9,8,30")
    assert found.counts.tolist() == [[61, 22, 35], [20, 57, 70], [9, 8, 30]]


def pivot(rng, k):
    counts = rng.integers(3, 90, rng.integers(2, 7, 2))
    rows = [[f"Pivot {k}"], ["Row Labels", *(f"c{k}{j}" for j in range(counts.shape[1])), "Grand Total"]]
    rows += [[f"r{k}{i}", *line, line.sum()] for i, line in enumerate(counts)]
    return [*rows, ["Grand Total", *counts.sum(axis=0), counts.sum()]], counts


@pytest.mark.parametrize("seed", range(30))
def test_pivots_above_and_beside_each_other(reading, seed):
    rng = np.random.default_rng(seed)
    down, across = [(3, 1), (1, 2), (1, 3), (2, 2), (2, 1)][seed % 5]
    sheet = np.full((12 * down, 10 * across), "", dtype=object)
    tables = {}
    for k in range(down * across):
        rows, tables[f"Pivot {k}"] = pivot(rng, k)
        for i, row in enumerate(rows, 12 * (k // across)):
            sheet[i, 10 * (k % across) :][: len(row)] = row
    text = as_csv(sheet.tolist())
    found = reading(text)
    assert (found.blocks, found.options.block) == (list(tables), 0)
    for title, counts in tables.items():
        found = reading(text, block=title)
        assert found.counts.tolist() == counts.tolist()
        assert_settled(reading, text, found)


@pytest.mark.parametrize("between", [[], [[]], [[], ["Page 2"]], [[], ["Homes (continued)"], []]])
@pytest.mark.parametrize("header", [["Area", "Rent", "Own", "Share"], ["Area", 2001, 2006, 2011]])
def test_a_header_repeated_for_printing_continues_its_table(reading, header, between):
    counts = np.random.default_rng(0).integers(5, 500, (9, 3))
    rows = [[f"Area {name}", *line] for name, line in zip("abcdefghi", counts, strict=True)]
    text = as_csv([["Homes"], header, *rows[:4], *between, header, *rows[4:8], *between, header, rows[8]])
    found = reading(text)
    assert (found.counts.tolist(), found.blocks) == (counts.tolist(), [])
    assert_settled(reading, text, found)


@pytest.mark.parametrize("form", ["corner", "title", "heading"])
@pytest.mark.parametrize("top", [1, 40])
def test_tables_with_the_same_labels_can_be_added_up(reading, form, top):
    rng = np.random.default_rng(top)
    counts = rng.integers(0, top + 1, (12, 4, 3))
    labels, header = ["Alder", "Birch", "Cedar", "Damson"], ["sweet", "smoky", "sharp"]
    rows = []
    for k, table in enumerate(counts):
        rows += {
            "corner": [[f"J{k}", *header]],
            "title": [[], [f"J{k}"], ["", *header]],
            "heading": [["", *header], [f"J{k}"]],
        }[form]
        rows += [[labels[i], *table[i]] for i in (rng.permutation(4) if k else range(4))]
    text = as_csv(rows)
    assert reading(text).counts.tolist() == (counts.sum(axis=0) if top == 1 else counts[0]).tolist()
    found = reading(text, sum_blocks=True)
    assert (found.counts.tolist(), found.rows.labels) == (counts.sum(axis=0).tolist(), labels)
    assert_settled(reading, text, found)
    assert reading(text, block="J11").counts.sum() == counts[11].sum()


def spss_table(rng, down, has_percentages):
    counts = rng.integers(5, 400, rng.integers(2, 5, 2))
    labels = ["Basic school", "Trade", "Upper school", "College"][: len(counts)]
    heads = ["Very often", "Often", "Now and then", "Never"][: counts.shape[1]]
    margins = np.c_[counts, counts.sum(axis=1)]
    body = []
    for label, line in zip([*labels, ""], [*margins, margins.sum(axis=0)], strict=True):
        name = "" if label else "Total"
        body.append([name, label, *["Count"] * has_percentages, *map(str, line)])
        body += [
            ["", "", "% within Visits", *(f"{x:.1%}" for x in line / margins.sum(axis=0))]
        ] * has_percentages
    for row, piece in zip(body, textwrap.wrap(down, 12), strict=False):
        row[0] = piece
    stub = [""] * (2 + has_percentages)
    rows = [[*stub, "Visits", *[""] * (len(heads) - 1), "Total"], [*stub, *heads, ""], *body]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [" " + " ".join(map(str.ljust, row, widths)) for row in rows]
    tests = (
        "\nChi-Square Tests\n\n                    Value     df Asymptotic Significance (2-sided)\n"
        " Pearson Chi-Square 35.512(a) 4  .000\n Likelihood Ratio   34.120    4  .000\n"
        f" N of Valid Cases   {counts.sum()}\na 0 cells (.0%) have expected count less than 5.\n"
    )
    title = [f"{down} * Visits Crosstabulation", *[" Count"] * (not has_percentages), ""]
    return "\n".join(["Crosstabs", *title, *lines, tests]), counts, labels, heads


@pytest.mark.parametrize("seed", range(12))
def test_spss_output_as_text(reading, seed):
    rng = np.random.default_rng(seed)
    tables = [spss_table(rng, name, seed % 2) for name in ("School", "Highest school level", "Own study")]
    text = "\n".join(table[0] for table in tables)
    assert len(reading(text).blocks) == 3
    for k, (_, counts, labels, heads) in enumerate(tables):
        found = reading(text, block=k)
        assert (found.counts.tolist(), found.rows.labels) == (counts.tolist(), labels)
        assert found.columns.labels == heads


def test_spss_output_in_a_sheet_is_read_past_its_summary(reading):
    text = (
        "Case Processing Summary\n,Valid,,Missing,\n,N,Percent,N,Percent\n"
        "G * R,41,100%,0,0%\nG * S,40,98%,1,2%\n\n"
        "G * R Crosstabulation\n,a,b,Total\nx,4,6,10\ny,7,3,10\nTotal,11,9,20\n\n"
        "Chi-Square Tests\n,Value,df,Sig.\nPearson Chi-Square,1.8,1,.178\nLikelihood Ratio,1.9,1,.174"
    )
    assert (reading(text).counts.tolist(), reading(text).blocks) == ([[4, 6], [7, 3]], [])


def test_aligned_tables_each_have_their_own_columns(reading):
    text = "Drinks\n       Tea  Coffee\nHill    34      12\nPort    15      41\n\n"
    text += "Travel\n           Bus  Tram  Ferry\nOld town     5     9     21\nNew town    17     2      8\n"
    assert reading(text).counts.tolist() == [[34, 12], [15, 41]]
    assert reading(text, block="Travel").counts.tolist() == [[5, 9, 21], [17, 2, 8]]


def test_lines_under_another_unit_are_another_table(reading):
    text = "Age,2001,2006\n,People,\nYoung,1210,1185\nOld,905,968\n,Per cent,\nYoung,57.2,55.0\nOld,42.8,45.0"
    found = reading(text)
    assert (found.counts.tolist(), found.blocks) == ([[1210, 1185], [905, 968]], ["People", "Per cent"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"block": 7}, "no table 7.*Q1"),
        ({"block": "How"}, "Several tables"),
        ({"measure": "Mass"}, "no measure.*Counts"),
        ({"banner": ["Height"]}, "no group.*Sex"),
        ({"keep_columns": ["Men", "Giants"]}, 'no column "Giants".*Women'),
        ({"sum_blocks": True}, "nothing to add up"),
    ],
)
def test_a_choice_that_the_sheet_lacks_is_refused_with_what_it_has(reading, options, cause):
    with pytest.raises(ca.TableError, match=cause):
        reading(banner(0, n_questions=3, figures="n %")[0], **options)


def test_a_base_under_the_header_holds_for_every_question(reading):
    text = (
        ",Total,Sex,,Age,\n,,Men,Women,Young,Old\nWeighted sample,1000,400,600,500,500\n,%,%,%,%,%\n"
        "Tea?\nYes,30,45,20,10,50\nNo,70,55,80,90,50\n\nCoffee?\nYes,60,75,50,70,50\nNo,40,25,50,30,50"
    )
    found = reading(text, block=1, as_counts=True, banner=["Sex"])
    assert (active(found), found.blocks) == ([[300, 300], [100, 300]], ["Tea?", "Coffee?"])
    assert_settled(reading, text, found)


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\nYes,120,30,45\nOui,60,20,45\nNo,80,120,55\nNon,40,80,55",
        ',a,b,c\nYes,"120\n60%","30\n20%","45\n45%"\nNo,"80\n40%","120\n80%","55\n55%"',
    ],
)
def test_percentages_in_whole_numbers_or_in_the_cell_of_their_count(reading, text):
    assert reading(text).counts.tolist() == [[120, 30, 45], [80, 120, 55]]


def test_judges_of_products_that_have_numbers_for_names(reading):
    found = reading("".join(f"Judge {k},a,b,c\n106,{k % 2},1,0\n357,0,0,1\n266,1,1,0\n" for k in range(6)))
    assert found.counts.tolist() == [[3, 6, 0], [0, 0, 6], [6, 6, 0]]
    assert found.rows.labels == ["106", "357", "266"]

"""Qualtrics' and Eurostat's layouts, and dates as answers."""

import pytest

from caengine import TableError

NAMES = ["StartDate", "Status", "Progress", "ResponseId", "Q1", "Q2", "Q3"]
TEXTS = ["Start Date", "Response Type", "Progress", "Response ID", "Score", "Your town", "Your drink"]
IDS = [f'"{{""ImportId"":""{name}""}}"' for name in NAMES]
ANSWERS = [
    [f"2020-01-0{k + 1} 10:00", ["IP", "Spam", "Preview"][k % 3], "100", f"R_{k}", str(13 * k), *pair]
    for k, pair in enumerate(["xu", "xv", "yv", "yv", "xu", "yu"])
]
KEYED = (
    "unit,sex,geo\\time\t2002 \t2001 \n"
    "NR,F,XA\t10 \t4 p\nNR,F,XB\t3 \t9 \nNR,M,XA\t20 \t1 \nNR,M,XB\t5 \t8 \n"
    "NR,T,XA\t30 \t5 \nNR,T,XB\t8 \t17 \n"
    "THS,T,XA\t0.03\t0.005\nTHS,T,XB\t0.008\t0.017\n"
)


@pytest.mark.parametrize("header", [[NAMES, TEXTS, IDS], [NAMES, TEXTS]])
def test_qualtrics_headers_mean_respondents(reading, header):
    text = "\n".join(map(",".join, header + ANSWERS))
    first = reading(text)
    for found in (first, reading(text, **first.options.model_dump())):
        assert (found.options.rows, found.options.columns) == (["Q2"], ["Q3"])
        assert found.counts.tolist() == [[2, 1], [1, 2]]
        assert [variable.label for variable in found.variables] == TEXTS


def test_qualtrics_metadata_can_be_filtered(reading):
    text = "\n".join(map(",".join, [NAMES, TEXTS, IDS, *ANSWERS]))
    assert reading(text, filters={"Status": ["IP", "Spam"]}).counts.tolist() == [[2, 1], [0, 1]]


def test_joined_keys_count_each_case_once(reading):
    found = reading(KEYED)
    assert (found.rows.labels, found.columns.labels) == (["XA", "XB"], ["2001", "2002"])
    assert found.counts.tolist() == [[5, 30], [17, 8]]
    assert found.options.filters == {"unit": ["NR"], "sex": ["T"]}


def test_joined_keys_can_be_filtered_and_crossed(reading):
    assert reading(KEYED, filters={"sex": ["F"]}).counts.tolist() == [[4, 10], [9, 3]]
    found = reading(KEYED, rows=["sex"], columns=["geo"], filters={"time": ["2002"], "unit": ["NR"]})
    assert found.counts.tolist() == [[10, 3], [20, 5]]


def test_a_line_with_too_few_keys_is_refused(reading):
    with pytest.raises(TableError, match=r'Line 3 starts with "NR,XB".* 3 keys'):
        reading(KEYED.replace("NR,F,XB", "NR,XB"))


@pytest.mark.parametrize(
    "dates",
    [
        ["2019-12-31", "2020-01-02", "2020-01-02 08:00:00"],
        ["31/12/2019", "02/01/2020", "01/02/2020"],
        ["12/31/19", "1/2/20", "2/1/20"],
        ["9 Dec 2019", "10 Jan 2020", "1 Feb 2020"],
        ["December 2019", "April 2020", "May 2020"],
        ["Jan-20", "Feb-20", "Apr-20"],
        ["Q4 2019", "Q1 2020", "Q2 2020"],
    ],
)
def test_dates_come_in_the_order_of_time(reading, dates):
    lines = [f"{date};{answer}" for date in dates[::-1] for answer in "uvv"]
    found = reading("\n".join(["day;answer", *lines]), rows=["day"], columns=["answer"])
    assert (found.rows.labels, found.rows.order_guessed) == (dates, False)


def test_dates_with_two_readings_have_no_known_order(reading):
    text = "day;answer\n" + "01/02/2020;u\n02/01/2020;v\n" * 3
    assert reading(text, rows=["day"], columns=["answer"]).rows.order_guessed

"""Banners and sheets of several tables, as the Data panel offers them."""

import pytest
from scipy.stats import chi2_contingency

from tests.dashboard.asking import changed, opened, scene
from tests.dashboard.panels.test_data import choose, labels

REPORT = b"""Q1. Which drink do you like best?
,Total,Sex,,Age,,
,,Men,Women,Young,Middle,Old
Tea,150,60,90,30,50,70
Milk,90,50,40,45,25,20
Juice,120,70,50,55,40,25

Q2. Where do you buy it?
,Total,Sex,,Age,,
,,Men,Women,Young,Middle,Old
Shop,200,110,90,60,70,70
Market,100,40,60,25,35,40
Online,60,30,30,45,10,5
"""


@pytest.fixture
def report():
    return opened(REPORT, "report.csv")["analysis"]


def test_tests_are_withheld_across_a_banners_groups_and_return_with_one(report):
    assert "count the same people" in scene(report).result.fit.withheld
    expected = chi2_contingency([[30, 50, 70], [45, 25, 20], [55, 40, 25]]).statistic
    set_aside = changed(report)
    for category in set_aside["table"]["columns"]["categories"][:2]:
        category["role"] = "supplementary"
    for analysis in (choose(report, banner=["Age"]), set_aside):
        fit = scene(analysis).result.fit
        assert not fit.withheld
        assert fit.total_inertia * 360 == pytest.approx(expected)


def test_a_transposed_banner_still_has_no_tests(report):
    table = report["table"]
    table["rows"], table["columns"] = table["columns"], table["rows"]
    table["cells"] = [list(line) for line in zip(*table["cells"], strict=True)]
    assert "count the same people" in scene(report).result.fit.withheld


def test_another_table_of_the_sheet_can_be_chosen(report):
    other = choose(choose(report, banner=["Sex"]), block=1)
    assert labels(other, "rows") == ["Shop", "Market", "Online"]
    assert other["table"]["cells"][2] == [30, 30, 45, 10, 5]

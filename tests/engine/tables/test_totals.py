import numpy as np
import pytest

from caengine.tables.totals import describe_totals, find_totals

BODY = np.array([[14.0, 25, 61], [37, 11, 8], [22, 19, 45], [13, 33, 70]])


def plain(n):
    return [f"c{k}" for k in range(n)]


@pytest.mark.parametrize("position", [0, 4])
def test_an_unnamed_total_is_found_first_or_last(position):
    assert find_totals(np.insert(BODY, position, [86, 88, 184], axis=0), plain(5)).grand == [position]


def test_a_total_may_be_rounded_or_hold_one_slip():
    assert find_totals(np.vstack([BODY, [87, 88, 183]]), plain(5)).grand == [4]
    wide = np.vstack([np.hstack([BODY, BODY]), [86, 88, 184, 86, 88, 148]])
    assert find_totals(wide, plain(5)) == ([4], [], [], True)


@pytest.mark.parametrize(
    "name", ["Total", "TOTAL:", "Totale complessivo", "Insgesamt", "Итого", "合計", "합계"]
)
def test_a_named_total_need_not_be_the_sum(name):
    assert find_totals(np.vstack([BODY, [50, 50, 90]]), [*plain(4), name]).grand == [4]


@pytest.mark.parametrize("name", ["All", "Total disagreement", "Summer"])
def test_a_large_category_with_a_suggestive_name_stays(name):
    assert find_totals(np.vstack([BODY, [50, 50, 90]]), [*plain(4), name]) == ([], [], [], False)


@pytest.mark.parametrize(
    "table",
    [
        [[5, 3], [5, 3]],
        np.outer([1, 2, 3], [1009, 2503, 377, 811]),
        [[1, 2, 3], [2, 1, 1], [3, 3, 4]],
        [[10, 20, 30], [5, 5, 5], [15, 25, 35]],
        [[40, 17, 90], [40, 17, 90], [0, 0, 0]],
        [[4, 2, 3], [4, 3, 7], [8, 5, 10], [18, 24, 33]],
    ],
)
def test_a_small_table_keeps_a_line_that_agrees_by_chance(table):
    counts = np.array(table, dtype=float)
    assert find_totals(counts, plain(len(counts)))[:2] == ([], [])
    assert describe_totals(counts, plain(len(counts)), plain(counts.shape[1])) == []


def test_subtotals_are_found_in_a_hierarchy():
    a, b, c, d = BODY
    assert find_totals(np.array([a + b, a, b, c + d, c, d, a + b + c + d]), plain(7))[:2] == ([6], [0, 3])


def test_subtotals_are_found_away_from_their_parts():
    a, b, c, d = BODY * 97 + [[1], [5], [2], [8]]
    assert find_totals(np.array([a, b, c, d, a + c, b + d]), plain(6))[:2] == ([], [4, 5])


def test_random_tables_raise_no_alarm():
    rng = np.random.default_rng(0)
    for _ in range(400):
        n, m = rng.integers(2, 13, 2)
        counts = rng.poisson(rng.choice([1, 5, 200]) * rng.lognormal(0, 1, (n, 1)), (n, m)).astype(float)
        assert describe_totals(counts, plain(n), plain(m)) == []
        assert find_totals(counts, plain(n))[:2] == ([], [])


@pytest.mark.parametrize("scale", [1e-12, 1, 1e13])
def test_both_margins_are_described_at_any_scale(scale):
    table = np.vstack([BODY, BODY.sum(axis=0)])
    table = np.column_stack([table.sum(axis=1), table]) * scale
    row, column = describe_totals(table, [*plain(4), "France"], ["Examined", *plain(3)])
    assert row.startswith('Row "France"')
    assert column.startswith('Column "Examined"')

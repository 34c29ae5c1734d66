import pytest

from caengine import TableError
from caengine.reading import AmbiguousNumber, guess_decimal, parse_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (" 12 ", 12),
        ("1,5", 1.5),
        ("0.125", 0.125),
        ("1234.567", 1234.567),
        ("1 234,5", 1234.5),
        ("1\u202f234", 1234),
        ("1’234.50", 1234.5),
        ("1.234.567", 1234567),
        ("1,234.5", 1234.5),
        ("12,34,567", 1234567),
        ("45,5 %", 45.5),
        ("€1 200", 1200),
        ("–", 0),
        ("１２", 12),
        ("−3", -3),
        ("1e-12", 1e-12),
        ("1,5E+3", 1500),
    ],
)
def test_numbers_in_any_style(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text", ["", "five", "nan", "inf", "1e999", "1_000", "1,2,3", "12 34", "5²", "1.2.2020"]
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(TableError) as refusal:
        parse_number(text)
    assert not isinstance(refusal.value, AmbiguousNumber)


@pytest.mark.parametrize(
    ("text", "with_point", "with_comma"), [("1,234", 1234, 1.234), ("1.234", 1.234, 1234)]
)
def test_three_digits_after_a_mark_need_the_decimal_mark(text, with_point, with_comma):
    with pytest.raises(AmbiguousNumber):
        parse_number(text)
    assert (parse_number(text, "."), parse_number(text, ",")) == (with_point, with_comma)


def test_a_number_in_the_other_style_is_not_read_as_something_else():
    with pytest.raises(TableError, match="decimal point"):
        parse_number("1,5", ".")


@pytest.mark.parametrize(
    ("texts", "mark"),
    [(["1,234", "2,5"], ","), (["1,234", "1,234,567"], "."), (["1.234", "12", "word"], None), ([], None)],
)
def test_the_decimal_mark_follows_from_telling_numbers(texts, mark):
    assert guess_decimal(texts) == mark

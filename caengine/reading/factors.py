"""Tell a measurement from a factor, among the texts that stand beside a table's counts."""

import contextlib

from ..errors import TableError
from ..tables import MOST_CODES
from .sheets import NA_WORDS, guess_decimal, parse_number


def factor_values(texts: list[str]) -> list[float | None] | list[str | None]:
    """Numbers or words, with None for a blank, for "NA" among numbers, and for a stray word among many.

    >>> factor_values(["3,95", "NA", "4"]), factor_values(["1", "", "more"])
    ([3.95, None, 4.0], ['1', None, 'more'])
    """
    distinct, numbers = sorted(set(texts)), dict[str, float]()
    decimal = guess_decimal(distinct) or "."
    for text in distinct:
        with contextlib.suppress(TableError):
            numbers[text] = parse_number(text, decimal)
    others = set(distinct) - numbers.keys() - {"", *NA_WORDS}
    if numbers and (not others or len(numbers) > max(MOST_CODES, len(others))):
        return list(map(numbers.get, texts))
    return [text or None for text in texts]

"""Numbers as people write them."""

import math
import re
import unicodedata
from collections.abc import Iterable

from ...errors import TableError
from ...wording import excerpt
from ..options import Decimal

DASHES = frozenset({"-", "--", "‐", "‒", "–", "—", "―", "−", "－", "ー"})

_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'", "ʼ": "'", "٫": ".", "٬": "'", "٪": "%"})
_UNITS = re.compile(r"^[$€£¥₩₹] ?| ?[%$€£¥₩₹]$")
_HAS_DIGIT = re.compile(r"\d")
_PLAIN = re.compile(r"[0-9]{1,300}(?:\.[0-9]+)?")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    western = rf"(?!0)\d{{1,3}}(?P<mark>[{thousands} '])\d{{3}}(?:(?P=mark)\d{{3}})*"
    indian = rf"(?!0)\d{{1,2}}(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}" if decimal == "." else "(?!)"
    return re.compile(
        rf"[+-]?(?:(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?"
        rf"|(?:{western}|{indian})(?:[{decimal}]\d+)?)"
    )


_STYLES = {
    ".": (_pattern(".", ","), str.maketrans("", "", ", '")),
    ",": (_pattern(",", "."), str.maketrans(",", ".", ". '")),
}


class AmbiguousNumber(TableError):
    """A number such as 1,234, which is a thousand or a decimal depending on where it was written."""


def parse_number(text: str, decimal: str | None = None) -> float:
    """Read one number. `decimal` is the decimal mark, "." or ","; None accepts either if it is clear.

    >>> parse_number("1 234,5"), parse_number("12%"), parse_number("–"), parse_number("1.234", ",")
    (1234.5, 12.0, 0.0, 1234.0)
    """
    if decimal not in (None, ".", ","):
        raise TableError("The decimal mark must be a point or a comma.")
    text = text.strip()
    if not text:
        raise TableError("The cell is blank.")
    with_point, with_comma = both_readings(text)
    if math.isnan(with_point) and math.isnan(with_comma):
        raise TableError(f"{excerpt(text)} is not a number.")
    if decimal is None:
        if abs(with_point - with_comma) > 0:
            raise AmbiguousNumber(f"{excerpt(text)} could be {with_point:.10g} or {with_comma:.10g}.")
        return with_comma if math.isnan(with_point) else with_point
    value = with_point if decimal == "." else with_comma
    if math.isnan(value):
        raise TableError(f"{excerpt(text)} is not a number with a decimal {mark_name(decimal)}.")
    return value


def guess_decimal(texts: Iterable[str]) -> Decimal | None:
    """The decimal mark that most of the telling numbers among `texts` imply; None if none tells."""
    readings = [both_readings(text.strip()) for text in texts]
    lead = sum(math.isnan(with_comma) - math.isnan(with_point) for with_point, with_comma in readings)
    return None if lead == 0 else "." if lead > 0 else ","


def both_readings(text: str) -> tuple[float, float]:
    """The value of a trimmed text with a decimal point and with a decimal comma; NaN where it has none."""
    if _PLAIN.fullmatch(text) and text[-4:-3] != ".":
        value = float(text)
        return value, (math.nan if "." in text else value)
    if text in DASHES:
        return 0.0, 0.0
    if len(text) > 400 or not _HAS_DIGIT.search(text):
        return math.nan, math.nan
    if not text.isascii():
        # Full-width digits and narrow spaces are folded, but a raised footnote mark is no digit.
        if any(unicodedata.category(character) == "No" for character in text):
            return math.nan, math.nan
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    text = _UNITS.sub("", text)
    return _value(text, "."), _value(text, ",")


def either_number(text: str) -> float:
    """The value of a label with whichever decimal mark fits; NaN for a dash or a word."""
    with_point, with_comma = (math.nan, math.nan) if text in DASHES else both_readings(text)
    return with_comma if math.isnan(with_point) else with_point


def is_number(text: str) -> bool:
    return not all(map(math.isnan, both_readings(text)))


def mark_name(decimal: str) -> str:
    return "point" if decimal == "." else "comma"


def _value(text: str, decimal: str) -> float:
    pattern, to_python = _STYLES[decimal]
    value = float(text.translate(to_python)) if pattern.fullmatch(text) else math.nan
    return value if math.isfinite(value) else math.nan

"""Order labels that state an amount or a range of amounts, such as "Under $40k" and "6-12 months"."""

import math
import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

_MULTIPLIER_WORDS = {
    1e3: "k thousand mil mila tsd 千 천",
    1e4: "万 萬 만",
    1e5: "lakh lakhs",
    1e6: "m mn mln mio million millions millionen millón millones milhão milhões",
    1e7: "crore crores",
    1e8: "亿 億 억",
    1e9: "bn billion mrd",
}
_MULTIPLIERS = {word: size for size, words in _MULTIPLIER_WORDS.items() for word in words.split()}
# A month is a twelfth of a year, so that "6-12 months" ends where "1-2 years" starts.
_UNIT_WORDS: dict[str, dict[float, str]] = {
    "time": {
        1: "sec secs second seconds",
        60: "min mins minute minutes minuten minuto minutos 分钟",
        3_600: "h hr hrs hour hours heure heures stunde stunden hora horas uur 小时",
        86_400: "day days daily jour jours tag tage tagen día días dia dias dag dagen 天",
        604_800: "wk wks week weeks weekly semaine semaines woche wochen semana semanas weken 周",
        2_628_000: "mo mos mth mths month months monthly mois monat monate monaten mes mês meses 个月",
        31_536_000: "y yr yrs year years yearly an ans jahr jahre jahren año años ano anos anno anni jaar 年",
    },
    "length": {1: "mm", 10: "cm", 1_000: "m metre metres meter meters", 1_000_000: "km"},
    "mass": {1: "mg", 1_000: "g", 1_000_000: "kg"},
    "storage": {1: "kb", 1e3: "mb", 1e6: "gb", 1e9: "tb"},
}
_UNITS = {
    word: (kind, size)
    for kind, sizes in _UNIT_WORDS.items()
    for size, words in sizes.items()
    for word in words.split()
}
_PERIODS = {word: size for word, (kind, size) in _UNITS.items() if kind == "time" and size >= 86_400}
del _PERIODS["an"], _PERIODS["y"]  # more often an article and "and"

_CURRENCY = (
    r"(?:\b(?:us|r|au?|ca?|nz|hk))?[$€£¥₩₹₽]|(?<![a-z])(?:usd|eur|euros?|gbp|chf|rs\.?|kr\.?|zł)(?![a-z])"
)
# Each wording is replaced by a sign, in this order. "↓" and "↑" follow an amount, "<" and ">" precede one.
_SIGNS = {
    "↓": r"(?:\b(?:or|and|ou|et|o|y|oder|und|of)|&) (?:less|fewer|under|below|lower|younger|moins|menos"
    r"|weniger|jünger|minder)\b(?! than| ?\d)|以下|以内|未満|미만|이하",
    "↑": r"(?:\b(?:or|and|ou|et|o|y|e|a|oder|und|of|en)|&) (?:more|over|above|up|higher|greater|older|longer"
    r"|plus|más|mais|mehr|älter|meer|ouder)\b(?! than)|\bplus$|(?<=.)\+(?!\d)|以上|이상",
    "<": r"≤|<=|\b(?:under|below|(?:less|fewer|younger|no more) than|up to|at most|moins d[e']|jusqu'à"
    r"|meno[sr] de|hasta|até|unter|weniger als|bis(?: zu)?|meno di|fino a|minder dan|tot)(?![a-z])",
    ">": r"≥|>=|\b(?:over|above|(?:more|greater|older|longer) than|at least|plus d[e']|m[áa]s de|mayor de"
    r"|mais de|acima de|über|mehr als|ab|più di|oltre|meer dan)(?![a-z])",
}
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^[\[(](-?[\d.]+), ?(-?[\d.]+)[\])]$", r"\1 to \2"),  # as pandas and R write an interval
        (r"[‐‒–—−〜~]", "-"),
        (r"(?<=\d)(?:st|nd|rd|th)\b", ""),
        (r"^none$", "0"),
        (r"^(?:just|only) (?:me|myself)\b.*", "1"),
        (_CURRENCY, ""),
        *((wording, f" {sign} ") for sign, wording in _SIGNS.items()),
        (r"\s+", " "),
        (r"([↑↓]) (\D+)$", r"\2 \1"),  # so that the unit of "5+ years" follows its number
        (r"(?<=[<>] )(?:an?|one)\b", "1"),
    )
]
_LINK = r"(?:-|(?:to|through|and|or|but|à|a|al|et|y|e|und|en)\b)"
_AMOUNT = (
    r"([-+]?\d{1,15}(?:[.,]\d{1,15}|[ ']\d{3}(?!\d)){0,5}) ?"
    rf"((?:{'|'.join(_MULTIPLIERS)})(?![a-zà-ÿ]))?[ %]*((?!{_LINK})[^\W\d]+)?"
)
_RANGE = re.compile(
    r"(?:(?:from|between|aged?|ages|about|de|entre|von|zwischen|van|da|tra)\b|[ \[(])*([<>]?) ?"
    rf"{_AMOUNT}(?:\.? ?(?:(?:{_LINK}|[↑<]) ?){{1,3}}?{_AMOUNT})?(.*)"
)
_LIST_OR_CLOCK = re.compile(r"[;|] ?\d|\d, \d|\d ?[ap]\.?m\b")
_CODE = re.compile(r"[\[(]?(-?\d{1,3})(?![.,]?\d)")
_CODE_AND_TEXT = re.compile(
    r"[\[(]?-?\d+(?: ?[.:=)\]](?!\d)| [-–] (?!under|less|unter)[^\W\d]| (?:[<>$€£]?\d\d?\b|under|less than))"
)


class _Amount(NamedTuple):
    number: float
    multiplier: str
    unit: str


class _Range(NamedTuple):
    """A label as it is written. Its one or two amounts are not yet in a common unit."""

    amounts: list[_Amount]
    is_below: bool
    is_above: bool
    period: float  # in seconds, for a rate such as "2-3 times a week"; otherwise 0


def range_order(labels: Sequence[str]) -> list[int] | None:
    """Positions of the labels from low to high; None unless their amounts settle it.

    They do not if one range lies inside another, or if their units cannot be compared.

    >>> range_order(["$40-75k", "$75k+", "Under $40k"]), range_order(["1-5 acres", "2-9 hectares"])
    ([2, 0, 1], None)
    """
    if not labels or not _RANGE.match(_in_signs(labels[0])):
        return None
    if (codes := _leading_codes(labels)) is not None:
        return sorted(range(len(labels)), key=codes.__getitem__)
    texts = list(map(_in_signs, labels))
    ranges = _ranges(texts)
    if ranges is None or not _are_comparable(ranges, texts):
        return None
    bounds = _bounds(ranges)
    if any(low > high for low, high in bounds):
        return None
    numbers = [[part.zfill(20) for part in re.findall(r"\d+", text)] for text in texts]
    order = sorted(range(len(labels)), key=lambda i: (bounds[i], not ranges[i].is_below, numbers[i]))
    for i, j in pairwise(order):
        is_tied = bounds[i] == bounds[j] and ranges[i].is_below == ranges[j].is_below
        is_series = re.sub(r"\d+", "", texts[i]) == re.sub(r"\d+", "", texts[j])  # "2020 Q1", "2020 Q2"
        if bounds[i][1] > bounds[j][1] or (is_tied and not is_series):
            return None
    return order


def _leading_codes(labels: Sequence[str]) -> list[int] | None:
    """The numbers of a numbered list, such as "1. Under 18" and "2. 18-24"."""
    codes = [int(found[1]) for found in map(_CODE.match, labels) if found]
    is_numbered = len(set(codes)) == len(labels) and any(_CODE_AND_TEXT.match(x.lower()) for x in labels)
    return codes if is_numbered else None


def _in_signs(label: str) -> str:
    text = unicodedata.normalize("NFKC", label.lower())
    if re.search(_CURRENCY, text):
        text = re.sub(r"(?<=\d) ?b\b", "bn", text)  # without a currency, "1b" comes after "1a"
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text).strip()
    return text


def _ranges(texts: list[str]) -> list[_Range] | None:
    everything = "\n".join(texts)
    # A mark before three digits parts thousands, unless it is a decimal mark in another number.
    decimals = set(re.findall(r"(?<=\d)[.,](?=\d\d?(?![\d.,])|\d{4})|(?<=\b0)[.,](?=\d)", everything))
    ranges = []
    for text in texts:
        found = _RANGE.match(text)
        if not found or _LIST_OR_CLOCK.search(text):
            return None
        sign, *parts, rest = found.groups("")
        amounts = [_Amount(_number(n, decimals), *words) for n, *words in (parts[:3], parts[3:]) if n]
        if any(math.isnan(amount.number) for amount in amounts):
            return None
        periods = [_PERIODS[word] for word in re.findall(r"[^\W\d]+", rest) if word in _PERIODS]
        is_below, is_above = sign == "<" or "↓" in rest, sign == ">" or "↑" in rest
        is_open = len(amounts) == 1
        ranges.append(_Range(amounts, is_open and is_below, is_open and is_above, max(periods, default=0)))
    if any(amount.unit in _UNITS for one in ranges for amount in one.amounts):  # "500 m" beside "1 km"
        for one in ranges:
            one.amounts[:] = [_Amount(a.number, "", "m") if a[1:] == ("m", "") else a for a in one.amounts]
    return ranges


def _number(digits: str, decimals: set[str]) -> float:
    for mark in ".,' ":
        if mark not in decimals or digits.count(mark) > 1:
            digits = re.sub(rf"[{mark}](?=(?:\d\d,)*\d{{3}}(?!\d))", "", digits)  # also India's 1,00,000
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        return math.nan


def _are_comparable(ranges: list[_Range], texts: list[str]) -> bool:
    """Whether all amounts have one unit and one period, or ones that can be converted."""
    measured = [one for one in ranges if any(amount.number for amount in one.amounts)]
    periods = {one.period for one in measured}
    has_bands = any(one.is_below or one.is_above or len(one.amounts) > 1 for one in ranges)
    if len(periods - {0}) > 1 and (0 in periods or not has_bands):  # "2 Every week" may be a numbered step
        return False
    words = {amount.unit for one in measured for amount in one.amounts} - {""}
    units = {_UNITS[word] for word in words if word in _UNITS}
    if len(units) > 1:
        is_named = all(one.amounts[-1].unit for one in measured) and words <= _UNITS.keys()
        return is_named and len({kind for kind, _ in units}) == 1
    if len({_UNITS.get(word, word[:2]) for word in words}) < 2:  # "person" and "people" are one unit
        return True
    # Different words may be the names of numbered steps, as in "1 Poor" and "5 Good". A unit would recur.
    names = [name for text in texts if (name := text.lstrip("+-0123456789 "))]
    return not units and not has_bands and len(set(names)) == len(names)


def _bounds(ranges: list[_Range]) -> list[tuple[float, float]]:
    """The lowest and highest value of each range, in one unit."""
    amounts = [amount for one in ranges for amount in one.amounts]
    floor = 0 if all(amount.number >= 0 for amount in amounts) else -math.inf
    has_units = len({_UNITS[amount.unit] for amount in amounts if amount.unit in _UNITS}) > 1
    has_periods = len({one.period for one in ranges} - {0}) > 1
    bounds = []
    for one in ranges:
        first, last = one.amounts[0], one.amounts[-1]
        low, high = (amount.number * _MULTIPLIERS.get(amount.multiplier, 1) for amount in (first, last))
        if has_units:
            low *= _UNITS.get(first.unit or last.unit, ("", 1))[1]
            high *= _UNITS.get(last.unit, ("", 1))[1]
        if not first.multiplier and not has_units and low > 0:  # "40-75k", and "10 to under 20,000"
            shared = (_MULTIPLIERS.get(last.multiplier, 1), 1000)
            low = max((low * size for size in shared if low * size < high), default=low)
        if 1800 < low < 2100 and high < 100:  # "2019-20"
            high = low
        period = one.period if has_periods and one.period else 1
        bounds.append((floor if one.is_below else low / period, math.inf if one.is_above else high / period))
    return bounds

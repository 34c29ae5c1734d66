"""Put the categories of a variable in their natural order, where they have one."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from .dates import date_order
from .ranges import range_order
from .unscaled import is_unscaled_word

# One scale to a paragraph, from low to high. A variable may use any of a scale's steps.
_SCALE_TEXT = """
strongly disagree, completely disagree, totally disagree, disagree strongly, disagree, somewhat disagree,
tend to disagree, slightly disagree, neither agree nor disagree, neither, neutral, undecided,
slightly agree, tend to agree, somewhat agree, agree, agree strongly, totally agree, completely agree,
strongly agree

extremely dissatisfied, very dissatisfied, very unsatisfied, dissatisfied, unsatisfied,
somewhat dissatisfied, neither satisfied nor dissatisfied, neutral, somewhat satisfied, satisfied,
very satisfied, extremely satisfied

extremely unlikely, very unlikely, unlikely, somewhat unlikely, neither likely nor unlikely, neutral,
somewhat likely, likely, very likely, extremely likely

not at all important, unimportant, not important, not very important, slightly important, neutral,
somewhat important, moderately important, important, very important, extremely important

terrible, very bad, very poor, bad, poor, below average, fair, average, neutral, ok, above average, good,
very good, excellent, outstanding

never, almost never, very rarely, rarely, seldom, occasionally, sometimes, often, frequently, very often,
usually, almost always, always

never, yearly, monthly, weekly, daily

not at all, a little, slightly, somewhat, moderately, quite a bit, very, a lot, very much, extremely

none, very low, low, light, mild, medium, middle, moderate, high, heavy, severe, very high, very severe

very small, small, medium, large, very large

much worse, worse, same, no change, better, much better

pas du tout d'accord, pas d'accord, plutôt pas d'accord, neutre, plutôt d'accord, d'accord,
tout à fait d'accord

très mauvais, mauvais, passable, moyen, bon, très bon, excellent

jamais, rarement, parfois, souvent, très souvent, toujours

muy en desacuerdo, totalmente en desacuerdo, en desacuerdo, neutral, de acuerdo, muy de acuerdo,
totalmente de acuerdo

muy malo, malo, regular, bueno, muy bueno, excelente

nunca, casi nunca, a veces, a menudo, casi siempre, siempre

sehr schlecht, schlecht, mittel, gut, sehr gut

nie, selten, manchmal, oft, sehr oft, immer

slecht, onvoldoende, matig, voldoende, goed, zeer goed, uitstekend

monday, tuesday, wednesday, thursday, friday, saturday, sunday

mon, tue, wed, thu, fri, sat, sun

january, february, march, april, may, june, july, august, september, october, november, december

jan, feb, mar, apr, may, jun, jul, aug, sep, oct, nov, dec
"""
_SCALES = [re.split(r",\s", scale) for scale in _SCALE_TEXT.strip().split("\n\n")]
_DAY_OR_MONTH_FIRST = re.compile(r"\d\d?([/.-])\d\d?\1\d\d|(?:0?[1-9]|1[0-2])[/.-](?:19|20)\d\d\b")


def plain_number(text: str) -> float:
    return float(text) if re.fullmatch(r"[-+]?\d+(?:\.\d+)?", text) else math.nan


def known_order(
    labels: Sequence[str], whole_numbers_only: bool = False, parse: Callable[[str], float] = plain_number
) -> list[int] | None:
    """Positions of the labels in order of their numbers, bands, dates or rating scale; None if none fits.

    Answers such as "Don't know" go last. With `whole_numbers_only`, a label that merely starts with a
    number, such as "18-24", does not count as one. `parse` gives a text's number, or NaN.
    """
    words = [label.lower().replace("’", "'") for label in labels]
    on_scale = [i for i, word in enumerate(words) if word != "other" and not is_unscaled_word(word)]
    last = sorted(set(range(len(words))).difference(on_scale))
    numbers = {i: parse(words[i]) for i in on_scale}
    if not any(map(math.isnan, numbers.values())):
        return sorted(on_scale, key=numbers.__getitem__) + last
    for scale in _SCALES:
        if all(words[i] in scale for i in on_scale):
            return sorted(on_scale, key=lambda i: scale.index(words[i])) + last
    if by_date := date_order([words[i] for i in on_scale]):
        return [on_scale[k] for k in by_date] + last
    if whole_numbers_only or any(map(_DAY_OR_MONTH_FIRST.match, words)):
        return None
    by_amount = range_order([words[i] for i in on_scale])
    return None if by_amount is None else [on_scale[k] for k in by_amount] + last


def natural_key(label: str) -> list[str]:
    """Sorts alphabetically, but "Q2" before "Q10"."""
    return [part.zfill(20) if i % 2 else part for i, part in enumerate(re.split(r"(\d+)", label.casefold()))]


def is_rating_scale(labels: Sequence[str]) -> bool:
    """Whether the labels are steps of one known scale of ratings, which weekdays and months are not."""
    words = {label.lower().replace("’", "'") for label in labels}
    return any(words <= set(scale) for scale in _SCALES if scale[0][:3] not in ("mon", "jan"))


def merged_order(orders: Sequence[Sequence[str]], usual: Sequence[str]) -> tuple[list[str], bool]:
    """Merge several orders of some of the `usual` labels, and say whether they left nothing to decide.

    Where they are silent or disagree, the usual order decides.
    """
    if all(order == orders[0] for order in orders):
        return list(orders[0]), True
    waiting: dict[str, set[str]] = {label: set() for label in usual}
    for order in orders:
        for earlier, later in pairwise(order):
            waiting[later].add(earlier)
    merged, is_settled = [], True
    while waiting:
        ready = (label for label, before in waiting.items() if waiting.keys().isdisjoint(before))
        label = next(ready, None)
        is_settled &= label is not None and next(ready, None) is None
        merged.append(next(iter(waiting)) if label is None else label)
        del waiting[merged[-1]]
    return merged, is_settled

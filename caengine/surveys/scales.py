"""Tell the order of a rating scale from how its steps are worded: "very", "somewhat", "not at all".

This reaches further than `known_order`, which decides the order of the library's tables.
"""

import re
from collections.abc import Sequence

from .ordering import is_rating_scale, known_order

_PLAIN = 4  # the degree of a step that has no such word, as "Satisfied"
# A word that denies has a degree below zero.
_DEGREE_WORDS = {
    -7: "not at all|not nearly|pas du tout|nada|per niente|per nulla|überhaupt nicht|gar nicht|helemaal niet",
    -4: "not|pas|nicht|niet",
    -2: "not very|not too|not so|not that|not really|plutôt pas|peu|poco|pouco|eher nicht|weniger|kaum"
    "|不太|不大",
    1: "slightly|a little|a bit|un peu|un poco|etwas|有点|有些|稍微",
    2: "somewhat|tend to|partly|partially|plutôt|algo|más bien|parcialmente|eher|enigszins|比较|较|基本|やや",
    3: "moderately|fairly|quite|rather|mostly|probably|mäßig|assez|bastante|abbastanza|ziemlich|redelijk",
    5: "很",
    6: "very|very much|much|strongly|highly|très|muy|muito|molto|sehr|zeer|非常|十分|とても|非常に|매우",
    7: "extremely|completely|totally|entirely|definitely|tout à fait|totalmente|completamente|voll und ganz"
    "|völlig|helemaal|完全|极其",
}
_DEGREES = {word: degree for degree, words in _DEGREE_WORDS.items() for word in words.split("|")}
_DEGREE = re.compile(
    "|".join(
        rf"\b{word}\b" if word[0] < "\u3000" else word for word in sorted(_DEGREES, key=len, reverse=True)
    )
)
_MIDDLE = re.compile(
    r"(?:neither|ni|nem|né|weder|noch) .*|neither|neutr(?:al|aal|o|e)|undecided|indifferente?|mixed|moderate"
    r"|average|medium|(?:about )?the same|no change|(?:just )?(?:about )?right|might or might not|regular"
    r"|teils[ ,/]+teils|一般|中立|普通|不确定|无所谓|说不清|どちらでもない|どちらともいえない|보통"
)
_FILLER = re.compile(r"\b(?:too|enough|i)\b")  # as in "Much too sweet" and "Not sweet enough"
_NEGATIONS = ("un", "in", "im", "ir", "il", "dis", "des", "on", "不", "불")
_OPPOSITE_TEXT = """
bad/good, poor/good, worse/better, negative/positive, difficult/easy, hard/easy, low/high, lower/higher,
less/more, small/large, weak/strong, light/dark, slow/fast, cheap/expensive, false/true, oppose/support,
oppose/favor, oppose/favour, decrease/increase, decreased/increased, liberal/conservative,
pessimistic/optimistic, en desacuerdo/de acuerdo, malo/bueno, mala/buena, difícil/fácil, discordo/concordo,
ruim/bom, mauvais/bon, difficile/facile, schlecht/gut, badly/well,
差/好, 负面/正面, 负面/正向, 消极/积极, 低/高, 不満/満足
"""
_OPPOSITES = {tuple(pair.split("/")) for pair in re.split(r",\s", _OPPOSITE_TEXT.strip())}
# Scales whose steps share no word: one to a paragraph, from low to high.
_LADDER_TEXT = """
never, very rarely, rarely, seldom, hardly ever, occasionally, sometimes, some of the time,
about half the time, often, frequently, very often, very frequently, most of the time, always, all the time,
all of the time

never, less often, less than once a year, once a year, a few times a year, several times a year,
every few months, less than once a month, monthly, once a month, a few times a month,
several times a month, less than once a week, weekly, once a week, a few times a week, several times a week,
almost every day, daily, every day, once a day, several times a day

none at all, not at all, none, nothing, very little, not much, not very much, not too much, only a little,
just a little, a little, some, somewhat, a moderate amount, a fair amount, quite a lot, a lot, a great deal

definitely not, probably not, might or might not, maybe, probably, probably yes, definitely, definitely yes

nada, poco, algo, bastante, mucho

nunca, raramente, às vezes, frequentemente, sempre

从不, 从来不, 几乎不, 很少, 偶尔, 有时, 经常, 总是
"""
_LADDERS = [re.split(r",\s", ladder) for ladder in _LADDER_TEXT.strip().split("\n\n")]


def _degree_and_quality(step: str) -> tuple[int, str]:
    """Part "Very unhappy" into 6 and "unhappy"."""
    found = _DEGREE.search(step)
    rest = step[: found.start()] + step[found.end() :] if found else step
    return _DEGREES[found[0]] if found else _PLAIN, " ".join(_FILLER.sub("", rest).split())


def _signs(qualities: set[str]) -> dict[str, int] | None:
    """The direction of one quality, or of two that are opposites."""
    if len(qualities) == 1:
        return dict.fromkeys(qualities, 1)
    if len(qualities) == 2:
        for low, high in (sorted(qualities), sorted(qualities, reverse=True)):
            if (low, high) in _OPPOSITES or any(low == prefix + high for prefix in _NEGATIONS):
                return {low: -1, high: 1}
    return None


def _heights(steps: list[str]) -> list[int] | None:
    for ladder in _LADDERS:
        if set(steps) <= set(ladder):
            return list(map(ladder.index, steps))
    parts = {step: _degree_and_quality(step) for step in steps if not _MIDDLE.fullmatch(step)}
    signs = _signs({quality for _, quality in parts.values()})
    if signs is None:
        return None
    heights = {step: degree * signs[quality] for step, (degree, quality) in parts.items()}
    return [heights.get(step, 0) for step in steps]


def worded_order(steps: Sequence[str]) -> list[int] | None:
    """Return the positions of three or more steps from low to high, or None if their words do not tell.

    >>> worded_order(["Neither", "Somewhat useful", "Very useful", "Not at all useful"])
    [3, 0, 1, 2]
    """
    plain = [re.sub(r"\s*\(.*\)$", "", step.casefold()).strip(" .") for step in steps]
    if len(plain) < 3:
        return None
    if is_rating_scale(plain):
        return known_order(plain)
    heights = _heights(plain)
    if heights is None or len(set(heights)) < len(heights):
        return None
    return sorted(range(len(heights)), key=heights.__getitem__)

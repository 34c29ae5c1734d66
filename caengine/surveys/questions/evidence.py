"""Weigh the evidence that two variables belong to one question.

Their answers must fit. Then their names, their labels, their scale and who was asked each add to a score or
take from it. `LIKELY` is enough for neighbours, and `SURE` for variables with others between them.
"""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...numerics import Array
from ..answers import Answers
from ..names import BACKGROUND, IDENTIFIER, NAMELESS
from ..scales import worded_order
from ..stems import shared_start
from ..ticks import ORDINAL, mentioned, ticked_labels, ticks_of
from .labels import TIGHT_HYPHEN, breaks, is_sentence, wording

LIKELY = 1.0
SURE = 3.0
_NAME_PART = re.compile(r"\d+|[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W\d_]+")
_LINES_COMPARED = 5000


class Item:
    """A variable, with what is compared of it."""

    def __init__(self, variable: Answers, place: int) -> None:
        self.variable, self.place = variable, place
        self.text = wording(variable)
        self.before: Item | None = None
        self.after: Item | None = None

    @property
    def answers(self) -> Answers:
        return self.variable.as_item

    @cached_property
    def name_parts(self) -> list[str]:
        """The runs of letters and of digits. Of a name that is a sentence, only its number."""
        name = self.variable.name
        if is_sentence(name):
            name = name[: max(name.find(self.text[:10]), 0)]
        return [part.casefold() for part in _NAME_PART.findall(name)]

    @cached_property
    def stems(self) -> frozenset[str]:
        """The starts and ends of its label that punctuation sets off, and the whole."""
        text = ORDINAL.sub("", TIGHT_HYPHEN.sub(r"\1:", self.text)).casefold()
        if not self.variable.caption and " " not in text and not re.search(r"[./][^\d]", text):
            return frozenset([text])
        cuts = [cut for cut in breaks(text) if self.variable.caption or "_" not in cut[0]]
        ends = [text[cut.start() :] for cut in cuts if " " in text]
        return frozenset([text, *(text[: cut.start() + 1] for cut in cuts), *ends])

    @cached_property
    def steps(self) -> frozenset[str]:
        labels = set(self.answers.labels).difference(self.answers.unscaled)
        return frozenset(label.casefold() for label in labels)

    @cached_property
    def options(self) -> frozenset[str]:
        """The steps without the sign for "no further mention"."""
        return self.steps.intersection(label.casefold() for label in mentioned(self.answers))

    @cached_property
    def codes(self) -> frozenset[float]:
        return frozenset(self.answers.numbers.values())

    @cached_property
    def asked(self) -> Array:
        codes = self.variable.codes
        return codes[:: len(codes) // _LINES_COMPARED + 1] >= 0

    @cached_property
    def is_tick(self) -> bool:
        """A variable with one answer may also be a rating that all agree on, or a rare late mention."""
        own = self.variable
        if not 0 < len(own.labels) <= 6 or ticks_of(self.answers) is None:
            return False
        if len(own.labels) > 1:
            return True
        if own.has_gaps or (not own.numbers and self.text.endswith(f" {own.labels[0]}")):
            return True
        return ticked_labels(own.labels, own.numbers, has_blanks=False) is not None

    @cached_property
    def is_own_text(self) -> bool:
        """Whether it is ticked by a word of its own and otherwise blank, and not by a yes or a 1."""
        own = self.variable
        if own.name in own.labels and not own.numbers:
            return True
        return len(own.labels) == 1 and ticked_labels(own.labels, own.numbers, has_blanks=False) is None

    @property
    def is_typed(self) -> bool:
        """Whether it could be a box for the respondent's own words."""
        return not self.variable.numbers and not (self.is_tick and not self.is_own_text)

    @cached_property
    def is_background(self) -> bool:
        """Whether it describes the respondent or the interview, whatever its codes."""
        text = self.text if len(self.text.split()) < 5 else self.variable.name
        return len(text.split()) < 5 and bool(BACKGROUND.search(text) or IDENTIFIER.fullmatch(text))


def are_ticks(group: Sequence[Item]) -> bool:
    answered = [item for item in group if item.variable.labels]
    return bool(answered) and all(item.is_tick for item in answered)


def fits(item: Item, group: Sequence[Item]) -> bool:
    """Whether a variable has the kind of answers that a group has."""
    known = [one for one in (*group[:10], *group[10:][-10:]) if one.steps or one.is_tick]
    if not known or not (item.steps or item.is_tick):
        return True
    if are_ticks(known):
        if item.is_tick:
            return True
        if not item.variable.is_numeric and len(known[-1].steps) > 1:
            return known[-1].steps < item.steps and len(item.steps) == 3  # yes, no and a rare third answer
        if len(known) > 2:
            return False
    last = known[-1]
    if item.variable.is_numeric != last.variable.is_numeric:  # often only the first mention is labelled
        codes = frozenset().union(*(one.codes for one in known))
        return not item.variable.caption and 2 * len(item.codes & codes) > len(item.codes) > 0
    theirs = frozenset().union(*(one.steps for one in known))
    if item.is_tick and len(item.steps) > 1 and not item.variable.is_numeric:
        return item.steps <= theirs and len(theirs) < 4
    n_shared = len(item.steps & theirs)
    if n_shared and 2 * n_shared >= min(len(item.options), len(theirs)):
        return True
    return _is_later_mention(item, last)


def _is_later_mention(item: Item, last: Item) -> bool:
    """Whether a variable follows up another under the same label, for some of those who answered that."""
    is_alike = item.text == last.text or not item.variable.caption
    is_coded = bool(item.codes and last.codes) and _name_evidence(last, item) > 0
    is_fewer = not (item.asked & ~last.asked).any() and item.asked.sum() <= 0.8 * len(item.asked)
    return is_alike and is_coded and is_fewer


def score(last: Item, item: Item) -> float:
    """Return the evidence that a variable continues the question of an earlier one."""
    told = _name_evidence(last, item) + _label_evidence(last, item)
    if told <= 0 and (last.is_background or item.is_background) and not _share_ratings(last, item):
        told -= 2
    return told + _scale_evidence(last, item) + _base_evidence(last, item)


def _share_ratings(last: Item, item: Item) -> bool:
    """Whether both are rated in the same words, as "country" is among other kinds of music."""
    return worded_order(list(last.steps & item.steps)) is not None


def is_asked_again(k: int, earlier: Sequence[Item], later: Sequence[Item]) -> bool:
    """Whether the `k`th variables of two rounds put one question about different things."""
    first, second = earlier[k], later[k]
    if not fits(second, [first]):
        return False
    of_every_turn = frozenset.intersection(*(item.stems for item in earlier))
    if (first.stems & second.stems) - of_every_turn:
        return True
    is_worded = first.variable.caption or is_sentence(first.variable.name)
    ends_alike = first.name_parts[-1:] == second.name_parts[-1:]
    return not is_worded and ends_alike and names_a_question(_compare_names(first, second)[0])


def _name_evidence(last: Item, item: Item) -> float:
    """Q5_1 and Q5_2 are of one question, Q5_9 and Q6_1 are not, and V5 and V6 do not tell."""
    shared, left, right = _compare_names(last, item)
    if not (last.name_parts and item.name_parts):
        return 0
    if _restarts(left, right):
        return -3.5
    if shared and shared[-1].isdigit() and not left and len("".join(right)) > 2 and item.is_typed:
        return -4  # Q5_7_TEXT
    if _are_of_two_families(last, item):
        return -1.5
    if names_a_question(shared):
        if left and right:
            return 3 if any(map(str.isdigit, shared)) or _counts_on(left, right) else 2
        return 0.5 if left or right else 3  # Q5 beside Q5_1 is more often its filter than its item
    n_families = sum(
        other is not None and names_a_question(_compare_names(one, other)[0])
        for one, other in ((last, last.before), (item, item.after))
    )
    is_numbered_apart = bool(left and right) and left[0].isdigit() and right[0].isdigit()
    return -1.5 * n_families - (0.5 if is_numbered_apart and item.variable.caption else 0)


def _are_of_two_families(last: Item, item: Item) -> bool:
    """Whether names part before their first underscore, where the later one starts a family of its own."""
    if not (last.before and item.after) or is_sentence(item.variable.name):
        return False
    before, left, right, after = (
        one.variable.name.partition("_") for one in (last.before, last, item, item.after)
    )
    is_complete = before[0] == left[0] or not left[1]
    return is_complete and left[0] != right[0] == after[0] and left[2] != right[2]


def _compare_names(first: Item, second: Item) -> tuple[list[str], list[str], list[str]]:
    """Return the parts that two names start with, and the rest of each without the end that they share."""
    shared = shared_start([first.name_parts, second.name_parts])
    left, right = first.name_parts[len(shared) :], second.name_parts[len(shared) :]
    while len(left) > 1 and len(right) > 1 and left[-1] == right[-1]:
        left, right = left[:-1], right[:-1]
    if len(left) == len(right) == 1 and not left[0].isdigit():
        is_lettered = len(left[0]) > 2 and left[0][:-1] == right[0][:-1]  # as TRUSTA and TRUSTB are
        if is_lettered:
            return [*shared, left[0][:-1]], [left[0][-1]], [right[0][-1]]
    return shared, left, right


def names_a_question(parts: Sequence[str]) -> bool:
    """Whether the start of a name is more than the "Q" or "var" that all of a file's names may have."""
    return any(part.isdigit() or (len(part) > 2 and not NAMELESS.fullmatch(part)) for part in parts)


def _is_counter(part: str) -> bool:
    return part.isdigit() or len(part) == 1


def _counts_on(left: Sequence[str], right: Sequence[str]) -> bool:
    return _is_counter(left[0]) and _is_counter(right[0])


def _restarts(left: Sequence[str], right: Sequence[str]) -> bool:
    """Whether the names part at one place and start counting anew at a later one."""
    if len(left) == 1 and len(right) == 2 and all(map(str.isdigit, (*left, *right))):
        return int(right[0]) < int(left[0])  # Q5_9, then Q5_1_1
    if len(left) < 2 or len(right) < 2 or not _counts_on(left[-1:], right[-1:]):
        return False
    return right[-1].zfill(9) < left[-1].zfill(9)


def _label_evidence(last: Item, item: Item) -> float:
    """A shared stem speaks for them. One that either shares only with its other neighbour speaks against."""
    shared = _shared_stem(last, item)
    outer = (_shared_stem(last, last.before), _shared_stem(item, item.after))
    n_apart = 2 if shared < min(outer) else sum(shared < 0.6 * length for length in outer)
    if n_apart:
        return -2 * n_apart if shared < 20 else -n_apart
    if shared:
        return 2.5 if shared > 15 else 1.5
    if (n_words := _shared_words(last, item)) > 1:
        return 1.5 if n_words > 3 else 0.75
    return -0.75 if min(_shared_words(last, last.before), _shared_words(item, item.after)) > 1 else 0


def _shared_words(item: Item, other: Item | None) -> int:
    return len(shared_start([item.text.split(), other.text.split()])) if other else 0


def _shared_stem(item: Item, other: Item | None) -> int:
    return max(map(len, item.stems & other.stems), default=0) if other else 0


def _scale_evidence(last: Item, item: Item) -> float:
    """The longer the scale that they share, the less it is chance. Words tell more than numbers."""
    if last.is_tick and item.is_tick:
        if len(last.codes) == 1 and item.codes == {code + 1 for code in last.codes}:
            return SURE  # each option is ticked by its number in the list
        if last.is_own_text != item.is_own_text:
            return -1.5
        return 1 if last.variable.is_numeric == item.variable.is_numeric else 0
    n_shared = len(last.steps & item.steps)
    if last.is_tick != item.is_tick and n_shared == 1 < min(len(last.steps), len(item.steps)):
        return -1.5  # 0 and 1 beside 1 and 2
    if max(len(last.steps), len(item.steps)) - n_shared > 2:
        return 0
    if item.variable.is_numeric:
        return 1 if n_shared > 2 else 0
    if min(len(last.steps), len(item.steps)) - n_shared > 1:
        return 0  # the same numbers between other ends
    return 1.5 if n_shared > 3 else min(n_shared / 2, 1)


def _base_evidence(last: Item, item: Item) -> float:
    """Whether the same part of the sample answered both. A blank tick says nothing of who was asked."""
    if min(len(last.variable.labels), len(item.variable.labels)) < 2:
        return 0
    share_apart = np.mean(last.asked != item.asked)
    if share_apart > 0.45:
        return -0.5
    return 0.5 if share_apart == 0 and item.asked.mean() < 0.8 else 0

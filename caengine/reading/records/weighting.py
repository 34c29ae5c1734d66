"""Which variables say how much a line counts: a count of cases, or a respondent's weight."""

import re

from ...errors import TableError
from ...surveys import BACKGROUND, IDENTIFIER, WEIGHT
from ...wording import excerpt
from ..notes import Log
from ..results import Choice
from ..sheets import words
from .fields import Field
from .layout import find_count, is_named_as_count
from .listing import Listing

_SURVEY_WEIGHT = re.compile(  # in a label, where "weight" after other words may be a body's or a harvest's
    r"\b(?:\w*stratifi\w+|sampl\w+|survey|design|population|calibrat\w+|rak\w+|rim|person|individual|household)"
    r"(?:[ -]level)? weights?\b|\bfactor de (?:expansi[oó]n|ponderaci[oó]n)",
    re.IGNORECASE,
)


def possible_weights(listing: Listing) -> list[Field]:
    """The variables that may be weights: the declared one, those named so, then other positive numbers."""

    def may_be(field: Field) -> bool:
        if field is listing.declared_weight:
            return True
        if not field.is_numeric or not len(field.numbers) or field.numbers.min() < 0:
            return False
        is_other = BACKGROUND.search(field.name) or IDENTIFIER.fullmatch(field.name)
        is_other = is_other or words.COUNT.fullmatch(field.name)
        return _is_named(field) or (field.kind == "number" and not is_other)

    def rank(field: Field) -> tuple[bool, ...]:
        return field is not listing.declared_weight, not _is_named(field), field.is_whole

    return listing.memo.get("weights", lambda: sorted(filter(may_be, listing.fields), key=rank))


def choose_weight(listing: Listing, log: Log) -> Field | None:
    if not log.options.weight:
        return None
    weight = _numeric(listing, log.options.weight)
    log.note(f"The weight is {excerpt(weight.name)}.", Choice("No weight", {"weight": ""}), quiet=True)
    return weight


def choose_count(listing: Listing, is_long: bool, taken: list[Field], log: Log) -> Field | None:
    """The user's count, or a long file's own. In a respondent file, a likely one is only offered."""
    options = log.options
    once = Choice("Count each line once", {"count": ""})
    if options.count:
        count = _numeric(listing, options.count)
        log.note(f"The counts are taken from {excerpt(count.name)}.", once, quiet=True)
        _ask_if_weight(count, listing, log)
        return count
    numeric = [field for field in listing.fields if field.is_numeric and field not in taken]
    if is_long:
        guess = find_count(listing.fields)
        found = guess if guess and guess not in taken else next(reversed(numeric), None)
    elif listing.declared_weight and listing.declared_weight not in taken:
        found = listing.declared_weight
    else:
        found = next(
            (field for field in numeric if _is_named(field) or words.COUNT.fullmatch(field.name)), None
        )
    if found is None or (options.weight and not is_long):
        return None
    if is_long and options.count is None:
        is_plain = is_named_as_count(found)
        log.note(f"The counts are taken from {excerpt(found.name)}.", once, uncertain=True, quiet=is_plain)
        _ask_if_weight(found, listing, log)
        return found
    # A column called "weight" may as well be in kilograms, so it is offered and not applied.
    name = excerpt(found.name)
    choices = [Choice(f"Weight by {name}", {"weight": found.name})]
    if found is listing.declared_weight:
        doubt = f"the file declares {name} as its weight"
    elif found.has_fractions:
        doubt = f"{name} may be a survey weight"
    else:
        doubt = f"{name} may hold counts or weights"
    if not found.has_fractions:
        choices.append(Choice(f"Take the counts from {name}", {"count": found.name, "weight": ""}))
    log.note(
        f"Each line counts once, though {doubt}.",
        *(choices[::-1] if words.COUNT.fullmatch(found.name) else choices),
        uncertain=True,
        quiet=options.count is not None or options.weight is not None,
    )
    return None


def _is_named(field: Field) -> bool:
    return bool(
        WEIGHT.search(field.name) or WEIGHT.match(field.caption) or _SURVEY_WEIGHT.search(field.caption)
    )


def _numeric(listing: Listing, name: str) -> Field:
    field = listing.field(name)
    if field.unbanded:
        raise TableError(f"{excerpt(field.name)} is cut into bands, so it cannot be the count or weight.")
    if not len(field.numbers):
        raise TableError(f"{excerpt(field.name)} holds no numbers, so it cannot be the count or weight.")
    return field


def _ask_if_weight(count: Field, listing: Listing, log: Log) -> None:
    """The table is the same either way, but the tests are not."""
    is_doubtful = count is listing.declared_weight or _is_named(count)
    is_open = log.options.weight is None and not log.table_only
    if is_doubtful and is_open and not words.COUNT.search(count.name):
        log.note(
            f"{excerpt(count.name)} is taken as each line's number of cases, but may be a survey weight.",
            Choice("It is a weight", {"layout": "records", "count": "", "weight": count.name}),
            Choice("It is a count", {"count": count.name, "weight": ""}),
            uncertain=True,
        )

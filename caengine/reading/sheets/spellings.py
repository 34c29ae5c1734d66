"""Categories that differ only in case, character width or a closing full stop."""

import unicodedata
from collections.abc import Iterable

from ...wording import excerpt
from ..notes import Log


def common_spellings(variables: Iterable[Iterable[str]], log: Log) -> list[dict[str, str]]:
    """For each variable, what to replace its labels by; empty unless the user asks for them to be merged.

    They stay apart by default, because "Aa" and "AA" are different genotypes.
    """
    replacements = []
    for labels in variables:
        first: dict[str, str] = {}
        same = {label: first.setdefault(_folded(label), label) for label in dict.fromkeys(labels)}
        replacements.append({label: usual for label, usual in same.items() if label != usual})
    example = next((pair for found in replacements for pair in found.items()), None)
    if example and log.includes(
        "spellings",
        f"Some labels are nearly the same, such as {excerpt(example[1])} and {excerpt(example[0])}.",
        default=True,
        uncertain=True,
        kept=("They are kept apart.", "Keep them apart"),
        dropped=("They are merged.", "Merge them"),
    ):
        return [{} for _ in replacements]
    return replacements


def _folded(label: str) -> str:
    return unicodedata.normalize("NFKC", label).casefold().rstrip(".") or label

"""Keep track of what one reading assumes, and word it."""

from collections.abc import Sequence
from typing import Any

from ..wording import excerpts
from .limits import Limits
from .options import Finding, ReadOptions
from .results import Choice, Note

# Options that lose their meaning when the cells are laid out afresh.
NO_MARKS: dict[str, Any] = {"header_rows": None, "label_columns": None, "data_range": None}
NO_VARIABLES: dict[str, Any] = {
    **dict.fromkeys(["rows", "columns", "grid", "count", "weight", "respondent", "groups"]),
    **dict.fromkeys(["tick_grid", "side_by_side", "cluster"]),
    "item_labels": {},
    "means": [],
    "declared_as_answers": [],
    "periods": {},
    "filters": {},
    "bands": {},
}
# Options that belong to one of a sheet's tables.
NO_PICKS: dict[str, Any] = {**dict.fromkeys(["measure", "banner", "keep_columns"]), "as_counts": False}
NO_BLOCK: dict[str, Any] = {**NO_PICKS, "block": None, "sum_blocks": None}
FRESH_START: dict[str, Any] = {**NO_MARKS, **NO_VARIABLES, **NO_BLOCK, "layout": None, "include": {}}


class Log:
    """The options asked for, the notes made so far and the guesses that fill in the options.

    `table_only` is the reading for `read_table`: no respondents, no categories that the filters empty,
    pick-any items under their names, and labels with their footnote marks.
    """

    def __init__(self, options: ReadOptions, limits: Limits, table_only: bool = False) -> None:
        self.table_only = table_only
        self.options = options
        self.limits = limits
        self.notes: list[Note] = []
        self.guesses: dict[str, Any] = {"include": dict(options.include)}

    def note(
        self, text: str, *choices: Choice, uncertain: bool = False, quiet: bool = False, doubt: bool = False
    ) -> None:
        """Add a note. A doubt is also uncertain, and a quiet note is neither."""
        if quiet:
            self.notes.append(Note(text, uncertain=False, choices=choices, quiet=True))
        else:
            self.notes.append(Note(text, uncertain=uncertain or doubt, choices=choices, doubt=doubt))

    def includes(
        self,
        finding: Finding,
        found: str,
        *,
        default: bool = False,
        uncertain: bool = False,
        doubt: bool = False,
        kept: tuple[str, str] = ("Treated as counts.", "Treat as counts"),
        dropped: tuple[str, str] = ("Left out.", "Leave out"),
    ) -> bool:
        """Decide whether a finding is taken as data, and note it with the opposite choice.

        `found` is a sentence on what was found. `kept` and `dropped` each hold the sentence that
        reports that outcome and the label of the choice that leads to it.
        """
        include = self.options.include.get(finding, default)
        self.guesses["include"][finding] = include
        outcome, own_label = kept if include else dropped
        _, other_label = dropped if include else kept
        is_settled = finding in self.options.include
        reversal: dict[str, Any] = {"include": {**self.options.include, finding: not include}}
        if finding.endswith("_columns") and self.options.keep_columns:
            reversal["keep_columns"] = None
        choices = [Choice(other_label, reversal)]
        if doubt and not is_settled:
            choices.append(Choice(own_label, {"include": {**self.options.include, finding: include}}))
        self.note(f"{found} {outcome}", *choices, uncertain=uncertain, quiet=is_settled, doubt=doubt)
        return include

    def resolved(self) -> ReadOptions:
        return ReadOptions(**{**self.options.model_dump(), **self.guesses})


def counted(n: int, noun: str) -> str:
    return f"1 {noun}" if n == 1 else f"{n:,} {noun}s"


def sentence_about(noun: str, labels: Sequence[str], singular: str, plural: str) -> str:
    """A sentence about some lines, in the right number: Rows "a" and "b" are totals."""
    if len(labels) == 1:
        subject = f"{noun.capitalize()} {excerpts(labels)}" if labels[0] else f"A {noun} with no label"
        return f"{subject} {singular}."
    are_long = sum(map(len, labels[:4])) > 140
    return f"{noun.capitalize()}s {excerpts(dict.fromkeys(labels), 2 if are_long else 4)} {plural}."

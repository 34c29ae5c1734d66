"""The lines of a long or respondent-level file: which are kept, and how much each counts."""

from functools import cached_property

import numpy as np

from ...errors import TableError
from ...wording import excerpt, excerpts
from ..notes import Log, counted
from ..options import Layout
from ..results import Choice, Kind, Variable
from ..sheets import NA, Cells, common_spellings, settle_gaps, to_numbers, words
from .fields import MAX_LISTED, Categories, Field
from .layout import find_count
from .listing import Listing

MISSING = "(missing)"


class Cases:
    """A listing with its count variable chosen and the user's filters applied."""

    def __init__(self, found: Listing, layout: Layout, log: Log, delimiter: str | None) -> None:
        self.listing = found
        self.log = log
        self.delimiter = delimiter
        self.is_long = layout == "long"
        self.count = self._choose_count()
        log.guesses["count"] = self.count.name if self.count else ""
        self.keep = np.ones(len(found.lines), dtype=bool)
        self.filters: dict[str, list[str]] = {}
        log.guesses["filters"] = self.filters
        if self.is_long:
            self._repeat_outer_labels()
        for name, kept in log.options.filters.items():
            field = self.listing.field(name)
            self.apply_filter(field, kept)
            others = {other: values for other, values in log.options.filters.items() if other != name}
            log.note(
                f"Only these values of {excerpt(field.name)} are used: {excerpts(kept)}.",
                Choice("Remove this filter", {"filters": others}),
                quiet=True,
            )

    @property
    def counts_cases(self) -> bool:
        """Whether the lines plainly hold frequencies, which can be added up over any variable."""
        return self.is_long and self.count is not None and bool(words.COUNT.fullmatch(self.count.name))

    def kind(self, field: Field) -> Kind:
        """A long file has no identifiers: whatever repeats there, beside the count, is a category."""
        if field is self.count:
            return "number"
        is_factor = self.is_long and field.has_repeats and (field.is_whole or not field.is_numeric)
        return "category" if is_factor and field.kind != "binary" else field.kind

    def candidates(self) -> list[Field]:
        return [field for field in self.listing.fields if self.kind(field) in ("category", "binary")]

    def variables(self) -> list[Variable]:
        return [field.describe(self.kind(field), self.is_long) for field in self.listing.fields]

    def apply_filter(self, field: Field, kept: list[str]) -> None:
        texts = np.where(field.is_blank, "", field.cells.texts).tolist()
        wanted = {"" if value == MISSING else value for value in kept}
        passes = np.array([text in wanted for text in texts], dtype=bool)
        if not passes.any():
            raise TableError(
                f"No line passes the filter on {excerpt(field.name)}. It holds {excerpts(texts, 8)}."
            )
        self.keep &= passes[field.cells.codes]
        self.filters[field.name] = kept
        self._check_not_empty()

    def answers(self, fields: list[Field], drop_missing: bool = True) -> list[Categories]:
        """The variables as codes for every line. Missing answers are dropped or made a category."""
        for field in fields:
            self.log.limits.check("categories", field.n_levels, f"The variable {excerpt(field.name)} has")
        na_is_missing = self._na_is_missing(fields)
        answers = [field.categories(na_is_missing=na_is_missing, file_order=self.is_long) for field in fields]
        replacements = common_spellings((answer.labels for answer in answers), self.log)
        answers = list(map(_respelled, answers, replacements))
        gaps = [(answer.codes < 0) & self.keep for answer in answers]
        incomplete = np.logical_or.reduce(gaps)
        if not incomplete.any():
            return answers
        chosen = self.log.options.missing_answers
        self.log.guesses["missing_answers"] = chosen or "drop"
        names = excerpts(field.name for field, gap in zip(fields, gaps, strict=True) if gap.any())
        lines = counted(int(self.keep.sum()), "line")
        said = f"Answers to {names} are missing in {int(incomplete.sum()):,} of {lines}."
        if chosen == "category":
            self.log.note(
                f"{said} They form a category.",
                Choice("Leave them out", {"missing_answers": "drop"}),
                quiet=True,
            )
            return [
                Categories(codes % (len(labels) + 1), [*labels, MISSING], is_known)
                for codes, labels, is_known in answers
            ]
        self.log.note(
            f"{said} Those lines are left out.",
            Choice("Make them a category", {"missing_answers": "category"}),
        )
        if drop_missing:
            self.keep &= ~incomplete
            self._check_not_empty()
        return answers

    @cached_property
    def rough_weights(self) -> np.ndarray:
        """Every line's count, read without notes and with zero for whatever is no number."""
        if self.count is None:
            return np.ones(len(self.keep))
        cells = self.count.cells
        return np.nan_to_num(
            to_numbers(cells, cells.codes, Log(self.log.options, self.log.limits), self.delimiter)
        )

    def weights(self) -> np.ndarray:
        """The count or weight of each kept line; NaN where it is missing or unreadable."""
        if self.count is None:
            return np.ones(int(self.keep.sum()))
        cells = self.count.cells
        codes = cells.codes[self.keep]
        weights = to_numbers(cells, cells.codes, self.log, self.delimiter)[self.keep]
        gaps = np.isnan(weights)
        if gaps.any():
            weights[settle_gaps(cells, codes, gaps, self.log)] = 0
        if (weights < 0).any():
            line = int((weights < 0).argmax())
            raise TableError(f"{self.place(line)} has a negative count: {self.count_text(line)}.")
        return weights

    def count_text(self, line: int) -> str:
        """The count on the given one of the kept lines, as the file has it."""
        assert self.count is not None
        return self.count.cells.texts[self.count.cells.codes[self._kept_lines[line]]]

    def place(self, line: int) -> str:
        return f"Line {self.listing.lines[self._kept_lines[line]] + 1:,}"

    @cached_property
    def _kept_lines(self) -> np.ndarray:
        return np.flatnonzero(self.keep)

    def _check_not_empty(self) -> None:
        if not self.keep.any():
            raise TableError("No line is left once filters and missing answers are taken into account.")

    def _choose_count(self) -> Field | None:
        options, fields = self.log.options, self.listing.fields
        if options.count:
            count = self.listing.field(options.count)
            if not len(count.numbers):
                raise TableError(
                    f"{excerpt(count.name)} holds no numbers, so it cannot be the count or weight."
                )
            undo = Choice("Count each line once", {"count": ""})
            self.log.note(f"Each line counts as much as {excerpt(count.name)} says.", undo, quiet=True)
            return count
        taken = [self.listing.field(name) for name in [*(options.rows or []), *(options.columns or [])]]
        numeric = [field for field in fields if field.is_numeric and field not in taken]
        if self.is_long:
            guess = find_count(fields)
            found = guess if guess and guess not in taken else next(reversed(numeric), None)
        else:
            pattern = (words.WEIGHT.search, words.COUNT.fullmatch)
            found = next((field for field in numeric if any(match(field.name) for match in pattern)), None)
        if found is None:
            return None
        if self.is_long and options.count is None:
            self.log.note(
                f"The counts are taken from {excerpt(found.name)}.",
                Choice("Count each line once", {"count": ""}),
                uncertain=True,
                quiet=bool(words.COUNT.search(found.name) or words.VALUE.search(found.name)),
            )
            return found
        # A column called "weight" may as well be in kilograms, so it is offered and not applied.
        self.log.note(
            f"Each line counts once, though {excerpt(found.name)} may hold counts or weights.",
            Choice(f"Weight by {excerpt(found.name)}", {"count": found.name}),
            uncertain=True,
            quiet=options.count is not None,
        )
        return None

    def _na_is_missing(self, fields: list[Field]) -> bool:
        """NA is a label like any other, unless the file uses it all over for missing answers, as R does."""

        def has_na(field: Field) -> bool:
            return len(field.cells.values) <= MAX_LISTED and bool((field.cells.kinds == NA).any())

        found = [field for field in fields if not field.is_numeric and has_na(field)]
        if not found:
            return False
        is_habit = self.listing.has_row_names or sum(map(has_na, self.listing.fields)) > 1
        word = found[0].cells.texts[found[0].cells.kinds == NA][0]
        return not self.log.includes(
            "na_answers",
            f"{excerpt(word)} occurs in {excerpts(field.name for field in found)}.",
            default=not is_habit,
            uncertain=True,
            kept=("It is kept as a category.", "Keep it as a category"),
            dropped=("It is taken as a missing answer.", "Take it as a missing answer"),
        )

    def _repeat_outer_labels(self) -> None:
        """Fill in the leading variables where a pivot table names each group only on its first line."""
        fields = self.listing.fields
        outer = []
        for field in fields[:-2]:
            if (
                field.n_missing < field.n_answers
                or field.is_blank[field.cells.codes[0]]
                or field is self.count
            ):
                break
            outer.append(field)
        if not outer or outer[0].n_levels < outer[0].n_answers:
            return
        if not self.log.includes(
            "blank_labels",
            f"Most lines leave {excerpts(field.name for field in outer)} blank.",
            kept=("Those count as missing answers.", "Take blanks as missing"),
            dropped=("The label above is repeated there.", "Repeat the label above"),
        ):
            for k, field in enumerate(outer):
                codes = field.cells.codes
                latest = np.maximum.accumulate(np.where(field.is_blank[codes], 0, np.arange(len(codes))))
                fields[k] = Field(field.name, Cells(codes[latest], field.cells.values), field.value_codes)


def _respelled(answer: Categories, replacements: dict[str, str]) -> Categories:
    if not replacements:
        return answer
    labels = [label for label in answer.labels if label not in replacements]
    position = {label: i for i, label in enumerate(labels)}
    recode = np.array([*(position[replacements.get(label, label)] for label in answer.labels), -1])
    return Categories(recode[answer.codes], labels, answer.order_known)

"""Take the marks of a sheet's footnotes off the labels of its table."""

import re
import unicodedata
from collections import Counter
from typing import NamedTuple

import numpy as np

from ...wording import excerpts
from ..notes import Log
from ..sheets import BLANK, TEXT
from .body import Body

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_NUMBERS = r"\d\d?(?:, ?\d\d?)*"
_KEY = r"(?:\d\d?|[a-z])"
_FOOTNOTE = re.compile(
    r"(?:(?:foot)?notes?:? )?[(\[]?(\d\d?|[a-z](?=[)\]])|[*†‡§]+)[)\].:/]* ?[^\w\s]?[^\W\d]", re.IGNORECASE
)
_NEXT_FOOTNOTE = re.compile(rf"\. (?:[–-] )?\(?({_KEY})\) ")  # in the same cell
# The ways in which a label may end. A number after a space, as in "Site 2", is never a mark.
_ENDINGS = {
    "named": r" ?[\[(](?i:(?:foot)?notes? )([\w, ]{1,12})[\])]",
    "raised": rf"(?<![{_RAISED}⁻]) ?⁽?([{_RAISED}]+(?:[, ]+[{_RAISED}]+)*)(?:⁾|\)(?!.))?",
    "sign": r" ?([*†‡§]+)",
    "bracketed": rf" ?[(\[]({_KEY}(?:, ?{_KEY})*)[)\]]",
    "half bracketed": rf"(?<![\d.,-]) ?({_NUMBERS})\)",
    "attached": rf"(?:(?<=[^\W\d_][a-zß-ÿ]{{2}})|(?<=\)))({_NUMBERS})",
}
_MARKS = {style: re.compile(rf"{ending},?$") for style, ending in _ENDINGS.items()}
_MAY_BE_MARKED = re.compile(rf"[\d{_RAISED}⁾*†‡§)\]]$")
_POWER = re.compile(r"(?:(?<![^\W\d])(?:[^\W\d]{1,2}|chi|eta)|\b10)[²³]\)?$")  # as in "km²" and "R²"
_TAKES_A_NUMBER = re.compile(
    r"(?:^|\b)(?:under|over|top|age|type|site|plot|wave|week|year|day|level|group|class|grade|stage|phase|zone"
    r"|item|factor|dim|axis|omega|covid|[^\W\d]*_\w*)$",
    re.IGNORECASE,
)
_LINES_SEARCHED = 2_000


class _Mark(NamedTuple):
    style: str
    keys: frozenset[str]  # of the footnotes that it points to
    rest: str  # the label without it


def remove_marks(body: Body, plain: dict[str, str], log: Log) -> None:
    """Change only the labels. It is the last step, so the figures are read alike with and without it."""
    if not plain:
        return
    sides = (body.rows, body.columns)
    kept = (label for lines in sides for line in (lines.names, *lines.parts()) for label in line)
    shown = [label for label in kept if label in plain]
    if not shown:
        return
    if not log.includes(
        "footnote_marks",
        f"Footnote marks were found in {excerpts(dict.fromkeys(shown))}.",
        kept=("Kept.", "Keep the marks"),
        dropped=("Removed from the labels.", "Remove the marks"),
    ):
        for lines in sides:
            for labels in (lines.names, *lines.levels):
                labels[:] = [plain.get(label, label) for label in labels]


def plain_labels(body: Body, log: Log) -> dict[str, str]:
    """The labels that have footnote marks, each with its text without them.

    `read_table` finds none unless it is asked to, since programs name categories by the file's labels.
    """
    if log.table_only and log.options.include.get("footnote_marks", True):
        return {}
    sides = (body.rows, body.columns)
    levels = [set(labels) for lines in sides for labels in (lines.names, *lines.levels)]
    levels = [level for level in levels if any(map(_MAY_BE_MARKED.search, level))]
    if not levels:
        return {}
    keys = _footnote_keys(body)
    plain = {}
    for level in levels:
        marks = filter(None, map(_last_mark, level))
        # Beside a "Plot7" that has no footnote, "Plot1" is numbered and not marked.
        numbered = {m.style for m in marks if any(key.isdigit() for key in m.keys - keys)}
        rests = {label: _without_marks(label, keys, numbered) for label in level}
        times = Counter(rests.values())
        for label, rest in rests.items():
            is_one_of_a_series = times[rest] > 1 and label[-1:].isdecimal()
            if rest != label and not is_one_of_a_series:
                plain[label] = rest
    for lines in sides:  # marks stay where they alone tell two lines apart
        bare = {line: tuple(plain.get(label, label) for label in line) for line in lines.parts()}
        times_bare = Counter(bare.values())
        needed = {label for line in bare if times_bare[bare[line]] > 1 for label in line}
        plain = {label: rest for label, rest in plain.items() if label not in needed}
    return plain


def _footnote_keys(body: Body) -> set[str]:
    """The marks with which the lines of words under the table begin."""
    below = int(body.sheet_rows[body.rows.kept].max(initial=0)) + 1
    kinds = body.cells.kind_grid[below : below + _LINES_SEARCHED]
    is_later = (kinds != BLANK).cumsum(axis=1) > 1  # a mark may have the first cell to itself
    is_worded = (kinds == TEXT).any(axis=1) & ~((kinds > TEXT) & is_later).any(axis=1)
    keys: set[str] = set()
    for i in np.flatnonzero(is_worded).tolist():
        line = unicodedata.normalize("NFKC", " ".join(body.cells.phrase(below + i).split()))
        if footnote := _FOOTNOTE.match(line):
            keys.update([footnote[1]], _NEXT_FOOTNOTE.findall(line))
    return keys


def _without_marks(label: str, keys: set[str], numbered: set[str]) -> str:
    while mark := _last_mark(label):
        is_plainly_a_mark = mark.style in ("named", "raised")
        if not (is_plainly_a_mark or (mark.keys <= keys and mark.style not in numbered)):
            break
        label = mark.rest
    return label


def _last_mark(label: str) -> _Mark | None:
    """What may be a mark at the end of a label, or just inside its last bracket: "Rape (legacy3)"."""
    if not _MAY_BE_MARKED.search(label) or _POWER.search(label):
        return None
    for style, pattern in _MARKS.items():
        is_inside = label.endswith(")") and label.count("(") >= label.count(")")
        closing = ")" if is_inside and style not in ("named", "bracketed") else ""
        found = pattern.search(label.removesuffix(closing))
        if not found:
            continue
        rest = label[: found.start()].rstrip(",")
        if len(rest) < 2 or (style == "attached" and _TAKES_A_NUMBER.search(rest)):
            return None  # also the grade "A*" and the hotel's "4*"
        return _Mark(style, frozenset(re.split(", ?", found[1])), rest + closing)
    return None

"""Qualtrics' exports: a line of names, one of question texts and one of import ids, then the respondents."""

import re
from typing import NamedTuple

from ..sheets import TEXT, Cells

_IMPORT_ID = re.compile(r"""\{\W*ImportId\b""")
_METADATA = re.compile(
    r"(?:start|end|recorded)date|status|ipaddress|progress|durationinseconds|finished|response(?:id|set|type)"
    r"|recipient(?:lastname|firstname|email)|external(?:data)?reference|location(?:latitude|longitude|accuracy)"
    r"|distributionchannel|userlanguage|q(?:recaptcha|relevantid|ballotbox|totalduration)\w*"
    r"|\w+(?:firstclick|lastclick|pagesubmit|clickcount)"
)
_HEADER_WITHIN = 10  # lines


class Export(NamedTuple):
    header: list[int]
    questions: int | None  # the row of question texts


def is_metadata(name: str) -> bool:
    """Whether a column of this name says how a response was collected."""
    return bool(_METADATA.fullmatch(re.sub(r"[\W_]", "", name.lower())))


def find_export(head: Cells, names_only: bool = False) -> Export | None:
    """The header of such a file. Without import ids, as in a workbook, its own columns give it away."""
    rows = head.text((slice(1 if names_only else _HEADER_WITHIN), slice(200)))
    used = [i for i, row in enumerate(rows) if sum(map(bool, row)) > 1]
    for k, i in enumerate(used):
        if k and 2 * sum(bool(_IMPORT_ID.match(text)) for text in rows[i]) > sum(map(bool, rows[i])):
            header = used[max(k - 2, 0) : k + 1]
            return Export(header, header[1] if len(header) == 3 else None)
    for k, i in enumerate(used):
        own = [j for j, name in enumerate(rows[i]) if is_metadata(name)]
        if len(own) > 2 and any(re.fullmatch(r"(?i)response ?id", rows[i][j]) for j in own):
            for below in used[k + 1 : k + 2]:
                is_words = (head.kind_grid[below, own] == TEXT).all()
                if is_words and not any(re.search(r"\d{2}", rows[below][j]) for j in own):
                    return Export([i, below], below)
            return Export([i], None)
    return None

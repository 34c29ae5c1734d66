"""What XML tags say. The scans use patterns, as an XML parser would refuse flaws that calamine bears."""

import html
import re

_ATTRIBUTE = re.compile(rb"""([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")


def attributes(tag: bytes) -> dict[str, str]:
    """By name, without any prefix. Of two with one name, the later counts."""
    return {
        name.decode(): html.unescape((double or single).decode("utf-8", "replace"))
        for name, double, single in _ATTRIBUTE.findall(tag)
    }


def column_number(letters: bytes) -> int:
    """From 1 for A. No letters give 0."""
    return sum((letter - 64) * 26**k for k, letter in enumerate(reversed(letters)))

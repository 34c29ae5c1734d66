"""The table alone, as CSV that the reader takes back unchanged."""

import csv
import io

from ..data import Data


def _as_text(label: str) -> str:
    """An apostrophe keeps a spreadsheet from running a label as a formula; the reader takes it off again."""
    return f"'{label}" if label.lstrip("'").startswith(("=", "+", "-", "@")) else label


def write(data: Data) -> bytes:
    frame, rows = data.frame, data.categories("rows", "active", "supplementary")
    names = data.factor_names("rows")
    factors = [[row.factors.get(name, "") for name in names] for row in rows]
    if names and [" / ".join(values) for values in factors] == list(frame.index):
        corner, labels = names, factors
    else:
        corner, labels = [data.table.rows.title], [[label] for label in frame.index]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_as_text, [*corner, *frame.columns]))
    for words, counts in zip(labels, frame.to_numpy().tolist(), strict=True):
        writer.writerow([*map(_as_text, words), *(repr(count).removesuffix(".0") for count in counts)])
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a local code page

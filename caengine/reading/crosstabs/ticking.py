"""Keep the columns of a cross-tab that the user has ticked by name."""

import numpy as np

from ...errors import TableError
from ...tables import distinct
from ...wording import excerpts
from ..notes import Log
from ..results import Choice
from .lines import Lines, innermost


def name_columns(columns: Lines, unmarked: dict[str, str], log: Log) -> dict[int, str]:
    """Name the columns that can be ticked, and mark those that are, so that nothing sets them aside.

    A name keeps its footnote marks, but is also known without them.
    """
    names = dict(zip(columns.kept.tolist(), distinct(columns.to_side().labels), strict=True))
    wanted = log.options.keep_columns
    if wanted is None:
        return names
    inner = [innermost(line) for line in columns.parts()]
    places = {label: j for j, label in zip(names, inner, strict=True) if inner.count(label) == 1}
    places |= {name: j for j, name in names.items()}
    for name, j in list(places.items()):
        places.setdefault(" / ".join(unmarked.get(part, part) for part in name.split(" / ")), j)
    if unknown := [name for name in wanted if name not in places]:
        raise TableError(f"There is no column {excerpts(unknown)}. There are {excerpts(names.values(), 20)}.")
    columns.ticked = {places[name] for name in wanted}
    return names


def keep_ticked(columns: Lines, names: dict[int, str], log: Log) -> None:
    if log.options.keep_columns is None:
        return
    unticked = np.array([j not in columns.ticked for j in columns.kept.tolist()])
    if (~unticked).sum() < 2:
        raise TableError(f"Keep at least two columns. There are {excerpts(names.values(), 20)}.")
    if unticked.any():
        message = f"Not ticked, and left out: {excerpts(names[j] for j in columns.kept[unticked].tolist())}."
        log.note(message, Choice("Guess the columns again", {"keep_columns": None}), quiet=True)
    columns.drop(unticked)

"""Number the repeats of a label: "A", "A (2)", "A (3)"."""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import TypeVar

import numpy as np
import pandas as pd

_Label = TypeVar("_Label", bound=Hashable)


class LabelRegister:
    """Hands out labels that all differ. No label that it makes up is one of the `reserved`."""

    def __init__(self, reserved: Iterable[Hashable] = ()) -> None:
        self._taken = set(reserved)
        self._uses = Counter[Hashable]()

    def add(self, label: _Label) -> _Label | str:
        """Return a label as it is the first time, and numbered after that."""
        return self.make_up(label) if self._uses[label] else self._take(label)

    def make_up(self, stem: _Label) -> _Label | str:
        """Return the stem if it is free, and otherwise with the next number that is."""
        label: _Label | str = stem
        while label in self._taken:
            self._uses[stem] += 1
            label = f"{stem} ({self._uses[stem]})"
        return self._take(label)

    def _take(self, label: _Label) -> _Label:
        self._taken.add(label)
        self._uses[label] = 1
        return label


def kept_apart(labels: pd.Index) -> pd.Index:
    """Number the repeats among categories. The first of each label keeps it, even one such as "A (2)"."""
    if labels.is_unique:
        return labels
    result, register = list(labels), LabelRegister()
    for label in set(result):
        register.add(label)
    for position in np.flatnonzero(labels.duplicated()):  # unlike a set, pandas sees NaN repeat
        result[position] = register.add(result[position])
    return pd.Index(result, dtype=object, tupleize_cols=False)


def distinct(names: Iterable[str]) -> list[str]:
    """Number the repeats among the names of variables. No name depends on those that come after it."""
    return list(map(LabelRegister().add, names))

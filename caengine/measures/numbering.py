"""Axes are numbered from 1 for the user and from 0 in arrays."""

import pandas as pd

from ..errors import SettingError, whole_number
from ..numerics import Array
from ..tables import as_labels
from ..wording import listed


def axis_index(count: int) -> pd.Index:
    """Number axes, or degrees, from 1."""
    return pd.RangeIndex.from_range(range(1, count + 1))


def by_axis(values: Array, name: str) -> pd.Series:
    return pd.Series(values, axis_index(len(values)), name=name, copy=True)


def axis_positions(axes: object, count: int) -> list[int]:
    """Turn axis numbers into positions among `count` axes, refusing one that does not exist.

    The default, (1, 2), stands for as many of those two as there are.
    """
    numbers = [whole_number(axis, "axes", "An axis") for axis in as_labels(axes)]
    if numbers == [1, 2]:
        return list(range(min(count, 2)))
    if len(set(numbers)) < len(numbers):
        raise SettingError(f"The axes must differ, but they are {listed(numbers)}.", "axes")
    if numbers and max(numbers) > count:
        raise SettingError(f"There is no axis {max(numbers)}: this analysis has {count or 'none'}.", "axes")
    return [number - 1 for number in numbers]

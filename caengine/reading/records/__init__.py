"""From a sheet that lists cells or respondents to its variables, and to their cross-tab."""

from .cases import Cases
from .layout import Guess, guess_layout
from .listing import find_listing
from .tabulation import collect_records, cross_tabulate

__all__ = ["Cases", "Guess", "collect_records", "cross_tabulate", "find_listing", "guess_layout"]

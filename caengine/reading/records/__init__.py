"""From a sheet that lists cells or respondents to its variables and questions, and to their cross-tab."""

from .bands import band_labels
from .cases import Cases
from .frames import collect_records, every_variable
from .layout import guess_layout
from .listing import find_listing
from .questions import find_questions
from .respondents import possible_identifiers
from .tabulation import cross_tabulate
from .weighting import possible_weights

__all__ = [
    "Cases",
    "band_labels",
    "collect_records",
    "cross_tabulate",
    "every_variable",
    "find_listing",
    "find_questions",
    "guess_layout",
    "possible_identifiers",
    "possible_weights",
]

"""Checked tables: their categories, their totals, and the Burt table of some records."""

from .burt import Burt, burt_table, check_burt
from .categories import COLUMNS, NOUNS, ROWS, SIDES, Categories, as_labels, locate, side_number
from .independence import are_whole, why_withheld
from .repeats import LabelRegister, distinct, kept_apart
from .table import Table, check_table
from .tabulated import Design, Parts, Respondents, Tabulated, parts_of
from .totals import Totals, find_totals, is_total_name

__all__ = [
    "COLUMNS",
    "NOUNS",
    "ROWS",
    "SIDES",
    "Burt",
    "Categories",
    "Design",
    "LabelRegister",
    "Parts",
    "Respondents",
    "Table",
    "Tabulated",
    "Totals",
    "are_whole",
    "as_labels",
    "burt_table",
    "check_burt",
    "check_table",
    "distinct",
    "find_totals",
    "is_total_name",
    "kept_apart",
    "locate",
    "parts_of",
    "side_number",
    "why_withheld",
]

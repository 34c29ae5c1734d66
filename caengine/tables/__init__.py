"""Checked tables: their categories, their totals, and the Burt table of some records."""

from .burt import Burt, burt_table, check_burt
from .categories import COLUMNS, NOUNS, ROWS, SIDES, Categories, as_labels, locate, side_number
from .groups import Grouped, line_up
from .independence import are_whole, why_withheld
from .repeats import LabelRegister, distinct, kept_apart
from .sample import Sample, cells_and_bases, effective_sizes, sample_of
from .table import Table, check_table, why_no_bases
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
    "Grouped",
    "LabelRegister",
    "Parts",
    "Respondents",
    "Sample",
    "Table",
    "Tabulated",
    "Totals",
    "are_whole",
    "as_labels",
    "burt_table",
    "cells_and_bases",
    "check_burt",
    "check_table",
    "distinct",
    "effective_sizes",
    "find_totals",
    "is_total_name",
    "kept_apart",
    "line_up",
    "locate",
    "parts_of",
    "sample_of",
    "side_number",
    "why_no_bases",
    "why_withheld",
]

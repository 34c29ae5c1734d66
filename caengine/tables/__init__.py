"""Checked tables: their categories, their totals, and the tabulation of records."""

from .answers import Answers
from .burt import Burt, People, blocks, check_burt
from .categories import COLUMNS, MOST_CODES, NOUNS, ROWS, SIDES, Categories, as_labels, locate, side_number
from .counting import Identities, check_identities, count_entries
from .entries import Entries, Margin, crossed, picked, picked_in_one, rated
from .excluded import diagonal, linked_parts
from .groups import Grouped, line_up
from .independence import are_whole, why_withheld
from .joined import joined_options, split_labels
from .ordering import is_rating_scale, known_order, natural_key
from .questionnaire import NO_ANSWER, burt_table
from .repeats import LabelRegister, distinct
from .sample import Sample, cells_and_bases, effective_sizes, sample_of
from .stems import item_names, stems, wording
from .table import Table, check_table, why_no_bases
from .tabulated import Design, Parts, Respondents, Tabulated, parts_of
from .tabulation import tabulate
from .ticks import ORDINAL, are_mentions, mentioned, ticked_labels, ticks_of, unclear_ticks
from .totals import Totals, find_totals, is_total_name
from .unscaled import MISSING, unscaled, unscaled_last

__all__ = [
    "COLUMNS",
    "MISSING",
    "MOST_CODES",
    "NOUNS",
    "NO_ANSWER",
    "ORDINAL",
    "ROWS",
    "SIDES",
    "Answers",
    "Burt",
    "Categories",
    "Design",
    "Entries",
    "Grouped",
    "Identities",
    "LabelRegister",
    "Margin",
    "Parts",
    "People",
    "Respondents",
    "Sample",
    "Table",
    "Tabulated",
    "Totals",
    "are_mentions",
    "are_whole",
    "as_labels",
    "blocks",
    "burt_table",
    "cells_and_bases",
    "check_burt",
    "check_identities",
    "check_table",
    "count_entries",
    "crossed",
    "diagonal",
    "distinct",
    "effective_sizes",
    "find_totals",
    "is_rating_scale",
    "is_total_name",
    "item_names",
    "joined_options",
    "known_order",
    "line_up",
    "linked_parts",
    "locate",
    "mentioned",
    "natural_key",
    "parts_of",
    "picked",
    "picked_in_one",
    "rated",
    "sample_of",
    "side_number",
    "split_labels",
    "stems",
    "tabulate",
    "ticked_labels",
    "ticks_of",
    "unclear_ticks",
    "unscaled",
    "unscaled_last",
    "why_no_bases",
    "why_withheld",
    "wording",
]

"""What a user can settle about a file. These are stored in saved analyses, so names never change."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, FiniteFloat

from ..surveys import Period

LONGEST_DELIMITER = 5

Layout = Literal["table", "long", "records"]
Decimal = Literal[".", ","]
Position = Annotated[int, Field(ge=0, lt=2**31)]

# Things that the reader finds and may set aside.
Finding = Literal[
    "total_rows",
    "total_columns",
    "subtotal_rows",
    "subtotal_columns",
    "average_rows",  # the overall line of a table of percentages
    "average_columns",
    "statistic_rows",  # percentages, means, bases and measurements among the counts
    "statistic_columns",
    "outsized_rows",  # lines that dwarf the others
    "outsized_columns",  # also near sums, codes and others whose figures are unlike counts
    "repeated_rows",  # lines that repeat earlier ones
    "repeated_columns",
    "empty_rows",  # a label and no numbers, as in a heading
    "empty_columns",
    "text_columns",
    "hidden_lines",  # rows and columns that a workbook hides
    "missing_codes",  # 999 among small counts
    "flags",  # what follows the number in "12 (40%)" or "12 p"
    "spellings",  # "male" beside "Male" as a category of its own
    "na_answers",  # "NA" as a category of its own
    "blank_labels",  # a blank in a long file that would otherwise repeat the label above
    "joined_answers",  # "Bus;Tram" as a category of its own
    "footnote_marks",  # the 1 of "Other1" as part of its label
]


class ReadOptions(BaseModel):
    """How to read a file. None or empty means "guess". Positions count from 0 in the raw sheet."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    sheet: str | None = None
    encoding: str | None = None
    delimiter: Annotated[str, Field(min_length=1, max_length=LONGEST_DELIMITER)] | None = None
    """A space means aligned text."""

    decimal: Decimal | None = None
    layout: Layout | None = None

    header_rows: list[Position] | None = None  # [] is no header
    label_columns: list[Position] | None = None  # [] is no labels
    data_range: Annotated[list[Position], Field(min_length=4, max_length=4)] | None = None
    """Top, left, bottom and right, inclusive."""

    block: Position | str | None = None  # one of the sheet's tables, by position or title
    sum_blocks: bool | None = None  # add up the tables that have this one's labels
    measure: str | None = None  # which of an answer's lines or columns to take, such as "Column %"
    as_counts: bool = False  # turn percentages back into counts, by their base row
    banner: list[str] | None = None  # the groups of a banner's columns to keep
    keep_columns: list[str] | None = None  # a cross-tab's columns to keep, by name

    rows: list[str] | None = None  # several variables are stacked
    columns: list[str] | None = None  # several variables are pick-any items
    grid: list[str] | None = None  # items that share a scale; rows and columns are then ignored
    tick_grid: dict[str, tuple[str, str]] | None = None
    """The row and column of each variable of a pick-any grid; rows, columns and grid are then ignored."""

    side_by_side: list[str] | None = None  # variables whose answers follow one another; rows is then ignored
    item_labels: dict[str, str] = {}  # for the variables of `grid`, `side_by_side` or a pick-any `columns`
    only_answered: bool = False  # whoever leaves a pick-any question wholly blank is outside its base
    means: list[str] = []  # numbers whose mean for each row becomes a factor of the rows
    count: str | None = None  # the cases that a line stands for; "" counts each line once
    weight: str | None = None  # a survey weight; "" is none
    respondent: str | None = None  # says whose a line is; with "", each line is one respondent
    cluster: list[str] | None = None  # together they name the unit that was sampled; [] is none
    groups: str | None = None  # the waves or groups to compare
    bands: dict[str, Annotated[list[FiniteFloat], Field(max_length=100)]] = {}
    """The cut points of numeric variables. Each band includes its lower bound."""

    periods: dict[str, Period] = {}  # the dates that are grouped
    filters: dict[str, list[str]] = {}  # the values kept; "" stands for a missing answer
    missing_answers: Literal["drop", "category"] | None = None
    declared_as_answers: list[str] = []  # variables whose codes that are declared missing are not left blank

    blanks: Literal["zero", "missing"] | None = None  # empty cells, and marks such as ".." or "NA"
    include: dict[Finding, bool] = {}  # True takes a finding as data, False sets it aside

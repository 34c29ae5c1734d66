"""From bytes to sheets of cells: text, web pages, workbooks, SPSS files and Stata files."""

from .source import Source

__all__ = ["Source"]

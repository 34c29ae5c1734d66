"""From bytes to sheets of cells: text, web pages, workbooks, and the files of SPSS, Stata, SAS and R."""

from .source import Source

__all__ = ["Source"]

"""Correspondence analysis: tables in, numbers out."""

from .errors import TableError, TableWarning

__all__ = ["TableError", "TableWarning"]

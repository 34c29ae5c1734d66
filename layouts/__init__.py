"""The cadash dashboard. Installed, this package is called `cadash`."""

from .api import figure, show

__all__ = ["figure", "show"]

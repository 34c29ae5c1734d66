"""Survey data for the tests."""

import pandas as pd

import caengine as ca
from tests.engine.plain import ROOT

ATTRIBUTES = [f"D{k}" for k in range(1, 7)]


def records(name):
    return pd.read_csv(ROOT / "tests" / "data" / f"{name}.csv")


def ticks(lines=None, **options):
    """The milk chocolates by their attributes."""
    lines = records("milk_chocolate") if lines is None else lines
    return ca.tabulate(lines, "Product", ATTRIBUTES, respondent="Respondent", **options)

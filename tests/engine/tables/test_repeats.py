"""Repeated labels get numbers, and never one that is in use."""

import numpy as np
import pandas as pd

from caengine.tables.repeats import LabelRegister, distinct, kept_apart


def test_a_category_keeps_a_label_that_looks_numbered():
    assert list(kept_apart(pd.Index(["A", "A", "A (2)", "A"]))) == ["A", "A (3)", "A (2)", "A (4)"]


def test_missing_labels_are_repeats_too():
    assert list(kept_apart(pd.Index([np.nan, 1.0, np.nan, np.nan])))[1:] == [1.0, "nan (2)", "nan (3)"]


def test_a_variable_is_named_whatever_follows_it():
    assert distinct(["a", "a", "a (2)", "a"]) == ["a", "a (2)", "a (2) (2)", "a (3)"]


def test_a_made_up_label_gives_way_to_a_real_one():
    register = LabelRegister(reserved=["Row 2"])
    labels = [register.add("Row 2"), register.make_up("Row 2"), register.make_up("Row 3")]
    assert labels == ["Row 2", "Row 2 (2)", "Row 3"]

"""How far a sample can be trusted: tests and confidence ellipses.

Monte Carlo work comes as `Steps`, so that a caller can do it a slice at a time. `run_out` does it all.
"""

from .bootstrap import ELLIPSE_REPLICATES, ellipse_steps
from .partition import trend_tests
from .sampling import Steps, run_out
from .significance import (
    TEST_REPLICATES,
    Test,
    association_test_steps,
    axis_test_steps,
    constraint_test,
    monotone_test_steps,
)

__all__ = [
    "ELLIPSE_REPLICATES",
    "TEST_REPLICATES",
    "Steps",
    "Test",
    "association_test_steps",
    "axis_test_steps",
    "constraint_test",
    "ellipse_steps",
    "monotone_test_steps",
    "run_out",
    "trend_tests",
]

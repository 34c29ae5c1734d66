"""Several tests that are read together."""

import numpy as np
import pandas as pd

from ..numerics import Array


def family_frame(statistics: Array, df: Array | float, p: Array, labels: pd.Index) -> pd.DataFrame:
    """Label some tests and add Holm's adjustment. A NaN p-value is no test, and does not count."""
    order = np.argsort(p)[: np.isfinite(p).sum()]
    holm = np.full(len(p), np.nan)
    holm[order] = np.minimum(np.maximum.accumulate(p[order] * np.arange(len(order), 0, -1)), 1)
    return pd.DataFrame({"statistic": statistics, "df": df, "p_value": p, "holm": holm}, labels)

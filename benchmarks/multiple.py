"""A large multiple analysis beside prince's: two axes, with the categories' and respondents' coordinates."""

import numpy as np
import pandas as pd

import caengine as ca

from .timing import Row, best_times, duration, peak_memory

RESPONDENTS, VARIABLES = 100_000, 30
RATINGS = ["Never", "Rarely", "Sometimes", "Often", "Always"]


def make_records() -> pd.DataFrame:
    random = np.random.default_rng(0)
    traits = random.standard_normal((RESPONDENTS, 2)) @ random.standard_normal((2, VARIABLES)) / 2
    codes = np.digitize(traits + random.standard_normal(traits.shape), [-1.5, -0.5, 0.5, 1.5])
    return pd.DataFrame({f"Q{k}": np.take(RATINGS, codes[:, k]) for k in range(VARIABLES)})


def run() -> list[Row]:
    import prince

    rows = []
    for kind, records in ("text", make_records()), ("categoricals", make_records().astype("category")):

        def ours(records: pd.DataFrame = records) -> object:
            fit = ca.analyze_multiple(records)
            return fit.coordinates(), fit.respondents()

        def theirs(records: pd.DataFrame = records) -> object:
            fit = prince.MCA(n_components=2, random_state=0).fit(records)
            return fit.column_coordinates(records), fit.row_coordinates(records)

        (own, other), (held, needed) = best_times(ours, theirs, rounds=2), map(peak_memory, (ours, theirs))
        speed = f"{other / own:.1f}x ({duration(own)} against {duration(other)})"
        rows += [
            Row(f"Speed against prince, {kind}", speed, "at least 10x", other >= 10 * own),
            Row(
                f"Peak memory, {kind}",
                f"{held / 1e6:.0f} MB against {needed / 1e6:.0f} MB",
                "less",
                held < needed,
            ),
        ]
    return rows

"""The reader's speed on large files, beside pandas. Run with `python -m benchmarks.reading`."""

import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import caengine as ca

from .timing import Row, best_times, duration, report

RESPONDENTS = 1_000_000
MOST_RATIO = 1.5
MOST_SECONDS = 2.0


def make_survey(n: int) -> pd.DataFrame:
    rng = np.random.default_rng(n)
    return pd.DataFrame(
        {
            "id": np.arange(1, n + 1),
            "Region": rng.choice([f"Region {k}" for k in range(1, 13)], n),
            "Rating": rng.choice(["Poor", "Fair", "Good", "Very good", "Excellent"], n),
            "Sex": rng.choice(["Female", "Male"], n),
            "Age": rng.integers(18, 90, n),
            "Weight": rng.gamma(9, 1 / 9, n).round(6),
        }
    )


def with_pandas(path: Path, weight: str | None) -> pd.DataFrame:
    frame = pd.read_csv(path)
    if weight is None:
        return pd.crosstab(frame["Region"], frame["Rating"])
    return pd.crosstab(frame["Region"], frame["Rating"], frame[weight], aggfunc="sum")


def survey_row(path: Path, what: str, survey: pd.DataFrame, weight: str | None = None) -> Row:
    survey.to_csv(path, index=False)
    ours = partial(ca.read_table, path, rows="Region", columns="Rating", count=weight)
    theirs = partial(with_pandas, path, weight)
    table = ours()
    if not np.allclose(table, theirs().loc[table.index, table.columns]):
        raise AssertionError(f"The cross-tabs differ: {what}")
    own, peer = best_times(ours, theirs)
    measured = f"{duration(own)}, {own / peer:.2f} times pandas ({duration(peer)})"
    target = f"at most {MOST_RATIO} times"
    return Row(f"A million respondents to a cross-tab, {what}", measured, target, own <= MOST_RATIO * peer)


def crosstab_row(path: Path) -> Row:
    counts = np.random.default_rng(0).poisson(200, (2_000, 500))
    pd.DataFrame(counts).add_prefix("c").add_prefix("r", axis=0).to_csv(path)
    if not np.array_equal(ca.read_table(path), counts):
        raise AssertionError("The cross-tab was misread")
    (own,) = best_times(partial(ca.read_table, path))
    return Row("A 2,000 x 500 cross-tab", duration(own), f"at most {MOST_SECONDS:g} s", own <= MOST_SECONDS)


def run() -> list[Row]:
    survey = make_survey(RESPONDENTS)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", ca.TableWarning)
        path = Path(folder, "table.csv")
        return [
            survey_row(path, "2 variables", survey[["Region", "Rating"]]),
            survey_row(path, "6 variables", survey),
            survey_row(path, "6 variables, weighted", survey, "Weight"),
            survey_row(path, "text identifiers", survey.assign(id="R" + survey["id"].astype(str))),
            crosstab_row(path),
        ]


if __name__ == "__main__":
    sys.exit(report(run()))

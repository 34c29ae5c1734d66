"""The engine's speed, accuracy and memory, beside prince and, where it is installed, R's ca.

Run with `python -m benchmarks.engine`. The task is five axes with both sets of principal coordinates.
"""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.cluster.hierarchy import linkage

import caengine as ca
from caengine.numerics import Array

from .timing import Row, best_times, duration, peak_memory, report

SIZES = [(10, 15), (200, 50), (2_000, 200), (20_000, 1_000)]
AXES = 5

# Prints the shortest time; small tables are repeated, as R's clock counts in milliseconds.
R_SCRIPT = """
given <- commandArgs(TRUE); size <- as.integer(given[2:3])
counts <- matrix(readBin(given[1], "double", prod(size)), size[1], byrow = TRUE)
task <- function() {
  fit <- ca::ca(counts, nd = 5)
  list(sweep(fit$rowcoord, 2, fit$sv[1:5], "*"), sweep(fit$colcoord, 2, fit$sv[1:5], "*"))
}
repeats <- max(1, min(200, 2e5 %/% prod(size)))
rounds <- if (prod(size) > 1e6) 1 else 3
cat(min(replicate(rounds, system.time(for (i in 1:repeats) task())[["elapsed"]])) / repeats)
"""


def make_table(rows: int, columns: int, strength: float = 0.3) -> pd.DataFrame:
    """Draw labelled Poisson counts with uneven margins and eight latent axes of falling size."""
    rng = np.random.default_rng(rows)
    latent = rng.standard_normal((rows, 8)) * 0.7 ** np.arange(8) @ rng.standard_normal((8, columns))
    means = 20 * np.outer(rng.uniform(0.5, 2, rows), rng.uniform(0.5, 2, columns)) * np.exp(strength * latent)
    return pd.DataFrame(rng.poisson(means), [f"r{i}" for i in range(rows)], [f"c{j}" for j in range(columns)])


def ours(table: Any, **settings: Any) -> tuple[pd.DataFrame, pd.DataFrame]:
    return ca.analyze(table, n_axes=AXES, **settings).coordinates()


def with_prince(table: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    import prince

    fit = prince.CA(n_components=AXES, random_state=0).fit(table)
    return fit.row_coordinates(table), fit.column_coordinates(table)


def time_in_r(table: pd.DataFrame) -> float | None:
    """Return the time that R's ca takes, without start-up and reading; None if it is not installed."""
    if not shutil.which("Rscript"):
        return None
    with tempfile.TemporaryDirectory() as folder:
        script, counts = Path(folder, "time.R"), Path(folder, "counts")
        script.write_text(R_SCRIPT)
        table.to_numpy(dtype=float).tofile(counts)
        command = ["Rscript", str(script), str(counts), *map(str, table.shape)]
        done = subprocess.run(command, capture_output=True, text=True)
    if "no package called" in done.stderr:
        return None
    done.check_returncode()
    return float(done.stdout)


def residuals_of(counts: Array) -> tuple[Array, Array, Array]:
    """Return S and the root masses, by the textbook formula."""
    proportions = counts / counts.sum()
    r, c = proportions.sum(axis=1), proportions.sum(axis=0)
    return (proportions - np.outer(r, c)) / np.sqrt(np.outer(r, c)), np.sqrt(r), np.sqrt(c)


def error_against_svd(table: pd.DataFrame) -> float:
    """Return the largest difference from a full SVD, relative to the largest coordinate of each axis."""
    residuals, *roots = residuals_of(table.to_numpy(dtype=float))
    u, values, vt = np.linalg.svd(residuals, full_matrices=False)
    errors = []
    for found, vectors, root in zip(ours(table), (u, vt.T), roots, strict=True):
        expected = vectors[:, :AXES] * values[:AXES] / root[:, None]
        aligned = found.to_numpy() * np.sign((found.to_numpy() * expected).sum(axis=0))
        errors.append((np.abs(aligned - expected) / np.abs(expected).max(axis=0)).max())
    return max(errors)


def against_peers() -> Iterator[Row]:
    ratios = []
    for shape in SIZES:
        table, size = make_table(*shape), f"{shape[0]:,} x {shape[1]:,}"
        own, peer = best_times(partial(ours, table), partial(with_prince, table), rounds=7)
        ratios.append(peer / own)
        measured = f"{peer / own:.1f}x ({duration(own)} against {duration(peer)})"
        yield Row(f"Speed against prince, {size}", measured, "at least 10x", peer / own >= 10)
        if (in_r := time_in_r(table)) is not None:
            yield Row(f"Speed against R's ca, {size}", f"{in_r / own:.1f}x ({duration(in_r)})", "", None)

        independent = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.to_numpy().sum()
        for kind, counts in ("", table), (", nearly independent", independent + 1e-3 * table):
            error = error_against_svd(counts)
            yield Row(
                f"Difference from a full SVD, {size}{kind}", f"{error:.0e}", "at most 1e-9", error <= 1e-9
            )
    mean = float(np.exp(np.mean(np.log(ratios))))
    yield Row("Speed against prince, geometric mean", f"{mean:.1f}x", "at least 8x", mean >= 8)


def memory() -> Iterator[Row]:
    """Leave out 10 x 15: its 1,200 bytes are fewer than those of one empty DataFrame."""
    for rows, columns in SIZES[1:]:
        table = make_table(rows, columns)
        cases: dict[str, list[Any]] = {"": []}
        if rows >= 2_000:
            covariates = np.random.default_rng(0).standard_normal((rows, 2))
            half = table.index[: rows // 2]
            cases[", rows constrained"] = [ca.Equal("rows", half), ca.Remove("rows", covariates)]
        for kind, constraints in cases.items():
            ratio = peak_memory(partial(ours, table, constraints=constraints)) / (8 * table.size)
            what = f"Peak extra memory, {rows:,} x {columns:,}{kind}"
            yield Row(what, f"{ratio:.2f}x the table", "at most 2x", ratio <= 2)


def sparse_table() -> Iterator[Row]:
    rng = np.random.default_rng(0)
    counts = sparse.random_array((100_000, 10_000), density=0.005, format="csr", random_state=rng)
    counts.data = np.ceil(5 * counts.data)
    held = counts.data.nbytes + counts.indices.nbytes + counts.indptr.nbytes
    megabytes = (held + peak_memory(partial(ours, counts))) / 1e6
    (seconds,) = best_times(partial(ours, counts), rounds=1, seconds=0)
    what = "Sparse 100,000 x 10,000 with 5 million entries, the table included"
    yield Row(what, f"{megabytes:.0f} MB, {duration(seconds)}", "under 1 GB", megabytes < 1_000)


def plain_monotone_search(counts: Array) -> float:
    """Return the largest first inertia among the poolings of neighbouring columns whose axis is in order."""
    best, columns = 0.0, counts.shape[1]
    for size in range(1, columns):
        for cuts in combinations(range(1, columns), size):
            residuals, _, root = residuals_of(np.add.reduceat(counts, (0, *cuts), axis=1))
            _, values, vt = np.linalg.svd(residuals, full_matrices=False)
            gaps = np.diff(vt[0] / root)
            if gaps.min() >= 0 or gaps.max() <= 0:
                best = max(best, values[0] ** 2)
    return best


def monotone_search() -> Iterator[Row]:
    for kind, strength in ("with association", 0.3), ("pure noise", 0.0):
        counts = make_table(10, 16, strength).to_numpy(dtype=float)
        fit, search = partial(ca.analyze, counts, "monotone"), partial(plain_monotone_search, counts)
        agrees = bool(np.isclose(fit().inertias[1], search(), rtol=1e-10))
        own, plain = best_times(fit, search, rounds=2)
        measured = f"{plain / own:.0f}x ({duration(own)} against {duration(plain)})"
        what = f"Exact monotone search against a plain loop, 16 categories, {kind}"
        yield Row(what, measured, "at least 5x, same optimum", agrees and plain / own >= 5)


def clusters() -> Iterator[Row]:
    """The tree with the members of every merge. SciPy gets finished points, and knows nothing of masses."""
    for columns, kind, strength in (10, "", 0.3), (200, "", 0.3), (200, ", pure noise", 0.0):
        table = make_table(2_000, columns, strength)
        fit, points = ca.analyze(table, n_axes=2), residuals_of(table.to_numpy(dtype=float))[0]
        own, peer = best_times(
            partial(merges_of, fit), partial(linkage, np.ascontiguousarray(points), "ward")
        )
        measured = f"{own / peer:.2f} times ({duration(own)} against {duration(peer)})"
        what = f"Clusters of 2,000 x {columns}{kind}, against SciPy's Ward linkage"
        yield Row(what, measured, "at most 2 times", own <= 2 * peer)


def merges_of(fit: ca.Fit) -> pd.DataFrame:
    return fit.clusters("rows").merges


def growth() -> Iterator[Row]:
    small, large = (partial(ours, make_table(rows, 200)) for rows in (2_000, 20_000))
    times, peaks = best_times(small, large, seconds=2), [peak_memory(small), peak_memory(large)]
    for name, ratio in ("time", times[1] / times[0]), ("memory", peaks[1] / peaks[0]):
        what = f"Ten times the rows (2,000 to 20,000 x 200), {name}"
        yield Row(what, f"{ratio:.1f}x", "at most 12x", ratio <= 12)


def run() -> list[Row]:
    return [*against_peers(), *memory(), *sparse_table(), *monotone_search(), *clusters(), *growth()]


if __name__ == "__main__":
    sys.exit(report(run()))

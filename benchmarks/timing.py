"""What the benchmarks share: timing, peak memory, and a table of results against their targets."""

import gc
import time
import tracemalloc
from collections.abc import Callable, Iterable
from typing import NamedTuple

_TURN = 0.25  # seconds


class Row(NamedTuple):
    """One measurement beside its target. `met` is None where there is no target."""

    what: str
    measured: str
    target: str
    met: bool | None


def best_times(*tasks: Callable[[], object], rounds: int = 3, seconds: float = 1.0) -> list[float]:
    """Return each task's shortest run in seconds, after at least `rounds` rounds and `seconds` in all.

    The tasks take turns, so that a busy spell of the machine falls on all of them alike. A quick task
    repeats throughout its turn, which lets caches warm and the previous task's threads come to rest.
    """
    best = [float("inf")] * len(tasks)
    done, deadline = 0, time.perf_counter() + seconds
    while done < rounds or time.perf_counter() < deadline:
        for k, task in enumerate(tasks):
            turn_ends = time.perf_counter() + _TURN
            while (start := time.perf_counter()) < turn_ends:
                task()
                best[k] = min(best[k], time.perf_counter() - start)
        done += 1
    return best


def peak_memory(task: Callable[[], object]) -> int:
    """Return the most bytes that a task holds at once in Python objects and numpy arrays."""
    task()  # so that imports and caches are not counted
    gc.collect()
    tracemalloc.start()
    try:
        task()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def markdown(rows: Iterable[Row]) -> str:
    verdicts = {True: "yes", False: "**no**", None: ""}
    lines = [f"| {row.what} | {row.measured} | {row.target} | {verdicts[row.met]} |" for row in rows]
    return "\n".join(["| What | Measured | Target | Met |", "|---|---|---|---|", *lines])


def report(rows: list[Row]) -> int:
    """Print the rows and return an exit status: 1 if a target was missed."""
    print(markdown(rows))
    return int(any(row.met is not None and not row.met for row in rows))

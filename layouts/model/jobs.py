"""Long work, done a slice per request.

The browser asks again until the work is finished, so it can show progress, and work that nobody waits for
stops by itself. The work is seeded: a worker that has not seen it starts afresh, to the same result.
"""

import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from caengine.inference import Steps

from .cache import Cache

T = TypeVar("T")

SLICE_SECONDS = 0.3


def slice_for(is_resumed: bool) -> float:
    """A view's first slice is short, so that slow work follows what is ready."""
    return SLICE_SECONDS if is_resumed else 0.05


class UnfinishedError(Exception):
    def __init__(self, what: str, fraction: float) -> None:
        self.what, self.fraction = what, fraction


class _Job:
    def __init__(self, steps: Steps[Any]) -> None:
        self.steps, self.lock = steps, threading.Lock()
        self.fraction, self.done = 0.0, False
        self.result: Any = None


_jobs: Cache[_Job] = Cache(entries=256, weight=8_000_000)


def advance(what: str, key: Hashable, start: Callable[[], Steps[T]], cells: int, seconds: float) -> T:
    """The result of the work, or UnfinishedError if `seconds` more are not enough."""
    job = _jobs.get((what, key), lambda: _Job(start()), cells)
    deadline = time.monotonic() + seconds
    with job.lock:
        while not job.done:
            if time.monotonic() >= deadline:
                raise UnfinishedError(what, job.fraction)
            try:
                job.fraction = next(job.steps)
            except StopIteration as end:
                job.result, job.done = end.value, True
            except Exception:
                job.steps = start()  # a generator that has raised would next pass for finished
                raise
    return job.result

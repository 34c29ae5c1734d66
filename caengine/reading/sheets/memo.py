"""Keep what was worked out about a file for the next reading of it."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

_Value = TypeVar("_Value")


class Memo:
    """The values last used, safe to share between threads. Callers must not change them."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._lock = threading.RLock()
        self._values: dict[Hashable, Any] = {}

    def get(self, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        with self._lock:
            value = self._values.pop(key) if key in self._values else compute()
            self._values[key] = value
            if len(self._values) > self._size:
                del self._values[next(iter(self._values))]
            return value

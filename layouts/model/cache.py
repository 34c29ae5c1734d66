"""The server's only memory: a bounded cache keyed by content, which any worker may lose at any time."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

T = TypeVar("T")


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Cache(Generic[T]):
    """Drops the least recently used entries past a count or a total weight, but never the newest."""

    def __init__(self, entries: int, weight: int) -> None:
        self._entries, self._weight = entries, weight
        self._kept: OrderedDict[Hashable, tuple[T, int]] = OrderedDict()
        self._lock = threading.Lock()

    def find(self, key: Hashable) -> T | None:
        with self._lock:
            if key not in self._kept:
                return None
            self._kept.move_to_end(key)
            return self._kept[key][0]

    def get(self, key: Hashable, make: Callable[[], T], weight: int) -> T:
        found = self.find(key)
        if found is not None:
            return found
        made = make()  # outside the lock, so that one user's slow fit holds up nobody else
        with self._lock:
            made = self._kept.setdefault(key, (made, weight))[0]
            while len(self._kept) > 1 and (
                len(self._kept) > self._entries or sum(w for _, w in self._kept.values()) > self._weight
            ):
                self._kept.popitem(last=False)
        return made

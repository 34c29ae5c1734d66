"""The server's end of a panel's channel (assets/02-channel.js is the other).

The browser posts a question, which carries the analysis; the reply holds properties for Dash components.
A large table or file is named by its content key, and sent again if this worker does not have it.

This is a route and not a Dash callback because each callback makes Dash look over every component on the
page about ten times, which took a quarter of the time from a toggle to the map.
"""

import base64
import binascii
import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from pydantic import ValidationError

from caengine import TableError

from .model import limits, result, saved
from .model.cache import Cache, digest
from .model.data import Data
from .model.jobs import UnfinishedError
from .model.scene import Scene
from .model.state import Settings, Source, Table, View

_tables: Cache[Data] = Cache(entries=128, weight=4 * limits.READING.table_cells)
_files: Cache[bytes] = Cache(entries=64, weight=3 * limits.READING.upload_bytes)
OWN_FAULT = "cadash met a fault of its own here; the server’s log has the details. Your work is kept."
_log = logging.getLogger("cadash")


class _UnknownKeyError(Exception):
    pass


class Question:
    """What the browser sent, checked part by part as it is used."""

    def __init__(self, sent: dict[str, Any]) -> None:
        self._sent = sent
        self.args: dict[str, Any] = sent.get("args") or {}
        self.is_first_round = not sent.get("round")
        self.keys: dict[str, str] = {}

    def _unpack(self, part: str, cache: Cache[Any], read: Callable[[str], tuple[str, Any, int]]) -> Any:
        parcel = self._sent[part]
        if "text" not in parcel:
            found = cache.find(parcel["key"])
            if found is None:
                raise _UnknownKeyError
            self.keys[part] = parcel["key"]
            return found
        self.keys[part], value, weight = read(parcel["text"])
        return cache.get(self.keys[part], lambda: value, weight)

    @cached_property
    def data(self) -> Data:
        def read(text: str) -> tuple[str, Data, int]:
            content = text.encode(errors="replace")
            key = digest(content)
            data = _tables.find(key) or Data(Table.model_validate_json(content), key)
            return key, data, max(data.size, len(content) // 8)

        return self._unpack("table", _tables, read)

    @cached_property
    def file(self) -> bytes:
        def read(text: str) -> tuple[str, bytes, int]:
            limits.require(len(text) // 4 * 3 - 2, limits.READING.upload_bytes, "bytes in the file")
            content = base64.b64decode(text)
            return digest(content), content, len(content)

        return self._unpack("file", _files, read)

    @cached_property
    def settings(self) -> Settings:
        return Settings.model_validate(self._sent["settings"])

    @cached_property
    def view(self) -> View:
        return View.model_validate(self._sent["view"])

    @cached_property
    def source(self) -> Source:
        return Source.model_validate(self._sent["source"])

    @cached_property
    def scene(self) -> Scene:
        return Scene(result.analyse(self.data, self.settings), self.view)


@dataclass
class Reply:
    """Filled in as an answer goes, so that what was ready before a refusal is still shown."""

    props: dict[str, dict[str, Any]] = field(default_factory=dict)
    maps: dict[str, Any] = field(default_factory=dict)  # figures that the browser lays out itself
    data: Any = None
    error: str | None = None
    progress: dict[str, Any] | None = None

    def set(self, id_: str, **props: Any) -> None:
        self.props.setdefault(id_, {}).update(props)

    def show(self, id_: str, children: Any) -> None:
        self.set(id_, children=children)


Answer = Callable[[Question, Reply], None]


def respond(name: str, answer: Answer, sent: dict[str, Any]) -> dict[str, Any]:
    question, reply = Question(sent), Reply()
    try:
        answer(question, reply)
    except _UnknownKeyError:
        return {"resend": True}
    except UnfinishedError as work:
        reply.progress = {"what": work.what, "fraction": work.fraction}
    except TableError as error:
        reply.error = str(error)
    except ValidationError as error:
        reply.error = f"The analysis cannot be used as it is, at {saved.first_fault(error)}."
    except binascii.Error:
        reply.error = "The file did not arrive whole. Try again."
    except MemoryError:
        reply.error = "The server ran out of memory. Try a smaller table, or the caengine library."
    except Exception:
        _log.exception("The %s panel failed", name)
        reply.error = OWN_FAULT
    return {**vars(reply), "keys": question.keys}

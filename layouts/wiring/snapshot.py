"""The analysis as one callback received it, checked part by part as it is used."""

import base64
from contextlib import suppress
from functools import cached_property
from typing import Any

from caengine import TableError

from ..model.cache import Cache, digest
from ..model.results.data import TableData
from ..model.sources import files, pinning, samples
from ..model.stored import limits, saved
from ..model.stored.state import Analysis, Settings, Source, Table, View
from ..scenes import Scene, scene_of
from .stores import VIEW_PARTS

LOST = "The file is no longer in this browser. Open it again: it will join this analysis."

_tables: Cache[TableData] = Cache(entries=128, weight=4 * limits.READING.table_cells)
_files: Cache[bytes] = Cache(entries=64, weight=3 * limits.READING.upload_bytes)
_kept: Cache[tuple[TableData, Analysis]] = Cache(entries=16, weight=2 * limits.READING.table_cells)


class MissingError(Exception):
    """This worker does not have the table, file or kept analysis of that key, so the browser must send it."""

    def __init__(self, **keys: str) -> None:
        self.keys = keys


def receive_file(text: str) -> tuple[str, bytes]:
    """The key and the content of a file that came as base64."""
    limits.require(len(text) // 4 * 3 - 2, limits.READING.upload_bytes, "bytes in the file")
    content = base64.b64decode(text)
    key = digest(content)
    return key, _files.get(key, lambda: content, len(content))


class Snapshot:
    """Parts of the view that the callback does not read have their defaults, so it cannot depend on them."""

    def __init__(self, stores: dict[str, Any], request: dict[str, Any]) -> None:
        self.stores, self._request = stores, request
        self.asked: Any = request.get("asked")
        self.is_resumed = bool(request.get("resume"))  # for one more slice of long work
        self.receipt: dict[str, Any] | None = None  # the key by which the table may be named from now on

    @cached_property
    def data(self) -> TableData:
        """The table, with its respondents if it has any and their file can be had."""
        return self._with_respondents(self.bare_data)

    def _with_respondents(self, data: TableData) -> TableData:
        survey, key = data.table.survey or data.table.burt, f"{data.key} with respondents"
        if survey is None or not survey.file:
            return data
        if found := _tables.find(key):
            return found
        try:
            content = self.file(survey.file)
            options = pinning.survey_options(data.table, content) if data.table.survey else survey.options
            if options is None:
                return data
            read = files.reading_of(content, survey.name, options)
        except TableError:
            return data
        return _tables.get(
            key, lambda: TableData(data.table, key, read, content), data.size + len(content) // 16
        )

    @cached_property
    def bare_data(self) -> TableData:
        parcel = self.stores["parcels"]["table"]
        if "text" not in parcel:
            found = _tables.find(parcel["key"])
            if found is None:
                raise MissingError(table=parcel["key"])
            return found
        content = parcel["text"].encode(errors="replace")
        key = digest(content)
        data = _tables.find(key) or TableData(Table.model_validate_json(content), key)
        self.receipt = {"revision": parcel["revision"], "key": key}
        return _tables.get(key, lambda: data, max(data.size, len(content) // 8))

    def file(self, key: str) -> bytes:
        if (found := _files.find(key)) is not None:
            return found
        if sample := samples.by_key().get(key):
            return samples.content_of(sample)
        if "file" not in self._request:
            raise MissingError(file=key)
        if self._request["file"] is None:
            raise TableError(LOST)
        return receive_file(self._request["file"])[1]

    @property
    def others(self) -> list[dict[str, str]]:
        return self.stores["others"] or []

    def kept(self, id_: str, stamp: str, with_respondents: bool = False) -> tuple[Scene, Source]:
        """Another analysis that the browser keeps. Its stamp is random, and new whenever its content is."""
        found = _kept.find(stamp)
        if found is None:
            if "kept" not in self._request:
                raise MissingError(kept=id_)
            if self._request["kept"] is None:
                raise TableError("That analysis is no longer in this browser.")
            content = self._request["kept"].encode(errors="replace")
            analysis, _ = saved.load(content)
            read = TableData(analysis.table, digest(content)), analysis
            found = _kept.get(stamp, lambda: read, read[0].size)
        data, other = found
        data = self._with_respondents(data) if with_respondents else data
        return scene_of(data, other.settings, other.view), other.source

    @cached_property
    def settings(self) -> Settings:
        return Settings.model_validate(self.stores["settings"])

    @cached_property
    def view(self) -> View:
        parts = [self.stores[part] for part in VIEW_PARTS if part in self.stores]
        return View.model_validate({field: value for part in parts for field, value in part.items()})

    @cached_property
    def _pinned(self) -> Analysis:
        """The table and its source, with the options that give that table, if the file can be had."""
        table, source = self.bare_data.table, Source.model_validate(self.stores["source"])
        if source.file:
            with suppress(TableError):
                return pinning.pinned(table, source, self.file(source.file))
        return Analysis(table=table, source=source)

    @cached_property
    def source(self) -> Source:
        """Its options are pinned if the Data panel offers to change them. Those of `analysis` always are."""
        source = Source.model_validate(self.stores["source"])
        has_data_panel = source.variables or source.has_choices
        return self._pinned.source if has_data_panel and "parcels" in self.stores else source

    @cached_property
    def scene(self) -> Scene:
        return scene_of(self.data, self.settings, self.view)

    @cached_property
    def fault(self) -> TableError | None:
        """Why there is no scene. The controls stay up to date without one: they are the way back to it."""
        try:
            _ = self.scene
        except TableError as error:
            return error
        return None

    @property
    def analysis(self) -> Analysis:
        return self._pinned.model_copy(update={"settings": self.settings, "view": self.view})

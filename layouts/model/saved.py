"""Read a saved analysis, from a file or from the browser's storage."""

import json
import re

from pydantic import ValidationError

from caengine import TableError

from . import limits
from .state import FORMAT_VERSION, Analysis


def looks_saved(data: bytes, name: str) -> bool:
    return name.lower().endswith(".json") or bool(re.match(rb'(\xef\xbb\xbf)?\s*\{\s*"', data[:200]))


def first_fault(error: ValidationError) -> str:
    fault = error.errors(include_input=False, include_url=False)[0]
    place = ".".join(str(part)[:40] for part in fault["loc"])
    return f"{place}: {fault['msg'].removeprefix('Value error, ')}".removeprefix(": ")


def load(data: bytes) -> Analysis:
    """The analysis in `data`, or a TableError that says why there is none."""
    limits.check_json(data)
    try:
        content = json.loads(data)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise TableError(f"The saved analysis is damaged: its JSON breaks off at {place}.") from None
    except (ValueError, RecursionError):
        raise TableError("The saved analysis is damaged: it is not readable JSON.") from None
    if not isinstance(content, dict) or content.get("format") != "cadash-analysis":
        raise TableError("This JSON file is not an analysis saved by cadash.")
    version = content.get("version")
    if type(version) is not int or version < 1:
        raise TableError("The saved analysis is damaged: it has no format version.")
    if version > FORMAT_VERSION:
        raise TableError(
            f"This analysis was saved by a newer cadash, in format version {version}. "
            f"This one reads up to version {FORMAT_VERSION}: update cadash to open it."
        )
    try:
        return Analysis.model_validate(content)
    except ValidationError as error:
        raise TableError(f"The saved analysis is damaged at {first_fault(error)}.") from None

"""The left column: method, constraints and display."""

from typing import Any

from caengine import TableError
from caengine.internal import SettingError

from ..channel import Question, Reply
from ..wiring.widgets import panel
from . import display, editor, method, switches


def layout() -> Any:
    return panel("controls", *method.layout(), switches.layout(), *display.layout())


def answer(question: Question, reply: Reply) -> None:
    """The controls stay up to date when there is no result, since they are the way back to one."""
    editor.describe_source(question.source, reply)
    data, settings = question.data, question.settings
    scene, fault = None, None
    try:
        scene = question.scene
    except TableError as error:
        fault = error if isinstance(error, SettingError) else None
    method.fill(reply, question, fault)
    switches.fill(reply, data, settings, scene.result if scene else None, fault)
    if scene:
        display.fill(reply, scene)

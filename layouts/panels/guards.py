"""What a view needs of the result before it can show anything."""

from caengine import TableError

from ..channel import Question
from ..model.result import TwoWay
from ..model.scene import Scene
from ..words.summary import NO_AXES


def with_axes(question: Question) -> Scene:
    if not question.scene.axes:
        raise TableError(NO_AXES)
    return question.scene


def two_way(question: Question, view: str) -> tuple[Scene, TwoWay]:
    scene = with_axes(question)
    if not isinstance(scene.result, TwoWay):
        raise TableError(f"{view} is for a two-way table. Choose another method to see two of the variables.")
    return scene, scene.result

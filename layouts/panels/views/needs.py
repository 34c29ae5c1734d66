"""What a view needs of the result. A view's `lacks` names what a scene is without, or gives None."""

from caengine import TableError

from ...model.result import TwoWay
from ...model.scene import Scene
from ...words.summary import NO_AXES


def axes(scene: Scene) -> str | None:
    return None if scene.axes else "an association"


def two_way_table(scene: Scene) -> str | None:
    return axes(scene) if isinstance(scene.result, TwoWay) else "a two-way table"


def nothing(scene: Scene) -> None:
    return None


def with_axes(scene: Scene) -> Scene:
    if axes(scene):
        raise TableError(NO_AXES)
    return scene


def two_way_result(scene: Scene) -> TwoWay:
    result = with_axes(scene).result
    if not isinstance(result, TwoWay):
        raise TableError(
            "This view is for a two-way table. Choose another method to see two of the variables."
        )
    return result

"""The title and the footer of a picture or a slide, which must speak for itself once it leaves the page."""

from dataclasses import dataclass

from ..figures.maps.description import Map
from ..figures.style import one_line
from ..model.stored.state import Source
from ..scenes import Scene
from ..words.captions import scaling_name

UNNAMED = Source()


@dataclass(frozen=True)
class Caption:
    """The words around a chart. Any of them may be empty."""

    title: str
    subtitle: str
    footer: list[str]  # paragraphs


def _sentence(words: str) -> str:
    words = words.strip()
    if not words:
        return ""
    stop = "" if words.endswith((".", "?", "!", "…")) else "."
    return f"{words[0].upper()}{words[1:]}{stop}"


def _run_on(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def title(scene: Scene, source: Source) -> str:
    """Return the user's title, or else the name of the analysis."""
    if scene.view.title or not scene.view.automatic_title:
        return scene.view.title
    return scene.fit.name if source.title == UNNAMED.title else scene.title(source)


def method(scene: Scene, *, with_scaling: bool = True) -> str:
    """Return the method, the scaling and each constraint that is switched on."""
    scaling = f", {scaling_name(scene.scaling)} scaling" if with_scaling else ""
    return _run_on(f"{scene.fit.name}{scaling}.", *map(_sentence, scene.restrictions))


def _part_drawn(scene: Scene) -> str:
    """The axes of a map of groups alone come from points that are not on it."""
    if not scene.shows_only_groups:
        return ""
    return "Only the groups are drawn; the axes come from the questions."


def _compared(scene: Scene) -> str:
    """The legend has the groups, but not the variable that they belong to."""
    survey = scene.result.data.table.survey
    if scene.moves is None or not (survey and survey.grouped_by):
        return ""
    return _sentence(f"Arrows lead through the groups of {survey.grouped_by}")


def _not_drawn(drawing: Map) -> str:
    """The points that the user has hidden or filtered out."""
    every = sum(len(points.ids) for points in drawing.points)
    shown = sum(len(series.members) for points in drawing.points for series in points.series)
    return f"Not drawn: {every - shown:,} of {every:,} points." if shown < every else ""


def _base(scene: Scene) -> str:
    """A table that came ready counted has only its total."""
    return scene.base or f"Base: {scene.size}."


def origin(source: Source) -> str:
    """Return a sample's credit, or else the name of the file."""
    name = source.credit or (source.name if source.file else "")
    return f"Source: {name.rstrip('.')}." if name else ""


def _footer(scene: Scene, source: Source, analysis: str, key: str) -> list[str]:
    """One paragraph of ours, and then the user's own lines."""
    view = scene.view
    ours = view.method_line
    if view.automatic_footer:
        ours = _run_on(
            _sentence(view.method_line) or analysis,
            _base(scene),
            scene.left_out_by_hand,
            key,
            "" if view.source_line else origin(source),
        )
    return list(filter(None, map(one_line, [ours, *view.notes.splitlines(), view.source_line])))


def of_map(scene: Scene, source: Source, drawing: Map) -> Caption:
    """Return the words around the map."""
    footer = drawing.footer
    key = _run_on(_part_drawn(scene), _compared(scene), footer.key, _not_drawn(drawing), footer.ellipses)
    return Caption(title(scene, source), scene.view.subtitle, _footer(scene, source, method(scene), key))


def of_two_maps(scene: Scene, source: Source, analysis: str, key: str, second: str = "") -> Caption:
    """Return the words around two maps: their `analysis` and `key`, and any line on the `second` alone."""
    footer = _footer(scene, source, analysis, key)
    if second and scene.view.automatic_footer:
        footer.insert(1, second)
    return Caption(title(scene, source), scene.view.subtitle, footer)


def of_kept_map(scene: Scene, source: Source) -> str:
    """Return what must be said of another analysis, whose map stands beside this one."""
    return _run_on(method(scene), _base(scene), scene.left_out_by_hand, origin(source))


def _of_other_chart(scene: Scene, source: Source, name: str, analysis: str) -> Caption:
    subtitle = name if scene.view.automatic_title else ""
    return Caption(title(scene, source), subtitle, _footer(scene, source, analysis, scene.omissions))


def of_chart(scene: Scene, source: Source, name: str, *, with_scaling: bool = False) -> Caption:
    """Return the words around any other chart of the analysis."""
    return _of_other_chart(scene, source, name, method(scene, with_scaling=with_scaling))


def of_table(scene: Scene, source: Source, name: str) -> Caption:
    """Return the words around a chart of the table itself, which no order or constraint has changed."""
    note = "From the table itself, without order or constraints." if scene.departs_from_classical else ""
    return _of_other_chart(scene.with_view(method_line=""), source, name, note)

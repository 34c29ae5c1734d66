"""A map that the browser has laid out, as a native PowerPoint scatter chart with its data."""

import html
import io
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import numpy as np
import xlsxwriter
from pptx.chart.data import XyChartData
from pptx.enum.chart import (
    XL_CHART_TYPE,
    XL_LABEL_POSITION,
    XL_MARKER_STYLE,
    XL_TICK_LABEL_POSITION,
    XL_TICK_MARK,
)
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Pt

from ..figures.style import INK, MUTED, RULE, Figure
from .sheet_chart import tick_format
from .slide_text import rgb, write

MARKERS = {
    "circle": "CIRCLE",
    "triangle": "TRIANGLE",
    "arrow": "TRIANGLE",
    "diamond": "DIAMOND",
    "star": "STAR",
}
BARB = 9  # pixels
Points = list[Any]  # pairs of x and y
NO_LEADERS = (
    f'<c:extLst {nsdecls("c")}><c:ext uri="{{CE6537A1-D6FC-4f65-9D91-7224C49458BB}}" '
    'xmlns:c15="http://schemas.microsoft.com/office/drawing/2012/chart">'
    '<c15:showLeaderLines val="0"/></c:ext></c:extLst>'
)


@dataclass
class _Series:
    trace: Figure
    points: Points
    names: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return html.unescape(self.trace.get("name", "line"))


class _Data(XyChartData):
    """python-pptx would write a name that starts with "=" as a formula, and no labels."""

    def __init__(self, series: list[_Series]) -> None:
        super().__init__()
        self._all = series
        for each in series:
            added = self.add_series(each.name)
            for x, y in each.points:
                added.add_data_point(x, y)

    @property
    def xlsx_blob(self) -> bytes:
        content, top = io.BytesIO(), 0
        with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            for each in self._all:
                sheet.write_string(top, 1, each.name)
                for k, point in enumerate(each.points, top + 1):
                    sheet.write_row(k, 0, point)
                for k, name in enumerate(each.names, top + 1):
                    sheet.write_string(k, 2, name)
                top += len(each.points) + 2
        return content.getvalue()


def _units(figure: Figure) -> np.ndarray:
    """The length of a pixel along each axis."""
    layout, (width, height) = figure["layout"], figure["size"]
    margin = layout["margin"]
    pixels = np.array([width - margin["l"] - margin["r"], height - margin["t"] - margin["b"]])
    return np.array([np.ptp(layout[f"{name}axis"]["range"]) for name in "xy"]) / pixels


def _barbed(shaft: Points, units: np.ndarray) -> Points:
    """An arrow's head as part of its line, since LibreOffice draws no line ends in a chart."""
    start, tip = np.array(shaft[-2:])
    back = complex(*(start - tip) / units)
    if abs(back) < 1:
        return shaft
    barbs = min(BARB, abs(back)) * back / abs(back) * np.exp([0.4j, -0.4j])
    left, right = map(tuple, (tip + np.column_stack([barbs.real, barbs.imag]) * units).tolist())
    return [*shaft, left, shaft[-1], right]


def _leader(figure: Figure, label: Figure) -> _Series:
    """Office would lead to a label's nearest corner, across the labels that were placed to keep it clear."""
    shift, units = np.array([label["ax"], -label["ay"]]), _units(figure)
    within = np.min(np.array(label["leaderTo"]) / 2 / np.maximum(np.abs(shift), 1e-9))
    start = min(label["standoff"] / (np.linalg.norm(shift) or 1), 1)
    ends = np.array([label["x"], label["y"]]) + np.outer([start, max(1 - within, start)], shift * units)
    pen = {"color": label["arrowcolor"], "width": label["arrowwidth"]}
    return _Series({"mode": "lines", "name": "leader", "line": pen}, list(map(tuple, ends.tolist())))


def _series(figure: Figure, labels: dict[str, Figure]) -> list[_Series]:
    """A series for each group of points, and for each unbroken line."""
    made: list[_Series] = []
    for trace in figure["data"]:
        points = list(zip(trace["x"], trace["y"], strict=True))
        if trace["mode"] == "lines":
            runs = [list(run) for is_gap, run in groupby(points, lambda p: p[0] is None) if not is_gap]
            is_arrow = trace.get("name") in ("moves", "covariates")
            made += [_Series(trace, _barbed(run, _units(figure)) if is_arrow else run) for run in runs]
        elif trace.get("meta") in ("points", "places", "cloud") and points:
            made.append(_Series(trace, points, list(map(html.unescape, trace.get("text", [])))))
    ids = {id_ for each in made for id_ in each.trace.get("ids", [])}
    if loose := [
        label for id_, label in labels.items() if id_ not in ids
    ]:  # those of covariates, and of three axes
        anchors = {"mode": "text", "name": "labels", "ids": [label["name"] for label in loose]}
        made.append(_Series(anchors, [(label["x"], label["y"]) for label in loose]))
    made += [_leader(figure, label) for label in labels.values() if label["leaderTo"]]
    longest = max((len(each.points) for each in made), default=0)
    return sorted(made, key=lambda each: len(each.points) < longest)  # LibreOffice empties those before it


def _layout(**place: float | str) -> Any:
    parts = "".join(f'<c:{name} val="{value}"/>' for name, value in place.items())
    return parse_xml(f"<c:layout {nsdecls('c')}><c:manualLayout>{parts}</c:manualLayout></c:layout>")


def _replace_layout(element: Any, position: int, layout: Any) -> None:
    for old in element.findall(qn("c:layout")):
        element.remove(old)
    element.insert(position, layout)


def _draw_marker(target: Any, marker: Figure, k: int, points_per_pixel: float) -> None:
    def own(value: Any) -> Any:
        return value[k] if isinstance(value, list) else value

    symbol, opacity = marker["symbol"], own(marker.get("opacity", 1))
    is_hollow = symbol.endswith("-open") or marker["color"] == "#ffffff"
    colour = own(marker["line"]["color"] if marker["color"] == "#ffffff" else marker["color"])
    target.style = getattr(XL_MARKER_STYLE, MARKERS.get(symbol.split("-")[0], "SQUARE"))
    target.size = min(max(round(own(marker["size"]) * points_per_pixel), 2), 72)
    target.format.fill.solid()
    # LibreOffice draws no marker's outline, so a white one would vanish.
    target.format.fill.fore_color.rgb = rgb(colour, opacity * (0.4 if is_hollow else 1))
    target.format.line.color.rgb = rgb(colour, opacity)


def _draw(series: Any, own: _Series, points_per_pixel: float) -> None:
    trace, pen = own.trace, series.format.line
    if trace["mode"] != "markers":
        series.marker.style = XL_MARKER_STYLE.NONE
    if trace["mode"] == "lines":
        pen.color.rgb = rgb(trace["line"]["color"], trace.get("opacity", 1))
        pen.width, series.smooth = Pt(trace["line"]["width"] * points_per_pixel), False
        return
    pen.fill.background()
    if marker := trace.get("marker"):
        _draw_marker(series.marker, marker, 0, points_per_pixel)
        varies = any(
            isinstance(value, list) for value in (*marker.values(), marker.get("line", {}).get("color"))
        )
        for k in range(len(own.points) if varies else 0):
            _draw_marker(series.points[k].marker, marker, k, points_per_pixel)
            series.points[k].format.line.fill.background()


def _label(series: Any, k: int, label: Figure, size: tuple[float, float], points_per_pixel: float) -> None:
    """Centred on its point, and then moved as the browser placed it."""
    target, font = series.points[k].data_label, label["font"]
    lines = [html.unescape(line) for line in label["text"].split("<br>")]
    frame = target.text_frame
    frame.word_wrap = False
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    write(
        frame,
        lines,
        font["size"] * points_per_pixel,
        font["color"],
        bold=font["weight"] > 400,
        italic=font["style"] == "italic",
    )
    target.position = XL_LABEL_POSITION.CENTER
    _replace_layout(target._dLbl, 1, _layout(x=label["ax"] / size[0], y=label["ay"] / size[1]))
    if label["bgcolor"] == "#ffffff":
        mask = f'<c:spPr {nsdecls("c", "a")}><a:solidFill><a:srgbClr val="FFFFFF"/></a:solidFill></c:spPr>'
        for old in target._dLbl.findall(qn("c:spPr")):
            target._dLbl.remove(old)
        target._dLbl.find(qn("c:tx")).addnext(parse_xml(mask))


def _axis(axis: Any, own: Figure, title: str, size: float) -> None:
    axis.minimum_scale, axis.maximum_scale = (round(bound, 12) for bound in own["range"])
    axis.major_unit, axis.has_major_gridlines = own["dtick"], False
    axis.major_tick_mark = XL_TICK_MARK.NONE
    axis.visible = own["visible"]
    axis.tick_label_position = (
        XL_TICK_LABEL_POSITION.LOW if own["showticklabels"] else XL_TICK_LABEL_POSITION.NONE
    )
    axis.tick_labels.number_format = tick_format(own["dtick"])
    axis.tick_labels.font.size, axis.tick_labels.font.color.rgb = Pt(size * 0.9), rgb(MUTED)
    axis.format.line.color.rgb = rgb(RULE)
    if title:
        write(axis.axis_title.text_frame, [html.unescape(title)], size, INK)


def add_map(slide: Any, figure: Figure, box: tuple[int, int, int, int]) -> None:
    """`figure` has the `size` in pixels that it was laid out for, and `box` the same shape in EMU."""
    layout, (width, height) = figure["layout"], figure["size"]
    points_per_pixel = box[2] / Pt(1) / width
    font_size = layout["font"]["size"] * points_per_pixel
    labels = {label["name"]: label for label in layout["annotations"] if "name" in label}
    every = _series(figure, labels)
    shape = slide.shapes.add_chart(XL_CHART_TYPE.XY_SCATTER, *box, _Data(every))
    shape.name, chart = "Map", shape.chart
    chart.has_title, chart.has_legend = False, True
    chart.font.name, chart.font.size, chart.font.color.rgb = "Arial", Pt(font_size), rgb(INK)
    for series, own in zip(chart.plots[0].series, every, strict=True):
        _draw(series, own, points_per_pixel)
        labelled = [(k, labels[id_]) for k, id_ in enumerate(own.trace.get("ids", [])) if id_ in labels]
        for k, label in labelled:
            _label(series, k, label, (width, height), points_per_pixel)
        if labelled:
            series._element.dLbls.find(qn("c:showVal")).set("val", "0")
            for old in series._element.dLbls.findall(qn("c:showLeaderLines")):
                series._element.dLbls.remove(old)
            series._element.dLbls.append(parse_xml(NO_LEADERS))
    for axis, name, title in zip(
        (chart.category_axis, chart.value_axis), "xy", figure["titles"], strict=True
    ):
        _axis(axis, layout[f"{name}axis"], title, font_size)

    # The plot area is fixed, since only that keeps the units of the two axes equal.
    margin, area = layout["margin"], chart._chartSpace.chart.plotArea
    inner = {"x": margin["l"] / width, "y": margin["t"] / height}
    inner |= {"w": 1 - inner["x"] - margin["r"] / width, "h": 1 - inner["y"] - margin["b"] / height}
    _replace_layout(area, 0, _layout(layoutTarget="inner", xMode="edge", yMode="edge", **inner))
    if layout["xaxis"]["showline"] and layout["xaxis"]["visible"]:
        edge = f'<a:ln w="9525"><a:solidFill><a:srgbClr val="{RULE[1:]}"/></a:solidFill></a:ln>'
        area.append(parse_xml(f"<c:spPr {nsdecls('c', 'a')}><a:noFill/>{edge}</c:spPr>"))
    legend = chart.legend._element
    legend.find(qn("c:legendPos")).set("val", "t")
    chart.legend.include_in_layout = False
    for k, own in reversed(list(enumerate(every))):
        if not own.trace.get("showlegend"):
            legend.insert(
                1,
                parse_xml(
                    f'<c:legendEntry {nsdecls("c")}><c:idx val="{k}"/><c:delete val="1"/></c:legendEntry>'
                ),
            )

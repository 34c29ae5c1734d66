"""The map. Labels, ranges and margins depend on its size, so the browser adds them (charts/arrange.mjs)."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..model.result import TwoWay
from ..model.scene import POOR_QUALITY, Group, Scene
from ..model.state import SIDES
from ..words import survey
from ..words.axes import axis_title
from . import projection, style
from .style import Figure, plain

LABEL_ALL_UP_TO = 60
STRIP_UP_TO = 10
TOLD_BY_COLOUR = 4  # variables; with more, a label names its variable too
WEBGL_FROM = 3_000
MOST_FOUND = 20


def drawn_groups(scene: Scene) -> list[tuple[int, Group]]:
    hidden = {"rows": "columns", "columns": "rows"}.get(scene.view.show)
    return [(k, group) for k, group in enumerate(scene.groups) if group.key != hidden]


def _contribution(scene: Scene, group: Group) -> np.ndarray:
    """Each point's part in the shown axes together."""
    inertias = scene.shares_of(group)[list(scene.axes)].to_numpy()
    parts = group.diagnostics[[f"contribution_{axis}" for axis in scene.axes]].to_numpy()
    return np.nan_to_num(parts @ inertias / (inertias.sum() or 1.0))


def _sizes(scene: Scene, groups: list[Group]) -> list[np.ndarray]:
    count = sum(len(group.ids) for group in groups)
    base = scene.view.font_size * (0.75 if count <= 150 else 0.4)
    if scene.view.size == "equal":
        return [np.full(len(group.ids), base) for group in groups]
    by_mass = scene.view.size == "mass"
    weights = [np.nan_to_num(g.diagnostics["mass"]) if by_mass else _contribution(scene, g) for g in groups]
    largest = max(weight.max() for weight in weights) or 1.0
    return [np.maximum(2.4 * base * np.sqrt(weight / largest), 0.4 * base).round(1) for weight in weights]


def _lane_depth(scene: Scene, size: int) -> float:
    is_strip = size <= STRIP_UP_TO and not scene.view.ellipses  # intervals on one strip would run together
    return 0.0 if is_strip else min(max(size, 4), LABEL_ALL_UP_TO) / 6


def _heights(x: np.ndarray, lane: float, depth: float) -> np.ndarray:
    """On one axis a side has a strip to itself, or a staircase if its labels would not fit along a strip."""
    return -lane - depth * (1 - np.argsort(np.argsort(x)) / max(len(x) - 1, 1))


def _positions(scene: Scene, group: Group, lane: float) -> np.ndarray:
    points = group.coordinates[list(scene.axes)].to_numpy()
    if len(scene.axes) == 1:
        return np.column_stack([points, _heights(points[:, 0], lane, _lane_depth(scene, len(points)))])
    return points if len(scene.axes) == 2 else projection.project(points, scene.view)


def line(points: np.ndarray, colour: str, width: float = 1.0, **more: Any) -> Figure:
    """A line through the points; a row of NaN breaks it."""
    x, y = style.with_gaps(points.T)
    pen = {"color": colour, "width": width, "dash": more.pop("dash", "solid")}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": pen, "hoverinfo": "skip", **more}


def _spokes(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    return np.stack([starts, ends, np.full_like(ends, np.nan)], axis=1).reshape(-1, 2)


def _legend(group: Group) -> str:
    """Captions speak of rows and columns, so the legend says which is which."""
    is_titled_side = group.key in SIDES and group.name.lower() != group.key
    return style.short(group.name, 30) + (f" ({group.key})" if is_titled_side else "")


def _points(scene: Scene, group: Group, k: int, at: np.ndarray, sizes: np.ndarray) -> list[Figure]:
    view, axes = scene.view, scene.axes
    colour, symbol = style.colour(view, k), style.symbol(k)
    columns = ["mass", "quality", *(f"contribution_{axis}" for axis in axes)]
    facts = np.column_stack([group.diagnostics[columns].to_numpy(), group.coordinates[list(axes)].to_numpy()])
    facts = np.nan_to_num(facts)
    labels, ids = np.array([plain(label) for label in group.labels], object), np.array(group.ids, object)
    marker: dict[str, Any] = {"color": colour, "line": {"width": 0.6, "color": "#ffffff"}}
    is_dense = sum(len(g.ids) for g in scene.groups) >= WEBGL_FROM  # for all groups: WebGL covers the rest
    traces = []
    for is_extra in (False, True):
        own = group.supplementary == is_extra
        if not own.any():
            continue
        hover = ["<b>%{text}</b>", "Supplementary" if is_extra else "Mass %{customdata[0]:.2%}"]
        for p, axis in enumerate(axes):
            part = "" if is_extra else f", contribution %{{customdata[{2 + p}]:.1%}}"
            hover.append(f"Axis {axis}: %{{customdata[{2 + len(axes) + p}]:.4f}}{part}")
        hover.append("Quality on this map %{customdata[1]:.1%}<extra></extra>")
        look = {"color": "#ffffff", "line": {"width": 1.5, "color": colour}} if is_extra else marker
        look = {
            **look,
            "symbol": symbol,
            "size": float(sizes[0]) if view.size == "equal" else sizes[own].tolist(),
        }
        look["opacity"] = np.where(facts[own, 1] < POOR_QUALITY, 0.3, 1.0).tolist() if view.fade else 1.0
        if view.arrows == group.key and scene.allows_arrows and not is_extra:
            angles = np.degrees(np.arctan2(at[own, 0], at[own, 1]))
            look |= {"symbol": "arrow", "angle": angles.tolist(), "line": {"width": 0}}
            traces.append(line(_spokes(np.zeros_like(at[own]), at[own]), colour, opacity=0.6, meta="line"))
        traces.append(
            {
                "type": "scattergl" if is_dense else "scatter",
                "mode": "markers",
                "meta": "points",
                "name": f"Supplementary {group.key}" if is_extra else _legend(group),
                "showlegend": True,
                "x": at[own, 0].tolist(),
                "y": at[own, 1].tolist(),
                "ids": ids[own].tolist(),
                "text": labels[own].tolist(),
                "customdata": facts[own].round(6).tolist(),
                "hovertemplate": "<br>".join(hover),
                "marker": look,
            }
        )
    return traces


def _ellipses(scene: Scene, frame: pd.DataFrame, colour: str, heights: pd.Series) -> Figure:
    turn = np.append(np.linspace(0, 2 * np.pi, 49), np.nan)
    x, y, major, minor, angle = frame[["x", "y", "semi_major", "semi_minor", "angle"]].to_numpy().T[..., None]
    u, v = major * np.cos(turn), minor * np.sin(turn)
    outline = np.stack(
        [x + u * np.cos(angle) - v * np.sin(angle), y + u * np.sin(angle) + v * np.cos(angle)], -1
    )
    signs = [-1 if axis in scene.view.flips else 1 for axis in scene.axes]
    points = outline.reshape(-1, 2) * signs
    if len(scene.axes) == 1:
        points[:, 1] = np.repeat(heights[frame.index].to_numpy(), len(turn))
        return line(points, colour, 5, opacity=0.25, name="intervals")
    fill = "rgba({},{},{},0.06)".format(*bytes.fromhex(colour[1:]))
    return line(points, colour, 0.8, fill="toself", fillcolor=fill, opacity=0.8, name="ellipses")


def _moves(scene: Scene, result: TwoWay, rows: Group, pooled: np.ndarray, colour: str) -> list[Figure]:
    """Each row's place in each group, joined in the groups' order by arrows."""
    places = scene.flipped(result.change.coordinates(scene.scaling))[list(scene.axes)]
    names = list(places.index.unique(0))
    at = np.stack([places.loc[name].reindex(rows.labels).to_numpy() for name in names], axis=1)
    if len(scene.axes) == 1:
        at = np.dstack([at, np.broadcast_to(pooled[:, None, 1:], at.shape)])
    elif len(scene.axes) == 3:
        at = projection.project(at.reshape(-1, 3), scene.view).reshape(*at.shape[:2], 2)
    paths = [path[~np.isnan(path).any(axis=1)] for path in at]
    starts, ends = (np.concatenate([path[part] for path in paths]) for part in (slice(-1), slice(1, None)))
    angles = np.degrees(np.arctan2(*(ends - starts).T)).tolist()
    heads = {
        "symbol": "arrow",
        "angle": angles,
        "color": colour,
        "size": scene.view.font_size * 0.75,
        "standoff": 4,
    }
    x, y = ends.T.tolist()
    traces = [
        line(_spokes(starts, ends), colour, 1.1, meta="line", name="moves", opacity=0.7),
        {"type": "scatter", "mode": "markers", "x": x, "y": y, "marker": heads, "hoverinfo": "skip"},
    ]
    for g, name in enumerate(names):
        own = ~np.isnan(at[:, g]).any(axis=1)
        look = {"symbol": f"{style.symbol(g + 2)}-open", "size": scene.view.font_size * 0.5, "color": colour}
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "meta": "places",
                "name": style.short(name, 30),
                "showlegend": True,
                "x": at[own, g, 0].tolist(),
                "y": at[own, g, 1].tolist(),
                "text": [
                    plain(f"{label}: {name}")
                    for label, is_there in zip(rows.labels, own, strict=True)
                    if is_there
                ],
                "hovertemplate": "%{text}<extra></extra>",
                "marker": look,
            }
        )
    return traces


def _labelled(scene: Scene, groups: list[Group], wanted: set[str]) -> set[str]:
    ids = [id_ for group in groups for id_ in group.ids]
    if len(ids) <= LABEL_ALL_UP_TO:
        return set(ids)
    # Supplementary points contribute nothing, but were put on the map to be seen.
    weights = np.concatenate([np.where(g.supplementary, 0.02, _contribution(scene, g)) for g in groups])
    return {ids[k] for k in np.argsort(-weights, kind="stable")[: scene.view.max_labels]} | wanted


def found(scene: Scene) -> list[str]:
    """The points whose label holds the search text, the closest match first."""
    words = scene.view.search.strip().casefold()
    if not words:
        return []
    pairs = [pair for _, g in drawn_groups(scene) for pair in zip(g.labels, g.ids, strict=True)]
    hits = sorted((pair for pair in pairs if words in pair[0].casefold()), key=lambda pair: len(pair[0]))
    return [id_ for _, id_ in hits[:MOST_FOUND]]


def _pane(scene: Scene, ellipses: Mapping[str, pd.DataFrame]) -> tuple[list[Figure], Figure]:
    view, drawn = scene.view, drawn_groups(scene)
    groups = [group for _, group in drawn]
    marked = {*found(scene), *view.selected[:MOST_FOUND]}
    labelled = _labelled(scene, groups, marked)
    marked |= set(view.selected)
    under, over, labels, rings = [], [], [], []
    lanes = np.cumsum([0, *(_lane_depth(scene, len(group.ids)) + 1 for group in groups[:-1])])
    for (k, group), sizes, lane in zip(drawn, _sizes(scene, groups), lanes, strict=True):
        at, colour = _positions(scene, group, lane), style.colour(view, k)
        sizes = sizes * (1.25 if style.symbol(k).startswith("triangle") else 1)  # same area
        if group.key in ellipses:
            under.append(_ellipses(scene, ellipses[group.key], colour, pd.Series(at[:, 1], group.labels)))
        if len(scene.axes) == 1 and not _lane_depth(scene, len(at)):
            under.append(
                line(np.array([[at[:, 0].min(), -lane], [at[:, 0].max(), -lane]]), style.RULE, meta="line")
            )
        if len(scene.axes) == 3 and len(at) <= LABEL_ALL_UP_TO:
            feet = projection.project(group.coordinates[list(scene.axes)].to_numpy() * [1, 1, 0], view)
            under.append(line(_spokes(feet, at), colour, 0.8, dash="dot", opacity=0.6))
        if group.is_ordered:
            under.append(line(at[~group.supplementary], colour, 1.3, opacity=0.55, meta="line", name="order"))
        if group.key == "rows" and isinstance(scene.result, TwoWay) and scene.result.change:
            over += _moves(scene, scene.result, group, at, colour)
        over += _points(scene, group, k, at, sizes)
        is_faded = (group.diagnostics["quality"].to_numpy() < POOR_QUALITY) & view.fade
        for i, (id_, label) in enumerate(zip(group.ids, group.labels, strict=True)):
            if id_ in labelled:
                shade = "#8b949e" if is_faded[i] else colour
                is_italic = bool(group.supplementary[i]) or (view.greyscale and k % 2 == 1)
                name = group.full_name(label) if len(groups) > TOLD_BY_COLOUR else label
                labels.append(_label(id_, plain(name), at[i], sizes[i], shade, is_italic))
            if id_ in marked:
                rings.append([*at[i], sizes[i] + 9])
    if len(scene.axes) == 3:
        cloud = np.vstack([group.coordinates[list(scene.axes)].to_numpy() for group in groups])
        floor, spines, tips = projection.frame(cloud, view)
        under = [
            line(floor, style.GRID, fill="toself", fillcolor="#f6f7f8"),
            line(spines, style.RULE),
            *under,
        ]
        for p, tip in enumerate(tips):
            labels.append(_label(f"axis {p}", plain(axis_title(scene, p)), tip, 0, style.MUTED, False))
    if rings:
        x, y, size = np.array(rings).T.tolist()
        ring = {"symbol": "circle-open", "size": size, "color": style.INK, "line": {"width": 1.5}}
        over.append(
            {"mode": "markers", "meta": "highlight", "x": x, "y": y, "marker": ring, "hoverinfo": "skip"}
        )
    is_flat = len(scene.axes) < 3
    titles = [plain(axis_title(scene, p)) if is_flat and p < len(scene.axes) else "" for p in (0, 1)]
    return [*under, *over], {
        "labels": labels,
        "xTitle": titles[0],
        "yTitle": titles[1],
        "strip": len(scene.axes) == 1,
    }


def _label(id_: str, text: str, at: np.ndarray, size: float, colour: str, is_italic: bool) -> Figure:
    x, y = at.tolist()
    return {
        "id": id_,
        "text": text,
        "x": x,
        "y": y,
        "size": float(size),
        "colour": colour,
        "italic": is_italic,
    }


def _axes(scene: Scene, suffix: str) -> Figure:
    count = len(scene.axes)
    ticks = {"size": scene.view.font_size * 0.9, "color": style.MUTED}
    shared = style.axis(
        automargin=False, zeroline=True, zerolinecolor=style.RULE, tickfont=ticks, mirror=True
    )
    shared |= {"showline": True, "exponentformat": "e"}
    x = shared | {"anchor": f"y{suffix}", "visible": count < 3}
    y = shared | {"anchor": f"x{suffix}", "visible": count == 2}
    y |= {"fixedrange": True} if count == 1 else {"scaleanchor": f"x{suffix}", "scaleratio": 1}
    return {f"xaxis{suffix}": x, f"yaxis{suffix}": y}


def side_by_side(
    scenes: Sequence[tuple[str, Scene]],
    *,
    same_scale: bool,
    ellipses: Mapping[str, pd.DataFrame] | None = None,
) -> Figure:
    """One map for each (heading, scene)."""
    if len(scenes) > 1:  # each has half the room
        scenes = [(heading, s.with_view(font_size=s.view.font_size - 1)) for heading, s in scenes]
    view = scenes[0][1].view
    figure: Figure = {
        "data": [],
        "layout": style.layout(view, showlegend=True),
        "panes": [],
        "sameScale": same_scale,
        "base": plain(survey.base(scenes[0][1].result)),
    }
    for p, (heading, scene) in enumerate(scenes):
        suffix = str(p + 1) if p else ""
        traces, pane = _pane(scene, ellipses or {})
        named = {trace["name"] for trace in figure["data"] if trace["showlegend"]}
        for trace in traces:
            trace |= {
                "xaxis": f"x{suffix}",
                "yaxis": f"y{suffix}",
                "showlegend": "showlegend" in trace and trace["name"] not in named,
            }
        figure["data"] += traces
        figure["panes"].append(pane | {"axis": suffix, "title": plain(heading)})
        figure["layout"] |= _axes(scene, suffix)
    figure["layout"]["legend"] |= {"itemsizing": "constant"} if view.size != "equal" else {}
    return figure


def beside_unconstrained(scene: Scene, result: TwoWay) -> Figure:
    free = Scene(result.refit(method="classical", constraints=[]), scene.view)
    free = free.with_view(scaling=scene.scaling).aligned(scene.anchors())
    return side_by_side([("This analysis", scene), ("Classical, unconstrained", free)], same_scale=True)


def biplot(scene: Scene, ellipses: Mapping[str, pd.DataFrame] | None = None) -> Figure:
    figure = side_by_side([("", scene)], same_scale=False, ellipses=ellipses)
    figure["layout"] |= {"dragmode": "select", "selectdirection": "d"}
    return figure | {"title": plain(scene.view.title), "found": found(scene)}

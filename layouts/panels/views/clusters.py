"""The Clusters view: a side's tree with what can be made of its cut."""

from collections.abc import Iterator

from dash import Dash, Output, html

from caengine import TableError

from ...figures import tree
from ...figures.maps.looks import UNMARKED
from ...model import jobs
from ...model.plots.clusters import Clusters, cut_tree, in_order
from ...model.stored import limits
from ...model.stored.state import Constraint, View
from ...scenes import Scene, TwoWayScene
from ...wiring.actions import Action, edit, put
from ...wiring.callbacks import Filled, answering, fills, reads
from ...wiring.snapshot import Snapshot
from ...wiring.stores import CHOICES, DRAWN_SCENE, MARKS, STYLE
from ...wiring.widgets import (
    box,
    button,
    chart_card,
    dropdown,
    explained,
    options,
    progress,
    radio,
    scrolling,
    text,
)
from ...words import clusters as words
from . import needs

TREES = {"rows": "Rows", "columns": "Columns"}
MOST_OFFERED = 30  # clusters
TO_MAP = put("view.tab", "map")
TO_SORTED_TABLE = put("view.tab", "details"), put("view.detail", "table"), put("view.sorting", "tree")


def applies(now: Snapshot) -> bool:
    """A tree is grown from the profiles of one side of a table."""
    return needs.has_axes(now) and isinstance(now.scene, TwoWayScene)


def layout() -> html.Div:
    return scrolling(
        "clusters",
        box(
            "row even narrow",
            radio("view-tree", "Cluster the", TREES),
            dropdown("view-clusters", "Number of clusters"),
        ),
        progress("clusters"),
        box("stack", id="tree-card"),
        box("row", button("Show the table sorted by the tree", edit(*TO_SORTED_TABLE))),
    )


def _colouring(clusters: Clusters, view: View) -> Action:
    colours, marks = tree.colours(clusters, view), dict(view.marks)
    for number in clusters.members:
        look = {
            "group": words.name(clusters, number) if number in colours else "",
            "colour": colours.get(number, ""),
        }
        marks |= {
            id_: marks.get(id_, UNMARKED).model_copy(update=look) for id_ in map(str, clusters.ids(number))
        }
    return edit(put("view.marks", {id_: m.model_dump() for id_, m in marks.items() if m != UNMARKED}), TO_MAP)


def _constraints(clusters: Clusters) -> list[Constraint]:
    """The user's own, and these clusters in place of any earlier ones of this side."""
    side = clusters.side
    own = [c for c in clusters.result.settings.constraints if not (c.from_data and c.side == side)]
    return own + [
        Constraint(
            kind="equal", side=side, categories=clusters.ids(k), labels=clusters.members[k], from_data=True
        )
        for k in clusters.joint
    ]


def _offers(clusters: Clusters, view: View) -> list[html.Button]:
    if clusters.count == 1 or not clusters.joint:
        return []
    result, side, wanted = clusters.result, clusters.side, _constraints(clusters)
    offers = {"Colour the map by cluster": _colouring(clusters, view)}
    if len(wanted) <= limits.CONSTRAINTS and result.can_constrain(side):
        offers["Make them constraints"] = edit(
            put("settings.constraints", [c.model_dump() for c in wanted]), TO_MAP
        )
    if not (result.is_multiple_response and side == "columns"):  # ticks for separate attributes do not add up
        groups = [
            [clusters.ids(k), {"label": words.merged_label(clusters, k), "clustered": True}]
            for k in clusters.joint
        ]
        offers["Merge them in the table"] = ["mergeGroups", side, groups, [put("view.clusters", 0), TO_MAP]]
    return [button(*offer) for offer in offers.items()]


def _tree(scene: Scene, clusters: Clusters) -> Filled:
    view, side, size = scene.view, clusters.side, len(clusters.tree.labels)
    counts = {0: f"As the test suggests ({clusters.tested:,})"} if clusters.tested else {}
    counts |= {n: f"{n:,}" for n in range(2, min(size, MOST_OFFERED) + 1)}
    if view.clusters:
        counts[clusters.count] = f"{clusters.count:,}"
    figure = tree.tree(clusters, in_order(scene, clusters.result, side, "branches"), view)
    parts = [
        text(words.headline(clusters), "lead"),
        text(explained(words.description(clusters))),
        box("row", *_offers(clusters, view)),
        chart_card("tree", f"Tree of the {side}", figure),
    ]
    chosen = 0 if clusters.tested and not view.clusters else clusters.count
    return {"tree": parts, "counts": options(counts), "values": {"view-tree": side, "view-clusters": chosen}}


def register(app: Dash) -> None:
    @app.callback(
        fills(
            "clusters",
            counts=Output("view-clusters", "options"),
            tree=Output("tree-card", "children"),
        ),
        reads("clusters", *DRAWN_SCENE, STYLE, MARKS, CHOICES),
        prevent_initial_call=False,
    )
    @answering
    def fill(now: Snapshot) -> Iterator[Filled]:
        scene, view = needs.with_axes(now.scene).as_two_way(), now.view
        result = scene.result
        side = (result.settings.ordered_sides or ("rows",))[-1] if view.tree == "auto" else view.tree
        if not now.is_resumed:
            yield {"tree": [], "values": {"view-tree": side}}
        try:
            yield _tree(scene, cut_tree(result, side, view.clusters, jobs.slice_for(now.is_resumed)))
        except TableError as error:
            yield {"tree": text(str(error), "problem")}

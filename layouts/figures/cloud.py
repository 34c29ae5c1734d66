"""The respondents of a multiple analysis, as dots behind its categories."""

import numpy as np
import pandas as pd

from ..model.multiple import Multiple
from ..model.scene import Scene
from . import style
from .style import Figure

MOST_DOTS = 2_500
SIZES = np.array([0.3, 0.45, 0.65, 0.9])  # of the font size
NOTE = "Dots are respondents; a larger dot stands for more of them at or near its place."


def _dots(at: np.ndarray, amounts: np.ndarray, levels: np.ndarray) -> pd.DataFrame:
    """Pool the respondents of one level within a cell, on the finest grid that leaves few enough dots."""
    places = (at - at.min(axis=0)) / (np.ptp(at, axis=0).max() or 1)
    for cells in (2_000, 240, 120, 80, 55, 40, 28, 20, 12):
        across, up = (places * cells).astype(int).T
        dots, keys = pd.factorize((levels * (cells + 1) + across) * (cells + 1) + up)
        if len(keys) <= MOST_DOTS:
            break
    total = np.bincount(dots, amounts)
    x, y = (np.bincount(dots, amounts * values) / total for values in at.T)
    step = max(total.max() / total.min(), 16) ** (1 / len(SIZES))
    size = SIZES[np.minimum(np.log(total / total.min()) // np.log(step), len(SIZES) - 1).astype(int)]
    return pd.DataFrame({"x": x, "y": y, "size": size, "level": keys // (cells + 1) ** 2})


def traces(scene: Scene, result: Multiple) -> list[Figure]:
    view, people = scene.view, result.burt.people
    assert people is not None
    at = scene.flipped(result.fit.respondents(scene.axes)).to_numpy()
    names, levels = ["Respondents"], np.zeros(len(at), int)
    if view.colour_by in result.colourings:
        answers = result.answers_to(view.colour_by).cat
        names, levels = ["No answer", *answers.categories], answers.codes.to_numpy(int) + 1
    made: list[Figure] = []
    for level, dots in _dots(at, people.amounts, levels).groupby("level"):
        k = int(str(level))
        for position, (size, own) in enumerate(dots.groupby("size")):
            marker = {
                "symbol": style.symbol(k) if view.greyscale else "circle",
                "color": style.colour(view, k - 1) if k else "#8b949e",
                "size": float(str(size)) * view.font_size,
                "opacity": 0.4,
            }
            x, y = (own[axis].round(4).tolist() for axis in "xy")
            trace = {
                "type": "scatter",
                "mode": "markers",
                "meta": "cloud",
                "hoverinfo": "skip",
                "marker": marker,
            }
            made.append(
                trace
                | {"name": style.short(names[k]), "x": x, "y": y}
                | ({} if position else {"showlegend": True})
            )
    return made

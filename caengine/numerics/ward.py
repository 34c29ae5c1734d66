"""Ward's clustering of weighted points. A cluster is known by the position of its first member."""

import numpy as np

from .arrays import Array

_TIED = 1e-9  # losses this close, relatively, are equal
_BLOCK = 65_536  # losses worked out at once, so that they stay in the cache


def ward(points: Array, masses: Array) -> tuple[Array, Array]:
    """Return the pairs that are merged and the loss of each, the least first. Ties go to the first pair.

    A merge never brings a cluster nearer to a third one. So all clusters that are each other's nearest can
    be merged at once, and only those whose nearest has gone need look again.
    """
    names, points, masses, pairs = _without_copies(points, masses)
    merges, losses = [pairs], [np.zeros(len(pairs))]
    nearest, least = np.zeros(len(names), int), np.zeros(len(names))
    stale = np.arange(len(names))
    while len(names) > 1:
        nearest[stale], least[stale] = _nearest(points, masses, stale)
        own = np.arange(len(names))
        a = np.flatnonzero((nearest[nearest] == own) & (own < nearest))
        a = a if len(a) else own[[least.argmin()]]  # rounding can leave a ring of near ties
        a, b = np.sort([a, nearest[a]], axis=0)
        merges.append(np.column_stack([names[a], names[b]]))
        losses.append(_losses(points, masses, a, b))
        _merge(points, masses, a, b)
        is_changed, is_left = np.isin(own, [a, b]), ~np.isin(own, b)
        stale = np.flatnonzero((is_changed | is_changed[nearest])[is_left])
        nearest = (np.cumsum(is_left) - 1)[nearest]
        names, points, masses = names[is_left], points[is_left], masses[is_left]
        nearest, least = nearest[is_left], least[is_left]
    return _by_loss(np.concatenate(merges), np.concatenate(losses))


def ward_of_neighbours(points: Array, masses: Array) -> tuple[Array, Array]:
    """Do the same with merges of neighbours only, in the order they are made. Their losses can fall."""
    points, masses, names = points.copy(), masses.copy(), np.arange(len(points))
    gaps, pairs, losses = _losses(points, masses, names[:-1], names[1:]), [], []
    while len(gaps):
        k = int((gaps <= gaps.min() * (1 + _TIED)).argmax())
        pairs.append(names[k : k + 2])
        losses.append(gaps[k])
        _merge(points, masses, names[[k]], names[[k + 1]])
        names, gaps = np.delete(names, k + 1), np.delete(gaps, k)
        near = np.arange(max(k - 1, 0), min(k + 1, len(gaps)))
        gaps[near] = _losses(points, masses, names[near], names[near + 1])
    return np.array(pairs), np.array(losses)


def _losses(points: Array, masses: Array, a: Array, b: Array) -> Array:
    return ((points[a] - points[b]) ** 2).sum(axis=1) / (1 / masses[a] + 1 / masses[b])


def _merge(points: Array, masses: Array, a: Array, b: Array) -> None:
    masses[a] += masses[b]
    points[a] += (points[b] - points[a]) * (masses[b] / masses[a])[:, None]


def _without_copies(points: Array, masses: Array) -> tuple[Array, Array, Array, Array]:
    """Merge the points that coincide, which would each take a round. Return the others, and those merges."""
    seen: dict[bytes, int] = {}
    first = np.array([seen.setdefault(line.tobytes(), k) for k, line in enumerate(points.round(12) + 0.0)])
    is_copy = first < np.arange(len(first))
    names, pairs = np.flatnonzero(~is_copy), np.column_stack([first[is_copy], np.flatnonzero(is_copy)])
    return names, points[names], np.bincount(first, masses)[names], pairs


def _nearest(points: Array, masses: Array, asking: Array) -> tuple[Array, Array]:
    """Return, for some of the points, the first other that it costs least to merge with, and that cost."""
    squares, lightness = np.einsum("ij,ij->i", points, points), 1 / masses
    nearest, least = [], []
    for own in np.array_split(asking, min(len(asking) * len(points) // _BLOCK + 1, len(asking))):
        losses = -2 * points[own] @ points.T
        losses += squares
        losses += squares[own, None]
        losses /= lightness + lightness[own, None]
        losses[np.arange(len(own)), own] = np.inf
        least.append(losses.min(axis=1))
        nearest.append((losses <= (least[-1] + _TIED * np.abs(least[-1]))[:, None]).argmax(axis=1))
    return np.concatenate(nearest), np.concatenate(least)


def _by_loss(pairs: Array, losses: Array) -> tuple[Array, Array]:
    rising = np.argsort(losses, kind="stable")
    levels = np.cumsum(np.diff(losses[rising], prepend=0) > _TIED * losses[rising])
    order = rising[np.lexsort((pairs[rising, 1], pairs[rising, 0], levels))]
    return pairs[order], losses[order]

"""The summits of a field that is sampled on a mesh: the tops of its hills, without the bumps on their sides."""

from __future__ import annotations

import numpy as np

from platewright.geometry import Array
from platewright.mesh import Mesh
from platewright.polynomials import interpolation, on_side, square

_LINE = np.linspace(-1, 1, 5)
GRID = square(_LINE)[None]
"""Where each element is sampled."""
PROMINENT = 0.05
"""A summit stands at least this share of its height above the pass that leads to a higher one."""
_ON_SIDES = np.abs(on_side(np.arange(4)[:, None], _LINE)[..., None] - GRID[0]).argmin(axis=-1)


def likely_tops(heights: Array) -> Array:
    """(elements,) the highest point of the polynomial through each element's samples."""
    return (heights @ interpolation(_LINE, square(np.linspace(-1, 1, 21))).T).max(axis=1)


def hills(mesh: Mesh, heights: Array, least: float, barred: Array) -> Array:
    """For each element, the element with the summit of its hill; -1 where that is not above the `least`.

    `heights` are (elements, GRID). No hill reaches across the pairs of facing sides that are `barred`.
    """
    top = heights.max(axis=1)
    rank = np.argsort(np.argsort(top))
    on_sides = heights[:, _ON_SIDES[[0, 1, 3] if mesh.corners == 3 else slice(None)]].max(axis=2).ravel()
    passes, (one, other) = np.where(barred, -np.inf, on_sides[mesh.facing].min(axis=1)), (mesh.facing // mesh.corners).T
    lower, higher = np.where(rank[one] < rank[other], [one, other], [other, one])

    # Most elements are plainly on the side of a neighbour's hill, which leaves few passes to be taken in turn.
    summit, slope = np.arange(len(mesh)), np.flatnonzero(passes >= (1 - PROMINENT / 10) * top[lower])
    slope = slope[np.argsort(passes[slope])]
    summit[lower[slope]] = higher[slope]
    summit = _roots(summit)
    apart = np.flatnonzero((summit[one] != summit[other]) & (passes > (1 - PROMINENT) * least))
    apart = apart[np.argsort(-passes[apart])]
    ends = np.sort([summit[one[apart]], summit[other[apart]]], axis=0)
    apart = apart[np.sort(np.unique(ends[0] * len(mesh) + ends[1], return_index=True)[1])]

    ranges = summit.tolist()  # like `summit`, but joined across every pass so far, however deep

    def highest(k: int) -> int:
        while ranges[k] != k:
            ranges[k] = ranges[ranges[k]]
            k = ranges[k]
        return k

    for a, b, height in zip(summit[one[apart]].tolist(), summit[other[apart]].tolist(), passes[apart], strict=True):
        (low, _), (high, beside) = sorted([(highest(a), a), (highest(b), b)], key=lambda side: rank[side[0]])
        if low != high:
            ranges[low] = high
            if height > (1 - PROMINENT) * top[low]:
                summit[low] = beside
    summit = _roots(summit)
    return np.where(top[summit] > least, summit, -1)


def _roots(parent: Array) -> Array:
    while (parent[parent] != parent).any():
        parent = parent[parent]
    return parent

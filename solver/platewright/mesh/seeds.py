"""Nodes for the inside of the plate, placed so that coarse triangles are well shaped however quickly sizes change.

This is Ruppert's refinement with Üngör's off-centres, except that segments are never cut: a thin gap between two of
them keeps its long thin cells. Left to itself, gmsh joins a small feature to one far node by a fan of needles.
"""

from __future__ import annotations

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from platewright.geometry import Array, cross, pairs, points_near
from platewright.mesh.segments import Segments
from platewright.mesh.sizes import Sizes

SLENDEREST = 1.15
"""The circumradius over the shortest side of a triangle that is left alone: its angles are above 26°."""
LARGEST = 1.7
"""The same over the size of the elements; a triangle is two elements across."""
FURTHEST = 1.6
"""How far from a short side its new node goes, in lengths of that side."""


def seeds(segments: Segments, sizes: Sizes) -> Array:
    given = segments.nodes
    frame = 3 * segments.plan.size * np.array([1, 1j, -1, -1j])
    fixed, inner = np.r_[given, frame], np.zeros(0, dtype=complex)
    for _ in range(60):
        nodes = np.r_[fixed, inner]
        spots, room = _wanted(nodes[Delaunay(pairs(nodes)).simplices], sizes)
        allowed = _allowed(segments, spots)
        spots, room = spots[allowed], room[allowed]
        if not spots.size:
            break
        # Of spots that crowd each other, the one with least room comes first; the others wait for the next round.
        crowds = KDTree(pairs(spots)).query_ball_point(pairs(spots), 0.9 * room)
        rank = np.argsort(np.argsort(room))
        inner = np.r_[inner, spots[[rank[crowd].min() == own for crowd, own in zip(crowds, rank, strict=True)]]]
    for _ in range(4 if inner.size else 0):  # each node moves towards the middle of its neighbours
        nodes = np.r_[fixed, inner]
        first, neighbours = Delaunay(pairs(nodes)).vertex_neighbor_vertices
        first = first[len(fixed) :]
        joined = np.diff(first) > 0  # of two seeds at one place, only one is triangulated
        inner, counts = inner[joined], np.diff(first)[joined]
        goal = (inner + np.add.reduceat(nodes[neighbours], first[:-1][joined]) / counts) / 2
        inner = np.where(_allowed(segments, goal), goal, inner)
    return inner


def _wanted(corners: Array, sizes: Sizes) -> tuple[Array, Array]:
    """A new node for each triangle that is too large or too slender, and its distance from the others."""
    sides = np.roll(corners, -1, axis=1) - corners
    rows, k = np.arange(len(corners)), np.abs(sides).argmin(axis=1)
    start, base, apex = corners[rows, k], sides[rows, k], corners[rows, k - 1] - corners[rows, k]
    with np.errstate(all="ignore"):
        height = (np.abs(apex) ** 2 - (np.conj(base) * apex).real) / (2 * cross(base, apex))  # of the circumcentre
    height = np.nan_to_num(height, posinf=0, neginf=0)
    radius, local = np.abs(base) * np.hypot(0.5, height), sizes.at(start + base / 2)
    slender = (radius > SLENDEREST * np.abs(base)) & (np.abs(base) > local / 3)
    large = radius > LARGEST * sizes.at(start + base * (0.5 + 1j * np.clip(height, -2, 2)))
    reach = np.maximum(FURTHEST, local / np.abs(base))
    offset = base * (0.5 + 1j * np.clip(height, -reach, reach))
    return (start + offset)[slender | large], np.abs(offset)[slender | large]


def _allowed(segments: Segments, spots: Array) -> Array:
    """Whether spots are on the plate, and far enough from every segment to make no flat triangle with it."""
    curves = segments.curves
    segment, spot = points_near(curves, spots, 0.3 * curves.length)
    s = curves[segment].nearest(spots[spot])
    near = np.abs(curves[segment].at(s) - spots[spot]) < 0.3 * curves.length[segment] * (1 - s**2 / 2)
    inside = shapely.intersects_xy(segments.plan.area, spots.real, spots.imag)
    return inside & ~np.isin(np.arange(len(spots)), spot[near & (np.abs(s) < 1)])

"""Cuts drawn curves into pieces that meet only at their ends, and closes the near misses between them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from platewright.geometry import Array, Curves, crossings, points_near, stretches

GRAZING = 0.02  # radians


@dataclass(frozen=True)
class Arrangement:
    vertices: Array
    ends: Array  # (pieces, 2) vertices
    turn: Array  # (pieces,)
    uses: Array  # (uses, 2): a drawn curve, and a piece that it runs along
    marks: Array  # the vertex of each drawn point

    @property
    def pieces(self) -> Curves:
        return Curves(self.vertices[self.ends[:, 0]], self.vertices[self.ends[:, 1]], self.turn)


def arrange(curves: Curves, points: Array, tolerance: float) -> Arrangement:
    """Whatever comes within `tolerance` of something earlier moves onto it, so the outline must come first."""
    vertices = np.zeros(0, dtype=complex)

    def vertex_at(z: complex, onto: Curves) -> int:
        nonlocal vertices
        gaps = onto.distance(np.array(z))
        near = onto[gaps <= tolerance]
        landed = near[0].at(near[0].nearest(np.array(z))) if len(near) else z
        gaps = np.minimum(np.abs(vertices - z), np.abs(vertices - landed))
        if gaps.size and gaps.min() <= tolerance:
            return int(gaps.argmin())
        vertices = np.append(vertices, landed)
        return len(vertices) - 1

    snapped = curves[:0]
    drawn = []
    for k in range(len(curves)):
        a, b = vertex_at(curves.start[k], snapped), vertex_at(curves.end[k], snapped)
        if a != b:
            snapped = Curves.joined([snapped, Curves(vertices[[a]], vertices[[b]], curves.turn[[k]])])
            drawn.append((k, a, b))
    marks = np.array([vertex_at(z, snapped) for z in points], dtype=int)
    source, first, last = np.array(drawn).T

    # Two curves that already share a vertex, and stay together from it to a crossing, do not cross again,
    # unless an arc leaves it at a clear angle and then turns back. The sliver between the two is closed.
    on = np.zeros((len(snapped), len(vertices)), dtype=bool)
    on[points_near(snapped, vertices, tolerance)] = True
    one, other, z = crossings(snapped, snapped, tolerance)
    for i, j, crossing in zip(one[one < other], other[one < other], z[one < other], strict=True):
        shared = vertices[: on.shape[1]][on[i] & on[j]]
        between = snapped[i].at((snapped[i].nearest(shared) + snapped[i].nearest(crossing)) / 2)
        together = snapped[j].distance(between) <= tolerance
        if snapped.turn[[i, j]].any():
            ways = [snapped[k].tangent(snapped[k].nearest(shared)) for k in (i, j)]
            together &= np.abs(np.sin(np.angle(ways[0] / ways[1]))) < GRAZING
        if not together.any():
            vertex_at(crossing, snapped[:0])

    curve, vertex = points_near(snapped, vertices, tolerance)
    s = snapped[curve].nearest(vertices[vertex])
    inner = (np.abs(s) < 1) & (vertex != first[curve]) & (vertex != last[curve])
    curve, span, cuts = stretches(len(snapped), curve[inner], s[inner])
    ends, turn = np.r_[first, vertex[inner], last][cuts], snapped.turn[curve] * (span[:, 1] - span[:, 0]) / 2
    kept, piece = _merge_twins(vertices, ends, turn, tolerance)
    return Arrangement(vertices, ends[kept], turn[kept], np.c_[source[curve], piece], marks)


def _merge_twins(vertices: Array, ends: Array, turn: Array, tolerance: float) -> tuple[Array, Array]:
    """The first of each set of pieces that coincide, and for every piece its number among those."""
    middle = Curves(vertices[ends[:, 0]], vertices[ends[:, 1]], turn).at(0.0)
    seen: dict[frozenset[int], list[int]] = {}
    twin = np.arange(len(ends))
    for k, pair in enumerate(ends.tolist()):
        rivals = seen.setdefault(frozenset(pair), [])
        twin[k] = next((j for j in rivals if abs(middle[j] - middle[k]) <= tolerance), k)
        if twin[k] == k:
            rivals.append(k)
    kept, piece = np.unique(twin, return_inverse=True)
    return kept, piece

"""From places in plan to elements: of points, and of cuts."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from platewright.geometry import Array, Curves, cross, crossings, pairs, stretches
from platewright.mesh.mesh import Mesh
from platewright.polynomials import gauss


def locate(mesh: Mesh, z: Array, tolerance: float) -> tuple[Array, Array, Array]:
    """Every (point, element, reference point), in the order of the points.

    A point on an edge is in each element beside it. One that is off the plate by less than `tolerance` is in
    the nearest, and one that is further off is in none.
    """
    if not z.size:
        return np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros(0, dtype=complex)
    hair, tolerance = 1e-8 * tolerance, tolerance + mesh.slack
    point, element, reference, miss = _candidates(mesh, z, np.flatnonzero(np.isfinite(z)), hair)
    lost = np.setdiff1d(np.flatnonzero(np.isfinite(z)), point[miss <= hair])
    if lost.size:
        found = zip((point, element, reference, miss), _candidates(mesh, z, lost, 2 * tolerance), strict=True)
        point, element, reference, miss = (np.r_[first[miss <= hair], second] for first, second in found)
    least = np.full(len(z), 3 * tolerance)
    np.minimum.at(least, point, miss)
    kept = np.flatnonzero(miss <= least[point] + hair)
    kept = kept[np.argsort(point[kept], kind="stable")]
    return point[kept], element[kept], reference[kept]


def _candidates(mesh: Mesh, z: Array, chosen: Array, margin: float) -> tuple[Array, Array, Array, Array]:
    x, y = pairs(z[chosen]).T
    point, element = mesh.tree.query(shapely.box(x - margin, y - margin, x + margin, y + margin))
    point, sides = chosen[point], mesh.sides[element]
    beyond = cross(z[point, None] - sides.start, sides.half_chord) / np.abs(sides.half_chord)
    near = (beyond <= margin + sides.sagitta).all(axis=1) | mesh.curved[element]
    reference, miss = mesh.invert(element[near], z[point[near], None])
    return point[near], element[near], reference[:, 0], miss[:, 0]


@dataclass(frozen=True)
class Trace:
    """Lines and arcs cut into stretches, each of which lies in one element."""

    line: Array  # (stretches,)
    span: Array  # (stretches, 2) the line's parameter at both ends
    stretches: Curves
    elements: Array  # (stretches, 2) the elements to the left and right: the same, unless it runs along an edge

    def gauss(self, count: int) -> tuple[Array, Array]:
        """Positions and weights, (stretches, count)."""
        points, weights = gauss(count)
        return self.stretches[:, None].at(points), self.stretches.length[:, None] * weights / 2


def trace(mesh: Mesh, lines: Curves, tolerance: float) -> Trace:
    """The parts of the lines that are on the plate."""
    once = np.unravel_index(np.unique(mesh.edges, return_index=True)[1], mesh.edges.shape)
    hair = 1e-7 * tolerance
    line, _, z = crossings(lines, mesh.sides[once], hair)
    line, span, _ = stretches(len(lines), line, lines[line].nearest(z))
    long_enough = (span[:, 1] - span[:, 0]) * lines.length[line] > 10 * hair
    line, span = line[long_enough], span[long_enough]
    parts = lines[line].between(*span.T)

    point, element, _ = locate(mesh, parts.at(0.0), tolerance)
    centres = mesh.position(element, np.zeros((1, 1), dtype=complex))[:, 0]
    leftward = cross(parts.half_chord[point], centres - parts.at(0.0)[point])
    element = element[np.lexsort((-leftward, point))]
    on, first, count = np.unique(point, return_index=True, return_counts=True)
    return Trace(line[on], span[on], parts[on], np.c_[element[first], element[first + count - 1]])

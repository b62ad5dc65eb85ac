"""A fine regular grid over the plate. Contours traced on it are smooth and small, however fine the mesh."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import shapely
from contourpy import FillType, contour_generator
from scipy.ndimage import distance_transform_edt, map_coordinates

from platewright.geometry import Array, cross, pairs, runs

_NODES = 130_000


@dataclass(frozen=True, eq=False)
class Grid:
    """Each node is a weighted mean of three points of the surface. A node off the plate copies the nearest on it."""

    low: Array
    step: Array
    points: Array  # (rows, columns, 3)
    weights: Array  # (rows, columns, 3)

    @staticmethod
    def over(points: Array, triangles: Array) -> Grid:
        """Where triangles overlap, the later one counts."""
        low, size = points.min(axis=0), np.ptp(points, axis=0)
        counts = np.clip(size * np.sqrt(_NODES / size.prod()), 100, 1200).astype(int)
        step = size / (counts - 1)
        corners = ((points - low) / step)[triangles]
        first = np.ceil(corners.min(axis=1) - 1e-6).astype(int)
        spans = np.floor(corners.max(axis=1) + 1e-6).astype(int) - first + 1
        triangle, k = runs(spans.prod(axis=1))  # every node in the box of every triangle
        row, column = np.divmod(k, spans[triangle, 0])
        row, column = row + first[triangle, 1], column + first[triangle, 0]
        arms = (corners @ [1, 1j])[triangle] - (column + 1j * row)[:, None]
        areas = cross(np.roll(arms, -1, axis=1), np.roll(arms, -2, axis=1))
        whole = areas.sum(axis=1)
        inside = (whole > 0) & (areas.min(axis=1) >= -1e-6 * whole)
        found = np.full(counts[::-1], -1)
        found[row[inside], column[inside]] = np.flatnonzero(inside)
        found = found[tuple(distance_transform_edt(found < 0, return_distances=False, return_indices=True))]
        return Grid(low, step, triangles[triangle[found]], areas[found] / whole[found, None])

    def moved(self, onto: Callable[[Array], Array]) -> Grid:
        """The same grid on a sheet, given what takes coordinates to its points."""
        low, next_node = pairs(onto(np.array([self.low, self.low + self.step])))
        return replace(self, low=low, step=next_node - low)

    def heights(self, values: Array) -> Array:
        """(rows, columns) from values at the surface's points."""
        return np.einsum("rck,rck->rc", values[self.points], self.weights)

    def read(self, heights: Array, points: Array) -> Array:
        """At (n, 2) points between the nodes."""
        return map_coordinates(heights, ((points - self.low) / self.step).T[::-1], order=1, mode="nearest")

    def areas_above(self, values: Array, levels: Array) -> list[list[Array]]:
        """For each level, the (n, 2) rings round all that lies above it. `values` are at the surface's points."""
        heights = np.pad(self.heights(values), 1, mode="edge")
        tracer = contour_generator(z=heights, fill_type=FillType.ChunkCombinedOffset)
        return [self._rings(*(part[0] for part in tracer.filled(level, np.inf))) for level in levels]

    def _rings(self, points: Array | None, offsets: Array | None) -> list[Array]:
        if points is None or offsets is None:
            return []
        lines = shapely.linestrings(points - 1, indices=runs(np.diff(offsets).astype(int))[0])
        simple = shapely.simplify(lines, 0.12, preserve_topology=False)
        return [self.low + self.step * ring for ring in map(shapely.get_coordinates, simple) if len(ring) > 3]

"""An area to be meshed, and the curves in and round it that the mesh must follow."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from platewright.geometry import Array, Curves, pairs, points_near


@dataclass(eq=False)
class Boundaries:
    """Pieces meet only at vertices.

    A piece is `firm` if the plate or its supports change across it. Others only bound a pressure: the mesh
    follows them for the sake of accuracy, but the pressure is integrated rightly even where it does not.
    """

    area: shapely.Geometry
    size: float
    tolerance: float
    vertices: Array
    firm_vertices: Array  # (vertices,) whether the solution may be singular there
    ends: Array  # (pieces, 2) vertices
    pieces: Curves
    firm: Array  # (pieces,)
    detail: Array  # (pieces,) the length of the drawn curve that each belongs to

    def clearance(self, pieces: Array, vertices: Array, reach: float) -> Array:
        """The distance from each vertex to the nearest of those pieces and vertices, other than its own."""
        gap = np.full(len(self.vertices), reach)
        piece, vertex = points_near(self.pieces[pieces], self.vertices, reach)
        piece = np.flatnonzero(pieces)[piece]
        apart = (self.ends[piece] != vertex[:, None]).all(axis=1)
        np.minimum.at(gap, vertex[apart], self.pieces[piece[apart]].distance(self.vertices[vertex[apart]]))
        tree = shapely.STRtree(shapely.points(pairs(self.vertices[vertices])))
        points = shapely.points(pairs(self.vertices))
        (vertex, _), distance = tree.query_nearest(points, return_distance=True, exclusive=True)
        np.minimum.at(gap, vertex, distance)
        return gap

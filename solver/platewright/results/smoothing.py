"""Continuous fields for the fixed elements, whose moments step from one element to the next."""

from __future__ import annotations

import numpy as np

from platewright.elements.recovery import Neighbours, plane
from platewright.geometry import Array
from platewright.mesh import Mesh
from platewright.polynomials import CORNERS, bilinear, interpolation, lobatto, square
from platewright.results.piecewise import evaluate, nodes_of


def tilted(fields: Array, mesh: Mesh, jumps: Array) -> Array:
    """Moments and shears that are right only at the centres, given the slopes that their neighbours show.

    Without that, the value on an edge would be the one from half an element further in.
    """
    near, (count, points, _, cases) = Neighbours(mesh, jumps, fields.shape[1]), fields.shape
    own = fields[:, :, 1:].reshape(count, points, -1)
    planes = plane(near.mean(own), near.slope(own), near.z - near.centres[:, None])
    return np.concatenate([fields[:, :, :1], planes.reshape(count, points, 5, cases)], axis=2)


def smoothed(fields: Array, mesh: Mesh, jumps: Array) -> Array:
    """With the mean of the elements at each node and along each edge. The two sides of a jump are kept apart."""
    gauss_points, fans = nodes_of(fields), mesh.fans(jumps)
    n, line = len(gauss_points), lobatto(len(gauss_points))
    corners = evaluate(fields, CORNERS[None, : mesh.corners])
    sums = np.zeros((fans.max() + 1, *corners.shape[2:]))
    np.add.at(sums, fans, corners)
    shifts = (sums / np.bincount(fans.ravel())[:, None, None])[fans] - corners
    values = evaluate(fields, square(line)[None])
    values += np.einsum("pc,ec...->ep...", bilinear(square(line)), shifts[:, [0, 1, 2, -1]])

    on_sides = mesh.on_side(np.arange(mesh.corners)[:, None], line[1:-1])
    point = np.abs(on_sides[..., None] - square(line)).argmin(axis=-1)
    elements, sides = np.divmod(mesh.twins[~np.isin(mesh.pieces.flat[mesh.twins[:, 0]], jumps)].T, mesh.corners)
    one, other = (elements[0, :, None], point[sides[0]]), (elements[1, :, None], point[sides[1], ::-1])
    values[one] = values[other] = (values[one] + values[other]) / 2
    return (interpolation(line, square(gauss_points)) @ values.reshape(len(mesh), n * n, -1)).reshape(fields.shape)

"""Continuous fields for the simple elements, whose moments step from one element to the next."""

from __future__ import annotations

import numpy as np

from platewright.geometry import Array
from platewright.mesh import Mesh
from platewright.polynomials import CORNERS, bilinear, gauss_square
from platewright.results.state import evaluate


def smoothed(fields: Array, mesh: Mesh, jumps: Array) -> Array:
    """Bilinear fields with the mean of the elements at each node. The two sides of a jump are kept apart."""
    fans, corners = mesh.fans(jumps), evaluate(fields, slice(None), CORNERS[None])
    sums = np.zeros((fans.max() + 1, *corners.shape[2:]))
    np.add.at(sums, fans, corners)
    means = sums / np.bincount(fans.ravel())[:, None, None]
    return np.einsum("pc,ec...->ep...", bilinear(gauss_square(2)[0]), means[fans])

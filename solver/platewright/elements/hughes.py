"""The bilinear element with selective reduced integration (Hughes, Taylor and Kanoknukulchai, 1977).

Each corner has w, θx and θy. Bending is integrated at 2 × 2 points and shear at the centre alone, which frees the
element from locking and leaves it two spurious modes. Its moments and shears are read at the centre.
"""

from __future__ import annotations

import numpy as np

from platewright.elements.element import Element, Hold, Unknowns
from platewright.elements.slab import Slab
from platewright.geometry import Array, cross
from platewright.mesh import Mesh
from platewright.model.requests import Theory
from platewright.model.supports import Fix
from platewright.polynomials import CORNERS, bilinear, gauss_square, on_side

SLENDEREST = 1e5 / 8
"""Past this ratio of side to thickness the paper caps the shear stiffness, which would else swamp the bending."""


def _spread(shapes: Array, onto: list[complex]) -> Array:
    """Shape functions of the four corners, as multiples of each corner's three unknowns."""
    return (shapes[..., None] * np.array(onto)).reshape(*shapes.shape[:-1], 12)


class Hughes(Element):
    theories = ("thick",)
    cells_across = 32
    unknowns = Unknowns(per_corner=3)
    degree = 1

    def __init__(self, mesh: Mesh, slab: Slab, zones: Array, theory: Theory, order: int) -> None:
        super().__init__(mesh, slab, zones, theory, order)
        points = np.r_[gauss_square(2)[0], 0]
        corners = mesh.sides.start
        by_xi = CORNERS.real * (1 + points.imag[:, None] * CORNERS.imag) / 4
        by_eta = CORNERS.imag * (1 + points.real[:, None] * CORNERS.real) / 4
        g1, g2 = (corners @ by_xi.T)[..., None], (corners @ by_eta.T)[..., None]
        jacobian = cross(g1, g2)
        slope = 1j * (g1 * by_eta - g2 * by_xi) / jacobian
        x, y, n = slope.real, slope.imag, bilinear(points)
        b = np.zeros((len(mesh), 5, 5, 4, 3))  # elements, points, strains, corners, unknowns
        b[:, :, 0, :, 1], b[:, :, 1, :, 2], b[:, :, 2, :, 1], b[:, :, 2, :, 2] = x, y, y, x
        b[:, :, 3, :, 0], b[:, :, 4, :, 0], b[:, :, 3, :, 1], b[:, :, 4, :, 2] = x, y, -n, -n
        self._b = b.reshape(len(mesh), 5, 5, 12)

        z = corners @ n.T
        slenderness = mesh.sides.length.max(axis=1, keepdims=True) / slab.thickness(self.zones, z)
        self._rigidity = slab.rigidity(self.zones, z)
        self._rigidity[..., 3:, 3:] *= np.minimum(1, SLENDEREST / slenderness)[..., None, None] ** 2
        self._thermal = slab.thermal_curvature(self.zones, z)[..., None]
        rule = np.array([[1, 1, 1, 0, 0]] * 4 + [[0, 0, 0, 4, 4]])
        self._weighted = (jacobian * rule)[..., None] * self._rigidity

    def stiffness(self, chunk: slice) -> Array:
        b = self._b[chunk]
        return b.reshape(-1, 25, 12).swapaxes(1, 2) @ (self._weighted[chunk] @ b).reshape(-1, 25, 12)

    def _work(self, strains: Array) -> Array:
        return self._b.reshape(-1, 25, 12).swapaxes(1, 2) @ (self._weighted @ strains).reshape(len(strains), 25, -1)

    def forces(self, u: Array) -> Array:
        return self._work(self._b @ u[:, None])

    def thermal_load(self) -> Array:
        return -self._work(self._thermal)[..., 0]

    def deflection(self, elements: Array, points: Array) -> Array:
        return _spread(bilinear(points), [1, 0, 0])

    def rotation(self, elements: Array, points: Array) -> Array:
        return _spread(bilinear(points), [0, 1, 1j])

    def tilt(self, elements: Array, sides: Array, s: Array) -> Array:
        tangent = self.mesh.sides[elements, sides, None].tangent(s)
        return cross(self.rotation(elements, on_side(sides[:, None], s)), (tangent / np.abs(tangent))[..., None])

    def holds(self, elements: Array, sides: Array, fix: Fix) -> list[Hold]:
        """Rotations are held along the true curve's tangent: those of the two chords would clamp every node."""
        w = (sides[:, None] + [0, 1]) % 4 * 3
        tangent = np.exp(1j * np.angle(self.mesh.sides[elements, sides, None].tangent(np.array([-1, 1])))).ravel()
        twist, tilt = (
            Hold(np.repeat(elements, 2), w.reshape(-1, 1) + np.arange(1, 3), np.c_[direction.real, direction.imag])
            for direction in (tangent, -1j * tangent)
        )
        down = Hold.each(elements, w)
        return {"simple": [down, twist], "simple-soft": [down], "clamped": [down, twist, tilt], "symmetry": [tilt]}[fix]

    def fields(self, u: Array, temperature: Array) -> Array:
        resultants = self._rigidity[:, 4] @ (self._b[:, 4] @ u + self._thermal[:, 4] * temperature)
        resultants[:, :3] *= -1
        w = bilinear(gauss_square(2)[0]) @ u[:, ::3]
        return np.concatenate([w[:, :, None], np.repeat(resultants[:, None], 4, axis=1)], axis=2)

    def caution(self, has_held_edge: bool) -> str | None:
        return None if has_held_edge else "with no edge or wall held, nothing stops its hourglass mode in w"

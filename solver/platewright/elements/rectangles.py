"""The two classic thin elements, for meshes of rectangles or parallelograms.

ACM (Adini and Clough, 1961; Melosh, 1963) has twelve terms, and its slope is not continuous. BFS (Bogner, Fox and
Schmit, 1965) is the whole bicubic, with the twist as a fourth unknown of each corner, and is conforming.
"""

from __future__ import annotations

import numpy as np

from platewright.elements.corners import duals, slopes
from platewright.elements.cubic import NODES, POINTS, WEIGHTS, CubicElement, blended_cubics
from platewright.elements.element import Hold, Unknowns
from platewright.elements.properties import PlateProperties
from platewright.geometry import Array, cross, dot
from platewright.mesh import Mesh
from platewright.model.errors import refusal
from platewright.model.requests import Theory
from platewright.model.supports import Fix
from platewright.polynomials import CORNERS, interpolation


class Acm(CubicElement):
    def __init__(self, mesh: Mesh, properties: PlateProperties, zones: Array, theory: Theory, order: int) -> None:
        super().__init__(mesh, properties, zones, theory, order)
        self._half_sides = mesh.sides.half_chord
        if not self._fits():
            name = type(self).__name__.lower()
            message = (
                f"the element {name} cannot model cells other than a grid of rectangles or parallelograms; "
                'give a rectangle or a skew plate mesh.divisions, or use the element "dkmq"'
            )
            raise refusal(("analysis", "element"), message)
        self.shapes, count = self._shapes(), len(mesh)
        up1, up2, jacobian = duals(mesh.sides.start, POINTS)
        self._duals = up1, up2
        slope = slopes(*self._duals, POINTS, self.shapes)
        of_x, of_y = (slopes(*self._duals, POINTS, part) for part in (slope.real, slope.imag))
        z, self._weight = mesh.position(np.arange(count), POINTS[None]), np.sqrt(jacobian * WEIGHTS)[..., None, None]
        self._material = properties.rigidity_root(self.zones, z)[..., :3, :3]
        weighted = self._weight * self._material
        self.root = (weighted @ np.stack([of_x.real, of_y.imag, 2 * of_x.imag], axis=2)).reshape(count, 48, -1)
        self.heat = (weighted @ properties.thermal_curvature(self.zones, z)[..., :3, None]).reshape(count, 48)

    def _fits(self) -> bool:
        sides = self._half_sides
        return bool((np.abs(sides[:, 0] + sides[:, 2]) <= 1e-5 * np.abs(sides).min(axis=1)).all())

    def _shapes(self) -> Array:
        return blended_cubics(self.mesh)

    def resultants(self, u: Array, temperature: Array) -> Array:
        strains = self.strains(u, temperature).reshape(len(u), 16, 3, -1)
        moments = -self._material.swapaxes(2, 3) @ strains / self._weight
        slope = slopes(*self._duals, POINTS, moments.reshape(len(u), 16, -1)).reshape(moments.shape)
        return np.concatenate([moments, slope[:, :, [0, 2]].real + slope[:, :, [2, 1]].imag], axis=2)


class Bfs(Acm):
    """The twist is the derivative of w along both sides of the mesh's first element."""

    cells_across = 16
    unknowns = Unknowns(per_corner=4)

    @property
    def _axes(self) -> Array:
        return self._half_sides[0, :2] / np.abs(self._half_sides[0, :2])

    def _fits(self) -> bool:
        askew = np.abs(cross(self._half_sides[..., None], self._axes)).min(axis=-1) / np.abs(self._half_sides)
        return super()._fits() and bool((askew < 1e-5).all())

    def _shapes(self) -> Array:
        readings = [interpolation(NODES, CORNERS, *by) for by in ((0, 0), (1, 0), (0, 1), (1, 1))]
        hermite = np.linalg.inv(np.stack(readings, axis=1).reshape(16, 16)).reshape(16, 4, 4)
        (g1, g2), (one, two) = self._half_sides[:, :2].T, self._axes
        local = np.zeros((len(g1), 4, 4))  # w, w,ξ, w,η and w,ξη from the unknowns of a corner
        local[:, 0, 0], local[:, 3, 3] = 1, (g1 * g2 / (one * two)).real
        local[:, 1, 1], local[:, 1, 2], local[:, 2, 1], local[:, 2, 2] = g1.real, g1.imag, g2.real, g2.imag
        return (hermite.reshape(64, 4) @ local).reshape(-1, 16, 16)

    def rotation(self, elements: Array, points: Array) -> Array:
        return slopes(self._duals[0][elements, :1], self._duals[1][elements, :1], points, self.shapes[elements])

    def holds(self, elements: Array, sides: Array, fix: Fix) -> list[Hold]:
        """In thin theory a soft support is a hard one. A slope that is zero along a side leaves no twist there."""
        holds = super().holds(elements, sides, "simple" if fix == "simple-soft" else fix)
        if fix == "clamped" or (fix == "symmetry" and abs(dot(*self._axes)) < 1e-5):
            holds.append(Hold.each(elements, (sides[:, None] + [0, 1]) % 4 * 4 + 3))
        return holds

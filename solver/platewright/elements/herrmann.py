"""The mixed triangle of Herrmann (1965), in Reissner's theory or the thin one.

Each corner has w, Mx, My and Mxy, all linear and continuous. With Q = div M = B d and ∇w = G d,

    K = A (BᵀG + GᵀB - Bᵀ S B) - ∫ Mᵀ C M

where C and S are the flexibilities in bending and shear. The roles on an edge are reversed: a rotation is zero by
itself, and it is the moment that has to be held at zero where the edge may turn.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from platewright.elements.corners import READ, shares
from platewright.elements.element import Element, Hold, Unknowns, reasons
from platewright.elements.properties import PlateProperties
from platewright.geometry import Array, cross, dyad
from platewright.mesh import Mesh
from platewright.model import EdgeLoad, EdgeSupport, LineSupport, Model
from platewright.model.errors import Place
from platewright.model.requests import Theory
from platewright.model.supports import Fix


class Herrmann(Element):
    theories = ("thick", "thin")
    corners = 3
    is_mixed = True
    cells_across = 32
    unknowns = Unknowns(per_corner=4, corners=3)
    degree = 1

    def __init__(self, mesh: Mesh, properties: PlateProperties, zones: Array, theory: Theory, order: int) -> None:
        super().__init__(mesh, properties, zones, theory, order)
        corners, area = mesh.sides.start, mesh.areas[:, None, None]
        self._slopes = 1j * (np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)) / (2 * area[:, 0])
        x, y = self._slopes.real, self._slopes.imag
        b, g = np.zeros((2, len(mesh), 2, 3, 4))
        b[:, 0, :, 1], b[:, 0, :, 3], b[:, 1, :, 2], b[:, 1, :, 3], g[:, 0, :, 0], g[:, 1, :, 0] = x, y, y, x, x, y
        self._shear, g = b.reshape(-1, 2, 12), g.reshape(-1, 2, 12)

        self._centre = corners.mean(axis=1, keepdims=True)
        self._flexibility = properties.flexibility(self.zones, self._centre)[:, 0]
        self._flexibility[:, 3:] *= theory == "thick"
        bending = np.pad(self._flexibility[:, :3, :3], ((0, 0), (1, 0), (1, 0)))
        work = self._shear.swapaxes(1, 2) @ (g - self._flexibility[:, 3:, 3:] @ self._shear / 2)
        self._matrix = area * (work + work.swapaxes(1, 2) - np.kron((1 + np.eye(3)) / 12, bending))

    @classmethod
    def cannot(cls, model: Model) -> Iterator[tuple[Place, str]]:
        bent = {
            e
            for load in model.loads
            if isinstance(load, EdgeLoad) and load.moment
            for e in model.edges_named(load.edges)
        }
        for k, support in enumerate(model.supports):
            if isinstance(support, LineSupport) and support.rotational_stiffness:
                yield ("supports", k), "a wall that resists rotation, since its moments cannot jump"
            hinged = isinstance(support, EdgeSupport) and support.rotational_stiffness and support.edges
            if hinged and bent.intersection(model.edges_named(hinged)):
                yield ("supports", k), "a moment on an edge that has a rotational spring"

    def stiffness(self, chunk: slice | Array) -> Array:
        return self._matrix[chunk].copy()

    def forces(self, u: Array) -> Array:
        u = u.copy()
        u[:, ::4] -= u[:, :1]
        return self._matrix @ u

    def _curved_by(self, curvature: Array) -> Array:
        """The load of a curvature (elements,) that is the same in all directions, and has no moment."""
        return (self.mesh.areas * curvature / 3)[:, None] * np.tile([0, 1, 1, 0], 3)

    def thermal_load(self) -> Array:
        return self._curved_by(self.properties.thermal_curvature(self.zones, self._centre)[:, 0, 0])

    def spread_load(self) -> Array:
        """In Reissner's theory a pressure also squeezes the plate, which curves it by 6νq / 5Eh."""
        thickness = self.properties.thickness(self.zones, self._centre)[:, 0]
        squeezing = (self.theory == "thick") * self._flexibility[:, 0, 1] * thickness**2 / 10
        return np.repeat(self._curved_by(squeezing)[..., None], 3, axis=2)

    def deflection(self, elements: Array, points: Array) -> Array:
        return np.kron(shares(points, 3), [1, 0, 0, 0])

    def rotation(self, elements: Array, points: Array) -> Array:
        """The slope of w, which is all that rotary inertia can act on here."""
        return np.kron(self._slopes[elements, None], np.tile([1, 0, 0, 0], (points.shape[1], 1)))

    def tilt(self, elements: Array, sides: Array, s: Array) -> Array:
        along = np.exp(1j * np.angle(self.mesh.sides.half_chord[elements, sides, None, None]))
        return cross(self.rotation(elements, s[None]), along)

    def hinge(self, elements: Array, sides: Array, s: Array, stiffness: float) -> tuple[Array, float]:
        normal = np.exp(1j * np.angle(-1j * self.mesh.true_sides[elements, sides, None].tangent(s)))
        moment = np.pad(dyad(normal, normal), ((0, 0), (0, 0), (1, 0)))
        shapes = shares(self.mesh.on_side(sides[:, None], s), 3)[..., None] * moment[:, :, None]
        return shapes.reshape(len(elements), len(s), 12), -1 / stiffness

    def holds(self, elements: Array, sides: Array, fix: Fix) -> list[Hold]:
        return [] if fix == "symmetry" else [Hold.each(elements, (sides[:, None] + [0, 1]) % 3 * 4)]

    def releases(self, elements: Array, sides: Array, held: Array) -> list[Hold]:
        along = self.end_tangents(elements, sides)
        moments = ((sides[:, None] + [0, 1]) % 3 * 4)[..., None] + [1, 2, 3]
        return [
            Hold(np.repeat(elements[free], 2), moments[free].reshape(-1, 3), factors[free].reshape(-1, 3))
            for free, factors in (
                (~held[:, 2], dyad(1j * along, 1j * along)),
                (~held[:, 1], dyad(1j * along, along)),
            )
        ]

    def fields(self, u: Array, temperature: Array) -> Array:
        nodal = np.einsum("pk,ekfc->epfc", shares(READ, 3), u.reshape(len(u), 3, 4, -1))
        return np.concatenate([nodal, np.repeat((self._shear @ u)[:, None], 4, axis=1)], axis=2)

    def caution(self, model: Model, held: Array) -> str | None:
        mesh, (one, other) = self.mesh, self.mesh.twins.T // 3
        thickness = self.properties.thickness(self.zones, self._centre)[:, 0] * (self.theory == "thick")
        slender = np.sqrt(2 * mesh.areas) > thickness / 3
        on_edge = held[mesh.outer & slender[:, None]]
        found = {
            "its diagonals are not parallel, or its cells not regular, so that it may converge to a wrong answer, "
            "some tens of percent off; use mesh.divisions, or cells under a third of the thickness": (
                self._patch_errors()[mesh.cells[slender]] > 0.1
            ),
            "its diagonals are mirrored in a line of symmetry, where its moments may stay a tenth off": (
                on_edge[:, 2] & ~on_edge[:, 0]
            ),
            "along a free or soft edge its error falls only as the size of the cells": ~on_edge[:, 1:].any(axis=1),
            "its moments are continuous, and the true ones jump at a step in the plate": self.properties.steps(
                self.zones[one, 0], self.zones[other, 0], mesh.sides.at(0.0).flat[mesh.twins[:, 0]]
            ),
            "at a re-entrant corner it converges so slowly that a fine mesh may still be a tenth off": (
                self._re_entrant() & slender[:, None]
            ),
            "it cannot hold the twist along a wall": (self.theory == "thick") & held[~mesh.outer, 1],
        }
        return reasons(found)

    def _re_entrant(self) -> Array:
        """(elements, 3) whether a corner is at a vertex of the outline with well over a straight angle of plate."""
        mesh, sides = self.mesh, self.mesh.sides.half_chord
        angles = np.bincount(mesh.cells.ravel(), np.angle(-np.roll(sides, 1, axis=1) / sides).ravel())
        return mesh.outer & (mesh.vertex[mesh.cells] >= 0) & (angles[mesh.cells] > 1.25 * np.pi)

    def _patch_errors(self) -> Array:
        """(nodes,) how wrong the curvature at each inner node is when w is x²/2, y²/2 or xy."""
        mesh, z = self.mesh, self.mesh.sides.start
        nodal = np.zeros((len(mesh.nodes), 3, 3))
        arms = z[:, None, :] - z[:, :, None]  # elements, node, corner
        slopes = np.einsum("enck,ec->enk", dyad(arms, arms) / 2, self._slopes)
        np.add.at(nodal, mesh.cells, -mesh.areas[:, None, None, None] * dyad(self._slopes[..., None], slopes))
        area = np.bincount(mesh.cells.ravel(), np.repeat(mesh.areas / 3, 3))
        errors = np.abs(nodal / area[:, None, None] - np.diag([1, 1, 2])).max(axis=(1, 2))
        errors[mesh.cells[mesh.outer]] = 0
        return errors

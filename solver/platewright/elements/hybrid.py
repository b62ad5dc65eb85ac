"""The hybrid Mindlin quadrilateral of Hengyotmark (2001), with the stress matrix of a named element or of a user."""

from __future__ import annotations

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from platewright.elements.corners import CornerElement, bowl_and_saddles, nodal_holds, spread
from platewright.elements.element import Element, Hold, Unknowns, orthotropic, reasons
from platewright.elements.hybrid_fields import Fields, shapes
from platewright.elements.hybrid_stiffness import Integrals, compliance
from platewright.elements.properties import PlateProperties
from platewright.geometry import Array
from platewright.mesh import Mesh
from platewright.model import Hybrid, Model
from platewright.model.entries import parse
from platewright.model.errors import Place
from platewright.model.requests import Theory
from platewright.model.supports import Fix
from platewright.polynomials import CORNERS, gauss_square


class HybridElement(CornerElement):
    theories = ("thick",)
    is_bilinear = True
    definition: ClassVar[Hybrid]

    def __init__(self, mesh: Mesh, properties: PlateProperties, zones: Array, theory: Theory, order: int) -> None:
        super().__init__(mesh, properties, zones, theory, order)
        parts = [self._condensed(chunk) for chunk in self._chunks(len(mesh))]
        root, self._recovery = map(np.concatenate, zip(*parts, strict=True))
        self.root, self.heat = root[..., :-1], root[..., -1]

    def _chunks(self, count: int) -> list[slice]:
        """Few enough elements at a time for a matrix of any size to fit in the memory."""
        step = max(1, 200_000 // (self.definition.gauss_order**2 * max(len(self.definition.P[0]), 12)))
        return [slice(start, start + step) for start in range(0, count, step)]

    def _condensed(self, chunk: slice) -> tuple[Array, Array]:
        """The root of K with the heat as its last column, and what takes its rows to the user's resultants."""
        corners, zones, properties = self.mesh.sides.start[chunk], self.zones[chunk], self.properties
        integrals = Integrals(self.definition, corners)
        z, b = corners @ shapes(integrals.fields.points, 4).T, integrals.fields.strains
        strains = np.concatenate([b, np.zeros_like(b[..., :1])], axis=3)
        strains[:, :, :5, -1] = properties.thermal_curvature(zones, z)
        flexibility = compliance(self.definition, properties.rigidity(zones, z), properties.thickness(zones, z))
        condensed = integrals.condense(flexibility, strains)
        stresses = Fields(self.definition, corners, gauss_square(self.degree + 1)[0]).stresses[:, :, :5]
        return condensed.root, -stresses @ condensed.parameters[:, None]

    @classmethod
    def cannot(cls, model: Model) -> Iterator[tuple[Place, str]]:
        if not cls.definition.is_plate:
            yield ("analysis", "element"), "a plate in bending, since its form is plane stress"
        elif cls.definition.form == "stress" and any(map(parse, cls.definition.P[2])):
            for place in orthotropic(model):
                yield place, "an orthotropic material, whose stiffness along z its row sz would need"

    def deflection(self, elements: Array, points: Array) -> Array:
        return spread(shapes(points, self.definition.nodes), [1, 0, 0])

    def rotation(self, elements: Array, points: Array) -> Array:
        return spread(shapes(points, self.definition.nodes), [0, 1, 1j])

    def resultants(self, u: Array, temperature: Array) -> Array:
        return self._recovery @ self.strains(u, temperature)[:, None]

    def caution(self, model: Model, held: Array) -> str | None:
        return reasons(dict.fromkeys([self._spurious_modes() or "", super().caution(model, held) or ""], True))

    def _spurious_modes(self) -> str | None:
        """The spurious modes that the shapes of this very mesh leave it."""
        corners = self.mesh.sides.start - self.mesh.sides.start[:, :1]
        outlines = np.round(corners / self.mesh.sides.length.min(), 9)
        _, first, alike = np.unique(outlines, axis=0, return_index=True, return_inverse=True)
        ranks = [Integrals(self.definition, corners[first[chunk]]).ranks() for chunk in self._chunks(len(first))]
        spurious = self.definition.full_rank - np.concatenate(ranks)[alike]
        if not spurious.any():
            sound = Integrals(self.definition, CORNERS[None]).ranks() == self.definition.full_rank
            return None if sound else "on a square it has a spurious mode, which these cells may resist only weakly"
        most, count = spurious.max(), np.count_nonzero(spurious)
        bound = "up to " if spurious[spurious > 0].min() < most else ""
        modes = "a spurious mode" if most == 1 else f"{bound}{most} spurious modes"
        return f"in {count:,} of the {len(corners):,} cells it has {modes}, which only neighbours and supports can stop"


class EightNodes(HybridElement):
    """Each side adds w, θx and θy at its middle, in global axes, so they look the same from both its elements."""

    cells_across = 16
    unknowns = Unknowns(per_corner=3, side_signs=np.ones(3))
    degree = 2

    def holds(self, elements: Array, sides: Array, fix: Fix) -> list[Hold]:
        along = np.exp(1j * np.angle(self.mesh.sides[elements, sides].half_chord))
        return [*super().holds(elements, sides, fix), *nodal_holds(elements, 12 + 3 * sides, along, fix)]

    def constantly_curved(self) -> Array:
        corners = super().constantly_curved()
        bows = np.zeros((len(corners), 4, 3, 3))
        bows[:, :, 0] = -bowl_and_saddles(self.mesh.sides.half_chord)[:, :, 0]
        return np.concatenate([corners, bows.reshape(corners.shape)], axis=1)


def hybrid_element(definition: Hybrid) -> type[Element]:
    """The kind of element that has this stress matrix."""
    base = HybridElement if definition.nodes == 4 else EightNodes
    return type(base.__name__, (base,), {"definition": definition, "__module__": __name__})

"""Elements whose shear strain is tied to their sides: MITC4, DKMQ with its thin form DKQ, and DKT.

MITC4 is by Bathe and Dvorkin (1985), DKMQ by Katili (1993), DKQ by Batoz and Ben Tahar (1982), and DKT by Batoz,
Bathe and Ho (1980). Along a side of length l, w rises by g more than the linear θ accounts for. Each side shares
that out as a Timoshenko beam would, with φ = 12 D / (κGt l²):

    γ = (g / l) φ / (1 + φ)        θ gains (3g / 2l) / (1 + φ) at the middle, as a parabola

Thin theory has φ = 0. MITC4 has no parabola, which is φ = ∞.
"""

from __future__ import annotations

from typing import ClassVar

import numpy as np

from platewright.elements.corners import (
    READ,
    SIGNS,
    CornerElement,
    bilinear_strains,
    duals,
    parabolas,
    shares,
    side_gaps,
    slopes,
)
from platewright.elements.element import Unknowns
from platewright.elements.properties import PlateProperties
from platewright.elements.recovery import balancing_shears
from platewright.geometry import Array
from platewright.mesh import Mesh
from platewright.model.requests import Theory
from platewright.polynomials import ALONG, gauss_square


class Dkmq(CornerElement):
    theories: ClassVar[tuple[Theory, ...]] = ("thick", "thin")
    has_edge_shear = False

    def __init__(self, mesh: Mesh, properties: PlateProperties, zones: Array, theory: Theory, order: int) -> None:
        super().__init__(mesh, properties, zones, theory, order)
        count, corners, side = len(mesh), mesh.sides.start, mesh.sides.end - mesh.sides.start
        (up1, up2, jacobian), bent = duals(corners, READ), self._bent_share()
        slope = slopes(up1, up2, READ, parabolas(gauss_square(3)[0], self.corners))
        gain = (1.5 * bent / np.conj(side))[:, None]
        of_gaps = [slope.real * gain.real, slope.imag * gain.imag, (slope * gain).imag]
        if theory == "thick":
            fade = (1 - (READ[:, None] / ALONG).imag) / 4
            shear = (up1[..., None] * (fade * ALONG.real) + up2[..., None] * (fade * ALONG.imag)) * (1 - bent[:, None])
            of_gaps += [shear.real, shear.imag]
        rows = len(of_gaps)
        b = np.stack(of_gaps, axis=2).reshape(count, 4 * rows, -1) @ side_gaps(mesh).mean(axis=0)
        b = b.reshape(count, 4, rows, -1)
        b[:, :, :3] += bilinear_strains(corners, READ)[0][:, :, :3]

        z, self._weight = corners @ shares(READ, self.corners).T, np.sqrt(jacobian)[..., None, None]
        self._material = properties.rigidity_root(self.zones, z)[..., :rows, :rows].copy()
        weighted = self._weight * self._material
        self.root = (weighted @ b).reshape(count, 4 * rows, -1)
        self.heat = (weighted @ properties.thermal_curvature(self.zones, z)[..., :rows, None]).reshape(count, -1)

    def _bent_share(self) -> Array:
        """1 / (1 + φ) of each side."""
        sides, properties = self.mesh.sides, self.properties
        if self.theory == "thin":
            return np.ones(sides.start.shape)
        chord = sides.end - sides.start
        c, s = (chord / np.abs(chord)).real, (chord / np.abs(chord)).imag
        curvature, force = np.stack([c * c, s * s, 2 * c * s], axis=-1), np.stack([c, s], axis=-1)
        bending = np.einsum("esi,esi->es", curvature @ properties.bending[self.zones[:, 0]], curvature)
        yielding = np.einsum("esi,esi->es", force @ np.linalg.inv(properties.shear)[self.zones[:, 0]], force)
        stoutness = properties.thickness(self.zones, sides.start + chord / 2) / np.abs(chord)
        return 1 / (1 + 12 * bending * yielding * stoutness**2)

    def _own_resultants(self, u: Array, temperature: Array) -> Array:
        strains = self.strains(u, temperature).reshape(len(u), 4, -1, u.shape[2])
        return SIGNS[: strains.shape[2]] * (self._material.swapaxes(2, 3) @ strains / self._weight)

    def resultants(self, u: Array, temperature: Array) -> Array:
        moments = self._own_resultants(u, temperature)[:, :, :3]
        return np.concatenate([moments, balancing_shears(self.mesh, moments, self.theory == "thick")], axis=2)


class Dkt(Dkmq):
    theories = ("thin",)
    corners = 3
    unknowns = Unknowns(per_corner=3, corners=3)


class Mitc4(Dkmq):
    theories = ("thick",)
    is_bilinear = has_edge_shear = True

    def _bent_share(self) -> Array:
        return np.zeros(self.mesh.cells.shape)

    def resultants(self, u: Array, temperature: Array) -> Array:
        return self._own_resultants(u, temperature)

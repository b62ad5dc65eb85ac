"""The hybrid-Trefftz thin elements QHS and THS (Rezaiee-Pajand and Karkon, 2014).

The moments Θa are those of biharmonic polynomials φ. Along each side w̃ is cubic and its normal slope is linear:

    F = ∫ ΘᵀCΘ dA        G = ∮ (Θn · ∇w̃ - (div Θ · n) w̃) ds        K = GᵀF⁻¹G        a = F⁻¹Gu

Θ is in equilibrium whatever the compliance C, so the plate may be orthotropic, tapered or heated.
"""

from __future__ import annotations

from typing import ClassVar

import numpy as np

from platewright.elements.corners import shares, side_gaps, spread
from platewright.elements.cubic import POINTS, WEIGHTS, CubicElement, blended_cubics
from platewright.elements.element import Unknowns
from platewright.elements.properties import PlateProperties
from platewright.elements.recovery import balancing_shears
from platewright.geometry import Array, dot
from platewright.mesh import Mesh
from platewright.model.requests import Theory
from platewright.polynomials import gauss, gauss_square

# φ = Re(c z̄ᵖ z^q): r², x² - y², 2xy, and then four of each degree
_P, _Q = np.array([(1, 1), (0, 2), (0, 2), *((p, k - p) for k in (3, 4, 5) for p in (1, 1, 0, 0))]).T
_C = np.array([1, *[1, -1j] * 7])


class Qhs(CubicElement):
    terms: ClassVar[int] = 11

    def __init__(self, mesh: Mesh, properties: PlateProperties, zones: Array, theory: Theory, order: int) -> None:
        super().__init__(mesh, properties, zones, theory, order)
        every, rigidity = np.arange(len(mesh)), properties.bending[zones]
        self._centre, self._size = mesh.sides.start.mean(axis=1, keepdims=True), np.sqrt(mesh.areas)[:, None]
        # Poisson's ratio of the isotropic material that is nearest to the plate's
        bulk, shear = (np.tensordot(rigidity, part) for part in (np.outer([1, 1, 0], [1, 1, 0]), _DEVIATOR))
        self._nu = ((2 * bulk - shear) / (2 * bulk + shear))[:, None, None]

        z, weights = mesh.position(every, POINTS[None]), mesh.jacobian(every, POINTS[None]) * WEIGHTS
        mean, deviator = self._stresses(z)
        self._theta = np.stack([mean + deviator.real, mean - deviator.real, deviator.imag], axis=2)
        weighted, work = np.sqrt(weights)[..., None, None] * self._theta, self._work()
        yielding = np.linalg.inv(np.linalg.cholesky(properties.bending))[zones, None]
        self._factor = _triangle(yielding @ weighted / properties.thickness(self.zones, z)[..., None, None] ** 1.5)
        heat = np.einsum("ep,epit,epi->et", weights, self._theta, properties.thermal_curvature(self.zones, z)[..., :3])
        rows = np.linalg.solve(self._factor.swapaxes(1, 2), np.concatenate([work, heat[..., None]], axis=2))
        self.root, self.heat = rows[..., :-1], rows[..., -1]
        self.shapes = self._shapes(z, weights, work)

    def _powers(self, z: Array) -> tuple[Array, Array, Array, Array]:
        """p, q, c z̄ᵖ, and z to the powers 0 to 5, about each element's centre and to its scale."""
        z, p, q = ((z - self._centre) / self._size)[..., None], _P[: self.terms], _Q[: self.terms]
        return p, q, _C[: self.terms] * np.where(p, np.conj(z), 1), np.cumprod(np.where(np.arange(6), z, 1), axis=-1)

    def _stresses(self, z: Array) -> tuple[Array, Array]:
        """(Θx + Θy) / 2 and (Θx - Θy) / 2 + iΘxy: (elements, points, terms)."""
        p, q, lead, powers = self._powers(z)
        mean = 2 * (1 + self._nu) * (p * q * _C[: self.terms] * powers[..., q - 1]).real
        return mean, (1 - self._nu) * np.conj(q * (q - 1) * lead * powers[..., q - 2])

    def _work(self) -> Array:
        """G: (elements, terms, unknowns)."""
        mesh, (s, weights) = self.mesh, gauss(4)
        count, side = len(mesh), (mesh.sides.end - mesh.sides.start)[..., None, None]
        z, ahead = mesh.sides[..., None].at(s).reshape(count, -1), ((1 + s) / 2)[:, None]
        (mean, deviator), (p, q, _, powers) = self._stresses(z), self._powers(z)
        divergence = np.conj(4 * p * q * (q - 1) * _C[: self.terms] * powers[..., q - 2]) / self._size[..., None]
        normal = (-0.5j * side[..., 0] * weights).reshape(count, -1, 1)  # times the length that its point stands for

        own, (start, end) = np.eye(self.corners)[:, None], side_gaps(mesh)[:, :, :, None]
        linear, behind = own * (1 - ahead) + np.roll(own, 1, axis=2) * ahead, 1 - ahead
        w = spread(linear, [1, 0, 0]) + ahead * behind * (ahead * end - behind * start)
        slope = spread(linear, [0, 1, 1j]) + 3 * ahead * behind * (start + end) / np.conj(side)
        traction, slope = mean * normal + deviator * np.conj(normal), slope.reshape(count, z.shape[1], -1)
        turning = (np.conj(traction).swapaxes(1, 2) @ slope).real
        return turning - dot(divergence, normal).swapaxes(1, 2) @ w.reshape(slope.shape)

    def _shapes(self, z: Array, weights: Array, work: Array) -> Array:
        """The cubics of the sides, plus the bubble that gives w the mean of Σaφ: the paper's load needs that.

        The φ are fitted to the sides as in a uniform isotropic plate, and a plane to what is left at the corners.
        The paper integrates over a quadrilateral at 2 × 2 points.
        """
        mesh, (mean, deviator) = self.mesh, self._stresses(z)
        in_shear = np.sqrt(1 - self._nu)
        parts = mean / np.sqrt(1 + self._nu), deviator.real / in_shear, deviator.imag / in_shear
        factor = _triangle(np.sqrt(2 * weights)[..., None, None] * np.stack(parts, axis=2))
        a = np.linalg.solve(factor, np.linalg.solve(factor.swapaxes(1, 2), work))
        every, (points, rule) = np.arange(len(mesh)), gauss_square(2 if self.corners == 4 else 4)
        inside, rule = mesh.position(every, points[None]), (mesh.jacobian(every, points[None]) * rule)[:, None]
        phi, plane = self._trial_functions(inside)
        corner_phi, corner_plane = self._trial_functions(mesh.sides.start)
        fit = np.linalg.solve(corner_plane.swapaxes(1, 2) @ corner_plane, corner_plane.swapaxes(1, 2))
        volume = rule @ phi @ a + rule @ plane @ fit @ (spread(np.eye(self.corners), [1, 0, 0]) - corner_phi @ a)
        cubics, linear = blended_cubics(mesh), shares(POINTS, self.corners)
        bubble = (linear.prod(axis=1) if self.corners == 3 else linear[:, 0] * linear[:, 2])[:, None]
        return cubics + bubble * ((volume - weights[:, None] @ cubics) / (weights @ bubble)[:, None])

    def _trial_functions(self, z: Array) -> tuple[Array, Array]:
        """φ (elements, points, terms), and 1, x, y (elements, points, 3)."""
        _, q, lead, powers = self._powers(z)
        plane = np.stack([powers[..., 0].real, powers[..., 1].real, powers[..., 1].imag], axis=-1)
        return (lead * powers[..., q]).real * self._size[..., None] ** 2, plane

    def resultants(self, u: Array, temperature: Array) -> Array:
        moments = -self._theta @ np.linalg.solve(self._factor, self.strains(u, temperature))[:, None]
        return np.concatenate([moments, balancing_shears(self.mesh, moments)], axis=2)


_DEVIATOR = np.array([[1, -1, 0], [-1, 1, 0], [0, 0, 4]])


def _triangle(rows: Array) -> Array:
    """R with RᵀR = AᵀA, for A (elements, points, 3, terms). AᵀA itself is too near singular in a long element."""
    return np.asarray(np.linalg.qr(rows.reshape(len(rows), -1, rows.shape[-1]), mode="r"))


class Qhs15(Qhs):
    terms = 15


class Ths(Qhs):
    terms = 7
    corners = 3
    unknowns = Unknowns(per_corner=3, corners=3)


class Ths11(Ths):
    terms = 11


class Ths15(Ths):
    terms = 15

"""The assumed fields of a hybrid quadrilateral: the stresses P, how they miss equilibrium, and the strains B.

Stresses are kept in the order Mx, My, Mxy, Qx, Qy, and then σz if the form has it; in plane stress σx, σy, τxy.
A plate's unknowns are w, θx, θy at each node; those of plane stress are u, v. The unknowns of a side are what its
middle adds to the mean of its ends, which spans the eight-node interpolation.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from platewright.elements.corners import parabolas
from platewright.geometry import Array, cross
from platewright.model import Hybrid
from platewright.model.entries import SYMBOLS, parse
from platewright.model.hybrid import Form
from platewright.polynomials import ALONG, CORNERS, bilinear

_ORDER: dict[Form, list[int]] = {"moment": [0, 1, 2, 3, 4], "stress": [0, 1, 3, 4, 5, 2], "plane-stress": [0, 1, 2]}
_LENGTHS = np.array([symbol not in ("xi", "eta") for symbol in SYMBOLS])


def shapes(points: Array, nodes: int) -> Array:
    """The shape functions at reference points: (..., nodes)."""
    return np.concatenate([bilinear(points), parabolas(points, 4)], axis=-1)[..., :nodes]


def _shape_slopes(points: Array, nodes: int) -> Array:
    """N,ξ + iN,η"""
    at, turned = points[:, None], points[:, None] / ALONG
    corners = CORNERS.real * (1 + at.imag * CORNERS.imag) + 1j * CORNERS.imag * (1 + at.real * CORNERS.real)
    sides = -ALONG * (turned.real * (1 - turned.imag) + 0.5j * (1 - turned.real**2))
    return np.c_[corners / 4, sides][:, :nodes]


@lru_cache(maxsize=64)
def _terms(matrix: tuple[tuple[str, ...], ...]) -> tuple[Array, Array]:
    """The powers (terms, symbols) in a matrix of polynomials, and their factors (terms, rows, columns)."""
    entries = [[parse(entry) for entry in row] for row in matrix]
    products = sorted({powers for row in entries for entry in row for powers in entry} | {(0,) * len(SYMBOLS)})
    factors = [[[entry.get(powers, 0.0) for entry in row] for row in entries] for powers in products]
    return np.array(products), np.array(factors)


@dataclass(frozen=True, eq=False)
class Fields:
    """The fields of one definition at the same reference points of many quadrilaterals."""

    definition: Hybrid
    corners: Array  # (elements, 4)
    points: Array  # (points,)

    @cached_property
    def _constants(self) -> Array:
        """(3, elements, 1) a + ib, such that x + iy = c₁ξ + c₂ξη + c₃η from the mean of the corners."""
        signs = np.array([CORNERS.real, CORNERS.real * CORNERS.imag, CORNERS.imag])
        return (signs @ (self.corners - self.corners[:, :1]).T / 4)[..., None]

    @cached_property
    def size(self) -> Array:
        """(elements, 1) half the side of a square of the same area."""
        return np.sqrt(cross(self._constants[0], self._constants[2]))

    @cached_property
    def _tangents(self) -> tuple[Array, Array]:
        c1, c2, c3 = self._constants
        return c1 + c2 * self.points.imag, c3 + c2 * self.points.real

    @cached_property
    def jacobian(self) -> Array:
        return cross(*self._tangents)

    def _slopes(self, by_reference: Array) -> Array:
        """f,x + if,y from f,ξ + if,η: (elements, points, n)."""
        g1, g2 = (g[..., None] for g in self._tangents)
        return 1j * (g1 * by_reference.imag - g2 * by_reference.real) / self.jacobian[..., None]

    def _products(self, powers: Array) -> Array:
        """(elements, points, terms)"""
        c1, c2, c3 = self._constants
        xi, eta = self.points.real, self.points.imag
        z = c1 * xi + (c2 * xi + c3) * eta
        symbols = [z.real, z.imag, xi, eta, *self._constants.real, *self._constants.imag]
        products = np.ones((*z.shape, len(powers)))
        for term, k in zip(*np.nonzero(powers), strict=True):
            products[..., term] *= symbols[k] ** powers[term, k]
        return products

    @cached_property
    def _stress_terms(self) -> tuple[Array, Array]:
        powers, factors = _terms(self.definition.P)
        return powers, factors[:, _ORDER[self.definition.form]]

    @cached_property
    def stresses(self) -> Array:
        """P: (elements, points, stresses, modes)."""
        powers, factors = self._stress_terms
        return np.tensordot(self._products(powers), factors, 1)

    @property
    def levers(self) -> Array:
        """(elements, 1, stresses, 1) the lengths that bring each stress to the unit of the first."""
        return self.size[..., None, None] ** np.array([0, 0, 0, 1, 1, 2])[: len(self.definition.P), None]

    @property
    def typical(self) -> Array:
        """(elements, modes) how large each mode would be if none of its terms vanished or cancelled."""
        powers, factors = self._stress_terms
        return (np.tensordot(self.size ** (powers @ _LENGTHS), np.abs(factors), 1) * self.levers[:, 0]).sum(axis=1)

    @cached_property
    def imbalance(self) -> Array:
        """∂P in the unit of the first stress: (elements, points, equations, modes).

        Mx,x + Mxy,y - Qx;  Mxy,x + My,y - Qy;  Qx,x + Qy,y - σz. Plane stress has the first two, with no Q.
        """
        powers, factors = self._stress_terms
        lowered = np.maximum(powers - np.eye(len(SYMBOLS), dtype=int)[:, None], 0)
        by_x, by_y, by_xi, by_eta = (powers[:, k] * self._products(lowered[k]) for k in range(4))
        slopes = by_x + 1j * by_y + self._slopes(by_xi + 1j * by_eta)
        x, y = np.tensordot(slopes.real, factors, 1), np.tensordot(slopes.imag, factors, 1)
        size, p = self.size[..., None, None], self.stresses
        rows = x[:, :, [0, 2]] + y[:, :, [2, 1]]
        if self.definition.is_plate:
            lateral = x[:, :, 3:4] + y[:, :, 4:5] - p[:, :, 5:].sum(axis=2, keepdims=True)
            rows = np.concatenate([rows - p[:, :, 3:5], size * lateral], axis=2)
        return size * rows

    @property
    def additional(self) -> Array:
        """The additional displacements, scaled to the order of one: (elements, points, equations, columns)."""
        powers, factors = _terms(self.definition.additional)
        size = self.size[..., None]
        per_length = size ** -np.array([0, 0, 1])[: factors.shape[1], None]  # w is a length, and θ is not
        typical = (np.tensordot(self.size ** (powers @ _LENGTHS), np.abs(factors), 1) * per_length).sum(axis=1)
        scale = per_length / np.where(typical > 0, typical, 1)[:, None]
        return np.tensordot(self._products(powers), factors, 1) * scale[:, None]

    @cached_property
    def strains(self) -> Array:
        """B: (elements, points, stresses, unknowns), for θx,x  θy,y  θx,y + θy,x  θx - w,x  θy - w,y."""
        nodes, plate = self.definition.nodes, self.definition.is_plate
        slopes = self._slopes(_shape_slopes(self.points, nodes))
        x, y, n = slopes.real, slopes.imag, shapes(self.points, nodes)
        b = np.zeros((*self.jacobian.shape, len(self.definition.P), nodes, 3 if plate else 2))
        b[:, :, 0, :, -2], b[:, :, 1, :, -1], b[:, :, 2, :, -2], b[:, :, 2, :, -1] = x, y, y, x
        if plate:
            b[:, :, 3, :, 0], b[:, :, 4, :, 0], b[:, :, 3, :, 1], b[:, :, 4, :, 2] = -x, -y, n, n
        return b.reshape(*b.shape[:3], -1)

    @property
    def pure_strains(self) -> Array:
        """B with no unit: the strains that go with `levers` × P, for w in units of the size."""
        b, size = self.strains, self.size[..., None, None]
        is_w = self.definition.is_plate & (np.arange(b.shape[-1]) % 3 == 0)
        return size * b * size**is_w / self.levers

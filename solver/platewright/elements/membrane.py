"""The slab in its own plane: a plane-stress element whose motions u and v have the shape functions of the hp w.

A lower degree would be cheaper, but ribs then lock a little, and mending that costs more than it saved.

Strains have the shape (elements, points, 3, cases), and are (εx, εy, γxy).
"""

from __future__ import annotations

from functools import cache, cached_property

import numpy as np

from platewright.elements.element import Family, Tie, Unknowns, alike
from platewright.elements.hp_basis import basis
from platewright.elements.hp_strains import map_derivatives
from platewright.elements.properties import PlateProperties
from platewright.geometry import Array, cross, dual_basis
from platewright.mesh import Mesh
from platewright.polynomials import gauss_square, terms_of

BELOW_TOP = 0.3
"""A strain is a degree short in its own direction, so its top terms can vanish. This share of the next counts too."""


@cache
def _columns(p: int) -> Array:
    """Those of w, among the unknowns of a thin plate."""
    thin = basis(p, False)
    return np.r_[np.arange(4), thin.w_on[:, 2:].ravel(), thin.unknowns.shared + np.arange((p - 1) ** 2)]


@cache
def _slopes(p: int) -> Array:
    """(points, 2, shape functions) by ξ and by η."""
    points = gauss_square(p + 1)[0]
    return np.stack([basis(p, False).w(points, *by)[:, _columns(p)] for by in ((1, 0), (0, 1))], axis=1)


@cache
def _products(p: int) -> Array:
    """(points, 2 × 2, shape functions²)"""
    slopes = _slopes(p)
    return np.einsum("qia,qjb->qijab", slopes, slopes).reshape(len(slopes), 4, -1)


def _both(p: int, of_w: Array) -> Array:
    """(..., n, 2) the unknowns u and v that go with (..., n) those of w."""
    number = np.zeros(basis(p, False).unknowns.count, dtype=int)
    number[_columns(p)] = np.arange(len(_columns(p)))
    return 2 * number[of_w][..., None] + np.arange(2)


class Membrane(Family):
    def __init__(self, mesh: Mesh, properties: PlateProperties, zones: Array, degree: int) -> None:
        self.mesh, self.properties, self.zones, self.degree = mesh, properties, zones.reshape(-1, 1), degree
        self.unknowns = Unknowns(2, np.repeat((-1.0) ** np.arange(2, degree + 1), 2), 2 * (degree - 1) ** 2)
        self.on_side = _both(degree, basis(degree, False).w_on)
        """(sides, degree + 1, 2)"""

    def on_sides(self, degree: int) -> Array:
        return self.on_side[:, : degree + 1].reshape(4, -1)

    def places_of(self, degree: int) -> Array:
        return _both(self.degree, basis(degree, False).places_in(basis(self.degree, False))[_columns(degree)]).ravel()

    def ties(self) -> list[Tie]:
        tie = basis(self.degree, False).ties(self.mesh.hanging)[0]
        own, leading = _both(self.degree, tie.unknowns), _both(self.degree, tie.leading)
        return [Tie(tie.elements, own[..., k], tie.leaders, leading[..., k], tie.factors) for k in range(2)]

    @cached_property
    def _at_points(self) -> tuple[Array, Array, Array]:
        """(elements, points, 3, 4) from u and v by ξ, and by η, to the strains; (elements, points, 3, 3) from those
        to the forces; and (elements, points, 1, 1) the weights."""
        every, (points, weights) = np.arange(len(self.mesh)), gauss_square(self.degree + 1)
        g1, g2 = map_derivatives(basis(self.degree, False), self.mesh, every, 2)
        geometry = np.zeros((*g1.shape, 3, 4))
        for k, up in enumerate(dual_basis(g1, g2)):
            geometry[..., 0, 2 * k] = geometry[..., 2, 2 * k + 1] = up.real
            geometry[..., 1, 2 * k + 1] = geometry[..., 2, 2 * k] = up.imag
        moduli = self.properties.in_plane(self.zones, self.mesh.position(every, points[None]))
        return geometry, moduli, (weights * cross(g1, g2))[..., None, None]

    def stiffness(self, chunk: slice | Array) -> Array:
        geometry, moduli, weights = (part[chunk] for part in self._at_points)
        count, points, n = *geometry.shape[:2], self.unknowns.count // 2
        factors = (geometry.mT @ (weights * moduli) @ geometry).reshape(count, points, 2, 2, 2, 2)
        by_motion = factors.transpose(0, 3, 5, 1, 2, 4).reshape(4 * count, -1)
        k = by_motion @ _products(self.degree).reshape(4 * points, -1)
        return k.reshape(count, 2, 2, n, n).transpose(0, 3, 1, 4, 2).reshape(count, 2 * n, 2 * n)

    def distinct(self, apart: Array) -> tuple[Array, Array]:
        """In the plane an element's size does not matter."""
        corners = self.mesh.sides.start
        direction = np.angle(corners[:, 1] - corners[:, 0])
        return alike(self.mesh, np.c_[direction, np.log(self.properties.thickness(self.zones, corners)), self.zones])

    def fields(self, u: Array) -> Array:
        """(elements, points, 3, cases) Nx, Ny and Nxy."""
        (geometry, moduli, _), slopes = self._at_points, _slopes(self.degree)
        motions = u.reshape(len(u), slopes.shape[2], -1).copy()
        motions[:, :4] -= motions[:, :1]
        gradients = slopes.reshape(-1, slopes.shape[2]) @ motions
        return moduli @ (geometry @ gradients.reshape(len(u), len(slopes), 4, -1))

    def _work(self, forces: Array) -> Array:
        (geometry, _, weights), slopes = self._at_points, _slopes(self.degree)
        pulls = (geometry.mT @ (weights * forces)).reshape(len(forces), 2 * len(slopes), -1)
        return (slopes.reshape(-1, slopes.shape[2]).T @ pulls).reshape(len(forces), self.unknowns.count, -1)

    def forces(self, u: Array) -> Array:
        return self._work(self.fields(u))

    def top_forces(self, u: Array, temperature: Array) -> Array:
        """A difference of temperature does not stretch it."""
        p, points, forces = self.degree, gauss_square(self.degree + 1)[0], self.fields(u)
        top = terms_of(p, p, points) + BELOW_TOP * terms_of(p - 1, p, points)
        return self._work((top @ forces.reshape(len(u), len(points), -1)).reshape(forces.shape))

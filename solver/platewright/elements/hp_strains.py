"""The strains of the hp element, B u, in any quadrilateral and more cheaply in a rectangle.

Strains have the shape (elements, strains, points, cases). They carry the square roots of the weight and the rigidity,
so that the sum of their squares is the energy and K = BᵀB.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cache

import numpy as np

from platewright.elements.hp_basis import Basis
from platewright.elements.properties import PlateProperties
from platewright.geometry import Array, cross, dot, dual_basis, dyad, pairs
from platewright.mesh import Mesh
from platewright.polynomials import ALONG, CORNERS, gauss_square, lobatto, square

FEW = 6
"""For more cases than this it pays to multiply B out."""


class Strains(ABC):
    """Of some `elements` of a mesh. `rows` count among those."""

    elements: Array
    root: Array  # (rows, points or 1, strains, strains) R, such that RᵀR is the rigidity
    root_weight: Array  # (rows, points)
    duals: tuple[Array, Array]  # (rows, points or 1) ∇ξ and ∇η

    @abstractmethod
    def of(self, rows: Array, u: Array) -> Array:
        """B u"""

    @abstractmethod
    def work(self, rows: Array, stresses: Array) -> Array:
        """Bᵀ times weighted stresses."""

    @abstractmethod
    def stiffness(self, rows: Array) -> Array: ...

    def resultants(self, rows: Array, strains: Array) -> Array:
        """(rows, points, strains, cases) the rigidity times the plain strains."""
        root = self.root[rows].swapaxes(2, 3)
        if root.shape[1] > 1:
            weighted = root @ strains.swapaxes(1, 2)
        else:
            weighted = (root[:, 0] @ strains.reshape(*strains.shape[:2], -1)).reshape(strains.shape).swapaxes(1, 2)
        return weighted / self.root_weight[rows, :, None, None]


def _geometry(basis: Basis, derivatives: Array, root: Array) -> Array:
    """(elements, points, strains, 19) what each strain, times `root`, takes of each row of the basis's table."""
    g1, g2, *second = derivatives[:5]
    up1, up2 = dual_basis(g1, g2)
    k = np.zeros((3, 17, *g1.shape))  # for k₁₁, k₂₂ and k₁₂
    for row, bend in enumerate(second):
        k[row, row], k[row, 3], k[row, 4] = 1, -dot(bend, up1), -dot(bend, up2)
    for side, (h1, h2) in enumerate(derivatives[5:].reshape(4, 2, *g1.shape)):
        tangent = h1 * ALONG[side].real + h2 * ALONG[side].imag
        length = np.abs(tangent)
        lift, inward = basis.lifts[side] * cross(g1, g2) / length, 1j * tangent / length
        k[1 - side % 2, 5 + 3 * side : 8 + 3 * side] = *(lift * dot(up, inward) for up in dual_basis(h1, h2)), lift
    in_plan = _in_plan(up1, up2, root)
    geometry = np.zeros((*root.shape[:3], 19))
    np.matmul(in_plan[..., :3, :3], k.transpose(2, 3, 0, 1).copy(), out=geometry[..., :3, :17])
    if root.shape[2] > 3:
        geometry[..., 3:, 17:] = in_plan[..., 3:, 3:]
    return geometry


def _in_plan(up1: Array, up2: Array, root: Array) -> Array:
    """Takes k₁₁, k₂₂, k₁₂, γ̂₁ and γ̂₂ to the strains in x and y, times `root`."""
    matrix = np.zeros((*up1.shape, 5, 5))
    matrix[..., :3, :3] = np.stack([dyad(up1, up1), dyad(up2, up2), 2 * dyad(up1, up2)], axis=-1)
    matrix[..., 3:, 3:] = np.stack([pairs(up1), pairs(up2)], axis=-1)
    return root @ matrix[..., : root.shape[-1], : root.shape[-1]]


def map_derivatives(basis: Basis, mesh: Mesh, elements: Array, count: int | None = None) -> Array:
    """The map is taken as a polynomial of degree p: only then is a rigid tilt among the shape functions."""
    nodes = mesh.local_map(elements, square(lobatto(basis.p + 1))[None])[0]
    return nodes @ basis.map_derivatives[:count].swapaxes(1, 2)


class InQuadrilaterals(Strains):
    """At each point B is a 5 × 19 matrix of geometry times a 19 × n table that all elements share."""

    def __init__(self, basis: Basis, mesh: Mesh, properties: PlateProperties, zones: Array, elements: Array) -> None:
        (points, weights), derivatives = gauss_square(basis.p + 1), map_derivatives(basis, mesh, elements)
        self.elements, self._table, n = elements, basis.table, basis.strains
        self.root = properties.rigidity_root(zones[elements], mesh.position(elements, points[None]))[..., :n, :n]
        self.root_weight, self.duals = np.sqrt(weights * cross(*derivatives[:2])), dual_basis(*derivatives[:2])
        self._geometry = _geometry(basis, derivatives, self.root_weight[..., None, None] * self.root)

    def _matrices(self, rows: Array) -> Array:
        """B, as (elements, points × strains, unknowns). It is too large to keep for all elements."""
        geometry = self._geometry[rows].transpose(1, 2, 0, 3)
        points, _, elements, columns = geometry.shape
        b = geometry.reshape(points, -1, columns) @ self._table
        return b.reshape(-1, elements, self._table.shape[2]).swapaxes(0, 1)

    def of(self, rows: Array, u: Array) -> Array:
        (elements, count, cases), (points, columns, _) = u.shape, self._table.shape
        if cases > FEW:
            return (self._matrices(rows) @ u).reshape(elements, points, -1, cases).swapaxes(1, 2)
        read = u.swapaxes(1, 2).reshape(-1, count) @ self._table.reshape(-1, count).T
        read = read.reshape(elements, cases, points, columns).transpose(0, 2, 3, 1)
        return (self._geometry[rows] @ read).swapaxes(1, 2)

    def work(self, rows: Array, stresses: Array) -> Array:
        (elements, _, _, cases), (points, columns, count) = stresses.shape, self._table.shape
        if cases > FEW:
            return self._matrices(rows).swapaxes(1, 2) @ stresses.swapaxes(1, 2).reshape(elements, -1, cases)
        read = np.empty((elements, cases, points, columns))
        np.matmul(np.ascontiguousarray(stresses.transpose(0, 2, 3, 1)), self._geometry[rows], out=read.swapaxes(1, 2))
        forces = read.reshape(-1, points * columns) @ self._table.reshape(-1, count)
        return forces.reshape(elements, cases, count).swapaxes(1, 2)

    def stiffness(self, rows: Array) -> Array:
        b = self._matrices(rows)
        return b.swapaxes(1, 2) @ b


class InRectangles(Strains):
    """Of even thickness. With λ scaled to the reference square, B is that square's, turned and stretched as a whole."""

    def __init__(self, basis: Basis, mesh: Mesh, properties: PlateProperties, zones: Array, elements: Array) -> None:
        self.elements, self._basis, self._table, n = elements, basis, _on_the_square(basis), basis.strains
        centres, g1, g2 = mesh.local_map(elements, np.zeros((1, 1), dtype=complex))
        self.root = properties.rigidity_root(zones[elements], centres + mesh.sides.start[elements, :1])[..., :n, :n]
        self.root_weight, self.duals = np.sqrt(gauss_square(basis.p + 1)[1] * cross(g1, g2)), dual_basis(g1, g2)
        self._geometry = _in_plan(*self.duals, self.root)[:, 0] * np.sqrt(cross(g1, g2))[..., None]
        self._scales = np.ones((len(elements), basis.unknowns.count, 1))
        self._scales[:, basis.lambda_on, 0] = np.abs(np.c_[g2, g1, g2, g1])[..., None]

    def of(self, rows: Array, u: Array) -> Array:
        (elements, _, cases), (strains, points, count) = u.shape, self._table.shape
        read = self._table.reshape(-1, count) @ (self._scales[rows] * u)
        return (self._geometry[rows] @ read.reshape(elements, strains, -1)).reshape(elements, strains, points, cases)

    def work(self, rows: Array, stresses: Array) -> Array:
        elements, strains, points, cases = stresses.shape
        read = self._geometry[rows].swapaxes(1, 2) @ stresses.reshape(elements, strains, -1)
        return self._scales[rows] * (self._table.reshape(strains * points, -1).T @ read.reshape(elements, -1, cases))

    def stiffness(self, rows: Array) -> Array:
        (i, j), products = _products(self._basis)
        geometry, scales, shared = self._geometry[rows], self._scales[rows], self._basis.unknowns.shared
        k = ((geometry.swapaxes(1, 2) @ geometry)[:, i, j] @ products).reshape(len(rows), scales.shape[1], -1)
        k[:, :shared] *= scales[:, :shared]
        k[:, :, :shared] *= scales[:, None, :shared, 0]
        return k


@cache
def _on_the_square(basis: Basis) -> Array:
    """(strains, points, unknowns) B of the reference square, with a rigidity of one."""
    derivatives = map_derivatives(basis, Mesh.bare(CORNERS, np.arange(4)[None]), np.arange(1))
    root = np.sqrt(gauss_square(basis.p + 1)[1])[None, :, None, None] * np.eye(basis.strains)
    b = (_geometry(basis, derivatives, root)[0] @ basis.table).swapaxes(0, 1).copy()
    b[2] /= 2  # k₁₂ itself, which the strains in plan have twice
    return b


@cache
def _products(basis: Basis) -> tuple[Array, Array]:
    """The pairs of strains that a rigidity can couple, and the square's BᵢᵀBⱼ + BⱼᵀBᵢ for each: (pairs, unknowns²)."""
    b, coupled = _on_the_square(basis), np.array([[0, 1, 2, 0, 0, 1, 3, 4, 3], [0, 1, 2, 1, 2, 2, 3, 4, 4]])
    i, j = coupled = coupled[:, coupled[0] < basis.strains]
    half = b[i].swapaxes(1, 2) @ b[j] * np.where(i == j, 0.5, 1)[:, None, None]
    return coupled, (half + half.swapaxes(1, 2)).reshape(len(i), -1)


def strains_in(basis: Basis, mesh: Mesh, properties: PlateProperties, zones: Array) -> list[Strains]:
    """Of all the elements of a mesh."""
    a, b, c, _ = mesh.sides.half_chord.T
    skew = np.maximum(np.abs(a + c) / np.minimum(np.abs(a), np.abs(b)), np.abs(dot(a, b) / np.abs(a * b)))
    even = np.ptp(properties.thickness(zones, mesh.sides.start), axis=1) == 0
    plain = (skew < 1e-10) & even & ~mesh.curved
    kinds = (InRectangles, np.flatnonzero(plain)), (InQuadrilaterals, np.flatnonzero(~plain))
    return [kind(basis, mesh, properties, zones, elements) for kind, elements in kinds if elements.size]

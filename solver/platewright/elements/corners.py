"""What elements with w, θx and θy at each corner have in common. θ is the slope of w, less the shear strain."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np

from platewright.elements.element import Element, Hold, Unknowns, held_by, reasons
from platewright.geometry import Array, cross, dot, dual_basis, pairs
from platewright.mesh import Mesh
from platewright.model import Model
from platewright.model.supports import Fix
from platewright.polynomials import ALONG, bilinear, gauss, gauss_square, interpolation, lobatto, square

READ = gauss_square(2)[0]
"""Where the results of an element of degree 1 are read."""
SIGNS = np.array([-1, -1, -1, 1, 1])[:, None]
"""Takes the rigidity times the strains to Mx, My, Mxy, Qx, Qy."""
SWINGING = "it fails the patch test on cells of these shapes, so that its shears swing and may be far off"


def shares(points: Array, corners: int) -> Array:
    """The bilinear or linear shape functions: (..., corners)."""
    return bilinear(points) @ np.eye(corners)[[0, 1, 2, -1]]


def parabolas(points: Array, corners: int) -> Array:
    """For each side, the function that is 1 - s² along it and nothing along the others: (..., sides)."""
    if corners == 3:
        return 4 * shares(points, 3) * np.roll(shares(points, 3), -1, axis=-1)
    turned = points[..., None] / ALONG
    return (1 - turned.real**2) * (1 - turned.imag) / 2


def spread(shapes: Array, onto: list[complex]) -> Array:
    """Shape functions of the corners, as multiples of each corner's three unknowns."""
    return (shapes[..., None] * np.array(onto)).reshape(*shapes.shape[:-1], 3 * shapes.shape[-1])


def duals(corners: Array, points: Array) -> tuple[Array, Array, Array]:
    """∇ξ, ∇η and the Jacobian at reference points of straight elements (elements, corners): (elements, points)."""
    nodes, corners = lobatto(2), corners - corners[:, :1]
    grid = corners @ shares(square(nodes), corners.shape[1]).T
    g1, g2 = (grid @ interpolation(nodes, points, *by).T for by in ((1, 0), (0, 1)))
    return *dual_basis(g1, g2), cross(g1, g2)


def slopes(up1: Array, up2: Array, points: Array, values: Array) -> Array:
    """f,x + if,y (elements, points, n) of polynomials given by their `values` (..., Gauss points, n)."""
    nodes = gauss(round(values.shape[-2] ** 0.5))[0]
    by_xi, by_eta = (interpolation(nodes, points, *by) @ values for by in ((1, 0), (0, 1)))
    return up1[..., None] * by_xi + up2[..., None] * by_eta


def bilinear_strains(corners: Array, points: Array) -> tuple[Array, Array]:
    """θx,x  θy,y  θx,y + θy,x  w,x - θx  w,y - θy for each unknown (elements, points, 5, n), and the Jacobian."""
    count, (up1, up2, jacobian) = corners.shape[1], duals(corners, points)
    slope, n = slopes(up1, up2, points, shares(READ, count)), shares(points, count)
    x, y, b = slope.real, slope.imag, np.zeros((*jacobian.shape, 5, count, 3))
    b[:, :, 0, :, 1], b[:, :, 1, :, 2], b[:, :, 2, :, 1], b[:, :, 2, :, 2] = x, y, y, x
    b[:, :, 3, :, 0], b[:, :, 4, :, 0], b[:, :, 3, :, 1], b[:, :, 4, :, 2] = x, y, -n, -n
    return b.reshape(*jacobian.shape, 5, 3 * count), jacobian


def side_gaps(mesh: Mesh) -> Array:
    """By how much w rises more along each side than θ at its start, or at its end, says: (2, elements, sides, n)."""
    own, side = np.eye(mesh.corners), (mesh.sides.end - mesh.sides.start)[..., None]
    following = np.roll(own, 1, axis=1)
    rise = spread(following - own, [1, 0, 0])
    return np.stack([rise - (side * spread(end, [0, 1, -1j])).real for end in (own, following)])


def bowl_and_saddles(z: Array) -> Array:
    """w, θx and θy of three constant curvatures: (..., 3 unknowns, 3 curvatures)."""
    z = z[..., None]
    slope = np.array([1, 0, 0]) * z + np.array([0, 1, 1j]) * np.conj(z)
    return np.stack([dot(z, slope) / 2, slope.real, slope.imag], axis=-2)


def nodal_holds(elements: Array, w: Array, along: Array, fix: Fix) -> list[Hold]:
    """At nodes whose θx and θy follow their unknown `w`, on a support that runs `along`."""
    twist, tilt = ([Hold(elements, w[:, None] + [1, 2], pairs(way))] for way in (along, 1j * along))
    return held_by(fix, [Hold.each(elements, w[:, None])], twist, tilt)


class CornerElement(Element):
    """A subclass sets `root` and `heat`, and gives `resultants`. Unless it says otherwise, w and θ are bilinear."""

    cells_across = 32
    unknowns = Unknowns(per_corner=3)
    degree = 1
    root: Array
    """(elements, strains, unknowns) R, such that RᵀR is the stiffness."""
    heat: Array
    """(elements, strains) what one degree of temperature difference adds to Ru."""

    def stiffness(self, chunk: slice | Array) -> Array:
        return self.root[chunk].swapaxes(1, 2) @ self.root[chunk]

    def forces(self, u: Array) -> Array:
        return self.root.swapaxes(1, 2) @ (self.root @ u)

    def thermal_load(self) -> Array:
        return -(self.heat[:, None] @ self.root)[:, 0]

    def deflection(self, elements: Array, points: Array) -> Array:
        return spread(shares(points, self.corners), [1, 0, 0])

    def rotation(self, elements: Array, points: Array) -> Array:
        return spread(shares(points, self.corners), [0, 1, 1j])

    def tilt(self, elements: Array, sides: Array, s: Array) -> Array:
        tangent = self.mesh.sides[elements, sides, None].tangent(s)
        theta = self.rotation(elements, self.mesh.on_side(sides[:, None], s))
        return cross(theta, (tangent / np.abs(tangent))[..., None])

    def holds(self, elements: Array, sides: Array, fix: Fix) -> list[Hold]:
        w = (sides[:, None] + [0, 1]) % self.corners * self.unknowns.per_corner
        return nodal_holds(np.repeat(elements, 2), w.ravel(), self.end_tangents(elements, sides).ravel(), fix)

    def line_twist(self, elements: Array, sides: Array, residual: Array) -> Array:
        """The sides that meet at a node share its couple as far as they run the same way."""
        nodes, tangents = self.mesh.side_nodes(elements, sides), self.end_tangents(elements, sides)
        doubled = np.zeros(len(self.mesh.nodes), dtype=complex)
        np.add.at(doubled, nodes, tangents**2)
        sharing = (np.bincount(nodes.ravel())[nodes] + dot(tangents**2, doubled[nodes])) / 2
        rows, w = np.arange(len(elements))[:, None], (sides[:, None] + [0, 1]) % self.corners * self.unknowns.per_corner
        couples = residual[rows, w + 1] + 1j * residual[rows, w + 2]
        return (dot(tangents[..., None], couples) / sharing[..., None]).sum(axis=1)

    def strains(self, u: Array, temperature: Array) -> Array:
        return self.root @ u + self.heat[..., None] * temperature

    @abstractmethod
    def resultants(self, u: Array, temperature: Array) -> Array:
        """Mx, My, Mxy, Qx, Qy in the user's signs, at the Gauss points: (elements, (degree + 1)², 5, cases)."""

    def fields(self, u: Array, temperature: Array) -> Array:
        w = self.deflection(np.arange(len(u)), gauss_square(self.degree + 1)[0][None]) @ u
        return np.concatenate([w[:, :, None], self.resultants(u, temperature)], axis=2)

    def constantly_curved(self) -> Array:
        """The unknowns (elements, unknowns, 3) of `bowl_and_saddles`."""
        corners = self.mesh.sides.start
        return bowl_and_saddles(corners - corners.mean(axis=1, keepdims=True)).reshape(len(corners), -1, 3)

    def excess_energy(self) -> float:
        """The patch test on this very mesh: by what share it stores too much under the worst constant curvature."""
        corners, area, u = self.mesh.sides.start, self.mesh.areas[:, None], self.constantly_curved()
        curvatures = np.array([[1, 1, 0], [1, -1, 0], [0, 0, 2]])
        rigidity = self.properties.rigidity(self.zones, corners)[..., :3, :3].mean(axis=1)
        exact = area * ((curvatures @ rigidity) * curvatures).sum(axis=2)
        return float((area * ((self.root @ u) ** 2).sum(axis=1) / exact).sum(axis=0).max() / area.sum() - 1)

    def caution(self, model: Model, held: Array) -> str | None:
        excess = self.excess_energy() if self.is_bilinear else 0
        return reasons({SWINGING + (", and in a thin plate it may lock" if excess > 0.15 else ""): excess > 1e-4})

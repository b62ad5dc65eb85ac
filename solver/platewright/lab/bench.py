"""The lab's test rig: small meshes of one hybrid element, in bending or in plane stress.

The analysis of a model solves plates only, and cannot prescribe a rotation. The tests of an element need both, and
need hundreds of solves in a few seconds. The element's matrices are the very ones that the analysis uses.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from platewright.elements.hybrid_fields import Fields, shapes
from platewright.elements.hybrid_stiffness import Condensed, Integrals, compliance
from platewright.geometry import Array
from platewright.mesh.mesh import shared_edges
from platewright.model import Hybrid
from platewright.polynomials import CORNERS, bilinear, gauss, gauss_square, on_side

Field = Callable[[Array], Array]
"""The components (..., 2 or 3) of a displacement or a load at positions."""


class Mechanism(Exception):
    """The load moves a spurious mode that nothing stops."""


def divided(blocks: Array, n: int, m: int | None = None) -> Array:
    """The corners (cells, 4) of quadrilaterals (blocks, 4) that are each cut into n by m."""
    xi, eta = np.linspace(-1, 1, n + 1), np.linspace(-1, 1, (m or n) + 1)
    return cells_of(np.einsum("ijc,bc->bij", bilinear(xi[:, None] + 1j * eta), np.reshape(blocks, (-1, 4))))


def cells_of(grids: Array) -> Array:
    """The corners (cells, 4) of grids of points (..., along ξ, along η)."""
    corners = grids[..., :-1, :-1], grids[..., 1:, :-1], grids[..., 1:, 1:], grids[..., :-1, 1:]
    return np.stack(corners, axis=-1).reshape(-1, 4)


def condensed(definition: Hybrid, corners: Array, thickness: float, nu: float, modulus: float) -> Condensed:
    plane = modulus * thickness / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
    rigidity = np.eye(5) * plane[2, 2] * 5 / 6
    rigidity[:3, :3] = plane * thickness**2 / 12
    s = compliance(definition, rigidity, np.array(thickness)) if definition.is_plate else np.linalg.inv(plane)
    integrals = Integrals(definition, corners)
    return integrals.condense(s[None, None], integrals.fields.strains)


@dataclass
class Bench:
    """Displacements and loads are (nodes, 2 or 3). A plate has D = 1, and a sheet in plane stress has Et = 1."""

    definition: Hybrid
    corners: Array  # (cells, 4)
    thickness: float = 1.0
    nu: float = 0.3

    def __post_init__(self) -> None:
        self.size = np.abs(self.corners - self.corners[0, 0]).max()
        _, first, cells = np.unique(np.round(self.corners / self.size + 1e-3 * np.pi * (1 + 1j), 9), True, True)
        edges = shared_edges(cells := cells.reshape(-1, 4))[0]
        self.cells = np.c_[cells, len(first) + edges][:, : self.definition.nodes]
        self.z = np.zeros(self.cells.max() + 1, dtype=complex)
        """The places of the corners, and then of the middles of the sides."""
        self.z[self.cells] = np.c_[self.corners, self._middles][:, : self.definition.nodes]
        self._outer = np.bincount(edges.ravel())[edges] == 1
        self.components = 3 if self.definition.is_plate else 2
        modulus = 12 * (1 - self.nu**2) / self.thickness**3 if self.definition.is_plate else 1 / self.thickness
        self._condensed = condensed(self.definition, self.corners, self.thickness, self.nu, modulus)

    @property
    def _middles(self) -> Array:
        return (self.corners + np.roll(self.corners, -1, axis=1)) / 2

    def _sides(self, where: Callable[[Array], Array] | None) -> Array:
        return self._outer & (where(self._middles) if where else True)

    def edge(self, where: Callable[[Array], Array] | None = None) -> Array:
        """(nodes, 1) whether a node is on a side of the boundary whose middle is `where`."""
        sides, on = self._sides(where), np.zeros((len(self.z), 1), dtype=bool)
        on[self.cells[np.c_[sides | np.roll(sides, 1, axis=1), sides][:, : self.definition.nodes]]] = True
        return on

    def node(self, z: complex) -> int:
        return int(np.abs(self.z - z).argmin())

    def interpolated(self, field: Field) -> Array:
        u, ends = field(self.z), field(self.corners)
        if self.definition.nodes == 8:
            u[self.cells[:, 4:]] = field(self._middles) - (ends + np.roll(ends, -1, axis=1)) / 2
        return u

    def _assembled(self, cells: Array, loads: Array) -> Array:
        total = np.zeros((len(self.z), self.components))
        np.add.at(total, cells, loads)
        return total

    def pressure(self) -> Array:
        points, weights = gauss_square(3)
        areas = weights * Fields(self.definition, self.corners, points).jacobian
        return self._assembled(self.cells, (areas @ shapes(points, self.definition.nodes))[..., None] * [1, 0, 0])

    def point_load(self, z: complex, force: float) -> Array:
        return self._assembled(np.array([self.node(z)]), np.array([[force, 0, 0]]))

    def edge_load(self, where: Callable[[Array], Array], per_length: Field) -> Array:
        (cells, sides), (s, weights) = np.nonzero(self._sides(where)), gauss(3)
        half = (np.roll(self.corners, -1, axis=1) - self.corners)[cells, sides, None] / 2
        loads = per_length(self._middles[cells, sides, None] + half * s) * (weights * np.abs(half))[..., None]
        n = shapes(on_side(sides[:, None], s), self.definition.nodes)
        return self._assembled(self.cells[cells], n.swapaxes(1, 2) @ loads)

    def solve(self, held: Array, load: Array, given: Array | None = None) -> Array:
        """RᵀR u = f, with Ru as further unknowns so that a very thin plate keeps its digits.

        A trace of a spring on every unknown stands in for what a spurious mode lacks; it must come to carry nothing.
        """
        root, free = self._condensed.root, ~np.broadcast_to(held, load.shape).ravel()
        index = (self.cells[..., None] * self.components + np.arange(self.components)).reshape(len(root), 1, -1)
        columns, starts = np.broadcast_to(index, root.shape).ravel(), np.arange(0, root.size + 1, root.shape[2])
        r = sparse.csr_array((root.ravel(), columns, starts), shape=(len(starts) - 1, load.size)).tocsc()
        u = np.zeros(load.size) if given is None else given.ravel() * ~free
        trace = 1e-11 / len(self.z) * np.tile([self.size**-2, 1, 1][-self.components :], len(self.z))[free]
        upper = [-sparse.eye_array(r.shape[0]), r[:, free]]
        system = sparse.block_array([upper, [r[:, free].T, sparse.diags_array(trace)]])
        strains, u[free] = np.split(splu(system.tocsc()).solve(np.r_[-r @ u, load.ravel()[free]]), [r.shape[0]])
        if not trace @ u[free] ** 2 <= 1e-3 * strains @ strains:
            raise Mechanism
        return u.reshape(load.shape)

    def stresses(self, u: Array, points: Array) -> Array:
        """Pβ at reference points of every cell: (cells, points, stresses)."""
        beta = self._condensed.parameters @ self._condensed.root @ u[self.cells].reshape(len(self.cells), -1, 1)
        return (Fields(self.definition, self.corners, points).stresses @ beta[:, None])[..., 0]

    def stresses_at(self, u: Array, z: complex) -> Array:
        """The mean of the cells that have a corner there."""
        return self.stresses(u, CORNERS)[self.cells[:, :4] == self.node(z)].mean(axis=0)

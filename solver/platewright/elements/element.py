"""What the analysis asks of an element. One object stands for all the elements of a mesh.

An element's unknowns are listed corner by corner, then side by side, then those of its inside. The first unknown
of a corner is w. Those of a side are taken anticlockwise, with the normal outward. Arrays of unknowns have the
shape (elements, unknowns, cases).
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from platewright.elements.slab import Slab
from platewright.geometry import Array
from platewright.mesh import Mesh
from platewright.model.requests import Theory
from platewright.model.supports import Fix


@dataclass(frozen=True)
class Unknowns:
    per_corner: int
    side_signs: Array = field(default_factory=lambda: np.zeros(0))  # how each looks from the element across the side
    inside: int = 0

    @property
    def shared(self) -> int:
        return 4 * (self.per_corner + len(self.side_signs))

    @property
    def count(self) -> int:
        return self.shared + self.inside


@dataclass(frozen=True)
class Hold:
    """Sums of a few unknowns that a support keeps at zero."""

    elements: Array  # (rows,)
    unknowns: Array  # (rows, terms)
    factors: Array  # (rows, terms)

    @staticmethod
    def each(elements: Array, unknowns: Array) -> Hold:
        """Every one of (elements, n) unknowns, alone."""
        return Hold(np.repeat(elements, unknowns.shape[1]), unknowns.reshape(-1, 1), np.ones((unknowns.size, 1)))


class Element(ABC):
    theories: ClassVar[tuple[Theory, ...]]
    cells_across: ClassVar[int]
    """How many elements the plate's width gets when the user asks for no size."""
    unknowns: Unknowns
    degree: int
    """The degree in ξ and in η of the polynomials that describe its results."""

    def __init__(self, mesh: Mesh, slab: Slab, zones: Array, theory: Theory, order: int) -> None:
        self.mesh, self.slab, self.zones, self.theory = mesh, slab, zones[:, None], theory

    @abstractmethod
    def stiffness(self, chunk: slice) -> Array:
        """(elements, unknowns, unknowns) for a few elements."""

    @abstractmethod
    def forces(self, u: Array) -> Array:
        """The stiffness times u. Taken through the strains it loses fewer digits, and so repairs the solution."""

    @abstractmethod
    def thermal_load(self) -> Array:
        """(elements, unknowns) for a difference of one degree."""

    @abstractmethod
    def deflection(self, elements: Array, points: Array) -> Array:
        """w for each unknown at reference points (rows or 1, n): (rows or 1, n, unknowns)."""

    @abstractmethod
    def rotation(self, elements: Array, points: Array) -> Array:
        """θx + iθy likewise; θ is the slope of w, less the shear strain."""

    @abstractmethod
    def tilt(self, elements: Array, sides: Array, s: Array) -> Array:
        """The outward part of θ at the parameters s of sides: (rows, len(s), unknowns)."""

    @abstractmethod
    def holds(self, elements: Array, sides: Array, fix: Fix) -> list[Hold]:
        """What a rigid support on those sides holds."""

    @abstractmethod
    def fields(self, u: Array, temperature: Array) -> Array:
        """w, Mx, My, Mxy, Qx, Qy at the (degree + 1)² Gauss points: (elements, points, 6, cases)."""

    def line_reaction(self, elements: Array, sides: Array, residual: Array, tributary: Array) -> tuple[Array, Array]:
        """The reaction per length along held sides, from the assembled `residual` at their elements' unknowns.

        Returns its Legendre coefficients (rows, n, cases), and how much of the residual at the two ends it accounts
        for (rows, 2, cases); the rest is a force at the node. By default each node's force is spread over its
        `tributary` length (rows, 2).
        """
        ends = (sides[:, None] + [0, 1]) % 4 * self.unknowns.per_corner
        density = np.take_along_axis(residual, ends[..., None], axis=1) / tributary[..., None]
        return np.array([[0.5, 0.5], [-0.5, 0.5]]) @ density, density * self.mesh.sides.length[
            elements, sides, None, None
        ] / 2

    def caution(self, has_held_edge: bool) -> str | None:
        """Why this element is unsafe on this model, if it is."""
        return None

"""What the analysis asks of an element. One object stands for all the elements of a mesh.

An element's unknowns are listed corner by corner, then side by side, then those of its inside. The first unknown
of a corner is w. Those of a side are taken anticlockwise, with the normal outward. Arrays of unknowns have the
shape (elements, unknowns, cases).
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from platewright.elements.properties import PlateProperties
from platewright.elements.trefftz import Layer
from platewright.geometry import Array
from platewright.mesh import Mesh
from platewright.model import Model
from platewright.model.errors import Place
from platewright.model.requests import Theory
from platewright.model.supports import Fix


@dataclass(frozen=True)
class Unknowns:
    per_corner: int
    side_signs: Array = field(default_factory=lambda: np.zeros(0))  # how each looks from the element across the side
    inside: int = 0
    corners: int = 4

    @property
    def shared(self) -> int:
        return self.corners * (self.per_corner + len(self.side_signs))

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


@dataclass(frozen=True)
class Tie:
    """Unknowns that follow those of another element, across a hanging side. Ties of one unknown add up."""

    elements: Array  # (rows,)
    unknowns: Array  # (rows, m)
    leaders: Array  # (rows,) the other elements
    leading: Array  # (rows, n) their unknowns
    factors: Array  # (rows, m, n)


@dataclass(frozen=True)
class Spread:
    """The loads that act all over each element, and that an element may have its own way with."""

    pressure: Array  # (elements, 3, cases) the mean on the top face, on the bottom face, and of the weight
    temperature: Array  # (cases,)


def held_by(fix: Fix, down: list[Hold], twist: list[Hold], tilt: list[Hold]) -> list[Hold]:
    return {"simple": down + twist, "simple-soft": down, "clamped": down + twist + tilt, "symmetry": tilt}[fix]


def orthotropic(model: Model) -> list[Place]:
    """The materials of the plate that are so."""
    names = (model.plate.material, *(region.material for region in model.regions))
    return [("materials", name) for name in names if name and model.materials[name].E is None]


def reasons(found: Mapping[str, ArrayLike]) -> str | None:
    """A caution made of the reasons that apply anywhere."""
    return "; ".join(reason for reason, where in found.items() if reason and np.any(where)) or None


def alike(mesh: Mesh, key: Array) -> tuple[Array, Array]:
    """As `Family.distinct`, for elements that are alike if their shapes and their rows of the `key` are."""
    corners = mesh.sides.start
    shape = (corners[:, 2:] - corners[:, :1]) / (corners[:, 1:2] - corners[:, :1])
    width = np.log(np.abs(shape.imag) + 1e-300)  # a thin element must match as closely as a fat one
    key = np.c_[key, shape.real, width, mesh.turns]
    rows = np.ascontiguousarray(np.round(key * 2**30) + 0.0).view(f"V{8 * key.shape[1]}").ravel()
    _, first, kind = np.unique(rows, return_index=True, return_inverse=True)
    if len(first) > 0.8 * len(mesh):  # too few alike to pay for copying their matrices
        return np.arange(len(mesh)), np.arange(len(mesh))
    return np.unique(first[kind], return_inverse=True)


class Family(ABC):
    """Unknowns and their stiffness: those of bending, or those of the plate's own plane."""

    mesh: Mesh
    unknowns: Unknowns
    degree: int
    """The degree in ξ and in η of the polynomials that describe its results."""

    @abstractmethod
    def stiffness(self, chunk: slice | Array) -> Array:
        """(elements, unknowns, unknowns) for a few elements."""

    @abstractmethod
    def forces(self, u: Array) -> Array:
        """The stiffness times u. Taken through the strains it loses fewer digits, and so repairs the solution."""

    def chunks(self, count: int) -> list[slice]:
        """Runs of so few elements that their matrices stay in the cache."""
        step = max(4, 200_000 // self.unknowns.count**2)
        return [slice(start, start + step) for start in range(0, count, step)]

    def distinct(self, apart: Array) -> tuple[Array, Array]:
        """One element for each different stiffness matrix, in rising order, and which of those each element is like.

        Those marked as `apart` are like no other.
        """
        return np.arange(len(self.mesh)), np.arange(len(self.mesh))

    # Only the hp element and its membrane get hanging sides, patches and error bars, and so need the rest.

    def ties(self) -> list[Tie]:
        """What joins the elements across the hanging sides of the mesh."""
        raise NotImplementedError

    def on_sides(self, degree: int) -> Array:
        """(sides, n) their unknowns up to a degree."""
        raise NotImplementedError

    def places_of(self, degree: int) -> Array:
        """Where the unknowns of a lower degree are among these."""
        raise NotImplementedError

    def top_forces(self, u: Array, temperature: Array) -> Array:
        """Like `forces`, but of the terms of the highest degree in the strains alone."""
        raise NotImplementedError


class Element(Family):
    theories: ClassVar[tuple[Theory, ...]]
    corners: ClassVar[int] = 4
    """Three for a triangle; its `unknowns` say so too."""
    follows_arcs: ClassVar[bool] = False
    """If not, its mesh has chords for arcs. Supports should still hold it along `end_tangents`."""
    is_mixed: ClassVar[bool] = False
    """Whether moments are among its unknowns, so that its matrix is indefinite and edges have roles reversed."""
    is_bilinear: ClassVar[bool] = False
    """Whether its moments and shears are right only in the mean, as a bilinear element's are at its centre."""
    has_edge_shear: ClassVar[bool] = True
    """Whether in thick theory its shear takes in the narrow band along a free edge, however coarse the mesh."""
    cells_across: ClassVar[int]
    """How many elements the plate's width gets when the user asks for no size."""
    tilts: Array = np.zeros((4, 0), dtype=int)
    """(sides, n) the unknowns of the rotation across each side, if it has such. A hinge parts them."""
    solid: Layer | None = None
    """Its field over the depth, if it has one of its own."""

    def __init__(self, mesh: Mesh, properties: PlateProperties, zones: Array, theory: Theory, order: int) -> None:
        self.mesh, self.properties, self.zones, self.theory = mesh, properties, zones[:, None], theory

    @classmethod
    def cannot(cls, model: Model) -> Iterator[tuple[Place, str]]:
        """The parts of a model that it has no way to represent, each with words that follow "cannot model"."""
        return iter(())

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

    def end_tangents(self, elements: Array, sides: Array) -> Array:
        """(rows, 2) unit tangents of the true curve: holds along the two chords would clamp every node."""
        return np.exp(1j * np.angle(self.mesh.true_sides[elements, sides, None].tangent(np.array([-1, 1]))))

    def releases(self, elements: Array, sides: Array, held: Array) -> list[Hold]:
        """What is zero on outer sides for want of support; `held` (rows, 3) is for w, the twist and the tilt."""
        return []

    def hinge(self, elements: Array, sides: Array, s: Array, stiffness: float) -> tuple[Array, float]:
        """A spring against the tilt, as a quantity (rows, len(s), unknowns) and the factor of its square."""
        return self.tilt(elements, sides, s), stiffness

    def spread_load(self) -> Array | None:
        """(elements, unknowns, 3) what a unit of each `Spread.pressure` does beyond its work on `deflection`."""
        return None

    def read(self, u: Array, spread: Spread) -> tuple[Array, Array]:
        """The `fields`, and the coefficients (elements, n, cases) of a `solid` field if it has one."""
        return self.fields(u, spread.temperature), u[:, :0]

    def line_reaction(self, elements: Array, sides: Array, residual: Array, tributary: Array) -> tuple[Array, Array]:
        """The reaction per length along held sides, from the assembled `residual` at their elements' unknowns.

        Returns its Legendre coefficients (rows, n, cases), and how much of the residual at the two ends it accounts
        for (rows, 2, cases); the rest is a force at the node. By default each node's force is spread over its
        `tributary` length (rows, 2).
        """
        ends = (sides[:, None] + [0, 1]) % self.corners * self.unknowns.per_corner
        density = np.take_along_axis(residual, ends[..., None], axis=1) / tributary[..., None]
        return np.array([[0.5, 0.5], [-0.5, 0.5]]) @ density, density * self.mesh.sides.length[
            elements, sides, None, None
        ] / 2

    def line_twist(self, elements: Array, sides: Array, residual: Array) -> Array:
        """(rows, cases) the couple that holds each side against twisting, if `line_reaction` leaves it out.

        It is positive as an upward force further along the side is.
        """
        return np.zeros((len(elements), residual.shape[2]))

    def caution(self, model: Model, held: Array) -> str | None:
        """Why it is unsafe on this model, if it is. `held` (elements, sides, 3) is for w, the twist and the tilt."""
        return None

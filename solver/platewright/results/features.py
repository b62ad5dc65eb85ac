"""What is known of a plate's solution before any mesh: where fields jump, and where they may be unbounded."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from platewright.elements.properties import PlateProperties
from platewright.geometry import Array
from platewright.mesh import Geometry, Plan
from platewright.model import Model, PointLoad

LOGARITHMIC = 0.02
"""A lower power of the distance than this counts as unbounded."""
POINT_LOAD, POINT_MOMENT, POINT_SUPPORT = "a point load", "a point moment", "a point support"
JOINT, COLUMN_FACE = "the end or joint of a beam", "the face of a column under a beam"


@dataclass(frozen=True)
class Singularity:
    """A vertex of the plan at which the exact solution may be unbounded, or is too steep for any polynomial."""

    vertex: int
    cause: str
    powers: tuple[float, float, float]  # of the distance, in w, the moments and the shears; 0 for a logarithm
    energy: float  # the error that it spreads over the plate goes as the smallest element to twice this power
    held: bool
    loads: tuple[PointLoad, ...] = ()  # those that are sure to be unbounded here


@dataclass(frozen=True, eq=False)
class Features:
    plan: Plan
    properties: PlateProperties
    thick: bool
    jumps: Array  # the pieces across which a field jumps
    banded: Array  # free and soft edges: thick theory has a narrow band of large shear there, and thin theory a force
    twisted: Array  # those, and the steps, beams and hinges, along which the same happens
    singularities: tuple[Singularity, ...]
    zone_radius: float
    thickness: float
    rigidity: float

    @property
    def geometry(self) -> Geometry:
        return self.plan.geometry

    @property
    def model(self) -> Model:
        return self.plan.model

    @cached_property
    def singular_vertices(self) -> Array:
        return np.array([point.vertex for point in self.singularities], dtype=int)

    def singularity_of(self, vertices: Array) -> Array:
        """The singularity at each, or -1. A vertex of -1 stands for a node that is none."""
        number = np.full(len(self.plan.vertices) + 1, -1)
        number[self.singular_vertices] = np.arange(len(self.singularities))
        return number[vertices]

    @property
    def singular_places(self) -> Array:
        return self.plan.vertices[self.singular_vertices]

    @cached_property
    def powers(self) -> Array:
        """(singularities, 3)"""
        return np.array([point.powers for point in self.singularities], dtype=float).reshape(-1, 3)

    @property
    def may_be_unbounded(self) -> Array:
        """(singularities, 3) Those at a column's face are bounded, but no finer mesh shows that soon, so they count."""
        at_face = np.array([point.cause == COLUMN_FACE for point in self.singularities], dtype=bool)
        return (self.powers < LOGARITHMIC) | np.outer(at_face, [False, True, True])

    @property
    def steep(self) -> Array:
        """(singularities, 3) the groups of fields whose accuracy is not promised in the zone round a point."""
        return self.powers < 0.8

    @property
    def readable(self) -> Array:
        """(singularities, 3) the groups that settle fast enough for a probe on the point itself to be held to it."""
        return self.powers >= 0.5

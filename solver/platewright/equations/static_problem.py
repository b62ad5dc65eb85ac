"""Deflections on one mesh, for a given contact with the supports."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from platewright.equations.boundary_conditions import BoundaryConditions
from platewright.equations.loading import Loading
from platewright.equations.numbering import Numbering
from platewright.equations.system import System
from platewright.geometry import Array

TRACE = 1e-8
"""A support that has let go keeps this share of the softest stiffness, so that the search never loses the plate."""


@dataclass(frozen=True)
class Contact:
    """Where the supports touch the plate."""

    beds: list[Array]  # for each bed, (rows, points)
    bearings: Array


@dataclass(frozen=True)
class Response:
    """What the plate does under some loads. The last axis of each array is the case."""

    u: Array  # (unknowns, cases)
    bearings: Array  # (bearings, cases) their forces
    beds: list[Array]  # for each, (rows, points, cases) the forces of its springs
    load: Array  # (unknowns, cases) all that the system was solved for

    def of(self, cases: Array) -> Response:
        beds = [forces[..., cases] for forces in self.beds]
        return Response(self.u[:, cases], self.bearings[:, cases], beds, self.load[:, cases])


class StaticProblem:
    def __init__(self, conditions: BoundaryConditions, rigidity: float) -> None:
        self.conditions, self.element, self.rigidity = conditions, conditions.element, rigidity
        self.numbering = Numbering(self.element)
        self.free, self.bearings = self.numbering.free(conditions.holds), conditions.bearings(rigidity)
        self.pulls = np.array([support.tension for support in conditions.plan.model.supports], dtype=bool)
        touching = [np.ones(bed.samples.weights.shape, dtype=bool) for bed in conditions.beds]
        self.bonded = Contact(touching, np.ones(len(conditions.bearing_support), dtype=bool))

    @cached_property
    def traces(self) -> tuple[float, Array]:
        """What is left once they let go: the share of the beds' stiffness, and the flexibility of each bearing."""
        forces, width = self.conditions.bearing_action[:, 0] > 0, self.conditions.plan.geometry.width
        elastic = self.bearings.flexibility[forces & (self.bearings.flexibility > 0)]
        springs = sum(bed.samples.weights.sum() for bed in self.conditions.beds) + (1 / elastic).sum() or np.inf
        trace = TRACE * min(springs, 100 * self.rigidity / width**2)
        return trace / springs, np.where(forces, 1, width**-2) / trace

    def factorised(self, contact: Contact) -> System:
        share, loose = self.traces
        touching = zip(self.conditions.beds, contact.beds, strict=True)
        beds = [bed.samples.times(np.where(on, 1, share)) for bed, on in touching]
        bearings = replace(self.bearings, flexibility=np.where(contact.bearings, self.bearings.flexibility, loose))
        return System(self.element, self.numbering, self.free, [*beds, *self.conditions.hinges], bearings)

    @cached_property
    def system(self) -> System:
        """With every support in contact."""
        return self.factorised(self.bonded)

    def solve(self, system: System, loads: Loading, digits: float) -> Response:
        conditions, numbering = self.conditions, self.numbering
        vector, start = loads.vector.copy(), loads.imposed.copy()
        for bed, spring in zip(conditions.beds, system.springs, strict=False):
            if loads.settlement[bed.support].any():
                vector += spring.load(numbering, loads.settlement[bed.support][None, None])
        support, node = conditions.pinned.T  # a node that several supports hold takes their mean settlement
        start[node * numbering.per_node] = 0
        np.add.at(start, node * numbering.per_node, loads.settlement[support] / np.bincount(node)[node, None])
        gap = loads.settlement[conditions.bearing_support] * conditions.bearing_action[:, :1]
        u, forces = system.solve(vector, gap, numbering.tied(start), digits)
        pressed = zip(system.springs, self.gaps(u, loads), strict=False)
        beds = [spring.weights[..., None] * gap for spring, gap in pressed]
        return Response(u, forces, beds, vector)

    def gaps(self, u: Array, loads: Loading) -> list[Array]:
        """How far the springs of each bed are pressed in."""
        return [bed.samples.read(self.numbering, u) - loads.settlement[bed.support] for bed in self.conditions.beds]

"""Mends the few places where the bars are too wide, by solving the elements there again at a higher degree.

The rim of a patch is held where the solution so far has it, and columns push on the patch with the forces that they
had. Reactions and frequencies stay as they were.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from platewright.adaptivity import pollution
from platewright.adaptivity.error_estimate import Approximation, Part
from platewright.elements.element import Hold
from platewright.elements.hp import Hp
from platewright.elements.hp_basis import basis
from platewright.equations.boundary_conditions import BoundaryConditions
from platewright.equations.cases import loads_of
from platewright.equations.contact import equilibria
from platewright.equations.fronts import Unsolvable
from platewright.equations.numbering import Numbering, Samples
from platewright.equations.static_problem import StaticProblem
from platewright.equations.system import ROUGH_DIGITS
from platewright.geometry import Array, groups
from platewright.mesh import Mesh
from platewright.results.piecewise import Piecewise


def patch_round(mesh: Mesh, corners: Array) -> Array:
    """(elements,) those that touch the marked corners (elements, 4), and all that share a hanging side there."""
    short, long, reached = mesh.hanging.short, mesh.hanging.long, np.zeros(len(mesh.nodes), dtype=bool)
    reached[mesh.cells[corners]] = True
    touched = np.c_[reached[mesh.side_nodes(*np.divmod(short, 4))], corners[long // 4]].any(axis=1)
    patch = np.logical_or.reduce(reached[mesh.cells], axis=1)
    patch[np.c_[short, long][np.isin(long, long[touched])] // 4] = True
    return patch


def with_short_sides(mesh: Mesh, patch: Array, touchy: Array) -> Array:
    """A long side on the rim is held to a kinked shape, which raises a spike. So no `touchy` element has one there."""
    short, long, patch = mesh.hanging.short // 4, mesh.hanging.long // 4, patch.copy()
    while (wanted := patch[long] & touchy[long] & ~patch[short]).any():
        patch[short[wanted]] = True
    return patch


def has_a_rim(mesh: Mesh, patch: Array) -> bool:
    """Whether each separate part of the plate has an element that is not in the patch, and so can hold it."""
    part = groups(len(mesh), mesh.facing // 4)
    return len(np.unique(part[~patch])) == part.max() + 1


class Patch:
    """Its degree is no lower than that of any earlier one."""

    def __init__(self, approximation: Approximation, patch: Array, degree: int) -> None:
        self.approximation, self.elements, self.degree = approximation, np.flatnonzero(patch), degree
        mesh = approximation.domain.mesh
        facing = mesh.facing[patch[mesh.facing // 4].any(axis=1)]
        self._reached = np.union1d(self.elements, facing // 4)
        self._around = Numbering(self._element(self._reached))
        self.element = self._element(self.elements)
        conditions = BoundaryConditions(approximation.domain.plan, self.element, bearings=False)
        conditions.holds += self._rim()
        self.problem = StaticProblem(conditions, approximation.domain.rigidity)

    def _element(self, elements: Array) -> Hp:
        domain, theory = self.approximation.domain, self.approximation.problem.element.theory
        return Hp(domain.mesh.part(elements), domain.properties, domain.zones[elements], theory, self.degree)

    def _rim(self) -> list[Hold]:
        """Only the modes of the solution so far are held: higher ones, held at zero, would raise spikes."""
        mesh, own, degrees = self.approximation.domain.mesh, self.element.mesh, np.repeat(self.approximation.degrees, 4)
        degrees[mesh.twins] = degrees[mesh.twins[:, ::-1]]
        degrees[mesh.hanging.long] = self.degree  # its short sides say more of it than its own degree could hold
        rows, sides = np.nonzero(own.outer & ~mesh.outer[self.elements])
        known = degrees[4 * self.elements[rows] + sides]
        on_sides = self.element.basis.on_sides
        holds = [Hold.each(rows[known == p], on_sides(p)[sides[known == p]]) for p in np.unique(known)]
        rows, corners = np.nonzero(np.isin(own.cells, np.delete(mesh.cells, self.elements, axis=0)))
        return [*holds, Hold.each(rows, corners[:, None])]  # the plate may also go on beyond a mere node

    def _so_far(self, part: Part) -> Array:
        """The patch's unknowns as the whole plate, and then each earlier patch, has left them."""
        whole, around, numbering = self.approximation.problem, self._around, self.problem.numbering
        u, thick = np.zeros((around.total, part.u.shape[1])), self.approximation.domain.thick
        for elements, degree, local in [
            (self._reached, whole.element.degree, whole.numbering.gather(part.u, self._reached)),
            *part.patches,
        ]:
            _, rows, theirs = np.intersect1d(self._reached, elements, return_indices=True)
            places = rows[:, None], basis(degree, thick).places_in(self.element.basis)
            u[around.index[places]] = local[theirs] * around.sign[places][..., None]
        start, rows = np.zeros((numbering.total, u.shape[1])), np.searchsorted(self._reached, self.elements)
        start[numbering.index] = around.gather(around.tied(u), rows) * numbering.sign[..., None]
        return start

    def _bearing_loads(self, forces: Array) -> Array:
        number = np.full(len(self.approximation.domain.mesh), -1)
        number[self.elements] = np.arange(len(self.elements))
        local = np.zeros((*self.problem.numbering.index.shape, forces.shape[1]))
        for bearing, force in zip(self.approximation.problem.conditions.bearing_list, forces, strict=True):
            for rule in bearing.rules:
                if (rows := np.flatnonzero(number[rule.elements] >= 0)).size:
                    pressure = Samples.of_deflection(self.element, rule[rows])
                    np.add.at(local, number[pressure.elements], pressure.local_load(-force[None, None]))
        return self.problem.numbering.assemble(local)

    def mended(self) -> Approximation:
        approximation, problem, (own, *polluted) = self.approximation, self.problem, self.approximation.parts
        loads = loads_of(approximation.domain.plan, problem, approximation.names)
        loads = replace(loads, vector=loads.vector + self._bearing_loads(own.bearings), imposed=self._so_far(own))
        u = np.full((len(approximation.parts), *loads.vector.shape), np.nan)
        given = [(self._bearing_loads(part.bearings), self._so_far(part)) for part in polluted]
        for found in equilibria(problem, loads, np.arange(len(loads.total)), ROUGH_DIGITS):
            u[0][:, found.results] = found.response.u
            for k, source in enumerate(pollution.sources(found, approximation.factors[:, self.elements])):
                forces, start = (values[:, found.results] for values in given[k])
                u[k + 1][:, found.results] = found.under(found.loads.only(source + forces, start), ROUGH_DIGITS).u
        if np.isnan(u).any():
            raise Unsolvable

        local = [problem.numbering.gather(unknowns) for unknowns in u]
        fields = [own.recovered.fields.patched(self.elements, self.element.fields(local[0], loads.spread.temperature))]
        for part, unknowns in zip(polluted, local[1:], strict=True):
            values = part.recovered.fields.values.copy()
            values[self.elements] = pollution.smoothed(self.element.fields(unknowns, np.zeros(1)))
            fields.append(Piecewise(values))
        parts = tuple(
            part.patched(new, (self.elements, self.degree, unknowns))
            for part, new, unknowns in zip(approximation.parts, fields, local, strict=True)
        )
        return replace(approximation, parts=parts)

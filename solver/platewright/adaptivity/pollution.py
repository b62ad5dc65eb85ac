"""The pollution error: that which each element spreads over the whole plate (Babuška and others, 1995).

What an element misses is much like its terms of the highest degree. So those terms of its strains are released, as if
they were a temperature, and the plate's response to that is the estimate. It costs one substitution.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from platewright.equations.boundary_conditions import Bed, BoundaryConditions
from platewright.equations.contact import Equilibrium
from platewright.equations.static_problem import StaticProblem
from platewright.geometry import Array
from platewright.polynomials import gauss, legendres
from platewright.results.domain import Domain
from platewright.results.piecewise import degree_of
from platewright.results.recovered import Recovered
from platewright.results.stations import Stations

REGULAR = 5.0
"""Times the top terms. Fitted to random floors, as the constants of the bars were."""
SINGULAR, MOST = 2.5, 60.0
"""At a singularity the terms beyond the top fall off slowly, so the factor is the first over its `energy`."""
CONTACT = 2.0
"""Times the force that the springs' own points misplace along a line of contact."""
SINKING = 2.0
"""Times what the springs sink that stand for a rigid wall. Where the plate leaves them, the error falls slowly."""


def factors(domain: Domain, strong: Array) -> Array:
    """(1 or 2, elements) on the top terms. The `strong` singularities, which no mesh resolves, have their own row."""
    energy = np.array([point.energy for point in domain.singularities])
    every = np.append(np.clip(SINGULAR / np.maximum(energy, 1e-9), REGULAR, MOST), REGULAR)[domain.innermost]
    apart = np.append(strong, False)[domain.innermost]
    return np.array([every * ~apart, every * apart]) if apart.any() else every[None]


def sources(found: Equilibrium, factors: Array) -> list[Array]:
    """The loads that cause the pollution: (unknowns, results) for each row of the factors."""
    first, *others = _released(found.problem, found.response.u, found.loads.spread.temperature, factors)
    return [first + CONTACT * _misplaced(found) - SINKING * _pushes_of_rigid_walls(found), *others]


def _released(problem: StaticProblem, u: Array, temperature: Array, factors: Array) -> Array:
    """(rows of the factors, unknowns, results) the forces of the top terms, in the slab and in the beams."""
    forces = np.zeros((len(factors), *u.shape))
    for sheet in problem.sheets:
        top = sheet.element.top_forces(sheet.gather(u), temperature)
        for vector, row in zip(forces, factors, strict=True):
            vector[sheet.rows] += sheet.numbering.assemble(top * row[:, None, None])
    if problem.beams:
        forces += [problem.beams.top_forces(u, temperature, row) for row in factors]
    return forces


def _pushes_of_rigid_walls(found: Equilibrium) -> Array | float:
    """Springs of twice the stiffness would push twice as hard at first, and so take out what these have sunk."""
    numbering, beds = found.problem.numbering, zip(found.problem.conditions.beds, found.response.beds, strict=True)
    return sum(numbering.assemble(b.samples.shapes.mT @ f, b.samples.elements) for b, f in beds if b.as_rigid)


def with_pushes(polluted: Recovered, own: Recovered, stations: Stations, beds: Sequence[Bed]) -> Recovered:
    """Those pushes are a part of the walls' reactions, and no load that they must carry."""
    rigid = (
        SINKING * np.isin(np.arange(len(own.reactions)), [bed.support for bed in beds if bed.as_rigid])[:, None, None]
    )
    return replace(
        polluted,
        reactions=polluted.reactions + rigid * own.reactions,
        diagrams=polluted.diagrams + rigid[stations.support] * np.maximum(own.diagrams, 0),
        legs=polluted.legs + rigid[stations.legs.support] * own.legs,
    )


def _misplaced(found: Equilibrium) -> Array | float:
    """The forces of springs that can let go, less what a much finer rule of integration makes of them."""
    problem, u, vector = found.problem, found.response.u, np.zeros_like(found.response.u)
    beds, numbering = problem.conditions.beds, problem.numbering
    gaps = zip(beds, problem.gaps(u, found.loads), strict=True) if not problem.pulls.all() else ()
    lifted = [not (problem.pulls[bed.support] or bed.as_rigid) and gap.min(initial=0) < 0 for bed, gap in gaps]
    if not any(lifted):
        return 0.0
    points = 2 * problem.element.degree + 3
    finer = BoundaryConditions(problem.conditions.plan, problem.element, bearings=False, points=points)
    for k in np.flatnonzero(lifted):
        own, fine = beds[k].samples, finer.beds[k].samples
        vector += numbering.assemble(own.shapes.mT @ found.response.beds[k], own.elements)
        vector -= fine.load(numbering, np.maximum(fine.read(numbering, u) - found.loads.settlement[beds[k].support], 0))
    return vector


def smoothed(fields: Array) -> Array:
    """The bilinear part of polynomials. The rest of a pollution's fields is each element's own error."""
    nodes, weights = gauss(degree_of(fields) + 1)
    along = legendres(gauss(2)[0], 1) * [0.5, 1.5] @ legendres(nodes, 1).T * weights
    return (np.kron(along, along) @ fields.reshape(*fields.shape[:2], -1)).reshape(len(fields), 4, *fields.shape[2:])


def frequency_errors(problem: StaticProblem, modes: Array, factors: Array) -> Array:
    """(rows of the factors, modes) as shares of the frequencies, for modes whose energy uᵀKu is one."""
    return np.abs((modes * _released(problem, modes, np.zeros(1), factors)).sum(axis=1)) / 2

"""Supports that cannot pull: let go wherever one does, and catch the plate wherever it sinks in.

A spring that has let go is the same as one that has not, with a load that takes its force away again. So the factors
of full contact serve every result, and only those loads are sought. Where that is slow, as on stiff walls, or where a
column lets go, a result gets factors of its own, and the search goes on from those.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from platewright.equations.fronts import Unsolvable
from platewright.equations.springs import LooseSprings
from platewright.equations.static_problem import Contact, Loading, Response, StaticProblem
from platewright.equations.system import System
from platewright.geometry import Array

FACTORISATIONS = 60
"""The most for one result."""
TOGETHER = 6
"""So many results share a substitution."""
MISPLACED, ROUGHLY = 1e-5, 0.02
"""Of the load: the force that may still be misplaced when a search ends, for a result and for an estimate of error."""


@dataclass(frozen=True)
class Equilibrium:
    """Of the `results` that one system serves."""

    problem: StaticProblem
    system: System
    results: Array
    loads: Loading
    response: Response
    touching: Array | None = None  # (springs, results) of those that can let go
    held: Array | bool = True  # (bearings, 1) those that touch

    @staticmethod
    def bonded(problem: StaticProblem, loads: Loading, digits: float) -> Equilibrium:
        response = problem.solve(problem.system, loads, digits)
        return Equilibrium(problem, problem.system, np.arange(len(loads.total)), loads, response)

    def of(self, chosen: Array) -> Equilibrium:
        """Of some of its results."""
        if chosen.all():
            return self
        touching = None if self.touching is None else self.touching[:, chosen]
        loads, response = self.loads.of(chosen), self.response.of(chosen)
        return replace(self, results=self.results[chosen], loads=loads, response=response, touching=touching)

    def under(self, loads: Loading, digits: float) -> Response:
        """The response to other loads, one for each result, with each contact as it is."""
        response = self.problem.solve(self.system, loads, digits)
        if self.touching is not None:
            springs = LooseSprings(self.problem, self.system)
            searches = springs.searches(response, loads, ROUGHLY, self.touching)
            response = springs.relieved(response, loads, searches, digits)
        return replace(response, bearings=response.bearings * self.held)


def equilibria(problem: StaticProblem, loads: Loading, results: Array, digits: float) -> Iterator[Equilibrium]:
    """Of each of those results that has one."""
    if problem.pulls.all():
        yield Equilibrium.bonded(problem, loads, digits)
        return
    for start in range(0, len(results), TOGETHER):
        found, unsettled = _tried(problem, problem.bonded, loads, results[start : start + TOGETHER], digits)
        yield from found
        for result, contact in unsettled.items():
            yield from _on_its_own(problem, contact, loads, result, digits)


def _on_its_own(
    problem: StaticProblem, contact: Contact, loads: Loading, result: int, digits: float
) -> list[Equilibrium]:
    for _ in range(FACTORISATIONS):
        try:
            found, unsettled = _tried(problem, contact, loads, np.array([result]), digits)
        except Unsolvable:
            break
        if not unsettled:
            return found
        contact = unsettled[result]
    return []


def _tried(
    problem: StaticProblem, contact: Contact, loads: Loading, results: Array, digits: float
) -> tuple[list[Equilibrium], dict[int, Contact]]:
    """With the factors of one contact: the results that settle, and for those that may yet, the contact to try next."""
    system = problem.system if contact is problem.bonded else problem.factorised(contact)
    conditions, springs, loads = problem.conditions, LooseSprings(problem, system), loads.of(results)
    response = problem.solve(system, loads, digits)
    searches = springs.searches(response, loads, min(MISPLACED, conditions.plan.model.analysis.accuracy / 100))
    response, held = springs.relieved(response, loads, searches, digits), contact.bearings[:, None]

    pushes = np.zeros((len(problem.pulls), len(results)))
    np.add.at(pushes, conditions.bearing_support, response.bearings * conditions.bearing_action[:, :1])
    bearings = ((pushes >= 0) | problem.pulls[:, None])[conditions.bearing_support]
    gaps, same = springs.gaps(response.u, loads), (bearings == held).all(axis=0)
    overturns = same & [search.overturns for search in searches]
    settled = same & ~overturns & [search.agrees_with(true) for search, true in zip(searches, gaps.T, strict=True)]
    touching = np.column_stack([search.touching for search in searches])
    response = replace(response, bearings=response.bearings * held)
    found = Equilibrium(problem, system, results, loads, response, touching, held)
    unsettled = {
        results[k]: springs.contact(touching[:, k], bearings[:, k]) for k in np.flatnonzero(~settled & ~overturns)
    }
    return [found.of(settled)] if settled.any() else [], unsettled

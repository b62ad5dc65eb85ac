"""One solve of the whole plate, with the estimate of its error."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from platewright.adaptivity import pollution
from platewright.elements.hp import Hp
from platewright.equations.cases import in_equilibrium
from platewright.equations.modes import mode_shapes, vibrate
from platewright.equations.recovery import Recovery
from platewright.equations.statics import Statics
from platewright.equations.system import ROUGH_DIGITS
from platewright.geometry import Array
from platewright.results.domain import Domain
from platewright.results.fields import Estimate
from platewright.results.reactions import Stations
from platewright.results.solution import Solution, solution_of
from platewright.results.state import State


@dataclass(frozen=True)
class Part:
    """The solution itself, or an estimate of its pollution. The last axis of each array is the result."""

    state: State
    u: Array  # of the whole plate's solve
    bearings: Array
    patches: tuple[tuple[Array, int, Array], ...] = ()  # their elements, degree, and (elements, unknowns, results)

    def map(self, linear: Callable[[Array], Array]) -> Part:
        patches = tuple((elements, degree, linear(u)) for elements, degree, u in self.patches)
        return Part(self.state.map(linear), linear(self.u), linear(self.bearings), patches)

    @staticmethod
    def side_by_side(parts: tuple[Part, ...]) -> Part:
        if len(parts) == 1:
            return parts[0]
        states, u, bearings = zip(*((part.state, part.u, part.bearings) for part in parts), strict=True)
        return Part(State.side_by_side(states), np.hstack(u), np.hstack(bearings))


@dataclass(frozen=True)
class Modes:
    frequencies: Array
    shapes: Array  # (elements, Gauss points, modes) w
    errors: Array  # (pollutions, modes) as shares of the frequencies


@dataclass(frozen=True)
class Solved:
    domain: Domain
    statics: Statics
    stations: Stations
    factors: Array  # (pollutions, elements) on the top terms
    names: list[str]  # of the results
    parts: tuple[Part, ...]  # the solution, its pollution, and that of the slow singularities if there are any
    modes: Modes
    degrees: Array = field(repr=False)  # (elements,)

    @property
    def has_slow_part(self) -> bool:
        return len(self.parts) > 2

    def solution(self, slow: bool = True) -> Solution:
        """Its bars take in the slow singularities' pollution, or leave it out."""
        state, *polluted = (part.state for part in self.parts[: 2 + slow])
        shares = self.modes.errors[: 1 + slow].sum(axis=0)
        errors = (shares + 0.2 * shares.max(initial=0) + self.domain.floor) * self.modes.frequencies
        frequencies = tuple(map(Estimate, self.modes.frequencies.tolist(), errors.tolist()))
        unknowns = self.statics.free.shape[1]
        return solution_of(
            self.domain, self.stations, unknowns, self.names, state, polluted, frequencies, self.modes.shapes
        )


def solve_whole(domain: Domain, statics: Statics, factors: Array) -> Solved:
    """`factors` are those of the pollution."""
    stations = Stations(domain.plan)
    recovery, names, batches = Recovery(statics, stations), [], []
    for own, found, state in in_equilibrium(domain.plan, recovery):
        parts = [Part(state, found.response.u, found.response.bearings)]
        for loads in map(found.loads.only, pollution.sources(found, factors)):
            response = found.under(loads, ROUGH_DIGITS)
            state = recovery.state(found.system, loads, response)
            parts.append(
                Part(replace(state, fields=state.fields.map(pollution.smoothed)), response.u, response.bearings)
            )
        names += own
        batches.append(parts)
    joined = tuple(map(Part.side_by_side, zip(*batches, strict=True)))
    degrees = np.full(len(domain.mesh), statics.element.degree)
    return Solved(domain, statics, stations, factors, names, joined, modes_of(domain, statics, factors), degrees)


def modes_of(domain: Domain, statics: Statics, factors: Array) -> Modes:
    element = statics.element
    assert isinstance(element, Hp)
    if not domain.plan.site.model.analysis.modes:
        return Modes(
            np.zeros(0), np.zeros((len(domain.mesh), (element.degree + 1) ** 2, 0)), np.zeros((len(factors), 0))
        )
    frequencies, u = vibrate(domain.plan, statics.system)
    errors = pollution.frequency_errors(element, statics.numbering, u, factors)
    return Modes(frequencies, mode_shapes(statics.system, u), errors)

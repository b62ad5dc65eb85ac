"""The search for the loads that make up for springs which a system has, but which have let go; or the other way round.

It is Galerkin's method among the loads that were tried so far, with Newton's for those few equations. Each new try is
what the last one left unbalanced, so it gains as conjugate gradients do, and loses nothing when the contact changes.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from platewright.equations.static_problem import Contact, Loading, Response, StaticProblem
from platewright.equations.system import System
from platewright.geometry import Array

TRIES, NEWTON_STEPS, CUTS = 40, 20, 16


class LooseSprings:
    """Those of all the beds that can let go, end to end. Arrays are (springs, results)."""

    def __init__(self, problem: StaticProblem, system: System) -> None:
        self.problem, self.system, beds = problem, system, problem.conditions.beds
        self._beds = [k for k, bed in enumerate(beds) if not problem.pulls[bed.support]]
        self._samples = [beds[k].samples for k in self._beds]
        self.stiffness = self._joined([samples.weights for samples in self._samples], 1)[:, 0]
        self.trace = self.stiffness * problem.traces[0]
        self.assumed = self._joined([system.springs[k].weights for k in self._beds], 1)[:, 0]

    @staticmethod
    def _joined(parts: Sequence[Array], count: int) -> Array:
        return np.concatenate([np.zeros((0, count)), *(part.reshape(-1, count) for part in parts)])

    def _split(self, values: Array) -> list[Array]:
        parts = np.split(values, np.cumsum([samples.weights.size for samples in self._samples]))
        return [part.reshape(*s.weights.shape, values.shape[1]) for s, part in zip(self._samples, parts, strict=False)]

    def _vector(self, forces: Array) -> Array:
        numbering, vector = self.problem.numbering, np.zeros((self.problem.numbering.total, forces.shape[1]))
        for samples, part in zip(self._samples, self._split(forces), strict=True):
            vector += numbering.assemble(samples.shapes.mT @ part, samples.elements)
        return vector

    def gaps(self, u: Array, loads: Loading) -> Array:
        gaps = self.problem.gaps(u, loads)
        return self._joined([gaps[k] for k in self._beds], u.shape[1])

    def contact(self, touching: Array, bearings: Array) -> Contact:
        beds = list(self.problem.bonded.beds)
        for k, part in zip(self._beds, self._split(touching[:, None]), strict=True):
            beds[k] = part[..., 0]
        return Contact(beds, bearings)

    def searches(self, response: Response, loads: Loading, share: float, touching: Array | None = None) -> list[Search]:
        """For each result, from the system's own response, until the misplaced force is under a `share` of the load."""
        gaps = self.gaps(response.u, loads).T.copy()
        sizes = np.where(loads.gross > 0, loads.gross, np.abs(gaps) @ self.assumed)
        fixed = [None] * len(gaps) if touching is None else touching.T
        searches = [Search(self, *given, share) for given in zip(gaps, fixed, sizes, strict=True)]
        for _ in range(TRIES):
            if not (going := [search for search in searches if not (search.settled or search.overturns)]):
                break
            forces = np.column_stack([search.unbalanced for search in going])
            u = self.system.estimate(self._vector(forces), np.zeros((len(self.system.flexibility), len(going))))[0]
            sinkings = self._joined([samples.read(self.problem.numbering, u) for samples in self._samples], len(going))
            for search, force, sinking in zip(going, forces.T.copy(), sinkings.T.copy(), strict=True):
                search.add(force, sinking)
        return searches

    def relieved(self, response: Response, loads: Loading, searches: Sequence[Search], digits: float) -> Response:
        """With the loads that were found. Springs that have let go carry nothing, not even their trace."""
        forces = np.column_stack([search.load * (not search.overturns) for search in searches])
        if forces.any():
            relieving = replace(loads, vector=loads.vector + self._vector(forces))
            response = self.problem.solve(self.system, relieving, digits)
        beds, touching = list(response.beds), np.column_stack([search.touching for search in searches])
        for k, relief, pressed in zip(self._beds, self._split(forces), self._split(touching), strict=True):
            beds[k] = np.where(pressed, beds[k] - relief, 0.0)
        return replace(response, beds=beds)


class Search:
    """For one result. If it is told which springs are `touching`, that stays so."""

    def __init__(self, springs: LooseSprings, gaps: Array, touching: Array | None, size: float, share: float) -> None:
        self._springs, self._first, self._fixed, self._size, self._share = springs, gaps, touching, size, share
        self._loads, self._sinkings = np.empty((2, TRIES, len(gaps)))  # orthonormal in their work
        self._amounts, self.gaps = np.zeros(0), gaps
        self.settled, self.overturns = not self.load.any(), False

    @property
    def touching(self) -> Array:
        return self.gaps >= 0 if self._fixed is None else self._fixed

    @property
    def _surplus(self) -> Array:
        """The stiffness that the system has, and should not."""
        return self._springs.assumed - np.where(self.touching, self._springs.stiffness, self._springs.trace)

    @property
    def load(self) -> Array:
        return self._surplus * self.gaps

    @property
    def unbalanced(self) -> Array:
        return self.load - self._amounts @ self._loads[: len(self._amounts)]

    def _is_slight(self, sinking: Array, times: float = 1.0) -> bool:
        stiffness = np.maximum(self._springs.assumed, self._springs.stiffness * self.touching)
        return bool(stiffness @ np.abs(sinking) <= times * self._share * self._size)

    def agrees_with(self, gaps: Array) -> bool:
        """Whether a polished solve bears it out. The search itself trusts the factors, which may have lost digits."""
        return self.settled and self._is_slight(gaps - self.gaps, 3)

    def add(self, load: Array, sinking: Array) -> None:
        n, self.settled = len(self._amounts), self._is_slight(sinking)
        known = self._sinkings[:n] @ load
        load, sinking = load - known @ self._loads[:n], sinking - known @ self._sinkings[:n]
        if (work := load @ sinking) > 1e-12 * known @ known:
            self._loads[n], self._sinkings[n] = load / work**0.5, sinking / work**0.5
            self._amounts, n = np.append(self._amounts, 0), n + 1
        self._balance()

    @property
    def _energy(self) -> float:
        return float(self._amounts @ self._amounts - self.load @ self.gaps)

    def _move_to(self, amounts: Array) -> None:
        self._amounts, self.gaps = amounts, self._first + amounts @ self._sinkings[: len(amounts)]

    def _balance(self) -> None:
        """Newton's method. A step that changes the contact is cut short until it lowers the energy, or it may cycle."""
        for _ in range(NEWTON_STEPS):
            surplus, touching, start, energy = self._surplus, self.touching, self._amounts, self._energy
            differing = np.flatnonzero(surplus)
            sinkings, surplus, gaps = self._sinkings[: len(start), differing], surplus[differing], self.gaps[differing]
            tangent = (1 + 1e-13) * np.eye(len(start)) - sinkings * surplus @ sinkings.T
            step = np.linalg.solve(tangent, sinkings @ (surplus * gaps) - start)
            self._move_to(start + step)
            if (touching == self.touching).all():
                # If the best of these few shapes hangs on the springs' trace, the best of all can only sink further.
                hanging = float(self._springs.trace @ np.abs(self.gaps))
                self.overturns = self._fixed is None and hanging > 0.01 * self._size > 0
                return
            for share in 0.25 ** np.arange(1, CUTS):
                if self._energy <= energy:
                    break
                self._move_to(start + share * step)

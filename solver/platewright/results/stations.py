"""The places at which reactions are read along walls and edges, and at their corners."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from platewright.geometry import Array
from platewright.mesh import Plan
from platewright.model import EdgeSupport, LineSupport, PointSupport
from platewright.results.legs import Legs, chains_of


class Run(NamedTuple):
    """Stations in a row. Each stands for a `step` of its edge or wall."""

    support: int
    chain: int
    step: float
    distance: Array
    z: Array


@dataclass(frozen=True, eq=False)
class Stations:
    """They depend on the plan alone, so that two meshes can be compared."""

    plan: Plan

    @cached_property
    def legs(self) -> Legs:
        return Legs(self.plan)

    @cached_property
    def runs(self) -> list[Run]:
        geometry, runs = self.plan.geometry, []
        for k, support in enumerate(geometry.model.supports):
            held = self.plan.pieces[self.plan.pieces_of(("supports", k))]
            for number, chain in enumerate(chains_of(self.plan, support)):
                start, end = getattr(support, "between", None) or (0.0, np.inf)
                end = min(end, chain.length.sum())
                count = int(np.clip(60 * (end - start) / geometry.size, 10, 120)) | 1
                distance = start + (end - start) * (np.arange(count) + 0.5) / count
                curve, z = np.searchsorted(np.cumsum(chain.length), distance), chain.along(distance)
                on = held[:, None].distance(z).min(axis=0, initial=np.inf) <= 2 * geometry.tolerance
                on &= (chain[:, None].distance(z) <= 1e-3 * geometry.tolerance).argmax(
                    axis=0
                ) >= curve  # not doubled back
                parts = np.split(np.arange(count), np.flatnonzero(np.diff(on)) + 1)
                runs += [
                    Run(k, number, (end - start) / count, distance[part], z[part]) for part in parts if on[part[0]]
                ]
        return runs

    @cached_property
    def support(self) -> Array:
        return np.array([run.support for run in self.runs for _ in run.z], dtype=int)

    @cached_property
    def z(self) -> Array:
        return np.concatenate([np.zeros(0, dtype=complex), *(z for *_, z in self.runs)])

    @cached_property
    def shared(self) -> Array:
        """(corners,) whether another support holds the same vertex."""
        return np.bincount(self.corners[:, 1])[self.corners[:, 1]] > 1

    @cached_property
    def corners(self) -> Array:
        """(corners, 2) a support, and a vertex of the plan that it holds rigidly."""
        found: list[tuple[int, int]] = []
        for k, support in enumerate(self.plan.model.supports):
            if isinstance(support, PointSupport) and support.stiffness is None and support.tension:
                found.append((k, self.plan.vertex_of["supports", k]))
            elif isinstance(support, EdgeSupport | LineSupport) and support.is_rigid:
                found += [(k, vertex) for vertex in np.unique(self.plan.ends[self.plan.pieces_of(("supports", k))])]
        return np.array(found, dtype=int).reshape(-1, 2)

"""The pieces of a plan cut into segments that triangles can safely be built on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from platewright.geometry import Array, Curves, pairs, points_near, stretches
from platewright.mesh.boundaries import Boundaries
from platewright.mesh.sizes import Sizes


@dataclass(frozen=True)
class Segments:
    """Cuts at the parameters `s` of the pieces `piece`. Nodes are the plan's vertices, and then the cuts."""

    plan: Boundaries
    piece: Array
    s: Array

    @staticmethod
    def of(plan: Boundaries, sizes: Sizes) -> Segments:
        """Segments two elements long, since each triangle is split afterwards."""
        widest = np.where(plan.firm, np.pi / 8, np.pi / 4)
        least = np.maximum(1, np.ceil(np.abs(plan.pieces.turn) / widest - 1e-6)).astype(int)
        parts, piece = plan.pieces.divided(least)
        bent = parts.turn != 0  # an arc's segments are short whatever the size, and their neighbours must follow
        sizes = sizes.finer(parts[bent].at(0.0), 0.7 * np.maximum(parts.length, plan.detail[piece] / 4)[bent])
        return Segments(plan, *sizes.divide(plan.pieces, 2.0, least)).untangled()

    @cached_property
    def nodes(self) -> Array:
        return np.r_[self.plan.vertices, self.plan.pieces[self.piece].at(self.s)]

    @cached_property
    def _steps(self) -> tuple[Array, Array, Array]:
        piece, span, cuts = stretches(len(self.plan.pieces), self.piece, self.s)
        node = np.r_[self.plan.ends[:, 0], len(self.plan.vertices) + np.arange(len(self.s)), self.plan.ends[:, 1]]
        return piece, span, node[cuts]

    @property
    def owner(self) -> Array:
        return self._steps[0]

    @property
    def ends(self) -> Array:
        return self._steps[2]

    @cached_property
    def curves(self) -> Curves:
        turn = self.plan.pieces.turn[self.owner] * np.diff(self._steps[1])[:, 0] / 2
        return Curves(self.nodes[self.ends[:, 0]], self.nodes[self.ends[:, 1]], turn)

    @property
    def bent(self) -> Array:
        """Whether a segment departs from its chord by enough to matter."""
        return self.curves.sagitta > self.plan.tolerance / 4

    def cut(self, segments: Array, s: Array | float = 0.0) -> Segments:
        low, high = self._steps[1][segments].T
        added = low + (high - low) * (1 + s) / 2
        return replace(self, piece=np.r_[self.piece, self.owner[segments]], s=np.r_[self.s, added])

    def untangled(self) -> Segments:
        """Cut until nodes face each other across thin gaps, no chords cross, and arcs at cusps are all but straight."""
        segments = self
        for _ in range(40):
            chosen, s = segments._facing()
            if not chosen.size:
                tangled_arcs = segments.tangled() & (segments.curves.turn != 0)
                chosen = np.flatnonzero(tangled_arcs | segments._at_cusp() & segments.bent)
                s = np.zeros(len(chosen))
            if not chosen.size:
                break
            segments = segments.cut(chosen, s)
        return segments

    def _facing(self) -> tuple[Array, Array]:
        """Segments that pass close by a node, and where. Left whole, they would give all but flat triangles."""
        curves = self.curves
        segment, node = points_near(curves, self.nodes, curves.length / 8 + curves.sagitta)
        s = curves[segment].nearest(self.nodes[node])
        room = (1 - np.abs(s)) * curves.length[segment] / 2
        slope = np.abs(curves[segment].at(s) - self.nodes[node]) / np.maximum(room, 1e-300)
        close = np.flatnonzero((slope < 0.25) & (room > self.plan.tolerance))
        close = close[np.argsort(slope[close])]
        chosen, first = np.unique(segment[close], return_index=True)
        return chosen, s[close][first]

    def tangled(self) -> Array:
        """Segments whose chord meets another chord elsewhere than at a shared end, or has a node under its arc."""
        curves = self.curves
        chords = shapely.linestrings(pairs(self.nodes[self.ends]))
        one, other = shapely.STRtree(chords).query(chords, predicate="intersects")
        shared = (self.ends[one, :, None] == self.ends[other, None, :]).sum(axis=(1, 2))
        segment, node = points_near(curves, self.nodes, curves.sagitta)
        u = (self.nodes[node] - curves.start[segment]) / curves.half_chord[segment] - 1
        a = curves.turn[segment]
        under = (u.imag * a < 0) & (np.abs(u) ** 2 - 1 < 2 * u.imag / np.tan(np.where(a == 0, 1, a)))
        under &= (self.ends[segment] != node[:, None]).all(axis=1)
        return np.isin(np.arange(len(curves)), np.r_[one[(one != other) & (shared != 1)], segment[under]])

    def _at_cusp(self) -> Array:
        node, leaving = self.ends.T.ravel(), np.r_[self.curves.tangent(-1.0), -self.curves.tangent(1.0)]
        order = np.lexsort((np.angle(leaving * np.exp(1j)), node))  # turned, to keep the branch cut off the axes
        one, other = order[:-1], order[1:]
        sharp = (node[one] == node[other]) & (np.abs(np.angle(leaving[one] / leaving[other])) < 0.02)
        return np.isin(np.arange(len(self.ends)), np.r_[one[sharp], other[sharp]] % len(self.ends))

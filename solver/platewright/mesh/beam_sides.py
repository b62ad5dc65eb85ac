"""The sides of a mesh that beams lie on, in order along each beam."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from platewright.geometry import Array, Curves, dot
from platewright.mesh.mesh import Mesh
from platewright.mesh.plan import Plan


def distances_along(axis: Curves, parts: Curves) -> Array:
    """(parts, 2) of the start and the end of curves that each lie along one curve of the axis."""
    curve = axis[:, None].distance(parts.at(0.0)).argmin(axis=0)
    own, ends = axis[curve, None], np.c_[parts.start, parts.end]
    return (np.cumsum(axis.length) - axis.length)[curve, None] + own.length * (1 + own.nearest(ends)) / 2


@dataclass(frozen=True, eq=False)
class BeamSides:
    """Arrays are (sides,). Where two beams share a side, it has a row for each."""

    beam: Array
    elements: Array
    sides: Array
    pieces: Array
    forward: Array  # whether the side, which runs anticlockwise round its element, runs as the beam does
    curves: Curves  # in the beam's direction, like the next two
    nodes: Array  # (sides, 2)
    span: Array  # (sides, 2) distances along the beam

    @staticmethod
    def of(plan: Plan, mesh: Mesh) -> BeamSides:
        elements, sides = mesh.along(plan.beam_pieces)
        pieces, curves = mesh.pieces[elements, sides], mesh.sides[elements, sides]
        found = [(np.zeros(0, dtype=int), np.zeros((0, 2)))]
        for k in range(len(plan.model.beams)):
            own = plan.pieces_of(("beams", k))
            rows = np.flatnonzero(np.isin(pieces, own))
            ends = distances_along(plan.geometry.axis(k), plan.pieces[own])[np.searchsorted(own, pieces[rows])]
            s = plan.pieces[pieces[rows], None].nearest(np.c_[curves.start[rows], curves.end[rows]])
            span = ends[:, :1] + np.diff(ends) * (1 + s) / 2
            order = np.argsort(span.sum(axis=1))
            found.append((rows[order], span[order]))
        beam = np.repeat(np.arange(-1, len(found) - 1), [len(rows) for rows, _ in found])
        rows, span = map(np.concatenate, zip(*found, strict=True))
        forward, nodes = span[:, 0] < span[:, 1], mesh.side_nodes(elements[rows], sides[rows])
        nodes = np.where(forward[:, None], nodes, nodes[:, ::-1])
        along = Curves(mesh.nodes[nodes[:, 0]], mesh.nodes[nodes[:, 1]], np.where(forward, 1, -1) * curves.turn[rows])
        return BeamSides(beam, elements[rows], sides[rows], pieces[rows], forward, along, nodes, np.sort(span))

    def __len__(self) -> int:
        return len(self.beam)

    @property
    def sense(self) -> Array:
        return np.where(self.forward, 1, -1)

    @property
    def is_joined(self) -> Array:
        """Whether each goes straight on from the one before."""
        ahead = dot(self.curves[:-1].direction(1.0), self.curves[1:].direction(-1.0)) > 1 - 1e-6
        return np.r_[False, ahead & (self.beam[1:] == self.beam[:-1]) & (self.nodes[1:, 0] == self.nodes[:-1, 1])]

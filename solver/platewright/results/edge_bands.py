"""The forces along free edges and steps that a section's shear takes in, in thin theory."""

from __future__ import annotations

import numpy as np

from platewright.geometry import Array, Curves, cross, dot, points_near
from platewright.mesh.locate import trace
from platewright.polynomials import gauss
from platewright.results.domain import Domain
from platewright.results.fields import cut_axes
from platewright.results.plate_field import PlateField

ENDS = np.array([-1.0, 1.0])


def _offset(curves: Curves, left: Array) -> Curves:
    """Parallel curves at those distances."""
    return Curves(
        curves.start + 1j * left * curves.direction(-1.0),
        curves.end + 1j * left * curves.direction(1.0),
        curves.turn + 0 * left,
    )


def _lengthened(lines: Curves, reach: float) -> Curves:
    """An end that was typed a hair short of an edge still takes its band."""
    first, last = np.full(len(lines), -1.0), np.ones(len(lines))
    if lines.start[0] != lines.end[-1]:
        first[0] -= 2 * reach / lines.length[0]
        last[-1] += 2 * reach / lines.length[-1]
    return lines.between(first, last)


def parallel_cuts(domain: Domain, lines: Curves, left: Array) -> Curves:
    """At those distances, one after the other."""
    cuts = _offset(_lengthened(lines, domain.band_reach), left[:, None])
    return Curves(cuts.start.ravel(), cuts.end.ravel(), cuts.turn.ravel())


class BandCrossings:
    """Thin theory shrinks the band of shear along a free or soft edge to a force: the twisting moment there.

    At a step in the plate, a beam or a hinge, each side has such a force, and their difference is left.
    """

    def __init__(self, domain: Domain, lines: Curves, width: float, count: int) -> None:
        mesh, geometry, (offsets, weights) = domain.mesh, domain.geometry, gauss(count)
        found = trace(mesh, parallel_cuts(domain, lines, width / 2 * offsets), geometry.tolerance)
        share = weights[found.line // len(lines)] / max(weights[np.unique(found.line // len(lines))].sum(), 1e-300)
        ends, tangent = (
            np.r_[found.stretches.start, found.stretches.end],
            found.stretches.direction(ENDS[:, None]).ravel(),
        )

        elements, sides = np.nonzero(np.isin(mesh.pieces, domain.twisted))
        side, end = points_near(mesh.sides[elements, sides], ends, 1e-7 * geometry.size)
        boundary = mesh.sides[elements[side], sides[side]]
        along = np.exp(1j * np.angle(boundary.tangent(boundary.nearest(ends[end]))))
        # An edge counts where the cut enters the plate across it, and not where the cut runs along a band itself.
        inward = np.where(end < len(share), 1, -1) * cross(along, tangent[end])
        in_a_band = end[(np.abs(inward) <= 1e-6) & mesh.outer[elements[side], sides[side]]]
        crossed = (inward > 1e-6) & ~np.isin(end, in_a_band)
        kept = np.flatnonzero(crossed)[np.unique(end[crossed], return_index=True)[1]]
        self._elements = elements[side[kept]]
        self._points = mesh.invert(self._elements, ends[end[kept], None])[0]
        sense = -np.sign(dot(along, -1j * tangent[end])) * np.tile(share, 2)[end]
        self._factors = cut_axes(along[kept])[:, 3] * sense[kept, None]

    def force(self, field: PlateField) -> tuple[float, float]:
        basic, bars = (read(self._elements, self._points)[:, 0, :6] for read in (field.basic, field.bars))
        return float((self._factors * basic).sum()), float((np.abs(self._factors) * bars).sum())

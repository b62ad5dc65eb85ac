"""A traced loop as a shape of the model: no needless corners, and arcs for curves drawn as straight pieces."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from platewright.geometry import Array, Curves, pairs
from platewright.model import Circle, Polygon, Rectangle

MAX_BEND = np.radians(31)
"""A polygon of fewer than twelve sides is meant as a polygon."""
MIN_FACETS = 4
FINE = 50
"""Nobody means the corners of pieces that are shorter than this many tolerances."""


@dataclass(frozen=True)
class Run:
    """Straight pieces whose corners lie on one circle."""

    pieces: Array
    arcs: Curves
    is_fine: bool  # the pieces are so short that the arcs move nothing


def _bends(loop: Curves) -> Array:
    """The angle at the start of each piece."""
    return np.angle(loop.tangent(-1.0) / np.roll(loop.tangent(1.0), 1))


def merged(loop: Curves) -> Curves:
    """Neighbours on one line or one circle become one piece. A whole circle becomes two halves."""
    curvature = loop.turn / loop.length
    alike = np.abs(curvature - np.roll(curvature, 1)) <= 1e-6 * np.abs(curvature)
    starts = np.flatnonzero(~alike | (np.abs(_bends(loop)) > 1e-6))
    if len(starts) < 2:
        centre = loop.start[0] + loop.half_chord[0] * (1 + 1j / np.tan(loop.turn[0]))
        ends = centre + abs(loop.start[0] - centre) * np.array([1, -1], dtype=complex)
        return Curves(ends, ends[::-1], np.full(2, np.pi / 2))
    turn = np.add.reduceat(np.roll(loop.turn, -starts[0]), starts - starts[0])
    return Curves(loop.start[starts], np.roll(loop.start[starts], -1), turn)


def faceted_runs(loop: Curves, tolerance: float) -> list[Run]:
    bend, length, straight = _bends(loop), loop.length, loop.turn == 0
    ratio = np.abs(np.log(length / np.roll(length, 1)))
    fine = np.maximum(length, np.roll(length, 1)) < FINE * tolerance
    gentle = straight & np.roll(straight, 1) & (np.abs(bend) < MAX_BEND) & (fine | (ratio < np.log(2.5)))
    order = np.roll(np.arange(len(loop)), -int(np.where(gentle, ratio, np.inf).argmax()))
    found = []
    for stretch in np.split(order, np.flatnonzero(~gentle[order])):
        while len(stretch) >= MIN_FACETS:
            good, bad, trial, run = 0, len(stretch) + 1, MIN_FACETS, None
            while bad - max(good, MIN_FACETS - 1) > 1:
                if (fit := _run(loop, stretch[:trial], tolerance)) is None:
                    bad = trial
                else:
                    good, run = trial, fit
                trial = min(2 * good, (good + bad) // 2)
            found += [run] if run else []
            stretch = stretch[max(good, 1) :]
    return found


def _run(loop: Curves, pieces: Array, tolerance: float) -> Run | None:
    facets, count = loop[pieces], len(pieces)
    z = np.append(facets.start, facets.end[-1])
    if z[0] == z[-1]:
        a, b, c = z[[0, count // 3, 2 * count // 3]]
        turn = Curves.through(a, b, c).turn
        arcs = Curves(np.array([a, c]), np.array([c, a]), np.array([turn, np.copysign(np.pi, turn) - turn]))
    else:
        arcs = Curves.through(z[:1], z[[count // 2]], z[-1:])
    corners, middles = (arcs[:, None].distance(points).min(axis=0).max() for points in (z, facets.at(0.0)))
    fine = max(corners, middles) < tolerance / 4 and facets.length.max() < FINE * tolerance
    return Run(pieces, arcs, fine) if fine or corners <= min(tolerance, middles / 3) else None


def path_runs(path: Curves, tolerance: float) -> list[Run]:
    """The runs of a chain that may be open. An arc closes it, so that no run goes round its ends."""
    if path.start[0] == path.end[-1]:
        return faceted_runs(path, tolerance)
    return faceted_runs(Curves.joined([path, Curves.path([path.end[-1], path.start[0]], [1.0])]), tolerance)


def with_arcs(chain: Curves, runs: list[Run]) -> Curves:
    """The chain with arcs in place of those runs."""
    kept = np.setdiff1d(np.arange(len(chain)), [piece for run in runs for piece in run.pieces])
    place = np.concatenate([kept, *(np.full(len(run.arcs), run.pieces[0]) for run in runs)])
    return Curves.joined([chain[kept], *(run.arcs for run in runs)])[np.argsort(place, kind="stable")]


def coordinates(z: Array, size: float, origin: complex = 0) -> list[list[float]]:
    """Points from an origin, without the round-off of the transforms that placed them."""
    digits = min(10 - int(np.log10(size)), 14 - int(np.log10(max(np.abs(z).max(), size))))
    return (pairs(z - origin).round(digits) + 0.0).tolist()


def shape_of(loop: Curves, size: float, origin: complex) -> Circle | Polygon | Rectangle:
    if len(loop) == 2 and np.allclose(loop.turn, np.pi / 2, rtol=0, atol=1e-9):
        centre, (radius, _) = coordinates(np.array([loop.start.mean(), abs(loop.half_chord[0]) + origin]), size, origin)
        return Circle(center=centre, radius=radius)
    points = np.array(coordinates(loop.start, size, origin))
    if len(loop) == 4 and not loop.turn.any() and (points == np.roll(points, 1, axis=0)).any(axis=1).all():
        corner, sides = coordinates(np.array([points.min(axis=0), np.ptp(points, axis=0)]) @ [1, 1j], size)
        return Rectangle(corner=corner, size=sides)
    return Polygon(points=np.c_[points, np.tan(loop.turn / 2).round(13) + 0.0].tolist())

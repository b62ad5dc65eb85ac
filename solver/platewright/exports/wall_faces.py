"""The two faces of a wall as exact lines and arcs, mitred at its corners."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from platewright.geometry import Curves, crossings

_MITRE = 5
"""In offsets from the corner. One that is sharper is cut off."""


def wall_outlines(axes: list[Curves], thickness: float) -> Iterator[Curves]:
    """Closed loops: one round a wall that has ends, and one for each face of a wall that closes on itself."""
    tolerance = 1e-6 * thickness
    for axis in _chained(axes, tolerance):
        closed = bool(abs(axis.end[-1] - axis.start[0]) <= tolerance)
        back = Curves(axis.end, axis.start, -axis.turn)[::-1]
        faces = [_left_face(way, thickness / 2, closed) for way in (axis, back)]
        yield from (_bridged(loop, tolerance) for loop in (faces if closed else [Curves.joined(faces)]) if len(loop))


def _chained(axes: list[Curves], tolerance: float) -> Iterator[Curves]:
    """Edges that follow each other are one wall, in whatever order they are named."""
    left = list(axes)
    while left:
        chain = left.pop(0)
        for k, other in enumerate(left):
            if abs(chain.end[-1] - other.start[0]) <= tolerance:
                left[k] = Curves.joined([chain, other])
                break
            if abs(other.end[-1] - chain.start[0]) <= tolerance:
                left[k] = Curves.joined([other, chain])
                break
        else:
            yield chain


def _left_face(axis: Curves, offset: float, closed: bool) -> Curves:
    """Its pieces, which do not meet where a corner is too sharp."""
    first, last = (1j * offset * np.exp(1j * np.angle(axis.tangent(s))) for s in (-1.0, 1.0))
    has_room = 2 * axis.turn * offset < axis.length  # an arc that is tighter has no inner face
    pieces = Curves(axis.start + first, axis.end + last, axis.turn)[has_room]
    to_full_circle = np.pi / np.maximum(np.abs(pieces.turn), 1e-9) - 1
    reach = 1 + np.minimum(2 * _MITRE * offset / pieces.length, 0.9 * to_full_circle)
    longer, starts, ends = pieces.between(-reach, reach), -1 / reach, 1 / reach
    for k in range(len(pieces) - (not closed)):
        following = (k + 1) % len(pieces)
        if abs(pieces.end[k] - pieces.start[following]) > 1e-6 * offset:
            met = crossings(longer[[k]], longer[[following]], 1e-6 * offset)[2]
            gaps = np.abs(met - pieces.end[k])
            if gaps.min(initial=np.inf) <= _MITRE * offset:
                ends[k], starts[following] = longer[[k, following]].nearest(met[gaps.argmin()])
    return longer.between(starts, ends)


def _bridged(pieces: Curves, tolerance: float) -> Curves:
    """With a straight line across each gap."""
    points = np.c_[pieces.start, pieces.end].ravel()
    loop = Curves(points, np.roll(points, -1), np.c_[pieces.turn, np.zeros(len(pieces))].ravel())
    return loop[loop.length > tolerance]

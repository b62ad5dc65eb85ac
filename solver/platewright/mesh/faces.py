"""The faces that the pieces of a plan part the plane into, and the order of the pieces round each vertex."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import shapely

from platewright.geometry import Array, Curves, crossings, groups
from platewright.mesh.boundaries import Boundaries


class Faces:
    """A ray is a piece as it leaves one of its ends: ray 2k leaves the start of piece k, and ray 2k + 1 its end."""

    def __init__(self, plan: Boundaries, zone_at: Callable[[Array], Array]) -> None:
        pieces, self.vertex = plan.pieces, plan.ends.ravel()
        self.direction: Array = np.exp(1j * np.angle(np.c_[pieces.tangent(-1.0), -pieces.tangent(1.0)])).ravel()
        self.curvature: Array = np.outer(2 * pieces.turn / pieces.length, [1, -1]).ravel()
        shortest = np.full(len(plan.vertices), np.inf)
        np.minimum.at(shortest, self.vertex, np.repeat(pieces.length, 2))
        # Rays that leave in one direction are told apart by their curvature.
        angle = np.angle(self.direction * np.exp(0.25j * self.curvature * shortest[self.vertex]))
        order = np.lexsort((angle, self.vertex))
        self.round: list[Array] = np.split(order, np.searchsorted(self.vertex[order], range(1, len(plan.vertices))))
        """For each vertex, its rays in anticlockwise order."""

        rays, before = np.arange(len(order)), np.empty_like(order)
        before[order] = np.concatenate([np.r_[fan[-1:], fan[:-1]] if len(fan) else fan for fan in self.round])
        face = groups(len(rays), np.c_[rays, before[rays ^ 1]])
        inside, room = _to_the_left(pieces, 1e-3 * plan.tolerance)
        roomiest = np.argsort(-room)
        self.anchor: Array = inside[roomiest[np.unique(face[roomiest], return_index=True)[1]]][face]
        """A point well inside the face to the left of each ray. Snapping cannot have moved a piece across it."""
        on_plate = shapely.contains_xy(plan.area, self.anchor.real, self.anchor.imag)
        self.zone: Array = np.where(on_plate, zone_at(self.anchor), -1)
        """Of that face, or -1 off the plate."""


def _to_the_left(pieces: Curves, hair: float) -> tuple[Array, Array]:
    """For each ray, the point halfway from the middle of its piece to whatever lies to the left, and that room."""
    middle, reach = np.repeat(pieces.at(0.0), 2), np.outer(1j * pieces.half_chord, [1, -1]).ravel()
    ray, piece, z = crossings(Curves(middle, middle + reach, np.zeros(len(middle))), pieces, hair)
    room, other = np.abs(reach), piece != ray // 2
    np.minimum.at(room, ray[other], np.abs(z - middle[ray])[other])
    return middle + reach / np.abs(reach) * room / 2, room

"""Finds room for labels, so that none hides another. Any unit will do; a point is x + iy."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from platewright.geometry import Array, pairs

AROUND = (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j, 1j, -1j, 1, -1)
SQUARE_FIRST = (*AROUND[4:], *AROUND[:4])
LEADERS = (1.0, 2.2, 3.6)
"""In heights of a line of text: how much further off a label may stand, at the end of a leader."""


class Spot(NamedTuple):
    centre: complex
    leader: Array | None  # its two ends


class Room:
    """What is still free of a sheet that reaches from 0 to `size`."""

    def __init__(self, size: complex) -> None:
        self._size, self._taken = pairs(np.array(size)), np.zeros((0, 4))

    def take(self, centres: Array | complex, half: Array | complex) -> None:
        """Boxes that reach `half` from their centres."""
        centres = np.atleast_1d(centres)
        self._taken = np.r_[self._taken, np.c_[pairs(centres - half), pairs(centres + half)]]

    def claim(self, at: complex, half: complex, gap: float, sides: Sequence[complex], leaders: bool) -> Spot | None:
        """For a box beside a point, on the first of the sides that is free. A side of 0 is right on the point."""
        way = np.array(sides, dtype=complex)
        way /= np.maximum(np.abs(pairs(way)).max(axis=1), 1e-9)
        gaps = gap + 2 * min(half.real, half.imag) * np.array([0, *LEADERS] if leaders else [0])[:, None]
        nearest = at + gaps * way / np.maximum(np.abs(way), 1)
        centres = (nearest + way.real * half.real + 1j * way.imag * half.imag).ravel()
        low, high = pairs(centres - half), pairs(centres + half)
        overlaps = (low[:, None] < self._taken[:, 2:]) & (high[:, None] > self._taken[:, :2])
        clashes = np.logical_or.reduce(overlaps[..., 0] & overlaps[..., 1], axis=1)
        free = ~clashes & (low >= 0).all(axis=1) & (high <= self._size).all(axis=1)
        if not free.any():
            return None
        k = int(free.argmax())
        self.take(centres[k], half)
        return Spot(centres[k], np.array([at, nearest.flat[k]]) if k >= len(way) else None)

"""A plan turned to its main direction, with coordinates that all but agree made equal.

A drawing that was turned and rounded to millimetres has no two lines truly parallel. It is tiled as if it had, and the
nodes are then moved back onto the true lines.
"""

from __future__ import annotations

import numpy as np

from platewright.geometry import Array, Curves, pairs

NEARLY = 2e-3
"""Radians."""


def main_direction(pieces: Curves) -> complex:
    """The one that most of the length runs along or square to."""
    chords = pieces.half_chord[pieces.turn == 0]
    if not chords.size:
        return 1
    angle = np.angle(chords**4) / 4
    order = np.argsort(np.r_[angle, angle + np.pi / 2])
    angle, reached = np.r_[angle, angle + np.pi / 2][order], np.r_[0, np.cumsum(np.abs(np.r_[chords, chords])[order])]
    ends = np.searchsorted(angle, angle + 2 * NEARLY)
    first = (reached[ends] - reached[:-1]).argmax()
    median = angle[np.searchsorted(reached, (reached[first] + reached[ends[first]]) / 2) - 1]
    return 1 if abs(np.sin(2 * median)) < 1e-12 else np.exp(1j * median)


def _levelled(x: Array, tolerance: float) -> Array:
    """One value for each cluster. Vertices are a tolerance apart, so no two fall into one cluster both ways."""
    values, which = np.unique(x, return_inverse=True)
    gaps = np.diff(values)
    parted = gaps > tolerance / 2
    while True:
        first = np.flatnonzero(np.r_[True, parted])
        last = np.r_[first[1:], len(values)] - 1
        wide = values[last] - values[first] > 0.7 * tolerance
        if not wide.any():
            return values[(first + last) // 2][np.cumsum(np.r_[0, parted])][which]
        for a, b in zip(first[wide], last[wide], strict=True):
            parted[a + gaps[a:b].argmax()] = True


class Rectified:
    """`points` (n, 2) are the given ones in the turned frame, levelled."""

    def __init__(self, z: Array, direction: complex, tolerance: float) -> None:
        self.direction, self._true = direction, pairs(z / direction)
        self.points: Array = np.column_stack([_levelled(x, tolerance) for x in self._true.T])

    def in_plan(self, nodes: Array, lines: Array, chosen: Array) -> Array:
        """Nodes (n, 2) as x + iy. Each unbroken run of `lines` goes straight between its `chosen` points."""
        true, points = self._true[chosen], self.points[chosen]
        moved = nodes.copy()
        if np.abs(true - points).max(initial=0) > 1e-14 * np.abs(nodes).max():
            runs = [_Runs(lines, way) for way in (0, 1)]
            found = [(run.of(nodes), run.of(points)) for run in runs]
            for _ in range(5):  # a node's shift across one run moves it along the other
                for way, (of_nodes, of_points) in enumerate(found):
                    known = (true - points)[:, way]
                    shifts = _along_runs(of_nodes, moved[:, 1 - way], of_points, true[:, 1 - way], known)
                    moved[:, way] = nodes[:, way] + shifts
        return moved @ [1, 1j] * self.direction


class _Runs:
    """Of the lines on which one coordinate, `way`, is constant."""

    def __init__(self, lines: Array, way: int) -> None:
        lines, self._way = lines[lines[:, way, 0] == lines[:, way, 1]], way
        keys = lines[:, way, :1] + 1j * lines[:, 1 - way]
        keys = keys[np.argsort(keys[:, 0])]
        reached = np.maximum.accumulate(keys[:, 1])
        self._starts = keys[np.r_[True, keys[1:, 0] > reached[:-1]], 0]

    def of(self, points: Array) -> Array:
        return np.searchsorted(self._starts, points[:, self._way] + 1j * points[:, 1 - self._way], "right")


def _along_runs(run: Array, x: Array, known_run: Array, known_x: Array, values: Array) -> Array:
    """Values, interpolated within each run, and level beyond its last known point."""
    order = np.argsort(known_run + 1j * known_x)
    known_run, known_x, values = known_run[order], known_x[order], values[order]
    after = np.searchsorted(known_run + 1j * known_x, run + 1j * x)
    first, last = np.searchsorted(known_run, run), np.searchsorted(known_run, run, "right") - 1
    a, b = (np.clip(k, first, last) for k in (after - 1, after))
    share = (x - known_x[a]) / np.where(a == b, 1, known_x[b] - known_x[a])
    return np.where(first <= last, values[a] + share * (values[b] - values[a]), 0)

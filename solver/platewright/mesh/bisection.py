"""Rectangles that follow lines along x and y, and shrink towards spots. They come from cutting a box in two, again and
again, by the line that wastes least: one that is drawn anyway, or one far from any spot.

So the lines of a column end near that column, and a near miss costs a thin cell or two. Cells, and the lines as boxes
of no width, have the shape (n, 2, 2): for x and for y, the low and the high end.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from platewright.geometry import Array, runs

SLACK = 0.15
"""In steps: how much too long a cell may be."""
PLAY = 0.12, 0.4
"""In steps: how far a cut may always move to meet a neighbour's or a round number, and how far at the most."""
MET = 0.7
"""The waste of a cut that meets a neighbour's counts for this much."""


@dataclass(frozen=True)
class Grading:
    """A cell spans at most one `step` of ∫ dx / r, where r is the distance from a spot, but no less than its `core`."""

    spots: Array
    cores: Array
    step: float
    largest: float

    def size_at(self, z: Array) -> Array:
        distance = np.hypot(np.abs(z[:, None] - self.spots), self.cores).min(axis=1, initial=np.inf)
        return np.minimum(self.step * distance, self.largest)


class Bisection:
    def __init__(self, lines: Array, box: Array, grading: Grading) -> None:
        """A line of no length is a point, which becomes a corner of every cell that touches it."""
        self._drawn = [np.unique(np.r_[lines[:, way].ravel(), box[way]]) for way in (0, 1)]
        self._grading, self._lines, self._spots = grading, lines, np.c_[grading.spots.real, grading.spots.imag]
        self.cells: Array = box[None]
        near = [np.c_[np.zeros(len(things), dtype=int), np.arange(len(things))] for things in (lines, self._spots)]
        waiting = np.zeros(1, dtype=int)
        while waiting.size:
            near = [self._touching(near[0]), self._felt(near[1])]
            # The larger cells go first, so that the smaller ones can meet their cuts.
            sizes = np.diff(self.cells[waiting]).max(axis=(1, 2))
            now, later = waiting[sizes > sizes.max() / 3], waiting[sizes <= sizes.max() / 3]
            cells, way, at = self._best_cuts(now, *near)
            halves = self.cut(cells, way, at)
            waiting, half = np.sort(np.r_[later, cells, halves]), np.full(len(self.cells), -1)
            half[later], half[cells] = 0, halves
            near = [pairs[half[pairs[:, 0]] >= 0] for pairs in near]
            near = [np.r_[p, np.c_[half[p[:, 0]], p[:, 1]][half[p[:, 0]] > 0]] for p in near]

    def cut(self, cells: Array, way: Array, at: Array) -> Array:
        """Each cell keeps its low part. Returns the numbers of the high parts."""
        high, count = self.cells[cells], len(self.cells)
        high[np.arange(len(cells)), way, 0] = at
        self.cells = np.r_[self.cells, high]
        self.cells[cells, way, 1] = at
        return np.arange(count, len(self.cells))

    def _touching(self, pairs: Array) -> Array:
        box, line = self.cells[pairs[:, 0]], self._lines[pairs[:, 1]]
        touch = (line[..., 0] <= box[..., 1]) & (line[..., 1] >= box[..., 0])
        return pairs[touch[:, 0] & touch[:, 1]]

    def _gaps(self, pairs: Array) -> Array:
        box, spot = self.cells[pairs[:, 0]], self._spots[pairs[:, 1]]
        return np.maximum(0, np.maximum(box[..., 0] - spot, spot - box[..., 1]))

    def _felt(self, pairs: Array) -> Array:
        """The pairs of a cell and a spot that may have a say in it."""
        box = self.cells[pairs[:, 0]]
        distance = np.hypot(np.hypot(*self._gaps(pairs).T), self._grading.cores[pairs[:, 1]])
        longest = np.maximum(*(box[..., 1] - box[..., 0]).T)
        return pairs[self._grading.step * distance < np.minimum(2 * longest, self._grading.largest)]

    def _best_cuts(self, cells: Array, lines: Array, spots: Array) -> tuple[Array, Array, Array]:
        """Of the cuts that a grid over each cell alone would have. A row is a cell and a way: 2 × cell + way."""
        number = np.full(len(self.cells), -1)
        number[cells] = np.arange(len(cells))
        lines, spots = (pairs[number[pairs[:, 0]] >= 0] for pairs in (lines, spots))
        ends = self.cells[cells].reshape(-1, 2)
        row, x, covered = self._stops(number[lines[:, 0]], self.cells[lines[:, 0]], self._lines[lines[:, 1]], ends)
        spot_rows = (2 * number[spots[:, :1]] + [0, 1]).ravel()
        distance = np.repeat(np.hypot(np.hypot(*self._gaps(spots).T), self._grading.cores[spots[:, 1]]), 2)
        places = np.clip(self._spots[spots[:, 1]].ravel(), *ends[spot_rows].T)
        ruler = _Ruler(np.r_[row, spot_rows], np.r_[x, places], np.r_[np.full(len(x), np.inf), distance], self._grading)
        steps, sizes = ruler.steps[: len(x)], ruler.sizes[: len(x)]

        lengths = np.where(row[1:] == row[:-1], np.diff(steps), 0)
        parts = np.maximum(np.ceil(lengths - SLACK), 1).astype(int)
        gap, k = runs(parts - 1)
        k, n, length = k + 1, parts[gap], lengths[gap]
        even = length * k / n
        low = np.clip(length - (n - k) * (1 + SLACK), even - PLAY[1], even - PLAY[0])
        high = np.clip(k * (1 + SLACK), even + PLAY[0], even + PLAY[1])
        (low, goal, high), (_, size, _) = ruler.at(steps[gap] + np.array([low, even, high]))
        free, met = self.settled(cells[row[gap] // 2], row[gap] % 2, low, goal, high)

        across, drawn = np.diff(ends)[:, 0][np.arange(len(ends)) ^ 1], (ends[row, 0] < x) & (x < ends[row, 1])
        waste = np.r_[(np.maximum(across[row] - covered, 0) / sizes)[drawn], across[row[gap]] / size * MET**met]
        row, at = np.r_[row[drawn], row[gap]], np.r_[x[drawn], free]
        order = np.lexsort((np.abs(at - ends[row].mean(axis=1)), waste.round(6)))
        best = order[np.unique(row[order] // 2, return_index=True)[1]]
        return cells[row[best] // 2], row[best] % 2, at[best]

    @staticmethod
    def _stops(cell: Array, box: Array, line: Array, ends: Array) -> tuple[Array, Array, Array]:
        """In order: the row and place of each end and each cut that is due, and how much of that cut is drawn."""
        inside = (line[..., 0] < box[..., 1]) & (line[..., 1] > box[..., 0])
        level = line[..., 0] == line[..., 1]
        pair, way = np.nonzero(inside & level & (inside | level)[:, ::-1])
        overlap = (np.minimum(line[..., 1], box[..., 1]) - np.maximum(line[..., 0], box[..., 0]))[pair, 1 - way]
        at_ends = (np.arange(len(ends))[:, None] + 1j * ends).ravel()
        keys = np.r_[2 * cell[pair] + way + 1j * line[pair, way, 0], at_ends]
        keys, stop = np.unique(keys, return_inverse=True)
        return keys.real.astype(int), keys.imag, np.bincount(stop[: len(pair)], overlap, len(keys))

    def settled(self, cells: Array, way: Array, low: Array, goal: Array, high: Array) -> tuple[Array, Array]:
        """Where between low and high to cut cells, and whether a neighbour's cut is met there.

        Otherwise it is the roundest number, in binary, so that cuts either meet or stay well apart.
        """
        unit = 2.0 ** np.floor(np.log2(high - low))
        at = np.where(np.ceil(low / unit / 2) * 2 * unit <= high, 2 * unit, unit)
        at, met = np.ceil(low / at) * at, np.zeros(len(cells), dtype=bool)
        for w, drawn in enumerate(self._drawn):
            own = np.flatnonzero(way == w)
            nearest = drawn[np.clip(np.searchsorted(drawn, at[own]) - np.array([[1], [0]]), 0, len(drawn) - 1)]
            nearest = nearest[np.abs(nearest - at[own]).argmin(axis=0), np.arange(len(own))]
            at[own] = np.where(np.abs(nearest - at[own]) < (high - low)[own] / 8, nearest, at[own])

            nodes = np.sort((self.cells[:, 1 - w] + 1j * self.cells[:, w, :1]).ravel())
            levels = self.cells[cells[own], 1 - w].T
            following = np.searchsorted(nodes, levels + 1j * goal[own])
            beside = nodes[np.clip([following - 1, following], 0, len(nodes) - 1)]
            fits = (beside.real == levels) & (low[own] <= beside.imag) & (beside.imag <= high[own])
            off = np.where(fits, np.abs(beside.imag - goal[own]), np.inf).reshape(4, -1)
            met[own] = np.isfinite(off.min(axis=0))
            at[own] = np.where(met[own], beside.imag.reshape(4, -1)[off.argmin(axis=0), np.arange(len(own))], at[own])
        return at, met

    def nest(self) -> None:
        """Carry cuts on until, of any two sides that overlap, one holds the other."""
        while True:
            found = map(self._staggered, (0, 0, 1, 1), (0, 1, 0, 1))
            cells, way, at = map(np.concatenate, zip(*found, strict=True))
            if not cells.size:
                return
            once = np.unique(cells, return_index=True)[1]
            self.cut(cells[once], way[once], at[once])

    def _staggered(self, way: int, side: int) -> tuple[Array, Array, Array]:
        """Where a side from a to b faces one from c to d, with a < c < b < d: the cell to cut, its way, and where."""
        (a, b), level, facing = self.cells[:, way].T, self.cells[:, 1 - way, side], self.cells[:, 1 - way, 1 - side]
        order = np.argsort(facing + 1j * a)
        other = order[np.searchsorted((facing + 1j * a)[order], level + 1j * b) - 1]
        one = np.flatnonzero((facing[other] == level) & (a < a[other]) & (a[other] < b) & (b < b[other]))
        other = other[one]
        a, b, c, d = a[one], b[one], a[other], b[other]
        nearer_the_middle = np.minimum(c - a, b - c) / (b - a) > np.minimum(b - c, d - b) / (d - c)
        return np.where(nearer_the_middle, one, other), np.full(len(one), way), np.where(nearer_the_middle, c, b)


class _Ruler:
    """Measures rows in steps. The size at a place is the least of those at the given places, plus the way there."""

    def __init__(self, row: Array, x: Array, sizes: Array, grading: Grading) -> None:
        order, self._step = np.lexsort((x, row)), grading.step
        x, most = x[order], grading.largest / grading.step
        line = x + row[order] * (np.ptp(x) + 2 * most)  # the rows end to end, too far apart to feel each other
        size = np.minimum(sizes[order], most)
        from_behind = np.minimum.accumulate(size - line) + line
        size = np.minimum(from_behind, np.minimum.accumulate((size + line)[::-1])[::-1] - line)
        # Between two places the size rises, may stay level, and falls.
        length = np.maximum(np.diff(x), 0) * (np.diff(row[order]) == 0)
        top = np.minimum((size[:-1] + size[1:] + length) / 2, most)
        rise = np.clip(top - size[:-1], 0, length)
        fall = np.clip(top - size[1:], 0, length - rise)
        self._x = np.r_[np.c_[x[:-1], x[:-1] + rise, x[:-1] + length - fall].ravel(), x[-1]]
        self._size = np.r_[np.c_[size[:-1], top, top].ravel(), size[-1]]
        steps = np.c_[np.log1p(rise / size[:-1]), (length - rise - fall) / top, np.log1p(fall / size[1:])]
        self._steps = np.r_[0, np.cumsum(steps) / self._step]
        self.steps, self.sizes = np.empty((2, len(x)))
        self.steps[order], self.sizes[order] = self._steps[::3], size

    def at(self, steps: Array) -> tuple[Array, Array]:
        """The place and the size, so many steps along."""
        k = np.searchsorted(self._steps, steps, "right") - 1
        beyond, slope = (steps - self._steps[k]) * self._step, 1 - k % 3
        size = self._size[k] * np.exp(slope * beyond)
        return self._x[k] + np.where(slope, (size - self._size[k]) * slope, beyond * size), size

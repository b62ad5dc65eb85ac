"""How large the elements may be, from place to place."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from platewright.geometry import Array, Curves, runs
from platewright.mesh.boundaries import Boundaries

GROWTH = 0.5
"""How much the size may grow for each unit of distance from a small feature."""


@dataclass(frozen=True)
class Sizes:
    """No element is larger than `largest`, nor than the size at any spot plus the growth since."""

    largest: float
    spots: Array
    sizes: Array

    @staticmethod
    def of(plan: Boundaries, largest: float) -> Sizes:
        """Sizes that let every feature be seen from the next. A near miss with a mere pressure earns no detail."""
        firm = plan.clearance(plan.firm, plan.firm_vertices, 2 * largest)
        every = plan.clearance(np.ones_like(plan.firm), np.ones_like(plan.firm_vertices), 2 * largest)
        detail = np.full(len(plan.vertices), np.inf)
        np.minimum.at(detail, plan.ends, plan.detail[:, None])
        # Beside a possible singular point even a pressure's edge must not squeeze the elements, up to a limit.
        least = np.where(plan.firm_vertices, np.minimum(firm, largest / 10), np.minimum(detail, firm) / 2)
        gap = np.maximum(every, least)
        return Sizes(largest, plan.vertices[:0], np.zeros(0)).finer(plan.vertices, gap)

    def finer(self, spots: Array, sizes: Array) -> Sizes:
        small = sizes < self.at(spots)
        return replace(self, spots=np.r_[self.spots, spots[small]], sizes=np.r_[self.sizes, sizes[small]])

    def at(self, z: Array) -> Array:
        blocks = np.array_split(z, 1 + len(z) * len(self.spots) // 1_000_000)
        grown = (self.sizes + GROWTH * np.abs(block[:, None] - self.spots) for block in blocks)
        return np.concatenate([sizes.min(axis=1, initial=self.largest) for sizes in grown])

    def divide(self, curves: Curves, per_part: float, least: Array) -> tuple[Array, Array]:
        """Cut curves into at least `least` parts of about `per_part` sizes: the curve and parameter of each cut."""
        curve, low, high = np.arange(len(curves)), -np.ones(len(curves)), np.ones(len(curves))
        while True:  # halve, until the size hardly changes along any step
            weight = curves.length[curve] * (high - low) / 2 / self.at(curves[curve].at((low + high) / 2))
            if (weight <= 0.25).all():
                break
            step = np.repeat(np.arange(len(curve)), np.where(weight > 0.25, 2, 1))
            second = np.r_[False, step[1:] == step[:-1]]
            middle = (low + high)[step] / 2
            curve, low = curve[step], np.where(second, middle, low[step])
            high = np.where(np.roll(second, -1), middle, high[step])
        total = np.bincount(curve, weight)
        counts = np.maximum(least, np.ceil(total / per_part - 0.2)).astype(int)
        owner, k = runs(counts - 1)
        goal = (np.cumsum(total) - total)[owner] + total[owner] * (k + 1) / counts[owner]
        return owner, np.interp(goal, np.r_[0, np.cumsum(weight)], np.r_[-1, high + 2 * curve]) - 2 * owner

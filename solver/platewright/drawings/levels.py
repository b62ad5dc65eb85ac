"""One storey of a drawing that has several above each other."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from platewright.drawings.parts import find_plate
from platewright.drawings.strokes import Figure, Stroke
from platewright.geometry import Curves
from platewright.model.errors import ModelError, refusal

MAX_LEVELS = 200
"""With more, the heights are those of a survey or of contours."""


@dataclass(frozen=True)
class Levels:
    """The heights at which there are slabs, and the one that is taken. Heights within `step` are one level."""

    heights: tuple[float, ...]
    taken: float
    step: float

    def of(self, figures: list[Figure], bearing: bool = False) -> list[Figure]:
        """The figures of one role that belong to the slab. Only what is `bearing` may stand at another slab's level."""
        levels = _heights(figures, self.step)
        if not levels:
            return figures
        if here := _at(figures, self.taken, self.step):
            return here
        if not bearing:
            levels = [z for z in levels if all(abs(z - other) > self.step for other in self.heights)]
        below = [z for z in levels if z < self.taken]
        return _at(figures, max(below) if below else min(levels), self.step) if levels else []

    def from_below(self, walls: list[Figure], uprights: list[Figure]) -> list[Figure]:
        """Of walls that are drawn as frames in space, the tops of those that reach down from the slab at both ends."""
        down = [it.stroke for it in uprights if it.low < self.taken - self.step < it.high]
        feet = np.array([it.start[0] for it in down if isinstance(it, Curves)])
        if not len(feet):
            return walls

        def stands(line: Stroke) -> bool:
            if not isinstance(line, Curves) or len(line) > 1:
                return True
            return all(np.abs(feet - z).min() < self.step / 50 for z in (line.start[0], line.end[0]))

        return [it for it in walls if stands(it.stroke)] or walls


def find_levels(outlines: list[Figure], wanted: float | None, step: float, gap: float | None) -> Levels | None:
    """The level nearest to that `wanted`, or else that of the largest slab. None if the outline is on no one level."""
    heights = _heights(outlines, step)
    if len(heights) > 1:
        areas = {z: area for z in heights[:MAX_LEVELS] if (area := _area(_at(outlines, z, step), gap))}
        heights = list(areas)
        # The lines of a flat plan may have stray heights. Then its outline closes only when they are all taken.
        if wanted is None and max(areas.values(), default=0) < _area(outlines, gap) / 3:
            return None
    if not heights:
        return None
    if wanted is None:
        largest = (
            heights[0] if len(heights) == 1 else next(z for z in heights if areas[z] > 0.999 * max(areas.values()))
        )
        return Levels(tuple(heights), largest, step)
    nearest = min(heights, key=lambda z: abs(z - wanted))
    if abs(nearest - wanted) > step:
        raise refusal(("level",), "no outline is drawn at that height; leave it out to be told the levels")
    return Levels(tuple(heights), nearest, step)


def _heights(figures: Sequence[Figure], step: float) -> list[float]:
    """Rising. Each is the commonest height among those within a step of it."""
    flat = np.round([it.low for it in figures if it.high - it.low < step], 6 - int(np.log10(step)))
    heights, counts = np.unique(flat, return_counts=True)
    heights, found = heights[np.argsort(-counts, kind="stable")], []
    while len(heights):
        found.append(float(heights[0]))
        heights = heights[np.abs(heights - heights[0]) > step]
    return sorted(found)


def _at(figures: Sequence[Figure], height: float, step: float) -> list[Figure]:
    return [it for it in figures if it.low - step <= height <= it.high + step]


def _area(figures: Sequence[Figure], gap: float | None) -> float:
    with suppress(ModelError):
        return find_plate([it.stroke for it in figures], gap)[0].outline.area
    return 0.0

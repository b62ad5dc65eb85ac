"""The values that a pointer reads off a contour plot. Each is the result at its point, with its error."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import shapely

from platewright.display.colours import round_step
from platewright.display.quantities import FIELDS
from platewright.geometry import Array, pairs
from platewright.pictures.selection import Subject, scale_of, sides, singular_points
from platewright.report.document import Readings
from platewright.report.figures.plan import PlanSheet
from platewright.report.notation import Notation
from platewright.results.fields import Values
from platewright.results.solution import Solution
from platewright.words import exact

ZONED = "in the zone of a singular point"
_POINTS = 4000


class Lattice:
    """Points of the plate at round coordinates."""

    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self._plan = plan = PlanSheet(solution.model, 150, 150, (0, 0, 0, 0))
        pitch = np.sqrt(plan.area.area * plan.scale.prod() / _POINTS) / plan.scale
        self._steps = np.array([round_step(0.8 * least) for least in np.maximum(pitch, (plan.high - plan.low) / 400)])
        self._known: dict[tuple[Subject, str], Values] = {}

    @cached_property
    def _points(self) -> Array:
        first, last = np.ceil(self._plan.low / self._steps - 1e-6), np.floor(self._plan.high / self._steps + 1e-6)
        x, y = np.meshgrid(*(np.arange(first[k], last[k] + 1) * self._steps[k] for k in range(2)))
        points = np.c_[x.ravel(), y.ravel()]
        return points[shapely.dwithin(self._plan.area, shapely.points(points), 1e-6 * self._steps.min())]

    @cached_property
    def _places(self) -> Array:
        texts = {value: exact(value) for value in np.unique(self._points)}
        return np.array([f"({texts[x]}, {texts[y]})" for x, y in self._points])

    def readings(self, plan: PlanSheet, subject: Subject, side: str, name: str) -> Readings:
        if (subject, side) not in self._known:
            self._known[subject, side] = sides(subject)[side].at(*self._points.T)
        values, z = self._known[subject, side], self._points @ [1, 1j]
        zoned = np.zeros(len(z), dtype=bool)
        for point in singular_points(subject, name):
            zoned |= np.abs(z - complex(*point.at)) < self.solution.zone_radius
        words, field = Notation(plan.model), FIELDS[name]
        texts = np.array(words.series(values, name, field.symbol, field.quantity, scale_of(subject, name)), object)
        texts[zoned] = ZONED
        found = zoned | np.isfinite(values[name])
        reach = 0.75 * float(np.hypot(*(self._steps * plan.scale)))
        return Readings(plan.on_paper(pairs(z[found])), list(self._places[found]), list(texts[found]), reach)

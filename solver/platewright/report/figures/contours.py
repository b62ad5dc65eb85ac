"""Contour plots of a field, with its extremes and its singular points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from matplotlib.figure import Figure

from platewright.display.quantities import FIELDS, unit
from platewright.geometry import Array, pairs
from platewright.report.figures.bands import Bands
from platewright.report.figures.dimensions import draw_rulers
from platewright.report.figures.grid import Grid
from platewright.report.figures.plan import Plan, column_width
from platewright.report.figures.sheet import CIRCLE
from platewright.report.figures.style import INK, QUIET, SINGULAR
from platewright.report.figures.supports import sketch_supports
from platewright.report.selection import Subject, scale_of, sides, singular_points
from platewright.results.plate_field import group_of
from platewright.results.result import SingularPoint
from platewright.results.solution import Solution

_MARK = 1.15j * np.exp(2j * np.pi * np.arange(3) / 3)
_ONE_SIDED = {"Mx_bottom": 1, "My_bottom": 1, "Mx_top": -1, "My_top": -1}


@dataclass(frozen=True, eq=False)
class Contours:
    """Draws the fields of one solution, each for a gallery of so many `columns`."""

    solution: Solution

    @cached_property
    def _grid(self) -> Grid:
        return Grid.over(self.solution.surface)

    def _plan(self, columns: int, tallest: float, bar: bool = True) -> Plan:
        return Plan(self.solution.model, column_width(columns), tallest, (6, 13.5 if bar else 6, 3, 2))

    def field(self, subject: Subject, side: str, name: str, columns: int, tallest: float) -> Figure:
        plan, source, extremes = self._plan(columns, tallest), sides(subject)[side], subject.extremes[name]
        shown = unit(plan.model, FIELDS[name].quantity)
        values = source.on_surface(name)[name] * shown.factor
        low, high = np.multiply(source.range(name), shown.factor)
        bars = min(extremes.max.error or 0, extremes.min.error or 0)
        noise = shown.factor * max(bars, 2e-4 * scale_of(subject, name))
        bands = Bands.spanning(low, high, noise, FIELDS[name].signed)
        self._paint(plan, values, bands)
        step = np.diff(bands.levels).min()
        if step and name in _ONE_SIDED:  # white where no bars are needed
            (unneeded,) = self._grid.areas_above(-_ONE_SIDED[name] * values, np.array([-1e-3 * step]))
            plan.fill(map(plan.on_paper, unneeded), "white", within=plan.body)
        self._frame(plan)
        group = group_of(name)
        draw_zones(
            plan, [p for p in singular_points(subject) if group in map(group_of, p.fields)], self.solution.zone_radius
        )
        for end, way in (("max", 1), ("min", -1)):
            if step and end in marked_ends(name, side):
                plan.fill([plan.spot(getattr(extremes, end).finite_at) + way * _MARK], "white", edgecolor=INK)
        beyond = (values.min() < bands.levels[0] - step / 4, values.max() > bands.levels[-1] + step / 4)
        bands.draw_bar(plan, 4, shown.label, beyond if step else (False, False))
        return plan.figure

    def mode(self, index: int, columns: int, tallest: float) -> Figure:
        plan, bands = self._plan(columns, tallest), Bands.spanning(-1, 1, 0, signed=True)
        self._paint(plan, self.solution.mode_shape(index) + 1e-6, bands)
        self._frame(plan)
        bands.draw_bar(plan, 4, "", (False, False))
        return plan.figure

    def mesh(self, points: Sequence[SingularPoint], columns: int, tallest: float) -> Figure:
        plan, surface = self._plan(columns, tallest, bar=False), self.solution.surface
        plan.shade_plate()
        lines = plan.on_paper(surface.points)[surface.mesh_lines]
        lines = lines[np.abs(lines[:, 0] - lines[:, -1]) > 0.1]
        plan.stroke(lines[:, np.unique(np.linspace(0, lines.shape[1] - 1, 5).round().astype(int))], QUIET, 0.2)
        self._frame(plan)
        draw_zones(plan, points, self.solution.zone_radius)
        return plan.figure

    def _paint(self, plan: Plan, values: Array, bands: Bands) -> None:
        """Each band is painted over all those below it, so that no seams show."""
        plan.fill(plan.body, bands.colours[0])
        for rings, colour in zip(self._grid.areas_above(values, bands.levels[1:-1]), bands.colours[1:], strict=True):
            plan.fill(map(plan.on_paper, rings), colour, within=plan.body, edgecolor=(INK, 0.3), linewidth=0.15)

    def _frame(self, plan: Plan) -> None:
        plan.outline_plate(0.5)
        sketch_supports(plan)
        draw_rulers(plan)


def marked_ends(name: str, side: str) -> tuple[str, ...]:
    """The extremes of a field that are worth a mark."""
    if side:
        return (side,)
    if name in _ONE_SIDED or name == "Q":
        return ("min",) if name.endswith("top") else ("max",)
    return ("max", "min")


def draw_zones(plan: Plan, points: Sequence[SingularPoint], radius: float) -> None:
    """The zone round each point is blanked: what the field does there is not to be read."""
    if not points:
        return
    places = np.unique([point.at for point in points], axis=0)
    zones = plan.on_paper(places[:, None] + radius * pairs(CIRCLE))
    plan.fill(zones, "white", within=plan.body)
    plan.stroke(zones, SINGULAR, 0.4)
    arms = 0.75 * np.array([[-1 - 1j, 1 + 1j], [-1 + 1j, 1 - 1j]])
    plan.stroke((plan.on_paper(places)[:, None, None] + arms).reshape(-1, 2), SINGULAR, 0.7)

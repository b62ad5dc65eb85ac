"""Contour plots of a field, with its extremes and its singular points, or with its peaks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from matplotlib.figure import Figure

from platewright.display.quantities import FIELDS, unit
from platewright.geometry import Array
from platewright.pictures.annotations import extreme_mark, marked_ends, peak_marks
from platewright.pictures.bands import Bands
from platewright.pictures.grid import Grid
from platewright.pictures.placing import SQUARE_FIRST
from platewright.pictures.selection import Subject, limits_of, noise_of, sides, singular_points
from platewright.pictures.sheet import Sheet
from platewright.pictures.style import INK, QUIET
from platewright.pictures.values import Label, peak_labels
from platewright.report.document import Readings
from platewright.report.figures.colour_bar import draw_bar
from platewright.report.figures.dimensions import draw_rulers
from platewright.report.figures.plan import PlanSheet, column_width
from platewright.report.figures.readings import Lattice
from platewright.results.fields import DESIGN_SIGNS
from platewright.results.result import SingularPoint
from platewright.results.solution import Solution


class Contours:
    """Draws the fields of one solution, each for a gallery of so many `columns`."""

    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self._known: dict[tuple[Subject, str, str], Array] = {}

    @cached_property
    def grid(self) -> Grid:
        return Grid.over(self.solution.surface.points, self.solution.surface.triangles)

    @cached_property
    def _lattice(self) -> Lattice:
        return Lattice(self.solution)

    def _sampled(self, subject: Subject, side: str, name: str) -> Array:
        """A field on the surface."""
        if (subject, side, name) not in self._known:
            self._known[subject, side, name] = sides(subject)[side].on_surface(name)[name]
        return self._known[subject, side, name]

    def _plan(self, columns: int, tallest: float, bar: bool = True) -> PlanSheet:
        return PlanSheet(
            self.solution.model,
            column_width(columns),
            tallest,
            (8, 15 if bar else 6, 5, 4) if columns == 1 else (6, 13.5 if bar else 6, 3, 2),
        )

    def banded(self, subject: Subject, side: str, name: str) -> tuple[Array, Bands]:
        """A field at the surface's points, in the unit that it is shown in, and its colour bands."""
        factor = unit(self.solution.model, FIELDS[name].quantity).factor
        values, noise = self._sampled(subject, side, name) * factor, noise_of(subject, name) * factor
        low, high = limits_of(subject, side, name) * factor
        if name == "Q" and high > max(8 * np.median(values[self.grid.points[::5, ::5, 0]]), 20 * noise):
            return values, Bands.widening(high)
        return values, Bands.spanning(low, high, noise, FIELDS[name].signed)

    def beyond(self, subject: Subject, side: str, name: str, bands: Bands) -> tuple[bool, bool]:
        """Whether a field goes below its bands, and above them."""
        ends = [getattr(subject.extremes[name], end).value for end in marked_ends(name, side)]
        factor, step = unit(self.solution.model, FIELDS[name].quantity).factor, np.diff(bands.levels).min()
        reached = np.r_[self._sampled(subject, side, name), ends] * factor
        below, above = bands.levels[0] - reached.min(), reached.max() - bands.levels[-1]
        return 0 < step < 4 * below, 0 < step < 4 * above

    def field(self, subject: Subject, side: str, name: str, columns: int, tallest: float) -> Figure:
        plan, extremes = self._plan(columns, tallest), subject.extremes[name]
        values, bands = self.banded(subject, side, name)
        paint(plan, self.grid, values, bands, plan.body, plan.on_paper)
        step = np.diff(bands.levels).min()
        if step and name in DESIGN_SIGNS:  # white where the design moment is zero
            (zero,) = self.grid.areas_above(-DESIGN_SIGNS[name] * values, np.array([-1e-3 * step]))
            plan.fill(map(plan.on_paper, zero), "white", within=plan.body)
        if name in DESIGN_SIGNS:
            self._frame(plan, singular_points(subject, name), marked=False)
            write_peaks(plan, peak_labels(plan.model, subject.peaks, [name]))
        else:
            self._frame(plan, singular_points(subject, name))
        for end in marked_ends(name, side) if step and name not in DESIGN_SIGNS else ():
            plan.draw([extreme_mark(plan.spot(getattr(extremes, end).finite_at), end)])
        draw_bar(plan, bands, 4, unit(plan.model, FIELDS[name].quantity).label, self.beyond(subject, side, name, bands))
        return plan.figure

    def readings(self, subject: Subject, side: str, name: str, columns: int, tallest: float) -> Readings:
        return self._lattice.readings(self._plan(columns, tallest), subject, side, name)

    def mode(self, index: int, columns: int, tallest: float) -> Figure:
        plan, bands = self._plan(columns, tallest), Bands.spanning(-1, 1, 0, signed=True)
        paint(plan, self.grid, self.solution.mode_shape(index) + 1e-6, bands, plan.body, plan.on_paper)
        self._frame(plan)
        draw_bar(plan, bands, 4, "", (False, False))
        return plan.figure

    def mesh(self, points: Sequence[SingularPoint], columns: int, tallest: float) -> Figure:
        plan, surface = self._plan(columns, tallest, bar=False), self.solution.surface
        plan.shade_plate()
        lines = plan.on_paper(surface.points)[surface.mesh_lines]
        lines = lines[np.abs(lines[:, 0] - lines[:, -1]) > 0.1]
        plan.stroke(lines[:, np.unique(np.linspace(0, lines.shape[1] - 1, 5).round().astype(int))], QUIET, 0.2)
        self._frame(plan, points)
        return plan.figure

    def _frame(self, plan: PlanSheet, singular: Sequence[SingularPoint] = (), marked: bool = True) -> None:
        plan.draw_structure(singular, self.solution.zone_radius, marked)
        draw_rulers(plan)


def write_peaks(plan: PlanSheet, labels: Sequence[Label]) -> None:
    places = plan.symbols.on_paper(np.array([label.at for label in labels], dtype=complex))
    plan.draw([peak_marks(places)])
    plan.reserve(places, 0.3 + 0.3j)
    for label, at in zip(labels, places, strict=True):
        plan.label(at, label.text, gap=1.2, towards=SQUARE_FIRST, leaders=True)


def paint(
    sheet: Sheet, grid: Grid, values: Array, bands: Bands, body: list[Array], on_paper: Callable[[Array], Array]
) -> None:
    """Each band is painted over all those below it, so that no seams show."""
    sheet.fill(body, bands.colours[0])
    for rings, colour in zip(grid.areas_above(values, bands.levels[1:-1]), bands.colours[1:], strict=True):
        sheet.fill(map(on_paper, rings), colour, within=body, edgecolor=(INK, 0.3), linewidth=0.15)

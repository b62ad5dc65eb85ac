"""The deflected plate in an oblique view, drawn with lines and fills so that it needs no OpenGL.

The plate is first laid out in plan, in mm. Then each point is turned, foreshortened, and moved down by its deflection.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely
from matplotlib.figure import Figure
from scipy.ndimage import gaussian_filter

from platewright.display.colours import round_step
from platewright.display.quantities import unit
from platewright.geometry import Array, cross, pairs
from platewright.pictures.grid import Grid
from platewright.pictures.items import items_of
from platewright.pictures.marks import CIRCLE
from platewright.pictures.sheet import Sheet
from platewright.pictures.style import INK, QUIET
from platewright.pictures.symbols import visible
from platewright.report.document import PAGE_WIDTH
from platewright.report.figures.colour_bar import draw_bar
from platewright.report.figures.contours import Contours, paint
from platewright.report.figures.plan import PlanSheet, thinned
from platewright.results.result import Result
from platewright.words import exact

_TURN, _SQUASH = np.exp(0.42j), 0.5
_STEEPEST = 0.5
"""Of the slopes as drawn. Any steeper, and the plate would hide parts of itself."""
_TALLEST, _EDGE, _SUPPORT = 74.0, 1.1, 4.5  # in mm: the view, the plate's edge, and what stands under it
_STONE, _SHADED_STONE = "#dfe4ea", "#aab4c0"


@dataclass(frozen=True, eq=False)
class _View:
    grid: Grid  # over the plan
    drops: Array  # (rows, columns) the deflection as drawn
    zoom: float = 1.0
    shift: complex = 0j

    def seen(self, z: Array, drop: Array | float) -> Array:
        turned = z * _TURN
        return (turned.real + 1j * (_SQUASH * turned.imag - drop)) * self.zoom + self.shift

    def draped(self, lines: Iterable[Array]) -> list[Array]:
        """Lines of the plan, laid on the deflected plate."""
        fine = (shapely.get_coordinates(shapely.LineString(pairs(line)).segmentize(1.0)) for line in lines)
        return [thinned(self.seen(points @ [1, 1j], self.grid.read(self.drops, points))) for points in fine]


def deflected_figure(contours: Contours, result: Result) -> Figure:
    model, surface = contours.solution.model, contours.solution.surface
    plan, shown = PlanSheet(model, 150, 150, (0, 0, 0, 0)), unit(model, "deflection")
    values, bands = contours.banded(result, "", "w")
    z, w = plan.on_paper(surface.points), np.clip(values / shown.factor, *_limits(result)) * plan.scale.min()
    slopes = _slopes(z, w, surface.triangles)
    times = _exaggeration(w, slopes)
    grid = contours.grid.moved(plan.on_paper)
    view = _View(grid, times * grid.heights(w))
    extent = pairs(np.r_[view.seen(z, times * w), view.seen(z, 0)])
    low, size = extent.min(axis=0), np.ptp(extent, axis=0)
    zoom = float(min((PAGE_WIDTH - 16) / size[0], _TALLEST / size[1]))
    shift = complex((PAGE_WIDTH - zoom * size[0]) / 2, 11 + _SUPPORT) - zoom * complex(*low)
    view, sheet = _View(grid, view.drops, zoom, shift), Sheet(PAGE_WIDTH, zoom * size[1] + 13 + _SUPPORT)

    body, points = view.draped(plan.body), view.seen(z, times * w)
    sheet.stroke([view.seen(plan.ring(model.plate.shape), 0)], QUIET, 0.35, linestyle=(0, (5, 4)))
    walls, feet = _supports(plan, view)
    _hang(sheet, [*walls, *feet], _SUPPORT, _STONE)
    _hang(sheet, body, _EDGE, _SHADED_STONE)
    far_first = surface.triangles[np.argsort(-(z * _TURN).imag[surface.triangles[:, 0]])]
    screen = Grid.over(pairs(points), far_first)
    paint(sheet, screen, values, bands, body, lambda ring: ring @ [1, 1j])
    _shade(sheet, screen, times * slopes, body)
    sheet.stroke(view.draped(_net(plan)), (INK, 0.28), 0.2)
    sheet.stroke(body, INK, 0.45)
    sheet.stroke(walls, INK, 1.1)
    sheet.fill(feet, INK)
    _draw_axes(sheet, view)
    draw_bar(sheet, bands, 4, shown.label, contours.beyond(result, "", "w", bands))
    if w.any():
        scale = "to scale" if times == 1 else f"× {exact(times, 3)}"
        sheet.text(complex(sheet.width - 1, 11), f"deflections drawn {scale}", QUIET, ha="right")
    return sheet.figure


def _limits(result: Result) -> tuple[float, float]:
    """A singular peak is cut off at the rim of its zone."""
    return result.extremes["w"].min.value, result.extremes["w"].max.value


def _slopes(z: Array, w: Array, triangles: Array) -> Array:
    """(points,) the gradient as x + iy: the mean over the triangles round each point, by their areas."""
    sides, rises = (part[triangles[:, 1:]] - part[triangles[:, :1]] for part in (z, w))
    weighted = 1j * (rises[:, 1] * sides[:, 0] - rises[:, 0] * sides[:, 1])
    x, y, areas = (
        np.bincount(triangles.ravel(), np.repeat(part, 3), len(z))
        for part in (weighted.real, weighted.imag, cross(sides[:, 0], sides[:, 1]))
    )
    return (x + 1j * y) / np.where(areas > 0, areas, np.inf)


def _exaggeration(w: Array, slopes: Array) -> float:
    """The round factor that makes the shape plain."""
    demand = max(np.quantile(np.abs(slopes), 0.98) / _STEEPEST, np.abs(w).max() / 22)
    if not demand:
        return 1.0
    series = round_step(0.1 / demand, (1, 10)) * np.array([1, 1.5, 2, 2.5, 3, 4, 5, 6, 8])
    return float(series[series <= 1 / demand].max(initial=series[0]))


def _supports(plan: PlanSheet, view: _View) -> tuple[list[Array], list[Array]]:
    """Walls as lines, and columns and points as rings."""
    walls, feet = [], []
    for item in items_of(plan.model, "supports"):
        lines = [plan.symbols.on_paper(line) for line in item.lines]
        if item.is_local:
            feet.append(visible(lines[0]) if item.closed else lines[0] + 0.8 * CIRCLE)
        elif not item.closed and item.numbers.get("fix") != "symmetry":
            walls += lines
    return view.draped(walls), view.draped(feet)


def _hang(sheet: Sheet, lines: list[Array], depth: float, colour: str) -> None:
    """Upright faces below lines. Each stretch that runs one way across the page is a face, the farthest first."""
    faces = []
    for line in lines:
        turns = np.flatnonzero(np.diff(np.diff(line.real) > 0)) + 1
        faces += [line[start : end + 1] for start, end in zip([0, *turns], [*turns, len(line)], strict=True)]
    for face in sorted(faces, key=lambda face: -face.imag.mean()):
        sheet.fill([np.r_[face, face[::-1] - 1j * depth]], colour, edgecolor=QUIET, linewidth=0.25)


def _shade(sheet: Sheet, screen: Grid, slopes: Array, within: list[Array]) -> None:
    """Light from the upper left, as a veil of white and black over the bands."""
    facing = (slopes * _TURN * np.exp(-2.4j)).real / np.hypot(1, np.abs(slopes))
    light = 0.07 + gaussian_filter(screen.heights(facing), 1.5)[::2, ::2]
    veil = np.stack([light > 0] * 3 + [np.clip(np.abs(light) * 0.8, 0, 0.5)], axis=-1)
    low = complex(*screen.low)
    sheet.image(veil, low, low + complex(*(screen.step * screen.points.shape[1::-1])), within)


def _net(plan: PlanSheet) -> list[Array]:
    """Lines along x and y, about 4 mm apart."""
    counts = np.ceil((plan.high - plan.low) * plan.scale / 4).astype(int)
    xs, ys = (np.linspace(plan.low[k], plan.high[k], counts[k] + 1)[1:-1] for k in range(2))
    lines = [[(x, plan.low[1]), (x, plan.high[1])] for x in xs] + [[(plan.low[0], y), (plan.high[0], y)] for y in ys]
    parts = shapely.get_parts(shapely.intersection(shapely.linestrings(lines), plan.area))
    return [plan.on_paper(part.coords) for part in parts if part.length]


def _draw_axes(sheet: Sheet, view: _View) -> None:
    for name, way in (("x", 1), ("y", 1j)):
        step = complex(view.seen(np.array(way), 0) - view.shift) / view.zoom
        sheet.arrow(8 + 9j, 8 + 9j + 8 * step, QUIET)
        sheet.text(8 + 9j + 8 * step + 1.5 * step / abs(step), name, QUIET)

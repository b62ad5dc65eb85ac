"""The plate in plan on a sheet: its scale, its outline, and the lines that its supports and loads follow."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from shapely.ops import substring

from platewright.geometry import Array, pairs, rings_of
from platewright.model import Model
from platewright.model.shapes import loop
from platewright.pictures.sheet import Sheet
from platewright.pictures.style import INK, PLATE, QUIET
from platewright.report.document import PAGE_WIDTH

_NARROWEST = 12.0
"""A strip that would be narrower than this on paper, in mm, is stretched across."""


def bounds(model: Model) -> Array:
    """(2, 2) the lower left and the upper right corner of the plate's box, true on arcs to the digits shown."""
    outline = pairs(loop(model.plate.shape).polyline(np.radians(0.05)))
    return np.array([outline.min(axis=0), outline.max(axis=0)])


def is_crowded(model: Model) -> bool:
    """Whether the plate has so many bays that its plans need the page's whole width."""
    return len(model.supports) >= 40


def gallery_columns(model: Model) -> int:
    """How many plans of this plate go side by side."""
    width, height = np.ptp(bounds(model), axis=0)
    return 1 if width > 2.6 * height else 2 if width > 0.6 * height else 3


def column_width(columns: int) -> float:
    return (PAGE_WIDTH - 4 * (columns - 1)) / columns


def thinned(line: Array) -> Array:
    """Without the points that no eye would miss. A file repeats the plate's outline for each band that it clips."""
    return shapely.get_coordinates(shapely.LineString(pairs(line)).simplify(0.025)) @ [1, 1j]


class Plan(Sheet):
    """`tallest` limits the plate's own height, and `margins` are left, bottom, right and top."""

    def __init__(self, model: Model, width: float, tallest: float, margins: tuple[float, float, float, float]) -> None:
        self.model = model
        outline, (left, bottom, right, top) = model.plate.shape.outline(), margins
        self.low, self.high = bounds(model)
        size, room = self.high - self.low, np.array([width - left - right, tallest])
        self.scale: Array = np.maximum((room / size).min(), _NARROWEST / size)  # mm for a unit of length, in x and y
        drawn = size * self.scale
        stretched = self.scale.max() > 1.001 * self.scale.min()
        super().__init__(width, drawn[1] + bottom + top + 3.5 * stretched)
        self.corner = complex(left + (room[0] - drawn[0]) / 2, bottom)
        openings = shapely.union_all([shapely.Polygon(opening.shape.outline()) for opening in model.openings])
        self.area = shapely.Polygon(outline).difference(openings)
        self.body = [thinned(self.on_paper(ring)) for ring in rings_of(self.area)]
        if stretched:
            note = f"{'xy'[self.scale.argmax()]} is drawn {self.scale.max() / self.scale.min():.1f} times too large"
            self.label(complex(width, self.height), note, QUIET, gap=0.1, towards=[-1 - 1j])

    def on_paper(self, points: Any) -> Array:
        """(..., 2) coordinates as points of the sheet."""
        return (np.asarray(points) - self.low) * self.scale @ [1, 1j] + self.corner

    def spot(self, point: Any) -> complex:
        return complex(self.on_paper(point))

    def ring(self, shape: Any) -> Array:
        return self.on_paper(rings_of(shapely.Polygon(shape.outline()))[0])

    def inside(self, shape: Any | None) -> complex:
        """A point well inside the part of the plate that a shape covers, or inside the whole plate."""
        part = self.area if shape is None else shapely.Polygon(shape.outline()).intersection(self.area)
        if not part.area:
            return complex(self.ring(shape).mean())
        centre = part.centroid if part.contains(part.centroid) else part.representative_point()
        return self.spot(centre.coords[0])

    def edges(self, names: tuple[int | str, ...], between: tuple[float, float] | None = None) -> list[Array]:
        """Named edges, each running with the plate on its left."""
        shapes, lines = [self.model.plate.shape, *(opening.shape for opening in self.model.openings)], []
        edges = [shape.edges() for shape in shapes]
        for owner, k in self.model.edges_named(names):
            edge = edges[owner][k]
            if between:
                edge = shapely.get_coordinates(substring(shapely.LineString(edge), *between))
            anticlockwise = loop(shapes[owner]).area() > 0
            lines.append(self.on_paper(edge if anticlockwise == (owner == 0) else edge[::-1]))
        return [line for line in lines if len(line) > 1]

    def covers(self, z: Array) -> Array:
        """Whether points of the sheet are on the plate."""
        return shapely.contains_xy(self.area, *(pairs(z - self.corner) / self.scale + self.low).T)

    def shade_plate(self, colour: str = PLATE) -> None:
        self.fill(self.body, colour)

    def outline_plate(self, width: float = 0.8) -> None:
        self.stroke(self.body, INK, width, joinstyle="miter", capstyle="projecting")


def along(line: Array, pitch: float) -> tuple[Array, Array]:
    """Points about `pitch` apart along a line, and the unit normal to its right at each."""
    reached = np.r_[0, np.cumsum(np.abs(np.diff(line)))]
    count = max(1, round(reached[-1] / pitch))
    distance = (np.arange(count) + 0.5) / count * reached[-1]
    step = np.diff(line)[np.clip(np.searchsorted(reached, distance) - 1, 0, len(line) - 2)]
    return np.interp(distance, reached, line), -1j * np.exp(1j * np.angle(step))


def midway(line: Array) -> tuple[complex, complex]:
    (point,), (normal,) = along(line, np.inf)
    return point, normal

"""The plate in plan on a sheet: its scale, and the pen for its objects."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import shapely

from platewright.geometry import Array, pairs, rings_of
from platewright.model import Model
from platewright.model.location import body_of, edges_of
from platewright.model.shapes import loop
from platewright.pictures.annotations import singularities, zones
from platewright.pictures.items import STRUCTURE, Item, items_of
from platewright.pictures.placing import AROUND
from platewright.pictures.sheet import Sheet
from platewright.pictures.style import PLATE, QUIET
from platewright.pictures.symbols import Symbols
from platewright.report.document import PAGE_WIDTH
from platewright.results.result import SingularPoint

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


class PlanSheet(Sheet):
    """`tallest` limits the plate's own height, and `margins` are left, bottom, right and top."""

    def __init__(self, model: Model, width: float, tallest: float, margins: tuple[float, float, float, float]) -> None:
        self.model = model
        left, bottom, right, top = margins
        self.low, self.high = bounds(model)
        size, room = self.high - self.low, np.array([width - left - right, tallest])
        self.scale: Array = np.maximum((room / size).min(), _NARROWEST / size)  # mm for a unit of length, in x and y
        drawn = size * self.scale
        stretched = self.scale.max() > 1.001 * self.scale.min()
        super().__init__(width, drawn[1] + bottom + top + 3.5 * stretched)
        self.corner = complex(left + (room[0] - drawn[0]) / 2, bottom)
        self.area = body_of(model)
        self.symbols = Symbols(lambda z: self.on_paper(pairs(z)), loop(model.plate.shape).polyline())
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

    def edges(self, names: tuple[int | str, ...]) -> list[Array]:
        """Named edges, each running with the plate on its left."""
        return [self.symbols.on_paper(edge.polyline()) for edge in edges_of(self.model, names)]

    def covers(self, z: Array) -> Array:
        """Whether points of the sheet are on the plate."""
        return shapely.contains_xy(self.area, *(pairs(z - self.corner) / self.scale + self.low).T)

    def shade_plate(self, colour: str = PLATE) -> None:
        self.fill(self.body, colour)

    def draw_items(self, *groups: str) -> None:
        items = items_of(self.model, *groups)
        self.draw(mark for item in items for mark in self.symbols.marks(item))
        self.reserve(np.array([self.symbols.anchor(item)[0] for item in items if item.is_local]), 0.7 + 0.7j)

    def draw_structure(self, singular: Sequence[SingularPoint] = (), radius: float = 0.0, marked: bool = True) -> None:
        z = np.unique([complex(*point.at) for point in singular])
        self.draw([zones(z, radius, self.symbols.on_paper)])
        self.draw_items(*STRUCTURE)
        self.draw([singularities(self.symbols.on_paper(z))] if marked else [])

    def name_beams(self, colour: str, names: Collection[str]) -> None:
        """Each near its start, which tells which way its distances run. The middle is often at a column."""
        for item in (item for item in items_of(self.model, "beams") if item.name in names):
            line = shapely.LineString(pairs(self.symbols.on_paper(item.points)))
            reached = min(line.length / 5, 14)
            at, ahead = shapely.get_coordinates(shapely.line_interpolate_point(line, [reached, reached + 0.01])) @ [
                1,
                1j,
            ]
            upright = abs((ahead - at).real) >= abs((ahead - at).imag)
            beside = [1j, -1j] if upright else [-1, 1]
            self.label(at, item.name, colour, self.symbols.anchor(item)[1] - 0.6, [*beside, *AROUND], upright=upright)

    def label_item(self, item: Item, text: str, colour: str, leaders: bool = False) -> None:
        at, gap, side = self.symbols.anchor(item)
        if not item.is_local and (item.closed or not item.lines):
            at = self.inside(item.numbers["shape"])
        self.label(at, text, colour, gap, [side, -side, *AROUND], leaders)

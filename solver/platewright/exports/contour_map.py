"""A field as heights over a grid, with its contour levels: what plots and contour lines are traced from."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from platewright.display.quantities import FIELDS, Unit, unit
from platewright.exports.request import Series
from platewright.geometry import Array
from platewright.model.location import body_of
from platewright.pictures.annotations import marked_ends
from platewright.pictures.bands import Bands
from platewright.pictures.grid import Grid
from platewright.pictures.selection import limits_of, members, noise_of, singular_points
from platewright.pictures.values import DESIGN_MOMENTS, Label, peak_labels
from platewright.results.domain import Domain
from platewright.results.inner import field_of


@lru_cache(maxsize=1)
def _grid(domain: Domain) -> Grid:
    return Grid.over(domain.surface.points, domain.surface.triangles)


@dataclass(frozen=True)
class ContourMap:
    x: Array
    y: Array
    heights: Array  # (y, x) in `unit`
    unit: Unit
    bands: Bands
    singular: Array  # (points, 2)
    area: shapely.Geometry  # the plate without the zones of those points
    peaks: list[Label]  # of a design moment

    @staticmethod
    def of(series: Series, name: str) -> ContourMap:
        subject, domain = series.subject, field_of(members(series.subject)[0]).domain
        grid, shown = _grid(domain), unit(domain.model, FIELDS[name].quantity)
        low, high, noise = np.array([*limits_of(subject, series.side, name), noise_of(subject, name)]) * shown.factor
        bands = Bands.spanning(low, high, noise, FIELDS[name].signed)
        heights = grid.heights(series.values.on_surface(name)[name] * shown.factor)
        x, y = (grid.low[k] + grid.step[k] * np.arange(heights.shape[1 - k]) for k in (0, 1))
        singular = np.reshape([point.at for point in singular_points(subject, name)], (-1, 2))
        zones = shapely.union_all(shapely.buffer(shapely.points(singular), domain.zone_radius))
        peaked = name in DESIGN_MOMENTS and series.side in ("", *marked_ends(name, ""))
        peaks = peak_labels(domain.model, subject.peaks, [name]) if peaked else []
        return ContourMap(x, y, heights, shown, bands, singular, body_of(domain.model).difference(zones), peaks)

    def lines(self, level: float) -> list[Array]:
        """(n, 2) lines on the plate."""
        from contourpy import contour_generator

        traced = contour_generator(self.x, self.y, self.heights, line_type="Separate").lines(level)
        lines = shapely.MultiLineString(list(traced)).simplify(0.02 * (self.x[1] - self.x[0]))
        inside = self.area.buffer(-1e-3 * (self.x[1] - self.x[0]))  # no contour runs along a held edge
        parts = shapely.get_parts(lines.intersection(inside))
        return [shapely.get_coordinates(part) for part in parts if part.length > 2 * (self.x[1] - self.x[0])]

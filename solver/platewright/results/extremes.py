"""The largest and smallest value of a field."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from platewright.geometry import Array
from platewright.polynomials import square
from platewright.results.domain import SAMPLES
from platewright.results.fields import SHEAR
from platewright.results.plate_field import PlateField, group_of


@dataclass(frozen=True)
class Extreme:
    """If `singular`, the field grows without bound towards `at`, and `value` is the extreme outside the zones.

    `finite_at` is always the place of `value`. In an envelope, `governing` names the result that it comes from.
    """

    value: float
    error: float | None
    at: tuple[float, float]
    singular: bool
    finite_at: tuple[float, float]
    governing: str | None = None


@dataclass(frozen=True)
class Extremes:
    max: Extreme
    min: Extreme


class Survey:
    """A result sampled all over the plate, for finding the extremes of its fields."""

    def __init__(self, field: PlateField) -> None:
        self.field, self.domain = field, field.domain
        self.basic, self.z = field.basic(slice(None), SAMPLES), field.domain.sample_points
        self._trusted: dict[int, Array] = {}

    def _outside_zones(self, group: int, z: Array) -> Array:
        return ~self.domain.near_rough(z, self.field.unbounded[:, group], self.domain.zone_radius)

    def trusted(self, group: int) -> Array:
        if group not in self._trusted:
            steep = np.r_[self.domain.steep[:, group], False]
            trusted = self._outside_zones(group, self.z) & ~(
                steep[self.domain.innermost, None] & bool(self.field.changes)
            )
            self._trusted[group] = trusted if trusted.any() else ~trusted
        return self._trusted[group]

    def range(self, name: str) -> tuple[float, float]:
        group = group_of(name)
        kept = self.trusted(group) & (self.domain.clear_of_bands if group == SHEAR else True)
        values = self.field.value(name, self.basic, self.z)[kept if kept.any() else self.trusted(group)]
        return float(values.min()), float(values.max())

    def extremes(self, name: str) -> Extremes:
        values = self.field.value(name, self.basic, self.z)
        return Extremes(*(self._extreme(name, sign, sign * values) for sign in (1, -1)))

    def _extreme(self, name: str, sign: int, values: Array) -> Extreme:
        field, group = self.field, group_of(name)
        kept = np.where(self.trusted(group), values, -np.inf)
        elements = np.argsort(-kept.max(axis=1))[:6]
        best, rows = SAMPLES[0, kept[elements].argmax(axis=1)], np.arange(len(elements))
        for step in (0.3, 0.06, 0.012):  # close in on the peak of each of the likeliest elements
            points = best[:, None] + step * square(np.linspace(-1, 1, 9))
            points = np.clip(points.real, -1, 1) + 1j * np.clip(points.imag, -1, 1)
            basic, z = field.basic(elements, points), self.domain.mesh.position(elements, points)
            near = np.where(self._outside_zones(group, z), sign * field.value(name, basic, z), -np.inf)
            best = points[rows, near.argmax(axis=1)]
        row, k = np.unravel_index(near.argmax(), near.shape)
        error = None
        if field.changes:  # a rival peak may, within its own bar, be the higher
            errors = field.error(name, basic, field.bars(elements, points), z)
            error = float((near + errors).max() - near[row, k])
        value, place = float(field.value(name, basic, z)[row, k]), self.domain.plan.site.coordinates(z[row, k])
        source = self._unbounded_at(group, values)
        at = place if source is None else self.domain.plan.site.coordinates(source)
        return Extreme(value, error, at, source is not None, place)

    def _unbounded_at(self, group: int, values: Array) -> complex | None:
        """The singular point towards which the values grow most, among those towards which they mainly grow."""
        growths = {}
        for k in np.flatnonzero(self.field.unbounded[:, group]):
            centre = self.domain.mesh.nodes[self.domain.rough_nodes[k]]
            inner = self.domain.innermost == k
            ring = np.isin(self.domain.mesh.cells, self.domain.mesh.cells[inner]).any(axis=1) & ~inner
            if not ring.any():
                return complex(centre)
            # The ring shows the true trend; the element at the point itself overshoots both ways.
            distance = np.abs(self.z[ring] - centre)
            close, far = (
                values[ring][distance <= np.quantile(distance, 0.2)],
                values[ring][distance >= np.median(distance)],
            )
            up, down = close.max() - far.max(), far.min() - close.min()
            if up > 0.2 * max(down, 0) and up > 1e-4 * self.field.scales[group]:
                growths[complex(centre)] = values[inner].max()
        return max(growths, key=growths.__getitem__, default=None)

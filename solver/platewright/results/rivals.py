"""Which of an envelope's many results can govern an extreme. Only those need a survey of their own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from platewright.geometry import Array
from platewright.polynomials import square
from platewright.results.domain import Spots
from platewright.results.extremes import growth_on_rays, rising_rays
from platewright.results.fields import GROUND, SIGN_OF, derive
from platewright.results.plate_field import PlateField, group_of

FEW, LIKELIEST = 8, 2
"""So many results are all surveyed. Of more, only the likeliest are."""
GRIDS = {3: 0.5, 5: 0.1, 17: 0.005}
"""Points along an element, and the share of its range by which a field may rise between them."""


def _grid(count: int) -> Array:
    return square(np.linspace(-1, 1, count))[None]


class Rivals:
    """Of one solution. Arrays are (results, ...)."""

    def __init__(self, fields: Sequence[PlateField]) -> None:
        self._fields, self._domain, self._cases = fields, fields[0].domain, fields[0].recovered.fields
        self._weights = np.array([field.weights for field in fields])

    def _combined(self, by_case: Array, results: Array | slice = slice(None)) -> Array:
        return np.tensordot(self._weights[results], by_case, (1, -1))

    def _at_spots(self, spots: Spots) -> Array:
        """(results, ..., 6), in any one of the elements there."""
        by_case = np.full((spots.z.size, *self._cases.values.shape[2:]), np.nan)
        by_case[spots.point] = self._cases[spots.element].at(spots.reference[:, None])[:, 0]
        return self._combined(by_case.reshape(*spots.z.shape, *by_case.shape[1:]))

    @cached_property
    def _everywhere(self) -> Array:
        return self._combined(self._cases.at(_grid(min(GRIDS))))

    @cached_property
    def _rims(self) -> Array:
        return self._at_spots(self._domain.rims[1])

    @cached_property
    def _rays(self) -> Array:
        return self._at_spots(self._domain.rays[1])

    def _signed(self, name: str, sign: int, basic: Array, z: Array, elements: Array) -> Array:
        """NaN in the zones of all the points at which any result may be unbounded."""
        domain, possible = self._domain, self._domain.may_be_unbounded[:, group_of(name)]
        zoned = domain.near_singularities(np.nan_to_num(z), possible, domain.zone_radius)
        return np.where(zoned, np.nan, sign * self._fields[0].value(name, basic, z, elements))

    def likeliest(self, name: str, sign: int) -> tuple[Array, float]:
        """The results that are likeliest to have the extreme, and the highest signed value that the others may have."""
        domain, results, elements = self._domain, np.arange(len(self._fields)), np.arange(len(self._domain.mesh))
        if len(results) <= FEW or name == GROUND:
            return results, -np.inf
        if SIGN_OF.get(name) == -sign:  # the side of nothing, which almost any result reaches somewhere
            nearest = (sign * derive(name, self._everywhere)).max(axis=(1, 2)).argmax()
            return results[[nearest]], 0.0
        rims = self._signed(name, sign, self._rims, domain.rims[1].z, domain.rims[1].elements)
        on_rims = np.fmax.reduce(rims.reshape(len(results), -1), axis=1, initial=-np.inf)
        for count, between in GRIDS.items():  # each grid leaves fewer results and elements for the next
            points, first = _grid(count), count == min(GRIDS)
            basic = self._everywhere if first else self._combined(self._cases[elements].at(points), results)
            values = self._signed(name, sign, basic, domain.mesh.position(elements, points), elements[:, None])
            high, low = (extreme.reduce(values, axis=2) for extreme in (np.fmax, np.fmin))
            ceilings = high + between * (high - low)
            reached, hoped = (np.fmax.reduce(np.c_[part, on_rims[results]], axis=1) for part in (high, ceilings))
            kept = hoped >= reached.max()
            elements = elements[(ceilings >= min(reached.max(), np.fmax.reduce(high, axis=None))).any(axis=0)]
            results, reached, hoped = results[kept], reached[kept], hoped[kept]
        order = np.argsort(-reached, kind="stable")
        return results[order[:LIKELIEST]], float(hoped[order[LIKELIEST:]].max(initial=-np.inf))

    def rising(self, name: str, sign: int) -> Iterator[int]:
        """The results whose field may grow without bound in that sense."""
        possible = self._domain.may_be_unbounded[:, group_of(name)]
        if not possible.any():
            return
        if len(self._fields) <= FEW:
            yield from range(len(self._fields))
            return
        for k, field in enumerate(self._fields):
            rising = rising_rays(field, name, sign, *growth_on_rays(field, self._rays[k]))
            if (rising & possible[self._domain.rays[0]]).any():
                yield k

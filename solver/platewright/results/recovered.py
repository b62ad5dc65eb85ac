"""The numbers that one solve gives. The last axis of each array is the load case."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields

import numpy as np

from platewright.geometry import Array
from platewright.results.piecewise import Piecewise


@dataclass(frozen=True)
class Recovered:
    fields: Piecewise  # (elements, Gauss points, 6, cases)
    reactions: Array  # (supports, 3, cases) force, Mx, My
    diagrams: Array  # (stations, 3, cases) the reaction per length, as if none could let go; and its two top terms
    corners: Array  # (corners, cases) the forces at their ends and bends
    legs: Array  # (legs, 3, cases) force; its moment about the middle; and that with the twisting moments
    loads: Array  # (cases,) the total load
    solid: Array  # (elements, n, cases) the coefficients of a field over the depth, if the element has one

    @property
    def _arrays(self) -> list[Array]:
        return [getattr(self, field.name) for field in fields(self)[1:]]

    def map(self, linear: Callable[[Array], Array]) -> Recovered:
        return Recovered(self.fields.map(linear), *map(linear, self._arrays))

    def of(self, cases: Array) -> Recovered:
        return self if cases.all() else self.map(lambda values: values[..., cases])

    @staticmethod
    def side_by_side(batches: Sequence[Recovered]) -> Recovered:
        """Of states with no patches."""
        if len(batches) == 1:
            return batches[0]
        parts = zip(*([recovered.fields.values, *recovered._arrays] for recovered in batches), strict=True)
        values, *others = (np.concatenate(part, axis=-1) for part in parts)
        return Recovered(Piecewise(values), *others)

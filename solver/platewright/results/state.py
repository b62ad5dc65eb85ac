"""The numbers that one solve gives. The last axis of each array is the load case."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields

import numpy as np

from platewright.geometry import Array
from platewright.results.piecewise import Piecewise


@dataclass(frozen=True)
class State:
    fields: Piecewise  # (elements, Gauss points, 6, cases)
    reactions: Array  # (supports, 3, cases) force, Mx, My
    diagrams: Array  # (stations, 3, cases) the reaction per length, as if none could let go; and its two top terms
    corners: Array  # (corners, cases) the forces at their ends and bends
    loads: Array  # (cases,) the total load
    solid: Array  # (elements, n, cases) the coefficients of a field over the depth, if the element has one

    @property
    def _arrays(self) -> list[Array]:
        return [getattr(self, field.name) for field in fields(self)[1:]]

    def map(self, linear: Callable[[Array], Array]) -> State:
        return State(self.fields.map(linear), *map(linear, self._arrays))

    def of(self, cases: Array) -> State:
        return self if cases.all() else self.map(lambda values: values[..., cases])

    @staticmethod
    def side_by_side(states: Sequence[State]) -> State:
        """Of states with no patches."""
        if len(states) == 1:
            return states[0]
        parts = zip(*([state.fields.values, *state._arrays] for state in states), strict=True)
        values, *others = (np.concatenate(part, axis=-1) for part in parts)
        return State(Piecewise(values), *others)

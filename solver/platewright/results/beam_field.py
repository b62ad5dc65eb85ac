"""The forces in the beams under one case or combination, and their bars.

As in the slab, a side's own error shows in its terms of the highest degree and in the jumps to its neighbours, and
the pollution is added to that. The constants follow the slab's, and were checked on random floors.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from platewright.geometry import Array
from platewright.polynomials import legendres
from platewright.results.beam_lines import BeamLines, BeamSpots
from platewright.results.features import LOGARITHMIC
from platewright.results.plate_field import PlateField
from platewright.results.recovered import TERMS

FORCES = ("w", "M", "V", "T", "N")
W, M, V, T, N, WEB = range(6)
"""`WEB` is the shear that a section across the beam must add to the slab's."""
SAFETY = np.array([0.5, 1.0, 1.0, 1.0, 1.0, 1.0])
BELOW = 0.15
"""The share that counts of the term one degree lower, since symmetry can make the top one vanish."""
ALONE, OWN = 1.6, 0.4
"""At a vertex there is no neighbour to compare with. And each end has at least this share of the other's bar."""
DIP = np.array([1, 0.55, 0.4, 0.55, 0.55, 0.55])
"""The share of the bar that is left in the middle of a side."""
UNRESOLVED = np.array([1, 2, 5, 2, 2, 5])
"""On a side that ends at a steep singularity or a column, the polynomials show only a little of what they miss."""
POLLUTED, SMOOTH = 1.5, 2
"""The factor on the pollution, and the degree above which its terms are the side's own error once more."""
SETTLED = 0.01
"""Of the largest V. If its bar at a singularity is narrower, it does not feel that."""
_ENDS = np.array([-1.0, 1.0])
_SLOPE = np.pad(np.polynomial.legendre.legder(np.eye(TERMS)), ((0, 1), (0, 0)))


@dataclass(frozen=True, eq=False)
class BeamField:
    field: PlateField

    @property
    def lines(self) -> BeamLines:
        return self.field.domain.beam_lines

    def _completed(self, terms: Array) -> Array:
        """(sides, 6, TERMS) with V = dM/ds - cT. In thin theory the web has no strain, and its shear is V."""
        (w, moment, torque, normal, web), curves = terms.swapaxes(0, 1), self.lines.along.curves[:, None]
        shear = 2 / curves.length * (moment @ _SLOPE.T - curves.turn * torque)
        return np.stack([w, moment, shear, torque, normal, web if self.field.domain.thick else shear], axis=1)

    @cached_property
    def _own(self) -> Array:
        return self.field.combined(self.field.recovered.beams.terms)

    @cached_property
    def terms(self) -> Array:
        return self._completed(self._own)

    def values(self, sides: Array | slice, s: Array) -> Array:
        """(rows, n, 6) at the parameters (rows or 1, n)."""
        return legendres(s, TERMS - 1) @ self.terms[sides].mT

    @cached_property
    def _at_ends(self) -> Array:
        """(sides, 2, 6) the sides' own errors."""
        lines, below_top = self.lines, self.field.recovered.beams.degrees[:, None, None] - np.arange(TERMS)
        below_top = below_top - (np.arange(5) == 4)[:, None]  # the web's shear is a degree short
        top, next_ = (np.abs(self._completed(self._own * (below_top == k))).sum(axis=2) for k in (0, 1))
        bars = (top + BELOW * next_)[:, None] * np.where(lines.at_vertex, ALONE, 1)[..., None]
        ends = self.values(slice(None), _ENDS[None])
        jumps = np.abs(ends[lines.runs_on, 0] - ends[lines.runs_on - 1, 1])
        bars[lines.runs_on, 0] += jumps
        bars[lines.runs_on - 1, 1] += jumps
        bars = SAFETY * np.maximum(bars, OWN * bars[:, ::-1])
        return np.where(((lines.powers < 0.8) | lines.at_face)[..., None], UNRESOLVED * bars, bars)

    @cached_property
    def _pollution(self) -> Array:
        """(sides, 2, 6)"""
        low, spread = np.arange(TERMS) <= SMOOTH, np.zeros((len(self.terms), 3, 6))
        for part in self.field.pollution:
            terms = self._completed(self.field.combined(part.beams.terms) * low)
            spread += np.abs(legendres(np.array([-1.0, 1, 0]), TERMS - 1) @ terms.mT)
        return POLLUTED * np.maximum(spread[:, :2], OWN * spread.max(axis=1, keepdims=True))

    def bars(self, sides: Array | slice, s: Array) -> Array:
        """Like `values`. With a fixed element they are NaN."""
        blend = np.stack([1 - s, 1 + s], axis=-1) / 2
        if not self.field.has_bars:
            return np.nan * self.values(sides, s)
        dip = DIP + (1 - DIP) * s[..., None] ** 6
        floor = self.field.domain.floor * self.scales
        return dip * (blend @ self._at_ends[sides]) + blend @ self._pollution[sides] + floor

    @cached_property
    def scales(self) -> Array:
        """(6,) the largest of each on any beam."""
        samples = self.lines.samples
        return beam_scales(
            self.field, self.values(samples.side, samples.s[:, None])[:, 0] * self.lines.typical, self.field.scales
        )

    @cached_property
    def unbounded(self) -> Array:
        """(sides, 2) the ends at which V is unbounded: it may be, and the polynomials fail to follow it."""
        possible = self.lines.powers < LOGARITHMIC
        return possible & (self._at_ends[..., V] > SETTLED * self.scales[V]) if self.field.has_bars else possible

    def read(self, spots: BeamSpots) -> Array:
        """(2, places, 6) values and errors. Between sides their mean; on a jump, the side of larger magnitude."""
        found, first, count = np.unique(spots.place, return_index=True, return_counts=True)
        read = np.full((2, len(spots), 6), np.nan)
        if found.size:
            values, bars = (own(spots.side, spots.s[:, None])[:, 0] for own in (self.values, self.bars))
            low, high = np.minimum.reduceat(values, first), np.maximum.reduceat(values, first)
            on_jump = self.lines.at_vertex[spots.side[first], 1, None]
            mean = np.add.reduceat(values, first) / count[:, None]
            read[0, found] = np.where(on_jump, np.where(high >= -low, high, low), mean)
            read[1, found] = np.maximum.reduceat(bars, first)
        return read

    def is_unbounded(self, spots: BeamSpots) -> Array:
        """(places,) whether V is."""
        on_an_end = (np.abs(spots.s) == 1) & self.unbounded[spots.side, (spots.s > 0).astype(int)]
        return np.isin(np.arange(len(spots)), spots.place[on_an_end])


def beam_scales(field: PlateField, values: Array, of_slab: Array) -> Array:
    """From (n, 6) values. A share of nothing cannot be met, so each is at least a little of the others."""
    w, moment, shear, torque, normal, _ = np.abs(values).max(axis=0, initial=0)
    span, thickness = np.sqrt(field.domain.geometry.body.area), field.domain.thickness
    moment = max(moment, of_slab[1] * thickness)
    shear, normal = max(shear, moment / span), max(normal, moment / thickness / 20)
    return np.array([max(w, of_slab[0] / 3), moment, shear, max(torque, moment / 20), normal, shear])

"""The colour bands of a contour plot."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from platewright.display.colours import diverging, ramp, round_step
from platewright.geometry import Array

_MOST_BANDS, _BANDS_OF_TWO_SIGNS, _FEWEST_BANDS = 14, 11, 5
UNIFORM = 2e-4
"""A field that varies by less than this share is all one colour: its round-off must not be painted as a pattern."""


def _levels(low: float, high: float, least: float) -> Array:
    step = round_step(least)
    first = np.floor(low / step + 0.02)  # a hair beyond a round number earns no band of its own
    return step * np.arange(first, max(np.ceil(high / step - 0.02), first + 1) + 1)


def _ramp(levels: Array) -> Array:
    return ramp((np.arange(len(levels) - 1) + 0.5) / (len(levels) - 1))


@dataclass(frozen=True, eq=False)
class Bands:
    """Band k lies between `levels` k and k + 1. A field that is the same everywhere has one band, of no width."""

    levels: Array
    colours: Array

    @staticmethod
    def spanning(low: float, high: float, noise: float, signed: bool) -> Bands:
        """Bands between round numbers, none of them narrower than the `noise`."""
        if high - low <= noise:
            middle = (low + high) / 2 * (abs(low + high) / 2 > noise)
            return Bands(np.full(2, middle), np.array([[0.93, 0.94, 0.95, 1]]))
        levels = _levels(low, high, max((high - low) / _MOST_BANDS, noise / 2))
        if not signed:
            return Bands(levels, _ramp(levels))
        if min(-low, high) > max(2 * noise, 0.02 * (high - low)):
            # A peak over a column would leave the spans one band, so the weaker sign gets finer ones.
            widest = (high - low) / _BANDS_OF_TWO_SIGNS
            below, above = (_levels(0, end, max(min(widest, end / _FEWEST_BANDS), noise / 2)) for end in (-low, high))
            levels = np.r_[-below[:0:-1], above]
        return Bands(levels, diverging((levels[1:] + levels[:-1]) / 2, levels[0], levels[-1]))

    @staticmethod
    def widening(high: float) -> Bands:
        """From zero, each band wider than the last: for a field that is small everywhere but round a few peaks."""
        series = np.outer(10 ** (np.floor(np.log10(high)) + np.arange(-2, 2)), [1, 1.5, 2, 3, 5, 7]).ravel()
        levels = np.r_[0, series[: np.searchsorted(series, high) + 1][-10:]]
        return Bands(levels, _ramp(levels))

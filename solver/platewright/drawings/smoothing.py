"""Fewer pieces for a wall whose axis has slight kinks, or follows a curve in short steps. Lengths are in metres."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from platewright.drawings.strips import Strips, samples, tips
from platewright.geometry import Curves

TRUE_LINE = 0.006
"""No wall is built nearer to its line than this."""


def smoothed(wall: Strips) -> Strips:
    """A chain, with one line or one arc for each run of pieces that keeps to it."""
    axes, first, pieces = wall.axes, 0, []
    while first < len(axes):
        piece, end = axes[first : first + 1], first + 1
        for trial in range(first + 2, len(axes) + 1):
            if (fit := _one_piece(axes[first:trial])) is not None:
                piece, end = fit, trial
            elif trial > end + 1:  # an arc takes three pieces
                break
        pieces.append(piece)
        first = end
    return replace(wall[: len(pieces)], axes=Curves.joined(pieces))


def _one_piece(run: Curves) -> Curves | None:
    start, end, z = run.start[:1], run.end[-1:], np.r_[tips(run), samples(run, 3).ravel()]
    if abs(end[0] - start[0]) < run.length.sum() / 2:
        return None
    line = Curves(start, end, np.zeros(1))
    apex = z[[np.abs(np.abs(z - start) - np.abs(z - end)).argmin()]]
    fits = [line, Curves.through(start, apex, end)] if len(run) > 2 else [line]
    return next((fit for fit in fits if fit.distance(z).max() < TRUE_LINE), None)

"""Hanging sides: where one element's side faces those of several smaller ones."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from platewright.geometry import Array, Curves, groups, runs

IN_LINE = 1e-5
"""Radians."""


@dataclass(frozen=True)
class Hanging:
    """Sides are counted flat. A short one runs against its long one, as any side does against its twin."""

    short: Array  # (rows,)
    long: Array  # (rows,)
    span: Array  # (rows, 2) the long side's parameter at the start and the end of the short one


def hanging_sides(cells: Array, sides: Curves, alone: Array) -> Hanging:
    """Among the straight sides that are `alone`, with no twin.

    A long side and its short ones form a loop of no area: out along the one, and back along the others.
    """
    flat = np.flatnonzero(alone & (sides.turn == 0))
    start, end, chord = cells.flat[flat], np.roll(cells, -1, axis=1).flat[flat], sides.half_chord.flat[flat]
    order = np.argsort(start)
    first, last = (np.searchsorted(start[order], end, side) for side in ("left", "right"))
    one, k = runs(last - first)
    other = order[first[one] + k]
    bend = np.abs(np.angle(chord[other] / chord[one]))
    following, turns_back = np.full(len(flat), -1), bend > np.pi - IN_LINE
    for chosen in ((bend < IN_LINE) & ~np.isin(other, other[turns_back]), turns_back):
        following[one[chosen]] = other[chosen]

    linked = np.flatnonzero(following >= 0)
    loop = groups(len(flat), np.c_[linked, following[linked]])
    longest = np.full(len(flat), -1)
    both_ends = np.intersect1d(one[turns_back], other[turns_back])
    longest[loop[both_ends]] = both_ends
    longest[loop[following < 0]] = -1  # in a part of a mesh, some of the short sides may be missing
    short = np.flatnonzero((longest[loop] >= 0) & (longest[loop] != np.arange(len(flat))))
    long = longest[loop[short]]
    ends = np.c_[sides.start.flat[flat[short]], sides.end.flat[flat[short]]]
    span = ((ends - sides.start.flat[flat[long]][:, None]) / chord[long, None]).real - 1
    span[start[short] == end[long], 0], span[end[short] == start[long], 1] = 1, -1
    return Hanging(flat[short], flat[long], span)

"""Rows of evenly spaced lines, which are the centre lines of joists or ribs and not faces. Lengths are in metres."""

from __future__ import annotations

import numpy as np

from platewright.drawings.faces import PLASTER, USUAL
from platewright.drawings.strips import SLACK, heading, run_lengths
from platewright.geometry import Array, Curves, cross, points_near

WIDEST_BEAM = 2.5
JOISTS = 1.0
"""Beams that are closer than this are joists."""


def spacings(lines: Curves) -> Array:
    """For each line, the spacing of the row that it is in; else infinity.

    Three lines may be two faces and an axis, and four close ones two beams side by side.
    """
    if not len(lines):
        return np.zeros(0)
    middle, way = lines.at(0.0), heading(lines, 0.0)
    other, line = points_near(lines, middle, np.minimum(WIDEST_BEAM + SLACK, run_lengths(lines)))
    s = lines[other].nearest(middle[line])
    aside = cross(way[line], lines[other].at(s) - middle[line])
    met = (np.abs(s) < 1) & (np.abs(cross(way[line], heading(lines[other], s))) < 0.01) & (np.abs(aside) > PLASTER)
    order = np.flatnonzero(met)[np.argsort(-np.abs(aside[met]))]
    # (2, lines): the nearest on each side, which is written last
    gap, neighbour = np.full((2, len(lines)), np.nan), np.zeros((2, len(lines)), dtype=int)
    side = (aside[order] > 0).astype(int)
    gap[side, line[order]], neighbour[side, line[order]] = np.abs(aside[order]), other[order]
    between = np.abs(gap[0] - gap[1]) < SLACK
    inner = between & (between[neighbour].sum(axis=0) >= np.where(gap[0] > USUAL, 1, 2))
    spacing = np.where(inner, gap[0], np.inf)
    for _ in range(2):  # out to the ends of the row
        known = np.isfinite(spacing) & between
        spacing[neighbour[:, known]] = spacing[known]
    return spacing

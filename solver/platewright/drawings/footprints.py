"""Telling columns from walls by their shape, whichever layer they are on. Lengths are in metres."""

from __future__ import annotations

import numpy as np
import shapely

from platewright.drawings.faces import USUAL
from platewright.drawings.network import Network
from platewright.drawings.strips import HAIR, SLACK, heading, inside, linestrings, samples
from platewright.drawings.strokes import quartered
from platewright.drawings.tracing import Loop
from platewright.drawings.walls import BEARING
from platewright.geometry import Curves

WALL_RATIO = 4.0
"""A section that is over this many times as long as thick is a wall (EN 1992-1-1, 5.3.1)."""
PIER_RATIO = 2.0
"""Among walls, one that is under this many times as long as thick has no direction to speak of."""
WIDEST_PIER = 1.2


def length_and_width(area: shapely.Geometry) -> tuple[float, float]:
    """The long side of the box round it, and the widest circle in it."""
    sides = np.abs(np.diff(shapely.get_coordinates(shapely.oriented_envelope(area)) @ [1, 1j]))
    return float(sides.max()), min(float(sides.min()), 2 * shapely.maximum_inscribed_circle(area, HAIR / 10).length)


def is_wall(outline: Loop, held: list[Loop]) -> bool:
    """Whether a footprint is a shear wall or a core. A steel section is thin too, but small."""
    if outline.size < USUAL / np.sqrt(2):
        return False
    shafts = [loop.polygon for loop in held if loop.size > USUAL]
    section = outline.polygon.difference(shapely.union_all(shafts))
    if section.buffer(-2 * SLACK).is_empty:  # the inner line is that of its plaster
        section = outline.polygon
    length, width = length_and_width(section)
    return width <= BEARING.thickest + HAIR and length > max(USUAL, WALL_RATIO * (width + HAIR))


def piers(lines: Curves, voids: shapely.Geometry) -> tuple[list[Loop], Curves]:
    """The small, stout outlines among the lines of walls, and the other lines."""
    if not len(lines) or not len(network := Network.of(lines, HAIR)):
        return [], lines
    loops = [Loop(ring) for ring in network.envelopes()]
    small = [loop for loop in loops if SLACK < loop.size < WIDEST_PIER * np.sqrt(2) and loop.polygon.is_valid]
    tree, found = shapely.STRtree(linestrings(lines)), []
    for loop in sorted(small, key=lambda loop: -loop.area):
        length, width = length_and_width(loop.polygon)
        stout = length < min(WIDEST_PIER + HAIR, PIER_RATIO * width - HAIR)
        if stout and not _is_duct(loop, tree) and not voids.contains(loop.polygon.centroid):
            found.append(loop)
    taken = shapely.union_all([loop.polygon for loop in found]).buffer(SLACK / 2)
    return found, lines[~inside(taken, samples(lines)).all(axis=1)]


def _is_duct(loop: Loop, lines: shapely.STRtree) -> bool:
    """Whether it has another face close by on every side."""
    sides = quartered(loop.curves)
    middle, away = sides.at(0.0), -1j * heading(sides, 0.0)
    rays = Curves(middle + SLACK / 4 * away, middle + USUAL * away, np.zeros(len(sides)))
    return len(np.unique(lines.query(linestrings(rays), "intersects")[0])) == len(sides)

"""The edge of a slab that is not drawn: the outer faces of its walls, across doors and windows. In metres."""

from __future__ import annotations

import numpy as np

from platewright.drawings.junctions import are_free, least
from platewright.drawings.network import Network
from platewright.drawings.strips import HAIR, SLACK, Strips, beside, inside, onward, samples
from platewright.drawings.tracing import Loop
from platewright.drawings.walls import Walls
from platewright.geometry import Curves, crossings
from platewright.model.errors import refusal

WIDEST_DOOR = 6.0
"""That of a double garage."""
ENCLOSED = 0.7
"""If a smaller share of the walls is in the outline, that is only a room of a building that is open."""


def enclosure(walls: Walls, wide: Strips, piers: list[Loop]) -> Curves:
    """`wide` are the walls whose faces are not drawn as lines."""
    strips = walls.strips
    sides = Curves.joined([walls.faces, *(pier.curves for pier in piers), _sides(wide), _sides(_doors(walls))])
    network = Network.of(sides, HAIR).without_overlaps().cut_at_crossings(SLACK).without_overlaps()
    if loops := [Loop(ring) for ring in network.envelopes()]:
        outline = max(loops, key=lambda loop: loop.area)
        held = inside(outline.polygon.buffer(SLACK), samples(strips.axes)).mean(axis=1) * strips.axes.length
        if held.sum() > ENCLOSED * strips.axes.length.sum() and outline.area > 1.5 * held @ strips.thickness:
            return outline.curves
    cure = 'draw the edge of the slab, and give its layer the role "outline"'
    raise refusal((), f"the walls do not go round a slab, even across gaps of {WIDEST_DOOR:g} m; {cure}")


def _doors(walls: Walls) -> Strips:
    """From each free end on to the next wall; or, at a window round a corner, to the line of another."""
    free, count = np.flatnonzero(are_free(walls.strips)), int(WIDEST_DOOR / SLACK)
    rays = onward(walls.strips.axes, WIDEST_DOOR)[free]
    solid = inside(walls.solid, samples(rays, count))
    hits = solid & ~np.logical_and.accumulate(solid, axis=1)
    hit = hits.sum(axis=1) > 0
    end = np.where(hit, 2 * (hits.argmax(axis=1) + 1) / count - 1, -1.0)
    one, other, z = crossings(rays, rays, HAIR)
    corner = np.flatnonzero((one != other) & ~hit[one] & ~hit[other])
    s = rays[one].nearest(z)
    corner = corner[least(one[corner], s[corner])]
    end[one[corner]] = s[corner]
    ends = walls.strips[free % len(walls.strips)]
    return Strips(rays.between(-np.ones(len(rays)), end), ends.thickness, ends.measured)[end > -1]


def _sides(strips: Strips) -> Curves:
    """Their faces, long enough to meet at corners. A single line is its own face."""
    more = 2 * (strips.thickness.max(initial=0) + SLACK) / strips.axes.length
    axes, half = strips.axes.between(-1 - more, 1 + more), strips.thickness / 2 * strips.measured
    return Curves.joined([beside(axes, half), beside(axes, -half)])

"""Panels that abut are one slab."""

from __future__ import annotations

import numpy as np
import shapely

from platewright.drawings.strips import inside, samples
from platewright.drawings.tracing import Loop
from platewright.geometry import Curves, dot, groups, points_near, rings_of

SEAM = 10
"""Sides within this many tolerances of each other are shared. A movement joint is wider."""


def abutting(parts: list[Loop], tolerance: float) -> list[Loop]:
    """Of loops that lie in no other, the largest set that share sides; none if one loop alone is larger."""
    if len(parts) < 2:
        return []
    polygons, seam = np.array([loop.polygon for loop in parts], dtype=object), SEAM * tolerance
    one, other = shapely.STRtree(polygons).query(polygons, "dwithin", seam)
    one, other = one[one < other], other[one < other]
    grown = shapely.buffer(polygons[one], seam, join_style="mitre")
    shared = shapely.length(shapely.intersection(grown, shapely.boundary(polygons[other])))
    overlap = shapely.area(shapely.intersection(polygons[one], polygons[other]))
    slab = groups(len(parts), np.c_[one, other][(shared > 10 * seam) & (overlap < seam * shared / 2)])
    largest = np.flatnonzero(slab == np.bincount(slab, shapely.area(polygons)).argmax())
    return [parts[k] for k in largest] if len(largest) > 1 else []


def united(panels: list[Loop], tolerance: float) -> tuple[list[Loop], complex]:
    """The loops round the panels and round the wells between them, and a point on a seam."""
    origin, half = panels[0].curves.start[0], SEAM * tolerance / 2
    sides = Curves.joined(loop.curves for loop in panels).moved(-origin)
    polygons = [Loop(loop.curves.moved(-origin)).polygon for loop in panels]
    slab = shapely.union_all(shapely.buffer(polygons, half, join_style="mitre")).buffer(-half, join_style="mitre")
    rings = [ring @ [1, 1j] for ring in rings_of(slab.simplify(tolerance / 100))]
    loops = [Loop(_with_arcs(Curves.path(z), sides[sides.turn != 0], tolerance).moved(origin)) for z in rings]
    z = samples(sides, 25).ravel()
    seam = np.r_[z[inside(slab.buffer(-2 * half), z)], z][0]
    return [loop for loop in loops if loop.area > (2 * half) ** 2], complex(seam + origin)


def _with_arcs(chords: Curves, arcs: Curves, tolerance: float) -> Curves:
    """The chords that lie along the arcs, bent as those are."""
    arc, chord = points_near(arcs, chords.at(0.0), tolerance + arcs.length / 200)
    way = dot(arcs[arc].tangent(arcs[arc].nearest(chords.at(0.0)[chord])), chords.half_chord[chord])
    sine = np.sign(way) * np.sin(arcs.turn[arc]) * np.abs(chords.half_chord[chord] / arcs.half_chord[arc])
    apart = np.maximum(arcs[arc].distance(chords.start[chord]), arcs[arc].distance(chords.end[chord]))
    along, turn = (apart < tolerance) & (np.abs(sine) < 0.5), np.zeros(len(chords))
    turn[chord[along]] = np.arcsin(sine[along])
    return Curves(chords.start, chords.end, turn)

"""The axes and thicknesses of walls that are drawn as faces, hatches, wide polylines or single lines.

Lengths are in metres.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import shapely

from platewright.drawings.faces import PLASTER, SHORTEST, USUAL, between_faces, joints, without_hatching
from platewright.drawings.junctions import aligned, are_free, chains, run_on
from platewright.drawings.network import Network
from platewright.drawings.outlines import MAX_BEND
from platewright.drawings.strips import (
    HAIR,
    SLACK,
    Strips,
    beside,
    heading,
    in_longer,
    inside,
    linestrings,
    outward,
    samples,
    tips,
)
from platewright.geometry import Array, Curves, cross, crossings, dot, points_near, stretches

CORRIDOR = 1.0
"""Lines further apart are the sides of a corridor, if they are open at both ends or among many single lines."""
STUB = 0.6
"""A nib that stands out no further from a wall's axis would only pin the slab against turning."""


@dataclass(frozen=True)
class Build:
    """How thick a kind of wall is: if it is drawn as a single line, at most, and beyond doubt."""

    noun: str
    single: float
    thickest: float
    corridor: float = CORRIDOR


BEARING, PARTITION = Build("wall", 0.2, 1.5), Build("partition", 0.1, 0.45)


@dataclass(frozen=True)
class Walls:
    strips: Strips
    solid: shapely.Geometry  # all that the walls cover, with a little slack
    faces: Curves
    jogs: Array  # where strips were put in line

    def met(self) -> Walls:
        """With their axes run on to their corners."""
        return replace(self, strips=run_on(self.strips, self.solid, self.faces)) if len(self.strips) else self

    def unread(self) -> Array:
        """Points on the lines that are near no wall."""
        near = shapely.buffer(linestrings(self.strips.axes), self.strips.thickness + USUAL, quad_segs=2)
        z = samples(self.faces, 3)
        far = ~inside(shapely.union_all(near), z)
        return z[np.arange(len(z)), far.argmax(axis=1)][np.flatnonzero(far.any(axis=1))]


def find_walls(lines: Curves, wide: Strips, build: Build, voids: shapely.Geometry) -> Walls:
    """`wide` are known already, and `voids` are the plate's openings."""
    network = Network.of(lines, HAIR) if len(lines) else None
    strips, solid, faces = wide, _solid(wide.bodies()), lines[:0]
    if network:
        network.check_crowding()
        faces = without_hatching(network.without_overlaps().pieces)
    for thickest in (build.thickest, build.corridor) if len(faces) else ():
        paired, pieces = between_faces(faces, thickest, voids)
        known = Strips.joined([wide, paired[paired.thickness >= PLASTER]])
        solid = _solid([*known.bodies(), *joints(known, faces)]) if len(known) else _solid([])
        doubled = paired[paired.thickness < PLASTER]
        pieces = pieces[~inside(_solid(doubled.bodies()), samples(pieces)).all(axis=1)]
        lone = _lone(Curves.joined([pieces, doubled.axes]), known, solid)
        single = Strips.of(lone, build.single, measured=False)
        strips, solid = Strips.joined([known, single]), shapely.union(solid, _solid(single.bodies()))
        thick = paired[paired.thickness > build.corridor + HAIR]
        if not len(thick) or (_is_closed(thick, faces, solid) and lone.length.sum() < faces.length.sum() / 4):
            break
    if not len(strips):
        return Walls(strips, solid, faces, np.zeros(0, dtype=complex))
    strips, jogs = aligned(strips, solid)
    return Walls(uncovered(strips), solid, faces, jogs)


def _is_closed(strips: Strips, faces: Curves, solid: shapely.Geometry) -> bool:
    """Whether any has a line across an end, or a junction beyond one."""
    beyond = tips(strips.axes) + 3 * SLACK * outward(strips.axes)
    junctions = inside(solid, beyond) & ~inside(_solid(strips.bodies()), beyond)
    return bool(junctions.any() or points_near(faces, tips(strips.axes), SLACK)[1].size)


def _solid(areas: Array | list[shapely.Geometry]) -> shapely.Geometry:
    return shapely.union_all(areas).buffer(SLACK, join_style="mitre", mitre_limit=2)


def _lone(pieces: Curves, walls: Strips, solid: shapely.Geometry) -> Curves:
    """The lines that are walls by themselves: not faces, the ends and corners between faces, or thresholds."""
    pieces = pieces[~inside(solid, samples(pieces)).all(axis=1) & (pieces.length > HAIR)]
    if not len(pieces) or not len(walls):
        return pieces
    near = shapely.union_all(shapely.buffer(linestrings(walls.axes), 1.6 * walls.thickness + SHORTEST))
    network = Network.of(pieces, HAIR)
    group = network.groups[network.ends[:, 0]]
    pieces = network.pieces[np.isin(group, group[~inside(near, samples(network.pieces)).all(axis=1)])]
    lines = Strips.joined(chains(Strips.of(pieces, SLACK), HAIR)).axes
    return lines[~_are_thresholds(lines, walls)]


def _are_thresholds(lines: Curves, walls: Strips) -> Array:
    """Whether each line carries a face across a door, from the end of one wall to that of the next."""
    z, way, half = tips(walls.axes), outward(walls.axes), np.tile(walls.thickness, 2) / 2
    corners = np.r_[z + 1j * way * half, z - 1j * way * half]
    line, corner = points_near(lines, corners, SLACK)
    s = lines[line].nearest(corners[corner])
    along = dot(heading(lines[line], s), np.tile(way, 2)[corner])
    forward, backward = (
        np.isin(np.arange(len(lines)), line[(sign * along > 0.99) & (sign * s < 0)]) for sign in (1, -1)
    )
    return forward & backward


def uncovered(strips: Strips) -> Strips:
    """Without those that lie within longer ones."""
    return strips[~in_longer(strips, samples(strips.axes), strips.axes.length)]


def parted(strips: Strips, area: shapely.Geometry, edges: Curves, tolerance: float) -> tuple[Strips, Strips]:
    """The parts of strips in an area or along its edges, and the other parts."""
    strip, _, z = crossings(strips.axes, edges, tolerance / 100)
    along, corner = points_near(strips.axes, edges.start, tolerance / 2)
    strip, z = np.r_[strip, along], np.r_[z, edges.start[corner]]
    strip, span, _ = stretches(len(strips), strip, strips.axes[strip].nearest(z))
    real = np.diff(span)[:, 0] * strips.axes.length[strip] > tolerance / 50
    parts = replace(strips[strip[real]], axes=strips.axes[strip[real]].between(*span[real].T))
    middles = parts.axes.at(0.0)
    on = inside(area, middles)
    on[points_near(edges, middles, tolerance / 2)[1]] = True
    return parts[on], parts[~on]


def onto_edges(strips: Strips, edges: Curves) -> Strips:
    """Of strips whose axes are off the plate, those with an edge between their faces, moved on to that edge."""
    strips, count = strips[strips.axes.length > strips.thickness], 25
    z = samples(strips.axes, count).ravel()
    way = heading(strips.axes[:, None], (2 * np.arange(count) + 1) / count - 1).ravel()
    edge, point = points_near(edges, z, strips.thickness.max(initial=0) / 2 + SLACK)
    s = edges[edge].nearest(z[point])
    aside, strip = cross(way[point], edges[edge].at(s) - z[point]), point // count
    bears = (np.abs(s) < 1) & (np.abs(cross(way[point], heading(edges[edge], s))) < 1e-3)
    bears &= np.abs(aside) < strips.thickness[strip] / 2 + SLACK
    strip, aside = strip[bears], aside[bears]
    order = np.argsort(-np.abs(aside))
    chosen = order[np.unique(strip[order], return_index=True)[1]]
    return replace(strips[strip[chosen]], axes=beside(strips.axes[strip[chosen]], aside[chosen]))


def are_stubs(strips: Strips) -> Array:
    """Whether each is a short nib on the side of a longer wall. A return at a corner is one only if it is square."""
    axes, count = strips.axes, len(strips)
    wall, tip = points_near(axes, tips(axes), SLACK)
    nib, way = tip % max(1, count), heading(axes[wall], axes[wall].nearest(tips(axes)[tip]))
    across = np.abs(cross(way, heading(axes[nib], 0.0))) > np.sin(MAX_BEND)
    at_corner = np.abs(np.array([axes.start[wall], axes.end[wall]]) - tips(axes)[tip]).min(axis=0) < SLACK
    short = axes.length[nib] < np.maximum(np.where(at_corner, 0, STUB), 1.5 * strips.thickness[nib]) + HAIR
    rooted = np.isin(np.arange(count), nib[across & short & (axes.length[wall] > 2 * axes.length[nib])])
    return rooted & are_free(strips).reshape(2, -1).any(axis=0)

"""Which lines are the two faces of one wall. Lengths are in metres."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
import shapely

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
    run_lengths,
    samples,
    tips,
)
from platewright.geometry import Array, Curves, cross, pairs, points_near, stretches
from platewright.model.errors import refusal

PLASTER = 0.045
"""Lines that are closer than this are one face."""
CAVITY = 0.2
"""Two leaves with no more between them are one wall. As two supports they would clamp the plate."""
USUAL = 0.65
"""Lines that are closer than this have no room between them."""
PARALLEL = 0.09
"""The sine of the widest angle between two faces: a taper, or a curve drawn in straight pieces."""
SIGHT = 2.2
"""A section reaches this many times the thickest wall each way: across a wall, a corridor and the next wall."""
SHORTEST = 0.22
"""Parallel lines that are shorter are details of a junction or a jamb."""
MAX_PAIRS = 20_000_000


def without_hatching(lines: Curves) -> Curves:
    """Exploded hatching is a row of short parallel lines that end aslant on a face."""
    short = np.flatnonzero((lines.turn == 0) & (lines.length < 2 * USUAL))
    z, stroke = tips(lines[short]), np.tile(short, 2)
    face, tip = points_near(lines, z, HAIR)
    s = lines[face].nearest(z[tip])
    sine = np.abs(cross(heading(lines[face], s), heading(lines[stroke[tip]], 0.0)))
    aslant = np.unique(stroke[tip[(np.abs(s) < 0.999) & (sine > 0.3) & (sine < 0.95)]])
    one, other = points_near(lines[aslant], lines[aslant].at(0.0), USUAL)
    way = heading(lines[aslant], 0.0)
    row = np.bincount(one[np.abs(cross(way[one], way[other])) < 0.01], minlength=len(aslant))
    return lines[np.setdiff1d(np.arange(len(lines)), aslant[row >= 4])]


def between_faces(faces: Curves, thickest: float, voids: shapely.Geometry) -> tuple[Strips, Curves]:
    """The strips between faces, and the faces in pieces that lie either all along a strip or not at all.

    The faces are cut opposite each other's ends. A section through each piece then meets a row of parallel lines,
    whose spacing tells walls from the rooms between them.
    """
    own, span = _cut_opposite_ends(faces, SIGHT * thickest)
    pieces = faces[own].between(*span.T)
    partner = _partners(faces, pieces, own, thickest, voids)
    first = np.flatnonzero(np.r_[True, (np.diff(own) != 0) | (np.diff(partner) != 0)])
    last = np.r_[first[1:], len(own)] - 1
    once = partner[first] > own[first]
    first, last = first[once], last[once]
    near, far = faces[own[first]].between(span[first, 0], span[last, 1]), faces[partner[first]]
    here = near.at(np.array([[-1.0], [0], [1]]))
    there = far.at(far.nearest(here))
    axes = Curves.through(*(here + there) / 2)
    axes = Curves(axes.start, axes.end, np.where((near.turn == 0) & (far.turn == 0), 0.0, axes.turn))
    strips = Strips.of(axes, np.abs(here - there)[1])[np.abs(axes.half_chord) > HAIR / 2]
    return _lengthwise(strips) if len(strips) else strips, pieces


def _cut_opposite_ends(faces: Curves, reach: float) -> tuple[Array, Array]:
    """The face of each piece, and its span (pieces, 2)."""
    z, way = tips(faces), np.r_[heading(faces, -1.0), heading(faces, 1.0)]
    face, tip = points_near(faces, z, reach)
    s = faces[face].nearest(z[tip])
    cuts = np.abs(cross(heading(faces[face], s), way[tip])) < PARALLEL
    own, span, _ = stretches(len(faces), face[cuts], s[cuts])
    real = np.diff(span)[:, 0] * faces.length[own] > 1e-6
    if real.sum() * len(face) / len(faces) > MAX_PAIRS:
        raise refusal(
            (), "too many lines lie side by side on the layers of walls or beams; ignore those of hatching and detail"
        )
    return own[real], span[real]


def _partners(faces: Curves, pieces: Curves, own: Array, thickest: float, voids: shapely.Geometry) -> Array:
    """For each piece that is an outer face of a wall, the other outer face; else -1."""
    middle, way, extent = pieces.at(0.0), heading(pieces, 0.0), run_lengths(faces)
    face, piece = points_near(faces, middle, SIGHT * thickest)
    s = faces[face].nearest(middle[piece])
    aside = cross(way[piece], faces[face].at(s) - middle[piece])
    met = (np.abs(s) < 1) & (np.abs(cross(way[piece], heading(faces[face], s))) < PARALLEL)
    met &= np.minimum(extent[face], extent[own[piece]]) > np.minimum(np.abs(aside), thickest)  # an end is no face
    order = np.flatnonzero(met)[np.lexsort((aside[met], piece[met]))]
    face, piece, aside = face[order], piece[order], aside[order]
    gaps = np.append(np.diff(aside), 0.0)
    gaps[(gaps > USUAL) & inside(voids, middle[piece] + 1j * way[piece] * (aside + gaps / 2))] = 2 * thickest
    bounds, spacing = np.searchsorted(piece, np.arange(len(pieces) + 1)).tolist(), gaps.round(4).tolist()
    partner = np.full(len(pieces), -1)
    for k in np.flatnonzero(face == own[piece]).tolist():
        start, end = bounds[piece[k]], bounds[piece[k] + 1]
        other = _other_faces(tuple(spacing[start : end - 1]), thickest).get(k - start)
        partner[piece[k]] = -1 if other is None else face[start + other]
    return partner


@lru_cache(maxsize=4096)
def _other_faces(gaps: tuple[float, ...], thickest: float) -> dict[int, int]:
    """Of parallel lines with these gaps between them: for each outer face of a wall, the other one.

    Narrow gaps are filled first: between two bare faces, and then between a wall and a further line or leaf.
    """
    at = np.cumsum([0, *gaps]).tolist()
    other = list(range(len(at)))  # for the first line of a band its last, and for the last its first
    empty = sorted(range(len(gaps)), key=gaps.__getitem__)
    for adding in (False, True):
        for k in list(empty):
            low, high = other[k], other[k + 1]
            thinner, thicker = sorted([at[k] - at[low], at[high] - at[k + 1]])
            if thicker < PLASTER:
                widest = thickest
            elif not adding:
                widest = PLASTER
            else:
                widest = CAVITY if thinner >= PLASTER else max(USUAL, min(thicker, thickest - thicker))
            if gaps[k] <= widest + HAIR:
                other[low], other[high] = high, low
                empty.remove(k)
    firsts = [0, *(k + 1 for k in empty)]
    return {a: b for k in firsts for a, b in ((k, other[k]), (other[k], k)) if a != b}


def _lengthwise(strips: Strips) -> Strips:
    """Without what lies across a room between two junctions, or across a door between two jambs."""
    length = run_lengths(strips.axes, strips.thickness)
    long = length > np.maximum(strips.thickness + SLACK / 2, SHORTEST)
    strips, length = strips[long], length[long]
    away = strips.thickness / 2 + SLACK
    sides = np.c_[samples(beside(strips.axes, away), 3), samples(beside(strips.axes, -away), 3)]
    return strips[~in_longer(strips, sides, length)]


def joints(strips: Strips, faces: Curves) -> Array:
    """The small closed areas that strips end on: corners, junctions and pilasters."""
    drawn = shapely.buffer(linestrings(faces), SLACK / 2, cap_style="square")
    rings, part = shapely.get_rings(shapely.get_parts(shapely.union_all([*drawn, *strips.bodies()])), return_index=True)
    areas = shapely.polygons(rings[1:][np.diff(part) == 0])
    ahead = tips(strips.axes) + 1.5 * SLACK * outward(strips.axes)
    tip, area = shapely.STRtree(areas).query(shapely.points(pairs(ahead)), "within")
    largest = (1.5 * np.maximum(np.tile(strips.thickness, 2)[tip], USUAL)) ** 2
    return areas[np.unique(area[shapely.area(areas[area]) < largest])]

"""Strips of wall put in line, run on to their corners, and strung into walls. Lengths are in metres."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from platewright.drawings.network import welded
from platewright.drawings.strips import HAIR, SLACK, Strips, heading, inside, onward, outward, samples, tips
from platewright.geometry import Array, Curves, close_pairs, cross, crossings, dot, groups, points_near

FURTHEST = 3.0
"""An axis runs on no further than this into a junction, however acute."""
PILASTER = 1.0
"""A change of thickness over less than this length is a pilaster or a niche."""
SAME_THICKNESS = 0.03


def least(group: Array, cost: Array) -> Array:
    """The index of the cheapest entry of each group."""
    order = np.argsort(cost, kind="stable")
    return order[np.unique(group[order], return_index=True)[1]]


def _mutual(a: Array, b: Array, cost: Array) -> tuple[Array, Array]:
    """Of the pairs (a, b), those that are the cheapest for both, in both orders."""
    best, choice = least(a, cost), np.full(np.r_[0, a, b].max() + 1, -1)
    a, b = a[best], b[best]
    choice[a] = b
    return a[choice[b] == a], b[choice[b] == a]


def _reach(strips: Strips, solid: shapely.Geometry) -> Array:
    """How far each tip can run on without leaving the walls."""
    rays, count = onward(strips.axes, FURTHEST), int(FURTHEST / SLACK)
    within = np.logical_and.accumulate(inside(solid, samples(rays, count)), axis=1)
    return (within.sum(axis=1) + 0.5) * rays.length / count


def _centres(curves: Curves) -> Array:
    """Of arcs; the middle of a straight line."""
    turn = np.where(curves.turn == 0, np.pi / 2, curves.turn)
    return curves.start + curves.half_chord * (1 + 1j / np.tan(turn))


def _projected(z: Array, onto: Curves) -> Array:
    """On the whole line or circle."""
    way, centre = heading(onto, 0.0), _centres(onto)
    on_circle = centre + np.abs(onto.start - centre) * np.exp(1j * np.angle(z - centre))
    return np.where(onto.turn == 0, onto.start + way * dot(way, z - onto.start), on_circle)


def _shift(curves: Curves, onto: Curves) -> Array:
    """How far each curve lies beside the line or circle of another; infinite unless they are parallel."""
    start, end = (_projected(z, onto) - z for z in (curves.start, curves.end))
    straight = (curves.turn == 0) & (onto.turn == 0) & (np.abs(start - end) < np.minimum(SLACK, curves.length / 200))
    concentric = (curves.turn != 0) & (onto.turn != 0) & (np.abs(_centres(curves) - _centres(onto)) < SLACK / 2)
    return np.where(straight | concentric, np.maximum(np.abs(start), np.abs(end)), np.inf)


def aligned(strips: Strips, solid: shapely.Geometry) -> tuple[Strips, Array]:
    """Strips that follow each other through solid wall go on one axis, if it lies in each: a jog would clamp the plate.

    Also the places of those that had to move.
    """
    axes, count, width = strips.axes, len(strips), np.tile(strips.thickness, 2)
    z, way, reach = tips(axes), outward(axes), _reach(strips, solid)
    a, b = points_near(onward(axes, reach), z, width.max() / 2 + HAIR)
    half = np.maximum(width[a], width[b]) / 2 + HAIR
    follows = (a % count != b % count) & (dot(way[a], way[b]) < 0) & (_shift(axes[b % count], axes[a % count]) < half)
    ahead = dot(way[a], z[b] - z[a])
    follows &= ahead < reach[a] + SLACK
    follows &= ahead > -np.minimum(half, np.minimum(axes.length[a % count], axes.length[b % count]))
    a, b = _mutual(a[follows], b[follows], np.abs(z[a] - z[b])[follows])

    run = groups(count, np.c_[a, b] % count)
    # The axis of a thin wall lies in a thick one that is flush with it, but not the other way round.
    merit = np.where(axes.length < PILASTER, axes.length / 2, axes.length / strips.thickness)
    leader = least(run, -merit * np.where(strips.measured, 1, 1e-6))[run]
    shift = _shift(axes, axes[leader])
    fits = shift < strips.thickness / 2 + HAIR
    leader = np.where(fits, leader, np.arange(count))
    linked = fits[a % count] & fits[b % count]
    a, b, onto = a[linked], b[linked], axes[np.tile(leader, 2)]
    z[a] = z[b] = (z[a] + z[b]) / 2
    moved = strips.with_tips(_projected(z, onto), _projected(axes.at(0.0), axes[leader]))
    like = np.where(axes.length < PILASTER, leader, np.arange(count))
    moved = replace(moved, thickness=strips.thickness[like], measured=strips.measured[like])
    return Strips.joined(chains(moved, HAIR)), axes.at(0.0)[fits & (shift > HAIR)]


def run_on(strips: Strips, solid: shapely.Geometry, faces: Curves) -> Strips:
    """Each tip goes to the nearest axis that it meets within the walls, or else to the end of its own wall."""
    axes, count, width = strips.axes, len(strips), np.tile(strips.thickness, 2)
    z, way, reach = tips(axes), outward(axes), _reach(strips, solid)
    a, b = close_pairs(z, z, HAIR)
    loose = ~np.isin(np.arange(2 * count), a[a != b])
    rays = onward(axes, reach)
    # An axis that is drawn to the far face of another wall goes back to that wall's axis.
    back = np.tile(np.minimum(0.9, 2 * FURTHEST / axes.length), 2)
    side = np.repeat([-1.0, 1.0], count)
    tails = axes[np.tile(np.arange(count), 2)].between(side, side * (1 - back))
    seeking, sought = Curves.joined([rays, tails]), Curves.joined([axes, rays[loose]])
    owner = np.r_[np.arange(count), np.flatnonzero(loose) % count]
    i, j, meeting = crossings(seeking, sought, HAIR / 10)
    sine = np.abs(cross(*(heading(it, it.nearest(meeting)) for it in (seeking[i], sought[j]))))
    tip, step = i % (2 * count), np.abs(meeting - z[i % (2 * count)])
    overshoot = (strips.thickness[owner[j]] + width[tip] * np.sqrt(1 - np.minimum(sine, 1) ** 2)) / 2 + SLACK
    valid = loose[tip] & (tip % count != owner[j]) & (sine > 0.005) & ((i < 2 * count) | (step * sine < overshoot))
    valid &= (i < 2 * count) | (step < 2 * overshoot)
    chosen = np.flatnonzero(valid)[least(tip[valid], step[valid])]
    loose[tip[chosen]] = False

    ray, _, cap = crossings(rays, faces, HAIR)
    capped = np.flatnonzero(loose[ray] & np.tile(strips.measured, 2)[ray])
    capped = capped[least(ray[capped], dot(way[ray], cap - z[ray])[capped])]
    z[ray[capped]], z[tip[chosen]] = cap[capped], meeting[chosen]
    return strips.with_tips(z)


def are_free(strips: Strips) -> Array:
    """For each tip, whether it touches no other strip."""
    strip, tip = points_near(strips.axes, tips(strips.axes), SLACK)
    return ~np.isin(np.arange(2 * len(strips)), tip[strip != tip % max(1, len(strips))])


def chains(strips: Strips, tolerance: float) -> list[Strips]:
    """Strips of one thickness, end to end, with no needless points. At a junction a chain goes straight on."""
    if not len(strips):
        return []
    points, vertex = welded(tips(strips.axes), tolerance)
    real = np.not_equal(*vertex.reshape(2, -1))
    strips, vertex = strips[real].with_tips(points[vertex[np.tile(real, 2)]]), vertex[np.tile(real, 2)]
    count, width, measured = len(strips), np.tile(strips.thickness, 2), np.tile(strips.measured, 2)
    a, b = close_pairs(points[vertex], points[vertex], tolerance / 10)
    alike = (a != b) & (np.abs(np.log(width[a] / width[b])) < SAME_THICKNESS) & (measured[a] == measured[b])
    a, b, way = a[alike], b[alike], outward(strips.axes)
    following = dict(zip(*(it.tolist() for it in _mutual(a, b, dot(way[a], way[b]))), strict=True))
    found, left = [], set(range(count))
    order = np.lexsort((points[vertex].imag.round(6), points[vertex].real.round(6))).tolist()
    for first in sorted(order, key=following.__contains__):  # the rings come last
        entries, tip = [], first
        while tip >= 0 and tip % count in left:
            entries.append(tip)
            left.remove(tip % count)
            tip = following.get((tip + count) % (2 * count), -1)
        if entries:
            found.append(_strung(strips, np.array(entries)))
    return found


def _strung(strips: Strips, entries: Array) -> Strips:
    """The strips, each entered at the given tip. Neighbours on one line or one circle become one piece."""
    part, backward = strips[entries % len(strips)], entries >= len(strips)
    start, end = np.where(backward, [part.axes.end, part.axes.start], [part.axes.start, part.axes.end])
    axes = Curves(start, end, np.where(backward, -part.axes.turn, part.axes.turn))
    smooth = np.abs(np.angle(axes[1:].tangent(-1.0) / axes[:-1].tangent(1.0))) < 1e-5
    first = np.flatnonzero(np.r_[True, ~smooth | (_shift(axes[1:], axes[:-1]) > HAIR / 10)])
    turn, last = np.add.reduceat(axes.turn, first), np.r_[first[1:], len(axes)] - 1
    if len(first) == 1 and abs(turn[0]) > 3:  # a whole circle has no chord
        across = _projected(2 * _centres(axes[:1]) - start[:1], axes[:1])
        half = np.copysign(np.pi / 2, turn[0])
        axes = Curves(np.r_[start[0], across], np.r_[across, end[-1]], np.array([half, turn[0] - half]))
    else:
        axes = Curves(start[first], end[last], turn)
    if axes.start[0] == axes.end[-1] and axes.area() < 0:  # rings run anticlockwise
        axes = Curves(axes.end, axes.start, -axes.turn)[::-1]
    return Strips.of(axes, np.average(part.thickness, weights=part.axes.length), bool(part.measured[0]))

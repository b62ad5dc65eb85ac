"""Straight lines and circular arcs in plan, many at a time. A point is the complex number x + iy."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

Array = NDArray[Any]


def cross(a: Array, b: Array) -> Array:
    return (np.conj(a) * b).imag


def dot(a: Array, b: Array) -> Array:
    return (np.conj(a) * b).real


def dual_basis(g1: Array, g2: Array) -> tuple[Array, Array]:
    """∇ξ and ∇η, from the derivatives of the position by ξ and η."""
    jacobian = cross(g1, g2)
    return -1j * g2 / jacobian, 1j * g1 / jacobian


def dyad(a: Array, b: Array) -> Array:
    """The symmetric part of a ⊗ b as (xx, yy, 2xy): the factors of Mx, My and Mxy in a·M·b."""
    return np.stack([a.real * b.real, a.imag * b.imag, a.real * b.imag + a.imag * b.real], axis=-1)


def pairs(z: Array) -> Array:
    """Complex points as (..., 2) coordinates."""
    return np.array(z, dtype=complex, order="C")[..., None].view(float)


def runs(counts: Array) -> tuple[Array, Array]:
    """For runs of the given lengths laid end to end: the run of each entry, and its place in that run."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (np.cumsum(counts) - counts)[run]


def groups(count: int, links: Array) -> Array:
    """A label for each of `count` things, the same for those that a chain of (links, 2) joins."""
    from scipy.sparse import coo_array, csgraph  # a model alone has no need of SciPy

    graph = coo_array((np.ones(len(links)), tuple(links.T)), shape=(count, count))
    return csgraph.connected_components(graph, directed=False)[1]


def _sinc(angle: Array) -> Array:
    angle = np.where(angle == 0, 1e-20, angle)
    return np.sin(angle) / angle


@dataclass(frozen=True)
class Curves:
    """Arcs from `start` to `end`, each with a parameter s that runs evenly from -1 to 1.

    `turn` is half the angle that the tangent turns through, anticlockwise; a straight line has none.
    The three arrays have one shape, and arguments broadcast against it.
    """

    start: Array
    end: Array
    turn: Array

    @staticmethod
    def path(points: Iterable[complex], bulges: Iterable[float] | None = None, closed: bool = False) -> Curves:
        z = np.array(list(points), dtype=complex)
        start, end = (z, np.roll(z, -1)) if closed else (z[:-1], z[1:])
        return Curves(start, end, np.zeros(len(start)) if bulges is None else 2 * np.arctan(list(bulges)))

    @staticmethod
    def through(start: Array, middle: Array, end: Array) -> Curves:
        turn = np.angle((end - middle) * np.conj(middle - start))
        return Curves(start, end, turn)

    @staticmethod
    def joined(parts: Iterable[Curves]) -> Curves:
        columns = zip(*((part.start, part.end, part.turn) for part in parts), strict=True)
        return Curves(*map(np.concatenate, columns))

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, index: Any) -> Curves:
        return Curves(self.start[index], self.end[index], self.turn[index])

    def moved(self, shift: complex) -> Curves:
        return Curves(self.start + shift, self.end + shift, self.turn)

    @property
    def half_chord(self) -> Array:
        return (self.end - self.start) / 2

    @property
    def length(self) -> Array:
        chord = np.abs(self.end - self.start)
        return chord / _sinc(self.turn) if self.turn.any() else chord

    @property
    def sagitta(self) -> Array:
        return np.abs(self.half_chord * np.tan(self.turn / 2))

    def bow(self, s: Array | float) -> Array:
        """How far the arc at s lies from its chord at s."""
        a = self.turn
        along = s * (_sinc(a * s) / _sinc(a) - 1)
        across = a * (1 - s * s) / 2 * _sinc(a * (1 + s) / 2) * _sinc(a * (1 - s) / 2) / _sinc(a)
        return self.half_chord * (along - 1j * across)

    def at(self, s: Array | float) -> Array:
        on_chord = self.start + self.half_chord * (1 + s)
        return on_chord + self.bow(s) if self.turn.any() else on_chord

    def tangent(self, s: Array | float) -> Array:
        """The derivative of the point by s."""
        return self.half_chord * np.exp(1j * self.turn * s) / _sinc(self.turn)

    def direction(self, s: Array | float) -> Array:
        """The unit tangent."""
        return (tangent := self.tangent(s)) / np.abs(tangent)

    def along(self, distance: Array) -> Array:
        """The points at distances along a chain of curves."""
        reached = np.cumsum(self.length)
        curve = np.searchsorted(reached, distance).clip(max=len(self) - 1)
        return self[curve].at(1 - 2 * (reached[curve] - distance) / self.length[curve])

    def between(self, s0: Array, s1: Array) -> Curves:
        return Curves(self.at(s0), self.at(s1), self.turn * (s1 - s0) / 2)

    def divided(self, counts: Array) -> tuple[Curves, Array]:
        """Each curve cut into equal parts, and the curve of each part."""
        curve, k = runs(counts)
        return self[curve].between(2 * k / counts[curve] - 1, 2 * (k + 1) / counts[curve] - 1), curve

    def nearest(self, z: Array) -> Array:
        """The parameter of the point nearest to z."""
        u, a = (z - self.start) / self.half_chord - 1, self.turn
        if not a.any():
            return np.clip(u.real, -1, 1)
        straight = np.abs(a) < 1e-12
        angle = np.arctan2(u.real * np.sin(a), np.cos(a) - u.imag * np.sin(a))
        return np.clip(np.where(straight, u.real, angle / np.where(straight, 1, a)), -1, 1)

    def distance(self, z: Array) -> Array:
        return np.abs(self.at(self.nearest(z)) - z)

    def area(self) -> float:
        """The area that a closed loop goes round, positive anticlockwise."""
        a, shift = self.turn[self.turn != 0], self.start[0]
        segments = np.abs(self.half_chord[self.turn != 0]) ** 2 * (a - np.sin(a) * np.cos(a)) / np.sin(a) ** 2
        return float(cross(self.start - shift, self.end - shift).sum() / 2 + segments.sum())

    def polyline(self, step: float = np.radians(1)) -> Array:
        """Points along a chain of curves, at most `step` radians apart on arcs."""
        parts, _ = self.divided(np.maximum(1, np.ceil(2 * np.abs(self.turn) / step - 1e-9)).astype(int))
        return np.append(parts.start, self.end[-1])

    def polygon(self) -> shapely.Polygon:
        """A closed loop as a polygon of the same area: on arcs its points stand a little outside."""
        counts = np.where(self.turn == 0, 1, np.maximum(8, np.ceil(np.abs(self.turn) / np.radians(0.5)))).astype(int)
        parts, curve = self.divided(counts)
        outward = 2 / 3 * parts.bow(0.0) * np.exp(-1j * parts.turn) * (counts / np.maximum(counts - 1, 1))[curve]
        return shapely.Polygon(pairs(parts.start + outward * (runs(counts)[1] > 0)))

    def boxes(self, margin: Array | float = 0.0) -> Array:
        """Rectangles that hold the curves, for spatial search."""
        ends, margin = pairs(np.stack([self.start, self.end])), margin + self.sagitta
        return shapely.box(*(ends.min(axis=0).T - margin), *(ends.max(axis=0).T + margin))


def points_near(curves: Curves, points: Array, reach: Array | float) -> tuple[Array, Array]:
    """Every pair (curve, point) that lies within `reach`, which may differ by curve."""
    curve, point = shapely.STRtree(shapely.points(pairs(points))).query(curves.boxes(reach))
    near = curves[curve].distance(points[point]) <= np.broadcast_to(reach, len(curves))[curve]
    return curve[near], point[near]


def close_pairs(points: Array, centres: Array, radius: float) -> tuple[Array, Array]:
    """Every pair (point, centre) that is less than `radius` apart, in the order of the points."""
    slant = np.exp(0.4j)  # the search runs across this direction, along which a plan seldom lines things up
    order, x = np.argsort((centres * slant).real), (points * slant).real
    line = (centres[order] * slant).real
    first = np.searchsorted(line, x - radius)
    some = np.flatnonzero(np.r_[line, np.inf][first] <= x + radius)
    run, k = runs(np.searchsorted(line, x[some] + radius, "right") - first[some])
    point, centre = some[run], order[first[some][run] + k]
    near = np.abs(points[point] - centres[centre]) < radius
    return point[near], centre[near]


def crossings(first: Curves, second: Curves, tolerance: float) -> tuple[Array, Array, Array]:
    """Where curves of two sets cross or graze: the index in each set, and the point. Overlaps are not listed.

    With b = tan(turn / 2), the first curve is (t - ib) / (1 - ibt) in the frame of its chord, and the second
    is sin(turn) (|v|² - 1) = 2 cos(turn) Im v in the frame of its own. That is a quadratic in t.
    """
    i, j = shapely.STRtree(second.boxes(tolerance)).query(first.boxes())
    one, other = first[i], second[j]
    b, sin, cos = np.tan(one.turn / 2), np.sin(other.turn), np.cos(other.turn)
    centre, half = (one.start + one.half_chord - other.start) / other.half_chord - 1, one.half_chord / other.half_chord
    p, q = half - 1j * b * centre, centre - 1j * b * half
    c2 = sin * (np.abs(p) ** 2 - b**2) - 2 * cos * b * p.real
    c1 = 2 * sin * dot(p, q) - 2 * cos * (p.imag + b * q.real)
    c0 = sin * (np.abs(q) ** 2 - 1) - 2 * cos * q.imag
    with np.errstate(all="ignore"):
        root = -(c1 + np.copysign(np.sqrt(c1**2 - 4 * c2 * c0), c1)) / 2
        t = np.clip(np.stack([-c1 / (2 * c2), root / c2, c0 / root]), -1, 1)
        z = one.start + one.half_chord * (1 + (t - 1j * b) / (1 - 1j * b * t))
        found = other.distance(z) <= tolerance
    found[0] &= np.abs(t[0]) < 1
    found[1:] &= ~found[0]  # two crossings that never part by the tolerance are one touch
    found &= np.abs([c0, c1, c2]).max(axis=0) > 1e-11 * np.abs(half)
    pair = np.nonzero(found)[1]
    return i[pair], j[pair], z[found]


def stretches(count: int, curve: Array, s: Array) -> tuple[Array, Array, Array]:
    """Of `count` curves that are cut at the parameters s: the curve of each stretch, and its span (stretches, 2).

    Also the two cuts that bound each, counted along the starts of the curves, the given cuts, and the ends.
    """
    every, ones = np.arange(count), np.ones(count)
    curve, s = np.r_[every, curve, every], np.r_[-ones, s, ones]
    order = np.lexsort((s, curve))
    cuts = np.c_[order[:-1], order[1:]][np.diff(curve[order]) == 0]
    return curve[cuts[:, 0]], s[cuts], cuts


def rings_of(area: shapely.Geometry) -> list[Array]:
    """The loops of an area, each with the area on its left."""
    loops = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(area)))
    return [shapely.get_coordinates(ring) for ring in loops]

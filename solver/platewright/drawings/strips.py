"""Pieces of wall: an axis and a thickness each. Here, and in all that finds walls, lengths are in metres."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from platewright.drawings.outlines import MAX_BEND
from platewright.geometry import Array, Curves, close_pairs, dot, groups, pairs

HAIR = 1e-3
"""Lines of a wall that are closer than this are one line."""
SLACK = 0.02
"""What a draughtsman may miss by, unseen at 1:100."""


@dataclass(frozen=True)
class Strips:
    axes: Curves
    thickness: Array
    measured: Array  # False for a single line, whose thickness is assumed

    @staticmethod
    def of(axes: Curves, thickness: Array | float, measured: Array | bool = True) -> Strips:
        return Strips(axes, np.full(len(axes), thickness, dtype=float), np.full(len(axes), measured, dtype=bool))

    @staticmethod
    def joined(parts: Sequence[Strips]) -> Strips:
        parts = [Strips.of(Curves.path([]), 0.0), *parts]
        thickness, measured = np.concatenate([it.thickness for it in parts]), [it.measured for it in parts]
        return Strips(Curves.joined(it.axes for it in parts), thickness, np.concatenate(measured))

    def __len__(self) -> int:
        return len(self.thickness)

    def __getitem__(self, index: Any) -> Strips:
        return Strips(self.axes[index], self.thickness[index], self.measured[index])

    def bodies(self) -> Array:
        return shapely.buffer(linestrings(self.axes), self.thickness / 2, cap_style="flat")

    def with_tips(self, z: Array, middles: Array | None = None) -> Strips:
        """With its starts and then its ends at z. Arcs go through `middles`, by default their own."""
        start, end = z.reshape(2, -1)
        turn = Curves.through(start, self.axes.at(0.0) if middles is None else middles, end).turn
        return replace(self, axes=Curves(start, end, np.where(self.axes.turn == 0, 0.0, turn)))


def tips(curves: Curves) -> Array:
    """The starts, and then the ends."""
    return np.r_[curves.start, curves.end]


def heading(curves: Curves, s: Array | float) -> Array:
    return np.exp(1j * np.angle(curves.tangent(s)))


def outward(curves: Curves) -> Array:
    """The direction in which each tip points."""
    return np.r_[-heading(curves, -1.0), heading(curves, 1.0)]


def onward(curves: Curves, length: Array | float) -> Curves:
    """How each curve would go on from its tips. An arc goes no further than a quarter turn."""
    curvature = np.r_[-curves.turn, curves.turn] * 2 / np.tile(curves.length, 2)
    length = np.minimum(length, np.pi / 2 / np.maximum(np.abs(curvature), 1e-12))
    turn = curvature * length / 2
    chord = outward(curves) * np.exp(1j * turn) * length * np.sinc(turn / np.pi)
    return Curves(tips(curves), tips(curves) + chord, turn)


def beside(curves: Curves, distance: Array) -> Curves:
    """The parallel curves on the left."""
    start, end = (curves.at(s) + 1j * heading(curves, s) * distance for s in (-1.0, 1.0))
    return Curves(start, end, curves.turn)


def samples(curves: Curves, count: int = 5) -> Array:
    """(curves, count) points: the middles of equal parts."""
    return curves[:, None].at((2 * np.arange(count) + 1) / count - 1)


def inside(area: shapely.Geometry, z: Array) -> Array:
    shapely.prepare(area)
    return shapely.intersects_xy(area, z.real, z.imag)


def linestrings(curves: Curves) -> Array:
    if not len(curves):
        return np.array([], dtype=object)
    parts, curve = curves.divided(np.maximum(1, np.ceil(np.abs(curves.turn) / np.radians(1))).astype(int))
    z, curve = np.r_[parts.start, curves.end], np.r_[curve, np.arange(len(curves))]
    order = np.argsort(curve, kind="stable")
    return shapely.linestrings(pairs(z[order]), indices=curve[order])


def in_longer(strips: Strips, z: Array, length: Array) -> Array:
    """For each strip, whether its row of the points z lies all in strips that rank above it by `length`."""
    rank = np.argsort(np.argsort(length))
    point, body = shapely.STRtree(strips.bodies()).query(shapely.points(pairs(z.ravel())), "dwithin", HAIR)
    covered = np.isin(np.arange(z.size), point[rank[body] > rank[point // z.shape[1]]])
    return np.asarray(covered.reshape(z.shape).all(axis=1))


def run_lengths(curves: Curves, thickness: Array | None = None) -> Array:
    """For each curve, the length of all that follow each other with it, smoothly and at one thickness."""
    width = np.tile(np.zeros(len(curves)) if thickness is None else thickness, 2)
    z, way = tips(curves), outward(curves)
    reach = SLACK + width * np.tan(MAX_BEND / 2)  # strips part that far at a bend
    a, b = close_pairs(z, z, reach.max())
    follows = (np.abs(z[a] - z[b]) < reach[a]) & (dot(way[a], way[b]) < -np.cos(MAX_BEND))
    follows &= np.abs(width[a] - width[b]) <= 0.1 * width[a]
    run = groups(len(curves), np.c_[a, b][follows] % len(curves))
    return np.bincount(run, curves.length)[run]

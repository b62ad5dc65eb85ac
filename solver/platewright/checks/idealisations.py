"""Supports whose idealisation misleads: rigid ones that clamp each other, and walls that were entered as columns."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from platewright.checks.placement import is_rigid_column
from platewright.geometry import Array, Curves, close_pairs, cross, groups, pairs
from platewright.mesh import Geometry, Plan
from platewright.model import EdgeSupport, LineSupport, Notice, PointSupport
from platewright.words import quoted

STRAIGHT, SLIGHT = 2e-4, np.radians(20)
"""Between these angles two walls have a slight kink. At a sharper corner the slab is held as it would be if built."""
LEVER = 4
"""In thicknesses of the plate. Rigid supports that are closer than this hold it with a couple that no wall could."""
LONG = 4
"""A footprint that is more times as long as it is wide is a wall's."""


class _RigidLines:
    """The pieces whose w is held outright and whose tilt is free, each with its support."""

    def __init__(self, plan: Plan) -> None:
        held = [
            (k, piece)
            for k, support in enumerate(plan.model.supports)
            if isinstance(support, EdgeSupport | LineSupport) and support.is_rigid and support.fix != "clamped"
            for piece in plan.pieces_of(("supports", k))
        ]
        self.support, pieces = np.array(held, dtype=int).reshape(-1, 2).T
        self.curves: Curves = plan.pieces[pieces]
        chords = self.curves[:, None].at(np.linspace(-1, 1, 9))
        self.lines = shapely.linestrings(pairs(chords)) if len(pieces) else np.zeros(0, dtype=object)
        self.tree = shapely.STRtree(self.lines)

        ends = plan.vertices[plan.ends[pieces].ravel()]
        leaving = np.angle(np.c_[self.curves.tangent(-1.0), -self.curves.tangent(1.0)]).ravel()
        one, other = close_pairs(ends, ends, plan.tolerance / 2)
        runs_on = np.abs(np.exp(1j * leaving[one]) + np.exp(1j * leaving[other])) < STRAIGHT
        self.run = groups(len(pieces), np.c_[one, other][runs_on] // 2)
        """The same for pieces that carry each other on with no kink."""

    def nearest(self, rows: Array, z: Array) -> tuple[Array, Array]:
        """The point of each of those pieces that is nearest to z, and its direction there."""
        curves = self.curves[rows]
        s = curves.nearest(z)
        return curves.at(s), np.exp(1j * np.angle(curves.tangent(s)))


def _gaps(first: Array, second: Array) -> tuple[Array, Array]:
    """The two ends of the shortest line between each pair of figures."""
    a, b = (shapely.get_coordinates(shapely.shortest_line(first, second)) @ [1, 1j]).reshape(-1, 2).T
    return a, b


def _between_lines(geometry: Geometry, held: _RigidLines, reach: float) -> Iterator[tuple[int, int, complex]]:
    """Slight kinks, jogs, walls side by side, and stubs."""
    one, other = held.tree.query(held.lines, "dwithin", reach)
    one, other = np.array([one, other])[:, held.run[one] < held.run[other]]
    near_a, near_b = _gaps(held.lines[one], held.lines[other])
    (a, way_a), (b, way_b) = held.nearest(one, near_a), held.nearest(other, near_b)
    alongside = np.abs(cross(way_a, way_b)) < np.sin(SLIGHT)
    touching = np.abs(b - a) <= geometry.tolerance
    aside = np.minimum(np.abs(cross(way_a, b - a)), np.abs(cross(way_b, b - a))) > geometry.tolerance
    lengths = np.bincount(held.run, held.curves.length)[held.run]
    stub = np.minimum(lengths[one], lengths[other]) < reach
    clamping = np.where(alongside, touching | aside, stub) & geometry.holds((a + b) / 2)
    return zip(held.support[one[clamping]], held.support[other[clamping]], a[clamping], strict=True)


def _beside_footprints(geometry: Geometry, held: _RigidLines, reach: float) -> Iterator[tuple[int, int, complex]]:
    """Rigid columns and points that all but touch a wall, or each other. A point right on one has no lever."""
    feet = {}
    for k, support in enumerate(geometry.model.supports):
        if is_rigid_column(support) and support.tension:
            feet[k] = geometry.polygon(support.footprint)
        elif isinstance(support, PointSupport) and support.tension and not support.stiffness:
            feet[k] = shapely.Point(pairs(np.array(geometry.point(support.at))))
    own, figures = np.array(list(feet), dtype=int), np.array(list(feet.values()), dtype=object)
    owners, every = np.r_[own, held.support], np.r_[figures, held.lines]
    foot, other = shapely.STRtree(every).query(figures, "dwithin", reach / 2)
    foot, other = foot[foot < other], other[foot < other]
    a, b = _gaps(figures[foot], every[other])
    on_it = (shapely.area(figures[foot]) == 0) & (np.abs(b - a) <= geometry.tolerance)
    clamping = ~np.isin(foot, foot[on_it]) & geometry.holds((a + b) / 2)
    return zip(own[foot[clamping]], owners[other[clamping]], a[clamping], strict=True)


def rigid_clamps(plan: Plan) -> Iterator[Notice]:
    geometry, held = plan.geometry, _RigidLines(plan)
    reach = float(np.clip(LEVER * plan.model.plate.thickness, geometry.width / 50, geometry.width / 6))
    if found := [*_between_lines(geometry, held, reach), *_beside_footprints(geometry, held, reach)]:
        supports, z = plan.model.names("supports"), found[0][2]
        names = tuple(supports[k] for k in sorted({k for *both, _ in found for k in both}))
        message = (
            f"Being rigid, {quoted(names)} {'clamp' if names[1:] else 'clamps'} the plate as no real support would: "
            f"at a slight kink, a jog or a stub, or by standing close together, as near {geometry.describe(z)}. Span "
            "moments come out too small, and reactions too large. Give them storeys (below). Walls side by side "
            "clamp even then, unless they let go with tension = false."
        )
        yield Notice("rigid-clamp", message, geometry.coordinates(z), names)


def _is_long(footprint: shapely.Polygon, thickness: float) -> bool:
    """By the box round it; or for a large L or U, by the rectangle that has its area and its perimeter."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(footprint)) @ [1, 1j]
    short, long = np.sort(np.abs(np.diff(corners[:3])))
    thin_walled = footprint.length**2 / footprint.area > 4 * (1 + LONG) ** 2 / LONG * (1 + 1e-6)
    return bool(long > LONG * short * (1 + 1e-6) or (thin_walled and long > LEVER * thickness))


def long_columns(geometry: Geometry) -> Iterator[Notice]:
    model = geometry.model
    supports = zip(model.names("supports"), model.supports, strict=True)
    feet = {name: geometry.polygon(support.footprint) for name, support in supports if support.footprint}
    if names := tuple(name for name, foot in feet.items() if _is_long(foot, model.plate.thickness)):
        centre = feet[names[0]].centroid
        message = (
            f"{quoted(names)} {'are' if names[1:] else 'is'} over {LONG} times as long as wide. A column holds only "
            "the mean deflection of its footprint, which can tilt and bend. Model such a support as a wall."
        )
        yield Notice("long-column", message, geometry.coordinates(complex(centre.x, centre.y)), names)

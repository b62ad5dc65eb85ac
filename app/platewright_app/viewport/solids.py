"""Supports and beams in 3D, as (n, 4, 3) quadrilaterals."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from platewright.pictures.marks import centre
from platewright.pictures.symbols import Symbols
from platewright_app.editing.beams import slab_thickness
from platewright_app.editing.shapes import Points
from platewright_app.editing.sketch import Figure, Sketch, coordinates
from platewright_app.solving.reading import Reading

_STEPS = 120
"""Of a beam that is as long as the plan."""


class BeamSolid(NamedTuple):
    quads: Points
    heights: Points  # (n, 4) of the deflected surface at the axis, which each corner follows


def _skirt(top: Points, bottom: Points, upper: float, lower: float) -> Points:
    """Between two chains of points."""
    z = np.stack([top[:-1], top[1:], bottom[1:], bottom[:-1]], axis=1)
    return np.stack([z.real, z.imag, np.broadcast_to([upper, upper, lower, lower], z.shape)], axis=-1)


def support_solid(figure: Figure, size: float) -> list[Points]:
    gap = -size / 500
    if figure.noun == "point support":
        tip = np.full(13, figure.points[0])
        return [_skirt(tip, tip + size / 60 * np.exp(2j * np.pi * np.arange(13) / 12), gap, -size / 25)]
    if figure.noun == "foundation" or figure.part.get("fix") == "symmetry":
        return []
    above = size / (15 if "above" in figure.part else 70)
    if figure.is_local:  # a post with a lid
        middle = np.full(len(figure.points), centre(figure.points))
        return [_skirt(figure.points, figure.points, above, -size / 7), _skirt(figure.points, middle, above, above)]
    top = above if figure.part.get("fix") == "clamped" else gap
    faces = Symbols(np.asarray, figure.points).body(figure.strip).lines if figure.wall_thickness else figure.lines
    return [_skirt(line, line, top, -size / 40) for line in faces]


def beam_solid(beam: Figure, line: Points, sketch: Sketch, reading: Reading | None) -> BeamSolid:
    """At its true size, however much the deflection is magnified. One without faces is a blade."""
    axis = shapely.segmentize(shapely.LineString(coordinates(line)), sketch.size / _STEPS)
    z = shapely.get_coordinates(shapely.remove_repeated_points(axis)) @ np.array([1, 1j])
    way = np.exp(1j * np.angle(np.diff(z)))
    mean = (np.r_[way[:1], way] + np.r_[way, way[-1:]]) / 2
    across = 0.5j * beam.breadth * mean / np.maximum(np.abs(mean) ** 2, 0.25)  # mitred
    top, bottom = _levels(beam, sketch)
    plan = z[:, None] + across[:, None] * np.array([1, -1, -1, 1])
    rings = np.stack([plan.real, plan.imag, np.broadcast_to([top, top, bottom, bottom], plan.shape)], axis=-1)
    heights = np.repeat(_heights(axis, z, reading)[:, None], 4, axis=1)

    def faces(ring: Points) -> Points:
        turned = np.roll(ring, -1, axis=1)
        sides = np.stack([ring[:-1], ring[1:], turned[1:], turned[:-1]], axis=2)
        return np.concatenate([sides.reshape(-1, *ring.shape[1:]), ring[[0, -1]]])

    return BeamSolid(faces(rings), faces(heights))


def _levels(beam: Figure, sketch: Sketch) -> Points:
    """Of its top and its bottom, over the slab's mid-plane."""
    section, position = beam.section, beam.numbers.get("position", "below")
    if section.get("kind") == "general":
        area, inertia = section.get("A", 0), section.get("I", 0)
        depth = math.sqrt(12 * inertia / area) if area > 0 < inertia else 0.0
        return np.nan_to_num(np.array([0.5, -0.5]) * depth - section.get("offset", 0))
    depth, slab = section.get("depth", 0), slab_thickness(sketch, beam)
    downstand = np.array([-slab / 4, slab / 2 - depth])  # its top stays under the surface, which slopes away from it
    levels = {"below": downstand, "above": np.array([depth - slab / 2, -slab / 2])}
    return np.nan_to_num(levels.get(position, np.array([0.5, -0.5]) * depth))


def _heights(axis: shapely.LineString, z: Points, reading: Reading | None) -> Points:
    """From the points of the surface that lie on the axis. A surface of an earlier model may have none."""
    if reading is None or not axis.length:
        return np.zeros(len(z))
    on = reading.places.query(axis, "dwithin", 1e-4 * axis.length)
    if len(on) < 4:
        return reading.heights[reading.places.query_nearest(shapely.points(coordinates(z)), all_matches=False)[1]]
    reached = shapely.line_locate_point(axis, reading.places.geometries[on])
    order = np.argsort(reached)
    return np.interp(
        shapely.line_locate_point(axis, shapely.points(coordinates(z))), reached[order], reading.heights[on][order]
    )

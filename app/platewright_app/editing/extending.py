"""A beam that stops short, carried straight on to the centre of a column or to the axis of a wall or another beam."""

from __future__ import annotations

import cmath
import math

import numpy as np
import shapely

from platewright.display.measures import tidy
from platewright.pictures.marks import centre
from platewright_app.editing import parts, shapes
from platewright_app.editing.parts import PLATE, Data
from platewright_app.editing.sketch import Figure, Sketch, coordinates

_CARRIERS = ("column", "wall", "edge support", "beam")


def can_extend(sketch: Sketch, beam: Figure) -> bool:
    return beam.movable and any(_shortfall(sketch, beam, end) for end in (0, -1))


def extend(data: Data, sketch: Sketch, beam: Figure) -> None:
    """An arc keeps its course and gets a straight piece. Stations stay where they are on the plan."""
    part = parts.get(data, beam.place)
    points = part["points"]
    for end, piece in ((-1, -2), (0, 0)):
        if gap := _shortfall(sketch, beam, end):
            tip, way = _end_of(beam, end)
            kept = points if shapes.bulge_of(beam.numbers["points"][piece]) else points[:-1] if end else points[1:]
            new = shapes.pair(tip + gap * way)
            points = [*kept, new] if end else [new, *kept]
            if not end and "stations" in part:
                part["stations"] = [tidy(distance + gap) for distance in beam.numbers["stations"]]
    part["points"] = points


def _end_of(beam: Figure, end: int) -> tuple[complex, complex]:
    """The point, and the direction in which the beam would go on."""
    side, bulge = beam.sides[end], beam.corners[1][-2 if end else 0]
    chord, turn = cmath.phase(side[-1] - side[0]), 2 * math.atan(bulge)
    return side[end], cmath.rect(1, chord + turn) if end else -cmath.rect(1, chord - turn)


def _shortfall(sketch: Sketch, beam: Figure, end: int) -> float:
    """How far it is to the nearest thing ahead that would carry that end. 0 if it is carried, or nothing is near."""
    (tip, way), tolerance = _end_of(beam, end), 1e-6 * sketch.size
    spot, reach = shapely.Point(tip.real, tip.imag), sketch.figures[PLATE].numbers.get("thickness", 0.0)
    ahead = shapely.LineString(coordinates(tip + way * np.array([0, sketch.size])))
    to_columns, to_axes = [], []
    for other in (figure for figure in sketch.drawn if figure.noun in _CARRIERS and figure is not beam):
        if other.noun == "column" and other.area.distance(spot) <= reach and other.area.intersects(ahead):
            to_columns.append(((centre(other.points) - tip) / way).real)
        elif other.noun != "column" and other.stroke.distance(spot) <= reach + other.breadth / 2:
            to_axes.append(spot.distance(other.stroke & ahead) if other.stroke.distance(spot) > tolerance else 0.0)
    gap = min(to_columns or [gap for gap in to_axes if gap < 10 * reach], default=0.0)
    return gap if gap > tolerance and 0.0 not in to_axes else 0.0

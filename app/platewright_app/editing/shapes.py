"""The geometry of shapes given as plain numbers. A point is the complex number x + iy."""

from __future__ import annotations

import cmath
import json
import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

import platewright as pw
from platewright.display.measures import tidy
from platewright_app.editing.parts import Data

Points = NDArray[Any]
_CLASSES: dict[str, Any] = {"rectangle": pw.Rectangle, "skew": pw.Skew, "circle": pw.Circle, "polygon": pw.Polygon}


def point(xy: Any) -> complex:
    return complex(xy[0], xy[1])


def pair(z: complex) -> list[float]:
    return [tidy(round(z.real, 10)), tidy(round(z.imag, 10))]


def bulge_of(corner: list[float]) -> float:
    return corner[2] if len(corner) > 2 else 0.0


def unchecked(shape: Data) -> Any:
    """The model's own class for a shape, which may be one that it would refuse: that too must be drawn."""
    if "points" in shape:
        shape = shape | {"points": [(*corner[:2], bulge_of(corner)) for corner in shape["points"]]}
    return _CLASSES[shape["kind"]].model_construct(**shape)


def edges(shape: Data | None) -> tuple[Points, ...]:
    """The points along each edge; none if the shape is incomplete."""
    return _edges(json.dumps(shape)) if shape else ()


@lru_cache(maxsize=4096)
def _edges(text: str) -> tuple[Points, ...]:
    if "NaN" in text:
        return ()
    try:
        return tuple(edge @ np.array([1, 1j]) for edge in unchecked(json.loads(text)).edges())
    except (AttributeError, IndexError, TypeError, ValueError):
        return ()


def pieces(points: list[list[float]]) -> tuple[Points, ...]:
    """The points along each piece of a wall, a line load or a section."""
    return edges({"kind": "polygon", "points": points})[: len(points) - 1]


def ring(shape: Data | None) -> Points:
    return joined(edges(shape))


def joined(sides: tuple[Points, ...]) -> Points:
    return np.concatenate([np.zeros(0, dtype=complex), *(side[:-1] for side in sides[:-1]), *sides[-1:]])


def box(points: Points) -> tuple[complex, complex]:
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())


def distances(line: Points) -> Points:
    return np.r_[0, np.cumsum(np.abs(np.diff(line)))]


def along(line: Points, distance: Any) -> Points:
    return np.interp(distance, distances(line), line)


def rectangle(a: complex, b: complex) -> Data:
    low, high = box(np.array([a, b]))
    return {"kind": "rectangle", "corner": pair(low), "size": pair(high - low)}


def circle(centre: complex, radius: float) -> Data:
    return {"kind": "circle", "center": pair(centre), "radius": tidy(radius)}


def skew(a: complex, b: complex, angle: float) -> Data:
    """The parallelogram with this inner angle and two opposite corners."""
    slant = cmath.rect(1, math.radians(angle))
    side = (b - a).imag / slant.imag
    base = (b - a - side * slant).real
    corner = a + min(base, 0) + min(side, 0) * slant
    return {"kind": "skew", "corner": pair(corner), "size": pair(complex(abs(base), abs(side))), "angle": tidy(angle)}


def polygon(corners: Any, bulges: Any) -> Data:
    points = [pair(z) + ([tidy(bulge)] if bulge else []) for z, bulge in zip(corners, bulges, strict=True)]
    return {"kind": "polygon", "points": points}


def middle(start: complex, end: complex, bulge: float) -> complex:
    return (start + end) / 2 - 0.5j * bulge * (end - start)


def arc_centre(start: complex, end: complex, bulge: float) -> complex:
    return (start + end) / 2 + 0.25j * (1 / bulge - bulge) * (end - start)


def bulge_through(start: complex, through: complex, end: complex) -> float:
    """Of the arc through three points; zero if they lie on a line."""
    turn = cmath.phase((end - through) * (through - start).conjugate())
    return math.tan(turn / 2) if 1e-9 < abs(turn) < math.pi - 1e-6 else 0.0


def reshaped(kind: str, old: Data | None, low: complex, high: complex) -> Data:
    """A shape of another kind in the same box. A polygon is the old shape exactly."""
    if kind == "circle":
        return circle((low + high) / 2, min(pair(high - low)) / 2)
    if kind == "skew":
        return rectangle(low, high) | {"kind": "skew", "angle": 60.0}
    if kind == "rectangle":
        return rectangle(low, high)
    if old and old["kind"] == "circle" and edges(old):
        return polygon((low + high) / 2 + old["radius"] * np.array([1, -1]), [1, 1])
    corners = [edge[0] for edge in edges(old) or edges(rectangle(low, high))]
    return polygon(corners, [0] * len(corners))

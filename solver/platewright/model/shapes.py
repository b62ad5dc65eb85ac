"""Outlines in plan: of the plate, and of its openings, regions, patches and columns."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
import shapely
from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer, model_validator

from platewright.geometry import Array, Curves, pairs
from platewright.model.part import AnyCaseKind, Part, Point, Positive
from platewright.model.units import Angle, Length, Ratio

MAX_POINTS = 5000

Size = Annotated[Length, Positive]


class _Outline(Part):
    edge_words: ClassVar[tuple[str, ...]] = ()

    def _curves(self) -> Curves:
        raise NotImplementedError

    def edges(self) -> list[Array]:
        """Each edge as an (n, 2) array of points along it, for drawing."""
        return [pairs(edge.polyline()) for edge in edge_curves(self)]

    def outline(self) -> Array:
        """The closed outline as an (n, 2) array of points, for drawing."""
        return pairs(self._curves().polyline())


class Rectangle(_Outline):
    kind: Literal["rectangle"] = "rectangle"
    corner: Point = (0.0, 0.0)
    size: tuple[Size, Size]
    edge_words: ClassVar[tuple[str, ...]] = ("bottom", "right", "top", "left")

    def _curves(self) -> Curves:
        return _parallelogram(self.corner, self.size[0], 1j * self.size[1])


def _inner_angle(angle: float) -> float:
    if not 1 <= angle <= 179:
        raise ValueError(f"must be between 1 and 179 degrees, not {angle:g}")
    return angle


class Skew(_Outline):
    kind: Literal["skew"] = "skew"
    corner: Point = (0.0, 0.0)
    size: tuple[Size, Size]
    angle: Annotated[Angle, AfterValidator(_inner_angle)]
    edge_words: ClassVar[tuple[str, ...]] = Rectangle.edge_words

    def _curves(self) -> Curves:
        return _parallelogram(self.corner, self.size[0], cmath.rect(self.size[1], math.radians(self.angle)))


class Circle(_Outline):
    kind: Literal["circle"] = "circle"
    center: Point = (0.0, 0.0)
    radius: Size

    def _curves(self) -> Curves:
        ends = complex(*self.center) + self.radius * np.array([1, -1], dtype=complex)
        return Curves(ends, ends[::-1], np.full(2, np.pi / 2))


def _with_bulge(corner: Any) -> Any:
    return [*corner, 0.0] if isinstance(corner, list | tuple) and len(corner) == 2 else corner


Corner = Annotated[tuple[Length, Length, Ratio], BeforeValidator(_with_bulge)]
"""x, y, and the bulge of the piece that starts there."""


class Polygon(_Outline):
    kind: Literal["polygon"] = "polygon"
    points: tuple[Corner, ...] = Field(min_length=2, max_length=MAX_POINTS)

    def _curves(self) -> Curves:
        corners = self.points[:-1] if self.points[0][:2] == self.points[-1][:2] else self.points
        return Curves.path((complex(x, y) for x, y, _ in corners), (bulge for *_, bulge in corners), closed=True)

    def data(self) -> dict[str, Any]:
        said = super().data()
        return said | {"points": [point if point[2] else point[:2] for point in said["points"]]}

    @model_validator(mode="after")
    def _is_simple(self) -> Self:
        curves = self._curves()
        if (repeated := np.flatnonzero(curves.start == curves.end)).size:
            raise ValueError(f"point {repeated[0] + 1} is repeated; remove one of the two")
        ring = pairs(curves.polyline())
        ring[-1] = ring[0]
        if len(ring) < 4 or not shapely.Polygon(ring).is_valid:
            raise ValueError("the outline crosses itself or encloses nothing; list the points in order round it")
        return self


Shape = Annotated[Rectangle | Skew | Circle | Polygon, Field(discriminator="kind"), AnyCaseKind]


def _parallelogram(corner: tuple[float, float], a: complex, b: complex) -> Curves:
    return Curves.path(complex(*corner) + np.array([0, a, a + b, b]), closed=True)


def loop(shape: _Outline) -> Curves:
    """The exact outline of a shape."""
    return shape._curves()


def edge_curves(shape: _Outline) -> list[Curves]:
    """The exact outline of a shape, edge by edge."""
    curves = loop(shape)
    return [curves] if isinstance(shape, Circle) else [curves[k : k + 1] for k in range(len(curves))]


def _checked_path(points: tuple[tuple[float, ...], ...]) -> tuple[tuple[float, ...], ...]:
    """A point keeps its bulge only if it has one."""
    for k in range(1, len(points)):
        if points[k][:2] == points[k - 1][:2]:
            raise ValueError(f"point {k} is repeated; remove one of the two")
    if points[-1][2]:
        raise ValueError("the last point has a bulge, but no piece starts there; put it on the point before the arc")
    return tuple(point if point[2] else point[:2] for point in points)


Polyline = Annotated[
    tuple[Corner, ...],
    Field(min_length=2, max_length=MAX_POINTS),
    AfterValidator(_checked_path),
    PlainSerializer(tuple),
]


def path(points: Sequence[Sequence[float]]) -> Curves:
    bulges = [point[2] if len(point) > 2 else 0.0 for point in points[:-1]]
    return Curves.path((complex(*point[:2]) for point in points), bulges)


def _edge_names(value: Any) -> Any:
    names = value if isinstance(value, list | tuple) else [value]
    if not all(isinstance(name, str | int) and not isinstance(name, bool) for name in names):
        raise ValueError('must list edges by name or number, such as ["left", 2, "stair.1"]')
    return names


Edges = Annotated[tuple[int | str, ...], Field(min_length=1), BeforeValidator(_edge_names)]

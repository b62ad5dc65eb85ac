"""What holds the plate up."""

from __future__ import annotations

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from platewright.model.part import AnyCaseKind, Name, Part, Point, Positive, keywords
from platewright.model.shapes import Edges, Polyline, Shape, Size
from platewright.model.units import ForcePerArea, ForcePerLength, ForcePerVolume, Length, Moment, MomentPerLength

Fix = Literal["simple", "simple-soft", "clamped", "symmetry"]
FarEnd = Literal["fixed", "pinned"]


class _Support(Part):
    name: Name | None = None
    tension: bool = True

    @property
    def footprint(self) -> Any:
        """The shape through which it holds a force and two moments, if it stands on one."""
        return getattr(self, "shape", None) if self.is_local else None


class _AlongCurve(_Support):
    stiffness: Annotated[ForcePerArea, Positive] | None = None
    rotational_stiffness: Annotated[MomentPerLength, Positive] | None = None

    @model_validator(mode="after")
    def _lifts_off_springs(self) -> Self:
        if not self.tension and self.stiffness is None:
            raise ValueError("only an elastic edge or line can lift off; give it a stiffness, or remove tension")
        if not self.tension and self.rotational_stiffness:
            raise ValueError("a support that lifts off cannot hold a rotation; remove rotational_stiffness or tension")
        return self


class EdgeSupport(_AlongCurve):
    noun = "edge support"
    kind: Literal["edge"] = "edge"
    edges: Edges
    fix: Annotated[Fix, keywords(Fix)]
    between: tuple[Length, Length] | None = None

    @model_validator(mode="after")
    def _agrees_with_fix(self) -> Self:
        if self.fix == "symmetry" and self.stiffness:
            raise ValueError('a symmetry edge does not hold w; remove stiffness, or use fix = "clamped" with it')
        if self.fix in ("clamped", "symmetry") and self.rotational_stiffness:
            raise ValueError(f'a {self.fix} edge cannot turn; use fix = "simple" with rotational_stiffness')
        if self.fix == "clamped" and not self.tension:
            raise ValueError('a support that lifts off cannot hold a rotation; use fix = "simple", or remove tension')
        if self.between and not 0 <= self.between[0] < self.between[1]:
            raise ValueError("between must be two distances along the edge, from zero up, the smaller first")
        return self


class LineSupport(_AlongCurve):
    noun = "wall"
    kind: Literal["line"] = "line"
    points: Polyline

    @property
    def fix(self) -> Fix:
        return "simple"


class PointSupport(_Support):
    noun = "point support"
    is_local = True
    kind: Literal["point"] = "point"
    at: Point
    stiffness: Annotated[ForcePerLength, Positive] | None = None


class Storey(Part):
    """The length of column below or above the plate."""

    height: Size
    material: str
    far_end: Annotated[FarEnd, keywords(FarEnd)] = "fixed"


def _both_ways(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value, value)


class Column(_Support):
    noun = "column"
    is_local = True
    kind: Literal["column"] = "column"
    shape: Shape
    stiffness: Annotated[ForcePerLength, Positive] | None = None
    rotational_stiffness: Annotated[tuple[Moment, Moment], BeforeValidator(_both_ways)] | None = None
    below: Storey | None = None
    above: Storey | None = None

    def data(self) -> dict[str, Any]:
        said = super().data()
        kx, ky = said.get("rotational_stiffness", (0, 1))
        return said | {"rotational_stiffness": kx} if kx == ky else said

    @model_validator(mode="after")
    def _has_one_stiffness(self) -> Self:
        if (self.below or self.above) and (self.stiffness or self.rotational_stiffness):
            raise ValueError("below and above compute the stiffnesses; give either those or the stiffnesses")
        if self.rotational_stiffness and min(self.rotational_stiffness) < 0:
            raise ValueError("rotational_stiffness cannot be negative")
        return self


class Foundation(_Support):
    noun = "foundation"
    kind: Literal["foundation"] = "foundation"
    modulus: Annotated[ForcePerVolume, Positive]
    shape: Shape | None = None


Support = Annotated[
    EdgeSupport | LineSupport | PointSupport | Column | Foundation, Field(discriminator="kind"), AnyCaseKind
]

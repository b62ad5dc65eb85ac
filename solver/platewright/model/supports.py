"""What holds the plate up."""

from __future__ import annotations

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from platewright.model.part import AnyCaseKind, Name, Part, Point, Positive, keywords
from platewright.model.shapes import Edges, Polyline, Shape, Size
from platewright.model.units import ForcePerArea, ForcePerLength, ForcePerVolume, Length, Moment, MomentPerLength

Fix = Literal["simple", "simple-soft", "clamped", "symmetry"]
End = Literal["fixed", "pinned"]


class Storey(Part):
    """The length of column or wall below or above the plate. Only a wall's has a `thickness`."""

    height: Size
    material: str | None = None
    thickness: Size | None = None
    far_end: Annotated[End, keywords(End)] = "fixed"
    near_end: Annotated[End, keywords(End)] = "fixed"

    @property
    def bending_factor(self) -> int:
        """Times EI / h, its stiffness against the plate's rotation."""
        if self.near_end == "pinned":
            return 0
        return 4 if self.far_end == "fixed" else 3


class _Support(Part):
    name: Name | None = None
    tension: bool = True

    @property
    def footprint(self) -> Any:
        """The shape through which it holds a force and two moments, if it stands on one."""
        return getattr(self, "shape", None) if self.is_local else None

    @property
    def storeys(self) -> list[Storey]:
        return [storey for side in ("below", "above") if (storey := getattr(self, side, None))]


class _AlongCurve(_Support):
    thickness: Size | None = None
    stiffness: Annotated[ForcePerArea, Positive] | None = None
    rotational_stiffness: Annotated[MomentPerLength, Positive] | None = None
    below: Storey | None = None
    above: Storey | None = None

    @property
    def width(self) -> float:
        """Between its faces."""
        return self.thickness or (self.below and self.below.thickness) or 0.0

    @property
    def is_elastic(self) -> bool:
        """Whether springs take the place of its hold on w. One that can lift off is a bed of very stiff ones."""
        return bool(self.stiffness or self.storeys or not self.tension)

    @property
    def is_rigid(self) -> bool:
        """Whether it holds w outright."""
        return not self.is_elastic and getattr(self, "fix", None) != "symmetry"

    @property
    def resists_turning(self) -> bool:
        """With a spring."""
        return bool(self.rotational_stiffness or any(storey.bending_factor for storey in self.storeys))

    @model_validator(mode="after")
    def _has_its_springs(self) -> Self:
        if not self.width and any(storey.thickness is None for storey in self.storeys):
            raise ValueError("a storey's stiffness needs the wall's thickness; add thickness")
        if not self.tension and self.resists_turning:
            cure = 'set near_end = "pinned", or remove tension'
            if self.rotational_stiffness:
                cure = "remove rotational_stiffness or tension"
            raise ValueError(f"a support that lifts off cannot hold a rotation; {cure}")
        return self


class EdgeSupport(_AlongCurve):
    noun = "edge support"
    kind: Literal["edge"] = "edge"
    edges: Edges
    fix: Annotated[Fix, keywords(Fix)]
    between: tuple[Length, Length] | None = None

    @model_validator(mode="after")
    def _agrees_with_fix(self) -> Self:
        if self.fix == "symmetry" and (self.storeys or not self.tension):
            raise ValueError('a symmetry edge does not hold w, so it has no storeys and cannot lift off; use "simple"')
        if self.fix == "clamped" and any(storey.bending_factor for storey in self.storeys):
            raise ValueError('a clamped edge cannot turn; use fix = "simple", and its storeys hold the rotation')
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
        if any(storey.thickness for storey in self.storeys):
            raise ValueError("a column's storey has the section of its shape; remove thickness")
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

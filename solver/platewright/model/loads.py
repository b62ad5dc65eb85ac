"""What acts on the plate. Forces and settlements are positive downward."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from platewright.model.part import AnyCaseKind, Name, Part, Point, keywords
from platewright.model.shapes import Edges, Polyline, Shape
from platewright.model.units import (
    Degrees,
    Force,
    ForcePerArea,
    ForcePerLength,
    ForcePerVolume,
    Length,
    Moment,
    MomentPerLength,
    Ratio,
)

Face = Literal["top", "bottom"]


class _Load(Part):
    name: Name | None = None
    case: Name = "default"


class Pressure(_Load):
    noun = "pressure"
    kind: Literal["pressure"] = "pressure"
    value: ForcePerArea
    gradient: tuple[ForcePerVolume, ForcePerVolume] = (0.0, 0.0)
    origin: Point = (0.0, 0.0)
    shape: Shape | None = None
    face: Annotated[Face, keywords(Face)] = "top"


class PointLoad(_Load):
    noun = "point load"
    is_local = True
    kind: Literal["point"] = "point"
    at: Point | None = None
    shape: Shape | None = None
    force: Force = 0.0
    moment: tuple[Moment, Moment] = (0.0, 0.0)

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.at is None) == (self.shape is None):
            raise ValueError("needs either at (a point) or shape (a footprint); give one of them")
        if not self.model_fields_set & {"force", "moment"}:
            raise ValueError("needs a force or a moment; add one")
        return self


class LineLoad(_Load):
    noun = "line load"
    kind: Literal["line"] = "line"
    points: Polyline
    value: ForcePerLength


class EdgeLoad(_Load):
    noun = "edge load"
    kind: Literal["edge"] = "edge"
    edges: Edges
    force: ForcePerLength = 0.0
    moment: MomentPerLength = 0.0

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not self.model_fields_set & {"force", "moment"}:
            raise ValueError("needs a force or a moment; add one")
        return self


class SelfWeight(_Load):
    noun = "self-weight"
    kind: Literal["self-weight"] = "self-weight"
    factor: Ratio = 1.0


class Temperature(_Load):
    noun = "temperature"
    kind: Literal["temperature"] = "temperature"
    difference: Degrees


class Settlement(_Load):
    noun = "settlement"
    kind: Literal["settlement"] = "settlement"
    support: str
    value: Length


Load = Annotated[
    Pressure | PointLoad | LineLoad | EdgeLoad | SelfWeight | Temperature | Settlement,
    Field(discriminator="kind"),
    AnyCaseKind,
]

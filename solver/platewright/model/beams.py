"""Beams that stiffen the plate, and hinges that release it."""

from __future__ import annotations

from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from platewright.geometry import Array
from platewright.model.part import AnyCaseKind, Name, Part, Positive, keywords
from platewright.model.shapes import Edges, Polyline, Size
from platewright.model.units import Area, Length, MomentPerLength, Ratio, SecondMoment

MAX_STATIONS = 1000
Position = Literal["below", "above", "centred"]


def _not_negative(value: float) -> float:
    if value < 0:
        raise ValueError(f"cannot be negative, and is {getattr(value, 'text', f'{value:g}')}; use 0 for none")
    return value


NotNegative = AfterValidator(_not_negative)


class Added(NamedTuple):
    """What a beam adds to the slab. `inertia` is about its own centroid, which is `offset` below the mid-plane."""

    area: Array
    inertia: Array
    torsion: Array
    shear_area: Array
    offset: Array


class RectangleSection(Part):
    """Its depth takes in the slab."""

    kind: Literal["rectangle"] = "rectangle"
    width: Size
    depth: Size

    @property
    def torsion_constant(self) -> float:
        """St Venant's series."""
        (short, long), n = sorted((self.width, self.depth)), np.arange(1, 100, 2)
        series = float((np.tanh(n * np.pi * long / short / 2) / n**5).sum())
        return long * short**3 * (1 / 3 - 64 / np.pi**5 * short / long * series)


class GeneralSection(Part):
    kind: Literal["general"] = "general"
    A: Annotated[Area, Positive]
    I: Annotated[SecondMoment, Positive]  # noqa: E741
    J: Annotated[SecondMoment, NotNegative]
    shear_area: Annotated[Area, Positive] | None = None
    offset: Length = 0.0


BeamSection = Annotated[RectangleSection | GeneralSection, Field(discriminator="kind"), AnyCaseKind]


class Beam(Part):
    """Its axis is a polyline, or a chain of edges."""

    noun = "beam"
    name: Name | None = None
    points: Polyline | None = None
    edges: Edges | None = None
    section: BeamSection
    position: Annotated[Position, keywords(Position)] = "below"
    material: str | None = None
    stiffness_factor: Annotated[Ratio, Positive] = 1.0
    torsion_factor: Annotated[Ratio, NotNegative] = 1.0
    stations: Annotated[tuple[Annotated[Length, NotNegative], ...], Field(max_length=MAX_STATIONS)] = ()

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.points is None) == (self.edges is None):
            raise ValueError("needs either points or edges for its axis; give one of them")
        if isinstance(self.section, GeneralSection) and "position" in self.model_fields_set:
            raise ValueError("position is for a rectangle; remove it, and give the section an offset")
        return self

    @property
    def width(self) -> float:
        """Between its faces. A general section has none."""
        return self.section.width if isinstance(self.section, RectangleSection) else 0.0

    @property
    def offset(self) -> float:
        """Of what it adds, below the slab's mid-plane."""
        if isinstance(self.section, GeneralSection):
            return self.section.offset
        return {"below": 0.5, "above": -0.5, "centred": 0.0}[self.position] * self.section.depth

    @property
    def resists_torsion(self) -> bool:
        return bool(self.torsion_factor) and (isinstance(self.section, RectangleSection) or self.section.J > 0)

    def added_to(self, thickness: Array) -> Added:
        """In a slab that is so thick, before the factors."""
        section, everywhere = self.section, np.ones(np.shape(thickness))
        if isinstance(section, GeneralSection):
            given = section.A, section.I, section.J, section.shear_area or 5 / 6 * section.A, section.offset
            return Added(*(value * everywhere for value in given))
        b, h = section.width, section.depth
        inertia = b * (h**3 - thickness**3 if self.position == "centred" else (h - thickness) ** 3) / 12
        whole = section.torsion_constant, 5 / 6 * b * h, self.offset
        return Added(b * (h - thickness), inertia, *(value * everywhere for value in whole))


class Hinge(Part):
    """A line across which the plate may turn, against a spring if it has one."""

    noun = "hinge"
    name: Name | None = None
    points: Polyline
    rotational_stiffness: Annotated[MomentPerLength, NotNegative] = 0.0

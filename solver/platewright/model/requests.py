"""What the user asks for: where to read results, and how to compute them."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from platewright.model.part import Name, Part, Point, Positive, Whole, keywords
from platewright.model.shapes import Polyline, Size
from platewright.model.units import Ratio

Theory = Literal["thick", "thin"]


class Probe(Part):
    noun = "probe"
    is_local = True
    name: Name | None = None
    at: Point


class Section(Part):
    noun = "section"
    name: Name | None = None
    points: Polyline
    width: Size | None = None


def _share(accuracy: float) -> float:
    if not 1e-6 <= accuracy <= 0.5:
        raise ValueError(f"must be a share between 1e-6 and 0.5, such as 0.01 for 1 %, not {accuracy:g}")
    return accuracy


class Analysis(Part):
    theory: Annotated[Theory, keywords(Theory)] = "thick"
    accuracy: Annotated[Ratio, AfterValidator(_share)] = 0.01
    element: Annotated[str, AfterValidator(lambda name: name.strip().lower())] = "auto"
    order: Annotated[int, Field(strict=True, ge=2, le=10), Whole] | None = None
    smooth: Annotated[bool, Field(strict=True)] = True
    modes: Annotated[int, Field(strict=True, ge=0, le=100), Whole] = 0
    mass: dict[str, Annotated[Ratio, Positive]] = Field(default_factory=dict)

"""Refuses what is too large to be solved, before it is tried."""

from __future__ import annotations

import math

from platewright.mesh import Geometry
from platewright.model import Model
from platewright.model.errors import refusal

MAX_UNKNOWNS = 1_200_000
"""Counted before the insides of the elements are eliminated. It keeps a solve to about 4 GB."""


def hp_unknowns(model: Model, degree: int) -> int:
    """Of each element."""
    return (5 if model.stretches else 3) * degree**2


def check_requested_mesh(geometry: Geometry, each: int) -> None:
    """For elements that have so many unknowns `each`."""
    mesh = geometry.model.mesh
    if mesh.size or mesh.divisions:
        elements = geometry.body.area / mesh.size**2 if mesh.size else math.prod(mesh.divisions or ())
        if (unknowns := each * elements) > MAX_UNKNOWNS:
            message = (
                f"that makes about {unknowns:.2g} unknowns, and the limit is {MAX_UNKNOWNS:,}; use larger elements"
            )
            raise refusal(("mesh", "size" if mesh.size else "divisions"), message)


def affordable_degree(model: Model, elements: int) -> int:
    return math.isqrt(MAX_UNKNOWNS // hp_unknowns(model, 1) // elements)


def check_detail(model: Model, corners: int, elements: int, degree: int) -> None:
    """For a plate with so many singular corners, whose mesh has at least so many elements."""
    if affordable_degree(model, elements) < degree:
        message = (
            f"the plate is too large to be solved: with its {corners:,} corners and ends of walls, it needs over "
            f"{hp_unknowns(model, degree) * elements / 1e6:.1f} million unknowns, and the limit is "
            f"{MAX_UNKNOWNS / 1e6:g} million; solve it in parts, or leave out its smallest features"
        )
        raise refusal((), message)

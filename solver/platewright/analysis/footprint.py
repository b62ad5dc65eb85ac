"""Areas that carry a pressure: patches, footprints and foundations."""

from __future__ import annotations

from typing import Any

import numpy as np

from platewright.geometry import Array, cross, pairs
from platewright.mesh import Mesh, Plan, Site
from platewright.mesh.quadrature import Quadrature, over_area, over_elements
from platewright.model.errors import Place


def cover(plan: Plan, mesh: Mesh, place: Place, shape: Any, count: int) -> list[Quadrature]:
    """The part of the plate under a shape, or all of it."""
    if shape is None:
        return [over_elements(mesh, np.arange(len(mesh)), count)]
    in_place = plan.shift.get(place, np.inf) < 1e-8 * plan.site.size
    followed = in_place and mesh.astray.isdisjoint(plan.pieces_of(place).tolist())
    return [rule for rule in over_area(mesh, plan.site.polygon(shape), count, followed) if rule.elements.size]


def section_properties(site: Site, shape: Any) -> tuple[float, complex, Array]:
    """The area of a whole shape, its centre, and ∫ d dᵀ dA with d measured from that centre."""
    polygon = site.polygon(shape)
    centre = complex(polygon.centroid.x, polygon.centroid.y)
    ring = np.array(polygon.exterior.coords) @ [1, 1j] - centre
    a, b = ring[:-1], ring[1:]
    corners = pairs(np.stack([a, b, a + b]))
    inertia = np.einsum("t,kti,ktj->ij", cross(a, b) / 24, corners, corners)
    return polygon.area, centre, inertia * np.sign(inertia[0, 0])

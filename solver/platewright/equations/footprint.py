"""Areas that carry a pressure: patches, footprints and foundations."""

from __future__ import annotations

from typing import Any

import numpy as np

from platewright.geometry import Array, cross, pairs
from platewright.mesh import Geometry, Mesh, Plan
from platewright.mesh.quadrature import Quadrature, over_area, over_elements
from platewright.model.errors import Place


def cover(plan: Plan, mesh: Mesh, place: Place, shape: Any, count: int) -> list[Quadrature]:
    """The part of the plate under a shape, or all of it."""
    if shape is None:
        return [over_elements(mesh, np.arange(len(mesh)), count)]
    area = plan.geometry.polygon(shape)
    slip = plan.shift.get(place, np.inf) * area.length / area.area  # the share of it that snapping may have moved
    followed = slip < 1e-4 and mesh.astray.isdisjoint(plan.pieces_of(place).tolist())
    rules = [rule for rule in over_area(mesh, area, count, followed) if rule.elements.size]
    # Arcs that were taken as straight at a cusp, or as polygons in clipping, must not change the total.
    exact, found = area.intersection(plan.geometry.body).area, sum(rule.weights.sum() for rule in rules)
    return [rule.times(exact / found) for rule in rules] if 1e-8 < abs(found / exact - 1) < 1e-3 else rules


def section_properties(geometry: Geometry, shape: Any) -> tuple[float, complex, Array]:
    """The area of a whole shape, its centre, and ∫ d dᵀ dA with d measured from that centre."""
    polygon = geometry.polygon(shape)
    centre = complex(polygon.centroid.x, polygon.centroid.y)
    ring = np.array(polygon.exterior.coords) @ [1, 1j] - centre
    a, b = ring[:-1], ring[1:]
    corners = pairs(np.stack([a, b, a + b]))
    inertia = np.einsum("t,kti,ktj->ij", cross(a, b) / 24, corners, corners)
    return polygon.area, centre, inertia * np.sign(inertia[0, 0])

"""From a model to quadrilaterals."""

from __future__ import annotations

from platewright.mesh.grid import fitted_grid
from platewright.mesh.mesh import Mesh
from platewright.mesh.plan import Geometry, Plan
from platewright.mesh.sizes import Sizes

__all__ = ["Geometry", "Mesh", "Plan", "Sizes", "base_mesh"]


def base_mesh(plan: Plan, sizes: Sizes) -> Mesh:
    """A grid where the plan allows one that is no costlier than gmsh's mesh is likely to be, and else gmsh's."""
    likely = 2 * plan.geometry.body.area / sizes.largest**2 + 15 * (len(plan.vertices) + len(sizes.spots))
    if grid := fitted_grid(plan, sizes, likely):
        return grid
    from platewright.mesh.unstructured import unstructured_mesh  # its libraries are slow to load

    return unstructured_mesh(plan, sizes)

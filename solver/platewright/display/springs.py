"""The springs that a wall, an edge or a column comes to, for a form or a table to show."""

from __future__ import annotations

from platewright.model import Column, Model
from platewright.model.storeys import wall_springs

__all__ = ["column_springs", "wall_springs"]


def column_springs(model: Model, column: Column) -> tuple[float, float, float]:
    """Against sinking, which is infinite for a rigid one; and against tilting, for Mx and for My."""
    from platewright.equations.boundary_conditions import column_stiffness  # slow to import, and few forms ask
    from platewright.mesh import Geometry

    axial, rotational = column_stiffness(Geometry(model), column)
    return float(axial), float(rotational[0, 0]), float(rotational[1, 1])

"""A mesh that the model gives as nodes and cells."""

from __future__ import annotations

import numpy as np

from platewright.geometry import Array, cross
from platewright.mesh.mesh import Mesh
from platewright.mesh.plan import Plan
from platewright.mesh.tagging import tagged
from platewright.model.errors import refusal

_PLACE = ("mesh", "cells")


def given_mesh(plan: Plan) -> Mesh:
    """Of quadrilaterals, or of triangles if it has any: the others are then cut in two."""
    geometry, said = plan.geometry, plan.model.mesh
    nodes = np.array(said.nodes) @ [1, 1j] - geometry.origin
    cells = np.array([(*cell, cell[-1])[:4] for cell in said.cells or ()]) - 1
    three = cells[:, 2] == cells[:, 3]
    cells[three, :3] = _anticlockwise(nodes, cells[three, :3], np.flatnonzero(three))
    cells[~three] = _anticlockwise(nodes, cells[~three], np.flatnonzero(~three))
    if three.any():
        cells = np.r_[cells[three, :3], Mesh.bare(nodes, cells[~three]).triangulated().cells]
    # Typed nodes miss their lines by a little, but an exact mesh may have details that are finer than that.
    mesh = min((tagged(plan, nodes, cells, hair) for hair in (geometry.tolerance, 1e-7 * geometry.size)), key=_misfits)

    rim = np.concatenate([plan.pieces_of(place) for place in plan.shift if place[0] == "edge"])
    if (loose := mesh.outer & ~np.isin(mesh.pieces, rim)).any():
        message = (
            f"the mesh ends near {geometry.describe(mesh.sides[loose].at(0.0)[0])}, where the plate has no edge; let "
            "neighbouring cells share their nodes, and the mesh cover the plate and no more"
        )
        raise refusal(_PLACE, message)
    one, other = mesh.twins.T
    if (folded := one[mesh.cells.flat[one] == mesh.cells.flat[other]]).size:
        where = geometry.describe(mesh.sides.at(0.0).flat[folded[0]])
        raise refusal(_PLACE, f"cells lie on top of each other near {where}; remove or mend one")
    area = cross(mesh.sides.start, mesh.sides.end).sum() / 2
    caps = np.abs(mesh.sides.length * mesh.sides.sagitta).sum()
    if abs(area - geometry.body.area) > caps + geometry.tolerance * geometry.body.length:
        raise refusal(
            _PLACE, f"the cells cover an area of {area:.5g}, and the plate has {geometry.body.area:.5g}; mend the cells"
        )
    return mesh


def _misfits(mesh: Mesh) -> tuple[int, int]:
    return int((mesh.outer & (mesh.pieces < 0)).sum()) + len(mesh.astray), int((mesh.pieces >= 0).sum())


def _anticlockwise(nodes: Array, cells: Array, numbers: Array) -> Array:
    """Each keeps its first node, which some elements depend on."""
    sides = nodes[np.roll(cells, -1, axis=1)] - nodes[cells]
    bends = cross(np.roll(sides, 1, axis=1), sides)
    bends /= np.maximum(np.abs(sides * np.roll(sides, 1, axis=1)), 1e-300)
    backward = bends.sum(axis=1, keepdims=True) < 0
    if (bad := numbers[(np.where(backward, -bends, bends) < 1e-6).any(axis=1)]).size:
        message = f"cell {bad[0] + 1} is flat, crossed or not convex; list its nodes in order round it, or move one"
        raise refusal((*_PLACE, int(bad[0])), message)
    return np.where(backward, np.roll(cells[:, ::-1], 1, axis=1), cells)

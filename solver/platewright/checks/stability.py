"""Refuses a plate that can move freely, and says how it moves."""

from __future__ import annotations

import numpy as np

from platewright.equations.boundary_conditions import BoundaryConditions, hinged_pieces, piece_holds
from platewright.geometry import Array, groups
from platewright.model.errors import refusal
from platewright.polynomials import gauss


def check_stability(conditions: BoundaryConditions) -> None:
    """Each separate part must have something against each of its rigid motions, w = a + bx + cy."""
    plan, mesh = conditions.plan, conditions.element.mesh
    geometry, part = plan.geometry, groups(len(mesh), mesh.facing // mesh.corners)
    elements, rows = _resisted_motions(conditions)
    for k in range(part.max() + 1):
        own = rows[part[elements] == k]
        _, sizes, motions = np.linalg.svd(np.r_[own, np.zeros((3, 3))], full_matrices=False)
        free = motions[sizes <= 1e-4 * max(sizes[0], 1)]
        if not free.size:
            continue
        centre = np.average(mesh.sides.start[part == k].mean(axis=1), weights=mesh.areas[part == k])
        if not own[:, 0].any():
            motion = "can move up and down freely"
        elif len(free) > 1:
            held = own[own[:, 0] != 0][0]
            motion = f"can turn freely about the point {geometry.describe(complex(*held[1:]) * geometry.size)}"
        else:
            slope = complex(*free[0, 1:]) / geometry.size
            along = ((own[own[:, 0] != 0, 1:] @ [1, 1j] * geometry.size) / (1j * slope / abs(slope))).real
            along = along if np.ptp(along) > geometry.tolerance else along[0] + np.array([0, geometry.size / 2])
            offset, normal = -free[0, 0] / abs(slope), slope / abs(slope)
            ends = [geometry.describe((offset + 1j * s) * normal) for s in (along.min(), along.max())]
            motion = f"can turn freely about the line through {' and '.join(sorted(ends))}"
        subject = "the plate" if part.max() == 0 else f"the part of the plate round {geometry.describe(centre)}"
        cure = "add a support" if not own[:, 0].any() else "add a support away from there, or clamp an edge"
        raise refusal(("supports",), f"{subject} {motion}; {cure}")


def _resisted_motions(conditions: BoundaryConditions) -> tuple[Array, Array]:
    """Rows (1, x, y) where w is resisted and (0, nx, ny) where a tilt is, each with its element."""
    plan, mesh = conditions.plan, conditions.element.mesh
    size, found = plan.geometry.size, [(np.zeros(0, dtype=int), np.zeros((0, 3)))]

    def add(elements: Array, down: float, z: Array) -> None:
        owners = np.repeat(elements, z.size // max(len(elements), 1))
        found.append((owners, np.c_[np.full(z.size, down), z.real.ravel(), z.imag.ravel()]))

    element_at = np.zeros(len(mesh.nodes), dtype=int)
    element_at[mesh.cells] = np.arange(len(mesh))[:, None]
    add(element_at[conditions.pinned[:, 1]], 1, mesh.nodes[conditions.pinned[:, 1]] / size)
    for bed in conditions.beds:
        add(bed.rule.elements, 1, bed.rule.z[:, [0, bed.rule.z.shape[1] // 3, -1]] / size)
    tilt_held = piece_holds(plan)[:, 2]
    tilt_held[hinged_pieces(plan)] = True
    elements, sides = mesh.along(np.flatnonzero(tilt_held))
    add(elements, 0, 1j * np.exp(1j * np.angle(mesh.sides[elements, sides, None].tangent(gauss(2)[0]))))
    for bearing in conditions.bearing_list:
        force, *moments = bearing.action
        add(bearing.rules[0].elements[:1], force, np.array([bearing.centre / size if force else complex(*moments)]))
    return np.concatenate([elements for elements, _ in found]), np.concatenate([rows for _, rows in found])

"""Refuses a plate that can move freely, and says how it moves."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from platewright.equations.boundary_conditions import BoundaryConditions, piece_holds, sprung_pieces
from platewright.geometry import Array, dot, groups
from platewright.mesh.beam_sides import BeamSides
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
    if plan.model.hinges:
        _check_folding(conditions, elements, rows)


def _check_folding(conditions: BoundaryConditions, elements: Array, rows: Array) -> None:
    """Hinges with no spring cut the plate into leaves, unless a beam runs across. Those share only their w."""
    plan, mesh = conditions.plan, conditions.element.mesh
    hinge_of = np.full(len(plan.pieces) + 1, -1)
    for k, hinge in enumerate(plan.model.hinges):
        hinge_of[plan.pieces_of(("hinges", k))] = -1 if hinge.rotational_stiffness else k
    hinges, beams = hinge_of[mesh.pieces.flat[mesh.facing[:, 0]]], BeamSides.of(plan, mesh)
    at_node = np.zeros(len(mesh.nodes), dtype=int)
    at_node[beams.nodes] = beams.elements[:, None]
    across = np.c_[at_node[beams.nodes].ravel(), np.repeat(beams.elements, 2)]
    leaf, folds = groups(len(mesh), np.r_[mesh.facing[hinges < 0] // 4, across]), mesh.facing[hinges >= 0]
    z = mesh.sides[np.divmod(folds[:, 0], 4)][:, None].at(np.array([-1.0, 0, 1])) / plan.geometry.size
    on_folds, leaves = np.stack([np.ones(z.shape), z.real, z.imag], axis=-1).reshape(-1, 3), leaf[folds // 4]

    def of_leaves(rows: Array, owners: Array) -> sparse.csr_array:
        entries = rows.ravel(), (3 * owners[:, None] + np.arange(3)).ravel(), 3 * np.arange(len(rows) + 1)
        return sparse.csr_array(entries, shape=(len(rows), 3 * (leaf.max() + 1)))

    one, other = (of_leaves(on_folds, np.repeat(side, 3)) for side in leaves.T)
    stopped = sparse.vstack([of_leaves(rows, leaf[elements]), one - other])
    sizes, motions = np.linalg.eigh((stopped.T @ stopped).toarray())
    if sizes[0] < 1e-8:
        motion = motions[:, 0].reshape(-1, 3)
        k = int(hinges[hinges >= 0][np.linalg.norm(np.diff(motion[leaves, 1:], axis=1), axis=(1, 2)).argmax()])
        centres = mesh.sides.start.mean(axis=1)
        sinking = np.abs(motion[leaf, 0] + dot(motion[leaf, 1:] @ [1, 1j], centres / plan.geometry.size))
        moving = leaf == leaf[sinking.argmax()]
        where = plan.geometry.describe(np.average(centres[moving], weights=mesh.areas[moving]))
        message = (
            f"the plate can fold freely here, so the part round {where} would fall; "
            "support that part, or give the hinge a spring (rotational_stiffness)"
        )
        raise refusal(("hinges", k), message, plan.model.hinges[k].name)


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
    tilt_held[sprung_pieces(plan)] = True
    elements, sides = mesh.along(np.flatnonzero(tilt_held))
    add(elements, 0, 1j * np.exp(1j * np.angle(mesh.sides[elements, sides, None].tangent(gauss(2)[0]))))
    for bearing in conditions.bearing_list:
        force, *moments = bearing.action
        rule = bearing.rules[0]
        add(
            rule.elements[[np.abs(rule.z - bearing.centre).min(axis=1).argmin()]],
            force,
            np.array([bearing.centre / size if force else complex(*moments)]),
        )
    return np.concatenate([elements for elements, _ in found]), np.concatenate([rows for _, rows in found])

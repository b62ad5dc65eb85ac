"""What holds the slab in its own plane. A line of symmetry holds the motion across it, a clamp holds both, and all
else slides."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from platewright.elements.element import Hold
from platewright.elements.membrane import Membrane
from platewright.geometry import Array, groups, pairs
from platewright.mesh import Plan


def edge_holds(plan: Plan, membrane: Membrane) -> Iterator[Hold]:
    mesh = membrane.mesh
    for k, support in enumerate(plan.model.supports):
        fix = getattr(support, "fix", None)
        if fix in ("clamped", "symmetry"):
            elements, sides = mesh.along(plan.pieces_of(("supports", k)))
            normals = np.repeat(1j * mesh.sides[elements, sides].direction(0.0), membrane.degree + 1)
            rows = np.repeat(elements, membrane.degree + 1), membrane.on_side[sides].reshape(-1, 2)
            yield Hold(*rows, pairs(normals)) if fix == "symmetry" else Hold.each(*rows)


def against_drifting(membrane: Membrane, holds: Sequence[Hold]) -> Iterator[Hold]:
    """For each separate part, as few more holds as stop its rigid motions. They are on large elements, and carry
    nothing."""
    mesh = membrane.mesh
    part, z = groups(len(mesh), mesh.facing // 4), mesh.sides.start
    motions = np.zeros((len(mesh), membrane.unknowns.shared, 3))  # along x, along y, and turning
    motions[:, :8] = np.stack([pairs(0 * z + 1), pairs(0 * z + 1j), pairs(1j * z / np.abs(z).max())], -1).reshape(
        -1, 8, 3
    )
    stopped = np.zeros((part.max() + 1, 3, 3))
    for hold in holds:
        rows = (hold.factors[..., None] * motions[hold.elements[:, None], hold.unknowns]).sum(axis=1)
        np.add.at(stopped, part[hold.elements], rows[:, :, None] * rows[:, None])
    for k, (sizes, axes) in enumerate(zip(*np.linalg.eigh(stopped), strict=True)):
        if (free := axes[:, sizes <= 1e-14 * max(sizes[-1], 1)]).size:
            own = np.flatnonzero(part == k)
            large = own[mesh.areas[own] >= 0.01 * mesh.areas[own].max()]
            row, unknown = np.divmod(_most_apart((motions[large, :8] @ free).reshape(-1, free.shape[1])), 8)
            normals = np.eye(2)[unknown % 2]
            yield Hold(large[row], (unknown - unknown % 2)[:, None] + np.arange(2), normals)


def _most_apart(rows: Array) -> Array:
    """As many of them as they have columns."""
    from scipy.linalg import qr

    return qr(rows.T, mode="r", pivoting=True)[1][: rows.shape[1]]

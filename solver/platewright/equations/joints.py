"""The rotation Θ that all beams share at a node, and what supports hold of it.

Left free at a support, it would converge only as 1 / log h, since a plate offers a point next to no hold on its slope.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from platewright.geometry import Array, pairs
from platewright.mesh import Mesh
from platewright.mesh.beam_sides import BeamSides
from platewright.model import Model

PARALLEL = 1e-3
"""Radians. Directions that differ by less than about twice this count as one."""
_ENDS = np.array([-1.0, 1.0])


def _spanned(count: int, nodes: Array, directions: Array) -> Array:
    """(count, 2, 2) for each node, the projection onto the directions that are given there."""
    gram, vectors = np.zeros((count, 2, 2)), pairs(directions.ravel())
    np.add.at(gram, nodes.ravel(), vectors[:, :, None] * vectors[:, None])
    used = np.unique(nodes)
    sizes, axes = np.linalg.eigh(gram[used])
    gram[used] = axes * (sizes > PARALLEL**2 * sizes[:, -1:])[:, None] @ axes.mT
    return gram


def resisted(model: Model, mesh: Mesh, along: BeamSides) -> Array:
    """(nodes, 2, 2) the projection onto the rotations that beams resist. One with no GJ lets itself be twisted."""
    tangents = along.curves[:, None].direction(_ENDS)
    twisted = np.array([beam.resists_torsion for beam in model.beams], dtype=bool)[along.beam]
    return _spanned(len(mesh.nodes), np.r_[along.nodes, along.nodes[twisted]], np.r_[tangents, 1j * tangents[twisted]])


def free_joints(resisted: Array, mesh: Mesh, twist: Array, tilt: Array, fixed: Array) -> sparse.csr_array:
    """A basis (2 × nodes, free). Sides (elements, 4) may be held against `twist` and `tilt`, and nodes be `fixed`."""
    nodes = [mesh.side_nodes(*np.nonzero(sides)) for sides in (twist, tilt)]
    ways = [way * mesh.sides[sides][:, None].direction(_ENDS) for way, sides in ((1, twist), (1j, tilt))]
    held = _spanned(len(mesh.nodes), np.concatenate(nodes), np.concatenate(ways))
    joints = np.setdiff1d(np.flatnonzero(resisted.any(axis=(1, 2))), fixed)
    allowed = np.eye(2) - held[joints]
    sizes, axes = np.linalg.eigh(allowed @ resisted[joints] @ allowed)
    joint, axis = np.nonzero(sizes > 4 * PARALLEL**2)
    entries = axes[joint, :, axis].ravel(), (2 * joints[joint, None] + np.arange(2)).ravel()
    return sparse.csc_array((*entries, 2 * np.arange(len(joint) + 1)), shape=(2 * len(mesh.nodes), len(joint))).tocsr()

"""Beams and walls that lean a little off the main direction, as those do that join columns which are off their grid.

The plan is tiled as if they stood upright, and the tiles near them are then pulled onto the true lines. Left oblique,
each would need an island of skewed cells, at many times the cost.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import sparse

from platewright.geometry import Array, groups, pairs, points_near
from platewright.mesh.mesh import Mesh
from platewright.mesh.plan import Plan
from platewright.mesh.triangles import MeshingError

STEEPEST = 0.03
"""Radians."""
SQUEEZED = 0.35
"""Setting a line upright must leave this share of the gap to anything beside it, and widen it by no more."""
REACH = 25
"""In its largest shift: how far from a leaning line the tiles give way."""


def upright_vertices(plan: Plan, direction: complex) -> Array:
    """The plan's, with each run of leaning lines on one level, if that disturbs nothing else."""
    points, hair, ends = pairs(plan.vertices / direction), plan.tolerance / 2, plan.ends
    upright, straight = points.copy(), plan.pieces.turn == 0
    for way in (0, 1):
        x, y = points[:, way], points[:, 1 - way]
        rise, run = np.abs(np.diff(x[ends])[:, 0]), np.abs(np.diff(y[ends])[:, 0])
        level = straight & (rise <= hair)
        leaning = straight & ~level & ~plan.bounding & (rise < STEEPEST * run)
        line = groups(len(points), ends[level | leaning])
        for label in np.unique(line[ends[leaning, 0]]):
            own = np.flatnonzero(line == label)
            own, fixed = own[np.argsort(y[own])], x[np.intersect1d(own, ends[level & plan.bounding])]
            goal = fixed[0] if fixed.size else (x[own].min() + x[own].max()) / 2
            # What is beside it: other vertices, and the lines that pass its own.
            others = ends[(level | leaning) & (line[ends[:, 0]] != label)]
            passing, at = np.nonzero(
                (y[others].min(axis=1)[:, None] < y[own]) & (y[own] < y[others].max(axis=1)[:, None])
            )
            margin = 3 * np.abs(x[own] - goal).max()
            beside = (line != label) & (y[own[0]] - margin < y) & (y < y[own[-1]] + margin)
            rivals, heights = np.r_[np.flatnonzero(beside), others[passing, 0]], np.r_[y[beside], y[own[at]]]
            before, after = x[rivals] - np.interp(heights, y[own], x[own]), upright[rivals, way] - goal
            kept = (before * after > SQUEEZED * np.maximum(before**2, after**2)).all()
            if kept and np.abs(fixed - goal).max(initial=0) <= hair:
                upright[own, way] = goal
    moved = (upright != points).any(axis=1)
    return np.where(moved, upright @ [1, 1j] * direction, plan.vertices)


def leant(plan: Plan, tiles: Mesh) -> Mesh:
    """Tiles whose first nodes are the upright vertices, with those moved to the true ones.

    Nodes on a piece follow that, and a hanging node its long side. The others go where springs between them would.
    """
    from scipy.sparse.linalg import splu

    count, z = len(plan.vertices), tiles.nodes
    shift = np.r_[plan.vertices - z[:count], np.zeros(len(z) - count)]
    if not shift.any():
        return tiles
    moving = plan.pieces[shift[plan.ends].any(axis=1)]
    free = np.isin(np.arange(len(z)), points_near(moving, z, REACH * np.abs(shift).max())[1])
    free &= np.isin(np.arange(len(z)), tiles.cells)
    free[tiles.side_nodes(*np.nonzero(tiles.outer | (tiles.pieces >= 0)))] = free[:count] = False

    # Each node that follows lies between two leaders.
    leaders, (short, long) = (
        np.full((len(z), 2), -1),
        (np.divmod(s, 4) for s in (tiles.hanging.short, tiles.hanging.long)),
    )
    starts, ends = tiles.cells[short], tiles.side_nodes(*long)
    leaders[starts[starts != ends[:, 1]]] = ends[starts != ends[:, 1]]
    on_pieces = np.nonzero(tiles.pieces >= 0)
    leaders[tiles.side_nodes(*on_pieces)] = plan.ends[tiles.pieces[on_pieces], None]
    leaders[:count] = -1
    follows = np.flatnonzero(leaders[:, 0] >= 0)
    a, b = z[leaders[follows]].T
    share, free[follows] = ((z[follows] - a) / (b - a)).real, False
    entries = np.c_[1 - share, share].ravel(), (np.repeat(follows, 2), leaders[follows].ravel())
    step = sparse.csr_array(entries, shape=(len(z), len(z))) + sparse.diags_array(1.0 * (leaders[:, 0] < 0))
    spread = step
    for _ in range(8):  # a leader may itself follow others
        spread = spread @ spread

    lengths, sides = tiles.sides.length, np.c_[tiles.cells.ravel(), np.roll(tiles.cells, -1, axis=1).ravel()]
    root = np.sqrt(np.roll(lengths, 1, axis=1) / lengths).ravel()
    entries = np.outer(root, [1, -1]).ravel(), (np.repeat(np.arange(len(sides)), 2), sides.ravel())
    stretch = sparse.csr_array(entries, shape=(len(sides), len(z))) @ spread
    own = stretch[:, np.flatnonzero(free)]
    if free.any():
        shift[free] = splu(sparse.csc_array(own.T @ own)).solve(-own.T @ (stretch @ pairs(shift))) @ [1, 1j]
    return replace(tiles, nodes=np.r_[plan.vertices, (z + spread @ shift)[count:]])


def check_fit(plan: Plan, mesh: Mesh) -> None:
    """That the pulling has folded nothing, torn nothing, and left every side on its piece."""
    on = mesh.pieces >= 0
    astray = plan.pieces[mesh.pieces[on]].distance(mesh.sides.start[on]) > plan.tolerance
    if astray.any() or (mesh.outer & ~on).any() or not mesh.is_sound(0.05).all():
        raise MeshingError

"""Meshes of straight rows and columns: the mapped mesh, and the grid through a plan that has two directions."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from platewright.geometry import Array, Curves, cross, points_near
from platewright.mesh.mesh import Mesh
from platewright.mesh.plan import Plan
from platewright.mesh.sizes import Sizes


def mapped_mesh(plan: Plan, divisions: tuple[int, int]) -> Mesh:
    """Equal cells over a rectangle or a parallelogram."""
    corner, right, _, top = plan.site.loop(plan.site.model.plate.shape).start
    u, v = (np.linspace(0, 1, count + 1) for count in divisions)
    return _tagged(plan, corner + (right - corner) * u[:, None] + (top - corner) * v)


def fitted_grid(plan: Plan, sizes: Sizes, most: float) -> Mesh | None:
    """A grid through every vertex, if all pieces run two ways and it takes no slivers and `most` cells at most."""
    directions = plan.pieces.half_chord / np.abs(plan.pieces.half_chord)
    a = directions[0]
    b = directions[np.abs(cross(a, directions)).argmax()]
    b = b * np.sign(cross(a, b))
    skewed = np.minimum(np.abs(cross(a, directions)), np.abs(cross(b, directions))) > 1e-8
    if plan.pieces.turn.any() or skewed.any():
        return None
    u, v = (_lines(plan, sizes, along, across) for along, across in ((a, b), (b, a)))
    if u is None or v is None or len(u) * len(v) * plan.site.body.area > most * np.ptp(u) * np.ptp(v) * cross(a, b):
        return None
    return _tagged(plan, a * u[:, None] + b * v)


def _lines(plan: Plan, sizes: Sizes, along: Array, across: Array) -> Array | None:
    position = cross(plan.vertices, across) / cross(along, across)
    order = np.argsort(position)
    first = np.flatnonzero(np.r_[True, np.diff(position[order]) > 1e-8 * plan.site.size])
    lines, firm = position[order][first], np.logical_or.reduceat(plan.firm_vertices[order], first)
    if np.diff(lines).min() < 20 * plan.site.tolerance:
        return None
    gaps = Curves.path(lines)
    flattened = replace(sizes, spots=cross(sizes.spots, across) / cross(along, across))
    gap, s = flattened.divide(gaps, 1.0, np.where(firm[1:] & firm[:-1], 2, 1))  # no edge joins two singular points
    return np.sort(np.r_[lines, gaps[gap].at(s).real])


def _tagged(plan: Plan, grid: Array) -> Mesh:
    """The cells of a grid of nodes that lie on the plate, with the pieces and vertices that they happen to follow."""
    number, nodes, hair = np.arange(grid.size).reshape(grid.shape), grid.ravel(), 1e-7 * plan.site.size
    cells = np.stack([number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]], axis=-1).reshape(-1, 4)
    centres = nodes[cells].mean(axis=1)
    inside = shapely.contains_xy(plan.site.body, centres.real, centres.imag)
    cells = cells[inside]
    start, end = nodes[cells].ravel(), nodes[np.roll(cells, -1, axis=1)].ravel()
    piece, side = points_near(plan.pieces, (start + end) / 2, hair)
    whole = plan.pieces[piece].distance(np.stack([start[side], end[side]])).max(axis=0) <= hair
    pieces = np.full(cells.shape, -1)
    pieces.flat[side[whole]] = piece[whole]

    vertex = np.full(len(nodes), -1)
    nearest = np.array([np.abs(nodes - z).argmin() for z in plan.vertices])
    hit = np.flatnonzero(np.abs(nodes[nearest] - plan.vertices) <= plan.site.tolerance)
    vertex[nearest[hit]] = hit
    mesh = Mesh(nodes, vertex, cells, np.zeros(cells.shape), pieces, centres[inside]).unpinched()
    sides = mesh.along(np.arange(len(plan.pieces)))
    followed = np.bincount(mesh.pieces[sides], mesh.sides[sides].length, minlength=len(plan.pieces))
    return replace(mesh, astray=frozenset(np.flatnonzero(followed < plan.pieces.length - 10 * hair).tolist()))

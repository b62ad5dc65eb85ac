"""Meshes of straight rows and columns: the mapped mesh, and the grid through a plan that has two directions."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from platewright.geometry import Array, Curves, cross
from platewright.mesh.mesh import Mesh
from platewright.mesh.plan import Plan
from platewright.mesh.sizes import Sizes
from platewright.mesh.tagging import tagged


def mapped_mesh(plan: Plan, divisions: tuple[int, int]) -> Mesh:
    """Equal cells over a rectangle or a parallelogram."""
    corner, right, _, top = plan.geometry.loop(plan.model.plate.shape).start
    u, v = (np.linspace(0, 1, count + 1) for count in divisions)
    return _tagged(plan, corner + (right - corner) * u[:, None] + (top - corner) * v)


def directions(plan: Plan) -> tuple[Array, Array] | None:
    """The two ways that all pieces run, if there are just two, at about a right angle."""
    every = plan.pieces.half_chord / np.abs(plan.pieces.half_chord)
    a = every[0]
    b = every[np.abs(cross(a, every)).argmax()]
    b = b * np.sign(cross(a, b))
    skewed = np.minimum(np.abs(cross(a, every)), np.abs(cross(b, every))) > 1e-8
    return None if plan.pieces.turn.any() or skewed.any() or cross(a, b) < 0.95 else (a, b)


def fitted_grid(plan: Plan, sizes: Sizes, most: float) -> Mesh | None:
    """A grid through every vertex, if the plan has two directions, and `most` cells will do."""
    if not (ways := directions(plan)):
        return None
    a, b = ways
    for _ in range(2):
        u, v = (_lines(plan, sizes, along, across) for along, across in ((a, b), (b, a)))
        if u is None or v is None:
            return None
        # A long thin cell beside a singular point converges slowly, so its length follows its width.
        z = plan.vertices[plan.firm_vertices]
        widths = np.minimum(_width_at(u, cross(z, b) / cross(a, b)), _width_at(v, cross(z, a) / cross(b, a)))
        sizes, before = sizes.finer(z, 1.5 * widths), sizes
        if len(sizes.spots) == len(before.spots):
            break
    assert u is not None and v is not None
    if len(u) * len(v) * plan.geometry.body.area > most * np.ptp(u) * np.ptp(v) * cross(a, b):
        return None
    return _tagged(plan, a * u[:, None] + b * v)


def _lines(plan: Plan, sizes: Sizes, along: Array, across: Array) -> Array | None:
    position = cross(plan.vertices, across) / cross(along, across)
    order = np.argsort(position)
    first = np.flatnonzero(np.r_[True, np.diff(position[order]) > 1e-8 * plan.geometry.size])
    lines, firm = position[order][first], np.logical_or.reduceat(plan.firm_vertices[order], first)
    if np.diff(lines).min() < 20 * plan.geometry.tolerance:
        return None
    gaps = Curves.path(lines)
    flattened = replace(sizes, spots=cross(sizes.spots, across) / cross(along, across))
    gap, s = flattened.divide(gaps, 1.0, np.where(firm[1:] & firm[:-1], 2, 1))  # no edge joins two singular points
    return np.sort(np.r_[lines, gaps[gap].at(s).real])


def _width_at(lines: Array, positions: Array) -> Array:
    """The narrower of the two gaps beside the line at each position."""
    gaps, nearest = np.r_[np.inf, np.diff(lines), np.inf], np.abs(lines[:, None] - positions).argmin(axis=0)
    return np.minimum(gaps[nearest], gaps[nearest + 1])


def _tagged(plan: Plan, grid: Array) -> Mesh:
    """The cells of a grid of nodes that lie on the plate."""
    number, nodes = np.arange(grid.size).reshape(grid.shape), grid.ravel()
    cells = np.stack([number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]], axis=-1).reshape(-1, 4)
    centres = nodes[cells].mean(axis=1)
    on_plate = shapely.contains_xy(plan.area, centres.real, centres.imag)
    return tagged(plan, nodes, cells[on_plate], 1e-7 * plan.size)

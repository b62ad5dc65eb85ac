"""Round columns and holes that stand clear of all else. Each gets a box among the tiles, and eight sectors in that."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from platewright.geometry import Array, Curves, close_pairs, groups, pairs
from platewright.mesh.mesh import Mesh
from platewright.mesh.plan import Plan

BOX = 1.15, 2.2, 3.0
"""Half the side of the box, in radii: the least, and the usual round a footprint and round a hole or a step."""
ROUND = np.exp(0.25j * np.pi * np.arange(8))


@dataclass(frozen=True)
class Disc:
    centre: complex
    radius: float
    half: float  # of the box's side
    pieces: Array
    crossing: Array  # the outlines of large pressures that run through the box, and are not followed there

    def filled(self, plan: Plan, mesh: Mesh, box: Array, direction: complex) -> Mesh:
        """The mesh with the disc's elements too. `box` has its eight nodes, anticlockwise from `direction`."""
        ring = self.radius * direction * ROUND
        rings = [ring * (self.half / self.radius) ** 0.5] if self.half > 1.7 * self.radius else []
        rings.append(ring)
        bends = [0] + [np.pi / 8] * len(rings)
        ray = 2 * self.pieces[0] + (plan.pieces.turn[self.pieces[0]] < 0)
        within, without = plan.faces.anchor[[ray, ray ^ 1]]
        anchors = [without] * len(rings)
        if is_solid := plan.faces.zone[ray] >= 0:
            rings, bends, anchors = [*rings, ring * np.tile([0.5, 0.6], 4)], [*bends, 0], [*anchors, within]
        new = self.centre + np.concatenate([*rings, [0]])
        nodes = np.r_[box, len(mesh.nodes) + np.arange(8 * len(rings))].reshape(-1, 8)
        ahead = np.roll(nodes, -1, axis=1)
        cells = np.stack([nodes[1:], nodes[:-1], ahead[:-1], ahead[1:]], axis=-1).reshape(-1, 4)
        turns = np.repeat([[0, outer, 0, -inner] for outer, inner in pairwise(bends)], 8, axis=0)
        anchor = np.repeat(anchors, 8)
        if is_solid:
            middle = np.c_[np.full(4, len(mesh.nodes) + len(new) - 1), nodes[-1, ::2], nodes[-1, 1::2], ahead[-1, 1::2]]
            cells, turns, anchor = np.r_[cells, middle], np.r_[turns, np.zeros((4, 4))], np.r_[anchor, [within] * 4]
        z = np.r_[mesh.nodes, new]
        sides = Curves(z[cells], z[np.roll(cells, -1, axis=1)], turns)
        beside = plan.firm & (plan.pieces.distance(np.array(self.centre)) < 1.5 * self.half)
        near = np.r_[self.pieces, np.flatnonzero(beside)]
        gaps = plan.pieces[near][:, None, None].distance(sides.at(0.0))
        pieces = np.where(gaps.min(axis=0) < plan.tolerance / 2, near[gaps.argmin(axis=0)], -1)
        own = Mesh(z, np.r_[mesh.vertex, np.full(len(new), -1)], cells, turns, pieces, anchor)
        return mesh.joined(own)


def lone_discs(plan: Plan, direction: complex, largest: float) -> list[Disc]:
    arcs = np.flatnonzero(plan.pieces.turn)
    if not arcs.size:
        return []
    curves = plan.pieces[arcs]
    centres = curves.start + curves.half_chord * (1 + 1j / np.tan(curves.turn))
    radii = np.abs(curves.start - centres)
    circle = groups(len(arcs), np.column_stack(close_pairs(centres, centres, plan.tolerance)))
    whole = np.abs(np.bincount(circle, np.abs(curves.turn)) - np.pi) < 1e-6
    found = [
        _boxed(plan, direction, complex(centres[own].mean()), float(radii[own].mean()), arcs[own])
        for own in (circle == k for k in np.flatnonzero(whole))
        if np.ptp(radii[own]) < 1e-6 * plan.tolerance and 10 * plan.tolerance < radii[own][0] < largest / 2
    ]
    return [disc for disc in found if disc]


def _boxed(plan: Plan, direction: complex, centre: complex, radius: float, pieces: Array) -> Disc | None:
    half = radius * BOX[2 if plan.firm[pieces].any() else 1]
    ends = np.sort(pairs((plan.vertices[plan.ends] - centre) / direction), axis=1)
    is_square = (np.diff(ends, axis=1)[:, 0].min(axis=1) < plan.tolerance / 2) & (plan.pieces.turn == 0)
    # How large a box each piece leaves room for. An oblique one may need as much room again, for a box of its own.
    oblique = plan.pieces.distance(np.array(centre)) / 2
    room = np.where(is_square, np.maximum(ends[:, 0], -ends[:, 1]).max(axis=1), oblique)
    passing = is_square & ~plan.firm & (plan.detail > 4 * half)
    hard = ~passing & ~np.isin(np.arange(len(room)), pieces)
    marked = np.union1d(plan.ends[hard], list(plan.vertex_of.values())).astype(int)
    to_vertex = np.abs(pairs((plan.vertices[marked] - centre) / direction)).max(axis=1).min(initial=np.inf)
    to_wall = room[hard & is_square & plan.firm].min(initial=np.inf)
    to_other = room[hard & ~(is_square & plan.firm)].min(initial=np.inf)
    free = 0.8 * min(to_vertex, to_other)
    half = to_wall if to_wall < min(1.25 * half, free) else min(half, free, 0.8 * to_wall)
    if half < BOX[0] * radius or plan.faces.zone[2 * pieces[0] + (plan.pieces.turn[pieces[0]] > 0)] < 0:
        return None
    return Disc(centre, radius, float(half), pieces, np.flatnonzero(passing & (room < half + plan.tolerance)))

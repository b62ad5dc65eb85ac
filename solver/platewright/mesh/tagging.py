"""Which pieces and vertices of a plan a ready-made mesh happens to follow."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from platewright.geometry import Array, Curves, close_pairs, dot, points_near
from platewright.mesh.mesh import Mesh
from platewright.mesh.plan import Plan


def tagged(plan: Plan, nodes: Array, cells: Array, hair: float) -> Mesh:
    """A side that is within `hair` of a piece follows it, and bends with it."""
    chords = Curves(nodes[cells].ravel(), nodes[np.roll(cells, -1, axis=1)].ravel(), np.zeros(cells.size))
    side, piece, turn = _followed(plan, nodes, cells, chords, hair)
    pieces, turns = np.full(cells.shape, -1), np.zeros(cells.shape)
    pieces.flat[side], turns.flat[side] = piece, turn

    vertex, used = np.full(len(nodes), -1), np.unique(cells)
    node, near = close_pairs(nodes[used], plan.vertices, plan.geometry.tolerance * (1 + 1e-9))
    order = np.argsort(np.abs(nodes[used[node]] - plan.vertices[near]), kind="stable")
    hit, nearest = np.unique(near[order], return_index=True)
    vertex[used[node[order[nearest]]]] = hit
    mesh = Mesh(nodes, vertex, cells, turns, pieces, nodes[cells].mean(axis=1)).unpinched()
    sides = mesh.along(np.arange(len(plan.pieces)))
    length = np.bincount(mesh.pieces[sides], mesh.sides[sides].length, minlength=len(plan.pieces))
    astray = (np.abs(length - plan.pieces.length) > 10 * hair) | ~np.isin(plan.ends, hit).all(axis=1)
    return replace(mesh, astray=frozenset(np.flatnonzero(astray).tolist()))


def _followed(plan: Plan, nodes: Array, cells: Array, chords: Curves, hair: float) -> tuple[Array, Array, Array]:
    """The sides, counted flat, that lie along a piece; that piece; and their turn."""
    touching = np.zeros(len(nodes), dtype=bool)
    touching[points_near(plan.pieces, nodes, hair)[1]] = True
    both = np.flatnonzero(touching[cells] & touching[np.roll(cells, -1, axis=1)])
    reach = np.where(plan.pieces.turn == 0, 0, chords[both].length.max(initial=0) / 2)
    piece, side = points_near(plan.pieces, chords[both].at(0.0), hair + reach)
    side, curves = both[side], plan.pieces[piece]
    chords = chords[side]
    ahead = np.exp(1j * np.angle(curves.tangent(curves.nearest(chords.at(0.0)))))
    sine = dot(ahead, chords.half_chord) * 2 * curves.turn / curves.length
    arcs = replace(chords, turn=np.arcsin(np.clip(sine, -1, 1)))
    aside = np.abs((chords.half_chord / ahead).imag)
    along = (curves.distance(arcs.at(0.0)) <= hair) & (aside <= hair * (1 + 2 * (sine != 0)))
    # A chord that cuts a cap off the plate has the nodes of the cap on its arc.
    on = np.intersect1d(np.flatnonzero(touching), cells)
    along &= (sine == 0) | (np.bincount(points_near(arcs, nodes[on], 2 * hair)[0], minlength=len(side)) <= 2)
    return side[along], piece[along], arcs.turn[along]

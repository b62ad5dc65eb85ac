"""The one rule of refinement: mark nodes, and cut every edge that has exactly one marked end."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np

from platewright.geometry import Array, Curves, runs
from platewright.mesh.mesh import Mesh
from platewright.polynomials import ALONG, CORNERS, on_side

# By the sides that are cut: the children. 0-3 are the parent's corners, 4-7 the cuts, and 8 a point inside.
_PATTERNS = {
    (): [[0, 1, 2, 3]],
    (0, 3): [[0, 4, 8, 7], [4, 1, 2, 8], [7, 8, 2, 3]],
    (0, 2): [[0, 4, 6, 3], [4, 1, 2, 6]],
    (0, 1, 2, 3): [[0, 4, 8, 7], [4, 1, 5, 8], [8, 5, 2, 6], [7, 8, 6, 3]],
}
_ON_SIDE = np.array([[k in (side, (side + 1) % 4, side + 4) for side in range(4)] for k in range(9)])


def cut_round(mesh: Mesh, depth: Array, most: float) -> tuple[Mesh, Array]:
    """Cut at the distance `depth` from each node that has one, but at `most` that share along an edge.

    Returns the finer mesh and the parent of each of its elements.
    """
    here = depth[mesh.cells]
    there = np.roll(here, -1, axis=1)
    is_cut, room, edges = (here > 0) != (there > 0), mesh.sides.length.copy(), mesh.edges.copy()
    # A long side is cut together with the short one that shares its marked end.
    short, long = (sides[is_cut.flat[mesh.hanging.short]] for sides in (mesh.hanging.short, mesh.hanging.long))
    room.flat[long], edges.flat[long] = room.flat[short], edges.flat[short]
    share = np.minimum(here + there, most * room) / mesh.sides.length
    return split(mesh, np.where(is_cut, np.where(here > 0, 2 * share - 1, 1 - 2 * share), np.nan), edges)


def split(mesh: Mesh, cuts: Array, edges: Array | None = None) -> tuple[Mesh, Array]:
    """Cut the sides at the parameters `cuts` (elements, 4), which are NaN on sides that stay whole.

    Sides with the same number in `edges` share their new node.
    """
    is_cut, edges = ~np.isnan(cuts), mesh.edges if edges is None else edges
    reference = np.zeros((len(mesh), 9), dtype=complex)
    reference[:, :4], reference[:, 4:8] = CORNERS, on_side(np.arange(4), np.nan_to_num(cuts))
    offsets = np.nan_to_num(cuts) * ALONG
    reference[:, 8] = (offsets / np.maximum(1, is_cut.astype(int) + np.roll(is_cut, 2, axis=1))).sum(axis=1)

    _, first, cut_node = np.unique(edges[is_cut], return_index=True, return_inverse=True)
    centred = np.flatnonzero((is_cut & np.roll(is_cut, 1, axis=1)).any(axis=1))
    numbers = np.c_[mesh.cells, np.zeros((len(mesh), 5), dtype=int)]
    numbers[:, 4:8][is_cut] = len(mesh.nodes) + cut_node
    numbers[centred, 8] = len(mesh.nodes) + len(first) + np.arange(len(centred))
    new = np.r_[mesh.sides[is_cut].at(cuts[is_cut])[first], mesh.position(centred, reference[centred, 8:])[:, 0]]
    nodes = np.r_[mesh.nodes, new]

    parent, local = _children(is_cut)
    cells, corners = numbers[parent[:, None], local], reference[parent[:, None], local]
    following = np.roll(corners, -1, axis=1)
    on_parent = _ON_SIDE[local] & _ON_SIDE[np.roll(local, -1, axis=1)]
    inherited, side = on_parent.any(axis=2), (parent[:, None], on_parent.argmax(axis=2))
    turns = np.where(inherited, mesh.turns[side] * np.abs(following - corners) / 2, 0)
    # A new side inside a curved element bends with it, or a thin layer would cross its own edge.
    if (bent := np.flatnonzero(mesh.curved[parent])).size:
        through = corners[bent], (corners + following)[bent] / 2, following[bent]
        arcs = Curves.through(*(mesh.local_map(parent[bent], z)[0] for z in through))
        turns[bent] = np.where(inherited[bent], turns[bent], np.where(np.abs(arcs.turn) > 1e-7, arcs.turn, 0))
    finer = replace(
        mesh,
        nodes=nodes,
        vertex=np.r_[mesh.vertex, np.full(len(new), -1)],
        cells=cells,
        turns=turns,
        pieces=np.where(inherited, mesh.pieces[side], -1),
        anchor=mesh.anchor[parent],
    )
    return finer, parent


@cache
def _patterns() -> tuple[Array, Array]:
    """By the code of the sides that are cut: the number of children, and their corners."""
    counts, corners = np.zeros(16, dtype=int), np.zeros((16, 4, 4), dtype=int)
    for (sides, children), turn in product(_PATTERNS.items(), (3, 2, 1, 0)):
        code, cells = sum(1 << (side + turn) % 4 for side in sides), np.array(children)
        counts[code] = len(cells)
        corners[code, : len(cells)] = np.where(cells == 8, 8, cells // 4 * 4 + (cells + turn) % 4)
    return counts, corners


def _children(is_cut: Array) -> tuple[Array, Array]:
    """The parent of each child, and its corners among the parent's nine points."""
    code, (counts, corners) = is_cut @ (1 << np.arange(4)), _patterns()
    parent, child = runs(counts[code])
    return parent, corners[code[parent], child]


def reach(mesh: Mesh, sides: Array | bool = True) -> Array:
    """The length of the longest of the chosen sides at each node."""
    longest, length = np.zeros(len(mesh.nodes)), mesh.sides.length * sides
    np.maximum.at(longest, mesh.cells, length)
    np.maximum.at(longest, np.roll(mesh.cells, -1, axis=1), length)
    return longest


def thinnest(mesh: Mesh) -> Array:
    """The width of the narrowest element at each node."""
    area = 4 * mesh.jacobian(np.arange(len(mesh)), np.zeros((1, 1), dtype=complex))
    least = np.full(len(mesh.nodes), np.inf)
    np.minimum.at(least, mesh.cells, area / mesh.sides.length.max(axis=1, keepdims=True))
    return least


def grade(mesh: Mesh, nodes: Array, sizes: Array, ratio: float) -> tuple[Mesh, Array]:
    """Add rings, each at least `ratio` of the one before, until the edges at the nodes are no longer than `sizes`."""
    ancestor = np.arange(len(mesh))
    while True:
        longest = reach(mesh)[nodes]
        rings = np.ceil(np.log(sizes / longest) / np.log(ratio) - 0.2)
        if not (rings > 0).any():
            return mesh, ancestor
        depth = np.zeros(len(mesh.nodes))
        ratios = np.minimum((sizes / longest) ** (1 / np.maximum(rings, 1)), 0.5)
        depth[nodes] = np.where(rings > 0, longest * ratios, 0)
        mesh, parent = cut_round(mesh, depth, 0.65)
        ancestor = ancestor[parent]


def add_layer(mesh: Mesh, depths: Array) -> Mesh:
    """A row of thin elements along each piece that has a depth, wherever the elements are much deeper than that."""
    wanted = np.where(mesh.pieces >= 0, depths[mesh.pieces], 0)
    ends = mesh.side_nodes(*np.nonzero(wanted))
    depth = np.full(len(mesh.nodes), np.inf)
    np.minimum.at(depth, ends, wanted[wanted > 0, None])
    deep = reach(mesh, wanted == 0)
    beside = deep.copy()  # a corner that has no edge leading inward does as its neighbours do
    np.maximum.at(beside, ends, deep[ends[:, ::-1]])
    depth = np.where(np.where(deep > 0, deep, beside) > 1.8 * depth, depth, 0)
    while True:  # an element that the cut would spoil goes without the layer
        finer, parent = cut_round(mesh, depth, 0.5)
        spoilt = mesh.cells[parent[~finer.is_sound(0.05)]]
        if not depth[spoilt].any():
            return finer
        depth[spoilt] = 0

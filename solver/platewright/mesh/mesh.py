"""A mesh of quadrilaterals whose sides are straight or circular, or of straight triangles."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from platewright.geometry import Array, Curves, cross, groups, pairs
from platewright.mesh.hanging import Hanging, hanging_sides
from platewright.polynomials import ALONG, CORNERS, gauss_square, lobatto, on_side, square


def shared_edges(cells: Array) -> tuple[Array, Array]:
    """The edge number of each side of polygons, and the (pairs, 2) sides, counted flat, that lie back to back."""
    a, b = cells.ravel().astype(np.int64), np.roll(cells, -1, axis=1).ravel()
    edge = np.unique(np.minimum(a, b) * (cells.max(initial=0) + 1) + np.maximum(a, b), return_inverse=True)[1]
    order = np.argsort(edge, kind="stable")
    twin = np.flatnonzero(np.diff(edge[order]) == 0)
    return edge.reshape(cells.shape), np.c_[order[twin], order[twin + 1]]


@dataclass(frozen=True, eq=False)
class Mesh:
    """Corners and sides run anticlockwise; side k leaves corner k. Counted flat, it is side corners × element + k.

    Reference points lie on the square. A triangle is the square with its side η = 1 shrunk to the third corner.
    """

    nodes: Array  # (nodes,)
    vertex: Array  # (nodes,) the vertex of the plan at the node, or -1
    cells: Array  # (elements, 4) nodes
    turns: Array  # (elements, 4) as in Curves
    pieces: Array  # (elements, 4) the piece of the plan along the side, or -1
    anchor: Array  # (elements,) a point that is on the element's side of every piece, and well clear of them
    astray: frozenset[int] = frozenset()  # pieces that a mapped mesh does not follow
    arcs: Array | None = None  # (elements, 4) the turns that straightened sides stand for
    conforming: bool = True  # if not, it may have hanging sides

    @staticmethod
    def bare(nodes: Array, cells: Array) -> Mesh:
        """Straight cells that belong to no plan."""
        nothing = np.full(cells.shape, -1)
        return Mesh(nodes, np.full(len(nodes), -1), cells, np.zeros(cells.shape), nothing, nodes[cells].mean(axis=1))

    def __len__(self) -> int:
        return len(self.cells)

    @property
    def corners(self) -> int:
        return self.cells.shape[1]

    @cached_property
    def true_sides(self) -> Curves:
        """The curves of the plate that the sides stand for."""
        return self.sides if self.arcs is None else replace(self.sides, turn=self.arcs)

    @cached_property
    def slack(self) -> float:
        """How far a point of the plate may lie off the mesh."""
        return 0.0 if self.arcs is None else float(self.true_sides.sagitta.max())

    def on_side(self, sides: Array, s: Array | float) -> Array:
        """The reference points at the parameters s of sides."""
        return on_side(np.where(sides == self.corners - 1, 3, sides), s)

    def part(self, elements: Array) -> Mesh:
        """Those elements alone, on the same nodes."""
        names = ("cells", "turns", "pieces", "anchor", *(["arcs"] if self.arcs is not None else []))
        return replace(self, **{name: getattr(self, name)[elements] for name in names})

    def joined(self, other: Mesh) -> Mesh:
        """With the elements of a mesh whose nodes begin with these."""
        names = "cells", "turns", "pieces", "anchor"
        both = {name: np.r_[getattr(self, name), getattr(other, name)] for name in names}
        return replace(other, **both, astray=self.astray, conforming=self.conforming)

    def straightened(self) -> Mesh:
        """With chords for arcs."""
        bent = frozenset(self.pieces[self.turns != 0].tolist()) - {-1}
        return replace(self, turns=np.zeros_like(self.turns), arcs=self.turns, astray=self.astray | bent)

    def triangulated(self) -> Mesh:
        """Each straight quadrilateral cut along its shorter diagonal; of two equal ones, that from its first corner."""
        z, rows = self.sides.start, np.arange(len(self))[:, None, None]
        other = np.abs(z[:, 3] - z[:, 1]) < (1 - 1e-9) * np.abs(z[:, 2] - z[:, 0])
        local = (np.array([[0, 1, 2], [2, 3, 0]]) + other[:, None, None]) % 4

        def halves(of_sides: Array, diagonal: float) -> Array:
            return np.where([False, False, True], diagonal, of_sides[rows, local]).reshape(-1, 3)

        return replace(
            self,
            cells=self.cells[rows, local].reshape(-1, 3),
            turns=np.zeros((2 * len(self), 3)),
            pieces=halves(self.pieces, -1),
            anchor=np.repeat(self.anchor, 2),
            arcs=halves(self.true_sides.turn, 0),
        )

    @cached_property
    def sides(self) -> Curves:
        corners = self.nodes[self.cells]
        return Curves(corners, np.roll(corners, -1, axis=1), self.turns)

    @cached_property
    def curved(self) -> Array:
        return (self.turns != 0).any(axis=1)

    @cached_property
    def _edges(self) -> tuple[Array, Array]:
        return shared_edges(self.cells)

    @property
    def edges(self) -> Array:
        """(elements, 4) a number that two sides share if they lie back to back."""
        return self._edges[0]

    @property
    def twins(self) -> Array:
        return self._edges[1]

    @cached_property
    def hanging(self) -> Hanging:
        if self.conforming:
            return Hanging(np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros((0, 2)))
        return hanging_sides(self.cells, self.sides, np.bincount(self.edges.ravel())[self.edges] == 1)

    @cached_property
    def facing(self) -> Array:
        """(pairs, 2) the sides, counted flat, that face each other: twins, or a short one and its long one."""
        return np.r_[self.twins, np.c_[self.hanging.short, self.hanging.long]]

    @cached_property
    def outer(self) -> Array:
        """(elements, 4) whether a side is on the boundary."""
        outer = np.ones(self.cells.shape, dtype=bool)
        outer.flat[self.facing] = False
        return outer

    @cached_property
    def tree(self) -> shapely.STRtree:
        corners, margin = pairs(self.sides.start), self.sides.sagitta.max(axis=1)
        return shapely.STRtree(shapely.box(*(corners.min(axis=1).T - margin), *(corners.max(axis=1).T + margin)))

    def along(self, pieces: Array) -> tuple[Array, Array]:
        """An element and its side for each edge that lies on those pieces. Of hanging sides, the short ones."""
        chosen = np.isin(self.pieces, pieces)
        chosen.flat[self.hanging.long] = False
        elements, sides = np.nonzero(chosen)
        once = np.unique(self.edges[elements, sides], return_index=True)[1]
        return elements[once], sides[once]

    def side_nodes(self, elements: Array, sides: Array) -> Array:
        return np.stack([self.cells[elements, sides], self.cells[elements, (sides + 1) % self.corners]], axis=-1)

    def fans(self, barriers: Array | None = None) -> Array:
        """(elements, 4) a label that the corners round a node share, unless a gap or a barrier piece parts them."""
        one, other = self.facing[~np.isin(self.pieces.flat[self.facing[:, 0]], [] if barriers is None else barriers)].T
        following = np.roll(np.arange(self.cells.size).reshape(self.cells.shape), -1, axis=1).ravel()
        links = np.r_[np.c_[one, following[other]], np.c_[other, following[one]]]
        if not self.conforming:
            links = links[self.cells.flat[links[:, 0]] == self.cells.flat[links[:, 1]]]
        return groups(self.cells.size, links).reshape(self.cells.shape)

    def unpinched(self) -> Mesh:
        """Without unused nodes, and with a node of its own for each part that touches another at a mere point."""
        cells = self.fans()
        old = np.zeros(cells.max() + 1, dtype=int)
        old[cells] = self.cells
        return replace(self, nodes=self.nodes[old], vertex=self.vertex[old], cells=cells)

    @cached_property
    def _bilinear(self) -> Array:
        """(4, elements) the factors of 1, ξ, η and ξη in the position from the first corner."""
        corners = self.sides.start[:, [0, 1, 2, -1]] - self.sides.start[:, :1]
        return np.array([np.ones(4), CORNERS.real, CORNERS.imag, CORNERS.real * CORNERS.imag]) / 4 @ corners.T

    def local_map(self, elements: Array, points: Array) -> tuple[Array, Array, Array]:
        """Position from the first corner, and its derivatives by ξ and η, at reference points (elements or 1, n).

        The map is bilinear, plus the bow of each curved side fading to nothing at the opposite one.
        """
        c0, c1, c2, c3 = self._bilinear[:, elements, None]
        xi, eta = points.real, points.imag
        z, g1, g2 = c0 + c1 * xi + (c2 + c3 * xi) * eta, c1 + c3 * eta, c2 + c3 * xi
        for k in range(4) if self.curved[elements].any() else ():
            bent = np.flatnonzero(self.turns[elements, k])
            side = self.sides[elements[bent], k, None]
            turned = np.broadcast_to(points, z.shape)[bent] / ALONG[k]
            bow, fade = side.bow(turned.real), (1 - turned.imag) / 2
            by_s, by_depth = fade * (side.tangent(turned.real) - side.half_chord), -bow / 2
            z[bent] += fade * bow
            g1[bent] += by_s * ALONG[k].real - by_depth * ALONG[k].imag
            g2[bent] += by_s * ALONG[k].imag + by_depth * ALONG[k].real
        return z, g1, g2

    def position(self, elements: Array, points: Array) -> Array:
        return self.sides.start[elements, :1] + self.local_map(elements, points)[0]

    def jacobian(self, elements: Array, points: Array) -> Array:
        return cross(*self.local_map(elements, points)[1:])

    @cached_property
    def areas(self) -> Array:
        points, weights = gauss_square(3)
        return self.jacobian(np.arange(len(self)), points[None]) @ weights

    def is_sound(self, least: float = 0.2) -> Array:
        """Whether each element is convex, and not pinched by its arcs below that share of its straight-sided self."""
        every, points = np.arange(len(self)), square(lobatto(5))[None]
        straight = replace(self, turns=np.zeros_like(self.turns)).jacobian(every, points)
        return np.minimum(straight, self.jacobian(every, points) - least * straight).min(axis=1) > 0

    def invert(self, elements: Array, z: Array) -> tuple[Array, Array]:
        """The reference points of positions (elements, n), and by how much those that lie outside miss."""
        target, points = z - self.sides.start[elements, :1], np.zeros(z.shape, dtype=complex)
        moving = np.arange(len(elements))
        if self.corners == 3:
            points = self._invert_triangles(elements, target)
            return points, np.abs(target - self.local_map(elements, points)[0])
        for _ in range(30):
            here, g1, g2 = self.local_map(elements[moving], points[moving])
            gap, jacobian = target[moving] - here, cross(g1, g2)
            step = (cross(gap, g2) + 1j * cross(g1, gap)) / np.where(jacobian == 0, np.inf, jacobian)
            new = points[moving] + step
            new = np.clip(new.real, -1, 1) + 1j * np.clip(new.imag, -1, 1)
            unsettled = np.abs(new - points[moving]).max(axis=1, initial=0) > 1e-7
            points[moving] = new
            moving = moving[unsettled]
            if not moving.size:
                break
        return points, np.abs(target - self.local_map(elements, points)[0])

    def _invert_triangles(self, elements: Array, target: Array) -> Array:
        a, b = (self.sides.start[elements, 1:] - self.sides.start[elements, :1]).T[..., None]
        second, third = cross(target, b) / cross(a, b), np.clip(cross(a, target) / cross(a, b), 0, 1)
        return 2 * np.clip(second / np.maximum(1 - third, 1e-12), 0, 1) - 1 + 1j * (2 * third - 1)

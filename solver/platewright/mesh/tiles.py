"""A mesh of rectangles with hanging sides, along the plan's main direction.

Rectangles are far more accurate than skewed cells, and may change their size much faster. Round each piece that is
curved or runs another way they leave an island, which gets a free mesh.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import shapely

from platewright.geometry import Array, Curves, close_pairs, dot, pairs
from platewright.mesh.bisection import Bisection, Grading
from platewright.mesh.boundaries import Boundaries
from platewright.mesh.discs import lone_discs
from platewright.mesh.leaning import check_fit, leant, upright_vertices
from platewright.mesh.mesh import Mesh
from platewright.mesh.plan import Plan
from platewright.mesh.rectified import Rectified, main_direction
from platewright.mesh.refine import add_layer
from platewright.mesh.sizes import Sizes
from platewright.polynomials import ALONG

SHORE = 0.5
"""Of the tiles' own size: the least that the free mesh beside them has, however thin one of them is."""
BESIDE_ISLANDS = 1.5
"""The core of the grading along an oblique piece, in sizes of the free mesh there."""


def _between(start: Array, end: Array) -> Array:
    """The boxes of lines."""
    return np.sort(pairs(np.stack([start, end], axis=-1)).reshape(-1, 2, 2).mT)


def _figures(boxes: Array) -> Array:
    return shapely.box(*boxes.mT.reshape(-1, 4).T)


def covering(lines: Array, way: int, side: int, level: Array, x: Array) -> Array:
    """For each place x along `way`, the box whose `side` is at that level and passes it, or -1."""
    if not len(lines):
        return np.full(x.shape, -1)
    keys = lines[:, 1 - way, side] + 1j * lines[:, way, 0]
    order = np.flatnonzero(lines[:, way, 0] < lines[:, way, 1])
    order = np.r_[order[np.argsort(keys[order])], 0]
    found = order[np.searchsorted(keys[order[:-1]], level + 1j * x) - 1]
    passes = (keys[found].real == level) & (keys[found].imag < x) & (x < lines[found, way, 1])
    return np.where(passes, found, -1)


class Tiling:
    def __init__(self, plan: Plan, grading: Grading, sizes: Sizes, lean: bool = True) -> None:
        """`sizes` are those of the free mesh. Unless tiles may `lean`, all that is not quite square gets that."""
        self.plan, self._grading = plan, grading
        direction, count = main_direction(plan.pieces), len(plan.vertices)
        self.upright = upright_vertices(plan, direction) if lean else plan.vertices
        self.discs = lone_discs(plan, direction, grading.largest)
        centres, halves = np.array([(disc.centre, disc.half) for disc in self.discs], dtype=complex).reshape(-1, 2).T
        diagonals = centres[:, None] + halves[:, None] * direction * np.array([-1 - 1j, 0, 1 + 1j])
        self.frame = frame = Rectified(np.r_[self.upright, diagonals.ravel()], direction, plan.tolerance)
        self.boxes = frame.points[count:].reshape(-1, 3, 2).mT  # (discs, 2, 3) low, middle and high

        lines = np.sort(frame.points[plan.ends].mT)
        is_square = (lines[..., 0] == lines[..., 1]).any(axis=1) & (plan.pieces.turn == 0)
        self.round = np.concatenate([np.zeros(0, dtype=int), *(disc.pieces for disc in self.discs)])
        self.square, self.oblique = np.flatnonzero(is_square), np.setdiff1d(np.flatnonzero(~is_square), self.round)
        self.lines = lines[self.square]
        self.corners = np.setdiff1d(np.arange(count), np.setdiff1d(plan.ends, plan.ends[self.square]))
        self.corners = self.corners[~self._in_a_box(frame.points[self.corners])]

        shore, clearance = self._shore(sizes)
        spots = np.r_[grading.spots, centres]
        spot, vertex = close_pairs(spots, plan.vertices, plan.tolerance / 4)
        spots[spot] += (self.upright - plan.vertices)[vertex]
        spots = np.r_[spots / direction, shore]
        cores = np.r_[grading.cores, halves.real, BESIDE_ISLANDS * clearance]
        on_discs = np.isin(grading.spots, plan.vertices[plan.ends[self.round]])
        cores[: len(on_discs)][on_discs] = np.inf
        extent = np.r_[frame.points, pairs(shore + clearance * ALONG[:, None]).reshape(-1, 2)]
        rims = self._rims()
        drawn = np.r_[self.lines, _between(rims, np.roll(rims, -1, axis=1))]
        points = np.r_[frame.points[self.corners] @ [1, 1j], rims.ravel()]
        box = np.c_[extent.min(axis=0), extent.max(axis=0)]
        followed = np.r_[drawn, _between(points, points)]
        self.bisection = Bisection(followed, box, replace(grading, spots=spots, cores=cores))

        self.bisection.cells = self.cells[~self._in_a_box(self.cells.mean(axis=2))]
        islands = self._near(shore, clearance)
        self.island_cells, self.bisection.cells = self.cells[islands], self.cells[~islands]
        anchors = self._anchors()
        self.bisection.cells = self.cells[shapely.contains_xy(plan.area, anchors.real, anchors.imag)]

    def _rims(self) -> Array:
        """(discs, 8) the nodes round each box."""
        return self.boxes[:, 0, [2, 2, 1, 0, 0, 0, 1, 2]] + 1j * self.boxes[:, 1, [1, 2, 2, 2, 1, 0, 0, 0]]

    def _in_a_box(self, points: Array) -> Array:
        inside = (self.boxes[:, None, :, 0] < points) & (points < self.boxes[:, None, :, 2])
        return np.logical_or.reduce(inside[..., 0] & inside[..., 1])

    @property
    def cells(self) -> Array:
        return self.bisection.cells

    @property
    def leans(self) -> bool:
        return bool((self.upright != self.plan.vertices).any())

    @property
    def share(self) -> float:
        """Of the plate's area, in tiles."""
        return np.diff(self.cells).prod(axis=1).sum() / self.plan.area.area

    def _shore(self, sizes: Sizes) -> tuple[Array, Array]:
        """Points along the oblique pieces, in the turned frame, and how far from each the island reaches."""
        curves = self.plan.pieces[self.oblique]
        if not len(curves):
            return np.zeros(0, dtype=complex), np.zeros(0)
        curve, s = sizes.divide(curves, 0.5, np.ceil(1 + np.abs(curves.turn) * 8).astype(int))
        z = np.r_[curves.start, curves.end, curves[curve].at(s)]
        return z / self.frame.direction, sizes.at(z)

    def _near(self, z: Array, reach: Array) -> Array:
        near = np.zeros(len(self.cells), dtype=bool)
        if z.size:
            tree = shapely.STRtree(_figures(self.cells))
            near[tree.query(shapely.points(pairs(z)), "dwithin", 0.7 * reach)[1]] = True
        return near

    def _pieces(self) -> Array:
        """(cells, 4) the piece along each side, or -1."""
        middles, square = self.cells.mean(axis=2), np.r_[self.square, -1]
        sides = ((0, 0), (1, 1), (0, 1), (1, 0))
        found = [covering(self.lines, way, 0, self.cells[:, 1 - way, end], middles[:, way]) for way, end in sides]
        return square[np.column_stack(found)]

    def _left_of(self, pieces: Array, direction: Array) -> Array:
        """The rays of pieces that run in those directions of the turned frame."""
        return 2 * pieces + (dot(self.plan.pieces.half_chord[pieces], direction * self.frame.direction) < 0)

    def _anchors(self) -> Array:
        pieces = self._pieces()
        side, piece = pieces.argmax(axis=1), pieces.max(axis=1, initial=-1)
        centres = self.cells.mean(axis=2) @ [1, 1j] * self.frame.direction
        return np.where(piece >= 0, self.plan.faces.anchor[self._left_of(piece, ALONG[side])], centres)

    def add_layer(self, depths: Array) -> None:
        """A cut at its depth from each piece that has one, through the cells that reach from near it to far beyond."""
        chosen = np.flatnonzero(depths[self.square] > 0)
        lines, depth = self.lines[chosen], depths[self.square[chosen]]
        across = (lines[:, 0, 0] < lines[:, 0, 1]).astype(int)
        for sense in (1, -1) if chosen.size else ():
            strips, rows = lines.copy(), np.arange(len(lines))
            strips[rows, across, (1 + sense) // 2] += sense * 0.5 * depth
            line, cell = shapely.STRtree(_figures(self.cells)).query(_figures(strips))
            box, way, rows = self.cells[cell], across[line], np.arange(len(cell))
            level = lines[line, way, 0]
            overlaps = (box[..., 0] < strips[line, :, 1]) & (box[..., 1] > strips[line, :, 0])
            left = self._left_of(self.square[chosen[line]], sense * np.where(way, 1, -1j))
            deep = sense * (box[rows, way, (1 + sense) // 2] - level) > 1.7 * depth[line]
            due = np.flatnonzero(overlaps.all(axis=1) & deep & (self.plan.faces.zone[left] >= 0))
            for ways in (0, 1):
                own = due[way[due] == ways]
                cells, once = np.unique(cell[own], return_index=True)
                goal, play = (level + sense * depth[line])[own[once]], 0.25 * depth[line[own[once]]]
                self._cut_between(cells, ways, goal - play, goal + play)

    def _cut_between(self, cells: Array, way: int, low: Array, high: Array) -> None:
        if cells.size:
            ways = np.full(len(cells), way)
            self.bisection.cut(cells, ways, self.bisection.settled(cells, ways, low, (low + high) / 2, high)[0])

    def part(self, vertices: Array) -> None:
        """Halve the cells that have two of those vertices on one side."""
        marked = self.frame.points[vertices] @ [1, 1j]
        for way in (0, 1):
            on = np.isin(self.cells[:, way, :, None] * 1j**way + self.cells[:, 1 - way, None] * 1j ** (1 - way), marked)
            cells = np.flatnonzero((on[:, 0] & on[:, 1]).any(axis=1))
            low, high = self.cells[cells, way].T
            self._cut_between(cells, way, 0.7 * low + 0.3 * high, 0.3 * low + 0.7 * high)

    def mesh(self, sizes: Sizes, graded: Callable[[Mesh], Mesh], layers: Array, singular: Array) -> Mesh:
        """The islands are `graded` as any free mesh is. `layers` has rows of depths, as for `add_layer`."""
        for depths in layers:
            self.add_layer(depths)
        self.part(singular)
        self.bisection.nest()
        plan, count = self.plan, len(self.plan.vertices)
        corners = self.cells[:, 0, [0, 1, 1, 0]] + 1j * self.cells[:, 1, [0, 0, 1, 1]]
        vertices, rims = self.frame.points[:count] @ [1, 1j], self._rims()
        levelled = np.r_[vertices, np.setdiff1d(np.r_[corners.ravel(), rims.ravel()], vertices)]
        order = np.argsort(levelled)
        lines = np.concatenate([self.lines, *(_between(z, np.roll(z, -1, axis=1)) for z in (corners, rims))])
        moved = self.frame.in_plan(pairs(levelled[count:]), lines, self.corners)
        cells, boxes = (order[np.searchsorted(levelled[order], z)] for z in (corners, rims))
        nodes, vertex = np.r_[self.upright, moved], np.r_[np.arange(count), np.full(len(moved), -1)]
        astray = frozenset(piece for disc in self.discs for piece in disc.crossing.tolist())
        straight = np.zeros(cells.shape)
        tiles = Mesh(nodes, vertex, cells, straight, self._pieces(), self._anchors(), astray, conforming=False)
        tiles = leant(plan, tiles)
        free = tiles.part(cells[:0, 0])
        if self.oblique.size:
            free = graded(self._island_mesh(tiles, levelled, np.union1d(cells, boxes), sizes))
        for disc, box in zip(self.discs, boxes, strict=True):
            free = disc.filled(plan, free, box, self.frame.direction)
        for depths in layers if self.discs else ():
            free = add_layer(free, depths * np.isin(np.arange(len(depths)), self.round))
        mesh = tiles.joined(free).unpinched()
        if self.leans:
            check_fit(plan, mesh)
        return mesh

    def _square_shores(self, levelled: Array, used: Array, way: int) -> tuple[Array, Array]:
        """The nodes and the piece, or -1, of each stretch along `way` that bounds or crosses an island."""
        points = pairs(levelled)
        used = used[np.lexsort((points[used, way], points[used, 1 - way]))]
        ends = np.c_[used[:-1], used[1:]][np.diff(points[used, 1 - way]) == 0]
        level, x = points[ends[:, 0], 1 - way], points[ends, way].mean(axis=1)
        piece = np.r_[self.square, -1][covering(self.lines, way, 0, level, x)]
        filled = np.r_[self.cells, self.boxes[..., ::2]]
        tiled = np.array([covering(filled, way, side, level, x) >= 0 for side in (0, 1)])
        on_plate = self.plan.faces.zone[self._left_of(piece, np.array([[1], [-1]]) * (-1j) ** way)] >= 0
        wanted = np.where(piece >= 0, (on_plate & ~tiled).any(axis=0), tiled[0] != tiled[1])
        wanted &= ~self._in_a_box(points[ends].mean(axis=1))
        return ends[wanted], piece[wanted]

    def _island_mesh(self, tiles: Mesh, levelled: Array, used: Array, sizes: Sizes) -> Mesh:
        from platewright.mesh.unstructured import unstructured_mesh  # its libraries are slow to load

        plan, used = self.plan, np.union1d(used, self.corners)
        found = [self._square_shores(levelled, used, way) for way in (0, 1)]
        ends, piece = map(np.concatenate, zip(*found, (plan.ends[self.oblique], self.oblique), strict=True))
        turn = np.where(piece >= 0, plan.pieces.turn[piece], 0)
        lone = np.setdiff1d(np.arange(len(plan.vertices)), np.r_[tiles.cells.ravel(), plan.ends.ravel()])
        nodes = np.union1d(ends, lone)
        boxes = self.island_cells[:, 0, [0, 1, 1, 0]] + 1j * self.island_cells[:, 1, [0, 0, 1, 1]]
        area = shapely.union_all(shapely.polygons(pairs(boxes)))
        area = shapely.transform(area, lambda points: pairs(points @ [1, 1j] * self.frame.direction))
        shores = Boundaries(
            shapely.make_valid(area).intersection(plan.area),
            plan.size,
            plan.tolerance,
            tiles.nodes[nodes],
            np.append(plan.firm_vertices, False)[tiles.vertex[nodes]],
            np.searchsorted(nodes, ends),
            Curves(tiles.nodes[ends[:, 0]], tiles.nodes[ends[:, 1]], turn),
            np.append(plan.firm, False)[piece],
            np.append(plan.detail, np.inf)[piece],
        )
        beside = shores.pieces[piece < 0]  # without smaller cells there, small tiles would face a fan of needles
        sizes = sizes.finer(beside.at(0.0), np.maximum(beside.length, SHORE * self._grading.size_at(beside.at(0.0))))
        free = unstructured_mesh(shores, sizes)
        own = free.vertex < 0
        number = np.where(own, len(tiles.nodes) + np.cumsum(own) - 1, nodes[free.vertex])
        return replace(
            free,
            nodes=np.r_[tiles.nodes, free.nodes[own]],
            vertex=np.r_[tiles.vertex, free.vertex[own]],
            cells=number[free.cells],
            pieces=np.append(piece, -1)[free.pieces],
        )

"""What is held outright: rotations at supports, across hinges and along beams; and the motion in the slab's plane."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from platewright.equations.boundary_conditions import rigid_fix
from platewright.exports.deck.cards import Terms, along, equation, remark, row
from platewright.exports.deck.slab import Slab
from platewright.geometry import Array, groups
from platewright.model import EdgeSupport, LineSupport

PARALLEL = 2e-3
"""Two directions that differ by less than this angle are one."""
_TURNS: dict[str, list[complex]] = {"clamped": [1, 1j], "symmetry": [1], "simple": [1j]}
_SLIDES: dict[str, list[complex]] = {"clamped": [1, 1j], "symmetry": [1j]}
"""The axes about which a line cannot turn, and the ways in which it cannot slide: 1 is along it, and 1j across."""


class Holding:
    def __init__(self, slab: Slab) -> None:
        self.slab = slab
        self._turns: dict[int, list[Terms]] = defaultdict(list)  # by the plate's node, sums that are zero
        self._slides: dict[int, list[Terms]] = defaultdict(list)
        for k, support in enumerate(slab.model.supports):
            if isinstance(support, EdgeSupport | LineSupport):
                self._add_line(k, support)
        for k in range(len(slab.model.hinges)):
            self._add_hinge(k)
        self._join_beams()
        self.turns = [terms for sums in self._turns.values() for terms in _independent(sums)]
        self.slides = [terms for sums in self._slides.values() for terms in _independent(sums)]

    def _add_line(self, k: int, support: EdgeSupport | LineSupport) -> None:
        slab, line = self.slab, self.slab.along(("supports", k))
        axes = _TURNS.get(rigid_fix(support) or "", [])
        ways = _SLIDES.get(support.fix, []) if slab.model.stretches else []
        for node, turn, tangent in zip(line.nodes.flat, line.turning.flat, line.tangents.flat, strict=True):
            self._turns[node] += [along(turn, axis * tangent) for axis in axes]
            self._slides[node] += [along(node, way * tangent) for way in ways]

    def _add_hinge(self, k: int) -> None:
        """Its two sides twist together."""
        line, facing = self.slab.sides_of_hinge(k)
        for one, other, tangent in zip(line.turning.flat, facing.flat, line.tangents.flat, strict=True):
            self._join(one, other, 1j * tangent)

    def _join_beams(self) -> None:
        """Joints are rigid, also where a hinge crosses."""
        slab = self.slab
        first: dict[int, int] = {}
        for k in range(len(slab.model.beams)):
            for turn in np.unique(slab.along(("beams", k)).turning).tolist():
                for axis in (1, 1j):
                    self._join(first.setdefault(slab.base[turn], turn), turn, axis)

    def _join(self, one: int, other: int, axis: complex) -> None:
        if one != other:
            self._turns[self.slab.base[one]].append(along(one, axis) | along(other, -axis))

    def cards(self) -> Iterator[str]:
        sums = self.turns + self.slides
        yield from ["*BOUNDARY", "ROTATIONS, 3, 3"]
        yield from (row(node + 1, freedom, freedom) for terms in sums if len(terms) == 1 for node, freedom in terms)
        if not self.slab.model.stretches:
            yield "PLATE, 1, 2"
        if tied := [line for terms in sums if len(terms) > 1 for line in equation(terms)]:
            yield from ["*EQUATION", *tied]

    def steadying(self) -> list[tuple[int, int]]:
        """The fewest nodes and freedoms that keep each part from sliding in its plane, so that they take no force."""
        slab, found = self.slab, []
        z = slab.nodes / slab.geometry.size
        motions = np.array([[z.real**0, 0 * z.real, -z.imag], [0 * z.real, z.real**0, z.real]]).transpose(2, 0, 1)
        part = groups(len(z), np.c_[np.repeat(slab.cells[:, 0], 8), slab.cells.ravel()])
        taken = [node for node, sums in self._slides.items() if sums]
        for label in np.unique(part) if slab.model.stretches else ():
            own = [terms for terms in self.slides if part[next(iter(terms))[0]] == label]
            held = [sum(factor * motions[node, way - 1] for (node, way), factor in terms.items()) for terms in own]
            nodes = np.setdiff1d(np.flatnonzero(part == label), taken)
            while len(free := _null_space(np.reshape(held, (-1, 3)))):
                k, way = np.divmod(np.linalg.norm(motions[nodes] @ free.T, axis=-1).argmax(), 2)
                held.append(motions[nodes[k], way])
                found.append((int(nodes[k]), int(way) + 1))
        return found

    def steadying_cards(self) -> Iterator[str]:
        if held := self.steadying():
            yield from [remark("These keep each part from sliding in its plane, and take no force"), "*BOUNDARY"]
            yield from (row(node + 1, freedom, freedom) for node, freedom in held)


def _null_space(rows: Array) -> Array:
    _, sizes, ways = np.linalg.svd(np.r_[rows, np.zeros((3, 3))], full_matrices=False)
    return ways[sizes < 1e-6]


def _independent(sums: list[Terms]) -> list[Terms]:
    """The same conditions by Gauss-Jordan elimination: none twice, and each with a first term that no other has."""
    freedoms = sorted({freedom for terms in sums for freedom in terms})
    rows = np.array([[terms.get(freedom, 0.0) for freedom in freedoms] for terms in sums])
    pivots: dict[int, int] = {}
    for j, own in enumerate(rows):
        if np.abs(own).max() > PARALLEL:
            pivots[j] = k = int(np.abs(own).argmax())
            own /= own[k]
            others = np.arange(len(rows)) != j
            rows[others] -= np.outer(rows[others, k], own)
    return [
        {freedoms[k]: 1.0} | {freedoms[i]: rows[j, i] for i in np.flatnonzero(np.abs(rows[j]) > 1e-9)}
        for j, k in pivots.items()
    ]

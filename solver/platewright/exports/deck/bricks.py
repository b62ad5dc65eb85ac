"""The slab and its beams as twenty-node bricks, whose nodes follow the plate's nodes as parts of rigid sections.

CalculiX would make the same bricks of shells and beams, but not safely. With no word it passes over a shell's rotation
in an equation, and can lose the equation of a node whose rotation is held. On tiny shells it drops that hold.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from platewright.exports.deck.cards import equation, node_rows, remark, row
from platewright.exports.deck.ribs import Rib
from platewright.exports.deck.slab import Slab
from platewright.geometry import Array

_IN_PLAN = np.array([0, 1, 2, 3, 0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 6, 7, 0, 1, 2, 3])
"""For each node of a brick, the node of the eight-node cell that it lies over or under."""
_UP = np.repeat([-0.5, 0.5, -0.5, 0.5, 0], 4)
_ALONG = np.array([0, 1, 1, 0, 2, 1, 2, 0])[_IN_PLAN]
"""For each node of a beam's brick: at its start, its end or its middle."""
_LEFT = np.array([-0.5, -0.5, 0.5, 0.5, -0.5, 0, 0.5, 0])[_IN_PLAN]
_HOW = [
    "The slab is one layer of bricks. The nodes PLATE lie in its mid-plane, and take the supports and the forces.",
    "U1 and U2 of the nodes ROTATIONS are the rotations about x and y there; a hinge has one for each side.",
    "Equations make each node of a brick follow one of each, so sections stay plane. G13 and G23 are scaled.",
]
_BEAMS = [
    "A beam's bricks have the true offset, EA, EI, GAs, GJ and weight of what it adds to the slab, and no sideways",
    "stiffness. Their width, moduli and density are chosen for that: their forces are the beam's, their stresses not.",
]


class Bricks:
    def __init__(self, slab: Slab) -> None:
        self.slab, self.first = slab, len(slab.base)
        self.ribs = [rib for k in range(len(slab.model.beams)) if len((rib := Rib.of(slab, k)).axis)]
        thickness = slab.thickness[:, _IN_PLAN]
        arms = [_arms(slab.turning[:, _IN_PLAN], np.zeros(1), thickness * _UP, thickness)]
        for rib in self.ribs:
            aside = 1j * rib.line.tangents[:, _ALONG] * rib.width[:, None] * _LEFT
            height = rib.depth[:, None] * _UP - rib.offset[:, None]
            arms.append(_arms(rib.line.turning[:, _ALONG], aside, height, rib.slab_thickness[:, None]))
        every = np.concatenate(arms).reshape(-1, 5)
        rounded = np.round(every / [1, *[slab.model.plate.thickness] * 4], 9) + 0
        _, chosen, cells = np.unique(rounded, axis=0, return_index=True, return_inverse=True)
        self.turning, self.arms = every[chosen, 0].astype(int), every[chosen, 1:4]
        self.warmth = -every[chosen, 3] / every[chosen, 4]
        self.cells = self.first + cells.reshape(-1, 20)
        self.node_count, self.element_count = self.first + len(chosen), len(self.cells)
        self.heavy = ["PLATE", *(f"BEAM{rib.number + 1}" for rib in self.ribs)]

    def cards(self) -> Iterator[str]:
        slab = self.slab
        yield from map(remark, _HOW + _BEAMS if self.ribs else _HOW)
        z = slab.nodes[slab.base[self.turning]] + self.arms[:, :2] @ [1, 1j] + slab.geometry.origin
        yield from [*slab.node_cards(), "*NODE, NSET=BRICKS", *node_rows(self.first, z, self.arms[:, 2])]
        yield from self._elements("PLATE", 0, first := len(slab.cells))
        for k in np.unique(slab.zones):
            yield from slab.zone_cards(k)
        for rib in self.ribs:
            yield rib.described(slab)
            yield from self._elements(f"BEAM{rib.number + 1}", first, len(rib.axis))
            yield from rib.cards(slab, first)
            first += len(rib.axis)
        yield from ["*EQUATION", *self._ties()]
        if slab.is_heated:
            yield from ["*INITIAL CONDITIONS, TYPE=TEMPERATURE", "BRICKS, 0"]

    def _elements(self, name: str, first: int, count: int) -> Iterator[str]:
        yield f"*ELEMENT, TYPE=C3D20R, ELSET={name}"
        for k, cell in enumerate((self.cells[first : first + count] + 1).tolist(), start=first + 1):
            yield from [row(k, *cell[:15]) + ",", row(*cell[15:])]

    def _ties(self) -> Iterator[str]:
        """U = that of the plate's node + rotation × arm."""
        rows = zip(self.slab.base[self.turning].tolist(), self.turning.tolist(), self.arms.tolist(), strict=True)
        for node, (base, turn, (x, y, z)) in enumerate(rows, start=self.first):
            yield from equation({(node, 1): -1, (base, 1): 1, (turn, 2): z})
            yield from equation({(node, 2): -1, (base, 2): 1, (turn, 1): -z})
            yield from equation({(node, 3): -1, (base, 3): 1, (turn, 1): y, (turn, 2): -x})

    def temperatures(self, difference: float) -> Iterator[str]:
        yield from (row(k, warmth) for k, warmth in enumerate((difference * self.warmth).tolist(), self.first + 1))


def _arms(turning: Array, aside: Array, height: Array, thickness: Array) -> Array:
    """(bricks, 20, 5) the node that turns each, the arm from there in x, y and z, and the slab's thickness."""
    return np.stack(np.broadcast_arrays(turning, aside.real, aside.imag, height, thickness), axis=-1)

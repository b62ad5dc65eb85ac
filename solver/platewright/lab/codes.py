"""The supports that hold just what the codes of an MDF file hold. Codes that no supports can match are refused."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from platewright.io.mesh_file import Codes
from platewright.lab.outlines import Net, Side, sides_of
from platewright.model.errors import refusal

_W = np.array([False, False, True])


class Holds:
    """`edges` are the fixes of sides of the boundary, `walls` are inner sides, and `points` are nodes."""

    def __init__(self, net: Net, codes: Mapping[int, Codes], boundary: list[Side]) -> None:
        self._net = net
        self._wanted = np.array([codes.get(label, (False,) * 3) for label in net.labels])
        self._held = np.zeros_like(self._wanted)
        self.edges: dict[Side, list[str]] = defaultdict(list)
        self.walls: list[Side] = []
        for side in boundary:
            self._fix(side)
        lacking, outer = (self._wanted & ~self._held)[:, :2].any(axis=1), set(boundary)
        for side in (side for cell in net.cells for side in sides_of(cell)) if lacking.any() else ():
            inner = side[0] < side[1] and side not in outer and lacking[list(side)].any()
            if inner and (along := self._axes(side)[0]).any() and self._take(side, _W | along):
                self.walls.append(side)
        left = self._wanted & ~self._held
        self.points = np.flatnonzero(left[:, 2]).tolist()
        if (turning := np.flatnonzero(left[:, :2].any(axis=1))).size:
            node, said = net.labels[turning[0]], " ".join(map(str, self._wanted[turning[0]].astype(int)))
            can = "along a clamped side, or a simple or symmetry side that runs along x or y"
            cure = "the codes are for the slope along x, the slope along y, and w"
            raise refusal((), f"node {node} has the codes {said}, but a rotation can be held only {can}; {cure}")

    def _axes(self, side: Side) -> tuple[np.ndarray, np.ndarray]:
        """The code of the slope along a side, and of that across it. A slanting side has neither."""
        way = np.exp(1j * np.angle(self._net.z[side[1]] - self._net.z[side[0]]))
        along = np.array([abs(way.imag), abs(way.real), 1]) < 1e-6
        return along, along[[1, 0, 2]]

    def _take(self, side: Side, codes: np.ndarray) -> bool:
        """Holds these at both ends, if both ask for it."""
        if asked := bool(self._wanted[list(side)][:, codes].all()):
            self._held[list(side)] |= codes
        return asked

    def _fix(self, side: Side) -> None:
        along, across = self._axes(side)
        if self._take(side, _W | True):
            self.edges[side].append("clamped")
        elif along.any() and self._take(side, _W | along):
            self.edges[side].append("simple")
        else:
            self.edges[side] += ["simple-soft"] * self._take(side, _W)
            self.edges[side] += ["symmetry"] if across.any() and self._take(side, across) else []

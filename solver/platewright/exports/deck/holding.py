"""The supports of a deck: held nodes, springs, and the equations that tie a column to the mean w of its footprint."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from platewright.equations.boundary_conditions import column_stiffness, rigid_fix
from platewright.equations.footprint import cover
from platewright.exports.deck.shells import Shells, listing, remark, row
from platewright.geometry import Array, groups, pairs
from platewright.mesh.quadrature import over_sides
from platewright.model import Column, EdgeSupport, Foundation, LineSupport, PointSupport
from platewright.model.storeys import wall_springs


class Holding:
    """Each column has nodes of its own, after the plate's, whose U3 is its mean sinking or one of its tilts."""

    def __init__(self, shells: Shells) -> None:
        self.shells = shells
        self.extra: list[complex] = []
        self.held: dict[int, Array] = {}  # by support, the nodes whose U3 is given
        self.springs: dict[int, dict[int, float]] = defaultdict(dict)  # by support and node
        self.tilts: dict[int, float] = {}
        self.axes: dict[int, list[complex]] = defaultdict(list)  # by node, those about which it cannot turn
        self.equations: list[tuple[int, Array]] = []  # an extra node, and its weights of the plate's nodes
        for k, support in enumerate(shells.model.supports):
            match support:
                case EdgeSupport() | LineSupport():
                    self._add_line(k, support)
                case PointSupport():
                    nodes = np.flatnonzero(shells.mesh.vertex == shells.plan.vertex_of["supports", k])
                    self._bear(k, nodes, support.stiffness)
                case Column():
                    self._add_column(k, support)
                case Foundation():
                    self._add_ground(k, support)

    def _bear(self, k: int, nodes: Array, stiffness: float | None) -> None:
        if stiffness is None or stiffness == np.inf:
            self.held[k] = nodes
        else:
            self.springs[k] = dict.fromkeys(nodes.tolist(), stiffness / len(nodes))

    def _add_line(self, k: int, support: EdgeSupport | LineSupport) -> None:
        shells, fix = self.shells, rigid_fix(support)
        nodes, tangents = shells.along(("supports", k))
        if stiffness := wall_springs(shells.model, support)[0]:
            rule = over_sides(shells.mesh, *shells.mesh.along(shells.plan.pieces_of(("supports", k))), 3)
            shares = shells.nodal([rule])
            self.springs[k] = {node: stiffness * shares[node] for node in np.unique(nodes).tolist()}
        elif fix != "symmetry":
            self.held[k] = np.unique(nodes)
        for node, tangent in zip(nodes.ravel().tolist(), tangents.ravel().tolist(), strict=True):
            self.axes[node] += [tangent] if fix in ("clamped", "symmetry") else []
            self.axes[node] += [1j * tangent] if fix in ("clamped", "simple") else []

    def _add_ground(self, k: int, ground: Foundation) -> None:
        """On the middles of the sides alone, since the shares of the corners are negative."""
        shells, shares = self.shells, np.zeros(len(self.shells.nodes))
        for rule in cover(shells.plan, shells.mesh, ("supports", k), ground.shape, 3):
            np.add.at(shares, shells.cells[rule.elements, 4:], rule.weights.sum(axis=1, keepdims=True) / 4)
        self.springs[k] = {node: ground.modulus * shares[node] for node in np.flatnonzero(shares > 0).tolist()}

    def _add_column(self, k: int, column: Column) -> None:
        shells = self.shells
        rules = cover(shells.plan, shells.mesh, ("supports", k), column.shape, 4)
        weights, z = (np.concatenate([getattr(rule, name).ravel() for rule in rules]) for name in ("weights", "z"))
        centre = weights @ z / weights.sum()
        axial, rotational = column_stiffness(shells.geometry, column)
        self._bear(k, np.array([self._tie(centre, shells.nodal(rules) / weights.sum())]), axial)
        stiffnesses, axes = np.linalg.eigh(rotational)
        for stiffness, axis in zip(stiffnesses, axes.T, strict=True):
            if stiffness > 0:
                lever = np.linalg.solve(pairs(z - centre).T * weights @ pairs(z - centre), axis)
                slope = shells.nodal(rule.times(pairs(rule.z - centre) @ lever) for rule in rules)
                self.tilts[self._tie(centre, slope)] = stiffness

    def _tie(self, z: complex, weights: Array) -> int:
        node = len(self.shells.nodes) + len(self.extra)
        self.extra.append(z)
        self.equations.append((node, weights))
        return node

    def cards(self) -> Iterator[str]:
        shells = self.shells
        if self.extra:
            yield "*NODE, NSET=COLUMNS"
            for k, z in enumerate(np.array(self.extra) + shells.geometry.origin, start=len(shells.nodes) + 1):
                yield row(k, z.real, z.imag, 0)
        for k, name in enumerate(shells.model.names("supports")):
            if k in self.held or k in self.springs:
                yield remark(f"SUPPORT{k + 1} is {name}")
                yield from listing(f"*NSET, NSET=SUPPORT{k + 1}", self.held.get(k, self.springs.get(k, ())))
        yield from self._equations()
        yield from self._springs()
        yield from self._boundary()

    def _equations(self) -> Iterator[str]:
        """The first node of an equation is eliminated, so it must be neither held nor the first of another."""
        taken = {node for nodes in self.held.values() for node in nodes.tolist()}
        for node, weights in self.equations:
            plate = np.flatnonzero(np.abs(weights) > 1e-9 * np.abs(weights).max())
            terms = [(node, -1.0), *((int(k), weights[k]) for k in plate[np.argsort(-np.abs(weights[plate]))])]
            first = next(term for term in terms if term[0] not in taken)
            taken.add(first[0])
            terms.sort(key=lambda term: term is not first)
            yield from ["*EQUATION", row(len(terms))]
            for start in range(0, len(terms), 3):
                yield ", ".join(row(k + 1, 3, weight) for k, weight in terms[start : start + 3])

    def _springs(self) -> Iterator[str]:
        by_stiffness, number = defaultdict(list), len(self.shells.cells)
        for springs in (*self.springs.values(), self.tilts):
            for node, stiffness in springs.items():
                by_stiffness[f"{stiffness:.4e}"].append(node)
        for k, (text, nodes) in enumerate(by_stiffness.items(), start=1):
            yield f"*ELEMENT, TYPE=SPRING1, ELSET=SPRINGS{k}"
            yield from (row(number + j, node + 1) for j, node in enumerate(nodes, start=1))
            yield from [f"*SPRING, ELSET=SPRINGS{k}", "3", text]
            number += len(nodes)

    def turned(self) -> dict[int, complex]:
        """The nodes that are held about one slanting axis, which becomes their local x."""
        single = {node: axes[0] for node, axes in self.axes.items() if axes and _are_parallel(axes)}
        return {node: axis for node, axis in single.items() if abs(axis.real * axis.imag) > 1e-9}

    def _boundary(self) -> Iterator[str]:
        turned = self.turned()
        by_axis = defaultdict(list)
        for node, axis in turned.items():
            by_axis[complex(np.round(axis, 10))].append(node)
        for k, (axis, nodes) in enumerate(by_axis.items(), start=1):
            yield from listing(f"*NSET, NSET=TURNED{k}", nodes)
            yield from [f"*TRANSFORM, NSET=TURNED{k}", row(axis.real, axis.imag, 0, -axis.imag, axis.real, 0)]
        yield from ["*BOUNDARY", *(["COLUMNS, 1, 2"] if self.extra else [])]
        yield from (row(f"SUPPORT{k + 1}", 3, 3) for k in self.held)
        for node, axes in self.axes.items():
            if axes and not _are_parallel(axes):
                yield row(node + 1, 4, 5)
            elif axes:
                freedom = 4 if node in turned or abs(axes[0].real) > 0.5 else 5
                yield row(node + 1, freedom, freedom)
        yield remark("Two nodes of each part keep it from sliding in its plane")
        cells, z = self.shells.cells, self.shells.nodes
        part = groups(len(z), np.c_[np.repeat(cells[:, 0], 8), cells.ravel()])
        for label in np.unique(part):
            free = np.setdiff1d(np.flatnonzero(part == label), [node for node, axes in self.axes.items() if axes])
            yield from (row(node + 1, 1, 2) for node in free[[z[free].real.argmin(), z[free].real.argmax()]])


def _are_parallel(axes: list[complex]) -> bool:
    return all(abs((axis / axes[0]).imag) < 2e-3 for axis in axes)

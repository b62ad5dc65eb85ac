"""All that holds w, and all that resists a rotation without holding it, as upright springs.

Each has a head, which an equation ties to a sum of the plate's freedoms, and a foot, which is held or settles. A rigid
support is a very stiff one, since CalculiX gives no reaction at a node that is only in equations. In CalculiX 2.20 a
settlement does not load a SPRING1 or a SPRING2: hence SPRINGA.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from platewright.equations.boundary_conditions import column_stiffness
from platewright.equations.footprint import cover
from platewright.exports.deck.cards import Terms, along, equation, listing, node_rows, remark, row
from platewright.exports.deck.slab import Line, Slab, serendipity
from platewright.geometry import Array, pairs
from platewright.model import Column, EdgeSupport, Foundation, LineSupport, PointSupport
from platewright.model.storeys import wall_springs

RIGID = 1e4
"""The stiffness of a rigid support's spring, over the slab's Et."""


class Spring(NamedTuple):
    at: complex
    terms: Terms
    stiffness: float
    support: int | None = None  # that of which it carries a force; a spring against a rotation has none


class Springs:
    def __init__(self, slab: Slab, first_node: int, first_element: int) -> None:
        self.slab, self.first_element = slab, first_element
        self.springs: list[Spring] = []
        self.rigid = RIGID * 12 * float(slab.properties.bending.max() * slab.thickness.max())
        for k, support in enumerate(slab.model.supports):
            match support:
                case EdgeSupport() | LineSupport():
                    self._add_line(k, support)
                case PointSupport():
                    nodes = np.flatnonzero(slab.mesh.vertex == slab.plan.vertex_of["supports", k])
                    self._add_nodes(k, nodes, np.full(len(nodes), (support.stiffness or np.inf) / len(nodes)))
                case Column():
                    self._add_column(k, support)
                case Foundation():
                    self._add_ground(k, support)
        for k, hinge in enumerate(slab.model.hinges):
            self._add_hinge(k, hinge.rotational_stiffness)
        self.heads = first_node + np.arange(len(self.springs))
        self.feet = self.heads + len(self.springs)
        self.supports = np.array([-1 if spring.support is None else spring.support for spring in self.springs])

    def _add_nodes(self, k: int, nodes: Array, stiffnesses: Array) -> None:
        for node, stiffness in zip(nodes.tolist(), stiffnesses.tolist(), strict=True):
            self.springs.append(Spring(self.slab.nodes[node], {(node, 3): 1.0}, stiffness, k))

    def _add_line(self, k: int, support: EdgeSupport | LineSupport) -> None:
        slab, line = self.slab, self.slab.along(("supports", k))
        axial, rotational = wall_springs(slab.model, support)
        if support.fix != "symmetry":
            nodes, lengths = np.unique(line.nodes), np.bincount(line.nodes.ravel(), line.lengths.ravel())
            self._add_nodes(k, nodes, (axial or np.inf) * lengths[nodes])
        if rotational:
            for node, tangent, length in _each(line):
                self.springs.append(Spring(self._place(node), along(node, tangent), rotational * length))

    def _add_hinge(self, k: int, stiffness: float) -> None:
        line, facing = self.slab.sides_of_hinge(k)
        for (node, tangent, length), other in zip(_each(line), facing.ravel().tolist(), strict=True):
            if stiffness and node != other:
                terms = along(node, tangent) | along(other, -tangent)
                self.springs.append(Spring(self._place(node), terms, stiffness * length))

    def _place(self, node: int) -> complex:
        return complex(self.slab.nodes[self.slab.base[node]])

    def _add_ground(self, k: int, ground: Foundation) -> None:
        """At Gauss points, since the shares of a cell's corners are negative."""
        slab = self.slab
        for rule in cover(slab.plan, slab.mesh, ("supports", k), ground.shape, 2):
            shapes = np.broadcast_to(serendipity(rule.points), (*rule.z.shape, 8)).reshape(-1, 8).tolist()
            cells = np.repeat(slab.cells[rule.elements], rule.z.shape[1], axis=0).tolist()
            for z, area, nodes, factors in zip(rule.z.flat, rule.weights.flat, cells, shapes, strict=True):
                terms = {(node, 3): factor for node, factor in zip(nodes, factors, strict=True)}
                self.springs += [Spring(z, terms, ground.modulus * area, k)] if area > 0 else []

    def _add_column(self, k: int, column: Column) -> None:
        axial, rotational = column_stiffness(self.slab.geometry, column)
        stiffnesses, axes = np.linalg.eigh(rotational)
        means = self._beam_means if k in self.slab.plan.carried else self._footprint_means
        centre, sinking, tilts = means(k, axes.T)
        self.springs.append(Spring(centre, sinking, axial, k))
        self.springs += [Spring(centre, *tilt) for tilt in zip(tilts, stiffnesses.tolist(), strict=True) if tilt[1] > 0]

    def _footprint_means(self, k: int, ways: Array) -> tuple[complex, Terms, list[Terms]]:
        """Its centre, the mean U3, and the slope of their plane in each of those directions."""
        slab = self.slab
        rules = cover(slab.plan, slab.mesh, ("supports", k), slab.model.supports[k].footprint, 4)
        weights, z = (np.concatenate([getattr(rule, name).ravel() for rule in rules]) for name in ("weights", "z"))
        centre = weights @ z / weights.sum()
        levers = np.linalg.solve(pairs(z - centre).T * weights @ pairs(z - centre), ways.T).T
        slopes = [slab.nodal(rule.times(pairs(rule.z - centre) @ lever) for rule in rules) for lever in levers]
        return centre, _upward(slab.nodal(rules) / weights.sum()), [_upward(slope) for slope in slopes]

    def _beam_means(self, k: int, ways: Array) -> tuple[complex, Terms, list[Terms]]:
        """The same along the beams inside it, with their mean rotation for the slope."""
        slab = self.slab
        line = slab.line(*slab.mesh.along(slab.plan.carried[k]))
        shares = line.lengths.ravel() / line.lengths.sum()
        turns = np.bincount(line.turning.ravel(), shares)
        tilts: list[Terms] = []
        for axis in ways @ [1j, -1]:
            parts = (along(node, turns[node] * axis) for node in np.flatnonzero(turns).tolist())
            tilts.append({freedom: factor for part in parts for freedom, factor in part.items()})
        return shares @ slab.nodes[line.nodes.ravel()], _upward(np.bincount(line.nodes.ravel(), shares)), tilts

    def cards(self) -> Iterator[str]:
        slab, count = self.slab, len(self.springs)
        z = np.array([spring.at for spring in self.springs]) + slab.geometry.origin
        yield remark("Each spring has a head, whose U3 is tied to a deflection or a rotation, and a foot that is held.")
        yield remark(f"A rigid support has springs of {self.rigid:.4e}. The total RF3 at its feet is minus its load.")
        yield from ["*NODE, NSET=HEADS", *node_rows(self.heads[0], z, np.zeros(count))]
        yield from ["*NODE, NSET=FEET", *node_rows(self.feet[0], z, np.full(count, -max(slab.geometry.size, 1.0)))]
        for k in self.bearing:
            yield remark(f"SUPPORT{k + 1} is {slab.model.names('supports')[k]}")
            yield from listing(f"*NSET, NSET=SUPPORT{k + 1}", self.feet[self.supports == k])
        yield "*EQUATION"
        by_stiffness = defaultdict(list)
        for j, spring in enumerate(self.springs):
            yield from equation({(self.heads[j], 3): -1.0, **spring.terms})
            by_stiffness[f"{self.rigid if spring.stiffness == np.inf else spring.stiffness:.4e}"].append(j)
        for k, (text, springs) in enumerate(by_stiffness.items(), start=1):
            yield f"*ELEMENT, TYPE=SPRINGA, ELSET=SPRINGS{k}"
            yield from (row(self.first_element + j + 1, self.heads[j] + 1, self.feet[j] + 1) for j in springs)
            yield from [f"*SPRING, ELSET=SPRINGS{k}", "", text]
        yield from ["*BOUNDARY", "HEADS, 1, 2", "FEET, 1, 3"]
        if slab.is_heated:
            yield from ["*INITIAL CONDITIONS, TYPE=TEMPERATURE", "HEADS, 0", "FEET, 0"]

    @property
    def bearing(self) -> list[int]:
        """The supports that carry a force."""
        return np.unique(self.supports[self.supports >= 0]).tolist()

    def settlements(self, sunk: Mapping[int, float]) -> Iterator[str]:
        """A node that rigid supports share goes with the one that settles most."""
        yield from (row(f"SUPPORT{k + 1}", 3, 3, -depth) for k, depth in sunk.items())
        shared = defaultdict(list)
        for j, spring in enumerate(self.springs):
            if spring.stiffness == np.inf:
                shared[tuple(spring.terms)].append(j)
        for springs in shared.values():
            if len(springs) > 1 and (depths := [sunk[k] for k in self.supports[springs] if k in sunk]):
                yield from (row(self.feet[j] + 1, 3, 3, -max(depths, key=abs)) for j in springs)


def _each(line: Line) -> Iterator[tuple[int, complex, float]]:
    return zip(*(part.ravel().tolist() for part in (line.turning, line.tangents, line.lengths)), strict=True)


def _upward(weights: Array) -> Terms:
    return {
        (node, 3): weights[node] for node in np.flatnonzero(np.abs(weights) > 1e-9 * np.abs(weights).max()).tolist()
    }

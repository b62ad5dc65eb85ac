"""The supports of a model on a mesh: rigid holds, springs spread over lines and areas, and bearings."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from platewright.elements.element import Element, Hold
from platewright.equations.footprint import cover, section_properties
from platewright.equations.numbering import Samples
from platewright.equations.system import Bearings
from platewright.geometry import Array, dot, pairs
from platewright.mesh import Geometry, Plan
from platewright.mesh.quadrature import Quadrature, at_point, over_sides
from platewright.model import Column, EdgeSupport, Foundation, LineSupport, PointSupport
from platewright.model.storeys import elastic_constants, wall_springs
from platewright.model.supports import Fix
from platewright.polynomials import gauss

_HOLDS = {"simple": (1, 1, 0), "simple-soft": (1, 0, 0), "clamped": (1, 1, 1), "symmetry": (0, 0, 1)}
STIFFER = 20.0, 0.2
"""Over the accuracy: how much stiffer than an element is in bending, and in shear, a spring must be to act as rigid."""
FAR_STIFFER = 10
"""A wall that can lift off is taken as rigid if its own springs are so many times stiffer still."""


def rigid_fix(support: EdgeSupport | LineSupport) -> Fix | None:
    """What is still held rigidly once a spring has taken the place of the hold on w and the twist."""
    if not support.is_elastic:
        return support.fix
    return "symmetry" if support.fix == "clamped" else None


def piece_holds(plan: Plan) -> Array:
    """(pieces, 3) whether w, the twist along it and the tilt across it are held rigidly."""
    holds = np.zeros((len(plan.pieces), 3), dtype=bool)
    for k, support in enumerate(plan.model.supports):
        if isinstance(support, EdgeSupport | LineSupport) and (fix := rigid_fix(support)):
            holds[plan.pieces_of(("supports", k))] |= np.array(_HOLDS[fix], dtype=bool)
    return holds


def sprung_pieces(plan: Plan) -> Array:
    """Those with a spring against their tilt."""
    sprung = [
        plan.pieces_of(("supports", k))
        for k, support in enumerate(plan.model.supports)
        if isinstance(support, EdgeSupport | LineSupport) and support.resists_turning
    ]
    return np.concatenate([np.zeros(0, dtype=int), *sprung])


def loose_pieces(plan: Plan) -> Array:
    """Those of rigid walls and edges that can lift off."""
    loose = [
        plan.pieces_of(("supports", k))
        for k, support in enumerate(plan.model.supports)
        if isinstance(support, EdgeSupport | LineSupport)
        and not (support.tension or support.stiffness or support.storeys)
    ]
    return np.concatenate([np.zeros(0, dtype=int), *loose])


def as_good_as_rigid(element: Element, elements: Array, sides: Array, accuracy: float) -> Array:
    """(rows,) springs per length under those sides. Stiffer ones would change nothing but the time that it takes to
    find where they touch. They grow as the elements shrink, so a finer mesh tends to the rigid wall."""
    curves = element.mesh.sides[elements, sides]
    rigidity = element.properties.rigidity(element.zones[elements, 0], curves.at(0.0))
    springs = STIFFER[0] * rigidity[:, 0, 0] / curves.length**3
    if element.theory == "thick":
        springs = np.minimum(springs, STIFFER[1] * rigidity[:, 3, 3] / curves.length)
    return springs / accuracy


def column_stiffness(geometry: Geometry, column: Column) -> tuple[float, Array]:
    """Against sinking, and the 2 × 2 matrix against tilting."""
    if not column.storeys:
        return column.stiffness or np.inf, np.diag(column.rotational_stiffness or (0.0, 0.0))
    area, _, inertia = section_properties(geometry, column.shape)
    bars = np.array([elastic_constants(geometry.model, storey)[0] / storey.height for storey in column.storeys])
    return area * bars.sum(), inertia * (bars @ [storey.bending_factor for storey in column.storeys])


@dataclass(frozen=True)
class Bed:
    """Springs against w, spread over a line or an area. The weights of the samples include their stiffness."""

    support: int
    stiffness: Array | float  # or (rows, 1), one for each side
    rule: Quadrature
    samples: Samples
    as_rigid: bool = False  # if so, what they sink is an error


@dataclass(frozen=True)
class HeldLine:
    support: int
    elements: Array
    sides: Array


@dataclass(frozen=True)
class Bearing:
    """A spring, or a rigid hold, against one weighted mean of w, or of the rotation of beams."""

    support: int
    centre: complex
    action: tuple[float, float, float]  # the force, Mx and My of a unit reaction
    stiffness: float
    rules: list[Quadrature]  # their weights are the pressure of a unit reaction
    sides: Array | None = None  # of its one rule, if it acts on the rotation there

    def pushes(self, element: Element, number: Array | None = None) -> Iterator[Samples]:
        """Of a unit reaction. The element may be on a part of the mesh, in which each has that `number`, or -1."""
        for rule in self.rules:
            rows = np.arange(len(rule.elements)) if number is None else np.flatnonzero(number[rule.elements] >= 0)
            if not rows.size:
                continue
            own = rule if number is None else replace(rule[rows], elements=number[rule.elements[rows]])
            if self.sides is None:
                yield Samples.of_deflection(element, own)
                continue
            sides, s, axis = self.sides[rows], gauss(own.weights.shape[1])[0], np.array(complex(*self.action[1:]))
            t = element.mesh.sides[own.elements, sides, None].direction(s)[..., None]
            theta = dot(t, element.rotation(own.elements, own.points)) * t - 1j * t * element.tilt(
                own.elements, sides, s
            )
            yield Samples(own.elements, dot(axis, theta), own.weights)


class BoundaryConditions:
    def __init__(self, plan: Plan, element: Element, bearings: bool = True, points: int = 0) -> None:
        """A patch goes without `bearings`, since it may have only a part of one. `points` sample the springs."""
        self.plan, self.element, self._points = plan, element, points or element.degree + 2
        self.holds: list[Hold] = []
        self.lines: list[HeldLine] = []  # those that hold w
        self.beds: list[Bed] = []
        self.tilt_springs: list[Samples] = []
        self._pinned: list[tuple[int, int]] = []
        self.bearing_list: list[Bearing] = []
        for k, support in enumerate(plan.model.supports):
            match support:
                case EdgeSupport() | LineSupport():
                    self._add_line(k, support)
                case PointSupport():
                    self._add_point(k, support, bearings)
                case Column() if bearings and k in plan.carried:
                    self._add_column_under_beams(k, support)
                case Column() if bearings:
                    self._add_column(k, support)
                case Foundation():
                    for rule in cover(plan, element.mesh, ("supports", k), support.shape, self._points):
                        self._add_bed(k, rule, support.modulus)

        self.held = piece_holds(plan)[element.mesh.pieces] & (element.mesh.pieces >= 0)[..., None]
        """(elements, sides, 3) as in `piece_holds`"""
        self.holds += self.releases(*np.nonzero(element.mesh.outer))
        self.pinned = np.array(self._pinned, dtype=int).reshape(-1, 2)
        """(n, 2) a support, and a node whose w it holds"""
        self.bearing_support = np.array([bearing.support for bearing in self.bearing_list], dtype=int)
        self.bearing_action = np.array([bearing.action for bearing in self.bearing_list]).reshape(-1, 3)

    def releases(self, elements: Array, sides: Array) -> list[Hold]:
        """A mixed element's moments that are zero on outer sides; the first hold is of the bending moment."""
        held = self.held[elements, sides]
        held[:, 2] |= np.isin(self.element.mesh.pieces[elements, sides], sprung_pieces(self.plan))
        return self.element.releases(elements, sides, held)

    def _add_bed(self, k: int, rule: Quadrature, stiffness: Array | float, as_rigid: bool = False) -> None:
        samples = Samples.of_deflection(self.element, rule).times(stiffness)
        self.beds.append(Bed(k, stiffness, rule, samples, as_rigid))

    def _add_line(self, k: int, support: EdgeSupport | LineSupport) -> None:
        element, mesh = self.element, self.element.mesh
        elements, sides = mesh.along(self.plan.pieces_of(("supports", k)))
        if not elements.size:
            return
        if fix := rigid_fix(support):
            self.holds += element.holds(elements, sides, fix)
            if fix != "symmetry":
                self.lines.append(HeldLine(k, elements, sides))
                self._pinned += [(k, node) for node in np.unique(mesh.side_nodes(elements, sides))]
        axial, rotational = wall_springs(self.plan.model, support)
        if support.is_elastic:
            springs = np.full(len(elements), axial or np.inf)
            enough = as_good_as_rigid(element, elements, sides, self.plan.model.analysis.accuracy)
            as_rigid = not support.tension and bool(springs[0] > FAR_STIFFER * enough.min())
            springs = np.minimum(springs, enough) if as_rigid else springs
            self._add_bed(k, over_sides(mesh, elements, sides, self._points), springs[:, None], as_rigid)
        if rotational:
            shapes, factor = element.hinge(elements, sides, gauss(element.degree + 1)[0], rotational)
            weights = over_sides(mesh, elements, sides, element.degree + 1).weights
            self.tilt_springs.append(Samples(elements, shapes, factor * weights))

    def _add_point(self, k: int, support: PointSupport, bearings: bool) -> None:
        element, mesh, vertex = self.element, self.element.mesh, self.plan.vertex_of["supports", k]
        elements, corners = np.nonzero(mesh.vertex[mesh.cells] == vertex)
        if elements.size and support.stiffness is None and support.tension:
            self.holds.append(Hold.each(elements, corners[:, None] * element.unknowns.per_corner))
            self._pinned += [(k, node) for node in np.unique(mesh.cells[elements, corners])]
        elif bearings:
            z = self.plan.vertices[vertex]
            mean = at_point(mesh, z, self.plan.geometry.tolerance)
            self.bearing_list.append(Bearing(k, z, (1, 0, 0), support.stiffness or np.inf, [mean]))

    def _add_column(self, k: int, column: Column) -> None:
        rules = cover(self.plan, self.element.mesh, ("supports", k), column.shape, self.element.degree + 2)
        weights, z = (np.concatenate([getattr(rule, name).ravel() for rule in rules]) for name in ("weights", "z"))
        centre = weights @ z / weights.sum()
        inertia = pairs(z - centre).T * weights @ pairs(z - centre)
        axial, rotational = column_stiffness(self.plan.geometry, column)
        self.bearing_list.append(Bearing(k, centre, (1, 0, 0), axial, [r.times(1 / weights.sum()) for r in rules]))
        stiffnesses, axes = np.linalg.eigh(rotational)
        for stiffness, axis in zip(stiffnesses, axes.T, strict=True):
            if stiffness > 0:  # the slope of the least-squares plane of w
                lever = np.linalg.solve(inertia, axis)
                slopes = [rule.times(pairs(rule.z - centre) @ lever) for rule in rules]
                self.bearing_list.append(Bearing(k, centre, (0, axis[0], axis[1]), stiffness, slopes))

    def _add_column_under_beams(self, k: int, column: Column) -> None:
        """It bears on the beams themselves. A pressure would reach them through the slab, and take shear from them."""
        elements, sides = self.element.mesh.along(self.plan.carried[k])
        rule = over_sides(self.element.mesh, elements, sides, self.element.degree + 2)
        mean = rule.times(1 / rule.weights.sum())
        centre, (axial, rotational) = (
            complex((mean.weights * mean.z).sum()),
            column_stiffness(self.plan.geometry, column),
        )
        self.bearing_list.append(Bearing(k, centre, (1, 0, 0), axial, [mean]))
        stiffnesses, axes = np.linalg.eigh(rotational)
        for stiffness, axis in zip(stiffnesses, axes.T, strict=True):
            if stiffness > 0:
                self.bearing_list.append(Bearing(k, centre, (0, axis[0], axis[1]), stiffness, [mean], sides))

    def bearings(self, rigidity: float) -> Bearings:
        parts = [(row, push) for row, bearing in enumerate(self.bearing_list) for push in bearing.pushes(self.element)]
        none, count = np.zeros(0, dtype=int), self.element.unknowns.count
        return Bearings(
            np.concatenate([none, *(np.full(len(samples.elements), row) for row, samples in parts)]),
            np.concatenate([none, *(samples.elements for _, samples in parts)]),
            np.concatenate([np.zeros((0, count)), *(s.local_load(np.ones((1, 1, 1)))[..., 0] for _, s in parts)]),
            np.array([1 / bearing.stiffness for bearing in self.bearing_list]),
            np.where(self.bearing_action[:, 0], self.plan.geometry.width**2 / 100, 1) / rigidity,
        )

"""The slab of a deck: its mesh of eight-node cells, the nodes that hold its rotations, and its materials."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from platewright.adaptivity.singularities import singularities
from platewright.checks.placement import check_overlaps, check_placement
from platewright.checks.stability import check_stability
from platewright.elements import ELEMENTS
from platewright.elements.properties import PlateProperties
from platewright.equations.boundary_conditions import BoundaryConditions, piece_holds
from platewright.exports.deck.cards import listing, material, node_rows, orientation, remark
from platewright.exports.nodes import side_nodes, with_middles
from platewright.geometry import Array
from platewright.mesh import Geometry, Plan, Sizes, base_mesh
from platewright.mesh.quadrature import Quadrature
from platewright.mesh.refine import grade, split
from platewright.mesh.triangles import MeshingError
from platewright.model import Material, Model, Notice, Plate, Region, Temperature
from platewright.model.errors import Place, refusal
from platewright.polynomials import CORNERS

MAX_ELEMENTS = 200_000
SHEAR = {"thick": 5 / 6, "thin": 300}
"""Factors on the transverse shear moduli. Bricks have no shear factor and no thin theory; more would lock them."""


def serendipity(points: Array) -> Array:
    """(..., 8) the shape functions at reference points."""
    turned = points[..., None] / CORNERS * (1 + 1j)  # as if each corner were the one at (1, 1)
    xi, eta = turned.real, turned.imag
    return np.concatenate([(1 + xi) * (1 + eta) * (xi + eta - 1), 2 * (1 - xi**2) * (1 + eta)], axis=-1) / 4


class Line(NamedTuple):
    """Sides of cells. Each array is (sides, 3): the start, the end and the middle."""

    nodes: Array
    turning: Array
    tangents: Array
    lengths: Array  # the share of each node


class Slab:
    """A brick's nodes cannot turn. So at each of `cells`, U1 and U2 of the node `turning` are the rotations about x
    and y. There is one such node for each side of a hinge."""

    def __init__(self, model: Model, spacing: float | None) -> None:
        self.model, self.geometry = model, (geometry := Geometry(model))
        self.notices = check_placement(geometry)
        self.plan, self.properties = Plan(geometry), PlateProperties(geometry)
        check_overlaps(self.plan)
        size = spacing or min(geometry.width / 12, np.sqrt(geometry.body.area / (400 + 40 * len(model.supports))))
        if (count := geometry.body.area / size**2) > MAX_ELEMENTS:
            raise refusal(("spacing",), f"that makes {count:,.0f} cells, and the limit is {MAX_ELEMENTS:,}; widen it")
        try:
            coarse = base_mesh(self.plan, Sizes.of(self.plan, 2 * size))
        except MeshingError:
            raise refusal((), "the plate could not be meshed with cells of that size; try another spacing") from None
        mesh = split(coarse, np.zeros(coarse.cells.shape))[0]
        points = singularities(self.plan, self.properties, model.analysis.theory == "thick")
        askew = self._ribs_askew()
        nodes = np.flatnonzero(
            np.isin(mesh.vertex, [*(point.vertex for point in points if point.energy < 0.9), *askew])
        )
        if askew.size:
            where = geometry.describe(self.plan.vertices[askew[0]])
            message = f"At {where} a rib meets a line of symmetry askew, and pulls on the slab at a mere point."
            self.notices.append(Notice("deck-differs", f"{message} The results near there depend on the mesh."))
        self.mesh = grade(mesh, nodes, np.full(len(nodes), size / 300), 0.3)[0]
        self.zones = geometry.zone_at(self.mesh.anchor)
        self.element = ELEMENTS["hp"](self.mesh, self.properties, self.zones, "thick", 2)
        check_stability(BoundaryConditions(self.plan, self.element))
        self.nodes, self.cells = with_middles(self.mesh)
        self.thickness = self.properties.thickness(self.zones[:, None], self.nodes[self.cells])
        self.turning = len(self.nodes) + self._sides_of_hinges()
        self.base = np.zeros(self.turning.max() + 1, dtype=int)
        """For each node so far, the plate's node at its place"""
        self.base[self.turning], self.base[self.cells] = self.cells, self.cells

    def _ribs_askew(self) -> Array:
        """The vertices at which a beam with an offset ends on a line of symmetry, neither square to it nor along it."""
        plan, ends = self.plan, np.array([-1.0, 1.0])
        mirrors = np.flatnonzero((piece_holds(plan) == (False, False, True)).all(axis=1))
        offset = (plan.pieces_of(("beams", k)) for k, beam in enumerate(self.model.beams) if beam.offset)
        ribs, way = np.concatenate([mirrors[:0], *offset]), np.zeros(len(plan.vertices), dtype=complex)
        way[plan.ends[mirrors]] = plan.pieces[mirrors][:, None].direction(ends)
        angles = plan.pieces[ribs][:, None].direction(ends) * np.conj(way[plan.ends[ribs]])
        return np.unique(plan.ends[ribs][np.abs(angles.real * angles.imag) > 0.02])

    def _sides_of_hinges(self) -> Array:
        """(elements, 8) a label that the cells round a node share, unless a hinge parts them."""
        mesh, pieces = self.mesh, self.plan.hinge_pieces
        apart = mesh.cells.size + np.arange(mesh.cells.size).reshape(-1, 4)
        middles = mesh.cells.size + np.where(np.isin(mesh.pieces, pieces), apart, mesh.edges)
        return np.unique(np.c_[mesh.fans(pieces), middles], return_inverse=True)[1].reshape(-1, 8)

    def line(self, elements: Array, sides: Array) -> Line:
        curves = self.mesh.sides[elements, sides, None]
        nodes, turning = (side_nodes(cells, elements, sides) for cells in (self.cells, self.turning))
        return Line(nodes, turning, curves.direction(np.array([-1.0, 1, 0])), curves.length * np.array([1, 1, 4]) / 6)

    def along(self, place: Place) -> Line:
        return self.line(*self.mesh.along(self.plan.pieces_of(place)))

    def across(self, elements: Array, sides: Array) -> tuple[Array, Array]:
        """The element and side that lie against each of those; on the boundary, the same again."""
        other = np.arange(self.mesh.cells.size)
        other[self.mesh.twins] = self.mesh.twins[:, ::-1]
        return np.divmod(other[4 * elements + sides], 4)

    def sides_of_hinge(self, k: int) -> tuple[Line, Array]:
        """One side, and the nodes that turn the other. Where the hinge parts nothing, they are the same."""
        sides = self.mesh.along(self.plan.pieces_of(("hinges", k)))
        line, facing = self.line(*sides), self.line(*self.across(*sides)).turning[:, [1, 0, 2]]
        return line, np.where(self.base[facing] == line.nodes, facing, line.turning)

    def nodal(self, rules: Iterable[Quadrature]) -> Array:
        """(nodes,) the forces that do the same work as weighted points."""
        forces = np.zeros(len(self.nodes))
        for rule in rules:
            shares = (serendipity(rule.points) * rule.weights[..., None]).sum(axis=1)
            np.add.at(forces, self.cells[rule.elements], shares)
        return forces

    def node_cards(self) -> Iterator[str]:
        count, z = len(self.nodes), self.nodes[self.base] + self.geometry.origin
        yield from ["*NODE, NSET=PLATE", *node_rows(0, z[:count], np.zeros(count))]
        yield from ["*NODE, NSET=ROTATIONS", *node_rows(count, z[count:], np.zeros(len(z) - count))]

    def zone_cards(self, k: int) -> Iterator[str]:
        """The set, material and section of a zone."""
        plate, names = self.model.plate, ["the plate", *self.model.names("regions")]
        zones: list[Plate | Region] = [plate, *self.model.regions]
        zone, name = zones[k], f"ZONE{k}"
        made_of = self.model.materials[zone.material or plate.material]
        yield remark(f"{name} is {names[k]}, of {zone.material or plate.material}")
        yield from listing(f"*ELSET, ELSET={name}", np.flatnonzero(self.zones == k))
        moduli = self._moduli(made_of, zone.stiffness_factor or plate.stiffness_factor)
        yield from material(name, moduli, self.properties.density[k], self.expansion(made_of))
        section = f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"
        if made_of.angle:
            yield from orientation(name, np.exp(1j * np.radians(made_of.angle)))
            section += f", ORIENTATION={name}"
        yield section

    @property
    def is_heated(self) -> bool:
        return any(isinstance(load, Temperature) for load in self.model.loads)

    def expansion(self, made_of: Material) -> float | None:
        return made_of.alpha or 0.0 if self.is_heated else None

    def _moduli(self, made_of: Material, factor: float) -> list[float]:
        said = made_of.model_dump(exclude_none=True, warnings=False)
        if "E" in said:
            said |= {"Ex": said["E"], "Ey": said["E"], "nu_xy": said["nu"], "Gxy": said["E"] / (2 + 2 * said["nu"])}
        ex, ey, g = (factor * said[key] for key in ("Ex", "Ey", "Gxy"))
        gx, gy = (factor * said.get(key, said["Gxy"]) * SHEAR[self.model.analysis.theory] for key in ("Gxz", "Gyz"))
        return [ex, ey, max(ex, ey), said["nu_xy"], g, gx, gy]

"""The mesh of a deck, with its materials and thicknesses. Nodes and elements count from 0 until they are written."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from platewright.adaptivity.singularities import singularities
from platewright.checks.placement import check_overlaps, check_placement
from platewright.checks.stability import check_stability
from platewright.elements import ELEMENTS
from platewright.elements.properties import PlateProperties
from platewright.equations.boundary_conditions import BoundaryConditions
from platewright.exports.nodes import side_nodes, with_middles
from platewright.geometry import Array
from platewright.mesh import Geometry, Plan, Sizes, base_mesh
from platewright.mesh.quadrature import Quadrature
from platewright.mesh.refine import grade, split
from platewright.mesh.triangles import MeshingError
from platewright.model import Material, Model, Plate, Region
from platewright.model.errors import Place, refusal
from platewright.polynomials import CORNERS

MAX_ELEMENTS = 200_000
SHEAR = {"thick": 5 / 6, "thin": 300}
"""Factors on the transverse shear moduli. CalculiX has neither a shear factor nor thin shells; more would lock them."""


def row(*entries: Any) -> str:
    """CalculiX reads 20 characters of a number."""
    return ", ".join(f"{entry + 0:.12g}" if isinstance(entry, float) else str(entry) for entry in entries)


def remark(text: str) -> str:
    return "** " + " ".join(text.split())[:250]


def listing(card: str, numbers: Iterable[int]) -> list[str]:
    entries = [number + 1 for number in numbers]
    return [card, *(row(*entries[k : k + 12]) for k in range(0, len(entries), 12))]


def serendipity(points: Array) -> Array:
    """(..., 8) the shape functions at reference points."""
    turned = points[..., None] / CORNERS * (1 + 1j)  # as if each corner were the one at (1, 1)
    xi, eta = turned.real, turned.imag
    return np.concatenate([(1 + xi) * (1 + eta) * (xi + eta - 1), 2 * (1 - xi**2) * (1 + eta)], axis=-1) / 4


class Shells:
    def __init__(self, model: Model, spacing: float | None) -> None:
        self.model, self.geometry = model, (geometry := Geometry(model))
        self.notices = check_placement(geometry)
        self.plan, self.properties = Plan(geometry), PlateProperties(geometry)
        check_overlaps(self.plan)
        size = spacing or min(geometry.width / 12, np.sqrt(geometry.body.area / (400 + 40 * len(model.supports))))
        if (count := geometry.body.area / size**2) > MAX_ELEMENTS:
            raise refusal(("spacing",), f"that makes {count:,.0f} shells, and the limit is {MAX_ELEMENTS:,}; widen it")
        try:
            coarse = base_mesh(self.plan, Sizes.of(self.plan, 2 * size))
        except MeshingError:
            raise refusal((), "the plate could not be meshed with shells of that size; try another spacing") from None
        mesh, thick = split(coarse, np.zeros(coarse.cells.shape))[0], model.analysis.theory == "thick"
        strong = [point.vertex for point in singularities(self.plan, self.properties, thick) if point.energy < 0.9]
        nodes = np.flatnonzero(np.isin(mesh.vertex, strong))
        self.mesh = grade(mesh, nodes, np.full(len(nodes), size / 300), 0.3)[0]
        self.zones = geometry.zone_at(self.mesh.anchor)
        self.element = ELEMENTS["hp"](self.mesh, self.properties, self.zones, "thick", 2)
        self.conditions = BoundaryConditions(self.plan, self.element)
        check_stability(self.conditions)
        self.nodes, self.cells = with_middles(self.mesh)
        self.thickness = self.properties.thickness(self.zones[:, None], self.nodes[self.cells])

    def along(self, place: Place) -> tuple[Array, Array]:
        """(sides, 3) the nodes along an object, and the unit tangents there."""
        elements, sides = self.mesh.along(self.plan.pieces_of(place))
        tangents = self.mesh.sides[elements, sides, None].tangent(np.array([-1.0, 1, 0]))
        return side_nodes(self.cells, elements, sides), tangents / np.abs(tangents)

    def nodal(self, rules: Iterable[Quadrature]) -> Array:
        """(nodes,) the forces that do the same work as weighted points."""
        forces = np.zeros(len(self.nodes))
        for rule in rules:
            shares = (serendipity(rule.points) * rule.weights[..., None]).sum(axis=1)
            np.add.at(forces, self.cells[rule.elements], shares)
        return forces

    def cards(self) -> Iterator[str]:
        yield "*NODE, NSET=PLATE"
        for k, z in enumerate((self.nodes + self.geometry.origin).tolist(), start=1):
            yield row(k, z.real, z.imag, 0)
        yield "*ELEMENT, TYPE=S8R, ELSET=PLATE"
        yield from (row(k, *cell) for k, cell in enumerate((self.cells + 1).tolist(), start=1))
        tapered = np.ptp(self.thickness, axis=1).any()
        if tapered:  # a node has one thickness, so a step in a tapered plate is spread over the elements beside it
            mean = np.bincount(self.cells.ravel(), self.thickness.ravel()) / np.bincount(self.cells.ravel())
            yield "*NODAL THICKNESS"
            yield from (row(k, t) for k, t in enumerate(mean.tolist(), start=1))
        plate, names = self.model.plate, ["the plate", *self.model.names("regions")]
        zones: list[Plate | Region] = [plate, *self.model.regions]
        for k in np.unique(self.zones):
            zone, name = zones[k], f"ZONE{k}"
            material = self.model.materials[zone.material or plate.material]
            yield remark(f"{name} is {names[k]}, of {zone.material or plate.material}")
            yield from listing(f"*ELSET, ELSET={name}", np.flatnonzero(self.zones == k))
            yield f"*MATERIAL, NAME={name}"
            yield from self._elastic(material, zone.stiffness_factor or plate.stiffness_factor)
            yield from (["*DENSITY", row(float(self.properties.density[k]))] if self.properties.density[k] else [])
            yield from (["*EXPANSION", row(float(self.properties.alpha[k]))] if self.properties.alpha.any() else [])
            section = f"*SHELL SECTION, ELSET={name}, MATERIAL={name}" + (", NODAL THICKNESS" if tapered else "")
            if material.angle:
                way = np.exp(1j * np.radians(material.angle))
                yield from [f"*ORIENTATION, NAME={name}", row(way.real, way.imag, 0, -way.imag, way.real, 0)]
                section += f", ORIENTATION={name}"
            yield from [section, row(self.thickness[self.zones == k].mean())]

    def _elastic(self, material: Material, factor: float) -> list[str]:
        said = material.model_dump(exclude_none=True, warnings=False)
        if "E" in said:
            said |= {"Ex": said["E"], "Ey": said["E"], "nu_xy": said["nu"], "Gxy": said["E"] / (2 + 2 * said["nu"])}
        ex, ey, g = (factor * said[key] for key in ("Ex", "Ey", "Gxy"))
        gx, gy = (factor * said.get(key, said["Gxy"]) * SHEAR[self.model.analysis.theory] for key in ("Gxz", "Gyz"))
        constants = row(ex, ey, max(ex, ey), float(said["nu_xy"]), 0, 0, g, gx)
        return ["*ELASTIC, TYPE=ENGINEERING CONSTANTS", constants, row(gy)]

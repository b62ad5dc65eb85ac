"""The loads of a deck. Uniform pressure and self-weight stay as they are; all else becomes forces at the nodes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from platewright.equations.loading import forces
from platewright.exports.deck.holding import Holding
from platewright.exports.deck.shells import Shells, listing, remark, row, serendipity
from platewright.geometry import Array, cross
from platewright.mesh.quadrature import at_point
from platewright.model import EdgeLoad, PointLoad, Pressure, SelfWeight, Settlement, Temperature
from platewright.model.loads import Load


def steps(shells: Shells, holding: Holding, results: Mapping[str, Mapping[str, float]]) -> Iterator[str]:
    model = shells.model
    nodal = np.array([_nodal(shells, k, load) for k, load in enumerate(model.loads)])
    heated = any(isinstance(load, Temperature) for load in model.loads)
    yield from ["*INITIAL CONDITIONS, TYPE=TEMPERATURE", "PLATE, 0, 0"] * heated
    if model.probes:
        nearest = np.abs(shells.nodes - shells.geometry.probes[:, None]).argmin(axis=1)
        for name, node in zip(model.names("probes"), nearest, strict=True):
            yield remark(f"Node {node + 1} is the nearest to the probe {name}")
        yield from listing("*NSET, NSET=PROBES", np.unique(nearest))
    for number, (name, factors) in enumerate(results.items(), start=1):
        acting = [(factors.get(load.case, 0.0), load) for load in model.loads]
        yield from [remark(f"Step {number} is {name}"), "*STEP", "*STATIC", "*DLOAD, OP=NEW"]
        pressure = sum(f * load.value for f, load in acting if isinstance(load, Pressure) and _is_uniform(load))
        yield row("PLATE", "P", -pressure)
        if weight := sum(f * load.factor for f, load in acting if isinstance(load, SelfWeight)):
            yield row("PLATE", "GRAV", weight * shells.properties.gravity, 0, 0, -1)
        yield from _forces_and_settlements(shells, holding, acting, np.tensordot([f for f, _ in acting], nodal, 1))
        if heated:
            difference = sum(f * load.difference for f, load in acting if isinstance(load, Temperature))
            gradients = np.zeros(len(shells.nodes))
            gradients[shells.cells] = -difference / shells.thickness
            yield "*TEMPERATURE"
            yield from (row(k, 0, gradient) for k, gradient in enumerate(gradients.tolist(), start=1))
        yield from ["*NODE PRINT, NSET=PLATE", "U", "*NODE FILE", "U", "*EL FILE", "S", "*END STEP"]


def _is_uniform(load: Pressure) -> bool:
    return load.shape is None and not any(load.gradient)


def _nodal(shells: Shells, k: int, load: Load) -> Array:
    """(nodes, 3) the force along z, and the moments about x and y."""
    actions = np.zeros((len(shells.nodes), 3))
    if isinstance(load, SelfWeight) or (isinstance(load, Pressure) and _is_uniform(load)):
        return actions
    actions[:, 0] = -shells.nodal(forces(shells.plan, shells.element, k))
    if isinstance(load, PointLoad) and load.at and any(load.moment):  # it works on the slope of w
        z = shells.plan.vertices[shells.plan.vertex_of["loads", k]]
        point = at_point(shells.mesh, z, shells.geometry.tolerance)
        (_, g1, g2), moment = shells.mesh.local_map(point.elements, point.points), np.array(complex(*load.moment))
        along = (cross(moment, g2) + 1j * cross(g1, moment)) / cross(g1, g2)
        step = 1e-5 / np.abs(along).max()
        slopes = (serendipity(point.points + step * along) - serendipity(point.points - step * along)) / (2 * step)
        np.add.at(actions[:, 0], shells.cells[point.elements], -slopes[:, 0] * point.weights)
    if isinstance(load, EdgeLoad) and load.moment:
        nodes, tangents = shells.along(("loads", k))
        lengths = shells.mesh.sides.length[shells.mesh.along(shells.plan.pieces_of(("loads", k)))]
        moments = -load.moment * tangents * lengths[:, None] * np.array([1, 1, 4]) / 6
        np.add.at(actions[:, 1:], nodes, np.stack([moments.real, moments.imag], axis=-1))
    return actions


def _forces_and_settlements(
    shells: Shells, holding: Holding, acting: list[tuple[float, Load]], actions: Array
) -> Iterator[str]:
    """A spring that settles pulls its node down with it."""
    actions, names = np.r_[actions, np.zeros((len(holding.extra), 3))], shells.model.names("supports")
    sunk: dict[int, float] = {}
    for factor, load in acting:
        if isinstance(load, Settlement):
            k = names.index(load.support)
            sunk[k] = sunk.get(k, 0.0) + factor * load.value
    for k, depth in sunk.items():
        for node, stiffness in holding.springs.get(k, {}).items():
            actions[node, 0] -= stiffness * depth
    if moved := sorted(sunk.keys() & holding.held.keys(), key=lambda k: abs(sunk[k])):
        yield "*BOUNDARY"
        yield from (row(f"SUPPORT{k + 1}", 3, 3, -sunk[k]) for k in moved)
    for node, axis in holding.turned().items():
        local = complex(*actions[node, 1:]) / axis
        actions[node, 1:] = local.real, local.imag
    yield "*CLOAD, OP=NEW"
    least = 1e-9 * np.array([np.abs(actions[:, 0]).max(), *[np.abs(actions[:, 1:]).max()] * 2])
    for node, freedom in np.argwhere(np.abs(actions) > least).tolist():
        yield row(node + 1, 3 + freedom, actions[node, freedom])

"""The loads of a deck. Uniform pressure and self-weight stay as they are; all else becomes forces at the nodes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from platewright.equations.loading import forces
from platewright.exports.deck.bricks import Bricks
from platewright.exports.deck.cards import listing, remark, row
from platewright.exports.deck.holding import Holding
from platewright.exports.deck.slab import Slab, serendipity
from platewright.exports.deck.springs import Springs
from platewright.geometry import Array, cross, pairs
from platewright.mesh.quadrature import at_point
from platewright.model import EdgeLoad, PointLoad, Pressure, SelfWeight, Settlement, Temperature
from platewright.model.loads import Load


def frequency_step(holding: Holding) -> Iterator[str]:
    """It comes first, since the nodes that steady the static steps would make false modes."""
    sliding, modes = len(holding.steadying()), holding.slab.model.analysis.modes
    yield remark("Step 1 gives the natural frequencies. A mode with no U3 lies in the slab's plane.")
    if sliding:
        yield remark(f"The first {sliding} of them, at about 0 Hz, only slide in that plane.")
    yield from ["*STEP", "*FREQUENCY", row(modes + sliding), "*NODE FILE", "U", "*END STEP"]


def static_steps(
    bricks: Bricks, springs: Springs, holding: Holding, results: Mapping[str, Mapping[str, float]], first: int
) -> Iterator[str]:
    slab, model = bricks.slab, bricks.slab.model
    nodal = np.array([_nodal(slab, k, load) for k, load in enumerate(model.loads)])
    for number, (name, factors) in enumerate(results.items(), start=first):
        acting = [(factors.get(load.case, 0.0), load) for load in model.loads]
        yield from [remark(f"Step {number} is {name}"), "*STEP", "*STATIC"]
        if number == first:
            yield from holding.steadying_cards()
        pressure = sum(f * load.value for f, load in acting if isinstance(load, Pressure) and _is_uniform(load))
        yield from ["*DLOAD, OP=NEW", row("PLATE", "P2", pressure)]
        if weight := sum(f * load.factor for f, load in acting if isinstance(load, SelfWeight)):
            yield from (row(name, "GRAV", weight * slab.properties.gravity, 0, 0, -1) for name in bricks.heavy)
        yield from _forces(np.tensordot([f for f, _ in acting], nodal, 1))
        if sunk := _settlements(model.names("supports"), acting):
            yield from ["*BOUNDARY", *springs.settlements({k: sunk[k] for k in springs.bearing if k in sunk})]
        if slab.is_heated:
            yield "*TEMPERATURE"
            yield from bricks.temperatures(
                sum(f * load.difference for f, load in acting if isinstance(load, Temperature))
            )
        yield from ["*NODE PRINT, NSET=PLATE", "U"]
        for k in springs.bearing:
            yield from [f"*NODE PRINT, NSET=SUPPORT{k + 1}, TOTALS=ONLY", "RF"]
        yield from ["*NODE FILE", "U", "*EL FILE", "S", "*END STEP"]


def probe_cards(slab: Slab) -> Iterator[str]:
    if slab.model.probes:
        nearest = np.abs(slab.nodes - slab.geometry.probes[:, None]).argmin(axis=1)
        for name, node in zip(slab.model.names("probes"), nearest, strict=True):
            yield remark(f"Node {node + 1} is the nearest to the probe {name}")
        yield from listing("*NSET, NSET=PROBES", np.unique(nearest))


def _is_uniform(load: Pressure) -> bool:
    return load.shape is None and not any(load.gradient)


def _nodal(slab: Slab, k: int, load: Load) -> Array:
    """(nodes, 3) the moments about x and y, and the force along z."""
    actions = np.zeros((len(slab.base), 3))
    if isinstance(load, SelfWeight) or (isinstance(load, Pressure) and _is_uniform(load)):
        return actions
    actions[: len(slab.nodes), 2] = -slab.nodal(forces(slab.plan, slab.element, k))
    if isinstance(load, PointLoad) and load.at and any(load.moment):  # it works on the slope of w
        z = slab.plan.vertices[slab.plan.vertex_of["loads", k]]
        point = at_point(slab.mesh, z, slab.geometry.tolerance)
        (_, g1, g2), moment = slab.mesh.local_map(point.elements, point.points), np.array(complex(*load.moment))
        along = (cross(moment, g2) + 1j * cross(g1, moment)) / cross(g1, g2)
        step = 1e-5 / np.abs(along).max()
        slopes = (serendipity(point.points + step * along) - serendipity(point.points - step * along)) / (2 * step)
        np.add.at(actions[:, 2], slab.cells[point.elements], -slopes[:, 0] * point.weights)
    if isinstance(load, EdgeLoad) and load.moment:
        line = slab.along(("loads", k))
        moments = pairs(-load.moment * line.tangents * line.lengths)
        np.add.at(actions[:, :2], line.turning, moments)
    return actions


def _settlements(names: list[str], acting: list[tuple[float, Load]]) -> dict[int, float]:
    """By support, also those that settle only in other steps."""
    sunk: dict[int, float] = {}
    for factor, load in acting:
        if isinstance(load, Settlement):
            k = names.index(load.support)
            sunk[k] = sunk.get(k, 0.0) + factor * load.value
    return sunk


def _forces(actions: Array) -> Iterator[str]:
    yield "*CLOAD, OP=NEW"
    for node, freedom in np.argwhere(np.abs(actions) > 1e-9 * np.abs(actions).max(axis=0)).tolist():
        yield row(node + 1, freedom + 1, actions[node, freedom])

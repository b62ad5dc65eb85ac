"""The sizes of the elements: at first from the plan alone, and then from where the bars were too wide."""

from __future__ import annotations

import numpy as np

from platewright.adaptivity.error_estimate import Approximation
from platewright.elements.properties import PlateProperties
from platewright.equations.cases import loads_of
from platewright.geometry import Array
from platewright.mesh import Mesh, Plan, Sizes
from platewright.model import Foundation, Rectangle, Skew
from platewright.polynomials import gauss_square


def bending_lengths(plan: Plan) -> Array:
    """(vertices,) how far a load is felt on the ground; infinite with no foundation."""
    geometry = plan.geometry
    modulus = sum(support.modulus for support in geometry.model.supports if isinstance(support, Foundation))
    if not modulus:
        return np.full(len(plan.vertices), np.inf)
    return (
        np.abs(PlateProperties(geometry).rigidity(geometry.zone_at(plan.vertices), plan.vertices)[:, 0, 0]) / modulus
    ) ** 0.25


def largest_size(plan: Plan) -> float:
    geometry, model = plan.geometry, plan.model
    largest = min(max(geometry.width / 4, geometry.size / 100), model.mesh.size or np.inf)
    if model.mesh.divisions and isinstance(model.plate.shape, Rectangle | Skew):
        largest = min(largest, *np.divide(model.plate.shape.size, model.mesh.divisions))
    if model.analysis.modes:  # about one element to half a wave of the highest mode
        largest = min(largest, np.sqrt(geometry.body.area / model.analysis.modes) / 1.5)
    return float(min(largest, max(3 * np.median(bending_lengths(plan)), geometry.size / 40)))


def on_the_ground(plan: Plan) -> Array:
    """(vertices,) the size that the elements need there."""
    return np.maximum(2 * bending_lengths(plan), plan.size / 200)


def free_sizes(plan: Plan, largest: float) -> Sizes:
    """For a mesh of skewed cells."""
    sizes, probes = Sizes.of(plan, largest).finer(plan.vertices, on_the_ground(plan)), plan.geometry.probes
    # Shear converges slowly at the corners of a footprint, which matters only where a probe looks.
    corners = plan.vertices[~plan.firm_vertices]
    now = sizes.at(corners)
    seen = np.abs(corners[:, None] - probes).min(axis=1, initial=np.inf) < 1.5 * now
    return sizes.finer(corners[seen], 0.4 * now[seen])


def finer_spots(mesh: Mesh, excess: Array) -> tuple[Array, Array]:
    """Spots and sizes that should cut each element's bars by its `excess`, if they go as the size cubed."""
    chosen = np.flatnonzero(excess > 1)
    spots, length = mesh.position(chosen, gauss_square(2)[0][None]).ravel(), mesh.sides.length[chosen].max(axis=1)
    return spots, np.repeat(length * np.clip(excess[chosen] ** (-1 / 3), 0.3, 0.6), 4)


def along_contact(approximation: Approximation, walls: bool = False) -> tuple[Array, Array]:
    """Spots and sizes where the plate leaves the springs that let go, or only those of `walls`. Their force has a kink
    there, which on a stiff wall is steep."""
    problem, lengths = approximation.problem, approximation.domain.mesh.sides.length
    gaps = problem.gaps(approximation.parts[0].u, loads_of(approximation.domain.plan, problem, approximation.names))
    found, supports = [(np.zeros(0, dtype=complex), np.zeros(0))], approximation.domain.model.supports
    for bed, gap in zip(problem.conditions.beds, gaps, strict=True):
        if problem.pulls[bed.support] or (walls and isinstance(supports[bed.support], Foundation)):
            continue
        low, high = gap.min(axis=1, keepdims=True), gap.max(axis=1, keepdims=True)
        nearest = np.maximum(0.1 * (high - low), np.abs(gap).min(axis=1, keepdims=True))
        row, point = np.nonzero(((low < 0) & (high > 0) & (np.abs(gap) <= nearest)).any(axis=2))
        sizes = 0.2 * bed.rule.weights[row].sum(axis=1) if walls else 0.3 * lengths[bed.rule.elements[row]].min(axis=1)
        found.append((bed.rule.z[row, point], sizes))
    spots, sizes = map(np.concatenate, zip(*found, strict=True))
    return spots, sizes

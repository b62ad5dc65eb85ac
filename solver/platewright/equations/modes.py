"""Natural frequencies and mode shapes.

The mass is never condensed, which would leave the higher modes far too stiff. With M = GᵀG, where G reads w and θ
at the masses, Lanczos's method finds the largest eigenvalues 1/ω² of G K⁻¹ Gᵀ.
"""

from __future__ import annotations

import numpy as np
import scipy.linalg
from scipy.sparse.linalg import LinearOperator, eigsh

from platewright.elements import Element
from platewright.equations.loading import forces, own_masses
from platewright.equations.numbering import Samples
from platewright.equations.system import System
from platewright.geometry import Array
from platewright.mesh import Plan
from platewright.model import SelfWeight
from platewright.model.errors import refusal
from platewright.polynomials import gauss_square


def _masses(plan: Plan, element: Element) -> list[Samples]:
    model, (plate, *beams) = plan.model, own_masses(plan, element)
    masses = [Samples.of_deflection(element, rule) for rule in (plate, *beams)]
    if element.theory == "thick":
        theta = element.rotation(plate.elements, plate.points)
        inertia = plate.weights * element.properties.thickness(element.zones, plate.z) ** 2 / 12
        masses += [Samples(plate.elements, np.ascontiguousarray(part), inertia) for part in (theta.real, theta.imag)]
    for k, load in enumerate(model.loads):
        if load.case in model.analysis.mass and not isinstance(load, SelfWeight):
            for rule in forces(plan, element, k):
                if rule.weights.min(initial=0) < -1e-9 * np.abs(rule.weights).max(initial=0):
                    message = "an upward load has no mass; move it to a case that analysis.mass does not name"
                    raise refusal(("loads", k), message, load.name)
                per_force = model.analysis.mass[load.case] / element.properties.gravity
                masses.append(Samples.of_deflection(element, rule).times(per_force))
    return masses


def vibrate(plan: Plan, system: System) -> tuple[Array, Array]:
    """The frequencies in Hz, and the unknowns of each mode, scaled so that uᵀKu = 1."""
    element, numbering, count = system.element, system.numbering, plan.model.analysis.modes
    roots = [Samples(m.elements, m.shapes, np.sqrt(np.abs(m.weights))) for m in _masses(plan, element)]
    ends = np.cumsum([root.weights.size for root in roots])

    def read(u: Array) -> Array:
        return np.concatenate([(r.weights[..., None] * r.read(numbering, u)).reshape(-1, u.shape[1]) for r in roots])

    def spread(y: Array) -> Array:
        parts = zip(roots, np.split(y, ends[:-1]), strict=True)
        return np.sum([root.load(numbering, part.reshape(*root.weights.shape, -1)) for root, part in parts], axis=0)

    if count + 3 >= min(system.free.shape[1] + numbering.insides.stop - numbering.shared, ends[0]) // 2:
        raise refusal(
            ("analysis", "modes"), "the mesh is too coarse for so many modes; ask for fewer, or set mesh.size"
        )
    closed = np.zeros((len(system.flexibility), count + 3))  # spare modes, so that none of an equal pair is missed
    operator = LinearOperator(
        (ends[-1],) * 2, lambda y: read(system.estimate(spread(y[:, None]), closed[:, :1])[0]), dtype=float
    )
    y = eigsh(operator, count + 3, tol=1e-7, v0=np.random.default_rng(0).standard_normal(ends[-1]))[1]
    load = spread(y)
    u = system.solve(load, closed, np.zeros_like(load))[0]  # once more, polished
    flexibilities, mixes = scipy.linalg.eigh(load.T @ u)
    lowest = np.argsort(-flexibilities)[:count]
    return 1 / np.sqrt(flexibilities[lowest]) / (2 * np.pi), u @ mixes[:, lowest] / np.sqrt(flexibilities[lowest])


def mode_shapes(system: System, u: Array) -> Array:
    """w at the Gauss points."""
    every, points = np.arange(len(system.element.mesh)), gauss_square(system.element.degree + 1)[0][None]
    return system.element.deflection(every, points) @ system.numbering.gather(u)

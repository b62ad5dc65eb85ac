"""Piltner (1990): a rectangle against three-dimensional elasticity, and a clamped square on distorted meshes.

The paper's z runs down, so its transverse shears have the other sign.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from platewright.analysis.fixed import solve_once
from platewright.elements.piltner import Piltner
from platewright.equations.loading import loading
from platewright.equations.static_problem import StaticProblem
from platewright.equations.system import ALL_DIGITS
from platewright.mesh import Geometry
from platewright.results.solution import Solution
from platewright.verification.published import plates
from platewright.verification.published.plates import NU, Entry, block, figure, given

_STRESSES = {"sxx": "sigma_x", "syy": "sigma_y", "txy": "tau_xy", "txz": "tau_xz", "tyz": "tau_yz"}
_FACES = ("top", "mid", "bottom")


class AsPublished(Piltner):
    as_published = True


def compute(entry: Entry) -> float:
    words, thickness = entry.quantity.removeprefix("centre ").split(), figure(entry.problem, "h=")
    name, face = _STRESSES.get(words[0], words[0]), _FACES.index(words[1]) if words[0] in _STRESSES else 1
    x, y = (3.0, 2.0) if "rectangle" in entry.problem else (5.0, 5.0)
    if "x=" in entry.quantity:
        x, y = figure(entry.quantity, "x=") + 1e-7 * (("right" in words) - ("left" in words)), 0.0
    if "series" in entry.element:
        return elastic_series(thickness, x, y, (face - 1) * thickness / 2)[name]
    equations, solution = _solved(entry.problem, entry.mesh, "reversed" in entry.element)
    (result,) = solution.values()
    if name in ("active", "energy", "w"):
        return solution.unknowns if name == "active" else _energy(equations) if name == "energy" else result.at(x, y).w
    return float(result.through_thickness(x, y, 3)[name][face]) * (-1 if name.endswith("z") else 1)


@cache
def _solved(problem: str, mesh: str, as_published: bool) -> tuple[StaticProblem, Solution]:
    (a, b), thickness = (3, 2) if "rectangle" in problem else (5, 5), figure(problem, "h=")
    nodes = block([0, a, a + 1j * b, 1j * b], int(figure(mesh)))
    if "Delta" in mesh:
        nodes[1, 1] += 1j * figure(mesh, "Delta=")
    keys = plates.quarter_rectangle(a, b, thickness, problem, mesh=given([nodes]))
    if "rectangle" in problem:
        keys["materials"]["plate"]["E"] = 1
    return solve_once(Geometry(plates.model_of(keys, "piltner")), AsPublished if as_published else Piltner)


def _energy(problem: StaticProblem) -> float:
    """dᵀKd of the quarter, which is the work of its loads."""
    loads = loading(problem.conditions.plan, problem)
    return float(np.vdot(problem.solve(problem.system, loads, ALL_DIGITS).u, loads.vector))


def elastic_series(h: float, x: float, y: float, z: float, terms: int = 21) -> dict[str, float]:
    """The exact field of the 6 × 4 plate with E = 1, under a unit pressure on the face z = -h / 2.

    Each term has the potentials φ = b f(kz) and F = a f'(kz) + zφ. With f = cosh it bends the plate and with f = sinh
    it squeezes it; taken apart like this, a thin plate keeps its digits.
    """
    m, n = np.meshgrid(*[np.arange(1, terms + 1, 2)] * 2)
    alpha, beta, pressure = m * np.pi / 6, n * np.pi / 4, 16 / (np.pi**2 * m * n)
    k = np.hypot(alpha, beta)
    s, t, (phi, dphi, big, dbig) = k * h / 2, k * z, np.zeros((4, *k.shape))
    for f, g, sign in ((np.cosh, np.sinh, 1), (np.sinh, np.cosh, -1)):
        b = sign * pressure * f(s) / (k * (np.sinh(2 * s) - 2 * sign * s))
        ak = b * (1 - 2 * NU - s * g(s) / f(s))
        phi, dphi = phi + b * f(t), dphi + b * k * g(t)
        big, dbig = big + (ak * g(t) + b * t * f(t)) / k, dbig + (ak + b) * f(t) + b * t * g(t)
    wave = np.sin(alpha * x) * np.sin(beta * y)
    parts = {
        "w": (1 + NU) * (4 * (1 - NU) * phi - dbig) * wave,
        "sigma_x": (2 * NU * dphi + alpha**2 * big) * wave,
        "sigma_y": (2 * NU * dphi + beta**2 * big) * wave,
        "tau_yz": (2 * (1 - NU) * phi - dbig) * beta * np.sin(alpha * x) * np.cos(beta * y),
    }
    return {name: float(part.sum()) for name, part in parts.items()}

"""Hughes, Taylor and Kanoknukulchai (1977): a cantilever beam, and square and circular plates."""

from __future__ import annotations

from functools import cache

import numpy as np

from platewright.elements.hughes import Hughes
from platewright.elements.properties import SHEAR_FACTOR, PlateProperties
from platewright.mesh import Geometry, Mesh
from platewright.results.fields import Values
from platewright.verification.published import plates
from platewright.verification.published.plates import NU, Entry, figure

_DIVISORS = {"circle clamped point": 1 / (16 * np.pi), "w/(qR^4/64D)": 1 / 64, "M/((1+nu)qR^2/16)": (1 + NU) / 16}


def compute(entry: Entry) -> float:
    count = int(figure(entry.mesh))
    if "beam" in entry.element:
        return beam(count, int(figure(entry.element)), figure(entry.problem, "G="))
    if entry.problem == "eigenvalues":
        return _zero_eigenvalues()
    problem, kappa = entry.problem.split("; kappa=")
    divisor = _DIVISORS.get(problem) or _DIVISORS.get(entry.quantity) or figure(entry.quantity)
    centre = _centre(problem, count, 1000 if kappa == "1000" else 5 / figure(kappa, "/"))
    return centre["Mx" if entry.quantity.startswith("M") else "w"] / divisor


def beam(count: int, points: int, shear_modulus: float) -> float:
    """The tip deflection of a cantilever of linear elements, over Timoshenko's. Shear has one or two Gauss points."""
    length, bending, shear = 4.0, 1000 / 12, SHEAR_FACTOR * shear_modulus
    h, (s, weights) = length / count, np.polynomial.legendre.leggauss(points)
    curvature = np.array([0, -1, 0, 1]) / h  # of w and θ at both ends
    strain = np.array([-1, 0, 1, 0]) / h - np.array([0, 1, 0, 1]) / 2 - np.outer(s, [0, -1, 0, 1]) / 2
    element = h * (bending * np.outer(curvature, curvature) + shear * strain.T * weights / 2 @ strain)
    stiffness, index = np.zeros((2 * count + 2,) * 2), 2 * np.arange(count)[:, None] + np.arange(4)
    np.add.at(stiffness, (index[:, :, None], index[:, None]), element)
    return float(np.linalg.inv(stiffness[2:, 2:])[-2, -2]) / (length**3 / (3 * bending) + length / shear)


@cache
def _centre(problem: str, count: int, kappa: float) -> Values:
    """The side of the square, or the radius, is one. Another shear factor is had through the shear modulus."""
    if "circle" in problem:
        at, keys = 0.0, plates.quarter_circle(0.02, problem, round((count / 3) ** 0.5))
    else:
        at, keys = 0.5, plates.quarter_rectangle(0.5, 0.5, 0.01, problem, mesh={"divisions": [round(count**0.5)] * 2})
    e = keys["materials"]["plate"]["E"]
    g, factor = e / (2 + 2 * NU), kappa / SHEAR_FACTOR
    keys["materials"]["plate"] = {"Ex": e, "Ey": e, "nu_xy": NU, "Gxy": g, "Gxz": factor * g, "Gyz": factor * g}
    return plates.solved(plates.model_of(keys, "hughes")).at(at, at)


def _zero_eigenvalues() -> int:
    geometry = Geometry(plates.model_of(plates.quarter_rectangle(1, 1, 0.1, "clamped"), "hughes"))
    mesh = Mesh.bare(np.array([0, 1, 1 + 1j, 1j]), np.arange(4)[None])
    (stiffness,) = Hughes(mesh, PlateProperties(geometry), np.zeros(1, dtype=int), "thick", 1).stiffness(slice(0, 1))
    return len(stiffness) - int(np.linalg.matrix_rank(stiffness))

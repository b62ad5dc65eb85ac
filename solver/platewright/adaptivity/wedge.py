"""How the solution behaves near a corner: the exponents of Williams (1952), for any fan of materials and supports.

Near the corner a solution is rᵘ f(φ). Its strains are a polynomial E(μ) in the exponent, and the exponents are the
roots of ∫ E(-μ)ᵀ C E(μ) dφ, with f taken as a polynomial in each sector.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy.linalg

from platewright.elements.properties import strain_rotation, vector_rotation
from platewright.geometry import Array
from platewright.polynomials import gauss, legendres

DEGREE = 8
SMOOTH = 9.0
"""Stands for the exponent of a corner at which nothing is amiss."""


@dataclass(frozen=True)
class Ray:
    """An edge, wall, beam, hinge or step that leaves the corner, and the sector that follows it anticlockwise."""

    angle: float
    holds: tuple[bool, bool, bool]  # w, the twist along it, the tilt across it
    moduli: tuple[float, ...]  # the 9 of bending and the 4 of shear; none after the last ray of an open fan
    hinged: bool = False


@dataclass(frozen=True)
class Exponents:
    """The powers of r in the moments and the shears, and half that in the energy."""

    moment: float = SMOOTH
    shear: float = SMOOTH
    energy: float = SMOOTH


@lru_cache(maxsize=4096)
def exponents(rays: tuple[Ray, ...], thick: bool) -> Exponents:
    """The rays are in order; a closed fan ends with its first ray again, a full turn later."""
    bending = _bending(rays)
    if not thick:  # w = r^(1 + μ) f; the joint has f and f′
        mu = _least_root(
            rays, lambda f, d, dd: [[0 * f, f + dd, 0 * f], [f, f, 2 * d], [f, 0 * f, 0 * f]], 1, (0, 2), bending
        )
        return Exponents(mu - 1, mu - 2, mu)

    def plane(f: Array, d: Array, _: Array) -> list[list[Array]]:  # θ = r^μ (radial, round)
        o = 0 * f
        return [[np.c_[o, o], np.c_[f, d], np.c_[d, -f]], [np.c_[f, o], np.c_[o, o], np.c_[o, f]]]

    rotation = _least_root(rays, plane, 2, (1, 2), bending)
    # A soft support lets the plate twist, which is a shear along it. A free edge square to it allows none, and so
    # the exponent 1 is no plain slope there, but comes with a logarithm.
    clash = {(True, False, False), (False, False, False)} <= {ray.holds for ray in rays}
    deflection = _least_root(rays, lambda f, d, _: [[0 * f, d], [f, 0 * f]], 1, (0,), _shear(rays), int(clash))
    return Exponents(rotation - 1, deflection - 1, min(rotation, deflection))


Moduli = Callable[[int, Array], Array]


def _bending(rays: tuple[Ray, ...]) -> Moduli:
    return lambda k, phi: _turned(np.reshape(rays[k].moduli[:9], (3, 3)), strain_rotation(-phi))


def _shear(rays: tuple[Ray, ...]) -> Moduli:
    return lambda k, phi: _turned(np.reshape(rays[k].moduli[9:], (2, 2)), vector_rotation(-phi))


def _turned(moduli: Array, rotation: Array) -> Array:
    return rotation.swapaxes(1, 2) @ moduli @ rotation


def _least_root(
    rays: tuple[Ray, ...],
    strains: Callable[[Array, Array, Array], list[list[Array]]],
    components: int,
    held_by: tuple[int, ...],
    moduli: Moduli,
    resonant: int = 0,
) -> float:
    """The least positive exponent that is not a whole number above `resonant`.

    `strains` gives the coefficient of each power of μ from the basis and its derivatives. `held_by` says which of
    a ray's holds acts on each of the values that are continuous across it.
    """
    s, weights = gauss(DEGREE + 4)
    blocks, ends, holds, joined = [], [], [], []
    for k, ray in enumerate(rays[:-1]):
        opening = rays[k + 1].angle - ray.angle
        parts = int(np.ceil(opening / 1.7))
        half = opening / parts / 2
        e: Array = np.array(strains(*(legendres(s, DEGREE, order) / half**order for order in range(3))))
        value, slope = (legendres(np.array([-1.0, 1.0]), DEGREE, order) / half**order for order in range(2))
        joint = [np.c_[value, 0 * value], np.c_[0 * value, value]] if components == 2 else [value, slope]
        for part in range(parts):
            c = moduli(k, ray.angle + half * (2 * part + 1 + s)) * (weights * half)[:, None, None]
            stress = np.einsum("qab,jbqn->jaqn", c, e)
            blocks.append(np.einsum("iaqm,jaqn->ijmn", e, stress, optimize=True))
            ends.append(np.array(joint[: len(held_by)]))
            holds.append([ray.holds[hold] and not part for hold in held_by])
            joined.append([not (hold == 2 and rays[k + 1].hinged and part == parts - 1) for hold in held_by])
    holds.append([rays[-1].holds[hold] for hold in held_by])

    first, last = (scipy.linalg.block_diag(*(end[:, side] for end in ends)) for side in range(2))
    width = len(held_by)
    gaps = ((np.roll(first, -width, axis=0) - last) * np.reshape(joined, (-1, 1)))[
        : None if rays[-1].moduli else -width
    ]
    basis = scipy.linalg.null_space(np.r_[gaps, np.r_[first, last[-width:]][np.ravel(holds)]])
    n, terms = basis.shape[1], len(blocks[0])
    powers = np.zeros((2 * terms - 1, n, n))
    for i, j in np.ndindex(terms, terms):
        powers[i + j] += (-1) ** i * basis.T @ scipy.linalg.block_diag(*(block[i, j] for block in blocks)) @ basis
    companion = np.eye(n * (len(powers) - 1), k=n)
    companion[-n:] = -np.linalg.solve(powers[-1], np.hstack(list(powers[:-1])))
    roots = np.linalg.eigvals(companion)
    fractional = (np.abs(roots - np.round(roots.real)) > 2e-3) | (np.abs(roots - resonant) <= 2e-3)
    rough = fractional & (roots.real > 2e-3) & (roots.real < 3.5) & (np.abs(roots.imag) < 4)
    return float(roots.real[rough].min(initial=SMOOTH))

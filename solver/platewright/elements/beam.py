"""The beam that goes with the hp element: the same hybrid, in one dimension, on the unknowns of a side.

It adds the rotation Θ at each end, in global axes. With t the tangent, n the normal to its right, c the curvature in
plan, g = |x,ξ| and ′ = d/ds, its strains at the p + 1 Gauss points are

    γₜ = γ̂ / g        θₜ = w′ - γₜ
    κ = θₜ′ + cλ + ∑ₛ s Lₛ(ξ) [Θ·t - θₜ] at s / g
    τ = λ′ - cθₜ + ∑ₛ s Lₛ(ξ) [Θ·n - λ] at s / g
    ε = u′·t - eκ        u: the slab's motion in its plane; e: the offset, downward
"""

from __future__ import annotations

import numpy as np

from platewright.geometry import Array, Curves, cross, dot, pairs
from platewright.polynomials import gauss, hierarchic, lagrange, legendres, lobatto

BENDING, TWIST, SHEAR, STRETCH = range(4)


def beam_strains(curves: Curves, p: int, offset: Array, thick: bool, stretches: bool) -> Array:
    """(sides, 4, points, unknowns) κ, τ, γₜ and ε.

    The unknowns are those of w, γ (if `thick`), λ, Θ, and u (if the slab `stretches`), with x before y in each pair.
    For w and u they start with the rise from end to end, so that no digits are lost on a short side.
    """
    inner, nodes = gauss(p + 1)[0], lobatto(p + 1)
    s = np.r_[inner, -1, 1]
    x = curves.half_chord[:, None] * nodes + curves[:, None].bow(nodes)  # a polynomial, as the plate's map is
    first, second = ((x @ lagrange(nodes, s, order).T)[..., None] for order in (1, 2))
    g = np.abs(first)
    t, c = first / g, cross(first, second) / g**3

    counts = np.array([p, p * thick, p + 1, 4, 2 * p * stretches])
    w, gamma, tilt, joints, u = np.split(np.eye(counts.sum()), np.cumsum(counts)[:-1])
    shear, shear_slope = (legendres(s, p - 1, order)[:, : len(gamma)] @ gamma for order in (0, 1))
    slope, bend = (hierarchic(s, p, order)[:, 1:] for order in (1, 2))
    theta, lam = (slope @ w - shear) / g, legendres(s, p) @ tilt
    kappa = ((bend @ w - shear_slope) - theta * dot(t, second)) / g**2 + c * lam
    tau = legendres(s, p, 1) @ tilt / g - c * theta
    for point, end, joint in zip((-2, -1), (-1, 1), joints.reshape(2, 2, -1), strict=True):
        lift = end * (legendres(end * s, p) @ (np.arange(p + 1) + 0.5))[:, None] / g
        kappa += lift * (pairs(t[:, point]) @ joint - theta[:, point, None])
        tau += lift * (pairs(-1j * t[:, point]) @ joint - lam[point])
    epsilon = -offset[:, None, None] * kappa
    if stretches:
        epsilon += (t.real * (slope @ u[0::2]) + t.imag * (slope @ u[1::2])) / g
    return np.stack([kappa, tau, shear / g, epsilon], axis=1)[:, :, : len(inner)]

"""Gauss rules and polynomial bases on [-1, 1], and on the reference square ξ + iη."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache, wraps
from typing import Any

import numpy as np
from numpy.polynomial import legendre

from platewright.geometry import Array

CORNERS = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j])
ALONG = np.array([1, 1j, -1, -1j])
"""The direction of each side of the square, anticlockwise from η = -1."""


def tabulated(function: Callable[..., Array]) -> Callable[..., Array]:
    """Remember the results for small arrays, since each solve asks for the same few sets of points."""

    @lru_cache(512)
    def remembered(*keys: Any) -> Array:
        table = function(*(np.ndarray(*key) if isinstance(key, tuple) else key for key in keys))
        table.flags.writeable = False
        return table

    @wraps(function)
    def table(*given: Any) -> Array:
        if any(isinstance(part, np.ndarray) and part.size > 128 for part in given):
            return function(*given)
        return remembered(*((a.shape, a.dtype, a.tobytes()) if isinstance(a, np.ndarray) else a for a in given))

    return table


def on_side(side: Array, s: Array | float) -> Array:
    return ALONG[side] * (s - 1j)


def bilinear(points: Array) -> Array:
    """The share of each corner in reference points: (..., 4)."""
    return (1 + points.real[..., None] * CORNERS.real) * (1 + points.imag[..., None] * CORNERS.imag) / 4


def square(line: Array) -> Array:
    """The grid of a set of points, ξ running slowest."""
    return (line[:, None] + 1j * line).ravel()


@cache
def gauss(count: int) -> tuple[Array, Array]:
    return legendre.leggauss(count)


@cache
def gauss_square(count: int) -> tuple[Array, Array]:
    points, weights = gauss(count)
    return square(points), np.outer(weights, weights).ravel()


@cache
def lobatto(count: int) -> Array:
    """Points that include both ends and crowd towards them (Chebyshev's)."""
    return -np.cos(np.linspace(0, np.pi, count))


@tabulated
def legendres(x: Array, degree: int, derivative: int = 0) -> Array:
    """P₀ to P_degree at x, or a derivative of them: (..., degree + 1)."""
    values = legendre.legvander(x, degree).reshape(*np.shape(x), degree + 1)
    return values @ _differentiation(degree, derivative) if derivative else values


@cache
def _differentiation(degree: int, order: int) -> Array:
    matrix = legendre.legder(np.eye(degree + 1), order)
    return np.pad(matrix, ((0, degree + 1 - len(matrix)), (0, 0)))


@cache
def _hierarchy(degree: int) -> Array:
    matrix = np.zeros((degree + 1, degree + 1))
    matrix[:2, :2] = [[0.5, 0.5], [-0.5, 0.5]]
    k = np.arange(2, degree + 1)
    matrix[k, k], matrix[k - 2, k] = 1 / np.sqrt(4 * k - 2), -1 / np.sqrt(4 * k - 2)
    return matrix


def hierarchic(x: Array, degree: int, derivative: int = 0) -> Array:
    """φ₀ = (1 - x)/2, φ₁ = (1 + x)/2 and φₖ = (Pₖ - Pₖ₋₂)/√(4k - 2): (..., degree + 1)."""
    return legendres(x, degree, derivative) @ _hierarchy(degree)


def lagrange(nodes: Array, x: Array, derivative: int = 0) -> Array:
    """The polynomials that are one at one of `nodes` and zero at the others: (..., len(nodes))."""
    return legendres(x, len(nodes) - 1, derivative) @ _to_legendre(nodes)


@tabulated
def _to_legendre(nodes: Array) -> Array:
    return np.linalg.inv(legendres(nodes, len(nodes) - 1))


def product(of_xi: Array, of_eta: Array) -> Array:
    """All products of two bases, the first running slowest."""
    both = of_xi[..., :, None] * of_eta[..., None, :]
    return both.reshape(*both.shape[:-2], both.shape[-2] * both.shape[-1])


@tabulated
def interpolation(nodes: Array, points: Array, by_xi: int = 0, by_eta: int = 0) -> Array:
    """Takes values on the grid of `nodes` to values, or derivatives, at reference points."""
    return product(lagrange(nodes, points.real, by_xi), lagrange(nodes, points.imag, by_eta))


@tabulated
def terms_of(degree: int, highest: int, points: Array) -> Array:
    """Takes a polynomial's values at its Gauss points to its Legendre terms of one degree, in ξ or η, at points."""
    inverse, every = _to_legendre(gauss(highest + 1)[0]), np.arange(highest + 1)
    terms = product(legendres(points.real, highest), legendres(points.imag, highest))
    return terms * (np.maximum.outer(every, every).ravel() == degree) @ np.kron(inverse, inverse)

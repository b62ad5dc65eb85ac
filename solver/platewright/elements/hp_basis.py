"""The shape functions of the hp element, and the tables of them that all its elements share."""

from __future__ import annotations

from functools import cache, cached_property

import numpy as np

from platewright.elements.element import Tie, Unknowns
from platewright.geometry import Array
from platewright.mesh.hanging import Hanging
from platewright.polynomials import (
    ALONG,
    gauss,
    gauss_square,
    hierarchic,
    interpolation,
    legendres,
    lobatto,
    on_side,
    product,
    tabulated,
)


class Basis:
    """The shape functions of one degree on the reference square."""

    def __init__(self, p: int, thick: bool) -> None:
        self.p, self.strains = p, 5 if thick else 3
        k, modes = np.arange(p + 1), np.arange(2, p + 1)
        strains = k[: p if thick else 0]
        signs = np.r_[(-1.0) ** modes, -((-1.0) ** strains), -((-1.0) ** k)]
        self.unknowns = Unknowns(1, signs, (p - 1) ** 2 + 2 * len(strains) * (p - 1))
        first = 4 + len(signs) * np.arange(4)[:, None]
        self.w_on = np.c_[np.arange(4), (np.arange(4) + 1) % 4, first + modes - 2]  # (sides, p + 1)
        self.gamma_on, self.lambda_on = first + p - 1 + strains, first + p - 1 + len(strains) + k

        # The coefficient of each product of 1D functions, for each unknown.
        n = self.unknowns.count
        w, g1, g2 = np.zeros((3, p + 1, p + 1, n))
        w[[0, 1, 1, 0], [0, 0, 1, 1], np.arange(4)] = 1
        w[modes, 0, self.w_on[0, 2:]], w[modes, 1, self.w_on[2, 2:]] = 1, (-1.0) ** modes
        w[1, modes, self.w_on[1, 2:]], w[0, modes, self.w_on[3, 2:]] = 1, (-1.0) ** modes
        g1[strains, 0, self.gamma_on[0]], g1[strains, 1, self.gamma_on[2]] = 1, -((-1.0) ** strains)
        g2[1, strains, self.gamma_on[1]], g2[0, strains, self.gamma_on[3]] = 1, -((-1.0) ** strains)
        last = self.unknowns.shared
        for table, a, b in ((w, modes, modes), (g1, strains, modes), (g2, modes, strains)):
            table[a[:, None], b, last + np.arange(len(a) * len(b)).reshape(len(a), len(b))] = 1
            last += len(a) * len(b)
        self._w, self._g1, self._g2 = (table.reshape(-1, n) for table in (w, g1, g2))
        self._on_sides, self._tables = (self.w_on, self.gamma_on, self.lambda_on), (w, g1, g2)

    def on_sides(self, degree: int) -> Array:
        """(sides, n) their unknowns up to a degree."""
        return np.c_[self.w_on[:, : degree + 1], self.gamma_on[:, :degree], self.lambda_on[:, : degree + 1]]

    def places_in(self, higher: Basis) -> Array:
        """Where these unknowns are among those of a higher degree: the basis is hierarchic."""
        places, shared = np.zeros(self.unknowns.count, dtype=int), self.unknowns.shared
        for own, theirs in zip(self._on_sides, higher._on_sides, strict=True):
            places[own] = theirs[:, : own.shape[1]]
        for own, theirs in zip(self._tables, higher._tables, strict=True):
            a, b, unknown = np.nonzero(own[..., shared:])
            places[shared + unknown] = np.abs(theirs[a, b]).argmax(axis=1)
        return places

    def ties(self, hanging: Hanging) -> list[Tie]:
        """The slope of w, γ and λ of a long side are the projections of those of its short sides.

        So the small elements feel the large one's forces, and not its shape. Making them follow its shape would be
        conforming, but puts spikes of moment into them that are many times the large one's own error.
        """
        p, (t, weights) = self.p, gauss(self.p + 1)
        (short, side), (long, other) = np.divmod(hanging.short, 4), np.divmod(hanging.long, 4)
        half = np.diff(hanging.span) / 2  # negative, as the two run against each other
        s = hanging.span[:, :1] + half * (1 + t)
        w = -hierarchic(s, p, 1)[..., 2:].mT * weights @ hierarchic(t, p, 1)
        means = np.tril(legendres(s, p).mT * weights @ legendres(t, p)) * (np.arange(p + 1)[:, None] + 0.5)
        w[..., 2:] = np.tril(w[..., 2:])
        ties = [
            Tie(long, self.w_on[other, 2:], short, self.w_on[side], w),
            Tie(long, self.lambda_on[other], short, self.lambda_on[side], half[..., None] * means),
        ]
        if self.gamma_on.size:
            ties.append(Tie(long, self.gamma_on[other], short, self.gamma_on[side], -means[:, :p, :p]))
        return ties

    @tabulated
    def w(self, points: Array, i: int = 0, j: int = 0) -> Array:
        """w, differentiated i times by ξ and j times by η."""
        return np.tensordot(product(hierarchic(points.real, self.p, i), hierarchic(points.imag, self.p, j)), self._w, 1)

    def gamma(self, points: Array, i: int = 0, j: int = 0) -> tuple[Array, Array]:
        xi, eta, p = points.real, points.imag, self.p
        one = product(legendres(xi, p, i), hierarchic(eta, p, j)) @ self._g1
        return one, product(hierarchic(xi, p, i), legendres(eta, p, j)) @ self._g2

    def theta(self, points: Array, i: int = 0, j: int = 0) -> tuple[Array, Array]:
        one, two = self.gamma(points, i, j)
        return self.w(points, i + 1, j) - one, self.w(points, i, j + 1) - two

    def tilt(self, sides: Array, s: Array) -> Array:
        return legendres(s, self.p) @ np.eye(self.unknowns.count)[self.lambda_on[sides]]

    @cached_property
    def feet(self) -> Array:
        """(sides, points) the parameter on each side that lies opposite each Gauss point."""
        return (gauss_square(self.p + 1)[0] / ALONG[:, None]).real

    @cached_property
    def lifts(self) -> Array:
        depth = -(gauss_square(self.p + 1)[0] / ALONG[:, None]).imag
        return legendres(depth, self.p) @ (np.arange(self.p + 1) + 0.5)

    @cached_property
    def table(self) -> Array:
        """(points, 19, unknowns): three derivatives of θ̂, θ̂, then θ̂ and λ on each side, and γ̂."""
        points = gauss_square(self.p + 1)[0]
        by_xi, by_eta = self.theta(points, 1, 0), self.theta(points, 0, 1)
        rows = [by_xi[0], by_eta[1], (by_eta[0] + by_xi[1]) / 2, *self.theta(points)]
        for side, s in enumerate(self.feet):
            rows += [*self.theta(on_side(np.array(side), s)), self.tilt(np.array(side), s)]
        return np.stack([*rows, *self.gamma(points)], axis=1)

    @cached_property
    def map_derivatives(self) -> Array:
        """Takes the map at its nodes to x,ξ x,η x,ξξ x,ηη x,ξη at the Gauss points, then x,ξ x,η on each side."""
        nodes, points = lobatto(self.p + 1), gauss_square(self.p + 1)[0]
        rows = [interpolation(nodes, points, *by) for by in ((1, 0), (0, 1), (2, 0), (0, 2), (1, 1))]
        for side, s in enumerate(self.feet):
            rows += [interpolation(nodes, on_side(np.array(side), s), *by) for by in ((1, 0), (0, 1))]
        return np.array(rows)


basis = cache(Basis)

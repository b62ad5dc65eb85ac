"""Stiffness that lies along the sides of a mesh, and so touches only shared unknowns: beams, and springs in hinges."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from platewright.elements.hp import Hp
from platewright.equations.numbering import Numbering
from platewright.geometry import Array
from platewright.mesh import Plan
from platewright.polynomials import gauss, legendres

Picked = tuple[Array, Array]
"""Global unknowns, and a factor on each: (rows, n, 2) twice. Each of a member's own unknowns is the sum of two."""


def picked(numbering: Numbering, elements: Array, unknowns: Array, less: Array | None = None, start: int = 0) -> Picked:
    """(rows, n) unknowns of elements. From the first few, those in `less` are taken away."""
    both, factors = np.stack([unknowns, unknowns], axis=-1), np.zeros((*unknowns.shape, 2))
    factors[..., 0] = 1
    if less is not None:
        both[:, : less.shape[1], 1], factors[:, : less.shape[1], 1] = less, -1
    at = elements[:, None, None], both
    return start + numbering.index[at], factors * numbering.sign[at]


@dataclass(frozen=True)
class Members:
    """K = BᵀB for each."""

    picks: sparse.csr_array  # (rows × n, unknowns) their own unknowns, laid end to end
    b: Array  # (rows, strains, n) with the square roots of the weight and the rigidity

    @staticmethod
    def of(parts: Sequence[Picked], b: Array, total: int) -> Members:
        index, factors = (np.concatenate(column, axis=1).ravel() for column in zip(*parts, strict=True))
        picks = sparse.csr_array((factors, index, np.arange(0, len(index) + 1, 2)), shape=(len(index) // 2, total))
        picks.eliminate_zeros()
        return Members(picks, b)

    def strains(self, u: Array) -> Array:
        """(rows, strains, cases)"""
        return self.b @ (self.picks @ u).reshape(len(self.b), self.b.shape[2], u.shape[1])

    def work(self, strains: Array) -> Array:
        """(unknowns, cases)"""
        return self.picks.T @ (self.b.mT @ strains).reshape(-1, strains.shape[2])


def hinge_springs(plan: Plan, element: Hp, numbering: Numbering) -> Members:
    """Against the sum of the two outward rotations, which is the angle of the fold."""
    mesh, (s, weights), stiffness = element.mesh, gauss(element.degree + 1), np.zeros(len(plan.pieces) + 1)
    for k, hinge in enumerate(plan.model.hinges):
        stiffness[plan.pieces_of(("hinges", k))] = hinge.rotational_stiffness
    springs = stiffness[mesh.pieces.flat[mesh.facing[:, 0]]]
    sprung = springs > 0
    span = np.r_[np.tile([1.0, -1.0], (len(mesh.twins), 1)), mesh.hanging.span][sprung]
    facing = span[:, :1] + np.diff(span) * (1 + s) / 2
    fold = np.concatenate([legendres(at, element.degree) for at in np.broadcast_arrays(s, facing)], axis=2)
    root = np.sqrt((springs[sprung] * mesh.sides.length.flat[mesh.facing[sprung, 0]])[:, None] * weights / 2)
    both = [picked(numbering, flat // 4, element.tilts[flat % 4]) for flat in mesh.facing[sprung].T]
    return Members.of(both, root[..., None] * fold, numbering.total)

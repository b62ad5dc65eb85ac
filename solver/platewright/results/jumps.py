"""Where each element is looked at, and how its fields jump to those of its neighbours."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from platewright.geometry import Array
from platewright.mesh import Mesh
from platewright.polynomials import ALONG, lagrange, lobatto, on_side, square

_LINE, _FEW = lobatto(8), [0, 2, 5, 7]
SAMPLES = square(_LINE)[None]
"""For the largest values."""
RIM = on_side(np.arange(4)[:, None], _LINE)
"""(sides, 8) those on the sides."""
QUARTERS = ALONG[:, None] * (_LINE[[0, 2, 0, 2]] + 1j * _LINE[[0, 0, 2, 2]])
"""(corners, 4) the few that will do for errors: a corner, one on each of its sides, and one inside."""
AT_CORNERS, ON_SIDES = 0, (1, 2)
QUARTER_SAMPLES = np.abs(QUARTERS[..., None] - SAMPLES[0]).argmin(axis=-1)


def jump_matrix(mesh: Mesh, barriers: Array) -> sparse.csr_array:
    """Takes values (sides, 8, elements) on the `RIM` to their jumps at four points of each side: (sides, 4, elements).

    There is no jump on the boundary, nor across the pieces that are `barriers`.
    """
    hanging, s = mesh.hanging, _LINE[_FEW]
    start, end = hanging.span.T[..., None]
    own, other = np.r_[
        mesh.twins, mesh.twins[:, ::-1], mesh.facing[len(mesh.twins) :], mesh.facing[len(mesh.twins) :, ::-1]
    ].T
    on_long, on_short = start + (end - start) * (1 + s) / 2, 2 * (s - start) / (end - start) - 1
    facing = np.r_[np.tile(-s, (2 * len(mesh.twins), 1)), on_long, on_short]
    pair, point = np.nonzero((np.abs(facing) <= 1 + 1e-12) & ~np.isin(mesh.pieces.flat[own], barriers)[:, None])
    rows, once = np.unique((own[pair] % 4 * 4 + point) * len(mesh) + own[pair] // 4, return_index=True)
    own, other, point, facing = own[pair[once]], other[pair[once]], point[once], facing[pair, point][once]
    columns = np.c_[own % 4 * 8 + np.take(_FEW, point), other[:, None] % 4 * 8 + np.arange(8)] * len(mesh)
    columns += np.c_[own, np.repeat(other[:, None], 8, axis=1)] // 4
    factors = np.c_[np.ones(len(rows)), -lagrange(_LINE, facing)].astype(np.float32)
    real = np.abs(factors) > 1e-9
    starts = np.r_[0, np.cumsum(np.bincount(rows, real.sum(axis=1), 16 * len(mesh)), dtype=int)]
    return sparse.csr_array((factors[real], columns[real], starts), shape=(16 * len(mesh), 32 * len(mesh)))

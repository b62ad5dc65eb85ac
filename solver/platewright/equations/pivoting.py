"""The factors of a mixed element's equations, which are indefinite."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from scipy import sparse

from platewright.equations.fronts import Blocks, Unsolvable
from platewright.geometry import Array


def pivoted(parts: Sequence[Blocks], size: int) -> Callable[[Array], Array]:
    """SuperLU's factors of a sum of blocks, scaled so that moments and deflections weigh alike as pivots."""
    from scipy.sparse.linalg import splu

    if not size:
        return np.copy
    matrix = sparse.csr_array((size, size))
    for part in parts:
        row, column = np.broadcast_arrays(part.unknowns[:, :, None], part.unknowns[:, None])
        real = (row >= 0) & (column >= 0)
        matrix += sparse.csr_array((part.matrices[real], (row[real], column[real])), shape=(size, size))
    scale, magnitudes = np.ones(size), abs(matrix)
    for _ in range(20):
        scale = np.sqrt(scale / np.maximum(magnitudes @ scale, 1e-300))
    try:
        factors = splu(sparse.csc_array(matrix * scale * scale[:, None]))
    except RuntimeError:
        raise Unsolvable from None
    return lambda loads: scale[:, None] * factors.solve(scale[:, None] * loads)

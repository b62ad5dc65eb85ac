"""Patch tests: the edge of a few elements is moved as a constant strain moves it, and the inside must follow."""

from __future__ import annotations

import numpy as np

from platewright.geometry import Array
from platewright.lab.bench import Bench, Mechanism, cells_of
from platewright.model import Hybrid
from platewright.polynomials import gauss_square

_GRID = cells_of(np.add.outer([0, 0.9, 1.5, 2.4], [0, 0.3j, 0.8j, 1.2j]))
_FIVE = np.array([0, 2.4, 2.4 + 1.2j, 1.2j, 0.4 + 0.2j, 1.8 + 0.3j, 1.6 + 0.8j, 0.8 + 0.8j])
PATCHES = {
    "rectangles": _GRID,
    "parallelograms": _GRID + 0.5 * _GRID.imag,
    "quadrilaterals": _FIVE[np.array([[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [4, 5, 6, 7]])],
}
"""The last is the patch of MacNeal and Harder."""
PASSES = 1e-6
_NU, _STRAINS = 0.3, (1.0, 0.7, 1.3)


def _displacements(z: Array) -> Array:
    """w, θx, θy for the constant curvatures. The last two are also u and v for the same strains in the plane."""
    (xx, yy, xy), x, y = _STRAINS, z.real, z.imag
    return np.stack([(xx * x * x + yy * y * y + xy * x * y) / 2, xx * x + xy * y / 2, yy * y + xy * x / 2], axis=-1)


def patch_error(element: Hybrid, corners: Array) -> float | None:
    """The largest error of a node or of a stress, as a share. None if the patch is a mechanism."""
    bench = Bench(element, corners, thickness=0.01, nu=_NU)
    exact = bench.interpolated(lambda z: _displacements(z)[..., -bench.components :])
    try:
        u = bench.solve(bench.edge(), np.zeros_like(exact), exact)
    except Mechanism:
        return None
    moduli = np.array([[1, _NU, 0], [_NU, 1, 0], [0, 0, (1 - _NU) / 2]])
    stress = moduli @ _STRAINS / (1 if element.is_plate else 1 - _NU**2)
    found = bench.stresses(u, gauss_square(2)[0])[..., :3]
    return float(max(np.abs(u - exact).max() / np.abs(exact).max(), np.abs(found - stress).max() / stress.max()))

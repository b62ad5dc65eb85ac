"""The bilinear element with selective reduced integration (Hughes, Taylor and Kanoknukulchai, 1977).

Bending is integrated at 2 × 2 points and shear at the centre alone, which frees the element from locking and leaves
it two spurious modes. Its moments and shears are read at the centre.
"""

from __future__ import annotations

import numpy as np

from platewright.elements.corners import READ, SIGNS, SWINGING, CornerElement, bilinear_strains
from platewright.elements.element import reasons
from platewright.elements.properties import PlateProperties
from platewright.geometry import Array
from platewright.mesh import Mesh
from platewright.model import Model
from platewright.model.requests import Theory
from platewright.polynomials import bilinear

SLENDEREST = 1e5 / 8
"""Past this ratio of side to thickness the paper caps the shear stiffness, which would else swamp the bending."""


class Hughes(CornerElement):
    theories = ("thick",)
    is_bilinear = True
    modified = False

    def __init__(self, mesh: Mesh, properties: PlateProperties, zones: Array, theory: Theory, order: int) -> None:
        super().__init__(mesh, properties, zones, theory, order)
        points, count = np.r_[READ, 0], len(mesh)
        b, jacobian = bilinear_strains(mesh.sides.start, points)
        z, weight = mesh.sides.start @ bilinear(points).T, np.sqrt(jacobian * [1, 1, 1, 1, 4])[..., None, None]
        slenderness = mesh.sides.length.max(axis=1, keepdims=True) / properties.thickness(self.zones, z)
        root = properties.rigidity_root(self.zones, z)
        root[..., 3:, 3:] *= np.minimum(1, SLENDEREST / slenderness)[..., None, None]
        b = np.concatenate([b, properties.thermal_curvature(self.zones, z)[..., None]], axis=-1)
        strains = weight * root @ b
        rows = np.concatenate([strains[:, :4, :3].reshape(count, 12, 13), strains[:, 4, 3:]], axis=1)
        if self.modified:  # the slope at the centre is the mean slope, so what 2 × 2 points add is a sum of squares
            scatter = weight[:, :4] * root[:, 4:, 3:, 3:] @ (b[:, :4, 3:] - b[:, 4:, 3:]) * (np.arange(13) % 3 == 0)
            rows = np.concatenate([rows, scatter.reshape(count, 8, 13)], axis=1)
        self.root, self.heat = rows[..., :12], rows[..., 12]
        self._centre = SIGNS * (root[:, 4].swapaxes(1, 2) @ root[:, 4] @ b[:, 4])

    def resultants(self, u: Array, temperature: Array) -> Array:
        return np.repeat((self._centre[..., :12] @ u + self._centre[..., 12:] * temperature)[:, None], 4, axis=1)

    def caution(self, model: Model, held: Array) -> str | None:
        z, hourglass = self.mesh.sides.start, "a chequerboard of deflections, which costs it no energy"
        thick = np.median(self.properties.thickness(self.zones, z) / self.mesh.sides.length) > 1
        pointed = any(getattr(load, "at", None) for load in model.loads) or any(s.is_local for s in model.supports)
        found = {
            f"no rigid edge or wall stops {hourglass}": not held[..., 0].any(),
            f'in a plate thicker than its cells are long, concentrated forces stir up {hourglass} ("hughes-modified" '
            "has none)": held[..., 0].any() and thick and pointed,
            SWINGING: self.excess_energy() > 1e-4,
        }
        return reasons(found)


class HughesModified(Hughes):
    """For plates thicker than their elements are long: the slope of w is squared at 2 × 2 points."""

    modified = True

    def caution(self, model: Model, held: Array) -> str | None:
        sides, excess = self.mesh.sides.half_chord, self.excess_energy()
        found = {
            f"it locks, being {1 + excess:,.3g} times too stiff in twisting on these cells, which should be about half "
            'as long as the plate is thick ("hughes" suits longer ones)': excess > 0.15,
            SWINGING: np.abs(sides[:, 0] + sides[:, 2]) > 0.01 * np.abs(sides[:, 0]),
        }
        return reasons(found)

"""What the plate is made of at any point: its thickness, stiffness and mass."""

from __future__ import annotations

import numpy as np

from platewright.geometry import Array
from platewright.mesh import Geometry
from platewright.model import Material, Plate, Region, Temperature
from platewright.model.units import SYSTEMS

SHEAR_FACTOR = 5 / 6


def strain_rotation(angle: Array | float) -> Array:
    """Takes (xx, yy, 2xy) to the same strains in axes turned by `angle`: (..., 3, 3)."""
    c, s = np.cos(angle), np.sin(angle)
    rows = [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))


def vector_rotation(angle: Array | float) -> Array:
    c, s = np.cos(angle), np.sin(angle)
    return np.moveaxis(np.array([[c, s], [-s, c]]), (0, 1), (-2, -1))


def _moduli(material: Material) -> tuple[Array, Array]:
    """The plane-stress and transverse-shear moduli in global axes."""
    said = material.model_dump(exclude_none=True, warnings=False)
    if "E" in said:
        said |= {"Ex": said["E"], "Ey": said["E"], "nu_xy": said["nu"], "Gxy": said["E"] / (2 + 2 * said["nu"])}
    ex, ey, nu, g = (said[key] for key in ("Ex", "Ey", "nu_xy", "Gxy"))
    plane = np.linalg.inv([[1 / ex, -nu / ex, 0], [-nu / ex, 1 / ey, 0], [0, 0, 1 / g]])
    angle = np.radians(said.get("angle", 0.0))
    strain, vector = strain_rotation(angle), vector_rotation(angle)
    return strain.T @ plane @ strain, vector.T @ np.diag([said.get("Gxz", g), said.get("Gyz", g)]) @ vector


class PlateProperties:
    """The properties of each zone: the plate is zone 0, and its regions follow."""

    def __init__(self, geometry: Geometry) -> None:
        model, plate = geometry.model, geometry.model.plate
        self.gravity = SYSTEMS[model.units].gravity
        zones: list[Plate | Region] = [plate, *model.regions]
        materials = [model.materials[zone.material or plate.material] for zone in zones]
        factors = np.array([zone.stiffness_factor or plate.stiffness_factor for zone in zones])[:, None, None]
        plane, transverse = map(np.array, zip(*map(_moduli, materials), strict=True))
        self.bending: Array = factors * plane / 12  # (zones, 3, 3) for a thickness of one
        self.shear: Array = factors * transverse * SHEAR_FACTOR  # (zones, 2, 2) likewise
        self.is_isotropic = all(material.E is not None for material in materials)
        self.density = np.array([material.mass_density(self.gravity) or 0.0 for material in materials])
        heated = any(isinstance(load, Temperature) for load in model.loads)
        self.alpha = heated * np.array([material.alpha or 0.0 for material in materials])
        # A region that says nothing of thickness keeps the plate's taper.
        tapers = [zone if zone.thickness or zone.thickness_gradient else plate for zone in zones]
        self._slope = np.array([complex(*taper.thickness_gradient or (0, 0)) for taper in tapers])
        self._origin = np.array([geometry.point(taper.origin) for taper in tapers])
        self._thickness = np.array([taper.thickness or plate.thickness for taper in tapers])

    def thickness(self, zone: Array, z: Array) -> Array:
        return self._thickness[zone] + (np.conj(self._slope[zone]) * (z - self._origin[zone])).real

    def rigidity(self, zone: Array, z: Array) -> Array:
        """The matrix from curvatures and shear strains to moments and shears: (..., 5, 5)."""
        t = self.thickness(zone, z)[..., None, None]
        matrix = np.zeros((*z.shape, 5, 5))
        matrix[..., :3, :3], matrix[..., 3:, 3:] = self.bending[zone] * t**3, self.shear[zone] * t
        return matrix

    def in_plane(self, zone: Array, z: Array) -> Array:
        """The matrix from the strains in the plane to the forces there: (..., 3, 3)."""
        return 12 * self.bending[zone] * self.thickness(zone, z)[..., None, None]

    def flexibility(self, zone: Array, z: Array) -> Array:
        """The inverse of the rigidity."""
        t = self.thickness(zone, z)[..., None, None]
        matrix = np.zeros((*z.shape, 5, 5))
        matrix[..., :3, :3] = np.linalg.inv(self.bending)[zone] / t**3
        matrix[..., 3:, 3:] = np.linalg.inv(self.shear)[zone] / t
        return matrix

    def steps(self, one: Array, other: Array, z: Array) -> Array:
        """Whether two zones differ at points where they meet, so that moments jump there."""
        same = np.isclose(self.rigidity(one, z), self.rigidity(other, z), rtol=1e-6, atol=0).all(axis=(1, 2))
        return (self.alpha[one] != self.alpha[other]) | ~same

    def rigidity_root(self, zone: Array, z: Array) -> Array:
        """R such that RᵀR is the rigidity."""
        t = self.thickness(zone, z)[..., None, None]
        root = np.zeros((*z.shape, 5, 5))
        root[..., :3, :3] = np.linalg.cholesky(self.bending, upper=True)[zone] * t**1.5
        root[..., 3:, 3:] = np.linalg.cholesky(self.shear, upper=True)[zone] * t**0.5
        return root

    def thermal_curvature(self, zone: Array, z: Array) -> Array:
        """What the bottom face being one degree warmer than the top adds to the strains: (..., 5)."""
        return (self.alpha[zone] / self.thickness(zone, z))[..., None] * np.array([1, 1, 0, 0, 0])

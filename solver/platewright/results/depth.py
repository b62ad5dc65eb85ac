"""The stresses over the depth of the plate at one point, with z up from the mid-plane."""

from __future__ import annotations

import numpy as np

from platewright.geometry import Array
from platewright.results.fields import GROUP, MOMENT, SHEAR, Values
from platewright.results.plate_field import PlateField

_PLATE = ("sigma_x", "sigma_y", "tau_xy", "tau_xz", "tau_yz")
_SOLID: tuple[str, ...] = ("u", "v", "w", *_PLATE, "sigma_z")


def _von_mises(stresses: Array) -> Array:
    """From (..., 6): those of plate theory, and σz."""
    normal, shear = stresses[..., [0, 1, 5]], stresses[..., 2:5]
    return np.sqrt(((normal - np.roll(normal, 1, axis=-1)) ** 2).sum(axis=-1) / 2 + 3 * (shear**2).sum(axis=-1))


def _stresses(per_resultant: Array, basic: Array, thickness: Array) -> Array:
    """Those of bending, and of the forces in the plane if there are any."""
    stresses, in_plane = per_resultant * basic[..., 1:6], basic[..., 6:]
    stresses[..., : in_plane.shape[-1]] += in_plane / thickness
    return stresses


def through_thickness(field: PlateField, at: complex, count: int) -> Values:
    """From the top face down. Between elements their mean; on a jump, the side with the higher stress."""
    if not 2 <= count <= 10_000:
        raise ValueError(f"count is {count}; give from 2 to 10,000 heights")
    domain, spots = field.domain, field.domain.spots(np.array([at]))
    if not spots.element.size:
        raise ValueError(f"the point {domain.geometry.describe(at)} is not on the plate")
    place, up = (spots.element, spots.reference[:, None]), np.linspace(1, -1, count)
    z = domain.mesh.position(*place)
    t, errors = domain.thickness_at(spots.element[:, None], z)[..., None], None
    if domain.solid:
        layer, coefficients = domain.solid[spots.element], field.combined(field.recovered.solid[spots.element])
        names, table = _SOLID, layer.whole(z[:, 0], -up, coefficients) * [1, 1, 1, 1, 1, 1, -1, -1, 1]
        stresses, t = table[..., 3:], layer.h[..., None]
    else:
        per_resultant = np.where(GROUP[1:] == MOMENT, -6 * up[:, None] / t**2, -1.5 * (1 - up[:, None] ** 2) / t)
        names, table = _PLATE, _stresses(per_resultant, field.basic(*place), t)
        stresses = np.pad(table, ((0, 0), (0, 0), (0, 1)))
        if field.has_bars:
            bars = _stresses(np.abs(per_resultant), field.bars(*place), t).max(axis=0)
            widest = _von_mises(np.pad(bars, ((0, 0), (0, 1))) * [1, -1, 1, 1, 1, 1])
            errors = {"z": 0 * up} | dict(zip(names, bars.T, strict=True)) | {"von_mises": widest}
    rows = [_von_mises(stresses).max(axis=1).argmax()] if spots.on_jump[0] else slice(None)
    columns = dict(zip(names, table[rows].mean(axis=0).T + 0.0, strict=True))
    values = {"z": up * t[rows].mean() / 2} | columns | {"von_mises": _von_mises(stresses[rows].mean(axis=0))}
    unbounded = field.unbounded_at(np.array([at]))[0]
    groups = {"w": 0, "von_mises": SHEAR} | dict(zip(_PLATE, GROUP[1:], strict=True))
    return Values(values, errors, tuple(name for name in values if name in groups and unbounded[groups[name]]))

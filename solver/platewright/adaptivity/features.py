"""Finds a plate's features from its plan: jumps, bands of shear, singularities, and the zones round those."""

from __future__ import annotations

import numpy as np

from platewright.adaptivity.singularities import singularities
from platewright.elements.properties import PlateProperties
from platewright.equations.boundary_conditions import piece_holds
from platewright.mesh import Plan
from platewright.model import LineLoad, LineSupport
from platewright.results.features import Features


def features_of(plan: Plan, thick: bool) -> Features:
    geometry, properties = plan.geometry, PlateProperties(plan.geometry)
    zones, middles = plan.faces.zone.reshape(-1, 2), plan.pieces.at(0.0)
    inner, holds = (zones >= 0).all(axis=1), piece_holds(plan)
    outer = np.flatnonzero((zones >= 0).any(axis=1) & ~inner)
    between = np.flatnonzero(inner & (zones[:, 0] != zones[:, 1]))
    steps = between[properties.steps(zones[between, 0], zones[between, 1], middles[between])]
    lines = [
        plan.pieces_of((group, k))
        for group in ("supports", "loads")
        for k, part in enumerate(getattr(geometry.model, group))
        if isinstance(part, LineSupport | LineLoad)
    ]
    members = np.setdiff1d(np.union1d(plan.beam_pieces, plan.hinge_pieces), outer)
    banded = outer[~holds[outer, 1:].any(axis=1)]
    rigidity = properties.rigidity(zones[zones >= 0], np.repeat(middles, 2)[zones.ravel() >= 0])
    thickness = float(np.median(properties.thickness(geometry.zone_at(geometry.scatter), geometry.scatter)))
    extent = np.sqrt(geometry.body.area)
    return Features(
        plan,
        properties,
        thick,
        jumps=np.setdiff1d(np.concatenate([steps, members, *lines]), outer),
        banded=banded,
        twisted=np.union1d(banded, np.setdiff1d(np.r_[steps, members], np.flatnonzero(holds[:, 1]))),
        singularities=singularities(plan, properties, thick),
        zone_radius=float(f"{min(np.clip(thickness, extent / 100, extent / 25), geometry.width / 12):.2g}"),
        thickness=thickness,
        rigidity=float(rigidity[:, [0, 1], [0, 1]].min()),
    )

"""Finds a plate's features from its plan: jumps, bands of shear, singularities, and the zones round those."""

from __future__ import annotations

import numpy as np

from platewright.adaptivity.singularities import singularities
from platewright.elements.slab import Slab
from platewright.equations.restraints import piece_holds
from platewright.mesh import Plan
from platewright.model import LineLoad, LineSupport
from platewright.results.features import Features


def features_of(plan: Plan, thick: bool) -> Features:
    site, slab, zones, middles = plan.site, Slab(plan.site), plan.faces.zone.reshape(-1, 2), plan.pieces.at(0.0)
    inner, holds = (zones >= 0).all(axis=1), piece_holds(plan)
    outer, between = (
        np.flatnonzero((zones >= 0).any(axis=1) & ~inner),
        np.flatnonzero(inner & np.ptp(zones, axis=1).astype(bool)),
    )
    steps = between[slab.steps(zones[between, 0], zones[between, 1], middles[between])]
    lines = [
        plan.pieces_of((group, k))
        for group in ("supports", "loads")
        for k, part in enumerate(getattr(site.model, group))
        if isinstance(part, LineSupport | LineLoad)
    ]
    banded = outer[~holds[outer, 1:].any(axis=1)]
    rigidity = slab.rigidity(zones[zones >= 0], np.repeat(middles, 2)[zones.ravel() >= 0])
    thickness = float(np.median(slab.thickness(site.zone_at(site.scatter), site.scatter)))
    extent = np.sqrt(site.body.area)
    return Features(
        plan,
        slab,
        thick,
        jumps=np.setdiff1d(np.concatenate([steps, *lines]), outer),
        banded=banded,
        twisted=np.union1d(banded, steps[~holds[steps, 1]]),
        singularities=singularities(plan, slab, thick),
        zone_radius=float(f"{min(np.clip(thickness, extent / 100, extent / 25), site.width / 12):.2g}"),
        thickness=thickness,
        rigidity=float(rigidity[:, [0, 1], [0, 1]].min()),
    )

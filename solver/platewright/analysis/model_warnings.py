"""Warnings that the model itself earns, whatever its results."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from platewright.analysis.restraints import piece_holds
from platewright.mesh import Plan, Site
from platewright.mesh.mesh import groups
from platewright.model import LineLoad, LineSupport, Model, Notice, Plate, Pressure, Region
from platewright.model.units import SYSTEMS

_USUAL = {
    "size": ("5 mm", "2000 m"),
    "thickness": ("0.05 mm", "10 m"),
    "E": ("100 MPa", "1300 GPa"),
    "Ex": ("10 MPa", "1300 GPa"),
    "Ey": ("10 MPa", "1300 GPa"),
    "density": ("20 kg/m^3", "23000 kg/m^3"),
    "unit_weight": ("0.2 kN/m^3", "230 kN/m^3"),
    "alpha": ("-1e-5 /K", "3e-4 /K"),
    "pressure": ("-200 MPa", "200 MPa"),
}


def model_warnings(plan: Plan) -> Iterator[Notice]:
    yield from _implausible_values(plan.site)
    yield from _settings(plan.site.model)
    yield from _faceted_curves(plan)
    yield from _merged_features(plan)


def listed(words: Sequence[str], quote: str = '"') -> str:
    return ", ".join(f"{quote}{word}{quote}" for word in words[:4]) + (
        f" and {len(words) - 4} more" if words[4:] else ""
    )


def _implausible_values(site: Site) -> Iterator[Notice]:
    model, system = site.model, SYSTEMS[site.model.units]
    zones: dict[str, Plate | Region] = {"the plate": model.plate}
    zones |= {f'"{name}"': region for name, region in zip(model.names("regions"), model.regions, strict=True)}
    values = [("size", "the plate", site.size)]
    values += [("thickness", name, zone.thickness) for name, zone in zones.items() if zone.thickness]
    for name in dict.fromkeys(zone.material for zone in zones.values() if zone.material):
        values += [(key, f'"{name}"', value) for key, value in model.materials[name] if key in _USUAL and value]
    loads = zip(model.names("loads"), model.loads, strict=True)
    values += [("pressure", f'"{name}"', load.value) for name, load in loads if isinstance(load, Pressure)]
    for what, owner, value in values:
        low, high = _USUAL[what]
        if not system.amount(low) <= value <= system.amount(high):
            unit = high.split()[1]
            message = (
                f"The {what} of {owner} is {value / system.amount(f'1 {unit}'):.3g} {unit}, outside the usual "
                f"{low} to {high}. A bare number is in {model.units}; check its units."
            )
            yield Notice("implausible-value", message)
    if model.plate.thickness > site.size:
        yield Notice("implausible-value", "The plate is thicker than it is long; check the units of its thickness.")


def _settings(model: Model) -> Iterator[Notice]:
    if model.analysis.order and model.analysis.element != "hp":
        yield Notice("setting-ignored", 'analysis.order was not used: it is the degree of the element "hp".')
    if not model.loads and not model.analysis.modes:
        yield Notice("no-loads", "The plate has no loads, so there are no results. Add a load.")
    if model.analysis.modes and not all(support.tension for support in model.supports):
        yield Notice("setting-ignored", "The frequencies are those of small vibrations with every support in contact.")


def _faceted_curves(plan: Plan) -> Iterator[Notice]:
    """Three or more slight bends in a row, in a simply supported edge or wall."""
    holds = piece_holds(plan)
    pieces = np.flatnonzero(holds[:, 0] & ~holds[:, 2] & (plan.pieces.turn == 0))
    bend = plan.bends(pieces)
    gentle = (np.bincount(plan.ends[pieces].ravel(), minlength=len(bend)) == 2) & (bend < 0.8)
    slight, ends = gentle & (bend > 2e-3), plan.ends[pieces]
    chain = groups(len(bend), ends[gentle[ends].all(axis=1)])
    for label in np.flatnonzero(np.bincount(chain, slight) >= 3):
        z = plan.vertices[slight & (chain == label)]
        message = (
            f"The simple support near {plan.site.describe(z[0])} is a curve drawn as straight pieces, with {len(z)} "
            "bends. Each acts partly as a clamp, so the plate is much stiffer than it would be on the curve. "
            "Draw it with arcs, or as a circle."
        )
        yield Notice("faceted-curve", message, plan.site.coordinates(z[0]))


def _merged_features(plan: Plan) -> Iterator[Notice]:
    """Edges, walls, regions and line loads that moved to meet a neighbour. Pressures and footprints never move."""
    site, model = plan.site, plan.site.model
    names = {("edge", ring): name for ring, name in enumerate(["outline", *model.names("openings")])}
    for group in ("regions", "supports", "loads"):
        parts = enumerate(zip(model.names(group), getattr(model, group), strict=True))
        names |= {(group, k): name for k, (name, part) in parts if isinstance(part, Region | LineSupport | LineLoad)}
    shifted = {place[:2] for place, shift in plan.shift.items() if shift > 1e-6 * site.size}
    if moved := [name for place, name in names.items() if place in shifted]:
        size = f"{site.tolerance:.2g} {SYSTEMS[model.units].length}"
        yield Notice("features-merged", f"Gaps and details under {size} were closed at {listed(moved)}.")

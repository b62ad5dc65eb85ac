"""Warnings about a model and its solution."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from platewright.analysis.restraints import piece_holds
from platewright.analysis.setting import Setting
from platewright.geometry import Array
from platewright.mesh import Plan
from platewright.mesh.mesh import groups
from platewright.mesh.quadrature import over_elements
from platewright.model import Foundation, Model, Notice
from platewright.model.units import SYSTEMS
from platewright.results.domain import SAMPLES
from platewright.results.fields import GROUND, MOMENT
from platewright.results.plate_field import PlateField
from platewright.results.solution import Solution

_CURES = {
    "a point load": "spread the load over a footprint",
    "a point moment": "spread the moment over a footprint",
    "a point support": "use a column with a footprint",
}


def cautions(setting: Setting, solution: Solution, fields: Sequence[PlateField]) -> Iterator[Notice]:
    yield from implausible_values(setting.model, setting.site.size)
    yield from _settings(setting)
    yield from _faceted_curves(setting.plan)
    yield from _merged_features(setting.plan)
    yield from _large_deflection(setting, solution, fields)
    yield from _shear_deflection(setting, solution, fields)
    yield from _uplift(solution)
    yield from _on_jumps(setting, solution)
    yield from _singular_points(setting, solution)


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f'"{name}"' for name in names[:4]) + (f" and {len(names) - 4} more" if names[4:] else "")


def implausible_values(model: Model, size: float) -> Iterator[Notice]:
    system = SYSTEMS[model.units]
    checks = [("The plate's size", size, "5 mm", "2000 m")]
    zones = [
        ("the plate", model.plate),
        *((f'"{name}"', region) for name, region in zip(model.names("regions"), model.regions, strict=True)),
    ]
    checks += [
        (f"The thickness of {name}", zone.thickness, "0.05 mm", "10 m") for name, zone in zones if zone.thickness
    ]
    for name in dict.fromkeys(zone.material for _, zone in zones if zone.material):
        limits = {"E": ("100 MPa", "1300 GPa"), "Ex": ("10 MPa", "1300 GPa"), "Ey": ("10 MPa", "1300 GPa")}
        limits |= {
            "density": ("20 kg/m^3", "23000 kg/m^3"),
            "unit_weight": ("0.2 kN/m^3", "230 kN/m^3"),
            "alpha": ("0 /K", "3e-4 /K"),
        }
        given = model.materials[name].model_dump(exclude_none=True, warnings=False)
        checks += [(f'{key} of "{name}"', given[key], *limits[key]) for key in limits if key in given]
    for name, load in zip(model.names("loads"), model.loads, strict=True):
        if load.kind == "pressure":
            checks.append((f'The pressure of "{name}"', abs(load.value), "0 MPa", "200 MPa"))
    for what, value, low, high in checks:
        if not system.amount(low) <= value <= system.amount(high):
            number, unit = high.split()
            seen = f"{value / system.amount(high) * float(number):.3g} {unit}"
            yield Notice(
                "implausible-value",
                f"{what} is {seen}, outside the usual {low} to {high}. A bare number is in {model.units}; check its units.",
            )
    if model.plate.thickness > size:
        yield Notice(
            "implausible-value",
            "The plate is thicker than it is long, so plate theory does not apply. Check the thickness's units.",
        )


def _settings(setting: Setting) -> Iterator[Notice]:
    model = setting.model
    if model.analysis.order and model.analysis.element != "hp":
        yield Notice("setting-ignored", 'analysis.order was not used: it is the degree of the element "hp".')
    if not model.loads and not model.analysis.modes:
        yield Notice("no-loads", "The plate has no loads, so there are no results. Add a load.")
    if setting.lifts and model.analysis.modes:
        yield Notice("setting-ignored", "The frequencies are those of small vibrations with every support in contact.")
    for name in sorted(setting.unbalanced):
        yield Notice(
            "case-unbalanced",
            f'Under "{name}" alone the plate lifts off or overturns, so that case has no result of its own.',
        )


def _faceted_curves(plan: Plan) -> Iterator[Notice]:
    """Several slight bends in a row, all one way, in a simply supported edge or wall."""
    holds = piece_holds(plan)
    pieces = np.flatnonzero(holds[:, 0] & ~holds[:, 2] & (plan.pieces.turn == 0))
    ends, direction = plan.ends[pieces], np.exp(1j * np.angle(plan.pieces.half_chord[pieces]))
    pull = np.zeros(len(plan.vertices), dtype=complex)
    np.add.at(pull, ends, np.c_[direction, -direction])
    twice = np.bincount(ends.ravel(), minlength=len(pull)) == 2
    slight, passable = twice & (np.abs(pull) > 2e-3) & (np.abs(pull) < 0.8), twice & (np.abs(pull) < 0.8)
    chain = groups(len(pull), ends[passable[ends].all(axis=1)])
    for label in np.flatnonzero(np.bincount(chain, slight) >= 3):
        z = plan.vertices[slight & (chain == label)]
        message = (
            f"The simple support near {plan.site.describe(z[0])} is a curve drawn as {len(z) + 1} or so straight pieces. Each bend "
            "acts partly as a clamp, so the plate is much stiffer than on the curve. Draw it with arcs or as a circle."
        )
        yield Notice("faceted-curve", message, plan.site.coordinates(z[0]))


def _merged_features(plan: Plan) -> Iterator[Notice]:
    site = plan.site
    moved = [
        place
        for place, shift in plan.shift.items()
        if shift > 1e-6 * site.size
        and (
            place[0] in ("edge", "regions")
            or (
                plan.firm[plan.pieces_of(place)].all()
                and not getattr(getattr(site.model, str(place[0]))[place[1]], "shape", None)
            )
        )
    ]
    names = [
        site.model.names(p[0])[p[1]] if p[0] != "edge" else ["the outline", *site.model.names("openings")][p[1]]
        for p in moved
    ]
    if names:
        message = f"Gaps and details under {site.tolerance:.2g} {SYSTEMS[site.model.units].length} were closed at {_listed(list(dict.fromkeys(names)))}."
        yield Notice("features-merged", message)


def _large_deflection(setting: Setting, solution: Solution, fields: Sequence[PlateField]) -> Iterator[Notice]:
    if not fields:
        return
    domain = fields[0].domain
    thickness = setting.slab.thickness(setting.site.zone_at(domain.mesh.anchor)[:, None], domain.sample_points)
    ratios = [
        np.abs(field.basic(slice(None), SAMPLES)[..., 0]) * domain.promised[..., 0] / thickness for field in fields
    ]
    if names := [name for name, ratio in zip(solution, ratios, strict=True) if ratio.max() > 0.5]:
        worst = max(ratios, key=np.max)
        message = (
            f"Under {_listed(names)} the deflection reaches {worst.max():.3g} times the thickness. Above half the thickness "
            "linear theory ends, since the plate starts to stretch. Stiffen the plate, or check the units."
        )
        yield Notice("large-deflection", message, setting.site.coordinates(domain.sample_points.flat[worst.argmax()]))


def _shear_deflection(setting: Setting, solution: Solution, fields: Sequence[PlateField]) -> Iterator[Notice]:
    """The energy that the shears would store, beside that of bending, is the share of deflection that is missed."""
    if setting.theory == "thick" or not fields:
        return
    domain = fields[0].domain
    rule = over_elements(domain.mesh, np.arange(len(domain.mesh)), 4)
    flexibility = np.linalg.inv(setting.slab.rigidity(setting.site.zone_at(domain.mesh.anchor)[:, None], rule.z))
    weights = rule.weights * ~domain.near_rough(rule.z, domain.steep.any(axis=1), 2 * domain.zone_radius)

    def missed(field: PlateField) -> float:
        resultants: Array = field.basic(rule.elements, rule.points)[..., 1:]
        energy = np.einsum("ep,epi,epij,epj->i", weights, resultants, flexibility, resultants, optimize=True)
        return float(
            energy[3:].sum()
            / max(energy[:3].sum(), 1e-3 * field.scales[MOMENT] ** 2 * weights.sum() / domain.rigidity, 1e-300)
        )

    share = max(map(missed, fields))
    if share > 0.04 or (domain.thickness > setting.site.width / 4 and share > 0.01):
        message = f'The plate is thick for its spans: thin theory leaves out shear deflection of about {share:.0%}. Use theory = "thick".'
        yield Notice("thin-theory-on-thick-plate", message)


def _uplift(solution: Solution) -> Iterator[Notice]:
    model = solution.model
    for name, support in zip(model.names("supports"), model.supports, strict=True):
        pulled = []
        for result in solution.values() if support.tension else ():
            reaction, largest = result.reactions[name], max(abs(r.force) for r in result.reactions.values())
            noise = max(1e-6 * largest, reaction.error.force if reaction.error else 0)
            pulls = reaction.force < -noise and not reaction.singular
            if isinstance(support, Foundation):
                ground = result.extremes[GROUND]
                pulls = ground.min.value < -max(ground.min.error or 0, 1e-6 * ground.max.value)
            pulled += [result.name] * bool(pulls)
        if pulled:
            what = "pulls the plate down in places" if isinstance(support, Foundation) else "pulls the plate down"
            yield Notice(
                "uplift",
                f'"{name}" {what} under {_listed(pulled)}. Anchor it, or let it lift off with tension = false.',
                getattr(support, "at", None),
            )


def _on_jumps(setting: Setting, solution: Solution) -> Iterator[Notice]:
    model = setting.model
    on_jump = solution._domain.probes.on_jump
    advice = "a wall, a line load or a step, where fields jump. It reports the side of larger magnitude; move it a little to choose a side."
    for k in np.flatnonzero(on_jump):
        yield Notice("probe-on-jump", f'The probe "{model.names("probes")[k]}" lies on {advice}', model.probes[k].at)
    for name, cut in next(iter(solution.values()))._cuts.items() if solution else ():
        if cut.on_jump:
            yield Notice("section-on-jump", f'The section "{name}" runs along {advice}')


def _singular_points(setting: Setting, solution: Solution) -> Iterator[Notice]:
    """One warning for each cause."""
    site, found = setting.site, dict[str, dict[tuple[float, float], set[str]]]()
    for result in solution.values():
        for point in result.singular_points:
            found.setdefault(point.cause, {}).setdefault(point.at, set()).update(point.fields)
    for cause, points in found.items():
        words = [
            word
            for word, field in (("deflection", "w"), ("moments", "Mx"), ("shears", "Qx"))
            if any(field in fields for fields in points.values())
        ]
        places = [site.describe(site.point(at)) for at in points]
        where = ", ".join(places[:4]) + (f" and {len(places) - 4} more" if places[4:] else "")
        cure = _CURES.get(cause, "round the corner" if cause.endswith("corner") and "obtuse" not in cause else None)
        message = (
            f"At {cause}, {where}, the {' and '.join([', '.join(words[:-1]), words[-1]] if words[1:] else words)} are unbounded in plate theory, "
            f"so no mesh can give them. Peaks within {solution.zone_radius:g} {SYSTEMS[site.model.units].length} are not reported: "
            f"{f'{cure}, or ' if cure else ''}design with the total across a section."
        )
        if cause == "a point support" and setting.theory == "thick":
            message += (
                " In thick theory a point also sinks in without end, which makes every result depend on its size."
            )
        yield Notice("singular-point", message, next(iter(points)))

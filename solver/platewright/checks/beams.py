"""Beams and hinges that cannot be solved as they are drawn, or that will not act as they were probably meant to."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import shapely

from platewright.elements.properties import PlateProperties
from platewright.equations.beams import slab_thickness
from platewright.equations.boundary_conditions import sprung_pieces
from platewright.geometry import Array, pairs
from platewright.mesh import Plan
from platewright.mesh.beam_sides import distances_along
from platewright.model import EdgeSupport, LineSupport, ModelError, Notice, Problem, RectangleSection
from platewright.model.units import SYSTEMS
from platewright.words import listed, quoted

SHORT = 0.75
"""In thicknesses of the slab: a beam that ends so near the face of something was probably meant to reach it."""
OVERSHOOT = 4
"""The same: an end this near to where the beam is borne has only run past that."""
OFF_CENTRE = 0.25
"""Of a column's least width: so far its reaction may be from its centre."""


def check_beams(plan: Plan) -> None:
    if problems := [*_beam_problems(plan), *_hinge_problems(plan), *_curved_symmetry(plan)]:
        raise ModelError(problems)


def _middle(plan: Plan, pieces: Array) -> str:
    return plan.geometry.describe(complex(plan.pieces[pieces[0]].at(0.0)))


def _beam_problems(plan: Plan) -> Iterator[Problem]:
    geometry, properties, unit = plan.geometry, PlateProperties(plan.geometry), SYSTEMS[plan.model.units].length
    for k, beam in enumerate(plan.model.beams):
        pieces, axis = plan.pieces_of(("beams", k)), geometry.axis(k)
        if not pieces.size:
            where = geometry.describe(complex(axis.start[0]))
            yield Problem(
                ("beams", k), f"it has no length on the plate, at {where}; lengthen it, or remove it", beam.name
            )
            continue
        inner = plan.pieces[pieces].at(np.array([[-0.3], [0.3]]))
        twice = ((axis[:, None, None].distance(inner) <= geometry.tolerance).all(axis=1)).sum(axis=0) > 1
        if (twice := twice & (plan.pieces.length[pieces] > 4 * geometry.tolerance)).any():
            message = f"it runs twice through {_middle(plan, pieces[twice])}; draw each length of it once"
            yield Problem(("beams", k, "points"), message, beam.name)
        if (pinched := _pinched(plan, pieces)).size:
            where = geometry.describe(pinched[0])
            message = (
                f"the slab has no width at {where}, so the beam would be cut; leave a strip of slab along it there"
            )
            yield Problem(("beams", k), message, beam.name)
        z = plan.pieces[pieces, None].at(np.array([-1.0, 0, 1]))
        thickness = slab_thickness(plan, properties, pieces, z)
        if isinstance(beam.section, RectangleSection) and thickness.max() >= beam.section.depth * (1 - 1e-9):
            where = geometry.describe(z[thickness.max(axis=1).argmax(), 1] if np.ptp(thickness) else z[0, 1])
            message = (
                f"the beam is no deeper than the slab, which is {thickness.max():.4g} {unit} thick at {where}. "
                "Its depth takes in the slab's; make it deeper, or end the beam before there"
            )
            yield Problem(("beams", k, "section", "depth"), message, beam.name)
        span, stations = np.sort(distances_along(axis, plan.pieces[pieces])), np.array(beam.stations)[:, None]
        on = (span[:, 0] - geometry.tolerance <= stations) & (stations <= span[:, 1] + geometry.tolerance)
        for s in stations[~on.any(axis=1), 0][:1]:
            cause = (
                f"the beam is only {axis.length.sum():.6g} {unit} long"
                if s > axis.length.sum()
                else "it is off the plate"
            )
            yield Problem(("beams", k, "stations"), f"there is no station at {s:g}: {cause}; move it", beam.name)


def _pinched(plan: Plan, pieces: Array) -> Array:
    """The points on a run of them at which two parts of the plate merely touch."""
    off_plate = np.bincount(plan.faces.vertex, plan.faces.zone < 0, len(plan.vertices))
    return plan.vertices[(off_plate > 1) & (np.bincount(plan.ends[pieces].ravel(), minlength=len(off_plate)) > 1)]


def _hinge_problems(plan: Plan) -> Iterator[Problem]:
    edges = np.flatnonzero((plan.faces.zone.reshape(-1, 2) < 0).any(axis=1))
    earlier = np.zeros(0, dtype=int)
    for k, hinge in enumerate(plan.model.hinges):
        pieces = plan.pieces_of(("hinges", k))
        if not pieces.size:
            yield Problem(("hinges", k), "it has no length on the plate; lengthen it, or remove it", hinge.name)
        for others, what, cure in (
            (plan.beam_pieces, "a beam", "move it to the beam's face, on the side that is to turn"),
            (edges, "an edge", "keep it inside the plate. An edge turns freely unless its support holds it"),
            (sprung_pieces(plan), "a wall that resists turning", "move it to the wall's face, or pin the wall"),
            (earlier, "another hinge", "keep one of them"),
        ):
            if (shared := np.intersect1d(pieces, others)).size:
                yield Problem(("hinges", k), f"it runs along {what} at {_middle(plan, shared)}; {cure}", hinge.name)
        earlier = np.r_[earlier, pieces]


def _curved_symmetry(plan: Plan) -> Iterator[Problem]:
    for k, support in enumerate(plan.model.supports if plan.model.stretches else ()):
        if getattr(support, "fix", None) == "symmetry" and plan.pieces.turn[plan.pieces_of(("supports", k))].any():
            message = 'a curved edge is no line of symmetry for a slab with ribs; clamp it, or make the beams "centred"'
            yield Problem(("supports", k), message, support.name)


def beam_warnings(plan: Plan) -> Iterator[Notice]:
    if plan.model.beams:
        yield from _cut_short(plan)
        yield from _overlapping(plan)
        yield from _stopping_short(plan)
        yield from _off_centre(plan)


def _cut_short(plan: Plan) -> Iterator[Notice]:
    geometry, lost = plan.geometry, {}
    for k, name in enumerate(plan.model.names("beams")):
        axis, pieces = geometry.axis(k), plan.pieces[plan.pieces_of(("beams", k))]
        if axis.length.sum() - pieces.length.sum() > 4 * geometry.tolerance * len(axis):
            ends = np.r_[pieces.start, pieces.end]
            repeats = (np.abs(ends[:, None] - np.r_[ends, axis.start[0], axis.end[-1]]) <= 2 * geometry.tolerance).sum(
                1
            )
            lost[name] = complex(ends[repeats.argmin()])
    if lost:
        where = listed((f'"{name}" at {geometry.describe(z)}' for name, z in lost.items()), 4)
        message = (
            f"A beam exists only where there is slab, so these are cut off at an edge: {where}. Beyond it they carry "
            "nothing and weigh nothing. To span an opening, a beam must run along its edge."
        )
        yield Notice("beam-outside-plate", message, geometry.coordinates(next(iter(lost.values()))), tuple(lost))


def _overlapping(plan: Plan) -> Iterator[Notice]:
    names, users = plan.model.names("beams"), dict[int, list[int]]()
    for k in range(len(names)):
        for piece in plan.pieces_of(("beams", k)).tolist():
            users.setdefault(piece, []).append(k)
    if found := {both: piece for piece, own in users.items() for both in combinations(own, 2)}:
        where = listed(
            (f'"{names[a]}" and "{names[b]}" at {_middle(plan, np.array([p]))}' for (a, b), p in found.items()), 4
        )
        message = (
            f"Beams lie on the same line, so their stiffnesses and weights add up: {where}. If they are one, keep one."
        )
        at = plan.geometry.coordinates(complex(plan.pieces[next(iter(found.values()))].at(0.0)))
        yield Notice("beams-overlap", message, at, tuple(dict.fromkeys(names[k] for both in found for k in both)))


def _bearers(plan: Plan) -> Iterator[tuple[str, shapely.Geometry, float]]:
    """What a beam may land on: its name, its footprint or axis, and how far its faces are from that."""
    model, geometry = plan.model, plan.geometry

    def axis(group: str, k: int) -> shapely.Geometry:
        pieces = plan.pieces[plan.pieces_of((group, k))]
        return shapely.MultiLineString([pairs(pieces[j : j + 1].polyline()) for j in range(len(pieces))])

    for k, (name, support) in enumerate(zip(model.names("supports"), model.supports, strict=True)):
        if support.footprint:
            yield name, geometry.polygon(support.footprint), 0.0
        elif isinstance(support, EdgeSupport | LineSupport) and support.fix != "symmetry":
            yield name, axis("supports", k), support.width / 2
        elif support.is_local:
            yield name, shapely.Point(pairs(plan.vertices[plan.vertex_of["supports", k]])), 0.0
    for k, (name, beam) in enumerate(zip(model.names("beams"), model.beams, strict=True)):
        yield name, axis("beams", k), beam.width / 2


def _stopping_short(plan: Plan) -> Iterator[Notice]:
    """Ends that meet nothing, though they are at or near the face of a column, a wall or another beam."""
    model, geometry = plan.model, plan.geometry
    walls = [k for k, support in enumerate(model.supports) if isinstance(support, EdgeSupport | LineSupport)]
    bearing = np.concatenate([[], *(plan.pieces_of(("supports", k)) for k in walls), *plan.carried.values()])
    posts = [vertex for place, vertex in plan.vertex_of.items() if place[0] == "supports" and len(place) == 2]
    count = np.bincount(plan.ends[plan.beam_pieces].ravel(), minlength=len(plan.vertices))
    borne = count > 2
    borne[np.r_[plan.ends[bearing.astype(int)].ravel(), posts].astype(int)] = True
    if (borne | (count != 1)).all():
        return
    names, figures, halves = zip(*_bearers(plan), strict=True)
    found = {}
    for k, name in enumerate(model.names("beams")):
        own = np.unique(plan.ends[plan.pieces_of(("beams", k))])
        to_bearer = np.abs(plan.vertices[own, None] - plan.vertices[own[borne[own]]]).min(axis=1, initial=np.inf)
        for vertex in own[(count[own] == 1) & (to_bearer > OVERSHOOT * model.plate.thickness)]:
            gaps = shapely.distance(shapely.Point(pairs(plan.vertices[vertex])), figures) - halves
            gaps[len(names) - len(model.beams) + k] = np.inf
            if np.nanmin(gaps) < SHORT * model.plate.thickness:
                found[complex(plan.vertices[vertex])] = name, names[np.nanargmin(gaps)]
    if found:
        where = listed((f'"{beam}" at {geometry.describe(z)}, by "{by}"' for z, (beam, by) in found.items()), 4)
        message = (
            f"These beams stop just short of what should carry them, and so hang from the slab alone: {where}. "
            "Draw a beam to the centre of a column, and to the axis of a wall or another beam."
        )
        beams = tuple(dict.fromkeys(beam for beam, _ in found.values()))
        yield Notice("beam-stops-short", message, geometry.coordinates(next(iter(found))), beams)


def _off_centre(plan: Plan) -> Iterator[Notice]:
    geometry, found = plan.geometry, {}
    for k, pieces in plan.carried.items():
        footprint, own = geometry.polygon(plan.model.supports[k].footprint), plan.pieces[pieces]
        centre, width = complex(*footprint.centroid.coords[0]), 4 * footprint.area / footprint.length
        # Beams that end at the centre of a column bear on half of it, as they are meant to.
        gap = min(abs(np.average(own.at(0.0), weights=own.length) - centre), own.distance(np.array(centre)).max())
        if gap > OFF_CENTRE * width + geometry.tolerance:
            found[plan.model.names("supports")[k]] = centre
    if found:
        message = (
            f"The beams on {quoted(found)} pass far from the centre. A column bears on the axes of its beams, so its "
            "moment from that eccentricity is left out. Centre the beams, or add that moment by hand."
        )
        yield Notice("beam-off-centre", message, geometry.coordinates(next(iter(found.values()))), tuple(found))

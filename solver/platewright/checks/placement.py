"""Whether things are where they can be: on the plate, and not on top of each other."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np
import shapely

from platewright.checks.beams import check_beams
from platewright.elements.properties import PlateProperties
from platewright.geometry import pairs
from platewright.mesh import Geometry, Plan
from platewright.model import (
    Beam,
    Column,
    EdgeSupport,
    Hinge,
    LineSupport,
    ModelError,
    Notice,
    PointSupport,
    Pressure,
    Problem,
    Settlement,
)
from platewright.model.location import lines_of
from platewright.words import listed, quoted


def _figure(geometry: Geometry, part: Any) -> shapely.Geometry | None:
    if getattr(part, "shape", None):
        return geometry.polygon(part.shape)
    if getattr(part, "edges", None) or not (lines := lines_of(geometry.model, part)):
        return None
    return (shapely.LineString if len(lines[0]) > 1 else shapely.Point)(pairs(lines[0] - geometry.origin))


def _share_on(geometry: Geometry, figure: shapely.Geometry) -> float:
    """The share of an area, a line or a point that is on the plate. Merely touching it counts as none."""
    if figure.area:
        inside = figure.intersection(geometry.body).area
        return inside / figure.area if inside > 1e-6 * min(figure.area, geometry.body.area) else 0.0
    kept = figure.intersection(geometry.body.buffer(geometry.tolerance))
    if figure.length:
        return kept.length / figure.length if kept.length > min(3 * geometry.tolerance, figure.length / 2) else 0.0
    return float(not kept.is_empty)


def _partly_off(geometry: Geometry, group: str, parts: dict[str, tuple[Any, shapely.Geometry]]) -> Iterator[Notice]:
    """Of loads or supports with their figures. A pressure is not meant to act on an opening, so that is no loss."""
    outline, shares, places = geometry.polygon(geometry.model.plate.shape), {}, []
    within_outline = outline.buffer(2 * geometry.tolerance)
    for name, (part, figure) in parts.items():
        if isinstance(part, Pressure):
            share = 0 if within_outline.contains(figure) else figure.difference(outline).area / figure.area
        else:
            share = 0 if geometry.near_body.contains(figure) else 1 - _share_on(geometry, figure)
        if share and (group == "loads" or isinstance(part, Column | LineSupport)):
            shares[name] = f"{share:.1%}" if share >= 0.001 else "under 0.1%"
            places.append(figure.intersection(geometry.near_body).representative_point())
    if not shares:
        return
    at = geometry.coordinates(complex(places[0].x, places[0].y))
    if group == "loads":
        lost = listed((f'{share} of "{name}"' for name, share in shares.items()), 4)
        yield Notice("load-outside-plate", f"Load that is off the plate was left out: {lost}.", at, tuple(shares))
    else:
        subject = f"{quoted(shares)} {'stand' if len(shares) > 1 else 'stands'}"
        message = f"{subject} partly beyond an edge. Each still carries the plate, through the part that is under it."
        yield Notice("support-outside-plate", message, at, tuple(shares))


def check_placement(geometry: Geometry) -> list[Notice]:
    """Refuses what misses the plate, and warns of loads, columns and walls that are partly off it."""
    model, outline, problems = geometry.model, geometry.polygon(geometry.model.plate.shape), []
    placed: dict[str, dict[str, tuple[Any, shapely.Geometry]]] = defaultdict(dict)
    for group in ("regions", "beams", "hinges", "supports", "loads", "probes", "sections"):
        for k, (name, part) in enumerate(zip(model.names(group), getattr(model, group), strict=True)):
            if (figure := _figure(geometry, part)) is None:
                continue
            placed[group][f"{name} ({k + 1})" if name in placed[group] else name] = part, figure
            if isinstance(part, Beam | Hinge) and figure.length <= 2 * geometry.tolerance:
                where = geometry.describe(complex(*figure.coords[0]))
                problems.append(
                    Problem((group, k), f"it has no length, at {where}; lengthen it, or remove it", part.name)
                )
            elif not _share_on(geometry, figure):
                where = "in an opening" if outline.contains(figure.centroid) else "outside the plate"
                noun = "column" if isinstance(part, Column) else group.removesuffix("s")
                problems.append(Problem((group, k), f"the {noun} lies {where}; move it onto the plate", part.name))
    for k, opening in enumerate(model.openings):
        if geometry.polygon(opening.shape).intersection(outline).area <= 1e-6 * geometry.polygon(opening.shape).area:
            message = "the opening lies outside the plate; move it onto the plate"
            problems.append(Problem(("openings", k), message, opening.name))
    problems += [*_thickness_problems(geometry), *_length_problems(geometry)]
    if problems:
        raise ModelError(problems)
    return [notice for group in ("supports", "loads") for notice in _partly_off(geometry, group, placed[group])]


def _thickness_problems(geometry: Geometry) -> Iterator[Problem]:
    properties, left, regions = PlateProperties(geometry), geometry.body, geometry.model.regions
    for zone in reversed(range(len(regions) + 1)):
        area = left.intersection(geometry.polygon(regions[zone - 1].shape)) if zone else left
        left, z = left.difference(area), shapely.get_coordinates(area) @ [1, 1j]
        thickness = properties.thickness(np.array(zone), z)
        if z.size and thickness.min() <= 1e-6 * np.abs(thickness).max():
            where = geometry.describe(z[thickness.argmin()])
            message = f"the thickness falls to {thickness.min():.3g} at {where}; make the taper gentler"
            place = ("regions", zone - 1) if zone else ("plate",)
            yield Problem((*place, "thickness_gradient"), message, regions[zone - 1].name if zone else None)


def _length_problems(geometry: Geometry) -> Iterator[Problem]:
    for k, support in enumerate(geometry.model.supports):
        if isinstance(support, EdgeSupport) and support.between:
            length = geometry.edge(*geometry.model.edges_named(support.edges)[0]).length.sum()
            if support.between[1] > length + geometry.tolerance:
                yield Problem(
                    ("supports", k, "between"), f"the edge is only {length:.6g} long; end within it", support.name
                )


def coincident_points(plan: Plan) -> dict[int, list[str]]:
    """The names of the rigid point supports at each vertex that has several."""
    model, names = plan.model, defaultdict(list)
    for k, (name, support) in enumerate(zip(model.names("supports"), model.supports, strict=True)):
        if isinstance(support, PointSupport) and not support.stiffness:
            names[plan.vertex_of["supports", k]].append(name)
    return {vertex: together for vertex, together in names.items() if len(together) > 1}


def is_rigid_column(support: object) -> bool:
    return isinstance(support, Column) and not (support.stiffness or support.storeys)


def check_overlaps(plan: Plan) -> None:
    """Refuses supports whose reactions would not be unique, and those that have nothing left to hold."""
    check_beams(plan)
    geometry, problems = plan.geometry, []
    model, names = geometry.model, geometry.model.names("supports")
    for group in ("supports", "loads"):
        for k, part in enumerate(getattr(model, group)):
            if (hasattr(part, "edges") or isinstance(part, LineSupport)) and not plan.pieces_of((group, k)).size:
                message = "it has no length on the plate; lengthen it, or move the opening that takes its place"
                problems.append(Problem((group, k), message, part.name))
    doubled = {name for together in coincident_points(plan).values() for name in together}
    for k, load in enumerate(model.loads):
        if isinstance(load, Settlement) and load.support in doubled:
            message = f'another rigid support stands where "{load.support}" does, so it cannot settle; keep one of them'
            problems.append(Problem(("loads", k), message, load.name))
    lines = {
        k: plan.pieces_of(("supports", k))
        for k, support in enumerate(model.supports)
        if isinstance(support, EdgeSupport | LineSupport) and support.is_rigid
    }
    clashes = [(a, b, "length") for a, b in combinations(lines, 2) if np.intersect1d(lines[a], lines[b]).size]
    columns = [k for k, s in enumerate(model.supports) if is_rigid_column(s)]
    feet = (geometry.polygon(model.supports[k].footprint) & geometry.body for k in columns)
    cores = [foot.buffer(-2 * geometry.tolerance) for foot in feet]
    tree = shapely.STRtree(cores)
    overlapping = tree.query(np.array(cores, dtype=object), "intersects").T
    clashes += [(columns[a], columns[b], "area") for a, b in overlapping if a < b]
    for k, pieces in lines.items():
        straight = plan.pieces[pieces[plan.pieces.turn[pieces] == 0]]
        under = tree.query(shapely.linestrings(pairs(np.c_[straight.start, straight.end])), "intersects")[1]
        clashes += [(k, columns[column], "length") for column in np.unique(under)]
    for k, pieces in lines.items():
        held = (c for c in columns if c in plan.carried and np.isin(plan.carried[c], pieces).all())
        clashes += [(k, column, "length") for column in held if (k, column, "length") not in clashes]
    for a, b, what in clashes:
        cure = "remove or move one, or give one a stiffness"
        message = f'it holds the same {what} as "{names[a]}", so their reactions are not unique; {cure}'
        problems.append(Problem(("supports", b), message, names[b]))
    if problems:
        raise ModelError(problems)

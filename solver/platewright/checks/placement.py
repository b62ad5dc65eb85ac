"""Whether things are where they can be: on the plate, and not on top of each other."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import Any

import numpy as np
import shapely

from platewright.elements.slab import Slab
from platewright.equations.restraints import rigid_fix
from platewright.geometry import pairs
from platewright.mesh import Plan, Site
from platewright.model import Column, EdgeSupport, LineSupport, ModelError, Notice, PointSupport, Problem, Settlement
from platewright.model.location import lines_of


def _figure(site: Site, part: Any) -> shapely.Geometry | None:
    if getattr(part, "shape", None):
        return site.polygon(part.shape)
    if hasattr(part, "edges") or not (lines := lines_of(site.model, part)):
        return None
    return (shapely.LineString if len(lines[0]) > 1 else shapely.Point)(pairs(lines[0] - site.origin))


def _share_on(site: Site, figure: shapely.Geometry) -> float:
    """The share of an area, a line or a point that is on the plate. Merely touching it counts as none."""
    if figure.area:
        inside = figure.intersection(site.body).area
        return inside / figure.area if inside > 1e-6 * min(figure.area, site.body.area) else 0.0
    kept = figure.intersection(site.body.buffer(site.tolerance))
    if figure.length:
        return kept.length / figure.length if kept.length > min(3 * site.tolerance, figure.length / 2) else 0.0
    return float(not kept.is_empty)


def check_placement(site: Site) -> list[Notice]:
    """Refuses what misses the plate, and warns of loads, columns and walls that are partly off it."""
    model, outline, problems, notices = site.model, site.polygon(site.model.plate.shape), [], []
    for group in ("regions", "supports", "loads", "probes", "sections"):
        for k, (name, part) in enumerate(zip(model.names(group), getattr(model, group), strict=True)):
            if (figure := _figure(site, part)) is None:
                continue
            share, noun = _share_on(site, figure), group.removesuffix("s")
            if not share:
                where = "in an opening" if outline.contains(figure.centroid) else "outside the plate"
                message = f"the {'column' if isinstance(part, Column) else noun} lies {where}; move it onto the plate"
                problems.append(Problem((group, k), message, part.name))
            elif (group == "loads" or isinstance(part, Column | LineSupport)) and not site.near_body.contains(figure):
                message = f'{1 - share:.1%} of the {noun} "{name}" is off the plate, and was left out.'
                at = figure.intersection(site.near_body).representative_point()
                notices.append(Notice(f"{noun}-outside-plate", message, site.coordinates(complex(at.x, at.y))))
    for k, opening in enumerate(model.openings):
        if site.polygon(opening.shape).intersection(outline).area <= 1e-6 * site.polygon(opening.shape).area:
            problems.append(
                Problem(("openings", k), "the opening lies outside the plate; move it onto the plate", opening.name)
            )
    problems += [*_thickness_problems(site), *_length_problems(site)]
    if problems:
        raise ModelError(problems)
    return notices


def _thickness_problems(site: Site) -> Iterator[Problem]:
    slab, left, regions = Slab(site), site.body, site.model.regions
    for zone in reversed(range(len(regions) + 1)):
        area = left.intersection(site.polygon(regions[zone - 1].shape)) if zone else left
        left, z = left.difference(area), shapely.get_coordinates(area) @ [1, 1j]
        thickness = slab.thickness(np.array(zone), z)
        if z.size and thickness.min() <= 1e-6 * np.abs(thickness).max():
            where = site.describe(z[thickness.argmin()])
            message = f"the thickness falls to {thickness.min():.3g} at {where}; make the taper gentler"
            place = ("regions", zone - 1) if zone else ("plate",)
            yield Problem((*place, "thickness_gradient"), message, regions[zone - 1].name if zone else None)


def _length_problems(site: Site) -> Iterator[Problem]:
    for k, support in enumerate(site.model.supports):
        if isinstance(support, EdgeSupport) and support.between:
            length = site.edge(*site.model.edges_named(support.edges)[0]).length.sum()
            if support.between[1] > length + site.tolerance:
                yield Problem(
                    ("supports", k, "between"), f"the edge is only {length:.6g} long; end within it", support.name
                )


def coincident_points(plan: Plan) -> dict[int, list[str]]:
    """The names of the rigid point supports at each vertex that has several."""
    model, names = plan.site.model, defaultdict(list)
    for k, (name, support) in enumerate(zip(model.names("supports"), model.supports, strict=True)):
        if isinstance(support, PointSupport) and not support.stiffness:
            names[plan.vertex_of["supports", k]].append(name)
    return {vertex: together for vertex, together in names.items() if len(together) > 1}


def check_overlaps(plan: Plan) -> None:
    """Refuses supports whose reactions would not be unique, and those that have nothing left to hold."""
    site, problems = plan.site, []
    model, names = site.model, site.model.names("supports")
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
        if isinstance(support, EdgeSupport | LineSupport) and rigid_fix(support) not in (None, "symmetry")
    }
    clashes = [(a, b, "length") for a, b in combinations(lines, 2) if np.intersect1d(lines[a], lines[b]).size]
    columns = [
        k for k, s in enumerate(model.supports) if isinstance(s, Column) and not (s.stiffness or s.below or s.above)
    ]
    cores = [site.polygon(model.supports[k].shape).intersection(site.body).buffer(-2 * site.tolerance) for k in columns]  # type: ignore[union-attr]
    tree = shapely.STRtree(cores)
    clashes += [
        (columns[a], columns[b], "area") for a, b in tree.query(np.array(cores, dtype=object), "intersects").T if a < b
    ]
    for k, pieces in lines.items():
        straight = plan.pieces[pieces[plan.pieces.turn[pieces] == 0]]
        under = tree.query(shapely.linestrings(pairs(np.c_[straight.start, straight.end])), "intersects")[1]
        clashes += [(k, columns[column], "length") for column in np.unique(under)]
    for a, b, what in clashes:
        cure = "remove or move one, or give one a stiffness"
        message = f'it holds the same {what} as "{names[a]}", so their reactions are not unique; {cure}'
        problems.append(Problem(("supports", b), message, names[b]))
    if problems:
        raise ModelError(problems)

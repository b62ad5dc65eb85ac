"""The points at which the exact solution is singular or nearly so, found before anything is solved."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from platewright.adaptivity.joints import (
    STRAIGHT,
    mirrored,
    rough_hinges,
    rough_joints,
    stiff_in_torsion,
    turned_by_columns,
)
from platewright.adaptivity.wedge import SMOOTH, Ray, exponents
from platewright.elements.properties import PlateProperties, strain_rotation, vector_rotation
from platewright.equations.boundary_conditions import loose_pieces, piece_holds
from platewright.geometry import Array
from platewright.mesh import Plan
from platewright.model import (
    EdgeLoad,
    EdgeSupport,
    LineLoad,
    LineSupport,
    PointLoad,
    PointSupport,
    Settlement,
)
from platewright.results.features import COLUMN_FACE, JOINT, POINT_LOAD, POINT_MOMENT, POINT_SUPPORT, Singularity
from platewright.results.stations import Stations

CORNER, HEATED_CORNER = "a corner", "a corner under temperature"
ELASTIC_END = 0.9
"""Its moments go as r log r, like those at the end of a line load. But a wall bears hardest at its end."""
HINGE_END = "the end or corner of a hinge"
AT_FACES = 0.75
"""The moments beside a beam go as r log r at the face of a column, but so strongly that they count as steep."""
_CUSP = 0.02  # radians


def singularities(plan: Plan, properties: PlateProperties, thick: bool) -> tuple[Singularity, ...]:
    """Every vertex that deserves smaller elements, with the worst behaviour that its corner and its loads allow."""
    holds, found = piece_holds(plan), dict[int, Singularity]()
    held = set(plan.ends[holds[:, 0]].ravel().tolist())
    holds[loose_pieces(plan), 0] = True  # they may bear anywhere
    holds[plan.beam_pieces, :2] = True  # close to a point, a beam is far stiffer than the slab
    holds[stiff := stiff_in_torsion(plan, properties), 2] = True
    sectors, joints = _Sectors(plan, properties, holds, plan.hinge_pieces), rough_joints(plan, stiff, thick)
    on_beams = set(plan.ends[plan.beam_pieces].ravel().tolist())
    stranded = np.setdiff1d(plan.ends, plan.faces.vertex[plan.faces.zone >= 0])  # in a sliver that was closed
    for vertex in np.setdiff1d(np.flatnonzero(plan.firm_vertices), stranded).tolist():
        found[vertex] = plain = Singularity(vertex, "", (SMOOTH,) * 3, SMOOTH, vertex in held)
        for fan in sectors.fans(vertex):
            for point in _corner(plain, *sectors.wedge(fan), thick, properties.alpha.any()):
                found[vertex] = _worse(found[vertex], point)
        if joints[vertex]:
            jump = replace(plain, cause=JOINT, powers=(SMOOTH, 0, 0 if thick else -1), energy=1)
            found[vertex] = _worse(found[vertex], jump)
        if found[vertex].cause and vertex in on_beams:
            found[vertex] = replace(found[vertex], cause=JOINT)
    for point in (_through_beams(plan, point) for point in _concentrations(plan, thick)):
        if point.vertex in found and not (point.vertex in held and point.cause in (POINT_LOAD, POINT_SUPPORT)):
            found[point.vertex] = _worse(found[point.vertex], point)  # else the wall takes it
    for point in _in_plane(plan, properties) if plan.model.stretches else ():
        if point.vertex in found:
            found[point.vertex] = _worse(found[point.vertex], point)
    return tuple(point for point in found.values() if point.cause)


def _in_plane(plan: Plan, properties: PlateProperties) -> Iterator[Singularity]:
    """The motion in the plane obeys the same equations as a thick plate's rotation, and a beam holds it along itself.

    A rib that bends a little pushes sideways on one point of the slab, which yields without end: that settles slowly.
    """
    holds = np.zeros((len(plan.pieces), 3), dtype=bool)
    holds[plan.beam_pieces, 1] = True
    for k, support in enumerate(plan.model.supports):
        if (fix := getattr(support, "fix", None)) in ("clamped", "symmetry"):
            holds[plan.pieces_of(("supports", k))] |= (False, fix == "clamped", True)
    sectors = _Sectors(plan, properties, holds, hinges=np.zeros(0, dtype=int))
    for vertex in np.unique(plan.ends[holds.any(axis=1)]).tolist():
        for fan in sectors.fans(vertex):
            rays = _without_cusps(sectors.wedge(fan)[0])
            if rays and not _runs_straight_on(rays) and (power := exponents(rays, True).moment) < 0:
                cause = JOINT if vertex in plan.ends[plan.beam_pieces] else _describe(rays)
                yield Singularity(vertex, cause, (SMOOTH, 0, SMOOTH), power + 1, False)


def _corner(
    plain: Singularity, drawn: tuple[Ray, ...], kinked: bool, thick: bool, heated: bool
) -> Iterator[Singularity]:
    rays = _without_cusps(drawn)
    if rays and not _runs_straight_on(rays):
        power = exponents(rays, thick)
        yield replace(plain, cause=_describe(rays), powers=(SMOOTH, power.moment, power.shear), energy=power.energy)
        if heated and power.moment > 0:
            yield replace(plain, cause=HEATED_CORNER, powers=(SMOOTH, 0, -1), energy=1)
    elif kinked:
        # A simply supported edge bends by its slope times its own curvature, so the moment along it jumps.
        simple = plain.held and not any(ray.holds[2] for ray in rays)
        powers = (SMOOTH, 0.5, 0.5 if thick else -1) if simple else (SMOOTH, 1, 0.5 * thick)
        yield replace(plain, cause="a change of curvature in an edge", powers=powers, energy=1.5)
    if len(rays) < len(drawn) and not thick:  # shears are slopes of moments, and the sliver has no width
        yield replace(plain, cause="a cusp", powers=(SMOOTH, SMOOTH, 0), energy=SMOOTH)


def _through_beams(plan: Plan, point: Singularity) -> Singularity:
    """A force that stands on a beam reaches the slab as a line load does."""
    if point.cause in (POINT_LOAD, POINT_SUPPORT) and point.vertex in plan.ends[plan.beam_pieces]:
        return replace(point, powers=(SMOOTH, 1, 0), energy=1.5, loads=())
    return point


def _worse(one: Singularity, other: Singularity) -> Singularity:
    w, moment, shear = np.minimum(one.powers, other.powers).tolist()
    cause = other.cause if other.powers < one.powers or not one.cause else one.cause
    energy, held = min(one.energy, other.energy), one.held or other.held
    return Singularity(one.vertex, cause, (w, moment, shear), energy, held, one.loads + other.loads)


class _Sectors:
    """For each ray of the plan: what holds it, and what the sector to its left is made of."""

    def __init__(self, plan: Plan, properties: PlateProperties, holds: Array, hinges: Array) -> None:
        self.faces, self.size, self.holds = plan.faces, plan.size, np.repeat(holds, 2, axis=0)
        zone, z = plan.faces.zone, plan.vertices[plan.faces.vertex]
        self.rigidity = properties.rigidity(zone, z)
        self.hinged = np.repeat(np.isin(np.arange(len(holds)), hinges), 2)
        self.stepped = properties.steps(zone, zone[np.arange(len(zone)) ^ 1], z)

    def fans(self, vertex: int) -> list[Array]:
        """The rays round each part of the plate at a vertex. A fan that is closed ends with its first ray again."""
        rays = self.faces.round[vertex]
        on_plate = self.faces.zone[rays] >= 0
        if on_plate.all():
            return [np.r_[rays, rays[:1]]] if len(rays) else []
        rays = np.roll(rays, -1 - on_plate.argmin())
        return [fan for fan in np.split(rays, np.flatnonzero(self.faces.zone[rays] < 0) + 1) if len(fan) > 1]

    def wedge(self, fan: Array) -> tuple[tuple[Ray, ...], bool]:
        """Its edges, walls and steps, measured from the first; and whether the curvatures of its edges differ."""
        closed, directions, held = fan[0] == fan[-1], self.faces.direction[fan], self.holds[fan]
        matters = (held.any(axis=1) | self.stepped[fan] | self.hinged[fan])[:-1]
        matters[0] |= not closed
        if not matters.any():
            return (), False
        chosen = np.flatnonzero(matters)
        first, rigidity = chosen[0], self.rigidity[fan[chosen]]
        angles = np.r_[0, np.cumsum((np.angle(directions[1:] / directions[:-1]) + 0.1) % (2 * np.pi) - 0.1)]
        strain, vector = strain_rotation(-np.angle(directions[first])), vector_rotation(-np.angle(directions[first]))
        moduli = np.c_[
            (strain.T @ rigidity[:, :3, :3] @ strain).reshape(-1, 9) / rigidity[0, 0, 0],
            (vector.T @ rigidity[:, 3:, 3:] @ vector).reshape(-1, 4) / rigidity[0, 3, 3],
        ]
        rays = [
            Ray(
                _rounded(angles[k] - angles[first]),
                tuple(held[k].tolist()),
                tuple(float(f"{m:.7g}") for m in own),
                bool(self.hinged[fan[k]]),
            )
            for k, own in zip(chosen, moduli.round(12).tolist(), strict=True)
        ]
        end = replace(rays[0], angle=2 * np.pi) if closed else Ray(_rounded(angles[-1]), tuple(held[-1].tolist()), ())
        return (*rays, end), not closed and abs(self.faces.curvature[fan[[0, -1]]].sum()) * self.size > 0.01


def _rounded(angle: float) -> float:
    """So that corners which are alike share their exponents."""
    return round(float(angle), 6)


def _without_cusps(rays: tuple[Ray, ...]) -> tuple[Ray, ...]:
    """Two rays that leave in one direction act as one, with the holds of both."""
    kept = list(rays[:1])
    for ray in rays[1:]:
        if ray.angle - kept[-1].angle > _CUSP:
            kept.append(ray)
        else:
            w, twist, tilt = np.logical_or(ray.holds, kept[-1].holds).tolist()
            kept[-1] = Ray(
                ray.angle if len(kept) > 1 else kept[0].angle,
                (w, twist, tilt),
                ray.moduli,
                ray.hinged or kept[-1].hinged,
            )
    return tuple(kept) if len(kept) > 1 else ()


def _runs_straight_on(rays: tuple[Ray, ...]) -> bool:
    fan = rays[:-1] if rays[-1].moduli else rays
    if len(fan) == 1:  # the tip of a wall, unless nothing is held
        return not (any(fan[0].holds) or fan[0].hinged)
    alike = fan[0].holds == fan[1].holds and fan[0].hinged == fan[1].hinged
    return len(fan) == 2 and abs(fan[1].angle - np.pi) < STRAIGHT and alike


def _describe(rays: tuple[Ray, ...]) -> str:
    if any(ray.hinged for ray in rays):
        return HINGE_END
    if rays[-1].moduli or len(rays) > 2:
        inner = rays[:-1] if rays[-1].moduli else rays[1:-1]
        return "the end or corner of a wall" if any(any(ray.holds) for ray in inner) else "the corner of a region"
    if abs(rays[1].angle - np.pi) < STRAIGHT:
        return "a change of support"
    if rays[1].angle > np.pi:
        return "a re-entrant corner"
    return "an obtuse corner" if rays[1].angle > np.pi / 2 + STRAIGHT else CORNER


def _concentrations(plan: Plan, thick: bool) -> Iterator[Singularity]:
    """The vertices at which a load or a support is concentrated, or stops short."""
    model, w = plan.model, 0 if thick else SMOOTH
    powers: tuple[float, float, float]
    for k, load in enumerate(model.loads):
        if isinstance(load, PointLoad) and load.at and (load.force or any(load.moment)):
            vertex, couple = plan.vertex_of["loads", k], any(load.moment)
            powers = (w, -1, -2) if couple else (w, 0, -1)
            # A force on a corner of the plate may be carried by twisting alone, so only the solves can tell.
            sure = () if plan.bends(np.flatnonzero(plan.firm))[vertex] > STRAIGHT and not couple else (load,)
            energy = 0 if thick and load.case in model.analysis.mass else 1
            yield Singularity(vertex, POINT_MOMENT if couple else POINT_LOAD, powers, energy, False, sure)
        elif isinstance(load, LineLoad | EdgeLoad):
            powers = (SMOOTH, 0, -1) if getattr(load, "moment", 0) else (SMOOTH, 1, 0)
            pieces = plan.pieces_of(("loads", k))
            for vertex in np.flatnonzero((plan.bends(pieces) > STRAIGHT) & ~mirrored(plan, pieces)).tolist():
                yield Singularity(vertex, "the end or corner of a line load", powers, 1.5, False)
            across = np.intersect1d(plan.ends[np.setdiff1d(pieces, plan.beam_pieces)], plan.ends[plan.beam_pieces])
            yield from (
                Singularity(vertex, "a line load across a beam", powers, 1.5, False) for vertex in across.tolist()
            )
    for k, support in enumerate(model.supports):
        if isinstance(support, PointSupport):  # in thick theory it sinks in without end, and sheds its load
            yield Singularity(plan.vertex_of["supports", k], POINT_SUPPORT, (w, 0, -1), 0 if thick else 1, False)
        elif isinstance(support, EdgeSupport | LineSupport) and (support.is_elastic or support.resists_turning):
            powers = (SMOOTH, 0, -1) if support.resists_turning else (SMOOTH, ELASTIC_END, 0)
            for vertex in np.flatnonzero(plan.bends(plan.pieces_of(("supports", k))) > STRAIGHT).tolist():
                yield Singularity(vertex, "the end or corner of an elastic support", powers, 1.5, False)
    for vertex in np.flatnonzero(plan.bends(turned_by_columns(plan)) > STRAIGHT).tolist():
        yield Singularity(vertex, COLUMN_FACE, (SMOOTH, AT_FACES, 1), 2, False)
    for vertex in np.flatnonzero(rough_hinges(plan)).tolist():
        yield Singularity(vertex, HINGE_END, (SMOOTH, 0, 0 if thick else -1), 1, False)
    stations = Stations(plan)
    support, vertex = stations.corners.T
    sinking = [model.names("supports").index(load.support) for load in model.loads if isinstance(load, Settlement)]
    for shared in np.unique(vertex[np.isin(support, sinking) & stations.shared]):
        yield Singularity(int(shared), "the meeting of supports that settle unequally", (0.5, -2, -3), 0.5, True)

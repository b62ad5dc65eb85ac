"""The model as lines and points in plan: all that a mesh has to follow.

Coordinates are measured from the middle of the plate, so that survey coordinates cost no digits.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from platewright.geometry import Array, Curves, crossings, pairs, points_near
from platewright.mesh.arrangement import arrange
from platewright.mesh.boundaries import Boundaries
from platewright.mesh.faces import Faces
from platewright.model import Beam, EdgeLoad, EdgeSupport, Model, Pressure
from platewright.model.errors import Place, refusal
from platewright.model.location import axis_of, curves_of, outlines_of
from platewright.model.shapes import edge_curves, loop, path

TOLERANCE = 1e-4
"""Features closer than this share of the plate's size are taken to meet: a thinner sliver drowns in round-off."""
BESIDE = 0.5
"""In thicknesses of the plate."""
CRUMB = 1e-5
"""A part that openings cut off, with less than this share of the area, was never meant to be there."""


class Geometry:
    """Where the plate is: its body, its size and the origin of the analysis."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._polygons: dict[Any, shapely.Polygon] = {}
        outline = model.plate.shape.outline()
        low, high = outline.min(axis=0), outline.max(axis=0)
        self.origin = complex(*(low + high) / 2)
        self.size = float((high - low).max())
        self.tolerance = TOLERANCE * self.size
        openings = shapely.union_all([self.polygon(opening.shape) for opening in model.openings])
        self.body = self.polygon(model.plate.shape).difference(openings)
        cores = shapely.get_parts(self.body.buffer(-self.tolerance / 2, join_style="mitre"))
        crumbs = cores[shapely.area(cores) < CRUMB * self.body.area]
        if 0 < len(crumbs) < len(cores):
            self.body = self.body.difference(shapely.union_all(crumbs).buffer(self.tolerance, join_style="mitre"))
        if self.body.buffer(-self.tolerance).is_empty:
            if model.openings:
                raise refusal(("openings",), "nothing is left of the plate; make the openings smaller")
            raise refusal(("plate", "shape"), "the plate is over 5000 times as long as it is wide; check its units")
        self.near_body = self.body.buffer(2 * self.tolerance)

    def point(self, at: tuple[float, float]) -> complex:
        return complex(*at) - self.origin

    def coordinates(self, z: complex) -> tuple[float, float]:
        digits = 12 - int(np.floor(np.log10(self.size)))
        return round(float((z + self.origin).real), digits) + 0, round(float((z + self.origin).imag), digits) + 0

    def describe(self, z: complex) -> str:
        """A point for a message, to the tolerance."""
        digits = max(0, 3 - int(np.floor(np.log10(self.size))))
        return "({:.12g}, {:.12g})".format(*(round(value, digits) + 0 for value in self.coordinates(z)))

    def loop(self, shape: Any) -> Curves:
        return loop(shape).moved(-self.origin)

    def path(self, points: Sequence[Sequence[float]]) -> Curves:
        return path(points).moved(-self.origin)

    def polygon(self, shape: Any) -> shapely.Polygon:
        if shape not in self._polygons:
            self._polygons[shape] = shapely.make_valid(self.loop(shape).polygon())
        return self._polygons[shape]

    def holds(self, z: Array) -> Array:
        """Whether points are on the plate, give or take the tolerance."""
        return shapely.intersects_xy(self.near_body, np.real(z), np.imag(z))

    def edge(self, ring: int, number: int) -> Curves:
        return edge_curves(outlines_of(self.model)[ring])[number].moved(-self.origin)

    def axis(self, beam: int) -> Curves:
        return axis_of(self.model, self.model.beams[beam]).moved(-self.origin)

    @cached_property
    def axes(self) -> Curves:
        """Of all the beams, if there are any."""
        return Curves.joined(self.axis(k) for k in range(len(self.model.beams)))

    def zone_at(self, z: Array) -> Array:
        """0 in the plain plate, k in the k-th region; the later of two regions wins."""
        zone = np.zeros(len(z), dtype=int)
        for k, region in enumerate(self.model.regions, start=1):
            zone[shapely.contains_xy(self.polygon(region.shape), z.real, z.imag)] = k
        return zone

    @cached_property
    def probes(self) -> Array:
        return np.array([self.point(probe.at) for probe in self.model.probes], dtype=complex)

    @cached_property
    def stations(self) -> Array:
        """Of all the beams."""
        found = [self.axis(k).along(np.array(beam.stations)) for k, beam in enumerate(self.model.beams)]
        return np.concatenate([np.zeros(0, dtype=complex), *found])

    @cached_property
    def scatter(self) -> Array:
        """Points spread evenly over the plate."""
        x, y = np.linspace(self.body.bounds[:2], self.body.bounds[2:], 23)[1:-1].T
        z, inside = (x[:, None] + 1j * y).ravel(), self.body.representative_point()
        return np.r_[z[shapely.contains_xy(self.body, z.real, z.imag)], complex(inside.x, inside.y)]

    @cached_property
    def width(self) -> float:
        """The side of a square, the diameter of a circle, twice the width of a strip."""
        return float(4 * self.body.area / self.body.length)


class Plan(Boundaries):
    """The drawn curves cut into pieces that meet only at vertices, with the pieces and vertex of each object."""

    def __init__(self, geometry: Geometry, ignored: Collection[Place] = ()) -> None:
        self.geometry, self.ignored = geometry, ignored
        self.area, self.size, self.tolerance = geometry.body, geometry.size, geometry.tolerance
        faces = dict(_faces_under_beams(geometry))  # such a column bears on its beams, so the slab has no footprint
        drawn = [entry for entry in _drawn_curves(geometry) if entry[0] not in ignored and entry[0] not in faces]
        drawn.sort(key=lambda entry: not entry[2])
        places, chains, firm = zip(*drawn, strict=True)
        whole = Curves.joined(chains)
        curves, part_of = whole.divided(np.maximum(1, np.ceil(np.abs(whole.turn) / (np.pi / 2) - 1e-9)).astype(int))
        owner = np.repeat(np.arange(len(chains)), [len(chain) for chain in chains])[part_of]
        points = dict(_drawn_points(geometry))
        points |= {(*place, "face", k): z for place, own in faces.items() for k, z in enumerate(own.tolist())}
        found = arrange(curves, np.array(list(points.values()), dtype=complex), geometry.tolerance)

        kept = np.logical_and.reduce(geometry.holds(found.pieces.at(np.array([[-0.9], [0], [0.9]]))))
        curve, piece = found.uses[kept[found.uses[:, 1]]].T
        used, renumbered = np.unique(np.r_[found.ends[kept].ravel(), found.marks], return_inverse=True)
        self.vertices = found.vertices[used]
        self.ends = renumbered[: 2 * kept.sum()].reshape(-1, 2)
        self.pieces = found.pieces[kept]
        self.vertex_of: dict[Place, int] = dict(zip(points, renumbered[2 * kept.sum() :].tolist(), strict=True))

        piece = (np.cumsum(kept) - 1)[piece]
        self._pieces_of = {place: np.unique(piece[owner[curve] == k]) for k, place in enumerate(places)}
        self.firm = np.isin(np.arange(len(self.pieces)), piece[np.array(firm)[owner[curve]]])
        marked = np.r_[self.ends[self.firm].ravel(), list(self.vertex_of.values())]
        self.firm_vertices = np.isin(np.arange(len(self.vertices)), marked)
        areas = [place[0] == "edge" or bool(getattr(self._part(place), "shape", None)) for place in places]
        self.bounding = np.isin(np.arange(len(self.pieces)), piece[np.array(areas)[owner[curve]]])
        """Whether each piece is on the outline of an area, and no mere line."""
        self.detail = np.full(len(self.pieces), np.inf)
        np.minimum.at(self.detail, piece, curves.length[curve])

        # How far each object had to move. One that is too small to be drawn has moved by the whole tolerance.
        shift = np.full(len(curves), geometry.tolerance)
        shift[found.uses[:, 0]] = 0
        samples = found.pieces[found.uses[:, 1]].at(np.array([[-1.0], [0], [1]]))
        np.maximum.at(shift, found.uses[:, 0], curves[found.uses[:, 0]].distance(samples).max(axis=0))
        self.shift = {place: float(shift[owner == k].max(initial=0)) for k, place in enumerate(places)}
        under = {int(place[1]): self._beams_over(int(place[1])) for place in faces}
        self.carried = {support: pieces for support, pieces in under.items() if pieces.size}
        """For each column that carries beams, their pieces in its footprint."""

    @property
    def model(self) -> Model:
        return self.geometry.model

    def of(self, geometry: Geometry) -> Plan:
        """For a model in which all lies where it does in this one."""
        plan = copy(self)
        plan.geometry = geometry
        return plan

    def _part(self, place: Place) -> Any:
        return getattr(self.geometry.model, str(place[0]))[place[1]]

    def pieces_of(self, place: Place) -> Array:
        """The pieces that an object runs along or is bounded by."""
        part = self._part(place) if len(place) == 2 else None
        if getattr(part, "edges", None) and place not in self._pieces_of:
            assert isinstance(part, Beam | EdgeSupport | EdgeLoad)
            self._pieces_of[place] = self._along_edges(part)
        return self._pieces_of.get(place, np.zeros(0, dtype=int))

    def _pieces_of_all(self, group: str) -> Array:
        every = (self.pieces_of((group, k)) for k in range(len(getattr(self.model, group))))
        return np.unique(np.concatenate([np.zeros(0, dtype=int), *every]))

    @cached_property
    def beam_pieces(self) -> Array:
        return self._pieces_of_all("beams")

    @cached_property
    def hinge_pieces(self) -> Array:
        return self._pieces_of_all("hinges")

    def _beams_over(self, support: int) -> Array:
        footprint = self.geometry.polygon(self.model.supports[support].footprint).buffer(1.5 * self.tolerance)
        z = self.pieces[self.beam_pieces].at(np.array([[-1.0], [0], [1]]))
        return self.beam_pieces[np.logical_and.reduce(shapely.intersects_xy(footprint, z.real, z.imag))]

    def _along_edges(self, part: Beam | EdgeSupport | EdgeLoad) -> Array:
        edges = self.geometry.model.edges_named(part.edges or ())
        pieces = np.unique(np.concatenate([self._pieces_of["edge", *edge] for edge in edges]))
        if between := getattr(part, "between", None):
            along = _distance_along(self.geometry.edge(*edges[0]), self.pieces[pieces].at(0.0))
            return pieces[(between[0] < along) & (along < between[1])]
        return pieces

    @cached_property
    def faces(self) -> Faces:
        return Faces(self, self.geometry.zone_at)

    def bends(self, pieces: Array) -> Array:
        """(vertices,) 0 where those pieces run straight on, about the angle where they bend, and 1 at an end."""
        curves, pull = self.pieces[pieces], np.zeros(len(self.vertices), dtype=complex)
        np.add.at(pull, self.ends[pieces], np.exp(1j * np.angle(np.c_[curves.tangent(-1.0), -curves.tangent(1.0)])))
        return np.abs(pull)


def _drawn_curves(geometry: Geometry) -> Iterator[tuple[Place, Curves, bool]]:
    model = geometry.model
    for ring, shape in enumerate(outlines_of(model)):
        for number, edge in enumerate(edge_curves(shape)):
            yield ("edge", ring, number), edge.moved(-geometry.origin), True
    for group in ("supports", "beams", "hinges", "regions", "loads"):
        for k, part in enumerate(getattr(model, group)):
            for chain in () if getattr(part, "edges", None) else curves_of(model, part):
                chain = chain.moved(-geometry.origin)
                if isinstance(part, Pressure) and (beside := _beside_beams(geometry, chain)).any():
                    yield (group, k, "in part"), chain[~beside], False
                else:
                    yield (group, k), chain, group == "regions" or hasattr(part, "points")


def _beside_beams(geometry: Geometry, outline: Curves) -> Array:
    """The sides of a pressure that run so close to a beam that following them too would only make slivers."""
    if not geometry.model.beams:
        return np.zeros(len(outline), dtype=bool)
    gaps = geometry.axes[:, None, None].distance(outline[:, None].at(np.linspace(-0.95, 0.95, 20))).min(axis=0)
    near = gaps < BESIDE * geometry.model.plate.thickness
    return (near.mean(axis=1) > 0.7) & (near & (gaps > geometry.tolerance / 2)).any(axis=1)


def _drawn_points(geometry: Geometry) -> Iterator[tuple[Place, complex]]:
    for group in ("supports", "loads"):
        for k, part in enumerate(getattr(geometry.model, group)):
            if getattr(part, "at", None):
                yield (group, k), geometry.point(part.at)
            for chain in curves_of(geometry.model, part) if getattr(part, "between", None) else ():
                ends = np.array([chain.start[0], chain.end[-1]]) - geometry.origin
                yield from (((group, k, end), complex(z)) for end, z in enumerate(ends) if geometry.holds(z))


def _faces_under_beams(geometry: Geometry) -> Iterator[tuple[Place, Array]]:
    """For each column that has some length of a beam's axis in or on its footprint, where axes leave that."""
    model, hair = geometry.model, geometry.tolerance
    if not model.beams:
        return
    axes = geometry.axes
    lines = shapely.STRtree([shapely.LineString(pairs(axes[k : k + 1].polyline())) for k in range(len(axes))])
    for k, support in enumerate(model.supports):
        if support.footprint:
            footprint, outline = geometry.polygon(support.footprint).buffer(hair), geometry.loop(support.footprint)
            near = lines.query(footprint, "intersects")
            if shapely.length(shapely.intersection(lines.geometries[near], footprint)).max(initial=0) > 4 * hair:
                corners = outline.start[points_near(axes[near], outline.start, hair)[1]]
                faces = np.r_[corners, crossings(axes[near], outline, hair)[2]]
                yield ("supports", k), faces[geometry.holds(faces)]


def _distance_along(edge: Curves, z: Array) -> Array:
    curve = edge[:, None].distance(z).argmin(axis=0)
    return (curve + (edge[curve].nearest(z) + 1) / 2) * edge.length[0]

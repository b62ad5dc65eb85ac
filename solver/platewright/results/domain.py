"""The meshed plate as results see it: where fields jump, where they may be unbounded, and where they are drawn."""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse

from platewright.elements.trefftz import Layer
from platewright.geometry import Array, Curves, close_pairs, pairs
from platewright.mesh import Mesh
from platewright.mesh.locate import locate
from platewright.polynomials import CORNERS, square
from platewright.results.beam_lines import BeamLines
from platewright.results.design_bands import DesignBands
from platewright.results.features import Features
from platewright.results.fields import COLUMN_GROUP, COLUMNS
from platewright.results.jumps import QUARTER_SAMPLES, SAMPLES, jump_matrix


@dataclass(frozen=True)
class Surface:
    """The plate cut finely for drawing. No point is shared by two elements, so that a jump stays sharp."""

    points: Array  # (points, 2)
    triangles: Array  # (triangles, 3) indices of points, anticlockwise
    mesh_lines: Array  # (edges, n) indices of the points along each edge of the mesh
    outline: Array  # (edges, n) the same for the edges on the boundary


@dataclass(frozen=True)
class Spots:
    """Points, found in the mesh. One on an edge has a row for each element beside it."""

    z: Array
    on_jump: Array  # (points,)
    point: Array  # (rows,)
    element: Array
    reference: Array

    @cached_property
    def elements(self) -> Array:
        """One for each point; any, for a point off the plate."""
        elements = np.zeros(self.z.shape, dtype=int)
        elements.flat[self.point] = self.element
        return elements


@dataclass(frozen=True, eq=False)
class Domain(Features):
    mesh: Mesh
    has_edge_shear: bool  # whether the bands are in the shear field; if not, a section adds them as forces
    solid: Layer | None

    @staticmethod
    def of(features: Features, mesh: Mesh, has_edge_shear: bool = True, solid: Layer | None = None) -> Domain:
        """A mesh that the user chose need not have a node at every singularity."""
        known = {field.name: getattr(features, field.name) for field in fields(Features)}
        noded = np.isin(features.singular_vertices, mesh.vertex)
        known["singularities"] = tuple(point for point, kept in zip(features.singularities, noded, strict=True) if kept)
        return Domain(**known, mesh=mesh, has_edge_shear=features.thick and has_edge_shear, solid=solid)

    @cached_property
    def zones(self) -> Array:
        return self.geometry.zone_at(self.mesh.anchor)

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """The fields that a solve gives."""
        return COLUMNS if self.model.stretches else COLUMNS[:6]

    @property
    def groups(self) -> Array:
        """Of each of those."""
        return COLUMN_GROUP[: len(self.columns)]

    @cached_property
    def beam_lines(self) -> BeamLines:
        return BeamLines(self, self.mesh)

    def thickness_at(self, elements: Array, z: Array) -> Array:
        return self.properties.thickness(self.zones[elements], z)

    @property
    def floor(self) -> float:
        """No bar is narrower than this share of the largest value. One solve cannot see its own round-off, nor what
        its geometry leaves out, such as the last hair of a cusp."""
        return self.model.analysis.accuracy / 100

    @property
    def band_reach(self) -> float:
        """A section that ends this near an edge is taken to cross its band of shear."""
        return max(3 * self.geometry.tolerance, self.thickness / 50)

    @cached_property
    def singularity_at(self) -> Array:
        """(nodes,) the singularity at each, or -1."""
        return self.singularity_of(self.mesh.vertex)

    @cached_property
    def singular_nodes(self) -> Array:
        return np.flatnonzero(self.singularity_at >= 0)

    @cached_property
    def innermost(self) -> Array:
        """(elements,) the singularity that an element touches, or -1."""
        return self.singularity_at[self.mesh.cells].max(axis=1)

    @cached_property
    def lone_corners(self) -> Array:
        """(elements, 4) those on an edge of the plate, or on a line where fields jump."""
        mesh = self.mesh
        return np.isin(mesh.cells, mesh.side_nodes(*np.nonzero(mesh.outer | np.isin(mesh.pieces, self.jumps))))

    @cached_property
    def soft_corners(self) -> Array:
        """(elements, 4) those of footprints, and of patches of pressure."""
        return np.append(~self.plan.firm_vertices, False)[self.mesh.vertex[self.mesh.cells]]

    @cached_property
    def corners_by_node(self) -> tuple[Array, Array]:
        """The corners, counted flat in (4, elements), in the order of their nodes; and the first of each node."""
        nodes = self.mesh.cells.T.ravel()
        order = np.argsort(nodes)
        return order, np.searchsorted(nodes[order], np.arange(len(self.mesh.nodes)))

    @cached_property
    def design_bands(self) -> DesignBands:
        return DesignBands(self, self.mesh)

    @cached_property
    def jump_matrix(self) -> sparse.csr_array:
        return jump_matrix(self.mesh, self.jumps)

    def near_singularities(self, z: Array, chosen: Array, radius: float) -> Array:
        """Whether points are within `radius` of one of the chosen singularities."""
        near = np.zeros(z.shape, dtype=bool)
        if np.any(chosen):
            near.flat[close_pairs(z.ravel(), self.singular_places[chosen], radius)[0]] = True
        return near

    @cached_property
    def sample_points(self) -> Array:
        return self.mesh.position(np.arange(len(self.mesh)), SAMPLES)

    @cached_property
    def _zoned_samples(self) -> tuple[Array, Array]:
        """Pairs of a sample, counted flat in (samples, elements), and a singularity whose zone it is in."""
        centres = self.singular_places
        near = np.unique(self.mesh.tree.query(shapely.points(pairs(centres)), "dwithin", self.zone_radius)[1])
        found, point = close_pairs(self.mesh.position(near, SAMPLES).ravel(), centres, self.zone_radius)
        row, sample = np.divmod(found, SAMPLES.size)
        return sample * len(self.mesh) + near[row], point

    def outside_zones(self, chosen: Array) -> Array:
        """(elements, samples) whether a sample is clear of the zones of the chosen singularities."""
        outside = np.ones((SAMPLES.size, len(self.mesh)), dtype=bool)
        if chosen.any():
            sample, point = self._zoned_samples
            outside.flat[sample[chosen[point]]] = False
        return outside.T

    @cached_property
    def promised(self) -> Array:
        """(elements, samples, 3) whether each group of fields is outside the zones at a sample."""
        return np.array([self.outside_zones(chosen).T for chosen in self.steep.T]).T

    @cached_property
    def promised_elements(self) -> Array:
        """(elements, 3) the same for any sample."""
        return np.logical_or.reduce(self.promised.T, axis=1).T

    @cached_property
    def promised_quarters(self) -> Array:
        """(corners, 4, elements, columns) the same for each field, at the `QUARTERS`."""
        return np.moveaxis(self.promised.T[:, QUARTER_SAMPLES][self.groups], 0, -1).copy()

    @cached_property
    def typical(self) -> Array:
        """(16, elements, columns) the same, but for the shears clear of the edge bands too."""
        typical = self.promised_quarters.reshape(16, len(self.mesh), -1).copy()
        typical[..., 4:6] &= self.clear_of_bands.T[QUARTER_SAMPLES.ravel(), :, None]
        return typical

    @cached_property
    def zoned(self) -> Array:
        """(elements,) whether any of it is in a zone."""
        return ~np.logical_and.reduce(self.promised.T, axis=(0, 1))

    def in_steep_zones(self, z: Array) -> Array:
        """(..., 3) the groups of fields that are not promised at points."""
        point, singularity = close_pairs(z.ravel(), self.singular_places, self.zone_radius)
        pair, group = np.nonzero(self.steep[singularity])
        zoned = np.zeros((z.size, 3), dtype=bool)
        zoned[point[pair], group] = True
        return zoned.reshape(*z.shape, 3)

    @cached_property
    def readable_probes(self) -> Array:
        """(probes, 3) the groups of fields that are held to the accuracy at each."""
        hair = self.geometry.tolerance
        return ~np.array([self.near_singularities(self.probes.z, ~chosen, hair) for chosen in self.readable.T]).T

    @cached_property
    def clear_of_bands(self) -> Array:
        """(elements, samples) whether a sample is away from the edge bands."""
        if not (self.thick and self.banded.size):
            return np.ones((len(self.mesh), SAMPLES.size), dtype=bool)
        curves = self.plan.pieces[self.banded]
        parts = curves.divided(np.where(curves.turn == 0, 1, 16))[0]
        lines = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(pairs(np.c_[parts.start, parts.end]))))
        bands = shapely.buffer(lines, min(1.5 * self.thickness, self.geometry.width / 8))
        near, clear = self.mesh.tree.query(bands, "intersects"), np.ones((len(self.mesh), SAMPLES.size), dtype=bool)
        z = self.mesh.position(near, SAMPLES)
        clear[near] = ~shapely.contains_xy(bands, z.real, z.imag)
        return clear

    def spots(self, z: Array, snap: bool = True) -> Spots:
        moved, on_jump = self.onto_jumps(z.ravel()) if snap else (z.ravel(), np.zeros(z.size, dtype=bool))
        if self.mesh.slack:
            moved = np.where(self.geometry.holds(moved), moved, np.nan)
        return Spots(z, on_jump, *locate(self.mesh, moved, self.geometry.tolerance))

    @cached_property
    def probes(self) -> Spots:
        return self.spots(self.geometry.probes)

    @cached_property
    def rays(self) -> tuple[Array, Spots]:
        """Rays from the singularities: the point of each, and (3, rays) spots at one, two and four steps along it."""
        elements = np.flatnonzero(self.innermost >= 0)
        point = self.innermost[elements]
        corner = self.singularity_at[self.mesh.cells[elements]].argmax(axis=1)
        rim = -CORNERS[corner, None] * np.exp(1j * np.linspace(-1.5, 1.5, 5))
        rim /= np.maximum(np.abs(rim.real), np.abs(rim.imag))  # on the two far sides, beyond which values are sound
        centre = self.mesh.sides.start[elements, corner, None]
        step = 1.3 * (self.mesh.position(elements, rim) - centre)
        return np.repeat(point, 5), self.spots(np.array([(centre + k * step).ravel() for k in (1, 2, 4)]), snap=False)

    @cached_property
    def rims(self) -> tuple[Array, Spots]:
        """The singularities that may be singular, and (points, angles) spots just outside their zones."""
        points = np.flatnonzero(self.may_be_unbounded.any(axis=1))
        circle = (1 + 1e-9) * self.zone_radius * np.exp(2j * np.pi * (np.arange(180) + 0.5) / 180)
        z = self.singular_places[points, None] + circle
        on_plate = shapely.intersects_xy(self.geometry.body, z.real, z.imag)
        return points, self.spots(np.where(on_plate, z, np.nan), snap=False)

    def onto_jumps(self, z: Array) -> tuple[Array, Array]:
        """Points, moved onto a jump if they miss it by round-off or by the snapping, and whether they are on one."""
        if not (self.jumps.size and z.size):
            return z, np.zeros(z.shape, dtype=bool)
        jumps: Curves = self.plan.pieces[self.jumps]
        reach = max(1e-6 * self.geometry.size, min(max(self.plan.shift.values()), self.geometry.tolerance))
        piece, point = shapely.STRtree(shapely.points(pairs(z))).query(jumps.boxes(reach))
        landed = jumps[piece].at(jumps[piece].nearest(z[point]))
        near = np.abs(landed - z[point]) <= reach
        moved = z.copy()
        moved[point[near]] = landed[near]
        return moved, np.isin(np.arange(len(z)), point[near])

    @cached_property
    def drawn(self) -> Array:
        """The reference points of the surface in each element."""
        return square(
            np.linspace(-1, 1, int(np.clip(np.sqrt(40_000 / len(self.mesh)), 5 if len(self.mesh) < 12_000 else 2, 17)))
        )[None]

    @cached_property
    def drawn_points(self) -> Array:
        return self.mesh.position(np.arange(len(self.mesh)), self.drawn).ravel()

    @cached_property
    def surface(self) -> Surface:
        count, n = len(self.mesh), round(self.drawn.size**0.5)
        index = np.arange(count * n * n).reshape(count, n, n)
        a, b, c, d = index[:, :-1, :-1], index[:, 1:, :-1], index[:, 1:, 1:], index[:, :-1, 1:]
        sides = np.stack([index[:, :, 0], index[:, -1], index[:, ::-1, -1], index[:, 0, ::-1]], axis=1)
        sides = sides[:, [0, 1, 2, 3] if self.mesh.corners == 4 else [0, 1, 3]]
        drawn = np.setdiff1d(np.unique(self.mesh.edges, return_index=True)[1], self.mesh.hanging.short)
        points = pairs(self.drawn_points + self.geometry.origin)
        triangles = np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)
        return Surface(points, triangles, sides.reshape(-1, n)[drawn], sides[self.mesh.outer])

"""Where beams are read: at their stations, along their diagrams, and at the samples that the accuracy is held to."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from platewright.geometry import Array, close_pairs, runs
from platewright.mesh import Mesh
from platewright.mesh.beam_sides import BeamSides
from platewright.results.features import LOGARITHMIC, Features
from platewright.results.fields import MOMENT

STEPS = 60
"""Of a diagram, across the plate's width."""


@dataclass(frozen=True)
class BeamSpots:
    """Places on beams. One between two sides has a row for each, and one off the plate has none."""

    distance: Array  # (places,) along the beam
    place: Array  # (rows,) rising
    side: Array
    s: Array

    def __len__(self) -> int:
        return len(self.distance)


@dataclass(frozen=True, eq=False)
class BeamLines:
    features: Features
    mesh: Mesh

    @cached_property
    def along(self) -> BeamSides:
        return BeamSides.of(self.features.plan, self.mesh)

    @cached_property
    def at_vertex(self) -> Array:
        """(sides, 2) the ends at which a force may jump."""
        return self.mesh.vertex[self.along.nodes] >= 0

    @cached_property
    def runs_on(self) -> Array:
        """The sides that must agree with the one before."""
        return np.flatnonzero(self.along.is_joined & ~self.at_vertex[:, 0])

    @cached_property
    def singularity(self) -> Array:
        """(sides, 2) at each end, or -1."""
        return self.features.singularity_of(self.mesh.vertex[self.along.nodes])

    @cached_property
    def powers(self) -> Array:
        """(sides, 2) of the distance in V at each end. It takes in the slab's twisting moments, and goes as they do."""
        return np.append(self.features.powers[:, MOMENT], np.inf)[self.singularity]

    @cached_property
    def in_column(self) -> Array:
        return np.isin(self.along.pieces, np.concatenate([[], *self.features.plan.carried.values()]))

    @cached_property
    def at_face(self) -> Array:
        """(sides, 2) the ends at which a beam leaves a column."""
        nodes = self.along.nodes
        return np.isin(nodes, np.intersect1d(nodes[self.in_column], nodes[~self.in_column]))

    @cached_property
    def clear(self) -> Array:
        """(sides, 2) the distances between which each is outside the zones of its own beam, where V is steep.

        A joint in a column has none, since the column's faces are read in its place.
        """
        along, radius, clear = self.along, self.features.zone_radius, self.along.span.copy()
        in_column = np.isin(along.nodes, along.nodes[self.in_column])
        steep = np.where(in_column, self.at_face & (self.powers < LOGARITHMIC), self.powers < 0.8)
        for k in np.unique(along.beam[steep.any(axis=1)]):
            own = along.beam == k
            centres = np.r_[-np.inf, np.unique(along.span[own][steep[own]]), np.inf]
            after = np.searchsorted(centres, along.span[own].mean(axis=1))
            clear[own, 0] = np.maximum(clear[own, 0], centres[after - 1] + radius)
            clear[own, 1] = np.minimum(clear[own, 1], centres[after] - radius)
        return clear

    def find(self, beam: int, distance: Array) -> BeamSpots:
        """A place that misses a vertex by round-off, or by the snapping, is on it."""
        own, hair = np.flatnonzero(self.along.beam == beam), self.features.plan.tolerance
        span, corners = self.along.span[own], np.unique(self.along.span[own][self.at_vertex[own]])
        place, corner = close_pairs(np.nan_to_num(distance, nan=-1e30) + 0j, corners + 0j, hair)
        moved = distance.astype(float)
        moved[place] = corners[corner]
        first = np.searchsorted(span[:, 1], moved - 1e-6 * hair)
        place, k = runs(np.maximum(np.searchsorted(span[:, 0], moved + 1e-6 * hair, "right") - first, 0))
        row = first[place] + k
        s = np.clip(2 * (moved[place] - span[row, 0]) / (span[row, 1] - span[row, 0]) - 1, -1, 1)
        return BeamSpots(distance, place, own[row], np.where(np.abs(s) > 1 - 1e-6, np.sign(s), s))

    @cached_property
    def stations(self) -> list[BeamSpots]:
        return [self.find(k, np.array(beam.stations)) for k, beam in enumerate(self.features.model.beams)]

    @cached_property
    def diagrams(self) -> list[BeamSpots]:
        return [self._diagram(np.flatnonzero(self.along.beam == k)) for k in range(len(self.features.model.beams))]

    def _diagram(self, own: Array) -> BeamSpots:
        """Each side gives its start and some places inside; and its end too, if a force may jump there."""
        span, geometry = self.along.span[own], self.features.geometry
        steps = np.clip(np.ceil(np.diff(span)[:, 0] * STEPS / min(geometry.width, np.ptp(span))), 1, 12).astype(int)
        row, k = runs(steps + self.at_vertex[own, 1])
        share = k / steps[row]
        distance = span[row, 0] + share * (span[row, 1] - span[row, 0])
        nodes = self.along.nodes[own[row]]
        gaps = 1 + np.flatnonzero((k[1:] == 0) & (nodes[1:, 0] != nodes[:-1, 1]))
        place = np.arange(len(row)) + np.searchsorted(gaps, np.arange(len(row)), "right")
        return BeamSpots(np.insert(distance, gaps, distance[gaps]), place, own[row], 2 * share - 1)

    def points(self, spots: BeamSpots) -> Array:
        """(places,) NaN off the plate."""
        z = np.full(len(spots), complex(np.nan, np.nan))
        z[spots.place] = self.along.curves[spots.side].at(spots.s)
        return z

    @cached_property
    def samples(self) -> BeamSpots:
        """The ends and the middle of each side."""
        side, s = np.repeat(np.arange(len(self.along)), 3), np.tile([-1.0, 0, 1], len(self.along))
        return BeamSpots((self.along.span @ [[1, 0.5, 0], [0, 0.5, 1]]).ravel(), np.arange(len(side)), side, s)

    @cached_property
    def steep_stations(self) -> Array:
        """(stations,) of all beams: those on a point at which V settles too slowly to be held to the accuracy."""
        z, slow = np.concatenate([self.points(spots) for spots in self.stations]), self.along.nodes[self.powers < 0.5]
        return np.isin(np.arange(len(z)), close_pairs(z, self.mesh.nodes[slow], self.features.plan.tolerance)[0])

    @cached_property
    def promised_sides(self) -> tuple[Array, Array]:
        """Pairs of a place, counted through the samples and then the stations, and a side that it is on."""
        every = [self.samples, *self.stations]
        first = np.cumsum([0, *map(len, every)])
        places = [start + spots.place for start, spots in zip(first, every, strict=False)]
        return np.concatenate(places), np.concatenate([spots.side for spots in every])

    @cached_property
    def zoned_samples(self) -> Array:
        centres = np.unique(self.mesh.nodes[self.along.nodes[self.powers < 0.8]])
        near = close_pairs(self.points(self.samples), centres, self.features.zone_radius)[0]
        return np.isin(np.arange(len(self.samples)), near)

    @cached_property
    def typical(self) -> Array:
        """(samples, 6) those that count for the largest of each force: the shears' are clear of zones and columns."""
        clear = ~(self.zoned_samples | self.in_column[self.samples.side])
        return clear[:, None] | np.array([True, True, False, True, True, False])

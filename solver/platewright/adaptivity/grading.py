"""The mesh of a solve: cells that shrink towards each corner, rings round singularities, and thin rows along edges."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from platewright.adaptivity.singularities import CORNER, ELASTIC_END, HEATED_CORNER
from platewright.adaptivity.sizing import free_sizes, largest_size, on_the_ground
from platewright.equations.boundary_conditions import piece_holds
from platewright.geometry import Array, Curves
from platewright.mesh import Mesh, Sizes
from platewright.mesh.bisection import Grading
from platewright.mesh.refine import add_layer, grade, reach, thinnest
from platewright.mesh.tiles import Tiling
from platewright.mesh.triangles import MeshingError
from platewright.results.design_bands import innermost_sizes
from platewright.results.features import COLUMN_FACE, JOINT, LOGARITHMIC, Features
from platewright.results.fields import MOMENT, SHEAR
from platewright.results.stations import Stations

COARSEST = 0.1
"""The accuracy that the mesh is made for, if the one for what was asked is too large. It has no rings for peaks."""
DEPTH = 22
"""In radii of a zone: the size of an innermost element whose error would be as large as the result itself."""
CORNERS, STEPS = (60, 150), (0.85, 1.1)
"""On plates with so few and so many corners, each tile is up to e to these powers as long as the one before it.

Steep steps save elements and cost patches, which pays only on a large plate, and never for a strict accuracy.
"""
CORES = {-0.1: 0.2, 0.8: 0.4, ELASTIC_END + 0.01: 0.6, 1.2: 1.5}
"""Tiles stop shrinking at this distance from a singularity, in radii of a zone, by the power of its moments."""
FOOTPRINTS = 0.75, 0.5
"""The same at the corner of a footprint, in its own sizes, for each of those steps."""
UNDER_BEAMS = 0.4
"""In radii of a zone: the same where a beam leaves a column, which is where its shear is read."""
PROBED = 0.4
"""A factor on that at 1 %, where a probe looks: the shears settle slowly at such a corner."""
TILED = 0.25
"""A plate with a smaller share of its area in tiles gets a free mesh throughout."""
OUTER_RATIO, INNER_RATIO = 0.3, 0.15
"""Of one ring to the next: gentle where the accuracy is promised, steep inside the zones."""
INSIDE = 0.5
"""The gentle rings end at this share of a zone's radius."""
STRICT = 0.35, 0.05
"""The outer ratio and that share for a strict accuracy: the error of a steep ring reaches well beyond it."""
AT_ELASTIC_ENDS = 40
"""Times the accuracy, in radii of a zone: the innermost size at the end of a wall on springs."""
BESIDE_BEAMS = 0, 3.5
"""The far and the near cut along a beam or a hinge, in lengths of decay."""
SMALLEST_HELD, SMALLEST_FREE = 1e-11, 5e-6
"""Of the plate's size. Where w is not held, its round-off swamps the bending of a smaller element."""
SMALLEST_ON_BEAMS = 1e-4
"""Of the plate's width. The round-off of a beam grows as the third power of the size, and the slab's as the second."""
SMALLEST_THICK = 2e-6
"""Of the thickness. In a smaller element the round-off of bending swamps the stiffness in shear."""
SMALLEST_READ = 2e-5
"""Of the plate's size times the accuracy. Thin theory's shears gain only round-off from a smaller element."""


@dataclass(frozen=True)
class Resolution:
    """What a mesh is made for, beyond the plan itself."""

    accuracy: float  # that the rings are to reach
    spots: Array = field(default_factory=lambda: np.zeros(0, dtype=complex))  # where the bars were too wide
    sizes: Array = field(default_factory=lambda: np.zeros(0))  # of the elements there
    scale: float = 1.0  # of the largest elements
    caution: float = 1.0  # a factor on the smallest, where round-off has proved too much

    @property
    def is_strict(self) -> bool:
        return self.accuracy < 0.003


def outer_mesh(features: Features, resolution: Resolution) -> Mesh:
    """All but the innermost rings."""
    largest, sizes = _sizes(features, resolution)
    graded = partial(_with_rings_and_rows, features=features, resolution=resolution)
    for lean in (True, False):
        tiling = Tiling(features.plan, _grading(features, resolution, largest), sizes, lean)
        if tiling.share > TILED:
            with suppress(MeshingError):
                return tiling.mesh(sizes, graded, _layer_depths(features, on_walls=False), features.singular_vertices)
        if not tiling.leans:
            break
    return free_mesh(features, resolution)


def free_mesh(features: Features, resolution: Resolution) -> Mesh:
    """The same with no tiles, and so with no hanging sides."""
    from platewright.mesh.unstructured import unstructured_mesh  # its libraries are slow to load

    return _with_rings_and_rows(unstructured_mesh(features.plan, _sizes(features, resolution)[1]), features, resolution)


def _sizes(features: Features, resolution: Resolution) -> tuple[float, Sizes]:
    """The largest, and those of a free mesh."""
    largest = resolution.scale * largest_size(features.plan)
    return largest, free_sizes(features.plan, largest).finer(resolution.spots, resolution.sizes)


def _grading(features: Features, resolution: Resolution, largest: float) -> Grading:
    plan, geometry = features.plan, features.geometry
    corners = 0 if resolution.is_strict else np.sum(~plan.firm_vertices) + len(features.singularities)
    step, footprint = (float(np.interp(corners, CORNERS, ends)) for ends in (STEPS, FOOTPRINTS))
    lengths = np.full((2, len(plan.vertices)), np.inf)
    for extreme, detail in zip(lengths, (plan.detail, -plan.detail), strict=True):
        np.minimum.at(extreme, plan.ends[~plan.firm], detail[~plan.firm, None])
    cores = np.minimum(footprint * np.sqrt(np.abs(lengths.prod(axis=0))), on_the_ground(plan) / 2)
    for pieces in plan.carried.values():
        cores[plan.ends[pieces]] = np.minimum(cores[plan.ends[pieces]], UNDER_BEAMS * features.zone_radius)
    to_probes = np.abs(plan.vertices[:, None] - geometry.probes).min(axis=1, initial=np.inf)
    seen = ~plan.firm_vertices & (to_probes < 2 * cores)
    cores[seen] *= PROBED * min(resolution.accuracy / 0.01, 1) ** 0.8
    moment = features.powers[:, MOMENT]
    own = features.zone_radius * np.select([moment < power for power in CORES], list(CORES.values()), np.inf)
    own = np.minimum(own, _inside(features, resolution, features.steep[:, MOMENT]) / 2)
    if features.thick:  # the grading must reach into the thin rows
        own = np.where(np.isfinite(own), np.minimum(own, 6 * features.thickness), own)
    own = np.minimum(own, largest / 3)
    cores[features.singular_vertices] = np.minimum(cores[features.singular_vertices], own)
    spots = np.r_[plan.vertices, resolution.spots]
    cores = np.maximum(np.r_[cores, resolution.sizes / step], 2 * geometry.tolerance)
    return Grading(spots[step * cores < largest], cores[step * cores < largest], step, largest)


def _inside(features: Features, resolution: Resolution, steep: Array) -> Array:
    """(singularities,) how small the elements must be before the rings may get steep."""
    distances = _to_probes_and_cuts(features)
    nearby = np.where(distances > features.plan.tolerance, distances, np.inf).min(axis=0)
    share = STRICT[1] if resolution.is_strict else INSIDE
    return np.where(steep, np.minimum(share * features.zone_radius, nearby / 4), np.inf)


def _nodes(features: Features, mesh: Mesh) -> tuple[Array, Array]:
    """The nodes of a mesh that are singularities, and which each is."""
    singularity = features.singularity_of(mesh.vertex)
    nodes = np.unique(mesh.cells[singularity[mesh.cells] >= 0])
    return nodes, singularity[nodes]


def _with_rings_and_rows(free: Mesh, features: Features, resolution: Resolution) -> Mesh:
    (nodes, point), depths = _nodes(features, free), _layer_depths(features, on_walls=True)
    ratio = STRICT[0] if resolution.is_strict else OUTER_RATIO
    steep = features.steep[:, MOMENT] | features.may_be_unbounded.any(axis=1)
    sizes = np.minimum(ratio * reach(free)[nodes], _inside(features, resolution, steep)[point])
    if depths.any():  # the rings must reach into the thin rows, which leave the smallest rings alone
        sizes = np.minimum(sizes, 2 * depths[depths > 0].min())
    mesh = grade(free, nodes, sizes, ratio)[0]
    for row in depths:
        mesh = add_layer(mesh, row)
    return mesh


def with_inner_rings(mesh: Mesh, features: Features, resolution: Resolution) -> tuple[Mesh, Array]:
    """So deep that the pollution is well below the accuracy; and the singularities that are too slow for that."""
    geometry, accuracy, (nodes, point) = features.geometry, resolution.accuracy, _nodes(features, mesh)
    energy = 2 * np.array([one.energy for one in features.singularities])
    read = _slowest_read(features, *_to_probes_and_cuts(features) <= geometry.tolerance)
    spreading, seen = np.log(DEPTH * features.zone_radius) + np.log(0.2 * accuracy) / np.maximum([energy, read], 1e-3)
    if not features.thick:
        seen = np.maximum(seen, np.log(SMALLEST_READ * accuracy * geometry.size))
    needed = np.minimum(spreading, seen)
    # Moments that are steep but bounded may be the extreme, so they should settle at the point itself.
    # Those at a heated corner may or may not be bounded, and show that they are only by settling.
    heated = np.array([one.cause == HEATED_CORNER for one in features.singularities], dtype=bool)
    moment, start = np.where(heated, 0.6, features.powers[:, MOMENT])[point], np.log(reach(mesh)[nodes])
    settled = np.maximum(start + np.log(accuracy) / np.maximum(moment, 0.25), np.log(SMALLEST_FREE * geometry.size))
    free = np.array(
        [one.cause in (CORNER, JOINT, COLUMN_FACE) and not one.held for one in features.singularities], dtype=bool
    )
    settling = (moment > 0.25) & features.steep[point, MOMENT] & ~free[point]  # a free corner has no moments
    wanted = np.minimum(needed[point], np.where(settling, settled, np.inf))

    if accuracy < COARSEST:
        wanted = np.minimum(wanted, np.log(innermost_sizes(features, accuracy))[point])

    held = SMALLEST_THICK * features.thickness if features.thick else SMALLEST_HELD * geometry.size
    smallest = np.where([one.held for one in features.singularities], held, SMALLEST_FREE * geometry.size)[point]
    on_a_beam = np.isin(features.singular_vertices, features.plan.ends[features.plan.beam_pieces])[point]
    loose = on_a_beam & ~np.array([one.held for one in features.singularities], dtype=bool)[point]
    smallest = np.where(loose, SMALLEST_ON_BEAMS * geometry.width, smallest)
    wanted[features.powers[point, MOMENT] > 0.8] = np.inf
    wanted[features.powers[point, MOMENT] == ELASTIC_END] = np.log(AT_ELASTIC_ENDS * accuracy * features.zone_radius)
    least = start - np.log(thinnest(mesh)[nodes] / smallest / resolution.caution)
    strong = np.zeros(len(features.singularities), dtype=bool)
    strong[point] = (needed[point] < least - 1) & (np.minimum(energy, read)[point] < 0.9)
    return grade(mesh, nodes, np.exp(np.maximum(wanted, least)), INNER_RATIO)[0], strong


def _to_probes_and_cuts(features: Features) -> Array:
    """(2, singularities) the distance to the nearest probe and section, which must see the point resolved."""
    geometry, z = features.geometry, features.singular_places
    cuts = Curves.joined([features.plan.pieces[:0], *(geometry.path(cut.points) for cut in geometry.model.sections)])
    to_probes = np.abs(geometry.probes[:, None] - z)
    to_cuts = np.r_[cuts[:, None].distance(z), np.abs(geometry.stations[:, None] - z)]  # a station cuts its beam
    return np.array([gaps.min(axis=0, initial=np.inf) for gaps in (to_probes, to_cuts)])


def _slowest_read(features: Features, probed: Array, cut: Array) -> Array:
    """The power of the innermost size in the error of what is read at each singularity, if anything is."""
    stations, (moment, shear) = Stations(features.plan), features.powers[:, [MOMENT, SHEAR]].T
    # In thin theory two supports that meet share a corner force, which is a twisting moment at the point itself.
    shared = np.isin(features.singular_vertices, stations.corners[stations.shared, 1]) & (not features.thick)
    slowest = np.full(len(features.singularities), np.inf)
    at_probes = [(probed & features.readable[:, group], features.powers[:, group]) for group in (MOMENT, SHEAR)]
    for asked, power in (*at_probes, (shared, shear + 1), (cut, moment + 1), (cut, shear + 1)):
        slowest = np.where(asked & (power > LOGARITHMIC), np.minimum(slowest, power), slowest)
    return slowest


def _layer_depths(features: Features, on_walls: bool) -> Array:
    """(2, pieces) how far from each piece to cut for the boundary layer of thick theory, first far and then near."""
    plan, geometry = features.plan, features.geometry
    if not features.thick:
        return np.zeros((0, len(plan.pieces)))
    zone = plan.faces.zone
    rigidity = features.properties.rigidity(zone, np.repeat(plan.pieces.at(0.0), 2))[zone >= 0]
    decay = np.full(len(zone), np.inf)  # t / √10 in an isotropic plate
    decay[zone >= 0] = np.sqrt(rigidity[:, 2, 2] / rigidity[:, [3, 4], [3, 4]].mean(axis=1))
    holds, every = piece_holds(plan), np.arange(len(plan.pieces))
    least = geometry.tolerance * np.where(holds[:, 0], 0.03, 1)
    decay = np.clip(decay.reshape(-1, 2).min(axis=1), least, geometry.size)
    loaded = [plan.pieces_of(("loads", k)) for k in range(len(geometry.model.loads))]
    walls_and_steps = np.isin(every, features.jumps) & (holds[:, 0] | ~np.isin(every, np.concatenate([[], *loaded])))
    strong = np.isin(every, features.banded)
    weak = holds.all(axis=1) | walls_and_steps | (holds[:, 1] & (plan.pieces.turn != 0))
    weak &= on_walls | np.isin(every, features.twisted)
    rows = np.stack([np.where(strong, 9, 6 * weak), 2.5 * strong])
    rows[:, np.intersect1d(np.union1d(plan.beam_pieces, plan.hinge_pieces), features.twisted)] = np.c_[BESIDE_BEAMS].T
    return decay * rows

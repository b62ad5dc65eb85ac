"""An all-quad mesh of any plan.

gmsh joins the segments and seeds into coarse triangles. Pairs that form a good quadrilateral are joined, and then
every cell is split about its middle: a quadrilateral into four, a triangle into three. That cannot leave a triangle
behind, and it gives each element at most one vertex of the plan, which grading towards a singular point relies on.
"""

from __future__ import annotations

import numpy as np
import shapely

from platewright.geometry import Array, Curves, cross, groups
from platewright.mesh.boundaries import Boundaries
from platewright.mesh.mesh import Mesh, shared_edges
from platewright.mesh.refine import split
from platewright.mesh.seeds import seeds
from platewright.mesh.segments import Segments
from platewright.mesh.sizes import Sizes
from platewright.mesh.triangles import MeshingError, triangulate


def unstructured_mesh(plan: Boundaries, sizes: Sizes) -> Mesh:
    """Where an arc spoils an element it is cut finer, and once it is all but straight it is taken as straight."""
    segments, flattened = Segments.of(plan, sizes), np.zeros(0, dtype=complex)
    for _ in range(30):
        if (tangled := segments.tangled()).any():
            raise MeshingError(complex(segments.curves[tangled].at(0.0)[0]))
        straight = np.isin(segments.curves.at(0.0), flattened)
        mesh, segment = _quadrilaterals(segments, straight, sizes)
        spoilt = np.flatnonzero(~mesh.is_sound())
        if not spoilt.size:
            return mesh.unpinched()
        blamed = np.unique(segment[spoilt])
        blamed = blamed[(blamed >= 0) & (segments.curves.turn[blamed] != 0) & ~straight[blamed]]
        flattened = np.r_[flattened, segments.curves[blamed[~segments.bent[blamed]]].at(0.0)]
        halved = blamed[segments.bent[blamed]]
        spots = segments.curves[halved] if blamed.size else mesh.sides[spoilt, 0]
        sizes = sizes.finer(spots.at(0.0), spots.length / 4)
        segments = segments.cut(halved).untangled()
    raise MeshingError(complex(mesh.nodes[mesh.cells[spoilt[0], 0]]))


def _quadrilaterals(segments: Segments, straight: Array, sizes: Sizes) -> tuple[Mesh, Array]:
    """The mesh, and for each element the segments round the coarse cell that it came from."""
    nodes, triangles = triangulate(np.r_[segments.nodes, seeds(segments, sizes)], segments.ends)
    lookup = {(a, b): (k, 1) for k, (a, b) in enumerate(segments.ends.tolist())}
    lookup |= {(b, a): (k, -1) for (a, b), (k, _) in lookup.items()}
    keys = zip(triangles.ravel().tolist(), np.roll(triangles, -1, axis=1).ravel().tolist(), strict=True)
    segment, sense = np.array([lookup.get(key, (-1, 0)) for key in keys]).T.reshape(2, -1, 3)
    if len(np.unique(segment[segment >= 0])) < len(segments.ends):
        raise MeshingError
    turns = sense * np.where(straight, 0, segments.curves.turn)[segment]
    anchor = _anchors(Curves(nodes[triangles], nodes[np.roll(triangles, -1, axis=1)], turns), triangles, segment)
    inside = shapely.contains_xy(segments.plan.area, anchor.real, anchor.imag)
    triangles, segment, turns, anchor = triangles[inside], segment[inside], turns[inside], anchor[inside]

    joined = _pairs(nodes, triangles, turns, segment, np.flatnonzero(segments.plan.firm_vertices))
    single = np.setdiff1d(np.arange(len(triangles)), joined // 3)
    vertex = np.where(np.arange(len(nodes)) < len(segments.plan.vertices), np.arange(len(nodes)), -1)
    pieces = np.where(segment >= 0, segments.owner[segment], -1)
    of_sides = triangles.flat[joined], turns.flat[joined], pieces.flat[joined]
    coarse = Mesh(nodes, vertex, *of_sides, anchor[joined[:, 0] // 3])
    mesh, parent = split(coarse, np.zeros(joined.shape))
    mesh = _with_triangles(mesh, coarse, triangles[single], turns[single], pieces[single], anchor[single])
    return mesh, np.r_[segment.flat[joined][parent], np.repeat(segment[single][:, [0, 1, 2, 2]], 3, axis=0)]


def _anchors(sides: Curves, triangles: Array, segment: Array) -> Array:
    """For each triangle, the middle of the fattest one that no segment parts it from."""
    twins = shared_edges(triangles)[1]
    face = groups(len(triangles), twins[segment.flat[twins[:, 0]] < 0] // 3)
    middles = sides.at(0.0)
    fatness = cross(middles[:, 1] - middles[:, 0], middles[:, 2] - middles[:, 0]) / sides.length.sum(axis=1)
    order = np.argsort(-fatness)
    return middles.mean(axis=1)[order[np.unique(face[order], return_index=True)[1]]][face]


def _pairs(nodes: Array, triangles: Array, turns: Array, segment: Array, singular: Array) -> Array:
    """Triangles joined two by two, the best first: (quadrilaterals, 4) of their sides, counted flat."""
    twins = shared_edges(triangles)[1]
    twins = twins[segment.flat[twins[:, 0]] < 0]
    sides = (twins[:, :, None] // 3 * 3 + (twins[:, :, None] + [1, 2]) % 3).reshape(-1, 4)
    cells, turns = triangles.flat[sides], turns.flat[sides]
    chords = nodes[np.roll(cells, -1, axis=1)] - nodes[cells]
    excess = np.pi / 2 - np.angle(chords / np.roll(chords, 1, axis=1)) + turns + np.roll(turns, 1, axis=1)
    # A field varies quickly round a singular point, so a corner there may be only a little obtuse.
    flaw = np.maximum(-excess, excess * np.where(np.isin(cells, singular), 5, 1)).max(axis=1, initial=0)
    taken, chosen = np.zeros(len(triangles), dtype=bool), []
    for k in np.argsort(flaw)[: (flaw < np.radians(55)).sum()]:
        if not taken[twins[k] // 3].any():
            taken[twins[k] // 3] = True
            chosen.append(k)
    return sides[chosen]


def _with_triangles(mesh: Mesh, coarse: Mesh, triangles: Array, turns: Array, pieces: Array, anchor: Array) -> Mesh:
    """Add three elements for each triangle to `mesh`, which is `coarse` split in four."""
    following = np.roll(triangles, -1, axis=1)
    middles = Curves(mesh.nodes[triangles], mesh.nodes[following], turns).at(0.0)
    # `split` numbered the middles of the coarse edges in the order of their keys.
    count = len(coarse.nodes)
    ahead = np.roll(coarse.cells, -1, axis=1)
    known = np.unique(np.minimum(coarse.cells, ahead) * count + np.maximum(coarse.cells, ahead))
    keys = np.minimum(triangles, following) * count + np.maximum(triangles, following)
    fresh = ~np.isin(keys, known)
    _, first, rank = np.unique(keys[fresh], return_index=True, return_inverse=True)
    middle = count + np.searchsorted(known, keys)
    middle[fresh] = len(mesh.nodes) + rank
    centre = len(mesh.nodes) + len(first) + np.arange(len(triangles))
    new = np.r_[middles[fresh][first], (4 * middles.sum(axis=1) - mesh.nodes[triangles].sum(axis=1)) / 9]

    def thirds(leaving: Array, inner: int) -> Array:
        between = np.full_like(leaving, inner)
        return np.stack([leaving, between, between, np.roll(leaving, 1, axis=1)], axis=-1).reshape(-1, 4)

    cells = np.stack([triangles, middle, np.tile(centre[:, None], 3), np.roll(middle, 1, axis=1)], axis=-1)
    return Mesh(
        np.r_[mesh.nodes, new],
        np.r_[mesh.vertex, np.full(len(new), -1)],
        np.r_[mesh.cells, cells.reshape(-1, 4)],
        np.r_[mesh.turns, thirds(turns / 2, 0)],
        np.r_[mesh.pieces, thirds(pieces, -1)],
        np.r_[mesh.anchor, np.repeat(anchor, 3)],
    )

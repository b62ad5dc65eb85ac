"""Where each object lies in plan. That follows from its keys alone: `shape`, `points`, `at`, or `edges` and `between`.

Neither the model nor the object need be valid, so that the window can draw a wrong one too.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from platewright.geometry import Array, Curves
from platewright.model.shapes import edge_curves, loop, path


def outlines_of(model: Any) -> list[Any]:
    """The shapes whose edges have names: the plate's, and then each opening's."""
    return [model.plate.shape, *(opening.shape for opening in model.openings)]


def body_of(model: Any) -> shapely.Geometry:
    plate, *openings = (shapely.make_valid(loop(shape).polygon()) for shape in outlines_of(model))
    return plate.difference(shapely.union_all(openings))


def edges_of(model: Any, names: tuple[int | str, ...], between: tuple[float, float] | None = None) -> list[Curves]:
    """Each runs with the plate on its left."""
    named, shapes, edges = model.edges_named(names), outlines_of(model), []
    rings = {ring: (edge_curves(shapes[ring]), loop(shapes[ring]).area() > 0) for ring in {ring for ring, _ in named}}
    for ring, number in named:
        edge, anticlockwise = rings[ring][0][number], rings[ring][1]
        if between:
            reached = np.cumsum(edge.length) - edge.length
            low, high = (np.clip(2 * (end - reached) / edge.length - 1, -1, 1) for end in between)
            edge = edge.between(low, high)[low < high]
        edges.append(edge if anticlockwise == (ring == 0) else Curves(edge.end, edge.start, -edge.turn)[::-1])
    return [edge for edge in edges if len(edge)]


def curves_of(model: Any, part: Any) -> list[Curves]:
    """Chains of lines and arcs. There are none for a point, or for what acts everywhere."""
    if getattr(part, "shape", None):
        return [loop(part.shape)]
    if getattr(part, "points", None):
        return [path(part.points)]
    return edges_of(model, part.edges, getattr(part, "between", None)) if getattr(part, "edges", None) else []


def axis_of(model: Any, beam: Any) -> Curves:
    """In the direction in which distances along a beam are measured. An edge runs as its shape does."""
    if beam.points:
        return path(beam.points)
    shapes = outlines_of(model)
    return Curves.joined(edge_curves(shapes[ring])[number] for ring, number in model.edges_named(beam.edges))


def lines_of(model: Any, part: Any) -> list[Array]:
    """Points x + iy along each chain. A point is a line of one."""
    if getattr(part, "at", None):
        return [np.array([complex(*part.at)])]
    return [chain.polyline() for chain in curves_of(model, part)]

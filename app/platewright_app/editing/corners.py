"""Corners added and removed. What lies on an edge stays on it, though the numbers shift."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
import shapely

from platewright.display.forms import Place
from platewright_app.editing import parts, shapes
from platewright_app.editing.parts import PLATE, Data
from platewright_app.editing.sketch import Figure, Sketch, coordinates


def forget_mesh(data: Data) -> dict[str, list[str | int]]:
    """An imported mesh, and its names for edges, fit only the outline that they came with. Gives those names."""
    groups = data.get("edges", {})
    if groups:
        data["edges"] = {}
    if "cells" in data.get("mesh", {}):
        data["mesh"] = {}
    return groups


def renumber_edges(data: Data, sketch: Sketch, place: Place, becomes: Callable[[int], list[int]]) -> None:
    """`becomes` gives the new edges for an old one, all counted from 0. Names of a whole outline need no change."""
    if place != PLATE and place[0] != "openings":
        return
    loop, prefix = (0, "") if place == PLATE else (int(place[1]) + 1, f"{parts.name(data, place)}.")
    emptied, groups = [], forget_mesh(data)
    for user, part in parts.objects(data):
        names: list[str | int] = []
        for name in (member for said in part.get("edges", ()) for member in groups.get(said, [said])):
            edges = sketch.edges_named([name])
            if len(edges) == 1 and edges[0][0] == loop and name not in ("outline", prefix[:-1]):
                names += [f"{prefix}{k + 1}" if loop else k + 1 for k in becomes(edges[0][1])]
            else:
                names.append(name)
        if part.get("edges"):
            part["edges"] = names
            emptied += [user] if not names else []
    parts.remove(data, emptied)


def corner_at(figure: Figure, z: complex, reach: float) -> int | None:
    """A corner that can be spared."""
    gaps = np.abs(np.array(figure.corners[0]) - z)
    return int(gaps.argmin()) if len(gaps) > 2 + figure.closed and gaps.min() <= reach else None


def side_at(figure: Figure, z: complex, reach: float) -> int | None:
    gaps = [shapely.LineString(coordinates(side)).distance(shapely.Point(z.real, z.imag)) for side in figure.sides]
    if not gaps or np.abs(np.array(figure.corners[0]) - z).min() <= reach:
        return None
    return int(np.argmin(gaps)) if min(gaps) <= max(reach, figure.breadth / 2) else None


def _store(data: Data, figure: Figure, corners: list[complex], bulges: list[float]) -> None:
    shape = shapes.polygon(corners, bulges if figure.closed else [*bulges[:-1], 0])
    parts.get(data, figure.place).update({"shape": shape} if figure.closed else {"points": shape["points"]})


def add_corner(data: Data, sketch: Sketch, figure: Figure, side: int) -> None:
    """In the middle of a side, whose course does not change."""
    corners, bulges = figure.corners
    corners.insert(side + 1, figure.middles[side])
    bulges[side : side + 1] = [math.tan(math.atan(bulges[side]) / 2)] * 2
    _store(data, figure, corners, bulges)
    renumber_edges(data, sketch, figure.place, lambda k: [k, k + 1] if k == side else [k + (k > side)])


def remove_corner(data: Data, sketch: Sketch, figure: Figure, corner: int) -> None:
    """The side that ends at the corner runs on to the next one. Two arcs become one through where the corner was."""
    corners, bulges = figure.corners
    if bulges[corner - 1] and bulges[corner]:
        following = corners[(corner + 1) % len(corners)]
        bulges[corner - 1] = shapes.bulge_through(corners[corner - 1], corners[corner], following)
    del corners[corner], bulges[corner]
    _store(data, figure, corners, bulges)
    renumber_edges(data, sketch, figure.place, lambda k: [] if k == corner else [k - (k > corner)])

"""Corners added and removed. Supports and loads stay on the edges that they were on, though the numbers shift."""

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


def _sides(figure: Figure) -> tuple[list[complex], list[float], list[shapes.Points]]:
    """Corners, bulges, and the points along each side. None of them for what has no corners."""
    if figure.movable and "points" in figure.part:
        line = figure.points
        return list(line), [0.0] * len(line), list(np.c_[line[:-1], line[1:]])
    if not figure.closed or (shape := figure.numbers["shape"])["kind"] == "circle":
        return [], [], []
    sides = list(shapes.edges(shape))
    bulges = [shapes.bulge_of(corner) for corner in shape.get("points", [[]] * 4)]
    return [side[0] for side in sides], bulges[: len(sides)], sides


def corner_at(figure: Figure, z: complex, reach: float) -> int | None:
    """A corner that can be spared."""
    gaps = np.abs(np.array(_sides(figure)[0]) - z)
    return int(gaps.argmin()) if len(gaps) > 2 + figure.closed and gaps.min() <= reach else None


def side_at(figure: Figure, z: complex, reach: float) -> int | None:
    corners, _, sides = _sides(figure)
    gaps = [shapely.LineString(coordinates(side)).distance(shapely.Point(z.real, z.imag)) for side in sides]
    return int(np.argmin(gaps)) if gaps and min(gaps) <= reach < np.abs(np.array(corners) - z).min() else None


def _store(data: Data, figure: Figure, corners: list[complex], bulges: list[float]) -> None:
    shape = shapes.polygon(corners, bulges)
    parts.get(data, figure.place).update({"shape": shape} if figure.closed else {"points": shape["points"]})


def add_corner(data: Data, sketch: Sketch, figure: Figure, side: int) -> None:
    """In the middle of a side, whose course does not change."""
    corners, bulges, sides = _sides(figure)
    start, end = sides[side][[0, -1]]
    corners.insert(side + 1, (start + end) / 2 - 0.5j * bulges[side] * (end - start))
    bulges[side : side + 1] = [math.tan(math.atan(bulges[side]) / 2)] * 2
    _store(data, figure, corners, bulges)
    renumber_edges(data, sketch, figure.place, lambda k: [k, k + 1] if k == side else [k + (k > side)])


def remove_corner(data: Data, sketch: Sketch, figure: Figure, corner: int) -> None:
    """The side that ends at the corner runs on to the next one."""
    corners, bulges, _ = _sides(figure)
    del corners[corner], bulges[corner]
    _store(data, figure, corners, bulges)
    renumber_edges(data, sketch, figure.place, lambda k: [] if k == corner else [k - (k > corner)])

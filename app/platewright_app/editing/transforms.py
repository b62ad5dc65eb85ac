"""Objects moved, mirrored and pulled by their handles. Each takes a figure and gives new plain data for it."""

from __future__ import annotations

import numpy as np

from platewright.display.measures import tidy
from platewright_app.editing import shapes
from platewright_app.editing.parts import PLATE, Data, put
from platewright_app.editing.shapes import bulge_of, pair, point
from platewright_app.editing.sketch import Figure, Sketch

_GRADIENTS = ("gradient", "thickness_gradient")


def _shifted(points: list[list[float]], shift: complex) -> list[list[float]]:
    return [pair(point(corner) + shift) + corner[2:] for corner in points]


def moved(figure: Figure, shift: complex) -> Data:
    """Sizes and values stay as they were typed."""
    part, numbers = dict(figure.part), figure.numbers
    if "at" in part:
        part["at"] = pair(point(numbers["at"]) + shift)
    if "points" in part:
        part["points"] = _shifted(numbers["points"], shift)
    if shape := numbers.get("shape"):
        key = {"polygon": "points", "circle": "center"}.get(shape["kind"], "corner")
        place = _shifted(shape[key], shift) if key == "points" else pair(point(shape.get(key, (0, 0))) + shift)
        part["shape"] = part["shape"] | {key: place}
    if any(key in part for key in (*_GRADIENTS, "origin")):
        part["origin"] = pair(point(numbers.get("origin", (0, 0))) + shift)
    return part


def move(data: Data, sketch: Sketch, figures: list[Figure], shift: complex) -> None:
    """A load on the whole plate goes with the plate."""
    if any(figure.place == PLATE for figure in figures):
        figures = figures + [f for f in sketch.figures.values() if not f.lines and "gradient" in f.part]
    for figure in figures:
        put(data, figure.place, moved(figure, shift))


def mirrored(figure: Figure, a: complex, b: complex) -> Data:
    """The image in the line through two points. Gradients and moments turn with it."""
    part, numbers, turn = dict(figure.part), figure.numbers, (b - a) / (b - a).conjugate()

    def image(z: complex) -> complex:
        return a + turn * (z - a).conjugate()

    if "at" in part:
        part["at"] = pair(image(point(numbers["at"])))
    if "points" in part:
        part["points"] = [pair(image(point(corner))) for corner in numbers["points"]]
    if shape := numbers.get("shape"):
        corners = [image(edge[0]) for edge in shapes.edges(shape)]
        if shape["kind"] == "circle":
            part["shape"] = part["shape"] | {"center": pair(image(point(shape.get("center", (0, 0)))))}
        elif shape["kind"] == "rectangle" and abs((turn**2).imag) < 1e-12:
            part["shape"] = shapes.rectangle(corners[0], corners[2])
        else:
            bulges = [-bulge_of(corner) for corner in shape.get("points", [[]] * 4)]
            part["shape"] = shapes.polygon(corners, bulges[: len(corners)])
    if any(key in part for key in (*_GRADIENTS, "origin")):
        part["origin"] = pair(image(point(numbers.get("origin", (0, 0)))))
    for key in (*_GRADIENTS, "moment"):
        if isinstance(part.get(key), list):
            vector = turn * point(numbers[key]).conjugate()
            part[key] = [tidy(vector.real), tidy(vector.imag)]
    if isinstance(part.get("rotational_stiffness"), list) and abs(turn.imag) > abs(turn.real):
        part["rotational_stiffness"] = part["rotational_stiffness"][::-1]
    return part


def handles(figure: Figure) -> list[complex]:
    """The corners; for a polygon, the middles of its edges follow, which bend them."""
    if not figure.movable or "at" in figure.part:
        return []
    if "points" in figure.part:
        return list(figure.lines[0])
    shape = figure.numbers["shape"]
    if shape["kind"] == "circle":
        return list(point(shape.get("center", (0, 0))) + shape["radius"] * 1j ** np.arange(4))
    sides = shapes.edges(shape)
    middles = [complex(shapes.along(side, shapes.distances(side)[-1] / 2)) for side in sides]
    return [side[0] for side in sides] + (middles if shape["kind"] == "polygon" else [])


def pulled(figure: Figure, handle: int, to: complex) -> Data:
    part, grips = figure.part, handles(figure)
    if "points" in part:
        return part | {"points": [pair(to) if k == handle else old for k, old in enumerate(part["points"])]}
    shape = figure.numbers["shape"]
    if shape["kind"] == "circle":
        return part | {"shape": part["shape"] | {"radius": tidy(abs(to - point(shape.get("center", (0, 0)))))}}
    if shape["kind"] == "rectangle":
        return part | {"shape": shapes.rectangle(grips[handle - 2], to)}
    if shape["kind"] == "skew":
        if not 1 <= shape["angle"] <= 179:
            return part
        return part | {"shape": shapes.skew(grips[handle - 2], to, shape["angle"])}
    count = len(grips) // 2
    points, k = list(part["shape"]["points"][:count]), handle % count
    if handle < count:
        points[k] = pair(to) + points[k][2:]
    else:
        bulge = shapes.bulge_through(grips[k], to, grips[(k + 1) % count])
        points[k] = points[k][:2] + ([tidy(bulge)] if bulge else [])
    return part | {"shape": part["shape"] | {"points": points}}

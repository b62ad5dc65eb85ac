"""The warnings that one click cures."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely

from platewright.display.forms import Notice, Place
from platewright.display.measures import tidy
from platewright.pictures.items import strip_along
from platewright_app.editing import extending, parts, shapes, storeys
from platewright_app.editing.parts import Data
from platewright_app.editing.sketch import Figure, Sketch

Mend = Callable[[Data, Sketch, Figure], None]
_MISFIT = 0.1
"""The share of a footprint's area by which a wall may differ from it, and still stand for it."""


@dataclass(frozen=True)
class Cure:
    """`name` is that of its button and of its undo step."""

    name: str
    places: tuple[Place, ...]
    mend: Mend

    def apply(self, data: Data, sketch: Sketch) -> tuple[Place, ...]:
        for place in self.places:
            self.mend(data, sketch, sketch.figures[place])
        return self.places


def cure_for(notice: Notice, sketch: Sketch) -> Cure | None:
    """For those of the named objects that still need it and can take it: the warning may be of an earlier model."""
    group = "beams" if notice.code.startswith("beam") else "supports"
    named = [figure for figure in sketch.drawn if figure.group == group and figure.name in notice.names]
    mend: Mend
    if notice.code == "rigid-clamp":
        name, mend, curable = "Add storeys", _add_storey, [figure for figure in named if _can_take_a_storey(figure)]
    elif notice.code == "long-column":
        curable = [figure for figure in named if figure.noun == "column" and _wall_in(figure)]
        name, mend = "Make walls" if curable[1:] else "Make it a wall", _make_wall
    elif notice.code == "beam-stops-short":
        curable = [figure for figure in named if extending.can_extend(sketch, figure)]
        name, mend = "Extend the beams" if curable[1:] else "Extend the beam", extending.extend
    else:
        return None
    return Cure(name, tuple(figure.place for figure in curable), mend) if curable else None


def _can_take_a_storey(support: Figure) -> bool:
    rigid = not (support.storeys or "stiffness" in support.part)
    ideal = support.part.get("fix") in ("clamped", "symmetry")
    return rigid and not ideal and support.noun in ("wall", "edge support", "column")


def _add_storey(data: Data, sketch: Sketch, figure: Figure) -> None:
    support = parts.get(data, figure.place)
    turning = support.get("rotational_stiffness")
    storeys.give_storey(data, sketch, support)
    if turning and figure.noun == "column":  # it cannot have that beside a storey, so it gets the storey's spring
        storeys.write_out_springs(data, support)
        support["rotational_stiffness"] = turning


def _make_wall(data: Data, sketch: Sketch, figure: Figure) -> None:
    """Its springs are spread along it. One that can lift off holds no rotation, which a wall cannot do."""
    if (found := _wall_in(figure)) is None:
        return
    (points, thickness), column = found, parts.get(data, figure.place)
    wall = {key: column[key] for key in ("name", "tension", *storeys.SIDES) if key in column}
    wall |= {"kind": "line", "points": points, "thickness": thickness}
    steps = np.diff(shapes.joined(shapes.pieces(points)))
    length = np.abs(steps).sum()
    if stiffness := figure.numbers.get("stiffness"):
        wall["stiffness"] = float(f"{stiffness / length:.6g}")
    elif not figure.storeys:
        storeys.give_storey(data, sketch, wall)
    if not column.get("tension", True):
        for storey in parts.storeys(wall):
            storey["near_end"] = "pinned"
    elif turning := figure.numbers.get("rotational_stiffness"):
        kx, ky = np.broadcast_to(turning, 2)
        across = ((kx * steps.imag**2 + ky * steps.real**2) / np.abs(steps)).sum() / length
        wall |= {"rotational_stiffness": float(f"{across / length:.6g}")} if across > 0 else {}
    parts.put(data, figure.place, wall)


def _wall_in(footprint: Figure) -> tuple[list[list[float]], float] | None:
    """The points and the thickness of the wall that fills a footprint best, if any does."""
    if not (area := footprint.area).area:
        return None
    box = shapely.get_coordinates(shapely.oriented_envelope(area))[:4] @ [1, 1j]
    walls = [*_between_faces(list(box), [0.0] * 4), *_between_faces(*footprint.corners)]

    def misfit(wall: tuple[list[list[float]], float]) -> float:
        axis = shapes.joined(shapes.pieces(wall[0]))
        return round((strip_along([axis], wall[1]) ^ area).area / area.area, 3)

    best = min(walls, key=misfit, default=None)
    return best if best and misfit(best) <= _MISFIT else None


def _between_faces(corners: list[complex], bulges: list[float]) -> list[tuple[list[list[float]], float]]:
    """The walls that start at one of the shortest sides, and run midway between corners that face each other.

    So an L, a U or a curved strip gives a wall that follows it.
    """
    count, walls = len(corners), []
    widths = np.abs(np.roll(corners, -1) - corners)
    for k in np.argsort(widths, kind="stable")[:2] if count > 3 and count % 2 == 0 else ():
        one, other = (k + 1 + np.arange(count // 2)) % count, (k - np.arange(count // 2)) % count
        axis = (np.array(corners)[one] + np.array(corners)[other]) / 2
        points = shapes.polygon(axis, [*np.array(bulges)[one[:-1]], 0])["points"]
        if np.abs(np.diff(axis)).min() > 0 < widths[k]:
            walls.append((points, tidy(round(widths[k], 10))))
    return sorted(walls)  # of the two ways along one wall, the one from the left comes first

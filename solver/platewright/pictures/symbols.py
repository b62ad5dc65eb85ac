"""The symbol of each kind of object in plan. A force is seen from above: a cross goes down, and a dot comes up."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from platewright.geometry import Array, pairs, rings_of
from platewright.pictures.items import Item
from platewright.pictures.marks import (
    ARROWHEAD,
    CHAIN,
    CIRCLE,
    DASHED,
    DOTTED,
    Mark,
    along,
    area_of,
    centre,
    haloed,
    hatching,
    midway,
    stamped,
)

# Glyphs on an edge point along the real axis, away from the plate.
_TRIANGLE = np.array([0, 1.7 + 1j, 1.7 - 1j, 0])
_HATCH = np.array([0, 1.6 + 1.2j])
_SPRING = np.array([0, 0.4, 0.6 + 0.7j, 1 - 0.7j, 1.4 + 0.7j, 1.8 - 0.7j, 2, 2.4, 2.4 + 0.9j, 2.4 - 0.9j])
_COIL = np.linspace(0.15, 0.9, 30) * np.exp(1j * np.linspace(0, 3.5 * np.pi, 30))
_CROSS = np.array([[-1 - 1j, 1 + 1j], [-1 + 1j, 1 - 1j]]) / np.sqrt(2)
_DOUBLE_ARROW = [0, 4.5], [3.5 + 0.7j, 4.5, 3.5 - 0.7j], [2.7 + 0.7j, 3.7, 2.7 - 0.7j]
_SMALLEST_FOOTPRINT, _GROUND_MARGIN = 0.6, 2.2


def symbol_of(item: Item) -> str:
    """Its name in the key of a drawing."""
    sprung, fix = item.numbers.get("stiffness"), item.numbers.get("fix")
    if item.noun == "edge support":
        name = "soft simple edge" if fix == "simple-soft" else f"{fix} edge"
        if sprung:
            name = "clamped edge on springs" if fix == "clamped" else "edge on springs"
        return f"{name}, rotational spring" if item.numbers.get("rotational_stiffness") else name
    on_springs = {"wall": "wall on springs", "point support": "point spring"} if sprung else {}
    return ({"foundation": "elastic ground"} | on_springs).get(item.noun, item.noun)


def force_of(item: Item) -> float:
    """Of a load. Only its sign is drawn."""
    return item.numbers.get("force", item.numbers.get("value", 0 if "moment" in item.numbers else 1))


@dataclass(frozen=True)
class Symbols:
    on_paper: Callable[[Array], Array]
    outline: Array  # of the plate
    from_above: bool = True  # if not, forces are left to the pen, which draws them as arrows

    def body(self, area: shapely.Geometry) -> Mark:
        return Mark([self.on_paper(ring @ [1, 1j]) for ring in rings_of(area)], None, fill="plate")

    def marks(self, item: Item) -> list[Mark]:
        lines = [self.on_paper(line) for line in item.lines]
        draw = {"supports": self._support, "loads": self._load}.get(item.group, self._line_work)
        return list(draw(item, lines)) if lines or item.noun == "foundation" else []

    def anchor(self, item: Item) -> tuple[complex, float, complex]:
        """Where its label belongs, the gap to leave, and the side that is best: 0 for right on the spot."""
        lines = [self.on_paper(line) for line in item.lines or [self.outline]]
        middle = centre(lines[0])
        if item.is_local:
            return middle, max(np.abs(lines[0] - middle).max(), 1.2) + 0.2, 1j
        if item.closed or not item.lines or len(lines[0]) < 2:
            return middle, 2.0, 0
        point, normal = midway(max(lines, key=lambda line: np.abs(np.diff(line)).sum()))
        return point, 2.6 if "edges" in item.numbers else 1.4, -normal

    def _line_work(self, item: Item, lines: list[Array]) -> Iterator[Mark]:
        (line,) = lines
        if item.noun == "probe":
            yield Mark([line[0] + 0.8 * CIRCLE], "request", 0.7, fill="paper")
            yield Mark(list(line[0] + 1.4 * np.array([[-1, 1], [-1j, 1j]])), "request")
        elif item.noun == "section" and len(line) > 1:
            if (width := item.numbers.get("width") or 0) > 0:
                strip = shapely.LineString(pairs(item.points)).buffer(width / 2, cap_style="flat")
                yield Mark(self.body(strip).lines, None, fill="request", opacity=0.12)
            yield from haloed(Mark(lines, "request", 0.8, CHAIN))
            yield Mark([line[-1] + 1.3 * ARROWHEAD * np.exp(1j * np.angle(line[-1] - line[-2]))], None, fill="request")
        elif item.noun == "region":
            yield Mark(lines, "text", 0.6, DASHED)
        else:
            yield Mark(lines, "text", 0.8)
            if item.noun == "opening" and len(line) == 5:
                yield Mark([line[[0, 2]], line[[1, 3]]], "faint", 0.3)

    def _support(self, item: Item, lines: list[Array]) -> Iterator[Mark]:
        symbol = symbol_of(item)
        if symbol == "column":
            yield from haloed(Mark([visible(lines[0])], "support", 0.6, fill="support", opacity=0.85))
        elif symbol == "point support":
            yield Mark([lines[0] + 1.4j - 1.3j * _TRIANGLE], "paper", fill="support")
        elif symbol == "point spring":
            yield from haloed(Mark([lines[0] + np.r_[0.5 * CIRCLE, -1.3j * _SPRING]], "support", 0.7))
        elif item.noun == "wall":
            yield from haloed(Mark(lines, "support", 2.6, DOTTED if "springs" in symbol else ()))
        elif item.noun == "foundation":  # under the whole plate it is a margin, which leaves the colours clear
            area = area_of(lines[0] if lines else self.on_paper(self.outline))
            area = area if lines else area.buffer(_GROUND_MARGIN, join_style="mitre") - area
            yield Mark([*hatching(area, 2), *hatching(area, 2, -1)], "support", 0.3, opacity=0.5)
            yield Mark(lines, "support", 0.5, DASHED)
        else:
            yield from _held_edge(symbol, lines)

    def _load(self, item: Item, lines: list[Array]) -> Iterator[Mark]:
        force, moment = force_of(item), item.numbers.get("moment", 0)
        if item.closed:
            yield Mark(hatching(area_of(lines[0]), 2.4), "load", 0.35, opacity=0.55)
            yield Mark(lines, "load", 0.6)
        if item.is_local:
            z = np.array([centre(item.points)])
            if np.any(moment):
                step = 1e-6 * np.ptp(self.outline.real) * np.exp(1j * np.angle(complex(*moment)))
                yield _moments(self.on_paper(z), self.on_paper(z + step) - self.on_paper(z))
            yield from self._forces(self.on_paper(z), force, 1.3)
        elif not item.closed and len(lines[0]) > 1:
            yield Mark(lines, "load", 1.2)
            for points, outward in (along(line, 8) for line in lines):
                yield from self._forces(points, force, 0.8) if force else ()
                if moment:  # a sagging moment lifts the outer side
                    pressed = -outward * np.sign(moment)
                    yield _moments(points - 1.8 * outward - 2.2j * pressed, pressed)

    def _forces(self, points: Array, force: float, radius: float) -> Iterator[Mark]:
        if self.from_above:
            yield Mark(list(points[:, None] + radius * CIRCLE), "load", 0.65, fill="paper")
        if self.from_above and force > 0:
            yield Mark(list((points[:, None, None] + radius * _CROSS).reshape(-1, 2)), "load", 0.65)
        elif self.from_above and force < 0:
            yield Mark(list(points[:, None] + 0.35 * radius * CIRCLE), None, fill="load")


def visible(ring: Array) -> Array:
    """A footprint too small to see is drawn larger."""
    middle = centre(ring)
    return middle + (ring - middle) * max(1, _SMALLEST_FOOTPRINT / (np.abs(ring - middle).max() or 1))


def _held_edge(symbol: str, lines: list[Array]) -> Iterator[Mark]:
    if symbol == "symmetry edge":
        yield Mark([np.ravel(stamped([line], np.array([0.9]), 0.5)) for line in lines], "support", 0.8, CHAIN)
        return
    yield Mark(lines, "support", 1.5)
    if "clamped" in symbol:
        yield Mark(stamped(lines, _HATCH, 1.4), "support", 0.6)
    if "on springs" in symbol:
        yield Mark(stamped(lines, _SPRING, 5), "support", 0.6)
    elif "simple" in symbol:
        yield Mark(stamped(lines, _TRIANGLE, 5), "support", fill="paper" if "soft" in symbol else "support")
    if "rotational" in symbol:
        yield Mark(stamped(lines, _COIL - 1.2, 5), "support", 0.4)


def _moments(points: Array, pressed: Array) -> Mark:
    """A double arrow by the right-hand rule, for a moment that presses the side `pressed` down."""
    axis = 1j * np.exp(1j * np.angle(pressed))[:, None]
    return Mark([line for part in _DOUBLE_ARROW for line in points[:, None] + axis * np.array(part)], "load", 0.65)

"""Ways to draw a shape. Each is a generator: it yields what it asks for, and is sent the user's answer."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import numpy as np

from platewright.display.measures import decimal
from platewright_app.editing import shapes
from platewright_app.editing.parts import Data
from platewright_app.editing.shapes import Points

DONE, BACK, ARC = "done", "back", "arc"
"""The answers that are no point: Enter, a double or a right click; Backspace; the key A."""
Band = tuple[Sequence[Points], str]
"""A rubber band's lines, and its dimensions in words."""


@dataclass(frozen=True)
class Ask:
    hint: str
    band: Callable[[complex], Band] | None = None
    trail: Sequence[complex] = ()  # the points given so far
    snaps: bool = True


Drawn = TypeVar("Drawn")
Gesture = Generator[Ask, Any, Drawn]


def ask_point(ask: Ask, acceptable: Callable[[complex], Any] = lambda z: True) -> Gesture[complex]:
    while isinstance(answer := (yield ask), str) or not acceptable(answer):
        pass
    return answer


def stride(a: complex, b: complex) -> str:
    return f"{decimal(abs(b - a), 5)}  ∠ {decimal(round(math.degrees(cmath.phase(b - a)), 1))}°"


def _outline(shape: Data) -> Band:
    words = " × ".join(decimal(size, 5) for size in shape.get("size", ())) or f"radius {decimal(shape['radius'], 5)}"
    return shapes.edges(shape), words + (f"  ∠ {decimal(shape['angle'], 4)}°" if "angle" in shape else "")


def rectangle(what: str) -> Gesture[Data]:
    a = yield from ask_point(Ask(f"Click a corner of the {what}, or type x, y"))
    hint = "Click the opposite corner, or type the size, such as 6 x 4"
    ask = Ask(hint, lambda z: _outline(shapes.rectangle(a, z)), [a])
    return shapes.rectangle(a, (yield from ask_point(ask, lambda z: all(shapes.pair(z - a)))))


def circle(what: str) -> Gesture[Data]:
    a = yield from ask_point(Ask(f"Click the centre of the {what}, or type x, y"))
    ask = Ask("Click a point on the circle, or type the radius", lambda z: _outline(shapes.circle(a, abs(z - a))), [a])
    return shapes.circle(a, abs((yield from ask_point(ask, lambda z: z != a)) - a))


def skew(what: str) -> Gesture[Data]:
    a = yield from ask_point(Ask(f"Click a corner of the {what}, or type x, y"))

    def base(z: complex) -> Band:
        return [np.array([a, complex(z.real, a.imag)])], decimal(abs((z - a).real), 5)

    ask = Ask("Click the end of the side along x, or type its length", base, [a])
    b = complex((yield from ask_point(ask, lambda z: z.real != a.real)).real, a.imag)

    def shape(z: complex) -> Data:
        return shapes.skew(a, z, math.degrees(cmath.phase(z - b)) % 180)

    def slants(z: complex) -> bool:
        return abs((z - b).imag) > 0.02 * abs(z - b)

    hint = "Click the end of the slanted side, or type its length and angle, such as 8 < 60"
    ask = Ask(hint, lambda z: _outline(shape(z)) if slants(z) else base(b), [a, b])
    return shape((yield from ask_point(ask, slants)))


def _chain(corners: list[complex], bulges: list[float], through: complex | None, z: complex) -> Band:
    bulge = 0.0 if through is None else shapes.bulge_through(corners[-1], through, z)
    return shapes.pieces(shapes.polygon([*corners, z], [*bulges, bulge, 0])["points"]), stride(corners[-1], z)


def _next_side(hint: str, corners: list[complex], bulges: list[float]) -> Gesture[tuple[Any, complex | None]]:
    """The answer that ends it, and a point on it if it is an arc. Backspace gives up an arc that has been begun."""
    straight = partial(_chain, corners, bulges, None)
    while (answer := (yield Ask(hint, straight, corners))) == ARC:
        if (through := (yield Ask("Click a point on the arc", straight, corners))) == DONE:
            return DONE, None
        if not isinstance(through, str):
            answer = yield Ask("Click the end of the arc", partial(_chain, corners, bulges, through), corners)
            if answer not in (BACK, ARC):
                return answer, through
    return answer, None


def polygon(what: str) -> Gesture[Data]:
    corners = [(yield from ask_point(Ask(f"Click the first corner of the {what}, or type x, y")))]
    bulges: list[float] = []
    while True:
        hint = "Click the next corner, or type it. A: arc. Backspace: one back. Enter: close"
        answer, through = yield from _next_side(hint, corners, bulges)
        if answer == BACK and bulges:
            corners, bulges = corners[:-1], bulges[:-1]
        end = corners[0] if answer == DONE else answer
        if isinstance(end, str) or end == corners[-1]:
            continue
        bulge = 0.0 if through is None else shapes.bulge_through(corners[-1], through, end)
        if end != corners[0]:
            corners, bulges = [*corners, end], [*bulges, bulge]
        elif len(corners) > 2 or any([*bulges, bulge]):
            return shapes.polygon(corners, [*bulges, bulge])


def polyline(what: str) -> Gesture[list[list[float]]]:
    corners = [(yield from ask_point(Ask(f"Click the start of the {what}, or type x, y")))]
    bulges: list[float] = []
    while True:
        ending = ". Enter or a right click: finish" if bulges else ""
        hint = f"Click the next point, or type it or a length. A: arc{ending}"
        answer, through = yield from _next_side(hint, corners, bulges)
        if answer == DONE and bulges:
            return shapes.polygon(corners, [*bulges, 0])["points"]
        if answer == BACK and bulges:
            corners, bulges = corners[:-1], bulges[:-1]
        elif not isinstance(answer, str) and answer != corners[-1]:
            bulge = 0.0 if through is None else shapes.bulge_through(corners[-1], through, answer)
            corners, bulges = [*corners, answer], [*bulges, bulge]


OUTLINES: dict[str, Callable[[str], Gesture[Data]]] = {
    "rectangle": rectangle,
    "polygon": polygon,
    "circle": circle,
    "skew": skew,
}

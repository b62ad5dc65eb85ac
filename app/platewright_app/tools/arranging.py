"""The tools that move, repeat and mirror the selection."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from platewright.pictures.marks import centre
from platewright_app.editing import parts, transforms
from platewright_app.editing.parts import PLATE, Data
from platewright_app.tools.context import ToolContext
from platewright_app.tools.gestures import Ask, Band, Gesture, ask_point, stride


def _copies(context: ToolContext, name: str, new: Iterable[tuple[Any, Data]]) -> None:
    context.document.edit(name, lambda data: [place for group, part in new for place in parts.add(data, group, [part])])


def move(context: ToolContext) -> Gesture[None]:
    figures, sketch = [figure for figure in context.document.figures if figure.movable], context.sketch
    base = centre(figures[0].points)

    def band(z: complex) -> Band:
        return [figure.points + z - base for figure in figures], stride(base, z)

    z = yield from ask_point(Ask("Click where the middle goes, or type x, y or a step such as @1, 0", band, [base]))
    context.document.edit("Move", lambda data: transforms.move(data, sketch, figures, z - base))


def array(context: ToolContext) -> Gesture[None]:
    figures = [figure for figure in context.document.figures if figure.movable and figure.place != PLATE]
    base = centre(figures[0].points)

    def shifts(z: complex) -> list[complex]:
        step, counts = z - base, (context.options["along x"], context.options["along y"])
        return context.lattice(0j, complex(step.real * (counts[0] - 1), step.imag * (counts[1] - 1)))[1:]

    def band(z: complex) -> Band:
        return [figure.points + shift for shift in shifts(z) for figure in figures], stride(base, z)

    hint = "Click where the next copy goes, or type the spacing, such as 6 x 5"
    z = yield from ask_point(Ask(hint, band, [base]), shifts)
    _copies(context, "Array", ((f.place[0], transforms.moved(f, shift)) for shift in shifts(z) for f in figures))


def mirror(context: ToolContext) -> Gesture[None]:
    figures = [figure for figure in context.document.figures if figure.movable and figure.place != PLATE]
    a = yield from ask_point(Ask("Click a point on the mirror line, or type x, y"))

    def band(z: complex) -> Band:
        turn = (z - a) / (z - a).conjugate() if z != a else 1
        return [np.array([a, z]), *(a + turn * np.conj(figure.points - a) for figure in figures)], stride(a, z)

    b = yield from ask_point(Ask("Click a second point on the mirror line", band, [a]), lambda z: z != a)
    _copies(context, "Mirror", ((figure.place[0], transforms.mirrored(figure, a, b)) for figure in figures))

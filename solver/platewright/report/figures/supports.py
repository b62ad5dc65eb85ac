"""Supports in plan, with the symbols that engineers know."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from platewright.geometry import Array
from platewright.model import Column, EdgeSupport, Foundation, LineSupport, PointSupport
from platewright.model.supports import Support
from platewright.pictures.sheet import AROUND, CIRCLE, Sheet
from platewright.pictures.style import INK, SUPPORT
from platewright.report.figures.plan import Plan, along, midway

# Glyphs on an edge point along the real axis, away from the plate.
_TRIANGLE = np.array([0, 1.7 + 1j, 1.7 - 1j, 0])
_HATCH = np.array([0, 1.6 + 1.2j])
_SPRING = np.array([0, 0.4, 0.6 + 0.7j, 1 - 0.7j, 1.4 + 0.7j, 1.8 - 0.7j, 2, 2.4, 2.4 + 0.9j, 2.4 - 0.9j])
_COIL = np.linspace(0.15, 0.9, 30) * np.exp(1j * np.linspace(0, 3.5 * np.pi, 30))
_POINT = 1.4j - 1.3j * _TRIANGLE
_SQUARE = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j])


def symbol_of(support: Support) -> str:
    """The name of a support's symbol, as the key of a drawing gives it."""
    match support:
        case EdgeSupport():
            fix = {"simple": "simple edge", "simple-soft": "soft simple edge"}.get(support.fix, f"{support.fix} edge")
            name = "edge on springs" if support.stiffness and support.fix != "clamped" else fix
            name += " on springs" * bool(support.stiffness and support.fix == "clamped")
            return name + ", rotational spring" * bool(support.rotational_stiffness)
        case LineSupport():
            return "wall on springs" if support.stiffness else "wall"
        case PointSupport():
            return "point spring" if support.stiffness else "point support"
    return "column" if isinstance(support, Column) else "elastic ground"


def lines_of(plan: Plan, support: Support) -> list[Array]:
    """The lines or rings that a support follows; a point is a line of one point."""
    match support:
        case EdgeSupport():
            return plan.edges(support.edges, support.between)
        case LineSupport():
            return [plan.on_paper(support.points)]
        case PointSupport():
            return [plan.on_paper([support.at])]
    return [plan.ring(support.shape)] if support.shape else plan.body


def _stamps(lines: Sequence[Array], glyph: Array, pitch: float) -> list[Array]:
    points, normals = (np.concatenate(part) for part in zip(*(along(line, pitch) for line in lines), strict=True))
    return list(points[:, None] + normals[:, None] * glyph)


def visible(ring: Array) -> Array:
    """A footprint too small to see is drawn larger."""
    centre = ring[:-1].mean()
    return centre + (ring - centre) * max(1, 0.6 / np.abs(ring - centre).max())


def draw_symbol(sheet: Sheet, symbol: str, lines: Sequence[Array], colour: str = SUPPORT) -> None:
    if symbol == "column":
        sheet.fill(map(visible, lines), colour)
    elif symbol == "elastic ground":
        corners = np.concatenate(lines)
        low, high = complex(corners.real.min(), corners.imag.min()), complex(corners.real.max(), corners.imag.max())
        starts = low + np.arange(-(high - low).imag, (high - low).real, 2.5)
        sheet.stroke(starts[:, None] + np.array([0, 1 + 1j]) * (high - low).imag, "#c9b18a", 0.35, within=lines)
    elif symbol.startswith("point"):
        glyph = _POINT if symbol == "point support" else np.r_[0.5 * CIRCLE, -1.3j * _SPRING]
        draw = sheet.fill if symbol == "point support" else sheet.stroke
        draw([line[0] + glyph for line in lines], colour)
    elif symbol.startswith("wall"):
        sheet.stroke(lines, colour, 2.6, linestyle=(0, (1, 0.5)) if "springs" in symbol else "-", joinstyle="miter")
    elif symbol == "symmetry edge":
        offset = [np.ravel(_stamps([line], np.array([0.9]), 0.5)) for line in lines]
        sheet.stroke(offset, colour, 0.8, linestyle=(0, (7, 2, 1, 2)))
    else:
        _draw_edge(sheet, symbol, lines, colour)


def _draw_edge(sheet: Sheet, symbol: str, lines: Sequence[Array], colour: str) -> None:
    sheet.stroke(lines, colour, 1.3)
    if "clamped" in symbol:
        sheet.stroke(_stamps(lines, _HATCH, 1.2), colour)
    if "on springs" in symbol:
        sheet.stroke(_stamps(lines, _SPRING, 5), colour)
    elif "simple" in symbol:
        sheet.fill(_stamps(lines, _TRIANGLE, 5), "white" if "soft" in symbol else colour, edgecolor=colour)
    if "rotational" in symbol:
        sheet.stroke(_stamps(lines, _COIL - 1.2, 5), colour, 0.4)


def draw_supports(plan: Plan, colour: str = SUPPORT) -> None:
    by_symbol: dict[str, list[Array]] = {"elastic ground": []}
    for support in plan.model.supports:
        by_symbol.setdefault(symbol_of(support), []).extend(lines_of(plan, support))
    for symbol, lines in by_symbol.items():
        if lines:
            draw_symbol(plan, symbol, lines, colour)
        if symbol == "column" or symbol.startswith("point"):
            plan.reserve(np.array([_centre(line) for line in lines]), 0.6 + 0.6j)


def sketch_supports(plan: Plan) -> None:
    """Only where the supports are, for drawing over a field."""
    supports = plan.model.supports
    held = [s for s in supports if isinstance(s, EdgeSupport | LineSupport) and s.fix != "symmetry"]
    walls = [line for support in held for line in lines_of(plan, support)]
    feet = [plan.ring(s.shape) for s in supports if isinstance(s, Column)]
    feet += [plan.spot(s.at) + 0.5 * CIRCLE for s in supports if isinstance(s, PointSupport)]
    plan.stroke(walls, INK, 1.3)
    plan.stroke(feet, INK, 0.5)
    plan.reserve(np.array([_centre(ring) for ring in feet]), 0.3 + 0.3j)


def _centre(ring: Array) -> complex:
    return complex(ring.real.min() + ring.real.max(), ring.imag.min() + ring.imag.max()) / 2


def label_support(plan: Plan, support: Support, text: str, colour: str = SUPPORT) -> None:
    lines = lines_of(plan, support)
    if isinstance(support, Foundation):
        plan.label(plan.inside(support.shape), text, colour, gap=4, towards=[-1j, 1j, 0, *AROUND])
    elif isinstance(support, Column | PointSupport):
        centre = _centre(lines[0])
        plan.label(centre, text, colour, gap=max(np.abs(lines[0] - centre).max(), 1.0) + 0.2)
    elif lines:
        point, normal = midway(max(lines, key=lambda line: np.abs(np.diff(line)).sum()))
        plan.label(point, text, colour, gap=2.6, towards=[-normal, normal, *AROUND])


def draw_sample(sheet: Sheet, symbol: str, at: complex) -> None:
    """A symbol about 8 mm wide, for the key of a drawing."""
    if symbol in ("column", "elastic ground"):
        lines = [at + np.r_[_SQUARE, _SQUARE[0]] * (0.9 if symbol == "column" else 1.6)]
    else:
        lines = [np.array([at])] if symbol.startswith("point") else [at + np.array([-4, 4]) + 0.8j * ("edge" in symbol)]
    draw_symbol(sheet, symbol, lines)

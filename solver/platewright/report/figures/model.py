"""The drawing of the model: its dimensions, parts, supports, probes and sections."""

from __future__ import annotations

import cmath
import math

import numpy as np
from matplotlib.figure import Figure

from platewright.geometry import Array
from platewright.model import Circle, Model, Plate, Polygon, Rectangle, Region, Skew
from platewright.pictures.sheet import AROUND, ARROWHEAD, CIRCLE, Sheet, text_width
from platewright.pictures.style import INK, QUIET, REQUEST
from platewright.report.figures.dimensions import draw_dimensions
from platewright.report.figures.plan import Plan, midway
from platewright.report.figures.supports import draw_sample, draw_supports, label_support, symbol_of
from platewright.report.notation import Notation
from platewright.words import exact, pair

_REGION_TINTS = ("#dde6f0", "#e9e2d2", "#dfeadb", "#e9dde8")
_CENTRED = (0, *AROUND)


def model_figure(model: Model, width: float, tallest: float, detailed: bool = True) -> Figure:
    """Without detail it has only the plate, its supports and its dimensions."""
    key = _key(model, width) if detailed else []
    key_height = 5.5 * (1 + key[-1][2]) + 2 if key else 0
    plan = Plan(model, width, tallest, (18, 17 + key_height, 8 if detailed else 3, 7 if detailed else 3))
    plan.shade_plate()
    builds = [(region.thickness, region.material, region.stiffness_factor) for region in model.regions]
    for region, build in zip(model.regions, builds, strict=True):
        tint = _REGION_TINTS[[*dict.fromkeys(builds)].index(build) % len(_REGION_TINTS)]
        plan.fill([plan.ring(region.shape)], tint, within=plan.body, edgecolor=QUIET, linestyle=(0, (6, 3)))
    for opening in model.openings:
        ring = plan.ring(opening.shape)
        if isinstance(opening.shape, Rectangle | Skew):
            plan.stroke([ring[[0, 2]], ring[[1, 3]]], QUIET, 0.3, within=[plan.ring(model.plate.shape)])
    plan.outline_plate()
    draw_supports(plan)
    draw_dimensions(plan)
    if detailed:
        _draw_requests(plan)
        _draw_axes(plan)
        _label_parts(plan)
    for symbol, x, row in key:
        _draw_key(plan, symbol, complex(x, key_height - 4.5 - 5.5 * row))
    return plan.figure


def _draw_axes(plan: Plan) -> None:
    origin = plan.corner - 15 - 15j
    for name, way in (("x", 1), ("y", 1j)):
        plan.arrow(origin, origin + 6 * way, QUIET)
        plan.text(origin + 7.5 * way, name, QUIET)


def _probe(sheet: Sheet, points: Array) -> None:
    glyph = (0.7 * CIRCLE, np.array([-1.2, 1.2]), np.array([-1.2j, 1.2j]))
    sheet.stroke([point + part for point in points for part in glyph], REQUEST)
    sheet.reserve(points, 0.8 + 0.8j)


def _section(sheet: Sheet, line: Array) -> None:
    sheet.stroke([line], REQUEST, 0.7, linestyle=(0, (8, 2, 1, 2)))
    sheet.fill([line[-1] + 1.3 * ARROWHEAD * np.exp(1j * np.angle(line[-1] - line[-2]))], REQUEST)


def _draw_requests(plan: Plan) -> None:
    for section in plan.model.sections:
        points = np.array(section.points)
        if section.width:
            step = np.diff(points, axis=0)
            across = step[:, ::-1] * [-1, 1] / np.hypot(*step.T)[:, None] * section.width / 2
            strips = np.stack([points[:-1] - across, points[1:] - across, points[1:] + across, points[:-1] + across], 1)
            plan.fill(plan.on_paper(strips), REQUEST, within=plan.body, alpha=0.1)
        _section(plan, plan.on_paper(points))
    if plan.model.probes:
        _probe(plan, plan.on_paper([probe.at for probe in plan.model.probes]))


def _label_parts(plan: Plan) -> None:
    model = plan.model
    _draw_grain(plan, model.plate)
    for region in model.regions:
        _draw_grain(plan, region)
    _label_outline(plan)
    for name, support in zip(model.names("supports"), model.supports, strict=True):
        label_support(plan, support, name)
    for name, opening in zip(model.names("openings"), model.openings, strict=True):
        plan.label(complex(plan.ring(opening.shape)[:-1].mean()), name, INK, gap=2, towards=_CENTRED)
    for name, probe in zip(model.names("probes"), model.probes, strict=True):
        plan.label(plan.spot(probe.at), name, REQUEST, gap=1.4)
    for name, section in zip(model.names("sections"), model.sections, strict=True):
        first, second = plan.on_paper(section.points[:2])
        plan.label(first + 0.15 * (second - first), name, REQUEST)
    for name, region in zip(model.names("regions"), model.regions, strict=True):
        ring = plan.ring(region.shape)
        plan.label(ring[(ring.imag - ring.real).argmax()], name, QUIET, gap=0.6, towards=[1 + 1j, 1 - 1j, *AROUND])


def _label_outline(plan: Plan) -> None:
    shape, words = plan.model.plate.shape, Notation(plan.model)
    edges = plan.edges(("outline",))
    if isinstance(shape, Skew):
        corner, turn = plan.spot(shape.corner), np.angle(edges[3][0] - edges[3][-1])
        plan.stroke([corner + 8 * np.exp(1j * np.linspace(0, turn, 20))], INK, 0.4)
        plan.label(corner + 8 * np.exp(0.5j * turn), f"{exact(shape.angle)}°", towards=[np.exp(0.5j * turn)])
        for edge, length in zip((edges[2], edges[1]), shape.size, strict=True):
            point, normal = midway(edge)
            plan.label(point, exact(length), gap=3, towards=[normal, -normal])
    for k, edge in enumerate(edges if isinstance(shape, Polygon) else (), start=1):
        point, normal = midway(edge)
        if np.abs(np.diff(edge)).sum() > 6:
            plan.label(point, f"[{k}]", QUIET, gap=2.6, towards=[normal, -normal])
    plate = plan.model.plate
    corners = shape.outline()[:-1]
    if any(plate.thickness_gradient):  # the thinnest and the thickest place of the plain plate
        thickness = plate.thickness + (corners - plate.origin) @ plate.thickness_gradient
        for k in (int(thickness.argmin()), int(thickness.argmax())):
            text = f"t = {words.given(float(f'{thickness[k]:.4g}'), 'deflection')}"
            inward = plan.inside(None) - plan.spot(corners[k])
            way = complex(np.sign(inward.real), np.sign(inward.imag))
            plan.label(plan.spot(corners[k]), text, gap=1.5, towards=[way, *AROUND])
    first = shape.center if isinstance(shape, Circle) else shape.edges()[0][0]
    if isinstance(shape, Circle):
        plan.stroke(plan.spot(first) + np.array([[-2, 2], [-2j, 2j]]), QUIET, 0.3)
    plan.label(plan.spot(first), pair(first), QUIET, gap=3, towards=[0.7 - 1j, *AROUND])


def _draw_grain(plan: Plan, part: Plate | Region) -> None:
    """The x axis of an orthotropic material."""
    material = plan.model.materials.get(part.material or "")
    if material and material.Ex:
        centre, way = plan.inside(part.shape) - 7j, cmath.rect(1, math.radians(material.angle or 0))
        way = cmath.exp(1j * cmath.phase(complex(way.real * plan.scale[0], way.imag * plan.scale[1])))
        plan.arrow(centre, centre + 6 * way, INK)
        plan.arrow(centre, centre - 6 * way, INK)
        plan.reserve(centre + way * np.linspace(-5, 5, 6), 0.6 + 0.6j)
        plan.label(centre + 6 * way, "Ex", towards=[way, *AROUND])


def _key(model: Model, width: float) -> list[tuple[str, float, int]]:
    """Each symbol that the drawing uses, with its place and its row in the key."""
    symbols = [*dict.fromkeys(map(symbol_of, model.supports))]
    symbols += ["probe"] * bool(model.probes) + ["section"] * bool(model.sections)
    x, row, entries = 6.0, 0, []
    for symbol in symbols:
        if x + 6 + text_width(symbol) > width:
            x, row = 6.0, row + 1
        entries.append((symbol, x, row))
        x += 15 + text_width(symbol)
    return entries


def _draw_key(sheet: Sheet, symbol: str, at: complex) -> None:
    if symbol == "probe":
        _probe(sheet, np.array([at + 2]))
    elif symbol == "section":
        _section(sheet, at + np.array([-4, 4]))
    else:
        draw_sample(sheet, symbol, at)
    sheet.text(at + 5.5, symbol, QUIET, ha="left")

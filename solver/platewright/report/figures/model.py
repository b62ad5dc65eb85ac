"""The drawing of the model: its dimensions, parts, supports, probes and sections."""

from __future__ import annotations

import cmath
import math
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from platewright.model import Circle, Model, Plate, Polygon, Region, Skew
from platewright.pictures.items import Item, items_of
from platewright.pictures.marks import midway
from platewright.pictures.placing import AROUND
from platewright.pictures.sheet import Sheet, text_width
from platewright.pictures.style import INK, INKS, QUIET, SUPPORT
from platewright.pictures.symbols import Symbols, symbol_of
from platewright.report.figures.dimensions import draw_dimensions
from platewright.report.figures.plan import PlanSheet
from platewright.report.notation import Notation
from platewright.words import exact, pair

_REGION_TINTS = ("#dde6f0", "#e9e2d2", "#dfeadb", "#e9dde8")


def model_figure(model: Model, width: float, tallest: float, detailed: bool = True) -> Figure:
    """Without detail it has only the plate, its supports and its dimensions."""
    key = _key(model, width) if detailed else []
    key_height = 5.5 * (1 + key[-1][2]) + 2 if key else 0
    plan = PlanSheet(model, width, tallest, (18, 17 + key_height, 8 if detailed else 3, 7 if detailed else 3))
    plan.shade_plate()
    builds = [(region.thickness, region.material, region.stiffness_factor) for region in model.regions]
    for region, build in zip(model.regions, builds, strict=True):
        tint = _REGION_TINTS[[*dict.fromkeys(builds)].index(build) % len(_REGION_TINTS)]
        plan.fill([plan.ring(region.shape)], tint, within=plan.body)
    plan.draw_structure()
    draw_dimensions(plan)
    if detailed:
        plan.draw_items("sections", "probes")
        _draw_axes(plan)
        _label_parts(plan)
    for item, x, row in key:
        _draw_key(plan, item, complex(x, key_height - 4.5 - 5.5 * row))
    return plan.figure


def _draw_axes(plan: PlanSheet) -> None:
    origin = plan.corner - 15 - 15j
    for name, way in (("x", 1), ("y", 1j)):
        plan.arrow(origin, origin + 6 * way, QUIET)
        plan.text(origin + 7.5 * way, name, QUIET)


def _label_parts(plan: PlanSheet) -> None:
    model = plan.model
    _draw_grain(plan, model.plate)
    for region in model.regions:
        _draw_grain(plan, region)
    _label_outline(plan)
    plan.name_beams(INK, model.names("beams"))
    inks = {"supports": SUPPORT, "openings": INK, "probes": INKS.request, "sections": INKS.request}
    inks |= {"hinges": INK}
    for item in items_of(model, *inks):
        plan.label_item(item, item.name, inks[item.group])
    for name, region in zip(model.names("regions"), model.regions, strict=True):
        ring = plan.ring(region.shape)
        plan.label(ring[(ring.imag - ring.real).argmax()], name, QUIET, gap=0.6, towards=[1 + 1j, 1 - 1j, *AROUND])


def _label_outline(plan: PlanSheet) -> None:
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


def _draw_grain(plan: PlanSheet, part: Plate | Region) -> None:
    """The x axis of an orthotropic material."""
    material = plan.model.materials.get(part.material or "")
    if material and material.Ex:
        centre, way = plan.inside(part.shape) - 7j, cmath.rect(1, math.radians(material.angle or 0))
        way = cmath.exp(1j * cmath.phase(complex(way.real * plan.scale[0], way.imag * plan.scale[1])))
        plan.arrow(centre, centre + 6 * way, INK)
        plan.arrow(centre, centre - 6 * way, INK)
        plan.reserve(centre + way * np.linspace(-5, 5, 6), 0.6 + 0.6j)
        plan.label(centre + 6 * way, "Ex", towards=[way, *AROUND])


def _key(model: Model, width: float) -> list[tuple[Item, float, int]]:
    """An object for each symbol that the drawing uses, with its place and its row in the key."""
    x, row, entries = 6.0, 0, []
    items = items_of(model, "supports", "beams", "hinges", "probes", "sections")
    for symbol, item in {symbol_of(item): item for item in items}.items():
        if x + 6 + text_width(symbol) > width:
            x, row = 6.0, row + 1
        entries.append((item, x, row))
        x += 15 + text_width(symbol)
    return entries


def _draw_key(sheet: Sheet, item: Item, at: complex) -> None:
    """A sample about 8 mm wide."""
    if "shape" in item.numbers:
        line = at + 1j ** np.arange(0.5, 5) * (1.2 if item.is_local else 2.3)
    else:
        line = np.array([at]) if item.is_local else at + np.array([-4, 4]) + 0.8j * ("edges" in item.numbers)
    sizes = {"width": None, "thickness": 1.2 if item.wall_thickness or item.noun == "wall" else None}
    section = {"section": {"width": 1.4}} if item.section.get("width") else {}
    sample = replace(item, numbers={**item.numbers, **sizes, **section}, lines=(line,))
    sheet.draw(Symbols(np.asarray, line).marks(sample))
    sheet.text(at + 5.5, symbol_of(item), QUIET, ha="left")

"""The section of a beam: its usual sizes, its units, and what becomes of it when its kind is changed."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

import platewright as pw
from platewright.display.measures import amount, decimal, is_metric
from platewright.display.quantities import Quantity, number, unit_in
from platewright.pictures.marks import midway
from platewright_app.editing.parts import PLATE, Data
from platewright_app.editing.shapes import distances
from platewright_app.editing.sketch import Figure, Sketch
from platewright_app.editing.storeys import is_floor

SECTION_QUANTITIES: dict[str, Quantity] = {
    "width": "section size",
    "depth": "section size",
    "A": "area",
    "I": "second moment",
    "J": "second moment",
    "shear_area": "area",
    "offset": "section size",
}
_ADDED = ("A", "I", "J", "shear_area", "offset")


def _typed(value: float, key: str, units: str) -> str:
    shown = unit_in(units, SECTION_QUANTITIES[key])
    return f"{decimal(value * shown.factor, 5)} {shown.label}"


def _usual(sketch: Sketch, key: str, metric: str, imperial: str, slabs: float) -> str:
    """That of a building; for a thick slab or a plate that is no floor, so many times the plate's thickness."""
    size = metric if is_metric(sketch.units) else imperial
    scaled = slabs * sketch.figures[PLATE].numbers.get("thickness", 0.0)
    fits = is_floor(sketch) and scaled < 1.5 * amount(size, sketch.units)
    return size if fits or not scaled > 0 else _typed(scaled, key, sketch.units)


def usual_width(sketch: Sketch) -> str:
    return _usual(sketch, "width", "300 mm", "12 in", 1)


def usual_depth(sketch: Sketch) -> str:
    return _usual(sketch, "depth", "600 mm", "24 in", 2.5 if is_floor(sketch) else 6)


def slab_thickness(sketch: Sketch, beam: Figure) -> float:
    """At the middle of a beam, on its thicker side. NaN if that is not known."""
    if not beam.lines:
        return np.nan
    middle, normal = midway(beam.points)
    found = []
    for z in middle + normal * sketch.size * np.array([-1e-4, 1e-4]):
        slab = dict(sketch.figures[PLATE].numbers)
        for region in (figure for figure in sketch.drawn if figure.noun == "region"):
            if shapely.contains_xy(region.area, z.real, z.imag) and "thickness" in region.numbers:
                slab = dict(region.numbers)
        arm = z - complex(*slab.get("origin", (0, 0)))
        found.append(
            slab.get("thickness", np.nan) + np.dot(slab.get("thickness_gradient", (0, 0)), [arm.real, arm.imag])
        )
    return float(np.max(found))


def _added(sketch: Sketch, beam: Figure) -> dict[str, float]:
    """What a rectangle adds to the slab. Nothing, if it is wrong."""
    thickness, section = slab_thickness(sketch, beam), beam.section
    if not (beam.breadth and section.get("depth", 0) > thickness > 0):
        return {}
    classes: Any = pw
    rectangle = classes.RectangleSection.model_construct(**section)
    whole = classes.Beam.model_construct(section=rectangle, position=beam.numbers.get("position", "below"))
    return dict(zip(_ADDED, map(float, whole.added_to(np.array(thickness))), strict=True))


def set_section(part: Data, sketch: Sketch, beam: Figure, kind: str) -> None:
    """Typed properties start as those of the rectangle that they replace."""
    if beam.section.get("kind") == kind:
        return
    part.pop("position", None)
    if kind == "general":
        typed = {key: _typed(value, key, sketch.units) for key, value in _added(sketch, beam).items()}
        part["section"] = {"kind": kind} | typed
        return
    part["section"] = {"kind": kind, "width": usual_width(sketch), "depth": usual_depth(sketch)}
    if not (offset := beam.section.get("offset", 0)) > 0:
        part["position"] = "above" if offset < 0 else "centred"


def sizes(beam: Figure, units: str) -> str:
    """Such as "300 × 600 mm"."""
    section, general = beam.section, beam.section.get("kind") == "general"
    shown = unit_in(units, "second moment" if general else "section size")
    values = [section.get(key, np.nan) * shown.factor for key in (("I",) if general else ("width", "depth"))]
    if not np.isfinite(values).all():
        return ""
    return f"{'I ' if general else ''}{' × '.join(map(number, values))} {shown.label}"


def section_note(sketch: Sketch, beam: Figure) -> str:
    if not beam.lines:
        return ""
    length = sum(distances(line)[-1] for line in beam.lines)
    note = f"It is {number(length)} {unit_in(sketch.units, 'length').label} long. "
    if beam.section.get("kind") == "general":
        return note + "The properties are those of what it adds to the slab, without any flange."
    return note + "The depth includes the slab, which acts as its flange."

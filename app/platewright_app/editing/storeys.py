"""The storey that a new wall or column stands on, and the springs that storeys come to."""

from __future__ import annotations

import math

import platewright as pw
from platewright.display.forms import Place, entry_at
from platewright.display.measures import amount, is_metric, unit_label
from platewright.display.quantities import number
from platewright.display.springs import column_springs, wall_springs
from platewright_app.editing import materials, parts, shapes
from platewright_app.editing.parts import PLATE, Data
from platewright_app.editing.sketch import Sketch

SIDES = ("below", "above")
SPRINGS = ("stiffness", "rotational_stiffness")


def is_floor(sketch: Sketch) -> bool:
    """Whether the plate is thick and large enough to be part of a building, as far as it has been drawn."""
    plate = sketch.figures[PLATE]
    thin = plate.numbers.get("thickness", math.nan) < amount("50 mm", sketch.units)
    return not (thin or (plate.lines and _extent(sketch) < amount("2 m", sketch.units)))


def _extent(sketch: Sketch) -> float:
    plate = sketch.figures[PLATE]
    low, high = shapes.box(plate.points) if plate.lines else (0, amount("1 m", sketch.units))
    return max((high - low).real, (high - low).imag)


def usual_size(sketch: Sketch, metric: str, imperial: str) -> str | float:
    """That of a building. For a plate that is no floor it is scaled down, as if the plate were a bay of 6 m."""
    size = metric if is_metric(sketch.units) else imperial
    share = min(_extent(sketch) / amount("6 m", sketch.units), 1)
    return size if is_floor(sketch) else float(f"{share * amount(size, sketch.units):.1g}")


def usual_height(sketch: Sketch) -> str | float:
    return usual_size(sketch, "3 m", "10 ft")


def usual_thickness(sketch: Sketch) -> str | float:
    return usual_size(sketch, "200 mm", "8 in")


def new_storey(data: Data, height: str | float) -> Data:
    """In the plate's material. A storey cannot be orthotropic: then in that of the other storeys, or in concrete."""
    used = [storey.get("material") for _, support in parts.objects(data) for storey in parts.storeys(support)]
    known = data["materials"]
    name = next((name for name in (data["plate"].get("material"), *used) if "E" in known.get(name, ())), None)
    if name is None:
        concrete = materials.usual_concrete(data.get("units", "N-m"))
        name = concrete if "E" in known.get(concrete, ()) else parts.fresh_name(concrete, known)
        known.setdefault(name, materials.material(concrete))
    return {"height": height, "material": name, "near_end": "pinned"}


def give_storey(data: Data, sketch: Sketch, support: Data, side: str = "below") -> None:
    """A wall needs a thickness for it, and a column has either storeys or stiffnesses."""
    if support["kind"] == "column":
        for key in SPRINGS:
            support.pop(key, None)
    elif not parts.get(support, ("below", "thickness")):
        support.setdefault("thickness", usual_thickness(sketch))
    support[side] = new_storey(data, usual_height(sketch))


def _alone(data: Data, support: Data) -> pw.Model | None:
    """The plate on that support and no other, so that a mistake elsewhere does not matter."""
    kept = {key: data[key] for key in ("units", "materials", "plate", "openings", "edges") if key in data}
    try:
        return pw.Model(**kept | {"supports": [support]})
    except pw.ModelError:
        return None


def _springs(data: Data, support: Data) -> tuple[float, ...]:
    """Against sinking, and then against turning. There are none for a support that is wrong."""
    if (model := _alone(data, support)) is None:
        return ()
    (alone,) = model.supports
    if isinstance(alone, pw.EdgeSupport | pw.LineSupport):
        return wall_springs(model, alone)
    try:
        return column_springs(model, alone) if isinstance(alone, pw.Column) else ()
    except pw.ModelError:  # nothing is left of the plate
        return ()


def write_out_springs(data: Data, column: Data) -> None:
    """Replace a column's storeys by the stiffnesses that they give, so that one can be typed and the other stays."""
    if parts.storeys(column) and (springs := _springs(data, column)):
        axial, *rotational = (float(f"{k:.6g}") for k in springs)
        for side in SIDES:
            column.pop(side, None)
        column |= {"stiffness": axial} | ({"rotational_stiffness": rotational} if any(rotational) else {})


def springs_note(data: Data, place: Place) -> str:
    """What a wall, an edge or a column comes to."""
    support = parts.get(data, place)
    if not (springs := _springs(data, support)) or support.get("fix") == "symmetry":
        return ""
    if not parts.storeys(support):
        if support["kind"] == "edge" or "stiffness" in support:
            return ""
        return "It is rigid. For one that gives as a built one does, set Below to storey."
    sinking, turning = (_spring_text(data, place, k, springs) for k in (0, 1))
    if support["kind"] == "column":
        rule = "A typed stiffness takes the place of the storeys."
    else:
        rule = "Storeys add to a typed stiffness."
    turning = "clamped" if support.get("fix") == "clamped" else turning
    return f"Against sinking: {sinking}.\nAgainst turning: {turning}.\n{rule}"


def _spring_text(data: Data, place: Place, which: int, springs: tuple[float, ...]) -> str:
    units, key = data.get("units", "N-m"), SPRINGS[which]
    entry, values = entry_at(data, (*place, key)), springs[1:] if which else springs[:1]
    measure = (entry.items or [entry])[0].measure
    if not (measure and any(values)):
        return "none"
    text = f"{' and '.join(dict.fromkeys(map(_grouped, values)))} {unit_label(measure, units)}"
    text += "/rad" if which else ""
    if typed := parts.get(data, (*place, key)):
        given = amount(typed, units, measure)
        text += f" ({_grouped(given)} typed + {_grouped(values[0] - given)} from storeys)"
    return text


def _grouped(value: float) -> str:
    """Four digits, with spaces between the thousands, which read the same with either decimal mark."""
    return f"{float(f'{value:.4g}'):,.0f}".replace(",", "\N{NARROW NO-BREAK SPACE}") if value >= 1e4 else number(value)

"""The drawing's unit of length, and the model's units that follow from it."""

from __future__ import annotations

from platewright.model.errors import refusal
from platewright.model.units import SYSTEMS, System

# Across, in metres: the lid of a manhole, a house, and more than is ever cast without a joint.
SMALLEST_FLOOR, USUAL_FLOOR, LARGEST_FLOOR = 1.0, 15.0, 300.0

# The unit's number in $INSUNITS, the model's units, and the unit in those.
UNITS = {
    "mm": (4, "N-mm", 1.0),
    "cm": (5, "kN-m", 0.01),
    "dm": (14, "kN-m", 0.1),
    "m": (6, "kN-m", 1.0),
    "in": (1, "lbf-in", 1.0),
    "ft": (2, "kip-ft", 1.0),
    "yd": (10, "kip-ft", 3.0),
    "mil": (9, "lbf-in", 1e-3),
    "microinch": (8, "lbf-in", 1e-6),
    "mile": (3, "kip-ft", 5280.0),
    "survey-ft": (21, "kip-ft", 1200 / 3937 / 0.3048),
    "survey-in": (22, "lbf-in", 1200 / 3937 / 0.3048),
    "nm": (12, "N-mm", 1e-6),
    "um": (13, "N-mm", 1e-3),
    "dam": (15, "kN-m", 10.0),
    "hm": (16, "kN-m", 100.0),
    "km": (7, "kN-m", 1000.0),
}
_SPELT_OUT = {"inch": "in", "inches": "in", "foot": "ft", "feet": "ft"} | {
    f"{prefix}{word}": f"{prefix[:1]}m"
    for prefix in ("milli", "centi", "")
    for word in ("metre", "metres", "meter", "meters")
}


def unit_of_code(code: object) -> str | None:
    return next((name for name, (number, _, _) in UNITS.items() if number == code), None)


def system_for(unit: str, wanted: str | None = None) -> tuple[str, float]:
    """The model's units, and what one unit of the drawing is in them. `unit` is a length, or the name of a system."""
    own, scale = _own_system(unit)
    if wanted is None:
        return own, scale
    for name, system in SYSTEMS.items():
        if name.lower() == wanted.strip().lower():
            return name, float(f"{scale * system.amount(f'1 {SYSTEMS[own].length}'):.15g}")
    raise refusal(("model_units",), f'there are no units "{wanted}"; use {", ".join(SYSTEMS)}')


def metre_in(system: System, size: float, known: bool) -> float:
    """The length that stands for a metre where walls and storeys are told by their sizes.

    If the units are unknown or cannot be those of a building, the plate is taken to be of a usual size.
    """
    metre = system.amount("1 m")
    return metre if SMALLEST_FLOOR <= size / metre <= (LARGEST_FLOOR if known else 100) else size / USUAL_FLOOR


def _own_system(unit: str) -> tuple[str, float]:
    word = unit.strip().lower()
    for name in SYSTEMS:
        if name.lower() == word:
            return name, 1.0
    if (word := _SPELT_OUT.get(word, word)) not in UNITS:
        raise refusal(("units",), f'there is no unit "{unit}"; use mm, cm, m, in or ft')
    return UNITS[word][1:]

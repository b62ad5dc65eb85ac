"""Objects in a few words, for the tree and the view."""

from __future__ import annotations

from typing import Any

from platewright.display.forms import MODEL, Measure
from platewright.display.measures import decimal, split, unit_label
from platewright_app.editing.sketch import Figure

_HEADLINE_KEYS = ("value", "force", "moment", "difference", "factor", "thickness", "modulus")


def _quantity(value: Any, measure: Measure, units: str) -> str:
    if isinstance(value, list):
        return ", ".join(_quantity(item, measure, units) for item in value)
    if not isinstance(value, str):
        return f"{decimal(value, 5)} {unit_label(measure, units)}".strip()
    return f"{value} {unit_label(measure, units)}" if split(value) == (value.strip(), "") else value


def amounts(figure: Figure, units: str) -> str:
    """How large a load is, or how thick a region."""
    entry = MODEL.keys({})[str(figure.place[0])]
    known, words = (entry.items[0] if entry.items else entry).keys(figure.part), []
    for key in _HEADLINE_KEYS:
        if key in figure.part and (measure := (known[key].items or [known[key]])[0].measure):
            words.append("× " * (key == "factor") + _quantity(figure.part[key], measure, units))
    return ", ".join(words + ["varying"] * any("gradient" in key for key in figure.part))


def summary(figure: Figure, units: str) -> str:
    """Such as "pressure 3 kPa" or "clamped"."""
    if figure.noun == "edge support":
        return figure.part.get("fix", "")
    said = figure.noun if figure.place[0] in ("supports", "loads") else ""
    of = f" of {figure.part['support']}" if "support" in figure.part else ""
    return f"{said} {amounts(figure, units)}{of}".strip()

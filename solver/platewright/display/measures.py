"""Quantities as people type them: read, labelled, and converted to another system of units."""

from __future__ import annotations

import math
import re
from typing import Any, get_args

from platewright.display.forms import MODEL, Entry, Measure, mapped
from platewright.model.units import CURRENT_SYSTEM, SYSTEMS, Length, Typed

__all__ = ["LENGTH", "amount", "converted", "decimal", "is_metric", "numeric", "split", "tidy", "unit_label"]

LENGTH: Measure = get_args(Length)[1]
_NUMBER_AND_UNIT = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([A-Za-z°/].*?)?\s*")
_POWERS = {1: "", 2: "²", 3: "³", 4: "⁴"}
_DENSITIES = {"N-m": "kg/m³", "kN-m": "t/m³", "N-mm": "t/mm³"}


def is_metric(units: str) -> bool:
    return SYSTEMS[units].temperature == "K"


def tidy(value: float) -> float:
    """Without the last digits that arithmetic leaves."""
    return float(f"{value:.13g}") + 0.0


def amount(value: Any, units: str, measure: Measure = LENGTH) -> float:
    """A number, or text such as "240 mm", in a system of units. A `ValueError` says what is wrong with it."""
    token = CURRENT_SYSTEM.set(SYSTEMS[units])
    try:
        return measure.read(value)
    finally:
        CURRENT_SYSTEM.reset(token)


def split(text: str) -> tuple[str, str] | None:
    """The number and the unit of a text, if it has that form. The unit may be empty."""
    match = _NUMBER_AND_UNIT.fullmatch(text)
    return (match[1], match[2] or "") if match else None


def unit_label(measure: Measure, units: str) -> str:
    """The unit of a bare number."""
    system = SYSTEMS[units]
    if measure.dimension[2] and units in _DENSITIES:
        return _DENSITIES[units]
    if "moment per length" in measure.name:
        return f"{system.force}·{system.length}/{system.length}"
    powers = list(zip((system.force, system.length, "s", system.temperature, "°"), measure.dimension, strict=True))
    above = "·".join(name + _POWERS[power] for name, power in powers if power > 0)
    return above + "".join(f"/{name}{_POWERS[-power]}" for name, power in powers if power < 0)


def numeric(data: Any, units: str, entry: Entry = MODEL) -> Any:
    """Plain data with each quantity as a number, or NaN where it cannot be read."""

    def read(measure: Measure, value: Any) -> float:
        try:
            return float(amount(value, units, measure))
        except ValueError:
            return math.nan

    return mapped(data, read, entry)


def converted(data: Any, old: str, new: str, entry: Entry = MODEL) -> Any:
    """The same quantities in another system. Text that carries its own unit stays as it was typed."""

    def convert(measure: Measure, value: Any) -> Any:
        try:
            number = amount(value, old, measure)
        except ValueError:
            return value
        if isinstance(number, Typed):
            return value
        return tidy(number * SYSTEMS[old].size(measure.dimension) / SYSTEMS[new].size(measure.dimension))

    return mapped(data, convert, entry)


def decimal(value: float, digits: int = 10) -> str:
    """A coordinate or a size as it would be typed: no trailing zeros, and no exponent for a plan's own range."""
    return f"{float(f'{value:.{digits}g}') + 0.0:.12g}"

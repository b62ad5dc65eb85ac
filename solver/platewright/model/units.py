"""Numbers with units. A bare number is in the model's system; text such as "240 mm" carries its own.

The units are a closed table, not a general library: a word that engineers read in two ways ("ton", "mPa" for
"MPa") must be refused rather than guessed, and no text is ever evaluated.
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from numbers import Real
from typing import Annotated, Any, Literal, cast

from pydantic_core import core_schema

from platewright.model.numerals import number_and_unit

GRAVITY = 9.80665
_INCH, _FOOT, _POUND = 0.0254, 0.3048, 0.45359237
_LBF = _POUND * GRAVITY

Dimension = tuple[int, int, int, int, int]
"""Powers of force, length, time, temperature and angle."""


def _of(force: int = 0, length: int = 0, time: int = 0, temperature: int = 0, angle: int = 0) -> Dimension:
    return force, length, time, temperature, angle


_FAMILIES: dict[Dimension, dict[str, float]] = {
    _of(): {"%": 0.01},
    _of(length=1): {"m": 1, "dm": 0.1, "cm": 0.01, "mm": 1e-3, "μm": 1e-6, "in": _INCH, "ft": _FOOT, "yd": 0.9144},
    _of(1): {"N": 1, "daN": 10, "kN": 1e3, "MN": 1e6, "GN": 1e9, "kgf": GRAVITY, "tf": 1e3 * GRAVITY}
    | {"lbf": _LBF, "kip": 1e3 * _LBF},
    _of(1, 1): {"Nmm": 1e-3, "Nm": 1, "kNcm": 10, "kNm": 1e3, "MNm": 1e6},
    _of(1, -1): {"plf": _LBF / _FOOT, "klf": 1e3 * _LBF / _FOOT},
    _of(1, -2): {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "bar": 1e5}
    | {"psi": _LBF / _INCH**2, "ksi": 1e3 * _LBF / _INCH**2, "psf": _LBF / _FOOT**2, "ksf": 1e3 * _LBF / _FOOT**2},
    _of(1, -3): {"pci": _LBF / _INCH**3, "pcf": _LBF / _FOOT**3, "kcf": 1e3 * _LBF / _FOOT**3},
    _of(1, -1, 2): {"g": 1e-3, "kg": 1, "t": 1e3, "Mg": 1e3, "lb": _POUND, "slug": _LBF / _FOOT},
    _of(time=1): {"s": 1},
    _of(temperature=1): {"K": 1, "°C": 1, "°F": 5 / 9},
    _of(angle=1): {"deg": 1, "rad": 180 / math.pi},
}
_UNITS = {name: (size, dimension) for dimension, family in _FAMILIES.items() for name, size in family.items()}
_OTHER_NAMES = {
    "m": "meter meters metre metres",
    "in": "inch inches \" ''",
    "ft": "foot feet '",
    "kip": "kips",
    "lb": "lbs",
    "t": "tonne tonnes",
    "°C": "degC C",
    "°F": "degF F",
    "deg": "° degree degrees",
}
_ANY_CASE = {word.lower(): name for name in _UNITS for word in (name, *_OTHER_NAMES.get(name, "").split())}
_UNCLEAR = {"mPa", "mN", "mn", "mNm", "mnm", "Mm", "nm", "mg", "k"}  # as typed, these may be other units
_FACTOR = re.compile(r"\s*([/*.-]?)\s*([A-Za-z°μ]+|''|['\"%])(?:(?:\^|\*\*)?(-?\d))?(?:\.$)?\s*")
_MASS, _WEIGHT = _of(1, -4, 2), _of(1, -3)

SystemName = Literal["N-m", "kN-m", "N-mm", "lbf-in", "kip-ft"]


@dataclass(frozen=True)
class System:
    """A consistent set of units. Time is in seconds and angles are in degrees in all of them."""

    force: str
    length: str
    temperature: str

    def size(self, dimension: Dimension) -> float:
        """This system's unit of that dimension, in SI."""
        names = (self.force, self.length, "s", self.temperature, "deg")
        return math.prod(_UNITS[name][0] ** power for name, power in zip(names, dimension, strict=True))

    def amount(self, text: str) -> float:
        """A quantity such as "1 kPa", in this system."""
        number, unit = number_and_unit(text)
        size, dimension = _read(unit, text)
        return number * size / self.size(dimension)

    @property
    def gravity(self) -> float:
        return GRAVITY / self.size(_of(length=1))


SYSTEMS: Mapping[str, System] = {
    "N-m": System("N", "m", "K"),
    "kN-m": System("kN", "m", "K"),
    "N-mm": System("N", "mm", "K"),
    "lbf-in": System("lbf", "in", "°F"),
    "kip-ft": System("kip", "ft", "°F"),
}
CURRENT_SYSTEM: ContextVar[System] = ContextVar("system", default=SYSTEMS["N-m"])
"""The system of the model that is being read."""


@lru_cache(maxsize=1024)
def _read(unit: str, text: str) -> tuple[float, Dimension]:
    """The size of a unit in SI, and its dimension. `text` is what the user typed."""
    rest = re.sub(r"(?i)(°|deg) (?=[CF]\b)", r"\1", re.sub(r"^1 ?/", "/", unit))
    rest = re.sub(r"/ ?\(([^()/]+)\)$", lambda below: "/" + re.sub(r"(?<=\w)[ *]+(?=[A-Za-z])", "/", below[1]), rest)
    size, dimension, divided = 1.0, _of(), False
    while rest:
        factor = _FACTOR.match(rest)
        word = factor[2] if factor else rest
        name = _ANY_CASE.get(word.lower())
        if not factor or not name or word in _UNCLEAR:
            cure = f'did you mean "{name}"?' if name else "use units such as mm, m, in, ft, kN, kip, kPa or psi"
            cure = 'write "t" or "tf" for a tonne, or use kips' if word.lower() in ("ton", "tons") else cure
            raise ValueError(f'"{word}" in "{text}" is not a known unit; {cure}')
        if divided and factor[1] != "/":
            raise ValueError(f'"{text}" can be read in two ways; put a "/" before each unit that divides')
        divided = factor[1] == "/"
        power = int(factor[3] or 1) * (-1 if divided else 1)
        unit_size, unit_dimension = _UNITS[name]
        size *= unit_size**power
        dimension = _of(*(a + power * b for a, b in zip(dimension, unit_dimension, strict=True)))
        rest = rest[factor.end() :]
    return size, dimension


class Typed(float):
    """A number in the model's units that remembers the text it was typed as."""

    text: str

    def __new__(cls, value: float, text: str = "") -> Typed:
        typed = super().__new__(cls, value)
        typed.text = text
        return typed


@dataclass(frozen=True)
class Measure:
    """Marks a field as a quantity: what it is called, its dimension, and a value that a user might type."""

    name: str
    dimension: Dimension
    example: str

    def read(self, value: object) -> float:
        if isinstance(value, str):
            value = self._from_text(value)
        if isinstance(value, bool) or not isinstance(value, Real):
            raise ValueError(f'must be {self.name}: a number, or text such as "{self.example}"')
        if not (value == 0 or -30 < math.log10(abs(cast(float, value))) < 30):
            raise ValueError("must be a finite number between 1e-30 and 1e30 in size, or zero")
        return value if isinstance(value, Typed) else float(value)

    def _from_text(self, text: str) -> float:
        number, unit = number_and_unit(text)
        if not unit:
            return number
        if self.dimension != _MASS:  # a pound weighs a pound
            unit = re.sub(r"(?i)\blbs?\b", "lbf", unit)
        size, dimension = _read(unit, text)
        if dimension[4] == -1 and self.dimension[4] == 0:  # stiffness against rotation is per radian
            size, dimension = size * _UNITS["rad"][0], _of(*dimension[:4])
        if dimension != self.dimension:
            raise ValueError(f'"{text}" is not {self.name}{self._mistaken_for(dimension)}')
        return Typed(float(f"{number * size / CURRENT_SYSTEM.get().size(dimension):.15g}"), text)

    def _mistaken_for(self, dimension: Dimension) -> str:
        if (self.dimension, dimension) == (_MASS, _WEIGHT):
            return " but a weight; give a weight as unit_weight, in place of density"
        if self.dimension == _of(dimension[0], dimension[1] + 1, dimension[2] - 2):
            or_density = ", or give a material's mass as density" if dimension == _MASS else ""
            return f': it has a mass where a force belongs; write kgf or tf, or like "{self.example}"{or_density}'
        return f'; write it like "{self.example}"'

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


Ratio = Annotated[float, Measure("a plain number", _of(), "0.2")]
Angle = Annotated[float, Measure("an angle", _of(angle=1), "60 deg")]
Length = Annotated[float, Measure("a length", _of(length=1), "240 mm")]
Area = Annotated[float, Measure("an area", _of(length=2), "200 cm^2")]
SecondMoment = Annotated[float, Measure("a second moment of area", _of(length=4), "57700 cm^4")]
Force = Annotated[float, Measure("a force", _of(1), "10 kN")]
Moment = Annotated[float, Measure("a moment", _of(1, 1), "10 kNm")]
MomentPerLength = Annotated[float, Measure("a moment per length", _of(1), "10 kNm/m")]
ForcePerLength = Annotated[float, Measure("a force per length", _of(1, -1), "10 kN/m")]
ForcePerArea = Annotated[float, Measure("a force per area", _of(1, -2), "5 kPa")]
ForcePerVolume = Annotated[float, Measure("a force per volume", _of(1, -3), "25 kN/m^3")]
Density = Annotated[float, Measure("a mass per volume", _of(1, -4, 2), "2500 kg/m^3")]
Degrees = Annotated[float, Measure("a temperature difference", _of(temperature=1), "15 K")]
PerDegree = Annotated[float, Measure("an expansion per degree", _of(temperature=-1), "1e-5 /K")]

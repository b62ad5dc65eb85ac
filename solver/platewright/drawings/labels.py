"""Texts that give the section of a beam, such as "B1 300x600" or "30/60"."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from platewright.drawings.strokes import Placing

_NUMBER = r"(\d{1,4}(?:[.,]\d{1,3})?)"
_UNIT = r"(?:\s?(?:mm|cm|m|in|\"|'')(?![a-wyz]))?"
# Not a part of a longer row of numbers, and not bars such as "T12/200" or "Ø12/15".
_SIZE = re.compile(rf"(?<![\w.,/×*ø⌀∅@#])[bv]?{_NUMBER}{_UNIT}\s?[x×*/]\s?{_NUMBER}(?![.,]?\d|\s?[x×*/]\s?\d)")
_NOT_CONCRETE = re.compile(
    r"(?<![a-z])(w\s?\d+\s?x\s?\d|(ipe|ipn|upn|upe|he[abm]?|ub|uc|hss|rhs|shs|pfc)\s?\d)|\d\s?(ub|uc|rhs|shs|pfc)\b|"
    r"\b(lvl|glulam|joists?)\b"
)
_OTHER_PART = re.compile(r"^\W*(c|p|col\w*|st(ü|ue)tze|poteau|pilar|opening|opng|hole|void|dd|bd)(?![a-z])")


@dataclass(frozen=True)
class Label:
    """`numbers` are in no known unit. A label of steel or timber has none."""

    at: complex  # its middle
    way: complex  # in which it is written
    height: float  # above the plan
    numbers: tuple[float, ...]

    def placed(self, placing: Placing, stretch: float, lift: float = 0.0) -> Label:
        at, ahead = placing.point(np.array([self.at, self.at + self.way]))
        return replace(self, at=at, way=np.exp(1j * np.angle(ahead - at)), height=stretch * self.height + lift)

    def sizes(self, imperial: bool) -> list[tuple[float, float]]:
        """What its numbers may be in metres, the likeliest first."""
        first, second = self.numbers
        metric = 1.0 if max(self.numbers) < 4 else 0.01 if min(self.numbers) < 100 else 0.001
        return [(first * unit, second * unit) for unit in ((0.0254, metric) if imperial else (metric,))]


def numbers_in(text: str) -> tuple[float, ...] | None:
    """The two sides of the one section that a text gives; none for steel or timber; None for any other text."""
    text = text[:200].lower().replace("_", " ")
    if _NOT_CONCRETE.search(text):
        return ()
    found = set(_SIZE.findall(text))
    if len(found) != 1 or _OTHER_PART.search(text):
        return None
    return tuple(float(number.replace(",", ".")) for number in found.pop())


def labels_of(entity: Any) -> list[Label]:
    """Of a TEXT, an ATTRIB or an MTEXT. A letter is taken to be 0.8 times as wide as it is high."""
    text, dxf = entity.plain_text(), entity.dxf
    if (numbers := numbers_in(text)) is None:
        return []
    if entity.dxftype() == "MTEXT":
        place, ahead = entity.ucs().origin, entity.ucs().ux
        size, (row, column) = dxf.char_height, divmod(dxf.attachment_point - 1, 3)
        share = complex(1 - column, row - 1) / 2
    else:
        is_left = not dxf.halign and not dxf.valign
        place = entity.ocs().to_wcs(dxf.insert if is_left else dxf.get("align_point", dxf.insert))
        ahead = entity.ocs().to_wcs((np.cos(np.radians(dxf.rotation)), np.sin(np.radians(dxf.rotation)), 0))
        size, share = dxf.height, complex({0: 0.5, 2: -0.5}.get(dxf.halign, 0), {2: 0, 3: -0.5}.get(dxf.valign, 0.5))
    way, letters = np.exp(1j * np.arctan2(ahead.y, ahead.x)), max(map(len, text.splitlines()))
    at = complex(place.x, place.y) + way * size * complex(0.8 * letters * share.real, share.imag)
    return [Label(at, way, place.z, numbers)] if abs(at) < 1e15 else []

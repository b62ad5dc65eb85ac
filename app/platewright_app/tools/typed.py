"""Points typed in place of a click."""

from __future__ import annotations

import cmath
import math
import re

from platewright.display.measures import amount


def typed_point(text: str, units: str, anchor: complex | None, cursor: complex) -> complex:
    """ "3, 4" is a place. From the last point: "@3, 4" or "3 x 4" is a step, "5 < 30" a length at an angle, and "5" a
    length towards the cursor. A `ValueError` says what is wrong."""
    first, mark, second = [*re.split(r"([,;x×<])", text.strip().removeprefix("@"), maxsplit=1), "", ""][:3]
    if mark in (",", ";") and not text.lstrip().startswith("@"):
        return complex(amount(first.strip(), units), amount(second.strip(), units))
    if anchor is None:
        raise ValueError("type both coordinates of the point, such as 3, 4")
    length = float(amount(first.strip(), units))
    if not mark:
        return anchor + cmath.rect(length, cmath.phase(cursor - anchor))
    if mark != "<":
        return anchor + complex(length, amount(second.strip(), units))
    try:
        angle = float(second.strip().removesuffix("°"))
        return anchor + cmath.rect(length, math.radians(angle if math.isfinite(angle) else math.inf))
    except ValueError:
        raise ValueError("type the angle in degrees from x, such as 5 < 30") from None

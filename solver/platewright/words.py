"""Numbers, names and lists as they stand in a sentence or a label."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from unicodedata import bidirectional

import numpy as np


def signed(text: str) -> str:
    """Numbers with a true minus sign."""
    return text.replace("-", "−")


def exact(value: float, digits: int = 12) -> str:
    """A number in full, without the last digits that arithmetic leaves."""
    rounded = float(f"{value:.{digits}g}") + 0.0
    plain = rounded == 0 or 1e-7 <= abs(rounded) < 1e10
    return signed(np.format_float_positional(rounded, trim="-") if plain else f"{rounded:.{digits}g}")


def pair(point: Sequence[float]) -> str:
    return f"({exact(point[0])}, {exact(point[1])})"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def apart(name: str) -> str:
    """A name in a script that runs leftward would draw the numbers and names that follow it into its own order."""
    return name + ("\N{LEFT-TO-RIGHT MARK}" if any(bidirectional(letter) in ("R", "AL") for letter in name) else "")


def listed(items: Iterable[object], most: int | None = None, link: str = "") -> str:
    """With commas, and the `link` before the last. Those beyond the `most` are only counted."""
    words = [apart(str(item)) for item in items]
    if most is not None and words[most:]:
        words, link = [*words[:most], f"{len(words) - most} more"], "and"
    return f"{', '.join(words[:-1])} {link} {words[-1]}" if link and words[1:] else ", ".join(words)


def quoted(names: Iterable[str]) -> str:
    """The first few, as a message has them."""
    return listed((f'"{name}"' for name in names), 4)


def shortened(text: str, most: int) -> str:
    """On one line."""
    line = " ".join(text.split())
    return line[: most - 1] + "…" if line[most:] else line

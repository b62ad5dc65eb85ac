"""What is drawn of a result over the plate: singular points, extremes, forces and diagrams. Points are on paper."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from platewright.geometry import Array
from platewright.pictures.marks import CIRCLE, Mark, haloed
from platewright.results.fields import DESIGN_SIGNS

ORDINATE = 10.0
"""The tallest of a diagram, in mm."""
_DIAMOND = 1.0 * 1j ** np.arange(4)
_PEAK = 1.15j * np.exp(2j * np.pi * np.arange(3) / 3)


def marked_ends(name: str, side: str) -> tuple[str, ...]:
    """The extremes of a field that are worth a mark, on one `side` of an envelope or on none."""
    if side:
        return (side,)
    if name in DESIGN_SIGNS or name == "Q":
        return ("min",) if name.endswith("top") else ("max",)
    return ("max", "min")


def zones(z: Array, radius: float, on_paper: Callable[[Array], Array]) -> Mark:
    """Round points of the model, and under its symbols. What the field does there is veiled, and not to be read."""
    return Mark([on_paper(point + radius * CIRCLE) for point in z], "caution", 0.4, fill="paper", opacity=0.85)


def singularities(points: Array) -> Mark:
    return Mark(list(points[:, None] + _DIAMOND), "black", 0.6, fill="singular")


def extreme_mark(at: complex, end: str) -> Mark:
    return Mark([at + (_PEAK if end == "max" else -_PEAK)], "black", 0.6, fill="white")


def peak_marks(points: Array) -> Mark:
    return Mark(list(points[:, None] + 0.4 * CIRCLE), "white", 0.4, fill="black")


def corner_force(at: complex) -> Mark:
    return Mark([at + 0.8 * CIRCLE], "reaction", 0.9, fill="paper")


def outward(z: Array, is_on_plate: Callable[[Array], Array], step: float) -> Array:
    """The unit normals of a line, to the side that has less of the plate."""
    normal = -1j * np.exp(1j * np.angle(np.gradient(z))) if len(z) > 1 else np.array([1j])
    return -normal if is_on_plate(z + step * normal).mean() > is_on_plate(z - step * normal).mean() else normal


def diagram(
    base: Array, normal: Array | complex, shares: Array, ink: str, negative: str, outline: str = ""
) -> Iterator[Mark]:
    """Ordinates from -1 to 1 that stand on a line. NaN leaves a gap."""
    known = np.isfinite(shares)
    runs = [run for run in np.split(np.arange(len(base)), np.flatnonzero(np.diff(known)) + 1) if known[run[0]]]
    for fill, part in ((ink, np.maximum(shares, 0)), (negative, np.minimum(shares, 0))):
        tips = base + ORDINATE * normal * part
        yield Mark([np.r_[base[run], tips[run][::-1]] for run in runs], None, fill=fill, opacity=0.26)
    tips = base + ORDINATE * normal * shares
    yield from haloed(Mark([np.r_[base[run[0]], tips[run], base[run[-1]]] for run in runs], outline or ink, 0.65))

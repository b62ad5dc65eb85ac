"""The numbers that are written on a plan: peaks, extremes, and a grid of values. Places are in the model."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from platewright.display.quantities import FIELDS, Unit, briefly, number, unit, with_error
from platewright.model import Model
from platewright.results.fields import DESIGN_SIGNS
from platewright.words import signed

DESIGN_MOMENTS = tuple(DESIGN_SIGNS)
UNBOUNDED_MARK = "◆ unbounded"
MINOR = 0.15
"""Of the largest peak. A smaller one is written only where there is room right beside it."""


@dataclass(frozen=True)
class Label:
    """One short line. `detail` is the rest, for a pointer that rests on it."""

    at: complex
    text: str
    detail: str = ""
    ink: str = "text"
    upright: bool = True  # if not, it runs along y
    insists: bool = True  # whether it may have a leader
    length: float = 0.0  # of the line that it is written along, if any


def in_full(value: float, error: float | None, shown: Unit, scale: float = 0.0) -> str:
    """With its bar and its unit."""
    text = with_error(value * shown.factor, error and error * shown.factor, scale * shown.factor)
    return f"{signed(text)} {shown.label}"


def in_brief(value: float, error: float | None, shown: Unit, scale: float) -> str:
    return signed(briefly(value * shown.factor, error and error * shown.factor, scale * shown.factor))


def under(result: str | None) -> str:
    return f", under {result}" if result else ""


def peak_labels(model: Model, peaks: Mapping[str, Sequence[Any]], fields: Sequence[str]) -> list[Label]:
    """Those of the supports first, and the largest first. Of several fields, each is written along its bars."""
    shown, length = unit(model, "moment per length"), unit(model, "length").label
    found = [(name, peak) for name in fields for peak in peaks[name]]
    scale, labels = max((abs(peak.value) for _, peak in found), default=0.0), dict[Any, Label]()
    for name, peak in sorted(found, key=lambda entry: (not _is_over_a_support(entry[1]), -abs(entry[1].value))):
        detail = f"{FIELDS[name].symbol}{f' at {peak.near}' if peak.near else ''}: "
        detail += in_full(peak.value, peak.error, shown) + under(peak.governing)
        detail += f"\nThe mean across {number(peak.width, 3)} {length}" if peak.width else ""
        text = in_brief(peak.value, peak.error, shown, scale)
        ink = "text" if len(fields) == 1 else "sagging" if peak.value > 0 else "hogging"
        label = Label(
            complex(*peak.at),
            text,
            detail,
            ink,
            len(fields) == 1 or name.startswith("Mx"),
            abs(peak.value) > MINOR * scale,
        )
        labels.setdefault((name, peak.at), label)  # walls that meet may share a peak
    return list(labels.values())


def _is_over_a_support(peak: Any) -> bool:
    return bool(peak.near) and peak.value < 0


def extreme_label(end: str, extreme: Any, shown: Unit, scale: float) -> Label:
    """The number comes first, at its own place, even if the field is unbounded elsewhere."""
    text = f"{end} {in_brief(extreme.value, extreme.error, shown, min(scale, 3 * abs(extreme.value)) / 3)}"
    detail = f"{end} {in_full(extreme.value, extreme.error, shown, scale)}{under(extreme.governing)}"
    if extreme.singular:
        text += f" {UNBOUNDED_MARK}"
        detail += "\nThis is outside the zones. Towards ({:g}, {:g}) the field grows without bound.".format(*extreme.at)
    return Label(complex(*extreme.finite_at), text, detail)


@dataclass(frozen=True)
class ValueGrid:
    """A field at the multiples of a step, where it can be read."""

    step: float
    z: Any
    values: Any
    errors: Any

    def labels(self, least_step: float, shown: Unit, scale: float) -> Iterator[Label]:
        """Every so many, to stand at least that far apart."""
        stride = int(np.ceil(least_step / self.step))
        x, y = (np.round(part / self.step) % stride for part in (self.z.real, self.z.imag))
        for k in np.flatnonzero((x == 0) & (y == 0)):
            value, error = float(self.values[k]), None if self.errors is None else float(self.errors[k])
            detail = f"{in_full(value, error, shown, scale)} at ({self.z[k].real:g}, {self.z[k].imag:g})"
            yield Label(self.z[k], in_brief(value, error, shown, scale), detail, insists=False)

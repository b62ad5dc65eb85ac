"""What the user may choose about an import, checked."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from platewright.model.errors import refusal
from platewright.model.units import CURRENT_SYSTEM, ForcePerLength, Length, System

STOREY = "3 m"


@dataclass(frozen=True)
class Choices:
    """The arguments of `import_drawing`."""

    units: str | None
    layers: Mapping[str, str | Sequence[str]]
    thickness: float | str | None
    arcs: bool
    gap: float | None
    storey: float | str | None
    partition_load: float | str | None
    level: float | None
    model_units: str | None
    near_origin: bool
    beam_width: float | str | None
    beam_depth: float | str | None

    def __post_init__(self) -> None:
        if self.gap is not None and not 0 <= self.gap < np.inf:
            raise refusal(("gap",), "must be a length of zero or more, in the drawing's units")
        if self.level is not None and not np.isfinite(self.level):
            raise refusal(("level",), "must be a height, in the drawing's units")

    def height(self, system: System) -> float | None:
        """Of the storey below, in the model's units; None for rigid supports."""
        if isinstance(self.storey, str) and self.storey.strip().lower() == "rigid":
            return None
        return positive("storey", STOREY if self.storey is None else self.storey, Length, system, ', or "rigid"')

    def line_load(self, system: System) -> float | None:
        if self.partition_load is None:
            return None
        return positive("partition_load", self.partition_load, ForcePerLength, system)

    def beam_size(self, system: System) -> tuple[float | None, float | None]:
        width, depth = (
            None if value is None else positive(name, value, Length, system)
            for name, value in (("beam_width", self.beam_width), ("beam_depth", self.beam_depth))
        )
        return width, depth


def positive(name: str, value: float | str, quantity: Any, system: System, otherwise: str = "") -> float:
    token = CURRENT_SYSTEM.set(system)
    try:
        number = float(get_args(quantity)[1].read(value))
    except ValueError as error:
        raise refusal((name,), f"{error}{otherwise}") from None
    finally:
        CURRENT_SYSTEM.reset(token)
    if number <= 0:
        raise refusal((name,), f"must be greater than zero{otherwise}")
    return number

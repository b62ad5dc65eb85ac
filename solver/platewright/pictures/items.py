"""The objects of a model as a picture needs them: what each is, where it lies, and its numbers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args

import numpy as np

from platewright.geometry import Array
from platewright.model import Model, Opening, Plate, Probe, Region, Section
from platewright.model.errors import Place
from platewright.model.loads import Load
from platewright.model.location import body_of, lines_of
from platewright.model.part import Part
from platewright.model.supports import Support

__all__ = ["GROUPS", "STRUCTURE", "Item", "body_of", "class_of", "items_of", "lines_of"]

GROUPS = ("openings", "regions", "supports", "loads", "probes", "sections")
STRUCTURE = ("plate", "openings", "regions", "supports")
"""What is drawn over any field."""
_SINGLE = {"plate": Plate, "openings": Opening, "regions": Region, "probes": Probe, "sections": Section}
_UNIONS = {"supports": Support, "loads": Load}


@cache
def class_of(group: str, kind: str | None) -> type[Part]:
    kinds = get_args(get_args(_UNIONS[group])[0]) if group in _UNIONS else ()
    return next((it for it in kinds if it.model_fields["kind"].default == kind), _SINGLE.get(group, Part))


@dataclass(frozen=True, eq=False)
class Item:
    """It may be one that the model would refuse."""

    place: Place
    name: str
    numbers: Mapping[str, Any]  # its keys, in the model's units
    lines: tuple[Array, ...]  # one closed ring for a shape, one point for a point; none for what acts everywhere

    @property
    def group(self) -> str:
        return str(self.place[0])

    @property
    def noun(self) -> str:
        return class_of(self.group, self.numbers.get("kind")).noun

    @property
    def is_local(self) -> bool:
        return class_of(self.group, self.numbers.get("kind")).is_local

    @property
    def closed(self) -> bool:
        return bool(self.numbers.get("shape") and self.lines)

    @property
    def points(self) -> Array:
        return np.concatenate(self.lines)


def items_of(model: Model, *groups: Any) -> list[Item]:
    """Of those groups, of which "plate" is one."""
    found = []
    for group in groups:
        names, parts = ([group], [model.plate]) if group == "plate" else (model.names(group), getattr(model, group))
        for k, (name, part) in enumerate(zip(names, parts, strict=True)):
            found.append(Item((group, k), name, dict(part), tuple(lines_of(model, part))))
    return found

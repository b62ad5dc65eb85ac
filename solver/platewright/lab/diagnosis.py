"""Every test of an element, at once."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from platewright.elements.thesis import DEFINITIONS
from platewright.geometry import Array
from platewright.lab import single
from platewright.lab.catalogue import SHAPES, Source, load, name_of
from platewright.lab.findings import Findings
from platewright.lab.patch import PATCHES, patch_error
from platewright.lab.studies import studies
from platewright.lab.verdicts import SHAPE_NAMES, Verdict, verdicts
from platewright.model import Hybrid
from platewright.model.errors import refusal
from platewright.model.hybrid import MAX_PENALTY


@dataclass(frozen=True, eq=False)
class Diagnosis(Findings):
    """The findings, with their verdicts, their plots and their page."""

    @property
    def verdicts(self) -> tuple[Verdict, ...]:
        return tuple(verdicts(self))

    def data(self) -> dict[str, Any]:
        """Everything, as plain tables and lists for JSON."""
        arrays = {"eigenvalues": self.eigenvalues, "spurious_modes": self.spurious_modes}
        return (
            {"format": 1, "full_rank": self.full_rank, "verdicts": [asdict(verdict) for verdict in self.verdicts]}
            | asdict(self)
            | {"element": self.element.model_dump()}
            | {key: {shape: array.tolist() for shape, array in table.items()} for key, table in arrays.items()}
        )

    def plots(self) -> dict[str, Callable[[Any], None]]:
        """By title, functions that each draw on an empty matplotlib figure."""
        from platewright.lab.figures import plots  # matplotlib is slow to import

        return plots(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """The page of verdicts, as .pdf, .html, .svg or .png."""
        from platewright.lab.page import write_page

        write_page(self, path)


def diagnose(element: Source, beside: Iterable[Source] | None = None, name: str | None = None) -> Diagnosis:
    """`beside` are the elements to compare it with: by default the named ones of its kind."""
    definition, name = load(element), name or name_of(element)
    elements = {name: definition}
    usual = DEFINITIONS if definition.is_plate else ("pian", "pian-sumihara")
    for source in usual if beside is None else beside:
        other, label = load(source), name_of(source)
        if other.is_plate != definition.is_plate:
            raise refusal(
                (), f'"{label}" and "{name}" cannot be compared, since only one is for plane stress; choose another'
            )
        if elements.setdefault(label, other) != other:
            elements[f"{label} ({len(elements) + 1})"] = other
    with threadpool_limits(1):
        rank = {shape: single.rank(definition, shape) for shape in SHAPE_NAMES}
        return Diagnosis(
            name,
            definition,
            rank,
            {shape: _eigenvalues(definition, shape, rank[shape]) for shape in rank},
            {shape: single.spurious_modes(definition, SHAPES[shape]) for shape in rank},
            {shape: single.unbalanced(definition, shape) for shape in rank},
            single.rank(definition.replace(penalty=MAX_PENALTY)),
            {patch: patch_error(definition, corners) for patch, corners in PATCHES.items()},
            single.variances(definition),
            studies(elements),
        )


def _eigenvalues(element: Hybrid, shape: str, rank: int) -> Array:
    """From the smallest up, for D = 1 or Et = 1. Those that the rank makes zero are given as zero."""
    modulus = 12 * (1 - 0.3**2) / 0.2**3 if element.is_plate else 1 / 0.2
    values = np.linalg.eigvalsh(single.stiffness(element, shape, thickness=0.2, E=modulus, nu=0.3))
    return np.where(np.arange(len(values)) < len(values) - rank, 0.0, values)

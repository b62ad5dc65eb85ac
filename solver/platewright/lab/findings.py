"""The figures that the tests of an element give, and the forms in which their page is written."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from platewright.geometry import Array
from platewright.lab.studies import Study
from platewright.model import Hybrid
from platewright.model.errors import refusal


@dataclass(frozen=True, eq=False)
class Findings:
    """`rank`, `eigenvalues`, `spurious_modes` and `unbalanced` have the keys "square", "irregular" and "turned"."""

    name: str
    element: Hybrid
    rank: dict[str, int]
    eigenvalues: dict[str, Array]
    spurious_modes: dict[str, Array]
    unbalanced: dict[str, tuple[int, ...]]
    penalised_rank: int
    patch: dict[str, float | None]
    invariance: dict[str, float]
    studies: tuple[Study, ...]

    @property
    def full_rank(self) -> int:
        return self.element.full_rank


def page_form(path: str | os.PathLike[str]) -> str:
    if (form := Path(path).suffix.lower().removeprefix(".")) not in ("pdf", "html", "svg", "png"):
        raise refusal((), f"{path}: the page is written as .pdf, .html, .svg or .png; end the name with one of them")
    return form

"""Natural frequencies and their shapes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from platewright.display.quantities import with_error
from platewright.report.document import Block, Gallery, Paragraph, Picture, Table
from platewright.report.figures.contours import Contours
from platewright.report.figures.plan import gallery_columns
from platewright.report.notation import weighted
from platewright.results.solution import Solution

_MOST_DRAWN = 12


def blocks(solution: Solution, contours: Contours) -> Iterator[Block]:
    if not solution.frequencies:
        return
    masses = f" + {weighted(solution.model.analysis.mass)}" if solution.model.analysis.mass else ""
    yield Paragraph(
        f"The vibrating mass is the plate's own{masses}, with any self-weight counted once. "
        "Each shape is the deflection, scaled so that its largest value is 1."
        + (f" The first {_MOST_DRAWN} are drawn." if len(solution.frequencies) > _MOST_DRAWN else "")
    )
    hertz = [with_error(frequency.value, frequency.error) for frequency in solution.frequencies]
    if hertz[_MOST_DRAWN:]:
        yield Table("", ["Mode", "Frequency, Hz"], "tn", [[str(k), text] for k, text in enumerate(hertz, start=1)])
    columns = 1 if gallery_columns(solution.model) == 1 else 3
    pictures = [
        Picture(f"Mode {k + 1}: {text} Hz", partial(contours.mode, k, columns, 70))
        for k, text in enumerate(hertz[:_MOST_DRAWN])
    ]
    yield Gallery(pictures, columns)

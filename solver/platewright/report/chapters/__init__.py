"""What goes into a report, and in what order. Each module writes one chapter, or a part of one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from datetime import date
from importlib.metadata import version

from platewright.report.chapters import accuracy, fields, loads, method, model, modes, overview, summary
from platewright.report.document import Block, Chapter, Report, Table
from platewright.report.figures.contours import Contours
from platewright.report.selection import subjects
from platewright.results.solution import Solution

__all__ = ["describe"]

MOST_PLOTTED = 4
"""Further envelopes have their tables only."""


def describe(solution: Solution) -> Report:
    """The report of a solution, for any writer."""
    contours = Contours(solution)
    chapters = [Chapter(title, _filled(blocks)) for title, blocks in _chapters(solution, contours)]
    return Report(
        title=solution.model.title.strip() or "Untitled plate",
        imprint=f"Platewright {version('platewright')} · {date.today().isoformat()}",
        summary=_filled(summary.blocks(solution, contours)),
        signatories=("Prepared by", "Checked by"),
        chapters=[chapter for chapter in chapters if chapter.blocks],
    )


def _chapters(solution: Solution, contours: Contours) -> Iterator[tuple[str, Iterable[Block]]]:
    yield "Model", model.blocks(solution.model)
    yield "Loads", loads.blocks(solution)
    yield "Equilibrium and overview", overview.blocks(solution)
    for k, subject in enumerate(subjects(solution)):
        yield fields.title(solution.model, subject), fields.blocks(subject, contours, plotted=k < MOST_PLOTTED)
    yield "Natural frequencies", modes.blocks(solution, contours)
    yield "Accuracy and warnings", accuracy.blocks(solution, contours)
    yield "Method and signs", method.blocks(solution)


def _filled(blocks: Iterable[Block]) -> list[Block]:
    return [block for block in blocks if not isinstance(block, Table) or block.rows]

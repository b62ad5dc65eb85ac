"""The tables of the peaks of the design moments, for one result or envelope."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from platewright.display.quantities import FIELDS
from platewright.pictures.selection import Subject
from platewright.report.document import Block, Cell, Table
from platewright.report.notation import Notation
from platewright.results.peaks import Peak


def blocks(words: Notation, subject: Subject, names: Sequence[str]) -> Iterator[Block]:
    """For some of the four design moments."""
    heads = [words.head(FIELDS[name].symbol, "moment per length") for name in names]
    held = [{peak.near: peak for peak in subject.peaks[name]} for name in names]
    rows = [
        [Cell(support), *(_cell(words, layer.get(support)) for layer in held)]
        for support in words.model.names("supports")
        if any(support in layer for layer in held)
    ]
    note = (
        f"Under each value stand its place and, if it is a mean across its bars, the width of that band, in "
        f"{words.lengths}. A wall has its largest value. An empty cell has no peak of its own."
    )
    yield Table("Design moments at the supports", ["Support", *heads], "t" + "n" * len(names), rows, note)
    spans = ([_cell(words, peak) for peak in subject.peaks[name] if not peak.near] for name in names)
    rows = [[Cell(str(k)), *row] for k, row in enumerate(zip_longest(*spans, fillvalue=Cell("")), start=1)]
    yield Table("Design moments away from the supports, largest first", ["", *heads], "t" + "n" * len(names), rows)


def _cell(words: Notation, peak: Peak | None) -> Cell:
    if peak is None:
        return Cell("")
    notes = [words.place(peak.at), peak.width and f"across {words.length(peak.width)}", peak.governing]
    return Cell(words.value(peak.value, peak.error, "moment per length"), ", ".join(note for note in notes if note))

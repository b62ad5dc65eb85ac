"""The reactions of one result or envelope."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from platewright.display.quantities import Quantity
from platewright.model import Foundation
from platewright.pictures.selection import Subject, members, sides
from platewright.report.document import Block, Cell, Gallery, Picture, Table
from platewright.report.figures.reactions import corner_forces, reactions_figure, runs_of
from platewright.report.notation import Notation, largest
from platewright.results.envelope import Envelope
from platewright.results.solution import Solution

_PARTS: dict[str, Quantity] = {"force": "force", "Mx": "moment", "My": "moment"}


def blocks(solution: Solution, subject: Subject, plotted: bool) -> Iterator[Block]:
    words = Notation(solution.model)
    model, along, corners = words.model, _along_walls(words, subject), _corners(words, subject)
    if plotted and not all(isinstance(support, Foundation) for support in model.supports):
        note = f"{'Largest forces' if isinstance(subject, Envelope) else 'Forces'} in {words.label('force')}, upward."
        if along.rows:
            note += f" Along walls and edges in {words.label('force per length')}: green pushes up, red holds down."
        note += " A green ring is a corner force." if corners.rows else ""
        yield Gallery([Picture("Reactions in plan", partial(reactions_figure, solution, subject), note)])
    yield _totals(words, subject)
    yield along
    yield corners


def _totals(words: Notation, subject: Subject) -> Table:
    reactions = {side: source.reactions for side, source in sides(subject).items()}
    every = [values for side in reactions.values() for values in side.values()]
    scales = {"force": largest(every, ["force"]), "moment": largest(every, ["Mx", "My"])}
    columns = [(key, side) for key, kind in _PARTS.items() if scales[kind] or key == "force" for side in reactions]
    rows = [
        [
            Cell(name),
            *(words.entry(reactions[side][name], key, _PARTS[key], scales[_PARTS[key]]) for key, side in columns),
        ]
        for name in words.model.names("supports")
    ]
    heads = [words.head(f"{key.capitalize()} {side}".strip(), _PARTS[key]) for key, side in columns]
    return Table("Total of each support", ["Support", *heads], "t" + "n" * len(heads), rows)


def _along_walls(words: Notation, subject: Subject) -> Table:
    rows, results, zoned = [], members(subject), False
    for name in words.model.names("supports"):
        runs = list(runs_of(subject, name))
        if not runs:
            continue
        peaks = [max(((run.peak(sign), run) for run in runs), key=lambda found: sign * found[0][0]) for sign in (1, -1)]
        scale = max(abs(peak[0]) for peak, _ in peaks)
        blanked = any(diagram.singular.any() for result in results for diagram in result.reactions[name].diagrams)
        row = [Cell(name)]
        for (value, error, result, station), run in peaks:
            notes = ["outside the zones"] * blanked + ([results[result].name] if isinstance(subject, Envelope) else [])
            row += [Cell(words.value(value, error, "force per length", scale), ", ".join(notes))]
            row += [Cell(words.place(run.points[station]))]
        rows.append(row)
        zoned |= blanked
    at = words.head("at", "length")
    return Table(
        "Reaction per length along walls and edges",
        ["Support", words.head("Largest", "force per length"), at, words.head("Smallest", "force per length"), at],
        "tnnnn",
        rows,
        "Read at evenly spaced stations; a narrow peak between two stations may be higher."
        + " Towards a singular point the reaction per length can be unbounded: design there with the total." * zoned,
    )


def _corners(words: Notation, subject: Subject) -> Table:
    rows = []
    for name in words.model.names("supports"):
        for at, forces in corner_forces(subject, name).items():
            result, force = max(forces, key=lambda entry: (bool(entry[1].singular), abs(entry[1].force)))
            under = [Cell(result)] if isinstance(subject, Envelope) else []
            rows.append([Cell(name), Cell(words.place(at)), words.entry(force, "force", "force"), *under])
    heads = [Cell("Support"), words.head("at", "length"), words.head("Force", "force")]
    heads += [Cell("under")] if isinstance(subject, Envelope) else []
    note = "Each is a part of its support's total. Where two supports meet, each has its share."
    note += " The force of largest magnitude is given." if isinstance(subject, Envelope) else ""
    return Table("Corner forces", heads, "tnnn"[: len(heads)], rows, note)

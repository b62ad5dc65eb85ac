"""The chapter of one result or envelope: its extremes, contour plots, probes and sections."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from platewright.display.quantities import FIELDS, Quantity
from platewright.model import Model
from platewright.report.chapters import reactions
from platewright.report.document import Block, Cell, Gallery, Heading, Paragraph, Picture, Table
from platewright.report.figures.contours import Contours, marked_ends
from platewright.report.figures.graphs import section_figure
from platewright.report.figures.plan import gallery_columns, is_crowded
from platewright.report.notation import UNBOUNDED, Notation, largest, listed, pair
from platewright.report.selection import Subject, members, scale_of, sides, singular_points
from platewright.results.envelope import Envelope
from platewright.results.fields import BASIC, GROUND
from platewright.results.result import Result

_DESIGN = ("Mx_bottom", "My_bottom", "Mx_top", "My_top")
_TOTALS: dict[str, Quantity] = {"moment": "moment", "torsion": "moment", "shear": "force"}
_MOST_SECTIONS_DRAWN = 12


def title(model: Model, subject: Subject) -> str:
    if isinstance(subject, Envelope):
        return f"Envelope {subject.name}" if subject.name in model.envelopes else f"Envelope of {subject.name}"
    return f"{'Combination' if subject.name in model.combinations else 'Case'} {subject.name}"


def blocks(subject: Subject, contours: Contours, plotted: bool) -> Iterator[Block]:
    words, enveloped = Notation(contours.solution.model), isinstance(subject, Envelope)
    if enveloped:
        names = listed([result.name for result in members(subject)], 40)
        yield Paragraph(
            f"The largest and smallest values over {names}. Each value names the result that governs it, so values "
            "side by side need not act together."
        )
    yield Heading("Extremes")
    yield _extremes(words, subject)
    if plotted:
        yield from _plots(subject, contours)
    if words.model.probes:
        yield Heading("Probes")
        yield _probes(words, subject, "", BASIC)
        yield _probes(words, subject, "Design values", [*_DESIGN, *[GROUND] * (GROUND in subject.extremes)])
    if words.model.sections:
        yield Heading("Sections")
        yield from _sections(words, subject, plotted)
    yield Heading("Reactions")
    yield from reactions.blocks(contours.solution, subject, plotted)


def _extremes(words: Notation, subject: Subject) -> Table:
    rows, enveloped = [], isinstance(subject, Envelope)
    for name, both in subject.extremes.items():
        field = FIELDS[name]
        row = [Cell(field.symbol), Cell(words.label(field.quantity))]
        for end, extreme in (("max", both.max), ("min", both.min)):
            cells = [words.extreme(extreme, field.quantity, scale_of(subject, name)), words.whereabouts(extreme)]
            cells += [Cell(extreme.governing or "")] * enveloped
            row += cells if end in marked_ends(name, "") else [Cell("")] * len(cells)
        rows.append(row)
    place = [words.head("at", "length"), *[Cell("under")] * enveloped]
    return Table(
        "", ["Field", "Unit", "Largest", *place, "Smallest", *place], "tt" + ("nn" + "t" * enveloped) * 2, rows
    )


def field_picture(subject: Subject, side: str, name: str, contours: Contours, columns: int, tallest: float) -> Picture:
    words, field, notes = Notation(contours.solution.model), FIELDS[name], []
    for end in marked_ends(name, side):
        extreme = getattr(subject.extremes[name], end)
        value = words.value(extreme.value, extreme.error, field.quantity, scale_of(subject, name))
        text = f"{'△' if end == 'max' else '▽'} {value} {words.label(field.quantity)}".replace(" ", "\xa0")
        text += f" ({extreme.governing})" if extreme.governing else ""
        notes.append(f"{end} {UNBOUNDED}; outside the zones {text}" if extreme.singular else f"{end}\xa0{text}")
    heading = field.description
    if name not in _DESIGN:
        heading = f"{field.symbol}{f' {side}' * bool(side)}: {field.description.lower()}"
    draw = partial(contours.field, subject, side, name, columns, tallest)
    return Picture(heading, draw, ("\n" if UNBOUNDED in "".join(notes) else "    ").join(notes))


def _plots(subject: Subject, contours: Contours) -> Iterator[Block]:
    model = contours.solution.model
    columns, ground = 1 if is_crowded(model) else gallery_columns(model), [GROUND] * (GROUND in subject.extremes)

    def gallery(plots: Sequence[tuple[str, str]], columns: int = columns) -> Gallery:
        tallest = 96 if is_crowded(model) else {1: 62, 2: 52}.get(columns, 85)
        pictures = [field_picture(subject, side, name, contours, columns, tallest) for name, side in plots]
        return Gallery(pictures, columns)

    yield Heading("Deflection, moments and shear")
    if singular_points(subject):
        yield Paragraph("A cross × marks a singular point. Its zone is left blank, and does not set the colour scale.")
    if isinstance(subject, Result):
        first = ["w", *ground, *["Qx", "Qy"] * (columns == 3 and not ground)]
        yield gallery([(name, "") for name in first], min(columns, len(first)))
        rest = ("Mx", "My", "Mxy", "M1", "M2", "Q") if columns == 3 else ("Mx", "My", "M1", "M2", "Mxy", "Q")
        yield gallery([(name, "") for name in rest])
    else:
        both = [(name, side) for name in ("w", *ground, "Mx", "My") for side in ("max", "min")]
        twist = subject.extremes["Mxy"]
        yield gallery([*both, ("Mxy", "max" if twist.max.value >= -twist.min.value else "min"), ("Q", "max")])
    yield Heading("Design moments")
    yield Paragraph("The moments that bars along x and y must resist, twisting included. White is zero.")
    ends = [marked_ends(name, "")[0] if isinstance(subject, Envelope) else "" for name in _DESIGN]
    yield gallery(list(zip(_DESIGN, ends, strict=True)), 4 if columns == 3 else columns)


def _probes(words: Notation, subject: Subject, heading: str, keys: Sequence[str]) -> Table:
    rows, model = [], words.model
    scales = {key: scale_of(subject, key) for key in keys}
    for name, probe in zip(model.names("probes"), model.probes, strict=True):
        for side, source in sides(subject).items():
            cells = [words.entry(source.probes[name], key, FIELDS[key].quantity, scales[key]) for key in keys]
            first = Cell("") if side == "min" else Cell(name, pair(probe.at))
            rows.append([first, *[Cell(side)] * bool(side), *cells])
    lead = ["Probe", *[""] * isinstance(subject, Envelope)]
    heads = [words.head(FIELDS[key].symbol, FIELDS[key].quantity) for key in keys]
    return Table(heading, [*lead, *heads], "t" * len(lead) + "n" * len(keys), rows)


def _sections(words: Notation, subject: Subject, plotted: bool) -> Iterator[Block]:
    model, cuts = words.model, members(subject)[0].sections
    totals = {
        side: {name: cut.totals for name, cut in cuts.items()} if isinstance(source, Result) else source.section_totals
        for side, source in sides(subject).items()
    }
    every = [values for side in totals.values() for values in side.values()]
    scales = {"moment": largest(every, ["moment", "torsion"]), "force": largest(every, ["shear"])}
    rows = [
        [
            *map(Cell, ["", ""] if side == "min" else [name, words.length(cut.length)]),
            *[Cell(side)] * bool(side),
            *(words.entry(totals[side][name], key, kind, scales[kind]) for key, kind in _TOTALS.items()),
        ]
        for name, cut in cuts.items()
        for side in totals
    ]
    lead = [Cell("Section"), words.head("Length", "length"), *[Cell("")] * isinstance(subject, Envelope)]
    yield Table(
        "Totals across each section",
        [*lead, *(words.head(key.capitalize(), kind) for key, kind in _TOTALS.items())],
        "t" + "n" * (len(lead) + 2),
        rows,
        "The totals are the integrals of Mn, Mnt and Qn along the cut."
        + " In the diagrams the darker band is the error bar." * (every[0].error is not None)
        + " A pink stretch is the zone of a singular point." * any(cut.zoned.any() for cut in cuts.values())
        + " Blue is the largest value and red the smallest." * isinstance(subject, Envelope)
        + f" Only the first {_MOST_SECTIONS_DRAWN} are drawn." * (len(cuts) > _MOST_SECTIONS_DRAWN),
    )
    pictures = []
    for name, section in list(zip(cuts, model.sections, strict=True))[: _MOST_SECTIONS_DRAWN * plotted]:
        note = f"From {pair(section.points[0])} to {pair(section.points[-1])}"
        note += f", as means across a strip of {words.given(section.width, 'length')}" if section.width else ""
        pictures.append(Picture(f"Section {name}", partial(section_figure, model, subject, name), note))
    yield Gallery(pictures)
